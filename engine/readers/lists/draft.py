"""A list that is being worked on: its source, the user's choices, and what they typed over it.

The source is never changed. Choices and edits are kept beside it, so that neither can undo the other.
"""

import secrets
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from pathlib import PurePath
from typing import Any

from ...decimals import decimal_text
from ...errors import InputError
from ...messages import Text
from ..dstv.reading import with_roles_of
from ..dstv.table import nc_sheets
from ..files.sources import sheets_in_view
from ..files.table import Stored, Table
from ..files.workbooks import Sheet
from ..items import ItemList, Notation
from ..values.measures import UNITS, format_size
from .account import outcome_line
from .choices import COLUMN_CHOICES, NONE, Answer, Choices, Edit
from .meanings.memory import Recalled, header_key, is_on_meanings
from .opening import open_sheets
from .reading import Part, Reading, ended_by, read_sheets
from .samples import Sample

_OF_THE_CELLS = ("format", "sheet", "separator", "shape")  # the choices that decide which columns there are
_ROWS_FOR_OUTCOMES = 200_000  # read over all the answers to one question: about a second's work
_NAMES = {"length": "Length", "weight": "Weight", "volume": "Volume"}


@dataclass(frozen=True, eq=False)
class Draft:
    """One user's list. A change makes another draft, with the same `token`."""

    name: str
    source: bytes | Table
    choices: Choices = field(default_factory=Choices)
    sample: Sample | None = None
    token: str = field(default_factory=lambda: secrets.token_hex(8))
    typed: Mapping[tuple[str, bool], dict[int, Edit]] = field(default_factory=dict)
    memory: Mapping[str, Recalled] = field(default_factory=dict)  # answers from other days, by `header_key`
    answered: Choices = field(default_factory=Choices)  # those of the choices that were answers on columns
    made_from: ItemList | None = None  # a list that was read before
    is_changed: bool = False

    @classmethod
    def of_sample(cls, sample: Sample) -> "Draft":
        """Start from a sample."""
        groups = [*(rule.partition("=")[0] for rule in sample.apart), *filter(None, [sample.together])]
        choices = Choices(measure_column="+".join(sample.limits) or None, carry_column="+".join(groups) or None)
        return cls(sample.title, sample.path.read_bytes(), choices, sample)

    @classmethod
    def blank(cls) -> "Draft":
        """Start from an empty table."""
        return cls("My list", Table([["Label", "Size", "Quantity", "Material"]], [0]))

    @classmethod
    def of_list(cls, item_list: ItemList) -> "Draft":
        """Start from a list that was read before. Until it is changed, it is handed back as it is."""
        notation, items = item_list.notation, item_list.items
        size_name = _NAMES[notation.measure] + (f" ({notation.unit})" if notation.unit else "")
        rows = [["Label", size_name, "Quantity", "Material", "Order", *item_list.carried]]
        rows += [
            [i.label, _exact_text(i.size, notation), str(i.quantity), i.material, i.order, *i.carried] for i in items
        ]
        numbers = [0, *(item.row or position for position, item in enumerate(items, 1))]
        choices = Choices(
            label_column="1",
            size_column="2",
            quantity_column="3",
            material_column="4",
            order_column="5",
            carry_column="+".join(str(6 + k) for k in range(len(item_list.carried))) or None,
            unit_column=NONE,
            skip_where=NONE,
            shape="rows",
            decimal_mark="point" if notation.decimal_mark == "." else "comma",
            blank_material="none",
            keep_rows=frozenset(numbers[1:]),
            keep_decimals=True,
        )
        table = Table(rows, numbers, capacity=item_list.capacity)
        return cls(item_list.name or "My list", table, choices, made_from=item_list)

    @cached_property
    def reading(self) -> Reading:
        """What the source says under the present choices and edits."""
        if isinstance(sheets := self._sheets, InputError):
            return ended_by(sheets, Reading())
        is_file = isinstance(self.source, bytes) and not self.sample
        name = PurePath(self.name).stem if is_file else self.name
        reading = read_sheets(sheets, name, self.choices, self.edits, self.memory)
        reading.item_list = with_roles_of(self.made_from, reading.item_list)
        return replace(reading, item_list=self.as_saved, questions=[]) if self.as_saved else reading

    @property
    def as_saved(self) -> ItemList | None:
        """The list that it was made from, until something is changed."""
        return None if self.is_changed else self.made_from

    @property
    def item_list(self) -> ItemList | None:
        """The list, the same object each time; None while something needs the user."""
        return None if self.reading.questions else self.reading.item_list

    @property
    def edits(self) -> dict[int, Edit]:
        """What was typed over the sheets in view. Each sheet that is opened alone keeps its own."""
        return self.typed.get(self._edits_key(), {})

    @property
    def has_edits(self) -> bool:
        """Whether anything was typed."""
        return any(self.typed.values())

    @property
    def headers(self) -> dict[str, Part]:
        """The parts of a file whose answers can be remembered, by `header_key`."""
        parts = self.reading.parts if isinstance(self.source, bytes) and not self.sample else []
        return {key: part for part in parts if (key := header_key(part.regions[0]))}

    @property
    def learnt(self) -> dict[str, Recalled]:
        """What is to be remembered of each header on whose columns a question has been answered."""
        learnt = {}
        for key, part in self.headers.items():
            answered, known = self.answered.of_table(part.regions[0].number), self.memory.get(key)
            if any(getattr(answered, name) for name in COLUMN_CHOICES):
                before = known if known and known.were_asked else part.recalled or Recalled({})
                learnt[key] = before.adding(answered, part.said, part.layout)
        return learnt

    def choosing(self, **changes: Any) -> "Draft":
        """Return it with other choices. Other cells, or other tables, have other columns, to be guessed afresh."""
        changed = {name for name, value in changes.items() if value != getattr(self.choices, name)}
        if not changed.isdisjoint(_OF_THE_CELLS) or (self.choices.tables and "tables" in changed):
            changes = dict.fromkeys(COLUMN_CHOICES) | {"for_table": ()} | changes
        if not changed.isdisjoint(("format", "sheet", "separator")):
            changes = dict.fromkeys(("header_row", "tables", "tables_as", "shape")) | changes
        return self._with(choices=replace(self.choices, **changes))

    def answering(self, answer: Answer) -> "Draft":
        """Return it with a question answered."""
        answered = self.answered.answered(answer) if is_on_meanings(answer) else self.answered
        return self._with(choices=self.choices.answered(answer), answered=answered)

    def forgetting(self) -> "Draft":
        """Return it as it was before any answer, today's or another day's. What was typed stays."""
        return self._with(
            choices=Choices(encoding=self.choices.encoding, measure_column=self.choices.measure_column),
            answered=Choices(),
            memory={},
        )

    def editing(self, place: int, edit: Edit) -> "Draft":
        """Return it with some cells of one row typed over."""
        return self.with_edits({**self.edits, place: self.edits.get(place, Edit()) | edit})

    def with_edits(self, edits: dict[int, Edit]) -> "Draft":
        """Return it with these in place of all that was typed over the sheets in view."""
        return self._with(typed={**self.typed, self._edits_key(): edits})

    @cached_property
    def outcomes(self) -> list[Text]:
        """What each answer to the first question leads to; "" where a list is too long to be read once for each."""
        answers = self.reading.questions[0].answers if self.reading.questions else []
        rows = self.source.count(b"\n") if isinstance(self.source, bytes) else 0
        rows = rows if isinstance(self._sheets, InputError) else sum(len(sheet.table.rows) for sheet in self._sheets)
        is_quick = rows * len(answers) <= _ROWS_FOR_OUTCOMES
        return [outcome_line(self.answering(answer).reading) if is_quick else "" for answer in answers]

    @cached_property
    def _sheets(self) -> list[Sheet] | InputError:
        if isinstance(self.source, Table):
            return [Sheet(self.source, True)]
        try:
            return nc_sheets(self.source, self.name) or open_sheets(self.source, self.name, self.choices)
        except InputError as error:
            return error.with_traceback(None)

    def _with(self, **changes: Any) -> "Draft":
        """Return a changed copy, which opens the file again only if it must."""
        changed = replace(self, is_changed=True, **changes)
        is_instance = not isinstance(self._sheets, InputError) and self._sheets[0].table.capacity
        opening = ("format", "encoding", "separator", *(["sheet"] if is_instance else []))
        if all(getattr(changed.choices, name) == getattr(self.choices, name) for name in opening):
            vars(changed)["_sheets"] = self._sheets
        return changed

    def _edits_key(self) -> tuple[str, bool]:
        try:
            table = (
                None
                if isinstance(self._sheets, InputError)
                else sheets_in_view(self._sheets, self.choices.sheet)[0].table
            )
        except InputError:
            table = None
        return (table.sheet, table.separator == "list") if table else ("", False)


def _exact_text(size: Fraction, notation: Notation) -> str:
    """Write a size so that it reads back the same, even one such as 1200 mm in a list in inches."""
    if _has_end(size):
        return format_size(size, notation, with_unit=notation.style == "fractions")
    for key, unit in UNITS.items():
        if notation.unit and unit.measure == notation.measure:
            converted = size * UNITS[notation.unit].factor / unit.factor
            if _has_end(converted):
                return Stored(f"{decimal_text(converted)} {key}")
    return f"{size // 1} {size % 1}"


def _has_end(size: Fraction) -> bool:
    return 10 ** size.denominator.bit_length() % size.denominator == 0
