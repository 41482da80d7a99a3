"""Orders whose pieces have more than a size."""

import json
from collections import Counter
from fractions import Fraction
from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from engine import plan
from engine.cli import main
from engine.errors import InputError
from engine.shop.document import plan_document, read_plan_document
from tests.pages.visitor import text_of

HEADER = "Part,Weight (kg),Qty,Volume (m³),Goods,Customer"
READING = ["--size-column", "B", "--material-column", "none", "--carry-column", "Goods+Customer"]


def listed(*rows, header=HEADER):
    return "\n".join([header, *(",".join(map(str, row)) for row in rows)]).encode()


def load(*rows, stock=1000, **rules):
    return plan(listed(*rows), stock, reading=READING, **rules)


def bins_of(planned):
    return [pattern["rows"] for pattern in planned.materials[0]["patterns"] for _ in range(pattern["count"])]


FOUR = [("A", 300, 1, 6, "Food", "X"), ("B", 300, 1, 6, "Acid", "Y"), ("C", 200, 1, 1, "Food", "Z")]


@pytest.mark.parametrize(
    ("rules", "bins"),
    [
        ({}, 1),
        ({"limits": {"volume": 10}}, 2),
        ({"limits": {"Volume (m³)": "6500 l"}}, 3),
        ({"apart": [("Goods", "food", "ACID")]}, 2),
        ({"apart": [("Goods", "Food", "Food")]}, 2),
        ({"most": {"Customer": 1}}, 3),
    ],
)
def test_each_rule_costs_the_bins_that_it_must(rules, bins):
    planned = load(*FOUR, **rules)
    assert (planned.bins, planned.proven) == (bins, True)
    assert ("under these rules" in planned.answer) == bool(rules)


def fewest_bins(pieces, allows):
    ways = (
        way for way in product(range(len(pieces)), repeat=len(pieces)) if all(bin <= at for at, bin in enumerate(way))
    )
    return min(
        len(set(way))
        for way in ways
        if allows([[p for p, at in zip(pieces, way, strict=True) if at == b] for b in set(way)])
    )


@settings(max_examples=30)
@given(
    st.lists(
        st.tuples(st.integers(1, 3), st.integers(0, 4), st.sampled_from("FA-"), st.sampled_from("XYZ-")), max_size=3
    ),
    st.booleans(),
    st.sampled_from([None, 2, 3]),
)
def test_any_mix_of_rules_gives_the_fewest_bins_that_trying_all_gives(drawn, together, most_pieces):
    drawn = [(3, 4, "F", "X"), (2, 3, "A", "Y"), *drawn]
    rows = [
        (f"P{n}", 100 * size, 1, volume, goods.strip("-"), who.strip("-"))
        for n, (size, volume, goods, who) in enumerate(drawn)
    ]
    rules = {
        "limits": {"Volume": 8},
        "apart": [("Goods", "F", "A")],
        "most": {"Customer": 2},
        "most_pieces": most_pieces,
    }
    planned = load(*rows, stock=600, keep_together="Customer" if together else "", **rules)

    def allows(bins):
        homes = Counter(who for held in bins for who in {piece[5] for piece in held} - {""})
        return not (together and max(homes.values(), default=0) > 1) and all(
            sum(piece[1] for piece in held) <= 600
            and sum(piece[3] for piece in held) <= 8
            and not {"F", "A"} <= {piece[4] for piece in held}
            and len({piece[5] for piece in held} - {""}) <= 2
            and len(held) <= (most_pieces or len(held))
            for held in bins
        )

    bins = [[rows[row - 2] for row in held] for held in bins_of(planned)]
    placed = [piece for held in bins for piece in held]
    assert allows(bins) and len(placed) + planned.unplaced == len(rows)
    assert not any(
        allows([[piece for piece in rows if piece == left or (together and piece[5] and piece[5] == left[5])]])
        for left in rows
        if left not in placed
    )
    assert not placed or (len(bins) == fewest_bins(placed, allows) and planned.proven)


def test_what_no_bin_can_hold_is_left_out_with_its_reason_and_the_rest_is_planned():
    rows = [("A", 600, 2, 1, "Food", "X"), ("B", 10, 1, 1, "Food", "Y"), ("C", 10, 1, 1, "Acid", "Y")]
    rows += [("D", 10, 1, 11, "", ""), ("E", 10, 3, 1, "", "Z")]
    planned = load(*rows, limits={"Volume": 10}, apart=[("Goods", "Food", "Acid")], keep_together="Customer")
    assert (bins_of(planned), planned.unplaced) == ([[6, 6, 6]], 5)
    assert all(why in str(planned) for why in ("fits no stock", "must stay apart", "over a limit"))


def test_pieces_that_are_kept_together_each_take_their_cut():
    rows = listed(("A", 2000, 3, "W1"), header="Part,Length (mm),Qty,Window")
    assert plan(rows, 6008, kerf=4, keep_together="Window").bins == 1
    assert plan(rows, 6007, kerf=4, keep_together="Window").unplaced == 3


@pytest.mark.parametrize(
    ("rules", "cause"),
    [
        ({"limits": {"Height": 3}}, "Height"),
        ({"apart": [("Goods", "Food", "Fuel")]}, "No row says “Fuel” under “Goods”. It has “Food” and “Acid”"),
        ({"limits": {"Volume": [1, 2]}}, "one for each of the 1 stock"),
        ({"limits": {"Volume": "lots"}}, "The limit on Volume"),
        ({"most": {"Customer": 0}}, "from 1"),
    ],
)
def test_a_column_a_value_or_an_amount_that_cannot_be_is_refused_by_name(rules, cause):
    with pytest.raises(InputError, match=cause):
        load(*FOUR, **rules)


@pytest.mark.parametrize("cell", ["", "-1", "big"])
def test_a_blank_or_negative_measure_is_a_bad_cell(cell):
    with pytest.raises(InputError, match=r"(?i)row 5"):
        load(*FOUR, ("D", 100, 1, cell, "Food", "X"), limits={"Volume": 10})


@pytest.mark.parametrize(("cells", "bins"), [(("1,250", "0,8"), 2), (("1.250", "0.75"), 1), (("1250 l", "0,7"), 1)])
def test_a_measure_is_read_with_its_columns_decimal_mark_and_unit(cells, bins):
    rows = "".join(f"P;100;1;{cell}\n" for cell in cells)
    assert plan(f"Part;Weight (kg);Qty;Volume (m³)\n{rows}".encode(), 1000, limits={"Volume": 2}).bins == bins


def test_each_stock_has_its_own_limit_and_the_json_gives_it(tmp_path, capsys):
    (tmp_path / "load.csv").write_bytes(listed(*FOUR))
    flags = ["--stock", "1000::10", "--stock", "1000::14", "--limit", "Volume=7:13", *READING, "--json", "--no-cache"]
    assert main(["solve", str(tmp_path / "load.csv"), *flags]) == 0
    record = json.loads(capsys.readouterr().out)
    (pattern,) = record["patterns"]
    assert (record["cost"], sorted(pattern["rows"]), pattern["limits"]) == (14, [2, 3, 4], {"Volume (m³)": 13})


def test_the_pdf_has_the_rules_and_each_bins_totals_and_the_plan_is_stored_whole():
    planned = load(*FOUR, limits={"Volume": Fraction(15, 2)}, apart=[("Goods", "Food", "Acid")])
    printed = text_of(planned.pdf())
    assert all(
        said in printed for said in ("Food is kept apart from Acid", "Volume (m³): 7 of 7.5", "500 kg of 1000 kg")
    )
    stored = read_plan_document(json.loads(json.dumps(plan_document(planned._plan))))
    assert (stored.order, stored.materials) == (planned._plan.order, planned._plan.materials)


def test_a_claim_names_the_measure_that_it_leaves_out():
    planned = load(*FOUR)
    assert planned.answer.endswith("No plan can use fewer by weight alone.")
    assert planned.materials[0]["assumes"] == list(planned.assumes) == ["“Volume (m³)” has no limit in this plan."]
    assert all("Volume (m³)” has no limit" in text for text in (str(planned), text_of(planned.pdf())))
    assert load(*FOUR, limits={"Volume": 20}).assumes == ()


def test_the_racks_trucks_bring_their_names_and_limits_and_an_export_reads_back(store, tmp_path, capsys):
    trucks = "Vehicle,Payload (kg),Volume (m³),Count,Price\nVan,1000,7,,10\nBox van,1000,13,,14\n"
    (tmp_path / "trucks.csv").write_text(trucks, encoding="utf-8")
    assert main(["rack", "import", str(tmp_path / "trucks.csv")]) == 0
    assert main(["rack", "export", str(tmp_path / "export.csv")]) == 0
    for source in ({"from_rack": True}, {"stock_file": tmp_path / "export.csv"}):
        (pattern,) = plan(listed(*FOUR), reading=READING, **source).materials[0]["patterns"]
        assert (pattern["name"], pattern["limits"]) == ("Box van", {"Volume (m³)": 13})


def test_a_size_may_be_zero_beside_a_limit():
    assert load(("Foam", 0, 3, 6, "", ""), *FOUR[:1], limits={"Volume": 12}).bins == 2
