"""A plan on standard output: to be read, or as one line of JSON for each material."""

from collections import Counter
from collections.abc import Iterator
from fractions import Fraction

from ..orders.order import Order
from ..orders.plan import Layout, MaterialPlan, Plan
from ..orders.tables import Table, overview
from ..orders.wording import Wording
from .json_lines import json_line


def json_lines(plan: Plan) -> Iterator[str]:
    """Yield each material's plan, with sizes in the unit that the stock was given in."""
    return (json_line(_record(part, plan.order)) for part in plan.materials)


def readable_lines(plan: Plan) -> Iterator[str]:
    """Yield the answer, the patterns and the tables. No control character of a label reaches the terminal."""
    for line in _lines(plan, Wording(plan.order)):
        line = line.replace("\u00a0", " ").replace(" × ", " x ").replace(" · ", ", ").rstrip()
        yield line if line.isprintable() else "".join(letter if letter.isprintable() else " " for letter in line)


def _record(part: MaterialPlan, order: Order) -> dict[str, object]:
    settings, scale = order.settings, order.stock_scale
    unplaced: Counter[Fraction] = Counter()
    for left in part.unplaced:
        unplaced[left.size * scale] += left.quantity
    return {
        "name": part.material or order.item_list.name,
        "method": settings.method,
        "bins": part.totals.bars,
        "cost": part.cost,
        "lower_bound": part.lower_bound,
        "proven": part.proven,
        "seconds": round(part.seconds, 6),
        "stop": part.stop,
        "bound_by": part.bound_by,
        "seed": settings.seed,
        "parameters": settings.parameters,
        "notes": part.notes,
        "unit": settings.stock_unit or order.notation.unit,
        "kerf": settings.kerf * scale,
        "trim": settings.trim * scale,
        "ffd_cost": part.rule_of_thumb.cost,
        "patterns": [_pattern(layout, scale) for layout in part.layouts],
        "unplaced": [{"size": size, "count": count} for size, count in sorted(unplaced.items(), reverse=True)],
    }


def _pattern(layout: Layout, scale: Fraction) -> dict[str, object]:
    pieces = layout.pieces if scale == 1 else [piece._replace(size=piece.size * scale) for piece in layout.pieces]
    return {
        "stock": layout.stock.size * scale,
        "count": layout.bars,
        "pieces": [piece.size for piece in pieces for _ in range(piece.copies)],
        "rest": layout.rest * scale,
        "reusable": layout.reusable,
        "offcut": layout.stock.offcut,
        "labels": [{"size": p.size, "label": label, "count": n} for p in pieces for label, n in p.labels if label],
    }


def _lines(plan: Plan, words: Wording) -> Iterator[str]:
    opening = (words.answer(plan), words.left_out(plan), words.saving(plan), words.sums(plan.totals), words.settings())
    yield from filter(None, (*opening, *plan.notes))
    heading = None
    for number, part, layout in plan.numbered:
        if part is not heading:
            heading, name = part, words.material(part.material)
            yield ""
            yield f"{name}: {words.headline([part], part.totals)} {words.proof([part])}" if name else "Patterns"
        yield f"{number:>4}. {words.stock(layout)}, {words.rest(layout)}"
        yield from (f"        {words.piece(piece)}" for piece in layout.pieces)
    for table in overview(plan):
        yield from ("", table.title, *_table(table, words))


def _table(table: Table, words: Wording) -> Iterator[str]:
    rows = [[name for name, _ in table.columns], *table.written(words)]
    widths = [max(map(len, cells)) for cells in zip(*rows, strict=True)]
    for row in rows:
        cells = zip(row, widths, table.columns, strict=True)
        yield "".join(f"  {cell:{'<' if kind == 'text' else '>'}{width}}" for cell, width, (_, kind) in cells)
