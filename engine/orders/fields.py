"""Stock and settings as text, in flags or in a page's fields: the texts, their numbers, and writing them back."""

import re
from collections.abc import Iterable, Mapping
from contextlib import suppress
from fractions import Fraction
from typing import NamedTuple

from ..decimals import decimal_text
from ..errors import InputError
from ..limits import MAX_ITEMS
from ..messages import say
from ..readers.items import Notation
from ..readers.values.measures import UNITS, format_size, parse_size
from ..readers.values.prices import is_amount, without_currency
from ..readers.values.rates import Rate, split_rate
from .angles import Angles
from .bin_rules import BinRules
from .order import Saw, Settings, Supply
from .settings import SETTINGS


class StockText(NamedTuple):
    """One line of stock. An empty count is any number, but one for an offcut."""

    size: str
    number: str = ""
    price: str = ""
    material: str | None = ""  # None: it is for one material, which is not chosen yet
    offcut: bool = False
    line: int = 0  # on the page, where a fault stands under its field
    name: str = ""
    limits: tuple[tuple[str, str], ...] = ()  # a column, and the most of it

    @classmethod
    def from_flag(cls, text: str, offcut: bool = False) -> "StockText":
        """Split `[MATERIAL=]SIZE[:COUNT[:PRICE]]`; an offcut has no price."""
        material, _, stock = text.rpartition("=")
        size, *others = stock.split(":")
        if not size.strip() or len(others) > (1 if offcut else 2):
            form = "SIZE[:COUNT], as in 1250:2" if offcut else "SIZE[:COUNT[:PRICE]], as in 6000, 6000:20 or 7000::80.5"
            raise InputError(f"{'An offcut' if offcut else 'Stock'} is written {form}, not “{text}”.")
        number, price = (*others, "", "")[:2]
        return cls(size, number, price, material, offcut)


class Typed(NamedTuple):
    """All that was typed for an order. `values` are texts by the names in `SETTINGS`; an empty one is left open.

    A bare number is in the list's unit. In flags it is in the stock's unit, if that names one, and has a decimal point.
    """

    stock: tuple[StockText, ...] = ()
    values: Mapping[str, str] = {}
    as_flags: bool = False
    rules: BinRules = BinRules()
    limits: Mapping[str, str] = {}  # by column: the most of it in any stock
    angles: Angles = Angles(())  # with no columns, every cut is square unless the list brings its own tilts
    depths: Mapping[str, str] = {}  # by material; "" is for all
    turns: Mapping[str, str] = {}  # likewise
    buy_more: bool = False  # typed counts are what is on hand; in flags, so are those of the rack or a file
    masses: Mapping[str, str] = {}  # by material. In flags, one with no name serves every other

    @classmethod
    def from_flags(cls, stock: Iterable[str], offcuts: Iterable[str], values: Mapping[str, str]) -> "Typed":
        """Take the texts of the command line, or of `plan()`."""
        lines = (*map(StockText.from_flag, stock), *(StockText.from_flag(text, offcut=True) for text in offcuts))
        return cls(lines, values, as_flags=True)

    def buying(self, buy_more: bool, masses: Iterable[str]) -> "Typed":
        """Return it with the flags for buying. A mass is `[MATERIAL=]KG_A_METRE`."""
        return self._replace(buy_more=buy_more, masses=dict(text.rpartition("=")[::2] for text in masses))


def stock_text(supply: Supply, notation: Notation) -> StockText:
    """Return the texts that are read as this line of stock."""
    number = "" if supply.count is None else str(supply.count)
    price = supply.rate.text(notation.decimal_mark) if supply.rate else price_text(supply.price, notation)
    limits = tuple((column, price_text(limit, notation)) for column, limit in supply.limits)
    size = exact_text(supply.size, notation)
    return StockText(size, number, price, supply.material, supply.offcut, name=supply.name, limits=limits)


def setting_texts(settings: Saw | Settings, notation: Notation) -> dict[str, str]:
    """Return the text for each setting; an empty one where it has no value."""
    texts = dict.fromkeys(SETTINGS, "")
    for name, setting in SETTINGS.items():
        value = getattr(settings, name, None)
        if setting.takes == "amount":
            texts[name] = price_text(value or None, notation)
        elif value is not None:
            texts[name] = exact_text(value, notation) if setting.is_length else str(value)
    return texts


def price_text(price: Fraction | None, notation: Notation) -> str:
    """Write a price so that it is read back exactly."""
    return "" if price is None else decimal_text(price).replace(".", notation.decimal_mark)


def exact_text(size: Fraction, notation: Notation) -> str:
    """Write a size so that it is read back exactly: in the list's notation, else in a unit in which it ends."""
    usual = format_size(size, notation, with_unit=False)
    texts = [usual, decimal_text(size)]
    if notation.unit:
        base = size * UNITS[notation.unit].factor
        texts += [f"{decimal_text(base / u.factor)} {key}" for key, u in UNITS.items() if u.measure == notation.measure]
    for text in texts:
        with suppress(InputError):
            if parse_size(text := text.replace(".", notation.decimal_mark), notation) == size:
                return text
    return usual


def read_sizes_and_prices(texts: Iterable[str], notation: Notation) -> list[Supply]:
    """Read lines of `SIZE[:PRICE]` as stock of which any number can be bought."""
    lines = (text.partition(":") for text in texts)
    stock = [
        Supply(parse_size(size, notation), None, read_price(price.lstrip(":"), notation)) for size, _, price in lines
    ]
    if not all(supply.size for supply in stock):
        raise InputError("A size must be above zero.")
    return stock


def read_count(text: str, least: int = 0) -> int:
    """Read a whole number."""
    number = text.strip()
    if not (number.isascii() and number.isdigit() and len(number) < 19):
        raise InputError(f"It must be a whole number, such as 20, not “{number[:40]}”.")
    if not least <= int(number) <= MAX_ITEMS:
        raise InputError(f"It must be from {least} to {MAX_ITEMS:,}; leave it empty for any number.")
    return int(number)


def read_price_or_rate(text: str, notation: Notation) -> Fraction | Rate | None:
    """Read the price of a bar, or one such as `1.20/kg`."""
    amount, per = split_rate(text)
    price = read_price(amount, notation)
    if price is None or not per:
        return price
    if notation.measure != "length" or not notation.unit:
        raise InputError(say("A price by length or by weight needs a list of lengths that names its unit."))
    return Rate(price, per)


def read_price(text: str, notation: Notation) -> Fraction | None:
    """Read an amount of money, with or without its currency; None for an empty text."""
    number = without_currency(text)
    if re.fullmatch("[0-9]{1,18}/[1-9][0-9]{0,17}", number):  # a program's own fraction
        return Fraction(number)
    if text.strip() and not is_amount(number):
        raise InputError(f"It must be a number, zero or more, such as 42.50, not “{text[:40]}”.")
    return parse_size(number, Notation(decimal_mark=notation.decimal_mark)) if number else None
