"""The one entry point for item lists."""

import os
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from threading import Event
from typing import Any

from ..decimals import Number
from ..errors import InputError
from ..limits import DEFAULT_TIME_LIMIT
from ..orders.bin_rules import BinRules, KeptApart, MostGroups
from ..orders.fields import Typed, read_count
from ..orders.planner import plan_order
from ..orders.typed_angles import with_mitre_flags
from ..orders.typed_rules import with_limits
from ..result import Value
from ..shop.sourcing import scripted_order
from .planned import Planned
from .sources import as_text, read_source

StockLines = Number | Iterable[Number]


def plan(
    source: Any,
    stock: StockLines = (),
    *,
    offcuts: StockLines = (),
    stock_file: str | os.PathLike[str] | None = None,
    from_rack: bool = False,
    buy_more: bool = False,
    mass: Number | Mapping[str, Number] | None = None,
    kerf: Number | None = None,
    trim: Number | None = None,
    back_trim: Number | None = None,
    keep: Number | None = None,
    most_pieces: int | None = None,
    most_sizes: int | None = None,
    limits: Mapping[str, StockLines] | None = None,
    apart: Iterable[Sequence[str]] = (),
    most: Mapping[str, int] | None = None,
    keep_together: str = "",
    angle_columns: str | Sequence[str] = (),
    depth: Number | Mapping[str, Number] | None = None,
    square: int | None = None,
    same_sign: str | None = None,
    measured: str | None = None,
    turns: str | Mapping[str, str] | None = None,
    nesting: bool = True,
    fewest_setups: bool = False,
    setup_cost: Number | None = None,
    strict: bool = False,
    reading: Sequence[str] = (),
    method: str = "auto",
    parameters: Mapping[str, Value] | None = None,
    seed: int = 0,
    time_limit: float = DEFAULT_TIME_LIMIT,
    cancel: Event | None = None,
) -> Planned:
    """Plan an item list as the `solve` command does. The arguments are its flags; `reading` holds those for reading.

    `source` is a file, several files to plan together, or rows: sizes, tuples of (size, quantity, label, material,
    order), or mappings from a column's name to its cell. A line of stock is a size, or a text such as "6000:20:41.5".
    """
    values = {"kerf": kerf, "trim": trim, "back_trim": back_trim, "keep": keep, "setup_cost": setup_cost}
    values |= {"most_pieces": most_pieces, "most_sizes": most_sizes}
    typed = Typed.from_flags(_lines(stock), _lines(offcuts), {name: as_text(value) for name, value in values.items()})
    typed = typed._replace(rules=_rules(apart, most or {}, keep_together))
    masses = mass if isinstance(mass, Mapping) else {"": mass}
    typed = typed.buying(buy_more, (f"{name}={as_text(number)}" for name, number in masses.items()))
    typed = with_limits(typed, {column: _lines(amounts) for column, amounts in (limits or {}).items()})
    columns = angle_columns.split(",") if isinstance(angle_columns, str) else list(map(str, angle_columns))
    convention = {"square": square, "same_sign": same_sign, "measured": measured, "nests": bool(nesting)}
    typed = with_mitre_flags(typed, columns, convention, _by_material(depth), _by_material(turns))
    lists = read_source(source, reading, strict, list(limits or ()), [*typed.rules.columns, *typed.angles.columns])
    order, notes = scripted_order(
        lists,
        typed,
        None if stock_file is None else Path(stock_file),
        from_rack,
        together=len(lists) > 1,
        fewest_setups=fewest_setups,
        method=method,
        parameters=dict(parameters or {}),
        seed=seed,
        time_limit=time_limit,
    )
    if strict and order.item_list.doubts:
        raise InputError(order.item_list.doubts[0])
    return Planned(plan_order(order, cancel=cancel), notes)


def _rules(apart: Iterable[Sequence[str]], most: Mapping[str, int], together: str) -> BinRules:
    pairs = list(apart)
    if not all(len(pair) == len(KeptApart._fields) and not isinstance(pair, str) for pair in pairs):
        raise InputError("Each of `apart` is a column and two of its values, as in (“Goods”, “Food”, “Chemicals”).")
    limits = (MostGroups(column, read_count(as_text(number), least=1)) for column, number in most.items())
    return BinRules(tuple(KeptApart(*map(str, pair)) for pair in pairs), tuple(limits), together)


def _by_material(given: Number | Mapping[str, Number] | None) -> list[str]:
    if isinstance(given, Mapping):
        return [f"{material}={as_text(value)}" for material, value in given.items()]
    return [] if given is None else [as_text(given)]


def _lines(given: StockLines) -> list[str]:
    if isinstance(given, Mapping):
        raise InputError("Stock is a size or a list of them, each a number or a text such as “Oak=6000:20:41.5”.")
    lines = given if isinstance(given, Iterable) and not isinstance(given, str) else [given]
    return [as_text(line) for line in lines]
