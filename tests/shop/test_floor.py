import shutil
from datetime import date
from fractions import Fraction

import pytest

from engine.errors import InputError
from engine.orders.order import Order, Settings, Supply
from engine.orders.planner import plan_order
from engine.runs.backups import back_up, restore
from engine.shop.figures import Figures, total
from engine.shop.floor import Floor, Taken
from engine.shop.purchases import Purchases
from engine.shop.revisions import Revisions
from engine.shop.saved import SavedPlans
from tests.runs.released_stores import FOLDER

from .racks import held, list_of, order_from, rack_of, released

RAILS = (2600, 4, "Rail", "Tube")  # two bars, each with a rest of 800


def figures(store):
    return total(Figures(store).sums("material", date.min, "mm"))


def revise(store, plan_id, whole=None):
    rest = Revisions(store).remainder(plan_id, whole)
    return Revisions(store).release(rest, rest.order and plan_order(rest.order)), rest


def test_a_cut_bar_leaves_the_rack_its_rest_enters_it_and_taking_the_tick_back_restores_all(store):
    rack_of(store, "Tube,6000,5,30,new,\n")
    (plan_id, _), floor = released(store, RAILS), Floor(store)
    assert held(store) == [("Tube", 6000, "", 5, 2)]
    assert dict(floor.rest_numbers(plan_id)) == {1: "1", 2: "2"}
    for _ in range(2):
        assert floor.tick(plan_id, [2]).cut == 1
        assert held(store) == [("Tube", 6000, "", 4, 1), ("Tube", 800, "2", 1, 0)]
    assert floor.tick(plan_id, [1]).state == "finished"
    assert floor.untick(plan_id, [1, 2]).state == "released"
    assert (held(store), figures(store).bars) == ([("Tube", 6000, "", 5, 2)], 0)


def test_the_second_planner_is_told_who_has_the_offcut_and_gets_it_once_that_plan_is_withdrawn(store):
    rack_of(store)
    late, floor = plan_order(order_from(store, (2400, 1, "B", "Tube"))), Floor(store)
    first, _ = released(store, (2400, 1, "A", "Tube"))
    with pytest.raises(Taken, match=r"offcut 1 \(2500 mm\) is reserved for “Gate”"):
        floor.release_new(late, "Fence")
    assert len(SavedPlans(store).search()) == 1
    floor.withdraw(first)
    floor.tick(floor.release_new(late, "Fence").id, [1])
    with pytest.raises(Taken, match="has been cut for “Fence”"):
        floor.release(first)
    with pytest.raises(InputError, match="withdrawn"):
        floor.tick(first, [1])


def test_a_tick_stays_once_another_plan_relies_on_its_rest(store):
    rack_of(store, "Tube,6000,,30,new,\n")
    plan_id, _ = released(store, RAILS)
    Floor(store).tick(plan_id, [1])
    released(store, (790, 1, "Stub", "Tube"), name="Stubs")
    with pytest.raises(InputError, match="reserved for “Stubs”"):
        Floor(store).untick(plan_id, [1])


def test_a_spoiled_piece_is_scrap_and_is_planned_again_from_a_rest_of_the_same_plan(store):
    rack_of(store, "Tube,6000,,30,new,\n")
    (plan_id, plan), floor = released(store, (2000, 1, "Rail", "Tube")), Floor(store)
    floor.tick(plan_id, [1])
    assert floor.mark(plan_id, plan, 1, 0).state == "released"
    assert (figures(store).pieces, figures(store).scrap) == (0, 2000)
    new, rest = revise(store, plan_id)
    assert [(item.size, item.quantity, item.label) for item in rest.order.item_list.items] == [(2000, 1, "Rail")]
    assert ("Tube", 4000, "1", 1, 1) in held(store)
    assert floor.tick(new.id, [2]).state == "finished"
    assert figures(store)[1:] == (2, 1, 2, 10_000, 2000, 6000, 0)
    assert figures(store).share_used == 0.5


def test_a_revision_plans_only_the_rest_and_the_old_link_leads_to_it(store):
    rack_of(store, "Tube,6000,2,30,new,\n")
    (plan_id, _), plans = released(store, RAILS), SavedPlans(store)
    Floor(store).tick(plan_id, [1])
    whole = order_from(store, (2600, 1, "Rail", "tube"), (5000, 1, "Post", "tube"), revising=plan_id)
    new, rest = revise(store, plan_id, whole)
    assert [item.label for item in rest.order.item_list.items] == ["Post"]
    assert "no longer in the list: 1 × 2600 mm Rail" in rest.notes[1]
    assert plans.search("rail") == [plans.latest(plan_id)] == [new]
    assert (new.revision, new.cut_before, plans.order(new.id).item_list) == (2, 1, whole.item_list)
    assert held(store)[0] == ("Tube", 6000, "", 1, 1)
    with pytest.raises(InputError, match="revised"):
        Floor(store).withdraw(plan_id)


def test_a_revision_is_refused_if_more_was_cut_while_it_was_planned(store):
    rack_of(store)
    plan_id, _ = released(store, RAILS)
    rest = Revisions(store).remainder(plan_id, keeps_bars=False)
    Floor(store).tick(plan_id, [1])
    with pytest.raises(Taken, match="cut twice"):
        Revisions(store).release(rest, plan_order(rest.order))


def test_typed_stock_is_to_be_bought_and_a_typed_offcut_is_not_planned_twice(store):
    stock = (Supply(Fraction(6000)), Supply(Fraction(2500), 1, None, "", True))
    plan = plan_order(Order(list_of((2400, 3, "A", "Oak")), Settings(stock, keep=Fraction(500))))
    plan_id = Floor(store).release_new(plan, "Bench").id
    assert held(store) == []
    assert [(each.material, each.size.value, each.bars) for each in Purchases(store).to_buy()] == [("Oak", 6000, 1)]
    Floor(store).tick(plan_id, [plan.bars_by_pattern[number].first for number, _, p in plan.numbered if p.stock.offcut])
    assert [supply.size for supply in Revisions(store).remainder(plan_id).kept.order.settings.stock] == [6000]
    Floor(store).tick(plan_id, [1, 2])
    assert (held(store), Purchases(store).to_buy()) == ([("Oak", 1200, "1", 1, 0)], [])


def test_stock_saved_is_counted_as_bars_are_cut_and_outlasts_the_plan(store):
    rack_of(store, "Tube,1200,,,new,\n")
    rows = [(size, count, "", "Tube") for size, count in ((700, 2), (600, 1), (400, 3), (300, 4), (200, 2))]
    entry = Floor(store).release_new(plan_order(order_from(store, *rows, method="auto")), "Tight")
    with pytest.raises(InputError, match="Withdraw it first"):
        SavedPlans(store).delete(entry.id)
    Floor(store).tick(entry.id, [1])
    assert figures(store).saved == pytest.approx(300)  # 4 bars for the rule's 5
    Floor(store).tick(entry.id, range(1, 5))
    SavedPlans(store).delete(entry.id)
    assert figures(store).saved == pytest.approx(1200)


def test_a_plan_of_the_first_release_is_a_draft_that_ticks_and_leaves_the_rack_alone(store):
    store.folder.mkdir()
    shutil.copy(FOLDER / "version-1.sqlite3", store.path)
    rack_of(store, "SHS 60,1900,1,,offcut,\nIPE 100,6000,9,,new,\n")
    (entry,), before = SavedPlans(store).search(), held(store)
    assert (entry.state, entry.bars) == ("draft", SavedPlans(store).load(entry.id).totals.bars)
    assert Floor(store).tick(entry.id, range(1, entry.bars + 1)).cut == entry.bars
    assert (held(store), figures(store).bars) == (before, 0)


def test_a_backup_holds_the_rack_and_the_ticks(store, tmp_path):
    rack_of(store)
    plan_id, _ = released(store, RAILS)
    Floor(store).tick(plan_id, [1])
    before, file = (held(store), Floor(store).work(plan_id)), back_up(store, tmp_path)
    Floor(store).tick(plan_id, [2])
    restore(store, file)
    assert (held(store), Floor(store).work(plan_id)) == before
