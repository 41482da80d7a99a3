"""Columns that are worked out from others. Floats will do: they only tell what a column is."""

import math
from collections.abc import Sequence
from itertools import combinations

from ..tables.columns import Column

MOST_FACTORS = 8  # columns that are tried against each other
_TOTAL_SCALES = (1, 1000, 12, 100)  # a total length is often in metres, or in feet
_LONGEST_SUM = 60  # columns: the weeks of a year


def is_product(column: Column, first: Column, second: Column | None = None) -> bool:
    """Whether it is `first` times `second` in nearly every row, as a total length is; or equals `first`."""
    factors = second.values if second else [1.0] * len(column.values)
    rows = [(a, b * c) for a, b, c in zip(column.values, first.values, factors, strict=True) if a and b and c]
    if not rows or (second and set(factors) <= {1, None} and column.index < first.index):
        return False
    return any(
        sum(math.isclose(own * scale, product, rel_tol=0.01) for own, product in rows) >= 0.8 * len(rows)
        for scale in (_TOTAL_SCALES if second else (1,))
    )


def counts_of(column: Column) -> list[float]:
    """Return its numbers, with 0 for an empty cell."""
    return [value or 0 for value in column.values]


def factors_of(column: Column, others: Sequence[Column]) -> tuple[Column, ...]:
    """Return two or three of the others whose product it is exactly, in every row; or nothing."""
    own, others = counts_of(column), [other for other in others if other is not column][:MOST_FACTORS]
    counts = {other: counts_of(other) for other in others}
    for factors in (*combinations(others, 2), *combinations(others[:5], 3)):
        if any(own) and all(math.prod(row) == n for n, *row in zip(own, *(counts[f] for f in factors), strict=True)):
            return factors
    return ()


def terms_of(column: Column, others: Sequence[Column]) -> tuple[Column, ...]:
    """Return the columns next to it, two at least, whose sum it is in every row; or nothing."""
    before = [other for other in reversed(others) if other.index < column.index]
    for side in (before, [other for other in others if other.index > column.index]):
        rest = counts_of(column)
        for taken, other in enumerate(side[:_LONGEST_SUM], 1):
            rest = [left - term for left, term in zip(rest, counts_of(other), strict=True)]
            if min(rest, default=-1) < 0:
                break
            if taken > 1 and not any(rest):
                return tuple(sorted(side[:taken], key=lambda term: term.index))
    return ()


def is_sum(column: Column, terms: Sequence[Column]) -> bool:
    """Whether it is the sum of these in every row."""
    rows = zip(counts_of(column), *map(counts_of, terms), strict=True)
    return all(math.isclose(own, sum(parts)) for own, *parts in rows)


def is_never_below(column: Column, other: Column) -> bool:
    """Whether it is at least the other in every row, as what was ordered is to what is cut."""
    return all(a >= b for a, b in zip(counts_of(column), counts_of(other), strict=True))


def is_multiple(column: Column, size: Column) -> bool:
    """Whether it is a whole number of sizes in every row, at one scale, and not always one."""
    rows = [a / b for a, b in zip(column.values, size.values, strict=True) if a and b]
    return any(
        all(abs(ratio * scale - round(ratio * scale)) < 0.005 and ratio * scale > 0.9 for ratio in rows)
        and any(1.5 < ratio * scale < 2000 for ratio in rows)
        for scale in _TOTAL_SCALES
    )


def follows(column: Column, amounts: Sequence[float | None], groups: Sequence[object]) -> bool:
    """Whether it is proportional to the amounts within each group, as a weight is to a length of one profile."""
    ratios: dict[object, tuple[float, float]] = {}
    checked = 0
    for value, amount, group in zip(column.values, amounts, groups, strict=True):
        if value and amount:
            ratio, first = ratios.setdefault(group, (value / amount, amount))
            if abs(value - ratio * amount) > max(0.02 * value, 0.06):
                return False
            checked += not math.isclose(amount, first, rel_tol=0.1)
    return checked > 1
