"""Keeps other web sites out, passphrase or not: a visitor's browser obeys any page that is open in it."""

from urllib.parse import urlsplit

from starlette.datastructures import Headers, MutableHeaders
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send
from starlette.websockets import WebSocketClose

from .network import host_name, is_loopback

_HEADERS = {
    # Whatever text reaches a page, the browser fetches nothing from elsewhere, and no other site frames it.
    "Content-Security-Policy": "default-src 'self' 'unsafe-inline' 'unsafe-eval' data: blob:; "
    "connect-src 'self' ws: wss: data: blob:; form-action 'self'; frame-ancestors 'self'",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}


class SiteGuard:
    """Refuses requests made by another site's page, and, with `local_only`, any that is not for this machine."""

    def __init__(self, app: ASGIApp, local_only: bool, public_url: str = "") -> None:
        self._app = app
        self._local_only = local_only
        self._public_url = public_url

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "lifespan":
            return await self._app(scope, receive, send)
        if self._public_url and Headers(scope=scope).get("origin") == self._public_url:
            MutableHeaders(scope=scope)["host"] = urlsplit(self._public_url).netloc  # a proxy may have replaced it
        if reason := self._objection(scope):
            return await refuse(403, reason, scope, receive, send)

        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                for name, value in _HEADERS.items():
                    MutableHeaders(scope=message).setdefault(name, value)
            await send(message)

        await self._app(scope, receive, send_with_headers)

    def _objection(self, scope: Scope) -> str:
        headers = Headers(scope=scope)
        host, origin = headers.get("host", ""), headers.get("origin")
        # The name counts as well as the socket, as another site can point its own name at 127.0.0.1.
        names = (host_name(f"//{host}"), (scope.get("server") or ("",))[0])
        if self._local_only and not all(map(is_loopback, names)):
            return "This Binsight serves its own machine only. To let others in, start it with --share."
        # Streamlit would ask an outside service for this machine's address before it refused these.
        if origin is not None and origin not in (f"http://{host}", f"https://{host}"):
            return (
                "Binsight does not answer other sites. Behind a proxy, set BINSIGHT_URL to the address that people use."
            )
        return ""


async def refuse(status: int, reason: str, scope: Scope, receive: Receive, send: Send) -> None:
    """Turn away a request or a websocket."""
    answer = WebSocketClose() if scope["type"] == "websocket" else PlainTextResponse(reason, status)
    await answer(scope, receive, send)
