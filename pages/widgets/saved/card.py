"""One saved plan in the list: its answer, state and progress, and what can be done with it."""

from collections.abc import Callable
from datetime import date
from typing import Literal

import streamlit as st

from engine.errors import InputError
from engine.orders.due_dates import listed_due
from engine.shop.floor import Floor
from engine.shop.saved import MAX_NAME, Entry, SavedPlans
from pages.widgets.display import literal, stop_on_fault
from pages.widgets.due import due_dialog
from pages.widgets.links import page_file
from pages.widgets.plan.replanning import follow_replanning, late_ticks
from pages.widgets.plan_actions import show_link
from pages.widgets.services import store
from pages.widgets.states import local_time, state_badge


def show_card(entry: Entry) -> bool:
    """Show a plan, and return whether a dialog was opened."""
    with st.container(border=True, gap="xsmall", key=f"plan-{entry.id}"):
        st.markdown(f"**{literal(entry.name)}** {state_badge(entry)}  \n{literal(entry.answer)}")
        if entry.state != "draft" or entry.cut:
            cut, bars = entry.cut_before + entry.cut, entry.cut_before + entry.bars
            spoiled = f" · :red[{entry.spoiled:,} spoiled, to be planned again]" * bool(entry.spoiled)
            st.progress(cut / max(1, bars), f"{cut:,} of {bars:,} done{spoiled}")
        late_ticks(entry)
        follow_replanning(entry)
        refused, why = st.session_state.get("refused", (None, ""))
        if refused == entry:
            st.error(literal(why), icon=":material/error:")
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
            kind: Literal["primary", "secondary"] = "primary" if entry.state == "released" else "secondary"
            if st.button("Operator's view", key=f"view-{entry.id}", icon=":material/checklist:", type=kind):
                st.switch_page(page_file("plan"), query_params={"id": entry.id})
            if st.button("Open", key=f"open-{entry.id}", icon=":material/edit:"):
                st.switch_page(page_file("pack"), query_params={"plan": entry.id})
            if entry.state in ("draft", "withdrawn") and not entry.is_sample:
                st.button("Release", f"release-{entry.id}", on_click=_release, args=(entry,), icon=":material/send:")
            is_shared = st.button("Share", key=f"share-{entry.id}", icon=":material/qr_code:")
            choices = ["Duplicate", "Rename", "Due date", "Withdraw" if entry.state == "released" else "Delete"]
            action = "Share" if is_shared else None
            action = st.menu_button("More", choices, key=f"more-{entry.id}") or action
            st.caption(local_time(entry.saved), text_alignment="right")
    if st.session_state.get("ask-due") == entry.id:  # it has just been released, and its list's date is in doubt
        action, st.session_state["ask-due"] = "Due date", None
    if action == "Duplicate" and entry.revision > 1:  # its plan may be only a part of its order
        st.switch_page(page_file("pack"), query_params={"again": entry.id})
    if action == "Duplicate":
        SavedPlans(store()).duplicate(entry.id)
        st.rerun()
    if action:
        title, ask = _DIALOGS[action]
        st.dialog(title, on_dismiss="rerun")(ask)(entry)
    return bool(action)


def _release(entry: Entry) -> None:
    st.session_state.pop("refused", None)
    with stop_on_fault():
        try:
            released = Floor(store()).release(entry.id)
            listed = listed_due(SavedPlans(store()).order(entry.id).item_list, date.today())
            st.session_state["ask-due"] = entry.id if listed and released.due is None else None
        except InputError as error:
            st.session_state["refused"] = entry, str(error)


def _rename(entry: Entry) -> None:
    with st.form("rename", border=False), stop_on_fault():
        name = st.text_input("Name of the plan", entry.name, max_chars=MAX_NAME)
        if st.form_submit_button("Rename", type="primary"):
            SavedPlans(store()).rename(entry.id, name)
            st.rerun()


def _withdraw(entry: Entry) -> None:
    st.markdown(f"The work on **{literal(entry.name)}** stops. What is cut stays cut; its other stock is free again.")
    _confirm("Withdraw", "Go on with it", lambda: Floor(store()).withdraw(entry.id))


def _delete(entry: Entry) -> None:
    st.markdown(f"**{literal(entry.name)}** will be gone for everybody, and its link will stop working.")
    _confirm("Delete for good", "Keep it", lambda: SavedPlans(store()).delete(entry.id))


def _confirm(yes: str, no: str, action: Callable[[], object]) -> None:
    with st.container(horizontal=True), stop_on_fault():
        if st.button(yes, type="primary"):
            action()
            st.rerun()
        if st.button(no):
            st.rerun()


_DIALOGS = {
    "Share": ("Share the plan", show_link),
    "Rename": ("Rename the plan", _rename),
    "Due date": ("When is it due?", due_dialog),
    "Withdraw": ("Withdraw the plan?", _withdraw),
    "Delete": ("Delete the plan?", _delete),
}
