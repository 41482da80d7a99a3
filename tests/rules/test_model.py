from dataclasses import replace

import numpy as np
import pytest

from engine import METHODS, Bins, Conflicts, Groups, InputError, Instance, Measure, Packing, Stock, solve, verify
from engine.bounds import is_short, lower_bound
from engine.rules.table import copies_to_join, join, may_join
from engine.runs.results import ResultCache, Run
from tests.rules.loads import MIXES, Load, random_loads, spelled


def parcels(*rules):
    return Instance.from_lines([5, 5, 0, 5], [1, 2, 1, 1], [Stock(10)], rules)


def test_lines_that_no_rule_tells_apart_are_one_type():
    instance = parcels(Measure([9, 1, 3, 1], [10]))
    assert (instance.sizes.tolist(), instance.counts.tolist()) == ([5, 5, 0], [1, 3, 1])
    assert instance.lines.types.tolist() == [0, 1, 2, 1]


def test_bins_with_other_lines_are_parted():
    instance = Instance.from_lines([5, 5], [5, 3], [Stock(10)], [Measure([1, 1], [2])])
    assert solve(instance, "ffd").by_line == (Bins(0, 2, {0: 2}), Bins(0, 1, {0: 1, 1: 1}), Bins(0, 1, {1: 2}))


def test_the_fingerprint_tells_rules_apart_but_not_the_order_of_lines():
    rules = [
        Measure([9, 1, 3, 1], [10]),
        Measure([9, 1, 3, 1], [11]),
        Measure([9, 1, 4, 1], [10]),
        Groups([[0], [1], [2], [1]], 1),
        Groups([[0], [1], [2], [1]], 2),
        Groups([[0], [1], [], [1]], 1),
        Conflicts([[0], [1], [2], [1]], [(0, 1), (1, 2)]),
        Conflicts([[0], [1], [2], [1]], [(0, 1), (2, 2)]),
    ]
    assert len({parcels(rule).fingerprint for rule in rules}) == len(rules)
    turned = Instance.from_lines([5, 0, 5, 5], [1, 1, 2, 1], [Stock(10)], [Measure([1, 3, 1, 9], [10])])
    assert turned.fingerprint == parcels(rules[0]).fingerprint


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: parcels(Measure([1, 1, 1], [10])), "3 amounts"),
        (lambda: parcels(Measure([1, 1, 1, 1], [10, 10])), "2 limits"),
        (lambda: parcels(Measure([1, 1, -1, 1], [10])), "not -1"),
        (lambda: parcels(Measure([1, 1, 11, 1], [10])), "even alone"),
        (lambda: parcels(Groups([[0], [1, 2], [], []], 1)), "even alone"),
        (lambda: parcels(Groups([[0]] * 4, 0)), "most groups"),
        (lambda: parcels(Conflicts([[0]] * 4, [(0, 1, 2)])), "in pairs"),
        (parcels, "above zero"),
    ],
)
def test_bad_rules_are_refused(make, cause):
    with pytest.raises(InputError, match=cause):
        make()


@pytest.mark.parametrize("method", [name for name in METHODS if name not in ("auto", "ffd")])
def test_other_methods_say_which_rule_they_cannot_keep(method):
    with pytest.raises(InputError, match="cannot keep items apart"):
        solve(parcels(Conflicts([[0], [1], [], []], [(0, 1)])), method)


def test_a_conflict_between_two_groups_takes_two_columns_however_many_items():
    lines = range(1, 5001)
    instance = Instance.from_lines(lines, [1] * 5000, [Stock(10**5)], [Conflicts([[n % 3] for n in lines], [(0, 1)])])
    assert instance.table.loads.shape == (5000, 3)


@pytest.mark.parametrize("mix", MIXES, ids="+".join)
def test_verify_and_the_table_allow_just_the_bins_that_the_rules_do(mix):
    random = np.random.default_rng(0)
    for load in random_loads(mix, 15):
        for _ in range(6):
            counts = np.array([random.integers(count + 1) for count in load.counts])
            counts[random.integers(len(counts))] = 1
            stock, whole = int(random.integers(len(load.stock))), load.instance()
            whole = replace(whole, stock=[Stock(kind.size) for kind in whole.stock])
            by_type = np.bincount(whole.lines.types, counts).astype(np.int64)
            allowed = load.allows(stock, spelled(dict(enumerate(counts))))
            assert is_verified(whole.part(by_type), stock) == allowed == is_joined(whole.table, by_type, stock)


def is_verified(instance, stock):
    try:
        verify(instance, Packing.from_bins([Bins(stock, 1, dict(enumerate(instance.counts.tolist())))]))
    except ValueError:
        return False
    return True


def is_joined(table, counts, stock):
    held = np.zeros_like(table.loads[0])
    for item, count in zip(table.loads[counts > 0], counts[counts > 0], strict=True):
        if not may_join(table, held, item, stock) or copies_to_join(table, held, item, stock, count) < count:
            return False
        join(table, held, item, count, held)
    return True


@pytest.mark.parametrize("mix", MIXES, ids="+".join)
def test_first_fit_keeps_every_rule_and_the_quick_bounds_hold(mix):
    for load in random_loads(mix, 25):
        instance, best = load.instance(), load.optimum()
        result = solve(instance, "ffd")
        load.recount(result.by_line, result.unplaced_lines)
        assert lower_bound(instance)[0] <= best
        assert best == float("inf") or not is_short(instance)
        assert not result.unplaced or any(kind.count is not None for kind in load.stock)


def test_a_cached_result_knows_which_of_two_types_of_one_size_is_left_out(store):
    load = Load([5, 5], [1, 2], [Stock(10, 1)], measures=[([9, 5], [10])])
    run, cache = Run(load.instance(), "ffd"), ResultCache(store)
    cache.save([(run, run.solve())])
    (loaded,) = cache.load([run])
    assert (loaded.by_line, loaded.unplaced_lines, loaded.unplaced) == ((Bins(0, 1, {0: 1}),), {1: 2}, ((5, 2),))
