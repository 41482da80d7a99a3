import csv
import subprocess
import sys
import time
import zipfile
from pathlib import Path

import pytest

from engine.cli import main
from engine.experiments.records import Records

SMALL = ["gen-triplets-60", "--method", "augnn", "--factor", "alpha=1e-6,5e-6", "--factor", "iterations=5,50"]


def table(path):
    with path.open(newline="") as file:
        return list(csv.DictReader(file))


def results(folder):
    return [{**row, "seconds": None} for row in table(folder / "runs.csv")]


def test_it_writes_the_runs_and_the_tables_and_says_what_it_found(tmp_path, capsys):
    assert main(["experiment", *SMALL, "--replicates", "2", "--param", "backtrack=9", "--out", str(tmp_path)]) == 0
    runs, rows = table(tmp_path / "runs.csv"), table(tmp_path / "anova.csv")
    assert list(runs[0]) == ["alpha", "iterations", "replicate", "gap", "optima", "seconds"]
    assert [(run["iterations"], run["replicate"]) for run in runs[:3]] == [("5", "1"), ("5", "2"), ("50", "1")]
    assert list(rows[0]) == ["response", "source", "df", "ss", "ms", "f", "p", "share"]
    assert [row["source"] for row in rows] == ["alpha", "iterations", "alpha:iterations", "error"] * 3
    gaps = [int(run["gap"]) for run in runs]
    assert sum(float(row["ss"]) for row in rows[:4]) == pytest.approx(sum(g * g for g in gaps) - sum(gaps) ** 2 / 8)
    assert "best setting tried" in " ".join(capsys.readouterr().out.split())


def test_control_characters_in_a_name_do_not_reach_the_terminal(tmp_path, capsys):
    with zipfile.ZipFile(tmp_path / "sets.zip", "w") as archive:
        archive.writestr("red\x1b[31m/one.txt", "2\n10\n4\n5\n")
    main(["experiment", str(tmp_path / "sets.zip"), "--factor", "method=nfd,ffd", "--out", str(tmp_path)])
    assert "method on red?[31m: 2 runs." in capsys.readouterr().err


def test_what_is_not_defined_is_called_so(tmp_path):
    main(["experiment", "gen-triplets-60", "--factor", "method=nfd,ffd", "--out", str(tmp_path)])
    assert table(tmp_path / "anova.csv")[0]["f"] == "not defined"
    assert "nan" not in (tmp_path / "anova.csv").read_text().lower()


def test_a_time_limit_that_cuts_searches_short_is_reported(tmp_path, capsys):
    design = ["--method", "augnn", "--factor", "iterations=1e8,1e9", "--param", "alpha=0", "--time-limit", "0.002"]
    main(["experiment", "gen-triplets-60", *design, "--out", str(tmp_path)])
    assert [run["cut_short"] for run in table(tmp_path / "runs.csv")] == ["20", "20"]
    assert "cut 40 of the searches short" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (["--factor", "backtrack"], "--factor takes NAME=V1,V2"),
        (["--factor", "speed=1,2"], "'speed' is no factor"),
        (["--factor", "set=u120,u250"], "no set 'u120' in this experiment; choose from gen-triplets-60"),
        (["--workers", "0"], "workers must number from 1"),
        (["--scheduler", ""], "address is empty"),
        (["--out", __file__], "cannot be written"),
    ],
)
def test_bad_input_is_refused_before_any_work(flags, cause, tmp_path, capsys, store):
    assert main(["experiment", *SMALL, "--out", str(tmp_path / "out"), *flags]) == 2
    assert cause in capsys.readouterr().err
    assert not (tmp_path / "out").exists()
    assert Records(store).entries() == []


def test_an_item_list_is_refused_for_what_it_is(tmp_path, capsys):
    (path := tmp_path / "cuts.csv").write_text("length,quantity\n1200,4\n")
    assert main(["experiment", str(path), "--factor", "method=ff,ffd", "--out", str(tmp_path)]) == 2
    assert "looks like an item list" in capsys.readouterr().err


def test_it_still_runs_when_the_store_is_damaged(tmp_path, capsys, store):
    store.folder.mkdir(parents=True, exist_ok=True)
    store.path.write_bytes(b"not a database" * 100)
    assert main(["experiment", *SMALL, "--out", str(tmp_path)]) == 0
    assert "cannot be resumed" in capsys.readouterr().err
    assert len(table(tmp_path / "runs.csv")) == 4


@pytest.mark.long
def test_a_killed_experiment_resumes_to_the_same_results(tmp_path, capsys, store):
    words = ["experiment", *SMALL, "--replicates", "60", "--workers", "1", "--out"]
    records = Records(store)
    records.entries()
    with subprocess.Popen([sys.executable, "-m", "engine", *words, tmp_path], cwd=Path(__file__).parents[2]) as process:
        while process.poll() is None and not any(entry.done for entry in records.entries()):
            time.sleep(0.01)
        process.kill()
    (entry,) = records.entries()
    assert 0 < entry.done < 240
    assert not (tmp_path / "anova.csv").exists()

    assert main([*words, str(tmp_path)]) == 0
    assert f"{entry.done} of them are in the store already" in capsys.readouterr().err
    assert main([*words, str(tmp_path / "at once"), "--no-cache", "--workers", "2"]) == 0
    assert results(tmp_path) == results(tmp_path / "at once")
