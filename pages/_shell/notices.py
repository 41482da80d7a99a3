"""What every page says about the server itself."""

import streamlit as st

from engine.errors import BinsightError
from pages.widgets.display import literal
from pages.widgets.services import store, warm_up

_POLL_SECONDS = 2


def show_notices(is_home: bool) -> None:
    """Fill a place at the top of the page. It is there even when empty, so that nothing below it is drawn anew."""
    with st.container():
        if warm_up().is_first:
            _first_start()
        if is_home and (fault := store().fault):  # the other pages say it where they need the store
            st.warning(literal(f"{fault} You can still make and download plans."), icon=":material/warning:")


def show_error(error: Exception) -> bool:
    """Stand in for Streamlit's box when a page, a dialog or a callback raises. The log has the traceback."""
    if isinstance(error, BinsightError):
        st.error(literal(str(error)), icon=":material/error:")
    else:
        st.error(
            "Binsight itself went wrong here. Reload the page; if it happens again, the server's log has the details.",
            icon=":material/bug_report:",
        )
    return True


@st.fragment(run_every=_POLL_SECONDS)
def _first_start() -> None:
    if warm_up().is_first:
        st.info(
            "First start: Binsight is compiling its solvers for this machine, which takes a few minutes, once. "
            "You can work meanwhile, but answers are slower.",
            icon="spinner",
        )
