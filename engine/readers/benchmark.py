"""Benchmark files: bytes in, instances out.

OR-Library: the number of instances; then for each its name, `capacity count best-known`, and one size a line.
BPPLIB: the number of lines to come, the capacity, then one `size`, or one `size demand`, a line.
"""

from collections import Counter
from collections.abc import Collection
from fractions import Fraction
from itertools import chain
from pathlib import PurePath
from typing import Literal

from ..decimals import decimal_text
from ..errors import InputError
from ..limits import MAX_FILE_BYTES
from ..messages import Text, plural, say
from ..model import Instance
from .benchmark_rows import NUMBER, Rows, positive, whole
from .files.table import quoted

Kind = Literal["benchmark", "list", "either"]
Sizes = Counter[int | Fraction]

_SURE_FROM = 10  # a shorter column of sizes may start with its own length by chance
_HEAD_ROWS = 50  # looked at to tell the layout


class _FaultAt(InputError):
    """A fault that lies in another row than the last one taken."""

    def __init__(self, sentence: Text, position: int) -> None:
        super().__init__(sentence)
        self.position = position


def file_kind(data: bytes, sure_from: int = _SURE_FROM) -> Kind:
    """Tell a benchmark file, sound or damaged, from an item list.

    "either" is a column of numbers that could be a list of sizes as well as a short or damaged BPPLIB file.
    The caller settles that by what the user said: a list needs a stock size, and a benchmark file states its own.
    """
    rows = Rows(data)
    head = [row for _ in range(_HEAD_ROWS) if (row := rows.take())]
    if not head or not NUMBER.fullmatch(head[0]):
        return "list"
    if _is_orlib(head):
        is_whole = [bool(NUMBER.fullmatch(cell)) for cell in head[2].split()] == [True] * 3
        return "benchmark" if is_whole and head[1][0].isalpha() else "either"
    if not (head[0].isascii() and head[0].isdigit()):
        return "list"
    if len(head) < 3 or not NUMBER.fullmatch(head[1]):
        return "either"
    body = Counter(head[2:]) + rows.tally()
    if head[0].lstrip("0") != str(body.total()):
        return "either"
    if all(len(cells := row.split()) == 2 and all(map(NUMBER.fullmatch, cells)) for row in body):
        return "benchmark"
    fitting = sum(times for row, times in body.items() if NUMBER.fullmatch(row) and float(row) <= float(head[1]))
    return "benchmark" if body.total() >= sure_from and fitting >= 0.9 * body.total() else "either"


def may_be_cut_short(data: bytes, stock: Collection[str] = ()) -> bool:
    """Whether a column of numbers shows two signs of being a BPPLIB file that has lost its last lines."""
    rows = Rows(data)
    count, capacity, body = rows.take(), rows.take(), rows.tally()
    cells = [row.split() for row in body]
    if not cells or not all(map(NUMBER.fullmatch, chain((count, capacity), *cells))):
        return False
    sizes = [float(row[0]) for row in cells]
    if not count.isdigit() or float(count) <= body.total() or max(sizes) > float(capacity):
        return False
    signs = (
        capacity in stock,
        body.total() >= _SURE_FROM,
        len(sizes) > 2 and sizes == sorted(sizes, reverse=True) and float(count) < float(capacity),
    )
    has_demands = all(len(row) == 2 for row in cells)
    return sum(signs) + 2 * has_demands >= 2


def read_benchmark(data: bytes, file: str) -> list[Instance]:
    """Return the instances in a file. `file` names it in messages, and its stem names a BPPLIB instance."""
    if len(data) > MAX_FILE_BYTES:
        raise too_large(file)
    peek, rows = Rows(data), Rows(data)
    head = [row for _ in range(3) if (row := peek.take())]
    try:
        if not head:
            raise InputError(say("The file is empty, so it holds no items."))
        if _is_orlib(head):
            return _read_orlib(rows)
        return [_read_bpplib(rows, PurePath(file).stem, has_demands=len(head) == 3 and len(head[2].split()) == 2)]
    except InputError as error:
        line = rows.line(error.position if isinstance(error, _FaultAt) else rows.taken)
        raise InputError(say("{file}, line {line}: {fault}", file=file, line=str(line), fault=error.message)) from None


def too_large(file: str) -> InputError:
    """Return the refusal of a file above the size limit."""
    return InputError(
        say("{file} is larger than {most} MB, the limit for one file.", file=file, most=MAX_FILE_BYTES // 2**20)
    )


def _is_orlib(head: list[str]) -> bool:
    """Whether the third row is `capacity count best-known`, or what is left of it after a name."""
    if len(head) < 3:
        return False
    is_number = [bool(NUMBER.fullmatch(cell)) for cell in head[2].split()]
    return is_number == [True] * 3 or (head[1][0].isalpha() and sum(is_number) >= 2 and len(is_number) <= 3)


def _read_orlib(rows: Rows) -> list[Instance]:
    expected = whole(rows.take())
    instances: list[Instance] = []
    while name := rows.take():
        position, header = rows.taken, rows.take().split()
        if instances and NUMBER.fullmatch(name) and len(header) < 2:
            raise _FaultAt(say("{name} has more sizes than it announces.", name=instances[-1].name), position)
        if len(instances) == expected:
            raise _FaultAt(say("There are more instances than the first line announces."), position)
        if len(header) not in (2, 3):
            raise InputError(say("The capacity and the item count of {name} are missing.", name=quoted(name)))
        instances.append(_read_orlib_instance(rows, name, positive(header[0]), whole(header[1])))
    if len(instances) < expected:
        raise InputError(say("There are fewer instances than the first line announces, so the file may be cut short."))
    return instances


def _read_orlib_instance(rows: Rows, name: str, capacity: int | Fraction, count: int) -> Instance:
    start = rows.taken
    body = rows.tally(count)
    odd = next((row for row in body if not NUMBER.fullmatch(row)), None)
    if odd is not None and len(rows.at((position := rows.find(odd, start)) + 1).split()) == 3:  # the next one's name
        raise _FaultAt(_miscount(name, position - start - 1, count), position)
    sizes = _sizes(rows, body, start, capacity, has_demands=False)
    if body.total() < count:
        raise InputError(_miscount(name, body.total(), count))
    return _instance(start, name, sizes, capacity)


def _read_bpplib(rows: Rows, name: str, has_demands: bool) -> Instance:
    count = whole(rows.take())
    if not (second := rows.take()):
        raise InputError(say("The file ends before the capacity; it is cut short."))
    capacity, body = positive(second), rows.tally()
    sizes = _sizes(rows, body, 2, capacity, has_demands)
    if body.total() != count:
        raise _FaultAt(_miscount(name, body.total(), count), min(rows.taken, count + 3))
    return _instance(2, name, sizes, capacity)


def _miscount(name: str, found: int, announced: int) -> Text:
    return plural(
        "{name} has {count} size, but announces {announced}. The file is cut short, or the count is wrong.",
        "{name} has {count} sizes, but announces {announced}. The file is cut short, or the count is wrong.",
        found,
        name=name,
        announced=announced,
    )


def _sizes(rows: Rows, body: Counter[str], start: int, capacity: int | Fraction, has_demands: bool) -> Sizes:
    """Return the count of each size. Each distinct row is parsed once, however often it occurs."""
    sizes: Sizes = Counter()
    for row, times in body.items():
        cells = row.split() if has_demands else [row, "1"]
        try:
            if len(cells) != 2:
                raise InputError(say("{row} is not a size and its demand.", row=quoted(row)))
            if (size := positive(cells[0])) > capacity:
                raise InputError(
                    say(
                        "The size {size} is above the capacity, {capacity}.",
                        size=cells[0],
                        capacity=decimal_text(capacity),
                    )
                )
            sizes[size] += times * whole(cells[1]) if has_demands else times
        except InputError as error:
            raise _FaultAt(error.message, rows.find(row, start)) from None
    return sizes


def _instance(header: int, name: str, sizes: Sizes, capacity: int | Fraction) -> Instance:
    try:
        return Instance.from_items(list(sizes), capacity, list(sizes.values()), name)
    except InputError as error:
        raise _FaultAt(error.message, header) from None
