"""Designs in which the method is a factor: against statsmodels and SciPy, and by seeded simulation."""

import csv
import io
import json
from dataclasses import replace
from itertools import combinations

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from statsmodels.formula.api import ols
from statsmodels.stats.anova import anova_lm
from statsmodels.stats.multitest import multipletests
from statsmodels.stats.oneway import anova_oneway

from engine import METHODS
from engine.experiments.confirmation import Confirmation, confirm, needs_confirming, runner_up
from engine.experiments.design import Design, Factor
from engine.experiments.experiment import Experiment
from engine.experiments.files import anova_csv, read_folder, runs_csv, write_folder
from engine.experiments.local import LocalWorkers
from engine.experiments.statistics.analysis import Analysis
from engine.experiments.statistics.findings import error_note, paired_note, paragraph
from engine.experiments.statistics.paired import compare_pairs
from engine.experiments.statistics.recommendation import recommendation
from engine.experiments.trial import Outcome
from pages.charts.effects import main_effect_chart

ALPHA, SETS = Factor("alpha", (1, 2, 3)), Factor("set", ("a", "b"))
NESTED = Design(None, (Factor("method", ("augnn", "nf", "ffd", "mbs")), ALPHA), replicates=3)
MEANS = {"augnn": 115, "nf": 390, "ff": 120, "ffd": 96, "bfd": 96, "mbs": 31}
DEVIATIONS = {"augnn": 1, "nf": 10, "ff": 2}


def of_methods(*names, more=(), replicates=1):
    return Design(None, (Factor("method", names), *more), replicates)


def truth(method, alpha=0, set="a"):
    return (MEANS[method] - 19 * alpha * (method == "augnn")) * (1 + (set == "b"))


def simulate(design, random, mean=truth):
    """Noise that differs by method, by set and by alpha, and is none for the methods that draw no numbers."""
    outcomes = {}
    for number, levels, _ in design.runs():
        spread = DEVIATIONS.get(levels["method"], 0) * levels.get("alpha", 1) * (3 if levels.get("set") == "b" else 1)
        outcomes[number] = Outcome(mean(**levels) + spread * random.normal(), 0, 1.0)
    return Experiment(design, (), "test"), outcomes


def frame(experiment, outcomes):
    return pd.DataFrame([{**run.levels, "y": outcomes[run.number].gap} for run in experiment.design.runs()])


def rows(analysis):
    return {source.name: source for source in analysis.table.sources}


def test_no_two_methods_share_a_parameters_name_which_the_tables_rows_rely_on():
    names = [parameter.name for method in METHODS.values() for parameter in method.parameters]
    assert len(names) == len(set(names))


def test_a_parameter_is_run_only_with_its_method_and_the_files_keep_their_columns(tmp_path):
    experiment, outcomes = simulate(NESTED, np.random.default_rng(0))
    outcomes = {number: outcome._replace(gap=round(outcome.gap)) for number, outcome in outcomes.items()}
    header, *runs = csv.reader(io.StringIO(runs_csv(experiment, outcomes).decode()))
    assert header == ["method", "alpha", "replicate", "gap", "optima", "seconds"]
    assert [run[:2] for run in runs[6::3]] == [["augnn", "3.0"], ["nf", ""], ["ffd", ""], ["mbs", ""]]
    assert anova_csv(experiment, outcomes).splitlines()[0] == b"response,source,df,ss,ms,f,p,share"
    write_folder(tmp_path, experiment, outcomes)
    assert read_folder(tmp_path) == (experiment, outcomes)


def test_a_parameter_is_judged_and_recommended_only_within_its_method():
    analysis = Analysis(*simulate(NESTED, np.random.default_rng(0)), "gap")
    text = paragraph(analysis)
    assert "Within augnn, the factor that matters is alpha" in text
    assert recommendation(analysis).headline == "Use mbs."
    assert "best setting tried, with a gap of 31 bins" in recommendation(analysis).reason
    assert "slight" not in text


def test_a_design_that_version_1_crossed_keeps_its_runs_and_its_id_and_is_analysed_as_nested():
    stored = {name: value for name, value in NESTED.to_json().items() if name != "nested"}
    design = Design.from_json(stored)
    assert (design.run_count, design.to_json()) == (36, stored)
    analysis = Analysis(*simulate(design, np.random.default_rng(0)), "gap")
    assert [part.values.shape for part in analysis.parts] == [(3, 3), (9,), (9,), (9,)]
    assert analysis.ranking[0].setting == {"method": "mbs"}
    assert "stored without each instance's gap" in paired_note(analysis)


@pytest.mark.filterwarnings("ignore:The design matrix is rank-deficient")
def test_the_sums_of_squares_and_the_nested_tests_equal_those_of_statsmodels():
    runs = simulate(replace(NESTED, factors=(*NESTED.factors, SETS)), np.random.default_rng(1))
    table, data = rows(Analysis(*runs, "gap")), frame(*runs)
    terms = {"method": "method", "set": "set", "method:set": "method:set", "alpha": "step", "alpha:set": "step:set"}
    data["step"], formula, left = data["alpha"].fillna(0).astype(str) + data["method"], "y ~ 1", None
    for name, term in {"": "1", **terms}.items():
        model = ols(formula := f"{formula} + {term}", data).fit()
        if left:
            assert (table[name].ss, table[name].df) == pytest.approx(
                (left.ssr - model.ssr, left.df_resid - model.df_resid)
            )
        left = model
    assert table["error"].ss == pytest.approx(left.ssr)
    assert sum(source.share for source in table.values()) == pytest.approx(1)
    own = anova_lm(ols("y ~ step * set", data[data["method"] == "augnn"]).fit())
    for name in ("alpha", "alpha:set"):
        assert (table[name].f, table[name].p) == pytest.approx(tuple(own.loc[terms[name], ["F", "PR(>F)"]]), rel=1e-9)


@pytest.mark.filterwarnings("ignore:divide by zero", "ignore:invalid value")
def test_the_methods_test_is_brown_and_forsythes_and_each_interval_is_the_methods_own():
    runs = simulate(of_methods("nf", "ff", "ffd", "bfd", "mbs", replicates=5), np.random.default_rng(2))
    analysis, samples = Analysis(*runs, "gap"), [each for _, each in frame(*runs).groupby("method", sort=False)["y"]]
    expected, source = anova_oneway(samples, use_var="bf"), rows(analysis)["method"]
    assert (source.f, source.p, *source.test_df) == pytest.approx((expected.statistic, expected.pvalue, *expected.df))
    own = [np.diff(stats.ttest_1samp(sample, 0).confidence_interval())[0] / 2 for sample in samples[:2]]
    assert analysis.margins("method") == pytest.approx([*own, 0, 0, 0])
    assert analysis.table.error.df == 2 * 4
    assert "mbs 31 (exact)" in paragraph(analysis)


def test_two_methods_are_compared_as_by_welch():
    runs = simulate(of_methods("nf", "ff", replicates=4), np.random.default_rng(3), lambda method: 50)
    samples = [each for _, each in frame(*runs).groupby("method")["y"]]
    assert rows(Analysis(*runs, "gap"))["method"].p == pytest.approx(stats.ttest_ind(*samples, equal_var=False).pvalue)


def test_intervals_cover_95_percent_and_a_true_null_is_rejected_in_5():
    design, random = of_methods("augnn", "nf", "ff", "ffd", more=(ALPHA, SETS), replicates=4), np.random.default_rng(4)
    covered, rejected = [], []
    for _ in range(500):
        analysis = Analysis(*simulate(design, random, lambda **_: 100), "gap")
        means, margins = (
            np.concatenate([of(name) for name in analysis.levels]) for of in (analysis.means, analysis.margins)
        )
        covered.append((abs(means - 100) <= margins)[margins > 0])
        rejected.append([rows(analysis)[name].p < 0.05 for name in ("method", "set", "method:set")])
    assert np.mean(covered, axis=0) == pytest.approx([0.95] * 8, abs=0.03)
    assert np.mean(rejected, axis=0) == pytest.approx([0.05] * 3, abs=0.03)


def test_replicates_that_happen_to_agree_do_not_make_a_random_method_exact(made_up):
    experiment, _ = made_up(Design("augnn", (Factor("alpha", (1, 2)),), 3), lambda **_: 0)
    outcomes = {number: Outcome(gap, 0, 1.0) for number, gap in enumerate([5, 5, 5, 7, 8, 9])}
    assert Analysis(experiment, outcomes, "gap").margins("alpha").min() > 0


@pytest.mark.parametrize("replicates", [1, 3])
def test_exact_methods_have_no_error_no_interval_and_no_need_of_replicates(replicates):
    design = of_methods("ffd", "bfd", "mbs", more=(SETS,), replicates=replicates)
    analysis = Analysis(*simulate(design, np.random.default_rng(0)), "gap")
    assert {(source.f, source.p) for source in analysis.table.sources} == {(None, None)}
    assert (analysis.table.error.df, rows(analysis)["method:set"].df) == (0, 2)
    assert "exact for these instances" in paragraph(analysis)
    assert "replicates" not in paragraph(analysis) + error_note(analysis)
    assert main_effect_chart(analysis, "method").data[0].error_y.array is None
    assert not needs_confirming(analysis)


def test_a_search_that_was_cut_short_is_not_exact():
    experiment, outcomes = simulate(of_methods("ffd", "mbs"), np.random.default_rng(0))
    outcomes[1] = outcomes[1]._replace(cut_short=1)
    assert "nothing measures the noise of mbs" in paragraph(Analysis(experiment, outcomes, "gap"))


def test_the_set_on_which_another_method_is_ahead_is_named():
    gaps = {("ffd", "a"): 5, ("ffd", "b"): 90, ("mbs", "a"): 11, ("mbs", "b"): 20}
    runs = simulate(
        of_methods("ffd", "mbs", more=(SETS,)), np.random.default_rng(0), lambda method, set: gaps[method, set]
    )
    assert "ahead of mbs is ffd on a." in paragraph(Analysis(*runs, "gap"))


@pytest.mark.parametrize(("gaps", "is_named"), [((8, 9, 10), False), ((4, 5, 6), True)])
def test_a_lead_on_one_set_is_named_only_if_it_is_more_than_noise(gaps, is_named):
    design = of_methods("ff", "mbs", more=(SETS,), replicates=3)
    outcomes = {number: Outcome(gap, 0, 1.0) for number, gap in enumerate([*gaps, 90, 91, 92, *[10] * 6])}
    text = paragraph(Analysis(Experiment(design, (), ""), outcomes, "gap"))
    assert ("ahead of mbs is ff on a." in text) == is_named
    assert ("no method is clearly ahead of mbs on any" in text) != is_named


@pytest.mark.parametrize("design", [of_methods("ffd", "bfd", "mbs"), Design("augnn", (ALPHA,))])
def test_without_an_error_term_nothing_is_said_to_matter(design):
    outcomes = {number: Outcome(0, 0, seconds) for number, seconds in enumerate([0.0037, 0.0035, 0.0033])}
    analysis = Analysis(Experiment(design, (), ""), outcomes, "seconds")
    text = paragraph(analysis)
    assert "cannot be tested" in text
    assert "may be chance" in recommendation(analysis).reason
    assert "matters" not in text


def test_an_interval_is_not_drawn_below_zero():
    outcomes = {number: Outcome(gap, 0, 1.0) for number, gap in enumerate([0, 9, 4, 4])}
    analysis = Analysis(Experiment(of_methods("ff", "ffd", replicates=2), (), ""), outcomes, "gap")
    bars = main_effect_chart(analysis, "method").data[0].error_y
    assert (bars.arrayminus[0], bars.array[0]) == (4.5, analysis.margins("method")[0])


@pytest.mark.parametrize("count", [1, 2, 7])
def test_paired_tests_equal_those_of_scipy_with_holms_correction(count):
    random = np.random.default_rng(count)
    losses = {name: random.poisson(mean, count) + mean for name, mean in zip("abc", (1.0, 2.0, 3.5), strict=True)}
    pairs, both = compare_pairs(losses), list(combinations(losses.values(), 2))
    plain = [stats.wilcoxon(b, a).pvalue if (a != b).sum() > 1 else 1 for a, b in both]
    assert [pair.p for pair in pairs] == pytest.approx(multipletests(plain, method="holm")[1])
    for pair, (a, b) in zip(pairs, both, strict=True):
        assert (pair.wins, pair.ties, pair.losses) == ((a < b).sum(), (a == b).sum(), (a > b).sum())
        if count > 2:
            interval = stats.ttest_rel(b, a).confidence_interval()
            assert (pair.gain - pair.margin, pair.gain + pair.margin) == pytest.approx(tuple(interval))


@pytest.mark.parametrize("seed", range(10))
def test_with_tied_differences_p_is_the_share_of_all_signings_that_lean_as_far(seed):
    gains = np.random.default_rng(seed).choice([-2, -1, 1, 1, 1, 2, 3.5], 15)
    ranks = stats.rankdata(abs(gains))
    signs = 1 - 2 * (np.arange(2**15)[:, None] >> np.arange(15) & 1)
    (pair,) = compare_pairs({"a": np.zeros(15), "b": gains})
    assert pair.p == pytest.approx(np.mean(abs(signs @ ranks) >= abs(np.sign(gains) @ ranks)))


@pytest.mark.parametrize(("wins", "losses"), [(11, 3), (14, 0), (7, 7), (1050, 950)])
def test_differences_of_one_bin_give_the_sign_tests_p(wins, losses):
    (pair,) = compare_pairs({"a": np.zeros(wins + losses), "b": np.repeat([1.0, -1.0], [wins, losses])})
    assert pair.p == pytest.approx(stats.binomtest(wins, wins + losses).pvalue)


@pytest.mark.parametrize(("count", "method"), [(60, "exact"), (3000, "asymptotic")])
def test_without_ties_p_is_scipys(count, method):
    gains = np.random.default_rng(0).normal(0.02, 1, count)
    (pair,) = compare_pairs({"a": np.zeros(count), "b": gains})
    assert pair.p == pytest.approx(stats.wilcoxon(gains, method=method).pvalue)


def test_paired_intervals_cover_95_percent_on_whole_gaps_of_unlike_instances():
    random, covered, rejected = np.random.default_rng(5), [], []
    for _ in range(400):
        hardness = random.integers(0, 30, 40)
        (pair,) = compare_pairs({name: hardness + random.poisson(1.5, 40).astype(float) for name in "ab"})
        covered.append(abs(pair.gain) <= pair.margin)
        rejected.append(pair.p < 0.05)
    assert (np.mean(covered), np.mean(rejected)) == pytest.approx((0.95, 0.05), abs=0.025)


def test_real_runs_are_paired_by_instance_and_confirmed_against_the_runner_up(sets, carry_out):
    design = of_methods("nf", "augnn", "mbs", more=(SETS, Factor("iterations", (1, 200))), replicates=2)
    analysis = Analysis(*carry_out(design, sets), "gap")
    best, second, _ = analysis.ranking
    assert analysis.pairs[0].gain * 8 == pytest.approx(2 * (second.mean - best.mean))
    assert "mbs beats augnn on 8, ties on 0 and loses on 0" in paired_note(analysis)
    assert "takes the 8 instances as a sample" in paired_note(analysis)

    confirmation = confirm(design, sets, best.setting, LocalWorkers(1), second=runner_up(analysis))
    assert [confirmation.best.levels, confirmation.rival.levels] == [
        {"method": "mbs"},
        {"method": "augnn", "iterations": 200},
    ]
    assert "for the runner-up, augnn" in confirmation.verdict("gap")
    assert Confirmation.from_json(json.loads(json.dumps(confirmation.to_json()))) == confirmation
