"""A stock file as it was understood."""

from fractions import Fraction
from typing import NamedTuple

from ...messages import Text
from ..values.measures import Size
from ..values.rates import Rate

MAX_OFFCUTS = 50_000  # of one file: each gets a row and a number of its own in the rack
LONGEST_NUMBER = 20  # letters, to be written on an offcut
NO_MATERIAL = "No material"  # what the material without a name is called, on a page and in a file


class StockRow(NamedTuple):
    """A size to buy, or offcuts of one length."""

    material: str
    size: Size
    count: int | None = None  # type: ignore[assignment]  # None: any number; an offcut always has one
    price: Fraction | None = None
    offcut: bool = False
    number: str = ""  # what is written on an offcut
    name: str = ""  # such as that of a vehicle
    limits: tuple[tuple[str, Fraction], ...] = ()  # on further measures, each by its column's name
    buy_more: bool | None = None  # whether more than the count can be bought; None leaves that as the rack has it
    rate: Rate | None = None  # a price by length or by weight; it comes before `price`
    mass: Fraction | None = None  # of the material, in kg a metre


class StockList(NamedTuple):
    """The rows in the user's order, and all that was assumed or left out on the way to them."""

    rows: tuple[StockRow, ...]
    notes: tuple[Text, ...] = ()
    name: str = ""  # of the file
