import pytest

from engine import METHODS, InputError
from engine.experiments.confirmation import Arm, Confirmation, runner_up
from engine.experiments.design import Design, Factor
from engine.experiments.experiment import Experiment
from engine.experiments.levels import field_levels, thousands_note
from engine.experiments.statistics.analysis import Analysis
from engine.experiments.statistics.recommendation import recommendation
from engine.experiments.trial import Outcome

ITERATIONS, SETS = Factor("iterations", (500, 3500)), Factor("set", ("a", "b"))


def runs(gaps):
    return tuple(Outcome(gap, 0, 1.0) for gap in gaps)


def analysed(factors, gaps, replicates=3):
    experiment = Experiment(Design("augnn", factors, replicates), (), "")
    return Analysis(experiment, dict(enumerate(runs(gaps))), "gap")


@pytest.mark.parametrize(
    ("gaps", "headline", "ending"),
    [
        ([4, 5, 6, 9, 10, 11], "Use iterations = 500.", "Next comes iterations = 3500 (10)."),
        (
            [8, 9, 10, 9, 10, 11],
            "No clear winner; the first choice is iterations = 500.",
            "1.0 ± 2.3, which may be chance.",
        ),
        ([8, 9, 10, 8, 9, 10], "No clear winner; the first choice is iterations = 500.", "tied with 1 other setting."),
    ],
)
def test_a_winner_is_named_only_if_its_lead_is_more_than_noise(gaps, headline, ending):
    advice = recommendation(analysed((ITERATIONS,), gaps))
    assert advice.headline == headline
    assert advice.reason.endswith(ending)


@pytest.mark.parametrize(("factor", "gaps"), [(SETS, [1, 2, 3, 7, 8, 9]), (ITERATIONS, [5] * 6)])
def test_nothing_is_recommended_where_there_is_nothing_to_choose(factor, gaps):
    assert recommendation(analysed((factor,), gaps)) is None


@pytest.mark.parametrize(
    ("factors", "rival"),
    [
        ((ITERATIONS,), {"iterations": 500}),
        ((Factor("alpha", (1e-7, 2.1e-6)),), {"alpha": 1e-7}),
        ((Factor("iterations", (500, 1500)),), None),
        ((ITERATIONS, Factor("backtrack", (250,))), None),
    ],
)
def test_the_default_is_confirmed_against_the_runner_up_and_never_against_itself(factors, rival):
    assert runner_up(analysed(factors, [9, 10, 11, 4, 5, 6])) == rival


def test_with_the_set_as_a_factor_the_confirmation_speaks_of_the_average_set_too():
    analysis = analysed((ITERATIONS, SETS), [2, 8, 20, 30], replicates=1)
    totals = Confirmation(Arm({}, runs([9, 11])), Arm({}, runs([49, 51])), "1")
    assert "a gap of 5 bins on the average set" in recommendation(analysis).reason
    assert "a gap of 5 bins on the average set, against 25 for" in totals.as_in(analysis).verdict("gap")
    assert totals.as_in(analysis).best.interval("gap") == tuple(each / 2 for each in totals.best.interval("gap"))


@pytest.mark.parametrize(
    ("name", "text", "as_one"),
    [
        ("iterations", "1,500", "1500"),
        ("iterations", "500, 1,500, 3,500", "1500"),
        ("backtrack", "1,000,000", "1000000"),
        ("reinforcement", "0,5", "0.5"),
        ("alpha", "1e-7, 2,1e-6", "2.1e-6"),
    ],
)
def test_a_field_refuses_a_comma_that_may_be_part_of_a_number(name, text, as_one):
    with pytest.raises(InputError, match=f"write “{as_one}” for one"):
        field_levels(METHODS["augnn"].parameter(name), text)


@pytest.mark.parametrize(
    ("name", "text"),
    [("iterations", "1, 500"), ("iterations", "5,50,"), ("backtrack", "0,250"), ("alpha", "1e-7,5e-6")],
)
def test_a_field_takes_commas_that_can_only_part_levels(name, text):
    assert len(field_levels(METHODS["augnn"].parameter(name), text)) == 2


def test_a_flag_gets_a_note_only_where_its_levels_look_like_thousands():
    assert thousands_note("iterations", "500,1,500").endswith(
        "1,500 is read as two levels; for one number, write 1500."
    )
    assert "write 20000" in thousands_note("backtrack", "20,000")
    assert not any(thousands_note("iterations", text) for text in ("250,500,750", "1500,2000", "0.1,100", "1,5000"))
