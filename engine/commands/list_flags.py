"""Reading an item list on the command line: a flag for every guess, and an account on standard error."""

import argparse
import re
import sys
from collections.abc import Sequence
from dataclasses import fields, replace
from pathlib import Path
from typing import Any

from ..limits import MAX_ROWS
from ..messages import say
from ..readers.files.opening import SEPARATORS
from ..readers.items import ItemList
from ..readers.lists.choices import COLUMN_CHOICES, MARKS, ROW_CHOICES, Answer, Choices
from ..readers.values.measures import UNITS, unit_named

_ASSEMBLIES = ("multiply", "ignore")
_SIGNS = {",": "comma", ";": "semicolon", "\t": "tab", "\\t": "tab", "|": "bar", " ": "space", ".": "point"}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add a flag for each guess about a list but `format`, which the solve command has."""
    group = parser.add_argument_group(
        "reading an item list", "Each is guessed if left out. A COLUMN is a name, a letter or a number."
    )
    add = group.add_argument
    add("--sheet", metavar="NAME", help="the sheet of a workbook, by name or number")
    add("--encoding", metavar="NAME", help="of a text file, such as utf-8, cp1250 or mac-roman")
    add("--separator", type=_sign_name, choices=SEPARATORS, help="list, plus: typed items; none: one column")
    add(
        "--shape",
        choices=("rows", "turned", "across", "columns"),
        help="a piece in each row, or in each column; lengths across the top; each column a list of sizes",
    )
    add("--tables", metavar="N,...", help="which of the file's tables and sheets hold pieces, or all")
    add("--tables-as", choices=("one", "materials"), help="several tables as one list, or as a material each")
    add(
        "--size-column",
        metavar="COLUMN",
        help="or FEET+INCHES+FRACTION, TOTAL/QUANTITY, COLUMN:length, :last, :1, :ft-in, A+B:sum, A,B, A,B:together",
    )
    add(
        "--quantity-column",
        metavar="COLUMN",
        help="or none, A*B, A+B, (A+B)*C, A-B, TOTAL/SIZE, or A,B for a material each",
    )
    add("--label-column", metavar="COLUMN", help="or several joined by +, or none")
    add("--material-column", metavar="COLUMN", help="or several joined by +, or headings, or none")
    add("--order-column", metavar="COLUMN", help="names the customer's order; or none")
    add("--unit-column", metavar="COLUMN", help="holds the unit of each size; or none")
    add("--carry-column", action=_AddUp, metavar="COLUMN", help="does not change the cut; or several joined by +")
    add("--skip-where", metavar="COLUMN=TEXT", help="leave out the rows with this text, or one of several joined by |")
    add("--assemblies", choices=_ASSEMBLIES, help="what an assembly's quantity does to those of its parts")
    add("--headings", choices=("materials", "notes", "counts"), help="what the lines of text among the pieces are")
    add("--times", type=_times, metavar="N", help="how often the whole list is wanted")
    add("--unit", type=_unit, metavar="UNIT", help="of the list, and of the sizes that name none")
    add("--decimal-mark", type=_sign_name, choices=MARKS, help="settles numbers such as 2,400")
    add("--blank-quantity", choices=("one", "skip", "above"), help="what an empty quantity means")
    add("--blank-material", choices=("above", "none"), help="what an empty material means")
    add("--keep-decimals", action="store_true", help="do not round 499.9999997 to 500")
    add_row_arguments(group)


def add_row_arguments(group: "argparse._ArgumentGroup") -> None:
    """Add the flags on rows, which a stock file has too."""
    add = group.add_argument
    add("--header-row", type=int, metavar="ROW", help="the row that names the columns; 0 for none")
    add("--hidden-rows", choices=("keep", "skip"), help="rows that the sheet hides or filters out")
    add("--struck-rows", choices=("keep", "skip"), help="rows that are struck through")
    add("--pair-order", choices=("size-first", "quantity-first"), help="settles items such as 12x8")
    add(
        "--keep-rows",
        action=_AddUp,
        type=_rows,
        metavar="ROW,...",
        help="items, though they look like totals or titles",
    )
    add("--skip-rows", action=_AddUp, type=_rows, metavar="ROW,...", help="rows to leave out")
    add("--heading-rows", action=_AddUp, type=_rows, metavar="ROW,...", help="name the material of the rows below")
    add("--skip-bad-rows", action="store_true", help="leave out every row with a bad cell, and say which")
    add(
        "--for-table",
        action=_AddUp,
        nargs=3,
        metavar=("N", "FLAG", "VALUE"),
        help="a flag for one table: 2 size-column F",
    )


def choices_of(options: argparse.Namespace) -> Choices:
    """Return what the flags say."""
    given: dict[str, Any] = {field.name: getattr(options, field.name, None) for field in fields(Choices)}
    given |= {name: tuple(value) for name, value in given.items() if isinstance(value, list)}
    return Choices(**{name: value for name, value in given.items() if value is not None})


def with_rule_columns(choices: Choices, measures: Sequence[str], groups: Sequence[str]) -> Choices:
    """A column that a rule names has that meaning, and is not asked about."""
    for column in groups:
        choices = choices.answered(Answer("", {"carry_column": column}))
    return replace(choices, measure_column="+".join(measures) or None)


def read_list(
    path: str | Path, options: argparse.Namespace, measures: Sequence[str] = (), groups: Sequence[str] = ()
) -> ItemList:
    """Return the list in a file, and tell on standard error what was understood, skipped and left in doubt."""
    from ..readers.lists import account
    from ..readers.lists.flags import answer_lines
    from ..readers.lists.intake import settled, source_at
    from ..readers.lists.reading import read_file

    nc_paths = getattr(options, "nc_paths", ())
    name, data = source_at(list(map(Path, nc_paths if path in nc_paths else [path])))
    reading = read_file(data, name, with_rule_columns(choices_of(options), measures, groups))
    item_list = settled(reading, name, getattr(options, "strict", False))
    lines = account.all_lines(reading)
    for question in reading.questions:
        lines += [say("In doubt: {doubt} To settle it, add one of:", doubt=question.doubt), *answer_lines(question)]
    print(f"{name}: {account.totals_line(item_list)}.", *lines, sep="\n  ", file=sys.stderr)
    return item_list


class _AddUp(argparse.Action):
    """A flag whose values add up, as the answers to several questions must."""

    def __call__(
        self, parser: argparse.ArgumentParser, options: argparse.Namespace, value: Any, flag: Any = None
    ) -> None:
        if self.dest == "for_table":
            value = (_for_table(parser, *value),)
        so_far = Choices(**{self.dest: given} if (given := getattr(options, self.dest)) else {})
        setattr(options, self.dest, getattr(so_far.answered(Answer("", {self.dest: value})), self.dest))


def _for_table(parser: argparse.ArgumentParser, table: str, flag: str, value: str) -> tuple[int, str, Any]:
    name = flag.replace("-", "_")
    if not table.isdecimal() or name not in (*COLUMN_CHOICES, *ROW_CHOICES):
        known = ", ".join(name.replace("_", "-") for name in (*COLUMN_CHOICES, *ROW_CHOICES))
        parser.error(f"--for-table takes a table's number, one of {known}, and its value")
    if name == "assemblies" and value not in _ASSEMBLIES:
        parser.error(f"assemblies takes {' or '.join(_ASSEMBLIES)}")
    try:
        return int(table), name, _rows(value) if name in ROW_CHOICES else value
    except argparse.ArgumentTypeError as error:
        parser.error(str(error))


def _sign_name(text: str) -> str:
    return _SIGNS.get(text, text.lower())


def _unit(text: str) -> str:
    if unit := unit_named(text.strip().lower()):
        return unit
    raise argparse.ArgumentTypeError(f"{text!r} is not a unit; choose from {', '.join(UNITS)}")


def _rows(text: str) -> frozenset[int]:
    spans = [re.fullmatch(r" ?(\d{1,9})(?:-(\d{1,9}))? ?", part) for part in text.split(",")]
    if not all(spans):
        raise argparse.ArgumentTypeError(f"{text!r} is not a list of row numbers, such as 7,12,20-25")
    ranges = (range(int(span[1]), min(int(span[2] or span[1]), MAX_ROWS) + 1) for span in filter(None, spans))
    return frozenset().union(*ranges)


def _times(text: str) -> int:
    if not (text.isdecimal() and len(text) < 10 and int(text)):
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number from 1")
    return int(text)
