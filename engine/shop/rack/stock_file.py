"""The rack as a stock file, which reads back as the same rack."""

import io
from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from functools import partial

import xlsxwriter

from ...decimals import decimal_text
from ...readers.values.measures import UNITS, Size, format_size
from ...readers.values.rates import split_mass
from ...spreadsheets import csv_bytes
from .holdings import Holding, Material, in_unit, material_title, notation_of

_HEADER = ("Material", "Length", "Unit", "Count", "Price", "Kind", "Number", "Reserved")
_EXACT_DIGITS = 15  # of a spreadsheet's number

Cell = str | int | Fraction | None
_Column = Callable[[Material, Holding], Cell]


def stock_csv(materials: Iterable[Material]) -> bytes:
    """Return the rack as CSV."""
    header, *rows = _table(materials)
    return csv_bytes(
        list(map(str, header)), ([_plain(c) if isinstance(c, Fraction) else c for c in row] for row in rows)
    )


def stock_xlsx(materials: Iterable[Material]) -> bytes:
    """Return the rack as a workbook."""
    (header, *rows), file = _table(materials), io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        sheet = book.add_worksheet("Stock")
        sheet.set_row(0, None, book.add_format({"bold": True}))
        sheet.set_column(0, 0, 28)
        sheet.freeze_panes(1, 0)
        for row, cells in enumerate([header, *rows]):
            for column, cell in enumerate(cells):
                if isinstance(cell, str):
                    sheet.write_string(row, column, cell)
                elif cell is not None and len(decimal_text(cell)) > _EXACT_DIGITS:
                    sheet.write_string(row, column, _plain(Fraction(cell)))
                elif cell is not None:
                    sheet.write_number(row, column, float(cell))
    return file.getvalue()


def exactly(size: Size) -> Size:
    """Return a size in its own unit, or in the first in which its decimals end."""
    units = [key for key, unit in UNITS.items() if size.unit and unit.measure == UNITS[size.unit].measure]
    for unit in (size.unit, *units):
        value = in_unit(size, unit)
        if Fraction(decimal_text(value)) == value:
            return size if unit == size.unit else Size(value, unit)
    return size


def _table(materials: Iterable[Material]) -> Iterator[list[Cell]]:
    """Yield the header and the rows."""
    rows = [(material, each) for material in materials for each in material.holdings]
    further = _further_columns(rows)
    yield [*_HEADER, *further]
    for material, each in rows:
        size = exactly(each.size)
        text = format_size(size.value, notation_of(size), with_unit=False)
        length = text if size.style != "decimal" and "." not in text and not text.isdigit() else size.value
        count, kind = each.on_hand if each.counted else None, "offcut" if each.offcut else "new"
        price = each.rate.amount if each.rate else each.price
        usual: list[Cell] = [material_title(material.name), length, size.unit, count, price, kind, each.number]
        yield [*usual, each.reserved or None, *(cell(material, each) for cell in further.values())]


def _further_columns(rows: list[tuple[Material, Holding]]) -> dict[str, _Column]:
    """Return the columns that are there only where some stock has a use for them."""
    columns: dict[str, _Column] = {}
    if any(each.name for _, each in rows):
        columns["Stock name"] = lambda _, each: each.name
    for name in dict.fromkeys(name for _, each in rows for name, _ in each.limits):
        columns[f"Limit: {name}"] = partial(_limit, name)
    if any(each.rate for _, each in rows):
        columns["Price unit"] = lambda _, each: each.rate.per if each.rate else None
    if any(material.mass for material, _ in rows):
        columns["Mass (kg/m)"] = lambda material, _: material.mass and _mass(material.mass)
    if any(each.buy_more for _, each in rows):
        columns["More can be bought"] = _buy_more
    return columns


def _limit(name: str, _: Material, each: Holding) -> Cell:
    return dict(each.limits).get(name)


def _buy_more(_: Material, each: Holding) -> Cell:
    if each.offcut or not each.counted:
        return None
    return "yes" if each.buy_more else "no"


def _mass(kg_a_metre: Fraction) -> Cell:
    """A mass that was given for a foot has no last decimal for a metre, so it is written for a foot again."""
    for unit in ("kg/m", "lb/ft", "kg/ft"):
        number = kg_a_metre / (split_mass(unit)[1] or 1)
        if Fraction(decimal_text(number)) == number:
            return number if unit == "kg/m" else f"{_plain(number)} {unit}"
    return kg_a_metre


def _plain(number: Fraction) -> str:
    """Three decimals get a fourth, so that the point cannot be taken for a thousands mark."""
    text = decimal_text(number)
    return text + "0" * (len(text.partition(".")[2]) == 3)
