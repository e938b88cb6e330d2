"""Signing in and out. A plain form, so that nothing of the dashboard is served before it."""

import logging
import re
from typing import Any

from flask import Blueprint, redirect, render_template_string, request, session, url_for

from components.common import theme
from workspace.access import guard as access
from workspace.access.throttle import WINDOW_SECONDS
from workspace.state import current

routes = Blueprint("sign_in", __name__)
_log = logging.getLogger(__name__)
_PAGE = """<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>Sign in · Anemoscope</title>
<style>
  :root { color-scheme: light dark; }
  body { font: 15px {{ font | safe }}; display: grid; place-items: center; min-height: 85vh;
    background: light-dark(#f4f6f8, #1a1c1f); }
  main { width: 320px; padding: 28px; border-radius: 10px; background: light-dark(#fff, #242629);
    border: 1px solid light-dark(#dee2e6, #3b3f44); }
  h1 { margin: 0 0 18px; font-size: 1.4rem; color: light-dark(#0b7285, #66d9e8); }
  label { font-weight: 500; }
  input, button { font: inherit; width: 100%; box-sizing: border-box; padding: 8px 10px; margin: 4px 0 14px;
    border-radius: 8px; border: 1px solid #868e96; }
  button { margin-bottom: 0; border: 0; background: #0b7285; color: #fff; font-weight: 600; cursor: pointer; }
  [role=alert] { color: light-dark(#c92a2a, #ff8787); }
</style>
<main>
  <h1>Anemoscope</h1>
  {% if problem %}<p role="alert">{{ problem }}</p>{% endif %}
  <form method="post">
    <label for="name">Name</label>
    <input id="name" name="name" value="{{ name }}" autocomplete="username" required autofocus>
    <label for="password">Password</label>
    <input id="password" name="password" type="password" autocomplete="current-password" required>
    <button>Sign in</button>
  </form>
</main>
"""


def _page(problem: str = "", name: str = "") -> str:
    return render_template_string(_PAGE, problem=problem, name=name, font=theme.FONT)


def _onward() -> Any:
    """Only ever to a path on this server."""
    wanted = request.args.get("next", "")
    return redirect(request.script_root + (wanted if re.fullmatch(r"/(?!/)[^\\\s\x00-\x1f]*", wanted) else "/"), 303)


@routes.route("/sign-in", methods=["GET", "POST"])
def form() -> Any:
    workspace = current()
    if access.mode(workspace) != "users":
        return _onward()
    if not workspace.users.names():
        return _page("There are no users yet. An administrator adds one with: anemoscope user add NAME")
    if request.method != "POST":
        return _page()
    request.max_content_length = 10_000
    name, address = request.form.get("name", "").strip().casefold()[:100], request.remote_addr or ""
    if not workspace.throttle.admits(name, address):
        _log.warning("Sign-in as %r from %r held back after too many failures", name, address)
        problem = f"Too many failed attempts. Try again in {WINDOW_SECONDS // 60} minutes."
        return _page(problem, name), 429, {"Retry-After": WINDOW_SECONDS}
    if not workspace.users.accepts(name, request.form.get("password", "")):
        _log.warning("Sign-in as %r from %r failed", name, address)
        return _page("The name or the password is wrong.", name), 401
    workspace.throttle.succeeded(name, address)
    _log.info("%r signed in from %r", name, address)
    session.clear()
    session.update(user=name, stamp=workspace.users.stamp(name))
    session.permanent = True
    return _onward()


@routes.post("/sign-out")
def sign_out() -> Any:
    session.clear()
    return redirect(url_for("sign_in.form"), 303)
