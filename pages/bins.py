"""Bins: look inside the packing of one instance, or of two methods side by side. The address holds the choice."""

from collections.abc import Sequence
from typing import get_args

import streamlit as st

from engine import METHODS
from engine.benchmarks.catalogue import find_entry
from engine.benchmarks.comparison import Comparison
from engine.benchmarks.generators import is_generated
from engine.benchmarks.layout import MAX_UNMERGED_BINS, Sorting, arrange, gauges, paginate
from engine.benchmarks.optima import reference
from engine.benchmarks.traits import description
from engine.benchmarks.work import PACK, find_instance, request_for
from engine.errors import InputError
from engine.own.loading import take_in_edits
from engine.runs.results import ResultCache
from pages.charts.packing import slack_spread
from pages.widgets import catalogue
from pages.widgets.arrival import take_arrival
from pages.widgets.bins.packing_view import show_bins, show_figures
from pages.widgets.bins.proof import offer_proof
from pages.widgets.comparison_address import addressed_query
from pages.widgets.display import literal, show_chart, stop_on_fault
from pages.widgets.progress import follow
from pages.widgets.services import jobs, store

MOST_BINS_ABREAST = 30  # longer packings go one above the other, each as wide as the page


def choose(label: str, key: str, options: Sequence[str], width: int) -> str:
    """Show a box whose choice lives in the address under `key`."""
    box, addressed = f"bins {key}", st.query_params.get(key, options[0])
    is_addressed = has_arrived or box not in st.session_state
    wanted = addressed if is_addressed else st.session_state[box]
    st.session_state[box] = chosen = wanted if wanted in options else options[0]
    if chosen != addressed and is_addressed:
        faults.warning(literal(f"There is no {key} {wanted[:80]!r}, so {chosen} is shown."))
    elif chosen != addressed:
        st.query_params[key] = chosen
    return st.selectbox(label, options, key=box, width=width)


st.title("Bins", anchor=False)
faults, has_arrived = st.container(), take_arrival()
take_in_edits()
entries = catalogue.entries()
with st.container(horizontal=True):
    names = [entry.name for entry in entries]
    if is_generated(addressed := st.query_params.get("set", "")) and addressed not in names:
        names.append(addressed)
    entry = find_entry(entries, choose("Set", "set", names, 200))
    with stop_on_fault():
        found = catalogue.load_set(entry)
    label = choose("Instance", "instance", found.labels, 270)
    first = choose("Method", "method", list(METHODS), 130)
    second = choose("Beside", "beside", ["nothing", *METHODS], 130)
    instance = find_instance(found, label)
    measures, measure = [gauge.name for gauge in gauges(instance)], 0
    if len(measures) > 1:
        measure = measures.index(choose("Measure drawn", "measure", measures, 160))
methods = []
for method in dict.fromkeys(method for method in (first, second) if method in METHODS):
    try:
        METHODS[method].check(instance)
        methods.append(method)
    except InputError as error:
        st.warning(literal(str(error)), icon=":material/block:")
if not methods:
    st.stop()
comparison = Comparison.from_query(addressed_query() | {"set": [found.name], "method": methods})

request = request_for(comparison, entries, instance=label)
job = jobs().find(PACK, request) or jobs().submit(PACK, request, f"{', '.join(methods)} on {label}")
follow(job, PACK)
if job.live or job.value is None:
    st.stop()
for failure in job.value.failures.values():
    st.error(literal(failure), icon=":material/error:")
results = [job.value.results[method] for method in methods if method in job.value.results]
if not results:
    st.stop()

reached = [(result.cost, result.lower_bound) for result in results]
best = reference(instance, [*reached, *ResultCache(store()).best_known([instance]).values()], found.built_optima)
is_long = max(result.bins for result in results) > MOST_BINS_ABREAST
pictures = [st.container() for _ in results] if is_long else st.columns(len(results))
for column, result in zip(pictures, results, strict=True):
    with column:
        show_figures(result, best, found.steps[found.labels.index(label)], found.in_money)

with st.container(horizontal=True, vertical_alignment="bottom"):
    order = st.selectbox("Order", get_args(Sorting), key="order", bind="query-params", width=220)
    too_many = max(result.bins for result in results) > MAX_UNMERGED_BINS
    merge = st.toggle("Merge equal bins", True, key="merge", bind="query-params", disabled=too_many) or too_many
    arranged = [arrange(result, order, merge, measure) for result in results]
    pages = [paginate(patterns) for patterns in arranged]
    last = max(map(len, pages))
    number = st.number_input(f"Page, of {last:,}", 1, last, width=160) if last > 1 else 1
shown = [ranges[number - 1] if number <= len(ranges) else range(0) for ranges in pages]
span = max(sum(patterns[at].count for at in each) for patterns, each in zip(arranged, shown, strict=True))
for column, result, patterns, positions in zip(pictures, results, arranged, shown, strict=True):
    with column:
        show_bins(
            result, patterns, positions, span, measure, f"{job.id} {result.method} {measure} {order} {merge} {number}"
        )

show_chart(
    slack_spread(results, measure), "A tight packing has most bins at the left, and its slack gathered in a few."
)
changed = [
    f"{method} {name}={value}" for method, given in comparison.parameters.items() for name, value in given.items()
]
st.caption(
    f"{description(instance)} "
    + literal(", ".join([f"Seed {comparison.seeds[0]}", f"at most {comparison.time_limit:g} s", *changed]) + ".")
)
if found.is_of_orders:
    st.caption("An item is a piece with its cut, and a bin is what a bar offers after its trims.")
with st.expander("Advanced", key="advanced", on_change="rerun"):
    offer_proof(results, request, label)
