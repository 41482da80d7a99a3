"""Answers about columns: remembered as they are given, recalled with the next list, and forgotten on request."""

from contextlib import suppress

import streamlit as st

from engine.errors import StoreError
from engine.readers.lists.choices import Choices
from engine.readers.lists.draft import Draft
from engine.shop.answers import Answers

from ...services import store
from .state import change_draft


def opened(name: str, data: bytes, choices: Choices | None = None) -> Draft:
    """Return the draft of a list that has just been uploaded or pasted. Without a store, it is just asked about."""
    draft = Draft(name, data, choices or Choices())
    with suppress(StoreError):
        return Draft(name, data, draft.choices, memory=Answers(store()).recall())
    return draft


def take(changed: Draft) -> None:
    """Hold a changed draft, have the editor's table drawn afresh, and remember what is new of its columns."""
    change_draft(changed)
    st.session_state.pop("list_grid", None)
    if learnt := changed.learnt:
        with suppress(StoreError):  # the page already says that the store cannot be written
            Answers(store()).remember(learnt)


def show_memory(draft: Draft) -> None:
    """Say that answers were used or will be, and offer to forget them."""
    is_answered = isinstance(draft.source, bytes) and not draft.sample and draft.forgetting().choices != draft.choices
    if any(part.recalled for part in draft.reading.parts):
        st.markdown(":material/history: Read with your earlier answers for these columns.")
    elif any(said.choices for said in draft.learnt.values()) and not store().fault:
        st.caption("Your answers on the columns are remembered for the next list like this.")
    elif not is_answered:
        return
    key = f"list-forget-{draft.token}"
    st.button("Forget my answers", key, on_click=_forget, args=(draft,), icon=":material/restart_alt:", type="tertiary")


def _forget(draft: Draft) -> None:
    if draft.headers:
        with suppress(StoreError):
            Answers(store()).forget(draft.headers)
    take(draft.forgetting())
