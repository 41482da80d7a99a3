"""The gate and the guard, on a real server that listens on 127.0.0.1."""

from http.client import HTTPConnection
from urllib.parse import urlencode

import pytest
from websockets.exceptions import InvalidStatus
from websockets.sync.client import connect

from pages._shell.gate import on_this_site
from pages._shell.throttle import FREE_TRIES, LONGEST_WAIT, WRONG_TRIES_A_MINUTE, Throttle
from tests.browser.driver import Server

PASSPHRASE = "sägewerk 7"
PUBLIC = "https://binsight.example"


@pytest.fixture(scope="module")
def shared(tmp_path_factory):
    home = tmp_path_factory.mktemp("shared") / "home"
    with Server(home, "--share", BINSIGHT_PASSPHRASE=PASSPHRASE, BINSIGHT_URL=PUBLIC) as server:
        yield server


def ask(server, path, method="GET", body=None, **headers):
    connection = HTTPConnection("127.0.0.1", server.port, timeout=60)
    connection.request(method, path, body, {name.replace("_", "-"): value for name, value in headers.items()})
    response = connection.getresponse()
    response.text = response.read().decode(errors="replace")
    connection.close()
    return response


def sign_in(server, passphrase=PASSPHRASE, path="/sign-in", **headers):
    return ask(server, path, "POST", urlencode({"passphrase": passphrase}), **headers)


def cookie(server, passphrase=PASSPHRASE):
    return sign_in(server, passphrase).headers["set-cookie"].partition(";")[0]


def websocket_opens(server, **headers):
    try:
        with connect(f"ws://127.0.0.1:{server.port}/_stcore/stream", additional_headers=headers, proxy=None):
            return True
    except InvalidStatus:
        return False


@pytest.mark.parametrize(
    ("method", "path"),
    [
        ("GET", "/"),
        ("GET", "/plan?id=1"),
        ("GET", "/index.html"),
        ("GET", "/media/abc.pdf"),
        ("GET", "/_stcore/metrics"),
        ("GET", "/_stcore/host-config"),
        ("GET", "/_stcore/health/../metrics"),
        ("GET", "/sign-in/../_stcore/metrics"),
        ("PUT", "/_stcore/upload_file/a/b"),
    ],
)
def test_everything_needs_the_passphrase(shared, method, path):
    assert ask(shared, path, method).status == 401


def test_the_health_check_and_the_sign_in_page_are_open(shared):
    assert ask(shared, "/_stcore/health").text == "ok"
    assert "Passphrase" in ask(shared, "/sign-in").text


def test_signing_in_leads_to_the_link_that_was_opened(shared):
    form = ask(shared, "/plan?id=a%26b&x=1", Accept="text/html").headers["location"]
    response = sign_in(shared, " sa\u0308gewerk 7 ", form)
    assert (response.status, response.headers["location"]) == (303, "/plan?id=a%26b&x=1")
    assert "HttpOnly" in response.headers["set-cookie"] and "SameSite=lax" in response.headers["set-cookie"]
    assert ask(shared, "/plan?id=1", Cookie=cookie(shared)).status == 200


@pytest.mark.parametrize(
    "target", ["https://other.example", "//other.example", "/\\other.example", "/\t/x", "/.//x", "/a\n", "", "x:y"]
)
def test_signing_in_never_leads_off_the_site(target):
    assert on_this_site(target) == "/"


def test_an_altered_cookie_is_no_cookie(shared):
    name, _, value = cookie(shared).partition("=")
    for altered in ("in", f"x{value}", value[:-4], "ä.ä.ä", ""):
        assert ask(shared, "/", Cookie=f"{name}={altered}").status == 401


def test_the_websocket_needs_the_cookie_and_a_page_of_this_site(shared):
    assert websocket_opens(shared, Cookie=cookie(shared), Origin=shared.url)
    assert not websocket_opens(shared, Origin=shared.url)
    assert not websocket_opens(shared, Cookie=cookie(shared), Origin="http://127.0.0.1:1")
    assert not websocket_opens(shared, Cookie=cookie(shared), Origin="null")


def test_behind_a_proxy_the_stated_address_is_this_site_and_the_cookie_is_secure(shared):
    assert "Secure" in sign_in(shared, Origin=PUBLIC).headers["set-cookie"]
    assert websocket_opens(shared, Cookie=cookie(shared), Origin=PUBLIC)
    assert sign_in(shared, Origin="https://other.example").status == 403


def test_wrong_tries_are_slowed_for_their_sender_alone(shared):
    statuses = [sign_in(shared, "wrong", X_Forwarded_For="127.0.0.2").status for _ in range(FREE_TRIES + 4)]
    assert statuses[: FREE_TRIES + 1] == [401] * (FREE_TRIES + 1) and 429 in statuses
    assert sign_in(shared).status == 303


def test_a_huge_form_is_not_read(shared):
    assert sign_in(shared, "x" * 20_000).status == 400


def test_the_wait_doubles_up_to_a_limit_and_many_addresses_do_not_help():
    now = [0.0]
    throttle, waits = Throttle(lambda: now[0]), []
    for _ in range(FREE_TRIES + 7):
        throttle.count_wrong("a")
        waits.append(throttle.wait("a"))
        now[0] += waits[-1]
    assert waits == [0] * FREE_TRIES + [2, 4, 8, 16, 32, LONGEST_WAIT, LONGEST_WAIT]
    for number in range(WRONG_TRIES_A_MINUTE):
        throttle.count_wrong(str(number))
    assert throttle.wait("new") == 60


@pytest.mark.long
def test_a_generated_passphrase_and_a_sign_in_outlast_a_restart_but_not_a_new_passphrase(home):
    with Server(home, "--share") as server:
        passphrase = (home / "passphrase.txt").read_text().strip()
        assert f"Passphrase: {passphrase}" in server.log and server.url in server.log
        signed_in = cookie(server, passphrase)
        assert ask(server.restart(), "/", Cookie=signed_in).status == 200
        server.environment["BINSIGHT_PASSPHRASE"] = "another"
        assert ask(server.restart(), "/", Cookie=signed_in).status == 401


def test_without_a_passphrase_only_this_machines_own_pages_are_served(home):
    with Server(home) as server:
        response = ask(server, "/", Host=f"localhost:{server.port}")
        assert response.status == 200 and "default-src 'self'" in response.headers["content-security-policy"]
        assert websocket_opens(server, Origin=server.url)
        assert not websocket_opens(server, Origin="http://other.example")
        assert ask(server, "/", Host=f"other.example:{server.port}").status == 403
