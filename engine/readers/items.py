"""An item list as it was understood: exact sizes in one unit, with their labels and materials."""

from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal, NamedTuple

Measure = Literal["length", "weight", "volume"]


@dataclass(frozen=True)
class Notation:
    """How the user writes sizes, so that the plan can write them the same way."""

    unit: str = ""  # a key of `measures.UNITS`, or "" where the list names none
    measure: Measure = "length"
    decimal_mark: Literal[".", ","] = "."
    style: Literal["decimal", "fractions", "feet and inches"] = "decimal"  # the last has the unit "in"


class Item(NamedTuple):
    """One row of the list."""

    size: Fraction  # in the notation's unit
    quantity: int
    label: str = ""
    material: str = ""  # rows of one material are planned together
    row: int = 0  # in the user's file, from 1
    order: str = ""  # the customer's order, where a column names it or several lists are planned together
    carried: tuple[str, ...] = ()  # the row's text in each of `ItemList.carried`


@dataclass(frozen=True)
class ItemList:
    """The rows that hold items, in the user's order."""

    items: tuple[Item, ...]
    notation: Notation = Notation()
    name: str = ""  # the file's stem
    capacity: Fraction | None = None  # where the file states one, as a benchmark instance does
    carried: tuple[str, ...] = ()  # the distinct names of the columns that go with the pieces but do not change the cut
    doubts: tuple[str, ...] = ()  # a sentence for each question that was left open, and what was assumed for it
    roles: tuple[str, ...] = field(default=(), compare=False)  # of each of `carried`: measure, angle, due, mass or ""
    label_column: str = field(default="", compare=False)  # its name in the header
    order_column: str = field(default="", compare=False)
    # Each carried column with its place in the sheet, from 0, for a flag that calls it by its letter. Not stored.
    places: tuple[tuple[str, int], ...] = field(default=(), compare=False)
