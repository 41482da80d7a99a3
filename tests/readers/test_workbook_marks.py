"""What a sheet hides, strikes through or shows with leading zeros, however its XML is spelled."""

import io
import re
import sys
import zipfile

import pytest

from engine.readers.files.workbooks import read_sheets

from .lists_support import item_list, refusal, workbook
from .test_list_workbooks import LIST, ods, ods_row

MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"


def rewritten(data, change):
    file = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(file, "w") as new:
        for name in old.namelist():
            xml = old.read(name).decode()
            new.writestr(name, change(xml) if MAIN in xml and name.startswith("xl/") else xml)
    return file.getvalue()


def prefixed(xml):
    return re.sub(r"<(/?)(?=\w)", r"<\1x:", xml).replace(f'xmlns="{MAIN}"', f'xmlns:x="{MAIN}"')


def reversed_attributes(xml):
    def turn(tag):
        return f"<{tag[1]}" + "".join(reversed(re.findall(r' [\w:]+="[^"]*"', tag[2])))

    return re.sub(r'<(row|c|col|xf)((?: [\w:]+="[^"]*")+)', turn, xml)


SPELLINGS = {
    "as Excel writes": lambda xml: xml,
    "prefixed": prefixed,
    "other order": reversed_attributes,
    "no addresses": lambda xml: re.sub(r' r="\w+"', "", xml),
    "single quotes": lambda xml: re.sub(r'="([^"]*)"', r"='\1'", xml),
    "indented": lambda xml: re.sub(r"(</f>|</v>|</c>|</row>)", r"\1\n  ", xml),
}
# Each mark is tried alone, so that no other mark can be what makes the reader look.
MARKS = {
    "hidden row": (lambda sheet, _: sheet.set_row(2, options={"hidden": True}), "hidden_rows", {3}),
    "hidden column": (lambda sheet, _: sheet.set_column(1, 2, options={"hidden": True}), "hidden_columns", {1, 2}),
    "struck cell": (lambda sheet, struck: sheet.write("B3", 1800, struck), "struck", {(3, 1)}),
    "struck run": (lambda sheet, struck: sheet.write_rich_string("A3", struck, "Stile", " old"), "struck", {(3, 0)}),
}


def table(data):
    return read_sheets(data)[0].table


@pytest.mark.parametrize("spelling", SPELLINGS)
@pytest.mark.parametrize("mark", MARKS)
def test_a_mark_is_found_in_every_spelling(mark, spelling):
    make, field, expected = MARKS[mark]
    data = workbook({"A": LIST}, lambda book: make(book.worksheets()[0], book.add_format({"font_strikeout": True})))
    assert getattr(table(rewritten(data, SPELLINGS[spelling])), field) == expected


@pytest.mark.parametrize("spelling", SPELLINGS)
@pytest.mark.parametrize(("value", "shown"), [("#DIV/0!", "#DIV/0!"), ("", "=B2/C2")])
def test_errors_and_formulas_with_no_value_show_in_every_spelling(spelling, value, shown):
    data = workbook({"A": LIST}, lambda book: book.worksheets()[0].write_formula("C3", "=B2/C2", None, value))
    data = rewritten(data, lambda xml: SPELLINGS[spelling](xml.replace(' fullCalcOnLoad="1"', "")))
    assert table(data).rows[2] == ["Stile", "1800", shown]


@pytest.mark.parametrize(
    ("old", "new", "field", "expected"),
    [
        ("<sheetData>", '<cols><col min="3" max="3" width="0"/></cols><sheetData>', "hidden_columns", {2}),
        ('<row r="2"', '<row ht="0.0" r="2"', "hidden_rows", {2}),
        ('<row r="2"', '<row hidden="false" ht="0.75" r="2"', "hidden_rows", set()),
        ('t="s"><v>4</v>', 't="inlineStr"><is><r><rPr><strike/></rPr><t>Stile</t></r></is>', "struck", {(3, 0)}),
        ('t="s"><v>4</v>', 't="inlineStr"><is><r><rPr><strike val="0"/></rPr><t>Stile</t></r></is>', "struck", set()),
    ],
)
def test_marks_that_other_programs_write(old, new, field, expected):
    data = rewritten(workbook({"A": LIST}), lambda xml: xml.replace(old, new))
    assert getattr(table(data), field) == expected


def test_a_mark_keeps_the_leading_zeros_that_it_is_shown_with():
    def finish(book):
        sheet = book.worksheets()[0]
        sheet.write("A2", 1, book.add_format({"num_format": "0000"}))
        sheet.write("A3", 12, book.add_format({"num_format": '"P-"000'}))
        sheet.write_column("C2", [5, 3], book.add_format({"num_format": "00"}))
        sheet.write("B3", 850, book.add_format({"num_format": "0000"}))

    items = item_list(workbook({"A": [["Mark", "Length", "Qty"], *LIST[1:]]}, finish)).items
    assert [(item.label, item.size, item.quantity) for item in items] == [("0001", 2400, 5), ("P-012", 850, 3)]
    cell = '<table:table-cell office:value-type="float" office:value="1"><text:p>0001</text:p></table:table-cell>'
    assert table(ods(f"<table:table-row>{cell}</table:table-row>")).rows == [["0001"]]


ODS_STYLES = (
    '<style:style style:name="old"><style:text-properties style:text-line-through-style="solid"/></style:style>'
    '<style:style style:parent-style-name="old" style:name="heir"/>'
)
SPAN = '<table:table-cell office:value-type="string"><text:p><text:span text:style-name="old">A</text:span></text:p>'


@pytest.mark.parametrize(
    ("rows", "field", "expected"),
    [
        (ods_row(9) + ods_row(8).replace("-cell ", '-cell table:style-name="heir" '), "struck", {(2, 0)}),
        (f"<table:table-row>{SPAN}</table:table-cell></table:table-row>", "struck", {(1, 0)}),
        (
            '<table:table-column/><table:table-column table:default-cell-style-name="old"/>' + ods_row(9, 8),
            "struck",
            {(1, 1)},
        ),
        (
            ods_row(9, rows=2) + ods_row(8, rows=2).replace("-row ", "-row table:visibility='collapse' "),
            "hidden_rows",
            {3, 4},
        ),
    ],
    ids=["inherited", "a run", "by its column", "repeated rows"],
)
def test_marks_in_ods(rows, field, expected):
    assert getattr(table(ods(rows, ODS_STYLES)), field) == expected


def test_a_reader_that_cannot_start_does_not_blame_the_workbook(monkeypatch, tmp_path):
    data = workbook({"A": LIST})
    (tmp_path / "python_calamine.py").write_text("raise ImportError('DLL load failed')")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    assert "could not start its reader of workbooks: “ImportError: DLL load failed”" in refusal(data)
    monkeypatch.setattr(sys, "executable", str(tmp_path / "moved"))
    assert "could not start" in refusal(data)
