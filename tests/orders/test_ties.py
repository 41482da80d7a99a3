"""Which of the plans of one cost is taken, by example and against every plan of small seeded orders."""

import random
from collections import Counter
from fractions import Fraction
from typing import NamedTuple

import pytest

from engine.orders.order import Supply
from tests.orders.building import list_of, offcut, plan_of, plan_with

NO_HURRY = 120
SEEDS = range(40)


class Figures(NamedTuple):
    cost: int
    bought: int
    setups: int
    scrap: int
    offcuts: int
    better_whole: int  # offcuts that the rule in docs/setups.md would not cut


def partitions(pieces):
    """Yield every way to share the pieces out among bars."""
    if not pieces:
        yield ()
        return
    for bars in set(partitions(pieces[1:])):
        for place, bar in enumerate((*bars, ())):
            yield tuple(sorted((*bars[:place], tuple(sorted((pieces[0], *bar))), *bars[place + 1 :])))


def every_plan(pieces, stock, kerf=0, trim=0, keep=None):
    """Return the figures of every plan, by the slow and obvious way."""

    def choices(bars, chosen):
        if not bars:
            yield chosen
            return
        for line in stock:
            fits = sum(bars[0]) + kerf * (len(bars[0]) - 1) + 2 * trim <= line.size
            if fits and line.count != sum(other is line for other, _ in chosen):
                yield from choices(bars[1:], [*chosen, (line, bars[0])])

    def scrap(line, bar):
        rest = line.size - 2 * trim - sum(bar) - kerf * len(bar)
        return line.size - sum(bar) - (rest if keep is not None and rest >= keep else 0)

    def is_better_whole(line, bar):
        room, longest = (size - 2 * trim + kerf for size in (line.size, max(other.size for other in stock)))
        return (sum(bar) + kerf * len(bar)) / room <= 2 * room / longest

    return {
        Figures(
            cost=sum(line.price or 0 for line, _ in plan),
            bought=sum(line.size for line, _ in plan if not line.offcut),
            setups=len({(line.size, bar) for line, bar in plan}),
            scrap=sum(scrap(*cut) for cut in plan),
            offcuts=sum(line.offcut for line, _ in plan),
            better_whole=sum(line.offcut and is_better_whole(line, bar) for line, bar in plan),
        )
        for bars in set(partitions(tuple(pieces)))
        for plan in choices(bars, [])
    }


def new(size, price, count=None):
    return Supply(Fraction(size), count, Fraction(price))


def drawn_pieces(draw, sizes, count):
    return draw.choices(draw.sample(sizes, draw.randint(2, 3)), k=count)


def planned(pieces, stock, **settings):
    return plan_with(list_of(Counter(pieces).items()), *stock, time_limit=NO_HURRY, **settings).materials[0]


@pytest.mark.parametrize("aim", [{}, {"fewest_setups": True}, {"setup_cost": Fraction(0)}])
def test_free_bars_are_not_spent_to_save_setups(aim):
    (part,) = plan_of([(40, 5), (25, 5), (10, 5)], "100::0", time_limit=NO_HURRY, **aim).materials
    assert (part.totals.bars, part.cost, part.proven, part.setups_bound) == (4, 0, True, 1)


def test_orders_planned_apart_take_the_least_free_stock_too():
    rows = [(size, count, "", "", 0, name) for size, count in [(2, 2), (3, 4), (4, 3), (6, 1), (7, 2)] for name in "ab"]
    assert plan_with(list_of(rows), new(12, 0), together=True).materials[0].apart.bars == 8


@pytest.mark.parametrize("seed", SEEDS)
def test_with_a_price_of_zero_the_least_stock_wins_at_the_least_cost(seed):
    draw = random.Random(seed)
    pieces = drawn_pieces(draw, range(8, 45), 6)
    others = [new(draw.randint(30, 90), draw.choice([0, 3, 5]), draw.choice([None, 1, 2])) for _ in range(seed % 3)]
    stock = [new(60, 0), *others] if seed % 2 else [new(50, 0, 2), new(60, 5), *others]
    each = draw.choice([None, None, Fraction(1, 2), Fraction(4)])
    part, plans = planned(pieces, stock, setup_cost=each), every_plan(pieces, stock)
    best = min((plan.cost + (each or 0) * plan.setups, plan.bought) for plan in plans)
    assert (part.cost + (each or 0) * part.setups, part.totals.bought) == best
    assert part.lower_bound == min(plan.cost for plan in plans)
    assert part.setups_bound <= min(plan.setups for plan in plans if plan.cost <= part.cost)


@pytest.mark.parametrize("keep", ["", "500"])
def test_offcuts_stay_whole_where_the_new_bars_hold_everything_with_less_scrap(keep):
    totals = plan_of([(1495, 8)], "6000", offcuts=["2950", "2400", "1900"], kerf="3", keep=keep).totals
    assert (totals.bars, totals.offcuts_used, totals.scrap) == (2, 0, 40)


@pytest.mark.parametrize(("keep", "offcuts_used", "scrap"), [("", 0, 250), ("500", 1, 50)])
def test_an_offcut_that_saves_no_bar_is_cut_if_that_leaves_less_scrap(keep, offcuts_used, scrap):
    totals = plan_of([(1150, 5)], "6000", offcuts=["1200", "3000"], keep=keep).totals
    assert (totals.offcuts_used, totals.scrap) == (offcuts_used, scrap)


@pytest.mark.parametrize("fewest", [False, True])
@pytest.mark.parametrize("seed", SEEDS)
def test_an_offcut_that_saves_nothing_is_cut_only_for_less_scrap(seed, fewest):
    draw = random.Random(seed)
    pieces = drawn_pieces(draw, range(13, 40), 6)
    stock = [new(100, 1), *(offcut(draw.choice(pieces) + draw.choice([1, 2, 5, 30])) for _ in range(2))]
    saw = {"kerf": draw.choice([0, 1]), "trim": draw.choice([0, 1]), "keep": draw.choice([None, 15, 25, 40])}
    part, plans = planned(pieces, stock, fewest_setups=fewest, **saw), every_plan(pieces, stock, **saw)
    assert part.cost == min(plan.cost for plan in plans)
    rivals = [plan for plan in plans if plan.cost == part.cost]
    assert part.setups_bound == min(plan.setups for plan in rivals)
    if fewest:
        assert part.setups == part.setups_bound
        rivals = [plan for plan in rivals if plan.setups == part.setups]
    only_new = [plan for plan in rivals if not plan.offcuts]
    if only_new:
        scrap, offcuts = min((plan.scrap, plan.offcuts) for plan in rivals if not plan.better_whole)
        assert part.totals.offcuts_used == offcuts
        if offcuts:
            assert part.totals.scrap == scrap < min(plan.scrap for plan in only_new)
        else:
            assert part.setups == min(plan.setups for plan in only_new)


def test_an_offcut_as_long_as_a_new_bar_needs_no_setup_of_its_own():
    plan = plan_of([(2900, 20)], "6000::40", offcuts=["6000:1"], setup_cost=Fraction(50), time_limit=NO_HURRY)
    (part,) = plan.materials
    assert (part.cost, part.setups, part.sum_proven) == (360, 1, True)


def test_lengths_that_hold_the_same_pieces_are_two_setups_all_the_same():
    plan = plan_of([(2900, 20)], "6000::40", offcuts=["6010:1"], setup_cost=Fraction(50), time_limit=NO_HURRY)
    assert (plan.materials[0].cost, plan.materials[0].setups) == (400, 1)


def test_the_bars_of_one_setup_are_cut_in_a_row():
    rows = [(size, 12) for size in range(700, 2900, 170)]
    (part,) = plan_of(rows, "6000::40", "6000:7:30", offcuts=["6000:5"], time_limit=NO_HURRY).materials
    cuts = [[(piece.size, piece.copies) for piece in pattern.pieces] for pattern in part.patterns]
    assert 1 + sum(cut != cuts[place] for place, cut in enumerate(cuts[1:])) == part.setups < len(cuts)


@pytest.mark.parametrize("seed", SEEDS)
def test_lines_of_one_length_are_one_setup_to_the_search(seed):
    draw = random.Random(seed)
    pieces = drawn_pieces(draw, range(15, 45), 3) * 2
    twin = draw.choice([offcut(60), offcut(60, price=2), new(60, 3, 2), new(60, 7, 1)])
    stock = [new(60, 5), twin, *draw.sample([new(60, 4, 1), new(80, 7), new(80, 6, 1)], 2)]
    each = draw.choice([None, Fraction(1), Fraction(3), Fraction(20)])
    part, plans = planned(pieces, stock, fewest_setups=True, setup_cost=each), every_plan(pieces, stock)
    best = min((plan.cost + (each or 0) * plan.setups, plan.cost, plan.setups) for plan in plans)
    assert (part.cost + (each or 0) * part.setups, part.cost, part.setups) == best
    assert (part.setups_bound, part.sum_proven) == (part.setups, each is not None)
