"""Revisions, late ticks and drafts, as the planner and the operator meet them."""

import json
import re

import pytest

from engine.orders.planner import plan_order
from engine.shop.floor import Floor
from engine.shop.revisions import Revisions
from engine.shop.saved import SavedPlans
from tests.shop.racks import order_from, rack_of, released

from .visitor import text_of

RAILS, POSTS = (2600, 6, "Rail", "Tube"), (4000, 2, "Post", "Flat")  # bars 1 to 3, and bars 4 and 5


@pytest.fixture(autouse=True)
def rack(store):
    return rack_of(store, "Tube,6000,,30,new,\nFlat,6000,,20,new,\n")


def card_of(operator):
    (board,) = operator.app.get("bidi_component")
    heading = re.search("<h2>(.*?)</h2>", json.loads(board.proto.json)["html"])[1]
    return " ".join(re.sub("<.*?>", " ", heading).split())


def revise(store, plan_id, *rows):
    rest = Revisions(store).remainder(plan_id, order_from(store, *rows, revising=plan_id))
    return Revisions(store).release(rest, rest.order and plan_order(rest.order))


def test_saved_plans_says_who_took_a_drafts_offcut(visit, store):
    row = (2400, 1, "A", "Contested")
    rack_of(store, "Contested,6000,,30,new,\nContested,2500,1,,offcut,\n")
    late = SavedPlans(store).save(plan_order(order_from(store, row)), "Late")
    released(store, row, name="Early")
    assert "is reserved for “Early”" in visit("saved").press("Release").text(f"plan-{late.id}")


def test_a_spoiled_piece_gets_a_new_bar_with_labels_of_its_own(visit, store):
    plan_id, plan = released(store, RAILS, POSTS)
    Floor(store).tick(plan_id, [1, 2, 3])
    Floor(store).mark(plan_id, plan, 1, 0)
    other, operator = visit("plan", id=plan_id), visit("plan", id=plan_id).press("Plan the spoiled pieces again")
    assert "New: bar 6. All other numbers and labels still hold." in operator.text()
    assert card_of(other.run()) == "Next: bar 4 Flat"
    assert set(re.findall(r"Bar \d", text_of(operator.download("Labels of the new bars")[1]))) == {"Bar 6"}


def test_a_tablet_keeps_its_material_when_another_leaves_the_plan_and_when_its_own_does(visit, store):
    plan_id, _ = released(store, RAILS, POSTS)
    tube, flat = (visit("plan", id=plan_id, material=n) for n in "12")
    Floor(store).tick(plan_id, [1, 2, 3])
    revise(store, plan_id, RAILS, POSTS)
    assert card_of(flat.run()) == card_of(flat.reload()) == "Next: bar 4 Flat"
    assert card_of(tube.run()) == "Every bar of this material is cut."


@pytest.mark.parametrize("page", ["", "saved", "plan"])
def test_a_late_tick_is_shown_to_the_planner_and_booked(visit, store, page):
    plan_id, _ = released(store, RAILS)
    revise(store, plan_id, (2600, 5, "Rail", "Tube"))
    Floor(store).tick(plan_id, [3])
    planner = visit(page, **{"id" if page else "plan": plan_id})
    assert "after a revision had taken it out" in planner.text()
    planner.press("Book bar 3 as cut")
    latest = SavedPlans(store).latest(plan_id)
    assert (latest.cut_before, SavedPlans(store).load(latest.id).totals.pieces) == (1, 3)
    assert not planner.has("Book bar")


def test_an_operator_reports_a_bar_that_was_taken_out_in_their_hands_and_a_planner_dismisses_it(visit, store):
    plan_id, _ = released(store, RAILS)
    operator = visit("plan", id=plan_id)
    second = revise(store, plan_id, (2600, 5, "Rail", "Tube"))
    assert "Taken out: bar 3. New: bar 4." in operator.run().text()
    operator.widget("One that was taken out").click("Bar 3")
    assert operator.run().has("Book bar 3")
    visit("saved").press("It was not cut")
    assert SavedPlans(store).latest(plan_id) == second


def test_a_changed_order_keeps_its_bars_unless_the_planner_asks_for_all_afresh(visit, store):
    plan_id, _ = released(store, (2000, 1, "Rail", "Tube"))
    planner = visit(plan=plan_id)
    planner.upload("order.csv", b"Material,Length (mm),Qty,Label\nTube,2000,2,Rail\n").press("Revise that plan")
    assert planner.answer.startswith("2 bars") and "without changing the bars kept" in planner.answer
    planner.press("Plan all uncut bars afresh")
    assert planner.answer.startswith("1 bar,") and "It takes out bar 1." in planner.text()
    planner.press("Keep the bars").press("Release the revision")
    assert "2 bars" in planner.text()


def test_a_change_that_needs_no_new_bar_is_shown_without_a_search(visit, store):
    plan_id, _ = released(store, (2900, 4, "Rail", "Tube"))
    planner = visit(plan=plan_id).enter("Saw width", "5")
    assert planner.answer.startswith("2 bars") and "takes out" not in planner.text()
    assert "bars 1–2" in planner.pdf_text()


def test_changing_a_draft_with_ticks_warns_and_can_become_a_revision(visit, store):
    draft = SavedPlans(store).save(plan_order(order_from(store, RAILS)), "Gate")
    planner = visit(plan=draft.id)
    Floor(store).tick(draft.id, [1])
    assert "cuts their pieces again" not in planner.run().text()
    assert "ticked as cut (1 of 3), and this plan cuts their pieces again" in planner.enter("Saw width", "5").text()
    planner.press("Release the draft, and revise it")
    assert "1 bar is cut already" in planner.text() and planner.answer.startswith("2 bars")


def test_share_says_when_a_plan_is_not_released(visit, store):
    draft = SavedPlans(store).save(plan_order(order_from(store, RAILS)), "Gate")
    assert "This plan is not released." in visit("saved").press("Share").text()
    Floor(store).release(draft.id)
    assert "not released" not in visit("saved").press("Share").text()
