"""In an order with angles, a material whose ends are all square is planned as ever. Here its pieces get places too."""

from collections.abc import Iterable, Iterator
from itertools import groupby
from operator import attrgetter

from .angles import Lie
from .bars import each_bar
from .order import ZERO, Order
from .plan import CutPattern, MaterialPlan, Piece, Plan, Tag


def laid_out(part: MaterialPlan, order: Order) -> Iterable[CutPattern]:
    """Return a material's patterns. With angles, each piece has one tag and a `lie`, which may part a pattern."""
    if order.settings.angles is None or all(pattern.pieces[0].lie for pattern in part.patterns):
        return part.patterns
    return _square_patterns(part, order)


def _square_patterns(part: MaterialPlan, order: Order) -> Iterator[CutPattern]:
    saw = order.settings.saw_for(part.material)
    rows = {(item.size, Tag(item.label, item.order, item.carried)): item.row for item in order.materials[part.material]}
    for _, alike in groupby(each_bar(Plan(order, (part,))), attrgetter("pattern_number", "cuts")):
        bar, *others = alike
        if bar.lies:  # a revision may keep bars of both sorts
            yield bar.pattern._replace(bars=1 + len(others))
            continue
        bars, place, pieces = 1 + len(others), saw.trim, list[Piece]()
        for size, _, tag in bar.pieces():
            edge, with_row = (place, place + size), tag._replace(row=tag.row or rows.get((size, tag), 0))
            pieces.append(
                Piece(size, 1, ((with_row, bars),), Lie("none", (ZERO, ZERO), edge, edge, ZERO, bool(pieces)))
            )
            place += size + saw.kerf
        yield bar.pattern._replace(bars=bars, pieces=tuple(pieces))
