from dataclasses import replace
from fractions import Fraction
from threading import Event, Timer

import pytest

from engine import InputError, Instance, solve
from engine.benchmarks.sets import BenchmarkSet
from engine.experiments.cases import Case
from engine.experiments.design import Design, Factor
from engine.experiments.estimate import estimate
from engine.experiments.experiment import Experiment
from engine.experiments.local import LocalWorkers
from engine.experiments.records import Records
from engine.experiments.references import as_cases
from engine.experiments.runner import complete
from engine.experiments.statistics.analysis import Analysis
from engine.experiments.trial import Outcome, run_seed, run_treatment
from engine.runs.store import Store


def by_treatment(design, outcomes):
    return {(frozenset(run.levels.items()), run.replicate): outcomes[run.number][:2] for run in design.runs()}


class FirstFew(LocalWorkers):
    """Workers that stop after some runs, and note what they were asked for."""

    def __init__(self, most):
        super().__init__(1)
        self.most, self.asked = most, []

    def execute(self, design, sets, runs, cancel):
        self.asked = [run.number for run in runs]
        return super().execute(design, sets, runs[: self.most], cancel)


def test_the_seed_formula_never_changes():
    assert run_seed(0, {"iterations": 1500, "alpha": 2.1e-6, "strategy": "paper"}, 1, "abc") == 3961502242209826061


def test_every_treatment_replicate_and_instance_has_a_seed_of_its_own(design):
    seeds = [run_seed(s, run.levels, run.replicate, f) for run in design.runs() for s in (0, 1) for f in "xy"]
    assert len(set(seeds)) == len(seeds)


def test_a_run_is_the_sum_of_its_solves(design, sets):
    levels = {"alpha": 5e-6, "iterations": 300}
    gaps = [
        solve(instance, "augnn", parameters=levels, seed=run_seed(0, levels, 2, instance.fingerprint)).bins - optimum
        for instance, optimum, *_ in [*sets["a"], *sets["b"]]
    ]
    assert run_treatment(design, sets, levels, 2)[:2] == (sum(gaps), gaps.count(0))


def test_results_depend_on_neither_workers_nor_order_nor_other_treatments(design, sets, carry_out):
    _, outcomes = carry_out(design, sets, LocalWorkers(1))
    wider = replace(design, factors=(Factor("iterations", (300, 7, 20, 100)), design.factors[0]), replicates=3)
    _, more = carry_out(wider, {name: cases[::-1] for name, cases in reversed(sets.items())}, LocalWorkers(3))
    assert by_treatment(design, outcomes).items() < by_treatment(wider, more).items()
    assert len({outcome.gap for outcome in outcomes.values()}) > 2


def test_a_stopped_experiment_resumes_with_only_the_missing_runs(design, sets, carry_out, tmp_path):
    experiment, partial = carry_out(design, sets, FirstFew(5))
    with pytest.raises(InputError, match="7 of the 12 runs are missing"):
        Analysis(experiment, partial, "gap")
    _, resumed = carry_out(design, sets, workers := FirstFew(99))
    _, at_once = carry_out(design, sets, into=Records(Store(tmp_path / "other")))
    assert sorted([*workers.asked, *partial]) == list(range(12))
    assert by_treatment(design, resumed) == by_treatment(design, at_once)


def test_cancel_ends_a_long_run_and_keeps_no_half_of_it(sets, carry_out):
    endless = Design("augnn", (Factor("iterations", (10**8, 10**9)),), fixed={"alpha": 0}, time_limit=3600)
    cancel = Event()
    assert carry_out(endless, sets, on_progress=lambda _: Timer(0.2, cancel.set).start(), cancel=cancel)[1] == {}


def test_searches_that_the_time_limit_ends_are_counted(sets, carry_out):
    design = Design("augnn", (Factor("iterations", (1, 10**9)),), fixed={"alpha": 0}, time_limit=0.05)
    assert carry_out(design, {"a": sets["a"]})[1][1].cut_short == 4


def test_a_run_that_is_stored_twice_counts_once(design, sets, records):
    experiment = Experiment.of(design, sets)
    records.add(experiment, sets)
    for gap in (3, 4):
        records.add_outcomes(experiment.id, {0: Outcome(gap, 0, 0.1)})
    assert records.outcomes(experiment.id) == {0: Outcome(3, 0, 0.1)}


def test_runs_by_two_solver_versions_are_never_mixed(design, sets, records):
    new = Experiment.of(design, sets)
    old = replace(new, solver="0.9+old")
    records.add(old, sets)
    records.add_outcomes(old.id, {0: Outcome(3, 0, 0.1)})
    with pytest.raises(InputError, match="cannot be mixed"):
        complete(old, records, LocalWorkers(1))
    assert records.outcomes(new.id) == {}
    assert [entry.experiment for entry in records.other_versions(new)] == [old]


def test_the_same_sizes_in_another_unit_are_another_experiment(design, sets):
    scaled = {"a": [case._replace(instance=replace(case.instance, unit=Fraction(7))) for case in sets["a"]]}
    assert Experiment.of(design, scaled).id != Experiment.of(design, {"a": sets["a"]}).id


def test_sets_and_instances_with_equal_names_stay_apart(carry_out):
    easy = Instance.from_items([5, 5], 10, name="x")
    hard = Instance.from_items([4, 4, 3, 3, 3, 3], 10, name="x")  # two bins, but three by First Fit Decreasing
    sets = as_cases([BenchmarkSet("s", (easy, easy)), BenchmarkSet("s", (hard, easy))])
    _, outcomes = carry_out(Design("ffd", (Factor("set", ("s", "s (2)")),)), sets)
    assert [outcomes[number][:2] for number in (0, 1)] == [(0, 2), (1, 1)]


def test_a_bound_becomes_a_proved_optimum_before_the_first_run_and_then_stays(carry_out, records):
    design, instance = Design("ff", (Factor("set", ("a", "b")),)), Instance.from_items([6, 6, 6], 10)
    sets = {name: [Case(instance, 2, "best bound")] for name in "ab"}
    experiment, _ = carry_out(design, sets, FirstFew(1))
    _, outcomes = carry_out(design, {name: [Case(instance, 1, "published optimum")] for name in "ab"})
    assert [outcome.gap for outcome in outcomes.values()] == [0, 0]
    assert records.find(experiment.id).experiment.sets[0].references == {"proved optimum": 1}


def test_the_estimate_scales_the_sample_to_every_solve(design, sets, monkeypatch):
    def one_second_a_bin(design, cases, *_):
        return Outcome(0, 0, float(cases[0].reference))

    monkeypatch.setattr("engine.experiments.estimate.measure", one_second_a_bin)
    monkeypatch.setattr("engine.experiments.estimate.SAMPLE_SECONDS", 60)
    assert estimate(design, sets)[:2] == (12 * 4 * (20 + 40),) * 2
    by_set = replace(design, factors=(*design.factors, Factor("set", ("a", "b"))))
    assert estimate(by_set, sets).least == estimate(design, sets).least


def test_an_estimate_from_solves_that_were_stopped_is_a_range_up_to_the_time_limit(sets, monkeypatch):
    monkeypatch.setattr("engine.experiments.estimate.SAMPLE_SECONDS", 0.01)
    endless = Design("augnn", (Factor("iterations", (10**8, 10**9)),), fixed={"alpha": 0}, time_limit=3600)
    least, most, _ = estimate(endless, sets)
    assert least < most == 2 * 8 * 3600
