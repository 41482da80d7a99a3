"""Buying, mass, cost and due dates where a list has mitres or rules, or comes from NC files."""

import json
import random
from collections import Counter
from datetime import date
from fractions import Fraction

import pytest

import engine
from engine.exports.pdf import plan_pdf
from engine.exports.wording import Wording
from engine.orders.buying import run_out
from engine.orders.due_dates import listed_due
from engine.orders.masses import listed_masses
from engine.orders.order import Order, Settings
from engine.readers.lists.intake import read_list
from engine.shop.document import plan_document, read_plan_document
from tests.pages.visitor import text_of
from tests.readers.nc_files import nc

from .building import list_of, plan_with
from .test_buying import on_hand
from .test_mitres import HEADER, check_bar

SAW = {"depth": 70, "kerf": 4, "trim": 0, "back_trim": 0, "turns": "any"}
MITRES = SAW | {"same_sign": "trapezoid", "measured": "overall", "nesting": True}
FRAMES = [("Side", 1500, 9, 45, 45, "gate", 4), ("Rail", 1500, 3, 45, 45, "fence", 4)]


def mitred(rows, stock, header=(*HEADER, "Order", "Weight (kg/m)"), **options):
    listed = [dict(zip(header, row, strict=True)) for row in rows]
    return engine.plan(listed, stock, angle_columns=HEADER[3:], square=0, buy_more=True, **MITRES | options)


def test_mitred_orders_are_bought_weighed_and_costed():
    (line,) = mitred(FRAMES, "6000:1:1.25/kg").materials
    assert (line["bins"], line["cost"], line["mass"], line["proven"]) == (3, 90, 72, True)
    assert line["to_buy"] == [{"stock": 6000, "count": 2, "cost": 60}]
    assert line["orders"] == [
        {"order": "gate", "cost": Fraction("67.5"), "mass": 54},
        {"order": "fence", "cost": Fraction("22.5"), "mass": 18},
    ]


@pytest.mark.parametrize("seed", range(8))
def test_mitred_bars_on_hand_and_bought_keep_each_piece_in_its_place(seed):
    draw = random.Random(seed)
    rows = [(f"P{n}", 1450, draw.randint(3, 6), 45, draw.choice([45, -45, 0])) for n in range(3)]
    (line,) = mitred(rows, ["3000:2:20", "4400:0:50"], HEADER).materials
    found = Counter()
    for pattern in line["patterns"]:
        check_bar(pattern, rows, MITRES)
        for cut in pattern["cuts"]:
            found[cut["label"]] += pattern["count"]
    assert found == {label: quantity for label, _, quantity, *_ in rows}
    assert line["cost"] == 20 * line["bins"] == 40 + line["to_buy"][0]["cost"]


def test_what_nesting_saves_is_in_the_orders_own_prices_and_is_printed():
    found = mitred(FRAMES, ["6000:1:30", "7000:0:80"])._plan
    assert (found.materials[0].cost, found.materials[0].unnested.lower_bound) == (90, 120)
    assert Wording(found.order).nesting(found) == "Nesting the ends saves 30.00."
    printed = " ".join(text_of(plan_pdf(found, "Frames")).split())
    for said in ("To buy: 2 bars for 60.00.", "Nesting the ends saves 30.00.", "The depth is 70 mm.", "72.0 kg"):
        assert said in printed
    again = read_plan_document(json.loads(json.dumps(plan_document(found))))
    assert (again.order, again.materials) == (found.order, found.materials)


def test_a_size_has_run_out_only_if_the_piece_fits_before_the_clamp():
    stock = on_hand(6000, 1, None, False), on_hand(5050, 1, None, False)
    found = plan_with(list_of([(5000, 3)]), *stock)
    clamped = Order(found.order.item_list, Settings(stock, back_trim=Fraction(60)))
    assert [each.size for each in run_out(clamped, found.materials[0])] == [6000]


def test_trucks_beyond_the_fleet_are_hired_and_each_order_has_its_share(tmp_path):
    (fleet := tmp_path / "fleet.csv").write_text(
        "Vehicle,Payload (kg),Volume (m³),Count,Price\nVan,1200,10,1,100\nLorry,5000,20,0,350\n", encoding="utf-8"
    )
    rows = [
        {"Weight (kg)": weight, "Qty": 2, "Volume (m³)": 8, "Order": name}
        for name, weight in (("north", 300), ("south", 100))
    ]
    planned = engine.plan(rows, stock_file=fleet, buy_more=True, reading=["--size-column", "Weight (kg)"])
    (line,) = planned.materials
    assert (line["bins"], line["cost"], line["mass"], line["proven"]) == (4, 400, None, True)
    assert line["to_buy"] == [{"stock": 1200, "count": 3, "cost": 300, "name": "Van"}]
    assert [(each["order"], each["cost"]) for each in line["orders"]] == [("north", 300), ("south", 100)]
    printed = " ".join(text_of(plan_pdf(planned._plan, "Monday")).split())
    assert "300.00" in printed and "Volume" in printed


def test_nc_files_bring_their_mass(tmp_path):
    (file := tmp_path / "a.nc1").write_bytes(nc("A1"))
    (mass,) = listed_masses(read_list(file.read_bytes(), name=file.name)).masses.values()
    (line,) = engine.plan(file, "6000::2/kg").materials
    assert str(float(mass)) in file.read_text(encoding="latin-1")
    assert (line["mass"], line["cost"]) == (6 * mass, 12 * mass)


@pytest.mark.parametrize(
    ("text", "mass"),
    [
        (
            "Profile,Length (mm),Qty,Weight (kg/m),Due date\nTube,900,2,3.41,2027-04-13\nTube,800,1,3.41,2027-05-02",
            "3.41",
        ),
        ("Profil;Länge;Anzahl;kg/m;Liefertermin\nTube;900;2;3,410;02.05.2027\nTube;800;1;3,410;13.04.2027", "3.41"),
        ("Material,Length (in),Qty,lb/ft,Due\nTube,90,2,3.048,4/13/2027\nTube,80,1,3.048,5/2/2027", "4.5359237"),
    ],
)
def test_a_lists_columns_give_the_mass_and_the_due_date_with_no_question(text, mass):
    listed = read_list(text.encode(), name="list.csv")
    assert listed_masses(listed).masses == {"Tube": Fraction(mass)}
    assert listed_due(listed, date(2027, 1, 1)).read(None) == date(2027, 4, 13)
