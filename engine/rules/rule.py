"""What every rule can do. The model, `verify`, the bounds and the cache's key know a rule only through this."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import TYPE_CHECKING, ClassVar, Self

from ..arrays import Ints
from .table import Columns

if TYPE_CHECKING:
    from ..model import Instance, Packing


class Rule(ABC):
    """A limit on the contents of one bin. Taking an item out of a bin never breaks it.

    A rule lists what it knows by item type and by stock, in the order of its instance's.
    """

    title: ClassVar[str]  # as in "nf cannot keep a limit on a further measure"

    @abstractmethod
    def check(self, types: int, stocks: int) -> None:
        """Raise `InputError` unless the rule speaks of this many item types and stocks."""

    @abstractmethod
    def part(self, types: Ints, stocks: Sequence[int]) -> Self:
        """Return the rule for these types and stocks, in this order."""

    @abstractmethod
    def traits(self) -> Sequence[tuple[int, ...]]:
        """Return all that the rule knows of each type. Items of one size that no rule tells apart are one type."""

    @abstractmethod
    def binds(self, instance: "Instance") -> bool:
        """Return False only if no bin of the instance could break the rule."""

    @abstractmethod
    def fault(self, instance: "Instance", packing: "Packing") -> str | None:
        """Return how a packing that is otherwise right breaks the rule, if it does. This does not use the table."""

    @abstractmethod
    def digest(self, instance: "Instance") -> bytes:
        """Return the rule's content, for the instance's fingerprint."""

    @abstractmethod
    def compile(self, instance: "Instance", columns: Columns) -> None:
        """Add the rule to the table that the searches read."""

    def least_bins(self, instance: "Instance") -> list[tuple[int, str]]:
        """Return quick bounds on the number of bins, each with its name. Those of a measure come from the table."""
        return []
