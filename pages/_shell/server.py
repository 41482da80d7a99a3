"""What the server does around the pages."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

from starlette.middleware import Middleware


def middleware() -> list[Middleware]:
    """Return what every request passes first."""
    return []


@asynccontextmanager
async def lifespan(_app: object) -> AsyncIterator[None]:
    """Start and stop the background work."""
    yield
