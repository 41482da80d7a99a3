"""Sheets, cells that are not what they show, and workbooks past the limits."""

import datetime
import io
import zipfile
from pathlib import Path

import pytest

from engine.readers.files import workbooks
from engine.readers.lists.samples import template

from .lists_support import amounts, faults, materials, question, reading, refusal, workbook

LIST = [["Part", "Length", "Qty"], ["Rail", 2400, 5], ["Stile", 1800, 3]]
OTHER = [["Length", "Qty"], [6000, 2]]
USUAL = "2400x5 1800x3"


def ods(rows, styles=""):
    spaces = " ".join(
        f'xmlns:{n}="urn:oasis:names:tc:opendocument:xmlns:{n}:1.0"' for n in ("office", "table", "text", "style")
    )
    body = f'<office:spreadsheet><table:table table:name="List">{rows}</table:table></office:spreadsheet>'
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        content = (
            f"<office:document-content {spaces}>{styles}<office:body>{body}</office:body></office:document-content>"
        )
        archive.writestr("content.xml", content)
    return file.getvalue()


def ods_row(*numbers, rows=1, columns=1):
    cell = '<table:table-cell office:value-type="float" office:value="{}" table:number-columns-repeated="{}"/>'
    cells = "".join(cell.format(number, columns) for number in numbers)
    return f'<table:table-row table:number-rows-repeated="{rows}">{cells}</table:table-row>'


def test_ods_and_xls_are_read():
    assert amounts(ods(ods_row(2400, 5) + ods_row(1800, 3, rows=2))) == f"{USUAL} 1800x3"
    assert amounts((Path(__file__).with_name("lists") / "excel_97.xls").read_bytes()) == "2400x5 1.125x3"


def test_the_template_reads_as_it_is():
    assert amounts(template()) == "2400x5 1150x8"
    assert not reading(template()).notes


def test_the_list_is_preferred_to_a_cover_a_stock_sheet_and_a_hidden_sheet():
    sheets = {"Cover": [["Job", 114]], "Stock": OTHER, "Old": OTHER, "Order": LIST}
    data = workbook(sheets, lambda book: book.get_worksheet_by_name("Old").hide())
    assert amounts(data) == USUAL
    assert "The workbook hides sheet “Old”" in reading(data).item_list.doubts[0]


def test_two_sheets_of_lists_raise_a_question():
    data = workbook({"Hall": LIST, "Yard": OTHER})
    assert question(data) == "tables"
    assert amounts(data, sheet="yard") == amounts(data, sheet="2") == "6000x2"
    assert "“Hall”" in refusal(data, sheet="Roof")


def test_a_stored_number_is_never_ambiguous_and_says_nothing_of_text():
    assert amounts(workbook({"A": [["Length"], [1.125], ["2,5"], [0.1 + 0.2]]})) == "1.125x1 2.5x1 0.3x1"
    assert question(workbook({"A": [["Length"], [745.5], ["2,400"]]})) == "decimal_mark"


def test_a_date_an_error_and_a_formula_with_no_value_are_bad_cells():
    def finish(book):
        sheet = book.worksheets()[0]
        sheet.write_formula("B5", "=1/0", None, "#DIV/0!")
        sheet.write_formula("C6", "=C2*2")
        sheet.write_formula("B7", "=B2-50", None, 2350)

    rows = [*LIST, ["A", datetime.date(2026, 3, 4), 1], ["B"], ["C", 900], ["D", None, 1], ["E", True, 1]]
    found = faults(workbook({"A": rows}, finish))
    assert list(found) == [4, 5, 6, 8]
    assert "is a date" in found[4]
    assert "#DIV/0!" in found[5]
    assert "is a formula" in found[6]


def test_a_merged_material_belongs_to_each_of_its_rows():
    rows = [["Material", "Length"], ["Pine", 600], ["Pine", 500], [None, 900], [None, 800], [None, 700]]
    data = workbook({"A": rows}, lambda book: book.worksheets()[0].merge_range("A4:A5", "Oak"))
    assert materials(data) == ["Pine", "Pine", "Oak", "Oak", ""]


def test_hidden_rows_are_planned_with_a_doubt_until_the_user_says():
    data = workbook({"A": LIST}, lambda book: book.worksheets()[0].set_row(2, options={"hidden": True}))
    assert amounts(data) == USUAL
    assert "Row 3 is hidden" in reading(data).item_list.doubts[0]
    assert amounts(data, hidden_rows="skip") == "2400x5"


def test_rows_keep_the_numbers_that_the_sheet_shows():
    assert list(faults(workbook({"A": [[], [], *([None, *row] for row in LIST), [None, "Post", "TBD", 1]]}))) == [6]


@pytest.mark.parametrize("corner", ["XFD1048576", "Z1000000"])
def test_a_small_workbook_that_spans_a_huge_sheet_is_refused(corner, monkeypatch):
    monkeypatch.setattr(workbooks, "MAX_WORKBOOK_MEMORY", 100 * 2**20)
    assert "the limit" in refusal(workbook({"A": LIST}, lambda book: book.worksheets()[0].write(corner, 1)))


def test_repeats_in_ods_cannot_fill_the_memory(monkeypatch):
    monkeypatch.setattr(workbooks, "MAX_WORKBOOK_MEMORY", 100 * 2**20)
    assert "the limit" in refusal(ods(ods_row(1, rows=1_000_000, columns=90)))


def test_the_unpacked_size_is_limited(monkeypatch):
    monkeypatch.setattr(workbooks, "MAX_UNPACKED_BYTES", 2**20)
    assert "unpacks to more than 1 MB" in refusal(ods(" " * 2**21))


@pytest.mark.parametrize(
    "data", [workbook({"A": LIST})[:900], b"PK\x03\x04", b"\xd0\xcf\x11\xe0" + bytes(600)], ids=len
)
def test_a_damaged_workbook_is_refused(data):
    assert "damaged" in refusal(data)


def test_a_hidden_column_that_is_read_is_a_question():
    data = workbook({"A": LIST}, lambda book: book.worksheets()[0].set_column(2, 2, options={"hidden": True}))
    assert "The sheet hides “Qty”" in reading(data).item_list.doubts[0]
    assert not reading(data, quantity_column="C").questions


@pytest.mark.parametrize("kind", ["cell", "text", "ods", "html"])
def test_a_row_that_is_struck_through_is_a_question(kind):
    def finish(book):
        struck, sheet = book.add_format({"font_strikeout": True}), book.worksheets()[0]
        sheet.write("B3", 1800, struck) if kind == "cell" else sheet.write_rich_string("A3", struck, "Stile", " old")

    style = '<style:style style:name="c1"><style:text-properties style:text-line-through-style="solid"/></style:style>'
    struck_row = ods_row(1800, 3).replace("<table:table-cell ", '<table:table-cell table:style-name="c1" ')
    data = {
        "ods": lambda: ods(ods_row(2400, 5) + struck_row, style),
        "html": lambda: "<table><tr><th>Length<th>Qty<tr><td>2400<td>5<tr><td><s>1800</s><td>3</table>",
    }.get(kind, lambda: workbook({"A": LIST}, finish))()
    assert (question(data), amounts(data), amounts(data, struck_rows="skip")) == ("struck_rows", USUAL, "2400x5")


def test_a_row_that_is_filtered_out_of_an_ods_sheet_is_a_question():
    data = ods(
        ods_row(2400, 5) + ods_row(1800, 3).replace("<table:table-row ", '<table:table-row table:visibility="filter" ')
    )
    assert (question(data), amounts(data, hidden_rows="skip")) == ("hidden_rows", "2400x5")


def test_the_rows_of_one_sheet_among_several_are_answered_for_alone():
    summed = [*LIST, ["Overall", 4200, 8]]
    data = workbook({"A": summed, "B": [*LIST, ["Post", 900, 2]]})
    (asked,) = reading(data, tables="all").questions
    assert amounts(data, tables="all", **asked.answers[0].changes) == f"{USUAL} {USUAL} 900x2"
    assert materials(data, tables="all", tables_as="materials", **asked.answers[0].changes) == ["A", "A", "B", "B", "B"]
