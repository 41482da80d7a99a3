"""The catalogue on a page: its sets, and downloading, uploading and removing them."""

from collections.abc import Iterable
from typing import NamedTuple

import streamlit as st

from engine.benchmarks import our_lists
from engine.benchmarks.catalogue import Catalogue, Entry
from engine.benchmarks.download import PAPER_SETS, download_paper_sets
from engine.benchmarks.files import read_uploads
from engine.benchmarks.generators import FAMILIES
from engine.benchmarks.sets import BenchmarkSet
from engine.errors import BinsightError

from .display import literal
from .services import store


class Added(NamedTuple):
    """The sets that have just joined the catalogue, and the files that came with them but hold no instances."""

    sets: list[str]
    passed_over: list[str]
    notes: tuple[str, ...] = ()


def entries() -> list[Entry]:
    """Return the catalogue's sets. If the store fails, say so, and go on with the generated ones."""
    catalogue = Catalogue(store())
    found = catalogue.entries()
    if catalogue.fault:
        st.warning(literal(f"{catalogue.fault} The generated sets still work."), icon=":material/warning:")
    return found


@st.cache_resource(max_entries=16, show_spinner="Reading the set")
def load_set(entry: Entry) -> BenchmarkSet:
    """Return an entry's instances."""
    return Catalogue(store()).load(entry.name)


def show_notes(notes: Iterable[str]) -> None:
    """Say what was left out of some sets."""
    if lines := list(map(literal, notes)):
        st.info("  \n".join(lines), icon=":material/info:")


def download_button() -> list[str]:
    """Offer the paper's eight OR-Library files, and return the sets' names in the run that fetched them."""
    if not st.button("Download the paper's sets", icon=":material/cloud_download:"):
        return []
    with st.spinner("Fetching eight files from OR-Library"):
        try:
            return download_paper_sets(Catalogue(store()))
        except BinsightError as error:
            st.error(literal(str(error)), icon=":material/error:")
    return []


def add_sets(known: list[Entry]) -> Added:
    """Show the ways to add sets, and return what has just been added."""
    added: list[str] = []
    skipped: list[str] = []
    if not set(PAPER_SETS) <= {entry.name for entry in known}:
        st.caption("The paper uses Falkenauer's 160 instances. They are other people's data, fetched from OR-Library.")
        added = download_button()
    turn = st.session_state.get("uploads", 0)  # a new key empties the box
    files = st.file_uploader(
        "Files in OR-Library, BPPLIB, vbp, conflicts or classes format, or a zip of them",
        accept_multiple_files=True,
        key=f"up-{turn}",
    )
    if st.button("Add to the catalogue", disabled=not files, type="primary"):
        try:
            with st.spinner("Reading"):
                sets = read_uploads([(file.name, file.getvalue()) for file in files], skipped.append)
                added = Catalogue(store()).add(sets, "uploaded")
        except BinsightError as error:
            st.error(literal(str(error)), icon=":material/error:")
        else:
            st.session_state["uploads"] = turn + 1
    lists = _add_lists(turn)
    return lists if lists.sets else Added(added, skipped)


def _add_lists(turn: int) -> Added:
    files = st.file_uploader(
        "Or item lists of your own. Saved plans are in Our orders already",
        accept_multiple_files=True,
        key=f"lists-{turn}",
    )
    if not files:
        return Added([], [])
    left, right = st.columns(2)
    about = "SIZE or SIZE:COUNT:PRICE, with a semicolon between two. Left empty, the rack's stock and saws are used."
    stock = left.text_input("Stock", placeholder="from the rack", help=about)
    kerf = right.text_input("Saw width", help="Left empty, it is the rack's, or with typed stock 0.")
    if st.button("Add the lists", type="primary"):
        try:
            with st.spinner("Reading"):
                sets, notes = our_lists.list_sets([(file.name, file.getvalue()) for file in files], stock, kerf)
                names = Catalogue(store()).add(sets, "uploaded")
        except BinsightError as error:
            st.error(literal(str(error)), icon=":material/error:")
        else:
            st.session_state["uploads"] = turn + 1
            return Added(names[:1], [], tuple(notes))
    return Added([], [])


def _about(entry: Entry) -> str:
    if entry.source == "saved plans":
        return f"An instance for each material of the saved plans ({entry.size:,})."
    return FAMILIES[entry.name].summary if entry.source == "generated" else ""


def list_sets(known: list[Entry]) -> None:
    """Show what the catalogue holds, and offer to remove a stored set."""
    about = list(map(_about, known))
    columns = {
        "Set": [e.name for e in known],
        "Instances": [None if e.source == "saved plans" else e.size for e in known],
        "Source": [e.source for e in known],
    }
    st.dataframe(columns | {"What it holds": about}, hide_index=True, height=250)
    if stored := [entry.name for entry in known if entry.is_stored]:
        with st.container(horizontal=True, vertical_alignment="bottom"):
            name = st.selectbox("Remove a set", stored, index=None, placeholder="Choose a set", width=320)
            if st.button("Remove for everyone", disabled=name is None, icon=":material/delete:") and name:
                Catalogue(store()).remove(name)
                if name in st.query_params.get_all("set"):
                    st.query_params.clear()
                st.session_state.pop("comparison", None)
                st.rerun()
