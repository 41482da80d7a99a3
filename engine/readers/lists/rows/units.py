"""The one unit of a list, and its sizes in that unit."""

from collections import Counter
from collections.abc import Iterator
from fractions import Fraction

from ....decimals import decimal_text
from ....messages import Text, paragraph, plural, say
from ...files.table import quoted
from ...items import Measure, Notation
from ...values.measures import UNITS
from ...values.numerals import Mark, without_dust
from ..choices import Question
from ..meanings.layout import UNIT
from .entry import Amount, Entry, Fault
from .findings import Finding, Rows

_LIKE_RATIO = 10  # a size with no unit that is this far from those with one may be in another unit
_MOST_FEET = 24  # among feet and inches, a bare number up to this could be either
_MEASURES = {"length": say("length"), "weight": say("weight"), "volume": say("volume")}
_IMPERIAL = {"in", "ft", "yd"}


def other_measures(rows: Rows) -> Iterator[Finding]:
    """Find the sizes that are weights among lengths, or the like."""
    units = units_of(rows.amounts)
    if len({UNITS[unit].measure for unit in (*units, rows.choices.unit) if unit}) > 1:
        measure = _measure(rows, units)
        for amount in rows.amounts:
            if (unit := amount.size.unit or amount.entry.unit) and UNITS[unit].measure != measure:
                text = say(
                    "The size {cell} is a measure of {own}, but the others are of {usual}. Mend it, or leave it out.",
                    cell=quoted(amount.entry.size),
                    own=_MEASURES[UNITS[unit].measure],
                    usual=_MEASURES[measure],
                )
                yield amount.entry, Fault(text)


def units_of(amounts: list[Amount]) -> list[str]:
    """Return the units of these sizes, the commonest first; "" is among them if some have none."""
    return [unit for unit, _ in Counter([amount.size.unit or amount.entry.unit for amount in amounts]).most_common()]


def _measure(rows: Rows, units: list[str]) -> Measure:
    """A column of units that has a length in it is that of a parts list, in which only the lengths are cut."""
    measures = [UNITS[unit].measure for unit in (rows.choices.unit, *units) if unit]
    return "length" if "length" in measures and rows.layout.column(UNIT) and not rows.choices.unit else measures[0]


def notation_of(rows: Rows, mark: Mark) -> Notation:
    """The list's unit is the one that the user or the header names, else the finest in its cells."""
    units, styles = units_of(rows.pieces), {piece.size.style for piece in rows.pieces}
    named = sorted(filter(None, units), key=lambda unit: UNITS[unit].factor)
    if not named:
        measure = rows.layout.size.columns[0].title.measure
        return Notation("", measure, mark, "fractions" if "fractions" in styles else "decimal")
    unit = rows.choices.unit or _common_unit(named, rows.layout.size_unit)
    if "" in units:
        check_bare_sizes(rows.pieces, unit, named)
    if unit == "in" and ("feet and inches" in styles or "ft" in named):
        return Notation(unit, "length", mark, "feet and inches")
    has_fractions = "fractions" in styles and set(named) <= _IMPERIAL
    return Notation(unit, UNITS[unit].measure, mark, "fractions" if has_fractions else "decimal")


def _common_unit(named: list[str], stated: str) -> str:
    unit = stated if stated and UNITS[stated].measure == UNITS[named[0]].measure else named[0]
    if unit in ("ft", "yd") and "in" in named:
        return "in"  # inches have no exact decimals in feet
    if not stated and unit in _IMPERIAL and not set(named) <= _IMPERIAL:
        return "mm"  # nor have metres in inches
    return unit


def check_bare_sizes(amounts: list[Amount], unit: str, written: list[str]) -> None:
    """A size with no unit takes that of the others, if they have one unit and it is of their magnitude."""
    known = [amount.size.value for amount in amounts if (amount.size.unit or amount.entry.unit) == unit]
    has_feet = unit == "in" and ("ft" in written or any(a.size.style == "feet and inches" for a in amounts))
    is_one = bool(known) and (len(written) == 1 or set(written) == {"in", "ft"})
    low, high = (min(known) / _LIKE_RATIO, max(known) * _LIKE_RATIO) if is_one else (1, 0)
    for entry, size, *_ in amounts:
        may_be_feet = has_feet and size.value <= _MOST_FEET and size.style == "decimal"
        if not (size.unit or entry.unit) and (may_be_feet or not low <= size.value <= high):
            raise _ask_unit(entry, unit, written)


def _ask_unit(entry: Entry, unit: str, written: list[str]) -> Question:
    usual = {"length": ("in", "ft") if unit in _IMPERIAL else ("mm", "cm", "m"), "weight": ("g", "kg"), "volume": ()}
    text = say(
        "Row {row}: {cell} has no unit, while other sizes have one. In which unit are the sizes that name none?",
        row=str(entry.row),
        cell=quoted(entry.size),
    )
    return Question(text, "unit", {key: key for key in (*written, *usual[UNITS[unit].measure])})


def sizes_in(rows: Rows, unit: str, notes: list[Text]) -> list[Fraction]:
    """Return each piece's size in the list's unit, without float dust."""
    sizes = []
    rounded: list[tuple[Entry, Fraction]] = []
    cleaned: dict[int, Fraction] = {}  # by the identity of a size, which all the rows of one text share
    for entry, (value, own_unit, _), _, _, _, _ in rows.pieces:
        if id(value) not in cleaned:
            cleaned[id(value)] = value if rows.choices.keep_decimals else without_dust(value)
        if (clean := cleaned[id(value)]) is not value:
            rounded.append((entry, clean))
        own_unit = own_unit or entry.unit or unit
        sizes.append(clean if own_unit == unit else clean * UNITS[own_unit].factor / UNITS[unit].factor)
    if rounded:
        entry, value = rounded[0]
        first = say(
            "{cell} in row {row} is rounded to {number}.",
            cell=quoted(entry.size),
            row=str(entry.row),
            number=decimal_text(value),
        )
        more = plural("So is {count} more size.", "So are {count} more sizes.", len(rounded) - 1)
        notes.append(paragraph(first, more if rounded[1:] else None))
    return sizes
