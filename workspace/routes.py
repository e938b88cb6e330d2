"""The HTTP routes that are not pages: bytes too large for a callback, and the health check."""

import pandas as pd
from flask import Blueprint, Response, request, send_file

from analytics.errors import InputError
from analytics.export import csv_chunks
from workspace.state import current

routes = Blueprint("workspace", __name__)


def plain_error(error: InputError, status: int = 400) -> Response:
    return Response(str(error), status, mimetype="text/plain")


def attachment(content: pd.DataFrame | bytes, name: str) -> Response:
    """A table goes as CSV."""
    if isinstance(content, bytes):
        response = Response(content, mimetype="application/octet-stream")
    else:
        response = Response(csv_chunks(content), mimetype="text/csv")
    response.headers.set("Content-Disposition", "attachment", filename=name)
    return response


routes.app_errorhandler(InputError)(plain_error)


@routes.get("/healthz")
def alive() -> Response:
    """For a container's health check, without sign-in: whether the store can be read."""
    try:
        current().store.record()
    except (InputError, OSError):
        return Response("The store cannot be read", 503, mimetype="text/plain")
    return Response("ok", mimetype="text/plain")


@routes.put("/upload/<batch>/<int(max=99999):number>")
def upload(batch: str, number: int) -> Response:
    workspace = current()
    workspace.settings.limits.check_size(request.content_length or 0)
    try:
        workspace.incoming.receive(batch, number, request.args.get("name", ""), request.stream)
    except OSError as error:
        return plain_error(
            InputError(f"The server could not store the file ({error.strerror}).", "Tell its administrator."), 507
        )
    return Response(status=204)


@routes.get("/download/original/<site_id>/<file_id>")
def original(site_id: str, file_id: str) -> Response:
    workspace = current()
    file = workspace.store.site(site_id).file(file_id)
    path = workspace.intake.files(site_id).original(file)
    return send_file(path, "application/octet-stream", as_attachment=True, download_name=file.upload_name)
