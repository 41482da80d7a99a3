"""A machine's limits, against brute force."""

import math
from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest

from engine import METHODS, InputError, Instance, Packing, Pattern, Stock, solve, verify
from engine.certificate import certified_bound
from engine.exact.coarse import Grid
from engine.exact.node import Node
from engine.exact.packings.dealing import pack_by_dealing
from engine.exact.packings.greedy import completed
from engine.exact.programme import machine
from engine.runs.results import Run
from tests.naive import bins_of, items_of, optimum

from .test_auto import LIMIT, confirmed_bound, uniform_instance
from .test_branching import branch
from .test_steps import searched_locally


def test_auto_proves_the_least_cost_under_the_limits(limited_instances):
    dearer = certified = 0
    for instance in limited_instances(400):
        result = solve(instance, time_limit=LIMIT)
        assert bool(result.unplaced) == math.isinf(optimum(instance))
        assert result.proven and result.cost == optimum(result.instance)
        dearer += result.cost > solve(replace(instance, most_pieces=None, most_sizes=None)).cost
        if result.certificate:
            assert confirmed_bound(result) == result.lower_bound
            certified += 1
    assert dearer > 100 and certified > 20


@pytest.mark.parametrize("layer_rows", [machine.MOST_LAYER_ROWS, 0])
def test_tree_alone_keeps_the_limits_through_its_joins(limited_instances, monkeypatch, layer_rows):
    monkeypatch.setattr(machine, "MOST_LAYER_ROWS", layer_rows)
    branched = 0
    for instance in limited_instances(150, seed=layer_rows):
        cost, _, nodes = branch(instance)
        assert cost == optimum(instance)
        branched += nodes > 1
    assert branched > 30


def test_local_search_keeps_the_limits(limited_instances):
    reached = tried = 0
    for instance in limited_instances(150, seed=2):
        if len(instance.stock) == 1 and instance.stock[0].count is None:
            tried += 1
            reached += searched_locally(instance, optimum(instance), 10) == optimum(instance)
    assert reached > 0.85 * tried


def test_first_fit_decreasing_keeps_the_limits():
    instance = Instance([5, 2, 1], [1, 2, 4], [Stock(10)], most_pieces=3, most_sizes=2)
    assert bins_of(solve(instance, "ffd")) == [[5, 2, 2], [1, 1, 1], [1]]


@pytest.mark.parametrize("method", sorted(set(METHODS) - {"auto", "ffd"}))
def test_a_method_that_cannot_keep_the_limits_says_so(method):
    with pytest.raises(InputError, match="cannot keep a limit"):
        solve(Instance([2], [4], [Stock(10)], most_pieces=3), method)


def test_a_limit_that_cannot_bind_changes_nothing():
    free = uniform_instance(30, 1000, 0.21, 0.5, 5)
    limited = replace(free, most_pieces=4, most_sizes=4)
    assert limited.is_plain and Run(limited).key == Run(free).key
    assert bins_of(solve(limited, time_limit=LIMIT)) == bins_of(solve(free, time_limit=LIMIT))
    assert len({Run(replace(free, **limit)).key for limit in ({}, {"most_pieces": 3}, {"most_sizes": 3})}) == 3


def test_dropping_the_limits_that_cannot_bind_leaves_the_optimum(limited_instances):
    for instance in limited_instances(100, seed=3):
        pieces, sizes = instance.binding_limits
        assert optimum(replace(instance, most_pieces=pieces, most_sizes=sizes)) == optimum(instance)


@pytest.mark.parametrize(("limit", "fault"), [({"most_pieces": 2}, "more pieces"), ({"most_sizes": 1}, "more sizes")])
def test_verify_recounts_the_limits(limit, fault):
    instance = Instance([3, 2], [1, 2], [Stock(10)], most_pieces=3, most_sizes=2)
    packing = Packing.from_patterns(instance, [Pattern(0, 1, ((3, 1), (2, 1), (2, 1)))])
    verify(instance, packing)
    with pytest.raises(ValueError, match=fault):
        verify(replace(instance, **limit), packing)


def test_a_certificate_holds_only_under_its_limits():
    problem = [3, 2], [2, 2], [(10, None, 1)], [1, 1], [2]
    assert certified_bound(*problem, most_pieces=2) == certified_bound(*problem, most_sizes=1) == 2
    with pytest.raises(ValueError, match="can hold"):
        certified_bound(*problem, most_pieces=3, most_sizes=2)


@pytest.mark.parametrize("most_count", [1, 30])
def test_a_grid_gives_a_packing_that_keeps_the_limits(most_count):
    instance = replace(uniform_instance(150, 100_003, 0.05, 0.4, most_count), most_pieces=5, most_sizes=3)
    grid = Grid(instance, 20, up=True)
    packing = completed(instance, grid.true_packing(solve(grid.instance, "ffd").packing, lambda _: None))
    verify(instance, packing)
    assert packing.bins < 1.15 * solve(instance, "ffd").bins


def test_one_size_to_a_bin_is_proved_at_any_scale():
    random = np.random.default_rng(0)
    sizes, counts = np.unique(random.integers(300, 3000, 25))[::-1], random.integers(1, 60, 25)
    instance = Instance(sizes, counts[: len(sizes)], [Stock(6000, None, 49), Stock(7500, None, 60)], most_sizes=1)
    least = sum(
        min(
            49 * short + 60 * max(math.ceil((count - short * (6000 // size)) / (7500 // size)), 0)
            for short in range(60)
        )
        for size, count in zip(sizes.tolist(), counts.tolist(), strict=False)
    )
    result = solve(instance, time_limit=LIMIT)
    assert (result.cost, result.proven) == (least, True)


def test_dealing_gives_each_bin_every_nth_item(limited_instances):
    dealt = 0
    for instance in limited_instances(200, seed=4):
        if (packing := pack_by_dealing(instance)) is not None:
            verify(replace(instance, stock=[replace(stock, count=None) for stock in instance.stock]), packing)
            hands = [items_of(instance)[first :: packing.bins] for first in range(packing.bins)]
            assert bins_of(SimpleNamespace(patterns=packing.patterns(instance))) == sorted(hands, reverse=True)
            dealt += 1
    assert dealt > 50


def test_a_limit_of_thousands_of_pieces_is_met_at_once():
    instance = Instance(np.arange(39, 0, -2), [450_000] * 20, [Stock(100_000)], most_pieces=4800)
    result = solve(instance, time_limit=LIMIT)
    assert (result.bins, result.bound_by) == (1875, "piece count") and solve(instance, "ffd").bins > 2100


def test_two_kinds_may_share_a_bin_only_within_the_limits():
    root = Node.root(Instance([3, 2], [4, 4], [Stock(10)], most_sizes=1))
    assert root.may_share(0, 0) and not root.may_share(0, 1)
