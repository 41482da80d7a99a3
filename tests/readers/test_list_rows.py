"""Totals, headings, quantities, decimal marks and bad cells."""

import json
from collections import Counter
from fractions import Fraction
from pathlib import Path

import pytest

from engine.readers.lists import account
from engine.readers.values.measures import convert, unit_of

from .lists_support import amounts, faults, item_list, materials, question, reading

FILES = Path(__file__).with_name("lists")
TWO = "Part,Length,Qty / Rail,2400,5 / Stile,1800,3"
USUAL = "2400x5 1800x3"


@pytest.mark.parametrize("case", json.loads((FILES / "files.json").read_bytes()), ids=lambda case: case["file"])
def test_files_as_people_and_cad_tools_save_them(case):
    read = reading((FILES / case["file"]).read_bytes())
    if "refusal" in case:
        message = " ".join(map(str, read.all_questions))
        assert read.item_list is None
        assert all(word in message for word in case["refusal"])
        return
    found = {}
    for item in convert(read.item_list, unit_of(case["stock"])).items:
        found.setdefault(item.material, Counter())[item.size] += item.quantity
    expected = [[*pairs, *case.get("unplaced", [])] for pairs in case["materials"]]
    assert list(found.values()) == [{Fraction(size): count for size, count in pairs} for pairs in expected]


@pytest.mark.parametrize(
    "row",
    [
        "Total,17400,8",
        "TOTAL:,4200,8",
        "Grand total,,8",
        "Total length,17.4 m,",
        "Total,99999,7",
        "Summe,17400,",
        "Total for hall 2,17400,8",
        "Total IPE200,,8",
        "Total pieces: 8,,",
        ",Total,8",
        ",17400,8",
        ",4200,8",
        ",,8",
        ",17400,",
        "Page 1 of 2,,",
        "Printed: 03.11.2026,,",
        "Checked by the office,,",
        "Prepared by,JS,",
        "-----,-----,-----",
        "PART,LENGTH,QTY",
        "Spare,900,0",
    ],
)
def test_a_row_that_holds_no_item_is_skipped_and_reported(row):
    source = f"{TWO} / {row}"
    assert amounts(source) == USUAL
    assert [entry.row for entry in account.skipped_entries(reading(source))] == [4]


@pytest.mark.parametrize(
    "label", ["Total station bracket", "Sump pump rail", "Totem", "Summer house post", "Page 3 detail", "Length", ""]
)
def test_a_part_named_like_a_total_or_a_header_is_kept(label):
    assert amounts(f"{TWO} / {label},1200,4") == f"{USUAL} 1200x4"
    assert amounts(f"Part,Length / Rail,2400 / {label},1200") == "2400x1 1200x1"
    assert amounts(f"{label or 'A'};1200;4 / Rail;2400;5") == "1200x4 2400x5"


def test_subtotals_and_their_grand_total_are_skipped():
    assert amounts(f"{TWO} / ,17400,8 /  / Post,900,2 / Cap,100,2 / ,2000,4 /  / ,19400,12") == f"{USUAL} 900x2 100x2"


@pytest.mark.parametrize(
    "source", [f"{TWO} / Total,950,2 / Post,900,2", "Length,Qty / 2400,5 / 1800,3 / 600,2 / 4800,10"]
)
def test_a_row_that_may_be_a_total_is_left_to_the_user(source):
    (row,) = faults(source)
    assert len(item_list(source, keep_rows=frozenset({row})).items) == 4
    assert len(item_list(source, skip_rows=frozenset({row})).items) == 3


def test_a_size_that_is_the_sum_of_two_others_by_chance_is_kept():
    assert amounts("Length / 1200 / 800 / 2000") == "1200x1 800x1 2000x1"
    assert amounts("Part,Length,Qty / A,1200,1 / B,800,1 / C,2000,2") == "1200x1 800x1 2000x2"


@pytest.mark.parametrize(
    ("text", "count"),
    [("4 pcs", 4), ("4,0", 4), ("4.00", 4), ("4x", 4), ("x4", 4), ("4 Stk.", 4), ("1.200", 1200), ("1 200", 1200)],
)
def test_quantities_are_read_as_they_are_written(text, count):
    assert amounts(f"Length;Qty / 2400;{text}") == f"2400x{count}"


def test_a_quantity_of_one_or_a_thousand_follows_the_sizes_or_is_asked():
    assert amounts("Length;Qty / 745,5;1.000") == "745.5x1000"
    assert amounts("Length;Qty / 745.500;1.000 / 1335.000;2.000") == "745.5x1 1335x2"
    assert question("Length;Qty / 745;1.000") == "decimal_mark"


def test_an_empty_quantity_is_a_bad_cell_unless_the_user_says_what_it_means():
    source = f"{TWO} / Post,900,"
    assert "empty" in faults(source)[4]
    assert amounts(source, blank_quantity="one") == f"{USUAL} 900x1"
    assert amounts(source, blank_quantity="skip") == USUAL


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ("Post,TBD,2", "“TBD” is not a size"),
        ("Post,TBD,", "“TBD” is not a size"),
        ("Total station arm,TBD,2", "“TBD” is not a size"),
        ("Note: post,TBD,2", "“TBD” is not a size"),
        ("Post,,2", "size of “Post” is empty"),
        ("Post,0,2", "is zero"),
        ("Post,NaN,2", "not a size"),
        ("Post,inf,2", "not a size"),
        ("Post,1200-1300,2", "not a size"),
        ("Post,1200x600,2", "not a size"),
        ("Post,1200/1300,2", "not a size"),
        ("Post,12OO,2", "not a size"),
        ("Post,4-Mar,2", "is a date"),
        ("Post,#REF!,2", "error value"),
        ("Post,(900),2", "negative"),
        (f"Post,{'9' * 31},2", "30 digits"),
        (f"Post,{'9' * 200_000},2", "30 digits"),
        ("Post,1e999999999,2", "30 digits"),
        ("Post,900,2.5", "“2.5” is not a whole number"),
        ("Post,900,-2", "“-2” is negative"),
        ("Post,900,some", "“some”"),
        ("Post,900,2000000000", "1,000,000,000, the limit"),
        ("Post,2,400,5", "has 4 cells"),
        ("Post,745,5,8", "has 4 cells"),
    ],
    ids=lambda value: value[:30],
)
def test_a_bad_cell_is_named_with_its_row_and_text(row, words):
    ((number, fault),) = faults(f"{TWO} / {row} / Cap,100,1").items()
    assert (number, words in fault) == (4, True), fault


@pytest.mark.parametrize(
    ("source", "row"),
    [
        ("1200 / TBD / 850", 2),
        ("-1200 / 900 / 850", 1),
        ("Length / about 1200 / 850", 2),
        ("Item,Weight / Pump, / Motor,21", 2),
        ("Length,Qty / 2400,5 / ?,3", 3),
        ("Rail;TBD;5 / Stile;1800;3 / Post;900;2", 1),
        ("Part,Length,Qty,Note / A,900,1,left / B,2,400,5, / C,800,2,", 3),
        ("Part,Length,Qty / A,TBD,5 / B,TBD,3", 2),
        ("2400x5 / 40x40x1200", 2),
        ("2400x5 / 1800x3 / Total 9", 3),
        ("2400x5, TBD, 1800x3", 1),
        ("2400x5 / 1800 x three", 2),
        ("2400x5 / Rail 510 + 465 oak / 1800x3", 2),
    ],
)
def test_a_doubtful_row_is_never_dropped(source, row):
    assert row in faults(source, format="list")


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("Length;Qty / 2,400;5 / 745,5;8", "2.4x5 745.5x8"),
        ("Length;Qty / 2,400;5 / 745.5;8", "2400x5 745.5x8"),
        ("Length;Qty / 2.400;5 / 745,5;8", "2400x5 745.5x8"),
        ("Length;Qty / 2,400;5 / 0,850;8", "2.4x5 0.85x8"),
        ("Length;Weight;Qty / 2.400;12,5;5", "2400x5"),
        ("Pos;Length (mm);Qty / 1.1;2.400;5 / 1.2;850;8", "2400x5 850x8"),
        ('Length,Qty / "2,400",5 / 850,8', "2400x5 850x8"),
        ('Length (mm),Qty / "2,400",5', "2400x5"),
        ("Length (m);Qty / 2,400;5", "2.4x5"),
        ("Length,Qty / 1.125,5 / 12,2", "1.125x5 12x2"),
        ("Length,Qty / 110.125,5 / 140,2", "110.125x5 140x2"),
        ("Length (mm),Qty / 745.125,5", "745.125x5"),
        ("Length (in)\tQty / 11.125\t5", "11.125x5"),
        ("Length;Qty / 2'400.5;5 / 1’800;3", "2400.5x5 1800x3"),
        ("Length;Qty / 2\xa0400;5 / 1\u202f800,5;3", "2400x5 1800.5x3"),
        ("Length;Qty / 2,5;5 / 3.5;3", "2.5x5 3.5x3"),
    ],
)
def test_the_decimal_mark_follows_the_evidence(source, expected):
    assert amounts(source) == expected


@pytest.mark.parametrize(
    "source",
    [
        "Length;Qty / 2,400;5",
        "Length;Qty / 2.400;5",
        "Length;Qty / 2,400;5 / 850;2",
        "Length (mm);Qty / 2,400;5",
        'Length,Qty / "2,400",5',
        "Length (mm),Qty / 2.400,5",
        "Length,Qty / 2.400,5 / 850,2",
        "Length;Qty / 2,400;5 / 2,5;1 / 3.5;1",
        "Length / 2,400 / 1,800",
    ],
)
def test_a_mark_without_evidence_is_asked(source):
    assert question(source) == "decimal_mark"
    assert {item_list(source, decimal_mark=mark).items[0].size for mark in ("point", "comma")} == {
        2400,
        Fraction("2.4"),
    }


def test_rounding_is_reported_and_can_be_declined():
    source = "Length / 499.9999997"
    assert "is rounded to 500" in str(reading(source).notes[0])
    assert amounts(source, keep_decimals=True) == "499.9999997x1"


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("Material,Length / RHS 40x40,900 / rhs 40 X 40,800 / RHS40×40,700", ["RHS 40x40"] * 3),
        ("Material,Length / RHS 40x4,900 / RHS 404,800", ["RHS 40x4", "RHS 404"]),
        ("Material,Length / Oak,900 / ,800 / Pine,700 / ,600", ["Oak", "Oak", "Pine", "Pine"]),
        ("Material,Length / Oak,900 / Oak,800 / ,700", ["Oak", "Oak", ""]),
        ('Material,Length / Oak,900 / ",800 / ",700', ["Oak"] * 3),
        ("Profile,Grade,Length / IPE200,S355,900 / ,,800 / IPE200,S275,700", ["IPE200 S355"] * 2 + ["IPE200 S275"]),
        (
            "Profile,Grade,Length / IPE200,S355,900 / ,S275,800 / IPE300,S355,700 / ,S275,600",
            ["IPE200 S355", "IPE200 S275", "IPE300 S355", "IPE300 S275"],
        ),
        ("Part,Length,Qty / IPE 200,, / A,900,1 / IPE 300,, / B,800,2", ["IPE 200", "IPE 300"]),
        ("Length,Qty / IPE 200, / 900,1 / IPE 300, / 800,2", ["IPE 200", "IPE 300"]),
        ("Material: Ash / Length,Qty / 900,1 /  / Material: Elm / Length,Qty / 800,2", ["Ash", "Elm"]),
        ("Material,Length,Qty / Ash,, / ,900,1 / Elm,, / ,800,2", ["Ash", "Elm"]),
        ("Part,Length,Qty / Kitchen,, / A,900,1 / Hall,, / B,800,2", ["", ""]),
        ("Steel order for the hall / Part,Length,Qty / A,900,1", [""]),
        ("45x70 pine / 2400x5 / 45x95 pine / 1800x3", ["45x70 pine", "45x95 pine"]),
        ("2x4: / 96x5 / 2x6: / 120x3", ["2x4", "2x6"]),
        ("Rail;IPE 200;2400;5 / Post;IPE 300;900;2", ["IPE 200", "IPE 300"]),
    ],
)
def test_materials_are_found_in_columns_and_headings(source, expected):
    assert materials(source) == expected


def test_any_headings_can_be_chosen_as_materials():
    source = "Part,Length,Qty / Ash,, / A,900,1 / Elm,, / B,800,2"
    assert materials(source, material_column="headings") == ["Ash", "Elm"]


def test_other_widths_in_one_material_bring_a_question():
    assert "“Width”" in item_list("Length,Width,Qty / 900,70,1 / 800,95,2").doubts[0]
    assert not item_list("Length,Width,Qty / 900,70,1 / 800,70,2").doubts


def test_labels_stay_as_they_are_written():
    labels = ["2*4*8", "<b>x</b>", "![a](b)", "=1+1", "007", "Стойка"]
    source = "Label;Length / " + " / ".join(f"{label};900" for label in labels)
    assert [item.label for item in item_list(source).items] == labels


def test_a_column_that_is_filled_only_far_down_still_counts():
    blanks = " / ".join(f"{900 + number},," for number in range(300))
    assert materials(f"Length,Qty,Material / {blanks} / 700,,Oak")[-2:] == ["", "Oak"]
    assert amounts(f"Length,Qty,Material / {blanks} / 700,4,", blank_quantity="one").endswith("700x4")
