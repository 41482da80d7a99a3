"""What follows when sets are added: they are compared as the form says, and a note names what was left out."""

import streamlit as st

from engine.benchmarks.comparison import Comparison
from engine.errors import InputError

from ..catalogue import Added
from ..comparison_address import open_comparison
from ..comparison_form import Choices
from ..display import literal

_NOTES = "upload notes"
_NAMED_FILES = 20  # of those passed over; a zip may hold thousands


def compare_added(added: Added, choices: Choices, shown: Comparison) -> None:
    """Compare on the added sets and any that were just picked, with the form's methods and settings."""
    notes = st.session_state[_NOTES] = list(added.notes)
    if added.passed_over:
        notes.append(_passed_over(added.passed_over))
    picked = [name for name in choices.sets if name not in shown.sets]
    try:
        open_comparison(choices._replace(sets=(*picked, *added.sets)).comparison())
    except InputError as error:
        notes.append(f"Added to the catalogue, but not compared yet: {', '.join(added.sets)}. {error}")
        st.rerun()


def show_upload_notes() -> None:
    """Show the notes on the last upload, until they are dismissed."""
    if notes := st.session_state.get(_NOTES):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.info("\n\n".join(map(literal, notes)))
            st.button("Dismiss", on_click=notes.clear)


def _passed_over(files: list[str]) -> str:
    names = ", ".join(files[:_NAMED_FILES])
    if len(files) > _NAMED_FILES:
        return f"Passed over, as not in a benchmark format: {names} and {len(files) - _NAMED_FILES:,} more."
    return f"Passed over, as not in a benchmark format: {names}."
