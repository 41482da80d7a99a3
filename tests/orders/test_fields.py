from fractions import Fraction

import pytest

from engine.errors import InputError
from engine.readers.items import Notation
from engine.readers.stock.reading import read_stock
from engine.shop.rack.fields import RowText, read_row
from engine.shop.rack.holdings import Material, RackSaw
from tests.orders.building import order_of

ROWS = [(40, 2)]


@pytest.mark.parametrize(
    ("stock", "options", "cause"),
    [
        ([], {}, "stock size is needed"),
        (["six"], {}, "stock's size.*six"),
        (["0"], {}, "above zero"),
        (["-6000"], {}, "negative"),
        (["6,000"], {}, "thousands mark"),
        (["6000:2.5"], {}, "count: It must be a whole number"),
        (["6000:99999999999"], {}, "1,000,000,000"),
        (["6000::-1"], {}, "price: It must be a number"),
        (["6000:1:2:3"], {}, "SIZE"),
        (["25kg"], {}, "is a weight"),
        (["Oak=6000"], {}, "no material “Oak”"),
        (["6000"], {"kerf": "wide"}, "Saw width.*wide"),
        (["6000"], {"trim": "3000"}, "leaves nothing"),
        (["6000"], {"kerf": "3mm", "notation": Notation()}, "name none.*--unit mm"),
        (["6m"], {"notation": Notation()}, "would be 40 m, beside stock of 6 m.*--unit mm, --unit cm, --unit in"),
        (["12"], {"notation": Notation("in", style="feet and inches"), "as_flags": True}, "“12 ft” or “12 in”"),
        (["6000"], {"offcuts": ["4', 8'"]}, "semicolon"),
        (["6m"], {"kerf": "3", "as_flags": True}, "3mm or 3m"),
    ],
)
def test_bad_settings_are_refused_by_their_cause(stock, options, cause):
    with pytest.raises(InputError, match=cause):
        order_of(ROWS, *stock, **options)


def test_stock_is_converted_to_the_lists_unit_and_prices_may_have_a_sign():
    settings = order_of(ROWS, "6 m::€ 42,50", "20'", kerf="3").settings
    assert [(supply.size, supply.price) for supply in settings.stock] == [(6000, Fraction("42.5")), (6096, None)]
    assert settings.kerf == 3


@pytest.mark.parametrize("text", ["28,50 zł", "R$ 28,50", "28.50 CHF", "28,5", "Kč 28,5"])
def test_a_price_is_the_same_in_a_flag_a_stock_file_and_the_rack(text):
    in_a_file = read_stock(f"Material;Length (mm);Price\nOak;6000;{text}\n".encode(), "stock.csv").rows[0]
    in_the_rack = read_row(RowText("6000", "", text), Material(1, "Oak", RackSaw(), ()), "mm", offcut=False)
    typed = order_of(ROWS, f"6000::{text}").settings.stock[0]
    assert typed.price == in_a_file.price == in_the_rack.price == Fraction("28.5")


def test_a_list_with_no_unit_takes_the_stocks():
    assert order_of(ROWS, "50kg", notation=Notation()).notation == Notation("kg", "weight")


def test_flags_have_a_decimal_point_whatever_the_list_has():
    order = order_of(ROWS, "6000", kerf="3.175", notation=Notation("mm", decimal_mark=","), as_flags=True)
    assert order.settings.kerf == Fraction("3.175")
