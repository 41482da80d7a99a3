"""What a program can pass for a list: a file, its bytes, a data frame, or rows."""

import argparse
import csv
import io
import os
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from itertools import compress
from pathlib import Path
from typing import Any, NoReturn

from ..commands import list_flags
from ..decimals import decimal_text, exact
from ..errors import InputError
from ..readers.dstv.bundles import leads_to_nc
from ..readers.items import Item, ItemList, Notation
from ..readers.lists.choices import Choices
from ..readers.lists.intake import read_list, source_at
from ..readers.values.measures import UNITS, convert, parse_size, unit_of

_NAME = "list"


def read_source(
    source: Any, reading: Sequence[str], strict: bool, measures: Sequence[str] = (), groups: Sequence[str] = ()
) -> list[ItemList]:
    """Return the lists that `source` stands for: several only where it is several paths."""
    choices = list_flags.with_rule_columns(_choices(reading), measures, groups)
    if isinstance(source, str | os.PathLike | bytes):
        return [read_list(source, choices, name=_NAME, strict=strict)]
    if hasattr(source, "to_csv"):
        return [read_list(source.to_csv(index=False).encode(), choices, name=_NAME, strict=strict)]
    if isinstance(source, Mapping) or not isinstance(source, Iterable):
        raise InputError(f"A list is a file, several files or rows, not this {type(source).__name__}.")
    rows = list(source)
    if rows and all(isinstance(row, str | os.PathLike) for row in rows):
        return _read_paths(list(map(Path, rows)), choices, strict)
    if rows and all(isinstance(row, Mapping) for row in rows):
        return [read_list(_as_csv(rows), choices, name=_NAME, strict=strict)]
    return [convert(_plain_rows(rows), choices.unit or "")]


def _read_paths(paths: Sequence[Path], choices: Choices, strict: bool) -> list[ItemList]:
    """All NC files are one list."""
    are_nc = list(map(leads_to_nc, paths))
    lists = [read_list(path, choices, strict=strict) for path, is_nc in zip(paths, are_nc, strict=True) if not is_nc]
    if any(are_nc):
        name, data = source_at(list(compress(paths, are_nc)))
        lists.insert(0, read_list(data, choices, name=name, strict=strict))
    return lists


def as_text(value: object) -> str:
    """Return a size, a count or a price as a flag would have it."""
    if value is None or isinstance(value, str):
        return value or ""
    number = exact(value)  # type: ignore[arg-type]
    return text if Fraction(text := decimal_text(number)) == number else str(number)


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"The flags for reading are not understood: {message}.")


def _choices(flags: Sequence[str]) -> Choices:
    parser = _Parser(add_help=False)
    list_flags.add_arguments(parser)
    parser.add_argument("--format", choices=("benchmark", "list"), default="list")
    options = parser.parse_args([flags] if isinstance(flags, str) else list(flags))
    return list_flags.choices_of(options)


def _as_csv(rows: Sequence[Mapping[str, Any]]) -> bytes:
    text = io.StringIO()
    writer = csv.DictWriter(text, dict.fromkeys(name for row in rows for name in row))
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue().encode()


def _plain_rows(rows: Sequence[Any]) -> ItemList:
    """Read rows of (size, quantity, label, material, order), of which all but the size may be left off."""
    table = [[*row] if isinstance(row, Iterable) and not isinstance(row, str) else [row] for row in rows]
    unit = next(filter(None, (unit_of(row[0]) for row in table if row and isinstance(row[0], str))), "")
    notation = Notation(unit, UNITS[unit].measure) if unit else Notation()
    items = []
    for number, row in enumerate(table, 1):
        try:
            items.append(_item(row, number, notation))
        except InputError as error:
            raise InputError(f"Row {number}: {error}") from None
    return ItemList(tuple(item for item in items if item.quantity), notation, _NAME)


def _item(row: list[Any], number: int, notation: Notation) -> Item:
    if not 1 <= len(row) <= 5:
        raise InputError(
            f"A row has a size, and then may have a quantity, label, material and order; not {len(row)} values."
        )
    size = parse_size(row[0], notation) if isinstance(row[0], str) else exact(row[0])
    quantity = exact(row[1], "A quantity") if len(row) > 1 else Fraction(1)
    if size <= 0:
        raise InputError(f"A size must be above zero, not {decimal_text(size)}.")
    if quantity < 0 or quantity.denominator > 1:
        raise InputError(f"A quantity must be a whole number, zero or more, not {decimal_text(quantity)}.")
    label, material, order = ("" if text is None else str(text) for text in [*row[2:], None, None, None][:3])
    return Item(size, int(quantity), label, material, number, order)
