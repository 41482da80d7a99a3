"""The network against a plain numba version of it: a fresh argsort, and a scan from the first open bin."""

import time
from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from engine import Instance, solve
from engine.bounds import lower_bound
from engine.heuristics.augnn import PAPER_ALPHA
from engine.jit import jit
from engine.model import Ints
from engine.rng import RandomState, new_state, uniform

ITERATIONS = 3500


@jit
def plain_network(sizes: Ints, capacity: int, rate: float, iterations: int, enough: int, random: RandomState) -> int:
    """Return the fewest bins that the network finds for decreasing `sizes`; it stops at `enough`, as ours does."""
    count, bound = len(sizes), -(-sizes.sum() // capacity)
    weights, free_space, bin_of = np.ones(count), np.empty(count + 1, np.int64), np.empty(count, np.int64)
    best = count
    for _ in range(iterations):
        free_space[:] = capacity
        bins, first_open = 0, 0
        for item in np.argsort(-sizes * weights, kind="mergesort"):
            number = first_open
            while free_space[number] < sizes[item]:
                number += 1
            free_space[number] -= sizes[item]
            bin_of[item], bins = number, max(bins, number + 1)
            while free_space[first_open] < sizes[-1]:
                first_open += 1
        best = min(best, bins)
        if best == enough:
            break
        for item in range(count):
            draw = uniform(random)
            step = rate * (bins - bound) * draw * sizes[item] * free_space[bin_of[item]]
            weights[item] += step if draw < 0.5 else -step
    return best


def measure(instances: Sequence[Instance]) -> tuple[float, float]:
    """Return the CPU seconds of the baseline and of ours, at alpha 2.1e-6 and 3,500 iterations."""
    _baseline(instances[0]), _ours(instances[0])  # compile both
    seconds = [0.0, 0.0]
    for instance in instances:
        bins = set()
        for side, run in enumerate((_baseline, _ours)):
            started = time.thread_time()
            bins.add(run(instance))
            seconds[side] += time.thread_time() - started
        assert len(bins) == 1, f"the two differ on {instance.name}"
    return seconds[0], seconds[1]


def _baseline(instance: Instance) -> int:
    sizes, rate = np.repeat(instance.sizes, instance.counts), float(Fraction(PAPER_ALPHA) * instance.unit**2)
    return plain_network(sizes, instance.capacity, rate, ITERATIONS, lower_bound(instance)[0], new_state(0))


def _ours(instance: Instance) -> int:
    return solve(instance, "augnn", parameters={"alpha": PAPER_ALPHA, "iterations": ITERATIONS}, time_limit=3600).bins
