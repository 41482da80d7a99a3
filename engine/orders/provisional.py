"""A plan in plain Python, for the time in which a first start compiles. It is valid, and claims nothing."""

from collections.abc import Iterator
from fractions import Fraction

from ..model import Instance, Pattern
from .folding import fold
from .order import ZERO, Order
from .plan import CutPattern, MaterialPlan, Plan, RuleOfThumb, Unplaced
from .unfolding import unfold

_MOST_WORK = 3_000_000  # sizes squared times stocks: about a second


def provisional_plan(order: Order) -> Plan | None:
    """Return a greedy plan that needs no kernel, or None for an order that is too long for that, or has rules."""
    if order.has_rules or order.mitred:
        return None
    parts, work = [], 0
    for material, items in order.materials.items():
        (stock, cost_kind), saw = order.priced_stock(material), order.settings.saw_for(material)
        folded, unplaced = fold(items, stock, saw, material)
        patterns: tuple[CutPattern, ...] = ()
        left_out: list[Unplaced] = []
        if folded is not None:
            if (work := work + len(folded.instance.sizes) ** 2 * len(folded.instance.stock)) > _MOST_WORK:
                return None
            patterns, left_out = unfold(_greedy_patterns(folded.instance), folded, saw)
        cost = sum(((pattern.stock.price or ZERO) * pattern.bars for pattern in patterns), ZERO)
        load = sum((pattern.load * pattern.bars for pattern in patterns), ZERO)
        rule = RuleOfThumb(cost, sum(pattern.bars for pattern in patterns), load)
        part = MaterialPlan(
            material,
            patterns,
            (*unplaced, *left_out),
            cost_kind,
            cost,
            ZERO,
            rule,
            stop="finished",
            undecided=bool(left_out),
        )
        parts.append(part)
    return Plan(order, tuple(parts))


def _greedy_patterns(instance: Instance) -> Iterator[Pattern]:
    """Start a bar with the largest piece left, in the stock that is cheapest for its load, and repeat that bar."""
    left = dict(zip(instance.sizes.tolist(), instance.counts.tolist(), strict=True))
    bars = [instance.item_count if stock.count is None else stock.count for stock in instance.stock]
    while left:
        largest = next(iter(left))
        fitting = (place for place, stock in enumerate(instance.stock) if bars[place] and stock.size >= largest)
        options = [Pattern(place, 1, _filled(instance, left, instance.stock[place].size)) for place in fitting]
        if not options:
            del left[largest]
            continue
        best = min(
            options, key=lambda p: (Fraction(instance.stock[p.stock].price, p.load), instance.stock[p.stock].size)
        )
        repeats = min(bars[best.stock], *(left[size] // copies for size, copies in best.pieces))
        bars[best.stock] -= repeats
        for size, copies in best.pieces:
            left[size] -= repeats * copies
            if not left[size]:
                del left[size]
        yield best._replace(count=repeats)


def _filled(instance: Instance, left: dict[int, int], room: int) -> tuple[tuple[int, int], ...]:
    pieces: list[tuple[int, int]] = []
    places = instance.most_pieces or instance.item_count
    for size, count in left.items():
        if len(pieces) != instance.most_sizes and (copies := min(count, room // size, places)):
            pieces.append((size, copies))
            room, places = room - copies * size, places - copies
    return tuple(pieces)
