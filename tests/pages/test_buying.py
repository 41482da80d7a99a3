"""Buying and costs on the home page and under Stock, due dates, and the Overview."""

from dataclasses import replace
from datetime import date, timedelta
from fractions import Fraction

import pytest

from engine.orders.order import Order
from engine.orders.planner import plan_order
from engine.readers.values.measures import Size
from engine.shop.floor import Floor
from engine.shop.rack.holdings import RackSaw
from engine.shop.saved import SavedPlans
from engine.shop.schedule import Schedule
from tests.shop.racks import held, order_from, rack_of, released

RAILS = b"Material,Length (mm),Qty\nTube,5000,4\n"


@pytest.fixture
def rack(store):
    rack = rack_of(store, "Tube,6000,2,28.5,new,\n")
    rack.set_saw(RackSaw(Size(Fraction(3), "mm")))
    return rack


def test_buy_the_rest_plans_every_piece_and_the_rack_remembers_it(visit, rack):
    planner = visit().upload("rails.csv", RAILS)
    assert planner.text("top").index("2 pieces are left out") < planner.text("top").index("2 bars")
    assert ":green[" not in planner.app.header[0].value
    planner.press("Buy the rest")
    assert planner.text("answer").splitlines()[1:] == ["To buy: 2 bars for 57.00. On hand: 2 bars."]
    assert visit().upload("rails.csv", RAILS).answer.startswith("4 bars")


def test_buy_the_rest_of_typed_stock_outlasts_a_reload_and_can_be_taken_back(visit):
    planner = visit().upload("rails.csv", RAILS).enter("Bar length", "6000").enter("Count", "2").press("Buy the rest")
    assert planner.reload().answer.startswith("4 bars")
    assert planner.choose("More can be bought", False).answer.startswith("2 bars")


def test_a_released_plan_that_ran_short_is_revised_to_buy_the_rest(visit, store, rack):
    planner = visit().upload("rails.csv", RAILS).release()
    (entry,) = SavedPlans(store).search()
    Floor(store).tick(entry.id, [1, 2])
    operator = visit("plan", id=entry.id)
    assert "2 pieces are left out" in operator.text() and "Finished" not in operator.text()
    assert "1 plan leaves pieces out" in visit("figures").text("buy")
    assert "Nothing has to be bought" not in planner.text()
    planner.run().press("Buy the rest").release()
    assert "2 bars for 57.00" in visit("figures").text("buy")


def test_a_new_row_can_be_bought_and_a_price_by_weight_is_asked_for_its_mass(visit, store, rack):
    keeper = visit("stock").press("Edit")
    assert [keeper.widget("More can be bought", line=line).value for line in (0, 1)] == [False, True]
    keeper.field("Length", line=0).set_value("")
    for label, text in (("Length", "7000"), ("On hand", "1"), ("Price", "1.25/kg")):
        keeper.field(label, line=1).set_value(text)
    assert "What does a metre weigh?" in keeper.press("Save the sizes").text()

    planner = visit().upload("rails.csv", RAILS)
    assert "The price of Tube is by weight" in planner.text("top") and "cost" not in planner.answer
    planner.field("Mass (kg/m)").set_value("4")
    assert "cost 140.00" in planner.press("Use this mass").answer
    assert "112.0 kg of stock" in planner.text("details")
    assert rack.materials()[0].mass == 4


def test_a_typed_price_by_weight_gives_each_order_its_cost(visit):
    planner = visit().upload("both.csv", b"Length (mm),Qty,Order\n3000,3,gate\n1500,2,fence\n")
    planner.enter("Bar length", "6000").enter("Price", "1.25/kg")
    assert "Write a mass" in planner.enter("Mass of the stock", "heavy").text("top")
    said = planner.enter("Mass of the stock", "8").text("details")
    assert "gate 3 72.0 90.00" in said and "by the length of their pieces" in said


def test_with_nothing_released_the_overview_says_how_to_get_there_and_a_sample_is_not_released(visit):
    assert "No plan is released yet" in visit("figures").text()
    planner = visit()
    assert not planner.has("Release") and "released" not in planner.text("top")
    planner.press("Save").submit("Save", opened_by="Save")
    assert not planner.has("Release") and not visit("saved").has("Release")


def test_the_overview_has_the_late_plan_first_and_books_a_delivery(visit, store, rack):
    rack.buy_the_rest([rack.materials()[0].holdings[0].id])
    released(store, (5900, 1, "", "Tube"), name="Soon")
    Schedule(store).set_due(released(store, (5900, 4, "", "Tube"), name="Gate")[0], date.today() - timedelta(6))
    assert "2 plans are released. 1 is late." in visit().text("top")
    manager = visit("figures")
    assert "1 plan is late" in manager.text("late") and "3 bars for 85.50" in manager.text("buy")
    assert manager.text("plans").index("6 days late") < manager.text("plans").index("Soon")
    assert "Tube,6000 mm,3,,28.5,85.5" in manager.download("Purchase list")[1].decode()
    manager.press("Book a delivery").submit("Put them in the rack", opened_by="Book a delivery")
    assert "Nothing" in manager.text("buy") and held(store) == [("Tube", 6000, "", 5, 5)]


def test_a_date_is_typed_at_release(visit, store, rack):
    planner = visit().upload("rails.csv", RAILS).press("Release")
    planner.widget("Due date", "date_input").set_value(date(2027, 1, 8))
    planner.submit("Release to the floor", opened_by="Release")
    assert SavedPlans(store).search()[0].due == date(2027, 1, 8)


def test_a_date_that_can_be_read_in_two_ways_is_asked_about_once(visit, store, rack):
    year, order = date.today().year + 1, order_from(store, (900, 1, "", "Tube"))
    items = (order.item_list.items[0]._replace(carried=(f"03/04/{year}",)),)
    plan = plan_order(Order(replace(order.item_list, items=items, carried=("Due",), roles=("due",)), order.settings))
    first, second = (SavedPlans(store).save(plan, name).id for name in ("First", "Second"))
    planner = visit(plan=first).press("Release")
    assert "can be read in two ways" in planner.text() and planner.button("Release to the floor").disabled
    planner.submit(f"3 Apr {year}", opened_by="Release").submit("Release to the floor", opened_by="Release")
    assert "two ways" not in visit("saved").press("Release", line=0).text()
    assert [SavedPlans(store).entry(each).due for each in (first, second)] == [date(year, 4, 3)] * 2
