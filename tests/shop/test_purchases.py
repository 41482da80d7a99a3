"""What is to be bought, its delivery, due dates, and what the plans have saved."""

import shutil
import sqlite3
from contextlib import closing
from dataclasses import replace
from datetime import date
from fractions import Fraction

import pytest

from engine.errors import InputError
from engine.orders.buying import purchase_cost
from engine.orders.order import Order, Settings, Supply
from engine.orders.planner import plan_order
from engine.readers.stock.reading import read_stock
from engine.shop.figures import Figures
from engine.shop.floor import Floor, Taken
from engine.shop.purchases import Purchases, purchase_list
from engine.shop.rack import Edit, Rack
from engine.shop.rack.fields import RowText, read_row
from engine.shop.rack.history import History
from engine.shop.rack.stock_file import stock_csv
from engine.shop.revisions import Revisions
from engine.shop.saved import SavedPlans
from engine.shop.schedule import Schedule
from tests.runs.released_stores import FOLDER

from .racks import held, list_of, order_from, rack_of, released

FOUR_BARS = (5900, 4, "Rail", "Tube")


def buying_rack(store, rows="Tube,6000,2,28.5,new,\n"):
    rack = rack_of(store, rows)
    rack.buy_the_rest(each.id for material in rack.materials() for each in material.holdings if not each.offcut)
    return rack


def to_buy(store):
    return [(each.material, each.bars, each.cost) for each in Purchases(store).to_buy()]


def test_the_plans_purchases_add_up_to_the_shops_each_at_its_own_price(store):
    rack = buying_rack(store)
    first_id, first = released(store, FOUR_BARS)
    rack_of(store, "Tube,6000,2,30,new,\n")
    assert rack.materials()[0].holdings[0].buy_more, "an import leaves that as it is"
    second_id, second = released(store, (5900, 3, "Post", "Tube"))
    assert [purchase_cost(plan.order, plan.materials[0]) for plan in (first, second)] == [57, 90]
    (purchase,) = Purchases(store).to_buy()
    assert (purchase.bars, purchase.cost, purchase.plans) == (5, 147, {first_id: 2, second_id: 3})
    assert purchase_list([purchase]).decode("utf-8-sig").splitlines()[1] == "Tube,6000 mm,5,,29.4,147.0"


def test_a_plan_whose_bars_on_hand_another_has_taken_is_planned_again(store):
    buying_rack(store)
    late = plan_order(order_from(store, FOUR_BARS))
    released(store, FOUR_BARS)
    with pytest.raises(Taken, match="needs 2 of 6000 mm, and the rack has 0 free"):
        Floor(store).release_new(late, "Late")


@pytest.mark.parametrize("count", ["2", ""])
def test_a_delivery_is_booked_once_and_can_be_undone(store, count):
    rack = buying_rack(store, f"Tube,6000,{count},28.5,new,\n")
    released(store, FOUR_BARS)
    before, (purchase,) = held(store), Purchases(store).to_buy()
    Purchases(store).deliver([(purchase, purchase.bars)])
    assert (held(store), to_buy(store)) == ([("Tube", 6000, "", 4, 4)], [])
    assert not plan_order(order_from(store, FOUR_BARS)).totals.unplaced
    with pytest.raises(InputError, match="changed meanwhile"):
        Purchases(store).deliver([(purchase, purchase.bars)])
    History(store).undo(rack.version())
    assert (held(store), Purchases(store).to_buy()) == (before, [purchase])


def test_typed_stock_beyond_its_count_is_to_be_bought_at_its_typed_price(store):
    stock = (Supply(Fraction(6000), 1, Fraction(20), buy_more=True),)
    plan = plan_order(Order(list_of((5000, 3, "", "Oak")), Settings(stock, keep=Fraction(500), method="ffd")))
    plan_id = Floor(store).release_new(plan, "Shed").id
    assert to_buy(store) == [("Oak", 2, 40)]
    assert dict(Floor(store).rest_numbers(plan_id)) == {1: "1", 2: "2", 3: "3"}
    Purchases(store).deliver([(Purchases(store).to_buy()[0], 1)])
    assert (to_buy(store), Rack(store).materials()[0].holdings[0].price) == ([("Oak", 1, 20)], 20)
    Floor(store).tick(plan_id, [1, 2, 3])
    assert (to_buy(store), held(store)[0]) == ([], ("Oak", 6000, "", 0, 0))


def test_a_revision_keeps_the_bars_that_are_to_be_bought(store):
    buying_rack(store)
    plan_id, _ = released(store, FOUR_BARS)
    rest = Revisions(store).remainder(plan_id, order_from(store, FOUR_BARS, (5800, 1, "", "Tube"), revising=plan_id))
    plan = SavedPlans(store).load(Revisions(store).release(rest, plan_order(rest.order)).id)
    assert len(plan.kept_bars) == 4
    assert to_buy(store) == [("Tube", 3, purchase_cost(plan.order, plan.materials[0]))]


def test_a_plan_with_pieces_left_out_is_finished_only_once_they_are_no_longer_wanted(store):
    rack_of(store, "Tube,6000,2,28.5,new,\n")
    plan_id, _ = released(store, FOUR_BARS)
    entry = Floor(store).tick(plan_id, [1, 2])
    assert (entry.state, entry.left_out) == ("released", 2)
    rest = Revisions(store).remainder(plan_id, order_from(store, (5900, 2, "Rail", "Tube"), revising=plan_id))
    assert Revisions(store).release(rest, None).state == "finished"


def test_a_finished_plan_of_version_2_that_left_pieces_out_is_open_again(store):
    store.folder.mkdir()
    shutil.copy(FOLDER / "version-2.sqlite3", store.path)
    with closing(sqlite3.connect(store.path)) as connection, connection:
        connection.execute("UPDATE progress SET state = 'finished' WHERE state != 'revised'")
    plans = SavedPlans(store)
    found = {(entry.state, entry.left_out, plans.load(entry.id).totals.unplaced) for entry in plans.search()}
    assert found == {("finished", 0, 0), ("released", 1, 1)}


@pytest.mark.parametrize("mass", [None, Fraction("3.41")])
def test_a_price_by_weight_outlasts_an_import_of_the_racks_own_export(store, mass):
    rack = rack_of(store, "Tube,6000,2,,new,\n")
    (tube,) = rack.materials()
    wanted = read_row(RowText("6000", "2", "1.1550/kg"), tube, "mm", False, tube.holdings[0])
    rack.edit(tube.id, [Edit(tube.holdings[0], wanted)])
    rack.set_mass("Tube", mass)
    before = rack.materials()
    rack.replace(read_stock(stock_csv(before), "rack.csv"))
    assert rack.materials() == before
    assert rack_of(store, "Tube,6000,2,30,new,\n").materials()[0].holdings[0].bar_price(mass) == 30


def test_a_saved_sample_and_its_copy_cannot_be_released(store):
    rack_of(store)
    entry = SavedPlans(store).save(plan_order(order_from(store, FOUR_BARS)), "Sample", is_sample=True)
    with pytest.raises(InputError, match="a sample"):
        Floor(store).release(SavedPlans(store).duplicate(entry.id).id)


def test_released_plans_are_listed_by_due_date_which_a_revision_keeps(store):
    rack_of(store)
    schedule, order = Schedule(store), order_from(store, (900, 1, "", "Flat", 0, "", ("2026-12-19",)))
    released(store, (900, 1, "", "Flat"), name="Undated")
    schedule.set_due(typed := released(store, (900, 1, "", "Flat"), name="Typed")[0], date(2026, 12, 25))
    dated = Order(replace(order.item_list, carried=("Due",), roles=("due",)), order.settings)
    Floor(store).release_new(plan_order(dated), "Listed")
    rest = Revisions(store).remainder(typed, order_from(store, (800, 1, "", "Flat"), revising=typed))
    Revisions(store).release(rest, plan_order(rest.order))
    assert [entry.name for entry in schedule.released()] == ["Listed", "Typed", "Undated"]
    assert schedule.load(date(2026, 12, 25)) == (3, 1, 1, 0)


def test_savings_in_money_count_only_what_was_cut(store):
    rack_of(store, "Tube,6000,,30,new,\nFlat,6000,,20,new,\nFlat,2500,1,,offcut,\n")
    rows = [(3060, 6, "", "Tube"), (1620, 6, "", "Tube"), (1560, 6, "", "Tube"), (1380, 12, "", "Tube")]
    plan = plan_order(order_from(store, *rows, (2400, 1, "", "Flat"), method="auto"))
    assert plan.materials[0].rule_of_thumb.cost - plan.materials[0].cost == 60  # 9 bars for the rule's 11
    plan_id, figures = Floor(store).release_new(plan, "Frames").id, Figures(store)
    assert figures.gains(date.min) == (0, 0, 0, 0, 0)
    Floor(store).tick(plan_id, [1, 2, 3, 10])
    assert figures.gains(date.min) == pytest.approx((4, 4, 1, 20, 8))  # 2400 of the 6000 mm that cost 20
    Floor(store).untick(plan_id, [10])
    assert figures.gains(date.min) == pytest.approx((3, 3, 0, 20, 0))
