"""Rows that hold several items: a count under each length or material, or several lengths side by side."""

from collections.abc import Iterator
from dataclasses import replace

from ...files.table import cell_at
from ...values.cells import count_in, size_in
from ..meanings.layout import Layout
from ..tables.columns import Column
from ..tables.formulas import ACROSS, EACH, TOGETHER
from ..tables.region import COLUMN_STEP
from .entry import PARTS, Doubt, Entry
from .findings import Finding


def sums_of_columns(entries: list[Entry], layout: Layout) -> Iterator[Finding]:
    """Find the rows of a table of counts that add up each of its columns."""
    if layout.quantity.form not in (EACH, ACROSS):
        return
    sums = [0] * len(layout.quantity.columns)
    for above, entry in enumerate(entry for entry in entries if _holds_items(entry, layout.quantity.columns)):
        counts = [count_in(_cell(entry, column)) or 0 for column in layout.quantity.columns]
        if (above > 1 and counts == sums) or entry.total:
            yield entry, Doubt.TOTAL
        sums = [before + count for before, count in zip(sums, counts, strict=True)]


def spread(entries: list[Entry], layout: Layout) -> list[Entry]:
    """Return the entries, with one for each filled cell where a row holds several items."""
    has_lengths = layout.size.form in (EACH, TOGETHER)
    if not has_lengths and layout.quantity.form not in (EACH, ACROSS):
        return entries
    columns = layout.size.columns if has_lengths else layout.quantity.columns
    spread_out = []
    for entry in entries:
        if _holds_items(entry, columns):
            spread_out += [_one(entry, column, layout) for column in columns if _cell(entry, column)]
        else:
            spread_out.append(entry)
    return spread_out


def _cell(entry: Entry, column: Column) -> str:
    return cell_at(entry.cells or [], column.index).strip("-–—")


def _holds_items(entry: Entry, columns: tuple[Column, ...]) -> bool:
    is_open = not entry.skipped and not entry.fault and size_in(entry.size) is not None
    return is_open and any(_cell(entry, column) for column in columns)


def _one(entry: Entry, column: Column, layout: Layout) -> Entry:
    one = replace(entry, place=entry.place + column.index * COLUMN_STEP, total="")
    sizes, counts = layout.size, layout.quantity
    if sizes.form == ACROSS:
        one.size, one.quantity = column.name, _cell(entry, column)
    elif column in counts.columns:
        one.quantity = _cell(entry, column)
    else:
        one.size = cell_at(entry.cells or [], column.index)
        one.unit = column.title.unit if column.title.unit and entry.unit == layout.size_unit else entry.unit
        if counts.form == EACH:
            one.quantity = _cell(entry, dict(zip(sizes.columns, counts.columns, strict=False)).get(column, column))
    if sizes.form not in (ACROSS, TOGETHER):
        own = [entry.material or PARTS * (len(layout.material) - 1)] if layout.material else []
        one.material = PARTS.join([*own, column.name or column.letter])
    return one
