"""Benchmark sets with further measures, conflicts or classes: read, stored, generated and laid out."""

import io
import json
import zipfile
from dataclasses import replace

import pytest

from engine import Conflicts, Groups, InputError, Instance, Measure, Stock, solve
from engine.benchmarks.catalogue import Catalogue
from engine.benchmarks.files import read_bytes, read_path, read_uploads
from engine.benchmarks.generators import generate
from engine.benchmarks.layout import arrange, slack_histogram
from engine.benchmarks.optima import published_optimum
from engine.benchmarks.traits import description, item_table
from engine.cli import main
from engine.readers.ruled import ruled_format
from engine.runs.store import Store

FILES = {
    "a.vbp": b"2\n10 10\n2\n3 6 2\n2 5 1\n",
    "b.txt": b"3 10\n1 3 2 3\n2 3 3\n3 2\n",
    "c.txt": b"3 3 10 1\n3 0\n3 1\n2 2\n",
    "d.txt": b"3\n3\n10\n1\n3 0\n3 1\n2 2\n",
    "e": b"2\n10 10\n2\n3 6 2\n2 5 1\n",
    "f.txt": b"3\n10\n3\n3\n2\n",
}
RULES = [[Measure], [Conflicts], [Groups], [Groups], [Measure], []]


def rules_in(sets):
    return [[type(rule) for rule in instance.rules] for found in sets for instance in found.instances]


@pytest.fixture
def folder(tmp_path):
    (folder := tmp_path / "mixed").mkdir()
    for name, data in FILES.items():
        (folder / name).write_bytes(data)
    return folder


def test_a_folder_a_zip_and_an_upload_may_mix_the_formats(folder):
    with zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
        for name, data in FILES.items():
            archive.writestr(name, data)
    assert rules_in(read_path(folder)) == rules_in(read_bytes(packed.getvalue(), "mixed.zip")) == RULES
    assert rules_in(read_uploads(list(FILES.items()))) == RULES


@pytest.mark.parametrize(
    "text",
    [
        "2\n10\n3 2\n2 1\n",
        "1\n10\n3 2\n",
        "1\nu1\n10 2 1\n3\n3\n",
        "4\n10\n3\n2\n3 1\n2 1\n",
        "3 10\n3\n3\n2\n",
        "",
        "x y\n1 2\n",
    ],
)
def test_a_plain_file_sound_or_damaged_is_not_taken_for_one_with_a_rule(text):
    assert ruled_format(text.encode(), "a.txt") is None


def test_a_damaged_file_is_refused_with_its_line_and_not_passed_over(folder):
    (folder / "b.txt").write_bytes(b"3 10\n1 3 2 7\n2 3 3\n3 2\n")
    with pytest.raises(InputError, match=r"b\.txt, line 2"):
        read_path(folder)


def test_a_stored_set_keeps_its_rules_and_its_lines(folder, tmp_path):
    catalogue, (found,) = Catalogue(Store(tmp_path / "store")), read_path(folder)
    (name,) = catalogue.add([found], "uploaded")
    for read, stored in zip(found.instances, catalogue.load(name).instances, strict=True):
        assert stored.fingerprint == read.fingerprint
        assert solve(stored, "ffd").by_line == solve(read, "ffd").by_line


def test_the_command_takes_a_folder_a_format_for_all_and_a_lone_file(folder, capsys):
    assert main(["solve", str(folder), str(folder / "b.txt"), "--method", "ffd", "--json"]) == 0
    assert [json.loads(line)["bins"] for line in capsys.readouterr().out.splitlines()] == [3, 3, 3, 3, 3, 1, 3]
    assert main(["solve", str(folder), "--format", "vbp"]) == 2
    assert "b.txt, line" in capsys.readouterr().err
    assert main(["solve", str(folder / "c.txt"), "--method", "ffd"]) == 0
    assert "2 (line 3)" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("name", "items", "rules"),
    [
        ("gen-vector-2", 100, [Measure]),
        ("gen-vector-10", 60, [Measure] * 9),
        ("gen-conflicts-120", 120, [Conflicts]),
        ("gen-planted-60", 60, [Conflicts]),
        ("gen-classes-200", 200, [Groups]),
    ],
)
def test_each_kind_has_a_generated_family(name, items, rules):
    found = generate(name)
    assert rules_in([found]) == [rules] * len(found.instances)
    assert {instance.item_count for instance in found.instances} == {items}
    assert generate(f"{name}@0").instances[-1].fingerprint == found.instances[-1].fingerprint


def test_planted_conflicts_leave_the_full_bins_possible():
    found = generate("gen-planted-60")
    densest = found.instances[-1]
    assert len(densest.rules[0].apart) > 0.8 * 60 * 57 / 2
    assert solve(densest, time_limit=120).bins == found.built_optima[densest.fingerprint] == 20


def test_a_published_optimum_needs_the_rule_too():
    namesake = Instance.from_lines(range(1, 26), [1] * 25, [Stock(1000)], [Measure([1] * 25, [1000])], name="CL_2_25_5")
    assert published_optimum(namesake) == 13
    assert published_optimum(replace(namesake, rules=())) is None


def test_bins_are_laid_out_in_any_measure_and_listed_with_their_totals():
    rules = [Measure([1, 8, 4], [10], "Measure 2"), Groups([[7], [9], [9]], 2), Conflicts([[1], [2], [3]], [(1, 3)])]
    result = solve(Instance.from_lines([6, 3, 3], [1, 1, 1], [Stock(10)], rules), "ffd")
    fuller, other = arrange(result, "Least slack first", True, measure=1)
    assert (fuller.pieces, other.pieces) == (((8, 1), (1, 1)), ((4, 1),))
    assert slack_histogram([result], measure=1)[1] == [[0, 1, 0, 0, 0, 0, 1]]
    assert item_table(result.instance, fuller) == {
        "Items": ["1", "1", "2 in all"],
        "Measure 1": ["3", "6", "9 of 10"],
        "Measure 2": ["8", "1", "9 of 10"],
        "Class": ["9", "7", "2 of at most 2"],
        "Conflicts": ["0", "1", ""],
    }
    assert description(result.instance).startswith("3 items with 2 measures, capacities 10, 10.")
