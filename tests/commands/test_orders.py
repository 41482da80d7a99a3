import csv
import json
import shutil
from collections import Counter
from fractions import Fraction
from pathlib import Path

import pytest

from engine.cli import main
from engine.readers.values.measures import Size
from engine.shop.rack import Rack
from engine.shop.rack.holdings import RackSaw

SHOP = Path(__file__).parents[1] / "orders" / "shop"


@pytest.fixture
def run(tmp_path, capsys, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "gate.csv").write_text("Label,Length (mm),Qty\nRail,2400,4\nPost,745.5,2\n", encoding="utf-8")

    def run(*flags):
        status = main(["solve", "gate.csv", *flags])
        return status, *capsys.readouterr()

    return run


def test_json_has_one_line_with_exact_sizes_in_the_stocks_unit(run):
    status, output, _ = run("--stock", "6m", "--stock", "2.5m", "--kerf", "3mm", "--json")
    record = json.loads(output, parse_float=Fraction)
    assert (status, record["name"], record["unit"], record["unplaced"]) == (0, "gate", "m", [])
    assert record["cost"] == sum(pattern["stock"] * pattern["count"] for pattern in record["patterns"])
    assert {size for pattern in record["patterns"] for size in pattern["pieces"]} == {
        Fraction("2.4"),
        Fraction("0.7455"),
    }


def test_the_readable_plan_starts_with_the_answer_and_keeps_the_labels(run):
    _, output, _ = run("--stock", "6000")
    assert output.startswith("2 bars, 92.4 % used. No plan can use fewer.\n")
    assert "2 x 2400 mm Rail" in output


def test_pieces_left_out_make_the_status_one(run):
    status, output, _ = run("--stock", "2000", "--json")
    assert (status, json.loads(output)["unplaced"]) == (1, [{"size": 2400, "count": 4}])


def test_the_three_downloads_are_written(run, tmp_path):
    run("--stock", "6000", "--pdf", "plan.pdf", "--xlsx", "plan.xlsx", "--csv", "plan.csv", "--paper", "letter")
    starts = [(tmp_path / f"plan.{kind}").read_bytes()[:4] for kind in ("pdf", "xlsx", "csv")]
    assert starts == [b"%PDF", b"PK\x03\x04", b"\xef\xbb\xbfM"]


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ((), "--stock 6000"),
        (("--stock", "6000", "--csv", "gate.csv"), "overwrite the list"),
        (("--stock", "6000", "--pdf", "nowhere/plan.pdf"), "folder that exists"),
    ],
)
def test_bad_flags_are_refused_with_nothing_on_standard_output(run, flags, cause):
    status, output, error = run(*flags)
    assert (status, output) == (2, "")
    assert cause in error


def test_no_download_takes_the_place_of_the_stock_file_or_of_another(run, tmp_path):
    assert "overwrite the stock file" in run("--stock-file", "stock.csv", "--saw-csv", "stock.csv")[2]
    assert "overwrite the file of --pdf" in run("--stock", "6000", "--pdf", "a.pdf", "--labels", "a.pdf")[2]
    assert "or --together" in run("gate.csv", "--stock", "6000", "--labels", "a.pdf")[2]
    assert not (tmp_path / "a.pdf").exists()


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (("--most-pieces", "0"), "(--most-pieces): It must be from 1"),
        (("--setup-cost", "-1"), "zero or more"),
        (("--setup-cost", "dear"), "(--setup-cost): It must be a number"),
        (("--most-pieces", "2", "--method", "mbs"), "cannot keep a limit"),
        (("--stock-file", "nowhere.csv"), "cannot be read"),
        (("--stock-file", "nowhere.csv", "--from-rack"), "choose one"),
    ],
)
def test_bad_flags_for_stock_and_saw_are_refused_by_their_cause(run, flags, cause):
    status, output, error = run("--stock", "6000", *flags)
    assert (status, output) == (2, "")
    assert cause in error


def test_json_has_the_limits_the_setups_and_no_doubt(run):
    record = json.loads(run("--stock", "6000", "--most-sizes", "1", "--fewest-setups", "--strict", "--json")[1])
    wanted = {"bins": 3, "proven": True, "most_sizes": 1, "setups": 2, "setups_bound": 2, "doubts": []}
    assert {key: record[key] for key in wanted} == wanted


@pytest.fixture
def shop(tmp_path, capsys, monkeypatch):
    """Two orders and a stock file. It runs a command, and returns its status, its JSON by material and its errors."""
    shutil.copytree(SHOP, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)

    def run(*words):
        status = main(list(words))
        output, error = capsys.readouterr()
        lines = [json.loads(line, parse_float=Fraction) for line in output.splitlines()] if "--json" in words else []
        return status, {line["name"]: line for line in lines}, error

    return run


@pytest.mark.parametrize("source", [("--stock-file", "stock.csv"), ("--from-rack",)])
def test_orders_are_planned_together_at_their_optimum_with_labels_and_a_saw_file(shop, tmp_path, source):
    case = json.loads((SHOP / "shop.json").read_text(encoding="utf-8"))
    shop("rack", "import", "stock.csv")
    files = ("--labels", "labels.pdf", "--saw-csv", "cuts.csv")
    status, found, _ = shop(
        "solve", *case["lists"], "--together", *source, "--kerf", "3", "--trim", "10", *files, "--json"
    )
    assert status == 0
    assert {name: line["cost"] for name, line in found.items()} == {
        name: Fraction(wanted["cost"]) for name, wanted in case["materials"].items()
    }
    assert all(line["apart"]["cost"] >= line["cost"] for line in found.values())
    rows = list(csv.DictReader((tmp_path / "cuts.csv").read_text(encoding="utf-8-sig").splitlines()))
    assert Counter(row["label"] for row in rows) == case["marks"]
    assert {(row["label"][0], row["order"]) for row in rows} == {("M", "mezzanine"), ("S", "stairs")}


def test_a_materials_own_flag_comes_before_the_stock_file_and_that_before_a_size_for_all(shop, tmp_path):
    (tmp_path / "few.csv").write_text("Material,Length (mm)\nflat 50 x 8,7000\nSHS 40x40x3,7100\n", encoding="utf-8")
    flags = ("--stock-file", "few.csv", "--stock", "SHS 40x40x3=7200", "--json")
    status, _, error = shop("solve", "stairs.csv", *flags)
    assert (status, "few.csv has no stock for “RHS 100x50x4”" in error) == (2, True)
    _, found, error = shop("solve", "stairs.csv", *flags, "--stock", "7300")
    assert {name: line["patterns"][0]["stock"] for name, line in found.items()} == {
        "Flat 50x8": 7000,
        "SHS 40x40x3": 7200,
        "RHS 100x50x4": 7300,
    }
    assert "no size to buy for “RHS 100x50x4”" in error


def test_the_racks_saws_are_used_and_a_flag_replaces_only_its_own_setting(shop, store):
    shop("rack", "import", "stock.csv")
    rack = Rack(store)
    rack.set_saw(RackSaw(kerf=Size(Fraction(3), "mm"), trim=Size(Fraction(1), "cm")))
    rack.set_saw(RackSaw(kerf=Size(Fraction(5), "mm")), next(m.id for m in rack.materials() if m.name == "Flat 50x8"))

    def saws(*flags):
        found = shop("solve", "stairs.csv", "--from-rack", "--json", *flags)[1]
        return [(found[name]["kerf"], found[name]["trim"]) for name in ("SHS 40x40x3", "Flat 50x8")]

    assert (saws(), saws("--trim", "0")) == ([(3, 10), (5, 10)], [(3, 0), (5, 0)])


def test_a_doubt_is_admitted_everywhere_and_strict_refuses_it(shop, tmp_path):
    (tmp_path / "bare.csv").write_text("Profile,Length,Qty\nFlat 50x8,1200,2\n", encoding="utf-8")
    words = ("solve", "stairs.csv", "bare.csv", "--together", "--stock", "6000")
    status, found, error = shop(*words, "--json")
    (doubt,) = {doubt for line in found.values() for doubt in line["doubts"]}
    assert (status, error.count(doubt), all(line["doubts"] for line in found.values())) == (0, 1, True)
    assert shop(*words, "--json", "--strict")[:2] == (2, {})


def test_a_column_that_might_name_the_material_is_a_doubt_until_a_flag_settles_it(shop, tmp_path):
    rows = "Length (mm),Qty,Zorp\n2400,2,alpha\n1200,3,beta\n900,4,alpha\n700,1,beta\n"
    (tmp_path / "boards.csv").write_text(rows, encoding="utf-8")
    words = ("solve", "boards.csv", "--stock", "6000", "--json")
    status, found, error = shop(*words, "--saw-csv", "cuts.csv")
    (doubt,) = found["boards"]["doubts"]
    assert (status, error.count(doubt), "Zorp" in doubt) == (0, 1, True)
    assert doubt in (tmp_path / "cuts.csv").read_text(encoding="utf-8").splitlines()[1]
    assert shop(*words, "--strict")[:2] == (2, {})
    status, found, _ = shop(*words, "--strict", "--material-column", "Zorp")
    assert (status, {name: line["doubts"] for name, line in found.items()}) == (0, {"alpha": [], "beta": []})
