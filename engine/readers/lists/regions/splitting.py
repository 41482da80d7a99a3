"""Cutting a sheet into its tables: first those that stand side by side, then those one below another."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import islice, pairwise

from ...files.table import MAX_COLUMNS, Row, Table, cell_at
from ...files.workbooks import Sheet
from ..choices import Choices
from ..header_rows import Header, find_header, header_at, header_strength, is_amount, is_placeholder
from ..headers import title_of
from ..phrases import aside_named, is_particular, is_remark, total_word, unit_stated
from ..tables.region import COLUMN_STEP, SHEET_STEP, Region, words_of
from .beside import side_cuts
from .shapes import columns_apart, reshaped

_SAMPLE_ROWS = 60
_TITLE_ROWS = 4  # over a later header, empty ones included
_FEWEST_ROWS = 3  # with a number in one column, that are more than the particulars of an order
_NO_HEADER = Header(None, 0, ())


def regions_of(sheet: Sheet, place: int, choices: Choices) -> list[Region]:
    """Return the tables of the sheet at this place. Raises a `Question` where it is unclear which way one lies."""
    table = sheet.table
    header = find_header(table, choices.header_row)
    whole = Region(
        table, header, 0, place * SHEET_STEP, is_visible=sheet.visible, sheet_unit=_sheet_unit(table, header)
    )
    if table.separator == "list" or table.capacity:
        return [whole]
    if choices.shape == "columns":
        return columns_apart(whole)
    if other := reshaped(whole, choices):
        return [other]
    strips = [whole] if choices.shape == "rows" else _side_by_side(whole, choices.header_row)
    return [region for strip in strips for region in _stacked(strip, choices.header_row is None)]


def _sheet_unit(table: Table, header: Header) -> str:
    """A unit at the top holds for all; so does one in a footnote, with no table under it."""
    top = table.rows[: min(header.place or 5, 100)] if header.place != 0 else []
    foot = []
    for row in filter(any, reversed(table.rows[-8:])):
        if any(map(is_amount, row)):
            break
        foot.append(row)
    lines = (" ".join(filter(None, row)) for row in (*top, *foot) if header.place or sum(map(bool, row)) == 1)
    return next(filter(None, map(unit_stated, lines)), "")


def _side_by_side(whole: Region, header_row: int | None) -> list[Region]:
    cuts, end = side_cuts(whole)
    if not cuts:
        return [whole]
    strips = []
    for left, right in pairwise([0, *cuts, None]):
        assert left is not None
        rows = [row[left:right] for row in whole.table.rows[:end]]
        table = replace(whole.table, rows=rows, numbers=whole.table.numbers[:end])
        header, place = find_header(table, header_row), whole.first_place + left * COLUMN_STEP
        header = header if any(header.names) else _NO_HEADER
        strips.append(replace(whole, table=table, header=header, left=left, first_place=place))
    if end < len(whole.table.rows):
        below = _part(whole, end, None, _NO_HEADER)
        strips.append(replace(below, header=find_header(below.table, None)))
    return strips


def _stacked(strip: Region, may_start_higher: bool) -> list[Region]:
    rows = strip.table.rows
    starts = [(0, strip.header)]
    if may_start_higher and (upper := _table_above(strip)):
        starts = [(0, upper), (_titles_start(rows, strip.header.place or 0, upper.body), strip.header)]
    starts[-1:] = _later_tables(rows, *starts[-1])
    ends = [start for start, _ in starts[1:]]
    return [_part(strip, start, end, header) for (start, header), end in zip(starts, [*ends, None], strict=True)]


def _part(strip: Region, start: int, end: int | None, header: Header) -> Region:
    table = strip.table
    title = _title(table.rows, start, header)
    place = None if header.place is None else header.place - start
    return replace(
        strip,
        table=replace(table, rows=table.rows[start:end], numbers=table.numbers[start:end], title=title),
        header=Header(place, max(header.body - start, 0), header.names),
        first_place=strip.first_place + start,
    )


def _title(rows: Sequence[Row], start: int, header: Header) -> str:
    """Return the line over a table, or just under its header, that says what it is; else the nearest over it."""
    near = range(start, min(header.body + _TITLE_ROWS, len(rows)))
    end = next((place for place in near if place >= header.body and any(map(is_amount, rows[place]))), header.body)
    lines = {place: text for place in range(max(start, end - 100), end) if (text := _lone_text(rows[place]))}
    over = [text for place, text in lines.items() if header.place is None or place < header.place]
    return next((text for text in lines.values() if aside_named(text)), over[-1] if over else "")


def _table_above(strip: Region) -> Header | None:
    """Return the header, perhaps an empty one, of a table over the header that was found."""
    above = replace(strip.table, rows=strip.table.rows[: strip.header.place or 0])
    numbered = [row for row in above.rows if any(map(is_amount, row[:MAX_COLUMNS]))]
    if not numbered:
        return None
    header = find_header(above, None)
    is_tabular = any(
        is_amount(first) and is_amount(second) and not any(map(is_remark, row))
        for row in numbered
        for first, second in pairwise(row[:MAX_COLUMNS])
    )
    columns = Counter(
        k
        for row in numbered
        if not is_particular(next(filter(None, row)))
        for k, cell in enumerate(row[:MAX_COLUMNS])
        if is_amount(cell)
    )
    is_tabular = is_tabular or max(columns.values(), default=0) >= _FEWEST_ROWS
    is_titled = any(aside_named(_lone_text(row)) == "stock" for row in above.rows)
    return header if is_tabular or is_titled else None


def _later_tables(rows: Sequence[Row], start: int, header: Header) -> list[tuple[int, Header]]:
    """Return where this table and each later one start, with their headers. A repeated header starts none."""
    starts = [(start, header)]
    is_aside = bool(aside_named(_title(rows, start, header)))
    has_numbers, seen = False, header.body
    for place in _worded_places(rows, header.body):
        start, header = starts[-1]
        if place < header.body:
            continue
        has_numbers = has_numbers or any(any(map(is_amount, rows[k])) for k in range(seen, place))
        seen, text = place, _lone_text(rows[place])
        if _is_header(rows, place, header):
            later = header_at(rows, place)
            if not has_numbers and header.place is None and len(starts) > 1:  # under the title that began this table
                starts[-1] = (start, later)
            elif words_of(rows[place]) != words_of(header.names if header.place is None else rows[header.place]) or (
                words_of(later.names) != words_of(header.names) and later.body > place + 1
            ):
                starts.append((_titles_start(rows, place, header.body), later))
                is_aside, has_numbers = bool(aside_named(_title(rows, *starts[-1]))), False
        elif has_numbers and text and (aside_named(text) or (is_aside and not total_word(text))):
            starts.append((place, Header(None, place + 1, header.names)))
            is_aside, has_numbers = bool(aside_named(text)), False
    return starts


def _worded_places(rows: Sequence[Row], body: int) -> list[int]:
    """Return the filled rows that have no number where most have one: only they can begin a table."""
    sample = islice(filter(any, islice(rows, body, None)), _SAMPLE_ROWS)
    digits = Counter(k for row in sample for k, cell in enumerate(row[:MAX_COLUMNS]) if cell[:1].isdigit())
    column = max(digits, key=digits.__getitem__, default=0)
    return [
        place
        for place, row in enumerate(islice(rows, body, None), body)
        if not (len(row) > column and row[column][:1].isdigit()) and any(row)
    ]


def _is_header(rows: Sequence[Row], place: int, header: Header) -> bool:
    row = rows[place][:MAX_COLUMNS]
    words = [cell for cell in row if cell]
    if (len(words) < 2 and len(header.names) > 1) or any(is_amount(cell) or is_placeholder(cell) for cell in words):
        return False
    if words_of(row) == words_of(header.names):
        return True
    following = next(filter(any, rows[place + 1 : place + 4]), [])
    if words_of(following) == words_of(header.names) or (
        header_strength(following) >= 4 and header_at(rows, place).body == place + 1
    ):
        return False  # it is a title over that header
    return header_strength(row) >= (2 if len(header.names) == 1 else 3) or _names_the_numbers_below(rows, place, words)


def _names_the_numbers_below(rows: Sequence[Row], place: int, words: list[str]) -> bool:
    row = rows[place]
    below = next((later for later in rows[place + 1 : place + 4] if any(map(is_amount, later[:MAX_COLUMNS]))), [])
    over = [cell_at(row, column) for column, cell in enumerate(below[:MAX_COLUMNS]) if is_amount(cell)]
    is_apart = place > 0 and sum(map(bool, rows[place - 1])) < 2
    is_worded = len(set(words)) == len(words) > 1 and all(any(map(str.isalpha, name)) for name in over)
    is_pair = len(words) == 2 and (is_remark(words[0]) or title_of(words[0]).role == "material")
    return is_worded and len(over) >= 2 - is_apart and not is_pair


def _titles_start(rows: Sequence[Row], place: int, floor: int) -> int:
    start = place
    while start > max(floor, place - _TITLE_ROWS) and (not any(rows[start - 1]) or _lone_text(rows[start - 1])):
        start -= 1
    return start


def _lone_text(row: Row) -> str:
    cells = [cell for cell in row if cell]
    return cells[0] if len(cells) == 1 and not is_amount(cells[0]) else ""
