"""A dispatcher's day on the home page."""

import pytest

from engine.shop.floor import Floor
from engine.shop.rack import Rack
from engine.shop.saved import SavedPlans

LOAD = b"""Consignment,Weight (kg),Qty,LDM,Goods,Customer
Flour,9000,1,7.2,Food,Mill
Resin,6000,1,4,Chemicals,Works
Tiles,4000,1,6.4,General,Yard
Sugar,2000,1,1.2,Food,Yard
"""


def uploaded(planner):
    planner.upload("monday.csv", LOAD)
    while planner.has("→ 1 material", "button"):
        planner.press("→ 1 material")
    return planner


@pytest.fixture
def planner(visit):
    return uploaded(visit()).enter("Bin capacity", "24000")


def with_every_rule(planner):
    planner.press("Limit “LDM”").enter("Most LDM", "13.6").enter("Name", "Artic")
    planner.choose("Add a rule", "apart").choose("Column", "Goods").choose("Keep", "Food")
    planner.choose("apart from", "Chemicals").press("Add")
    return planner.choose("Add a rule", "together").choose("Column", "Customer").press("Add")


def test_a_second_measure_is_shown_and_limited_in_one_click(planner):
    assert planner.answer == "1 bin, 87.5 % used. No plan can use fewer by weight alone."
    assert "LDM: 18.8, no limit" in planner.text("details")
    assert "Type the most “LDM”" in planner.press("Limit “LDM”").text("top")
    assert planner.enter("Most LDM", "13.6").answer.startswith("2 bins")
    assert "is at most 13.6" in planner.text("top")
    assert "Most LDM: “wide” is not a size" in planner.enter("Most LDM", "wide").text("top")


def test_rules_are_chosen_shown_and_dropped(planner):
    assert with_every_rule(planner).answer.startswith("3 bins")
    assert "Food is kept apart from Chemicals. Each “Customer” is kept together." in planner.text("top")
    assert "1 × Artic" in planner.pdf_text()
    planner.place().button(key="drop-rule-Each “Customer” is kept together.").click()
    assert planner.run().answer.startswith("2 bins")


def test_the_last_rules_are_offered_for_the_next_list_and_never_applied_unasked(planner, visit, restart):
    with_every_rule(planner)
    restart()
    assert planner.reload().answer.startswith("3 bins")
    colleague = uploaded(visit()).enter("Bin capacity", "24000")
    assert colleague.answer.startswith("1 bin")
    assert colleague.press("Use these rules").answer.startswith("3 bins")


def test_a_load_is_saved_released_ticked_and_revised_under_its_rules(planner, visit, store):
    with_every_rule(planner).press("Keep this stock in the rack")
    (truck,) = Rack(store).materials()[0].holdings
    assert (truck.name, [(name, float(most)) for name, most in truck.limits]) == ("Artic", [("LDM", 13.6)])
    planner.release()
    (entry,) = SavedPlans(store).search()
    Floor(store).tick(entry.id, [1])
    opened = visit(plan=entry.id)
    assert "Each “Customer” is kept together" in opened.text("top")
    opened.enter("Most LDM in any stock", "7.4").release()
    revised = SavedPlans(store).load(SavedPlans(store).latest(entry.id).id)
    assert all(dict(pattern.stock.limits)["LDM"] < 7.5 for _, _, pattern in revised.numbered)


def test_the_sample_shows_every_kind_of_rule(visit):
    planner = visit().choose("Samples", "Trucks, by weight and loading metres")
    assert planner.answer.endswith("No plan can cost less under these rules.")
    assert "Artic" in planner.text("details")


def test_a_blank_amount_is_a_bad_cell_to_mend_once_its_column_is_limited(visit):
    planner = visit().upload("load.csv", b"Part,Weight (kg),Qty,Volume (m3)\nA,300,2,4\nB,200,1,\nC,250,1,2.5\n")
    planner.press("The size is “Weight (kg)”").enter("Bin capacity", "2000").press("Limit “Volume (m3)”").enter(
        "in row 3", "3"
    )
    assert planner.enter("Most Volume (m3)", "7").answer.startswith("2 bins")


def test_loading_metres_beside_weights_are_no_question(visit):
    planner = visit().upload("load.csv", b"Part,Weight (kg),Qty,LDM\nA,900,2,7.2\nB,600,1,4\nC,250,1,1.2\n")
    assert planner.enter("Bin capacity", "24000").has("Limit “LDM”")
