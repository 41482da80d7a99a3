import csv
import io
from fractions import Fraction

import pytest
from pypdf import PdfReader
from python_calamine import CalamineWorkbook

from engine.errors import InputError
from engine.exports.label_sheets import SHEETS
from engine.exports.labels import labels_pdf
from engine.exports.pdf import plan_pdf
from engine.exports.pdf_text import measure
from engine.exports.saw_file import saw_csv
from engine.exports.sheets import plan_csv, plan_xlsx
from engine.orders.bars import each_bar
from engine.readers.items import Notation
from pages.charts.plan_report import plan_html
from tests.orders.building import AWKWARD, in_doubt, list_of, offcut, plan_of, plan_with

DOUBT = "Is row 9 a total?"


@pytest.fixture(scope="module")
def plan():
    rows = [
        (2400, 3, "MK1", "Oak", 2, "gate", ("-45", "D-100")),
        (2400, 1, "MK2", "Oak", 3, "shed", ("22,5", "")),
        ("745.5", 1, "Słupek", "Oak", 4, "shed", ("=1+1", "<b>x</b>")),
    ]
    return plan_with(list_of(rows, carried=("Angle", "Label")), 6000, offcut(800, "17"), keep=Fraction(500))


def text_of(pdf):
    return " ".join(" ".join(page.extract_text() for page in PdfReader(io.BytesIO(pdf)).pages).split())


def rows_of(data):
    return list(csv.DictReader(io.StringIO(data.decode("utf-8-sig"))))


def workbook_text(data):
    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    return " ".join(
        str(cell) for name in book.sheet_names for row in book.get_sheet_by_name(name).to_python() for cell in row
    )


DOWNLOADS = {
    "pdf": lambda plan: text_of(plan_pdf(plan, "Plan")),
    "labels": lambda plan: text_of(labels_pdf(plan, "Plan")),
    "xlsx": lambda plan: workbook_text(plan_xlsx(plan, "Plan")),
    "csv": lambda plan: plan_csv(plan).decode(),
    "saw file": lambda plan: saw_csv(plan).decode(),
    "html": lambda plan: plan_html(plan, "Plan").decode(),
}


@pytest.mark.parametrize("download", DOWNLOADS.values(), ids=DOWNLOADS)
def test_every_download_has_the_orders_and_the_carried_columns(plan, download):
    text = download(plan)
    assert all(said in text for said in ("gate", "shed", "Angle", "-45", "22,5", "D-100", "Słupek"))


@pytest.mark.parametrize("kind", DOWNLOADS)
def test_a_doubt_is_at_the_top_of_every_download(plan, kind):
    text = DOWNLOADS[kind](in_doubt(plan, DOUBT))
    if kind in ("csv", "saw file"):
        assert DOUBT in text.splitlines()[1]
        assert len(text.splitlines()) == len(DOWNLOADS[kind](plan).splitlines())
    else:
        assert text.index(DOUBT) < text.index("MK1" if kind == "labels" else "No plan can")


def test_the_saw_file_has_a_row_for_each_piece_in_cutting_order(plan):
    rows = rows_of(saw_csv(plan))
    assert list(rows[0]) == ["material", "bar", "stock", "size", "label", "order", "Angle", "Label (list)"]
    pieces = [(str(bar.number), cut.tag.label) for bar in each_bar(plan) for cut in bar.pieces()]
    assert [(row["bar"], row["label"]) for row in rows] == pieces
    assert {(row["stock"], row["size"], row["Angle"]) for row in rows} == {
        ("6000", "2400", "-45"),
        ("6000", "2400", "22,5"),
        ("800", "745.5", "'=1+1"),
    }


def test_the_saw_file_has_plain_decimals_and_the_lists_name_for_an_order():
    (row,) = rows_of(saw_csv(plan_of([("47.25", 1)], "96", notation=Notation("in", style="feet and inches"))))
    assert (row["stock"], row["size"], row["order"]) == ("96", "47.25", "order")


@pytest.mark.parametrize("export", [saw_csv, lambda plan: labels_pdf(plan, "Plan")])
def test_a_billion_pieces_are_refused_by_the_limit(export):
    with pytest.raises(InputError, match="at most, and this plan has 1,000,000,000"):
        export(plan_of([(50, 10**9)], "100"))


def test_offcuts_have_their_numbers_on_paper(plan):
    numbers = {bar.number: f"9{bar.number}" for bar in each_bar(plan) if bar.pattern.reusable}
    printed, labels = (
        text_of(plan_pdf(plan, "Plan", rest_numbers=numbers)),
        text_of(labels_pdf(plan, "", "a4-21", numbers)),
    )
    assert "Offcut 17, 800 mm" in printed
    assert len(numbers) == labels.count("Offcut") == 2
    assert all(number in printed and f"Offcut {number} 1200 mm Oak" in labels for number in numbers.values())


@pytest.mark.parametrize("key", SHEETS)
def test_each_piece_has_one_label_and_all_text_stays_inside_it(key):
    marks = [*AWKWARD, "MK-2026-00012345-LEFT", "W" * 900, "two\nlines\x00"]
    rows = [
        (900 + n, 4, mark, "long " * 40 * (n == 7), 0, "", ("note " * 50 * (n == 7),)) for n, mark in enumerate(marks)
    ]
    pdf, sheet = labels_pdf(plan_with(list_of(rows, carried=("Note",)), 6000, method="ffd"), "Plan", key), SHEETS[key]
    pages, lines = PdfReader(io.BytesIO(pdf)).pages, []
    assert len(pages) == -(-36 // (sheet.columns * sheet.rows))
    assert list(map(text_of(pdf).count, marks[:7])) == [4] * 7

    def note(text, _page, place, font, size):
        if text.strip():
            lines.append((place[4], place[5], measure(text.strip(), size, "Bold" in font["/BaseFont"]), size))

    for page in pages:
        page.extract_text(visitor_text=note)
    corners, (width, height) = [sheet.corner(place) for place in range(sheet.columns * sheet.rows)], sheet.label
    assert all(
        0 <= left <= sheet.page[0] - width + 0.01 and height - 0.01 <= top <= sheet.page[1] for left, top in corners
    )
    for x, y, length, size in ([value * 25.4 / 72 for value in line] for line in lines):
        assert any(left < x < left + width - length and top - height < y < top - size for left, top in corners)


@pytest.mark.parametrize(
    ("key", "at_the_ends", "at_the_sides"),
    [("roll-89x36", 6.1, 1.6), ("roll-62x29", 1.6, 2.97), ("roll-102x51", 2, 2.97)],
)
def test_no_letter_on_a_roll_stands_where_the_printer_cannot_print(key, at_the_ends, at_the_sides):
    rows = [(900, 1, "ÉÅ" * 200, "gy " * 90), (800, 1, "Å", "gy " * 90)]
    pdf, boxes = labels_pdf(plan_with(list_of(rows), 6000, method="ffd"), "Plan", key), []
    accent, tail = 0.93, 0.24  # of the type size, above and below the line

    def note(text, _page, place, font, size):
        if text.strip():
            x, y, length = place[4], place[5], measure(text.strip(), size, "Bold" in font["/BaseFont"])
            boxes.append([points * 25.4 / 72 for points in (x, x + length, y - tail * size, y + accent * size)])

    for page in PdfReader(io.BytesIO(pdf)).pages:
        page.extract_text(visitor_text=note)
    (lefts, rights, bottoms, tops), (width, height) = zip(*boxes, strict=True), SHEETS[key].page
    assert min(*lefts, width - max(rights)) >= at_the_ends
    assert min(*bottoms, height - max(tops)) >= at_the_sides


@pytest.mark.parametrize("write", [plan_pdf, lambda plan, name: labels_pdf(plan, name, "a4-21")])
def test_chinese_japanese_and_korean_marks_are_printed(write):
    marks = ["横梁", "長度", "はり", "ｶﾞｲﾄﾞ", "기둥"]
    plan = plan_with(list_of([(900 + n, 1, mark) for n, mark in enumerate(marks)]), 6000, method="ffd")
    text = text_of(write(plan, "Plan"))
    assert [mark for mark in marks if mark not in text] == []
    assert measure("横梁 A", 10) == pytest.approx(20 + measure(" A", 10))
