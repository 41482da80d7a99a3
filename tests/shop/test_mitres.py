"""The clamp, depths and turns in the rack; and mitred bars across a revision."""

from dataclasses import replace
from fractions import Fraction
from functools import partial

from engine.orders.angles import Angles, Profile
from engine.orders.assembly import assemble
from engine.orders.fields import StockText, Typed
from engine.orders.planner import plan_order
from engine.shop.floor import Floor
from engine.shop.matching import match_rack
from engine.shop.rack import Rack
from engine.shop.rack.fields import read_saw
from engine.shop.revisions import Revisions
from engine.shop.saved import SavedPlans

from .racks import list_of, rack_of

ANGLES = Angles(("Left", "Right"), 90)


def frames(store, quantity=4, revising=None, **typed):
    listed = replace(list_of((1500, quantity, "Side", "Flat", 2, "", ("45", "45"))), carried=ANGLES.columns)
    rack = partial(match_rack, rack=Rack(store), revising=revising)
    return assemble(listed, Typed(angles=ANGLES, **typed), rack).order


def test_a_material_keeps_its_clamp_depth_and_turns(store):
    rack = rack_of(store)
    flat = next(material for material in rack.materials() if material.name == "Flat")
    rack.set_saw(read_saw({"kerf": "4", "back_trim": "60", "depth": "7 cm", "turns": "roll"}, "mm", flat.saw), flat.id)
    order = frames(store)
    assert (order.settings.saw_for("Flat").back, order.settings.profile_for("Flat")) == (60, Profile(70, "roll"))
    assert plan_order(order).totals.bars == 1
    assert plan_order(frames(store, turns={"": "none"})).totals.bars == 2


def test_stock_that_is_kept_brings_its_depth_and_turns(store):
    Rack(store).keep(frames(store, stock=(StockText("6000"),), depths={"": "70"}, turns={"": "any"}))
    assert frames(store).settings.profile_for("Flat") == Profile(Fraction(70), "any")


def test_a_revision_keeps_a_mitred_bar_only_while_its_cuts_are_the_same(store):
    rack_of(store)
    typed = {"values": {"kerf": "4"}, "turns": {"": "roll"}}
    first = plan_order(frames(store, depths={"": "70"}, **typed))
    released = Floor(store).release_new(first, "Frames").id
    deeper = frames(store, 6, released, depths={"": "80"}, **typed)
    assert Revisions(store).remainder(released, deeper).order.item_list.items[0].quantity == 6
    rest = Revisions(store).remainder(released, frames(store, 6, released, depths={"": "70"}, **typed))
    part = SavedPlans(store).load(Revisions(store).release(rest, plan_order(rest.order)).id).materials[0]
    assert (part.kept, part.totals.pieces) == (1, 6)
    assert part.patterns[0].pieces == first.materials[0].patterns[0].pieces
    assert all(piece.lie for pattern in part.patterns for piece in pattern.pieces)
