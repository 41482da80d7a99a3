import csv
import json
import re
import shlex
from pathlib import Path
from threading import Event

import psutil
import pytest

from engine import InputError, Instance, cli, methods, solve
from engine.errors import MethodError
from engine.experiments.records import Records
from engine.experiments.trial import run_treatment
from engine.own.loading import method_name

MANUAL = Path(__file__).parents[2] / "docs" / "analyst.md"
ALONE = "def pack(sizes, capacity):\n    return [[size] for size in sizes]\n"
PAIRS = "def pack(sizes, capacity):\n    return [[6, 4], [6, 4]]\n"
FUSSY = (
    "def pack(sizes, capacity, most=3):\n    assert len(sizes) <= most, 'too many'\n    return [[s] for s in sizes]\n"
)


@pytest.fixture
def command(tmp_path, monkeypatch, capfd):
    monkeypatch.chdir(tmp_path)
    Path("four.txt").write_text("4\n10\n6\n6\n4\n4\n")
    Path("two.txt").write_text("2\n10\n6\n6\n")

    def run(line):
        return cli.main(shlex.split(line)), *capfd.readouterr()

    return run


def test_the_manuals_example_runs_as_it_is_written(own_file, command):
    source, lines = re.search(r"```python\n(.*?)```\s+```sh\n(.*?)```", MANUAL.read_text("utf-8"), re.DOTALL).groups()
    own_file(source)
    assert len(source.splitlines()) == 10
    for line in lines.splitlines()[:3]:
        assert command(line.removeprefix("binsight ").replace("gen-triplets-60", "four.txt"))[0] == 0
    with Path("tuned/runs.csv").open() as file:
        assert [(run["largest_first"], run["gap"]) for run in csv.DictReader(file)] == [("True", "0"), ("False", "1")]


@pytest.mark.parametrize(
    ("body", "sentence"),
    [
        ("return [sizes]", "bin 1 is overfull, with 20 in a capacity of 10"),
        ("return [[6, 4], [6]]", "an item of size 4 is missing"),
        ("return [[6, 4], [6, 4], [4]]", "the bins have 3 of size 4, and the instance has 2"),
        ("return [[6, 4], [6, 4], []]", "bin 3 is empty"),
        ("return [[6.5, 3.5], [6, 4]]", "must return a list of whole sizes"),
        ("return None", "must return a list of whole sizes"),
        ("return 1 / 0", "failed in line 3 of mine.py with ZeroDivisionError: division by zero."),
        ("input()", "EOFError"),
        ("sys.exit(0)", "called sys.exit(0)"),
        ("os._exit(0)", "ended its process"),
        ("while True: pass", "ran past the time limit"),
    ],
)
def test_a_failure_is_a_sentence_and_leaves_no_process(own_file, command, body, sentence):
    own_file(f"import os, sys\ndef pack(sizes, capacity):\n    {body}\n")
    before = psutil.Process().children()
    limit = 0.2 if "while" in body else 10
    status, out, err = command(f"solve four.txt --method mine.py:pack --json --time-limit {limit}")
    assert (status, out, len(err.splitlines())) == (2, "", 1)
    assert sentence in err
    assert set(psutil.Process().children()) <= set(before)


@pytest.mark.parametrize(
    ("source", "named", "sentence"),
    [
        (ALONE, "gone.py:pack", "gone.py cannot be read"),
        (ALONE, "mine.py", "is named as FILE.py:FUNCTION"),
        (ALONE, "mine.py:other", "mine.py has no function other."),
        ("def pack(:", "mine.py:pack", "SyntaxError"),
        ("def pack(sizes): pass", "mine.py:pack", "must take sizes and capacity"),
        (ALONE, "mine.py:pack --param depth=2", "pack has no parameter 'depth'"),
        (FUSSY, "mine.py:pack --param most=many", "most must be a number"),
    ],
)
def test_a_method_that_cannot_run_is_refused_before_any_work(own_file, command, source, named, sentence):
    own_file(source)
    status, out, err = command(f"solve four.txt --method {named}")
    assert (status, out) == (2, "")
    assert sentence in err


def test_the_other_instances_are_solved_after_a_failure(own_file, command):
    own_file("print('hello')\n" + FUSSY)
    status, out, err = command("solve four.txt two.txt --method mine.py:pack --json")
    assert (status, json.loads(out)["name"], json.loads(out)["parameters"]) == (2, "two", {"most": 3})
    assert "four: pack failed in line 3 of mine.py with AssertionError: too many." in err


def test_an_edit_renews_the_cached_results(own_file, command):
    def solved():
        record = json.loads(command("solve four.txt --method mine.py:pack --json")[1])
        return record["bins"], record["cached"]

    own_file(ALONE)
    assert [solved(), solved()] == [(4, False), (4, True)]
    own_file(PAIRS)
    assert solved() == (2, False)


def test_a_list_is_planned_with_it(own_file, command):
    own_file(ALONE)
    Path("list.csv").write_text("Length,Quantity\n1200,3\n")
    status, out, _ = command("solve list.csv --stock 6000 --kerf 3 --method mine.py:pack --json")
    assert (status, json.loads(out)["bins"]) == (0, 3)


def test_whole_sizes_arrive_as_written_and_a_taken_name_is_not_replaced(own_file):
    path = own_file("def ffd(sizes, capacity):\n    assert capacity == 100\n    return [[60, 40]]\n")
    assert method_name(f"{path}:ffd") == "mine-ffd"
    assert solve(Instance.from_items([40, 60], 100), "mine-ffd").proven


def test_a_run_can_be_cancelled(own_file):
    path = own_file("def pack(sizes, capacity):\n    while True: pass")
    name, cancel = method_name(f"{path}:pack"), Event()
    cancel.set()
    with pytest.raises(MethodError, match="cancelled"):
        solve(Instance.from_items([1], 2), name, time_limit=600, cancel=cancel)


def test_an_experiment_keeps_its_failures_and_opens_without_the_file(own_file, command, store):
    own_file(FUSSY)
    status, _, err = command("experiment four.txt --method mine.py:pack --factor most=3,4 --out out")
    assert status == 0
    assert "failed in 1 of the 2 runs" in err
    with Path("out/runs.csv").open() as file:
        assert [run["failed"] for run in csv.DictReader(file)] == ["1", "0"]
    own_file(FUSSY + "# edited\n")
    assert (
        "in the store already" not in command("experiment four.txt --method mine.py:pack --factor most=3,4 --out o")[2]
    )

    del methods._table["pack"]
    experiment = Records(store).entries()[0].experiment
    assert "too many" in Records(store).outcomes(experiment.id)[0].failure
    with pytest.raises(InputError, match="Name that file with --method"):
        run_treatment(experiment.design, Records(store).sets(experiment.id), {"most": 4})
