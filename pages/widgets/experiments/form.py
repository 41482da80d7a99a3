"""The form for a new experiment: its design, what it will cost, and Start."""

from collections.abc import Collection, Iterable

import streamlit as st

from engine import METHODS
from engine.benchmarks.download import PAPER_SETS
from engine.benchmarks.optima import BOUND
from engine.errors import BinsightError
from engine.experiments.cases import Sets
from engine.experiments.design import METHOD, SET, Design, Factor, level_text, parameters_of
from engine.experiments.estimate import Estimate, estimate
from engine.experiments.experiment import Experiment
from engine.experiments.jobs import scheduler
from engine.experiments.levels import field_levels
from engine.experiments.library import Library
from engine.experiments.presets import PAPER_LIKE_SETS, QUICK_SETS, paper_design, quick_design
from engine.experiments.records import Entry
from engine.experiments.references import PROOF_SECONDS, as_cases
from engine.experiments.runner import open_workers
from engine.experiments.wording import duration_text, listed
from engine.limits import MAX_RUNS, MAX_TIME_LIMIT
from engine.parameters import Parameter
from engine.runs.workers import analyst_pool

from .. import catalogue
from ..display import literal, stop_on_fault
from .draft import MAX_SEED, draft_of, field_key, field_of, fill_fields
from .status import start


def design_form(library: Library, earlier: Entry | None) -> None:
    """Show the form as it was left, or filled from an `earlier` experiment."""
    known = {entry.name: entry for entry in catalogue.entries()}
    _fill(earlier, known)
    left, right = st.columns(2, gap="medium")
    with left:
        about = "With two or more, the method is a factor."
        methods = st.multiselect("Methods", list(METHODS), key=field_key("methods"), wrap=True, help=about)
        names = st.multiselect("Sets", list(known), key=field_key("sets"), wrap=True)
        by_set = st.checkbox("The set is a factor", key=field_key("by_set"))
        first, second, third = st.columns(3, vertical_alignment="bottom")
        replicates = first.number_input("Replicates", 1, MAX_RUNS, key=field_key("replicates"))
        seed = second.number_input("Seed", 0, MAX_SEED, key=field_key("seed"))
        about = "For each instance in each run. The results say if it ever cuts a search short."
        time_limit = third.number_input(
            "Time limit (s)", 0.0, MAX_TIME_LIMIT, step=1.0, format="%g", key=field_key("limit"), help=about
        )
    with right:
        parameters = parameters_of([METHODS[name] for name in methods]).values()
        texts = {parameter: _levels_text(parameter) for parameter in parameters}
        st.caption(
            "Several values, such as 500, 1500, make a factor. One value is fixed; none means the default."
            if texts
            else "With no parameters to vary, compare two or more methods, or make the set a factor."
        )

    with left, stop_on_fault():
        typed = {parameter.name: field_levels(parameter, text) for parameter, text in texts.items()}
        chosen = [catalogue.load_set(known[name]) for name in names]
        catalogue.show_notes(note for found in chosen for note in found.notes)
        sets = as_cases(chosen)
        factors = [Factor(METHOD, tuple(methods))] if len(methods) > 1 else []
        factors += [Factor(name, levels) for name, levels in typed.items() if len(levels) > 1]
        factors += [Factor(SET, tuple(sets))] if by_set and sets else []
        fixed = {name: levels[0] for name, levels in typed.items() if len(levels) == 1}
        design = Design(next(iter(methods), None), tuple(factors), replicates, fixed, seed, time_limit)
        _offer_start(library, Experiment.of(design, sets), sets)


def _fill(earlier: Entry | None, known: Collection[str]) -> None:
    """Show the heading with the presets' buttons, and give the fields their values."""
    has_originals, preset = set(PAPER_SETS) <= set(known), None
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.header("New experiment")
        if st.button("Fill in a quick design"):
            preset = draft_of(quick_design(), QUICK_SETS)
        if st.button("Fill in the paper's design") or st.session_state.pop("has downloaded", False):
            preset = draft_of(paper_design(), PAPER_SETS if has_originals else PAPER_LIKE_SETS)
    with st.container():
        if earlier:
            preset = draft_of(earlier.experiment.design, [summary.name for summary in earlier.experiment.sets])
            if gone := [name for name in preset["sets"] if name not in known]:
                st.info(literal(f"The catalogue lacks {listed(gone)}; sets are added on the Benchmarks page."))
        if fill_fields(preset, known)["sets"] == list(PAPER_LIKE_SETS) and not has_originals:
            st.info("The paper's own 160 instances are not in the catalogue; these generated sets are of their kinds.")
            if catalogue.download_button():
                st.session_state["has downloaded"] = True
                st.rerun()


def _levels_text(parameter: Parameter) -> str:
    """Ask for a parameter's levels."""
    usual = "the default" if parameter.default is None else f"{level_text(parameter.default)}, the default"
    name, key, about = parameter.name, field_key(field_of(parameter)), literal(parameter.help)
    if parameter.is_choice:
        choices = [level_text(level) for level in parameter.levels]
        return ", ".join(st.multiselect(name, choices, key=key, help=about, placeholder=usual))
    return st.text_input(name, key=key, help=about, placeholder=usual)


def _offer_start(library: Library, experiment: Experiment, sets: Sets) -> None:
    """Start comes first, so that nobody has to wait for the estimate."""
    design = experiment.design
    with st.spinner("Asking the scheduler for its workers"):
        workers, fault = _workers(scheduler())
    if fault:
        st.error(literal(fault), icon=":material/error:")
        return
    with st.container(border=True, horizontal=True, vertical_alignment="center", gap="medium"):
        if st.button("Start", type="primary", icon=":material/play_arrow:"):
            start(library, experiment, sets)
        with st.container(gap=None):
            times = f", {design.replicates:,} replicates" if design.replicates > 1 else ""
            st.markdown(f"**{design.run_count:,} runs**: {_shape(design)}{times}.")
            with st.spinner("Timing a sample of the runs"):
                sample = _estimate(experiment.id, design, sets)
            st.markdown(_estimate_text(sample, min(workers, design.run_count)))
    if unknown := sum(summary.references.get(BOUND, 0) for summary in experiment.sets):
        st.caption(
            f"First the optima that are not known ({unknown:,}) are sought, for up to {PROOF_SECONDS:g} s each. "
            f"Most take milliseconds."
        )


def _shape(design: Design) -> str:
    """Write `method (3) × set (2); within augnn, alpha (4)`."""

    def crossed(factors: Iterable[Factor]) -> str:
        return " × ".join(f"{name} ({len(levels):,})" for name, levels in factors)

    if not design.has_nesting:
        return crossed(design.varied)
    own = {method.name: [f for f in design.varied if f.name in parameters_of([method])] for method in design.methods}
    nested = [f"within {method}, {crossed(factors)}" for method, factors in own.items() if factors]
    return "; ".join([crossed(factor for factor in design.varied if factor.name in (METHOD, SET)), *nested])


def _estimate_text(sample: Estimate, workers: int) -> str:
    least, most = (duration_text(seconds / workers) for seconds in (sample.least, sample.most))
    length = f"About **{least}**" if least == most else f"From **{least}** to **{most}**"
    where = "the cluster's " if scheduler() else ""
    return f"{length} on {where}{workers} core{'s' * (workers > 1)}, going by {sample.sampled:,} solves timed here."


@st.cache_data(max_entries=64, show_spinner=False)
def _estimate(experiment_id: str, _design: Design, _sets: Sets) -> Estimate:
    with analyst_pool(1) as pool:
        return pool.submit(estimate, _design, _sets).result()


@st.cache_data(ttl=20, show_spinner=False)
def _workers(address: str | None) -> tuple[int, str]:
    """Return how many runs go at once, or why none can."""
    try:
        with open_workers(address) as workers:
            return workers.count, ""
    except BinsightError as error:
        return 0, str(error)
