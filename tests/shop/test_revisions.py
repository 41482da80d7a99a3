"""What a revision keeps, and what becomes of ticks that cross it."""

import json
import shutil
from collections import Counter
from dataclasses import replace
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from engine.errors import InputError
from engine.exports.pdf import plan_pdf
from engine.exports.wording import Wording
from engine.orders.bars import bar_at, each_bar
from engine.orders.numbering import BarNumbers
from engine.orders.order import Order, Settings, Supply
from engine.orders.planner import plan_order
from engine.proofs.plans import material_proof
from engine.proofs.prover import NoProofError
from engine.shop.document import plan_document, read_plan_document
from engine.shop.floor import Floor
from engine.shop.keeping import keep_bars
from engine.shop.rack import Rack
from engine.shop.rack.history import History
from engine.shop.revisions import Findings, Revisions
from engine.shop.saved import SavedPlans
from tests.orders.building import recount
from tests.pages.visitor import text_of
from tests.runs.released_stores import FOLDER

from .racks import held, list_of, order_from, rack_of, released

RAILS = (2600, 6, "Rail", "Tube")  # three bars, each with a rest of 800
ROWS = st.lists(
    st.tuples(st.sampled_from([900, 1400, 2600]), st.integers(1, 7), st.sampled_from("ABC"), st.sampled_from("xy")),
    min_size=1,
    max_size=6,
)


def revise(store, plan_id, *rows, findings=None, **saw):
    whole = order_from(store, *rows, revising=plan_id, **saw) if rows else None
    rest = Revisions(store).remainder(plan_id, whole, findings)
    entry = Revisions(store).release(rest, rest.order and plan_order(rest.order))
    return entry, SavedPlans(store).load(entry.id)


def typed_order(rows, *offcuts):
    return Order(list_of(*rows), Settings((Supply(Fraction(6000)), *offcuts), method="ffd"))


def pieces_of(bar):
    return Counter((bar.material, cut.size, cut.tag.label) for cut in bar.pieces())


@settings(max_examples=150, deadline=None)
@given(ROWS, ROWS, st.booleans(), st.sets(st.integers(1, 12)))
def test_the_bars_kept_are_those_that_going_through_them_one_by_one_would_keep(rows, others, is_added, cut):
    old, order = plan_order(typed_order(rows)), typed_order([*rows[1:], *others] if is_added else others)
    kept = keep_bars([old], old.bars.without(BarNumbers.of(cut)), order, {"x": "x", "y": "y"})
    plan = kept.joined(kept.to_plan and plan_order(kept.to_plan))
    plan = read_plan_document(json.loads(json.dumps(plan_document(plan))))
    recount(plan)
    assert all(len(part.stock_used) == 1 for part in plan.materials)

    wanted, staying = Counter(), []
    for item in order.item_list.items:
        wanted[item.material, item.size, item.label] += item.quantity
    assert sum(map(pieces_of, each_bar(plan)), Counter()) == wanted
    for bar in each_bar(old):
        if bar.number not in cut and pieces_of(bar) <= wanted:
            wanted -= pieces_of(bar)
            staying.append((bar.number, bar.pattern_number, bar.cuts))
    bars = [(bar.number, bar.pattern_number, bar.cuts) for bar in each_bar(plan)]
    assert bars[: len(staying)] == staying
    assert all(number > old.bars.last for number, _, _ in bars[len(staying) :])


def test_a_plan_of_very_many_bars_is_kept_without_listing_them():
    order = typed_order([(3000, 10**8, "A", "x")])
    old = plan_order(order)
    kept = keep_bars([old], old.bars.without(BarNumbers.of([7])), order, {"x": "x"})
    assert kept.joined(plan_order(kept.to_plan)).bars.runs == (range(1, 7), range(8, 5 * 10**7 + 2))


def test_a_spoiled_piece_changes_no_other_bar_nor_its_rests_number(store):
    rack_of(store, "Tube,6000,5,30,new,\n")
    (plan_id, old), floor = released(store, RAILS), Floor(store)
    floor.tick(plan_id, [2])
    floor.mark(plan_id, old, 2, 0)
    entry, plan = revise(store, plan_id)
    assert dict(floor.rest_numbers(entry.id)) == {1: "1", 3: "3", 4: "4"}
    assert held(store)[0] == ("Tube", 6000, "", 4, 3)
    assert [(supply.size, bars) for supply, bars in plan.materials[0].stock_used] == [(6000, 3)]
    assert "bars 1, 3" in text_of(plan_pdf(plan, "Gate"))
    with pytest.raises(InputError, match="no bar 2"):
        floor.tick(entry.id, [2])


def test_a_claim_says_that_it_takes_the_kept_bars_as_given(store):
    """One bar would hold both pieces."""
    rack_of(store, "Tube,6000,,,new,\n")
    plan_id, _ = released(store, (2000, 1, "A", "Tube"))
    _, plan = revise(store, plan_id, (2000, 2, "A", "Tube"))
    words = Wording(plan.order)
    assert words.proof(plan.materials) == "No plan can use fewer without changing the bars kept from before."
    assert (plan.totals.bars, words.saving(plan)) == (2, "")
    with pytest.raises(NoProofError, match="keeps bars"):
        material_proof(plan.order, plan.materials[0])


@pytest.mark.parametrize(
    ("size", "saw", "kept"),
    [
        (2900, {"kerf": Fraction(5)}, [1]),
        (3000, {"kerf": Fraction(5)}, []),  # it no longer fits
        (2600, {"kerf": Fraction(5)}, []),  # the label of its rest would be wrong
        (2900, {"most_pieces": 1}, []),
    ],
)
def test_another_saw_keeps_the_bars_that_it_can_cut_as_labelled(store, size, saw, kept):
    rack_of(store, "Tube,6000,,,new,\n")
    plan_id, _ = released(store, (size, 2, "A", "Tube"))
    _, plan = revise(store, plan_id, (size, 2, "A", "Tube"), **saw)
    recount(plan)
    assert list(plan.kept_bars) == kept


def test_a_tick_on_a_kept_bar_counts_during_the_planning_and_after_two_revisions(store):
    rack_of(store, "Tube,6000,5,30,new,\n")
    (plan_id, _), floor = released(store, RAILS), Floor(store)
    rest = Revisions(store).remainder(plan_id)
    floor.tick(plan_id, [1])
    second = Revisions(store).release(rest, None)
    assert (second.cut, second.cut_before, list(floor.work(second.id).cut)) == (1, 0, [1])
    third, _ = revise(store, second.id)
    assert floor.tick(plan_id, [1, 3]) == third._replace(cut=1, changes=third.changes + 1)
    assert held(store) == [("Tube", 6000, "", 3, 1), ("Tube", 800, "1", 1, 0), ("Tube", 800, "3", 1, 0)]
    assert floor.untick(plan_id, [3]).cut == 0
    with pytest.raises(InputError, match="counted it as cut"):
        floor.untick(plan_id, [1])


def test_a_late_tick_on_a_changed_bar_waits_and_once_booked_its_pieces_are_not_cut_again(store):
    rack_of(store, "Tube,6000,5,30,new,\n")
    (plan_id, _), floor = released(store, RAILS), Floor(store)
    second, plan = revise(store, plan_id, (2600, 5, "Rail", "Tube"))
    assert list(plan.bars) == [1, 2, 4]
    before = held(store)
    assert (floor.tick(plan_id, [3]).late, held(store)) == (1, before)
    third, plan = revise(store, second.id, findings=Findings(late=tuple(floor.late_ticks(plan_id))))
    assert (third.late, third.cut_before, plan.totals.pieces, list(plan.bars)) == (0, 1, 3, [1, 4])
    assert held(store) == [("Tube", 6000, "", 4, 2), ("Tube", 800, "3", 1, 0)]


def test_booking_the_last_pieces_finishes_the_plan(store):
    rack_of(store, "Tube,6000,5,30,new,\n")
    (plan_id, _), floor = released(store, (2600, 2, "Rail", "Tube")), Floor(store)
    revise(store, plan_id, (2600, 1, "Rail", "Tube"))
    floor.tick(plan_id, [1])
    entry, _ = revise(store, plan_id, findings=Findings(late=tuple(floor.late_ticks(plan_id))))
    assert (entry.state, entry.answer, held(store)[0][3:]) == ("finished", "Nothing is left to do.", (4, 0))


def test_a_tap_is_applied_once_though_it_comes_again_after_it_was_undone(store):
    rack_of(store)
    (plan_id, _), floor = released(store, RAILS), Floor(store)
    floor.tick(plan_id, [1], "saw-1")
    floor.untick(plan_id, [1], "office-1")
    assert floor.tick(plan_id, [1], "saw-1").cut == 0
    floor.tick(plan_id, [1], "saw-2")
    assert floor.untick(plan_id, [1], "office-1").cut == 1


def test_a_missing_offcut_leaves_plan_and_rack_and_undo_brings_it_back(store):
    rack_of(store)
    plan_id, old = released(store, (2400, 1, "A", "Tube"), (5000, 1, "B", "Tube"))
    (lost,) = [bar.number for bar in each_bar(old) if bar.pattern.stock.offcut]
    _, plan = revise(store, plan_id, findings=Findings(missing=(plan_id, lost)))
    assert (list(plan.bars), plan.totals.offcuts_used, Rack(store).totals().offcuts) == ([3 - lost, 3], 0, 0)
    History(store).undo(Rack(store).version())
    assert ("Tube", 2500, "1", 1, 0) in held(store)


def test_a_missing_offcut_that_was_typed_does_not_come_back_with_the_next_revision(store):
    offcuts = Supply(Fraction(2500), 1, None, "", True)
    plan_id = Floor(store).release_new(plan_order(typed_order([(2400, 1, "A", "Oak")], offcuts)), "Bench").id
    entry, _ = revise(store, plan_id, findings=Findings(missing=(plan_id, 1)))
    assert [supply.size for supply in SavedPlans(store).order(entry.id).settings.stock] == [6000]


def test_bars_stay_whose_offcuts_were_typed_one_by_one(store):
    offcut = Supply(Fraction(4100), 1, None, "", True)
    plan_id = Floor(store).release_new(plan_order(typed_order([(4000, 2, "A", "Oak")], offcut, offcut)), "Bench").id
    _, plan = revise(store, plan_id)
    assert (list(plan.kept_bars), plan.totals.offcuts_used) == ([1, 2], 2)


def test_a_bar_stays_when_its_list_becomes_one_of_several_orders(store):
    order = typed_order([(4000, 1, "A", "Oak")])
    plan_id = Floor(store).release_new(plan_order(order), "Bench").id
    items = tuple(order.item_list.items[0]._replace(order=name) for name in ("bench", "shed"))
    rest = Revisions(store).remainder(plan_id, Order(replace(order.item_list, items=items), order.settings))
    assert ([item.order for item in rest.order.item_list.items], len(rest.dropped)) == (["shed"], 0)


def test_a_revision_that_counted_from_1_is_never_taken_for_the_bars_before_it(store):
    store.folder.mkdir()
    shutil.copy(FOLDER / "version-2.sqlite3", store.path)
    plans, floor = SavedPlans(store), Floor(store)
    first, second = plans.revisions(plans.search("fence")[0].id)
    assert (floor.tick(first.id, [2]).cut, [tick.bar for tick in floor.late_ticks(first.id)]) == (second.cut, [2])
    _, plan = revise(store, second.id)
    assert [bar.cuts for bar in each_bar(plan)] == [bar_at(plans.load(second.id), n).cuts for n in (2, 3)]
