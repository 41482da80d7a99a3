"""One material as an integer instance. A piece takes its size and one cut, and a bar offers `Settings.room`."""

from collections import deque
from collections.abc import Iterable
from fractions import Fraction
from typing import NamedTuple

from ..decimals import common_step
from ..errors import InputError
from ..limits import MAX_ITEMS, MAX_PRICE, MAX_SIZE
from ..model import Instance, Stock
from ..readers.items import Item
from .order import ZERO, Settings, Supply
from .plan import Unplaced


class SameSize(NamedTuple):
    """The pieces of one size, and their labels that are still to be given out."""

    size: Fraction
    labels: deque[tuple[str, int]]


class Folded(NamedTuple):
    """One material in integers, and the way back."""

    instance: Instance
    stock: list[Supply]  # in the order of `instance.stock`
    price_step: Fraction
    sizes: dict[int, SameSize]


def fold(
    items: Iterable[Item], stock: Iterable[Supply], settings: Settings, name: str = ""
) -> tuple[Folded | None, list[Unplaced]]:
    """Return the instance for priced stock, if any piece fits it, and the pieces that none of it can hold."""
    stock = list(stock)
    longest = max(supply.size for supply in stock) - 2 * settings.trim
    in_stock = max((supply.size for supply in stock if supply.count != 0), default=ZERO) - 2 * settings.trim
    fitting, set_aside = [], []
    for ratio, labels in _labels_by_size(items).items():
        size = Fraction(*ratio)
        if size <= in_stock:
            fitting.append((size + settings.kerf, SameSize(size, deque(labels.items()))))
            continue
        for label, quantity in labels.items():
            set_aside.append(Unplaced(size, quantity, label, "too large" if size > longest else "out of stock"))
    if not fitting:
        return None, set_aside

    # Loads are whole steps, so rounding a bar's room down to whole steps loses no pattern.
    step = common_step(taken for taken, _ in fitting)
    sizes = {_whole_steps(taken, step): size for taken, size in fitting}
    shortest = min(sizes) * step
    usable = _merged(supply for supply in stock if supply.count != 0 and settings.room(supply) >= shortest)
    price_step = common_step(supply.price or ZERO for supply in usable)
    kinds = [(settings.room(s) // step, s.count, (s.price or ZERO) // price_step) for s in usable]
    if max(room for room, _, _ in kinds) > MAX_SIZE:
        raise InputError(f"The stock may be {MAX_SIZE:,} times the sizes' finest step at most; round to fewer digits.")
    if max(price for _, _, price in kinds) > MAX_PRICE:
        raise InputError(f"A price may be {MAX_PRICE:,} times the prices' finest step at most; round to fewer digits.")
    decreasing = sorted(sizes, reverse=True)
    counts = [sum(quantity for _, quantity in sizes[steps].labels) for steps in decreasing]
    if sum(counts) > MAX_ITEMS:
        raise InputError(f"One material may have {MAX_ITEMS:,} pieces at most.")
    instance = Instance(decreasing, counts, tuple(Stock(*kind) for kind in kinds), name, step)  # type: ignore[arg-type]
    return Folded(instance, usable, price_step, sizes), set_aside


def _labels_by_size(items: Iterable[Item]) -> dict[tuple[int, int], dict[str, int]]:
    """Count the pieces of each size and label. A size's key is its ratio, which hashes far faster than a fraction."""
    counted: dict[tuple[int, int], dict[str, int]] = {}
    for item in items:
        labels = counted.setdefault(item.size.as_integer_ratio(), {})
        labels[item.label] = labels.get(item.label, 0) + item.quantity
    return counted


def _whole_steps(size: Fraction, step: Fraction) -> int:
    return size.numerator * step.denominator // (size.denominator * step.numerator)


def _merged(stock: Iterable[Supply]) -> list[Supply]:
    """Add up the lines that differ only in their count, as offcuts of one length do."""
    counts: dict[Supply, int | None] = {}
    for supply in stock:
        kind = supply._replace(count=None, material="")
        before = counts.get(kind, 0)
        counts[kind] = None if before is None or supply.count is None else min(before + supply.count, MAX_ITEMS)
    return [kind._replace(count=count) for kind, count in counts.items()]
