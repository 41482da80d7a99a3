"""What the rack holds, as values. Every size keeps the unit that it was given in."""

import json
import sqlite3
from fractions import Fraction
from typing import Any, NamedTuple, cast

from ...errors import InputError
from ...orders.angles import Turns
from ...orders.bin_rules import Limits, read_limits_document
from ...orders.order import name_key
from ...readers.items import Notation
from ...readers.stock.rows import NO_MATERIAL
from ...readers.values.cells import material_key
from ...readers.values.measures import UNITS, Size, format_size
from ...readers.values.rates import Rate

IN_THE_RACK = "holdings.listed AND (on_hand OR NOT offcut)"  # as the index has it


class Holding(NamedTuple):
    """A size to buy, or one offcut."""

    id: int
    material: int
    size: Size
    offcut: bool
    number: str
    price: Fraction | None
    counted: bool
    listed: bool
    on_hand: int
    reserved: int  # for a size to buy this may be more than is on hand: the others are to be bought
    name: str = ""
    limits: Limits = ()
    buy_more: bool = False  # than is on hand
    rate: Rate | None = None  # in place of `price`

    @classmethod
    def of(cls, row: sqlite3.Row | dict[str, Any]) -> "Holding":
        """Read a row of the store."""
        size = Size(Fraction(row["size"]), row["unit"], row["style"])
        price = None if row["price"] is None else Fraction(row["price"])
        flags = bool(row["counted"]), bool(row["listed"])
        return cls(
            row["id"], row["material"], size, bool(row["offcut"]), row["number"], price, *flags,
            row["on_hand"], row["reserved"], row["stock_name"], read_limits_document(json.loads(row["limits"])),
            bool(row["buy_more"]), Rate.of(row["rate"]),
        )  # fmt: skip

    @property
    def can_be_bought(self) -> bool:
        """Whether a plan may take any number."""
        return self.buy_more or not self.counted

    def bar_price(self, kg_a_metre: Fraction | None) -> Fraction | None:
        """Return the price of one bar. One by weight needs the material's mass."""
        return self.rate.price_of(self.size, kg_a_metre) if self.rate else self.price

    @property
    def is_in_the_rack(self) -> bool:
        """A size to buy stays there when it has run out; an offcut that is used up does not."""
        return self.listed and bool(self.on_hand or not self.offcut)

    @property
    def title(self) -> str:
        """`offcut 17 (3240 mm)`, `Artic (24 t)` or `6000 mm`."""
        if self.name and not self.offcut:
            return f"{self.name} ({size_text(self.size)})"
        return f"offcut {self.number} ({size_text(self.size)})" if self.offcut else size_text(self.size)


class RackSaw(NamedTuple):
    """The shop's saw, or what is different for one material. None leaves a setting open."""

    kerf: Size | None = None
    trim: Size | None = None
    keep: Size | None = None
    most_pieces: int | None = None
    most_sizes: int | None = None
    back_trim: Size | None = None
    depth: Size | None = None  # these two are a material's own, for its mitres
    turns: Turns | None = None

    @classmethod
    def of(cls, document: str) -> "RackSaw":
        """Read what `document` wrote."""
        stored: dict[str, Any] = json.loads(document)
        sizes: dict[str, Any] = {key: Size(Fraction(v[0]), *v[1:]) for key, v in stored.items() if isinstance(v, list)}
        return cls(**stored | sizes)

    @property
    def document(self) -> str:
        """The settings that are not open, as JSON."""
        return json.dumps({key: value for key, value in self._asdict().items() if value is not None}, default=str)

    def over(self, other: "RackSaw") -> "RackSaw":
        """Fill the open settings from another saw."""
        return RackSaw._make(theirs if mine is None else mine for mine, theirs in zip(self, other, strict=True))


class Material(NamedTuple):
    """A material with all that the rack holds of it: sizes to buy, then offcuts, each longest first."""

    id: int
    name: str
    saw: RackSaw
    holdings: tuple[Holding, ...]
    mass: Fraction | None = None  # kg a metre

    @property
    def lacks_mass(self) -> bool:
        """Whether it has a price by weight that cannot be worked out."""
        return self.mass is None and any(each.rate and each.rate.is_by_weight for each in self.holdings)


def mass_in(row: sqlite3.Row) -> Fraction | None:
    """Return the mass in a material's row of the store."""
    return None if row["mass"] is None else Fraction(row["mass"])


def holding(connection: sqlite3.Connection, holding_id: int) -> Holding | None:
    """Return one holding, whether or not it is still in the rack."""
    row = connection.execute("SELECT * FROM holdings WHERE id = ?", (holding_id,)).fetchone()
    return row and Holding.of(row)


def rack_key(name: str) -> str:
    """Return what two names share if they differ only in case, in spacing, or as `40×1,5` does from `40x1.5`."""
    return "" if name == NO_MATERIAL else name_key(material_key(name))


def material_title(name: str) -> str:
    """Return a material's name for a sentence or a table."""
    return name or NO_MATERIAL


def size_columns(size: Size) -> dict[str, Any]:
    """Return a size as the store has it."""
    return {"size": str(size.value), "unit": size.unit, "style": size.style}


def notation_of(size: Size) -> Notation:
    """Return the notation in which a size was given."""
    return Notation(size.unit, UNITS[size.unit].measure if size.unit else "length", ".", cast(Any, size.style))


def size_text(size: Size) -> str:
    """Write a size as it was given."""
    return format_size(size.value, notation_of(size))


def in_unit(size: Size, unit: str) -> Fraction:
    """Return a size in a unit. Where either has none, the number stays as it is."""
    if not unit or size.unit in ("", unit):
        return size.value
    if UNITS[size.unit].measure != UNITS[unit].measure:
        raise InputError(f"The stock is in {size.unit} and the list in {unit}, which do not measure the same thing.")
    return size.value * UNITS[size.unit].factor / UNITS[unit].factor


def magnitude(size: Size) -> Fraction:
    """Return a size in millimetres, grams or millilitres; one with no unit as it is."""
    return size.value * UNITS[size.unit].factor if size.unit else size.value


def is_same_size(one: Size, other: Size) -> bool:
    """Whether two sizes are equal. One with no unit is taken to have the other's."""
    if one.unit and other.unit and UNITS[one.unit].measure != UNITS[other.unit].measure:
        return False
    return in_unit(one, other.unit) == other.value
