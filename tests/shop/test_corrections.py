"""Corrected lists, and typed offcuts that could be counted twice."""

from dataclasses import replace
from fractions import Fraction

import pytest

from engine.errors import InputError
from engine.orders.order import Order, Settings, Supply
from engine.orders.planner import plan_order
from engine.orders.together import combine
from engine.shop.corrections import correctable, staying
from engine.shop.floor import Floor, Taken
from engine.shop.rack import Rack
from engine.shop.revisions import Revisions
from engine.shop.saved import SavedPlans
from engine.shop.typed_offcuts import Twin, twins, without_taken
from tests.orders.building import list_of, offcut, plan_with

from .racks import held, rack_of

BAR = Supply(Fraction(6000))
STAIRS = list_of([(3300, 2, "S1"), (1400, 1, "S2")], "stairs")
GATE = list_of([(2000, 2, "G1")], "gate")


def found_for(store, item_list, last=None, is_opened=False):
    plans = SavedPlans(store)
    return correctable(item_list, plans, plans.order, last, is_opened)


def test_a_list_that_is_like_a_released_plan_finds_it_and_another_does_not(store):
    entry = Floor(store).release_new(plan_with(STAIRS, 6000), "Monday")
    assert found_for(store, list_of([(3300, 3, "S1"), (1450, 1, "S2")], "Stairs_v2")) == (entry, ())
    assert found_for(store, replace(GATE, name="stairs")) is None  # as a daily export is
    assert found_for(store, GATE, entry) is None
    assert found_for(store, GATE, entry, is_opened=True) == (entry, ())
    assert found_for(store, replace(GATE, name="stairs"), entry) == (entry, ())
    Floor(store).withdraw(entry.id)
    assert found_for(store, STAIRS) is None


def test_a_renamed_list_is_asked_which_order_of_a_joint_plan_it_replaces(store):
    plan = plan_with(combine([STAIRS, GATE]), 6000, together=True)
    entry, renamed = Floor(store).release_new(plan, "Monday"), replace(STAIRS, name="stairs (1)")
    assert found_for(store, STAIRS) == (entry, ())
    assert found_for(store, renamed) == (entry, ("stairs", "gate"))
    for listed, replaced in ((replace(STAIRS, name="STAIRS"), []), (renamed, ["stairs"])):
        assert [item.order for item in staying(plan.order, listed, replaced).items] == ["gate"]
    assert staying(plan.order, renamed, ["stairs", "gate"]) is None


def mitred(*angles):
    return list_of([(4000, 1, "", "", row, "", (angle,)) for row, angle in enumerate(angles, 1)], carried=("Angle",))


@pytest.mark.parametrize("bar", [1, 2])
def test_a_cut_piece_counts_for_the_row_with_its_own_angles(store, bar):
    plan = plan_with(mitred("45", "90"), 6000)
    entry = Floor(store).release_new(plan, "Frame")
    Floor(store).tick(entry.id, [bar])
    uncut = plan.materials[0].patterns[0].pieces[0].tags[2 - bar][0].carried
    rest = Revisions(store).remainder(entry.id)
    assert ([item.carried for item in rest.kept.order.item_list.items], len(rest.notes)) == ([uncut], 1)

    changed = Revisions(store).remainder(entry.id, Order(mitred("30", "30"), plan.order.settings))
    assert len(changed.order.item_list.items) == 1
    assert "other columns of their rows changed, and not planned again: 1 × 4000 mm" in changed.notes[1]


def test_a_revision_that_holds_a_part_of_its_order_is_not_copied_for_the_whole(store):
    entry = Floor(store).release_new(plan_with(STAIRS, 6000), "Monday")
    Floor(store).tick(entry.id, [1])
    rest = Revisions(store).remainder(entry.id)
    revision = Revisions(store).release(rest, None)
    with pytest.raises(InputError, match="only what was left"):
        SavedPlans(store).duplicate(revision.id)
    Floor(store).tick(revision.id, [2])
    with pytest.raises(InputError, match=r"cut already\.$"):  # a finished plan cannot be withdrawn
        Revisions(store).remainder(revision.id)


def typed(*offcuts, size=1900):
    stock = (BAR, *(offcut(each, material="Elm") for each in offcuts))
    return Order(list_of([(size, 1, "", "Elm")]), Settings(stock))


def test_a_typed_offcut_that_a_plan_on_the_floor_cuts_is_named_and_not_kept(store):
    entry, again = Floor(store).release_new(plan_order(typed(2000, 300)), "Gate"), typed(2000, 2000, 300)
    assert twins(store, again) == [Twin("Elm", 2000, 1, "Gate")]
    assert twins(store, again, entry.family, is_revision=True) == []
    Rack(store).keep(without_taken(again, twins(store, again)))
    assert [row[1] for row in held(store)] == [6000, 2000, 300]
    assert twins(store, typed(300)) == [Twin("Elm", 300, 1, "")]


def test_a_typed_offcut_is_free_once_its_plan_is_withdrawn_but_not_once_it_is_cut(store):
    floor, order = Floor(store), typed(2000)
    entry = floor.release_new(plan_order(order), "Gate")
    floor.withdraw(entry.id)
    assert twins(store, order, entry.family) == []
    floor.release(entry.id)
    floor.tick(entry.id, [1])
    assert twins(store, order, entry.family) == [Twin("Elm", 2000, 1, "Gate")]


def test_a_draft_is_not_released_with_a_typed_offcut_that_has_entered_the_rack_since(store):
    rack_of(store, "Elm,2100,1,,offcut,\n")
    early, other = (SavedPlans(store).save(plan_order(typed(size)), "Gate") for size in (2000, 2100))
    Rack(store).keep(typed(2000))
    with pytest.raises(Taken, match=r"offcut 2 \(2000 mm\) has been put in the rack since"):
        Floor(store).release(early.id)
    assert Floor(store).release(other.id).state == "released"
