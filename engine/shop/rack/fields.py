"""The rack's sizes, counts and prices as a user types them, and the way from that text to values and back."""

import re
from fractions import Fraction
from typing import NamedTuple

from ...decimals import decimal_text
from ...errors import InputError
from ...limits import MAX_ITEMS
from ...messages import say
from ...orders.angles import TURNS
from ...orders.bin_rules import Limits
from ...orders.columns import unit_of_column
from ...orders.settings import SETTINGS
from ...readers.files.table import quoted
from ...readers.stock.rows import LONGEST_NUMBER, MAX_OFFCUTS, StockRow
from ...readers.values.cells import clean_name
from ...readers.values.measures import UNITS, Size, format_size, readings
from ...readers.values.numerals import plain
from ...readers.values.prices import is_amount, without_currency
from ...readers.values.rates import Rate, metres, split_rate
from .holdings import Holding, Material, RackSaw, in_unit, magnitude, notation_of, size_text

_COARSE_UNITS = ("m", "in", "ft", "yd", "kg", "t", "lb", "l")  # three decimals of these are usual
_UNLIKELY_RATIO = 100  # a bare number this far below a material's longest size, or a tenth of that above it
_WIDEST_SAW = 50  # millimetres; a bare number above this is in another unit
SAW_TITLES = {name: each.title for name, each in SETTINGS.items() if name in RackSaw._fields}
SAW_TITLES |= {"depth": "Depth", "turns": "Turns"}


class RowText(NamedTuple):
    """One row of the rack. An empty count is any number, but one for an offcut."""

    size: str = ""
    number_of: str = ""
    price: str = ""
    number: str = ""
    name: str = ""
    limits: str = ""
    buy_more: bool = True  # a new row can be bought

    @classmethod
    def of(cls, each: Holding, unit: str) -> "RowText":
        """Write a holding for fields whose bare numbers are in `unit`."""
        count = str(each.on_hand) if each.counted else ""
        size, limits = field_text(each.size, unit), limits_text(each.limits)
        return cls(size, count, price_or_rate_text(each), each.number, each.name, limits, each.can_be_bought)


def read_row(text: RowText, material: Material, unit: str, offcut: bool, seen: Holding | None = None) -> StockRow:
    """Return the row that the texts describe. What the user left as it was keeps its exact value."""
    shown = RowText.of(seen, unit) if seen else RowText()
    size = seen.size if seen and text.size == shown.size else _stock_size(text.size, material, unit)
    price, rate = (seen.price, seen.rate) if seen and text.price == shown.price else _price(text.price, size)
    count = _count(text.number_of, "The count", int(offcut), MAX_OFFCUTS if offcut else MAX_ITEMS)
    if len(number := clean_name(text.number)) > LONGEST_NUMBER:
        raise InputError(f"An offcut's number may have {LONGEST_NUMBER} letters at most.")
    limits = seen.limits if seen and (offcut or text.limits == shown.limits) else _limits(text.limits)
    count = 1 if offcut and count is None else count
    if count is None and not text.buy_more:
        raise InputError(say("If no more can be bought, say how many are on hand."))
    buy_more = text.buy_more and not offcut
    return StockRow(material.name, size, count, price, offcut, number, clean_name(text.name), limits, buy_more, rate)


def saw_texts(saw: RackSaw, unit: str) -> dict[str, str]:
    """Write a saw's settings; an open one is empty."""
    return {
        name: field_text(value, unit) if isinstance(value := getattr(saw, name), Size) else str(value or "")
        for name in SAW_TITLES
    }


def read_saw(texts: dict[str, str], unit: str, seen: RackSaw) -> RackSaw:
    """Return the saw that the texts describe."""
    saw, shown = seen._asdict(), saw_texts(seen, unit)
    for name, text in texts.items():
        if name == "turns":
            if text and text not in TURNS:
                raise InputError(f"{SAW_TITLES[name]}: {quoted(text)} is not one of {', '.join(TURNS)}.")
            saw[name] = text or None
        elif text != shown[name] and name in SETTINGS and SETTINGS[name].takes == "count":
            saw[name] = _count(text, SAW_TITLES[name], 1, MAX_ITEMS)
        elif text != shown[name]:
            saw[name] = size = _size(text, SAW_TITLES[name], unit) if text.strip() else None
            if size and size.unit and UNITS[size.unit].measure != "length":
                raise InputError(f"{SAW_TITLES[name]}: {quoted(text)} is not a length.")
            if size and name == "kerf" and _is_bare(text) and magnitude(size) > _WIDEST_SAW:
                raise InputError(f"A saw of {size_text(size)} is unlikely. Write the unit after the number.")
    return RackSaw(**saw)


def field_text(size: Size, unit: str) -> str:
    """Write a size, with its unit where that is not the field's."""
    return format_size(size.value, notation_of(size), with_unit=size.unit != unit)


def price_text(price: Fraction) -> str:
    """Write a price with two decimals at least."""
    whole, _, part = decimal_text(price, 4).partition(".")
    return f"{whole}.{part:0<2}"


def price_or_rate_text(each: Holding) -> str:
    """Write `28.50` or `1.20/kg`; nothing where there is no price."""
    if each.rate:
        return each.rate.text()
    return "" if each.price is None else price_text(each.price)


def limits_text(limits: Limits) -> str:
    """Write `LDM: 13.6; Pallets: 33`."""
    return "; ".join(f"{name}: {decimal_text(limit)}" for name, limit in limits)


def _limits(text: str) -> Limits:
    limits = {}
    for part in filter(str.strip, text.split(";")):
        name, _, amount = part.rpartition(":")
        if not clean_name(name):
            raise InputError(say("Write each limit as a list's column and its amount, as in “LDM: 13.6; Pallets: 33”."))
        size, unit = _size(amount, clean_name(name), unit_of_column(name)), unit_of_column(name)
        if size.unit and (not unit or UNITS[size.unit].measure != UNITS[unit].measure):
            raise InputError(say("Put the limit's unit in its name, as in “Volume (m³): 90”."))
        limits[clean_name(name)] = in_unit(size, unit)
    return tuple(limits.items())


def _stock_size(text: str, material: Material, unit: str) -> Size:
    size = _size(text, "The length", unit)
    if not size.value:
        raise InputError("The length must be above zero.")
    if size.unit and unit and UNITS[size.unit].measure != UNITS[unit].measure and material.holdings:
        raise InputError(f"This material is measured in {unit}, and {quoted(text)} is a {UNITS[size.unit].measure}.")
    longest = max((each.size for each in material.holdings if not each.offcut), key=magnitude, default=size)
    if _is_bare(text) and not Fraction(10, _UNLIKELY_RATIO) <= magnitude(longest) / magnitude(size) <= _UNLIKELY_RATIO:
        raise InputError(
            f"{size_text(size)} is unlikely beside {size_text(longest)}. If it is right, write its unit after it."
        )
    return size


def _size(text: str, what: str, unit: str) -> Size:
    if not text.strip():
        raise InputError(f"{what} is missing.")
    if re.search(r"\d [1-9]\d\d(?![\d/])", plain(text)):
        raise InputError(f"{what}: is {quoted(text)} one number or two? Write one, with no space in it.")
    try:
        with_point, with_comma = readings(text.strip())
    except InputError as error:
        raise InputError(f"{what}: {error}") from None
    size = with_point or with_comma or Size(Fraction(0))
    if with_comma and with_comma != size and not ("." in text and (size.unit or unit) in _COARSE_UNITS):
        small, large = sorted((size.value, with_comma.value))
        raise InputError(f"{what}: {quoted(text)} can be read in two ways. Write {large} or {float(small):.4f}.")
    return size._replace(unit=size.unit or unit)


def _price(text: str, size: Size) -> tuple[Fraction | None, Rate | None]:
    """Return the price of one bar, or else that by length or by weight."""
    amount, per = split_rate(text)
    number = without_currency(amount)
    if number and not is_amount(number):
        raise InputError(f"The price must be a number, such as 42.50 or 1.20/kg, not {quoted(text)}.")
    price = _size(number, "The price", "").value if number else None
    if price is None or not per:
        return price, None
    if metres(size) is None:
        raise InputError(say("A price by length or by weight needs a size with a unit of length."))
    return None, Rate(price, per)


def _count(text: str, what: str, least: int, most: int) -> int | None:
    if not (text := text.strip()):
        return None
    if not (text.isascii() and text.isdigit() and len(text) < 19 and least <= int(text) <= most):
        raise InputError(f"{what} must be a whole number from {least} to {most:,}, not {quoted(text)}.")
    return int(text)


def _is_bare(text: str) -> bool:
    return not re.search(r"[^\d.,/ -]", text)
