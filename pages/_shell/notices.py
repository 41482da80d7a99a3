"""What every page says about the server itself."""

import streamlit as st

from pages.widgets.services import warm_up

_POLL_SECONDS = 2


def show_notices() -> None:
    """Fill a place at the top of the page. It is there even when empty, so that nothing below it is drawn anew."""
    with st.container():
        if warm_up().is_first:
            _first_start()


@st.fragment(run_every=_POLL_SECONDS)
def _first_start() -> None:
    if warm_up().is_first:
        st.info(
            "First start: Binsight is compiling its solvers for this machine, which takes a few minutes, once. "
            "You can work meanwhile, but answers are slower.",
            icon="spinner",
        )
