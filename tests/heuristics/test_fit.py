from collections import Counter
from threading import Event

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine import Instance, solve
from engine.heuristics import best_fit_tree, fit
from engine.rng import below, new_state
from tests.heuristics import twins
from tests.naive import bins_of, items_of, small_instances


def shuffled(instance, seed):
    items, random = items_of(instance), new_state(seed)
    for position in range(len(items)):
        other = position + below(random, len(items) - position)
        items[position], items[other] = items[other], items[position]
    return items


def assert_rules_match_their_twins(instance, seed):
    items, capacity = shuffled(instance, seed), instance.capacity
    assert bins_of(solve(instance, "nf", seed=seed)) == twins.in_order(twins.next_fit(items, capacity))
    assert bins_of(solve(instance, "ff", seed=seed)) == twins.in_order(twins.first_fit(items, capacity))
    assert twins.loads(bins_of(solve(instance, "bf", seed=seed))) == twins.loads(twins.best_fit(items, capacity))


@given(small_instances(most_items=60) | small_instances(most_items=60, most_capacity=10**12), st.integers(0, 99))
def test_the_rules_match_their_twins(instance, seed):
    assert_rules_match_their_twins(instance, seed)


@pytest.mark.parametrize(("least", "capacity"), [(1, 12), (1, 1000), (1, 10**9), (3 * 10**8, 10**9)])
def test_the_rules_match_their_twins_in_deep_trees_and_many_slices(least, capacity, monkeypatch):
    monkeypatch.setattr(fit, "_SLICE_ITEMS", 97)
    sizes = np.random.default_rng(1).integers(least, capacity, 1500)
    assert_rules_match_their_twins(Instance.from_items([*sizes, 1], capacity), seed=3)


@pytest.mark.parametrize("capacity", [40, 1000, 10**9])
@pytest.mark.parametrize("items_per_shelf", [1, 50])
def test_best_fit_finds_the_fullest_bin_when_most_are_shelved(capacity, items_per_shelf, monkeypatch):
    monkeypatch.setattr(best_fit_tree, "_NEARLY_FULL", 2)
    monkeypatch.setattr(best_fit_tree, "_ITEMS_PER_SHELF", items_per_shelf)
    instance = Instance.from_items(np.random.default_rng(2).integers(1, capacity, 800), capacity)
    assert twins.loads(bins_of(solve(instance, "bf"))) == twins.loads(twins.best_fit(shuffled(instance, 0), capacity))


def test_every_order_is_about_as_likely():
    instance = Instance.from_items([6, 7, 8], 10)
    orders = Counter(tuple(solve(instance, "nf", seed=seed).packing.size_index) for seed in range(600))
    assert len(orders) == 6 and min(orders.values()) > 70


@pytest.mark.parametrize("method", ["nf", "ff", "bf"])
def test_a_cancel_leaves_the_rest_to_next_fit_and_says_so(method):
    cancel = Event()
    cancel.set()
    result = solve(Instance.from_items(np.arange(20, 100), 150, [1000] * 80), method, cancel=cancel)
    assert result.stop == "cancelled"
    assert "Next Fit" in result.notes[0]
