"""The passphrase gate. It stands before Streamlit, so pages, the websocket, uploads and downloads are all behind it."""

import hashlib
import hmac
import math
import re
import unicodedata
from html import escape
from pathlib import Path
from string import Template
from urllib.parse import parse_qsl, quote, urlencode

from itsdangerous import TimestampSigner
from starlette.requests import ClientDisconnect, HTTPConnection, Request
from starlette.responses import HTMLResponse, PlainTextResponse, RedirectResponse, Response
from starlette.types import ASGIApp, Receive, Scope, Send

from .access import Access
from .guard import refuse
from .throttle import Throttle

SIGN_IN = "/sign-in"
HEALTH = "/_stcore/health"
COOKIE_SECONDS = 90 * 24 * 3600
_MAX_FORM_BYTES = 16_384
_FORM = Template(Path(__file__).with_name("sign_in.html").read_text(encoding="utf-8"))
_ICON = Path(__file__).with_name("icon.svg").read_text(encoding="utf-8")


class Gate:
    """Lets through the health check and those with a valid cookie, and shows the others the sign-in page."""

    def __init__(self, app: ASGIApp, access: Access) -> None:
        self._app = app
        self._passphrase = _digest(access.passphrase)
        # The passphrase is part of the signature, so a new one ends every sign-in.
        self._signer = TimestampSigner(access.key, salt=self._passphrase, digest_method=hashlib.sha256)
        # Browsers send a host's cookies to all its ports, so two servers on one machine need two names.
        self._cookie = f"binsight-{_digest(access.key).hex()[:8]}"
        self._throttle = Throttle()

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        is_http = scope["type"] == "http"
        if scope["type"] == "lifespan" or (is_http and scope["path"] == HEALTH):
            return await self._app(scope, receive, send)
        visitor = HTTPConnection(scope)
        if is_http and scope["path"] == SIGN_IN:
            response = await self._sign_in(Request(scope, receive))
        elif self._is_signed_in(visitor):
            return await self._app(scope, receive, send)
        elif is_http and scope["method"] == "GET" and "text/html" in visitor.headers.get("accept", ""):
            query = scope["query_string"].decode("latin-1")
            wanted = quote(scope["path"]) + (f"?{query}" if query else "")
            response = RedirectResponse(f"{SIGN_IN}?{urlencode({'next': wanted})}", 303)
        else:
            return await refuse(401, f"Sign in first, at {SIGN_IN}.", scope, receive, send)
        response.headers["Cache-Control"] = "no-store"
        await response(scope, receive, send)

    def _is_signed_in(self, visitor: HTTPConnection) -> bool:
        return self._signer.validate(visitor.cookies.get(self._cookie, ""), max_age=COOKIE_SECONDS)

    async def _sign_in(self, request: Request) -> Response:
        onward = RedirectResponse(on_this_site(request.query_params.get("next", "/")), 303)
        if request.method != "POST":
            return onward if self._is_signed_in(request) else _form()
        given = await _read_passphrase(request)
        if given is None:
            return PlainTextResponse("That is not the sign-in form.", 400)

        # Nothing below awaits, so tries that arrive together are still counted one by one.
        address = request.client.host if request.client else ""
        if seconds := math.ceil(self._throttle.wait(address)):
            response = _form(f"Too many wrong tries. Wait {seconds} s, then try again.", 429)
            response.headers["Retry-After"] = str(seconds)
            return response
        if not hmac.compare_digest(_digest(given), self._passphrase):
            self._throttle.count_wrong(address)
            return _form("That is not the passphrase.", 401)
        self._throttle.clear(address)
        is_secure = request.scope["scheme"] == "https" or request.headers.get("origin", "").startswith("https:")
        token = self._signer.sign("in").decode()
        onward.set_cookie(self._cookie, token, COOKIE_SECONDS, secure=is_secure, httponly=True, samesite="lax")
        return onward


def on_this_site(target: str) -> str:
    """Return `target` if it is a plain path with an optional query, else the home page."""
    return target if re.fullmatch(r"(/|(/[\w%-][\w%.-]*)+/?)(\?[!-~]*)?", target, re.ASCII) else "/"


async def _read_passphrase(request: Request) -> str | None:
    """Read the form, but no more of a stranger's request than a form can be."""
    body = b""
    try:
        async for chunk in request.stream():
            body += chunk
            if len(body) > _MAX_FORM_BYTES:
                return None
    except ClientDisconnect:
        return None
    return dict(parse_qsl(body.decode(errors="replace"))).get("passphrase", "")


def _form(message: str = "", status: int = 200) -> Response:
    return HTMLResponse(_FORM.substitute(icon=_ICON, icon_data=quote(_ICON), message=escape(message)), status)


def _digest(text: str) -> bytes:
    """Keyboards differ in how they compose accents, and add spaces."""
    return hashlib.sha256(unicodedata.normalize("NFKC", text).strip().encode(errors="replace")).digest()
