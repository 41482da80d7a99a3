"""`solve --proofs` and `check` under rules: benchmark files in the three formats, and loads."""

import pytest

from engine.cli import main

FILES = {  # a file, the same in another order, and the same under a looser rule
    "vbp": ("2\n10 10\n2\n3 6 2\n2 5 1\n", "2\n10 10\n2\n2 5 1\n3 6 2\n", "2\n10 11\n2\n3 6 2\n2 5 1\n"),
    "conflicts": ("3 10\n1 3 2 3\n2 3 3\n3 2\n", "3 10\n3 2 1 2\n2 3 1\n1 3\n", "3 10\n1 3 2\n2 3 3\n3 2\n"),
    "classes": ("3 3 10 1\n3 0\n3 1\n2 2\n", "3 3 10 1\n2 2\n3 0\n3 1\n", "3 3 10 1\n3 0\n3 0\n2 2\n"),
}
LOAD = """Name,Weight (kg),Quantity,Volume,Pallets,Goods,Customer
Flour,400,2,3,1,Food,Ash
Rice,300,1,4.5,2,Food,Ash
Bleach,200,3,2,1,Chemicals,Birch
Paper,200,1,6,1,,Cedar
Foam,50,2,7,3,,
"""
STOCK = ("--stock", "2000::90", "--stock", "1000::55")
LIMITS = ("--limit", "Volume=20:12", "--limit", "Pallets=6")
GROUPS = ("--apart", "Goods=Food:Chemicals", "--most", "Customer=1", "--keep-together", "Customer")
COLUMNS = ("--size-column", "Weight (kg)", "--label-column", "Name", "--material-column", "none")


@pytest.fixture
def run(capsys):
    def run(*words):
        status = main([str(word) for word in words])
        return status, "".join(capsys.readouterr())

    return run


@pytest.mark.parametrize("form", FILES)
def test_the_format_is_taken_from_the_proof_and_the_rules_are_compared(form, tmp_path, run):
    file, proof, (own, shuffled, looser) = tmp_path / "a.txt", tmp_path / "a.proof", FILES[form]
    file.write_text(own)
    assert run("solve", file, "--format", form, "--workers", 1, "--proofs", tmp_path)[0] == 0
    file.write_text(shuffled)
    status, said = run("check", file, proof)
    assert status == 0 and "3 items are packed in 3 bins" in said and "its rules are those of a" in said
    file.write_text(looser)
    status, said = run("check", file, proof)
    assert status == 1 and "other rules" in said
    file.write_text("3\n10\n3\n3\n2\n")
    assert run("check", file, proof)[0] == run("check", file, proof, "--format", "benchmark")[0] == 1


def test_a_proof_without_the_rule_is_not_one_for_the_file(tmp_path, run):
    (plain := tmp_path / "a.txt").write_text("3\n10\n3\n3\n2\n")
    (ruled := tmp_path / "a.vbp").write_text(FILES["vbp"][0])
    run("solve", plain, "--workers", 1, "--proofs", tmp_path)
    status, said = run("check", ruled, tmp_path / "a.proof")
    assert status == 1 and "other rules" in said


@pytest.fixture
def proved(tmp_path, run):
    def proved(*flags):
        (file := tmp_path / "load.csv").write_text(LOAD)
        assert run("solve", file, *COLUMNS, *flags, "--workers", 1, "--proofs", tmp_path / "proofs")[0] == 0
        (proof,) = (tmp_path / "proofs").iterdir()
        return lambda *given: run("check", file, proof, *COLUMNS, *given)

    return proved


def test_a_loads_proof_agrees_with_its_own_rules_in_any_order(proved):
    check = proved(*STOCK, *LIMITS, *GROUPS)
    status, said = check(*STOCK, *LIMITS, *GROUPS)
    assert status == 0 and "at a cost of 270.00" in said and "the stock and the rules given" in said
    assert check(*STOCK[2:], *STOCK[:2], "--limit", "Pallets=6", "--limit", "Volume=12:20", *GROUPS)[0] == 0


@pytest.mark.parametrize(
    ("given", "reason"),
    [
        ((*STOCK, *LIMITS[:2], *GROUPS), "other rules"),
        ((*STOCK, "--limit", "Volume=12:20", *LIMITS[2:], *GROUPS), "not confirmed"),
        ((*STOCK, "--limit", "Volume=21:12", *LIMITS[2:], *GROUPS), "other rules"),
        ((*STOCK, *LIMITS, *GROUPS[2:]), "other rules"),
        ((*STOCK, *LIMITS, *GROUPS[:2], "--most", "Customer=2", *GROUPS[4:]), "other rules"),
        ((*STOCK, *LIMITS, *GROUPS[:4]), "kept together"),
        (GROUPS, "together with the stock"),
        ((), "give its stock and its rules"),
    ],
)
def test_a_loads_proof_is_refused_under_other_rules(proved, given, reason):
    status, said = proved(*STOCK, *LIMITS, *GROUPS)(*given)
    assert status == 1 and reason in said


def test_rules_that_are_not_given_are_not_claimed(proved):
    check = proved(*STOCK, *LIMITS)
    status, said = check()
    assert status == 0 and "Compare the stock and the rules yourself" in said and "besides the size: 2" in said
    assert "other rules" in check(*STOCK)[1]


def test_a_plain_plans_proof_is_not_one_under_rules(proved):
    assert "other rules" in proved(*STOCK)(*STOCK, *LIMITS)[1]


@pytest.mark.parametrize("more", [(), ("--most-pieces", "3", "--most-sizes", "2")])
def test_groups_kept_together_with_no_other_rule(proved, more):
    flags = (*STOCK, "--keep-together", "Customer", *more)
    assert proved(*flags)(*flags)[0] == 0
