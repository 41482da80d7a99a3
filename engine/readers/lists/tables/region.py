"""One table of a sheet: its own cells, its header, and where it lies."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import Literal

from ....messages import Text, say
from ...files.table import Row, Table, cell_at, column_letter, quoted
from ..choices import Excerpt
from ..header_rows import Header, is_amount
from ..headers import fold

# A row's place is unique in the whole file, and stays the same under other choices, so edits can be kept by it.
COLUMN_STEP = 2**22  # more than a sheet's rows, with room for new ones
SHEET_STEP = 2**40

_SHOWN_ROWS, _SHOWN_COLUMNS, _SHOWN_SIGNS = 6, 14, 60

Shape = Literal["rows", "turned", "across"]


def words_of(names: Sequence[str]) -> tuple[str, ...]:
    """Return what two headers have in common if they are the same."""
    words = [" ".join(fold(name).split()) for name in names]
    while words and not words[-1]:
        words.pop()
    return tuple(words)


@dataclass(frozen=True, eq=False)
class Region:
    """A table with the titles over it. A header that it takes over from another table has names but no place."""

    table: Table
    header: Header
    left: int = 0  # its first column in the sheet
    first_place: int = 0
    shape: Shape = "rows"
    is_visible: bool = True
    sheet_unit: str = ""  # as a title or a footnote of its sheet states
    number: int = 0  # from 1, among the file's tables that hold numbers

    def __str__(self) -> str:
        return str(self.text)

    @property
    def text(self) -> Text:
        """It for a sentence."""
        table, has_sheets = self.table, len(self.table.sheets) > 1
        if has_sheets and self.first_place % SHEET_STEP == 0:
            return say("sheet {name}", name=quoted(table.sheet))
        if table.title:
            return quoted(table.title)
        cell = f"{column_letter(self.left)}{self.first_row}"
        if has_sheets:
            return say("the table at {cell} of {sheet}", cell=cell, sheet=quoted(table.sheet))
        return say("the table at {cell}", cell=cell)

    @property
    def first_row(self) -> int:
        """The number of its header's row, or else of its first row with a number."""
        places = (place for place, row in enumerate(self.table.rows) if any(map(is_amount, row)))
        return self.table.numbers[next(places, 0) if self.header.place is None else self.header.place]

    @property
    def sheet_place(self) -> int:
        """Which of the sheets in view it is on."""
        return self.first_place // SHEET_STEP

    @property
    def words(self) -> tuple[str, ...]:
        """The names in its header, whatever their letter case and spacing."""
        return words_of(self.header.names)

    @property
    def struck_columns(self) -> set[int]:
        """The columns whose name is struck through. They count as hidden."""
        number = None if self.header.place is None else self.table.numbers[self.header.place]
        return {column - self.left for row, column in self.table.struck if row == number}

    def body(self) -> Iterable[Row]:
        """The filled rows under its header."""
        return filter(any, islice(self.table.rows, self.header.body, None))

    def excerpt(self, rows: Collection[int] = (), columns: Collection[int] = (), caption: Text = "") -> Excerpt:
        """Return a few cells: these rows after the row above each, or else the first rows, around these columns."""
        table = self.table
        places = self._around(rows)
        shown = [(table.numbers[place], table.rows[place]) for place in places]
        width = max(map(len, [self.header.names, *(row for _, row in shown)]))
        others = (k for k in range(width) if k not in columns and any(cell_at(row, k) for _, row in shown))
        kept = sorted([*sorted(columns), *islice(others, _SHOWN_COLUMNS)][:_SHOWN_COLUMNS])
        return self._cut(shown, kept)._replace(
            marked_columns=frozenset(position for position, k in enumerate(kept) if k in columns),
            marked_rows=frozenset(number for number, _ in shown if number in rows),
            caption=caption,
        )

    def _around(self, numbers: Collection[int]) -> list[int]:
        rows, body = self.table.rows, self.header.body
        marked = list(islice((p for p, number in enumerate(self.table.numbers) if number in numbers), _SHOWN_ROWS // 2))
        above = [next((q for q in range(p - 1, max(p - 4, body - 1), -1) if any(rows[q])), p) for p in marked]
        filled = (place for place in range(body, len(rows)) if any(rows[place]))
        return sorted({*marked, *above}) or list(islice(filled, _SHOWN_ROWS - 2))

    def first_rows(self, columns: Sequence[int], count: int) -> Excerpt:
        """Return just these columns, in the first rows that have a number."""
        rows = islice(zip(self.table.numbers, self.table.rows, strict=True), self.header.body, None)
        shown = islice(((number, row) for number, row in rows if any(map(is_amount, row)) or len(row) < 3), count)
        return self._cut(list(shown), columns)

    def _cut(self, shown: Sequence[tuple[int, Row]], columns: Sequence[int]) -> Excerpt:
        names = list(self.header.names)
        return Excerpt(
            tuple(cell_at(names, k)[:_SHOWN_SIGNS] or column_letter(self.left + k) for k in columns),
            tuple((number, tuple(cell_at(row, k)[:_SHOWN_SIGNS] for k in columns)) for number, row in shown),
        )
