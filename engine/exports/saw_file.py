"""The saw file: a flat CSV with a row for each piece, in cutting order, for a saw's own import program to map."""

from collections.abc import Iterator
from functools import cache
from itertools import repeat, zip_longest

from ..errors import InputError
from ..orders.bars import each_bar
from ..orders.order import ZERO
from ..orders.plan import Plan
from .csv_files import csv_with_doubts, plain_cell
from .tables import carried_cells, carried_names

MAX_SAW_ROWS = 2_000_000  # as many as a list may have; the file is built in memory


def saw_csv(plan: Plan, bar: str = "bar") -> bytes:
    """Return the file, with sizes in the list's unit. A piece that has no order of its own has its list's name.

    `bar` names the column of the bars' numbers.
    """
    check_saw_rows(plan.totals.pieces)
    columns: tuple[str, ...] = ("material", bar, "stock", "size", "label", "order")
    if plan.order.settings.angles:
        columns += ("front angle", "back angle", "turn")
    return csv_with_doubts([*columns, *carried_names(plan, columns)], _rows(plan), plan.doubts, "doubts")


def check_saw_rows(pieces: int) -> None:
    """Refuse more pieces than one file holds."""
    if pieces > MAX_SAW_ROWS:
        raise InputError(f"A saw file holds {MAX_SAW_ROWS:,} pieces at most, and this plan has {pieces:,}.")


def _rows(plan: Plan) -> Iterator[tuple[object, ...]]:
    number, angles, square = cache(plain_cell), plan.order.settings.angles, (ZERO, ZERO)
    for bar in each_bar(plan):
        head = (bar.material, bar.number, number(bar.pattern.stock.size))
        for (size, copies, tag), lie in zip_longest(bar.cuts, bar.lies):
            texts = map(plain_cell, (tag.label, tag.order or plan.order.item_list.name))
            ends = (
                (*map(number, angles.written(lie.tilts if lie else square)), lie.turn if lie else "none")
                if angles
                else ()
            )
            yield from repeat((*head, number(size), *texts, *ends, *map(plain_cell, carried_cells(plan, tag))), copies)
