import csv
import io
import math

import pytest

from engine import InputError, Instance, Progress, solve
from engine.benchmarks import tables, wording
from engine.benchmarks.catalogue import Catalogue
from engine.benchmarks.comparison import Comparison, parse_seeds
from engine.benchmarks.layout import arrange, paginate, segments, slack_histogram
from engine.benchmarks.scope import Scope
from engine.benchmarks.sets import BenchmarkSet
from engine.benchmarks.work import COMPARE, Findings, Outcome, request_for
from engine.runs.jobs import Job
from pages.charts.comparison_report import comparison_html, runs_csv


@pytest.fixture
def findings():
    """Two instances. On the first vns proves 3 with one of its two seeds; on the second nobody meets the bound, 4."""

    def outcome(instance, method, seed, bins, bound, seconds, *earlier):
        history = (*earlier, Progress(seconds, 9, bins, bound))
        return Outcome("<b>set", instance, method, seed, bins, bound, "size", seconds, "finished", (), history, bins)

    instances = (Instance.from_items([6] * 3, 10, name="=a"), Instance.from_items([6] * 5, 10, name="b"))
    outcomes = [
        outcome("b", "vns", 0, 5, 4, 0.4),
        outcome("b", "vns", 1, 5, 4, 0.4),
        outcome("b", "ffd", 0, 5, 4, 0.1),
        outcome("=a", "ffd", 0, 5, 3, 0.1),
        outcome("=a", "vns", 0, 3, 3, 0.2, Progress(0.05, 0, 5, 3)),
        outcome("=a", "vns", 1, 4, 3, 0.6, Progress(0.05, 0, 5, 3)),
    ]
    comparison = Comparison(("<b>set",), ("vns", "ffd"), seeds=(0, 1))
    return Findings(comparison, [BenchmarkSet("<b>set", instances)], outcomes)


def scope_of(findings):
    return Scope.of(findings, tables.run_table(findings))


def test_an_instance_is_compared_only_when_every_seed_of_every_method_has_ended(findings):
    assert scope_of(findings).is_whole
    del findings.outcomes[0]
    scope = scope_of(findings)
    assert (scope.compared, scope.planned, scope.finished) == (1, 2, {"ffd": 2, "vns": 1})
    assert set(scope.runs["instance"]) == {"=a"} and len(scope.ended) == 5
    assert wording.answer(scope, tables.instance_table(scope.runs)).startswith(
        "Only the 1 of 2 instances that every method finished are compared. vns leaves 0.5 bins"
    )


def test_a_comparison_survives_its_address():
    comparison = Comparison(("a, b", "c"), ("vns", "augnn"), {"augnn": {"alpha": "2.1e-6"}}, (1, 2, 5), 0.25)
    assert Comparison.from_query(comparison.query()) == comparison
    assert Comparison.from_query({}) == Comparison(parameters={"vns": {"shakes": "20"}, "augnn": {}})


@pytest.mark.parametrize(
    "query",
    [{"method": ["x"]}, {"param": ["vns.x=1"]}, {"param": ["x"]}, {"limit": ["soon"]}, {"limit": ["0"]}]
    + [{"seeds": [seeds]} for seeds in ("", "5-1", "-1", "0-999999999999", "9999999999999999999")],
)
def test_a_wrong_address_is_refused(query):
    with pytest.raises(InputError):
        Comparison.from_query(query)


def test_seeds_are_lists_and_ranges():
    assert parse_seeds("7, 1 - 3;2") == (1, 2, 3, 7)


def test_the_papers_table_takes_means_over_seeds_and_sums_over_instances(findings):
    instances = tables.instance_table(tables.run_table(findings))
    row = wording.paper_table(instances, ("ffd", "vns"), {"<b>set": 2}).loc["<b>set (2)"]
    assert row.tolist() == ["≥ 0", "≤ 3", "100", "≥ 0.5", "≤ 1.5", "400"]
    assert wording.standing(scope_of(findings), instances).endswith("has finished: ffd ≤ 3, vns ≤ 1.5.")
    assert wording.verdict(instances).startswith("vns leaves at most 1.5 bins above the optimum on 2 instances")
    assert "the proved optimum for 1, the best bound for 1" in wording.gap_basis(instances)


def test_a_verdict_names_ties_and_runs_that_were_cut_short(findings):
    findings.outcomes[:] = [each._replace(bins=5, cost=5) for each in findings.outcomes]
    findings.outcomes[0] = findings.outcomes[0]._replace(stop="time limit")
    instances = tables.instance_table(tables.run_table(findings))
    assert wording.verdict(instances).startswith("ffd and vns tie: each leaves at most 3 bins")
    assert wording.verdict(instances).endswith("The time limit cut 1 run short.")
    assert "of 0.5 s ended 1 of vns's 4 runs" in wording.time_limit_note(instances, 0.5)
    assert wording.paper_table(instances, ("ffd", "vns"), {"<b>set": 2}).iloc[0].tolist()[2::3] == ["100", "400 †"]


def test_an_optimum_proved_earlier_becomes_the_reference(findings):
    known = {findings.sets[0].instances[1].fingerprint: (5, 5)}
    runs = tables.run_table(findings, known)
    assert runs[runs["instance"] == "b"][["gap", "gap_from"]].to_numpy().tolist() == [[0, "proved optimum"]] * 3


def test_a_method_with_more_bins_fails_in_the_time_profile(findings):
    ratios = tables.time_ratios(tables.instance_table(tables.run_table(findings)))
    assert ratios.to_numpy().tolist() == [["ffd", math.inf], ["vns", 1], ["ffd", 1], ["vns", 4]]


def test_convergence_falls_from_the_first_packings_to_the_final_gap(findings):
    runs = tables.run_table(findings)
    curve = tables.convergence(runs[runs["method"] == "vns"], "seconds")
    assert curve.to_dict() == {0: 3, 0.05: 3, 0.2: 2, 0.4: 2, 0.6: 1.5}


def test_downloads_keep_users_names_as_text(findings):
    scope = scope_of(findings)
    rows = list(csv.DictReader(io.StringIO(runs_csv(scope, findings.comparison).decode("utf-8-sig"))))
    assert [(row["instance"], row["gap"]) for row in rows[:3]] == [("'=a", "2"), ("'=a", "0"), ("'=a", "1")]
    page = comparison_html(scope, findings.comparison).decode()
    assert "&lt;b&gt;set" in page
    assert "<b>set" not in page


def test_the_job_repeats_only_random_methods_for_each_seed(store):
    comparison = Comparison(("gen-uniform-120",), ("ffd", "ff"), seeds=(1, 2))
    job = Job("id", COMPARE.name, comparison.title, request_for(comparison, Catalogue(store).entries()))
    COMPARE.work(job, store)
    runs = tables.run_table(job.value)
    assert runs.groupby(["method", "seed"]).size().to_dict() == {("ff", 1): 20, ("ff", 2): 20, ("ffd", 0): 20}
    assert job.progress == 1


def test_bins_are_sorted_by_slack_merged_and_counted():
    result = solve(Instance.from_items([9, 7, 7, 6, 4], 10), "ffd")
    assert [(p.load, p.count) for p in arrange(result, "Least slack first", True)] == [(10, 1), (9, 1), (7, 2)]
    assert [p.load for p in arrange(result, "Most slack first", False)] == [7, 7, 9, 10]
    assert slack_histogram([result]) == ([(0, 0), (1, 1), (2, 2), (3, 3)], [[1, 1, 0, 2]])


def test_a_thousand_items_are_one_page_and_more_are_paged_or_gathered():
    def bins(count):
        return arrange(solve(Instance.from_items([5], 10, [count]), "ffd"), "As packed", False)

    assert paginate(bins(1000)) == [range(500)]
    assert paginate(bins(1002)) == [range(500), range(500, 501)]
    (crowded,) = arrange(solve(Instance.from_items(range(1, 501), 10**6, [2] * 500), "ffd"), "As packed", True)
    blocks = segments(crowded)
    assert (len(blocks), sum(b.items for b in blocks), sum(b.length for b in blocks)) == (100, 1000, crowded.load)
