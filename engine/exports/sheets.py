"""A plan as CSV and as a workbook. Sizes are numbers there, and users' text is never a formula."""

import io
from collections.abc import Mapping, Sequence
from typing import Any

import xlsxwriter

from ..errors import InputError
from ..orders.plan import Plan
from .csv_files import csv_with_doubts, plain_cell
from .tables import Kind, Table, overview, pieces_table
from .wording import Wording

_SHEET_ROWS = 2**20 - 1  # what a worksheet holds under its header
_WIDEST = 48  # characters of a column


def plan_csv(plan: Plan) -> bytes:
    """Return a row for each label in each pattern, and for each that is left out."""
    words = Wording(plan.order)
    table = _with_written_sizes(pieces_table(plan), words)
    rows = (list(map(plain_cell, row)) for row in table.rows)
    return csv_with_doubts(_header(table, words), rows, plan.doubts, "Doubts")


def plan_xlsx(plan: Plan, name: str, link: str = "", rest_numbers: Mapping[int, str] | None = None) -> bytes:
    """Return a workbook: the answer and the stock on the first sheet, the patterns on the second."""
    words, file = Wording(plan.order), io.BytesIO()
    pieces = _with_written_sizes(pieces_table(plan), words)
    if len(pieces.rows) > _SHEET_ROWS:
        raise InputError(f"A worksheet holds {_SHEET_ROWS:,} rows, and this plan has more; take the CSV.")
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        writer = _Writer(book, words)
        sheet = book.add_worksheet("Summary")
        sheet.set_column(0, 0, 28)
        sheet.set_column(1, 9, 15)
        writer.write_text(sheet, 0, 0, name, book.add_format({"bold": True, "font_size": 14}))
        said = (words.answer(plan), *words.remarks(plan), words.settings(), *words.own_saws(), *plan.notes, link)
        lines, warning = [*words.doubts(plan), *filter(None, said)], book.add_format({"bold": True, "color": "#9C3A00"})
        for row, text in enumerate(lines, 1):
            writer.write_text(sheet, row, 0, text, warning if row <= len(plan.doubts) else None)
        row = len(lines) + 2
        for table in overview(plan, rest_numbers):
            sheet.write_string(row, 0, table.title, writer.title)
            writer.write(sheet, row + 1, table)
            writer.write_text(sheet, row + len(table.rows) + 2, 0, table.note)
            row += len(table.rows) + (4 if table.note else 3)

        sheet = book.add_worksheet(pieces.title)
        writer.write(sheet, 0, pieces)
        sheet.freeze_panes(1, 0)
        sheet.repeat_rows(0)
        sheet.autofilter(0, 0, len(pieces.rows), len(pieces.columns) - 1)
        for column, title in enumerate(_header(pieces, words)):
            texts = [len(row[column]) for row in pieces.rows[:1000] if isinstance(row[column], str)]
            sheet.set_column(column, column, min(_WIDEST, max([len(title) + 4, *texts]) + 1))
        for sheet in book.worksheets():
            sheet.fit_to_pages(1, 0)
    return file.getvalue()


class _Writer:
    def __init__(self, book: Any, words: Wording) -> None:
        self.title = book.add_format({"bold": True, "font_size": 12})
        self._words = words
        self._header = book.add_format({"bold": True, "bottom": 1, "bg_color": "#F3F6F9"})
        self._formats = {
            "money": book.add_format({"num_format": "0.00##"}),
            "mass": book.add_format({"num_format": "0.0"}),
            "share": book.add_format({"num_format": "0.0%"}),
        }

    def write(self, sheet: Any, top: int, table: Table) -> None:
        for column, title in enumerate(_header(table, self._words)):
            self.write_text(sheet, top, column, title, self._header)
        formats = [self._formats.get(kind) for _, kind in table.columns]
        for row, cells in enumerate(table.rows, top + 1):
            for column, cell in enumerate(cells):
                if isinstance(cell, str):
                    self.write_text(sheet, row, column, cell)
                elif cell is not None:
                    sheet.write_number(row, column, float(cell), formats[column])

    def write_text(self, sheet: Any, row: int, column: int, text: str, style: Any = None) -> None:
        if text.startswith("<r>") and text.endswith("</r>"):  # XlsxWriter would take it for its own markup
            sheet.write_rich_string(row, column, text[0], text[1], text[2:], *filter(None, [style]))
        elif text:
            sheet.write_string(row, column, text, style)


def _header(table: Table, words: Wording) -> list[str]:
    unit = f" ({words.notation.unit})" if words.notation.unit else ""
    return [name + unit * (kind in ("size", "stock", "amount")) for name, kind in table.columns]


def _with_written_sizes(table: Table, words: Wording) -> Table:
    """Add the sizes as the user writes them, where that is not as decimals."""
    if words.notation.style == "decimal":
        return table
    column = table.columns.index(("Size", "size"))
    at = table.columns.index(("Note", "text")) + 1
    columns: Sequence[tuple[str, Kind]] = [*table.columns[:at], ("As written", "text"), *table.columns[at:]]
    return Table(table.title, columns, [(*row[:at], words.size(row[column]), *row[at:]) for row in table.rows])
