"""Orders and plans as plain JSON, in the shape in which they are stored. Every later release must read this shape.

An exact number is a text: `"6000"`, or `"1491/2"`. What there are many of is a list, in the order written here.
Version 2 only adds to version 1: keys, and a piece's order and carried columns at the end of its list.
Version 3 adds what a revision keeps: `numbering`, and a material's `kept`. A plan with neither is still version 2.
It also adds `masses`, a supply's `buy_more` and `rate`, and a material's `purchase_gap`.
"""

from collections.abc import Callable, Mapping
from fractions import Fraction
from functools import cache
from typing import Any

from ..errors import StoreError
from ..orders.angles import Angles, Lie, Profile
from ..orders.bin_rules import BinRules, KeptApart, MostGroups, limits_document, read_limits_document
from ..orders.numbering import BarNumbers, Numbers
from ..orders.order import Order, Saw, Settings, Supply
from ..orders.plan import Apart, CutPattern, MaterialPlan, Piece, Plan, RuleOfThumb, Tag, Tags, Unplaced
from ..readers.items import Item, ItemList, Notation
from ..readers.values.rates import Rate

VERSION = 3
_UNNUMBERED_VERSION = 2

Document = Mapping[str, Any]


def list_document(listed: ItemList) -> dict[str, Any]:
    """Return a list as it was read."""
    notation = listed.notation
    return {
        "name": listed.name,
        "unit": notation.unit,
        "measure": notation.measure,
        "decimal_mark": notation.decimal_mark,
        "style": notation.style,
        "capacity": _text(listed.capacity),
        "items": [[str(item.size), *item[1:5], *_order_and_carried(item)] for item in listed.items],
        "carried": list(listed.carried),
        "doubts": list(listed.doubts),
        **_filled(roles=list(listed.roles), label_column=listed.label_column, order_column=listed.order_column),
    }


def read_list_document(document: Document) -> ItemList:
    """Return the list that `list_document` wrote."""
    number = cache(Fraction)
    items = tuple(Item(number(row[0]), *row[1:5], *_read_order_and_carried(row[5:])) for row in document["items"])
    notation = Notation(document["unit"], document["measure"], document["decimal_mark"], document["style"])
    carried, doubts = tuple(document.get("carried", ())), tuple(document.get("doubts", ()))
    named = {key: document.get(key, "") for key in ("label_column", "order_column")}
    capacity, roles = _number(document["capacity"]), tuple(document.get("roles", ()))
    return ItemList(items, notation, document["name"], capacity, carried, doubts, roles=roles, **named)


def order_document(order: Order) -> dict[str, Any]:
    """Return the list and the settings."""
    settings = order.settings
    return {
        **list_document(order.item_list),
        "stock": [supply_document(supply) for supply in settings.stock],
        "stock_unit": settings.stock_unit,
        **_saw_document(settings.saw),
        "saws": {material: _saw_document(saw) for material, saw in settings.saws.items()},
        "fewest_setups": settings.fewest_setups,
        "setup_cost": _text(settings.setup_cost),
        "together": settings.together,
        **_mitres_document(settings),
        **_filled(
            rules=settings.rules.each and rules_document(settings.rules), limits=limits_document(settings.limits)
        ),
        **_filled(masses={name: str(mass) for name, mass in settings.masses.items()}),
        "method": settings.method,
        "parameters": dict(settings.parameters),
        "seed": settings.seed,
        "time_limit": settings.time_limit,
    }


def read_order_document(document: Document) -> Order:
    """Return the order that `order_document` wrote."""
    settings = Settings(
        stock=tuple(map(read_supply_document, document["stock"])),
        **_read_saw(document)._asdict(),
        saws={material: _read_saw(saw) for material, saw in document.get("saws", {}).items()},
        fewest_setups=document.get("fewest_setups", False),
        setup_cost=_number(document.get("setup_cost")),
        together=document.get("together", False),
        rules=read_rules_document(document.get("rules", {})),
        limits=read_limits_document(document.get("limits", ())),
        angles=read_angles_document(document["angles"]) if document.get("angles") else None,
        profiles={
            name: Profile(_number(depth), turns) for name, (depth, turns) in document.get("profiles", {}).items()
        },
        masses={material: Fraction(mass) for material, mass in document.get("masses", {}).items()},
        **{key: document[key] for key in ("stock_unit", "method", "parameters", "seed", "time_limit")},
    )
    return Order(read_list_document(document), settings)


def rules_document(rules: BinRules) -> dict[str, Any]:
    """Return the rules on groups."""
    return {"apart": list(map(list, rules.apart)), "most": list(map(list, rules.most)), "together": rules.together}


def read_rules_document(document: Document) -> BinRules:
    """Return the rules that `rules_document` wrote."""
    apart, most = map(KeptApart._make, document.get("apart", ())), map(MostGroups._make, document.get("most", ()))
    return BinRules(tuple(apart), tuple(most), document.get("together", ""))


def _mitres_document(settings: Settings) -> dict[str, Any]:
    if settings.angles is None:
        return {}
    profiles = {material: [_text(depth), turns] for material, (depth, turns) in settings.profiles.items()}
    return {"angles": angles_document(settings.angles), "profiles": profiles}


def angles_document(angles: Angles) -> dict[str, Any]:
    """Return the angles' columns and their convention."""
    return angles._asdict() | {"columns": list(angles.columns)}


def read_angles_document(document: Document) -> Angles:
    """Return the angles that `angles_document` wrote."""
    return Angles(**document)._replace(columns=tuple(document["columns"]))


def plan_document(plan: Plan) -> dict[str, Any]:
    """Return the plan with its order."""
    materials = [_material_document(part) for part in plan.materials]
    document = {"version": _UNNUMBERED_VERSION, "order": order_document(plan.order), "materials": materials}
    if plan.numbering:
        numbering = [[pattern, [[run.start, run.stop] for run in bars.runs]] for pattern, bars in plan.numbering]
        document |= {"version": VERSION, "numbering": numbering}
    return document


def read_plan_document(document: Document) -> Plan:
    """Return the plan that `plan_document` wrote, without solving anything."""
    if document["version"] > VERSION:
        raise StoreError("This plan was saved by a newer Binsight; update Binsight to open it.")
    number = cache(Fraction)
    parts = tuple(_read_material(part, number) for part in document["materials"])
    numbering = tuple(
        Numbers(pattern, BarNumbers.joining(range(*run) for run in runs))
        for pattern, runs in document.get("numbering", ())
    )
    return Plan(read_order_document(document["order"]), parts, numbering)


def _material_document(part: MaterialPlan) -> dict[str, Any]:
    position = {supply: index for index, (supply, _) in enumerate(part.stock_used)}
    rule = part.rule_of_thumb
    return {
        "material": part.material,
        "stock": [supply_document(supply) for supply in position],
        "patterns": [
            {
                "stock": position[pattern.stock],
                "count": pattern.bars,
                "pieces": list(map(_piece_document, pattern.pieces)),
                "load": str(pattern.load),
                "rest": str(pattern.rest),
                "reusable": pattern.reusable,
            }
            for pattern in part.patterns
        ],
        "unplaced": [[str(left.size), *left[1:4], *_whence(left.tag)] for left in part.unplaced],
        "cost_kind": part.cost_kind,
        "cost": str(part.cost),
        "lower_bound": str(part.lower_bound),
        "rule_of_thumb": {
            "cost": str(rule.cost),
            "bins": rule.bars,
            "load": str(rule.load),
            "bought": _text(rule.bought),
        },
        "bound_by": part.bound_by,
        "stop": part.stop,
        "seconds": part.seconds,
        "notes": part.notes,
        "setups_bound": part.setups_bound,
        "undecided": part.undecided,
        "premium": str(part.premium),
        "sum_proven": part.sum_proven,
        **({"kept": part.kept} if part.kept else {}),
        "apart": _apart_document(part.apart),
        **({"unnested": _apart_document(part.unnested)} if part.unnested else {}),
        **({"purchase_gap": str(part.purchase_gap)} if part.purchase_gap else {}),
    }


def _read_material(document: Document, number: Callable[[str], Fraction]) -> MaterialPlan:
    stock, rule = [read_supply_document(supply) for supply in document["stock"]], document["rule_of_thumb"]
    patterns = tuple(
        CutPattern(
            stock[pattern["stock"]],
            pattern["count"],
            tuple(_read_piece(row, number) for row in pattern["pieces"]),
            number(pattern["load"]),
            number(pattern["rest"]),
            pattern["reusable"],
        )
        for pattern in document["patterns"]
    )
    return MaterialPlan(
        patterns=patterns,
        unplaced=tuple(
            Unplaced(number(row[0]), *row[1:4], *_read_order_and_carried(row[4:])) for row in document["unplaced"]
        ),
        cost=number(document["cost"]),
        lower_bound=number(document["lower_bound"]),
        rule_of_thumb=RuleOfThumb(
            number(rule["cost"]), rule["bins"], number(rule["load"]), _number(rule.get("bought"))
        ),
        notes=tuple(document["notes"]),
        setups_bound=document.get("setups_bound", min(1, len(patterns))),
        undecided=document.get("undecided", False),
        premium=number(document.get("premium", "0")),
        sum_proven=document.get("sum_proven", False),
        kept=document.get("kept", 0),
        apart=_read_apart(document.get("apart")),
        unnested=_read_apart(document.get("unnested")),
        purchase_gap=number(document.get("purchase_gap", "0")),
        **{key: document[key] for key in ("material", "cost_kind", "bound_by", "stop", "seconds")},
    )


def _apart_document(apart: Apart | None) -> list[Any] | None:
    if apart is None:
        return None
    row = [str(apart.cost), apart.bars, str(apart.stock_size), str(apart.load), apart.proven]
    return [*row, str(apart.lower_bound)] if apart.lower_bound else row


def _read_apart(row: list[Any] | None) -> Apart | None:
    if not row:
        return None
    return Apart(Fraction(row[0]), row[1], Fraction(row[2]), Fraction(row[3]), row[4], *map(Fraction, row[5:]))


def _piece_document(piece: Piece) -> list[Any]:
    """A mitred piece has how it lies at the end of its list."""
    row, lie = [str(piece.size), piece.copies, _tags_document(piece.tags)], piece.lie
    return [*row, lie.turn, lie.shares_cut, *map(str, (*lie.tilts, *lie.bottom, *lie.top, lie.depth))] if lie else row


def _read_piece(row: list[Any], number: Callable[[str], Fraction]) -> Piece:
    size, copies, tags, *mitred = row
    lie = None
    if mitred:
        front, back, x0, x1, y0, y1, depth = map(number, mitred[2:])
        lie = Lie(mitred[0], (front, back), (x0, x1), (y0, y1), depth, mitred[1])
    return Piece(number(size), copies, _read_tags(tags), lie)


def _tags_document(tags: Tags) -> list[list[Any]]:
    return [[tag.label, quantity, *_whence(tag)] for tag, quantity in tags]


def _read_tags(rows: list[list[Any]]) -> Tags:
    return tuple((Tag(row[0], *_read_order_and_carried(row[2:])), row[1]) for row in rows)


def _whence(tag: Tag) -> tuple[str | int, ...]:
    """A row comes last, and is told from the texts by being a number."""
    return (tag.order, *tag.carried, tag.row) if tag.row else _order_and_carried(tag)


def _order_and_carried(of: Item | Tag) -> tuple[str, ...]:
    return (of.order, *of.carried) if of.order or of.carried else ()


def _read_order_and_carried(cells: list[Any]) -> tuple[Any, ...]:
    if cells and isinstance(cells[-1], int):
        return cells[0], tuple(cells[1:-1]), cells[-1]
    return (cells[0], tuple(cells[1:])) if cells else ()


def _saw_document(saw: Saw) -> dict[str, Any]:
    document = saw._asdict() | {name: _text(getattr(saw, name)) for name in ("kerf", "trim", "keep", "back_trim")}
    return {name: value for name, value in document.items() if name != "back_trim" or value is not None}


def _read_saw(document: Document) -> Saw:
    kerf, trim, keep = Fraction(document["kerf"]), Fraction(document["trim"]), _number(document["keep"])
    limits = document.get("most_pieces"), document.get("most_sizes")
    return Saw(kerf, trim, keep, *limits, _number(document.get("back_trim")))


def supply_document(supply: Supply) -> dict[str, Any]:
    """Return one line of stock."""
    later = {
        "name": supply.name,
        "limits": limits_document(supply.limits),
        "buy_more": supply.buy_more,
        "rate": supply.rate and supply.rate.stored,
    }
    as_in_version_2 = {key: value for key, value in supply._asdict().items() if key not in later}
    return as_in_version_2 | {"size": str(supply.size), "price": _text(supply.price)} | _filled(**later)


def read_supply_document(document: Document) -> Supply:
    """Return the line that `supply_document` wrote."""
    size, price = Fraction(document["size"]), _number(document["price"])
    limits = read_limits_document(document.get("limits", ()))
    in_rack = document.get("entry"), document.get("number", "")
    return Supply(
        size,
        document["count"],
        price,
        document["material"],
        document["offcut"],
        *in_rack,
        document.get("name", ""),
        limits,
        document.get("buy_more", False),
        Rate.of(document.get("rate")),
    )


def _filled(**keys: Any) -> dict[str, Any]:
    """A key that version 3 adds is written only where it has something to say."""
    return {key: value for key, value in keys.items() if value}


def _text(number: Fraction | None) -> str | None:
    return None if number is None else str(number)


def _number(text: str | None) -> Fraction | None:
    return None if text is None else Fraction(text)
