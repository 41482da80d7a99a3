"""What a detector is shown of the rows, and what it may say of them. It decides nothing."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import groupby
from operator import attrgetter

from ..choices import Choices, Question
from ..meanings.layout import Layout
from ..tables.region import Region
from .entry import Amount, Doubt, Entry, Fault, Skip

Finding = tuple[Entry, Skip | Doubt | Fault]
Regions = Mapping[int, Region]  # those that are read, by number


@dataclass(frozen=True)
class Rows:
    """The entries of all the tables that are read, or of one."""

    entries: list[Entry]
    regions: Regions
    layouts: Mapping[int, Layout]  # by the table's number, as `said` is
    said: Mapping[int, Choices]
    choices: Choices
    amounts: list[Amount] = field(default_factory=list)  # once the numbers are read

    @property
    def region(self) -> Region:
        """The first table."""
        return next(iter(self.regions.values()))

    @property
    def layout(self) -> Layout:
        """What the columns of the first table mean."""
        return self.layouts[self.region.number]

    @cached_property
    def pieces(self) -> list[Amount]:
        """The amounts of the entries that are items so far."""
        return [amount for amount in self.amounts if amount.entry.skipped is None and amount.entry.fault is None]

    def tables(self) -> Iterator["Rows"]:
        """Yield the rows of each table."""
        if len(self.regions) == 1:
            yield self
            return
        amounts = {number: list(own) for number, own in groupby(self.amounts, attrgetter("entry.table"))}
        for number, own in groupby(self.entries, attrgetter("table")):
            yield replace(
                self, entries=list(own), regions={number: self.regions[number]}, amounts=amounts.get(number, [])
            )


Detector = Callable[[Rows], Iterable[Finding | Question]]
