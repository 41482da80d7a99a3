"""The network's weights, and how they learn from one packing to the next."""

from typing import NamedTuple

import numpy as np

from ..jit import jit_lean
from ..model import Floats, Ints
from ..rng import RandomState

ITERATION, BINS, BINS_BEFORE, BEST_BINS, STALE = range(5)  # the places in `Network.tally`


class Rule(NamedTuple):
    """How the weights move. `rate` is alpha for sizes in integer steps; `bound` is the size bound."""

    rate: float
    reinforcement: float
    backtrack: int
    uses_free_space: bool
    bound: int


class Network(NamedTuple):
    """The state of one run. The arrays of floats have a value for each item, largest item first."""

    sizes: Floats
    weights: Floats
    best_weights: Floats  # of the latest packing with the fewest bins
    steps: Floats  # the weights' last change
    keys: Floats  # size x weight
    room: Floats  # the free space in the item's bin; it stays 1 under Agarwal's rule
    tally: Ints
    random: RandomState


def new_network(count: int, random: RandomState) -> Network:
    """Return a network for `count` items, which `set_items` then fills."""
    sizes, weights, best_weights, steps, keys, room = np.zeros((6, count))
    return Network(sizes, weights, best_weights, steps, keys, room, np.array([0, 0, 0, count + 1, 0], np.int64), random)


def set_items(network: Network, part: slice, sizes: Ints) -> None:
    """Give a part of the items their sizes, and the weight 1."""
    network.sizes[part] = network.keys[part] = sizes
    network.weights[part] = network.room[part] = 1


@jit_lean
def count_packing(tally: Ints, bins: int) -> bool:
    """Note an iteration that used `bins` bins, and return whether it is a new best."""
    is_best = bins < tally[BEST_BINS]
    tally[ITERATION] += 1
    tally[BINS_BEFORE], tally[BINS] = tally[BINS], bins
    tally[BEST_BINS] = min(bins, tally[BEST_BINS])
    tally[STALE] = 0 if is_best else tally[STALE] + 1
    return is_best


@jit_lean
def learn(network: Network, rule: Rule, start: int, stop: int) -> None:
    """Move the weights and keys of the items from `start` to `stop`, after the packing that was counted last."""
    weights, best, steps = network.weights[start:stop], network.best_weights[start:stop], network.steps[start:stop]
    tally = network.tally
    if tally[BINS] == tally[BEST_BINS]:
        for item in range(len(weights)):
            best[item] = weights[item]
    if rule.backtrack and tally[STALE] and tally[STALE] % rule.backtrack == 0:
        for item in range(len(weights)):
            weights[item] = best[item]
    elif rule.reinforcement and tally[BINS] < tally[BINS_BEFORE]:
        for item in range(len(weights)):
            weights[item] += rule.reinforcement * steps[item]  # equation 29 of Almeida and Steiner

    _draw(network.random, steps)
    sizes, room, keys = network.sizes[start:stop], network.room[start:stop], network.keys[start:stop]
    rate = rule.rate * (tally[BINS] - rule.bound)
    for item in range(len(weights)):
        draw = steps[item]  # equation 28: the one draw gives both the sign and the size
        step = rate * (draw if draw < 0.5 else -draw) * sizes[item] * room[item]
        weight = weights[item] + step
        steps[item], weights[item], keys[item] = step, weight, sizes[item] * weight


@jit_lean
def _draw(random: RandomState, draws: Floats) -> None:
    """Fill `draws` as calls of `rng.uniform` would. With the state in a register, the loop is vectorised."""
    counter = random[0]
    for item in range(len(draws)):
        counter += np.uint64(0x9E3779B97F4A7C15)
        bits = (counter ^ (counter >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
        bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
        draws[item] = np.int64((bits ^ (bits >> np.uint64(31))) >> np.uint64(11)) * 2.0**-53
    random[0] = counter
