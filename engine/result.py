"""What a run returns: a packing, how good it is known to be, and how it got there."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Literal, NamedTuple

from .model import Bins, Instance, Packing, Pattern
from .verify import verify

Stop = Literal["proved", "finished", "time limit", "cancelled"]
Value = int | float | str | None


class Progress(NamedTuple):
    """The best cost and bound at one moment of a run. `cost` is None until there is a packing."""

    seconds: float
    iteration: int
    cost: int | None
    lower_bound: int


class Certificate(NamedTuple):
    """A bound that anyone can check: a whole value for each size, and the most that one bin of each stock can hold.

    With one stock, bins >= ceil(sum of count x value / bin value). `engine.certificate` checks the general case.
    """

    values: tuple[int, ...]
    bin_values: tuple[int, ...]


@dataclass(frozen=True, eq=False)
class Result:
    """A verified packing of `instance`, and a bound below which no packing's cost lies.

    When counted stock runs out, `instance` holds the items that were placed, `unplaced` the
    others as (size, count), and the bound speaks of the placed ones. `undecided` says that the run ended
    before it knew whether all would fit; such a result is never `proven`.
    """

    instance: Instance
    packing: Packing
    method: str
    lower_bound: int
    bound_by: str  # the argument that gave the bound, in words
    stop: Stop
    seconds: float
    seed: int = 0
    parameters: Mapping[str, Value] = field(default_factory=dict)
    certificate: Certificate | None = None
    history: tuple[Progress, ...] = ()
    unplaced: tuple[tuple[int, int], ...] = ()
    notes: tuple[str, ...] = ()
    undecided: bool = False
    unplaced_types: tuple[int, ...] = ()  # the type of each of `unplaced`, in the instance that was asked

    def __post_init__(self) -> None:
        verify(self.instance, self.packing)
        if self.lower_bound > self.cost:
            raise ValueError(f"The bound {self.lower_bound} ({self.bound_by}) is above the cost {self.cost}.")

    @property
    def bins(self) -> int:
        """How many bins are used."""
        return self.packing.bins

    @cached_property
    def cost(self) -> int:
        """The sum of the bins' prices."""
        return self.packing.cost(self.instance)

    @property
    def proven(self) -> bool:
        """Whether no packing can cost less."""
        return self.cost == self.lower_bound and not self.undecided

    @cached_property
    def patterns(self) -> tuple[Pattern, ...]:
        """The bins that differ in their sizes, with their counts."""
        return self.packing.patterns(self.instance)

    @cached_property
    def by_line(self) -> tuple[Bins, ...]:
        """The distinct bins, with their contents by the lines given to `Instance.from_lines`, from 0."""
        return self.packing.by_line(self.instance)

    @cached_property
    def unplaced_lines(self) -> dict[int, int]:
        """How many items of each such line are left out."""
        if self.instance.lines is None:
            return {type_: count for type_, (_, count) in zip(self.unplaced_types, self.unplaced, strict=True)}
        left = self.instance.lines.counts.tolist()
        for _, repeats, contents in self.by_line:
            for line, copies in contents.items():
                left[line] -= repeats * copies
        return {line: count for line, count in enumerate(left) if count}

    def contents(self) -> Iterator[list[int | Fraction]]:
        """Yield each bin's items as they were given: in the source's own unit, not in steps."""
        for pattern in self.patterns:
            sizes = [(size * self.instance.unit, copies) for size, copies in pattern.pieces]
            items = [int(size) if size.denominator == 1 else size for size, copies in sizes for _ in range(copies)]
            yield from (items.copy() for _ in range(pattern.count))
