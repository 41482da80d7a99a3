"""From a list to the floor on the home page: the rack, lists together, Release and revisions."""

import pytest

from engine.readers.stock.reading import read_stock
from engine.readers.values.measures import Size
from engine.shop.floor import Floor
from engine.shop.rack import Rack
from engine.shop.rack.holdings import RackSaw
from engine.shop.saved import SavedPlans
from tests.readers.lists_support import workbook
from tests.shop.racks import held, rack_of

from .visitor import text_of

RACK = b"Material,Length (mm),Count,Price,Type\nOak 20,6000,,50,new\nOak 20,2100,1,,offcut\nAsh,4000,,30,new\n"


def order(*rows):
    return "\n".join(["Material,Length (mm),Qty", *rows]).encode()


@pytest.fixture
def rack(store):
    rack = Rack(store)
    rack.replace(read_stock(RACK, "rack.csv"))
    rack.set_saw(RackSaw(kerf=Size(3, "mm")))
    return rack


def test_a_list_finds_its_stock_and_saw_and_an_unknown_name_is_asked_once(visit, rack):
    planner = visit().upload("gate.csv", order("OAK  20,1900,4"))
    printed = planner.pdf_text()
    assert all(said in printed for said in ("1 new bar and 1 offcut", "cost 50.00", "Saw width 3 mm"))
    assert not planner.upload("door.csv", order("Oak 25,1900,3", "Eiche,1900,4")).app.header
    planner.press("No, it is not in the rack").press("It is Oak 20")
    assert "Now type the bar length for Oak 25" in planner.text("top")

    planner = visit().upload("stair.csv", order("Eiche,1900,4"))
    assert "1 new bar and 1 offcut" in planner.answer
    assert text_of(planner.download("Labels (PDF)")[1]).count("1900") == 4
    name, saw_file = planner.download("Saw file")
    assert "saw" in name and len(saw_file.splitlines()) == 5


@pytest.mark.parametrize(("typed", "button", "bars"), [("3", "Keep it", 2), ("", "A cut takes nothing away", 1)])
def test_a_rack_with_no_saw_asks_for_it_once(visit, store, typed, button, bars):
    rack_of(store, "Ash,4000,,30,new,\n")
    planner = visit().upload("gate.csv", order("Ash,2000,2"))
    assert not planner.app.header
    planner.field("Width of a cut (mm)").set_value(typed)
    assert planner.press(button).answer.startswith(f"{bars} bar")
    assert visit().upload("door.csv", order("Ash,2000,2")).answer.startswith(f"{bars} bar")


def test_a_list_with_no_material_is_cut_from_the_typed_bar_and_says_so(visit, store):
    rack_of(store, ",4000,,,new,\n").set_saw(RackSaw(kerf=Size(3, "mm")))
    planner = visit().upload("gate.csv", b"Length (mm),Qty\n1900,3\n")
    assert planner.answer.startswith("2 bars")
    assert planner.enter("Bar length", "6000").answer.startswith("1 bar")
    assert "in place of the rack's" in planner.text("inputs")


def test_stock_that_is_typed_or_stands_beside_a_list_enters_the_rack_with_one_click(visit, store):
    planner = visit().upload("gate.csv", order("Elm,1900,7")).enter("Bar length", "6000").enter("Saw width", "4")
    planner.enter("Offcut length", "2000").press("Keep this stock in the rack")
    assert not planner.has("Keep this stock")
    assert "2 new bars and 1 offcut" in planner.answer

    planner = visit().upload("door.csv", order("Elm,1900,4"))
    assert "1 new bar and 1 offcut" in planner.answer and "Saw width 4 mm" in planner.text("top")
    sheets = {"Cut list": [("Material", "Length (mm)", "Qty"), ("Ash", 1900, 4)]}
    sheets["Stock"] = [("Material", "Stock length (mm)", "In stock"), ("Ash", 4000, 9)]
    assert "2 bars, 95 % used" in planner.upload("stair.xlsx", workbook(sheets)).press("Add to the rack").answer
    assert Rack(store).names() == ["Ash", "Elm"]


def test_lists_are_planned_together_and_each_piece_keeps_its_order(visit, rack):
    planner = visit().upload("gate.csv", order("Ash,2500,1"), "door.csv", order("Ash,1400,1"))
    assert "Planning the orders together saves 30.00" in planner.text("top")
    assert "gate" in planner.text("details") and "door" in planner.pdf_text()
    assert "2 bars" in planner.upload("shed.csv", order("Ash,3900,1")).press("Plan both together").answer
    assert planner.press("Leave out").has("Back to gate")


def test_a_change_to_a_released_plan_revises_it_and_another_list_does_not(visit, store, rack):
    planner, plans = visit().upload("gate.csv", order("Ash,1900,6")).release(), SavedPlans(store)
    (first,) = plans.search()
    Floor(store).tick(first.id, [1])
    assert "1 of 3 cut" in planner.run().text("top")

    planner = visit(plan=first.id)
    assert "1 of 3 cut" in planner.text("top") and planner.field("Saw width").value == ""
    assert "1 bar is cut already" in planner.enter("Saw width", "5").text("top")
    assert "2 bars" in planner.answer
    planner.release()
    assert plans.latest(first.id).revision == 2

    assert "4 bars" in planner.upload("gate.csv", order("Ash,1900,8")).answer
    assert "gate stays on the floor, so both will be cut" in planner.press("Release").text()
    assert "3 bars" in planner.press("Revise that plan").answer
    planner.release()
    planner = visit(plan=first.id)
    assert "Released as gate, revision 3" in planner.text("top")
    assert "gate, revision 3" in planner.pdf_text()
    assert "4 bars" in visit("saved").choose("More", "Duplicate").answer  # the whole order, with the bar that is cut


def test_a_corrected_list_replaces_only_its_own_order_in_a_joint_plan(visit, store, rack):
    planner, plans = visit(), SavedPlans(store)
    planner.upload("gate.csv", order("Ash,2500,1"), "door.csv", order("Ash,1500,1"))
    assert "2 pieces" in planner.upload("door.csv", order("Ash,1400,1")).press("Plan both together").text("details")
    assert "Released as" in planner.release().upload("door.csv", order("Ash,1450,1")).press("Back to gate").text("top")
    planner.upload("door.csv", order("Ash,1300,1")).press("Revise that plan").release()
    items = plans.order(plans.latest(plans.search()[0].id).id).item_list.items
    assert {(item.order, item.size) for item in items} == {("gate", 2500), ("door", 1300)}

    visit().upload("gate (1).csv", order("Ash,2500,2")).press("It replaces gate").release()  # another day and name
    (entry,) = plans.search()
    items = plans.order(entry.id).item_list.items
    assert {(item.order, item.quantity) for item in items} == {("gate (1)", 2), ("door", 1)}


def test_release_says_when_the_rack_has_made_the_printed_plan_another(visit, rack):
    planner = visit().upload("gate.csv", order("Ash,1900,3"))
    assert not planner.has("Bar length")
    assert "2 bars" in planner.pdf_text()
    assert "downloaded" not in planner.press("Release").text()
    rack.add(read_stock(RACK.replace(b"Oak 20,2100", b"Ash,2100"), "more.csv"))
    assert "This is not the plan that you downloaded" in planner.press("Release").text()


def test_a_typed_offcut_that_a_released_plan_cuts_is_not_kept_or_planned_again_in_silence(visit, store):
    planner = visit().upload("gate.csv", order("Elm,1900,4")).enter("Bar length", "6000")
    assert not planner.enter("Offcut length", "2000; 300").release().has("Keep this stock")
    assert "gate already cuts typed offcuts of 2000 mm, and" in planner.upload("door.csv", order("Elm,1800,4")).text()
    assert not planner.has("Revise that plan")
    planner.press("Keep this stock")
    assert [row[1] for row in held(store)] == [6000, 300]


def test_pieces_that_were_left_out_are_planned_again_once_their_stock_has_come(visit, store, rack):
    planner = visit().upload("gate.csv", order("Ash,3900,1", "Ash,4500,2")).release()
    Floor(store).tick(SavedPlans(store).search()[0].id, [1])
    assert "Released as" in planner.run().text("top")
    rack.add(read_stock(RACK.replace(b"Ash,4000", b"Ash,5000"), "more.csv"))
    assert "2 bars" in planner.press("Plan again, with the 2 left out").answer
    assert "revision 2" in planner.release().text("top")
