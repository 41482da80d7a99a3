import math
from fractions import Fraction
from threading import Event

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from engine import Instance, solve
from engine.heuristics import augnn, augnn_long
from engine.heuristics.augnn_sort import sort_by_keys
from engine.rng import new_state, uniform
from tests.naive import bins_of, items_of, small_instances


def first_fit(sizes, order, capacity):
    free_space, bin_of = [], {}
    for item in order:
        number = next((n for n, room in enumerate(free_space) if room >= sizes[item]), len(free_space))
        if number == len(free_space):
            free_space.append(capacity)
        free_space[number] -= sizes[item]
        bin_of[item] = number
    return free_space, bin_of


def plain_network(instance, seed, alpha, iterations, reinforcement=0, backtrack=0, strategy="paper"):
    """Return the best bins, and the iteration and bin count of every new best."""
    sizes, random = items_of(instance), new_state(seed)
    items, bound = range(len(sizes)), math.ceil(instance.total_size / instance.capacity)
    rate = float(Fraction(alpha) * instance.unit ** (2 if strategy == "paper" else 1))
    weights, steps = [1.0] * len(sizes), [0.0] * len(sizes)
    best, before, stale, bests = math.inf, 0, 0, []
    for iteration in range(1, iterations + 1):
        free_space, bin_of = first_fit(sizes, sorted(items, key=lambda i: -sizes[i] * weights[i]), instance.capacity)
        used, stale = len(free_space), stale + 1
        if used < best:
            best, stale = used, 0
            bests.append((iteration, used))
            bins = [[sizes[i] for i in items if bin_of[i] == number] for number in range(used)]
        if used == bound:
            break
        if used == best:
            best_weights = weights.copy()
        if backtrack and stale == backtrack:
            weights, stale = best_weights.copy(), 0
        elif used < before:
            weights = [weight + reinforcement * step for weight, step in zip(weights, steps, strict=True)]
        for i in items:
            draw = uniform(random)
            step = rate * (used - bound) * draw * sizes[i] * (free_space[bin_of[i]] if strategy == "paper" else 1)
            steps[i] = step if draw < 0.5 else -step
            weights[i] += steps[i]
        before = used
    return sorted(bins, reverse=True), bests


def assert_like_plain(instance, seed, **parameters):
    bins, bests = plain_network(instance, seed, **parameters)
    result = solve(instance, "augnn", parameters=parameters, seed=seed, time_limit=600)
    assert bins_of(result) == bins
    assert [(step.iteration or 1, step.cost) for step in result.history[:-1]] == bests
    return bests


def middling(count, capacity, seed=0):
    """Items of a quarter to a half of the capacity, on which First Fit Decreasing does badly."""
    return Instance.from_items(np.random.default_rng(seed).integers(capacity // 4, capacity // 2, count), capacity)


rules = st.fixed_dictionaries(
    {
        "alpha": st.sampled_from([0, 1e-9, 1e-5, 1e-3, 1000]),
        "reinforcement": st.sampled_from([0, 1.5, 100]),
        "backtrack": st.sampled_from([0, 1, 4]),
        "strategy": st.sampled_from(["paper", "agarwal"]),
    }
)


@given(small_instances(most_items=70), rules, st.integers(0, 99))
def test_it_packs_as_the_plain_algorithm_does(instance, rule, seed):
    assert_like_plain(instance, seed, iterations=20, **rule)


@settings(max_examples=40)
@given(st.integers(30, 140), st.sampled_from([100, 2**15 - 1, 2**15, 10**12]), rules, st.integers(0, 99))
def test_it_is_the_plain_algorithm_at_any_capacity(count, capacity, rule, seed):
    assert_like_plain(middling(count, capacity, seed), seed, iterations=25, **rule)


@pytest.mark.parametrize(("reinforcement", "backtrack"), [(0, 0), (3, 0), (0, 5), (3, 5)])
def test_a_long_search_finds_each_best_at_the_plain_algorithm_s_iteration(reinforcement, backtrack):
    rule = {"alpha": 5e-8, "reinforcement": reinforcement, "backtrack": backtrack}
    assert len(assert_like_plain(middling(300, 1000), 1, iterations=120, **rule)) > 1


@settings(max_examples=30)
@given(st.integers(30, 140), rules, st.integers(0, 99))
def test_the_kernels_for_long_lists_are_the_plain_algorithm_too(count, rule, seed):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(augnn, "MOST_SHORT_ITEMS", 0)
        patch.setattr(augnn_long, "_SLICE_ITEMS", 16)
        assert_like_plain(middling(count, 1000, seed), seed, iterations=25, **rule)


def test_short_and_long_kernels_agree_on_the_longest_short_list(monkeypatch):
    instance, parameters = middling(augnn.MOST_SHORT_ITEMS, 1000), {"iterations": 30}
    short = solve(instance, "augnn", parameters=parameters, time_limit=600)
    monkeypatch.setattr(augnn, "MOST_SHORT_ITEMS", 0)
    assert bins_of(solve(instance, "augnn", parameters=parameters, time_limit=600)) == bins_of(short)


@pytest.mark.parametrize("count", [1, 63, 64, 65, 128, 250, 500, 1000, 2047, 4096])
@pytest.mark.parametrize("spread", [0, 1e-9, 1, 1e120])
def test_the_sort_is_exact_and_keeps_ties_in_list_order(count, spread):
    random = np.random.default_rng(count)
    keys = random.integers(-3, 40, count) + spread * random.normal(size=count).round(2)
    table, order = np.zeros((2, max(64, 1 << (count - 1).bit_length())), np.int32)
    sort_by_keys(keys, table, order)
    assert order[:count].tolist() == np.argsort(-keys, kind="stable").tolist()


def test_the_first_iteration_is_first_fit_decreasing():
    instance = middling(300, 150)
    assert bins_of(solve(instance, "augnn", parameters={"iterations": 1})) == bins_of(solve(instance, "ffd"))


def test_the_default_alpha_is_rescaled_to_other_units_and_says_so():
    sizes = np.random.default_rng(0).integers(38, 75, 120)
    own, longer = (solve(Instance.from_items(sizes * k, 150 * k), "augnn") for k in (1, 40))
    assert bins_of(own) == bins_of(longer) == bins_of(solve(own.instance, "augnn", parameters={"alpha": 2.1e-6}))
    assert own.notes == ()
    assert "rescaled to 1.31e-09" in longer.notes[0]


def test_a_given_alpha_is_in_the_file_s_own_units():
    sizes = np.random.default_rng(0).integers(250, 500, 120)
    tenths = solve(Instance.from_items(sizes / 10, 100), "augnn", parameters={"alpha": 2**-18 * 100})
    whole = solve(Instance.from_items(sizes, 1000), "augnn", parameters={"alpha": 2**-18})
    assert bins_of(tenths) == bins_of(whole)


@pytest.mark.parametrize("unit", [1e-25, 1e25])
@pytest.mark.parametrize("alpha", [None, 1000])
def test_extreme_units_and_rates_still_give_a_packing(unit, alpha):
    small = middling(90, 10**12)
    instance = Instance(small.sizes, small.counts, small.stock, unit=small.unit * Fraction(unit) ** 10)
    result = solve(instance, "augnn", parameters={"alpha": alpha, "reinforcement": 100, "iterations": 300})
    assert result.bins <= solve(instance, "ffd").bins


@pytest.mark.parametrize("count", [500, 200_000])
def test_a_cancelled_run_returns_its_best_packing(count):
    cancel = Event()
    result = solve(
        middling(count, 1000),
        "augnn",
        parameters={"iterations": 10**9},
        time_limit=600,
        cancel=cancel,
        on_progress=lambda progress: cancel.set() if progress.iteration >= 2 else None,
    )
    assert result.stop == "cancelled"
    assert result.bins <= solve(result.instance, "ffd").bins
