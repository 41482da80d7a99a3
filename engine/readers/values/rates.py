"""A price by length or by weight, and a material's mass for each metre."""

import re
from collections.abc import Collection
from fractions import Fraction
from typing import NamedTuple

from ...decimals import decimal_text
from .measures import UNITS, Size, unit_named
from .numerals import plain

HEAVIEST = 2000  # kg a metre: above the largest rolled section

_ROUNDING = Fraction(1, 100)  # rows of one material may differ by this share, as programs round their tables
_PER = re.compile(r"(?P<amount>.*?) ?(?:/|\bper )\s*(?P<unit>[^\W\d]+)\.?")
_MASS_UNIT = re.compile(r"(?<![^\W\d])(?P<weight>kgs?|g|lbs?) ?(?:/|per ) ?(?P<length>[^\W\d]+)\.?")
_EXACT_PLACES = 6  # a bar's price with more decimals than these is rounded
_ROUNDED_PLACES = 4


class Rate(NamedTuple):
    """A price for each metre, foot, kilogram or the like."""

    amount: Fraction
    per: str  # a key of `UNITS`

    @classmethod
    def of(cls, stored: str | None) -> "Rate | None":
        """Read what `stored` wrote."""
        amount, _, per = (stored or "").partition(" ")
        return cls(Fraction(amount), per) if stored else None

    @property
    def stored(self) -> str:
        """The rate as exact text."""
        return f"{self.amount} {self.per}"

    @property
    def is_by_weight(self) -> bool:
        """Whether a bar's price needs its mass."""
        return UNITS[self.per].measure == "weight"

    def text(self, decimal_mark: str = ".") -> str:
        """Write `1.20/kg`. Three decimals get a fourth, so that the mark cannot be taken for one of thousands."""
        whole, _, part = decimal_text(self.amount).partition(".")
        return f"{whole}{decimal_mark}{part:0<{2 if len(part) <= 2 else 4}}/{self.per}"

    def price_of(self, size: Size, kg_a_metre: Fraction | None) -> Fraction | None:
        """Return the price of one bar; None where its length in metres, or its mass, is not known."""
        length = metres(size)
        if length is None:
            return None
        if not self.is_by_weight:
            price = self.amount * length / _in("m", self.per)
        elif kg_a_metre is None:
            return None
        else:
            price = self.amount * length * kg_a_metre / _in("kg", self.per)
        return price if price == round(price, _EXACT_PLACES) else round(price, _ROUNDED_PLACES)


def metres(size: Size) -> Fraction | None:
    """Return a size in metres; None unless it has a unit of length."""
    return size.value * _in("m", size.unit) if size.unit and UNITS[size.unit].measure == "length" else None


def split_rate(text: str) -> tuple[str, str]:
    """Return `€1.20` and `kg` for `€1.20/kg`. The price of a whole bar comes back as it is, with no unit."""
    found = _PER.fullmatch(plain(text).strip())
    unit = unit_named(found["unit"]) if found else ""
    if found and unit and UNITS[unit].measure in ("length", "weight") and found["amount"]:
        return found["amount"], unit
    return text, ""


def split_mass(text: str) -> tuple[str, Fraction | None]:
    """Return a text without its unit of mass by length, such as lb/ft, and that unit in kg a metre."""
    found = _MASS_UNIT.search(text := plain(text))
    length = unit_named(found["length"]) if found else ""
    if not found or not length or UNITS[length].measure != "length":
        return text.strip(), None
    others = text[: found.start()] + text[found.end() :]
    return others.strip(), _in("kg", unit_named(found["weight"])) / _in("m", length)


def agreed_mass(masses: Collection[Fraction]) -> Fraction | None:
    """Return the mass that the rows of one material give; None where they give none, or differ."""
    return max(masses) if masses and max(masses) - min(masses) <= max(masses) * _ROUNDING else None


def _in(unit: str, other: str) -> Fraction:
    """Return how many of `unit` one of the `other` is."""
    return UNITS[other].factor / UNITS[unit].factor
