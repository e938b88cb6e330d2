"""The HTTP routes that are not pages: files too large for a Dash callback, and the health check."""

from http import HTTPStatus

import pandas as pd
from flask import Blueprint, Response, request, send_file

from analytics.errors import InputError
from analytics.export import csv_chunks
from workspace.state import current

routes = Blueprint("workspace", __name__)


@routes.app_errorhandler(InputError)
def plain_error(error: InputError, status: int = HTTPStatus.BAD_REQUEST) -> Response:
    """Return the error's message as plain text. Any route of the server that raises ``InputError`` answers so."""
    return Response(str(error), status, mimetype="text/plain")


def attachment(content: pd.DataFrame | bytes, name: str) -> Response:
    """Return a download under this file name. A table is sent as CSV."""
    if isinstance(content, bytes):
        response = Response(content, mimetype="application/octet-stream")
    else:
        response = Response(csv_chunks(content), mimetype="text/csv")
    response.headers.set("Content-Disposition", "attachment", filename=name)
    return response


@routes.get("/healthz")
def alive() -> Response:
    """Say whether the store can be read. This is for a container's health check, and needs no sign-in."""
    try:
        current().store.record()
    except (InputError, OSError):
        return Response("The store cannot be read", HTTPStatus.SERVICE_UNAVAILABLE, mimetype="text/plain")
    return Response("ok", mimetype="text/plain")


@routes.put("/upload/<batch>/<int(max=99999):number>")
def upload(batch: str, number: int) -> Response:
    """Put one file of an upload in the holding folder. The data page then asks for the batch to be added to a site."""
    workspace = current()
    workspace.settings.limits.check_size(request.content_length or 0)
    try:
        workspace.incoming.receive(batch, number, request.args.get("name", ""), request.stream)
    except OSError as error:
        refusal = InputError(f"The server could not store the file ({error.strerror}).", "Tell its administrator.")
        return plain_error(refusal, HTTPStatus.INSUFFICIENT_STORAGE)
    return Response(status=HTTPStatus.NO_CONTENT)


@routes.get("/download/original/<site_id>/<file_id>")
def original(site_id: str, file_id: str) -> Response:
    """Send a stored file as it was uploaded."""
    workspace = current()
    file = workspace.store.site(site_id).file(file_id)
    path = workspace.intake.files(site_id).original(file)
    return send_file(path, "application/octet-stream", as_attachment=True, download_name=file.upload_name)
