"""What planning orders together saves: each is planned by itself, with the stock that those before it have left."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from threading import Event

from ..jit import solving_clock
from ..readers.items import Item
from ..solve import solve
from .buying import Ranking
from .order import ZERO, Order, Supply
from .parcels import fold_any
from .plan import Apart, CutPattern
from .ties import has_free_stock, least_stock
from .unfolding import unfold_any


def _by_order(items: Iterable[Item]) -> list[list[Item]]:
    """Return the rows of each customer's order."""
    grouped: dict[str, list[Item]] = {}
    for item in items:
        grouped.setdefault(item.order, []).append(item)
    return list(grouped.values())


def plan_apart(order: Order, material: str, seconds: float, cancel: Event | None) -> Apart | None:
    """Return the sums over one material's separate plans, or None if time ran out before each had one."""
    return _planned(order, material, _by_order(order.materials[material]), seconds, cancel)


def plan_unnested(order: Order, material: str, seconds: float, cancel: Event | None) -> Apart | None:
    """Return the sums of a mitred material's plan in which each piece has its whole length to itself."""
    assert order.settings.angles is not None
    unnested = Order(order.item_list, replace(order.settings, angles=order.settings.angles._replace(nests=False)))
    return _planned(unnested, material, [order.materials[material]], seconds, cancel)


def _planned(
    order: Order, material: str, lists: list[list[Item]], seconds: float, cancel: Event | None
) -> Apart | None:
    settings, saw = order.settings, order.settings.saw_for(material)
    ranking = Ranking(order, material)
    stock: Sequence[Supply] = ranking.stock
    deadline = solving_clock() + seconds
    patterns: list[CutPattern] = []
    proven, bound = True, ZERO
    for done, items in enumerate(lists):
        folded, _ = fold_any(order, material, items, stock)
        if folded is None:
            continue
        if (share := (deadline - solving_clock()) / (len(lists) - done)) <= 0 or (cancel and cancel.is_set()):
            return None
        seconds_each = share / 2 if has_free_stock(folded) else share
        solver = partial(
            solve,
            method=settings.method,
            parameters=settings.parameters,
            seed=settings.seed,
            time_limit=seconds_each,
            cancel=cancel,
        )
        result = solver(folded.instance)
        least = least_stock(result, folded, solver)
        cut, _ = unfold_any(least.instance, least.packing, folded, saw, for_sums=True)
        patterns += cut
        proven &= result.proven and not folded.generous
        bound += ZERO if folded.generous else result.lower_bound * folded.price_step
        stock = list(_left(stock, cut))
    cost = sum((pattern.bars * (ranking.own(pattern.stock).price or ZERO) for pattern in patterns), ZERO)
    return Apart(
        cost=cost,
        bars=sum(pattern.bars for pattern in patterns),
        stock_size=sum((pattern.bars * pattern.stock.size for pattern in patterns), ZERO),
        load=sum((pattern.bars * pattern.load for pattern in patterns), ZERO),
        proven=proven,
        lower_bound=cost if proven else ranking.own_bound(bound),
    )


def _left(stock: Iterable[Supply], patterns: Iterable[CutPattern]) -> Iterator[Supply]:
    used: Counter[Supply] = Counter()
    for pattern in patterns:
        used[pattern.stock._replace(count=None)] += pattern.bars
    for supply in stock:
        line = supply._replace(count=None, material="")
        taken = min(used[line], supply.count or 0)
        used[line] -= taken
        yield supply._replace(count=supply.count and supply.count - taken)
