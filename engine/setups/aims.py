"""What the search for few set-ups is asked, and what it answers."""

from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from ..errors import InputError
from ..model import Pattern
from ..model.lines import Bins
from ..result import Stop


class Measures(NamedTuple):
    """The stock as the saw sees it. All but `keep_up_to` are in one unit, which may be finer than the instance's."""

    lengths: tuple[int, ...]  # of each stock; those of one length are twins
    keep_up_to: tuple[int, ...]  # for each stock the most load, in the instance's steps, that leaves a rest to keep
    step: int = 1  # of the instance
    trims: int = 0  # of both ends of a bar
    kerf: int = 0


@dataclass(frozen=True)
class Aim:
    """What makes one plan better than another.

    By default that is the cost, then offcuts (short ones used up, long ones kept whole), few set-ups and long rests.
    `fewest` puts set-ups before offcuts, and spends the time limit. So does a `setup_cost`, in the instance's steps of
    price, which minimises `cost + setup_cost * setups`.

    For each stock, `offcuts` says whether it is an offcut on hand. New stock alone makes a plan for
    `cost_without_offcuts`, so from that cost on an offcut is cut only if it leaves less scrap.
    Without `measures` no two stocks are of one length, and no rest is kept.
    """

    fewest: bool = False
    setup_cost: Fraction | None = None
    offcuts: tuple[bool, ...] = ()
    measures: Measures | None = None
    cost_without_offcuts: int | None = None

    def __post_init__(self) -> None:
        if self.setup_cost is not None and self.setup_cost < 0:
            raise InputError("The set-up cost must not be below zero.")

    @property
    def thorough(self) -> bool:
        """Whether set-ups come before offcuts, and are worth the whole time limit."""
        return self.fewest or self.setup_cost is not None


class Choice(NamedTuple):
    """A verified plan, in cutting order. No plan that costs `cost` or less has fewer set-ups than `setups_bound`."""

    patterns: tuple[Pattern, ...]
    cost: int
    setups: int  # patterns that differ in their pieces, or in the length of their stock
    setups_bound: int
    groups: tuple[Bins, ...] = ()  # by type, in place of `patterns`, where the instance has rules

    @property
    def bins(self) -> int:
        """How many bins are used."""
        return sum(pattern.count for pattern in self.patterns)


class Arrangement(NamedTuple):
    """The `best` plan for an aim, and the `trade` of stock against set-ups, which includes it.

    Along the trade the cost rises and the set-ups fall. Without a set-up cost it holds the best plan alone.
    """

    best: Choice
    trade: tuple[Choice, ...]
    stop: Stop  # "proved" when no plan has fewer set-ups at this cost, or none has a lower sum with a set-up cost
    seconds: float


class SetupProgress(NamedTuple):
    """The best plan at one moment of the search."""

    seconds: float
    cost: int
    setups: int
    setups_bound: int
