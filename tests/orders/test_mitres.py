"""Mitred orders as a planner gives them, and their bars laid out with plain trigonometry."""

import csv
import io
import json
import math
import random
from collections import Counter
from fractions import Fraction

import pytest

import engine
from engine import InputError
from engine.cli import main
from engine.exports.rule_words import assumes
from engine.orders.angles import Angles, Profile
from engine.orders.assembly import OnHand, assemble
from engine.orders.fields import StockText, Typed
from engine.orders.outlines import read_angles
from engine.orders.planner import plan_order
from engine.shop.document import plan_document, read_plan_document
from tests.orders.building import list_of

HEADER = ("Mark", "Length (mm)", "Quantity", "Left", "Right")
ROUNDING = 0.05  # mm
FRAME = [("Side", 1500, 4, 45, 45)]


def plan(rows, stock=6000, header=HEADER, **options):
    listed = [dict(zip(header, row, strict=True)) for row in rows]
    return engine.plan(listed, stock, **{"angle_columns": header[3:], "depth": 70, "kerf": 4} | options)


def cuts_of(planned):
    return [cut for pattern in planned.materials[0]["patterns"] for cut in pattern["cuts"]]


def check_bar(pattern, rows, options):
    depth, kerf, last = options["depth"], options["kerf"], None
    for cut in pattern["cuts"]:
        label, length, _, left, right = rows[cut["row"] - 2]
        right = -right if options["same_sign"] == "parallel" else right
        ways = {"none": (left, right), "roll": (-left, -right), "swap": (right, left), "spin": (-right, -left)}
        assert cut["label"] == label
        assert cut["turn"] == "none" or (options["nesting"] and options["turns"] in ("any", cut["turn"]))
        front, back = (depth * math.tan(math.radians(tilt)) for tilt in ways[cut["turn"]])
        (x0, x1), (y0, y1) = map(float, cut["bottom"]), map(float, cut["top"])
        found = max(x1, y1) - min(x0, y0) if options["measured"] == "overall" else (x1 + y1 - x0 - y0) / 2
        assert (found, y0 - x0, x1 - y1) == pytest.approx((length, front, back), abs=ROUNDING)
        assert min(x0, y0) >= options["trim"] and max(x1, y1) <= pattern["stock"] - options["back_trim"]
        if last:
            blade = kerf * math.hypot(1, max(abs(front), abs(last[2])) / depth)
            apart = min(x0 - last[0], y0 - last[1]) if options["nesting"] else min(x0, y0) - max(last[:2])
            assert apart == pytest.approx(blade, abs=ROUNDING) and apart >= blade - 1e-9
        last = x1, y1, back
    rest = pattern["stock"] - options["back_trim"] - max(last[:2]) - kerf * math.hypot(1, last[2] / depth)
    assert float(pattern["rest"]) == pytest.approx(max(rest, 0), abs=ROUNDING)


@pytest.mark.parametrize("seed", range(25))
def test_every_piece_has_its_shape_and_the_blade_passes(seed):
    draw = random.Random(seed)
    angles = [0, *draw.sample([22.5, 30, 45, -45, -35, 60], 2)]
    rows = [(f"P{n}", draw.randint(500, 2500), draw.randint(1, 5), *draw.choices(angles, k=2)) for n in range(4)]
    rows.append(("Slanted", 900, 1, 45, 0))
    options = {
        "depth": draw.choice([40, 70, 145]),
        "kerf": draw.choice([0, 3, 4.5]),
        "trim": draw.choice([0, 10]),
        "back_trim": draw.choice([0, 60]),
        "turns": draw.choice(["none", "roll", "swap", "spin", "any"]),
        "same_sign": draw.choice(["trapezoid", "parallel"]),
        "measured": draw.choice(["overall", "centre"]),
        "nesting": seed % 5 > 0,
    }
    others = {"offcuts": draw.choice([[], [1800, "2600:2"]]), "most_sizes": draw.choice([None, 2]), "keep": 500}
    planned = plan(rows, draw.choice([6000, ["6000::40", "4000:2:25"]]), square=0, **options, **others)
    placed = Counter()
    for pattern in planned.materials[0]["patterns"]:
        check_bar(pattern, rows, options)
        assert len(set(pattern["pieces"])) <= (others["most_sizes"] or len(rows))
        for cut in pattern["cuts"]:
            placed[cut["label"]] += pattern["count"]
    assert placed == {label: quantity for label, _, quantity, *_ in rows}
    assert planned.proven
    stored = json.loads(json.dumps(plan_document(planned._plan)))
    assert read_plan_document(stored).materials == planned._plan.materials
    assert read_plan_document(stored).order == planned._plan.order


@pytest.mark.parametrize("seed", range(5))
def test_with_all_tilts_zero_the_plan_is_the_square_one(seed):
    draw = random.Random(seed)
    rows = [(f"P{n}", draw.randrange(400, 2500, 300), draw.randint(1, 9), 90, draw.choice([90, ""])) for n in range(9)]
    with_angles = plan(rows, turns="any", depth=None)
    without = plan(rows, angle_columns=(), depth=None, reading=["--carry-column", "D+E"])
    assert with_angles._plan.materials[0].patterns == without._plan.materials[0].patterns
    assert with_angles.answer == without.answer.replace(" with every cut square", "")
    placed = Counter()
    for pattern in with_angles.materials[0]["patterns"]:
        for cut in pattern["cuts"]:
            assert cut["top"] == cut["bottom"] and cut["top"][1] - cut["top"][0] == rows[cut["row"] - 2][1]
            placed[cut["label"]] += pattern["count"]
    assert placed == {label: quantity for label, _, quantity, *_ in rows}
    assert "cuts" not in without.materials[0]["patterns"][0]


def test_nesting_saves_a_bar_and_turns_no_more_pieces_than_it_must():
    nested = plan(FRAME, turns="roll")
    assert nested.answer.startswith("1 bar, 95.3\u00a0% used") and "Nesting the ends saves 1 bar." in str(nested)
    assert Counter(cut["turn"] for cut in cuts_of(nested)) == {"none": 3, "roll": 1}
    assert {cut["turn"] for cut in cuts_of(plan(FRAME, 6100, turns="roll"))} == {"none"}


def test_a_rest_to_keep_is_made_as_long_as_can_be_and_measured_to_its_short_point():
    planned = plan(FRAME, 7000, turns="roll", keep=500)
    assert planned.materials[0]["patterns"][0]["rest"] == 7000 - 4 * 1500 + 3 * 70 - 4 * Fraction("5.66")
    assert [piece.lie.shares_cut for piece in planned._plan.materials[0].patterns[0].pieces] == [False] + [True] * 3


def test_an_order_that_declines_to_nest_leaves_room_for_its_cuts():
    assert plan(FRAME, 6012, angle_columns=(), depth=None, reading=["--carry-column", "D+E"]).bins == 1
    declined = plan(FRAME, 6012, turns="roll", nesting=False)
    assert declined.answer.startswith("2 bars") and declined.answer.endswith("with no ends nested.")


def test_the_saw_file_has_the_angles_as_each_piece_lies():
    rows = list(csv.DictReader(io.StringIO(plan(FRAME, turns="roll").saw_csv().decode("utf-8-sig"))))
    lies = Counter((row["front angle"], row["back angle"], row["turn"]) for row in rows)
    assert lies == {("45", "45", "none"): 3, ("135", "135", "roll"): 1}


def test_a_back_trim_needs_no_angles():
    assert engine.plan([(1480, 4)], 6000, kerf=3, trim=60).bins == 2
    clamped = engine.plan([(1480, 4)], 6000, kerf=3, trim=5, back_trim=60)
    assert (clamped.bins, clamped.materials[0]["patterns"][0]["rest"]) == (1, 3)
    assert "trim 5 at the front and 60 at the back" in str(clamped)


@pytest.mark.parametrize(
    ("text", "angles"),
    [
        ("45/90", (45, 90)),
        ("45°-45°", (45, 45)),
        ("45 - 30", (45, 30)),
        ("45 -30", (45, -30)),
        ("-45--30", (-45, -30)),
        ("22,5 / −22,5", (22.5, -22.5)),
        ("45/", (45, None)),
        ("90", (90, 90)),
        ("", (None, None)),
    ],
)
def test_two_angles_in_one_cell(text, angles):
    assert read_angles(text) == angles


def test_one_column_of_angles_gives_the_plan_of_two():
    one = plan([("Side", 1500, 4, "45°-45°"), ("Bar", 700, 1, "")], header=(*HEADER[:3], "Cut"), turns="roll")
    assert cuts_of(one) == cuts_of(plan([*FRAME, ("Bar", 700, 1, "", "")], turns="roll"))


@pytest.mark.parametrize(
    ("row", "options", "said"),
    [
        (("B", 900, 1, 5, 90), {}, "Row 3: An angle is more than 80° from square"),
        (("B", 139, 1, 45, 45), {}, "Row 3: Its two cuts cross"),
        (("B", 900, 1, "steep", 90), {}, "Row 3: “steep” is no angle"),
        (("B", 900, 1, 30, 60), {}, "--square 0 or --square 90"),
        (("B", 900, 1, 90, 90), {"depth": None}, "--depth: Slanted cuts need the depth"),
        (("B", 900, 1, 90, 90), {"depth": {"Oak": 70}}, "no material “Oak”"),
        (("B", 900, 1, 90, 90), {"turns": "twist"}, "not “twist”"),
        (("B", 900, 1, 90, 90), {"keep_together": "Mark"}, "kept together"),
        (("B", 900, 1, 90, 90), {"angle_columns": ()}, "--angle-columns"),
    ],
)
def test_refusals(row, options, said):
    with pytest.raises(InputError, match=said):
        plan([*FRAME, row], **options)


def test_a_triangle_is_cut_and_a_piece_too_long_at_its_points_is_left_out():
    planned = plan([("Gusset", 140, 2, 45, 45), ("Long", 6001, 1, 45, 45)])
    assert (planned.bins, planned.unplaced) == (1, 1)


def test_a_page_is_asked_for_the_depth_that_the_rack_lacks():
    rows = [(900, 2, "A", name, 2, "", ("45", "90")) for name in ("Oak", "Ash")]
    listed = list_of(rows, carried=("Left", "Right"), roles=("angle", "angle"))
    typed = Typed((StockText("6000"),), angles=Angles(("Left", "Right")))

    def rack(item_list):
        return OnHand(item_list, profiles={"Oak": Profile(Fraction(50), "roll")})

    assert [fault.field for fault in assemble(listed, typed, rack).faults] == ["depth:Ash"]
    order = assemble(listed, typed._replace(depths={"ash": "3 cm"}), rack).order
    assert order.settings.profiles == {"Oak": Profile(50, "roll"), "Ash": Profile(30, "none")}
    assert not assumes(order)
    assert len(assumes(assemble(listed, Typed(typed.stock)).order)) == 2


@pytest.mark.parametrize(("skew", "bars"), [("0", 1), ("20", 2)])
def test_a_list_may_bring_tilts_and_depths_and_a_skew_end_nests_with_nothing(skew, bars):
    roles = ("tilt", "tilt", "depth", "skew", "skew")
    rows = [(3050, 2, "Brace", "", 1, "", ("45", "-45", "200 mm", skew, skew))]
    order = assemble(list_of(rows, carried=tuple("ABCDE"), roles=roles), Typed((StockText("6000"),))).order
    planned = plan_order(order)
    lie = planned.materials[0].patterns[0].pieces[0].lie
    assert (planned.totals.bars, lie.depth, lie.bottom, lie.top) == (bars, 200, (0, 2850), (200, 3050))


def test_a_proof_is_confirmed_for_its_own_ends_and_trims_alone(tmp_path, capsys):
    path = tmp_path / "frames.csv"
    path.write_text("Mark,Length (mm),Quantity,Left,Right\nSide,1500,9,45,45\nRail,1130,7,45,90\n")
    flags = "--stock 6000 --kerf 4 --trim 5 --back-trim 60 --angle-columns D,E --depth 70 --turns roll"
    assert main(["solve", str(path), *flags.split(), "--workers", "1", "--proofs", str(tmp_path)]) == 0
    check = ["check", str(path), str(next(tmp_path.glob("*.proof")))]
    assert main([*check, *flags.split()]) == 0
    assert "5 mm is trimmed at the front and 60 mm at the back" in capsys.readouterr().out
    for own, other in (("roll", "none"), ("depth 70", "depth 71"), ("trim 60", "trim 50"), ("--back-trim 60", "")):
        assert main([*check, *flags.replace(own, other).split()]) == 1
