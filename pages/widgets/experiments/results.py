"""A finished experiment: the findings, their confirmation, the plots and the table."""

import pandas as pd
import streamlit as st

from engine.experiments.confirmation import REPEATS, Arm, Confirmation, needs_confirming, rival_role
from engine.experiments.design import METHOD, SET
from engine.experiments.experiment import Experiment
from engine.experiments.jobs import CONFIRMATION
from engine.experiments.library import PAPER, Library
from engine.experiments.statistics.analysis import Analysis, label_of
from engine.experiments.statistics.findings import error_note, paired_note, paragraph
from engine.experiments.statistics.recommendation import recommendation
from engine.experiments.trial import RESPONSES, Outcomes
from engine.experiments.wording import interval_text, p_text, reference_note, time_limit_note
from pages.charts.effects import MOST_LINES, heat_map, interaction_chart, main_effect_chart
from pages.charts.variation import normal_chart, pareto_chart, residual_chart

from .. import catalogue
from ..anova import show_anova
from ..display import literal, show_chart
from ..progress import follow
from ..services import jobs

_MEANINGS = {
    "optima": "Optima counts the instances with no gap.",
    "seconds": "Seconds are the CPU time of solving, summed over a run's instances; compiling is not counted.",
}


def show_results(library: Library, key: str, experiment: Experiment, outcomes: Outcomes) -> None:
    """Show the analysis of one response."""
    response = st.segmented_control(
        "Response",
        RESPONSES,
        default=RESPONSES[0],
        required=True,
        key="response",
        bind="query-params",
        label_visibility="collapsed",
    )
    analysis = Analysis(experiment, outcomes, response)
    if warning := time_limit_note(experiment, outcomes):
        st.warning(literal(warning), icon=":material/timer_off:")
    with st.container(border=True, key="findings"):
        if advice := recommendation(analysis):
            st.subheader(literal(advice.headline), anchor=False)
            st.markdown(literal(advice.reason))
        if needs_confirming(analysis):
            _confirmation(library, key, analysis)
        st.markdown(literal(paragraph(analysis)))
        if paired := paired_note(analysis):
            st.markdown(literal(paired))
        notes = [
            "These results are stored: they ship with Binsight." if key == PAPER else "",
            _MEANINGS.get(response, ""),
            "" if response == "seconds" else reference_note(experiment),
        ]
        st.caption(literal(" ".join(notes)))
    if not analysis.table.is_constant:
        _pairs(analysis)
        _main_effects(analysis)
        _two_factors(key, analysis)
    _table(analysis)
    _residuals(analysis)


def _confirmation(library: Library, key: str, analysis: Analysis) -> None:
    request = {"key": key, "response": analysis.response}
    job = jobs().find(CONFIRMATION, request)
    if job:
        follow(job, CONFIRMATION)
    rival, confirmation = rival_role(analysis), library.confirmation(key, analysis.response)
    if confirmation and confirmation.role == rival:  # a stored one may have set the default against itself
        _show_confirmation(confirmation.as_in(analysis), analysis)
    elif job is None:
        about = f"The best of many runs is partly luck. This runs it and the {rival} on {REPEATS} new seeds each."
        if key == PAPER and not library.sets(key):
            with st.popover("Confirm on fresh seeds", icon=":material/fact_check:"):
                st.write("That needs the paper's 160 instances: download them, or upload them on the Benchmarks page.")
                if catalogue.download_button():
                    st.rerun()
        elif st.button("Confirm on fresh seeds", icon=":material/fact_check:", help=about):
            jobs().submit(CONFIRMATION, request, analysis.experiment.title)
            st.rerun()


def _show_confirmation(confirmation: Confirmation, analysis: Analysis) -> None:
    def row(arm: Arm) -> dict[str, str]:
        intervals = {label_of(analysis.experiment, name): interval_text(*arm.interval(name)) for name in RESPONSES}
        return {"Setting": literal(arm.describe(analysis.experiment.design)), **intervals}

    st.markdown(f"**{literal(confirmation.verdict(analysis.response, analysis.experiment.in_money))}**")
    arms = confirmation.best, confirmation.rival
    st.table(pd.DataFrame(map(row, arms), index=["Best", confirmation.role.capitalize()]), border="horizontal")
    scope = "The figures are for the average set." if SET in analysis.levels else "The figures are totals of all sets."
    notes = [scope, "They are means of the seeds, with 95 % intervals. Fixed settings apply to both rows."]
    if cut := sum(outcome.cut_short for arm in arms for outcome in arm.outcomes):
        notes.append(f"The time limit cut {cut:,} of these searches short.")
    if confirmation.solver != analysis.experiment.solver:
        notes.append(f"Both were run by solver version {confirmation.solver}, not the experiment's.")
    st.caption(literal(" ".join(notes)))


def _pairs(analysis: Analysis) -> None:
    if not analysis.pairs:
        return
    first, is_gap = analysis.pairs[0].first, analysis.response == "gap"
    gain = "Bins saved on an instance" if is_gap else "Optima gained on an instance"
    rows = {
        pair.second: {
            f"{first} wins": f"{pair.wins:,}",
            "Ties": f"{pair.ties:,}",
            f"{first} loses": f"{pair.losses:,}",
            gain: interval_text(pair.gain, pair.margin),
            "Signed-rank test": p_text(pair.p),
        }
        for pair in analysis.pairs
    }
    st.subheader("Instance by instance")
    st.container(key="pairs").table(pd.DataFrame(rows).T.rename_axis(f"{first} against"), border="horizontal")
    st.caption(
        "Each method is at its best setting, and counts with its mean over the replicates. The intervals are paired "
        "t intervals at 95 %, each by itself; p is corrected for all the pairs of methods."
    )


def _main_effects(analysis: Analysis) -> None:
    st.subheader("Main effects")
    names = analysis.by_share()
    abreast = 2 if len(names) == 4 else min(len(names), 3)
    for first in range(0, len(names), abreast):
        for column, name in zip(st.columns(abreast), names[first : first + abreast], strict=False):
            figure = main_effect_chart(analysis, name, shared_scale=True)
            column.plotly_chart(figure, config={"displaylogo": False}, key=f"effect-{name}")
    notes = ["The mean at each level; the further from the dashed overall mean, the stronger the factor."]
    if analysis.table.error.ss:
        notes.append("Bars are 95 % confidence intervals; a mean without one is exact, or its noise is not measured.")
    elif not all(part.is_exact for part in analysis.parts):
        notes.append("Nothing measures the noise here, so the differences may be chance.")
    if analysis.compares_methods and any(part.parameters for part in analysis.parts):
        notes.append("A method's mean is over all its settings. Each method's parameters have a scale of their own.")
    st.caption(" ".join(notes))


def _two_factors(key: str, analysis: Analysis) -> None:
    names = [name for name in analysis.by_share() if analysis.partners(name)]
    if not names:
        return
    st.subheader("Two factors together")
    with st.container(horizontal=True):
        chosen = names.index(SET) if names[0] == METHOD else 0  # so that the methods are the lines
        first = st.selectbox("First factor", names, chosen, width=220, key=f"first {key} {analysis.response}")
        others = analysis.partners(first)
        second = st.selectbox("Second factor", others, width=220, key=f"second {key} {analysis.response} {first}")
    left, right = st.columns(2)
    with left:
        some = f" {MOST_LINES} of the levels are drawn." if len(analysis.levels[second]) > MOST_LINES else ""
        reading = f"Lines that are not parallel mean that one factor's effect depends on the other.{some}"
        reading += " Tied lines run inside each other."
        show_chart(interaction_chart(analysis, first, second), reading, key="interaction")
    with right:
        reading = "The mean for each pair of levels; brighter is better."
        show_chart(heat_map(analysis, first, second), reading, key="heat-map")


def _table(analysis: Analysis) -> None:
    st.subheader("Analysis of variance")
    if not analysis.table.is_constant:
        reading = (
            "Each effect's share, with the running total. Blue bars are significant or exact, and explain 1 % or more "
            "of what varies within their method and within the sets."
        )
        show_chart(pareto_chart(analysis), reading, key="pareto")
    show_anova(analysis.table)
    st.caption(f"{error_note(analysis)} Read the share beside p: a large design finds even tiny effects.")


def _residuals(analysis: Analysis) -> None:
    if not analysis.table.error.ss:
        return
    st.subheader("Residuals")
    left, right = st.columns(2)
    with left:
        reading = "An even band is what F and p assume; a funnel means that the noise varies with the response."
        show_chart(residual_chart(analysis), reading, key="residuals")
    with right:
        show_chart(normal_chart(analysis), "Points along the line mean that the noise is about normal.", key="normal")
