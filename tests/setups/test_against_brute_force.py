from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from engine import Packing, verify
from engine.setups import Aim, arrange
from engine.setups.proof import quick_bound
from engine.setups.run import Run
from engine.setups.twins import Twins
from engine.setups.walk import Walk

from .brute import all_plans, cheapest, cost_of, one_to_a_bar, tiny_orders

NO_HURRY = 600


def offcut_merit(instance, offcuts, patterns):
    shares = (
        (p.count, p.load / instance.stock[p.stock].size, instance.stock[p.stock].size / instance.capacity)
        for p in patterns
        if offcuts[p.stock]
    )
    return sum(count * (fill**2 - 4 * length**2) for count, fill, length in shares)


@settings(max_examples=60)
@given(tiny_orders(), st.integers(1, 4), st.integers(0, 40), st.sampled_from([1, 10**9]))
def test_a_walk_meets_every_plan_and_no_other_however_often_it_pauses(order, most_patterns, most_cost, work):
    instance, _ = order
    pieces = dict(zip(instance.sizes.tolist(), instance.counts.tolist(), strict=True))
    bars = {index: 9 if stock.count is None else stock.count for index, stock in enumerate(instance.stock)}
    walk, met = Walk(instance, pieces, bars, most_patterns, most_cost, Twins(instance)), set()
    while not walk.ended:
        for plan in walk.plans(Run(0, NO_HURRY), work):
            met.add(frozenset(Packing.from_patterns(instance, plan).patterns(instance)))
    within = (
        plan for plan in all_plans(instance) if len(plan) <= most_patterns and cost_of(instance, plan) <= most_cost
    )
    assert met == set(map(frozenset, within))


@settings(max_examples=60)
@given(tiny_orders(), st.booleans())
def test_a_tiny_order_gets_the_fewest_setups_under_the_limits_with_a_proof(order, fewest):
    instance, _ = order
    plans = list(all_plans(instance))
    found = arrange(instance, cheapest(instance, plans), Aim(fewest=fewest), time_limit=NO_HURRY)
    verify(instance, Packing.from_patterns(instance, found.best.patterns))
    assert (found.best.cost, found.best.setups) == min((cost_of(instance, plan), len(plan)) for plan in plans)
    assert (found.best.setups_bound, found.stop) == (found.best.setups, "proved")
    assert quick_bound(instance) <= min(map(len, plans))


@settings(max_examples=60)
@given(tiny_orders(), st.sampled_from([0, Fraction(1, 2), 1, 3, 8, 100]))
def test_a_setup_cost_gives_the_least_sum_and_the_true_trade(order, each):
    instance, _ = order
    points = {(cost_of(instance, plan), len(plan)) for plan in all_plans(instance)}
    found = arrange(instance, one_to_a_bar(instance), Aim(setup_cost=Fraction(each)), time_limit=NO_HURRY)
    assert found.best.cost + each * found.best.setups == min(cost + each * setups for cost, setups in points)
    assert found.stop == "proved"
    assert found.best in found.trade
    unbeaten = sorted(p for p in points if not any(q != p and q[0] <= p[0] and q[1] <= p[1] for q in points))
    shown = [(choice.cost, choice.setups) for choice in found.trade]
    assert shown == unbeaten[: len(shown)]
    for choice in found.trade:
        assert choice.cost == cost_of(instance, choice.patterns)
        assert choice.setups_bound == min(setups for cost, setups in points if cost <= choice.cost)


@settings(max_examples=60)
@given(tiny_orders(), st.sampled_from([0.0, 0.0001, 0.003]))
def test_the_bound_holds_however_little_work_is_done(order, effort):
    instance, _ = order
    best = arrange(instance, one_to_a_bar(instance), effort=effort, time_limit=NO_HURRY).best
    assert (
        0 < best.setups_bound <= min(len(plan) for plan in all_plans(instance) if cost_of(instance, plan) <= best.cost)
    )


@settings(max_examples=60)
@given(tiny_orders(5, offcuts=True), st.booleans())
def test_offcuts_come_before_setups_by_default_and_after_them_on_request(order, fewest):
    instance, offcuts = order
    plans = list(all_plans(instance))

    def rank(plan):
        merit = -round(offcut_merit(instance, offcuts, plan), 6)
        return (cost_of(instance, plan), len(plan), merit) if fewest else (cost_of(instance, plan), merit, len(plan))

    best = arrange(instance, cheapest(instance, plans), Aim(fewest=fewest, offcuts=offcuts), time_limit=NO_HURRY).best
    assert rank(best.patterns) == pytest.approx(min(map(rank, plans)), abs=1e-5)
    assert best.setups_bound == min(len(plan) for plan in plans if cost_of(instance, plan) <= best.cost)
