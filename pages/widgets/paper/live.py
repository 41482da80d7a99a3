"""Recomputing Tables 3 and 4, or Table 4 alone, from the Paper page."""

from collections.abc import Mapping
from typing import NamedTuple

import pandas as pd
import streamlit as st

from engine.benchmarks.catalogue import Catalogue, Entry
from engine.benchmarks.falkenauer import SET_SIZE, falkenauer_sets
from engine.errors import StoreError
from engine.paper.live import BOTH_TABLES, RECOMPUTE, TABLE_4
from engine.paper.results import Results
from engine.runs.jobs import Job

from ..catalogue import download_button
from ..display import literal, stop_on_fault
from ..progress import follow
from ..services import jobs, store


class Shown(NamedTuple):
    """The stored results, and what this server has recomputed. `table_4` is there only if it is the latest."""

    stored: Results
    both: Results | None
    table_4: Results | None

    @property
    def means(self) -> pd.DataFrame:
        """The latest figures of each table."""
        whole = self.both or self.stored
        return (whole.updated(self.table_4) if self.table_4 else whole).means

    @property
    def means_for_claims(self) -> pd.DataFrame:
        """The latest counts, with the times of one measurement: those of two machines cannot be compared."""
        return self.means.assign(milliseconds=(self.both or self.stored).means["milliseconds"])

    @property
    def source(self) -> str:
        """A sentence on where our figures come from."""
        if self.both:
            return "Ours were just recomputed."
        if self.table_4:
            return "Ours for Minimum Bin Slack were just recomputed, and the others are stored results."
        return "Ours are stored results."


def shown_results(stored: Results) -> Shown:
    """Return the results to show."""
    both, table_4 = _done(BOTH_TABLES), _done(TABLE_4)
    if both and table_4 and table_4.created < both.created:
        table_4 = None
    return Shown(stored, both.value if both else None, table_4.value if table_4 else None)


def offer_recomputing(shown: Shown) -> None:
    """Say where the tables come from, and offer to recompute them, or follow the job that does."""
    _show_source(shown)
    found = (jobs().find(RECOMPUTE, request) for request in (BOTH_TABLES, TABLE_4))
    for job in sorted(filter(None, found), key=lambda job: job.created)[-1:]:
        state = follow(job, RECOMPUTE)
        if state in ("queued", "running"):
            return
        if state == "done" and job.value not in (shown.both, shown.table_4):  # it has ended since the page began
            st.rerun()
    try:
        counts = _instance_counts(tuple(Catalogue(store()).entries()))
    except StoreError as error:
        st.warning(literal(str(error)), icon=":material/warning:")
        return
    if all(count == SET_SIZE for count in counts.values()):
        with st.container(horizontal=True):
            _offer("Recompute Tables 3 and 4", BOTH_TABLES, "A minute or two, in the background")
            _offer("Recompute Table 4 alone", TABLE_4, "A few seconds")
    else:
        _ask_for_instances(counts)


def _done(request: Mapping[str, int]) -> Job | None:
    job = jobs().find(RECOMPUTE, request)
    return job if job is not None and job.state == "done" else None


def _show_source(shown: Shown) -> None:
    stored = shown.stored
    if shown.both and shown.both.repeats(stored):
        st.success("Recomputed on this machine. Every count in Tables 3 and 4 equals the stored one.")
    elif shown.both:
        st.warning("Recomputed on this machine. Some counts in Tables 3 and 4 differ from the stored ones.")
    if shown.table_4 and shown.table_4.repeats(stored):
        st.success("Table 4 was recomputed by itself. Every count in it equals the stored one.")
    elif shown.table_4:
        st.warning("Table 4 was recomputed by itself. Some counts in it differ from the stored ones.")
    if shown.table_4:
        st.write("The claim about time uses the times from when both tables were measured together.")
    if not shown.both:
        st.caption(literal(f"The stored results are from solver version {stored.solver}, on {stored.machine}"))


def _offer(label: str, request: Mapping[str, int], duration: str) -> None:
    if st.button(label, icon=":material/refresh:", help=duration):
        with stop_on_fault():
            if earlier := _done(request):
                jobs().forget(earlier.id)
            jobs().submit(RECOMPUTE, request, label)
        st.rerun()


def _ask_for_instances(counts: Mapping[str, int]) -> None:
    st.write(
        "Recomputing needs Falkenauer's 160 instances. "
        "Download them, or upload OR-Library's or BPPLIB's copy on the Benchmarks page."
    )
    if held := sum(counts.values()):
        lacking = ", ".join(f"{SET_SIZE - count} of {name}" for name, count in counts.items() if count < SET_SIZE)
        st.write(f"The catalogue has {held} of them. It lacks {lacking}.")
    if download_button():
        st.rerun()


@st.cache_data(max_entries=4, show_spinner=False)
def _instance_counts(entries: tuple[Entry, ...]) -> dict[str, int]:
    """Instances are known by their content, which takes a moment to read; `entries` only keys the cache."""
    return {found.name: len(found.instances) for found in falkenauer_sets(Catalogue(store()).stored_sets())}
