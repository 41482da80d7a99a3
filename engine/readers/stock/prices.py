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

_RATE = re.compile(
    r"(?:/|\b(?:per|por|par|pro|je|al|au|za|pr|le|el|за)\b\.?|\b(?=1000? ?[^\W\d_])) ?"
    r"(?:(?P<number>\d{1,4}(?:[.,]\d)?) ?)?(?:(?:lin(?:ear|eal)?|lfd|running)\.? ?)?(?P<word>[^\W\d_]+[23]?)?"
)
_PER_METRE = re.compile(r"meterpr|metre ?price|meter ?price|metrihinta|/m[bl]\b")
_NO_LENGTHS = ("m2", "ft2", "sqm", "sqft", "sf", "cwt", "bf", "mbf", "ton")  # that `UNITS` does not have
_LOTS = (10, 100, 1000)  # pieces that one price may be for


class Rate(NamedTuple):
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


def rate_in(text: str) -> Rate | None:
    """Return what a name or a cell such as `Price/100m` says a price is for; None for one bar."""
    if _PER_METRE.search(plain(text)):
        return Rate(Fraction(1), "m")
    for match in _RATE.finditer(plain(text)):
        word, number = match["word"] or "", Fraction((match["number"] or "1").replace(",", "."))
        unit = word if word in _NO_LENGTHS else unit_named(word)
        if number and (unit or (number in _LOTS and not match[0][0].isdigit())):
            return Rate(number, unit)
    return None


def for_one_bar(price: Fraction, rate: Rate, size: Size) -> tuple[Fraction | None, Message]:
    """Return the price of a bar of this size, if the rate tells it, and a note that says how."""
    per = rate.unit if rate.number == 1 else f"{float(rate.number):g} {rate.unit}".strip()
    if not rate.unit:
        return price / rate.number, say("Prices are per {rate} pieces, so each is divided by that.", rate=per)
    if rate.unit not in UNITS or not size.unit or UNITS[rate.unit].measure != UNITS[size.unit].measure:
        return None, say("A price per {rate} says nothing of one bar here, so those prices are left out.", rate=per)
    share = size.value * UNITS[size.unit].factor / (rate.number * UNITS[rate.unit].factor)
    return round(price * share, 4), say("Prices are per {rate}, so each is worked out for its length.", rate=per)


def _without_rate(match: re.Match[str]) -> str:
    """In `100 eur` the hundred is the price."""
    return match[0] if match[0][:1].isdigit() else ""
