"""Evidence on which column holds the size of each piece."""

import re
from dataclasses import replace
from statistics import median

from ....messages import say
from ...values.cells import order_by_magnitude
from ...values.lengths_in_text import DASHED, MARKED, length_in, without_length
from ..tables.columns import Column, narrowed
from ..tables.formulas import Formula
from .arithmetic import MOST_FACTORS, is_product
from .layout import SIZE, Certainty, Layout, evidence

_LEG = re.compile(r"(?:\w+\.? )?[A-HR](?: ?[(\[]\w+[)\]])?")  # `B`, `Length A (mm)`: a part of a bent bar
_DIAMETERS = {6, 8, 10, 12, 14, 16, 20, 22, 25, 28, 32, 40, 50}  # of reinforcement, in millimetres
_USUAL_LENGTHS = (100, 20_000)  # in millimetres
_MOST_FEET = 70
_NEARLY_ALL = 0.8  # of the rows


def _is_named(column: Column, layout: Layout) -> bool:
    """A stock length never counts, and a total length only where nothing counts the pieces."""
    title = column.title
    is_counted = any(other.title.role == "quantity" and other.is_whole for other in layout.columns)
    return title.role == "size" and not title.says("supply") and not (title.is_total and is_counted)


@evidence(say("Its name says length."))
def named_length(column: Column, layout: Layout) -> bool:
    return _is_named(column, layout) and column.title.is_length


@evidence(say("Its name says size."))
def named_size(column: Column, layout: Layout) -> bool:
    if not (_is_named(column, layout) and column.title.says("size", "length")):
        return False
    return column.is_numeric or not any(other.is_numeric and _is_named(other, layout) for other in layout.columns)


@evidence(say("Its name has a unit of length, or says cut."))
def named_by_unit(column: Column, layout: Layout) -> bool:
    return _is_named(column, layout) and column.title.measure == "length" and column.is_numeric


@evidence(say("Its name says weight or volume, and none says length."))
def named_load(column: Column, layout: Layout) -> bool:
    return _is_named(column, layout) and (column.is_numeric or not any(c.is_numeric for c in layout.free))


@evidence(say("Its cells have a unit."))
def has_units(column: Column, layout: Layout) -> bool:
    return column.is_numeric and column.has_units and column.title.role != "other" and not column.title.is_total


@evidence(say("Its numbers are like sizes."))
def has_plain_numbers(column: Column, layout: Layout) -> bool:
    return column.is_numeric and column.title.role in ("", "section", "unit") and not column.is_running


@evidence(say("Its cells are like 2400x5."))
def has_pairs(column: Column, layout: Layout) -> bool:
    return column.has_pairs and not column.title.role


@evidence(say("Its texts have a length in them."))
def has_marked_lengths(column: Column, layout: Layout) -> Formula | None:
    return Formula((column,), MARKED) if column.title.role != "other" and MARKED in column.text_forms else None


@evidence(say("No other column has numbers."))
def has_only_running_numbers(column: Column, layout: Layout) -> bool:
    later = (other for other in layout.free if other.index > column.index)
    return column.is_numeric and column.title.role in ("", "section", "unit") and not any(c.is_running for c in later)


@evidence(say("It has numbers."), Certainty.UNSAFE)
def has_some_numbers(column: Column, layout: Layout) -> Formula | None:
    return Formula() if column.is_numeric or column.text_forms else None


@evidence(say("Nothing else could be the size."))
def is_all_there_is(column: Column, layout: Layout) -> bool:
    return column is next((other for other in layout.free if other.filled), layout.free[0])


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
    has_some_numbers,
    is_all_there_is,
)


@evidence(say("It is filled."))
def is_filled(column: Column, layout: Layout) -> bool:
    return bool(column.filled)


@evidence(say("It is no total."))
def is_no_total(column: Column, layout: Layout) -> bool:
    return not column.title.is_total and not _is_total_length(column, layout)


@evidence(say("It is the length to cut."))
def is_to_cut(column: Column, layout: Layout) -> bool:
    return column.title.says("cut") and not column.title.says("bar")


@evidence(say("It is the whole length, and not that of one leg."))
def is_no_leg(column: Column, layout: Layout) -> bool:
    return not is_named_as_a_leg(column) and (column.varies or not column.title.says("bar"))


@evidence(say("It is not that of the bar."))
def is_not_of_the_bar(column: Column, layout: Layout) -> bool:
    return not column.title.says("bar")


@evidence(say("It is not the finished one."))
def is_not_finished(column: Column, layout: Layout) -> bool:
    return not column.title.says("finished")


@evidence(say("It is for one piece."))
def is_for_one(column: Column, layout: Layout) -> bool:
    return column.title.says("single") and column.title.role == "quantity"


@evidence(say("They are plainly the larger ones."))
def is_plainly_larger(column: Column, layout: Layout) -> bool:
    both = [c for c in layout.free if has_plain_numbers.holds(c, layout) and not _is_total_length(c, layout)]
    return len(both) == 2 and not any(c.title.role for c in both) and _larger(*both) is column


TIE_BREAKS = (
    is_filled,
    is_no_total,
    is_to_cut,
    is_no_leg,
    is_not_of_the_bar,
    is_not_finished,
    is_for_one,
    is_plainly_larger,
)


@evidence(say("Their names say feet, inches or a fraction."))
def is_in_named_parts(column: Column, layout: Layout) -> Formula | None:
    for first in (c for c in layout.free if column.index - 2 <= c.index <= column.index):
        parts = in_parts(first, layout.free)
        if parts and column in parts.columns and _are_named_parts(*parts.columns):
            return parts
    return None


@evidence(say("Its name says feet and inches."))
def is_dashed(column: Column, layout: Layout) -> Formula | None:
    is_found = column.title.says("feet and inches") and any(length_in(cell, DASHED) for cell in column.filled)
    return Formula((column,), DASHED) if is_found else None


FORMS = (is_in_named_parts, is_dashed)


def as_items(layout: Layout) -> list[Column]:
    """Return the columns in the rows that have a size and are switched on, and texts without the row's length."""
    size, columns = layout.size, list(layout.columns)
    if size.is_inside_text:
        column = size.columns[0]
        rests = tuple(found.rest if (found := length_in(cell, size.form)) else cell for cell in column.cells)
        columns[column.index] = replace(column, cells=rests)
        return columns
    columns = [_without_lengths(column, size.columns[0]) for column in columns]
    kept = [any(cells) for cells in zip(*(c.cells for c in (*size.columns, *layout.rivals(SIZE))), strict=True)]
    if switch := layout.switch:
        kept = [has_size and not switch.leaves_out(c) for has_size, c in zip(kept, switch.column.cells, strict=True)]
    return narrowed(columns, kept)


def _without_lengths(column: Column, size: Column) -> Column:
    """In codes such as `AX20-815` and `AX20-2310`, beside lengths of 815 and 2310, only `AX20` can name the stock."""
    if column.is_numeric or column is size or not size.varies:
        return column
    rests = tuple(without_length(cell, length) for cell, length in zip(column.cells, size.cells, strict=True))
    changed = sum(rest != cell for rest, cell in zip(rests, column.cells, strict=True))
    return replace(column, cells=rests, holds_the_size=True) if 2 * changed > len(column.filled) > 1 else column


def in_parts(first: Column, columns: list[Column]) -> Formula | None:
    """Return a size as feet, inches and a fraction, or as metres and centimetres, in neighbouring columns."""
    by_index = {column.index: column for column in columns if column.is_numeric or not column.filled}
    parts, second = [first], by_index.get(first.index + 1)
    if second and (first.title.unit, second.title.unit) == ("m", "cm"):
        return Formula((first, second), "+") if first.is_whole and _is_below(second, 100) else None
    if second and _may_be_inches(second, first):
        parts.append(second)
    last = by_index.get(parts[-1].index + 1)
    if last and _may_be_a_fraction(last, parts[-1]):
        parts.append(last)
    return Formula(tuple(parts), "+") if len(parts) > 1 else None


def _may_be_inches(column: Column, feet: Column) -> bool:
    if column.has_fractions or not _is_below(column, 12) or is_product(column, feet):
        return False
    may_be_feet = feet.is_whole and _is_below(feet, _MOST_FEET) and feet.title.unit in ("", "ft")
    is_unknown = bool(column.filled) and not column.title.role and bool(column.name or feet.name)
    return _are_feet_and_inches(feet, column) or (may_be_feet and is_unknown)


def _may_be_a_fraction(column: Column, whole: Column) -> bool:
    if column.title.says("fraction"):
        return column.has_fractions or _is_below(column, 16)
    return column.has_fractions and column.title.role in ("", "size") and whole.is_whole


def _are_feet_and_inches(feet: Column, inches: Column) -> bool:
    return (feet.title.unit, inches.title.unit, inches.title.role) == ("ft", "in", "size")


def _are_named_parts(first: Column, second: Column, third: Column | None = None) -> bool:
    if (first.title.unit, second.title.unit) == ("m", "cm"):
        return not first.title.says("length") or first.name[:3] == second.name[:3]
    if third:
        return _are_feet_and_inches(first, second) and third.title.says("fraction")
    return _are_feet_and_inches(first, second) or second.title.says("fraction")


def is_named_as_a_leg(column: Column) -> bool:
    """Whether it is like `Hook`, or like `B` and `Length A`, by which a bending schedule names the legs of a bar."""
    return column.title.says("leg") or bool(_LEG.fullmatch(column.name))


def are_like_diameters(layout: Layout) -> bool:
    """Whether a size that is not called a length may be the thickness of the bars, in a schedule with no lengths."""
    size = layout.size.columns[0]
    if size.title.says("length", "cut") or size.title.measure != "length" or layout.size.form:
        return False
    is_a_schedule = layout.has_names and len(layout.columns) > 2
    return size.title.says("diameter") or (is_a_schedule and size.is_whole and set(size.counts) <= _DIAMETERS)


def likeness(column: Column) -> tuple[float, ...]:
    """Return a key that sorts the columns which are most like sizes last."""
    title = column.title
    is_named = title.role == "size" and title.measure == "length"
    is_other = title.role not in ("", "size") or title.measure != "length" or column.has_leading_zeros
    is_long = _USUAL_LENGTHS[0] <= column.typical <= _USUAL_LENGTHS[1]
    is_plain = (is_named or column.has_units) and is_long
    return not is_other, is_plain, is_named, is_long, not column.is_whole, column.varies, column.typical


def _is_total_length(column: Column, layout: Layout) -> bool:
    """Whether it is another column times one that may count the pieces."""
    numeric = [other for other in layout.columns if other.is_numeric and other is not column][:MOST_FACTORS]
    counters = [other for other in numeric if other.is_whole and not other.has_units and not other.is_surely_running]
    sizes = [other for other in numeric if other.title.role in (column.title.role, "")]
    return any(is_product(column, size, counter) for size in sizes for counter in counters if size is not counter)


def _is_below(column: Column, limit: int) -> bool:
    return all(size.value < limit for size in column.sizes if size)


def _larger(first: Column, second: Column) -> Column | None:
    """Of a size and a quantity with no names, return the size."""
    if first.is_whole != second.is_whole:
        return second if first.is_whole else first
    rows = [(a, b) for a, b in zip(first.values, second.values, strict=True) if a and b]
    order = order_by_magnitude(*map(median, zip(*rows, strict=True))) if rows and first.is_whole else None
    agreeing = sum((a > b) == (order == "size-first") for a, b in rows)
    if order is None or agreeing < _NEARLY_ALL * len(rows):
        return None
    return first if order == "size-first" else second
