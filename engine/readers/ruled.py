"""Benchmark files with a rule: bytes in, an instance out. All numbers are whole.

vbp: the number of measures; their capacities; the number of item lines; then for each its sizes and a count.
conflicts: `items capacity`; then a line `number size` for each, followed by the numbers that it may not meet.
classes: `items classes capacity most`; then `size class` for each.
"""

from collections.abc import Callable
from pathlib import PurePath
from typing import NamedTuple

from ..errors import InputError
from ..limits import MAX_DIGITS, MAX_FILE_BYTES, MAX_ITEMS, MAX_SIZE
from ..model import Instance, Stock
from ..rules.conflicts import Conflicts
from ..rules.groups import Groups
from ..rules.measures import Measure
from ..rules.rule import Rule
from .benchmark import too_large
from .benchmark_rows import Rows

_MOST_MEASURES = 1000


class _Listing(NamedTuple):
    capacity: int
    sizes: list[int]
    counts: list[int]
    rules: list[Rule]


class _Numbers:
    """A cursor over a file's numbers, line by line."""

    def __init__(self, rows: Rows, file: str) -> None:
        self._file = file
        self.rows = rows
        self._words: list[str] = []  # the rest of the line, reversed

    @property
    def is_line_over(self) -> bool:
        return not self._words

    def take(self, what: str, least: int, most: int) -> int:
        """Return the next number, from the next line if this one is over."""
        self._words = self._words or self.rows.take().split()[::-1]
        if not self._words:
            raise self.fault(f"the file ends before {what}; it is cut short, or in another format")
        word = self._words.pop()
        if not (word.isascii() and word.isdigit() and len(word) <= MAX_DIGITS and least <= int(word) <= most):
            raise self.fault(f"{what} must be a whole number from {least} to {most:,}, not {word[:40]!r}")
        return int(word)

    def take_on_line(self, what: str, least: int, most: int) -> int:
        """Return the next number, which must stand on the same line as the last."""
        if self.is_line_over:
            raise self.fault(f"the line ends before {what}")
        return self.take(what, least, most)

    def fault(self, cause: str) -> InputError:
        """Return the refusal of the line that was taken last."""
        return InputError(f"{self._file}, line {self.rows.line(self.rows.taken):,}: {cause}.")

    def end_line(self) -> None:
        if self._words:
            raise self.fault(f"the line goes on with {self._words[-1][:40]!r}, where it should end")

    def end_file(self, lines: int) -> None:
        if self.rows.take():
            raise self.fault(f"there are more item lines than the {lines:,} that the file announces")


def _read_vectors(numbers: _Numbers) -> _Listing:
    measures = numbers.take("the number of measures", 1, _MOST_MEASURES)
    capacities = [numbers.take("a capacity", 1, MAX_SIZE) for _ in range(measures)]
    lines, items, counts = numbers.take("the number of item lines", 1, MAX_ITEMS), [], []
    for _ in range(lines):
        numbers.end_line()
        first = numbers.take("a size", int(measures == 1), capacities[0])
        items.append([first, *(numbers.take_on_line("a size", 0, capacity) for capacity in capacities[1:])])
        counts.append(numbers.take_on_line("the count", 1, MAX_ITEMS))
    numbers.end_line()
    numbers.end_file(lines)
    sizes, *others = (list(amounts) for amounts in zip(*items, strict=True))
    rules: list[Rule] = [
        Measure(amounts, [capacity], f"Measure {number}")
        for number, (amounts, capacity) in enumerate(zip(others, capacities[1:], strict=True), 2)
    ]
    return _Listing(capacities[0], sizes, counts, rules)


def _read_conflicts(numbers: _Numbers) -> _Listing:
    items, capacity = numbers.take("the number of items", 1, MAX_ITEMS), numbers.take("the capacity", 1, MAX_SIZE)
    numbers.end_line()
    sizes: dict[int, int] = {}
    apart = []
    for _ in range(items):
        number = numbers.take("an item's number", 1, items)
        if number in sizes:
            raise numbers.fault(f"item {number} is listed twice")
        sizes[number] = numbers.take_on_line("the size", 0, capacity)
        while not numbers.is_line_over:
            apart.append((number, numbers.take("the number of an item that it may not meet", 1, items)))
    numbers.end_file(items)
    return _Listing(capacity, list(sizes.values()), [1] * items, [Conflicts([[number] for number in sizes], apart)])


def _read_classes(numbers: _Numbers) -> _Listing:
    items, classes = (numbers.take(f"the number of {what}", 1, MAX_ITEMS) for what in ("items", "classes"))
    capacity, most = numbers.take("the capacity", 1, MAX_SIZE), numbers.take("the most classes in a bin", 1, MAX_ITEMS)
    sizes, groups = [], []
    for _ in range(items):
        numbers.end_line()
        sizes.append(numbers.take("a size", 0, capacity))
        groups.append([numbers.take_on_line("the class", 0, classes)])
    numbers.end_line()
    numbers.end_file(items)
    return _Listing(capacity, sizes, [1] * items, [Groups(groups, most, "Class")])


_READERS: dict[str, Callable[[_Numbers], _Listing]] = {
    "vbp": _read_vectors,
    "conflicts": _read_conflicts,
    "classes": _read_classes,
}
RULED_FORMATS = tuple(_READERS)


def ruled_format(data: bytes, file: str) -> str | None:
    """Return the format with a rule that a file's name or its first lines show, if any.

    A plain benchmark file has one number on each of its first two lines, and its later lines are all alike.
    """
    if file.lower().endswith(".vbp"):
        return "vbp"
    rows = Rows(data)
    head = [rows.take().split() for _ in range(5)]
    if not all(word.isascii() and word.isdigit() and len(word) <= MAX_DIGITS for words in head for word in words):
        return None
    match [[*map(int, words)] for words in head]:
        case [[_, _, _, _], [_, _], *_]:
            return "classes"
        case [[items], [_], [_], [_], [_, _]] if items == 1 + rows.tally().total():
            return "classes"
        case [[items, _], [number, _, *_], *_] if number <= items:
            return "conflicts"
        case [[measures], capacities, [_], *_] if measures == len(capacities) > 1:
            return "vbp"
    return None


def read_ruled(data: bytes, file: str, file_format: str) -> Instance:
    """Return the instance in a file of one of `RULED_FORMATS`, named by its stem. Its lines are the item lines."""
    if len(data) > MAX_FILE_BYTES:
        raise too_large(file)
    capacity, sizes, counts, rules = _READERS[file_format](_Numbers(Rows(data), file))
    try:
        return Instance.from_lines(sizes, counts, [Stock(capacity)], rules, name=PurePath(file).stem)
    except InputError as error:
        raise InputError(f"{file}: {error}") from None
