"""The page, the command line and `plan()` make the same order of the same list, texts and rack."""

import argparse
import inspect
import tempfile
from dataclasses import replace
from pathlib import Path
from unittest import mock

from hypothesis import given, settings
from hypothesis import strategies as st

from engine import plan
from engine.commands import orders
from engine.errors import InputError
from engine.orders.angles import Profile
from engine.orders.fields import StockText
from engine.orders.form import Form
from engine.orders.order import Saw, Settings
from engine.orders.settings import SETTINGS
from engine.readers.lists.draft import Draft
from engine.readers.values.measures import Size
from engine.runs.store import Store
from engine.shop.document import order_document, read_order_document
from engine.shop.rack import Rack
from engine.shop.rack.holdings import RackSaw
from pages.widgets.pack.order import asked
from pages.widgets.pack.order.in_hand import InHand
from tests.shop.racks import stock_of

TEXTS = {
    "loss": ["", "", "3", "0", '1/8"', "wide"],
    "rest": ["", "500", "1 m"],
    "count": ["", "", "3"],
    "amount": ["", "2.5", "28,50 zł"],
}
RACK_ROWS = [
    "Oak,5000,4,30,new,\n",
    "Oak,2100,1,,offcut,\n",
    "Ash,4000,,20,new,\n",
    "No material,4500,9,,new,\n",
    "No material,1500,1,,offcut,\n",
]
STOCK = st.lists(st.sampled_from(["6000", "7000:3", "6500::28,50 zł", "oak=5500", "six"]), max_size=2, unique=True)


def on_the_page(path, stock, offcuts, values, store, uses_rack):
    draft = Draft(path.name, path.read_bytes())
    notation = draft.item_list.notation
    lines = [*map(StockText.from_flag, stock), *(StockText.from_flag(text, offcut=True) for text in offcuts)]
    hand = InHand((draft,), uses_rack=uses_rack).with_form(notation, Form().filling(lines, values, notation))
    with mock.patch.object(asked, "store", lambda: store):
        return asked._asked(hand, None)


def on_the_command_line(path, stock, offcuts, values, uses_rack):
    flags = [*(f"--stock={text}" for text in stock), *(f"--offcut={text}" for text in offcuts)]
    flags += [f"--{name.replace('_', '-')}={text}" for name, text in values.items()]
    parser = argparse.ArgumentParser()
    orders.add_arguments(parser)
    options = parser.parse_args([*flags, "--from-rack"] if uses_rack else flags, argparse.Namespace(paths=[path]))
    return orders.order_of([options])


def in_the_library(path, stock, offcuts, values, uses_rack):
    with mock.patch("engine.library.planning.plan_order") as planner, mock.patch("engine.library.planning.Planned"):
        plan(path, stock, offcuts=offcuts, from_rack=uses_rack, **values)
    return planner.call_args.args[0]


def outcome(make, *arguments):
    try:
        return comparable(make(*arguments))
    except InputError:
        return None


def comparable(order):
    return order and (order.item_list, set(order.settings.stock), replace(order.settings, stock=()))


@settings(max_examples=50)
@given(
    materials=st.sampled_from([[""], ["Oak"], ["Oak", "Ash"], ["Oak", "Elm"]]),
    stock=STOCK,
    offcuts=st.lists(st.sampled_from(["1300", "2500:2"]), max_size=1),
    values=st.fixed_dictionaries({name: st.sampled_from(TEXTS[each.takes]) for name, each in SETTINGS.items()}),
    rows=st.lists(st.sampled_from(RACK_ROWS), unique=True, min_size=1),
    uses_rack=st.booleans(),
)
def test_all_three_agree(materials, stock, offcuts, values, rows, uses_rack):
    stock = [text for text in stock if "=" not in text or "Oak" in materials]  # on the page such a line waits
    with tempfile.TemporaryDirectory() as folder, mock.patch.dict("os.environ", BINSIGHT_HOME=folder):
        path, store = Path(folder, "order.csv"), Store()
        lines = "".join(f"{name},{size},2\n" for name in materials for size in (700, 2400))
        path.write_text(f"Material,Length (mm),Qty\n{lines}")
        Rack(store).replace(stock_of("".join(rows)))
        Rack(store).set_saw(RackSaw(kerf=Size(4, "mm"), most_sizes=2))
        scripted = outcome(on_the_command_line, path, stock, offcuts, values, uses_rack)
        assert outcome(in_the_library, path, stock, offcuts, values, uses_rack) == scripted
        page = on_the_page(path, stock, offcuts, values, store, uses_rack)
    if page.lacking and scripted:  # the page asks for a size to buy, where a script makes do with the rack's offcuts
        assert all(supply.offcut for supply in scripted[1] if supply.material in page.lacking)
    else:
        assert comparable(page.whole) == scripted
    if page.whole:
        assert read_order_document(order_document(page.whole)) == page.whole


def test_every_setting_is_an_argument_of_plan_and_one_of_the_saw_is_kept_in_the_rack():
    assert SETTINGS.keys() <= inspect.signature(plan).parameters.keys() & inspect.signature(Settings).parameters.keys()
    assert set(Saw._fields) == set(RackSaw._fields) - set(Profile._fields) <= SETTINGS.keys()
