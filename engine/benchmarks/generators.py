"""Families of instances drawn from a seed, with the parameters that their authors published.

They resemble the public sets but are not those instances, so every name starts with `gen-`.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from itertools import product
from random import Random
from typing import NamedTuple

from ..model import Instance
from .sets import BenchmarkSet

_NAME = re.compile(r"(?P<family>[^@]+)(@(?P<seed>\d{1,18}))?", re.ASCII)


class _Class(NamedTuple):
    """Instances that share their parameters."""

    label: str
    size: int
    draw: Callable[[Random, str], Instance]


@dataclass(frozen=True)
class Family:
    """A generated set. Where `fills_bins`, the items are cut from full bins, which gives the optimum."""

    summary: str
    classes: tuple[_Class, ...]
    fills_bins: bool = False

    @property
    def size(self) -> int:
        """How many instances it has."""
        return sum(group.size for group in self.classes)


def _between(random: Random, least: int, most: int) -> int:
    """Draw from `random()`, the one stream that Python promises to keep the same in every version."""
    return least + int(random.random() * (most - least + 1))


def _uniform(items: int, capacity: int, least: int, most: int, random: Random, name: str) -> Instance:
    return Instance.from_items([_between(random, least, most) for _ in range(items)], capacity, name=name)


def _triplets(items: int, random: Random, name: str) -> Instance:
    """Falkenauer's triplets: each bin of 100.0 is cut into three items. An instance keeps no trace of their order."""
    tenths = []
    for _ in range(items // 3):
        first = _between(random, 380, 490)
        second = _between(random, 250, (1000 - first) // 2)
        tenths += [first, second, 1000 - first - second]
    whole = Instance.from_items(tenths, 1000)
    return Instance(whole.sizes, whole.counts, whole.stock, name, whole.unit * Fraction(1, 10))


def _one_class(count: int, items: int, capacity: int, least: int, most: int, author: str) -> Family:
    summary = f"{items:,} sizes from {least:,} to {most:,} in bins of {capacity:,}, after {author}"
    return Family(summary, (_Class("", count, partial(_uniform, items, capacity, least, most)),))


def _scholl_1() -> Family:
    classes = (
        _Class(f"-n{items}-c{capacity}-w{least}", 20, partial(_uniform, items, capacity, least, 100))
        for items, capacity, least in product((50, 100, 200, 500), (100, 120, 150), (1, 20, 30))
    )
    return Family("50 to 500 sizes up to 100 in bins of 100 to 150, after Scholl, Klein and Jürgens", tuple(classes))


def _scholl_2() -> Family:
    classes = []
    for items, per_bin, spread in product((50, 100, 200, 500), (3, 5, 7, 9), (20, 50, 90)):
        least, most = (round(10 * (100 + change) / per_bin) for change in (-spread, spread))
        classes.append(_Class(f"-n{items}-k{per_bin}-d{spread}", 10, partial(_uniform, items, 1000, least, most)))
    return Family("50 to 500 sizes, 3 to 9 to a bin of 1,000, after Scholl, Klein and Jürgens", tuple(classes))


FAMILIES: dict[str, Family] = {
    **{f"gen-uniform-{items}": _one_class(20, items, 150, 20, 100, "Falkenauer") for items in (120, 250, 500, 1000)},
    **{
        f"gen-triplets-{items}": Family(
            f"{items} sizes that fill bins of 100 three at a time, after Falkenauer",
            (_Class("", 20, partial(_triplets, items)),),
            fills_bins=True,
        )
        for items in (60, 120, 249, 501)
    },
    "gen-scholl-1": _scholl_1(),
    "gen-scholl-2": _scholl_2(),
    "gen-scholl-3": _one_class(10, 200, 100_000, 20_000, 35_000, "Scholl, Klein and Jürgens"),
    "gen-schwerin-1": _one_class(100, 100, 1000, 150, 200, "Schwerin and Wäscher"),
    "gen-schwerin-2": _one_class(100, 120, 1000, 150, 200, "Schwerin and Wäscher"),
}


def is_generated(name: str) -> bool:
    """Whether `name` is that of a family, alone or with a seed, as in `gen-uniform-120@7`."""
    match = _NAME.fullmatch(name)
    return match is not None and match["family"] in FAMILIES


def generate(name: str) -> BenchmarkSet:
    """Return the set that `name` stands for. Without a seed in the name, the seed is 0."""
    family_name, _, seed = name.partition("@")
    family, random = FAMILIES[family_name], Random(f"{family_name}@{int(seed or 0)}")
    instances = tuple(
        group.draw(random, f"{name}{group.label}-{number:02}")
        for group in family.classes
        for number in range(group.size)
    )
    optima = {one.fingerprint: one.total_size // one.capacity for one in instances if family.fills_bins}
    return BenchmarkSet(name, instances, optima)
