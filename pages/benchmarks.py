"""Benchmarks: compare methods on sets of instances."""

import streamlit as st

from engine.benchmarks.comparison import Comparison
from engine.benchmarks.work import COMPARE, request_for
from engine.errors import InputError, StoreError
from engine.limits import MAX_CACHE_BYTES
from engine.own.loading import take_in_edits
from engine.runs.results import ResultCache
from pages.widgets import catalogue
from pages.widgets.benchmarks.results import show_results, show_so_far
from pages.widgets.benchmarks.uploads import compare_added, show_upload_notes
from pages.widgets.comparison_address import current_comparison, open_comparison
from pages.widgets.comparison_form import comparison_form
from pages.widgets.display import literal
from pages.widgets.progress import follow
from pages.widgets.services import jobs, store

heading = st.container(horizontal=True, vertical_alignment="center")
heading.title("Benchmarks", anchor=False)
take_in_edits()
entries = catalogue.entries()
try:
    comparison = current_comparison()
    request = request_for(comparison, entries)
except InputError as error:
    st.error(literal(f"{error} The default comparison is shown instead."), icon=":material/error:")
    comparison = Comparison()
    request = request_for(comparison, entries)
st.session_state["comparison"] = comparison

choices = comparison_form(comparison, entries)
with heading.popover("Add sets", icon=":material/add:", key=f"add sets {len(entries)}"):
    added = catalogue.add_sets(entries)
if added.sets:
    compare_added(added, choices, comparison)

with st.container():
    show_upload_notes()
    earlier = None if st.session_state.pop("start", False) else jobs().find(COMPARE, request)
    job = earlier or jobs().submit(COMPARE, request, comparison.title)  # a cancelled job waits to be resumed
    for other in jobs().unfinished(COMPARE):
        if other.id != job.id:
            with st.container(horizontal=True, vertical_alignment="center", border=True):
                st.markdown(literal(f"Also {other.state}: {other.title}"[:200]), width="stretch")
                if st.button("Watch" if other.live else "Resume", key=f"open-{other.id}"):
                    open_comparison(Comparison.from_query(other.request["query"]))
                if st.button("Stop" if other.live else "Discard", key=f"drop-{other.id}"):
                    other.cancel.set() if other.live else jobs().forget(other.id)
                    other.ended.wait(1)
                    st.rerun()

with st.container():
    follow(job, COMPARE, lambda: show_so_far(job))
    if not job.live and job.value is not None and job.value.ended:
        show_results(job.value)
        if job.value.cache_fault:
            st.caption(literal(f"These results were not cached. {job.value.cache_fault}"))

housekeeping = st.expander("Catalogue and cache", key="housekeeping", on_change="rerun")
if housekeeping.open:
    with housekeeping:
        catalogue.list_sets(entries)
        cache = ResultCache(store())
        try:
            count, size = cache.size()
            st.caption(
                f"The cache holds {count:,} results in {size / 2**20:.1f} of its {MAX_CACHE_BYTES // 2**20} MB. "
                "Clearing it leaves sets, saved plans and experiments alone."
            )
            if st.button("Clear the cache and measure again", icon=":material/refresh:"):
                cache.clear()
                jobs().forget(job.id)
                st.rerun()
        except StoreError as error:
            st.warning(literal(str(error)), icon=":material/warning:")
