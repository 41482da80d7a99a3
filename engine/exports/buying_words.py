"""What is said of a plan's purchase: what is on hand, what is to be bought, and the claim that it is the least."""

from collections.abc import Sequence

from ..messages import Message, plural, say
from ..orders.buying import Ranking, Source, sources
from ..orders.order import ZERO, Order
from ..orders.plan import MaterialPlan, Plan
from .spelling import Spelling


def buys_more(order: Order) -> bool:
    """Whether some count is what is on hand, and no ceiling."""
    return any(supply.buy_more and supply.count is not None for supply in order.settings.stock)


def tells_sources(order: Order) -> bool:
    """Whether counted stock is told from what is bought. Counted bins are a fleet, unless more can be had."""
    return order.is_cut or buys_more(order)


def purchase(plan: Plan, words: Spelling, is_priced: bool) -> Message | None:
    """Say what has to be bought, where that is not simply every new bar."""
    new = _new_stock(plan.order, plan.materials)
    on_hand, to_buy = sum(each.on_hand for each in new), sum(each.to_buy for each in new)
    if not on_hand or not tells_sources(plan.order):
        return None
    if not to_buy:
        return None if plan.totals.unplaced else say("Nothing has to be bought.")
    if not is_priced:
        return say("To buy: {to_buy}. On hand: {on_hand}.", to_buy=_bars(to_buy, words), on_hand=_bars(on_hand, words))
    return say(
        "To buy: {to_buy} for {cost}. On hand: {on_hand}.",
        to_buy=_bars(to_buy, words),
        cost=words.total(sum((each.cost for each in new), ZERO)),
        on_hand=_bars(on_hand, words),
    )


def least_purchase(order: Order, parts: Sequence[MaterialPlan], conditions: str) -> Message:
    """Return the claim for plans that are proved best, where more can be bought than is on hand."""
    if not all(Ranking(order, part.material).buys_least for part in parts):
        return say("Each material’s plan is proved best{conditions}.", conditions=conditions)
    is_priced = any(part.cost_kind == "price" for part in parts)
    if any(each.to_buy for each in _new_stock(order, parts)):
        if is_priced:
            return say("No plan can buy less, or then cost less{conditions}.", conditions=conditions)
        return say("No plan can buy less, or then use less{conditions}.", conditions=conditions)
    if is_priced:
        return say("No plan can cost less without buying{conditions}.", conditions=conditions)
    return say("No plan can use less without buying{conditions}.", conditions=conditions)


def _new_stock(order: Order, parts: Sequence[MaterialPlan]) -> list[Source]:
    return [each for part in parts for each in sources(order, part) if not each.supply.offcut]


def _bars(count: int, words: Spelling) -> Message:
    return plural("{count} bar", "{count} bars", count) if words.cuts else plural("{count} bin", "{count} bins", count)
