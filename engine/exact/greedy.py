"""A first packing that minds prices, which First Fit Decreasing does not."""

from dataclasses import replace
from fractions import Fraction

import numpy as np

from ..heuristics.decreasing import pack_first_fit_decreasing
from ..model import Instance, Packing
from .effort import Effort
from .parts import joined


def pack_cheapest_first(instance: Instance, effort: Effort) -> Packing:
    """Fill each stock in turn, the cheapest for its length first. Items for which none is left stay out."""
    packing, left = Packing.from_patterns(instance, []), instance.counts.copy()
    for number, stock in sorted(enumerate(instance.stock), key=lambda pair: Fraction(pair[1].price, pair[1].size)):
        places = np.flatnonzero((left > 0) & (instance.sizes <= stock.size))
        if len(places) and stock.count != 0:
            effort.spend(100 * len(places))
            part = Instance(instance.sizes[places], left[places], (stock,))
            found = pack_first_fit_decreasing(part)
            left[places] -= found.placed(part)
            packing = joined(packing, replace(found, stock_index=found.stock_index + number), places)
    return packing
