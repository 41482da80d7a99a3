"""The rack as a stock file, which reads back as the same rack."""

import io
from collections.abc import Iterable, Iterator
from fractions import Fraction

import xlsxwriter

from ...decimals import decimal_text
from ...readers.values.measures import UNITS, Size, format_size
from ...spreadsheets import csv_bytes
from .holdings import Material, in_unit, material_title, notation_of

_HEADER = ("Material", "Length", "Unit", "Count", "Price", "Kind", "Number", "Reserved")
_EXACT_DIGITS = 15  # of a spreadsheet's number

Cell = str | int | Fraction | None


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
    """Yield the header and the rows. Names and limits have columns only where some stock has them."""
    materials = list(materials)
    holdings = [each for material in materials for each in material.holdings]
    limited = list(dict.fromkeys(name for each in holdings for name, _ in each.limits))
    named = ["Stock name"] if any(each.name for each in holdings) else []
    yield [*_HEADER, *named, *(f"Limit: {name}" for name in limited)]
    for material in materials:
        for each in material.holdings:
            size = exactly(each.size)
            text = format_size(size.value, notation_of(size), with_unit=False)
            length = text if size.style != "decimal" and "." not in text and not text.isdigit() else size.value
            count, kind = each.on_hand if each.counted else None, "offcut" if each.offcut else "new"
            name = material_title(material.name)
            more = [*(each.name for _ in named), *map(dict(each.limits).get, limited)]
            yield [
                name,
                length,
                size.unit,
                count,
                each.bar_price(material.mass),
                kind,
                each.number,
                each.reserved or None,
                *more,
            ]


def _plain(number: Fraction) -> str:
    """Three decimals get a fourth, so that the point cannot be taken for a thousands mark."""
    text = decimal_text(number)
    return text + "0" * (len(text.partition(".")[2]) == 3)
