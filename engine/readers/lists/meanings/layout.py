"""A table's columns with their meanings, and the shape of the evidence that gives them."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ..tables.columns import Column
from ..tables.formulas import Formula

SIZE, QUANTITY, MATERIAL, LABEL, ORDER, UNIT = "size", "quantity", "material", "label", "order", "unit"
SWITCH, LEVEL, WORKED_OUT = "use or skip", "level", "worked out"
CARRIED, UNEXPLAINED = "carried along", "in question"

_LONGEST_IN_FEET = 60  # under `Length (ft-in)`, a larger bare number is in inches


class Meaning(NamedTuple):
    """What a column is taken for, and a clause that says why."""

    kind: str
    why: str


FILLED = "(filled)"  # among the texts of a switch: any text at all


class Switch(NamedTuple):
    """A column in which some texts, in lower case, take a row off the list."""

    column: Column
    texts: frozenset[str]

    @property
    def flag(self) -> str:
        """It as the value of `--skip-where`."""
        return f"{self.column.key}={'|'.join(sorted(self.texts))}"

    def leaves_out(self, cell: str) -> bool:
        """Whether a row with this cell is not to be cut."""
        return cell.lower() in self.texts or (FILLED in self.texts and bool(cell.strip("-–—")))


@dataclass
class Layout:
    """The columns of the tables under one header. It is filled in by `decision.py`, and read by all else."""

    columns: list[Column]
    size: Formula = field(default_factory=Formula)
    quantity: Formula = field(default_factory=Formula)
    label: list[Column] = field(default_factory=list)
    material: list[Column] = field(default_factory=list)
    order: Column | None = None
    unit: Column | None = None
    level: Column | None = None  # of an indented bill of materials
    switch: Switch | None = None
    meanings: dict[int, Meaning] = field(default_factory=dict)  # by the column's index
    passed_over: set[tuple[int, str]] = field(
        default_factory=set
    )  # a column's index, and the choice that spared its question
    counters: dict[object, list[Column]] = field(default_factory=dict)  # kept by `quantities.counters`

    @property
    def has_names(self) -> bool:
        """Whether the table has a header."""
        return any(column.name for column in self.columns)

    @property
    def free(self) -> list[Column]:
        """The columns that have no meaning yet."""
        return [column for column in self.columns if column.index not in self.meanings]

    @property
    def carried(self) -> list[Column]:
        """The columns that go with the pieces, and do not change the cut."""
        kinds = {index for index, meaning in self.meanings.items() if meaning.kind in (CARRIED, UNEXPLAINED)}
        return [column for column in self.columns if column.index in kinds]

    @property
    def size_unit(self) -> str:
        """The unit in the name of the size's column."""
        if not self.size.columns or self.size.form == "across" or (self.size.form == "+" and self.has_feet):
            return ""
        column = self.size.columns[0]
        bare = [size.value for size in column.sizes if size and not size.unit]
        is_inches = column.title.says("feet and inches") and max(bare, default=0) > _LONGEST_IN_FEET
        return "in" if is_inches else column.title.unit

    @property
    def has_feet(self) -> bool:
        """Whether a size in parts begins with feet or metres, and not with inches."""
        first, *rest = self.size.columns
        return (
            len(rest) == 2 or first.title.unit == "ft" or not (rest[0].has_fractions or rest[0].title.says("fraction"))
        )

    def explained(self) -> list[tuple[Column, Meaning]]:
        """Return each column that has a meaning, with it."""
        return [(column, self.meanings[column.index]) for column in self.columns if column.index in self.meanings]

    def give(self, columns: Iterable[Column], kind: str, why: str) -> None:
        """Record a meaning for each of these columns that has none."""
        for column in columns:
            self.meanings.setdefault(column.index, Meaning(kind, why))


class Evidence(NamedTuple):
    """One observation about a column, in the layout so far, with the clause that the user is given for it."""

    holds: Callable[[Column, Layout], bool]
    why: str


class Verdict(NamedTuple):
    """The likeliest source of the size or the quantity."""

    formula: Formula
    why: str
    is_sure: bool = True  # else it is a question
    is_safe: bool = True  # else nothing is planned until that is answered


def evidence(why: str) -> Callable[[Callable[[Column, Layout], bool]], Evidence]:
    """Make a function a piece of evidence."""
    return lambda holds: Evidence(holds, why)


def strongest(ranked: Sequence[Evidence], layout: Layout) -> tuple[list[Column], Evidence | None]:
    """Return the first piece of evidence that holds for any free column, with all those columns."""
    free = layout.free
    for piece in ranked:
        if found := [column for column in free if piece.holds(column, layout)]:
            return found, piece
    return [], None


def first_reason(ranked: Sequence[Evidence], column: Column, layout: Layout) -> str:
    """Return the clause of the first piece of evidence that holds for a column, or ""."""
    return next((piece.why for piece in ranked if piece.holds(column, layout)), "")
