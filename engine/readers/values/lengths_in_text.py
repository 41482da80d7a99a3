"""A length inside a longer text, as in `SHS 40x40x3 L=2400`, and feet and inches joined by dashes."""

import re
from typing import NamedTuple

MARKED = "length"  # the number that `L=`, `lg` or a unit marks as the length
LAST = "last"
DASHED = "ft-in"  # `8-6`, or with sixteenths `8-06-08`
FORMS = (MARKED, LAST, DASHED, "1", "2", "3", "4")  # a digit takes the number at that place

_LONGEST_TEXT = 300
_SHORTEST_IN_A_CODE = 2  # digits
_NUMBER = r"\d+(?:[.,]\d+)*(?:[ -]\d+/\d+)?"
_UNIT = r"""(?:(?:[mc]?m|[мс]?м|in|ft)(?![^\W\dx])|["″])"""
_SIZE = rf"""(?P<size>{_NUMBER}(?:['′](?: ?-? ?{_NUMBER}["″]?)?| ?{_UNIT})?)"""
_LENGTH = "lg|len|length|long|länge|longueur|compr?|largo"
_MARKS = [
    re.compile(pattern, re.IGNORECASE)
    for pattern in (
        rf"(?<![^\W\d])(?:(?:l|дл?) ?[=:]|(?:{_LENGTH})\.? ?[=:]?) ?{_SIZE}(?! ?[x×*\d])",
        rf"(?:[x×*] ?)?(?<![\d.,]){_SIZE} ?(?:lg|long|lang)\b\.?",
        rf"(?<![\d.,x×*/ø])(?<![x×*ø] )(?P<size>{_NUMBER}(?: ?{_UNIT}|['′](?: ?-? ?{_NUMBER}[\"″]?)?))(?! ?[x×*\d²])",
        rf"^(?P<size>\d{{3,}} ?{_UNIT})(?= \d+ [^\W\dx])",  # `620mm 3030 extrusion`
    )
]
_ANY = re.compile(rf"(?:[x×*] ?)?(?<![\d.,]){_SIZE}", re.IGNORECASE)
_DASHED = re.compile(r"(\d{1,3}) ?- ?(0?\d|1[01])(?:-(0?\d|1[0-5])|[ -](\d\d?/\d\d?)|(\.\d+))?")


class Found(NamedTuple):
    """A length as it is written, and what is left of the text without it."""

    size: str
    rest: str
    span: tuple[int, int] = (0, 0)  # where it stood


def length_in(text: str, form: str) -> Found | None:
    """Return the length that `form`, one of `FORMS`, finds in a text."""
    if len(text) > _LONGEST_TEXT:
        return None
    if form == DASHED:
        return _dashed(text)
    if form == MARKED:
        matches = next(filter(None, (list(mark.finditer(text)) for mark in _MARKS)), [])[-1:]
    else:
        matches = list(_ANY.finditer(text))
        matches = matches[-1:] if form == LAST else matches[int(form) - 1 : int(form)]
    return _taken_out(matches[0]) if matches else None


def named_length_in(text: str) -> Found | None:
    """Return the length in `Tube (length=1750 width=50)`, which a word names as such."""
    match = _MARKS[0].search(text[:_LONGEST_TEXT])
    return _taken_out(match) if match else None


def number_spans(text: str) -> list[tuple[int, int]]:
    """Return where each number of a text starts and ends, with its unit."""
    return [match.span("size") for match in _ANY.finditer(text)] if len(text) <= _LONGEST_TEXT else []


def form_of_number(text: str, place: int) -> str:
    """Return the form that best takes the number at this place, from 1, out of texts like this one; "" if none does."""
    spans = number_spans(text)
    by_place = LAST if place == len(spans) else str(place)
    found = {form: length_in(text, form) for form in (MARKED, by_place) if form in FORMS}
    fitting = (form for form, length in found.items() if length and spans[place - 1 : place] == [length.span])
    return next(fitting, "")


def without_length(text: str, length: str) -> str:
    """Return `AX20` for `AX20-815` and the length 815. A text that has no such number, or nothing else, stays."""
    if len(length) < _SHORTEST_IN_A_CODE or length not in text:
        return text
    found = rf"[-_/ x×*]*(?:L ?=? ?)?(?<![\d.,])0*{re.escape(length)}(?: ?[mc]?m\b)?(?![\d.,]?\d)"
    return re.sub(found, "", text, count=1).strip("-_/ ") or text


def numbers_in(text: str) -> int:
    """Return how many numbers a text has."""
    return len(_ANY.findall(text[:_LONGEST_TEXT]))


def _taken_out(match: re.Match[str]) -> Found:
    before, after = match.string[: match.start()], match.string[match.end() :]
    rest = f"{before.rstrip()} {after.lstrip()}" if before else re.sub(r"^ ?[x×*] ?", "", after)
    return Found(match["size"], rest.replace("( )", "").replace("( ", "(").strip(" ,;:-–/@"), match.span("size"))


def _dashed(text: str) -> Found | None:
    match = _DASHED.fullmatch(text)
    if not match:
        return None
    feet, inches, sixteenths, fraction, decimals = match.groups("")
    part = f" {int(sixteenths)}/16" if sixteenths.strip("0") else f" {fraction}" if fraction else decimals
    return Found(f"{feet}'-{int(inches)}{part}\"", "")
