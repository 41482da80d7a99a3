"""The shop's own orders and an analyst's own method, on Benchmarks, Bins and Experiments."""

import json

import pytest

from engine import plan
from engine.own.loading import method_name
from engine.shop.saved import SavedPlans
from tests.orders.building import plan_of

from .test_benchmarks import answer, rows_of

# First Fit Decreasing puts the two 2,400s together, and needs three bars where two will do.
AWKWARD = [(2400, 2), (1800, 4)]
ALONE = "def pack(sizes, capacity, limit=1, order='up'):\n    return [[size] for size in sizes]\n"


@pytest.fixture
def saved(store):
    plans = SavedPlans(store)
    plans.save(plan_of(AWKWARD, "6000::20.5"), "Gate")
    plans.save(plan_of([(2900, 3)], "6000::30", "3000::16.25", kerf=3), "Fence")
    return plans


def costs_of(analyst):
    return analyst.app.dataframe[0].value.set_index("Method").to_dict("index")


def test_gaps_are_in_money_and_agree_with_a_count_by_hand(visit, saved):
    analyst = visit("benchmarks", set="Our orders", method=["auto", "ffd"])
    runs = {(run["instance"], run["method"]): run for run in rows_of(analyst)}
    assert (runs["Gate", "auto"]["cost"], runs["Gate", "ffd"]["gap"]) == ("41.0", "20.5")
    assert costs_of(analyst)["auto"] == {"Packed": "2 of 2", "Cost": "87.25", "Gap": "0.00"}
    assert "more in cost" in answer(analyst)
    assert b"What each method would have cost" in analyst.download("Report as HTML")[1]
    for tab in ("Instances", "Timing", "Profiles", "Convergence"):
        assert not analyst.open_tab("view", tab).app.exception


def test_a_method_that_cannot_take_an_instance_has_no_gap_there(visit, saved):
    analyst = visit("benchmarks", set="Our orders", method=["auto", "bfd"])
    assert "bfd cannot take 1 of 2 instances" in analyst.text()
    assert answer(analyst).startswith("Only the 1 of 2")
    (missed,) = (run for run in rows_of(analyst) if run["stop"] == "cannot take")
    assert (missed["instance"], missed["method"], missed["gap"]) == ("Fence", "bfd", "")


def test_a_newly_saved_plan_joins_and_money_is_not_added_to_bins(visit, saved):
    analyst = visit("benchmarks", set="Our orders, in bars", method="ffd")
    saved.save(plan_of(AWKWARD, "6000"), "Shed")
    assert costs_of(analyst.reload())["ffd"]["Packed"] == "3 of 3"
    assert "no prices: Shed" in visit("benchmarks", set="Our orders", method="ffd").text()
    assert "take one at a time" in visit("benchmarks", set=["Our orders", "gen-triplets-60"], method="ffd").text()


def test_each_bin_is_drawn_with_its_own_stock(visit, saved):
    analyst = visit("bins", set="Our orders", instance="Fence", method="auto")
    assert answer(analyst) == "auto: 2 bins, cost 46.25, optimal"
    assert "100.0 % full" in analyst.text()


def test_uploaded_lists_become_a_set(visit):
    analyst = visit("benchmarks", set="gen-triplets-60", method="ffd")
    analyst.upload("gate.csv", b"Length (mm),Quantity\n2400,2\n1800,4\n", box=1)
    analyst.enter("Stock", "6000::20.5").press("Add the lists")
    assert costs_of(analyst)["ffd"]["Cost"] == "61.50"


def test_an_experiment_on_our_orders_with_an_own_method(visit, store, own_file):
    SavedPlans(store).save(plan_of(AWKWARD, "6000::20.5"), "Gate")
    method_name(f"{own_file(ALONE)}:pack")
    form = {"methods": ["ffd", "pack"], "sets": ["Our orders"], "replicates": 1, "own order": "up, down"}
    analyst = visit("experiments", id="new", form=json.dumps(form)).press("Start").run()
    assert "a gap of 20.50 in cost" in analyst.text()


def test_a_failing_method_harms_no_other_and_an_edit_is_taken_in(visit, store, own_file):
    SavedPlans(store).save(plan_of(AWKWARD, "6000"), "Gate")
    method_name(f"{own_file(ALONE.replace('[size]', '[size / 0]'))}:pack")
    analyst = visit("benchmarks", set="Our orders", method=["ffd", "pack"])
    assert "pack failed on 1 of 1 instances" in analyst.text()
    assert answer(analyst).startswith("ffd ")
    assert "Nothing can be compared" in answer(visit("benchmarks", set="Our orders", method="pack"))
    assert "ZeroDivisionError" in visit("bins", set="Our orders", method="pack", beside="ffd").text()
    own_file(ALONE)
    assert costs_of(analyst.reload())["pack"]["Bars"] == "6"


def test_an_address_cannot_name_a_file(visit, own_file, tmp_path):
    path = own_file("open(__file__ + '.ran', 'w')")
    named = f"{path}:pack"
    assert "There is no method" in visit("saved").go_to("benchmarks", jobs=False, method=named).text()
    assert "There is no method" in visit("saved").go_to("bins", jobs=False, method=named).text()
    assert not (tmp_path / "mine.py.ran").exists()


@pytest.mark.long
def test_an_order_keeps_its_rules(visit, store):
    rows = [{"Length (mm)": 1000, "Quantity": 2, "Customer": name} for name in ("North", "South")]
    planned = plan(rows, "6000::10", most={"Customer": 1}, method="ffd")
    SavedPlans(store).save(planned._plan, "Mixed")
    analyst = visit("benchmarks", set="Our orders", method=["ffd", "bfd"])
    assert costs_of(analyst)["ffd"]["Cost"] == "20.00"
    assert costs_of(analyst)["bfd"]["Cannot take"] == "1"
    assert answer(visit("bins", set="Our orders", method="ffd")).startswith("ffd: 2 bins, cost 20.00")
