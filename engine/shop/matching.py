"""A list's materials find their stock, in a file or in the rack: by name, whatever its case and spacing."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction
from typing import Literal

from ..errors import InputError
from ..orders.angles import Profile
from ..orders.assembly import OnHand
from ..orders.order import ZERO, Saw, Supply, by_material
from ..orders.questions import USUAL_BARS
from ..readers.items import ItemList, Notation
from ..readers.stock.rows import StockList, StockRow
from ..readers.values.measures import UNITS, Size, convert, format_size
from .rack import Rack
from .rack.holdings import Holding, Material, RackSaw, in_unit, material_title, rack_key
from .rack.intake import one_by_one


def match_file(item_list: ItemList, stock_list: StockList) -> OnHand:
    """Match a stock file. Rows that name no material serve each material that has no size of its own to buy."""
    grouped: dict[str, list[StockRow]] = {}
    for row in stock_list.rows:
        grouped.setdefault(rack_key(row.material), []).append(row)
    listed = list(by_material(item_list))
    if listed == [""] and len(grouped) == 1:  # the file was given for this very list
        grouped = {"": next(iter(grouped.values()))}
    common = grouped.get("", [])
    found = {name: grouped[rack_key(name)] for name in listed if rack_key(name) in grouped}
    item_list = _merged(item_list, {name: rack_key(name) for name in found})
    listed = list(by_material(item_list))
    rows = {name: found[name] for name in listed if name in found} | ({"": common} if common else {})
    in_a_unit = _with_unit(item_list, {name: [row.size for row in each] for name, each in rows.items()})
    item_list, unit = in_a_unit.item_list, in_a_unit.item_list.notation.unit
    stock = tuple(
        Supply(
            in_unit(single.size, unit),
            single.count,
            single.price,
            name,
            single.offcut,
            None,
            single.number,
            single.name,
            single.limits,
            bool(single.buy_more) and not single.offcut,
            single.rate,
        )
        for name, each in rows.items()
        for row in each
        for single in (one_by_one(row) if row.number else [row])
    )
    names = {name: found[name][0].material for name in listed if name in found}
    lacking = () if any(not row.offcut for row in common) else _lacking(item_list, stock)
    unknown = tuple(name for name in lacking if name not in names)
    notes = (*map(str, stock_list.notes), *in_a_unit.notes)
    masses = {name: row.mass for name in listed for row in found.get(name, common) if row.mass}
    return in_a_unit._replace(stock=stock, names=names, unknown=unknown, lacking=lacking, notes=notes, masses=masses)


def match_rack(
    item_list: ItemList, rack: Rack, chosen: Mapping[str, str | None] | None = None, revising: str | None = None
) -> OnHand:
    """Match what is free in the rack, and what the plan that is being revised has reserved.

    `chosen` says for this once which material a name stands for; None, that it is none of the rack's.
    """
    meant = {name: (chosen or {}).get(name, name) for name in by_material(item_list)}
    meant |= {"": meant[""] or ""} if "" in meant else {}  # the rests of lists with no material are still theirs
    view = rack.view((name for name in meant.values() if name is not None), revising)
    found = {
        name: material
        for name, called in meant.items()
        if called is not None and called in view.materials
        if (material := _in_the_measure(view.materials[called], item_list.notation))
    }
    if "" in found and len(meant) > 1:  # beside others it needs a name, or its stock would serve them too
        title = material_title(found[""].name)
        item_list, found[title] = _renamed(item_list, {"": title}), found.pop("")
    item_list = _merged(item_list, {name: material.id for name, material in found.items()})
    found = {name: found[name] for name in by_material(item_list) if name in found}

    is_cut = item_list.notation.measure == "length"
    shop = view.saw if is_cut else RackSaw()
    saw_units = [size.unit for saw in (shop, *(each.saw for each in found.values())) for size in _sizes(saw)]
    sizes = {name: [each.size for each in material.holdings] for name, material in found.items()}
    in_a_unit = _with_unit(item_list, sizes, next(filter(None, saw_units), "") if is_cut else "")
    item_list, notation = in_a_unit.item_list, in_a_unit.item_list.notation
    stock = tuple(
        supply
        for name, material in found.items()
        for each in material.holdings
        if (supply := _supply(each, name, notation.unit, view.own)).count != 0 or not each.offcut
    )
    lacking = _lacking(item_list, stock)

    def is_unknown(name: str) -> bool:
        return meant[name] in view.unknown if name else "" in lacking and "" not in (chosen or {})

    asked = view.has_sizes and (is_cut or any(meant))
    return OnHand(
        item_list,
        stock,
        _saw(shop, notation) if shop != RackSaw() else None,
        {name: _saw(each.saw.over(shop), notation) for name, each in found.items() if each.saw != RackSaw()},
        {name: material.name for name, material in found.items()},
        tuple(name for name in meant if asked and is_unknown(name)),
        lacking,
        in_a_unit.notes,
        in_a_unit.unit_from,
        tuple(name for name, each in found.items() if is_cut and each.saw.over(shop).kerf is None),
        {name: _profile(each.saw, notation) for name, each in found.items() if is_cut},
        {name: each.mass for name, each in found.items() if each.mass},
    )


def _supply(each: Holding, material: str, unit: str, own: Counter[int]) -> Supply:
    free = max(0, each.on_hand - each.reserved + own[each.id]) if each.counted else None
    supply = Supply(in_unit(each.size, unit), free, each.price, material, each.offcut, each.id, each.number, each.name)
    return supply._replace(limits=each.limits, buy_more=each.buy_more and each.counted, rate=each.rate)


def _sizes(saw: RackSaw) -> list[Size]:
    return [size for size in (saw.kerf, saw.trim, saw.keep, saw.back_trim) if size]


def _saw(saw: RackSaw, notation: Notation) -> Saw:
    def size(given: Size | None) -> Fraction | None:
        return in_unit(given, notation.unit) if given and notation.measure == "length" else None

    limits = saw.most_pieces, saw.most_sizes
    return Saw(size(saw.kerf) or ZERO, size(saw.trim) or ZERO, size(saw.keep), *limits, size(saw.back_trim))


def _profile(saw: RackSaw, notation: Notation) -> Profile:
    return Profile(in_unit(saw.depth, notation.unit) if saw.depth else None, saw.turns or "none")


def _in_the_measure(material: Material, notation: Notation) -> Material | None:
    """A list of weights has no use for bars, whatever they are called."""
    alike = [
        each for each in material.holdings if not each.size.unit or UNITS[each.size.unit].measure == notation.measure
    ]
    return material._replace(holdings=tuple(alike)) if alike or not material.holdings else None


def _lacking(item_list: ItemList, stock: tuple[Supply, ...]) -> tuple[str, ...]:
    supplied = {supply.material for supply in stock if not supply.offcut}
    return tuple(name for name in by_material(item_list) if name not in supplied)


def _merged(item_list: ItemList, meanings: Mapping[str, object]) -> ItemList:
    """Give names that mean one material the first of them. Apart, both would be given the same offcuts."""
    first: dict[object, str] = {}
    renamed = {name: kept for name, meaning in meanings.items() if (kept := first.setdefault(meaning, name)) != name}
    return _renamed(item_list, renamed) if renamed else item_list


def _renamed(item_list: ItemList, renamed: Mapping[str, str]) -> ItemList:
    items = tuple(item._replace(material=renamed.get(item.material, item.material)) for item in item_list.items)
    return replace(item_list, items=items)


def _with_unit(item_list: ItemList, sizes: Mapping[str, list[Size]], otherwise: str = "") -> OnHand:
    """Where only the list or only the stock names a unit, the other takes it, and a note says so."""
    notes = []
    unit_from: Literal["", "stock", "saw"] = ""
    if not item_list.notation.unit:
        units = Counter(size.unit for each in sizes.values() for size in each if size.unit)
        if unit := units.most_common(1)[0][0] if units else otherwise:
            item_list, unit_from = convert(item_list, unit), "stock" if units else "saw"
            notes.append(f"The list names no unit, so it is read in {unit}, like the {unit_from}.")
    notation = item_list.notation
    bare = {
        name: max(size.value for size in each) for name, each in sizes.items() if each and not any(s.unit for s in each)
    }
    if notation.unit and bare:
        notes.append(f"The stock names no unit, so it is read in {notation.unit}, like the list.")
        name = max(bare, key=bare.__getitem__)
        low, high = USUAL_BARS
        if notation.measure == "length" and not low <= bare[name] * UNITS[notation.unit].factor <= high:
            raise InputError(
                f"The stock of {material_title(name)} names no unit, and in the list's unit it would be "
                f"{format_size(bare[name], notation)}. Give the stock its unit, as in “Length (mm)”."
            )
    return OnHand(item_list, notes=tuple(notes), unit_from=unit_from)
