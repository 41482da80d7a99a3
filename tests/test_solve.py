from threading import Event

import numpy as np
import pytest
from hypothesis import given, settings

from engine import METHODS, InputError, Instance, Stock, solve
from engine.limits import MAX_LISTED_ITEMS
from tests.naive import bins_of, optimum, small_instances

every_method = pytest.mark.parametrize("method", METHODS)
NO_LIMIT = 600


@pytest.fixture(scope="module")
def modest():
    return Instance.from_items(np.random.default_rng(0).integers(20, 101, 120), 150)


@pytest.fixture(scope="module")
def large():
    """More than any method but `nfd` does in one slice, with no packing at the bound in easy reach."""
    return Instance.from_items(np.random.default_rng(0).integers(2 * 10**8, 5 * 10**8, 150_000), 10**9)


@every_method
@settings(max_examples=25)
@given(instance=small_instances(most_items=7))
def test_the_optimum_lies_between_the_bound_and_the_packing(method, instance):
    result = solve(instance, method, time_limit=NO_LIMIT)
    assert result.lower_bound <= optimum(instance) <= result.bins
    assert result.stop == ("proved" if result.proven else "finished")


@every_method
def test_no_items_need_no_bins(method):
    result = solve(Instance.from_items([], 10), method)
    assert (result.bins, result.patterns, result.proven) == (0, (), True)


@every_method
def test_the_same_seed_gives_the_same_packing(method, modest):
    first, second = (solve(modest, method, seed=7, time_limit=NO_LIMIT) for _ in range(2))
    assert first.patterns == second.patterns


@pytest.mark.parametrize("method", ["nf", "ff", "bf"])
def test_another_seed_gives_another_shuffle(method, modest):
    assert bins_of(solve(modest, method, seed=1)) != bins_of(solve(modest, method, seed=2))


@pytest.mark.parametrize("method", [name for name in METHODS if name != "nfd"])
def test_a_stopped_run_returns_a_whole_packing_and_the_reason(method, large):
    cancel = Event()
    cancel.set()
    assert solve(large, method, cancel=cancel, time_limit=NO_LIMIT).stop == "cancelled"
    assert solve(large, method, time_limit=1e-6).stop == "time limit"


@pytest.mark.parametrize(("method", "parameter"), [("augnn", "iterations"), ("vns", "patience")])
def test_a_search_without_end_reports_its_steps_and_is_cancelled_midway(method, parameter):
    cancel, instance = Event(), Instance.from_items([3, 5, 7, 7, 7, 11], 20)

    def cancel_when_under_way(progress):
        if progress.iteration > 100:
            cancel.set()

    options = {"parameters": {parameter: 10**9}, "cancel": cancel, "on_progress": cancel_when_under_way}
    result = solve(instance, method, time_limit=NO_LIMIT, **options)
    assert (result.stop, result.bins) == ("cancelled", 3)


@every_method
def test_progress_only_gets_better_and_ends_at_the_result(method, modest):
    reports = []
    result = solve(modest, method, on_progress=reports.append, time_limit=NO_LIMIT)
    costs = [report.cost for report in reports if report.cost is not None]
    assert costs == sorted(costs, reverse=True)
    assert reports[-1] == result.history[-1]
    assert reports[-1][2:] == (result.cost, result.lower_bound)


def test_parameters_may_be_text_and_the_result_lists_them_all(modest):
    assert solve(modest, "vns", parameters={"patience": " 1e1 "}).parameters == {"patience": 10, "shakes": 20}


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"method": "best"}, "no method 'best'; choose from auto"),
        ({"method": "ffd", "parameters": {"alpha": 1}}, "ffd has no parameter 'alpha'"),
        ({"method": "vns", "parameters": {"shakes": -1}}, "shakes must be a whole number"),
        ({"method": "vns", "parameters": {"shakes": 1.5}}, "shakes must be a whole number"),
        ({"method": "augnn", "parameters": {"alpha": "nan"}}, "alpha must be a number"),
        ({"method": "augnn", "parameters": {"strategy": "mine"}}, "strategy must be paper or agarwal"),
        ({"seed": -1}, "seed must be"),
        ({"seed": 2**63}, "seed must be"),
        ({"seed": 0.5}, "seed must be"),
        ({"time_limit": 0}, "time limit must be"),
        ({"time_limit": float("nan")}, "time limit must be"),
        ({"time_limit": "10"}, "time limit must be"),
    ],
)
def test_a_bad_argument_is_refused_with_its_cause(arguments, cause, modest):
    with pytest.raises(InputError, match=cause):
        solve(modest, **arguments)


def test_a_method_for_one_stock_refuses_several():
    with pytest.raises(InputError, match="needs one stock size"):
        solve(Instance([3], [1], (Stock(10), Stock(5))), "mbs")


def test_a_method_that_lists_items_refuses_too_many():
    with pytest.raises(InputError, match="items at most"):
        solve(Instance.from_items([3], 10, [MAX_LISTED_ITEMS + 1]), "ff")


def test_contents_are_the_sizes_as_they_were_given():
    result = solve(Instance.from_items([4, 6, 4, 6, 2.5], 10))
    assert sorted(result.contents()) == [[2.5], [6, 4], [6, 4]]
