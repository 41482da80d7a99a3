"""Import, export or list the rack: the sizes to buy and the offcuts on hand."""

from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from fractions import Fraction
from pathlib import Path

from ..decimals import decimal_text
from ..errors import InputError
from ..readers.files.opening import SEPARATORS
from ..readers.lists.choices import Answer, Choices, Question
from ..readers.lists.flags import with_answers
from ..readers.stock.reading import read_stock
from ..readers.stock.schema import STOCK
from ..readers.values.measures import UNITS
from ..runs.store import Store
from ..shop.rack import Rack
from ..shop.rack.fields import limits_text
from ..shop.rack.holdings import Holding, Material, material_title
from ..shop.rack.stock_file import exactly, stock_csv, stock_xlsx
from . import list_flags
from .json_lines import json_line
from .terminal import printable, say

_MARKED = "marked"  # in place of a row's number: every row that is hidden or struck through


def add_arguments(parser: ArgumentParser) -> None:
    """Declare the command's arguments."""
    actions = parser.add_subparsers(required=True, metavar="ACTION")
    reading = actions.add_parser("import", help="replace the rows of the materials that a stock file names")
    reading.add_argument("file", type=Path, metavar="FILE", help="CSV or a workbook")
    reading.add_argument("--unit", choices=UNITS, metavar="UNIT", help="of lengths that name none")
    reading.add_argument("--decimal-mark", choices=("point", "comma"))
    reading.add_argument("--encoding")
    reading.add_argument("--separator", choices=SEPARATORS)
    reading.add_argument("--blank-material", choices=("above", "none"), help="what an empty material cell means")
    meanings = ", ".join(role.alias or role.name for role in STOCK.roles)
    for flags, form, meaning in (
        (["--sheets", "--sheet"], "NAME", "a sheet to read; * for all"),
        (["--column"], "NAME=MEANING", f"a column, by its name or letter, is one of {meanings}"),
        (["--kind"], "TEXT=KIND", "rows that say TEXT are offcut, new or skip"),
        (["--skip-row"], "ROW", "a row to leave out, or SHEET!ROW; marked for all that are hidden or struck through"),
        (["--keep-row"], "ROW", "a row to read although it is in doubt"),
    ):
        reading.add_argument(*flags, metavar=form, action="append", default=[], help=f"{meaning}; repeatable")
    list_flags.add_row_arguments(reading.add_argument_group("rows, as in a list"))
    reading.set_defaults(action=_import)

    writing = actions.add_parser("export", help="write the rack as a stock file")
    writing.add_argument("file", type=Path, metavar="FILE", help="a workbook if it ends in .xlsx, else CSV")
    writing.set_defaults(action=_export)

    listing = actions.add_parser("list", help="print each size and offcut")
    listing.add_argument("--json", action="store_true", help="one line of JSON for each")
    listing.set_defaults(action=_list)


def run(options: Namespace) -> int:
    """Run one action."""
    options.action(options, Rack(Store()))
    return 0


def choices_of(options: Namespace) -> Choices:
    """Return what the flags of `rack import` say."""
    choices = list_flags.choices_of(options)
    for answer in (*_on_rows(options.skip_row, "skip"), *_on_rows(options.keep_row, "keep")):
        choices = choices.answered(answer)
    return choices


def _import(options: Namespace, rack: Rack) -> None:
    try:
        stock = read_stock(options.file.read_bytes(), options.file.name, choices_of(options))
    except OSError as error:
        raise InputError(printable(f"{options.file} cannot be read: {error.strerror}.")) from None
    except Question as question:
        raise InputError("\n".join(map(printable, with_answers(question).splitlines()))) from None
    outcome = rack.replace(stock)
    for sentence in (*stock.notes, *outcome.notes):
        say(str(sentence))
    print(outcome.sentence)


def _on_rows(rows: list[str], verdict: str) -> Iterator[Answer]:
    """Yield what the values of `--skip-row` or `--keep-row` say."""
    for row in rows:
        sheet, _, number = row.rpartition("!")
        if row == _MARKED:
            yield Answer("", {"hidden_rows": verdict, "struck_rows": verdict})
        elif not number.isdecimal():
            raise InputError(printable(f"--{verdict}-row takes a row's number, SHEET!NUMBER or {_MARKED}, not {row}."))
        elif sheet:
            yield Answer("", {"for_table": ((sheet, f"{verdict}_rows", frozenset({int(number)})),)})
        else:
            yield Answer("", {f"{verdict}_rows": frozenset({int(number)})})


def _export(options: Namespace, rack: Rack) -> None:
    write = stock_xlsx if options.file.suffix.lower() == ".xlsx" else stock_csv
    try:
        options.file.write_bytes(write(rack.materials()))
    except OSError as error:
        raise InputError(printable(f"{options.file} cannot be written: {error.strerror}.")) from None


def _list(options: Namespace, rack: Rack) -> None:
    materials = rack.materials()
    if not materials and not options.json:
        print("The rack is empty.")
    for material in materials:
        if not options.json:
            print(printable(material_title(material.name)))
        for each in material.holdings:
            print(_json(material, each) if options.json else f"  {printable(_line(each))}")


def _json(material: Material, each: Holding) -> str:
    size, price = exactly(each.size), each.bar_price(material.mass)
    return json_line(
        {
            "material": material.name,
            "size": size.value,
            "unit": size.unit,
            "count": each.on_hand if each.counted else None,
            "price": price or Fraction(0) if each.offcut else price,
            "offcut": each.offcut,
            "number": each.number or None,
            "reserved": each.reserved,
            "name": each.name or None,
            "limits": dict(each.limits),
            "buy_more": each.can_be_bought,
            "rate": each.rate and each.rate.text(),
            "mass": material.mass,
        }
    )


def _line(each: Holding) -> str:
    said = [
        each.title
        if each.offcut
        else f"{each.title}, " + (f"{each.on_hand:,} on hand" if each.counted else "any number")
    ]
    said += [limits_text(each.limits)] if each.limits else []
    said += ["more can be bought"] if each.counted and each.buy_more else []
    said += [f"price {each.rate.text()}"] if each.rate else []
    said += [] if each.price is None else [f"price {decimal_text(each.price)}"]
    said += [] if not each.reserved else ["reserved" if each.offcut else f"{each.reserved:,} reserved"]
    return ", ".join(said)
