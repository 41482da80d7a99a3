"""The one entry point for item lists."""

import os
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from threading import Event
from typing import Any

from ..decimals import Number
from ..errors import InputError
from ..limits import DEFAULT_TIME_LIMIT
from ..orders.fields import Typed
from ..orders.planner import plan_order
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
    kerf: Number | None = None,
    trim: Number | None = None,
    keep: Number | None = None,
    most_pieces: int | None = None,
    most_sizes: int | None = None,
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
    lists = read_source(source, reading, strict)
    values = {"kerf": kerf, "trim": trim, "keep": keep, "setup_cost": setup_cost}
    values |= {"most_pieces": most_pieces, "most_sizes": most_sizes}
    order, notes = scripted_order(
        lists,
        Typed.from_flags(_lines(stock), _lines(offcuts), {name: as_text(value) for name, value in values.items()}),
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


def _lines(given: StockLines) -> list[str]:
    if isinstance(given, Mapping):
        raise InputError("Stock is a size or a list of them, each a number or a text such as “Oak=6000:20:41.5”.")
    lines = given if isinstance(given, Iterable) and not isinstance(given, str) else [given]
    return [as_text(line) for line in lines]
