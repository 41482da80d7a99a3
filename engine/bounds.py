"""Lower bounds that cost next to nothing. All are computed in exact integers."""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from operator import mul

import numpy as np

from .jit import jit_lean
from .limits import MAX_SIZE
from .model import Instance, Ints, Stock, frozen_ints

_MOST_ROUNDINGS = 10  # dual feasible functions to try; later ones rarely help
_ROUNDING_WORK = 200_000  # sizes x functions, so that long lists stay quick


def lower_bound(instance: Instance) -> tuple[int, str]:
    """Return the best quick bound on the cost, and its name."""
    bounds = [(size_bound(instance), "total size")]
    if instance.item_count:
        price = min(stock.price for stock in instance.stock)
        bounds += [(price * bins, name) for bins, name in _least_bins(instance)]
    return max(bounds, key=lambda bound: bound[0])


def _least_bins(instance: Instance) -> Iterator[tuple[int, str]]:
    """Yield bounds on the number of bins: by each measure alone in its roomiest stock, and by each rule."""
    for amounts, counts, rooms in _measures(instance):
        if len(amounts):
            items = amounts, counts, max(rooms) - max(rooms) % common_divisor(amounts)
            roundings = min(_MOST_ROUNDINGS, _ROUNDING_WORK // len(amounts))
            yield threshold_bound(*items, 0), "Martello and Toth's L2"
            yield dual_feasible_bound(*items, roundings), "dual feasible function"
    for rule in instance.binding_rules:
        yield from rule.least_bins(instance)
    yield 1, "total size"


def _measures(instance: Instance) -> Iterator[tuple[Ints, Ints, list[int]]]:
    """Yield for each measure the amounts above zero, decreasing, with their counts; and each stock's room."""
    if not instance.rules:
        yield instance.sizes, instance.counts, [stock.size for stock in instance.stock]
        return
    for amounts, limits in zip(instance.table.amounts.T, instance.table.limits.T, strict=True):
        order = np.argsort(-amounts, kind="stable")[: np.count_nonzero(amounts)]
        if limits.max() <= MAX_SIZE:  # else a stock has no limit on it, and the kernels' sums could overflow
            yield frozen_ints(amounts[order]), frozen_ints(instance.counts[order]), limits.tolist()


def is_short(instance: Instance) -> bool:
    """Return whether the quick bounds show that the stock cannot hold all items."""
    supply = [instance.item_count if stock.count is None else stock.count for stock in instance.stock]
    if any(sum(map(mul, supply, rooms)) < int(amounts @ counts) for amounts, counts, rooms in _measures(instance)):
        return True
    on_hand = [number for number, bins in enumerate(supply) if bins]
    if not instance.fits(*on_hand).all():
        return True
    if sum(supply) >= instance.item_count:
        return False
    usable = instance.part(instance.counts, [instance.stock[number] for number in on_hand], on_hand)
    return max(bins for bins, _ in _least_bins(usable)) > sum(supply)


def usable_capacity(instance: Instance) -> int:
    """Return the capacity rounded down to a multiple of the sizes' common divisor."""
    return instance.capacity - instance.capacity % common_divisor(instance.sizes)


def size_bound(instance: Instance) -> int:
    """Return the cost of the items' total of a measure in the cheapest stock, if bins could be bought by the part."""
    if instance.is_plain:
        return -(-instance.total_size // instance.capacity) * instance.stock[0].price
    step = math.gcd(*(stock.price for stock in instance.stock)) or 1
    costs = (_cost_of(int(amounts @ counts), instance.stock, rooms) for amounts, counts, rooms in _measures(instance))
    return math.ceil(max(costs) / step) * step


def _cost_of(total: int, stocks: Sequence[Stock], rooms: list[int]) -> Fraction:
    offers = [(Fraction(stock.price, room), stock, room) for stock, room in zip(stocks, rooms, strict=True) if room]
    cost = Fraction(0)
    for rate, stock, room in sorted(offers, key=lambda offer: offer[0]):
        bought = total if stock.count is None else min(total, stock.count * room)
        cost, total = cost + bought * rate, total - bought
    return cost


@jit_lean
def common_divisor(sizes: Ints) -> int:
    """Return the sizes' greatest common divisor."""
    divisor = 0
    for size in sizes:
        divisor = math.gcd(divisor, size)
        if divisor == 1:
            break
    return divisor


@jit_lean
def dual_feasible_bound(sizes: Ints, counts: Ints, capacity: int, roundings: int) -> int:
    """Return Fekete and Schepers' bound on the bins: the best of their first `roundings` functions."""
    best = 0
    for rounding in range(1, roundings + 1):
        best = max(best, threshold_bound(sizes, counts, capacity, rounding))
    return best


@jit_lean
def threshold_bound(sizes: Ints, counts: Ints, capacity: int, rounding: int) -> int:
    """Return the best bound on the bins over all thresholds t up to half the capacity.

    Items below t count as nothing, items above capacity - t as a whole bin, and the others as
    `_rounded` says. With no rounding this is Martello and Toth's L2.
    """
    whole = _rounded(capacity, capacity, rounding)
    total, large = 0, 0
    for index in range(len(sizes)):
        total += counts[index] * _rounded(sizes[index], capacity, rounding)
    best = total
    for small in range(len(sizes) - 1, -1, -1):
        threshold = min(sizes[small], (capacity + 1) // 2)
        while large <= small and sizes[large] > capacity - threshold:
            total += counts[large] * (whole - _rounded(sizes[large], capacity, rounding))
            large += 1
        best = max(best, total)
        if 2 * sizes[small] >= capacity:
            break
        total -= counts[small] * _rounded(sizes[small], capacity, rounding)
    return (best + whole - 1) // whole


@jit_lean
def _rounded(size: int, capacity: int, rounding: int) -> int:
    """Return Fekete and Schepers' u(k) of a size, scaled by k (k + 1) to stay whole; the size itself for k = 0."""
    if rounding == 0:
        return size
    scaled = size * (rounding + 1)
    parts = int(scaled / capacity)  # exact, as both are far below 2^53 / rounding, and quicker than integer division
    return parts * rounding if parts * capacity == scaled else parts * (rounding + 1)
