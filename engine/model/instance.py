"""What is to be packed."""

import hashlib
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from numbers import Integral
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..arrays import Ints, frozen_ints
from ..decimals import Number, common_step, decimal_text, exact
from ..errors import InputError
from ..limits import MAX_ITEMS, MAX_PRICE, MAX_SIZE, MAX_STOCK_SIZES, MAX_TOTAL


@dataclass(frozen=True)
class Stock:
    """One kind of bin: its size in the instance's steps, how many there are (None: any number), and its price."""

    size: int
    count: int | None = None
    price: int = 1

    def __post_init__(self) -> None:
        for name, least, most in (("size", 1, MAX_SIZE), ("count", 0, MAX_ITEMS), ("price", 0, MAX_PRICE)):
            value = getattr(self, name)
            if value is None and name == "count":
                continue
            if not isinstance(value, Integral) or not least <= int(value) <= most:
                raise InputError(f"A stock {name} must be a whole number from {least} to {most:,}, not {value}.")
            object.__setattr__(self, name, int(value))


@dataclass(frozen=True, eq=False)
class Instance:
    """Distinct integer sizes in decreasing order, a count for each, and the stock to pack them in.

    `unit` is the length of one integer step in the source's own unit: `size * unit` is what the user wrote.
    `most_pieces` and `most_sizes` are a machine's limits on one bin's items and distinct sizes (None: no limit).
    `Instance.from_items` builds one from any list of numbers.
    """

    sizes: Ints
    counts: Ints
    stock: tuple[Stock, ...]
    name: str = ""
    unit: Fraction = Fraction(1)
    most_pieces: int | None = None
    most_sizes: int | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "sizes", frozen_ints(self.sizes, "The sizes"))
        object.__setattr__(self, "counts", frozen_ints(self.counts, "The counts"))
        object.__setattr__(self, "stock", tuple(self.stock))
        if not 1 <= len(self.stock) <= MAX_STOCK_SIZES:
            raise InputError(f"There must be 1 to {MAX_STOCK_SIZES} stock sizes, not {len(self.stock)}.")
        if len(self.sizes) != len(self.counts):
            raise InputError(f"There are {len(self.sizes)} sizes but {len(self.counts)} counts.")
        for name, what in (("most_pieces", "pieces"), ("most_sizes", "sizes")):
            if (value := getattr(self, name)) is not None:
                if not isinstance(value, Integral) or not 1 <= int(value) <= MAX_ITEMS:
                    raise InputError(f"The most {what} in a bin must be from 1 to {MAX_ITEMS:,}, not {value}.")
                object.__setattr__(self, name, int(value))
        if len(self.sizes):
            self._check_items()

    def _check_items(self) -> None:
        if np.any(self.sizes[:-1] <= self.sizes[1:]):
            raise InputError("The sizes must be distinct and decreasing; Instance.from_items takes them in any order.")
        if self.sizes[-1] <= 0:
            raise InputError(f"A size must be above zero, not {self._spell(self.sizes[-1])}.")
        if self.sizes[0] > self.capacity:
            raise InputError(f"Size {self._spell(self.sizes[0])} is above the capacity, {self._spell(self.capacity)}.")
        if self.counts.min() < 1:
            raise InputError(f"A count must be 1 or more, not {self.counts.min()}.")
        if self.counts.max() > MAX_ITEMS or self.item_count > MAX_ITEMS:
            raise InputError(f"An instance may have {MAX_ITEMS:,} items at most.")
        if self.item_count * max(max(stock.size, stock.price) for stock in self.stock) > MAX_TOTAL:
            raise InputError(
                f"The item count times the stock's size or price, in steps of the finest decimal, may be "
                f"{MAX_TOTAL:.0e} at most; round to fewer decimals."
            )

    def _spell(self, steps: int) -> str:
        return decimal_text(int(steps) * self.unit)

    @classmethod
    def from_items(
        cls,
        sizes: Iterable[Number] | NDArray[Any],
        capacity: Number,
        counts: Sequence[int] | NDArray[Any] | None = None,
        name: str = "",
    ) -> "Instance":
        """Build an instance with one unlimited kind of bin. Decimals are taken exactly, in any order."""
        room = exact(capacity, "The capacity")
        if room <= 0:
            raise InputError(f"The capacity must be above zero, not {decimal_text(room)}.")
        values, tally = _tally(sizes, counts)
        if isinstance(values, np.ndarray):
            unit = common_step([Fraction(int(np.gcd.reduce(values))), room])
        else:
            unit = common_step([*values, room])
        for extreme in map(exact, [*values[:1], *values[-1:]]):
            if not 0 < extreme <= room:
                cause = "is not above zero" if extreme <= 0 else f"is above the capacity, {decimal_text(room)}"
                raise InputError(f"Size {decimal_text(extreme)} {cause}.")
        if room / unit > MAX_SIZE:
            raise InputError(
                f"The capacity may be {MAX_SIZE:,} times the sizes' common step at most; round to fewer digits."
            )
        if isinstance(values, np.ndarray) and len(values):
            steps: Any = values // unit.numerator * unit.denominator
        else:
            steps = [int(value / unit) for value in values]
        return cls(steps[::-1], tally[::-1], (Stock(int(room / unit)),), name, unit)

    @cached_property
    def capacity(self) -> int:
        """The size of the largest stock."""
        return max(stock.size for stock in self.stock)

    @cached_property
    def item_count(self) -> int:
        """How many items there are."""
        return int(self.counts.sum())

    @cached_property
    def total_size(self) -> int:
        """The sum of all items' sizes."""
        return int(self.sizes @ self.counts)

    @cached_property
    def binding_limits(self) -> tuple[int | None, int | None]:
        """`most_pieces` and `most_sizes`, each None unless some bin that keeps all else would break it."""
        pieces, sizes = self.most_pieces, self.most_sizes
        if pieces is None and sizes is None:
            return None, None
        rising, counts = self.sizes[::-1], self.counts[::-1]
        if sizes is not None and (
            sizes >= min(len(rising), pieces or MAX_ITEMS) or rising[: sizes + 1].sum() > self.capacity
        ):
            sizes = None
        if pieces is not None:
            smallest = np.diff(np.minimum(np.cumsum(counts), pieces + 1), prepend=0)
            if pieces >= self.item_count or smallest @ rising > self.capacity:
                pieces = None
        return pieces, sizes

    @property
    def is_limited(self) -> bool:
        """Whether a machine's limit rules out some bin."""
        return self.binding_limits != (None, None)

    @property
    def is_plain(self) -> bool:
        """Whether this is classic bin packing: one kind of bin, any number of them, and no limit that can bind."""
        return len(self.stock) == 1 and self.stock[0].count is None and not self.is_limited

    @cached_property
    def fingerprint(self) -> str:
        """A digest of the content: the same under any name, item order or unit."""
        stock = [(stock.size, stock.count, stock.price) for stock in self.stock]
        content = repr(stock).encode() + self.sizes.astype("<i8").tobytes() + self.counts.astype("<i8").tobytes()
        if self.is_limited:
            content += repr(self.binding_limits).encode()
        return hashlib.sha256(content).hexdigest()[:24]


def _tally(sizes: Any, counts: Any) -> tuple[Ints | list[Fraction], Ints]:
    """Return the distinct sizes, increasing, and their counts. Whole numbers stay in an array, for speed."""
    listed = sizes if isinstance(sizes, np.ndarray | list) else list(sizes)
    array = np.asarray(listed)
    if array.ndim != 1:
        raise InputError("The sizes must be a flat list of numbers.")
    weights = None if counts is None else frozen_ints(counts, "The counts")
    if weights is not None and len(weights) != len(array):
        raise InputError(f"There are {len(array)} sizes but {len(weights)} counts.")
    if weights is not None and len(weights) and not 1 <= weights.min() <= weights.max() <= MAX_ITEMS:
        raise InputError(f"Every count must be from 1 to {MAX_ITEMS:,}.")
    if array.dtype.kind not in "if":
        pairs: Iterable[tuple[Any, Any]] = zip(listed, [1] * len(array) if weights is None else weights, strict=True)
    else:
        if weights is None:
            distinct, tally = np.unique(array, return_counts=True)
        else:
            distinct, position = np.unique(array, return_inverse=True)
            tally = np.zeros(len(distinct), np.int64)
            np.add.at(tally, position, weights)
        if array.dtype.kind == "i":
            return distinct.astype(np.int64), tally
        pairs = zip(distinct, tally, strict=True)
    merged: Counter[Fraction] = Counter()
    for size, count in pairs:
        merged[exact(size)] += int(count)
    values = sorted(merged)
    return values, np.array([merged[value] for value in values], np.int64)
