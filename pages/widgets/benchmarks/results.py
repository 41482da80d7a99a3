"""A comparison's results: the answer, then a tab for each way of looking at them."""

import math
from collections.abc import Callable
from typing import Any

import pandas as pd
import streamlit as st

from engine import METHODS
from engine.benchmarks import costs, tables, wording
from engine.benchmarks.comparison import Comparison
from engine.benchmarks.scope import Scope
from engine.benchmarks.work import Findings
from engine.runs.jobs import Job
from engine.runs.results import ResultCache
from pages.charts import comparison as charts
from pages.charts import gaps
from pages.charts.comparison_report import comparison_html, runs_csv

from ..catalogue import show_notes
from ..comparison_address import VIEW, open_bins
from ..display import literal, show_chart
from ..services import store

_MAP_CELLS = 3000  # beyond this the heat map is slow, so it shows a part at a time
_METHODS_ABREAST = 6  # in one table; more would be hidden behind its scroll bar
_SHOWN_NOTES = 3
_ITERATIONS = "The same by iteration. Each method counts its own kind of step, so compare the shapes, not the counts."
_RUN_TITLES: dict[str, Any] = {
    "instance": "Instance",
    "method": "Method",
    "seed": "Seed",
    "items": "Items",
    "bins": "Bins",
    "cost": "Cost",
    "lower_bound": "Bound",
    "gap": "Gap",
    "gap_from": "Gap from the",
    "proven": "Proved",
    "seconds": st.column_config.NumberColumn("Seconds", format="%.5f"),
    "stop": "Stop",
    "bound_by": "Bound by",
    "set": "Set",
}


def show_so_far(job: Job) -> None:
    """Show the results of a live job as they come."""
    if job.value is None or not job.value.outcomes:
        return
    scope, instances = _so_far(job.id, job.created, job.value)
    # Words arrive before the browser has loaded its charts.
    st.markdown(literal(wording.standing(scope, instances) if scope.compared else wording.scope_note(scope)))
    _show_left_out(scope)
    if scope.compared:
        _chart(gaps.gap_map, instances.tail(_MAP_CELLS // 3), key="so far")
        _paper_table(scope, instances)


@st.cache_resource(ttl=1.5, max_entries=8, show_spinner=False)
def _so_far(job_id: str, started: float, _findings: Findings) -> tuple[Scope, pd.DataFrame]:
    """Build the tables once for all who watch, and less often than they poll: it takes time from the solvers."""
    scope = Scope.of(_findings, tables.run_table(_findings))
    return scope, tables.instance_table(scope.runs)


def show_results(findings: Findings) -> None:
    """Show all that a job has found."""
    comparison = findings.comparison
    known = ResultCache(store()).best_known(instance for found in findings.sets for instance in found.instances)
    scope = Scope.of(findings, tables.run_table(findings, known))
    instances = tables.instance_table(scope.runs)
    st.subheader(literal(wording.answer(scope, instances)), anchor=False)
    _show_left_out(scope)
    if note := wording.scope_note(scope):
        st.markdown(literal(note))
    show_notes(scope.notes)
    if scope.has_orders:
        st.dataframe(costs.cost_table(scope, comparison.methods), hide_index=True, height="content")
        st.caption(costs.COSTS_NOTE)
    if scope.compared:
        _show_basis(instances, comparison)
        _show_tabs(scope, instances, comparison)
    else:
        _run_table(scope, comparison)
    if scope.misses:
        with st.expander("Runs with no packing"):
            st.dataframe(costs.miss_table(scope), hide_index=True)
    _offer_downloads(scope, comparison)


def _show_left_out(scope: Scope) -> None:
    if sentences := list(filter(None, [scope.left_out, *wording.miss_notes(scope)])):
        st.warning("  \n".join(map(literal, sentences)), icon=":material/block:")


def _show_basis(instances: pd.DataFrame, comparison: Comparison) -> None:
    if warning := wording.time_limit_note(instances, comparison.time_limit):
        st.warning(literal(warning), icon=":material/timer_off:")
    basis = [wording.gap_basis(instances)]
    if len(comparison.seeds) > 1:
        basis.append(f"Random methods count with their mean over {len(comparison.seeds)} seeds.")
    st.caption(literal(" ".join(basis)))


def _show_tabs(scope: Scope, instances: pd.DataFrame, comparison: Comparison) -> None:
    runs, title = scope.runs, wording.scope_title(scope)
    names = ["Summary", "Instances", "Timing", "Profiles", "Convergence"]
    summary, by_instance, timing, profiles, convergence = st.tabs(names, key=VIEW, bind="query-params")
    if summary.open:
        with summary:
            _two_charts(instances, title, gaps.gap_by_set, gaps.quality_against_time, instances["set"].nunique() <= 2)
            _paper_table(scope, instances)
            notes = runs[["method", "notes"]].explode("notes").dropna().drop_duplicates()
            for method, note in notes.groupby("method").head(_SHOWN_NOTES).itertuples(index=False):
                st.caption(literal(f"{method}: {note}"))
    if by_instance.open:
        with by_instance:
            _gap_map(instances, title, comparison)
            _run_table(scope, comparison)
    if timing.open:
        with timing:
            is_one_family = tables.families(instances).nunique() == 1
            _two_charts(instances, title, charts.time_spread, charts.time_by_items, is_one_family)
    if profiles.open:
        with profiles:
            _two_charts(instances, title, charts.time_profile, charts.bins_profile, abreast=True)
    if convergence.open:
        with convergence:
            _convergence(runs[runs["method"].map(lambda method: METHODS[method].searches)], title, comparison)


def _offer_downloads(scope: Scope, comparison: Comparison) -> None:
    with st.container(horizontal=True):
        options: dict[str, Any] = {"icon": ":material/download:", "on_click": "ignore"}
        st.download_button("Runs as CSV", lambda: runs_csv(scope, comparison), "comparison.csv", "text/csv", **options)
        if scope.compared:
            st.download_button(
                "Report as HTML", lambda: comparison_html(scope, comparison), "comparison.html", "text/html", **options
            )


def _paper_table(scope: Scope, instances: pd.DataFrame) -> None:
    methods = tuple(scope.finished)
    abreast = math.ceil(len(methods) / math.ceil(len(methods) / _METHODS_ABREAST))
    whole = wording.paper_table(instances, methods, scope.set_sizes)
    for first in range(0, len(methods), abreast):
        table = whole[list(methods[first : first + abreast])]
        columns: Any = {at + 1: st.column_config.TextColumn(alignment="right") for at in range(table.shape[1])}
        st.dataframe(table, column_config=columns, height="content")
    st.caption(wording.table_note(instances))


def _gap_map(instances: pd.DataFrame, title: str, comparison: Comparison) -> None:
    if len(instances) > _MAP_CELLS:
        column = instances.groupby(["set", "instance"], sort=False).ngroup()
        part = column * math.ceil(len(instances) / _MAP_CELLS) // (column.max() + 1)
        ends = instances["instance"].groupby(part).agg(["first", "last"])
        titles = (ends["first"] + " to " + ends["last"]).to_dict()
        chosen = st.selectbox("Instances in the map", list(titles), format_func=titles.__getitem__)
        instances = instances.loc[part == chosen]
    how_to_read = charts.HOW_TO_READ[gaps.gap_map] + " Click a cell to see its bins."
    if gaps.is_labelled(instances):
        how_to_read += " A tick marks a proof."
    figure = charts.with_scope(gaps.gap_map(instances), title)
    cells = show_chart(figure, how_to_read, on_select="rerun", selection_mode="points", key="map")
    for point in cells.selection.points:
        if point["curve_number"] == 0:  # the cells, not the marks under them
            open_bins(instances.iloc[point["point_index"]], comparison)


def _run_table(scope: Scope, comparison: Comparison) -> None:
    """List every run that has ended. Only a row's button leaves the page, so that sorting and copying never do."""
    titles = {"open": st.column_config.ButtonColumn("", type="tertiary", pinned=True, key="opened run")} | _RUN_TITLES
    if not scope.has_orders:
        del titles["cost"]
    if not scope.is_whole:
        titles["compared"] = "Compared"
    st.dataframe(scope.ended.assign(open="See bins")[list(titles)], column_config=titles, hide_index=True)
    if click := st.session_state.get("opened run"):
        open_bins(scope.ended.iloc[click["row"]], comparison)


def _convergence(searches: pd.DataFrame, title: str, comparison: Comparison) -> None:
    if searches.empty:
        names = ", ".join(method.name for method in METHODS.values() if method.searches)
        st.info(f"These methods pack in one pass. Add one that searches to see it converge: {names}.")
        return
    by_time, by_iteration = st.columns(2)
    with by_time:
        show_chart(
            charts.with_scope(charts.convergence(searches, "seconds"), title), charts.HOW_TO_READ[charts.convergence]
        )
    with by_iteration:
        show_chart(charts.with_scope(charts.convergence(searches, "iteration"), title), _ITERATIONS)
    first_method = searches[searches["method"] == searches["method"].iloc[0]]
    slowest = first_method.sort_values("seconds", ascending=False).drop_duplicates(["set", "instance"])
    with st.container(horizontal=True, vertical_alignment="bottom"):
        row = st.selectbox("One instance, slowest first", slowest.index, format_func=slowest["instance"].get, width=360)
        run = slowest.loc[row]
        if st.button("See its bins", icon=":material/view_week:"):
            open_bins(run, comparison)
    _chart(charts.closing, searches[(searches["set"] == run["set"]) & (searches["instance"] == run["instance"])])


def _two_charts(instances: pd.DataFrame, title: str, first: Callable, second: Callable, abreast: bool) -> None:
    for column, chart in zip(
        st.columns(2) if abreast else (st.container(), st.container()), (first, second), strict=True
    ):
        with column:
            show_chart(charts.with_scope(chart(instances), title), charts.HOW_TO_READ[chart])


def _chart(chart: Callable, table: pd.DataFrame, **options: Any) -> None:
    show_chart(chart(table), charts.HOW_TO_READ[chart], **options)
