import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine import Instance, Result, solve, verify
from engine.benchmarks.files import read_path
from engine.benchmarks.optima import published_optimum
from engine.heuristics.mbs import pack_minimum_slack
from tests.heuristics import twins
from tests.naive import bins_of, items_of, small_instances


def twin_bins(instance, largest_first):
    return twins.in_order(twins.minimum_slack(items_of(instance), instance.capacity, largest_first))


def packed_bins(instance, largest_first, **options):
    packing = pack_minimum_slack(instance, largest_first, lambda: True, **options)
    return bins_of(Result(instance, packing, "mbs", 0, "", "finished", 0.0))


@given(small_instances(most_capacity=30) | small_instances(most_capacity=10**12), st.booleans())
def test_the_packing_is_that_of_the_plain_recursion(instance, largest_first):
    assert bins_of(solve(instance, "mbs-prime" if largest_first else "mbs")) == twin_bins(instance, largest_first)


@given(small_instances(most_capacity=30) | small_instances(most_capacity=3000), st.booleans())
def test_the_subset_sum_table_picks_the_subset_that_the_search_would(instance, largest_first):
    assert packed_bins(instance, largest_first, most_nodes=1) == twin_bins(instance, largest_first)


@pytest.mark.parametrize("largest_first", [False, True])
@pytest.mark.parametrize("seed", range(10))
def test_search_and_table_agree_on_sizes_with_counts(seed, largest_first):
    random = np.random.default_rng(seed)
    sizes, counts = random.integers(150, 600, 7), random.integers(1, 6, 7)
    instance = Instance.from_items(sizes, 1009, counts)
    too_fine_for_a_table = Instance.from_items(sizes * 10**8 + 1, 1009 * 10**8 + 99, counts)
    for case in (instance, too_fine_for_a_table):
        assert packed_bins(case, largest_first) == twin_bins(case, largest_first)
    assert packed_bins(instance, largest_first, most_nodes=1) == twin_bins(instance, largest_first)


@pytest.mark.parametrize("method", ["mbs", "mbs-prime"])
@pytest.mark.parametrize("odd_ones", [[], [999]])
def test_even_sizes_with_an_odd_capacity_end_by_themselves_and_exactly(method, odd_ones):
    sizes = 2 * np.random.default_rng(0).integers(1, 50, 1000)
    result = solve(Instance.from_items([*sizes, *odd_ones], 1001), method, time_limit=600)
    assert (result.stop, result.notes) == ("proved", ())


def test_a_search_that_is_cut_short_says_so():
    sizes = 2 * np.random.default_rng(0).integers(10**10, 2 * 10**10, 100)
    result = solve(Instance.from_items([*sizes, 10**12 - 3], 10**12 - 1), "mbs", time_limit=600)
    assert result.stop in ("finished", "proved")
    assert "cut short" in result.notes[0]


@pytest.mark.parametrize("largest_first", [False, True])
def test_a_stop_leaves_the_rest_to_first_fit_and_says_so(largest_first):
    instance, notes = Instance.from_items(6 * np.random.default_rng(0).integers(10**9, 10**10, 500), 10**12 - 1), []
    verify(instance, pack_minimum_slack(instance, largest_first, lambda: False, notes))
    assert "First Fit Decreasing" in notes[-1]


@pytest.mark.parametrize(
    ("method", "expected"),
    [("mbs", [10, 14, 12, 16, 20, 20, 23, 41]), ("mbs-prime", [9, 9, 12, 16, 20, 20, 36, 76])],
)
def test_the_gaps_on_the_papers_sets_are_the_known_ones(method, expected, public_sets):
    sets = [found for path in sorted((public_sets / "orlib").glob("binpack*.txt")) for found in read_path(path)]
    gaps = [sum(solve(case, method).bins - published_optimum(case) for case in found.instances) for found in sets]
    assert gaps == expected
