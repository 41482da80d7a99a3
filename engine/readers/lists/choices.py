"""What the user may say about a list in place of a guess, and the questions that lead them to say it."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal, NamedTuple, Self, TypedDict

from ...errors import InputError
from ...messages import Text, either, paragraph, say
from ..files.table import quoted
from ..values.numerals import Mark

NONE = "none"  # as a column: the list has no such column
HEADINGS = "headings"  # as the material column: a heading names the material of the rows under it
CELL = "cell "  # before a column's index, as a key of an `Edit`: any other cell of the row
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
    measure_column: str | None = None  # likewise: further measures, which every item must have
    column: tuple[str, ...] = ()  # NAME=ROLE, for a role that has no field of its own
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
    sheets: tuple[str, ...] = ()  # of a stock file: those to read, or `*`
    kind: tuple[str, ...] = ()  # in a stock file: TEXT=offcut, TEXT=new or TEXT=skip
    keep_rows: frozenset[int] = frozenset()
    skip_rows: frozenset[int] = frozenset()
    heading_rows: frozenset[int] = frozenset()
    skip_bad_rows: bool = False
    keep_decimals: bool = False
    for_table: tuple[tuple[int | str, str, Any], ...] = ()  # a table's number or sheet, a field, and its value

    def answered(self, answer: "Answer") -> Self:
        """Return these choices with an answer added."""
        return replace(self, **{name: self._with(name, value) for name, value in answer.changes.items()})

    def of_table(self, number: int, sheet: str = "") -> Self:
        """Return the choices that hold for one table."""
        own = self
        for table, name, value in self.for_table:
            if table in (number, sheet):
                own = own.answered(Answer("", {name: value}))
        return own

    def _with(self, name: str, value: Any) -> Any:
        before = getattr(self, name)
        if name == "carry_column" and before:
            return f"{before}+{value}"
        if isinstance(before, tuple):
            return before + value
        return before | value if name in ROW_CHOICES else value


def settings_in(settings: Iterable[str], allowed: Sequence[str]) -> dict[str, str]:
    """Split each `NAME=VALUE`. Names are compared without their case."""
    found = {}
    for setting in settings:
        name, sign, value = setting.rpartition("=")
        if not sign or value not in allowed:
            raise InputError(
                say("{setting} must end in = and one of {values}.", setting=quoted(setting, 60), values=either(allowed))
            )
        found[name.strip().casefold()] = value
    return found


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

    text: Text
    changes: Mapping[str, Any]

    @property
    def skips_rows(self) -> bool:
        """Whether it leaves out rows that it names, or those with a bad cell."""
        names = {*self.changes, *(name for _, name, _ in self.changes.get("for_table", ()))}
        return not names.isdisjoint(("skip_rows", "skip_bad_rows"))


class Excerpt(NamedTuple):
    """The cells that a question is about, among their neighbours."""

    names: tuple[str, ...]  # of the columns
    rows: tuple[tuple[int, tuple[str, ...]], ...]  # each with its number in the file
    marked_columns: frozenset[int] = frozenset()  # places in `names`
    marked_rows: frozenset[int] = frozenset()  # numbers
    caption: Text = ""


class Question(InputError):
    """Something is unexplained and could change what is cut. It is raised where no reading is safe to go on with.

    `choice` is the field of `Choices` that it is about; plain `answers` map values of that field to their meaning.
    """

    def __init__(
        self,
        text: Text,
        choice: str,
        answers: Mapping[str, Text] | Sequence[Answer],
        assumed: Text | None = None,
        excerpts: Sequence[Excerpt] = (),
    ) -> None:
        super().__init__(text)
        if isinstance(answers, Mapping):
            answers = [Answer(meaning, {choice: value}) for value, meaning in answers.items()]
        self.choice = choice
        self.answers = list(answers)
        self.assumed = assumed  # a sentence: what is planned while it stays open; None where nothing is safe
        self.excerpts = list(excerpts)

    @property
    def doubt(self) -> Text:
        """The question with what was assumed, for a plan that was made without an answer."""
        return paragraph(self.message, self.assumed)

    def about_table(self, number: int, name: Text) -> "Question":
        """Return it for one table of several. An answer that names a column by its name holds for them all."""
        answers = []
        for answer in self.answers:
            if set(answer.changes) <= set(COLUMN_CHOICES):
                changes = tuple((number, *change) for change in answer.changes.items())
                answers.append(Answer(answer.text, {"for_table": changes}))
            elif "column" in answer.changes:
                answers.append(answer)
        text = say("In {table}: {question}", table=name, question=self.message)
        return Question(text, self.choice, answers, self.assumed, self.excerpts)
