"""What is to be packed."""

import hashlib
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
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
from ..rules.machine import MachineLimits
from ..rules.mitres import Mitres
from ..rules.rule import Rule
from ..rules.table import Columns, Table, holders
from .lines import Lines, into_types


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
    """Item types by decreasing integer size, a count for each, and the stock to pack them in.

    `unit` is the length of one integer step in the source's own unit: `size * unit` is what the user wrote.
    `most_pieces` and `most_sizes` are a machine's limits on one bin's items and distinct sizes (None: no limit).
    With no further `rules` a type is its size, so the sizes are distinct and above zero. With some, several types may
    have one size, and it may be 0.
    `Instance.from_items` builds one from any list of numbers, and `Instance.from_lines` one with rules.
    """

    sizes: Ints
    counts: Ints
    stock: tuple[Stock, ...]
    name: str = ""
    unit: Fraction = Fraction(1)
    most_pieces: int | None = None
    most_sizes: int | None = None
    rules: tuple[Rule, ...] = ()
    lines: Lines | None = None  # those given to `from_lines`

    def __post_init__(self) -> None:
        object.__setattr__(self, "sizes", frozen_ints(self.sizes, "The sizes"))
        object.__setattr__(self, "counts", frozen_ints(self.counts, "The counts"))
        object.__setattr__(self, "stock", tuple(self.stock))
        if not 1 <= len(self.stock) <= MAX_STOCK_SIZES:
            raise InputError(f"There must be 1 to {MAX_STOCK_SIZES} stock sizes, not {len(self.stock)}.")
        if len(self.sizes) != len(self.counts):
            raise InputError(f"There are {len(self.sizes)} sizes but {len(self.counts)} counts.")
        object.__setattr__(self, "rules", tuple(self.rules))
        object.__setattr__(self, "most_pieces", self.machine.most_pieces)
        object.__setattr__(self, "most_sizes", self.machine.most_sizes)
        for rule in self.rules:
            rule.check(len(self.sizes), len(self.stock))
        if len(self.sizes):
            self._check_sizes()
            self._check_items()

    def _check_sizes(self) -> None:
        if self.rules:
            if np.any(self.sizes[:-1] < self.sizes[1:]):
                raise InputError("The sizes must not increase; Instance.from_lines takes them in any order.")
            if self.sizes[-1] < 0:
                raise InputError(f"A size must not be below zero, as {self._spell(self.sizes[-1])} is.")
        elif np.any(self.sizes[:-1] <= self.sizes[1:]):
            raise InputError("The sizes must be distinct and decreasing; Instance.from_items takes them in any order.")
        elif self.sizes[-1] <= 0:
            raise InputError(f"A size must be above zero, not {self._spell(self.sizes[-1])}.")

    def _check_items(self) -> None:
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
        if self.rules and len(misfits := self.sizes[~self.holders.any(axis=1)]):
            raise InputError(f"An item of size {self._spell(misfits[0])} breaks a rule in every bin, even alone.")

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

    @classmethod
    def from_lines(
        cls,
        sizes: Sequence[int] | Ints,
        counts: Sequence[int] | Ints,
        stock: Sequence[Stock],
        rules: Sequence[Rule] = (),
        **others: Any,
    ) -> "Instance":
        """Build an instance from lines in any order, with `rules` that list their amounts and groups by line.

        Lines that nothing tells apart become one type; `Packing.by_line` leads back. `others` are further fields.
        """
        sizes, counts = frozen_ints(sizes, "The sizes"), frozen_ints(counts, "The counts")
        if len(sizes) != len(counts):
            raise InputError(f"There are {len(sizes)} sizes but {len(counts)} counts.")
        if len(counts) and not 1 <= counts.min() <= counts.max() <= MAX_ITEMS:
            raise InputError(f"Every count must be from 1 to {MAX_ITEMS:,}.")
        for rule in rules:
            rule.check(len(sizes), len(stock))
        examples, types = into_types(sizes, rules)
        totals = np.zeros(len(examples), np.int64)
        np.add.at(totals, types, counts)
        by_type = tuple(rule.part(examples, range(len(stock))) for rule in rules)
        return cls(sizes[examples], totals, tuple(stock), rules=by_type, lines=Lines(types, counts), **others)

    def part(self, counts: Ints, stock: Sequence[Stock] | None = None, like: Sequence[int] | None = None) -> "Instance":
        """Return the instance with these counts of the types, less the types that have none.

        Each of a new `stock` has the limits of the old one at its own place, or at its place in `like`.
        """
        stock, kept = self.stock if stock is None else tuple(stock), np.flatnonzero(counts > 0)
        rules = tuple(rule.part(kept, like or range(len(stock))) for rule in self.rules)
        lines = self.lines and self.lines.part(kept, len(self.sizes))
        return replace(self, sizes=self.sizes[kept], counts=counts[kept], stock=stock, rules=rules, lines=lines)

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
    def machine(self) -> MachineLimits:
        """`most_pieces` and `most_sizes` as a rule."""
        return MachineLimits(self.most_pieces, self.most_sizes)

    @cached_property
    def mitres(self) -> Mitres | None:
        """The rule on slanted ends, if any. A bin that keeps the table may still break it."""
        return next((rule for rule in self.rules if isinstance(rule, Mitres)), None)

    @property
    def all_rules(self) -> tuple[Rule, ...]:
        """The machine's limits and the further rules."""
        return self.machine, *self.rules

    @cached_property
    def binding_rules(self) -> tuple[Rule, ...]:
        """Those of all rules that some bin might break."""
        return tuple(rule for rule in self.all_rules if rule.binds(self))

    @cached_property
    def table(self) -> Table:
        """The sizes and the binding rules, as the searches read them."""
        columns = Columns(self.sizes, [stock.size for stock in self.stock])
        for rule in self.binding_rules:
            rule.compile(self, columns)
        return columns.table()

    @cached_property
    def holders(self) -> NDArray[np.bool_]:
        """Under rules, for each type and stock, whether one such bin can take one such item."""
        holds: NDArray[np.bool_] = holders(self.table)
        if self.mitres:
            holds[~self.mitres.holders(self)] = False
        return holds

    def fits(self, *stocks: int) -> NDArray[np.bool_]:
        """Return for each type whether a bin of one of these stocks can take one such item."""
        if self.rules:
            return np.asarray(self.holders[:, list(stocks)].any(axis=1))
        return self.sizes <= max((self.stock[stock].size for stock in stocks), default=0)

    @cached_property
    def binding_limits(self) -> tuple[int | None, int | None]:
        """`most_pieces` and `most_sizes`, each None unless some bin that keeps all else would break it."""
        return self.machine.binding(self)

    @property
    def is_limited(self) -> bool:
        """Whether a bin must keep more than its size."""
        return bool(self.rules or self.binding_rules)

    @property
    def is_plain(self) -> bool:
        """Whether this is classic bin packing: one kind of bin, any number of them, and no rule."""
        return len(self.stock) == 1 and self.stock[0].count is None and not self.is_limited

    @cached_property
    def fingerprint(self) -> str:
        """A digest of the content: the same under any name, item order or unit."""
        stock = [(stock.size, stock.count, stock.price) for stock in self.stock]
        content = repr(stock).encode() + self.sizes.astype("<i8").tobytes() + self.counts.astype("<i8").tobytes()
        content += b"".join(rule.digest(self) for rule in self.all_rules)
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
