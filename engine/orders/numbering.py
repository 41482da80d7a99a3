"""The numbers of a plan's bars. A revision leaves gaps in them, since its bars keep the numbers that they had."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import chain
from typing import NamedTuple


@dataclass(frozen=True, slots=True)
class BarNumbers:
    """Rising numbers, held as runs, since a plan can have a billion bars."""

    runs: tuple[range, ...] = ()

    @classmethod
    def joining(cls, runs: Iterable[range]) -> "BarNumbers":
        """Return the numbers of runs that do not overlap."""
        joined: list[range] = []
        for run in sorted(filter(None, runs), key=lambda run: run.start):
            if joined and joined[-1].stop == run.start:
                joined[-1] = range(joined[-1].start, run.stop)
            else:
                joined.append(run)
        return cls(tuple(joined))

    @classmethod
    def of(cls, numbers: Iterable[int]) -> "BarNumbers":
        """Return these numbers, each once."""
        return cls.joining(range(number, number + 1) for number in set(numbers))

    def __len__(self) -> int:
        return sum(map(len, self.runs))

    def __iter__(self) -> Iterator[int]:
        return chain.from_iterable(self.runs)

    def __contains__(self, number: int | None) -> bool:
        return number is not None and any(number in run for run in self.runs)

    @property
    def first(self) -> int:
        """The lowest number."""
        return self.runs[0][0]

    @property
    def last(self) -> int:
        """The highest number."""
        return self.runs[-1][-1]

    def count_below(self, number: int) -> int:
        """Return how many are lower than a number."""
        return sum(len(range(run.start, min(run.stop, number))) for run in self.runs)

    def above(self, number: int) -> "BarNumbers":
        """Return those that are higher than a number."""
        return BarNumbers.joining(range(max(run.start, number + 1), run.stop) for run in self.runs)

    def part(self, start: int, stop: int) -> "BarNumbers":
        """Return those from one position up to another, as a slice does."""
        runs, passed = [], 0
        for run in self.runs:
            runs.append(run[max(0, start - passed) : max(0, stop - passed)])
            passed += len(run)
        return BarNumbers.joining(runs)

    def without(self, others: "BarNumbers") -> "BarNumbers":
        """Return those that are not among the others."""
        runs, gaps = [], iter(others.runs)
        gap = next(gaps, None)
        for run in self.runs:
            start = run.start
            while gap and gap.start < run.stop:
                runs.append(range(start, gap.start))
                start = max(start, gap.stop)
                if gap.stop > run.stop:
                    break
                gap = next(gaps, None)
            runs.append(range(start, run.stop))
        return BarNumbers.joining(runs)


class Numbers(NamedTuple):
    """What one pattern and its bars are called."""

    pattern: int
    bars: BarNumbers


def numbered_after(bars_of_each: Iterable[int], pattern: int = 0, bar: int = 0) -> Iterator[Numbers]:
    """Number patterns that have so many bars each, going on after the last pattern and bar that have a number."""
    for bars in bars_of_each:
        yield Numbers(pattern + 1, BarNumbers((range(bar + 1, bar + bars + 1),)))
        pattern, bar = pattern + 1, bar + bars
