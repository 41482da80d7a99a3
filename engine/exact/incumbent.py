"""The best packing so far, as the steps that work on nodes see it."""

import numpy as np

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
    if node.instance.rules:
        return node.fix(_matched(node, by_price))
    return node.fix(
        Bins(stock, count, {kind: 1})
        for kind, size, count in zip(node.kinds.tolist(), node.sizes.tolist(), node.counts.tolist(), strict=True)
        for stock in by_price
        if stocks[stock].size >= size
    )


def _matched(node: Node, by_price: list[int]) -> list[Bins]:
    """Under rules no stock need hold all that a smaller one does, so lone items are a flow from kinds to stocks.

    Each stock in turn, the cheapest first, gets as many bins as add to the greatest flow.
    """
    from scipy.sparse import csgraph, csr_array

    kinds, stocks = node.most_copies.shape
    source, sink = kinds + stocks, kinds + stocks + 1
    capacities, placed = np.zeros((sink + 1, sink + 1), np.int32), 0
    capacities[source, :kinds] = node.counts
    capacities[:kinds, kinds:source] = np.where(node.most_copies > 0, node.counts[:, None], 0)
    for stock in by_price:
        capacities[kinds + stock, sink] = min(node.most[stock], node.instance.item_count)
        capacities[kinds + stock, sink] = csgraph.maximum_flow(csr_array(capacities), source, sink).flow_value - placed
        placed += capacities[kinds + stock, sink]
    flow = csgraph.maximum_flow(csr_array(capacities), source, sink).flow.toarray()[:kinds, kinds:source]
    return [Bins(stock, int(flow[k, stock]), {int(node.kinds[k]): 1}) for k, stock in np.argwhere(flow).tolist()]
