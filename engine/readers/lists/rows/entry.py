"""One row of a list on its way to being an item; the reasons for which a row is skipped, or is in doubt."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

from ...files.table import Row

EMPTY = "empty"
TITLE = "a title"
HEADER = "a header"
NOTE = "a note or heading"
HEADING = "names the material"
TOTAL = "a total"
SETTING = "a setting"
ASSEMBLY = "an assembly"
SWITCHED_OFF = "switched off in the file"
LEFT_OUT = "left out by choice"
IN_QUESTION = "in question"

PARTS = "\x1f"  # between the cells of a material that has several columns; it splits like a space


class Doubt(NamedTuple):
    """Why a row may be no piece, as the end of a sentence about it; and what is planned while that is open."""

    why: str
    assumed: Literal["keep", ""]  # "": nothing is safe


@dataclass(slots=True)
class Entry:
    """One row's cells as text, and what became of the row."""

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
    use: bool | None = None  # the user's word, which overrules every guess
    skipped: str = ""  # why
    doubt: Doubt | None = None
    fault: str = ""  # a sentence that names the cell and the remedy
    field: str = "size"  # what is at fault: "size", "quantity", "material" or the whole "row"
    choice: str = ""  # the field of `Choices` that would settle the fault for all such rows

    def put_in_doubt(self, doubt: Doubt) -> None:
        """Make it a question, unless the user has answered that."""
        if self.use is None and (self.doubt is None or not doubt.assumed):
            self.doubt = doubt
            self.skipped = self.skipped if doubt.assumed else IN_QUESTION

    @property
    def text(self) -> str:
        """Its filled cells on one line."""
        return " | ".join(filter(None, self.cells or (self.label, self.size, self.quantity)))


Piece = tuple[Entry, float, int]  # an entry that is an item, with its magnitude and its quantity
