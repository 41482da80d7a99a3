import math
from contextlib import suppress
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest

from engine import Stock, solve
from engine.exact.cover.steps import by_shares, cover_items
from engine.exact.effort import Effort, StoppedError
from engine.exact.incumbent import one_to_a_bin
from engine.exact.node import Node
from engine.exact.packings.local_search import local_search
from engine.exact.programme.master import items_of
from engine.exact.programme.pricing import Prices
from engine.exact.programme.ruled_pricing import RuledPricer
from engine.search import Search
from tests.rules.loads import MIXES, Load, random_loads


def bins_by_type(load, instance):
    """Every allowed (stock, copies of each type)."""
    types = instance.lines.types
    return {(stock, tuple(np.bincount(types, copies).astype(int).tolist())) for stock, copies in load.bins()}


def listed(patterns, types):
    return [
        (stock, tuple(np.bincount(patterns.kinds[a:b], patterns.copies[a:b], types).astype(int).tolist()))
        for stock, (a, b) in zip(patterns.stock.tolist(), pairwise(patterns.starts), strict=True)
    ]


def in_one_stock(loads):
    return (load for load in loads if load.stock == [Stock(load.stock[0].size)])


@pytest.mark.parametrize("mix", MIXES, ids="+".join)
def test_pricing_finds_a_pattern_just_when_one_beats_the_threshold(mix):
    random = np.random.default_rng(0)
    for load in random_loads(mix, 15, seed=4):
        instance = load.instance()
        root, allowed, types = Node.root(instance), bins_by_type(load, instance), len(instance.sizes)
        values = random.integers(0, 2**50, types) * (random.random(types) < 0.9)
        best = np.array(
            [max((values @ c for k, c in allowed if k == stock), default=0) for stock in range(len(root.most))]
        )
        pricer = RuledPricer(root.table, Effort(Search(instance, 0, 60)))
        for thresholds in (best, np.maximum(best - 1, 0)):
            prices = Prices(values, values[:0], thresholds)
            ceilings, patterns = pricer.price(root.table, items_of(root), root.most_copies, prices, math.inf)
            found = listed(patterns, types)
            assert all(values @ copies > thresholds[stock] for stock, copies in found) and set(found) <= allowed
            assert bool(found) == np.any(best > thresholds)
            assert np.all(ceilings >= best) and (found or np.array_equal(ceilings, best))


@pytest.mark.parametrize("mix", MIXES, ids="+".join)
def test_the_list_has_each_pattern_above_the_threshold_once(mix):
    random = np.random.default_rng(0)
    for load in in_one_stock(random_loads(mix, 20, seed=5)):
        instance = load.instance()
        root, values, threshold = Node.root(instance), random.integers(0, 5, len(instance.sizes)), random.integers(6)
        pricer = RuledPricer(root.table, Effort(Search(instance, 0, 60)))
        patterns = pricer.list_patterns(root.table, items_of(root), root.most_copies, values, threshold, 10**4, 10**9)
        wanted = [bin_ for bin_ in bins_by_type(load, instance) if values @ bin_[1] > threshold]
        assert sorted(listed(patterns, len(values))) == sorted(wanted)


@pytest.mark.parametrize("mix", MIXES, ids="+".join)
def test_the_cover_decides_whether_so_many_bins_are_enough(mix):
    decided = 0
    for load in in_one_stock(random_loads(mix, 60, seed=6)):
        instance, best = load.instance(), load.optimum()
        for bins in (best - 1, best):
            search = Search(instance, 0, 60)
            search.lower_bound, search.cost, effort = -1, 99, Effort(search)
            effort.take_turns([(cover_items(search, effort, bins, by_shares(instance, bins)), 1.0)])
            assert search.lower_bound <= best <= search.cost
            if search.packing is not None:
                load.recount(search.packing.by_line(instance))
            decided += search.cost == bins or search.lower_bound == bins + 1
    assert decided >= 3


@pytest.mark.parametrize("mix", MIXES, ids="+".join)
def test_the_local_search_alone_keeps_the_rules_and_mostly_finds_the_optimum(mix):
    missed = 0
    for load in in_one_stock(random_loads(mix, 40, seed=7)):
        instance = load.instance()
        search = Search(instance, 0, 60)
        search.offer(one_to_a_bin(Node.root(instance)).packing())
        search.lower_bound, effort = load.optimum(), Effort(search)
        with suppress(StoppedError):
            effort.take_turns([(local_search(search, effort, 0), 1.0)], 200_000_000)
        load.recount(search.packing.by_line(instance))
        missed += not search.proven
    assert missed <= 1


def test_lone_items_are_matched_to_stocks_that_do_not_nest():
    stock = [Stock(10, 1, 1), Stock(10, 1, 2), Stock(10, None, 50)]
    load = Load([9, 8], [1, 1], stock, measures=[([1, 9], [9, 1, 9])])
    assert one_to_a_bin(Node.root(load.instance())).spent == 3


def test_counted_stock_of_which_none_holds_every_item_is_decided():
    load = Load([9, 1, 5], [1, 1, 2], [Stock(10, 1), Stock(5, 2)], measures=[([1, 9, 3], [6, 10])])
    for stock in (load.stock, [Stock(10, 1), Stock(5, 3)], [Stock(10, 2), Stock(5, 1)]):
        result, best = solve(replace(load, stock=stock).instance()), replace(load, stock=stock).optimum()
        assert result.proven and bool(result.unplaced) == math.isinf(best)


def test_customers_that_never_meet_are_bounded_one_by_one():
    """Each customer's programme has a half bin, and no quick bound sees that it needs three bins."""
    sizes, customers = [1, 1, 1, 1, 1] * 30, [[line // 5] for line in range(150)]
    ring = [(line, line // 5 * 5 + (line + step) % 5) for line in range(150) for step in (2, 3)]
    load = Load(
        sizes, [1] * 150, [Stock(10)], conflicts=[([[line] for line in range(150)], ring)], groups=[(customers, 1)]
    )
    result = solve(load.instance(), time_limit=60)
    assert (result.bins, result.proven, result.bound_by) == (90, True, "parts that never meet")


def test_the_same_seed_gives_the_same_packing():
    random = np.random.default_rng(0)
    sizes, volumes = random.integers(100, 400, (2, 60)).tolist()
    instance = Load(sizes, [1] * 60, [Stock(1000)], measures=[(volumes, [1000])]).instance()
    first, second = (solve(instance, seed=3, time_limit=60) for _ in range(2))
    assert first.proven and first.by_line == second.by_line
