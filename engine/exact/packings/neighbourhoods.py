"""Choose bins of a packing to be packed anew: some of the most wasteful, and some at random."""

import numpy as np

from ...model import Floats, Instance, Packing
from ..parts import with_repeats


def open_groups(instance: Instance, packing: Packing, kinds: int, random: np.random.Generator) -> Packing:
    """Return the bins that stay when whole groups with about this many sizes between them are opened."""
    order = _by_promise(instance, packing, random)
    opened = order[: np.searchsorted(np.diff(packing.starts)[order].cumsum(), kinds) + 1]
    repeats = packing.repeats.copy()
    repeats[opened] = 0
    return with_repeats(packing, repeats)


def open_bins(instance: Instance, packing: Packing, bins: int, random: np.random.Generator) -> Packing:
    """Return the bins that stay when this many, each of another group, are opened."""
    repeats = packing.repeats.copy()
    repeats[_by_promise(instance, packing, random)[:bins]] -= 1
    return with_repeats(packing, repeats)


def fullness(instance: Instance, packing: Packing) -> Floats:
    """Return the share of each group's bin that is used, in the measure of which most is."""
    if instance.rules:
        amounts, limits = instance.table.amounts, np.maximum(instance.table.limits, 1)
    else:
        amounts, limits = instance.sizes[:, None], np.array([[stock.size] for stock in instance.stock])
    loads = np.add.reduceat(amounts[packing.size_index] * packing.copies[:, None], packing.starts[:-1])
    return (loads / limits[packing.stock_index]).max(axis=1)


def _by_promise(instance: Instance, packing: Packing, random: np.random.Generator) -> np.ndarray:
    """Draw the groups without replacement, with half of the chances spread evenly and half by wasted money."""
    price = np.array([stock.price for stock in instance.stock])[packing.stock_index]
    waste = (1 - fullness(instance, packing)) * (price + 1)
    return np.argsort(random.exponential(size=len(waste)) / (waste + waste.mean() + 1e-12))
