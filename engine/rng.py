"""A random generator for kernels (SplitMix64). Its state is an argument, so no run shares it with another."""

import numpy as np
from numpy.typing import NDArray

from .jit import jit_lean

RandomState = NDArray[np.uint64]


def new_state(seed: int) -> RandomState:
    """Return the state for `seed`; nearby seeds give unrelated streams."""
    return np.random.SeedSequence(seed).generate_state(1, np.uint64).astype(np.uint64)


@jit_lean
def random_bits(state: RandomState) -> np.uint64:
    """Return 64 random bits."""
    state[0] += np.uint64(0x9E3779B97F4A7C15)
    bits = state[0]
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return bits ^ (bits >> np.uint64(31))


@jit_lean
def uniform(state: RandomState) -> float:
    """Return a float in [0, 1)."""
    return float(np.int64(random_bits(state) >> np.uint64(11))) * 2.0**-53


@jit_lean
def below(state: RandomState, limit: int) -> int:
    """Return an integer in [0, limit), for a limit up to 2^53."""
    return int(uniform(state) * limit)


@jit_lean
def shuffle(state: RandomState, values: NDArray[np.int64]) -> None:
    """Put `values` in a random order, in place."""
    for last in range(len(values) - 1, 0, -1):
        other = below(state, last + 1)
        values[last], values[other] = values[other], values[last]
