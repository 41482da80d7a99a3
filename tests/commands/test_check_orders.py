"""`check LIST PROOF`, with the flags of `solve`."""

import re
from pathlib import Path

import pytest

from engine.cli import main
from tests.shop.racks import rack_of

RAILS = "Length (mm),Qty\n2400,5\n1200,3\n"
STOCK = "--stock 6000::40 --stock 7500::48.5 --offcut 2500"
FLAGS = f"{STOCK} --kerf 3 --trim 10"
RELEASED = Path(__file__).with_name("rails_format_1.proof").read_text()  # of RAILS with FLAGS


@pytest.fixture
def check(capsys, tmp_path, monkeypatch):
    """Return a function that checks `rails.proof` against `rails.csv`, and returns the status and all that is said."""
    monkeypatch.chdir(tmp_path)
    Path("rails.csv").write_text(RAILS)

    def run(flags=""):
        capsys.readouterr()
        return main(["check", "rails.csv", "rails.proof", *flags.split()]), "".join(capsys.readouterr())

    return run


def solve(flags):
    assert main(["solve", "rails.csv", "--workers", "1", "--proofs", ".", *flags.split()]) == 0


def test_stock_saw_and_prices_are_printed_in_the_lists_units(check):
    solve(FLAGS)
    status, said = check()
    assert status == 0
    assert "8 items are packed in 3 bins at a cost of 97.00" in said
    assert "any number of 6000 mm at 40.00; any number of 7500 mm at 48.50; 1 of 2500 mm at no cost." in said
    assert "The saw is 3 mm wide, and 10 mm is trimmed at each end." in said


@pytest.mark.parametrize(
    ("rows", "flags", "words"),
    [
        (RAILS, "--stock 12m", "any number of 12000 mm. The cost counts the bins"),
        (RAILS, "--stock 6000 --stock 4800", "at a cost of 15600 mm,"),
        ("Length,Qty\n3'-6\",5\n", "--stock 12ft --kerf 1/8in", "any number of 12'-0\""),
        ("Length (in),Qty\n42,5\n", "--stock 4000mm --kerf 3mm", "any number of 157.48"),
        ("Weight (kg),Qty\n12.5,5\n", "--stock 30", "any number of 30 kg"),
    ],
)
def test_a_proof_agrees_with_the_flags_that_made_it_and_with_each_part_of_them(check, rows, flags, words):
    Path("rails.csv").write_text(rows)
    solve(flags)
    stock, *saw = flags.split(" --kerf ")
    for given in ("", flags, stock, *(f"--kerf {width}" for width in saw)):
        status, said = check(given)
        assert (status, words in said) == (0, True), said


def test_what_is_given_must_be_the_proofs(check):
    solve(f"{FLAGS} --most-pieces 3")
    for same in (STOCK, "--trim 1cm", "--most-pieces 3", f"{STOCK} --offcut 900 --keep 500", "--most-sizes 2"):
        assert check(same)[0] == 0, same
    for other, reason in {
        FLAGS.replace("6000", "6001"): "the one given is any number of 6001 mm",
        FLAGS.replace("6000:", "6000:2"): "the one given is 2 of 6000 mm",
        FLAGS.replace("40", "80").replace("48.5", "97"): "at 80.00",
        FLAGS.replace(" --offcut 2500", ""): "its stock is",
        "--stock 6000 --stock 7500 --offcut 2500": "its stock is",
        "--stock 2000": "not every piece fits",
        "--kerf 0": "its saw width is 3 mm, and the one given is 0 mm",
        "--trim 11": "its trim is 10 mm",
        "--most-pieces 4": "another limit on the pieces",
        "--most-sizes 1": "another limit on the sizes",
        "--times 2": "other pieces",
    }.items():
        status, said = check(other)
        assert (status, reason in said, "Confirmed" in said) == (1, True, False), said


def test_the_list_is_read_and_the_stock_is_found_as_solve_does_it(check, store):
    Path("rails.csv").write_text("Material,Rough (mm),Finished (mm),Qty\nTube,2410,2400,5\nFlat,2410,2400,5\n")
    rack_of(store)
    solve("--size-column C --from-rack")
    for material in ("Tube", "Flat"):
        Path(f"{material}.proof").replace("rails.proof")
        status, said = check("--size-column C --from-rack")
        assert (status, f"those of {material}" in said) == (0, True), said
    assert check("--size-column B --from-rack")[0] == 1
    assert main(["check", "rails.proof", "--kerf", "3"]) == 2


def test_a_proof_for_a_rack_of_many_offcuts_agrees_with_that_rack(check):
    flags = "--stock 6000 " + " ".join(f"--offcut {1200 + 25 * place}" for place in range(90)) + " --kerf 1"
    solve(flags)
    assert check(flags)[0] == 0
    assert check("--stock 6000 --kerf 1")[0] == 1


@pytest.mark.parametrize("remarks", [r"\g<0>", "", "# Sizes are in steps of 9 mm, prices in steps of 7.\n"])
def test_a_proof_of_format_1_says_only_what_its_numbers_hold_whatever_its_remarks(check, remarks):
    Path("rails.proof").write_text(re.sub(r"(?m)^# .*\n", remarks, RELEASED))
    status, said = check()
    assert status == 0
    assert "any number of 5979 mm to under 5982 mm at 80;" in said
    assert "prices only in proportion" in said
    status, said = check(FLAGS)
    assert (status, "at a cost of 97.00" in said, "any number of 6000 mm at 40.00" in said) == (0, True, True)
    assert check("--kerf 3")[0] == 0
    for other in (FLAGS.replace("6000", "12000"), FLAGS.replace("40", "41"), STOCK, "--kerf 4", "--trim 10"):
        assert check(other)[0] == 1, other


@pytest.mark.parametrize(
    ("line", "changed"),
    [
        ("bar 6000 1\n", "bar 12000 1\n"),
        ("bar 6000 1\n", ""),
        ("bar 6000 1\n", "bar 6000 0\n"),
        ("trim 10 1\n", "trim 0 1\n"),
        ("trim 10 1\n", ""),
        ("money 1 2\n", "money -1 2\n"),
    ],
)
def test_recorded_lengths_that_the_argument_is_not_about_are_refused(check, line, changed):
    solve(FLAGS)
    proof = Path("rails.proof")
    assert line in proof.read_text()
    proof.write_text(proof.read_text().replace(line, changed))
    assert check()[0] == 1
