from itertools import combinations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine import Instance, solve, verify
from engine.heuristics import descent, perturbation, window
from engine.rng import new_state
from tests.heuristics import twins
from tests.naive import bins_of, small_instances

instances = small_instances(most_capacity=40) | small_instances(most_capacity=10**12)


def triplets(bins, seed=0, scale=1):
    """Items that fill `bins` bins exactly, three to a bin."""
    random, capacity = np.random.default_rng(seed), 1000 * scale
    first = random.integers(380 * scale, 490 * scale, bins)
    second = random.integers(250 * scale, (capacity - first) // 2)
    return Instance.from_items(np.concatenate([first, second, capacity - first - second]), capacity)


def loose_window(instance, seed):
    return window.open_window(instance, solve(instance, "nf", seed=seed).packing, np.random.default_rng(seed))


def best_gain(assignment):
    """The most that one move or swap adds to the sum of squared loads, in Python's exact integers."""
    capacity, sizes, bin_of, load = assignment.capacity, *(array.tolist() for array in assignment[1:])
    moves = [(size, home, target) for size, home in zip(sizes, bin_of, strict=True) for target in set(bin_of)]
    swaps = [(sizes[a] - sizes[b], bin_of[a], bin_of[b]) for a, b in combinations(range(len(sizes)), 2)]
    return max(
        (
            (load[home] - shift) ** 2 + (load[target] + shift) ** 2 - load[home] ** 2 - load[target] ** 2
            for shift, home, target in moves + swaps
            if home != target and load[target] + shift <= capacity
        ),
        default=0,
    )


@given(instances, st.integers(0, 9))
def test_the_descent_takes_the_best_change_and_ends_where_none_gains(instance, seed):
    opened = loose_window(instance, seed)
    assignment, scratch = opened.assignment, np.empty(instance.item_count + 1, np.int64)
    found = max(descent._best_move(assignment, scratch)[0], descent._best_swap(assignment, scratch)[0])
    assert 2 * found == pytest.approx(max(best_gain(assignment), 0))
    assert descent._descend(assignment, scratch)
    assert best_gain(assignment) <= 0
    verify(instance, opened.repacked(assignment.bin_of))


@given(instances, st.integers(0, 9))
def test_shaking_keeps_the_packing_valid_and_opens_no_bin(instance, seed):
    opened = loose_window(instance, seed)
    descent._shake(opened.assignment, new_state(seed), 5, np.empty(instance.item_count + 1, np.int64))
    packing = opened.repacked(opened.assignment.bin_of)
    verify(instance, packing)
    assert packing.bins <= opened.packing.bins


@given(st.lists(st.integers(1, 25), min_size=1, max_size=10), st.integers(0, 60))
def test_the_one_bin_search_on_an_unsorted_list_matches_its_twin(sizes, room):
    same_before = [max((p for p in range(at) if sizes[p] == size), default=-1) for at, size in enumerate(sizes)]
    scratch = perturbation._Scratch(*np.zeros((7, len(sizes)), np.int64))
    scratch.listed_size[:], scratch.same_before[:] = sizes, same_before
    depth, _ = perturbation._fullest_subset(scratch, room, min(sizes))
    assert [sizes[position] for position in scratch.best_path[:depth]] == twins.fullest_subset(sizes, room)


def test_it_finds_the_triplets_that_mbs_prime_misses_and_records_the_way():
    instance = triplets(40)
    result = solve(instance, "vns", time_limit=600)
    assert (result.bins, result.stop) == (40, "proved")
    assert (result.history[0].iteration, result.history[0].cost) == (0, solve(instance, "mbs-prime").bins)
    assert result.history[0].cost > 40 and result.history[-1].iteration > 0


def test_with_no_patience_and_no_shakes_it_is_mbs_prime():
    instance = triplets(40)
    result = solve(instance, "vns", parameters={"patience": 0, "shakes": 0})
    assert bins_of(result) == bins_of(solve(instance, "mbs-prime"))


@pytest.mark.parametrize("scale", [1, 10**9])
def test_the_packing_does_not_depend_on_how_the_slices_fall(scale, monkeypatch):
    def run():
        result = solve(triplets(30, scale=scale), "vns", parameters={"patience": 200}, seed=4, time_limit=600)
        return bins_of(result), result.history[-1].iteration

    expected, take_steps = run(), perturbation._take_steps
    monkeypatch.setattr(perturbation, "_take_steps", lambda *arguments: take_steps(*arguments[:-1], 1))
    assert run() == expected


def test_a_long_list_is_improved_through_a_window(monkeypatch):
    monkeypatch.setattr(window, "WINDOW_ITEMS", 150)
    instance = triplets(400)
    assert solve(instance, "vns", time_limit=600).bins < solve(instance, "mbs-prime").bins


def test_a_window_takes_some_bins_of_a_group_and_leaves_the_others():
    instance = Instance.from_items([7, 5, 3], 20, [10**5] * 3)
    opened = window.open_window(instance, solve(instance, "nfd").packing, np.random.default_rng(0))
    assert window.WINDOW_ITEMS - 6 < len(opened.size_index) <= window.WINDOW_ITEMS
    verify(instance, opened.repacked(opened.assignment.bin_of))


def test_bins_too_crowded_for_a_window_are_left_alone():
    instance = Instance.from_items([7, 5, 3], 100_000, [10**5, 10**5, 110_000])
    opened = window.open_window(instance, solve(instance, "nfd").packing, np.random.default_rng(0))
    assert opened.bins_outside == opened.packing.bins
