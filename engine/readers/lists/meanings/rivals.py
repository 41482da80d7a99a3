"""What else could be the size: another column, a length inside a text, a total, or several lengths in a row."""

from collections.abc import Iterator
from itertools import combinations
from statistics import median

from ....messages import say
from ...values.cells import is_stock_length, pair_in, size_in
from ...values.lengths_in_text import DASHED, MARKED
from ..phrases import names_floor_space, speaks_of_loads
from ..tables.columns import Column
from ..tables.formulas import ACROSS, ADDED, EACH, TOGETHER, Formula
from .amounts import ordered_amount
from .arithmetic import MOST_FACTORS, is_never_below, is_product, is_sum
from .layout import CARRIED, SIZE, Certainty, Layout, evidence
from .sizes import are_like_diameters, in_parts, is_named_as_a_leg
from .varieties import recurs_throughout, splits

_ALIKE = 4  # sizes within this factor of each other could be taken for each other
_WIDE_COUNT = 18  # in `720 x 90`, a second number from here on may be a width
_ANY_LENGTH = (300, 20_000)  # numbers between these could be lengths, whatever the size that was found
_FEW = 60  # smaller numbers are likelier counts than sizes
_SMALL_SIZE = 100
_LONG_IN_A_TEXT = 400  # smaller numbers in a text are likelier those of a section
_SERIAL_SPREAD = 1.1  # numbers that lie closer together than this are likelier serial ones
_SEARCHED_COLUMNS = 40


def certainty(layout: Layout) -> Certainty:
    """Return how far the size that the evidence found can be relied on."""
    size = layout.size.columns[0]
    has_rival = not all(is_product(rival, size) for rival in layout.rivals(SIZE))
    is_a_text = not layout.size.form and bool(size.text_forms) and not size.has_pairs
    if has_rival or is_a_text or _may_be_for_all(size, layout) or ordered_amount(layout):
        return Certainty.UNSAFE
    is_odd = size.is_hidden or are_like_diameters(layout)
    return Certainty.LIKELY if is_odd or (layout.size.form != ACROSS and other_forms(layout)) else Certainty.SURE


def other_forms(layout: Layout) -> list[Formula]:
    """Return the sizes that could be made of several columns, or taken out of a text."""
    formulas = list(_in_texts(layout))
    size = layout.column(SIZE)
    if size and not layout.size.form and not layout.rivals(SIZE):
        parts = in_parts(size, [column for column in layout.columns if column not in layout.quantity.columns])
        formulas += [parts] if parts else []
        formulas += with_allowance(size, layout)
    carried = set(layout.source(CARRIED).columns)
    return [formula for formula in formulas if formula != layout.size and carried.isdisjoint(formula.columns)]


def with_allowance(size: Column, layout: Layout) -> list[Formula]:
    """Return a size with each column that is named as an addition to it. A cutting length has those already."""
    allowances = [c for c in layout.columns if c.title.says("allowance") and c.typical and c is not size]
    return [] if size.title.says("cut") else [Formula((size, allowance), ADDED) for allowance in allowances[:2]]


def _in_texts(layout: Layout) -> Iterator[Formula]:
    """Yield the lengths inside texts, unless numbers that are named as lengths were found."""
    size = layout.column(SIZE)
    if size and size.is_numeric and size.title.is_length and (size.varies or len(size.cells) < 2):
        return
    is_needed = not size or not (size.is_numeric or size.has_pairs or layout.size.form)
    for column in layout.columns[:_SEARCHED_COLUMNS]:
        yield from (
            Formula((column,), form) for form in column.text_forms if is_needed or _stands_out(column, form, layout)
        )


def _stands_out(column: Column, form: str, layout: Layout) -> bool:
    if column is layout.column(SIZE):
        return layout.has_names and _has_wide_pairs(column)
    if column.title.role == "other":
        return False
    lengths = set(column.lengths_in_texts(form))
    are_long = len(lengths) > 1 and median(lengths) >= _LONG_IN_A_TEXT and max(lengths) > _SERIAL_SPREAD * min(lengths)
    return form in (MARKED, DASHED) or are_long


def _has_wide_pairs(column: Column) -> bool:
    """Whether its cells are like `720 x 90`, which may be a length and a width."""
    pairs = [pair for cell in column.filled if (pair := pair_in(cell))] if column.has_pairs else []
    smaller = [min(size.value for half in pair[:2] if (size := size_in(half))) for pair in pairs]
    return bool(smaller) and min(smaller) >= _WIDE_COUNT


def _named_counts(layout: Layout) -> list[Column]:
    return [c for c in layout.columns if c.title.role == "quantity" and c.is_whole and not c.has_units]


def as_total(layout: Layout) -> list[Formula]:
    """Return each total length divided by the quantity."""
    counters = _named_counts(layout)
    totals = [c for c in layout.columns if c.is_numeric and (c.title.is_total or c.has_units) and c not in counters]
    return [Formula((total, counter), "/") for total in totals[:2] for counter in counters[:1]]


def several_in_a_row(layout: Layout) -> Iterator[tuple[Formula, Formula]]:
    """Yield the columns that are equally named as the size, with the count that follows each, or else the row's."""
    lengths = sorted({*layout.size.columns, *layout.rivals(SIZE)}, key=lambda column: column.index)
    if len(lengths) < 2 or layout.size.form or not all(column.title.role for column in lengths):
        return
    by_index = {column.index: column for column in _named_counts(layout)}
    sides = ([by_index.get(length.index + step) for length in lengths] for step in (1, -1))
    own = [Formula(tuple(filter(None, side)), EACH) for side in sides if all(side)]
    for quantity in own or [Formula(tuple(by_index.values())[:1])]:
        yield Formula(tuple(lengths), EACH), quantity
        yield Formula(tuple(lengths), TOGETHER), quantity


def _may_be_for_all(size: Column, layout: Layout) -> bool:
    """A parts list's `QTY` of 5800 mm may be four pieces of 1450 mm."""
    counters = [column for column in _named_counts(layout) if column is not size and set(column.counts) != {1}]
    return size.title.role == "quantity" and not size.title.says("single") and bool(counters)


@evidence(say("It is the size once more."))
def repeats_the_size(column: Column, layout: Layout) -> bool:
    size = layout.size.columns[0]
    is_converted = column.title.unit != size.title.unit or column.has_units
    return column.is_numeric and is_product(column, size) and (is_converted or column.values == size.values)


@evidence(say("It is a part of the length, as a leg or an allowance is."))
def is_part_of_the_size(column: Column, layout: Layout) -> bool:
    size = layout.size.columns[0]
    if not (column.is_numeric and size.title.is_length and is_never_below(size, column)):
        return False
    if is_named_as_a_leg(column) and (size.title.says("bar", "cut") or column.title.says("leg")):
        return True
    others = [c for c in layout.columns if c.is_numeric and c not in (column, size, *layout.quantity.columns)]
    terms = (chosen for count in (1, 2, 3) for chosen in combinations(others[:MOST_FACTORS], count))
    return size.varies and len(size.cells) > 2 and any(is_sum(size, (column, *chosen)) for chosen in terms)


@evidence(say("It is another measure of a piece whose length is named."))
def is_lesser_measure(column: Column, layout: Layout) -> bool:
    title, size = column.title, layout.size.columns[0]
    if title.role != "size":
        return False
    if size.title.measure != "length" or any(speaks_of_loads(other.name) for other in layout.columns):
        return title.says("supply", "finished")
    if title.measure != "length":  # a piece's weight changes with its length; else `WT` is a wall, or that of a metre
        return not (recurs_throughout(column, layout) and splits(column, layout))
    is_before_allowance = size.title.says("cut") and title.says("length") and is_never_below(size, column)
    return title.says("finished", "supply", "total") or is_before_allowance


@evidence(say("It is the length of the stock."))
def is_of_the_stock(column: Column, layout: Layout) -> bool:
    title, size = column.title, layout.size.columns[0]
    if not title.says("bar") or column.varies:
        return False
    holds_all = is_never_below(column, size) and is_stock_length(column.typical)
    return (title.role == "size" and title.says("length")) or (title.says_only("bar") and holds_all)


@evidence(say("Its numbers could be the sizes."))
def may_be_the_size(column: Column, layout: Layout) -> bool:
    title, size = column.title, layout.size.columns[0]
    if not column.is_numeric or layout.size.form == ACROSS:
        return False
    if size.title.measure != "length" and names_floor_space(column.name):
        return False
    is_named = title.role == "size" and title.says("length", "weight", "volume")
    if is_named or _may_be_for_one(column, layout) or _may_be_cut_from(size, column):
        return True
    is_length = size.title.is_length or (size.title.measure == "length" and layout.size.form == "+")
    if title.role == "section":
        return not (is_length or size.title.says("size") or size.title.unit.endswith("m"))
    if title.role in ("quantity", "other") or (size.title.role and title.role not in ("", "size", "unit")):
        return False
    return _is_like_the_length(column, size) if is_length else _is_like_any_size(column, size)


def _is_like_the_length(column: Column, size: Column) -> bool:
    low, high = min(size.typical / _ALIKE, _ANY_LENGTH[0]), max(size.typical * _ALIKE, _ANY_LENGTH[1])
    return column.varies and low < column.typical < high


def _is_like_any_size(column: Column, size: Column) -> bool:
    """Beside a size that is not named as a length, only small whole numbers are plainly none."""
    if column.has_units or column.typical >= _FEW or column.typical * _ALIKE > size.typical:
        return True
    if not size.title.role:
        return not column.is_whole or (size.is_whole and bool(size.name))
    return not column.is_whole and (size.title.measure != "length" or size.typical < _SMALL_SIZE)


def _may_be_for_one(column: Column, layout: Layout) -> bool:
    """Whether the size is this column times the quantity, and so a total under a plain name."""
    counts = [c for c in layout.quantity.columns[:1] if set(c.counts) != {1}]
    return any(is_product(layout.size.columns[0], column, count) for count in counts)


def _may_be_cut_from(size: Column, column: Column) -> bool:
    """Whether it varies beside a size that does not, which may then be the length of the stock."""
    is_open = column.title.role in ("", "size", "label") and column.varies and not column.is_running
    return is_open and not size.varies and column.typical >= _WIDE_COUNT
