import json
from fractions import Fraction
from pathlib import Path
from threading import Event

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from engine.errors import InputError
from engine.exports.wording import Wording
from engine.orders.advice import best_candidate, compare_sizes, suggest_sizes
from engine.orders.fields import read_sizes_and_prices
from engine.orders.order import Saw, Supply
from engine.orders.planner import draft_plan, plan_order
from engine.readers.items import Notation
from engine.runs.results import ResultCache
from tests.orders.building import list_of, offcut, order_of, plan_of, plan_with, recount

PROVED = json.loads(Path(__file__).with_name("orders.json").read_text(encoding="utf-8"))
GREEDY_NEEDS_FIVE = [(2, 2), (3, 4), (4, 3), (6, 1), (7, 2)]


@pytest.mark.parametrize("case", PROVED, ids=lambda case: case["name"])
def test_production_order_is_planned_at_its_optimum_and_proved(case):
    (part,) = plan_of(case["items"], *case["stock"], kerf=case["kerf"], trim=case["trim"], time_limit=120).materials
    assert (part.cost, part.proven, part.unplaced) == (Fraction(case["cost"]), True, ())


@settings(max_examples=60)
@given(
    rows=st.lists(
        st.tuples(st.integers(1, 130), st.integers(1, 7), st.sampled_from("abc"), st.sampled_from(["", "oak"])),
        min_size=1,
        max_size=7,
    ),
    stock=st.lists(st.sampled_from(["100", "60", "120:2", "80:1:5", "90:0", "70::0"]), min_size=1, max_size=3),
    kerf=st.sampled_from(["", "0.5", "3"]),
    trim=st.sampled_from(["", "2"]),
)
def test_every_piece_is_in_the_plan_or_listed_as_left_out_with_its_label(rows, stock, kerf, trim):
    plan = plan_of(rows, *stock, kerf=kerf, trim=trim, keep="20")
    assert plan.totals.pieces + plan.totals.unplaced == sum(row[1] for row in rows)


def test_pieces_too_long_or_beyond_the_stock_are_listed_and_the_rest_is_planned():
    (part,) = plan_of([(7200, 2, "Ridge"), (4000, 3, "Rafter")], "6000:2").materials
    assert [left[:4] for left in part.unplaced] == [
        (7200, 2, "Ridge", "too large"),
        (4000, 1, "Rafter", "out of stock"),
    ]
    assert part.totals.bars == 2


def test_a_material_with_stock_of_its_own_uses_no_other():
    plan = plan_of([(1000, 2, "", "Oak"), (1000, 2, "", "Pine")], "6000", "oak=1000")
    assert [(part.material, part.stock_used[0][0].size, part.totals.bars) for part in plan.materials] == [
        ("Oak", 1000, 2),
        ("Pine", 6000, 1),
    ]
    assert plan.totals.bars == 3


def test_offcuts_on_hand_cost_nothing_and_save_a_bar():
    plan = plan_of([(2000, 4)], "6000", offcuts=["2100"])
    assert (plan.materials[0].cost, plan.totals.offcuts_used) == (1, 1)
    assert Wording(plan.order).answer(plan).endswith("No plan can buy fewer.")


def test_an_offcut_cannot_serve_several_materials():
    with pytest.raises(InputError, match="which material"):
        order_of([(10, 1, "", "Oak"), (10, 1, "", "Pine")], "100", offcuts=["50"])


def test_a_rest_counts_as_reusable_from_the_set_length_after_the_last_cut():
    kept, scrapped = (plan_of([(4000, 1)], "6000", kerf="4", trim="10", keep=keep).totals for keep in ("1976", "1977"))
    assert (kept.reusable, kept.scrap, scrapped.reusable, scrapped.scrap) == (1976, 24, 0, 2000)


def test_labels_do_not_split_a_pattern():
    (pattern,) = plan_of([(3000, 3, "Rail"), (3000, 1, "Post")], "6000").materials[0].patterns
    assert [piece.labels for piece in pattern.pieces] == [(("Rail", 2),), (("Rail", 1), ("Post", 1))]


def test_the_answer_and_the_saving_are_plain_sentences():
    plan = plan_of(GREEDY_NEEDS_FIVE, "12")
    words = Wording(plan.order)
    assert words.answer(plan) == "4 bars, 100\u00a0% used. No plan can use fewer."
    assert words.saving(plan).startswith("It saves 1 bar (20\u00a0%) against the usual rule of thumb")


def test_an_unproved_plan_says_how_far_it_may_be_from_the_best():
    plan = plan_of(GREEDY_NEEDS_FIVE, "12::2.5", method="ffd")
    assert Wording(plan.order).answer(plan).endswith("Not proved best: a better plan could save 2.50 at most.")


def test_weights_speak_of_bins_and_have_no_saw():
    weights = Notation("kg", "weight")
    plan = plan_of([(18, 2)], "25", notation=weights)
    words = Wording(plan.order)
    assert (words.bars(plan.totals), words.settings()) == ("2 bins", "")
    assert words.rest(plan.materials[0].patterns[0]) == "load 18 kg, 7 kg free"
    with pytest.raises(InputError, match="no saw"):
        order_of([(18, 2)], "25", kerf="1", notation=weights)


def test_a_cancelled_plan_is_still_whole():
    cancel = Event()
    cancel.set()
    plan = plan_order(order_of([(size, 3, "", str(size % 2)) for size in range(20, 50)], "100"), cancel=cancel)
    recount(plan)
    assert plan.totals.pieces == 90


def test_a_cached_search_gives_the_same_plan(store):
    order, cache = order_of(GREEDY_NEEDS_FIVE, "12"), ResultCache(store)
    first, second = (plan_order(order, cache=cache).materials[0] for _ in range(2))
    assert (first.patterns, cache.size()[0]) == (second.patterns, 1)


def test_the_stock_size_that_wastes_least_is_recommended():
    order = order_of([(2200, 12)], "6000::60")
    stock = read_sizes_and_prices(["2000", "6000", "6600", "4500:50"], order.notation)
    candidates = list(compare_sizes(order, "", stock))
    assert [(c.size, c.bars, c.unplaced) for c in candidates] == [
        (2000, 0, 12),
        (4500, 6, 0),
        (6000, 6, 0),
        (6600, 4, 0),
    ]
    best = best_candidate(candidates)
    assert (best.size, best.cost, best.estimated, best.waste) == (6600, 264, True, 0)


def test_suggested_sizes_are_round_and_hold_the_longest_piece():
    assert suggest_sizes(order_of([(3420, 1)], "6100"), "")[:7] == [3500, 4000, 4500, 5000, 5500, 6000, 6100]
    assert suggest_sizes(order_of([(90, 1)], "192", notation=Notation("in")), "")[:3] == [96, 120, 144]


def test_short_offcuts_are_used_up_and_a_long_one_is_kept_whole():
    plan = plan_of([(900, 1), (800, 1), (700, 1)], "6000", offcuts=["5500", "950", "850", "720"])
    assert sorted(pattern.stock.size for pattern in plan.materials[0].patterns) == [720, 850, 950]


def test_each_bar_names_the_very_offcut_that_it_is_cut_from():
    plan = plan_with(list_of([(1000, 2)]), 6000, offcut(1100, "7"), offcut(1100, "8"), offcut(1100, "9"))
    (part,) = plan.materials
    assert [(p.stock.entry, p.stock.number, p.bars) for p in part.patterns] == [(7, "7", 1), (8, "8", 1)]
    assert part.setups == 1


@pytest.mark.parametrize(("price", "cost", "offcuts_used"), [("12", 12, 1), ("45", 40, 0), (None, 0, 1)])
def test_an_offcut_with_a_price_competes_with_new_stock(price, cost, offcuts_used):
    plan = plan_with(list_of([(1000, 2)]), Supply(Fraction(6000), None, Fraction(40)), offcut(2100, price=price))
    assert (plan.materials[0].cost, plan.totals.offcuts_used) == (cost, offcuts_used)


def test_an_offcuts_price_is_not_added_to_a_count_of_bars():
    plan = plan_with(list_of([(1000, 2)]), 6000, offcut(2100, price="12"))
    assert (plan.materials[0].cost, plan.materials[0].cost_kind) == (0, "count")


def test_each_material_is_cut_with_its_own_saw():
    rows = [(1000, 6, "", material) for material in ("Oak", "Ash", "Elm")]
    plan = plan_with(list_of(rows), 6000, saws={"Ash": Saw(kerf=Fraction(1)), "Elm": Saw(most_pieces=2)})
    assert [(part.cost, part.proven) for part in plan.materials] == [(1, True), (2, True), (3, True)]


def test_a_limit_on_sizes_is_kept_and_the_plan_is_proved_under_it():
    (part,) = plan_of([(10, 2), (20, 2), (30, 1)], "100", most_sizes=1).materials
    assert (part.cost, part.proven, part.setups, part.setups_bound) == (3, True, 3, 3)


@pytest.mark.parametrize("limit", [0, -1, 2.5])
def test_a_limit_must_be_a_count(limit):
    with pytest.raises(InputError, match="Most pieces"):
        order_of([(10, 1)], "100", most_pieces=limit)


@pytest.mark.parametrize("count", [30, 9999])
def test_a_count_that_does_not_bind_changes_nothing(count):
    rows = [(size, 4) for size in range(21, 50, 2)]
    free, counted = (plan_of(rows, stock, time_limit=120).materials[0] for stock in ("100", f"100:{count}"))
    assert (counted.cost, counted.proven, counted.setups) == (free.cost, True, free.setups)


# Four bars need three patterns, and five bars need one.
ONE_BAR_FOR_SETUPS = [(40, 5), (25, 5), (10, 5)]


def test_a_setup_cost_buys_fewer_setups_only_where_it_pays():
    cheap, dear = (plan_of(ONE_BAR_FOR_SETUPS, "100::10", setup_cost=Fraction(x), time_limit=120) for x in (1, 20))
    assert (cheap.totals.bars, cheap.proven, cheap.materials[0].premium) == (4, True, 0)
    (part,) = dear.materials
    assert (part.cost, part.setups, part.premium, part.lower_bound, part.stop) == (50, 1, 10, 40, "finished")
    assert Wording(dear.order).answer(dear).endswith("No plan can cost less with its set-ups counted.")


def test_any_plan_of_the_trade_can_be_chosen():
    plan = plan_of(ONE_BAR_FOR_SETUPS, "100", setup_cost=Fraction(0), time_limit=120)
    (part,) = plan.materials
    assert [(other.cost, other.setups) for other in part.trade] == [(4, part.setups), (5, 1)]
    chosen, words = plan.choosing(part.trade[1]), Wording(plan.order)
    recount(chosen)
    assert chosen.materials[0].trade == part.trade
    assert words.trade(part, part.trade[1]).startswith(f"1 more bar saves {part.setups - 1} set-up")
    assert words.answer(chosen).endswith("To save set-ups it takes 1 bar more than the cheapest plan found.")


def test_the_search_for_fewest_setups_begins_from_the_plan_that_is_cached(store):
    cache = ResultCache(store)
    for fewest in (False, True):
        plan = plan_order(order_of(GREEDY_NEEDS_FIVE, "12", fewest_setups=fewest), cache=cache)
        assert (plan.totals.bars, cache.size()[0]) == (4, 1)


def test_a_draft_is_the_rule_of_thumb_whatever_was_asked():
    (part,) = draft_plan(order_of(GREEDY_NEEDS_FIVE, "12", setup_cost=Fraction(9), time_limit=600)).materials
    assert (part.cost, part.rule_of_thumb.bought, part.trade[1:]) == (5, 60, ())


def test_a_race_finds_the_same_cost_and_is_cached_apart(store):
    order, cache = order_of(GREEDY_NEEDS_FIVE, "12"), ResultCache(store)
    assert [plan_order(order, cache=cache, workers=2, race=race).totals.bars for race in (False, True)] == [4, 4]
    assert cache.size()[0] == 2
