"""Typed lines, reports in fixed columns, unclosed HTML, and formats that are refused by name."""

from fractions import Fraction

import pytest

from engine.readers.values.measures import Size, readings

from .lists_support import amounts, item_list, question, reading, refusal


def rows(source, **choices):
    return [row for row in reading(source.encode(), **choices).table.rows if any(row)]


@pytest.mark.parametrize(
    "source",
    [
        "340:3,525:2,1275:6",
        "340:3, 525:2\n1275:6",
        "340=3;525=2;1275=6",
        "340:3 525:2 1275:6",
        "3:340,2:525,6:1275",
        "{340: 3, 525: 2, 1275: 6}",
        "340mm:3,525mm:2,1275mm:6,",
        "3x340 + 2x525 + 6x1275",
        "340 x 3+525 x 2\n1275 x 6",
        "3 x Rail (length=340)\n2 x Post (length=525)\n6 x Brace (length=1275)",
        "- Rail: length=340, qty=3\n- Post: length=525, qty=2\n- Brace: length=1275, qty=6",
        "3 pcs Rail L=340\n2 pcs Post L=525\n6 pcs Brace L=1275",
    ],
)
def test_typed_pairs_in_every_form(source):
    assert amounts(source.encode()) == "340x3 525x2 1275x6"


def test_named_dimensions_stay_in_the_label():
    assert rows("* 2 x Box tube (width=50 length=1750 height=30)\n* 8 x Flat (length=1620 width=25)") == [
        ["2 pcs 1750", "Box tube (width=50 height=30)"],
        ["8 pcs 1620", "Flat (width=25)"],
    ]


@pytest.mark.parametrize(
    "source",
    [
        b"1x 420mm + 135mm,\n3x 510mm + 465mm",
        b"420+135\n3x510+465",
        b"420 + 135\n3 x (510 + 465)",
        b"Bar 1: 1x 420 + 135\nBar 2: 3x 510 + 465",
    ],
)
def test_a_count_before_several_lengths_is_a_question(source):
    assert question(source) == "separator"
    assert amounts(source, separator="plus") == "420x1 135x1 510x3 465x3"


@pytest.mark.parametrize(
    "line",
    [
        "2400+50 x 3",
        "Rail 3x 510 + 465",
        "2 x Rail L=1200; 3 x Post L=900",
        "2 x Rail L=1200/1300",
        "2 x Rail L=1200 qty=3",
    ],
)
def test_a_line_that_may_mean_more_is_never_read_in_silence(line):
    read = reading(f"340x3\n525x2\n1275x6\n{line}".encode())
    assert read.questions or read.faults or [item.quantity for item in read.item_list.items[3:]] == [2, 3]


def test_the_count_may_be_for_the_first_length_only():
    assert amounts(b"3x 510mm + 465mm", separator="list") == "510x3 465x1"


@pytest.mark.parametrize("header", ["Mark   Qty.  Profile     Length", "Mark   Qty Profile       Length"])
def test_a_count_one_space_before_the_profile_is_a_cell_of_its_own(header):
    report = f"{header}\n  a7     4 L3X3X1/4      0'-9\"\n  a9    12 W8       21'-3 1/2\""
    assert rows(report)[1:] == [["a7", "4", "L3X3X1/4", "0'-9\""], ["a9", "12", "W8", "21'-3 1/2\""]]


def test_a_label_that_starts_with_a_number_stays_whole():
    assert rows("Part            Length\n2 long rails    2400\nPost            900")[1] == ["2 long rails", "2400"]


REPORT = "<body><TABLE><TR><th>Length</th><th>Qty</th></TR><TR><td>3460</td><td>4</td></TR><TR><td>2210</td><td>12"


@pytest.mark.parametrize("end", ["</td></TR>\n", "</body></html>"])
def test_a_report_that_never_closes_its_table_is_read_with_a_note(end):
    assert [(item.size, item.quantity) for item in item_list((REPORT + end).encode()).items] == [(3460, 4), (2210, 12)]
    assert "never closes" in str(reading((REPORT + end).encode()).notes[0])


@pytest.mark.parametrize("source", [REPORT[:-1], REPORT.removesuffix("<td>12")])
def test_a_report_that_ends_inside_a_row_is_cut_short(source):
    assert "cut short" in refusal(source.encode())


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("NCX", ":OPTIONS\nOScale = 1\n:JOB\nJNo = 1\n:BAR\nBLength = 6000\n"),
        ("BVBS", "BF2D@HjTest@r417@ia@p1@l1000@n10@e0.888@d12@gB500A@s48@v@Gl400@w90@l600@w0@C72@\n"),
        ("IFC", "ISO-10303-21;\nHEADER;\nFILE_SCHEMA(('IFC2X3'));\nENDSEC;\n"),
        ("IFC", '<?xml version="1.0"?>\n<ifcXML xmlns="x"><header/></ifcXML>'),
        ("DXF", "  0\nSECTION\n  2\nHEADER\n  9\n$ACADVER\n"),
        ("DXF", "999\ndxflib 3.1\n0\nSECTION\n2\nENTITIES\n"),
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_known_format_is_refused_by_its_name(name, text, encoding):
    assert f"in the {name} format" in refusal(text.replace("\n", "\r\n").encode(encoding))


def test_a_number_with_an_exponent_has_no_thousands_mark():
    assert readings("2.850E+01") == (Size(Fraction("28.5")), None)
    assert readings("2,850E+01") == (None, Size(Fraction("28.5")))
