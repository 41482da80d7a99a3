from dataclasses import replace
from io import BytesIO
from threading import Event

import pandas as pd
import pytest

from engine.benchmarks.catalogue import Catalogue
from engine.benchmarks.download import PAPER_SETS
from engine.benchmarks.files import read_path
from engine.experiments.experiment import Experiment
from engine.experiments.files import anova_csv, read_folder
from engine.experiments.library import PAPER, PAPER_FOLDER, Library
from engine.experiments.presets import paper_design
from engine.experiments.references import as_cases
from engine.experiments.statistics.analysis import Analysis
from engine.experiments.trial import Outcome, run_treatment
from engine.paper.claims import design_claims, reinforcement_note, result_claims, share
from engine.paper.live import RECOMPUTE
from engine.paper.published import published_anova, published_results
from engine.paper.results import ENTRANTS, MBS, NETWORKS, Results, measure, store_results, stored_results, total
from engine.runs.jobs import Jobs


@pytest.fixture(scope="module")
def originals(public_sets):
    return as_cases(read_path(public_sets / "orlib"))


def made_up_gap(gap_of):
    experiment = Experiment(paper_design(), (), "")
    outcomes = {run.number: Outcome(gap_of(**run.levels) + run.number % 3, 0, 0) for run in experiment.design.runs()}
    return Analysis(experiment, outcomes, "gap")


@pytest.mark.parametrize(
    ("entrant", "printed"),
    [
        (NETWORKS[0], (25.5, 546.6, 37275.0)),
        (NETWORKS[1], (24.8, 513, 87865.1)),
        (NETWORKS[2], (24.9, 513, 253655.3)),
        (MBS, (40, 156, 4218.3)),
    ],
)
def test_the_published_rows_add_up_to_the_printed_totals(entrant, printed):
    sums = [total(published_results(), entrant, column) for column in ("optima", "gap", "milliseconds")]
    assert sums == pytest.approx(printed, abs=0.25)


@pytest.mark.parametrize(
    ("response", "ss", "alpha", "f"), [("optima", 160640.1, 0.823, 10), ("gap", 21404120, 0.937, 8)]
)
def test_the_published_anova_adds_up_and_gains_f_and_shares(response, ss, alpha, f):
    table = published_anova(response)
    assert sum(source.ss for source in table.sources) == pytest.approx(ss, abs=0.5)
    assert sum(source.df for source in table.sources) == 3079
    assert share(table, "alpha") == pytest.approx(alpha, abs=0.0005)
    assert [round(source.f) for source in table.effects if source.name == "backtrack"] == [f]


def test_the_paper_s_own_figures_bear_out_its_claims():
    claims = list(result_claims(published_results()))
    assert all(claim.holds for claim in claims)
    assert [claim.measured for claim in claims[:3]] == ["69.6 %", "88.7 %", "u120 and u250"]


def test_other_figures_overturn_the_claims():
    table = published_results()
    table.loc["mbs", ["gap", "milliseconds"]] = 100, 1e6
    table.loc["network-3", ["gap", "optima"]] = 50, 1
    assert not any(claim.holds for claim in result_claims(table))


def test_the_design_s_claims_follow_its_data():
    alpha_alone = made_up_gap(lambda alpha, **_: round(1e8 * abs(alpha - 2.06e-6)))
    assert [claim.holds for claim in design_claims(alpha_alone)] == [True] * 4
    with_reinforcement = made_up_gap(lambda alpha, reinforcement, **_: round(1e8 * alpha) + 100 * reinforcement)
    assert [claim.holds for claim in design_claims(with_reinforcement)] == [False, False, True, False]
    assert "440 treatments without reinforcement, alpha explains 100.0 %" in reinforcement_note(with_reinforcement)


def test_the_stored_results_have_every_entrant_set_and_seed():
    expected = {(e.name, name, seed) for e in ENTRANTS for name in PAPER_SETS for seed in range(e.seeds)}
    rows = stored_results().rows
    assert set(rows.index) == expected
    assert set(rows["instances"]) == {20}


def test_the_stored_minimum_bin_slack_is_table_4_exactly():
    theirs, own = (table.xs(MBS.name)[["optima", "gap"]] for table in (published_results(), stored_results().means))
    pd.testing.assert_frame_equal(theirs, own)


@pytest.mark.parametrize("entrant", NETWORKS, ids=lambda entrant: entrant.name)
def test_the_stored_network_is_within_three_percent_of_table_3(entrant):
    theirs, own = (total(table, entrant, "gap") for table in (published_results(), stored_results().means))
    assert own == pytest.approx(theirs, rel=0.03)


def test_stored_rows_of_tables_3_and_4_are_recomputed_exactly(originals):
    entrants = [NETWORKS[0]._replace(seeds=2), NETWORKS[2]._replace(seeds=1), MBS]
    fresh = measure({name: originals[name] for name in ("u120", "t120")}, entrants, workers=2)
    rows = stored_results().rows.loc[fresh.rows.index]
    assert len(rows) == 8
    assert fresh.repeats(Results(rows, ""))
    assert not fresh.repeats(Results(rows.assign(gap=rows["gap"] + 1), ""))


def test_bpplib_s_copy_becomes_the_paper_s_eight_sets_in_their_own_units(public_sets, originals, store):
    for folder in ("falkenauer_t", "falkenauer_u"):
        assert not Library(store).sets(PAPER)
        Catalogue(store).add(read_path(public_sets / "bpplib" / folder), "uploaded")

    def content(sets):
        return {name: [(c.instance.fingerprint, c.instance.unit, c.reference) for c in sets[name]] for name in sets}

    assert content(Library(store).sets(PAPER)) == content(originals)


def test_a_rerun_table_4_takes_the_place_of_its_own_rows_alone():
    stored = stored_results()
    rerun = Results(stored.rows.loc[[MBS.name]].assign(gap=1), "")
    means = stored.updated(rerun).means
    assert total(means, MBS, "gap") == len(PAPER_SETS) and not rerun.repeats(stored)
    pd.testing.assert_frame_equal(means.drop(MBS.name), stored.means.drop(MBS.name))


def test_results_come_back_from_their_files(tmp_path):
    store_results(replace(stored_results(), machine="a machine"), "a command", tmp_path)
    pd.testing.assert_frame_equal(stored_results(tmp_path).rows, stored_results().rows)
    assert stored_results(tmp_path).machine == "a machine"


def test_a_cancelled_measurement_gives_no_results(originals):
    cancel = Event()
    assert measure(originals, cancel=cancel, on_progress=lambda *_: cancel.set()) is None


def test_recomputing_without_the_instances_says_so(store):
    job = Jobs(store).submit(RECOMPUTE, {}, "Tables")
    assert job.ended.wait(60)
    assert "lacks the paper's 160 instances" in job.error


def test_the_stored_design_is_the_paper_s_and_its_anova_file_follows_from_its_runs():
    experiment, outcomes = read_folder(PAPER_FOLDER)
    assert experiment.design.factors == paper_design().factors
    assert [(summary.name, summary.size) for summary in experiment.sets] == [(name, 20) for name in PAPER_SETS]
    assert not any(outcome.cut_short for outcome in outcomes.values())
    fresh, stored = pd.read_csv(BytesIO(anova_csv(experiment, outcomes))), pd.read_csv(PAPER_FOLDER / "anova.csv")
    pd.testing.assert_frame_equal(fresh, stored)


@pytest.mark.parametrize("number", [0, 1365, 3075])
def test_a_stored_treatment_is_recomputed_exactly(originals, number):
    experiment, outcomes = read_folder(PAPER_FOLDER)
    run = list(experiment.design.runs())[number]
    assert run_treatment(experiment.design, originals, run.levels)[:2] == outcomes[number][:2]
