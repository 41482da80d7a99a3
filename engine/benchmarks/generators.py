"""Families of instances drawn from a seed, with the parameters that their authors published.

They resemble the public sets but are not those instances, so every name starts with `gen-`.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from itertools import combinations, product
from random import Random
from typing import NamedTuple

from ..model import Instance, Stock
from ..rules.conflicts import Conflicts
from ..rules.groups import Groups
from ..rules.measures import Measure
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


def _full_triplets(items: int, random: Random) -> list[int]:
    """Return sizes of which each three in turn fill a bin of 1,000."""
    sizes = []
    for _ in range(items // 3):
        first = _between(random, 380, 490)
        second = _between(random, 250, (1000 - first) // 2)
        sizes += [first, second, 1000 - first - second]
    return sizes


def _triplets(items: int, random: Random, name: str) -> Instance:
    """Falkenauer's triplets: each bin of 100.0 is cut into three items. An instance keeps no trace of their order."""
    tenths = _full_triplets(items, random)
    whole = Instance.from_items(tenths, 1000)
    return Instance(whole.sizes, whole.counts, whole.stock, name, whole.unit * Fraction(1, 10))


def _vectors(items: int, measures: int, capacity: int, least: int, most: int, random: Random, name: str) -> Instance:
    sizes, *others = ([_between(random, least, most) for _ in range(items)] for _ in range(measures))
    rules = [Measure(amounts, [capacity], f"Measure {number}") for number, amounts in enumerate(others, 2)]
    return Instance.from_lines(sizes, [1] * items, [Stock(capacity)], rules, name=name)


def _conflicts(items: int, percent: int, random: Random, name: str) -> Instance:
    """Each item draws a number up to 100, and two are in conflict if the mean of theirs is at most `percent`."""
    sizes = [_between(random, 20, 100) for _ in range(items)]
    draws = [100 * random.random() for _ in range(items)]
    apart = [(one, other) for one, other in combinations(range(items), 2) if draws[one] + draws[other] <= 2 * percent]
    rule = Conflicts([[item] for item in range(items)], apart)
    return Instance.from_lines(sizes, [1] * items, [Stock(150)], [rule], name=name)


def _planted(items: int, percent: int, random: Random, name: str) -> Instance:
    """Triplets, with random conflicts between items of different bins. Shuffling leaves no trace of those bins."""
    sizes = _full_triplets(items, random)
    drawn = sorted(range(items), key=lambda _: random.random())
    pairs = (pair for pair in combinations(range(items), 2) if drawn[pair[0]] // 3 != drawn[pair[1]] // 3)
    rule = Conflicts([[item] for item in range(items)], [pair for pair in pairs if 100 * random.random() < percent])
    return Instance.from_lines([sizes[item] for item in drawn], [1] * items, [Stock(1000)], [rule], name=name)


def _classes(items: int, classes: int, most: int, capacity: int, random: Random, name: str) -> Instance:
    sizes = [_between(random, 1, 100) for _ in range(items)]
    rule = Groups([[_between(random, 1, classes)] for _ in range(items)], most, "Class")
    return Instance.from_lines(sizes, [1] * items, [Stock(capacity)], [rule], name=name)


def _vector_family(items: int, measures: int) -> Family:
    ranges = ((1000, 100, 400), (1000, 1, 1000), (1000, 200, 800), (1000, 50, 200), (1000, 25, 100), (150, 20, 100))
    classes = (
        _Class(f"-c{number}", 3, partial(_vectors, items, measures, *drawn)) for number, drawn in enumerate(ranges, 1)
    )
    return Family(f"{items} items with {measures} measures, after Caprara and Toth's classes 1 to 6", tuple(classes))


def _by_density(draw: Callable[[int, int, Random, str], Instance], items: int) -> tuple[_Class, ...]:
    return tuple(_Class(f"-d{percent}", 4, partial(draw, items, percent)) for percent in (10, 30, 50, 70, 90))


def _class_family(items: int) -> Family:
    classes = (
        _Class(f"-q{kinds}-m{most}-c{capacity}", 1, partial(_classes, items, kinds, most, capacity))
        for kinds, most, capacity in product((10, 25, 50), (2, 3, 5), (100, 200))
    )
    return Family(
        f"{items} sizes in 10 to 50 classes, 2 to 5 classes to a bin, after Borges and others", tuple(classes)
    )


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
    "gen-vector-2": _vector_family(100, 2),
    "gen-vector-5": _vector_family(60, 5),
    "gen-vector-10": _vector_family(60, 10),
    "gen-conflicts-120": Family(
        "120 sizes from 20 to 100 in bins of 150, with conflicts, after Gendreau, Laporte and Semet",
        _by_density(_conflicts, 120),
    ),
    "gen-planted-60": Family(
        "60 sizes that fill bins of 1,000 three at a time, with random conflicts between those bins",
        _by_density(_planted, 60),
        fills_bins=True,
    ),
    "gen-classes-200": _class_family(200),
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
