"""The columns of a list that a rule can name, and what they say of a piece: its group, or its amount of a measure."""

import re
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import cached_property, lru_cache
from operator import attrgetter
from typing import Protocol

from ..decimals import decimal_text
from ..errors import InputError
from ..messages import either, plural, say
from ..readers.files.table import Stored
from ..readers.items import ItemList, Notation
from ..readers.values.decimal_marks import evidence_in
from ..readers.values.measures import UNITS, parse_size, readings, unit_named
from ..readers.values.numerals import plain, without_dust
from .bin_rules import Limits
from .names import name_key

_UNIT_IN_A_NAME = re.compile(r"[(\[] ?([^)\]]+?) ?[)\]]$|[ _/]([^ _/(\[]+)$")
_REMEMBERED = 2**16  # cells, since a column repeats its few
_NAMED = 8  # values or rows, in a refusal


class Tagged(Protocol):
    """A row of a list, or a piece of a plan."""

    @property
    def label(self) -> str: ...
    @property
    def order(self) -> str: ...
    @property
    def carried(self) -> tuple[str, ...]: ...


class Columns:
    """The label, the order and the carried columns of one list, by their names."""

    def __init__(self, item_list: ItemList) -> None:
        self._list = item_list
        self._cells: dict[str, Callable[[Tagged], str]] = {
            name: _carried(place) for place, name in enumerate(item_list.carried)
        }
        for name, field in ((item_list.order_column or "Order", "order"), (item_list.label_column or "Label", "label")):
            if any(map(attrgetter(field), item_list.items)):
                self._cells.setdefault(name, attrgetter(field))

    @property
    def names(self) -> list[str]:
        """All of them, the carried ones first."""
        return list(self._cells)

    def find(self, name: str) -> str | None:
        """Return the list's name for a column, whatever its case and spacing, and with or without its unit."""
        for key in (str, name_key, _without_unit):
            if len(alike := [own for own in self._cells if key(own) == key(name)]) == 1:
                return alike[0]
        return None

    def named(self, name: str) -> str:
        """Return what `find` does, or refuse the name."""
        if found := self.find(name):
            return found
        if not self._cells:
            raise InputError(say("The list has no column “{name}”.", name=name))
        known = either(f"“{own}”" for own in self.names[:_NAMED])
        raise InputError(say("The list has no column “{name}”. Choose {columns}.", name=name, columns=known))

    def group(self, column: str, of: Tagged) -> str:
        """Return what a piece's cell has in common with those that differ only in case or spacing."""
        return _key(self._cells[column](of)) if column in self._cells else ""

    def values(self, column: str) -> list[str]:
        """Return a column's groups, each in its first spelling."""
        spellings: dict[str, str] = {}
        for text in filter(str.strip, map(self._cells[column], self._list.items)):
            spellings.setdefault(_key(text), text)
        return list(spellings.values())

    def value_named(self, column: str, text: str) -> str:
        """Return the list's spelling of one of a column's groups, or refuse it."""
        values = self.values(column)
        if found := next((value for value in values if _key(value) == _key(text)), None):
            return found
        known = [f"“{value}”" for value in values[:_NAMED]]
        said = say("No row says “{text}” under “{column}”. It has {values}.", text=text, column=column, values=known)
        raise InputError(said if known else say("The column “{column}” is empty.", column=column))

    def amount(self, column: str, of: Tagged) -> Fraction:
        """Return one piece's amount in a column that `with_plain_amounts` has gone through."""
        return _number(self._cells[column](of))

    @cached_property
    def measures(self) -> list[str]:
        """The columns that the reader took for measures, and that have a plain amount in every row."""
        is_plain = _plain_amount(self._list.notation).fullmatch
        return [name for name in with_role(self._list, "measure") if all(map(is_plain, self.texts(name)))]

    def texts(self, column: str) -> set[str]:
        """Return a column's distinct cells."""
        return set(map(self._cells[column], self._list.items))


def with_role(item_list: ItemList, role: str) -> list[str]:
    """Return the carried columns that hold measures, or angles, or the like."""
    return [name for name, its_role in zip(item_list.carried, item_list.roles, strict=False) if its_role == role]


def cell_reader(item_list: ItemList, column: str) -> Callable[[Tagged], str]:
    """Return the function that gives a piece's text in a carried column."""
    if column not in item_list.carried:
        raise InputError(say("The list has no column “{name}”.", name=column))
    return _carried(item_list.carried.index(column))


def unit_of_column(name: str) -> str:
    """Return the unit that ends a column's name, if any."""
    found = _UNIT_IN_A_NAME.search(plain(name))
    return unit_named(found[1] or found[2]) if found else ""


def read_amount(text: str, column: str, notation: Notation) -> Fraction:
    """Read a typed limit, in the unit of its column."""
    unit = unit_of_column(column)
    return parse_size(text, Notation(unit, UNITS[unit].measure if unit else "length", notation.decimal_mark))


def listed_limits(limits: Limits, columns: Columns) -> Limits:
    """Return the least of the limits on each measure that the list has, under its name and in its unit."""
    least: dict[str, Fraction] = {}
    for name, limit in limits:
        if column := columns.find(name):
            theirs, ours = unit_of_column(name), unit_of_column(column)
            if theirs and ours and UNITS[theirs].measure != UNITS[ours].measure:
                raise InputError(say("The limit on “{limit}” cannot hold for “{column}”.", limit=name, column=column))
            limit *= UNITS[theirs].factor / UNITS[ours].factor if theirs and ours else 1
            least[column] = min(limit, least.get(column, limit))
    return tuple(least.items())


def with_plain_amounts(item_list: ItemList, limited: Iterable[str]) -> ItemList:
    """Write the measures' cells as bare numbers with the list's decimal mark, so that nobody has to guess again.

    A bad cell is refused in a column that is `limited`. Any other column is then left as it is.
    """
    limited = list(limited)
    for column in limited:
        item_list = _rewritten(item_list, column)
    for column in with_role(item_list, "measure"):
        with suppress(InputError):
            item_list = item_list if column in limited else _rewritten(item_list, column)
    return item_list


def _rewritten(item_list: ItemList, column: str) -> ItemList:
    if column not in item_list.carried:
        raise InputError(say("The column “{column}” holds no amounts.", column=column))
    place, notation = item_list.carried.index(column), item_list.notation
    cell, is_plain = _carried(place), _plain_amount(notation).fullmatch
    texts = set(map(cell, item_list.items))
    mark = evidence_in(texts).mark or notation.decimal_mark
    if mark == notation.decimal_mark and all(map(is_plain, texts)):
        return item_list
    amounts = _amounts(texts, mark, unit_of_column(column))
    if bad := [item for item in item_list.items if cell(item) not in amounts]:
        said = plural(
            "“{column}” needs a number, zero or more, in row {rows}.",
            "“{column}” needs a number, zero or more, in {count} rows, such as {rows}.",
            len(bad),
            column=column,
            rows=[str(item.row) for item in bad[:_NAMED]],
        )
        raise InputError(said)
    written = {text: decimal_text(amount).replace(".", notation.decimal_mark) for text, amount in amounts.items()}
    items = (
        item._replace(carried=(*item.carried[:place], written[cell(item)], *item.carried[place + 1 :]))
        for item in item_list.items
    )
    return replace(item_list, items=tuple(items))


def _amounts(texts: Iterable[str], mark: str, unit: str) -> dict[str, Fraction]:
    """Return the amount in each cell that has one. Where the column names no unit, its cells must all have the same."""
    sizes = {}
    for text in texts:
        with suppress(InputError):
            with_point, with_comma = readings(text.strip())
            is_comma = mark == "," and not isinstance(text, Stored)
            if size := (with_comma or with_point) if is_comma else (with_point or with_comma):
                sizes[text] = size
    unit = unit or min((size.unit for size in sizes.values() if size.unit), default="")
    return {
        text: without_dust(size.value * (UNITS[size.unit].factor / UNITS[unit].factor if size.unit else 1))
        for text, size in sizes.items()
        if not size.unit or UNITS[size.unit].measure == UNITS[unit].measure
    }


def _carried(place: int) -> Callable[[Tagged], str]:
    return lambda of: of.carried[place] if place < len(of.carried) else ""


def _plain_amount(notation: Notation) -> re.Pattern[str]:
    return re.compile(rf"[0-9]{{1,18}}(?:[{notation.decimal_mark}][0-9]{{1,12}})?")


def _without_unit(name: str) -> str:
    return name_key(re.sub(r"[(\[].*", "", name))


@lru_cache(maxsize=_REMEMBERED)
def _number(text: str) -> Fraction:
    return Fraction(text.replace(",", "."))


_key = lru_cache(maxsize=_REMEMBERED)(name_key)
