"""What sets one kind of file apart: the roles of its columns, which tables it reads, and which rows it doubts."""

from collections.abc import Callable
from dataclasses import dataclass

from ..files.workbooks import Sheet
from .choices import Choices
from .meanings.layout import Evidence, Layout
from .meanings.roles import Role
from .regions.selection import Selection
from .rows.findings import Detector
from .tables.columns import Column
from .tables.region import Region

Rounds = tuple[tuple[Detector, ...], ...]  # the detectors of one round all see what the rounds before it have left


@dataclass(frozen=True)
class Schema:
    """There are two: `list_schema.py` and `stock/schema.py`. Each has a size, a quantity and a role for the rest."""

    roles: tuple[Role, ...]  # in the order in which they get their columns
    select: Callable[[list[Sheet], Choices], Selection]
    text_detectors: Rounds  # before the numbers are read
    number_detectors: Rounds  # after that
    worked_out: tuple[Evidence, ...] = ()  # that a column with no role follows from those that have one
    harmless: tuple[Evidence, ...] = ()  # that it changes nothing
    as_items: Callable[[Layout], list[Column]] | None = None  # the cells to judge by, once the size is known
    means_no_count: Callable[[str], bool] | None = None  # of a quantity's cell; else an empty one is a fault
    pool: Callable[[Region], object] = lambda region: region.words or region  # tables with one key share a layout
    unit_overrules: bool = True  # the user's unit goes before the one that the file names over its sizes

    def role(self, name: str) -> Role:
        """Return the role of this name."""
        return next(role for role in self.roles if role.name == name)
