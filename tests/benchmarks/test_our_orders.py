import json

import pytest

from engine import InputError, Instance, Stock
from engine.benchmarks.catalogue import Catalogue
from engine.benchmarks.our_orders import order_set
from engine.benchmarks.sets import instance_from_json, instance_to_json
from engine.rules.mitres import End, Mitres
from tests.orders.building import order_of


def test_a_stored_set_keeps_its_stock_saw_and_prices(store):
    order = order_of([(2400, 2), (1800, 4)], "6000:3:20.5", "3000::11", offcuts=["2500"], kerf=3, most_pieces=2)
    found, catalogue = order_set("Lists", [("Gate", order)]), Catalogue(store)
    again = catalogue.load(*catalogue.add([found], "uploaded"))
    assert (again.instances[0].fingerprint, again.instances[0].most_pieces) == (found.instances[0].fingerprint, 2)
    assert (again.cost_steps, again.in_money) == ((0.5,), True)


def test_mitres_are_stored():
    slanted, square = End(1, 1), End(0, 0)
    instance = Instance.from_lines([5, 7], [2, 1], [Stock(20)], [Mitres([[(slanted, square)], [(square, slanted)]])])
    assert instance_from_json(json.loads(json.dumps(instance_to_json(instance)))).fingerprint == instance.fingerprint


def test_a_material_that_its_stock_cannot_hold_is_named_and_left_out():
    short, whole = order_of([(4000, 3)], "6000:2"), order_of([(4000, 3)], "6000")
    found = order_set("Lists", [("Short", short), ("Whole", whole)])
    assert (found.labels, found.notes) == (("Whole",), ("Left out, as the stock cannot hold every piece: Short.",))
    with pytest.raises(InputError, match="nothing to compare"):
        order_set("Lists", [("Short", short)])
