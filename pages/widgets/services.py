"""The store and the jobs, one of each for the whole server."""

import streamlit as st

from engine.runs.jobs import Jobs
from engine.runs.store import Store


@st.cache_resource(show_spinner=False)
def store() -> Store:
    """Return the server's store."""
    return Store()


@st.cache_resource(show_spinner=False)
def jobs() -> Jobs:
    """Return the server's background jobs."""
    return Jobs(store())
