import random
from fractions import Fraction
from threading import Event

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks.seeded_orders import instance_of, seeded_order
from engine import InputError, Instance, Packing, Pattern, Stock, solve, verify
from engine.setups import Aim, arrange, solver

NO_HURRY = 600


def arranged(instance, aim=None, method="auto", **options):
    result = solve(instance, method)
    found = arrange(instance, result.packing, aim, lower_bound=result.lower_bound, **{"time_limit": NO_HURRY} | options)
    verify(instance, Packing.from_patterns(instance, found.best.patterns))
    assert found.best.cost <= result.cost or aim.setup_cost
    return found


def with_offcuts(counts, offcuts, bar=6000):
    sizes = sorted(counts, reverse=True)
    instance = Instance(sizes, [counts[size] for size in sizes], (Stock(bar), *(Stock(size, 1, 0) for size in offcuts)))
    return instance, Aim(offcuts=(False, *[True] * len(offcuts)))


def stock_cut(instance, choice):
    return sorted(instance.stock[pattern.stock].size for pattern in choice.patterns for _ in range(pattern.count))


def test_two_patterns_that_can_be_one_become_one():
    found = arranged(Instance.from_items([5, 4], 10, [2, 2]), method="ffd")
    assert (found.best.patterns, found.stop) == ((Pattern(0, 2, ((5, 1), (4, 1))),), "proved")


def test_waste_is_gathered_in_one_long_rest():
    instance = Instance.from_items([60, 39, 21, 10], 100)
    packing = Packing.from_patterns(instance, [Pattern(0, 1, ((60, 1), (10, 1))), Pattern(0, 1, ((39, 1), (21, 1)))])
    assert sorted(pattern.load for pattern in arrange(instance, packing).best.patterns) == [31, 99]


def test_the_waste_of_many_single_bars_is_gathered_too():
    sizes = random.Random(1).sample(range(300, 2500), 60)
    instance = Instance.from_items(sizes, 6000)
    best = arranged(instance).best
    waste = best.bins * 6000 - sum(sizes)
    assert 6000 - min(pattern.load for pattern in best.patterns) > 0.95 * waste


def test_a_batch_gets_far_fewer_patterns_and_always_the_same_ones():
    instance = instance_of(seeded_order(1, 30, 600))
    best = arranged(instance, effort=0.3).best
    assert best.setups < 0.7 * len(instance.sizes)
    assert arranged(instance, effort=0.3).best == best


def test_nothing_changes_once_the_time_is_up():
    instance = instance_of(seeded_order(1, 30, 600))
    found = arranged(instance, method="ffd", time_limit=0)
    assert (sorted(found.best.patterns), found.stop) == (sorted(solve(instance, "ffd").patterns), "time limit")


def test_the_search_for_fewest_setups_reports_progress_until_it_is_cancelled():
    cancel, reports = Event(), []

    def watch(progress):
        reports.append(progress)
        if len(reports) == 3:
            cancel.set()

    found = arranged(instance_of(seeded_order(1, 30, 600)), Aim(fewest=True), cancel=cancel, on_progress=watch)
    assert found.stop == "cancelled"
    assert [report.setups for report in reports] == sorted((report.setups for report in reports), reverse=True)
    assert reports[-1][1:] == (found.best.cost, found.best.setups, found.best.setups_bound)


def test_five_sizes_are_proved_to_need_five_patterns():
    found = arranged(Instance.from_items([2853, 2038, 2248, 1433, 1178], 6003, [31, 13, 9, 33, 40]), Aim(fewest=True))
    assert (found.best.cost, found.best.setups, found.stop) == (40, 5, "proved")


def test_a_dear_setup_buys_longer_bars():
    sizes, counts = [2958, 2628, 2588, 2518, 2373, 1723], [51, 31, 12, 17, 7, 23]
    instance = Instance(sizes, counts, (Stock(6003, None, 49), Stock(7503, None, 60)))
    found = arranged(instance, Aim(setup_cost=Fraction(150)))
    assert (found.best.cost + 150 * found.best.setups, found.stop) == (3894, "proved")
    assert found.trade[0].cost < found.best.cost


def test_a_setup_cost_below_zero_is_refused():
    with pytest.raises(InputError, match="below zero"):
        Aim(setup_cost=Fraction(-1))


def test_no_pieces_need_no_setups():
    assert arranged(Instance([], [], (Stock(5),))).best == ((), 0, 0, 0, ())


def test_huge_counts_and_twelve_digit_sizes_and_prices():
    counts = [100_000, 200_000, 300_000]
    instance = Instance([399_999_999_999, 150_000_000_001, 99_999_999_998], counts, (Stock(10**12, None, 10**12 - 1),))
    assert arranged(instance, method="ffd").best.patterns == (
        Pattern(0, 100_000, tuple(zip(instance.sizes.tolist(), [1, 2, 3], strict=True))),
    )
    many = Instance.from_items(
        [31, 23, 17, 11, 7], 100, [199_999_999, 150_000_001, 99_999_989, 77_777_777, 123_456_789]
    )
    assert arranged(many, effort=0.2).best.setups <= 7


def test_only_the_emptiest_patterns_of_a_long_list_take_part(monkeypatch):
    monkeypatch.setattr(solver, "_MOST_PATTERNS", 12)
    base = instance_of(seeded_order(3, 40, 400))
    instance = Instance(base.sizes, base.counts, (Stock(base.capacity, solve(base, "ffd").bins),))
    before = solve(instance, "ffd").patterns
    best = arranged(instance, method="ffd").best
    assert best.setups_bound <= best.setups < len(before)
    assert len(set(before) - set(best.patterns)) <= 12


@pytest.mark.parametrize(
    ("counts", "offcuts", "cut"),
    [
        ({900: 1, 800: 1, 700: 1}, [5500, 950, 850, 720], [720, 850, 950]),
        ({900: 1, 800: 1, 700: 1}, [2400, 950, 850, 720], [720, 850, 950]),
        ({700: 1}, [950, 720, 5500], [720]),
        ({1000: 6}, [5500], [6000]),
        ({1000: 5}, [5500], [5500]),
        ({1000: 6}, [5500, 1100], [1100, 5500]),
        ({1000: 5}, [1100, 900], [1100, 6000]),
    ],
)
def test_short_offcuts_are_used_up_and_long_ones_stay_whole(counts, offcuts, cut):
    instance, aim = with_offcuts(counts, offcuts)
    assert stock_cut(instance, arranged(instance, aim).best) == cut


def test_a_long_offcut_stays_whole_where_only_a_new_plan_for_all_bars_spares_it():
    draw = random.Random(24)
    counts = {size: draw.randint(1, 8) for size in draw.sample(range(300, 2800), 30)}
    counts[301] = -sum(size * count for size, count in counts.items()) % 6000 // 301 - 2
    instance, aim = with_offcuts(counts, [4000])
    start = solve(instance, "ffd")
    assert 4000 in stock_cut(instance, start)
    assert 4000 not in stock_cut(instance, arranged(instance, aim).best)


def test_in_a_large_rack_each_piece_finds_its_short_offcut():
    sizes = range(400, 1600, 20)
    instance, aim = with_offcuts(dict.fromkeys(sizes, 1), [*range(4000, 5900, 100), *(size + 5 for size in sizes)])
    assert max(stock_cut(instance, arranged(instance, aim, "ffd").best)) < 1600


@settings(max_examples=25)
@given(
    counts=st.dictionaries(st.integers(1, 50), st.integers(1, 60), min_size=1, max_size=20),
    others=st.lists(st.builds(Stock, st.integers(1, 70), st.integers(0, 9), st.integers(0, 9)), max_size=4),
    most_pieces=st.none() | st.integers(1, 6),
    most_sizes=st.none() | st.integers(1, 4),
)
def test_the_pieces_the_stock_and_the_limits_stay_right_and_the_cost_never_rises(
    counts, others, most_pieces, most_sizes
):
    sizes, stock = sorted(counts, reverse=True), (Stock(50, None, 5), *others)
    instance = Instance(sizes, [counts[size] for size in sizes], stock, most_pieces=most_pieces, most_sizes=most_sizes)
    best = arranged(instance, Aim(offcuts=tuple(kind.price < 3 for kind in stock)), "ffd", effort=0.2).best
    assert best.setups_bound <= best.setups == len({(pattern.stock, pattern.pieces) for pattern in best.patterns})
