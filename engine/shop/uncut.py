"""What is left of an order once the good pieces that are cut, and the typed stock that they used, are taken off."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any, NamedTuple

from ..orders.bars import bar_at
from ..orders.order import Order, Supply
from ..orders.plan import Plan
from ..readers.items import Item, ItemList
from ..readers.values.measures import Size, format_size
from .floor import Work
from .pieces import MaterialKey, MaterialKeys, PieceKey
from .rack.holdings import in_unit

_MOST_NAMED = 5  # in a note

_Used = Counter[tuple[MaterialKey, Fraction, bool]]  # bars of typed stock, by material, size and being an offcut


class Uncut(NamedTuple):
    """The order for all that has yet to be cut, if anything, and what a planner should know of it."""

    order: Order | None
    notes: tuple[str, ...]
    altered: str  # the one of the notes that names pieces whose rows have changed since they were cut


def uncut(whole: Order, revisions: Sequence[tuple[Plan, Work]], materials: MaterialKeys) -> Uncut:
    """Take the work on each revision off an order."""
    done, used = Counter[PieceKey](), _Used()
    for plan, work in revisions:
        _add_cut(plan, work, whole.notation.unit, materials, done, used)
    items, changed = _still_to_cut(whole.item_list, materials, done)
    altered = ""
    if changed:
        altered = f"Cut before other columns of their rows changed, and not planned again: {_named(whole, changed)}."
    notes = tuple(filter(None, (*_notes(whole, sum(len(work.cut) for _, work in revisions), +done), altered)))
    if not items:
        return Uncut(None, notes, altered)
    left = {item.material for item in items}
    saws = {name: saw for name, saw in whole.settings.saws.items() if name in left}
    settings = replace(whole.settings, stock=_still_on_hand(whole, left, materials, used), saws=saws)
    return Uncut(Order(replace(whole.item_list, items=items), settings), notes, altered)


def _add_cut(
    plan: Plan,
    work: Work,
    unit: str,
    materials: MaterialKeys,
    done: Counter[PieceKey],
    used: _Used,
) -> None:
    """Count the good pieces of a revision's cut bars, and the bars that the rack does not know of."""
    scale = in_unit(Size(Fraction(1), plan.order.notation.unit), unit)
    spoiled: dict[int, list[int]] = {}
    for number, place in work.spoiled:
        spoiled.setdefault(number, []).append(place)
    for number in work.cut:
        bar, first = bar_at(plan, number), 0
        material, stock = materials[bar.material], bar.pattern.stock
        if not stock.entry:
            used[material, stock.size * scale, stock.offcut] += 1
        for size, copies, tag in bar.cuts:
            bad = sum(first <= place < first + copies for place in spoiled.get(number, ()))
            done[PieceKey.of(material, size * scale, tag, plan.order.item_list.carried)] += copies - bad
            first += copies


def _still_to_cut(
    item_list: ItemList, materials: MaterialKeys, done: Counter[PieceKey]
) -> tuple[tuple[Item, ...], Counter[PieceKey]]:
    """Take pieces off the rows of the same material, size, label and order. `done` keeps those that no row wants.

    A row with the same carried columns comes first, as one with other angles is another piece; the second result
    has the pieces that were counted for such a row all the same. An order that the list no longer names may have
    become another, as when a file is renamed.
    """
    items, altered = item_list.items, Counter[PieceKey]()
    wanted = [PieceKey.of(materials[item.material], item.size, item, item_list.carried) for item in items]
    orders, left = {item.order for item in items}, [item.quantity for item in items]
    for is_alike, is_renamed in ((True, False), (True, True), (False, False), (False, True)):
        ignored: dict[str, Any] = ({} if is_alike else {"carried": frozenset()}) | ({"order": ""} if is_renamed else {})
        sources: dict[PieceKey, list[PieceKey]] = {}
        for piece in +done:
            if not is_renamed or piece.order not in orders:
                sources.setdefault(piece._replace(**ignored), []).append(piece)
        for place, piece in enumerate(wanted if sources else ()):
            for source in sources.get(piece._replace(**ignored), ()):
                taken = min(left[place], done[source])
                left[place] -= taken
                done[source] -= taken
                altered[source] += 0 if is_alike else taken
    rows = tuple(item._replace(quantity=quantity) for item, quantity in zip(items, left, strict=True) if quantity)
    return rows, +altered


def _still_on_hand(whole: Order, names: set[str], materials: MaterialKeys, used: _Used) -> tuple[Supply, ...]:
    """Return each material's stock under its own name. The rack has counted what was cut of its own already."""
    stock = []
    for name in filter(names.__contains__, whole.materials):
        lines = []
        for supply in whole.stock_for(name):
            if supply.count is not None and not supply.entry:
                key = (materials[name], supply.size, supply.offcut)
                gone = min(supply.count, used[key])
                used[key] -= gone
                supply = supply._replace(count=supply.count - gone)
            lines.append(supply._replace(material=name))
        stock += [supply for supply in lines if supply.count != 0 or not supply.offcut] or lines
    return tuple(stock)


def _notes(whole: Order, bars: int, surplus: Counter[PieceKey]) -> list[str]:
    notes = []
    if bars == 1:
        notes.append("1 bar is cut already; this plans only the rest.")
    elif bars:
        notes.append(f"{bars:,} bars are cut already; this plans only the rest.")
    if surplus:
        notes.append(f"Cut already, but no longer in the list: {_named(whole, surplus)}.")
    return notes


def _named(whole: Order, pieces: Counter[PieceKey]) -> str:
    named = [f"{n:,} × {format_size(p.size, whole.notation)} {p.label}".strip() for p, n in pieces.items()]
    return ", ".join(named if len(named) <= _MOST_NAMED else [*named[:_MOST_NAMED], "and more"])
