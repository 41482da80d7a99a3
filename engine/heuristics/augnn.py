"""The augmented neural network of Almeida and Steiner: First Fit, in an order that weights keep changing.

One iteration orders the items by size x weight, descending, and packs them by First Fit with their
true sizes; the weights then move (`augnn_weights`). The best packing seen is the answer. Short and
long lists have kernels of their own, which give the same packings.
"""

from fractions import Fraction

import numpy as np

from ..rng import new_state
from ..search import Search
from .augnn_long import run_long
from .augnn_short import MOST_SHORT_ITEMS, run_short
from .augnn_weights import Rule, new_network
from .decreasing import first_fit_decreasing

PAPER_ALPHA = 2.1e-6
_PAPER_CAPACITIES = (Fraction(100), Fraction(150))  # the scale on which that alpha was tuned
_MOST_RATE = Fraction(10**100)  # far past a random order, and low enough that no weight can overflow


def augnn(
    search: Search, alpha: float | None, iterations: int, reinforcement: float, backtrack: int, strategy: str
) -> None:
    """Run the network until it meets the bound or has tried `iterations` packings."""
    instance = search.instance
    uses_free_space = strategy == "paper"
    power = 2 if uses_free_space else 1  # a step is alpha times this many lengths
    own_alpha = _default_alpha(search, power) if alpha is None else Fraction(alpha)
    rate = float(min(own_alpha * instance.unit**power, _MOST_RATE))
    bound = -(-instance.total_size // instance.capacity)
    rule = Rule(rate, float(reinforcement), backtrack, uses_free_space, bound)

    is_long = instance.item_count > MOST_SHORT_ITEMS
    if is_long:
        first_fit_decreasing(search)  # what the first iteration gives, but far sooner
        if not search.running():
            return
    size_index = np.repeat(np.arange(len(instance.sizes)), instance.counts)
    network = new_network(instance.item_count, new_state(search.seed))
    (run_long if is_long else run_short)(search, network, rule, size_index, iterations)


def _default_alpha(search: Search, power: int) -> Fraction:
    """Return the alpha that moves the weights as the paper's does on the nearest of its capacities."""
    capacity = search.instance.capacity * search.instance.unit
    nearest = min(max(capacity, _PAPER_CAPACITIES[0]), _PAPER_CAPACITIES[1])
    alpha = Fraction(PAPER_ALPHA) * (nearest / capacity) ** power
    if nearest != capacity:
        search.notes.append(
            f"alpha was rescaled to {float(min(alpha, _MOST_RATE)):.3g}, "
            f"since the paper's {PAPER_ALPHA} suits capacities of 100 to 150."
        )
    return alpha
