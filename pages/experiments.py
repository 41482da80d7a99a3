"""Experiments: which of a method's settings matter, by full factorial design. `?id=` names the one that is shown."""

import streamlit as st

from engine.experiments.library import Library
from engine.experiments.wording import failure_note
from engine.own.loading import take_in_edits
from pages.widgets.display import literal
from pages.widgets.experiments.form import design_form
from pages.widgets.experiments.listing import NEW, START_FROM, choose_experiment
from pages.widgets.experiments.results import show_results
from pages.widgets.experiments.status import show_settings, show_unfinished
from pages.widgets.services import store

st.title("Experiments")
take_in_edits()
library = Library(store())
entries = library.entries()
if library.fault:
    st.warning(literal(f"{library.fault} New experiments still run, and can be downloaded."), icon=":material/warning:")

key = choose_experiment(entries)
if key == NEW:
    design_form(library, entries.get(st.session_state.pop(START_FROM, "")))
    st.stop()

entry = entries[key]
outcomes = library.outcomes(key)
if not library.is_kept(key):
    st.warning("The store could not take this experiment: download it before the server stops.")
if failures := failure_note(outcomes):
    st.warning(literal(failures), icon=":material/error:")
if len(outcomes) < entry.experiment.design.run_count:
    show_unfinished(library, key, entry.experiment, len(outcomes))
else:
    show_results(library, key, entry.experiment, outcomes)
show_settings(library, key, entry.experiment, outcomes)
