"""What the parts of the data page have in common."""

import secrets
from typing import Any

from dash import Input, State

from pages.common import view

SITE, REVISION = "data-site", "data-revision"
QUERY = State(view.store_id(SITE), "data")
CHANGED = Input(REVISION, "data")


def changed() -> tuple[str, dict[str, Any]]:
    """The properties to set to make every part of the page load the site again."""
    return REVISION, {"data": secrets.token_hex(4)}
