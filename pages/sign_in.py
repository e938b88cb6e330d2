"""Signing in and out. It is a plain form outside Dash, so that nothing of the dashboard is served before it."""

import logging
import re
from http import HTTPStatus

from flask import Blueprint, redirect, render_template, request, session, url_for
from flask.typing import ResponseReturnValue

from components.common import theme
from workspace.access import guard
from workspace.access.throttle import WINDOW_SECONDS
from workspace.state import Workspace, current

routes = Blueprint("sign_in", __name__, template_folder="templates")

# Anyone may send this form, so what is read of it is kept small.
_LARGEST_FORM_BYTES = 10_000
_LONGEST_NAME = 100
#: One slash at the start, and no backslash, space or control character: a browser could take those for another host.
_PATH_ON_THIS_SERVER = re.compile(r"/(?!/)[^\\\s\x00-\x1f]*")
_log = logging.getLogger(__name__)


@routes.route("/sign-in", methods=["GET", "POST"])
def form() -> ResponseReturnValue:
    """Show the form, or check what was entered in it."""
    workspace = current()
    if guard.mode(workspace) != "users":
        return _redirect_to_next_page()
    if not workspace.users.names():
        return _form_page("There are no users yet. An administrator adds one with: anemoscope user add NAME")
    if request.method != "POST":
        return _form_page()
    return _sign_in(workspace)


@routes.post("/sign-out")
def sign_out() -> ResponseReturnValue:
    """End the user's session, and lead back to the form."""
    session.clear()
    return redirect(url_for("sign_in.form"), HTTPStatus.SEE_OTHER)


def _sign_in(workspace: Workspace) -> ResponseReturnValue:
    """Start a session if the name and password are right, or else show the form again with the reason."""
    request.max_content_length = _LARGEST_FORM_BYTES
    name = request.form.get("name", "").strip().casefold()[:_LONGEST_NAME]
    client_address = request.remote_addr or ""
    if not workspace.throttle.admits(name, client_address):
        _log.warning("Sign-in as %r from %r held back after too many failures", name, client_address)
        problem = f"Too many failed attempts. Try again in {WINDOW_SECONDS // 60} minutes."
        return _form_page(problem, name), HTTPStatus.TOO_MANY_REQUESTS, {"Retry-After": str(WINDOW_SECONDS)}
    if not workspace.users.accepts(name, request.form.get("password", "")):
        _log.warning("Sign-in as %r from %r failed", name, client_address)
        return _form_page("The name or the password is wrong.", name), HTTPStatus.UNAUTHORIZED

    workspace.throttle.succeeded(name, client_address)
    _log.info("%r signed in from %r", name, client_address)
    session.clear()
    session.update(user=name, stamp=workspace.users.stamp(name))
    session.permanent = True
    return _redirect_to_next_page()


def _form_page(problem: str = "", name: str = "") -> str:
    return render_template("sign_in.html", problem=problem, name=name, font=theme.FONT)


def _redirect_to_next_page() -> ResponseReturnValue:
    """Lead to the page that the user had asked for if it is on this server, or else to the home page."""
    path = request.args.get("next", "")
    if not _PATH_ON_THIS_SERVER.fullmatch(path):
        path = "/"
    return redirect(request.script_root + path, HTTPStatus.SEE_OTHER)
