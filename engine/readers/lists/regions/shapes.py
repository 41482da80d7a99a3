"""Tables that do not have a piece in each row: one turned on its side, one with lengths across the top and
counts under them, and one whose columns are each a list of sizes.
"""

from dataclasses import replace
from itertools import islice, zip_longest
from typing import NamedTuple

from ....messages import say
from ...files.table import MAX_COLUMNS, Row, cell_at, quoted
from ...values.cells import count_in, size_in
from ..choices import Choices, Question
from ..header_rows import Header, find_header, header_strength, heads_with_figures
from ..headers import title_of
from ..tables.region import COLUMN_STEP, Region, Shape

_SAMPLE_ROWS = 100
_MOST_FIELDS = 8  # rows of numbers in a turned table
_WIDEST_SPREAD = 20  # of the lengths across a page, largest over smallest


class _Line(NamedTuple):
    """A row that has numbers."""

    place: int
    row: Row
    name: str  # its first cell, if that is no number
    numbers: dict[int, float]  # by column


def reshaped(whole: Region, choices: Choices) -> Region | None:
    """Return the table as it must be read, or None if it has a piece in each row. Raises a `Question` if unclear."""
    if choices.shape in ("rows", "columns") or (choices.size_column and not choices.shape):
        return None
    lines = [] if _is_well_named(whole) and not choices.shape else _lines(whole)
    top = next((line for line in lines if len(line.numbers) > 1), None)
    if top is None:
        return None
    below = [line for line in lines if line.place > top.place]
    shape = choices.shape or _shape(whole, top, below)
    if shape == "across":
        return replace(whole, header=Header(top.place, top.place + 1, tuple(top.row)), shape="across")
    return _turned(whole) if shape == "turned" else None


def _shape(whole: Region, top: _Line, below: list[_Line]) -> Shape:
    if _rows_are_named_as_columns([top, *below]):
        return "turned"
    if _counts_stand_under(top, below) and _top_has_units(top, below):
        return "across"
    answers, row = {}, str(whole.table.numbers[top.place])
    if _rows_differ_more_than_columns([top, *below]):
        answers["turned"] = say("Each column is a piece: the list lies on its side")
    if _counts_stand_under(top, below) and _top_is_like_lengths(top, below):
        answers["across"] = say("Row {row} holds lengths, with the counts under them", row=row)
    if not answers:
        return "rows"
    raise Question(
        say(
            "How is this list laid out? Row {row}, {text}, is not like a row of one piece.",
            row=row,
            text=quoted(" | ".join(top.row)),
        ),
        "shape",
        answers | {"rows": say("Each row is a piece")},
        excerpts=[replace(whole, header=Header(None, top.place, ())).excerpt()],
    )


def _is_well_named(whole: Region) -> bool:
    """Whether a header names the size, and every column that has a number in the first row of numbers."""
    names = list(whole.header.names)
    first = next((row for row in islice(whole.body(), _SAMPLE_ROWS) if any(map(size_in, row[:MAX_COLUMNS]))), [])
    unnamed = [k for k, cell in enumerate(first[:MAX_COLUMNS]) if size_in(cell) and not cell_at(names, k)]
    if whole.header.place is not None and heads_with_figures(whole.table.rows, whole.header.place):
        return not any((size := size_in(name)) and size.value >= 100 for name in names)
    return header_strength(names) >= 3 and any(title_of(name).role == "size" for name in names) and not unnamed


def _lines(whole: Region) -> list[_Line]:
    lines = []
    for place, row in islice(((p, row) for p, row in enumerate(whole.table.rows) if any(row)), _SAMPLE_ROWS):
        numbers = {k: float(size.value) for k, cell in enumerate(row[:MAX_COLUMNS]) if (size := size_in(cell))}
        first = next(filter(None, row))
        if numbers:
            lines.append(_Line(place, row, "" if size_in(first) else first, numbers))
    return lines


def _rows_are_named_as_columns(lines: list[_Line]) -> bool:
    roles = [title_of(line.name).role for line in lines if not title_of(line.name).says("unknown")]
    is_wide = len(lines) == 1 and len(lines[0].numbers) > 2
    return len(lines) <= _MOST_FIELDS and "size" in roles and (roles.count("quantity") == 1 or is_wide)


def _rows_differ_more_than_columns(lines: list[_Line]) -> bool:
    """One row is all large numbers and another all small ones, as sizes and quantities are."""
    full = [list(line.numbers.values()) for line in lines if line.numbers.keys() == lines[0].numbers.keys()]
    if not 1 < len(full) <= _MOST_FIELDS or (len(full[0]) < 3 and not lines[0].name):
        return False
    has_size_column = any(all(row[k] >= 3 * sorted(row)[-2] for row in full) for k in range(len(full[0])))
    return max(map(min, full)) > 2 * min(map(max, full)) and not has_size_column


def _counts_stand_under(top: _Line, below: list[_Line]) -> bool:
    cells = [cell_at(line.row, column) for line in below for column in top.numbers]
    are_counts = all(count_in(cell) is not None or not cell.strip("-–") for cell in cells)
    return bool(below) and are_counts and len(set(top.numbers.values())) == len(top.numbers)


def _top_has_units(top: _Line, below: list[_Line]) -> bool:
    return (
        all(
            (size := size_in(top.row[k])) and size.unit and (size.unit != "mm" or size.value >= 100)
            for k in top.numbers
        )
        and len(below) > 1
    )


def _top_is_like_lengths(top: _Line, below: list[_Line]) -> bool:
    lengths = list(top.numbers.values())
    counts = [line.numbers.get(column) for line in below for column in top.numbers]
    is_ordered = lengths in (sorted(lengths), sorted(lengths, reverse=True))
    is_ladder = is_ordered and (len(lengths) > 2 or None in counts) and max(lengths) <= _WIDEST_SPREAD * min(lengths)
    stands_out = min(lengths) > max(filter(None, counts), default=0) and max(lengths) <= _WIDEST_SPREAD * min(lengths)
    has_names = bool(top.name) or all(line.name for line in below)
    return has_names and (is_ladder or (stands_out and len(counts) > 2) or _top_has_units(top, below * 2))


def columns_apart(whole: Region) -> list[Region]:
    """Return each column as a table of its own, under its name as a title."""
    table, header = whole.table, whole.header
    regions = []
    for column in range(min(max(map(len, table.rows), default=1), MAX_COLUMNS)):
        rows = [[cell_at(row, column)] for row in table.rows[header.body :]]
        own = replace(table, rows=rows, numbers=table.numbers[header.body :], title=cell_at(list(header.names), column))
        place = whole.first_place + column * COLUMN_STEP + header.body
        regions.append(replace(whole, table=own, header=Header(None, 0, ()), left=column, first_place=place))
    return regions


def _turned(whole: Region) -> Region:
    fields = [row for row in whole.table.rows if sum(map(bool, row)) > 1]
    rows = [list(cells) for cells in zip_longest(*fields, fillvalue="")]
    hidden = frozenset(column + 1 for column in whole.table.hidden_columns)
    struck = frozenset((column + 1, k) for _, column in whole.table.struck for k in range(len(fields)))
    table = replace(whole.table, rows=rows, numbers=range(1, len(rows) + 1), hidden_rows=hidden, struck=struck)
    table = replace(
        table,
        hidden_columns=frozenset(),
        notes=(*table.notes, say("The list lies on its side, so its “rows” are the file's columns.")),
    )
    place = whole.first_place + MAX_COLUMNS * COLUMN_STEP
    return replace(whole, table=table, header=find_header(table, None), shape="turned", first_place=place)
