"""The language of whoever is being answered. Each thread has its own, so two people can each read theirs at once."""

import gettext
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from pathlib import Path

LANGUAGE = ContextVar("language", default="en")
CATALOGUES = Path(__file__).with_name("catalogues")  # holds LANGUAGE/LC_MESSAGES/binsight.mo


@contextmanager
def speaking(language: str) -> Iterator[None]:
    """Show messages in this language, such as "de", inside the block."""
    token = LANGUAGE.set(language)
    try:
        yield
    finally:
        LANGUAGE.reset(token)


def catalogue() -> gettext.NullTranslations:
    """Return the translations into the current language. A sentence that has none stays in English."""
    return _load(CATALOGUES, LANGUAGE.get())


def count_text(count: int) -> str:
    """Return a count with its thousands marked."""
    return f"{count:,}"


@cache
def _load(folder: Path, language: str) -> gettext.NullTranslations:
    return gettext.translation("binsight", folder, [language], fallback=True)
