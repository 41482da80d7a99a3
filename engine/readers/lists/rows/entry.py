"""One row of a list on its way to being an item; the reasons for which a row is skipped, in doubt or at fault."""

from dataclasses import dataclass
from enum import Enum
from typing import Any, NamedTuple

from ....messages import Message, Text, say
from ...files.table import Row
from ...values.measures import Size

PARTS = "\x1f"  # between the cells of a material that has several columns; it splits like a space


class Skip(Enum):
    """Why a row is no item. Where several reasons are found, the first of these is given."""

    EMPTY = say("empty")
    HEADING = say("names the material")
    TITLE = say("a title")
    HEADER = say("a header")
    NOTE = say("a note or heading")
    RULE = say("a ruled line")
    POSITION = say("has only its position number")
    DETAILS = say("details of the row above")
    TOTAL = say("a total")
    SWITCHED_OFF = say("switched off in the file")
    STRUCK = say("struck through")
    HIDDEN = say("hidden or filtered out")
    ASSEMBLY = say("an assembly")
    SETTING = say("a setting")
    ZERO = say("quantity 0")
    NO_QUANTITY = say("no quantity")
    BAD_CELL = say("a bad cell")
    LEFT_OUT = say("left out by choice")
    IN_QUESTION = say("in question")


class Doubt(Enum):
    """Why a row may be no item, and whether it is planned meanwhile. Of several, the first of these is asked."""

    ABOVE_HEADER = say("It is above the header, but looks like a piece."), False
    SETTING = say("It may be a setting."), False
    LIKELY_TOTAL = say("It may be a total of the rows above."), False
    UNWANTED = say("It may be cancelled, or only an example."), True
    ODD_LINE = say("It is not like the other lines."), True
    TOTAL = say("It may be a total of the rows above."), True
    LEADING_TOTAL = say("It may be a total of the rows below."), True
    AFTER_TOTAL = say("It comes after the total."), True
    FOOTER = say("It stands apart from the pieces, and may be stock or a sum."), True
    FAR_OFF = say("Its size is far off the others, so its unit may be wrong."), True

    def __init__(self, why: Message, is_safe: bool) -> None:
        self.why, self.is_safe = why, is_safe


class Fault(NamedTuple):
    """A bad cell."""

    text: Text  # names the cell and the remedy
    field: str = "size"  # as a key of `choices.Edit`; or "row" for both its numbers
    choice: str = ""  # the field of `Choices` that would settle it for all such rows


@dataclass(slots=True)
class Entry:
    """One row's cells as text, and what became of the row. Only `verdicts.py` decides that."""

    place: int  # unique in the file, and the key of its edits: see `tables/region.py`
    row: int
    size: str = ""
    quantity: str | None = None  # None: the list has no such column
    label: str = ""
    material: str = ""
    unit: str = ""  # of a size that names none
    table: int = 0  # the number of its region
    cells: Row | None = None
    times: int = 1  # the quantities of the assemblies above it, multiplied
    total: str = ""  # as `total_word` returns it
    values: dict[int, Any] | None = None  # by column, what the other roles' parsers made of its cells
    use: bool | None = None  # the user's word, which overrules every guess
    skipped: Skip | None = None
    doubt: Doubt | None = None
    fault: Fault | None = None

    @property
    def text(self) -> str:
        """Its filled cells on one line."""
        return " | ".join(filter(None, self.cells or (self.label, self.size, self.quantity)))


class Amount(NamedTuple):
    """An entry with its numbers read. One that cannot be read is 0, and its entry is at fault."""

    entry: Entry
    size: Size
    magnitude: float  # in millimetres, grams or millilitres where it has a unit
    quantity: int
    is_counted: bool  # its quantity is written, and can be read
    is_complete: bool  # both its numbers can be read, so it would do as an item
