"""An order for a script, which cannot be asked: what stands in its way is refused, and what is assumed is noted."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from ..errors import InputError
from ..exports.spelling import listed
from ..messages import say
from ..orders.assembly import Assembly, OnHand, Source, assemble
from ..orders.field_reader import Fault, limited_column
from ..orders.fields import Typed
from ..orders.masses import MASS_FIELD
from ..orders.order import Order
from ..orders.settings import SETTINGS
from ..orders.together import combine
from ..orders.typed_angles import under_one_name
from ..readers.items import ItemList
from ..readers.lists.intake import bytes_of
from ..readers.stock.reading import read_stock
from ..readers.values.measures import UNITS
from ..readers.values.rates import split_rate
from ..runs.store import Store
from .matching import match_file, match_rack
from .rack import Rack

_OF_STOCK = {
    "size": "The stock's size",
    "number": "The stock's count",
    "price": "The stock's price",
    "material": "Stock",
}
_OF_AN_OFFCUT = {"size": "An offcut's size", "number": "An offcut's count", "material": "An offcut"}


class Scripted(NamedTuple):
    """An order, and what had to be assumed in putting it together."""

    order: Order
    notes: tuple[str, ...]


def scripted_order(
    lists: Sequence[ItemList], typed: Typed, stock_file: Path | None = None, from_rack: bool = False, **search: Any
) -> Scripted:
    """Return the order for one list, or with `together` in `search` for several."""
    lists, typed = under_one_name(lists, typed)
    item_list, notes = combine(lists) if search.get("together") else lists[0], []
    if len({each.notation.unit for each in lists} - {""}) > 1:
        notes.append(f"The lists are in different units; they are planned in {item_list.notation.unit}.")
    source, name = _source(stock_file, from_rack)
    assembly = assemble(item_list, typed, source, **search)
    if assembly.faults:
        raise InputError(_refusal(assembly.faults[0]))
    if assembly.order is None:
        supplied = {supply.material for supply in assembly.on_hand.stock}
        raise InputError(_no_stock([each for each in assembly.lacking if each not in supplied], name, typed))
    notes += [*assembly.on_hand.notes, *_on_fallbacks(assembly, assembly.order, name)]
    notes += _on_missing_masses(assembly.order, typed)
    if assembly.on_hand.without_kerf and not typed.values.get("kerf"):
        notes.append("The rack has no saw, so the saw width is 0. Give it with --kerf, or on the Stock page.")
    return Scripted(assembly.order, tuple(notes))


def _source(stock_file: Path | None, from_rack: bool) -> tuple[Source, str]:
    if stock_file and from_rack:
        raise InputError("The stock comes from a stock file or from the rack; choose one.")
    if stock_file:
        return partial(match_file, stock_list=read_stock(bytes_of(stock_file), stock_file.name)), stock_file.name
    return (partial(match_rack, rack=Rack(Store())), "The rack") if from_rack else (OnHand, "")


def _refusal(fault: Fault) -> str:
    answers = list(fault.answers.values())
    if fault.field == "unit":
        return f"{fault.text} Add one of: {', '.join(f'--unit {unit}' for unit in answers)}."
    if fault.field == "angles":
        return fault.text
    if fault.field == "square":
        return f"{fault.text} Add --square 0 or --square 90."
    if (flag := fault.field.partition(":")[0]) in ("depth", "turns"):
        return f"--{flag}: {fault.text}"
    if fault.field.startswith(MASS_FIELD):
        return f"--mass: {fault.text}"
    if column := limited_column(fault.field):
        return f"The limit on {column}: {fault.text}"
    names = _OF_AN_OFFCUT if fault.line and fault.line.offcut else _OF_STOCK
    what = names[fault.field] if fault.line else f"{SETTINGS[fault.field].title} (--{fault.field.replace('_', '-')})"
    said = f"{what}: {fault.text}"
    return f"{said} Write {' or '.join(f'“{answer}”' for answer in answers)}." if answers else said


def _no_stock(materials: Sequence[str], source: str, typed: Typed) -> str:
    if source:
        return f"{source} has no stock for {_named(materials)}; add it there, or give a stock size."
    if typed.stock:
        return f"There is no stock for {_named(materials)}; give a stock size."
    return "A stock size is needed, as in --stock 6000."


def _on_fallbacks(assembly: Assembly, order: Order, source: str) -> list[str]:
    """Name the materials for which the rack or the file has no size to buy."""
    lacking = [name for name in assembly.on_hand.lacking if name not in assembly.with_own_stock]
    if not lacking:
        return []
    if any(not supply.offcut for supply in order.stock_for(lacking[0])):
        return [f"{source} has no size to buy for {_named(lacking)}, so the size given is used."]
    return [f"{source} has only offcuts of {_named(lacking)}, and no size to buy."]


def _on_missing_masses(order: Order, typed: Typed) -> list[str]:
    """A typed price by weight is refused without its mass. One of the rack or a file is left out."""
    if not order.without_mass:
        return []
    names = _named(order.without_mass)
    if any(UNITS[per].measure == "weight" for line in typed.stock if (per := split_rate(line.price)[1])):
        raise InputError(say("A price by weight needs the mass of {names}. Give it as in --mass 3.41.", names=names))
    return [str(say("The price by weight is left out for {names}. Give the mass, as in --mass 3.41.", names=names))]


def _named(materials: Sequence[str]) -> str:
    return listed([f"“{name}”" if name else "pieces that name no material" for name in materials])
