"""On hand is not a ceiling: the least to buy, and then the least value cut."""

import json
import random
from fractions import Fraction
from functools import cache
from itertools import product

import pytest

from engine import plan
from engine.exports.pdf import plan_pdf
from engine.exports.tables import stock_table
from engine.exports.wording import Wording
from engine.orders import buying
from engine.orders.buying import purchase_cost, run_out, sources
from engine.orders.order import Supply
from engine.proofs.plans import material_proof
from engine.proofs.prover import NoProofError
from engine.shop.document import plan_document, read_plan_document
from tests.pages.visitor import text_of

from .building import list_of, plan_with


def on_hand(size, count, price=None, buy_more=True):
    return Supply(Fraction(size), count, price and Fraction(price), buy_more=buy_more)


def best_by_hand(pieces, stock):
    """Return the least (purchase, value), by trying every stock for every way to fill the next bar."""

    @cache
    def best(left, counts):
        if not left:
            return 0, 0
        options = []
        for chosen, (place, supply) in product(product((0, 1), repeat=len(left) - 1), enumerate(stock)):
            others = tuple(size for size, taken in zip(left[1:], chosen, strict=True) if not taken)
            if sum(left) - sum(others) <= supply.size and (counts[place] or supply.ceiling is None):
                bought, value = best(others, tuple(max(0, n - (k == place)) for k, n in enumerate(counts)))
                options.append((bought + (0 if counts[place] else supply.price), value + supply.price))
        return min(options)

    return best(tuple(pieces), tuple(supply.count or 0 for supply in stock))


def small_order(seed):
    rng = random.Random(seed)
    pieces = [rng.randrange(15, 60) for _ in range(6)]
    stock = [
        on_hand(60, rng.randint(0, 3), rng.randint(20, 30)),
        on_hand(85, rng.choice([None, 1, 2]), rng.randint(25, 45), buy_more=rng.random() < 0.5),
        Supply(Fraction(50), 1, Fraction(rng.choice([0, 9])), offcut=True),
    ]
    return pieces, stock


@pytest.mark.parametrize("seed", range(15))
def test_the_plan_buys_the_least_and_then_cuts_the_least_value(seed):
    pieces, stock = small_order(seed)
    found = plan_with(list_of([(size, 1) for size in pieces]), *stock)
    (part,) = found.materials
    assert (purchase_cost(found.order, part), part.cost) == best_by_hand(pieces, stock)
    assert part.proven


@pytest.mark.parametrize("seed", range(8))
def test_a_weight_that_the_solvers_limit_holds_down_claims_nothing_false(seed, monkeypatch):
    monkeypatch.setattr(buying, "MAX_PRICE", 100)
    pieces, stock = small_order(seed)
    found = plan_with(list_of([(size, 1) for size in pieces]), *stock)
    (part,), (least, value) = found.materials, best_by_hand(pieces, stock)
    assert purchase_cost(found.order, part) - part.purchase_gap <= least
    assert not part.proven or (purchase_cost(found.order, part), part.cost) == (least, value)


def test_a_count_is_a_ceiling_unless_more_can_be_bought():
    assert plan([(5000, 4)], "6000:2:28.5").unplaced == 2
    (line,) = plan([(5000, 4)], "6000:2:28.5", buy_more=True).materials
    assert (line["bins"], line["cost"], line["proven"], line["unplaced"]) == (4, 114, True, [])
    assert line["to_buy"] == [{"stock": 6000, "count": 2, "cost": 57}]
    assert plan([(5000, 4)], "6000::28.5").materials[0]["to_buy"] == [{"stock": 6000, "count": 4, "cost": 114}]


def test_dear_bars_on_hand_come_before_cheap_ones_to_buy_and_alike_bars_are_one_pattern():
    found = plan_with(list_of([(5000, 2, "A"), (5000, 3, "B")]), on_hand(6000, 1, 20), on_hand(7500, 2, 40))
    (part,) = found.materials
    assert [(each.supply.size, each.on_hand, each.to_buy) for each in sources(found.order, part)] == [
        (7500, 2, 0),
        (6000, 1, 2),
    ]
    assert (len(part.patterns), part.cost) == (2, 140)
    assert Wording(found.order).answer(found).endswith("No plan can buy less, or then cost less.")
    again = read_plan_document(json.loads(json.dumps(plan_document(found))))
    assert (again.order, again.materials) == (found.order, found.materials)
    with pytest.raises(NoProofError, match="least to buy"):
        material_proof(found.order, part)


def test_the_pdf_buys_only_what_is_not_on_hand():
    found = plan_with(list_of([(5000, 7)]), on_hand(6000, 3, "28.5"))
    assert "To buy: 4 bars for 114.00. On hand: 3 bars." in text_of(plan_pdf(found, "Gate"))
    assert stock_table(found).rows[-1][-1] == 114
    enough = plan_with(list_of([(5000, 7)]), on_hand(6000, 9, "28.5", buy_more=False))
    printed = text_of(plan_pdf(enough, "Gate"))
    assert "Nothing has to be bought." in printed and "Stock to buy" not in printed


def test_only_a_size_that_would_hold_a_piece_left_out_has_run_out():
    found = plan_with(list_of([(5000, 3), (9000, 1)]), on_hand(6000, 1, None, False), on_hand(4000, 1, None, False))
    assert [each.size for each in run_out(found.order, found.materials[0])] == [6000]


def test_under_rules_each_bin_keeps_its_rows_whether_it_is_on_hand_or_bought():
    rows = [{"Length (mm)": 2900, "Qty": 6, "Customer": name} for name in ("Mill", "Works")]
    stock = ["6000:1:20", "9000:0:50"]
    (line,) = plan(rows, stock, buy_more=True, most={"Customer": 1}, reading=["--carry-column", "Customer"]).materials
    assert sorted((each["rows"], each["count"]) for each in line["patterns"]) == [([2, 2], 3), ([3, 3], 3)]
    assert (line["to_buy"], line["proven"]) == ([{"stock": 6000, "count": 5, "cost": 100}], True)


def test_the_rule_of_thumb_the_orders_apart_and_the_trade_are_in_the_orders_own_prices():
    rows = [(2900, 3, "", "", 0, "gate"), (2800, 3, "", "", 0, "fence")]
    stock = on_hand(6000, 1, 20), on_hand(9000, 0, 50)
    (part,) = plan_with(list_of(rows), *stock, together=True, setup_cost=Fraction(1), time_limit=2).materials
    assert (part.cost, part.rule_of_thumb.cost, part.apart.cost) == (60, 100, 80)
    assert part.trade[0].cost == 60 and all(each.cost <= 6 * 50 for each in part.trade)
