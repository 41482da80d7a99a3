"""The price of one bar, from a price that may be for a metre, for a hundred metres, or by weight."""

import re
from fractions import Fraction
from typing import NamedTuple

from ...errors import InputError
from ...messages import Message, say
from ..files.table import quoted
from ..lists.meanings.roles import Readings
from ..values.cells import size_in
from ..values.measures import UNITS, Size, readings, unit_named
from ..values.numerals import plain, without_dust
from ..values.prices import is_amount, without_currency
from ..values.rates import Rate, metres

_RATE = re.compile(
    r"(?:/|\b(?:per|por|par|pro|je|al|au|za|pr|le|el|за)\b\.?|\b(?=1000? ?[^\W\d_])) ?"
    r"(?:(?P<number>\d{1,4}(?:[.,]\d)?) ?)?(?:(?:lin(?:ear|eal)?|lfd|running)\.? ?)?(?P<word>[^\W\d_]+[23]?)?"
)
_PER_METRE = re.compile(r"meterpr|metre ?price|meter ?price|metrihinta|/m[bl]\b")
_NO_LENGTHS = ("m2", "ft2", "sqm", "sqft", "sf", "cwt", "bf", "mbf", "ton")  # that `UNITS` does not have
_LOTS = (10, 100, 1000)  # pieces that one price may be for


class Basis(NamedTuple):
    """What a price is for: so much of a unit, or so many bars where there is no unit."""

    number: Fraction
    unit: str


def price_readings(cell: str) -> Readings:
    """Read `28,50 € / m` as 28.50. An empty cell, or a dash, has no price."""
    text = without_currency(_RATE.sub(_without_rate, plain(cell)))
    if not text:
        return None, None
    if not is_amount(text) or size_in(text) is None:
        raise InputError(
            say("The price {cell} is not a number. Write one such as 42.50, or leave it empty.", cell=quoted(cell))
        )
    with_point, with_comma = (size and without_dust(size.value) for size in readings(text))
    return with_point, with_comma


def rate_in(text: str) -> Basis | None:
    """Return what a name or a cell such as `Price/100m` says a price is for; None for one bar."""
    if _PER_METRE.search(plain(text)):
        return Basis(Fraction(1), "m")
    for match in _RATE.finditer(plain(text)):
        word, number = match["word"] or "", Fraction((match["number"] or "1").replace(",", "."))
        unit = word if word in _NO_LENGTHS else unit_named(word)
        if number and (unit or (number in _LOTS and not match[0][0].isdigit())):
            return Basis(number, unit)
    return None


def as_rate(price: Fraction, basis: Basis, size: Size) -> Rate | None:
    """Return a price by length or by weight as the rack keeps it. One for 6 m, say, is only worked out for the bar."""
    measure = UNITS[basis.unit].measure if basis.unit in UNITS else ""
    is_kept = measure == "weight" or (measure == "length" and basis.number in (1, *_LOTS))
    return Rate(price / basis.number, basis.unit) if is_kept and metres(size) is not None else None


def for_one_bar(price: Fraction, basis: Basis, size: Size) -> tuple[Fraction | None, Message]:
    """Return the price of a bar of this size, if its size alone tells it, and a note that says how."""
    per = basis.unit if basis.number == 1 else f"{float(basis.number):g} {basis.unit}".strip()
    if not basis.unit:
        return price / basis.number, say("Prices are per {rate} pieces, so each is divided by that.", rate=per)
    if basis.unit not in UNITS or not size.unit or UNITS[basis.unit].measure != UNITS[size.unit].measure:
        return None, not_for_one_bar(per)
    share = size.value * UNITS[size.unit].factor / (basis.number * UNITS[basis.unit].factor)
    return round(price * share, 4), say("Prices are per {rate}, so each is worked out for its length.", rate=per)


def not_for_one_bar(per: str) -> Message:
    """Return the note on prices that cannot be worked out."""
    return say("A price per {rate} says nothing of one bar here, so those prices are left out.", rate=per)


def _without_rate(match: re.Match[str]) -> str:
    """In `100 eur` the hundred is the price."""
    return match[0] if match[0][:1].isdigit() else ""
