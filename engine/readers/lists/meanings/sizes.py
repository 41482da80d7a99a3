"""Evidence on which column holds the size of each piece, and on what else could."""

import re
from statistics import median

from ...values.cells import is_stock_length, order_by_magnitude, pair_in, size_in
from ...values.lengths_in_text import DASHED, MARKED, length_in
from ..headers import fold
from ..tables.columns import Column
from ..tables.formulas import ADDED, Formula
from .arithmetic import MOST_FACTORS, is_multiple, is_never_below, is_product
from .layout import Layout, evidence
from .varieties import recurs_throughout, splits

_LOAD = re.compile(r"\b(?:pal+et|parcel|package|paket|paquete|colis|shipment)")  # then a length may be beside the point
_ALIKE = 4  # sizes within this factor of each other could be taken for each other
_WIDE_COUNT = 18  # in `720 x 90`, a second number from here on may be a width


def _is_named(column: Column, layout: Layout) -> bool:
    """A stock length never counts, and a total length only where nothing counts the pieces."""
    title = column.title
    is_counted = any(other.title.role == "quantity" and other.is_whole for other in layout.columns)
    return title.role == "size" and not title.says("supply") and not (title.is_total and is_counted)


@evidence("its name says length")
def named_length(column: Column, layout: Layout) -> bool:
    return _is_named(column, layout) and column.title.says("length") and column.title.measure == "length"


@evidence("its name says size")
def named_size(column: Column, layout: Layout) -> bool:
    is_alone = not any(c is not column and c.is_numeric and _is_named(c, layout) for c in layout.columns)
    return _is_named(column, layout) and column.title.says("size", "length") and (column.is_numeric or is_alone)


@evidence("its name has a unit of length, or says cut")
def named_by_unit(column: Column, layout: Layout) -> bool:
    return _is_named(column, layout) and column.title.measure == "length" and column.is_numeric


@evidence("its name says weight or volume, and none says length")
def named_load(column: Column, layout: Layout) -> bool:
    return _is_named(column, layout) and (column.is_numeric or not any(c.is_numeric for c in layout.free))


@evidence("its cells have a unit")
def has_units(column: Column, layout: Layout) -> bool:
    return column.is_numeric and column.has_units and column.title.role != "other" and not column.title.is_total


@evidence("its numbers are like sizes")
def has_plain_numbers(column: Column, layout: Layout) -> bool:
    return column.is_numeric and column.title.role in ("", "section", "unit") and not column.is_running


@evidence("its cells are like 2400x5")
def has_pairs(column: Column, layout: Layout) -> bool:
    return column.has_pairs and not column.title.role


@evidence("its texts have a length in them")
def has_marked_lengths(column: Column, layout: Layout) -> bool:
    return not column.is_numeric and column.title.role != "other" and MARKED in column.text_forms


@evidence("no other column has numbers")
def has_only_running_numbers(column: Column, layout: Layout) -> bool:
    later = (other for other in layout.free if other.index > column.index)
    return column.is_numeric and column.title.role in ("", "section", "unit") and not any(c.is_running for c in later)


RANKED = (
    named_length,
    named_size,
    named_by_unit,
    named_load,
    has_units,
    has_plain_numbers,
    has_pairs,
    has_marked_lengths,
    has_only_running_numbers,
)


@evidence("it is filled")
def is_filled(column: Column, layout: Layout) -> bool:
    return bool(column.filled)


@evidence("it is no total")
def is_no_total(column: Column, layout: Layout) -> bool:
    return not column.title.is_total and not is_total_length(column, layout)


@evidence("it is the length to cut")
def is_to_cut(column: Column, layout: Layout) -> bool:
    return column.title.says("cut") and not column.title.says("bar")


@evidence("it is not that of the bar")
def is_not_of_the_bar(column: Column, layout: Layout) -> bool:
    return not column.title.says("bar")


@evidence("it is not the finished one")
def is_not_finished(column: Column, layout: Layout) -> bool:
    return not column.title.says("finished")


@evidence("it is for one piece")
def is_for_one(column: Column, layout: Layout) -> bool:
    return column.title.says("single") and column.title.role == "quantity"


@evidence("they are plainly the larger ones")
def is_plainly_larger(column: Column, layout: Layout) -> bool:
    both = [c for c in layout.free if has_plain_numbers.holds(c, layout) and not is_total_length(c, layout)]
    return len(both) == 2 and not any(c.title.role for c in both) and _larger(*both) is column


TIE_BREAKS = (is_filled, is_no_total, is_to_cut, is_not_of_the_bar, is_not_finished, is_for_one, is_plainly_larger)


def is_total_length(column: Column, layout: Layout) -> bool:
    """Whether it is another column times one that may count the pieces."""
    numeric = [other for other in layout.columns if other.is_numeric and other is not column][:MOST_FACTORS]
    counters = [c for c in numeric if c.is_whole and not c.has_units and not (c.is_running and len(c.counts) > 3)]
    sizes = [other for other in numeric if other.title.role == column.title.role or not other.title.role]
    return any(is_product(column, size, counter) for size in sizes for counter in counters if size is not counter)


def likeness(column: Column) -> tuple[bool, ...]:
    """Return a key that sorts the columns which are most like sizes last."""
    is_named = column.title.role == "size" and column.title.measure == "length"
    is_other = column.title.role not in ("", "size") or column.title.measure != "length" or column.has_leading_zeros
    is_long = 100 <= column.typical <= 20_000
    return (
        not is_other,
        (is_named or column.has_units) and is_long,
        is_named,
        is_long,
        not column.is_whole,
        column.varies,
    )


def in_parts(size: Column, layout: Layout) -> tuple[Formula, bool] | None:
    """Return the size as feet, inches and a fraction in neighbouring columns, and whether their names say so."""
    free = {column.index: column for column in layout.free if column.is_numeric or not column.filled}
    parts, is_named = [size], True
    inches = free.get(size.index + 1)
    if inches and (size.title.unit, inches.title.unit) == ("m", "cm") and size.is_whole and _is_below(inches, 100):
        return Formula((size, inches), "+"), not size.title.says("length") or size.name[:3] == inches.name[:3]
    if inches and not inches.has_fractions and _is_below(inches, 12) and not is_product(inches, size):
        is_named = (size.title.unit, inches.title.unit, inches.title.role) == ("ft", "in", "size")
        is_possible = inches.filled and not inches.title.role and size.is_whole and _is_below(size, 70)
        parts += [inches] if is_named or (is_possible and size.title.unit in ("", "ft") and layout.has_names) else []
        is_named = is_named or len(parts) == 1
    last = free.get(parts[-1].index + 1)
    if last and last.title.says("fraction") and (last.has_fractions or _is_below(last, 16)):
        parts.append(last)
    elif last and last.has_fractions and last.title.role in ("", "size") and parts[-1].is_whole:
        parts, is_named = [*parts, last], False
    return (Formula(tuple(parts), "+"), is_named) if len(parts) > 1 else None


def with_allowance(layout: Layout) -> list[Formula]:
    """Return the size with each column that is named as an addition to it. A cutting length has those already."""
    size = layout.size.columns[0]
    named = [c for c in layout.columns if c.title.says("allowance") and c.typical and c is not size]
    is_open = not layout.size.form and not size.title.says("cut")
    return [Formula((size, column), ADDED) for column in named[:2] if is_open]


def has_wide_pairs(column: Column) -> bool:
    """Whether its cells are like `720 x 90`, which may be a length and a width."""
    pairs = [pair for cell in column.filled if (pair := pair_in(cell))] if column.has_pairs else []
    smaller = [min(size.value for half in pair[:2] if (size := size_in(half))) for pair in pairs]
    return bool(smaller) and min(smaller) >= _WIDE_COUNT


@evidence("it is the size once more")
def repeats_the_size(column: Column, layout: Layout) -> bool:
    size = layout.size.columns[0]
    is_converted = column.title.unit != size.title.unit or column.has_units
    return column.is_numeric and is_product(column, size) and (is_converted or column.values == size.values)


@evidence("it is another measure of a piece whose length is named")
def is_lesser_measure(column: Column, layout: Layout) -> bool:
    title, size = column.title, layout.size.columns[0]
    if title.says_only("bar") and not column.varies and column.typical >= max(filter(None, size.values), default=0):
        return is_stock_length(column.typical)
    if (
        title.role != "size"
        or size.title.measure != "length"
        or any(_LOAD.search(fold(c.name)) for c in layout.columns)
    ):
        return title.role == "size" and title.says("supply", "finished")
    if title.measure != "length" and recurs_throughout(column, layout) and splits(column, layout):
        return False  # a piece's weight changes with its length: `WT` is then a wall, or the weight of a metre
    is_before_allowance = size.title.says("cut") and title.says("length") and is_never_below(size, column)
    is_stock = title.says("supply") or (title.says("bar") and title.says("length") and not column.varies)
    return title.measure != "length" or title.says("finished") or is_stock or is_before_allowance or title.is_total


@evidence("its numbers could be the sizes")
def may_be_the_size(column: Column, layout: Layout) -> bool:
    size = layout.size.columns[0]
    if not column.is_numeric or (column.title.role == "size" and column.title.says("length", "weight", "volume")):
        return column.is_numeric
    if _may_be_for_one(column, layout) or _may_be_cut_from_the_size(column, layout):
        return True
    is_length = size.title.measure == "length" and (size.title.says("length") or layout.size.form == "+")
    if column.title.role == "section":
        return not is_length and not size.title.says("size") and not size.title.unit.endswith("m")
    if column.title.role not in ("", "size", "unit") and (
        size.title.role or column.title.role in ("quantity", "other")
    ):
        return False
    if is_length:
        return column.varies and min(size.typical / _ALIKE, 300) < column.typical < max(size.typical * _ALIKE, 20_000)
    is_weak = not size.title.role or size.title.measure != "length" or size.typical < 100
    is_large = column.typical * _ALIKE > size.typical or column.typical >= 60
    return (
        is_large
        or column.has_units
        or (is_weak and not column.is_whole)
        or (not size.title.role and size.is_whole and bool(size.name))
    )


def _may_be_for_one(column: Column, layout: Layout) -> bool:
    """Whether the size is this column times the quantity, and so a total under a plain name."""
    counts = [c for c in layout.quantity.columns[:1] if set(c.counts) != {1}]
    return any(is_product(layout.size.columns[0], column, count) for count in counts)


def _may_be_cut_from_the_size(column: Column, layout: Layout) -> bool:
    """Whether it varies beside a size that does not, which may then be the length of the stock."""
    is_open = column.title.role in ("", "size", "label") and column.varies and not column.is_running
    return is_open and not layout.size.columns[0].varies and column.typical >= _WIDE_COUNT


def rivals_in_text(layout: Layout) -> list[Formula]:
    """Return lengths inside texts that could be the sizes, where the size is not named as a length."""
    size = layout.size.columns[0] if layout.size.columns else None
    if (
        size
        and size.is_numeric
        and size.title.measure == "length"
        and size.title.says("length")
        and (size.varies or len(size.cells) < 2)
    ):
        return []
    is_needed = not size or not (size.is_numeric or size.has_pairs or layout.size.form)
    rivals = []
    for column in layout.columns[:40]:
        for form in column.text_forms if column.title.role != "other" or is_needed else ():
            is_own = column is size and has_wide_pairs(column) and layout.has_names
            if (
                is_needed
                or is_own
                or (column is not size and (form in (MARKED, DASHED) or _has_long_numbers(column, form)))
            ):
                rivals.append(Formula((column,), form))
    return [rival for rival in rivals if rival != layout.size]


def as_total(layout: Layout) -> list[Formula]:
    """Return each total length divided by the quantity."""
    counters = [c for c in layout.columns if c.title.role == "quantity" and c.is_whole and not c.has_units]
    totals = [c for c in layout.columns if c.is_numeric and (c.title.is_total or c.has_units) and c not in counters]
    return [Formula((total, counter), "/") for total in totals[:2] for counter in counters[:1]]


def may_be_for_all(size: Column, layout: Layout) -> bool:
    """A parts list's `QTY` of 5800 mm may be four pieces of 1450 mm."""
    counters = [c for c in layout.columns if c.title.role == "quantity" and c.is_whole and set(c.counts) != {1}]
    return size.title.role == "quantity" and not size.title.says("single") and any(c is not size for c in counters)


def totals_of(layout: Layout) -> list[Column]:
    """Return the columns that hold a whole number of sizes in each row, as metres to cut do."""
    size = layout.size.columns[0]
    others = (
        c for c in layout.columns[:40] if c is not size and c.is_numeric and c.title.role in ("quantity", "size", "")
    )
    lengths = (c for c in others if c.title.measure == "length" and (not c.is_whole or c.title.role))
    return [c for c in lengths if not layout.size.form and len(c.filled) > 1 and is_multiple(c, size)]


def _has_long_numbers(column: Column, form: str) -> bool:
    found = [size_in(one.size) for cell in column.filled[:40] if (one := length_in(cell, form))]
    values = {size.value for size in found if size}
    return len(values) > 1 and median(values) >= 400


def _is_below(column: Column, limit: int) -> bool:
    return all(size.value < limit for size in column.sizes if size)


def _larger(first: Column, second: Column) -> Column | None:
    """Of a size and a quantity with no names, return the size."""
    if first.is_whole != second.is_whole:
        return second if first.is_whole else first
    rows = [(a, b) for a, b in zip(first.values, second.values, strict=True) if a and b]
    if not rows or not first.is_whole:
        return None
    order = order_by_magnitude(median(a for a, _ in rows), median(b for _, b in rows))
    agreeing = sum((a > b) == (order == "size-first") for a, b in rows)
    return None if order is None or agreeing < 0.8 * len(rows) else first if order == "size-first" else second
