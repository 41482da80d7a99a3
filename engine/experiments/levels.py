"""Levels as they are typed. A comma parts two levels, but people also write one inside a number."""

import re

from ..errors import InputError
from ..parameters import Parameter

_THOUSANDS = re.compile(r"[1-9]\d{0,2}(,\d{3})+")  # 1,500
_DECIMAL = re.compile(r"\d+,\d+(e[-+]?\d+)?", re.IGNORECASE)  # 0,5 and 2,1e-6
_LIKELY_THOUSANDS = re.compile(r"(?<![^,\s])([1-9],\d{3}|[1-9]\d{0,2},0\d\d)(?![^,\s])")  # 1,500 and 20,000


def split_levels(text: str) -> tuple[str, ...]:
    """Return the levels in a list separated by commas."""
    return tuple(level.strip() for level in text.split(",") if level.strip())


def field_levels(parameter: Parameter, text: str) -> tuple[str, ...]:
    """Return the levels in a page's field, where a space can follow each comma. Refuse what reads in two ways."""
    for word in (word.strip(",") for word in text.split()):
        if _THOUSANDS.fullmatch(word):
            as_one = word.replace(",", "")
        elif parameter.kind is float and _DECIMAL.fullmatch(word):
            as_one = word.replace(",", ".")
        else:
            continue
        raise InputError(
            f"In {parameter.name}, “{word}” could be one number or several; "
            f"write “{as_one}” for one, or put a space after each comma."
        )
    return split_levels(text)


def thousands_note(name: str, text: str) -> str:
    """Say how a flag's levels are read, if they look like thousands. On a command line every comma parts levels."""
    if not (found := _LIKELY_THOUSANDS.search(text)):
        return ""
    return f"In {name}, {found[0]} is read as two levels; for one number, write {found[0].replace(',', '')}."
