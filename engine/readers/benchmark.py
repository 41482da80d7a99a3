"""Benchmark files: bytes in, instances out.

OR-Library: the number of instances; then for each its name, `capacity count best-known`, and one size a line.
BPPLIB: the number of lines to come, the capacity, then one `size`, or one `size demand`, a line.
"""

from collections import Counter
from collections.abc import Callable, Collection
from fractions import Fraction
from itertools import chain
from pathlib import PurePath
from typing import Literal, TypeVar

from ..decimals import decimal_text
from ..errors import InputError
from ..limits import MAX_FILE_BYTES, MAX_ITEMS
from ..model import Instance
from .benchmark_rows import NUMBER, Rows, positive, whole

Kind = Literal["benchmark", "list", "either"]
T = TypeVar("T")

_SURE_FROM = 10  # a shorter column of sizes may start with its own length by chance
_HEAD_ROWS = 50  # looked at to tell the layout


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
    peek, rows = Rows(data), Rows(data, file)
    head = [row for _ in range(3) if (row := peek.take())]
    if not head:
        raise rows.fault("the file is empty, so it holds no items")
    if _is_orlib(head):
        return _read_orlib(rows)
    return [_read_bpplib(rows, PurePath(file).stem, has_demands=len(head) == 3 and len(head[2].split()) == 2)]


def too_large(file: str) -> InputError:
    """Return the refusal of a file above the size limit."""
    return InputError(f"{file} is larger than {MAX_FILE_BYTES // 2**20} MB, the limit for one file.")


def _is_orlib(head: list[str]) -> bool:
    """Whether the third row is `capacity count best-known`, or what is left of it after a name."""
    if len(head) < 3:
        return False
    is_number = [bool(NUMBER.fullmatch(cell)) for cell in head[2].split()]
    return is_number == [True] * 3 or (head[1][0].isalpha() and sum(is_number) >= 2 and len(is_number) <= 3)


def _read_orlib(rows: Rows) -> list[Instance]:
    expected = _next(rows, "the number of instances", lambda text, what: whole(text, what, MAX_ITEMS))
    instances: list[Instance] = []
    while name := rows.take():
        header = rows.take().split()
        if instances and NUMBER.fullmatch(name) and len(header) < 2:
            last = instances[-1]
            cause = f"{last.name} has more sizes than the {last.item_count:,} that it announces"
            raise rows.fault(cause, rows.taken - bool(header))
        if len(instances) == expected:
            cause = f"there are more instances than the {expected:,} that line {rows.line(1)} announces"
            raise rows.fault(cause, rows.taken - bool(header))
        instances.append(_read_orlib_instance(rows, name, header))
    if len(instances) < expected:
        raise rows.fault(f"the file ends after {len(instances):,} of its {expected:,} instances; it is cut short")
    return instances


def _read_orlib_instance(rows: Rows, name: str, header: list[str]) -> Instance:
    if not header:
        raise rows.fault(f"the file ends after the name {name[:40]!r}; it is cut short")
    if len(header) not in (2, 3):
        raise rows.fault(f"expected the capacity, item count and best-known value, not {' '.join(header)[:40]!r}")
    try:
        capacity, count = positive(header[0], "the capacity"), whole(header[1], "the item count", MAX_ITEMS)
    except InputError as error:
        raise rows.fault(str(error)) from None
    start = rows.taken
    body = rows.tally(count)
    odd = next((row for row in body if not NUMBER.fullmatch(row)), None)
    if odd is not None and len(rows.at((position := rows.find(odd, start)) + 1).split()) == 3:  # the next one's name
        cause = f"{name} ends after {position - start - 1:,} sizes, but line {rows.line(start)} announces {count:,}"
        raise rows.fault(cause, position)
    sizes = _sizes(rows, body, start, capacity, has_demands=False)
    if body.total() < count:
        raise rows.fault(f"the file ends after {body.total():,} of the {count:,} sizes of {name}; it is cut short")
    return _instance(rows, start, name, sizes, capacity)


def _read_bpplib(rows: Rows, name: str, has_demands: bool) -> Instance:
    count = _next(rows, "the item count", lambda text, what: whole(text, what, MAX_ITEMS))
    capacity = _next(rows, "the capacity", positive)
    body = rows.tally()
    sizes = _sizes(rows, body, 2, capacity, has_demands)
    if body.total() != count:
        found = f"{body.total():,} sizes, but line {rows.line(1)} announces {count:,}"
        if body.total() < count:
            raise rows.fault(f"the file ends after {found}; it is cut short, or the count is wrong")
        raise rows.fault(f"the item count is wrong: the file has {found}", count + 3)
    return _instance(rows, 2, name, sizes, capacity)


def _next(rows: Rows, what: str, parse: Callable[[str, str], T]) -> T:
    if not (row := rows.take()):
        raise rows.fault(f"the file ends before {what}; it is cut short")
    try:
        return parse(row, what)
    except InputError as error:
        raise rows.fault(str(error)) from None


def _sizes(
    rows: Rows, body: Counter[str], start: int, capacity: int | Fraction, has_demands: bool
) -> Counter[int | Fraction]:
    """Return the count of each size. Each distinct row is parsed once, however often it occurs."""
    sizes: Counter[int | Fraction] = Counter()
    for row, times in body.items():
        try:
            cells = row.split()
            if len(cells) != 1 + has_demands:
                raise InputError(f"expected {'a size and its demand' if has_demands else 'one size'}, not {row[:40]!r}")
            size = positive(cells[0], "the size")
            if size > capacity:
                raise InputError(f"the size {cells[0]} is above the capacity, {decimal_text(capacity)}")
            sizes[size] += times * (whole(cells[1], "the demand", MAX_ITEMS) if has_demands else 1)
        except InputError as error:
            raise rows.fault(str(error), rows.find(row, start)) from None
    return sizes


def _instance(rows: Rows, header: int, name: str, sizes: Counter[int | Fraction], capacity: int | Fraction) -> Instance:
    try:
        return Instance.from_items(list(sizes), capacity, list(sizes.values()), name)
    except InputError as error:
        raise rows.fault(str(error)[0].lower() + str(error)[1:], header) from None
