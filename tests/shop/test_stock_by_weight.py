"""Prices by length or by weight, masses and what can be bought: from a stock file into the rack, and out again."""

from fractions import Fraction

import pytest

import engine
from engine.cli import main
from engine.errors import InputError
from engine.readers.stock.reading import read_stock
from engine.runs.store import Store
from engine.shop.rack import Rack
from engine.shop.rack.stock_file import stock_csv, stock_xlsx

POUNDS_A_FOOT = Fraction("0.45359237") / Fraction("0.3048")
WHOLE = """Material,Length (mm),Count,Price,Kind,Weight (kg/m),More can be bought
Tube,6000,2,1.155/kg,new,3.41,yes
Tube,7500,1,4.75/m,new,3.41,no
Tube,900,1,,offcut,,
Angle,6000,,1200.5/t,new,2.3 lb/ft,
Flat,6000,4,28.50,new,,
Rod,3000,4,0.55/lb,new,,yes
"""


def read(text):
    return read_stock(text.encode(), "stock.csv")


def contents(rack):
    return [
        (material.name, material.mass, each.size, each.on_hand, each.price, each.rate, each.buy_more, each.number)
        for material in rack.materials()
        for each in material.holdings
    ]


@pytest.mark.parametrize(
    ("text", "rate", "mass"),
    [
        ("Material,Length (mm),Price per kg,kg/m\nTube,6000,1.25,8", ("1.25", "kg"), 8),
        ("Profil;Länge (mm);Gewicht kg/m;Preis €/100 kg\nRohr;6000;3,410;120,50", ("1.205", "kg"), Fraction("3.41")),
        ("Shape,Length (ft),Weight (lb/ft),Price/lb\nW8x10,20,10,0.55", ("0.55", "lb"), 10 * POUNDS_A_FOOT),
        ("Material,Length (mm),Weight,Price/m\nTube,6000,8 kg/m,4.75", ("4.75", "m"), 8),
        ("Material,Length (mm),kg/m,Price/100 m\nTube,6000,n/a,475", ("4.75", "m"), None),
    ],
)
def test_a_row_has_its_rate_and_its_mass(text, rate, mass):
    stock = read(text)
    assert [(row.rate, row.mass) for row in stock.rows] == [((Fraction(rate[0]), rate[1]), mass)]
    assert not any("left out" in str(note) for note in stock.notes)


def test_rows_that_differ_in_their_mass_give_none():
    stock = read("Material,Length (mm),kg/m\nTube,6000,3.4\nTube,7500,5.1\nFlat,6000,2\nFlat,3000,")
    assert [row.mass for row in stock.rows] == [None, None, 2, 2]
    assert any("differ in their mass" in str(note) for note in stock.notes)


def test_whether_more_can_be_bought_is_yes_no_or_not_said():
    assert [row.buy_more for row in read(WHOLE).rows] == [True, False, None, None, None, True]
    with pytest.raises(InputError, match="Row 3: write yes or no"):
        read(WHOLE.replace(",no", ",perhaps"))


@pytest.mark.parametrize(("write", "name"), [(stock_csv, "rack.csv"), (stock_xlsx, "rack.xlsx")])
def test_an_export_reads_back_whole_in_another_shop(store, tmp_path, write, name):
    rack, other = Rack(store), Rack(Store(tmp_path / "other"))
    rack.replace(read(WHOLE))
    other.replace(read_stock(write(rack.materials()), name))
    assert contents(other) == contents(rack)
    assert {each.name: each.mass for each in other.materials()}["Angle"] == Fraction("2.3") * POUNDS_A_FOOT


def test_a_stock_file_gives_a_plan_its_mass_and_cost_and_what_to_buy(tmp_path):
    (file := tmp_path / "stock.csv").write_text(
        "Material,Length (mm),Count,Price/kg,kg/m,Buy more\nTube,6000,1,1.25,8,x"
    )
    (line,) = engine.plan([{"Material": "Tube", "Length (mm)": 5000, "Qty": 3}], stock_file=file).materials
    assert (line["cost"], line["mass"], line["to_buy"]) == (180, 144, [{"stock": 6000, "count": 2, "cost": 120}])


def test_an_import_notes_a_price_by_weight_that_has_no_mass_and_keeps_it_for_later(store, tmp_path, capsys):
    (file := tmp_path / "stock.csv").write_text("Material,Length (mm),Price per kg\nTube,6000,1.25")
    assert main(["rack", "import", str(file)]) == 0
    assert "A price per kg says nothing of one bar here, so those prices are left out." in capsys.readouterr().err
    rack = Rack(Store())
    rack.set_mass("Tube", Fraction(8))
    (tube,) = rack.materials()
    assert tube.holdings[0].bar_price(tube.mass) == 60
