import pytest

from engine.cli import main


@pytest.fixture
def solve(tmp_path, capsys, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def solve(rows, *flags):
        (tmp_path / "gate.csv").write_text(f"Length (mm),Qty\n{rows}\n", encoding="utf-8")
        status = main(["solve", "gate.csv", "--method", "ffd", *flags])
        return status, *capsys.readouterr()

    return solve


@pytest.mark.parametrize(("flag", "pieces"), [("--labels", 50_001), ("--saw-csv", 2_000_001)])
def test_a_list_that_is_too_long_for_a_file_is_refused_before_it_is_planned(solve, monkeypatch, flag, pieces):
    monkeypatch.setattr("engine.orders.planner.plan_material", lambda *_, **__: pytest.fail("it was planned"))
    status, output, error = solve(f"2000,{pieces}", "--stock", "6000", flag, "file")
    assert (status, output) == (2, "")
    assert f"at most, and this plan has {pieces:,}" in error


@pytest.mark.parametrize(("rows", "stock"), [("2000,60000", "6000:2"), ("2000,6\n7000,60000", "6000")])
def test_pieces_that_are_left_out_need_no_labels(solve, tmp_path, rows, stock):
    assert solve(rows, "--stock", stock, "--labels", "labels.pdf")[0] == 1
    assert (tmp_path / "labels.pdf").read_bytes().startswith(b"%PDF")


def test_a_plan_whose_rests_make_too_many_labels_is_printed_with_its_other_files(solve, tmp_path):
    (tmp_path / "labels.pdf").write_text("older")
    files = ("--labels", "labels.pdf", "--saw-csv", "saw.csv")
    status, output, error = solve("4000,30000", "--stock", "6000", "--keep", "500", *files)
    assert (status, output[:11]) == (2, "30,000 bars")
    assert "this plan has 60,000. So labels.pdf is left as it was, and is not of this plan." in error
    assert len((tmp_path / "saw.csv").read_text(encoding="utf-8").splitlines()) == 30_001


def test_a_file_that_is_open_in_another_program_does_not_cost_the_plan(solve, monkeypatch):
    def refuse(*_):
        raise PermissionError(13, "Permission denied")

    monkeypatch.setattr("pathlib.Path.write_bytes", refuse)
    status, output, error = solve("2000,6", "--stock", "6000", "--csv", "plan.csv")
    assert (status, output[:6]) == (2, "2 bars")
    assert "plan.csv cannot be written: Permission denied." in error
