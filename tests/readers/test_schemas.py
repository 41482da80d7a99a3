"""One reader, two schemas: what is right for a list is right for a stock file, and a new role is one entry."""

import itertools
from dataclasses import replace
from datetime import date
from fractions import Fraction

import pytest

from engine.errors import InputError
from engine.messages import say
from engine.readers.lists.choices import Choices, Question
from engine.readers.lists.draft import Draft
from engine.readers.lists.headers import any_of
from engine.readers.lists.list_schema import LIST
from engine.readers.lists.meanings.roles import Role
from engine.readers.lists.opening import open_sheets
from engine.readers.lists.reading import read_file, read_sheets
from engine.readers.lists.rows.entry import Doubt, Entry, Skip
from engine.readers.lists.rows.verdicts import settle
from engine.readers.stock.reading import read_stock

from .lists_support import item_list, reading, workbook

HEADER = "Material,Length,Count"
OAK_AND_ASH = [("Oak", 6000, 4), ("Ash", 7000, 5)]


def as_list(data, choices):
    read = read_file(data, "file", choices)
    if read.all_questions:
        raise read.all_questions[0]
    return [(item.material, item.size, item.quantity) for item in read.item_list.items]


def as_stock(data, choices):
    return [(row.material, row.size.value, row.count) for row in read_stock(data, "file", choices).rows]


@pytest.fixture(params=[as_list, as_stock])
def read(request):
    def run(source, **choices):
        data = source if isinstance(source, bytes) else source.replace(" / ", "\n").encode()
        return request.param(data, Choices(**choices))

    return run


@pytest.mark.parametrize(
    "total",
    [
        "Grand total,13000,9",
        "Total,59000,9",
        "TOTAL:,,9",
        "Summe,13000,",
        "Итого,99,1",
        ",13000,9",
        "Total hall 2,13000,9",
    ],
)
def test_a_total_is_skipped_with_no_question(read, total):
    assert read(f"{HEADER} / Oak,6000,4 / Ash,7000,5 / {total}") == OAK_AND_ASH


def test_subtotals_are_skipped(read):
    rows = "Oak,6000,4 / Subtotal Oak,24000,4 / Ash,7000,5 / Subtotal Ash,35000,5 / Total,59000,9"
    assert read(f"{HEADER} / {rows}") == OAK_AND_ASH


@pytest.mark.parametrize("name", ["Totalflex 20", "Sumatra teak", "Total Seal 40"])
def test_a_material_that_begins_like_a_total_is_kept(read, name):
    assert read(f"{HEADER} / Oak,6000,4 / {name},5000,2") == [("Oak", 6000, 4), (name, 5000, 2)]


@pytest.mark.parametrize("mark", ['""""', "''", "〃", "»", "-//-", "ditto", "dto.", "Idem", "同上"])
def test_a_ditto_mark_repeats_the_material(read, mark):
    assert read(f"{HEADER} / Oak,6000,4 / {mark},5000,2") == [("Oak", 6000, 4), ("Oak", 5000, 2)]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_encodings(read, encoding):
    assert read("Matière;Longueur;Quantité\r\nChêne;2400,5;4".encode(encoding)) == [("Chêne", Fraction("2400.5"), 4)]


def test_a_hidden_row_is_asked_about(read):
    rows = [HEADER.split(","), ["Oak", 6000, 4], ["Elm", 5000, 2], ["Ash", 7000, 5]]
    data = workbook({"Sheet1": rows}, lambda book: book.worksheets()[0].set_row(2, options={"hidden": True}))
    with pytest.raises(Question, match="Row 3 is hidden"):
        read(data)
    assert read(data, hidden_rows="skip") == OAK_AND_ASH
    assert len(read(data, hidden_rows="keep")) == 3


@pytest.mark.parametrize(
    ("rows", "choice"),
    [
        ("Oak;2.400;4", "decimal_mark"),
        ("Oak;6000;4 / ;5000;2", "blank_material"),
        ("Oak;6000;4 / Oak;long;2", "skip_rows"),
        ("Oak;6000;4 / Oak;5000;1 / Oak;6;2", "keep_rows"),
        ("Oak;6 m;4 / Oak;5000;1", "unit"),
    ],
)
def test_the_same_doubts_are_asked(read, rows, choice):
    with pytest.raises(Question) as asked:
        read(f"Material;Length;Count / {rows}")
    assert asked.value.choice == choice


@pytest.mark.parametrize(
    ("findings", "skipped", "doubt"),
    [
        ([Doubt.FOOTER, Doubt.UNWANTED, Doubt.FAR_OFF], None, Doubt.UNWANTED),
        ([Doubt.FOOTER, Doubt.SETTING, Doubt.TOTAL], Skip.IN_QUESTION, Doubt.SETTING),
        ([Doubt.SETTING, Skip.ZERO, Skip.TOTAL, Doubt.FOOTER], Skip.TOTAL, None),
    ],
)
def test_the_order_of_the_findings_does_not_decide(findings, skipped, doubt):
    for order in itertools.permutations(findings):
        entry = Entry(0, 1)
        settle((entry, found) for found in order)
        assert (entry.skipped, entry.doubt) == (skipped, doubt)


def test_a_new_role_is_one_entry():
    def parse(cell):
        try:
            return date.fromisoformat(cell), date.fromisoformat(cell)
        except ValueError:
            raise InputError("That is no date.") from None

    schema = replace(LIST, roles=(Role("made", say("Made on"), words=any_of("made *datum"), parse=parse), *LIST.roles))
    sheets = open_sheets(b"Length,Qty,Baudatum\n2400,5,2026-03-04\n900,2,soon", "list", Choices())
    read = read_sheets(sheets, "list", Choices(), schema=schema)
    assert read.entries[1].values == {2: date(2026, 3, 4)}
    assert [str(question) for question in read.all_questions] == ["Row 3: In “Baudatum”: That is no date."]


LOADS = "Consignment,Weight (kg),LDM,Volume (m³) / A,1200,0.8,2.5 / B,0,1.6,4 / C,700,{},1"


def test_a_named_measure_is_carried_unasked_and_allows_a_size_of_zero():
    loads = item_list(LOADS.format("0"), measure_column="LDM+D")
    assert (loads.carried, loads.roles, loads.doubts) == (("LDM", "Volume (m³)"), ("measure", "measure"), ())
    assert [item.size for item in loads.items] == [1200, 0, 700]


@pytest.mark.parametrize("cell", ["", "-1", "some"])
def test_a_bad_measure_is_a_cell_that_can_be_mended(cell):
    draft = Draft("loads", LOADS.format(cell).replace(" / ", "\n").encode(), Choices(measure_column="C+D"))
    (entry,) = draft.reading.faults
    assert draft.editing(entry.place, {entry.fault.field: "2.4"}).item_list.items[-1].carried == ("2.4", "1")


def test_a_measure_that_the_list_lacks_is_refused_by_name():
    assert "“Pallets”" in str(reading(LOADS.format(1), measure_column="Pallets").error)


def test_carried_columns_say_what_they_hold():
    parts = item_list("Job no,Mark,Length,Qty,Angle L,Due,kg/m,Weight,Note / J1,A,2400,2,45,2026-03-04,4.5,21.6,x")
    assert parts.roles == ("angle", "due", "mass", "measure", "")
    assert (parts.label_column, parts.order_column) == ("Mark", "Job no")


@pytest.mark.parametrize(
    "text",
    [
        "Vehicle,Payload (kg),LDM,Volume (m³),Count,Price\nArtic,24000,13.6,90,,900\n7.5 t,2800,6,,2,310",
        "Material,Size (kg),Count,Price,Stock name,Limit: LDM,Limit: Volume (m³)\n,24000,,900,Artic,13.6,90\n"
        ",2800,2,310,7.5 t,6,",
    ],
)
def test_a_vehicle_has_a_name_and_further_limits(text):
    rows = read_stock(text.encode(), "fleet.csv").rows
    assert [(row.material, row.name, row.size.value, row.count, row.price, dict(row.limits)) for row in rows] == [
        ("", "Artic", 24000, None, 900, {"LDM": Fraction("13.6"), "Volume (m³)": 90}),
        ("", "7.5 t", 2800, 2, 310, {"LDM": 6}),
    ]
