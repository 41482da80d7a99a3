"""What an order costs and weighs."""

import io
import random
from fractions import Fraction

import pytest
from python_calamine import CalamineWorkbook

from engine import InputError, plan
from engine.exports.pdf import plan_pdf
from engine.exports.sheets import plan_xlsx
from engine.exports.tables import materials_table, orders_table
from engine.orders.assembly import assemble
from engine.orders.costing import shares
from engine.orders.fields import Typed
from engine.orders.form import form_of
from engine.orders.masses import listed_masses, read_mass
from engine.orders.planner import plan_order
from tests.pages.visitor import text_of

from .building import MILLIMETRES, list_of

TWO_ORDERS = [{"Length (mm)": 3000, "Qty": 3, "Order": "gate"}, {"Length (mm)": 1500, "Qty": 2, "Order": "fence"}]


def planned(item_list, *stock, masses=()):
    return plan_order(assemble(item_list, Typed.from_flags(stock, (), {}).buying(False, masses), method="ffd").order)


def with_masses(*rows, column="kg/m"):
    return list_of([(2000, 1, "", name, 0, "", (cell,)) for name, cell in rows], carried=(column,), roles=("mass",))


@pytest.mark.parametrize(
    ("price", "mass", "cost"),
    [
        ("60", 8, "120"),
        ("10/m", 8, "120"),
        ("€1.25 / kg", 8, "120"),
        ("1250/t", "8 kg/m", "120"),
        ("3.048/ft", 8, "120"),
        ("0.45359237/lb", 8, "96"),
    ],
)
def test_a_price_may_be_by_length_or_by_weight_and_is_shared_by_length(price, mass, cost):
    (line,) = plan(TWO_ORDERS, f"6000::{price}", mass=mass).materials
    assert (line["cost"], line["mass"]) == (Fraction(cost), 96)
    assert line["orders"] == [
        {"order": "gate", "cost": Fraction(cost) * 3 / 4, "mass": 72},
        {"order": "fence", "cost": Fraction(cost) / 4, "mass": 24},
    ]


@pytest.mark.parametrize(
    ("options", "said"),
    [
        ({"stock": "6000::1.2/kg"}, "needs the mass"),
        ({"stock": 6000, "mass": "heavy"}, "Write a mass in kg a metre"),
        ({"stock": 6000, "mass": 0}, "Write a mass in kg a metre"),
        ({"stock": 6000, "mass": {"Oak": 3}}, "no material “Oak”"),
    ],
)
def test_what_cannot_be_priced_is_refused(options, said):
    with pytest.raises(InputError, match=said):
        plan(TWO_ORDERS, **options)


def test_a_price_by_length_needs_a_unit():
    with pytest.raises(InputError, match="names its unit"):
        plan([(3000, 2)], "6000::4/m")


def test_masses_are_read_as_people_write_them():
    assert read_mass("3,41") == read_mass("3.410", ",") == read_mass("3.41 kg/m") == Fraction("3.41")
    assert read_mass("3.048 lb/ft") == Fraction("4.5359237")


def test_a_column_gives_each_material_its_mass_and_a_typed_one_comes_first():
    listed = with_masses(("Tube", "3.41"), ("Tube", ""), ("Flat", "2"), ("Angle", "4"), ("Angle", "5"))
    found = planned(listed, "6000::1/kg", masses=["flat=3"])
    assert [part.cost for part in found.materials[:2]] == [Fraction("20.46"), 18]
    assert found.order.without_mass == ["Angle"]
    assert "The rows of Angle differ" in str(listed_masses(listed).notes[0])
    assert listed_masses(with_masses(("W8", "3.048"), column="Weight (lb/ft)")).masses == {"W8": Fraction("4.5359237")}


def test_a_price_by_weight_comes_back_into_the_fields_as_it_was_typed():
    order = planned(list_of([(2000, 1, "", "Tube")]), "6000:2:1.155/kg", masses=["3.41"]).order
    assert assemble(order.item_list, form_of(order).typed(MILLIMETRES), method="ffd").order == order


@pytest.mark.parametrize("seed", range(20))
def test_the_orders_costs_add_up_to_the_plans_to_the_cent(seed):
    rng = random.Random(seed)
    rows = [
        (rng.randrange(300, 7000), rng.randint(1, 4), "", rng.choice("ABC"), 0, f"order {rng.randrange(5)}")
        for _ in range(14)
    ]
    found = planned(list_of(rows), f"6000::1.{rng.randrange(100)}/kg", masses=[f"3.{rng.randrange(100)}"])
    for part in found.materials:
        assert sum(share.cost for share in shares(found.order, part)) == part.cost
        for share in shares(found.order, part):
            length = sum(
                size * n
                for size, n, _, name, _, order in rows
                if (name, order) == (part.material, share.order) and size <= 6000
            )
            assert abs(share.cost - part.cost * length / part.totals.load) < Fraction(1, 100)
    for table in (orders_table(found), materials_table(found)):
        *costs, total = (row[table.columns.index(("Cost", "money"))] for row in table.rows)
        assert sum(costs) == total == round(sum(part.cost for part in found.materials), 2)
        assert all(cost == round(cost, 2) for cost in costs)


def test_the_pdf_and_the_workbook_give_each_orders_figures_and_say_how_they_are_shared():
    rows = [(3000, 3, "", "", 0, "gate"), (1500, 2, "", "", 0, "fence")]
    found = planned(list_of(rows), "6000::1.25/kg", masses=["8"])
    printed = " ".join(text_of(plan_pdf(found, "Both")).split())
    assert all(said in printed for said in ("gate 3 72.0 90.00", "96.0 kg of stock", "by the length of their pieces"))
    cells = CalamineWorkbook.from_filelike(io.BytesIO(plan_xlsx(found, "Both"))).get_sheet_by_index(0).to_python()
    assert ["fence", 2, 24, 30] in [row[:4] for row in cells]
    assert "by the length of their pieces" in cells[-1][0]


def test_an_order_with_a_material_that_has_no_price_has_no_cost():
    rows = [(3000, 1, "", "Oak", 0, "gate"), (3000, 1, "", "Oak", 0, "shed"), (3000, 1, "", "Ash", 0, "shed")]
    table = orders_table(planned(list_of(rows), "Oak=6000::30", "Ash=6000"))
    assert [row[2] for row in table.rows] == [15, None, None]
