from fractions import Fraction

import pytest

from engine import Bins, Packing, Stock, solve
from engine.setups import Aim, arrange
from tests.rules.loads import MIXES, Load, random_loads


@pytest.mark.parametrize("mix", MIXES, ids="+".join)
def test_an_arranged_plan_keeps_every_rule_at_no_more_cost_or_set_ups(mix):
    for load in random_loads(mix, 4, seed=3):
        load.counts = [7 * count for count in load.counts]
        result = solve(load.instance(), "ffd")
        best = arrange(result.instance, result.packing).best
        load.recount(result.instance.lines.dealt(best.groups), result.unplaced_lines)
        assert best.cost == Packing.from_bins(best.groups).cost(result.instance)
        assert (best.cost, best.setups) <= (result.cost, len(result.packing.by_type()))
        assert best.setups_bound <= best.setups


def test_types_of_one_size_are_mixed_into_one_set_up_only_where_they_may_meet():
    packing = Packing.from_bins([Bins(0, 3, {0: 2}), Bins(0, 3, {1: 2})])
    for most, setups in ((2, 1), (1, 2)):
        instance = Load([5, 5], [6, 6], [Stock(10)], groups=[([[0], [1]], most)]).instance()
        found = arrange(instance, packing, Aim(fewest=True))
        assert (found.best.setups, found.stop) == (setups, "proved")


def test_a_dear_set_up_buys_a_bar():
    instance = Load([5], [3], [Stock(10)], measures=[([1], [2])]).instance()
    found = arrange(instance, solve(instance).packing, Aim(setup_cost=Fraction(5)), time_limit=0.3)
    assert [(choice.cost, choice.setups) for choice in found.trade] == [(2, 2), (3, 1)]
    assert found.best.groups == (Bins(0, 3, {0: 1}),)
