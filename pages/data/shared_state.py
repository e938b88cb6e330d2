"""What the parts of the data page share: the address's parameters, a signal of any change, and where it is told."""

from dash import Input, State, set_props

from pages.common import address
from pages.common.regions import Update, new_revision

QUERY_STORE = "data-site"
REVISION_STORE = "data-revision"
#: The region that lists what became of each file in the last upload or correction.
OUTCOMES_REGION = "upload-report"

#: Gives a callback the page's site and period.
QUERY = State(address.store_id(QUERY_STORE), "data")
#: Runs a callback again when the site has been changed.
ON_CHANGE = Input(REVISION_STORE, "data")


def site_changed() -> Update:
    """Return the update that makes every part of the page load the site again."""
    return new_revision(REVISION_STORE)


def announce_change() -> None:
    """Make that update, from a callback that is not a region's."""
    set_props(*site_changed())
