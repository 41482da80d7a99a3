"""A change to the rack runs in a button's callback, on what the user saw. Its outcome is shown beside that button."""

from collections.abc import Callable
from typing import Any, TypeVar

import streamlit as st

from engine.errors import BinsightError
from engine.shop.rack.intake import Outcome
from pages.widgets.display import literal

Shown = TypeVar("Shown")

_REPLACING = ("import", "history")  # the places whose changes may be to anything, so that every form starts afresh


def change(place: str, action: Callable[[], Outcome | str]) -> dict[str, Any]:
    """Return the arguments that make a button run `action`, and report it at `place`."""

    def run() -> None:
        try:
            result: Outcome | str | BinsightError = action()
        except BinsightError as error:
            result = error.with_traceback(None)
        else:
            st.session_state[f"changes-{place}"] = fields_key(place) + 1
        st.session_state[f"outcome-{place}"] = Outcome(result) if isinstance(result, str) else result

    return {"on_click": run}


def fields_key(place: str) -> int:
    """Return a part for the keys of fields that are to start afresh after each change that succeeds."""
    return int(st.session_state.get(f"changes-{place}", 0))


def as_opened(place: str, now: Shown) -> tuple[Shown, str]:
    """Return what a form showed when it was opened, and the key that its submit button must have.

    The server does not know what has been typed into a form, so newer values would wipe that out, and hide from the
    save what its user had seen. Streamlit forgets a button that is not drawn, which tells that the form was closed.
    """
    button = "-".join(("save", place, *(str(fields_key(each)) for each in (place, *_REPLACING))))
    if button not in st.session_state or f"opened-{place}" not in st.session_state:
        st.session_state[f"opened-{place}"] = now
    return st.session_state[f"opened-{place}"], button


def offer_the_latest(place: str, is_stale: bool) -> None:
    """Say under a form that its values have been changed since it was opened."""
    slot, afresh = st.empty(), {f"changes-{place}": fields_key(place) + 1}
    if is_stale:
        with slot.container(horizontal=True, vertical_alignment="center"):
            st.markdown("This has changed since you opened it. Saving changes only what you typed.", width="content")
            st.button("Show the latest", f"latest-{place}", on_click=st.session_state.update, args=(afresh,))


def show_outcome(place: str) -> None:
    """Show what the last press of a button did, if it was one of this place."""
    outcome, slot = st.session_state.pop(f"outcome-{place}", None), st.empty()
    if isinstance(outcome, BinsightError):
        slot.error(literal(str(outcome)), icon=":material/error:")
    elif outcome and outcome.notes:
        slot.warning("  \n".join(map(literal, (*outcome.notes, outcome.sentence))), icon=":material/warning:")
    elif outcome:
        slot.success(literal(outcome.sentence), icon=":material/check:")


def show_other_outcomes() -> None:
    """Show what a press did whose place is no longer on the page, as when a colleague has removed its material."""
    for key in map(str, list(st.session_state)):
        if key.startswith("outcome-"):
            show_outcome(key.removeprefix("outcome-"))
