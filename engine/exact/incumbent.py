"""The best packing so far, as the steps that work on nodes see it."""

from ..model import Bins
from ..search import Search
from .node import Node
from .programme.safe_bound import INFEASIBLE


def cutoff(search: Search) -> int:
    """Return the cost that a packing must beat."""
    return INFEASIBLE if search.cost is None else search.cost


def offer_if_complete(search: Search, node: Node) -> bool:
    """Offer the node's packing if it has no items left; return whether that is so."""
    if len(node.kinds):
        return False
    if node.spent < cutoff(search):
        search.offer(node.packing())
    return True


def one_to_a_bin(node: Node) -> Node:
    """Give each item, largest first, the cheapest bin that holds it. No packing of lone items costs less."""
    stocks = node.instance.stock
    by_price = sorted(range(len(stocks)), key=lambda stock: stocks[stock].price)
    return node.fix(
        Bins(stock, count, {kind: 1})
        for kind, size, count in zip(node.kinds.tolist(), node.sizes.tolist(), node.counts.tolist(), strict=True)
        for stock in by_price
        if stocks[stock].size >= size
    )
