import numpy as np
import pytest

from engine import Instance, Stock


@pytest.fixture
def plain_instances():
    """Seeded small instances; sizes from a narrow band make many of them hard for the quick bounds."""

    def generate(count, seed=0):
        random = np.random.default_rng(seed)
        for _ in range(count):
            capacity = int(random.choice([12, 30, 100, 1000, 10**6 + 3, 10**12]))
            low, high = sorted(random.choice([0.0, 0.1, 0.2, 0.25, 0.35, 0.5, 0.7, 1.0], 2, replace=False))
            kinds = int(random.integers(1, 8))
            sizes = random.integers(int(low * capacity) + 1, int(high * capacity) + 2, kinds).clip(1, capacity)
            yield Instance.from_items(sizes, capacity, random.integers(1, 1 + max(1, 14 // kinds), kinds))

    return generate


@pytest.fixture
def mixed_instances():
    """Seeded small instances with several stocks: priced, free, counted, spent, and often too few."""

    def generate(count, seed=0):
        random = np.random.default_rng(seed)
        for _ in range(count):
            stock = [
                Stock(
                    int(size),
                    None if random.random() < 0.5 else int(random.integers(0, 4)),
                    int(random.choice([size, size, random.integers(0, 60)])),
                )
                for size in random.integers(10, 60, random.integers(1, 4))
            ]
            sizes = np.unique(random.integers(1, max(s.size for s in stock) + 1, random.integers(1, 5)))[::-1]
            yield Instance(sizes, random.integers(1, 4, len(sizes)), stock)

    return generate


@pytest.fixture
def above_the_lp():
    """Instances whose optimum lies above the rounded-up value of the programme with unbounded patterns."""
    return [
        Instance.from_items([15, 10, 6], 30, [1, 2, 4]),
        Instance.from_items([44, 33, 12], 132, [2, 3, 6]),
        Instance.from_items([5000, 3750, 3250, 3001, 2000], 10000, [1, 1, 1, 1, 2]),
    ]
