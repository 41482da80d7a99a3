"""How flags name columns, and what is made of several, or of a part of one: `B`, `Sets*Qty`, `B:length`."""

import re
from typing import NamedTuple

from ....errors import InputError
from ....messages import Text, say
from ...files.table import quoted
from ...values.lengths_in_text import DASHED, FORMS, LAST, MARKED
from ...values.numerals import fold
from ..choices import HEADINGS, NONE
from .columns import Column

EACH = ","  # each column holds the sizes of one material, or counts its pieces
TOGETHER = "together"  # as the form of a size: each column holds sizes, all of one material
ACROSS = "across"  # as the form of both: each column counts the pieces of the length at its top
ADDED = "sum"  # as the form of a size: a length and what is added to it
IN_SETS = "()*"  # as the form of a quantity: the last column multiplies the sum of the others
FILLED = "(filled)"  # among the texts of a switch: any text at all

_SIGNS = {"+": " + ", "*": " × ", "-": " − ", "/": " ÷ ", ADDED: " + "}
_JOINED_BY = {ADDED: "+", TOGETHER: EACH}  # the forms that a flag names after a colon
_MOST_NAMES = 4
_LISTED_COLUMNS = 20


class Formula(NamedTuple):
    """Columns and the way to take a value from them: a sign, one of `lengths_in_text.FORMS`, or "" for as it is."""

    columns: tuple[Column, ...] = ()
    form: str = ""

    def __str__(self) -> str:
        return str(self.text)

    @property
    def text(self) -> Text:
        """It for a sentence."""
        if self.form in FORMS:
            return _inside(self.columns[0].text, self.form)
        if self.form not in _SIGNS and self.form != IN_SETS:
            names = [column.text for column in self.columns]
            return say("{columns}", columns=names if len(names) <= _MOST_NAMES else [*names[:2], "…", names[-1]])
        signs = [quoted(column.name) if column.name else column.letter for column in self.columns]
        if len(signs) > _MOST_NAMES:
            signs[2:-1] = ["…"]
        return f"({' + '.join(signs[:-1])}) × {signs[-1]}" if self.form == IN_SETS else _SIGNS[self.form].join(signs)

    def described(self) -> Text:
        """Return that, with the first cells where it is just one column."""
        return self.text if self.form else self.columns[0].described()

    @property
    def flag(self) -> str:
        """It as the value of a flag."""
        letters = [column.key for column in self.columns]
        if self.form == IN_SETS:
            return f"({'+'.join(letters[:-1])})*{letters[-1]}"
        if self.form in FORMS or self.form in _JOINED_BY:
            return f"{_JOINED_BY.get(self.form, '').join(letters)}:{self.form}"
        return (self.form or "+").join(letters) or NONE

    @property
    def indices(self) -> list[int]:
        """The places of its columns."""
        return [column.index for column in self.columns]

    @property
    def is_inside_text(self) -> bool:
        """Whether it takes a length out of a text, whose rest may mean something else."""
        return self.form in FORMS and self.form != DASHED

    @property
    def spent(self) -> tuple[Column, ...]:
        """The columns that can mean nothing else. A divisor keeps its own meaning."""
        if self.is_inside_text:
            return ()
        return self.columns[:1] if self.form == "/" else self.columns

    @property
    def has_feet(self) -> bool:
        """Whether it is a size in parts that begins with feet or metres, and not with inches."""
        if self.form != "+":
            return False
        first, second, *third = self.columns
        return bool(third) or first.title.unit == "ft" or not (second.has_fractions or second.title.says("fraction"))


class Switch(NamedTuple):
    """A column in which some texts, in lower case, take a row off the list."""

    column: Column
    texts: frozenset[str]

    @classmethod
    def of(cls, formula: Formula) -> "Switch":
        """Return the switch whose `formula` this is."""
        return cls(formula.columns[0], frozenset(formula.form[1:].split("|")))

    @property
    def formula(self) -> Formula:
        """It as the source of a role."""
        return Formula((self.column,), f"={'|'.join(sorted(self.texts))}")

    @property
    def flag(self) -> str:
        """It as the value of `--skip-where`."""
        return self.column.key + self.formula.form

    def leaves_out(self, cell: str) -> bool:
        """Whether a row with this cell is not to be cut."""
        return cell.lower() in self.texts or (FILLED in self.texts and bool(cell.strip("-–—")))


def joined(columns: list[Column]) -> str:
    """Return the value of a flag that names these columns."""
    return Formula(tuple(columns)).flag


def columns_named(columns: list[Column], text: str) -> Formula:
    """Read the value of a flag that names columns, joined by `+`."""
    return Formula(tuple(dict.fromkeys(_formula(columns, text or NONE, "+").columns)))


def size_named(columns: list[Column], text: str) -> Formula:
    """Read the value of `--size-column`."""
    names, _, form = text.rpartition(":")
    if not _find(columns, text):
        if form in FORMS and (column := _find(columns, names)):
            return Formula((column,), form)
        if form in _JOINED_BY and len(terms := _formula(columns, names, _JOINED_BY[form]).columns) > 1:
            return Formula(terms, form)
    size = _formula(columns, text, "+/" + EACH)
    if not size.columns or len(size.columns) > {"/": 2, "+": 3}.get(size.form, len(columns)):
        raise InputError(say("The size takes one column; or feet, inches and a fraction; or a total over a quantity."))
    return size


def quantity_named(columns: list[Column], text: str) -> Formula:
    """Read the value of `--quantity-column`."""
    name, _, form = text.rpartition(":")
    if form in FORMS and not _find(columns, text) and (column := _find(columns, name)):
        return Formula((column,), form)
    terms, bracket, sets = text.rpartition(")*")
    if bracket and terms.startswith("(") and not _find(columns, text) and (factor := _find(columns, sets)):
        return Formula((*columns_named(columns, terms[1:]).columns, factor), IN_SETS)
    quantity = _formula(columns, text, "+*/-" + EACH)
    if quantity.form == "/" and len(quantity.columns) > 2:
        raise InputError(say("A quantity with `/` takes two columns: a total length, and the size."))
    return quantity


def switch_named(columns: list[Column], text: str) -> Formula:
    """Read the value of `--skip-where`."""
    name, equals, texts = text.partition("=")
    found = columns_named(columns, name).columns
    if not found:
        return Formula()
    if not equals:
        raise InputError(
            say("{text} does not say which rows to skip. Write COLUMN=TEXT, as in Status=Cut.", text=quoted(text))
        )
    return Switch(found[0], frozenset(part.strip().lower() for part in texts.split("|"))).formula


def has_column(columns: list[Column], text: str | None) -> bool:
    """Whether the value of `--size-column` fits these columns."""
    try:
        return bool(text and size_named(columns, text))
    except InputError:
        return False


def _inside(column: Text, form: str) -> Text:
    if form == MARKED:
        return say("the length inside {column}", column=column)
    if form == DASHED:
        return say("{column} as feet and inches", column=column)
    if form == LAST:
        return say("the last number in {column}", column=column)
    return say("number {place} in {column}", place=form, column=column)


def _formula(columns: list[Column], text: str, signs: str) -> Formula:
    if text.casefold() in (NONE, HEADINGS):
        return Formula()
    if whole := _find(columns, text):
        return Formula((whole,))
    for sign in signs:
        found = [_find(columns, part) for part in text.split(sign)]
        if None not in found:
            return Formula(tuple(column for column in found if column), sign)
    text = next(part for part in text.split("+") if not _find(columns, part))
    names = [f"{c.left + c.index + 1} {quoted(c.name) if c.name else c.letter}" for c in columns[:_LISTED_COLUMNS]]
    raise InputError(say("There is no column {name}. The columns are {columns}.", name=quoted(text), columns=names))


def _find(columns: list[Column], text: str) -> Column | None:
    key = fold(text.strip())
    matches = (
        [column for column in columns if key == str(column.left + column.index + 1)]
        or [column for column in columns if key and key == fold(column.name)]
        or [column for column in columns if key == column.letter.lower()]
        or [column for column in columns if key and key == fold(re.sub(r" ?[(\[].*", "", column.name))]
    )
    return matches[0] if matches else None
