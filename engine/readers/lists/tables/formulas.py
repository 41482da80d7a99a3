"""How flags name columns, and sizes and quantities that are made of several: `B`, `Sets*Qty`, `B:length`."""

from typing import NamedTuple

from ....errors import InputError
from ...files.table import quoted
from ...values.lengths_in_text import DASHED, FORMS, LAST, MARKED
from ..choices import HEADINGS, NONE
from ..headers import fold
from .columns import Column

EACH = ","  # as the form of a quantity: each column counts the pieces of one material
ACROSS = "across"  # as the form of both: each column counts the pieces of the length at its top
ADDED = "sum"  # as the form of a size: a length and what is added to it
IN_SETS = "()*"  # as the form of a quantity: the last column multiplies the sum of the others

_SIZE_SIGNS, _QUANTITY_SIGNS = "+/", "+*/-" + EACH
_WORDS = {"+": " + ", "*": " × ", "-": " − ", "/": " ÷ ", ADDED: " plus "}
_PLACES = {"1": "first", "2": "second", "3": "third", "4": "fourth", LAST: "last"}


class Formula(NamedTuple):
    """Columns and the way to take a number from them: a sign, one of `lengths_in_text.FORMS`, or "" for as it is."""

    columns: tuple[Column, ...] = ()
    form: str = ""

    def __str__(self) -> str:
        names = [str(column) for column in self.columns]
        if len(names) > 4:
            names[2:-1] = ["…"]
        if self.form in _PLACES:
            return f"the {_PLACES[self.form]} number in {names[0]}"
        if self.form in (MARKED, DASHED):
            return f"the length inside {names[0]}" if self.form == MARKED else f"{names[0]} as feet and inches"
        if self.form in (EACH, ACROSS):
            return f"{', '.join(names)}, {'a material' if self.form == EACH else 'a length'} each"
        if self.form == IN_SETS:
            return f"({' + '.join(names[:-1])}) × {names[-1]}"
        return _WORDS.get(self.form, "").join(names)

    @property
    def flag(self) -> str:
        """It as the value of a flag."""
        letters = [column.key for column in self.columns]
        if self.form == IN_SETS:
            return f"({'+'.join(letters[:-1])})*{letters[-1]}"
        if self.form == ADDED:
            return f"{'+'.join(letters)}:{ADDED}"
        return f"{letters[0]}:{self.form}" if self.form in FORMS else self.form.join(letters) or NONE

    @property
    def indices(self) -> list[int]:
        """The places of its columns."""
        return [column.index for column in self.columns]


def joined(columns: list[Column]) -> str:
    """Return the value of a flag that names these columns."""
    return Formula(tuple(columns), "+").flag


def size_named(columns: list[Column], text: str) -> Formula:
    """Read the value of `--size-column`."""
    name, _, form = text.rpartition(":")
    if form in FORMS and not _find(columns, text) and (column := _find(columns, name)):
        return Formula((column,), form)
    if form == ADDED and not _find(columns, text) and len(terms := columns_named(columns, name, "size")) > 1:
        return Formula(tuple(terms), ADDED)
    size = _formula(columns, text, _SIZE_SIGNS, "size")
    if not 1 <= len(size.columns) <= (2 if size.form == "/" else 3):
        raise InputError("The size takes one column; or feet, inches and a fraction; or a total over a quantity.")
    return size


def quantity_named(columns: list[Column], text: str) -> Formula:
    """Read the value of `--quantity-column`."""
    terms, bracket, sets = text.rpartition(")*")
    if bracket and terms.startswith("(") and not _find(columns, text) and (factor := _find(columns, sets)):
        return Formula((*columns_named(columns, terms[1:], "quantity"), factor), IN_SETS)
    quantity = _formula(columns, text, _QUANTITY_SIGNS, "quantity")
    if quantity.form == "/" and len(quantity.columns) > 2:
        raise InputError("A quantity with `/` takes two columns: a total length, and the size.")
    return quantity


def columns_named(columns: list[Column], text: str, role: str) -> list[Column]:
    """Read the value of a flag that names columns, joined by `+`."""
    return list(dict.fromkeys(_formula(columns, text, "+", role).columns))


def has_column(columns: list[Column], text: str | None) -> bool:
    """Whether the value of `--size-column` fits these columns."""
    try:
        return bool(text and size_named(columns, text))
    except InputError:
        return False


def _formula(columns: list[Column], text: str, signs: str, role: str) -> Formula:
    if text.casefold() in (NONE, HEADINGS):
        return Formula()
    if whole := _find(columns, text):
        return Formula((whole,))
    for sign in signs:
        found = [_find(columns, part) for part in text.split(sign)]
        if None not in found:
            return Formula(tuple(column for column in found if column), sign)
    names = ", ".join(f"{column.left + column.index + 1} {column}" for column in columns[:20])
    raise InputError(f"There is no column {quoted(text)} for the {role}. The columns are {names}.")


def _find(columns: list[Column], text: str) -> Column | None:
    key = fold(text.strip())
    matches = (
        [column for column in columns if key == str(column.left + column.index + 1)]
        or [column for column in columns if key and key == fold(column.name)]
        or [column for column in columns if key == column.letter.lower()]
    )
    return matches[0] if matches else None
