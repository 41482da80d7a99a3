"""When two names are the same."""

import re
import unicodedata

_SPACING = re.compile(r"(?<!\d) | (?!\d)")  # “1 1/2” is not “11/2”


def name_key(name: str) -> str:
    """Return what two names share if they differ only in case or spacing. A space between two digits counts."""
    return _SPACING.sub("", " ".join(unicodedata.normalize("NFC", name).casefold().split()))
