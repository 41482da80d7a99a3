import json
from fractions import Fraction
from pathlib import Path

from engine.exports.wording import Wording
from engine.orders.bars import each_bar
from engine.orders.order import Saw
from engine.orders.planner import plan_order
from engine.shop.document import plan_document, read_order_document, read_plan_document
from tests.orders.building import recount


def stored(version):
    return json.loads(Path(__file__).with_name(f"plan_version_{version}.json").read_text(encoding="utf-8"))


def test_version_2_opens_whole_and_is_written_as_it_was():
    plan = read_plan_document(stored(2))
    recount(plan)
    assert json.loads(json.dumps(plan_document(plan))) == stored(2)
    assert plan.order.settings.saw_for("Ash") == Saw(Fraction(2), Fraction(0), None, 2, 1)
    assert plan.doubts == ("shed: Is row 9 a total?",)
    assert [left.tag[:3] for left in plan.materials[0].unplaced] == [("Ridge", "shed", ("", "red"))]
    assert "together saves 38.50" in Wording(plan.order).together(plan)


def test_a_stored_plans_bars_keep_their_numbers():
    bars = [
        (bar.number, bar.pattern.stock.number, [cut.tag.label for cut in bar.pieces()])
        for bar in each_bar(read_plan_document(stored(2)))
    ]
    assert bars == [
        (1, "", ["Rail", "Post"]),
        (2, "", ["Rail", "Brace"]),
        (3, "17", ["Travessão"]),
        (4, "", ["Slat", "Slat"]),
        (5, "", ["Slat"]),
    ]


def test_version_1_has_bars_and_setups_and_survives_being_saved_again():
    plan = read_plan_document(stored(1))
    assert sum(1 for bar in each_bar(plan) for _ in bar.pieces()) == plan.totals.pieces
    assert all(part.setups_bound <= part.setups == len(part.patterns) for part in plan.materials)
    again = read_plan_document(json.loads(json.dumps(plan_document(plan))))
    assert (again.order, again.materials) == (plan.order, plan.materials)


def test_a_job_request_of_version_1_is_planned_at_the_same_cost():
    before, now = read_plan_document(stored(1)), plan_order(read_order_document(stored(1)["order"]))
    assert [part.cost for part in now.materials] == [part.cost for part in before.materials]
