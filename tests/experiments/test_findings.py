import json
from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from engine.experiments.confirmation import REPEATS, Arm, Confirmation, confirm
from engine.experiments.design import Design, Factor
from engine.experiments.local import LocalWorkers
from engine.experiments.statistics.analysis import Analysis
from engine.experiments.statistics.findings import error_note, paragraph
from engine.experiments.trial import Outcome, measure
from engine.experiments.wording import reference_note
from pages.charts.effects import heat_map, interaction_chart, main_effect_chart
from pages.charts.variation import normal_chart, pareto_chart, residual_chart

THREE = Design(
    "augnn", (Factor("alpha", (3, 1, 2)), Factor("iterations", (10, 20)), Factor("backtrack", (0, 1))), replicates=4
)


def test_means_follow_sorted_levels_in_the_order_of_the_factors_asked_for(made_up):
    analysis = Analysis(*made_up(THREE, lambda alpha, iterations, backtrack: 100 * alpha + iterations), "gap")
    assert analysis.levels["alpha"] == (1, 2, 3)
    assert analysis.means("iterations", "alpha").tolist() == [[110, 210, 310], [120, 220, 320]]


def test_a_margin_is_welchs_on_the_replicates_and_without_them_students_on_the_error(made_up):
    analysis = Analysis(*made_up(Design("augnn", THREE.factors[:2], 4), lambda **_: 0, noise=1), "gap")
    first, second = analysis.parts[0].values[0]
    low, high = stats.ttest_ind(first, -second, equal_var=False).confidence_interval()
    assert analysis.margins("alpha")[0] == pytest.approx((high - low) / 4)
    once = Analysis(*made_up(replace(THREE, replicates=1), lambda **_: 0, noise=1), "gap")
    assert once.margins("alpha") == pytest.approx([stats.t.ppf(0.975, 2) * np.sqrt(once.table.error.ms / 4)] * 3)


def test_the_paragraph_names_what_matters_and_what_does_not(made_up):
    runs = made_up(THREE, lambda alpha, iterations, backtrack: 100 * alpha - iterations / 2, noise=0.1)
    text = paragraph(Analysis(*runs, "gap"))
    assert "the factor that matters is alpha (99.9 % of the variation; its means run from 92.5 to 292.5)" in text
    assert "iterations (0.09 %) is measurable but slight" in text
    assert "Changing backtrack makes no detectable difference" in text


def test_a_factor_that_acts_only_with_another_is_not_called_idle(made_up):
    runs = made_up(THREE, lambda alpha, iterations, backtrack: (alpha - 2) * (iterations - 15), noise=0.1)
    text = paragraph(Analysis(*runs, "gap"))
    assert "no factor by itself" in text
    assert "The effect of alpha depends on iterations" in text
    assert "Changing backtrack makes" in text


def test_a_factor_with_a_slight_but_significant_interaction_is_not_called_idle(made_up):
    runs = made_up(THREE, lambda alpha, iterations, backtrack: 100 * alpha + (alpha - 2) * (iterations - 15) / 5, 0.1)
    text = paragraph(Analysis(*runs, "gap"))
    assert "The effect of iterations depends on alpha, but is slight" in text
    assert "Changing backtrack makes no detectable difference" in text


def test_unlike_sets_do_not_make_a_parameter_slight(made_up):
    design = Design("augnn", (Factor("alpha", (1, 2)), Factor("set", ("a", "bb"))), replicates=3)
    text = paragraph(Analysis(*made_up(design, lambda alpha, set: 10 * alpha + 1000 * len(set), noise=0.1), "gap"))
    assert "the factor that matters is alpha (100.0 % of the variation within the sets" in text


def test_a_response_that_rests_on_a_bound_says_so_in_its_name(made_up):
    experiment, outcomes = made_up(THREE, lambda **_: 0)
    bounded = replace(experiment, sets=(experiment.sets[0]._replace(references={"best bound": 4}),))
    assert [Analysis(each, outcomes, "gap").label for each in (experiment, bounded)] == [
        "Gap (bins)",
        "Gap (bins, at most)",
    ]
    varying = made_up(THREE, lambda alpha, **_: alpha)[1]
    assert paragraph(Analysis(bounded, varying, "gap")).endswith("so these figures are upper limits.")


def test_more_optima_are_better_and_the_set_is_no_setting(made_up):
    design = Design("augnn", (Factor("set", ("a", "b")), Factor("iterations", (1, 2))))
    experiment, _ = made_up(design, lambda **_: 0)
    outcomes = {number: Outcome(0, optima, 1.0) for number, optima in enumerate([9, 6, 0, 5])}
    (best,) = Analysis(experiment, outcomes, "optima").ranking
    assert (best.setting, best.mean) == ({"iterations": 2}, 5.5)


def test_the_notes_say_what_the_error_and_the_reference_are(made_up):
    experiment, outcomes = made_up(replace(THREE, replicates=1), lambda **_: 0, noise=1)
    assert "alpha × iterations × backtrack, serves as the error" in error_note(Analysis(experiment, outcomes, "gap"))
    assert "not defined" in paragraph(Analysis(experiment, outcomes, "optima"))
    assert "above the published optimum (4 instances)" in reference_note(experiment)


def test_charts_show_the_analysis_and_keep_a_sets_name_as_text(made_up):
    design = Design("augnn", (Factor("alpha", (1, 2)), Factor("set", ("<b>x</b>", "y"))), replicates=2)
    analysis = Analysis(*made_up(design, lambda alpha, set: 10 * alpha + len(set), noise=1), "gap")
    main = main_effect_chart(analysis, "set").data[0]
    assert (main.x[0], main.error_y.array[0]) == ("&lt;b&gt;x&lt;/b&gt;", analysis.margins("set")[0])
    lines = interaction_chart(analysis, "alpha", "set").data
    assert np.array_equal([line.y for line in lines], heat_map(analysis, "alpha", "set").data[0].z)
    assert np.array_equal(lines[1].y, analysis.parts[0].values[:, 1].mean(axis=-1))
    bars, total = pareto_chart(analysis).data
    assert (bars.y[:2], bars.y[-1], total.x[-1]) == (("alpha", "set"), "error", pytest.approx(100))
    assert np.array_equal(residual_chart(analysis).data[0].y, normal_chart(analysis).data[1].y)


def test_a_confirmation_uses_seeds_that_the_experiment_has_not(design, sets):
    best = {"alpha": 5e-6, "iterations": 300}
    confirmation = confirm(design, {"a": sets["a"]}, best, LocalWorkers(2))
    fresh = range(design.replicates + 1, design.replicates + 1 + REPEATS)
    assert confirmation.best.values("gap").tolist() == [measure(design, sets["a"], best, r).gap for r in fresh]
    assert confirmation.rival.describe(design) == "augnn with alpha = automatic, iterations = 3500"
    assert Confirmation.from_json(json.loads(json.dumps(confirmation.to_json()))) == confirmation


@pytest.mark.parametrize(("shift", "verdict"), [(-9, "Confirmed"), (1, "No clear difference"), (9, "Not confirmed")])
def test_the_verdict_follows_welchs_interval(shift, verdict):
    gaps = [shift + gap for gap in (20, 24, 22, 27)], [20, 23, 25, 25]
    best, default = (Arm({}, tuple(Outcome(gap, 0, 1.0) for gap in side)) for side in gaps)
    text = Confirmation(best, default, "1").verdict("gap")
    low, high = stats.ttest_ind(*gaps, equal_var=False).confidence_interval()
    assert text.startswith(verdict)
    assert (f"± {(high - low) / 2:.1f}" in text) == (verdict != "No clear difference")
