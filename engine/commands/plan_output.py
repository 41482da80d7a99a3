"""A plan on standard output: to be read, or as one line of JSON for each material."""

import json
from collections import Counter
from collections.abc import Iterable, Iterator
from fractions import Fraction
from functools import cache
from json.encoder import encode_basestring_ascii as _quoted

from ..decimals import decimal_text
from ..exports.mitre_words import lie_text
from ..exports.rule_words import assumes, totals_line
from ..exports.tables import Table, overview
from ..exports.wording import Wording
from ..orders.angles import Lie
from ..orders.buying import sources
from ..orders.costing import mass_of, shares
from ..orders.laid_out import laid_out
from ..orders.order import Order
from ..orders.plan import CutPattern, MaterialPlan, Plan, Tag
from .json_lines import Written, json_line


def json_lines(plan: Plan) -> Iterator[str]:
    """Yield each material's plan, with sizes in the unit that the stock was given in."""
    return (json_line(_record(part, plan.order)) for part in plan.materials)


def readable_lines(plan: Plan) -> Iterator[str]:
    """Yield the answer, the patterns and the tables. No control character of a label reaches the terminal."""
    for line in _lines(plan, Wording(plan.order)):
        line = line.replace("\u00a0", " ").replace(" × ", " x ").replace(" · ", ", ").rstrip()
        yield line if line.isprintable() else "".join(letter if letter.isprintable() else " " for letter in line)


def _record(part: MaterialPlan, order: Order) -> dict[str, object]:
    settings, saw, scale, apart = order.settings, order.settings.saw_for(part.material), order.stock_scale, part.apart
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
        "kerf": saw.kerf * scale,
        "trim": saw.trim * scale,
        "back_trim": saw.back * scale,
        "most_pieces": saw.most_pieces,
        "most_sizes": saw.most_sizes,
        "doubts": order.item_list.doubts,
        "assumes": list(map(str, assumes(order))),
        "undecided": part.undecided,
        "setups": part.setups,
        "setups_bound": part.setups_bound,
        "setup_cost": settings.setup_cost,
        "apart": apart and {"bins": apart.bars, "cost": apart.cost, "proven": apart.proven},
        **_on_mitres(part, order),
        "ffd_cost": part.rule_of_thumb.cost,
        "to_buy": [
            {"stock": each.supply.size * scale, "count": each.to_buy, "cost": each.cost}
            | ({"name": each.supply.name} if each.supply.name else {})
            for each in sources(order, part)
            if each.to_buy
        ],
        "mass": mass_of(order, part),
        "orders": [each._asdict() | {"order": each.order or order.item_list.name} for each in shares(order, part)],
        "patterns": Written(f"[{', '.join(_patterns(laid_out(part, order), order))}]"),
        "unplaced": [{"size": size, "count": count} for size, count in sorted(unplaced.items(), reverse=True)],
    }


def _on_mitres(part: MaterialPlan, order: Order) -> dict[str, object]:
    """Return the keys that an order with angles gains."""
    angles, (depth, turns), unnested = order.settings.angles, order.settings.profile_for(part.material), part.unnested
    if angles is None:
        return {}
    return {
        "angles": angles._asdict(),
        "depth": depth and depth * order.stock_scale,
        "turns": turns,
        "unnested": unnested
        and {
            "bins": unnested.bars,
            "cost": unnested.cost,
            "lower_bound": unnested.lower_bound,
            "proven": unnested.proven,
        },
    }


def _patterns(patterns: Iterable[CutPattern], order: Order) -> Iterator[str]:
    """Write each pattern as JSON. There may be a hundred thousand, so each size is spelled only once."""
    (above, below), carried = order.stock_scale.as_integer_ratio(), order.item_list.carried
    spelled = cache(lambda ratio: decimal_text(Fraction(ratio[0] * above, ratio[1] * below)))

    def spell(size: Fraction) -> str:
        return spelled(size.as_integer_ratio())

    def others(tag: Tag) -> str:
        whose = f', "order": {json.dumps(tag.order)}' if tag.order else ""
        return whose + (f', "carried": {json.dumps(dict(zip(carried, tag.carried, strict=False)))}' if carried else "")

    def cut(tag: Tag, lie: Lie) -> str:
        front, back = map(decimal_text, angles.written(lie.tilts)) if angles else ("0", "0")
        x0, x1, y0, y1 = map(spell, (*lie.bottom, *lie.top))
        return (
            f'{{"label": {_quoted(tag.label)}, "row": {tag.row}, "bottom": [{x0}, {x1}], "top": [{y0}, {y1}], '
            f'"angles": [{front}, {back}], "turn": "{lie.turn}"}}'
        )

    angles = order.settings.angles
    for pattern in patterns:
        cuts = ", ".join(cut(piece.tags[0][0], piece.lie) for piece in pattern.pieces if piece.lie)
        cuts = f', "cuts": [{cuts}]' if angles else ""
        number = f', "number": {json.dumps(pattern.stock.number)}' if pattern.stock.number else ""
        sizes = [spell(piece.size) for piece in pattern.pieces]
        pieces = "".join([f"{size}, " * piece.copies for size, piece in zip(sizes, pattern.pieces, strict=True)])[:-2]
        labels = ", ".join(
            f'{{"size": {size}, "label": {_quoted(tag.label)}, "count": {quantity}'
            f"{others(tag) if carried or tag.order else ''}}}"
            for size, piece in zip(sizes, pattern.pieces, strict=True)
            for tag, quantity in piece.tags
            if tag.label or tag.order or tag.carried
        )
        yield (
            f'{{"stock": {spell(pattern.stock.size)}, "count": {pattern.bars}, "pieces": [{pieces}], '
            f'"rest": {spell(pattern.rest)}, "reusable": {str(pattern.reusable).lower()}, '
            f'"offcut": {str(pattern.stock.offcut).lower()}{number}, "labels": [{labels}]'
            f"{_under_rules(pattern, order)}{cuts}}}"
        )


def _under_rules(pattern: CutPattern, order: Order) -> str:
    """Write the keys that a pattern gains where pieces, or stocks, differ in more than their size."""
    keys: dict[str, object] = {"name": pattern.stock.name} if pattern.stock.name else {}
    if order.has_rules:
        rows = [piece.tags[0][0].row for piece in pattern.pieces for _ in range(piece.copies)]
        keys = {"rows": rows, "name": pattern.stock.name, "limits": dict(pattern.stock.limits)}
    return f", {json_line(keys)[1:-1]}" if keys else ""


def _lines(plan: Plan, words: Wording) -> Iterator[str]:
    opening = (*words.doubts(plan), words.answer(plan), *words.remarks(plan), words.sums(plan))
    yield from filter(None, (*opening, words.settings(), *words.own_saws(), *plan.notes))
    heading = None
    for number, part, pattern in plan.numbered:
        if part is not heading:
            heading, name = part, words.material(part.material)
            yield ""
            yield f"{name}: {words.headline([part], part.totals)} {words.proof([part])}" if name else "Patterns"
        yield f"{number:>4}. {words.stock(pattern)}, {words.rest(pattern)}"
        if totals := totals_line(pattern, words):
            yield f"      {totals}"
        for piece in pattern.pieces:
            yield f"        {words.piece(piece)}" + (f", {lie_text(piece.lie, words)}" if piece.lie else "")
            yield from (f"            {line}" for line in words.details(piece))
    for table in overview(plan):
        yield from ("", table.title, *_table(table, words), *filter(None, [table.note]))


def _table(table: Table, words: Wording) -> Iterator[str]:
    rows = [[name for name, _ in table.columns], *table.written(words)]
    widths = [max(map(len, cells)) for cells in zip(*rows, strict=True)]
    for row in rows:
        cells = zip(row, widths, table.columns, strict=True)
        yield "".join(f"  {cell:{'<' if kind == 'text' else '>'}{width}}" for cell, width, (_, kind) in cells)
