"""A table's columns with their meanings, and the shape of the evidence that gives them."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from enum import IntEnum
from typing import NamedTuple

from ....messages import Message, say
from ..choices import Choices
from ..tables.columns import Column
from ..tables.formulas import ACROSS, Formula, Switch

# The names of the roles that the reader itself acts on, and of the meanings that are no role. `read --json` has them.
SIZE, QUANTITY, MATERIAL, LABEL, ORDER, UNIT = "size", "quantity", "material", "label", "order", "unit"
SWITCH, LEVEL, MEASURE, CARRIED = "use or skip", "level", "measure", "carried along"
WORKED_OUT, UNEXPLAINED = "worked out", "in question"

_LONGEST_IN_FEET = 60  # under `Length (ft-in)`, a larger bare number is in inches


class Certainty(IntEnum):
    """How far a guess can be relied on."""

    UNSAFE = 0  # nothing is planned until the user has answered
    LIKELY = 1  # it is a question, and what is planned meanwhile
    SURE = 2


Observation = Callable[[Column, "Layout"], bool | Formula | None]


class Evidence(NamedTuple):
    """One observation about a column, in the layout so far, with the sentence that the user is given for it.

    It returns a formula where the role is not taken from just that column; an empty one says that no column has it.
    """

    holds: Observation
    why: Message
    certainty: Certainty = Certainty.SURE


def evidence(why: Message, certainty: Certainty = Certainty.SURE) -> Callable[[Observation], Evidence]:
    """Make a function a piece of evidence."""
    return lambda holds: Evidence(holds, why, certainty)


CHOSEN = Evidence(lambda column, layout: False, say("It was chosen."))


class Verdict(NamedTuple):
    """Where a role is taken from, and on what ground."""

    formula: Formula = Formula()
    evidence: Evidence | None = None
    rivals: tuple[int, ...] = ()  # the indices of the columns for which the evidence holds just as well


class Meaning(NamedTuple):
    """What a column is taken for, and why."""

    kind: str
    title: Message
    why: Message


@dataclass
class Layout:
    """The columns of the tables under one header. It is filled in by `decision.py`, and read by all else."""

    columns: list[Column]
    titles: tuple[str, ...] = ()  # of the first of those tables, of its sheet, and of the file
    said: Choices = field(default_factory=Choices)
    verdicts: dict[str, Verdict] = field(default_factory=dict)  # by the role's name
    meanings: dict[int, Meaning] = field(default_factory=dict)  # by the column's index
    suspects: dict[str, list[Column]] = field(default_factory=lambda: defaultdict(list))  # by the role they may have
    tags: dict[int, str] = field(default_factory=dict)  # by the index of a carried column, the role that it has
    passed_over: set[tuple[int, str]] = field(default_factory=set)  # a column's index, and the choice that spared it
    counters: dict[object, list[Column]] = field(default_factory=dict)  # kept by `quantities.counters`

    def source(self, role: str) -> Formula:
        """Return where a role is taken from; an empty formula if no column has it."""
        return self.verdicts[role].formula if role in self.verdicts else Formula()

    def column(self, role: str) -> Column | None:
        """Return the first column that has a role."""
        return next(iter(self.source(role).columns), None)

    def evidence_for(self, role: str) -> Evidence | None:
        """Return the ground on which a role was given."""
        return self.verdicts[role].evidence if role in self.verdicts else None

    def is_chosen(self, role: str) -> bool:
        """Whether the user has said where a role is taken from."""
        return self.evidence_for(role) is CHOSEN

    def rivals(self, role: str) -> list[Column]:
        """Return the columns that could have a role just as well."""
        return [self.columns[index] for index in self.verdicts.get(role, Verdict()).rivals]

    @property
    def size(self) -> Formula:
        """Where the sizes are."""
        return self.source(SIZE)

    @property
    def quantity(self) -> Formula:
        """Where the quantities are."""
        return self.source(QUANTITY)

    @property
    def material(self) -> list[Column]:
        """The columns that together name the material."""
        return list(self.source(MATERIAL).columns)

    @property
    def label(self) -> list[Column]:
        """The columns that name the part. Where none does, a description of the material serves."""
        if LABEL in self.verdicts or self.is_chosen(MATERIAL):
            return list(self.source(LABEL).columns)
        return [column for column in self.material if column.title.role == "label"]

    @property
    def order(self) -> Column | None:
        """The column that names the customer's order."""
        return self.column(ORDER)

    @property
    def switch(self) -> Switch | None:
        """What takes rows off the list."""
        return Switch.of(self.source(SWITCH)) if self.column(SWITCH) else None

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
        named = {*self.tags, *self.source(CARRIED).indices}
        return [c for c, meaning in self.explained() if meaning.kind in (CARRIED, UNEXPLAINED) or c.index in named]

    @property
    def size_unit(self) -> str:
        """The unit in the name of the size's column."""
        column = self.column(SIZE)
        if column is None or self.size.form == ACROSS or self.size.has_feet:
            return ""
        if not column.title.says("feet and inches"):
            return column.title.unit
        bare = [size.value for size in column.sizes if size and not size.unit]
        return "in" if max(bare, default=0) > _LONGEST_IN_FEET else column.title.unit

    def explained(self) -> list[tuple[Column, Meaning]]:
        """Return each column that has a meaning, with it."""
        return [(column, self.meanings[column.index]) for column in self.columns if column.index in self.meanings]

    def give(self, columns: Iterable[Column], meaning: Meaning) -> None:
        """Record a meaning for each of these columns that has none."""
        for column in columns:
            self.meanings.setdefault(column.index, meaning)

    def look_again(self, columns: list[Column]) -> None:
        """Judge from now on by the same columns with other cells."""
        self.columns = columns
        for role, verdict in self.verdicts.items():
            formula = Formula(tuple(columns[index] for index in verdict.formula.indices), verdict.formula.form)
            self.verdicts[role] = verdict._replace(formula=formula)
