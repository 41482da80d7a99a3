"""Telling tables that stand side by side from one table with an empty column in it."""

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import groupby, islice, takewhile

from ...files.table import MAX_COLUMNS, Row, Table, cell_at
from ..header_rows import find_header, is_amount
from ..headers import Title, fold, title_of
from ..phrases import aside_named, is_setting
from ..tables.region import Region

_SAMPLE_ROWS = 200


@dataclass
class _Strip:
    """Some neighbouring columns, in the first rows of a sheet."""

    table: Table
    numbered: dict[int, set[int]]  # by column, the places of its numbers

    @cached_property
    def names(self) -> list[str]:
        return [fold(name) for name in find_header(self.table, None).names if name]

    @cached_property
    def titles(self) -> list[Title]:
        return [title_of(name) for name in self.names]

    @cached_property
    def places(self) -> set[int]:
        return set().union(*self.numbered.values())

    @cached_property
    def width(self) -> int:
        return len({column for place in self.places for column, cell in enumerate(self.table.rows[place]) if cell})

    def has(self, role: str) -> bool:
        return any(title.role == role for title in self.titles)


def side_cuts(whole: Region) -> tuple[list[int], int]:
    """Return the first column of each table beside the first, and the place at which they all end."""
    rows = whole.table.rows
    if whole.table.separator in ("space", "none"):
        return [], 0
    sample = replace(whole.table, rows=[row[:MAX_COLUMNS] for row in _first_block(whole)])
    gaps = _gaps(sample, whole)
    cuts = _cuts_at_gaps(sample, gaps) or _cuts_at_repeats(whole.header.names)
    if not cuts:
        return [], 0
    crossed = [cut - 1 for cut in cuts if cut - 1 in gaps]
    later = (p for p in range(len(sample.rows), len(rows)) if any(is_amount(cell_at(rows[p], k)) for k in crossed))
    end = next(later, len(rows))
    while len(sample.rows) < end < len(rows) and any(rows[end - 1]):
        end -= 1
    return cuts, end


def _first_block(whole: Region) -> list[Row]:
    """Return the rows down to the first empty one that follows numbers."""
    rows, body = whole.table.rows, whole.header.body
    near = range(body, min(body + _SAMPLE_ROWS, len(rows)))
    first = next((place for place in near if any(map(is_amount, rows[place][:MAX_COLUMNS]))), body)
    return [*rows[:first], *takewhile(any, islice(rows, first, first + _SAMPLE_ROWS))]


def _gaps(sample: Table, whole: Region) -> set[int]:
    rows = [row for row in sample.rows[whole.header.place or 0 :] if sum(map(bool, row)) > 1]
    filled = {column for row in rows for column, cell in enumerate(row) if cell}
    return set(range(min(filled, default=0), max(filled, default=0))) - filled


def _cuts_at_gaps(sample: Table, gaps: set[int]) -> list[int]:
    if not gaps:
        return []
    width = max(map(len, sample.rows))
    runs = [list(run) for is_gap, run in groupby(range(width), gaps.__contains__) if not is_gap]
    cuts: list[int] = []
    for run in runs[1:40]:
        left, right = _strip(sample, cuts[-1] if cuts else 0, run[0]), _strip(sample, run[0], run[-1] + 1)
        if left.numbered and right.numbered and any(evidence(left, right) for evidence in _OF_ANOTHER_TABLE):
            cuts.append(run[0])
    return cuts


def _cuts_at_repeats(names: tuple[str, ...]) -> list[int]:
    """With no empty column between them, tables show by names that repeat: `Length, Qty, Length, Qty`."""
    named = [(k, fold(name).strip("0123456789 ._")) for k, name in enumerate(names[:MAX_COLUMNS]) if name]
    words = [name for _, name in named]
    period = words.index(words[0], 1) if words and words[0] in words[1:] else 0
    if period < 2 or not all(words) or words != words[:period] * (len(words) // period):
        return []
    return [column for column, _ in named[period::period]]


def _strip(sample: Table, left: int, right: int) -> _Strip:
    table = replace(sample, rows=[row[left:right] for row in sample.rows])
    header = find_header(table, None)
    numbered: dict[int, set[int]] = {}
    for place in range(header.body, len(table.rows)):
        for column, cell in enumerate(table.rows[place]):
            if is_amount(cell):
                numbered.setdefault(column, set()).add(place)
    return _Strip(table, numbered)


def _repeats_the_names(left: _Strip, right: _Strip) -> bool:
    has_both = all(strip.has("size") and strip.has("quantity") for strip in (left, right))
    shared = set(left.names) & set(right.names)
    return (right.width > 1 and (has_both or len(shared) > 1)) or (right.has("size") and left.names == right.names)


def _says_stock_or_settings(left: _Strip, right: _Strip) -> bool:
    lines = [[cell for cell in row if cell] for row in right.table.rows if any(row)]
    is_titled = any(len(line) == 1 and aside_named(line[0]) for line in lines[:3])
    names_stock = any(title.role == "size" and title.says("supply") for title in right.titles)
    is_own = right.places != left.places or (right.has("quantity") and left.has("quantity"))
    return is_titled or (names_stock and is_own) or any(len(line) > 1 and is_setting(line[0]) for line in lines)


def _has_rows_of_its_own(left: _Strip, right: _Strip) -> bool:
    """It starts or ends at another row than the table to its left, and its names do not make it a part of that."""
    is_whole = len(left.numbered) > 1 or left.has("size")
    is_ragged = len(right.places) != max(right.places) - min(right.places) + 1
    is_part = any(right.has(role) and not left.has(role) for role in ("size", "quantity", "material"))
    is_part = is_part or (bool(right.titles) and all(title.role == "other" for title in right.titles))
    return is_whole and right.width > 1 and right.places != left.places and not is_ragged and not is_part


def _is_as_complete(left: _Strip, right: _Strip) -> bool:
    """Each side has two columns of numbers, and the right side has no names, or as many unknown ones as the left."""
    is_unknown = not any(title.role for title in right.titles) and len(right.names) in (0, len(left.names))
    return len(left.numbered) > 1 and len(right.numbered) > 1 and is_unknown


_OF_ANOTHER_TABLE = (_repeats_the_names, _says_stock_or_settings, _has_rows_of_its_own, _is_as_complete)
