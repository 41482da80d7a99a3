"""Answers as they are remembered, the `read` command, and what a list carries."""

import json

import pytest

from engine.cli import main
from engine.readers.lists.choices import Choices
from engine.readers.lists.draft import Draft
from engine.readers.lists.meanings.memory import Recalled
from engine.readers.lists.opening import open_sheets
from engine.readers.lists.samples import template
from engine.runs.store import Store
from engine.shop.answers import Answers

from .lists_support import item_list, reading, workbook

HEADER = "Part,Mbao,Length,Qty,Milango,Rangi\n"
MONDAY = f"{HEADER}Rail,Mvule,2400,2,3,a\nPost,Mninga,1150,4,3,a\nBrace,Mvule,745,1,2,a\n".encode()
TUESDAY = f"{HEADER}Rail,Mninga,900,2,5,a\n".encode()


def answered(draft, *texts):
    for text in texts:
        draft = draft.answering(next(a for a in draft.reading.questions[0].answers if text in str(a.text)))
    return draft


def pieces(draft):
    return [(item.material, item.size, item.quantity) for item in draft.item_list.items]


@pytest.fixture
def answers(tmp_path):
    answers = Answers(Store(tmp_path))
    answers.remember(answered(Draft("monday.csv", MONDAY), "“Qty” × “Milango”", "Yes").learnt)
    return answers


def test_each_answer_says_what_it_leads_to():
    draft = answered(Draft("monday.csv", MONDAY), "“Qty” × “Milango”")
    assert draft.item_list is None
    assert str(draft.outcomes[0]) == "2 materials, 20 pieces"
    assert str(draft.outcomes[1]) == "1 material, 20 pieces"


@pytest.mark.parametrize(
    ("names", "first"), [("Left,Right,Frames", "(C+D)*E"), ("Left,Right,Note", "C+D"), ("Floor,Zone,Qty", "E")]
)
def test_the_likeliest_way_to_count_is_offered_first(names, first):
    read = reading(f"Mark,Length (mm),{names} / A,1200,2,1,4 / B,850,1,2,3 / C,2300,2,2,2 / D,640,3,1,5")
    assert read.questions[0].answers[0].changes == {"quantity_column": first}


def test_the_next_list_with_that_header_asks_nothing_and_keeps_the_name_of_its_one_material(answers):
    draft = Draft("tuesday.csv", TUESDAY, memory=answers.recall())
    assert pieces(draft) == [("Mninga", 900, 10)]
    assert draft.reading.parts[0].recalled


def test_a_column_that_had_one_value_is_asked_about_when_it_has_two(answers):
    draft = Draft("tuesday.csv", TUESDAY + b"Post,Mninga,800,1,5,b\n", memory=answers.recall())
    assert "“Rangi”" in str(draft.reading.questions[0])
    assert [material for material, _, _ in pieces(answered(draft, "Yes"))] == ["Mninga a", "Mninga b"]


STATUS = b"Part,Length,Qty,Status\nRail,2400,5,open\nPost,900,2,cut\n"
WOODS = b"Part,Material,Length,Qty\nRail,Oak,2400,5\nPost,Steel,900,2\n"


def test_a_filter_is_never_remembered():
    draft = answered(Draft("a.csv", STATUS), "is “cut”")
    assert (pieces(draft), draft.learnt) == ([("", 2400, 5)], {})


def test_an_edit_of_a_column_is_for_its_own_list(answers):
    assert Draft("a.csv", WOODS).choosing(material_column="none").learnt == {}
    assert Draft("b.csv", MONDAY, memory=answers.recall()).choosing(material_column="none").learnt == {}


def test_an_answer_that_is_corrected_by_an_edit_is_asked_again(answers):
    draft = answered(Draft("monday.csv", MONDAY), "“Qty” × “Milango”", "Yes").choosing(material_column="A")
    answers.remember(draft.learnt)
    assert "“Mbao”" in str(Draft("again.csv", MONDAY, memory=answers.recall()).reading.questions[0])


def as_release_1_1_stored(data, **choices):
    stored = Recalled.from_json(json.dumps({"choices": choices, "passed_over": []}))
    return Draft("list.csv", data, memory=dict.fromkeys(Draft("list.csv", data).headers, stored))


def test_of_what_a_release_remembered_only_the_answers_on_meanings_still_count():
    assert as_release_1_1_stored(STATUS, skip_where="D=cut").reading.questions
    assert pieces(as_release_1_1_stored(WOODS, material_column="none")) == [("Oak", 2400, 5), ("Steel", 900, 2)]
    draft = as_release_1_1_stored(MONDAY, quantity_column="D*E", material_column="B")
    assert pieces(draft)[0] == ("Mvule", 2400, 6)


def test_the_templates_hints_are_no_pieces_and_no_question():
    hints = [[row[0]] for row in open_sheets(template(), "list.xlsx", Choices())[1].table.rows]
    filled = workbook({"List": [["Label", "Length (mm)", "Quantity", "Material"], ["Rail", "900", 4]], "Hints": hints})
    assert pieces(Draft("list.xlsx", filled)) == [("", 900, 4)]


def test_another_header_and_forgotten_answers_are_asked_about(answers):
    assert Draft("other.csv", TUESDAY.replace(b"Milango", b"Idadi"), memory=answers.recall()).item_list is None
    draft = Draft("tuesday.csv", TUESDAY, memory=answers.recall())
    answers.forget(draft.headers)
    assert answers.recall() == {}
    assert draft.forgetting().item_list is None


@pytest.mark.parametrize(
    "data",
    [
        b"Part,Length,Qty\nRail,2400,5\nPost,1150,8\nOverall,3550,13\n",
        b"Part;Length;Qty\nRail;2,400;5\n",
        b"2400;70;5\n1800;95;3\n",
        workbook({"Hall": [["Length"], [900]], "Yard": [["Length"], [800]]}),
    ],
    ids=["a row", "a cell", "no header", "sheets"],
)
def test_answers_on_anything_but_named_columns_are_never_remembered(data):
    draft = Draft("list", data)
    assert draft.reading.questions
    while draft.reading.questions:
        draft = answered(draft, "")
    assert draft.learnt == {}


def test_other_columns_and_the_order_go_with_the_pieces_and_outlast_an_edit():
    listed = item_list("Job,Mark,Length,Qty,Total,Angle,Notes / J1,A,2400,5,12000,45,drill / J2,B,900,2,1800,90,")
    assert listed.carried == ("Angle", "Notes")
    assert [(item.order, item.carried) for item in listed.items] == [("J1", ("45", "drill")), ("J2", ("90", ""))]
    edited = Draft.of_list(listed).editing(1, {"quantity": "5"}).item_list
    assert (edited.items, edited.carried) == (listed.items, listed.carried)


def test_stock_beside_the_list_is_handed_over_with_its_header():
    (stock,) = reading("Part,Length,Qty / Rail,2400,5 /  / Offcuts / Bar,1900,2").stock_tables
    assert (stock.title, stock.rows) == ("Offcuts", [["Part", "Length", "Qty"], ["Bar", "1900", "2"]])


def test_a_subtotal_is_never_offered_as_an_empty_quantity_nor_cut_by_that_flag():
    source = "Profile,Qty,Length / L70,40,143 / Zork L70,,5700 / UPN100,6,1510"
    assert [question.choice for question in reading(source).all_questions] == ["keep_rows"]
    assert reading(source, blank_quantity="one").item_list is None


def test_read_prints_the_questions_whose_flags_settle_it_and_solve_admits_them(tmp_path, capsys):
    path = tmp_path / "monday.csv"
    path.write_bytes(MONDAY.replace(b"Milango", b"Price"))

    def run(*words):
        status, told = main([words[0], str(path), *words[1:], "--json"]), capsys.readouterr()
        return status, [json.loads(line) for line in told.out.splitlines()], told.err

    solve = ("solve", "--stock", "6000", "--method", "ffd", "--no-cache")
    status, (read,), _ = run("read")
    (question,) = read["questions"]
    assert (status, question["answers"][0]["flags"]) == (2, ["--material-column", "B"])
    status, (plan,), told = run(*solve)
    assert (status, len(plan["doubts"]), "“Mbao”" in told) == (0, 1, True)
    assert run(*solve, "--strict")[0] == 2
    status, (read,), _ = run("read", "--material-column", "B")
    assert (status, [material["name"] for material in read["materials"]]) == (0, ["Mvule", "Mninga"])
    assert read["materials"][1]["items"][0].items() >= {"size": 1150, "count": 4, "label": "Post"}.items()


def test_a_file_that_cannot_be_read_is_a_question_with_no_answers(tmp_path, capsys):
    assert main(["read", str(tmp_path / "absent.csv"), "--json"]) == 2
    (question,) = json.loads(capsys.readouterr().out)["questions"]
    assert ("cannot be read" in question["text"], question["answers"]) == (True, [])


def test_an_angle_is_carried_even_where_it_happens_to_be_the_size_times_the_quantity():
    listed = item_list("Length (mm),Qty,Left angle,Right angle / 1500,2,30,60")
    assert (listed.carried, listed.roles) == (("Left angle", "Right angle"), ("angle", "angle"))
