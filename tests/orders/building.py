"""Orders written in a line, and a recount of their plans that shares no code with the planner."""

from collections import Counter
from dataclasses import replace
from fractions import Fraction

from engine.library.sources import as_text
from engine.orders.fields import Typed
from engine.orders.order import Order, Settings, Supply
from engine.orders.planner import plan_order
from engine.orders.settings import SETTINGS
from engine.readers.items import Item, ItemList, Notation
from engine.shop.sourcing import scripted_order

AWKWARD = ("2*4*8", "<b>x</b>", "![a](b)", "=1+1", "Travessão", "Стойка")
MILLIMETRES = Notation("mm")


def order_of(rows, *stock, offcuts=(), notation=MILLIMETRES, as_flags=False, **options):
    """`rows` are (size, quantity[, label[, material]]); the stock is spelled as on the command line."""
    values = {name: as_text(options.pop(name)) for name in SETTINGS if name in options}
    item_list, typed = list_of(rows, notation=notation), Typed.from_flags(stock, offcuts, values)
    if not as_flags and notation.unit:  # a bare number is then in the list's unit, as on the page
        lines = tuple(line._replace(size=_with_unit(line.size, notation)) for line in typed.stock)
        lengths = {name: _with_unit(text, notation) for name, text in values.items() if SETTINGS[name].is_length}
        order = scripted_order([item_list], typed._replace(stock=lines, values=values | lengths), **options).order
        return Order(order.item_list, replace(order.settings, stock_unit=""))
    return scripted_order([item_list], typed, **options).order


def _with_unit(text, notation):
    return f"{text} {notation.unit}" if text[-1:].isdigit() else text


def list_of(rows, name="order", notation=MILLIMETRES, **others):
    """`rows` are (size, quantity[, label[, material[, row[, order[, carried]]]]])."""
    return ItemList(tuple(Item(Fraction(size), *more) for size, *more in rows), notation, name, **others)


def offcut(size, number="", price=None, material=""):
    return Supply(Fraction(size), 1, price and Fraction(price), material, True, int(number) if number else None, number)


def plan_with(item_list, *stock, **settings):
    """Plan a list with supplies, or with sizes of which any number can be bought."""
    supplies = tuple(line if isinstance(line, Supply) else Supply(Fraction(line)) for line in stock)
    plan = plan_order(Order(item_list, Settings(supplies, **settings)))
    recount(plan)
    return plan


def in_doubt(plan, *doubts):
    return replace(plan, order=Order(replace(plan.order.item_list, doubts=doubts), plan.order.settings))


def plan_of(*arguments, **options):
    plan = plan_order(order_of(*arguments, **options))
    recount(plan)
    return plan


def recount(plan):
    found, ordered = Counter(), Counter()
    for item in plan.order.item_list.items:
        ordered[item.material, item.size, item.label, item.order, item.carried] += item.quantity
    for part in plan.materials:
        saw = plan.order.settings.saw_for(part.material)
        for pattern in part.patterns:
            load, cuts = sum(p.size * p.copies for p in pattern.pieces), sum(p.copies for p in pattern.pieces)
            free = pattern.stock.size - 2 * saw.trim - load - saw.kerf * (cuts - 1)
            assert free >= 0
            assert (pattern.load, pattern.rest) == (load, max(0, free - saw.kerf))
            assert cuts <= (saw.most_pieces or cuts)
            assert saw.most_sizes is None or len({piece.size for piece in pattern.pieces}) <= saw.most_sizes
            for piece in pattern.pieces:
                assert sum(quantity for _, quantity in piece.tags) == piece.copies * pattern.bars
                for tag, quantity in piece.tags:
                    found[part.material, piece.size, *tag[:3]] += quantity
        for left in part.unplaced:
            found[part.material, left.size, *left.tag[:3]] += left.quantity
        assert all(supply.ceiling is None or bars <= supply.ceiling for supply, bars in part.stock_used)
        assert bool(part.patterns) <= part.setups_bound <= part.setups
        assert part.lower_bound <= part.cost == sum(pattern.stock.price * pattern.bars for pattern in part.patterns)
    assert found == ordered
