"""A window maker's days, and a steel shop's, on the home page."""

from datetime import date, timedelta

import pytest

from engine.shop.rack import Rack
from engine.shop.saved import SavedPlans
from tests.readers.nc_files import nc, zipped

HEADER = b"Mark,Profile,Length (mm),Qty,Left angle,Right angle\n"
FRAME = HEADER + b"Side,RHS 70x40x3,1500,4,45,45\n"
DUE = date.today() + timedelta(days=9)
DOOR = HEADER + b"Jamb,RHS 70x40x3,2100,2,45,90\nHead,RHS 70x40x3,900,1,45,45\n"


def with_stock(planner):
    return planner.enter("Bar length", "6000").enter("Saw width", "4")


def answered(planner, turns="Rolled over"):
    return planner.press("Like a frame").press("From point to point").press("Use this depth").press(turns)


@pytest.fixture
def planner(visit):
    return with_stock(visit().upload("frame.csv", FRAME))


def test_nothing_is_printed_until_the_ends_are_known(planner):
    assert "Side (1500 mm) has the angles 45° and 45°" in planner.text("top")
    for answer in ("Like a frame", "From point to point", "Use this depth", "Rolled over"):
        assert not planner.has("Download PDF")
        planner.press(answer)
    assert planner.answer.startswith("1 bar,")
    assert "Nesting the ends saves 1 bar." in planner.text("top")
    assert "The depth is 70 mm." in planner.text("top")
    assert "cut 135° and 135°, rolled over" in planner.text("details")
    assert "cut 135° and 135°, rolled over" in planner.pdf_text()


def test_the_next_day_asks_nothing_and_nests_though_one_order_declined(planner, visit, restart):
    answered(planner).choose("Nest the ends", False)
    assert planner.answer.startswith("2 bars")
    assert "with no ends nested" in planner.answer
    restart()
    assert with_stock(visit().upload("again.csv", FRAME)).answer.startswith("1 bar,")


def test_a_list_of_45s_says_nothing_of_what_square_is(planner):
    answered(planner).upload("gable.csv", HEADER + b"Rafter,RHS 70x40x3,1730,2,30,60\n")
    assert "square is 90°" in planner.text("top")
    planner.press("Like a brace; square is 0°").press("Along the centre")
    assert "A square end is 0°. Equal angles are parallel ends. Lengths are along" in planner.text("top")


def test_an_unsaved_order_outlasts_a_restart(planner, restart):
    answered(planner).enter("Depth (mm)", "90").choose("Turns", "any")
    restart()
    assert "The depth is 90 mm. Pieces may be turned in any way." in planner.reload().text("top")


def test_a_saved_plan_reopens_with_its_own_angles(planner, visit, store):
    answered(planner).release()
    other = with_stock(visit().upload("frame.csv", FRAME))
    other.enter("Depth (mm)", "50").choose("Turns", "none").press("Keep with the material")
    assert "The depth is 50 mm. No piece is turned." in with_stock(visit().upload("door.csv", FRAME)).text("top")
    (entry,) = SavedPlans(store).search()
    reopened = visit(plan=entry.id).enter("Saw width", "5")
    assert "Pieces may be rolled over." in reopened.text("top")
    assert "The depth is 70 mm." in reopened.text("top")


def test_depth_and_turns_are_kept_in_the_rack_and_changed_on_the_stock_page(planner, visit, store):
    answered(planner).press("Keep this stock in the rack")
    planner.choose("Turns", "any").enter("Depth (mm)", "80").press("Keep with the material")
    (material,) = Rack(store).materials()
    assert (material.saw.depth.value, material.saw.turns) == (80, "any")
    keeper = visit("stock").press("Edit")
    keeper.field("Depth (mm)").set_value("60")
    keeper.widget("Turns", "selectbox").set_value("none")
    keeper.press("Save the saw")
    assert "The depth is 60 mm. No piece is turned." in planner.run().text("top")


def test_bad_rows_are_named_and_a_bad_depth_is_refused(visit):
    planner = with_stock(visit().upload("door.csv", DOOR + b"Stub,RHS 70x40x3,100,1,45,45\n"))
    planner.press("Like a frame").press("From point to point")
    planner.field("Depth of RHS").set_value("deep")
    assert planner.press("Use this depth").app.error
    planner.field("Depth of RHS").set_value("70")
    assert "Row 4: Its two cuts cross" in planner.press("Use this depth").text("top")
    planner.upload("door.csv", DOOR + b"Odd,RHS 70x40x3,500,1,45,steep\n")
    assert "Row 4: “steep” is no angle." in planner.text("top")
    assert not planner.has("Download PDF")


def test_columns_that_hold_no_saw_angles_are_named_in_the_claim(planner):
    assert "with every cut square" in planner.press("These are no saw angles").answer
    assert planner.press("Change how the angles are read").has("Like a frame")


def test_a_list_whose_ends_are_all_square_asks_nothing(visit):
    planner = with_stock(visit().upload("rails.csv", HEADER + b"Rail,Flat,1000,4,90,90\nPost,Flat,700,2,90,\n"))
    assert planner.answer.endswith("No plan can use fewer.")


def test_nc_files_are_one_list_and_their_turns_are_suggested(visit):
    brace = nc("B1", "1500.00", 4, angles=(-45, 45, 0, 0))
    planner = with_stock(visit().upload("b1.nc1", brace, "more.zip", zipped({"p.nc1": nc(code="B")})))
    assert "1 plate is left out" in planner.text()
    assert "Its section allows this." in planner.text("top")
    assert not planner.has("Download PDF")
    assert planner.press("Any way").answer.startswith("1 bar,")


def test_the_sample_of_windows_is_nested_and_shows_the_back_trim(visit):
    planner = visit()
    planner.widget("Samples").click("Windows, with mitred ends")
    assert "Nesting the ends saves" in planner.run().text("top")
    assert "Nesting the ends saves nothing" not in planner.text("top")
    assert "back trim 60 mm" in planner.text("details")


def test_a_mitred_order_is_bought_and_due_with_its_rules_and_saving_in_sight(visit, store):
    listed = HEADER.strip() + f",kg/m,Due\nSide,RHS 70x40x3,1500,8,45,45,4,{DUE}\n".encode()
    planner = answered(with_stock(visit().upload("frames.csv", listed)).enter("Count", "1").enter("Price", "1.25/kg"))
    planner.press("Buy the rest")
    for said in ("To buy: 1 bar for 30.00.", "Nesting the ends saves 30.00.", "The depth is 70 mm."):
        assert said in planner.text("answer")
        assert said in " ".join(planner.pdf_text().split())
    assert "48.0 kg of stock" in planner.text("details")
    planner.release()
    assert [entry.due for entry in SavedPlans(store).search()] == [DUE]
