"""A list's cells as text, whatever kind of file they came from."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from ...errors import InputError
from ...limits import MAX_ROWS
from ...messages import Text, say

MAX_CELLS = 20_000_000  # of one table: each takes up to 60 bytes, and a table is held whole
MAX_COLUMNS = 1_000  # each is examined for its role

Row = list[str]


class Stored(str):
    """A number that the file holds as a number, so that its point is a decimal point for certain."""

    __slots__ = ()


@dataclass(frozen=True)
class Table:
    """Rows of trimmed cells, of any lengths, with what was found out on the way to them."""

    rows: Sequence[Row]
    numbers: Sequence[int]  # of the rows in the user's file; a typed line may hold several items
    sheet: str = ""
    sheets: tuple[str, ...] = ()
    encoding: str = ""
    separator: str = ""  # a key of `opening.SEPARATORS`; "" for a workbook
    capacity: Fraction | None = None
    notes: tuple[Text, ...] = ()
    title: str = ""  # of a table that was cut out of a sheet
    hidden_rows: frozenset[int] = frozenset()  # their numbers
    hidden_columns: frozenset[int] = frozenset()  # from 0
    struck: frozenset[tuple[int, int]] = frozenset()  # a row's number and a column, for each cell struck through


def cell_at(row: Row, column: int | None) -> str:
    """Return a cell; "" beyond the row's end or for no column."""
    return row[column] if column is not None and column < len(row) else ""


def column_letter(column: int) -> str:
    """Return A for 0, and AA for 26."""
    return (column_letter(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def quoted(text: str, most: int = 40) -> str:
    """Return a user's text for a message: in quotes, on one line, printable and short."""
    line = "".join(sign for sign in " ".join(text[: 4 * most].split()) if sign.isprintable())
    return f"“{line if len(line) <= most else line[: most - 1] + '…'}”"


def check_extent(rows: int, cells: int = 0) -> None:
    """Refuse a table that is past a limit, before it is built."""
    if rows > MAX_ROWS:
        raise InputError(
            say("The list has more than {most} rows, the limit. Add up equal sizes, or split it.", most=MAX_ROWS)
        )
    if cells > MAX_CELLS:
        raise InputError(
            say("The list has more than {most} cells, the limit. Delete the columns not needed.", most=MAX_CELLS)
        )
