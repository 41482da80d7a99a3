"""A further measure beside the size, such as a volume: a bin holds at most its stock's limit of it."""

from collections.abc import Sequence
from fractions import Fraction
from numbers import Integral
from typing import TYPE_CHECKING

import numpy as np

from ..arrays import Ints, frozen_ints
from ..errors import InputError
from ..limits import MAX_SIZE, MAX_TOTAL
from .rule import Rule
from .table import Columns

if TYPE_CHECKING:
    from ..model import Instance, Packing


class Measure(Rule):
    """A whole amount for each item type, 0 or more, and a limit for each stock (None: no limit).

    `unit` is one step in the source's own unit. Neither it nor `name` changes a result.
    """

    title = "a limit on a further measure"

    def __init__(
        self, amounts: Sequence[int] | Ints, limits: Sequence[int | None], name: str = "", unit: Fraction = Fraction(1)
    ) -> None:
        self.amounts, self.name, self.unit = frozen_ints(amounts, "A measure's amounts"), name, unit
        for value in (*limits, self.amounts.min(initial=0), self.amounts.max(initial=0)):
            if value is not None and not (isinstance(value, Integral) and 0 <= int(value) <= MAX_SIZE):
                raise InputError(f"An amount or its limit must be a whole number from 0 to {MAX_SIZE:,}, not {value}.")
        self.limits = tuple(None if limit is None else int(limit) for limit in limits)

    def check(self, types: int, stocks: int) -> None:
        if len(self.amounts) != types:
            raise InputError(f"There are {types} sizes, but a measure has {len(self.amounts)} amounts.")
        if len(self.limits) != stocks:
            raise InputError(f"There are {stocks} stocks, but a measure has {len(self.limits)} limits.")

    def part(self, types: Ints, stocks: Sequence[int]) -> "Measure":
        return Measure(self.amounts[types], [self.limits[stock] for stock in stocks], self.name, self.unit)

    def traits(self) -> list[tuple[int, ...]]:
        return [(amount,) for amount in self.amounts.tolist()]

    def binds(self, instance: "Instance") -> bool:
        total = self._total(instance)
        return any(limit is not None and limit < total for limit in self.limits)

    def fault(self, instance: "Instance", packing: "Packing") -> str | None:
        held = np.add.reduceat(self.amounts[packing.size_index] * packing.copies, packing.starts[:-1])
        limits = np.array([MAX_TOTAL if limit is None else limit for limit in self.limits])
        return "a bin is over a measure's limit" if np.any(held > limits[packing.stock_index]) else None

    def digest(self, instance: "Instance") -> bytes:
        return f"measure{self.limits}".encode() + self.amounts.astype("<i8").tobytes()

    def compile(self, instance: "Instance", columns: Columns) -> None:
        total = self._total(instance)
        columns.add_measure(self.amounts, [total if limit is None else limit for limit in self.limits])

    def _total(self, instance: "Instance") -> int:
        if instance.item_count * int(self.amounts.max(initial=0)) > MAX_TOTAL:
            raise InputError(
                f"The item count times a measure's largest amount, in steps of the finest decimal, may be "
                f"{MAX_TOTAL:.0e} at most; round to fewer decimals."
            )
        return int(self.amounts @ instance.counts)
