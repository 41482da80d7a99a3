"""The plausible ways to count the pieces from some columns: one of them, a product, a sum, a difference."""

import re
from itertools import combinations, groupby, islice, pairwise, permutations

from ..tables.columns import Column
from ..tables.formulas import EACH, IN_SETS, Formula
from . import quantities, sizes
from .arithmetic import factors_of, is_never_below, terms_of
from .layout import Layout

_SINGLES = 8
_FEW = 3  # columns are combined in every way; of more, only those that belong together

Group = tuple[Column, ...]


def ways_to_count(layout: Layout, suspects: list[Column], is_sure: bool) -> list[Formula]:
    """Return them, the likeliest first."""
    own = layout.quantity.columns[: 1 if layout.quantity.form == "/" else None]
    is_named = layout.has_names and not any(column.is_hidden for column in own)
    unnamed = [] if is_named or is_sure else [c for c in quantities.counters(layout) if c not in layout.material]
    counts = sorted({*own, *suspects, *unnamed}, key=lambda column: column.index)
    named = [column for column in counts if column.title.role == "quantity" or column in own]
    totals = [c for c in (counts if len(counts) <= _SINGLES else (counts[0], counts[-1])) if _is_total(c, counts)]
    terms = [
        c for c in counts if c not in totals[:1] and c.is_whole and not (c.is_running and c.title.role == "position")
    ]
    singles = [Formula((c,)) for c in dict.fromkeys([*totals, *named, *sorted(counts, key=quantities.likeness)])]
    is_by_chance = bool(totals) and totals[0].has_gaps and not totals[0].title.role
    totals, terms = ([], [c for c in counts if c.is_whole]) if is_by_chance else (totals, terms)
    runs = _runs(terms)
    sums = [Formula(run, "+") for run in runs]
    each = [Formula(run, EACH) for run in runs if layout.has_names]
    products = [Formula(factors, "*") for factors in _factors(terms, named)]
    lengths = [Formula((total, layout.size.columns[0]), "/") for total in sizes.totals_of(layout)[:2]]
    is_table = bool(runs) and (len(_families(terms)) > 0 or any(column.has_gaps for column in runs[0]))
    if is_table and not named and not totals:
        ways = [*sums[:1], *each[:1], *singles[:_SINGLES], *sums, *each, *products]
    else:
        ways = [*singles[:_SINGLES], *products, *sums, *each]
    places = tuple(column for column in terms if column.title.says("place"))
    is_by_place = len(places) > 1 and not totals and set(named) <= set(places)  # left and right, or floors, add up
    in_sets = _sums_in_sets(terms)
    ways = [*in_sets, Formula(places, "+"), *ways] if is_by_place else [*ways, *in_sets]
    ways += [Formula(pair, "-") for pair in _differences(counts, named)]
    ways = [*ways, *lengths] if suspects else [*lengths, *ways]
    return list(dict.fromkeys(ways if any(c.title.says("quantity") for c in named) else [*ways, Formula()]))


def _is_total(column: Column, counts: list[Column]) -> bool:
    return bool(factors_of(column, counts) or terms_of(column, counts))


def _families(columns: list[Column]) -> list[Group]:
    """Return the neighbours whose names begin alike, as `Week 12` and `Week 13` do."""
    groups = (tuple(run) for _, run in groupby(columns, lambda c: re.split(r"\d|(?<=\w\w) ", c.name)[0]))
    return [group for group in groups if len(group) > 1 and group[0].name]


def _runs(columns: list[Column]) -> list[Group]:
    """Return the groups that may be added up."""
    likely = [c for c in columns if not (c.is_running and len(c.counts) > 2 and c.counts[0] == 1)]
    adjacent = [tuple(c for _, c in run) for _, run in groupby(enumerate(likely), lambda pair: pair[1].index - pair[0])]
    longest = max(adjacent, key=len, default=())
    runs = [*_families(columns), *adjacent, tuple(likely), longest[1:], longest[:-1], tuple(columns)]
    return list(dict.fromkeys(run for run in runs if len(run) > 1))[: _FEW + 1]


def _factors(columns: list[Column], named: list[Column]) -> list[Group]:
    full = [c for c in columns if (named or not c.has_gaps) and (c.typical < 200 or len(columns) <= _FEW)]
    if len(full) <= _FEW:
        return [*combinations(full, 2), *combinations(full, _FEW)]
    with_named = [pair for pair in combinations(full[:_SINGLES], 2) if set(pair) & set(named)]
    return list(islice(with_named or pairwise(full), 2 * _FEW))


def _sums_in_sets(columns: list[Column]) -> list[Formula]:
    """Left and right, times the sets, which stand before or after them."""
    splits = [(columns[1:], columns[0]), (columns[:-1], columns[-1])] if len(columns) >= _FEW else []
    return [
        Formula((*terms, sets), IN_SETS)
        for terms, sets in splits
        if not sets.title.says("place")
        and (sets.title.says("sets") or all(c.title.says("place") for c in terms) or tuple(terms) in _families(columns))
    ]


def _differences(columns: list[Column], named: list[Column]) -> list[Group]:
    pairs = permutations(columns, 2) if len(columns) <= _FEW or named else pairwise(columns)
    possible = ((a, b) for a, b in pairs if (not named or a in named) and a.values != b.values and is_never_below(a, b))
    return list(islice(((a, b) for a, b in possible if b.typical * 20 >= a.typical or not all(b.values)), _FEW))
