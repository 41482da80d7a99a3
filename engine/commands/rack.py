"""Import, export or list the rack: the sizes to buy and the offcuts on hand."""

import shlex
from argparse import ArgumentParser, Namespace
from dataclasses import fields
from fractions import Fraction
from pathlib import Path
from typing import Any

from ..decimals import decimal_text
from ..errors import InputError
from ..readers.lists.choices import SEPARATORS
from ..readers.stock.choices import StockChoices, StockQuestion
from ..readers.stock.columns import MEANINGS
from ..readers.stock.reading import read_stock
from ..readers.values.measures import UNITS
from ..runs.store import Store
from ..shop.rack import Rack
from ..shop.rack.fields import limits_text
from ..shop.rack.holdings import Holding, Material, material_title
from ..shop.rack.stock_file import exactly, stock_csv, stock_xlsx
from .json_lines import json_line
from .terminal import printable, say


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
    for flag, form, meaning in (
        ("--sheet", "NAME", "a sheet to read; * for all"),
        ("--column", "NAME=MEANING", f"a column, by its name or letter, is the {', '.join(MEANINGS)}"),
        ("--kind", "TEXT=KIND", "rows that say TEXT are offcut, new or skip"),
        ("--skip-row", "ROW", "a row to leave out; marked for all that are hidden or struck through"),
        ("--keep-row", "ROW", "a row to read although it is in doubt"),
    ):
        reading.add_argument(flag, metavar=form, action="append", default=[], help=f"{meaning}; repeatable")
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


def _import(options: Namespace, rack: Rack) -> None:
    given: dict[str, Any] = {field.name: getattr(options, field.name) for field in fields(StockChoices)}
    given |= {name: tuple(value) for name, value in given.items() if isinstance(value, list)}
    choices = StockChoices(**given)
    try:
        stock = read_stock(options.file.read_bytes(), options.file.name, choices)
    except OSError as error:
        raise InputError(printable(f"{options.file} cannot be read: {error.strerror}.")) from None
    except StockQuestion as question:
        answers = (f"\n  {printable(f'{shlex.join(answer.flags)}: {answer.text}')}" for answer in question.answers)
        raise InputError(f"{printable(str(question))} Or add one of these:{''.join(answers)}") from None
    outcome = rack.replace(stock)
    for sentence in (*stock.notes, *outcome.notes):
        say(sentence)
    print(outcome.sentence)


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
