"""Confirm a dual certificate in plain Python. This file shares no code with the solver, and can be copied out.

A certificate gives each size a whole value, and states the most value that one bin of each stock can hold.
Every packing must hold the value of all items, so none costs less than the cheapest stock that could.
"""

import math
from collections.abc import Sequence
from fractions import Fraction


def certified_bound(
    sizes: Sequence[int],
    counts: Sequence[int],
    stock: Sequence[tuple[int, int | None, int]],
    values: Sequence[int],
    bin_values: Sequence[int],
) -> int:
    """Return the least cost that the certificate proves; `stock` lists (size, count or None, price).

    Raise ValueError if some bin can hold more than the certificate says.
    """
    items = [(int(size), int(count), int(value)) for size, count, value in zip(sizes, counts, values, strict=True)]
    if any(value < 0 for _, _, value in items):
        raise ValueError("A value is negative.")
    offers = []
    for (room, supply, price), bin_value in zip(stock, bin_values, strict=True):
        if supply != 0 and _can_exceed(items, room, bin_value):
            raise ValueError(f"A bin of size {room} can hold a value above {bin_value}.")
        if supply != 0 and bin_value > 0:
            offers.append((Fraction(price, bin_value), supply, price, bin_value))

    wanted, cost = sum(count * value for _, count, value in items), Fraction(0)
    for rate, supply, _, bin_value in sorted(offers, key=lambda offer: offer[0]):
        bought = wanted if supply is None else min(wanted, supply * bin_value)
        wanted, cost = wanted - bought, cost + bought * rate
    step = math.gcd(*(price for _, _, price, _ in offers)) or 1  # every cost is a multiple of it
    return math.ceil(cost / step) * step


def _can_exceed(items: list[tuple[int, int, int]], room: int, limit: int) -> bool:
    """Solve the knapsack, keeping for each load the best value, and only loads that beat all lighter ones."""
    front = [(0, 0)]
    for size, count, value in items:
        left, batch = min(count, room // size) if value else 0, 1
        while left:
            copies = min(batch, left)
            left, batch = left - copies, 2 * batch
            added = [(load + copies * size, worth + copies * value) for load, worth in front]
            merged, front = sorted(front + added), []
            for load, worth in merged:
                if load <= room and (not front or worth > front[-1][1]):
                    front.append((load, worth))
    return front[-1][1] > limit
