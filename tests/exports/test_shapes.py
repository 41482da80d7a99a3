"""The drawings of mitred bars, on paper and on labels."""

import io
import random
from fractions import Fraction
from itertools import pairwise

import pytest
from pypdf import PdfReader

from engine.exports.labels import labels_pdf
from engine.exports.pdf import plan_pdf
from engine.exports.shapes import shapes
from engine.exports.wording import Wording
from engine.orders.angles import Angles
from engine.orders.assembly import assemble
from engine.orders.examples import conventions, suggested_depth
from engine.orders.fields import Typed
from engine.orders.planner import plan_order
from engine.readers.items import Item, ItemList, Notation

DUST = 1e-9


def listed(rows):
    items = (
        Item(Fraction(size), n, f"P{k}", row=k, carried=(str(a), str(b))) for k, (size, n, a, b) in enumerate(rows)
    )
    return ItemList(tuple(items), Notation("mm"), carried=("Left", "Right"))


def planned(rows, turns="roll", **saw):
    typed = Typed.from_flags(["6000"], (), {"kerf": "4", **saw})
    typed = typed._replace(angles=Angles(("Left", "Right"), 90), depths={"": "70"}, turns={"": turns})
    return plan_order(assemble(listed(rows), typed).order)


def text_of(pdf):
    return " ".join(" ".join(page.extract_text() for page in PdfReader(io.BytesIO(pdf)).pages).split())


@pytest.mark.parametrize("seed", range(8))
def test_enlarged_pieces_lean_as_they_lie_and_never_overlap(seed):
    chance, angles = random.Random(seed), (30, 45, 45, 90, 135)
    rows = [(chance.randint(250, 1800), 2, chance.choice(angles), chance.choice(angles[:2])) for _ in range(4)]
    plan = planned(rows, chance.choice(("none", "roll", "any")))
    for *_, pattern in plan.numbered:
        drawn = shapes(pattern, Fraction(6000), Wording(plan.order))
        for shape in drawn:
            assert -DUST <= shape.bottom[0] <= shape.bottom[1] <= 1 and -DUST <= shape.top[0] <= shape.top[1] <= 1
            for side in (0, 1):
                lie = shape.piece.lie
                true, shown = (lie.top[side] - lie.bottom[side]) / 6000, shape.top[side] - shape.bottom[side]
                assert true * shown >= 0 and abs(shown) >= abs(true) - DUST
        for before, after in pairwise(drawn):
            gaps = after.bottom[0] - before.bottom[1], after.top[0] - before.top[1]
            assert min(gaps) >= 0
            assert (gaps == (0, 0)) == after.piece.lie.shares_cut == (not after.start_angle)


def test_the_pdf_and_the_labels_have_the_angles_as_a_piece_lies():
    plan = planned([(1480, 4, 45, 45)], trim="10", back_trim="100")
    printed, labels = text_of(plan_pdf(plan, "Frame")), text_of(labels_pdf(plan, "Frame"))
    assert "↻ 1480" in printed and "back trim 100 mm" in printed and "Nesting the ends saves 1 bar." in printed
    assert "cut 135° and 135°, rolled over" in labels
    assert "Left: 45" not in labels


@pytest.mark.parametrize(
    ("cells", "squares", "written", "is_own"),
    [
        ([(45, 45)], {None}, (45, 45), True),
        ([(45, 90), (45, 45)], {90}, (45, 45), True),
        ([(0, 22.5)], {0}, (22.5, 22.5), False),
        ([(45, 45), (30, 60)], {0, 90}, (30, 60), True),
        ([(135, 45)], {90}, (135, 45), True),
    ],
)
def test_the_piece_that_is_asked_about_tells_the_possible_conventions_apart(cells, squares, written, is_own):
    choices, example = conventions(listed([(1000, 1, *pair) for pair in cells]), ("Left", "Right"))
    assert ({each.square for each in choices}, example.written, example.is_own) == (squares, written, is_own)


@pytest.mark.parametrize(
    ("name", "unit", "depth"),
    [
        ("RHS 100x50x3", "mm", 100),
        ("S355 SHS40*40*3", "cm", 4),
        ("IPE200", "mm", 200),
        ("CHS 48,3x3", "mm", Fraction("48.3")),
        ("HSS4x2x1/4", "in", 4),
        ("W21X44", "mm", None),
        ("2x4 pine", "in", None),
        ("HEA 200", "mm", None),
        ("Oak", "mm", None),
    ],
)
def test_a_depth_is_suggested_only_where_the_name_states_it(name, unit, depth):
    assert suggested_depth(name, Notation(unit)) == depth
