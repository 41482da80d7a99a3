"""Evidence on which columns count the pieces."""

import re

from ..tables.columns import Column
from .arithmetic import counts_of, factors_of, is_never_below, is_product, terms_of
from .layout import Layout, evidence

_SURE_RUN = 4  # rows: 1, 2, 3 may be quantities by chance
_MANY_PIECES = 100  # in a typical row
_MOST_SETS = 1000  # in a typical row: a larger number beside a quantity is no multiplier
_THICKEST_BAR = 57
_ANGLES = {0, 15, 22.5, 30, 45, 60, 67.5, 90, 135}


def counters(layout: Layout) -> list[Column]:
    """Return the columns of whole numbers that are not the size, nor named as another measure."""
    key = (id(layout.columns), layout.size.columns)
    if key not in layout.counters:
        whole = (c for c in layout.columns if c.is_whole and not c.has_units and c not in layout.size.columns)
        layout.counters[key] = [c for c in whole if c.title.role == "quantity" or not _is_a_measure(c)]
    return layout.counters[key]


def _is_a_measure(column: Column) -> bool:
    """A small number under `Cut` or `L` may count what is cut, or the left-hand pieces."""
    is_vague = (column.title.says_only("cut") or len(column.name) == 1) and column.typical < _MANY_PIECES
    is_vague = is_vague or column.title.says_only("group", "size")  # `Batch size`
    return bool(column.title.unit) or column.title.role == "section" or (column.title.role == "size" and not is_vague)


def _is_named(column: Column, layout: Layout) -> bool:
    is_count = column.is_numeric or (column.title.says("quantity") and not column.title.says("supply", "cut"))
    return column.title.role == "quantity" and bool(column.filled) and not column.has_units and is_count


def _speaks_of_counts(column: Column) -> bool:
    return column.title.role == "quantity" or (column.title.says("sets", "per") and not column.title.says("other"))


@evidence("it is what is left to cut")
def is_left_to_cut(column: Column, layout: Layout) -> bool:
    if not (column.title.says("remaining") and column in counters(layout)):
        return False
    others = [c for c in counters(layout) if c is not column]
    is_rest = any(column in terms_of(other, counters(layout)) for other in others[:8])
    return (column.title.says("cut") or is_rest) and any(is_never_below(other, column) for other in others)


@evidence("it is the product of other counts")
def is_product_of_counts(column: Column, layout: Layout) -> bool:
    if not column.title.is_total or column.title.says("other") or column not in counters(layout):
        return False
    factors = factors_of(column, [c for c in counters(layout) if not c.title.is_total])
    return bool(factors) and (column.title.role == "quantity" or all(map(_speaks_of_counts, factors)))


@evidence("it is the sum of the counts beside it")
def is_sum_of_places(column: Column, layout: Layout) -> bool:
    is_named = column.title.role == "quantity" or column.title.says_only("total")
    terms = terms_of(column, counters(layout)) if is_named and column in counters(layout) else ()
    return bool(terms) and all(term.title.says("place") for term in terms)


@evidence("it is the total beside a quantity for each")
def is_total_of_each(column: Column, layout: Layout) -> bool:
    if not (_is_named(column, layout) and column.title.is_total) or column.title.says("supply"):
        return False
    others = [c for c in counters(layout) if c is not column and c.title.role == "quantity"]
    return len(others) == 1 and others[0].title.says("per") and is_never_below(column, others[0])


@evidence("its name says quantity")
def named_quantity(column: Column, layout: Layout) -> bool:
    return _is_named(column, layout) and column.title.says("quantity") and not column.title.says("supply", "cut")


@evidence("its name speaks of pieces")
def named_pieces(column: Column, layout: Layout) -> bool:
    return _is_named(column, layout) and not column.title.says("quantity")


@evidence("no other name says quantity")
def named_in_passing(column: Column, layout: Layout) -> bool:
    return _is_named(column, layout) and column.is_whole


BY_ARITHMETIC = (is_left_to_cut, is_product_of_counts, is_sum_of_places, is_total_of_each)
RANKED = (*BY_ARITHMETIC, named_quantity, named_pieces, named_in_passing)


@evidence("it is no total length")
def is_no_total_length(column: Column, layout: Layout) -> bool:
    others = [c for c in counters(layout) if c is not column and c.title.role == "quantity"]
    return not any(is_product(column, layout.size.columns[0], other) for other in others[:8])


@evidence("its numbers are whole")
def is_whole(column: Column, layout: Layout) -> bool:
    return column.is_whole


TIE_BREAKS = (is_no_total_length, is_whole)


def sets_times_each(layout: Layout) -> tuple[Column, ...]:
    """Return two columns named like `No. of members` and `Bars each`, if no third speaks of counts."""
    named = [column for column in counters(layout) if _speaks_of_counts(column) or column.title.says_only("total")]
    each = [column for column in named if column.title.says("per") and column.title.role == "quantity"]
    sets = [column for column in named if column.title.says("sets") and not column.title.says("per")]
    return (
        tuple(named) if (len(named), len(each), len(sets)) == (2, 1, 1) and all(c in layout.free for c in named) else ()
    )


def summed_lengths(layout: Layout) -> Column | None:
    """Return a parts list's `QTY` of 5800 mm, beside its `Unit QTY` of 1450 mm."""
    sums = (column for column in layout.free if column.title.role == "quantity" and column.has_units)
    return next(sums, None) if layout.size.columns[0].title.says("single") else None


def may_be_positions(column: Column, layout: Layout) -> bool:
    """Whether a column that is only called `Items` or the like counts 1, 2, 3 down the first column."""
    is_first = column.index == 0 < layout.size.columns[0].index
    return not column.title.says("quantity") and is_first and column.is_running and column.counts[:3] == [1, 2, 3]


def is_bare_number(column: Column) -> bool:
    """Whether it is a `No.` after the first column, as steel lists call the quantity."""
    return (
        column.title.role == "position"
        and column.title.says_only("number")
        and column.index > 0
        and not column.is_running
    )


def may_be_bar_sizes(column: Column) -> bool:
    """Whether a `Bar no.` holds 4, 5 and 7, as reinforcement is sized; positions would begin at 1."""
    is_named = column.title.role == "position" and column.title.says("number") and column.title.says("bar", "unknown")
    return is_named and bool(column.counts) and 2 <= min(column.counts) <= max(column.counts) <= _THICKEST_BAR


def may_be_left_over(column: Column, layout: Layout) -> bool:
    """Whether, whatever its name, it keeps within the quantity and meets it in some row, as what is still due does."""
    if len(layout.quantity.columns) != 1 or not column.is_whole or not column.varies or column.is_running:
        return False
    (quantity,) = layout.quantity.columns
    meets = sum(a == b >= _SURE_RUN for a, b in zip(counts_of(column), counts_of(quantity), strict=True))
    return meets >= len(column.cells) / 5 and is_never_below(quantity, column)


@evidence("it counts the rows")
def counts_the_rows(column: Column, layout: Layout) -> bool:
    if not column.is_running or column.title.role not in ("", "position", "label", "order") or may_be_bar_sizes(column):
        return False
    is_first = not any(other.filled for other in layout.columns[: column.index])
    is_counted = bool(layout.quantity.columns)
    is_named = column.title.says("position", "label", "part", "code") or (is_first and column.title.says("number"))
    starts_well = column.counts[0] == 1 or column.counts[:3] == [10, 20, 30]
    is_plain = is_first and starts_well and (is_counted or len(column.counts) >= _SURE_RUN)
    is_plain |= (
        is_counted and len(column.counts) >= _SURE_RUN and column.counts == list(range(1, len(column.cells) + 1))
    )
    return is_named or (is_plain and not column.title.says("sets")) or len(column.counts) >= 2 * _SURE_RUN


@evidence("its whole numbers could count pieces")
def may_count(column: Column, layout: Layout) -> bool:
    title = column.title
    if title.role == "quantity":
        return column.is_numeric and not column.has_units
    whole = counters(layout)
    is_always_one = set(column.counts) == {1} and not column.has_gaps
    if column not in whole or (is_always_one and (len(whole) == 1 or title.says("sets"))):
        return False
    if may_be_the_only_count(column, layout) or may_be_left_over(column, layout):
        return True
    if title.says("per", "sets") and not title.says("other"):
        return True
    if column.has_leading_zeros and (layout.quantity.columns or not all(c.has_leading_zeros for c in counters(layout))):
        return False
    if title.says("place") and not title.says("other"):
        places = [c for c in counters(layout) if c.title.says("place")]
        is_one_of_several = len(places) > 1 or title.says("unknown") or bool(re.search(r"\d", column.name))
        return is_one_of_several and not (layout.quantity.columns and set(column.counts) <= _ANGLES)
    if layout.quantity.columns:
        is_unknown = title.role in ("", "unit", "status", "size") or title.says("supply") or title.says_only("total")
        is_unknown |= title.role in ("label", "position", "order") and title.says("unknown") and title.says("number")
        is_unknown |= is_bare_number(column) or (title.says_only("order") and not column.is_running)
        return is_unknown and (column.typical < _MOST_SETS or all(count % 500 == 0 for count in column.counts))
    has_repeats = len(set(column.counts)) < len(column.counts)
    is_unknown = title.role in ("", "unit", "kind", "status", "size") or title.says_only(
        "number", "total", "order", "unknown", "sets"
    )
    is_unknown = (is_unknown and not (title.role == "order" and column.typical >= _MOST_SETS)) or (
        title.role == "material" and not title.says("material")
    )
    return is_unknown or (
        title.role in ("label", "position") and (has_repeats or title.says("unknown")) and column.typical < _MOST_SETS
    )


def may_be_the_only_count(column: Column, layout: Layout) -> bool:
    """Where nothing counts the pieces, small whole numbers may, whatever they are called."""
    is_small = column in counters(layout) and column.typical < _MANY_PIECES
    return is_small and not (layout.quantity.columns or column.has_leading_zeros or is_like_angles(column))


def likeness(column: Column) -> tuple[bool, ...]:
    """Return a key that sorts the columns which are most like quantities first."""
    return column.is_running, column.typical >= 200, is_like_angles(column), column.has_gaps, not column.varies


def is_like_angles(column: Column) -> bool:
    """Whether it holds only such angles as saws are set to, with 45 or 90 among them."""
    values = set(filter(None, column.values))
    return column.is_numeric and values <= _ANGLES and bool(values & {45, 90})


def unnamed(layout: Layout) -> tuple[Column | None, bool]:
    """In a table with no header, return the column of quantities or None, and whether its place makes that plain."""
    size = layout.size.columns[0]
    whole = [c for c in counters(layout) if c in layout.free]
    whole = [c for c in whole if not any(is_product(c, size, other) for other in whole[:8] if other is not c)]
    running = [column for column in whole if column.is_running]
    others = [column for column in whole if column not in running]
    if len(others) == 1 and all(column.index < others[0].index for column in running):
        column, counts = others[0], others[0].counts
        is_rising = column.index == 0 < size.index and len(counts) >= _SURE_RUN and counts == sorted(set(counts))
        return column, not is_rising and not (column.typical >= _MANY_PIECES and not size.is_whole)
    if len(whole) == 1:
        column, rows = whole[0], len(whole[0].counts)
        texts = (c for c in layout.columns[column.index + 1 : size.index] if c.filled and not c.is_numeric)
        if column.index > size.index and rows < _SURE_RUN:
            return column, True
        if column.index < size.index and (rows >= _SURE_RUN or any(texts)):
            return None, True
    if len(whole) == 2 and whole[0].is_running and whole[0].counts[0] == 1 and whole[0].index == 0:
        return whole[1], True
    return None, not whole
