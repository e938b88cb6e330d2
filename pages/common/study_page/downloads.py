"""Serves the files that the studies' pages offer."""

from collections.abc import Iterable
from typing import Any

from flask import Blueprint, Response, abort, request

from pages.common.study_page.definition import StudyPage
from workspace.server.routes import attachment


def download_routes(pages: Iterable[StudyPage[Any]]) -> Blueprint:
    """Return the route for these pages' files. Its parameters are the page's own: site, period and options."""
    pages_by_key = {page.key: page for page in pages}
    routes = Blueprint("downloads", __name__)

    @routes.get("/download/<study>/<file>")
    def download(study: str, file: str) -> Response:
        page = pages_by_key.get(study)
        if page is None or file not in page.files:
            abort(404)
        selection, result = page.wait_for_result(request.args)
        content = page.files[file](selection, result, request.args)
        return attachment(content, f"{selection.site.id}-{file}")

    return routes
