from dataclasses import replace
from fractions import Fraction

import pytest

from engine.exports.tables import stock_table
from engine.exports.wording import Wording
from engine.orders.order import Saw, Supply
from engine.readers.items import Notation
from engine.result import Progress
from engine.setups import SetupProgress
from tests.orders.building import in_doubt, list_of, offcut, plan_of, plan_with

GREEDY_NEEDS_FIVE = [(2, 2), (3, 4), (4, 3), (6, 1), (7, 2)]
OAK_AND_ASH = [(size, count, "", material) for size, count in GREEDY_NEEDS_FIVE for material in ("Oak", "Ash")]


def all_said(plan):
    words = Wording(plan.order)
    return " ".join([*words.doubts(plan), words.answer(plan), *words.remarks(plan)])


def test_no_claim_stands_without_the_doubt():
    said = all_said(in_doubt(plan_of([(60, 1), (70, 1)], "100", fewest_setups=True), "Does “Wood” name the material?"))
    assert said.startswith("Doubt: Does “Wood” name the material? 2 bars")
    assert said.count("No plan") + said.count("the fewest") == said.count("if the list was read rightly") == 2


@pytest.mark.parametrize(
    ("stock", "named"),
    [(["Oak=12::211.5", "Ash=12"], "Ash in 12 mm"), (["Oak=12::211.5", "Ash=12::3", "Ash=10"], "Ash in 10 mm")],
)
def test_a_missing_price_is_named_and_nothing_is_claimed_about_money(stock, named):
    plan = plan_of(OAK_AND_ASH, *stock)
    said = all_said(plan)
    assert f"There is no price for {named}, so nothing is said about cost." in said
    assert (said.count("cost"), "211" in said) == (1, False)
    assert stock_table(plan).rows[-1][-1] is None
    assert (plan.materials[0].cost, plan.materials[0].rule_of_thumb.cost) == (846, Fraction("1057.5"))


def test_a_stand_in_for_a_price_is_not_shown_as_one():
    table = stock_table(plan_of([(10, 1)], "12::500", "10"))
    assert "Price" not in dict(table.columns)


def test_a_material_that_comes_from_offcuts_alone_needs_no_price():
    rows = [(10, 1, "", "Oak"), (10, 1, "", "Ash")]
    plan = plan_with(list_of(rows), Supply(Fraction(12), None, Fraction(5), "Oak"), offcut(11, material="Ash"))
    assert ", cost 5.00. No plan can cost less." in all_said(plan)


def test_an_undecided_shortage_is_in_the_first_sentence_and_nothing_is_claimed():
    plan = plan_of([(60, 3), (70, 1)], "100:2")
    assert "No plan can use fewer for the pieces placed." in all_said(plan)
    plan = replace(plan, materials=(replace(plan.materials[0], undecided=True),))
    assert all_said(plan).split(". ")[0].endswith("it is undecided whether the stock also holds the 2 pieces left out")
    assert "No plan" not in all_said(plan)
    assert not plan.proven


def test_fewest_setups_are_claimed_only_where_the_bound_meets_them():
    plan = plan_of([(60, 1), (70, 1)], "100", fewest_setups=True)
    assert Wording(plan.order).setups(plan) == "2 set-ups, the fewest with this much stock."
    plan = replace(plan, materials=(replace(plan.materials[0], setups_bound=1),))
    assert Wording(plan.order).setups(plan) == "2 set-ups; a plan with this much stock has 1 at least."


def test_a_machines_limits_are_in_the_settings_and_in_the_claim():
    plan = plan_of([(1, 4)], "25", notation=Notation("kg", "weight"), most_pieces=2, most_sizes=1)
    words = Wording(plan.order)
    assert words.settings() == "At most 2 items and 1 size in a bin"
    assert words.answer(plan).endswith("No plan can use fewer within the limits on a bin.")


def test_a_material_with_another_saw_is_named():
    rows = [(10, 1, "", material) for material in ("Oak", "Ash", "Elm")]
    words = Wording(plan_with(list_of(rows), 100, kerf=Fraction(3), saws={"Oak": Saw(Fraction(5))}).order)
    assert words.settings() == "Saw width 3 mm · trim 0 mm at each end · other settings for Oak"
    assert words.own_saws() == ["Oak: Saw width 5 mm · trim 0 mm at each end"]


def test_progress_is_worded_for_both_searches():
    words = Wording(plan_of([(1, 1)], "2").order)
    assert words.progress("", Progress(1, 1, 100, 99)).endswith("within 1\u00a0% of it")
    assert words.progress("Oak", SetupProgress(1, 9, 12, 3)).endswith("the best so far has 12")


def test_metric_stock_and_saw_keep_their_millimetres_beside_a_list_in_inches():
    plan = plan_of([(96, 2)], "6000 mm", kerf="3 mm", trim="1/2", notation=Notation("in", style="fractions"))
    words = Wording(plan.order)
    assert words.stock(plan.materials[0].patterns[0]) == "1 bar of 6000 mm"
    assert words.settings() == 'Saw width 3 mm · trim 1/2" at each end'
    assert stock_table(plan).written(words)[0][0] == "6000 mm"
