import numpy as np
import pytest
from hypothesis import given

from engine import Instance, Stock, solve, verify
from engine.heuristics import best_fit_groups, decreasing
from tests.heuristics import twins
from tests.naive import bins_of, items_of, small_instances

instances = small_instances(most_items=60, most_capacity=40) | small_instances(most_items=80, most_capacity=10**12)


@given(instances)
def test_next_fit_decreasing_matches_its_twin(instance):
    assert bins_of(solve(instance, "nfd")) == twins.in_order(twins.next_fit(items_of(instance), instance.capacity))


@given(instances)
def test_first_fit_decreasing_matches_its_twin(instance):
    assert bins_of(solve(instance, "ffd")) == twins.in_order(twins.first_fit(items_of(instance), instance.capacity))


@given(instances)
def test_best_fit_decreasing_matches_its_twin(instance):
    expected = twins.best_fit(items_of(instance), instance.capacity)
    assert twins.loads(bins_of(solve(instance, "bfd"))) == twins.loads(expected)


@pytest.mark.parametrize("seed", range(6))
def test_groups_that_split_often_match_the_twins(seed):
    random = np.random.default_rng(seed)
    instance = Instance.from_items(random.integers(1, 700, 60), 997, random.integers(1, 25, 60))
    items = items_of(instance)
    assert twins.loads(bins_of(solve(instance, "bfd"))) == twins.loads(twins.best_fit(items, 997))
    assert bins_of(solve(instance, "ffd")) == twins.in_order(twins.first_fit(items, 997))


def test_a_small_size_may_reach_every_group():
    large = list(range(6000, 6300, 3))
    instance = Instance.from_items([*large, 1000, 300, 100, 30, 10, 3, 1], 10_000, [1] * 100 + [300] + [200] * 6)
    assert twins.loads(bins_of(solve(instance, "bfd"))) == twins.loads(twins.best_fit(items_of(instance), 10_000))


@pytest.mark.parametrize("method", ["nfd", "ffd", "bfd", "mbs", "mbs-prime"])
def test_a_billion_items_of_seven_sizes_make_few_groups(method):
    instance = Instance.from_items([3100, 2203, 1750, 1299, 870, 455, 121], 6000, [10**9 // 7] * 7)
    result = solve(instance, method)
    assert len(result.packing.repeats) < 40
    assert result.bins < 1.5 * result.lower_bound


@pytest.mark.parametrize("pack", [decreasing.pack_first_fit_decreasing, decreasing.pack_best_fit_decreasing])
def test_a_stop_leaves_the_rest_to_next_fit_and_says_so(pack):
    sizes = np.arange(1, 3 * max(decreasing._SLICE_ENTRIES, best_fit_groups._SLICE_STEPS))
    instance, notes = Instance.from_items(sizes, len(sizes) + 1), []
    packing = pack(instance, lambda: False, notes)
    verify(instance, packing)
    assert packing.bins > pack(instance).bins
    assert len(notes) == 1 and "Next Fit" in notes[0]


def test_each_bin_moves_to_the_cheapest_stock_that_holds_it():
    result = solve(Instance([6, 4, 3], [1, 1, 1], (Stock(10, None, 10), Stock(4, None, 3))), "ffd")
    assert [(pattern.stock, pattern.load) for pattern in result.patterns] == [(0, 10), (1, 3)]


def test_items_stay_out_when_the_stock_runs_out():
    result = solve(Instance([6, 4], [3, 1], (Stock(10, 2),)), "ffd")
    assert (bins_of(result), result.unplaced) == ([[6, 4], [6]], ((6, 1),))
