"""What a click in the grid of a file's cells does to its reading."""

import pytest

from engine.readers.lists.draft import Draft
from pages.charts.cells import Sheet, sheet_html
from pages.widgets.pack.lists.pointed import Click, pointed, views_of, without

from ..readers.lists_support import workbook

CODES = b"Kazi 12;;\nKitu;Aina;Ngapi\nK7-1850-B2;Mvule;4\nK8-920-B2;Mninga;6\nK9-455-C1;Mvule;12\n"
PLAIN = b"Part,Length,Qty,Sets,Material\nRail,2400,5,1,Oak\nPost,900,2,3,Ash\n"


def point(draft, *clicks, view=0):
    for role, click, *adds in clicks:
        draft = pointed(draft, views_of(draft)[view], role, click, *adds)
    return draft


def pieces(draft):
    assert draft.reading.item_list, (draft.reading.questions, draft.reading.error, draft.reading.faults)
    return [(item.size, item.quantity, item.material) for item in draft.reading.item_list.items]


def test_a_form_with_no_rule_is_read_by_pointing():
    draft = point(
        Draft("a.csv", CODES),
        ("header_row", Click(1)),
        ("size_column", Click(2, 0, 2)),
        ("quantity_column", Click(3, 2)),
        ("material_column", Click(None, 1)),
    )
    assert pieces(draft) == [(1850, 4, "Mvule"), (920, 6, "Mninga"), (455, 12, "Mvule")]
    assert draft.item_list


@pytest.mark.parametrize(
    ("texts", "number"),
    [
        (("Tube 40x40 L=1850 A1", "Flat 8 L=920 A2"), 3),
        (("Tube 40x40x3-1850", "Flat 8-920"), 4),
        (("1850 kwa 40 mlango", "920 kwa 45 na 2"), 1),
    ],
)
@pytest.mark.parametrize("count", ["", ";1"], ids=["texts alone", "with counts"])
def test_the_number_that_is_pointed_at_is_found_in_the_other_texts(texts, number, count):
    data = "\n".join([f"Kitu{count and ';Qty'}", *(text + count for text in texts)]).encode()
    draft = Draft("a.csv", data).choosing(separator="semicolon")
    assert [size for size, _, _ in pieces(point(draft, ("size_column", Click(1, 0, number))))] == [1850, 920]


def test_a_click_replaces_a_column_or_adds_to_it_or_there_is_none():
    draft = point(Draft("a.csv", PLAIN).choosing(quantity_column="C"), ("quantity_column", Click(None, 3)))
    assert pieces(draft) == [(2400, 1, "Oak"), (900, 3, "Ash")]
    draft = point(draft, ("quantity_column", Click(None, 2), True), ("material_column", Click(None, 4)))
    assert pieces(draft) == [(2400, 5, "Oak"), (900, 6, "Ash")]  # pointing at what was guessed confirms it
    assert pieces(point(draft, ("quantity_column", Click(None, 3), True))) == [(2400, 5, "Oak"), (900, 2, "Ash")]
    draft = without(draft, views_of(draft)[0], "material_column")
    assert pieces(draft) == [(2400, 5, ""), (900, 6, "")]


def test_the_size_and_the_count_can_change_places():
    draft = Draft("a.csv", b"Length,Qty\n24,50\n9,20\n").choosing(size_column="A", quantity_column="B")
    size, count = ("size_column", Click(None, 1)), ("quantity_column", Click(None, 0))
    assert pieces(point(draft, size, count)) == pieces(point(draft, count, size)) == [(50, 24, ""), (20, 9, "")]


def test_the_header_is_the_row_that_is_pointed_at():
    draft = point(
        Draft("a.csv", b"Kitu;10;20\nRail;2400;5\n"), ("header_row", Click(0, 1)), ("size_column", Click(1, 1))
    )
    assert pieces(point(draft, ("quantity_column", Click(1, 2)))) == [(2400, 5, "")]
    assert views_of(without(draft, views_of(draft)[0], "header_row"))[0].header_number == 0


def test_one_table_among_several_is_pointed_at_alone():
    sheets = {"A": [["Length", "Qty"], [2400, 5]], "B": [["Part", "Length", "Qty", "Long"], ["Post", 900, 2, 950]]}
    draft = Draft("a.xlsx", workbook(sheets)).choosing(tables="all", tables_as="one")
    assert pieces(point(draft, ("size_column", Click(None, 3)), view=1)) == [(2400, 5, ""), (950, 2, "")]


def test_pointing_is_remembered_only_where_it_answers_a_question():
    asked = Draft("a.csv", b"Part,Mbao,Length,Qty\nRail,Mvule,2400,2\nPost,Mninga,1150,4\nBrace,Mvule,745,5\n")
    assert point(asked, ("material_column", Click(None, 1))).learnt
    assert not point(Draft("a.csv", b"Length,Qty\n2400,5\n"), ("quantity_column", Click(None, 1))).learnt


def test_a_users_text_stays_text_in_the_grid():
    table = Draft("a.csv", b"Part,Length\n<img src=x> 12 <b>,2400\n").reading.table
    assert all("<img" not in sheet_html(Sheet(table), in_texts) for in_texts in (True, False))


def test_a_question_and_a_bad_cell_each_offer_the_grid(visit):
    for data in (CODES, b"Part,Length,Qty\nRail,2400,5\nPost,TBD,2\n"):
        planner = visit().upload("a.csv", data).press("Point at the columns myself")
        assert "Click the column of the sizes" in planner.text("list-dialog")
