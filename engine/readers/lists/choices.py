"""What the user may say about a list in place of a guess, and the questions that lead them to say it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal, NamedTuple, TypedDict

from ...errors import InputError
from ..values.numerals import Mark

NONE = "none"  # as a column: the list has no such column
HEADINGS = "headings"  # as the material column: a heading names the material of the rows under it
ALL = "all"  # as the tables: every one that may hold pieces
ROW_CHOICES = ("keep_rows", "skip_rows", "heading_rows")  # a second answer adds to the first
COLUMN_CHOICES = (  # what columns mean: these hold for every table with the same header, and can be remembered
    "size_column",
    "quantity_column",
    "label_column",
    "material_column",
    "order_column",
    "unit_column",
    "carry_column",
    "skip_where",
    "assemblies",
)
MARKS: dict[str, Mark] = {"point": ".", "comma": ","}


@dataclass(frozen=True)
class Choices:
    """One field for each guess; None leaves it to the reader. A column is a name, a letter or a number from 1."""

    format: Literal["list", "benchmark"] | None = None
    sheet: str | None = None  # or the instance, in a benchmark file
    encoding: str | None = None
    separator: str | None = None  # a key of SEPARATORS
    header_row: int | None = None  # 0: there is none
    shape: Literal["rows", "turned", "across", "columns"] | None = None  # see `regions/shapes.py`
    tables: str | None = None  # their numbers, joined by commas, or ALL
    tables_as: Literal["one", "materials"] | None = None
    size_column: str | None = None  # as `tables/formulas.py` reads it
    quantity_column: str | None = None  # likewise
    label_column: str | None = None  # several are joined by `+`
    material_column: str | None = None  # likewise
    order_column: str | None = None
    unit_column: str | None = None
    carry_column: str | None = None  # several are joined by `+`: they do not change the cut
    skip_where: str | None = None  # COLUMN=TEXT, or several texts joined by `|`
    assemblies: Literal["multiply", "ignore"] | None = None  # what the quantity of a row with parts under it does
    headings: Literal["materials", "notes", "counts"] | None = None
    times: int | None = None  # how often the whole list is wanted
    hidden_rows: Literal["keep", "skip"] | None = None
    struck_rows: Literal["keep", "skip"] | None = None
    unit: str | None = None
    decimal_mark: str | None = None  # a key of MARKS
    pair_order: Literal["size-first", "quantity-first"] | None = None  # of `12x8`
    blank_quantity: Literal["one", "skip", "above"] | None = None
    blank_material: Literal["above", "none"] | None = None
    keep_rows: frozenset[int] = frozenset()
    skip_rows: frozenset[int] = frozenset()
    heading_rows: frozenset[int] = frozenset()
    skip_bad_rows: bool = False
    keep_decimals: bool = False
    for_table: tuple[tuple[int, str, Any], ...] = ()  # a table's number, a field, and its value for that table alone

    def answered(self, answer: "Answer") -> "Choices":
        """Return these choices with an answer added."""
        return replace(self, **{name: self._with(name, value) for name, value in answer.changes.items()})

    def of_table(self, number: int) -> "Choices":
        """Return the choices that hold for one table."""
        own = self
        for table, name, value in self.for_table:
            own = own.answered(Answer("", {name: value})) if table == number else own
        return own

    def _with(self, name: str, value: Any) -> Any:
        if name == "carry_column" and self.carry_column:
            return f"{self.carry_column}+{value}"
        if name == "for_table":
            return self.for_table + value
        return getattr(self, name) | value if name in ROW_CHOICES else value


class Edit(TypedDict, total=False):
    """What the user typed over one row, or into a new one."""

    size: str
    quantity: str
    label: str
    material: str
    use: bool


Edits = Mapping[int, Edit]  # by `Entry.place`; places just beyond the first sheet's end are new rows


class Answer(NamedTuple):
    """One way to settle a question: the fields of `Choices` to set."""

    text: str
    changes: Mapping[str, Any]


class Excerpt(NamedTuple):
    """The cells that a question is about, among their neighbours."""

    names: tuple[str, ...]  # of the columns
    rows: tuple[tuple[int, tuple[str, ...]], ...]  # each with its number in the file
    marked_columns: frozenset[int] = frozenset()  # places in `names`
    marked_rows: frozenset[int] = frozenset()  # numbers
    caption: str = ""


class Question(InputError):
    """Something is unexplained and could change what is cut. It is raised where no reading is safe to go on with.

    `choice` is the field of `Choices` that it is about; plain `answers` map values of that field to their meaning.
    """

    def __init__(
        self,
        text: str,
        choice: str,
        answers: Mapping[str, str] | Sequence[Answer],
        assumed: str = "",
        excerpts: Sequence[Excerpt] = (),
    ) -> None:
        super().__init__(text)
        if isinstance(answers, Mapping):
            answers = [Answer(meaning, {choice: value}) for value, meaning in answers.items()]
        self.choice = choice
        self.answers = list(answers)
        self.assumed = assumed  # a sentence: what is planned while it stays open; "" where nothing is safe
        self.excerpts = list(excerpts)

    @property
    def doubt(self) -> str:
        """The question with what was assumed, for a plan that was made without an answer."""
        return f"{self} {self.assumed}"

    def about_table(self, number: int, name: str) -> "Question":
        """Return it for one table of several."""
        answers = [
            Answer(a.text, {"for_table": tuple((number, *c) for c in a.changes.items())})
            for a in self.answers
            if set(a.changes) <= set(COLUMN_CHOICES)
        ]
        return Question(f"In {name}: {self}", self.choice, answers, self.assumed, self.excerpts)
