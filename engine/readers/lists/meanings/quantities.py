"""Evidence on which columns count the pieces."""

import re

from ....messages import say
from ..phrases import names_angles
from ..tables.columns import SURE_RUN, Column
from ..tables.formulas import ACROSS, Formula
from .amounts import is_an_amount, ordered_amount, totals_of
from .arithmetic import counts_of, factors_of, is_never_below, is_product, terms_of
from .layout import QUANTITY, Certainty, Layout, evidence
from .units import counts_in_metres

_MANY_PIECES = 100  # in a typical row
_UNLIKELY_PIECES = 200
_MOST_SETS = 1000  # in a typical row: a larger number beside a quantity is no multiplier, unless it is a round one
_ROUND_SETS = 500
_THICKEST_BAR = 57
_ANGLES = {0, 15, 22.5, 30, 45, 60, 67.5, 90, 135}
_TRIED = 8  # columns, against each other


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
    return column.title.role == "quantity" and is_count and not column.has_units and not is_an_amount(column, layout)


def _speaks_of_counts(column: Column) -> bool:
    return column.title.role == "quantity" or (column.title.says("sets", "per") and not column.title.says("other"))


@evidence(say("One counts the sets, and the other the pieces in each."))
def is_sets_times_each(column: Column, layout: Layout) -> Formula | None:
    """As `No. of members` and `Bars each` do, if no third column speaks of counts."""
    if not column.title.says("sets") or column.title.says("per"):
        return None
    named = [other for other in counters(layout) if _speaks_of_counts(other) or other.title.says_only("total")]
    each = [other for other in named if other.title.says("per") and other.title.role == "quantity"]
    is_pair = len(each) == 1 and set(named) == {column, *each} <= set(layout.free)
    return Formula(tuple(named), "*") if is_pair else None


@evidence(say("It is what is left to cut."))
def is_left_to_cut(column: Column, layout: Layout) -> bool:
    if not (column.title.says("remaining") and column in counters(layout)):
        return False
    others = [c for c in counters(layout) if c is not column]
    is_rest = any(column in terms_of(other, counters(layout)) for other in others[:_TRIED])
    return (column.title.says("cut") or is_rest) and any(is_never_below(other, column) for other in others)


@evidence(say("It is the product of other counts."))
def is_product_of_counts(column: Column, layout: Layout) -> bool:
    if not column.title.is_total or column.title.says("other") or column not in counters(layout):
        return False
    factors = factors_of(column, [c for c in counters(layout) if not c.title.is_total])
    return bool(factors) and (column.title.role == "quantity" or all(map(_speaks_of_counts, factors)))


@evidence(say("It is the sum of the counts beside it."))
def is_sum_of_places(column: Column, layout: Layout) -> bool:
    is_named = column.title.role == "quantity" or column.title.says_only("total")
    terms = terms_of(column, counters(layout)) if is_named and column in counters(layout) else ()
    return bool(terms) and all(term.title.says("place") for term in terms)


@evidence(say("It is the total beside a quantity for each."))
def is_total_of_each(column: Column, layout: Layout) -> bool:
    if not (_is_named(column, layout) and column.title.is_total) or column.title.says("supply"):
        return False
    others = [c for c in counters(layout) if c is not column and c.title.role == "quantity"]
    return len(others) == 1 and others[0].title.says("per") and is_never_below(column, others[0])


@evidence(say("Its name says quantity."))
def named_quantity(column: Column, layout: Layout) -> bool:
    return _is_named(column, layout) and column.title.says("quantity") and not column.title.says("supply", "cut")


@evidence(say("Its name speaks of pieces."))
def named_pieces(column: Column, layout: Layout) -> bool:
    return _is_named(column, layout) and not column.title.says("quantity")


@evidence(say("No other name says quantity."))
def named_in_passing(column: Column, layout: Layout) -> bool:
    return _is_named(column, layout) and column.is_whole


@evidence(say("It is the length of all the pieces of a row."))
def is_summed_length(column: Column, layout: Layout) -> Formula | None:
    """As a parts list's `QTY` of 5800 mm is, beside its `Unit QTY` of 1450 mm."""
    size = layout.size.columns[0]
    is_sum = column.title.role == "quantity" and column.has_units and size.title.says("single")
    return Formula((column, size), "/") if is_sum else None


@evidence(say("Its whole numbers stand by the sizes."))
def stands_by_the_sizes(column: Column, layout: Layout) -> Formula | None:
    """In a table with no header, a column that counts the rows is told from the quantity by its place."""
    whole = _unnamed(layout)
    if column not in whole:
        return None
    if len(whole) == 1 and column.is_running:
        return _by_its_place(column, layout)
    running = [other for other in whole if other.is_running]
    others = [other for other in whole if not other.is_running]
    if others == [column] and all(other.index < column.index for other in running):
        return Formula((column,)) if _is_plain_count(column, layout.size.columns[0]) else None
    is_numbered = len(whole) == 2 and whole[0].is_running and whole[0].counts[0] == 1 and whole[0].index == 0
    return Formula((whole[1],)) if is_numbered else None


def _unnamed(layout: Layout) -> list[Column]:
    size = layout.size.columns[0]
    whole = [] if layout.has_names else [column for column in counters(layout) if column.index not in layout.meanings]
    return [c for c in whole if not any(is_product(c, size, other) for other in whole[:_TRIED] if other is not c)]


def _by_its_place(running: Column, layout: Layout) -> Formula | None:
    """After the size, a short run of 1, 2, 3 is a quantity; before it, a long one, or one before a text, is none."""
    size, is_long = layout.size.columns[0], len(running.counts) >= SURE_RUN
    if running.index > size.index:
        return None if is_long else Formula((running,))
    between = layout.columns[running.index + 1 : size.index]
    return Formula() if is_long or any(column.filled and not column.is_numeric for column in between) else None


def _is_plain_count(column: Column, size: Column) -> bool:
    counts = column.counts
    is_rising = column.index == 0 < size.index and len(counts) >= SURE_RUN and counts == sorted(set(counts))
    return not is_rising and (column.typical < _MANY_PIECES or size.is_whole)


@evidence(say("It is a number beside the size."))
def is_only_bare_number(column: Column, layout: Layout) -> bool:
    return _is_bare_number(column) and [c for c in layout.free if _is_unknown_count(c, layout)] == [column]


@evidence(say("Its whole numbers could count pieces."), Certainty.UNSAFE)
def is_unexplained(column: Column, layout: Layout) -> Formula | None:
    is_unknown = _is_unknown_count(column, layout) and not is_size_times_quantity.holds(column, layout)
    return Formula() if is_unknown or column in _unnamed(layout) or column is ordered_amount(layout) else None


@evidence(say("It could be the length of all the pieces of a row."), Certainty.LIKELY)
def may_be_summed_length(column: Column, layout: Layout) -> Formula | None:
    return Formula() if layout.has_names and column in totals_of(layout) else None


def _is_unknown_count(column: Column, layout: Layout) -> bool:
    title = column.title
    if (
        not layout.has_names
        or column.is_running
        or column.typical >= _MOST_SETS
        or title.says("place", "order", "kind")
    ):
        return False
    is_unknown = title.role in ("", "unit") or title.says_only("number", "total")
    return (is_unknown or (title.role == "label" and column.has_repeats)) and bool(may_count.holds(column, layout))


BY_ARITHMETIC = (is_left_to_cut, is_product_of_counts, is_sum_of_places, is_total_of_each)
RANKED = (
    is_sets_times_each,
    *BY_ARITHMETIC,
    named_quantity,
    named_pieces,
    named_in_passing,
    is_summed_length,
    stands_by_the_sizes,
    is_only_bare_number,
    is_unexplained,
    may_be_summed_length,
)


@evidence(say("It is no total length."))
def is_no_total_length(column: Column, layout: Layout) -> bool:
    others = [c for c in counters(layout) if c is not column and c.title.role == "quantity"]
    return not any(is_product(column, layout.size.columns[0], other) for other in others[:_TRIED])


@evidence(say("Its numbers are whole."))
def is_whole(column: Column, layout: Layout) -> bool:
    return column.is_whole


TIE_BREAKS = (is_no_total_length, is_whole)


def certainty(layout: Layout) -> Certainty:
    """Return how far the quantity that the evidence found can be relied on."""
    column = layout.quantity.columns[0]
    if layout.quantity.form:
        return Certainty.SURE
    if any(rival.values != column.values for rival in layout.rivals(QUANTITY)) or _may_be_positions(column, layout):
        return Certainty.UNSAFE
    is_in_metres = bool(column.title.unit) or not column.is_whole or counts_in_metres(column, layout)
    may_be_marks = layout.evidence_for(QUANTITY) is is_only_bare_number and not column.has_repeats
    is_odd = column.is_hidden or may_be_marks or (is_in_metres and column in totals_of(layout))
    return Certainty.LIKELY if is_odd else Certainty.SURE


def _may_be_positions(column: Column, layout: Layout) -> bool:
    """Whether a column that is only called `Items` or the like counts 1, 2, 3 down the first column."""
    is_first = column.index == 0 < layout.size.columns[0].index
    return not column.title.says("quantity") and is_first and column.is_running and column.counts[:3] == [1, 2, 3]


def _is_bare_number(column: Column) -> bool:
    """Whether it is a `No.` after the first column, as steel lists call the quantity."""
    is_named = column.title.role == "position" and column.title.says_only("number")
    return is_named and column.index > 0 and not column.is_running


def may_be_bar_sizes(column: Column) -> bool:
    """Whether a `Bar no.` holds 4, 5 and 7, as reinforcement is sized; positions would begin at 1."""
    is_named = column.title.role == "position" and column.title.says("number") and column.title.says("bar", "unknown")
    return is_named and bool(column.counts) and 2 <= min(column.counts) <= max(column.counts) <= _THICKEST_BAR


def may_be_left_over(column: Column, layout: Layout) -> bool:
    """Whether, whatever its name, it keeps within the quantity and meets it in some row, as what is still due does."""
    if len(layout.quantity.columns) != 1 or not column.is_whole or not column.varies or column.is_running:
        return False
    (quantity,) = layout.quantity.columns
    meets = sum(a == b >= SURE_RUN for a, b in zip(counts_of(column), counts_of(quantity), strict=True))
    return meets >= len(column.cells) / 5 and is_never_below(quantity, column)


@evidence(say("It is the size times the quantity."))
def is_size_times_quantity(column: Column, layout: Layout) -> bool:
    counts = layout.quantity.columns or [other for other in counters(layout) if other is not column]
    is_count = column.title.role == "quantity" and column.is_whole and not layout.quantity.columns
    if not column.is_numeric or is_count or names_angles(column.name):
        return False
    return any(is_product(column, layout.size.columns[0], count) for count in counts[:_TRIED])


@evidence(say("It counts the rows."))
def counts_the_rows(column: Column, layout: Layout) -> bool:
    title, counts = column.title, column.counts
    if not column.is_running or title.role not in ("", "position", "label", "order") or may_be_bar_sizes(column):
        return False
    is_first = not any(other.filled for other in layout.columns[: column.index])
    if title.says("position", "label", "part", "code") or len(counts) >= 2 * SURE_RUN:
        return True
    if is_first and title.says("number"):
        return True
    signs = (is_first, bool(layout.quantity.columns), column.is_surely_running)
    return (counts[0] == 1 or counts[:3] == [10, 20, 30]) and sum(signs) >= 2 and not title.says("sets")


@evidence(say("Its whole numbers could count pieces."))
def may_count(column: Column, layout: Layout) -> bool:
    title = column.title
    if layout.size.form == ACROSS:
        return False
    if title.role == "quantity":
        return column.is_numeric and not column.has_units
    if column not in counters(layout) or _is_always_one(column, layout):
        return False
    if may_be_the_only_count(column, layout) or may_be_left_over(column, layout) or _speaks_of_counts(column):
        return True
    if column.has_leading_zeros and (layout.quantity.columns or not all(c.has_leading_zeros for c in counters(layout))):
        return False
    if title.says("place") and not title.says("other"):
        return _may_count_for_a_place(column, layout)
    return _may_multiply(column) if layout.quantity.columns else _may_be_the_quantity(column)


def _is_always_one(column: Column, layout: Layout) -> bool:
    is_alone = len(counters(layout)) == 1 or column.title.says("sets")
    return is_alone and set(column.counts) == {1} and not column.has_gaps


def _may_count_for_a_place(column: Column, layout: Layout) -> bool:
    """`Left` and `Right` may, and `Week 12`; a lone `Floor` says where the piece goes."""
    places = [other for other in counters(layout) if other.title.says("place")]
    is_one_of_several = len(places) > 1 or column.title.says("unknown") or bool(re.search(r"\d", column.name))
    return is_one_of_several and not (layout.quantity.columns and set(column.counts) <= _ANGLES)


def _may_multiply(column: Column) -> bool:
    title = column.title
    if column.typical >= _MOST_SETS and any(count % _ROUND_SETS for count in column.counts):
        return False
    if title.role in ("", "unit", "status", "size") or title.says("supply") or title.says_only("total"):
        return True
    is_number_of = title.role in ("label", "position", "order") and title.kinds >= {"unknown", "number"}
    return is_number_of or _is_bare_number(column) or (title.says_only("order") and not column.is_running)


def _may_be_the_quantity(column: Column) -> bool:
    title, is_small = column.title, column.typical < _MOST_SETS
    if title.says_only("number", "total", "order", "unknown", "sets"):
        return is_small or title.role != "order"
    if title.role in ("label", "position"):
        return is_small and (column.has_repeats or title.says("unknown"))
    return title.role in ("", "unit", "kind", "status", "size") or (
        title.role == "material" and not title.says("material")
    )


def may_be_the_only_count(column: Column, layout: Layout) -> bool:
    """Where nothing counts the pieces, small whole numbers may, whatever they are called."""
    is_small = column in counters(layout) and column.typical < _MANY_PIECES
    return is_small and not (layout.quantity.columns or column.has_leading_zeros or is_like_angles(column))


def likeness(column: Column) -> tuple[bool, ...]:
    """Return a key that sorts the columns which are most like quantities first."""
    is_large = column.typical >= _UNLIKELY_PIECES
    return column.is_running, is_large, is_like_angles(column), column.has_gaps, not column.varies


def is_like_angles(column: Column) -> bool:
    """Whether it holds only such angles as saws are set to, with 45 or 90 among them."""
    values = set(filter(None, column.values))
    return column.is_numeric and values <= _ANGLES and bool(values & {45, 90})
