"""One list saved in many ways reads the same, or raises a question; and sizes survive being written back."""

import csv
import io
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from engine.errors import InputError
from engine.readers.files import table
from engine.readers.items import Item, ItemList, Notation
from engine.readers.lists.samples import samples
from engine.readers.values.measures import convert, format_size, parse_size, unit_of
from engine.readers.values.numerals import without_dust

from .lists_support import item_list, reading, refusal

HEADERS = [
    ("Label", "Length (mm)", "Qty", "Material"),
    ("Peça", "Comprimento", "Quantidade", "Perfil"),
    ("Descripción", "Longitud mm", "Cantidad", "Material"),
    ("Désignation", "Longueur", "Qté", "Matière"),
    ("Bezeichnung", "Länge [mm]", "Stück", "Werkstoff"),
]
ENCODINGS = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "mac-roman", "cp850"]
MARKS = [(".", ""), (",", ""), (".", ","), (",", "."), (",", " "), (",", "\xa0"), (".", "'")]

rows = st.lists(
    st.tuples(
        st.sampled_from(["Rail", "Stütze", "Total station arm", "A, left", 'Pipe 2"', "x;y", "2*4*8", "17"]),
        st.one_of(st.integers(20, 12_000), st.integers(200, 120_000).map(lambda tenths: Fraction(tenths, 10))),
        st.integers(1, 2_000),
        st.sampled_from(["IPE 200", "Pinho 45x70"]),
    ),
    min_size=1,
    max_size=6,
)


def saved(table_rows, separator, encoding="utf-8", line_end="\n", quoting=csv.QUOTE_MINIMAL):
    text = io.StringIO()
    csv.writer(text, delimiter=separator, lineterminator=line_end, quoting=quoting).writerows(table_rows)
    return text.getvalue().encode(encoding)


def spelled(size, marks, places):
    text = f"{float(size):,.{max(places, int(size.denominator > 1))}f}"
    return text.translate({ord("."): marks[0], ord(","): marks[1]})


@settings(max_examples=250)
@given(
    rows,
    st.sampled_from(HEADERS),
    st.sampled_from([str, str.upper, str.lower]),
    st.permutations(range(4)),
    st.sampled_from(",;\t|"),
    st.sampled_from(ENCODINGS),
    st.sampled_from(["\n", "\r\n", "\r"]),
    st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
    st.sampled_from(MARKS),
    st.integers(0, 3),
    st.booleans(),
)
def test_a_list_reads_the_same_however_it_is_saved(
    items, header, case, order, separator, encoding, line_end, quoting, marks, places, is_dressed
):
    cells = [[*map(case, header)], *([a, spelled(size, marks, places), str(n), b] for a, size, n, b in items)]
    if is_dressed:
        cells += [["", "", "", ""], ["Total", "", str(sum(item[2] for item in items)), ""]]
    cells = [["Order 2291"], []] * is_dressed + [[row[column] for column in order] for row in cells]
    data = saved(cells, separator, encoding, line_end, quoting)
    answers = {}
    if "".join(header).isascii() and any("is a guess" in str(note) for note in reading(data).notes):
        answers["encoding"] = encoding  # one foreign letter in a label may fit two code pages
    read = reading(data, **answers)
    if read.questions and read.questions[-1].choice == "decimal_mark":
        answers["decimal_mark"] = {".": "point", ",": "comma"}[marks[0]]
        read = reading(data, **answers)
    if not read.item_list:
        assert {question.choice for question in read.all_questions} == {"keep_rows"}
        read = reading(data, keep_rows=frozenset(entry.row for entry in read.entries if entry.doubt), **answers)
    assert [(item.label, item.size, item.quantity, item.material) for item in read.item_list.items] == items


@settings(max_examples=150)
@given(rows, st.sampled_from(",;\t"), st.booleans(), st.booleans())
def test_a_list_with_no_header_is_read_right_or_asked_about(items, separator, has_positions, is_quantity_first):
    pairs = [(size + 300, 1 + count % 30) for _, size, count, _ in items]
    cells = [[f"{float(size):g}", count][:: -1 if is_quantity_first else 1] for size, count in pairs]
    read = reading(saved([[number] * has_positions + row for number, row in enumerate(cells, 1)], separator))
    if not read.questions:
        assert [(item.size, item.quantity) for item in read.item_list.items] == pairs


@settings(max_examples=300)
@given(st.one_of(st.binary(max_size=60), st.text("0123456789,.;x'\" \n\t/-@mLé½²", max_size=40).map(str.encode)))
def test_any_bytes_give_a_list_a_question_or_a_fault(data):
    read = reading(data)
    assert bool(read.item_list) == all(question.assumed for question in read.all_questions)


@pytest.mark.parametrize("sample", samples(), ids=lambda sample: sample.title)
def test_a_sample_reads_cleanly_in_any_form_and_fits_its_stock(sample):
    original = reading(sample.path.read_bytes())
    cells = list(csv.reader(io.StringIO(sample.path.read_text(encoding="utf-8"))))
    assert not original.notes
    for separator, encoding in zip(";\t|", ("cp1252", "utf-16", "utf-8-sig"), strict=True):
        assert item_list(saved(cells, separator, encoding)) == original.item_list
    longest = max(parse_size(stock.split(":")[0], original.item_list.notation) for stock in sample.stock)
    assert max(item.size for item in original.item_list.items) <= longest


@pytest.mark.parametrize(
    ("encoding", "label"),
    [
        ("cp1252", "Stütze Ø33 45°"),
        ("cp1252", "Pé de armação"),
        ("cp1252", "Tië Mîlö-Toçlébö"),
        ("cp1252", "Peldaño 40×40 – 11½"),
        ("cp1250", "Słupek łączący"),
        ("cp1250", "Příčka rámu"),
        ("cp1251", "Стойка"),
        ("cp1251", "Рада Лазега"),
        ("cp866", "Стойка рамы"),
        ("mac-roman", "Träger Stütze"),
        ("mac-roman", "Traverse supérieure"),
        ("cp850", "Füllstab Träger"),
        ("cp932", "フレームの柱"),
        ("gbk", "窗框立柱"),
        ("cp949", "창틀 기둥"),
    ],
)
def test_a_code_page_is_told_by_its_words(encoding, label):
    assert item_list(f"Label;Length\n{label};900\n".encode(encoding)).items[0].label == label


def test_a_stray_byte_spoils_no_other_letter():
    data = "Label;Length\nStütze;900\n".encode() + "Träger;800\n".encode("cp1252")
    assert [item.label for item in item_list(data).items] == ["Stütze", "Träger"]


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (b"", "no items"),
        (b"%PDF-1.7\n1 0 obj", "PDF"),
        (b"<html><table><tr><td>2400", "HTML"),
        (b"\x89PNG\r\n\x1a\n" + bytes(range(256)), "neither text nor a workbook"),
        (b"Length,Qty\n1,999999999\n2,999999999", "1,000,000,000 pieces"),
        (b"Length\n" + b"900\n" * 2_000_000, "2,000,000 rows"),
        (b"900;" * 2_000 + b"\n" + b"900;" * 2_000, "1,000 columns"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_refusal_names_its_cause(data, words):
    assert words in refusal(data, format="list")


def test_the_number_of_cells_is_limited(monkeypatch):
    monkeypatch.setattr(table, "MAX_CELLS", 10)
    assert "10 cells, the limit" in refusal("Length;Qty" + " / 900;2;;" * 5)


@pytest.mark.parametrize(
    ("text", "kept"),
    [
        ("499.9999997", "500"),
        ("2.4000001", "2.4"),
        ("745.500000000001", "745.5"),
        ("666.666666666667", "666.666666"),
        ("500.0001", "500.0001"),
        ("0.500001", "0.500001"),
        ("11.015625", "11.015625"),
        ("0.0000001", "0.0000001"),
    ],
)
def test_float_dust_goes_and_fine_decimals_stay(text, kept):
    assert without_dust(Fraction(text)) == Fraction(kept)


@given(
    st.integers(0, 10**7),
    st.sampled_from([1, 10, 64, 1000]),
    st.sampled_from(".,"),
    st.sampled_from([("", "decimal"), ("m", "decimal"), ("in", "fractions"), ("in", "feet and inches")]),
    st.booleans(),
)
def test_a_size_that_is_written_back_reads_the_same(steps, denominator, mark, form, with_unit):
    notation, size = Notation(form[0], "length", mark, form[1]), Fraction(steps, denominator)
    assert parse_size(format_size(size, notation, with_unit), notation) == size


@pytest.mark.parametrize(
    ("text", "millimetres", "unit"),
    [("6000", 6000, ""), ("6 m", 6000, "m"), ("20'", 6096, "ft"), ("1' 3\"", 381, "in"), ("1m20", 1200, "cm")],
)
def test_a_typed_size_is_converted_exactly(text, millimetres, unit):
    assert (parse_size(text, Notation("mm")), unit_of(text)) == (millimetres, unit)


@pytest.mark.parametrize("text", ["", "6,000", "-3", "six", "25 kg", "6 m 6 m"])
def test_a_bad_or_ambiguous_typed_size_is_refused(text):
    with pytest.raises(InputError):
        parse_size(text, Notation("mm"))


def test_a_list_is_converted_exactly_or_takes_the_unit():
    items = (Item(Fraction(10), 1),)
    assert convert(ItemList(items, Notation("in")), "mm").items[0].size == 254
    assert convert(ItemList(items), "kg") == ItemList(items, Notation("kg", "weight"))
    with pytest.raises(InputError):
        convert(ItemList(items, Notation("kg", "weight")), "mm")
