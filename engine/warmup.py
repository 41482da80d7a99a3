"""Compile, or load, every kernel ahead of its first use."""

from .methods import METHODS
from .model import Instance
from .solve import solve


def warm_up() -> None:
    """Run every method on small instances that reach all of its kernels."""
    instance = Instance.from_items([2, 2, 3, 3, 3, 3, 4, 4, 4, 6, 7, 7], 12)
    for name in METHODS:
        solve(instance, name)
