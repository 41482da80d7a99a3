"""Numbers as people and programs spell them: decimal and thousands marks, fractions, exponents and float dust."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from typing import Literal

from ...errors import InputError
from ...limits import MAX_DIGITS
from ...messages import say
from ..files.table import quoted

Mark = Literal[".", ","]

_DENOMINATORS = {2, 3, 4, 5, 6, 8, 10, 12, 16, 32, 64, 100, 128}  # `1200/1300` is two sizes, not a fraction
_DUST_PLACES = 6  # fewer decimals than this are always meant
_DUST_SHARE = Fraction(2, 10**7)  # about the error of a single-precision float, which CAD tools use
_COMPUTED_DIGITS = 10  # nobody measures so many: a formula such as =1000/3 wrote them
_KEPT_DIGITS = 7

_VULGAR = {ord(sign): " " + unicodedata.normalize("NFKC", sign).replace("⁄", "/") for sign in "¼½¾⅓⅔⅕⅖⅗⅘⅙⅚⅛⅜⅝⅞"}
_SIGNS = {
    **dict.fromkeys(map(ord, "′’‘´`ʼ"), "'"),
    **dict.fromkeys(map(ord, "″”“„"), '"'),
    **dict.fromkeys(map(ord, "−–—‐‑‒"), "-"),
    **dict.fromkeys(map(ord, "\u200b\u200e\u200f\u202a\u202c\u2060\ufeff\u00ad"), ""),
    ord("⁄"): "/",
}
_RAISED_FRACTION = re.compile("(?<=[0-9])(?=[⁰¹²³⁴-⁹]+[⁄/])")
_FRACTION = re.compile(r"(?:([0-9]+)(?: ?- ?| ))?([0-9]+) ?/ ?([0-9]+)")
_DECIMALS = {
    mark: re.compile(
        rf"(?P<whole>[0-9]*|[1-9][0-9]{{0,2}}(?P<gap>[ '{other}])[0-9]{{3}}(?:(?P=gap)[0-9]{{3}})*"
        rf"|[1-9][0-9]?(?:,[0-9]{{2}})+,[0-9]{{3}})(?:[{mark}](?P<part>[0-9]*))?(?:e(?P<power>[+-]?[0-9]+))?"
    )
    for mark, other in (".,", ",.")
}


def plain(text: str) -> str:
    """Return `text` in lower case, with one kind of space, dash and quote, and with `½` as ` 1/2`."""
    if not text.isascii():
        text = _RAISED_FRACTION.sub(" ", text).translate(_VULGAR).translate(_SIGNS)
        text = unicodedata.normalize("NFKC", text)
    return " ".join(text.lower().split()).replace("''", '"')


def fold(text: str) -> str:
    """Return `text` without letter case and accents."""
    text = text.casefold()
    if text.isascii():
        return text
    return "".join(sign for sign in unicodedata.normalize("NFD", text) if not unicodedata.combining(sign))


def read_number(text: str, mark: Mark) -> Fraction | None:
    """Return the number that `plain` text spells when `mark` is the decimal mark, or None."""
    if len(text) > MAX_DIGITS and sum(map(str.isdigit, text)) > MAX_DIGITS:
        raise InputError(
            say("{cell} has more than {most} digits, the limit. Round it.", cell=quoted(text), most=MAX_DIGITS)
        )
    if "/" in text:
        return _read_fraction(text)
    match = _DECIMALS[mark].fullmatch(text)
    if not match or mark in match["whole"] or not (match["whole"] or match["part"]):
        return None
    if match["gap"] and match["power"]:
        return None  # `2.850E+01` has no thousands mark
    part = match["part"] or ""
    power = int(match["power"] or 0)
    if abs(power) > MAX_DIGITS:
        raise InputError(
            say(
                "{cell} has more than {most} digits, the limit. Check the exponent.", cell=quoted(text), most=MAX_DIGITS
            )
        )
    digits, power = int(re.sub("[ ',.]", "", match["whole"]) + part), power - len(part)
    return Fraction(digits * 10**power) if power >= 0 else Fraction(digits, 10**-power)


def exact_sum(terms: Iterable[tuple[Fraction, int]]) -> Fraction:
    """Add up sizes times their counts. It works in whole numbers, which add far faster than fractions."""
    numerators: dict[int, int] = defaultdict(int)
    for size, count in terms:
        numerators[size.denominator] += size.numerator * count
    return sum((Fraction(above, below) for below, above in numerators.items()), Fraction(0))


def float_text(number: float) -> str:
    """Write a workbook's number as a spreadsheet shows it: 15 digits at most, and no `.0`."""
    return f"{number:.15g}"


def without_dust(value: Fraction) -> Fraction:
    """Return 500 for 499.9999997 and 333.333333 for 333.333333333333. Decimals that were meant stay."""
    if 10 ** (_DUST_PLACES - 1) % value.denominator == 0 or 10 ** (2 * MAX_DIGITS) % value.denominator:
        return value
    _, digits, power = (Decimal(value.numerator) / value.denominator).as_tuple()
    places = -int(power)
    for kept in range(places - 4):  # dust follows a run of at least four zeros or nines
        near = round(value, kept)
        if abs(near - value) <= min(value * _DUST_SHARE, Fraction(1, 10 ** (kept + 4))):
            return near
    if len(digits) >= _COMPUTED_DIGITS and places > _KEPT_DIGITS:
        scale = 10 ** max(_DUST_PLACES, _KEPT_DIGITS - (len(digits) - places))
        return Fraction(int(value * scale), scale)  # downwards, so that three thirds still fit the whole
    return value


def _read_fraction(text: str) -> Fraction | None:
    match = _FRACTION.fullmatch(text)
    if not match:
        return None
    whole, above, below = (int(number or 0) for number in match.groups())
    return whole + Fraction(above, below) if below in _DENOMINATORS and above < below else None
