"""Through Flask's test client: the addresses here are only text in a request, and nothing is sent to them."""

import pytest
from flask import Flask

from pages import sign_in
from workspace.access import guard
from workspace.server.routes import routes
from workspace.settings import Settings
from workspace.state import EXTENSION, Workspace

PASSWORD = "correct horse"
ELSEWHERE = {"REMOTE_ADDR": "192.0.2.7"}
PROXY = {"REMOTE_ADDR": "192.0.2.1"}


@pytest.fixture
def serve(tmp_path):
    def serve(**settings):
        environment = {f"ANEMOSCOPE_{name.upper()}": value for name, value in settings.items()}
        server = Flask(__name__)
        workspace = Workspace(Settings.from_environment({"ANEMOSCOPE_DATA_DIR": str(tmp_path), **environment}))
        server.extensions[EXTENSION] = workspace
        guard.guard(server, workspace)
        server.register_blueprint(routes)
        server.register_blueprint(sign_in.routes)
        server.add_url_rule("/who", "who", lambda: f"[{guard.user()}]", methods=["GET", "POST"])
        return server.test_client(), workspace.users

    return serve


def signing_in(client, password=PASSWORD, name="Engineer", path="/sign-in", **more):
    return client.post(path, data={"name": name, "password": password}, **more)


def test_by_default_only_this_machine_under_its_own_name(serve):
    client, _ = serve()
    assert [client.get("/who", headers={"Host": host}).status_code for host in ("127.0.0.1:1", "[::1]:1")] == [200, 200]
    for host in ("rebound.example", "localhost.example", "127.0.0.1.example"):
        assert client.get("/who", headers={"Host": host}).status_code == 400
    assert client.get("/who", environ_base=ELSEWHERE).status_code == 403
    assert client.get("/who", headers={"X-Forwarded-For": "192.0.2.7"}).status_code == 403
    assert client.get("/healthz", environ_base=ELSEWHERE).text == "ok"


def test_open_and_named_hosts(serve):
    client, _ = serve(access="open", hosts="Wind.example")
    codes = [
        client.get("/who", environ_base=ELSEWHERE, headers={"Host": h}).status_code for h in ("wind.example:80", "x")
    ]
    assert codes == [200, 400]


@pytest.mark.parametrize(
    ("headers", "status"),
    [
        ({"Origin": "http://localhost"}, 200),
        ({"Origin": "http://localhost:81"}, 403),
        ({"Origin": "null"}, 403),
        ({"Sec-Fetch-Site": "same-site", "Origin": "http://localhost"}, 403),
        ({"Sec-Fetch-Site": "same-origin"}, 200),
    ],
)
def test_changes_come_only_from_the_same_origin(serve, headers, status):
    assert serve()[0].post("/who", headers=headers).status_code == status


def test_a_user_signs_in_and_a_new_password_ends_the_session(serve, tmp_path):
    client, users = serve()
    users.set_password("engineer", PASSWORD, is_new=True)
    assert client.get("/who?a=1").location == "/sign-in?next=/who?a%3D1"
    assert client.post("/who").status_code == 401
    assert signing_in(client, "wrong").status_code == signing_in(client, name="nobody").status_code == 401
    cookie = signing_in(client).headers["Set-Cookie"]
    assert "HttpOnly" in cookie
    assert "SameSite=Lax" in cookie
    assert "Secure" not in cookie
    assert client.get("/who").text == "[engineer]"

    restarted, _ = serve()
    restarted.set_cookie("anemoscope", client.get_cookie("anemoscope").value)
    assert restarted.get("/who").text == "[engineer]"
    restarted.post("/sign-out")
    users.set_password("engineer", "another password", is_new=False)
    assert client.get("/who").status_code == restarted.get("/who").status_code == 302
    assert PASSWORD not in (tmp_path / "users.json").read_text()
    assert {(tmp_path / name).stat().st_mode & 0o777 for name in ("users.json", "secret.key")} == {0o600}


@pytest.mark.parametrize("wanted", ["//example.org", "https://example.org", "/\\example.org", "/\t/example.org"])
def test_signing_in_leads_nowhere_else(serve, wanted):
    client, users = serve()
    users.set_password("engineer", PASSWORD, is_new=True)
    assert signing_in(client, query_string={"next": wanted}).location == "/"


def test_guessing_is_throttled_even_with_the_right_password(serve):
    client, users = serve()
    users.set_password("engineer", PASSWORD, is_new=True)
    faked = [{"headers": {"X-Forwarded-For": f"192.0.2.{number}"}} for number in range(6)]
    assert [signing_in(client, "wrong", **extra).status_code for extra in faked] == [401] * 5 + [429]
    assert signing_in(client).status_code == 429
    assert signing_in(client, environ_base=ELSEWHERE).status_code == 303


def test_only_a_trusted_proxy_names_the_user(serve):
    client, _ = serve(access="proxy", trusted_proxies="192.0.2.0/30", user_header="Remote-User")
    named = {"Remote-User": "engineer", "X-Forwarded-For": "192.0.2.1"}
    assert client.get("/who", headers=named, environ_base=PROXY).text == "[engineer]"
    assert client.get("/who", headers=named, environ_base=ELSEWHERE).status_code == 403
    assert client.get("/who", environ_base=PROXY).status_code == 403


def test_behind_https_the_cookie_is_secure_and_kept_to_the_prefix(serve):
    client, users = serve(trusted_proxies="192.0.2.1", url_prefix="tools/wind/")
    users.set_password("engineer", PASSWORD, is_new=True)
    response = signing_in(
        client, path="/tools/wind/sign-in", environ_base=PROXY, headers={"X-Forwarded-Proto": "https"}
    )
    assert response.location == "/tools/wind/"
    assert {"Secure", "Path=/tools/wind"} <= set(response.headers["Set-Cookie"].split("; "))
