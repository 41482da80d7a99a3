"""The plausible ways to count the pieces from some columns: one of them, a product, a sum, a difference."""

import re
from itertools import combinations, groupby, islice, pairwise, permutations

from ..tables.columns import Column
from ..tables.formulas import EACH, IN_SETS, Formula
from . import quantities
from .amounts import totals_of
from .arithmetic import factors_of, is_never_below, terms_of
from .layout import QUANTITY, Layout

_SINGLES = 8
_FEW = 3  # columns are combined in every way; of more, only those that belong together
_MOST_SETS = 200
_FAR_SMALLER = 20  # times: such a column is not what has been cut of another

Group = tuple[Column, ...]


def ways_to_count(layout: Layout, is_sure: bool) -> list[Formula]:
    """Return them, the likeliest first."""
    counts = _candidates(layout, is_sure)
    named = [column for column in counts if column.title.role == "quantity" or column in layout.quantity.columns]
    totals = _totals(counts)
    terms = [column for column in counts if _may_be_a_term(column) and column not in totals[:1]]
    singles = [Formula((c,)) for c in dict.fromkeys([*totals, *named, *sorted(counts, key=quantities.likeness)])]
    sums, products = _sums(terms, layout.has_names), _products(terms, named)
    ways = [*singles[:_SINGLES], *products, *sums, *_sums_in_sets(terms), *_differences(counts, named)]
    if not totals:
        ways = [*_likeliest(terms, named, sums), *ways]
    lengths = [Formula((total, layout.size.columns[0]), "/") for total in totals_of(layout)[:2]]
    ways = [*ways, *lengths] if layout.suspects[QUANTITY] else [*lengths, *ways]
    if not any(column.title.says("quantity") for column in named):
        ways.append(Formula())
    return list(dict.fromkeys(ways))


def _candidates(layout: Layout, is_sure: bool) -> list[Column]:
    counts = {*layout.quantity.spent, *layout.suspects[QUANTITY]}
    if not is_sure and (not layout.has_names or any(column.is_hidden for column in layout.quantity.columns)):
        counts |= set(quantities.counters(layout)) - set(layout.material)
    return sorted(counts, key=lambda column: column.index)


def _totals(counts: list[Column]) -> list[Column]:
    """Return those that are the product or the sum of others. An unknown one with gaps is so only by chance."""
    tried = counts if len(counts) <= _SINGLES else [counts[0], counts[-1]]
    totals = [column for column in tried if factors_of(column, counts) or terms_of(column, counts)]
    return [] if totals and totals[0].has_gaps and not totals[0].title.role else totals


def _may_be_a_term(column: Column) -> bool:
    return column.is_whole and not (column.is_running and column.title.role == "position")


def _likeliest(terms: list[Column], named: list[Column], sums: list[Formula]) -> list[Formula]:
    """Left and right, or floors, add up; so do the columns of a table of counts, unless each is a material."""
    places = tuple(column for column in terms if column.title.says("place"))
    if len(places) > 1 and set(named) <= set(places):
        return [*_sums_in_sets(terms), Formula(places, "+")]
    is_table = bool(sums) and (bool(_families(terms)) or any(column.has_gaps for column in sums[0].columns))
    return sums[:2] if is_table and not named else []


def _families(columns: list[Column]) -> list[Group]:
    """Return the neighbours whose names begin alike, as `Week 12` and `Week 13` do."""
    groups = (tuple(run) for _, run in groupby(columns, lambda c: re.split(r"\d|(?<=\w\w) ", c.name)[0]))
    return [group for group in groups if len(group) > 1 and group[0].name]


def _sums(columns: list[Column], has_names: bool) -> list[Formula]:
    """Return the groups that may be added up, or, where they have names, be a material each."""
    likely = [c for c in columns if not (c.is_running and len(c.counts) > 2 and c.counts[0] == 1)]
    adjacent = [tuple(c for _, c in run) for _, run in groupby(enumerate(likely), lambda pair: pair[1].index - pair[0])]
    longest = max(adjacent, key=len, default=())
    runs = dict.fromkeys([*_families(columns), *adjacent, tuple(likely), longest[1:], longest[:-1], tuple(columns)])
    offered = [run for run in runs if len(run) > 1][: _FEW + 1]
    return [Formula(run, form) for run in offered for form in (("+", EACH) if has_names else ("+",))]


def _products(columns: list[Column], named: list[Column]) -> list[Formula]:
    full = [c for c in columns if (named or not c.has_gaps) and (c.typical < _MOST_SETS or len(columns) <= _FEW)]
    if len(full) <= _FEW:
        return [Formula(factors, "*") for factors in (*combinations(full, 2), *combinations(full, _FEW))]
    with_named = [pair for pair in combinations(full[:_SINGLES], 2) if set(pair) & set(named)]
    return [Formula(pair, "*") for pair in islice(with_named or pairwise(full), 2 * _FEW)]


def _sums_in_sets(columns: list[Column]) -> list[Formula]:
    """Left and right, times the sets, which stand before or after them."""
    splits = [(columns[1:], columns[0]), (columns[:-1], columns[-1])] if len(columns) >= _FEW else []
    return [
        Formula((*terms, sets), IN_SETS)
        for terms, sets in splits
        if not sets.title.says("place")
        and (sets.title.says("sets") or all(c.title.says("place") for c in terms) or tuple(terms) in _families(columns))
    ]


def _differences(columns: list[Column], named: list[Column]) -> list[Formula]:
    pairs = permutations(columns, 2) if len(columns) <= _FEW or named else pairwise(columns)
    possible = (pair for pair in pairs if pair[0] in (named or columns) and _may_be_done_of(*pair))
    return [Formula(pair, "-") for pair in islice(possible, _FEW)]


def _may_be_done_of(wanted: Column, done: Column) -> bool:
    is_alike = done.typical * _FAR_SMALLER >= wanted.typical or not all(done.values)
    return is_alike and wanted.values != done.values and is_never_below(wanted, done)
