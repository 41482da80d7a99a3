import json
from fractions import Fraction

import pytest

from engine.cli import main
from engine.runs.results import Run


@pytest.fixture
def command(capsys, tmp_path, monkeypatch):
    """Run `solve` with ffd in a scratch folder, and return the status, the output and the messages."""
    monkeypatch.chdir(tmp_path)

    def run(*words):
        status = main(["solve", "--method", "ffd", *words])
        return status, *capsys.readouterr()

    return run


def records(output):
    return [json.loads(line, parse_float=Fraction) for line in output.splitlines()]


def pieces(record):
    return sorted(size for pattern in record["patterns"] for size in pattern["pieces"] * pattern["count"])


def test_json_has_exact_decimals_in_the_files_unit(command, tmp_path):
    (tmp_path / "case.txt").write_text("3\n0.000000000000000000003\n1e-21\n2e-21\n3e-21\n")
    status, output, _ = command("case.txt", "--json")
    (record,) = records(output)
    assert (status, record["name"], record["bins"], record["proven"], record["optimum"]) == (0, "case", 2, True, 2)
    assert pieces(record) == [Fraction(size, 10**21) for size in (1, 2, 3)]


def test_the_table_sums_each_set_and_says_what_the_gap_is_from(command):
    _, output, _ = command("gen-triplets-60", "gen-triplets-60@1", "--workers", "3")
    lines = output.splitlines()
    gaps = [int(line.split()[4]) for line in lines[1:41]]
    assert [line.split()[0] for line in lines[1:21]] == [f"gen-triplets-60-{number:02}" for number in range(20)]
    assert lines[-3].split()[:5] == ["Total", "40", "0", "0", str(sum(gaps))]
    assert "optimum by construction" in lines[-1]


def test_a_second_run_is_cached_unless_the_cache_is_off(command):
    flags = ([], [], ["--no-cache"])
    assert [records(command("gen-scholl-3", "--json", *more)[1])[0]["cached"] for more in flags] == [False, True, False]


def test_a_folder_stays_in_the_catalogue(command, tmp_path):
    (tmp_path / "in" / "mine").mkdir(parents=True)
    (tmp_path / "in" / "mine" / "one.txt").write_text("2\n10\n6\n6\n")
    (tmp_path / "in" / "mine" / "SHA256SUMS").write_text("abc one.txt\n")
    assert "SHA256SUMS" in command("in/mine")[2]
    assert [record["name"] for record in records(command("mine", "--json")[1])] == ["one"]


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["cut.txt"], "cut.txt, line 3: cut has 1 size, but announces"),
        (["head.txt"], "head.txt, line 1: “x” is not a number"),
        (["missing.txt"], "no file or folder missing.txt"),
        (["--method", "best"], "no method 'best'"),
        (["--param", "alpha=1"], "ffd has no parameter 'alpha'"),
        (["--param", "alpha"], "NAME=VALUE"),
        (["--workers", "0"], "--workers must be from 1"),
        (["--time-limit", "nan"], "time limit"),
        (["cut.txt", "--pdf", "plan.pdf"], "one PATH at a time"),
        (["--stock", "100"], "--stock is for a single file"),
    ],
)
def test_bad_input_is_refused_before_any_result(command, tmp_path, words, message):
    (tmp_path / "cut.txt").write_text("3\n10\n6\n")
    (tmp_path / "head.txt").write_text("x\n10\n6\n")
    status, output, error = command("gen-scholl-3", *words)
    assert (status, output, error.count("\n")) == (2, "", 1)
    assert message in error


def test_stock_or_format_settles_a_column_that_reads_both_ways(command, tmp_path):
    (tmp_path / "both.txt").write_text("3\n6\n2\n4\n5\n")
    assert pieces(*records(command("both.txt", "--json")[1])) == [2, 4, 5]
    _, output, note = command("both.txt", "--json", "--stock", "6")
    assert pieces(*records(output)) == [2, 3, 4, 5, 6]
    assert "--format benchmark" in note
    assert pieces(*records(command("both.txt", "--json", "--stock", "9", "--format", "benchmark")[1])) == [2, 4, 5]


def test_an_unusable_store_is_mentioned_and_worked_around(command, home):
    home.write_text("a file where the folder should be")
    status, output, error = command("gen-scholl-3", "--json")
    assert (status, len(records(output))) == (0, 10)
    assert "not cached" in error


def test_after_ctrl_c_the_totals_say_how_many_instances_they_count(command, monkeypatch):
    solve = Run.solve

    def interrupted(run, *rest):
        if run.instance.name == "gen-triplets-60-10":
            raise KeyboardInterrupt
        return solve(run, *rest)

    monkeypatch.setattr(Run, "solve", interrupted)
    words = ("gen-triplets-60", "gen-uniform-120", "--workers", "1", "--no-cache")
    status, output, error = command(*words)
    assert (status, error) == (130, "Only 10 of 40 instances are counted.\nStopped.\n")
    lines = [" ".join(line.split()) for line in output.splitlines()]
    gap = sum(int(line.split()[4]) for line in lines[1:11])
    assert lines[14] == "gen-uniform-120 0 of 20" and lines[15].startswith(f"Total 10 of 40 0 0 {gap} ")
    assert len(records(command(*words, "--json")[1])) == 10


def test_racing_is_off_unless_it_is_asked_for(command, tmp_path, monkeypatch):
    races, solve = [], Run.solve
    monkeypatch.setattr(Run, "solve", lambda run, *rest: races.append(run.race) or solve(run, *rest))
    (tmp_path / "case.txt").write_text("3\n10\n4\n5\n6\n")
    for flags in ([], ["--race"], ["--race", "--stock", "12"]):
        assert command("case.txt", "--format", "benchmark", "--workers", "3", "--no-cache", *flags)[0] == 0
    assert races == [1, 3, 3]
