"""Editing a list on the page, and steering the reader from the command line."""

import argparse
from dataclasses import fields
from fractions import Fraction

import pytest

from engine.commands import list_flags
from engine.errors import InputError
from engine.readers.items import Item, ItemList, Notation
from engine.readers.lists.choices import Choices
from engine.readers.lists.draft import Draft

from .lists_support import amounts, item_list, question, workbook

MESSY = b"Part;Length;Width;Qty\nRail;2400;70;5\nBrace;TBD;45;8\n"


def rows(draft):
    return [(item.label, item.size, item.quantity) for item in draft.reading.item_list.items]


def test_what_was_typed_survives_changed_guesses():
    draft = Draft("a.csv", MESSY)
    assert draft.item_list is None
    draft = draft.editing(2, {"size": "745,5"})
    draft = draft.editing(3, {"label": "Post", "size": "900", "quantity": "2"})
    draft = draft.choosing(size_column="Width")
    assert rows(draft) == [("Rail", 70, 5), ("Brace", 745.5, 8), ("Post", 900, 2)]
    draft = draft.choosing(separator="comma")
    draft = draft.choosing(separator=None, encoding="cp1252")
    assert rows(draft) == [("Rail", 2400, 5), ("Brace", 745.5, 8), ("Post", 900, 2)]


def test_each_sheet_keeps_its_own_edits():
    draft = Draft("a.xlsx", workbook({"A": [["Length"], [900]], "B": [["Length"], [800]]}), Choices(sheet="A"))
    assert rows(draft) == [("", 900, 1)]
    draft = draft.editing(1, {"quantity": "4"})
    draft = draft.choosing(sheet="B")
    assert rows(draft) == [("", 800, 1)]
    draft = draft.choosing(sheet="A")
    assert rows(draft) == [("", 900, 4)]


def test_a_row_can_be_left_out_and_a_blank_table_filled():
    draft = Draft("a.csv", MESSY)
    draft = draft.editing(2, {"use": False})
    assert rows(draft) == [("Rail", 2400, 5)]
    draft = Draft.blank()
    draft = draft.editing(2, {"label": "Total"})
    assert [entry.row for entry in draft.reading.faults] == [2]
    draft = draft.editing(2, {"size": "1.2 m"})
    assert rows(draft) == [("Total", Fraction("1.2"), 1)]


def test_the_list_is_the_same_object_until_it_changes():
    draft = Draft("a.txt", b"2400x5")
    assert draft.item_list is draft.item_list is not None


@pytest.mark.parametrize(
    "notation",
    [Notation(), Notation("m", decimal_mark=","), Notation("in", style="feet and inches"), Notation("l", "volume")],
)
def test_a_saved_list_is_unchanged_by_the_editor(notation):
    odd = Fraction(6000, 127) if notation.unit == "in" else Fraction(4, 3)
    items = (
        Item(Fraction("1.125"), 2, "Total", "Oak", 4),
        Item(odd, 1000, "", "", 5),
        Item(Fraction(20), 1, "", "", 5),
    )
    saved = ItemList(items, notation, "Hall 2.1")
    draft = Draft.of_list(saved)
    assert draft.item_list is saved
    draft = draft.editing(1, {"quantity": "2"})
    assert (draft.item_list.items, draft.item_list.name) == (items, saved.name)
    assert draft.item_list.notation.unit == notation.unit


def test_a_benchmark_instance_brings_its_capacity():
    data = b"2\nfirst\n100.0 2 1\n36.6\n50\nsecond\n150 2 1\n70\n70\n"
    assert (amounts(data), item_list(data).capacity, item_list(data).name) == ("50x1 36.6x1", 100, "first")
    assert (amounts(data, sheet="second"), item_list(data, sheet="second").capacity) == ("70x2", 150)
    assert question(b"2\n100\n40\n50\n") == "format"


def options(*words):
    parser = argparse.ArgumentParser()
    list_flags.add_arguments(parser)
    return parser.parse_args(words)


def test_every_guess_has_a_flag():
    assert {field.name for field in fields(Choices)} - set(vars(options())) == {
        "format",
        "measure_column",
        "column",
        "sheets",
        "kind",
    }


def test_a_question_names_the_flags_that_answer_it(tmp_path, capsys):
    path = tmp_path / "a.csv"
    path.write_text("Part;Length\nRail;2,400\nTotal;2,400\n")
    with pytest.raises(InputError, match=r"(?s)Row 2.*2,400.*--decimal-mark point.*--decimal-mark comma"):
        list_flags.read_list(path, options())
    read = list_flags.read_list(path, options("--decimal-mark", ",", "--unit", "Metres"))
    assert (read.items[0].size, read.notation.unit) == (Fraction("2.4"), "m")
    told = capsys.readouterr()
    assert "Skipped (a total): row 3" in told.err
    assert not told.out


def test_bad_rows_are_refused_unless_they_are_to_be_skipped(tmp_path, capsys):
    path = tmp_path / "a.csv"
    path.write_bytes(MESSY)
    with pytest.raises(InputError, match="Row 3: “TBD”"):
        list_flags.read_list(path, options())
    assert len(list_flags.read_list(path, options("--skip-bad-rows")).items) == 1
    assert "row 3 “Brace”" in capsys.readouterr().err
    with pytest.raises(InputError, match="cannot be read"):
        list_flags.read_list(tmp_path / "absent.csv", options())
