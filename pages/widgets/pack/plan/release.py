"""Saving, sharing and releasing the plan on screen."""

from contextlib import suppress

import streamlit as st

from engine.errors import BinsightError
from engine.exports.wording import Wording
from engine.orders.plan import Plan
from engine.shop.booking import Taken
from engine.shop.floor import Floor
from engine.shop.revisions import Revisions
from engine.shop.saved import MAX_NAME, Entry, SavedPlans
from engine.shop.schedule import Schedule

from ...display import literal
from ...due import ask_listed_due, due_field
from ...links import page_file
from ...plan_actions import save_form, show_link
from ...services import store
from ..order.asked import Asked
from ..order.in_hand import InHand
from ..order.session import change, hold, in_hand

_STATES = {"draft": "Saved", "released": "Released", "finished": "Finished", "withdrawn": "Withdrawn"}


def show_state(saved: Entry, plan: Plan) -> None:
    """Say what has become of a saved plan, and offer to plan what is left of it."""
    said = f":green[:material/check:] {_STATES.get(saved.state, 'Saved')} as **{literal(saved.name)}**"
    said += f", revision {saved.revision}" * (saved.revision > 1)
    st.markdown(said + f" · {saved.cut:,} of {saved.bars:,} cut" * (saved.cut > 0), width="content")
    if saved.state != "draft":
        st.page_link(
            page_file("plan"), label="Operator's view", icon=":material/tablet:", query_params={"id": saved.id}
        )
    waiting = {"spoiled": saved.spoiled, "left out": plan.totals.unplaced}
    if any(waiting.values()):
        label = f"Plan again, with {' and '.join(f'the {n:,} {what}' for what, n in waiting.items() if n)}"
        st.button(label, on_click=change(InHand.planned_again), icon=":material/replay:")


@st.dialog("Save the plan")
def save_dialog(plan: Plan, name: str) -> None:
    """Save the plan on screen under a name."""
    if entry := save_form(plan, name, "Save", in_hand().is_only_a_sample):
        hold(in_hand().saved_as(entry.id))
        st.rerun()


@st.dialog("Share the plan", on_dismiss="rerun")
def share_dialog(plan: Plan, name: str) -> None:
    """Show the plan's link. Only a saved plan has one, so it is saved first."""
    with suppress(BinsightError):
        if plan_id := in_hand().saved_id:
            return show_link(SavedPlans(store()).latest(plan_id))
    if entry := save_form(plan, name, "Save and get the link", in_hand().is_only_a_sample):
        hold(in_hand().saved_as(entry.id))
        st.rerun(scope="fragment")


@st.dialog("Release the plan", on_dismiss="rerun")
def release_dialog(asked: Asked, plan: Plan, found: Plan | None, name: str, differs_from_paper: bool) -> None:
    """Release the plan on screen, or say who has taken its stock. `found` is the part that a revision adds."""
    words = Wording(plan.order)
    st.markdown(f"**{literal(words.headline(plan.materials, plan.totals))}**  \n{literal(words.settings())}")
    st.markdown(literal(words.purchase(plan)))
    if plan.totals.unplaced:
        st.warning(words.left_out(plan), icon=":material/warning:")
    if differs_from_paper:
        said = "**This is not the plan that you downloaded:** the rack or a field has changed since."
        st.warning(f"{said} Download it again once it is released.", icon=":material/warning:")
    if (like := asked.correctable) and like.entry.state == "released":
        said = f"**{literal(like.entry.name)}** stays on the floor, so both will be cut."
        st.warning(f"{said} To correct it, close this and press **Revise that plan**.", icon=":material/warning:")
    if in_hand().is_sample:
        st.warning(
            "This began as a sample. What is ticked of it counts in your rack and figures.", icon=":material/warning:"
        )
    listed, is_open = ask_listed_due((asked.whole or plan.order).item_list)
    with st.form("release-plan", border=False):
        if not (asked.is_saved or asked.remainder):
            name = st.text_input("Name of the plan", name[:MAX_NAME], max_chars=MAX_NAME)
        is_same_plan = asked.is_saved or asked.is_revision
        due = due_field(asked.entry.due if asked.entry and is_same_plan else None, listed)
        st.markdown(_what_is_reserved(words, plan))
        is_pressed = st.form_submit_button("Release to the floor", type="primary", disabled=is_open)
    if is_pressed:
        try:
            entry = _released(asked, plan, found, name)
            hold(in_hand().saved_as(entry.id))
            Schedule(store()).set_due(entry.id, due)
            st.rerun()
        except BinsightError as error:
            st.error(literal(f"The plan is not released. {error}"), icon=":material/error:")
            is_pressed = isinstance(error, Taken)
    if (is_pressed or st.session_state.get("plan-again")) and st.button("Plan again", "plan-again", type="primary"):
        hold(in_hand().planned_again())
        st.rerun()


def _what_is_reserved(words: Wording, plan: Plan) -> str:
    if not words.cuts:
        return "The bins that it takes from the rack are reserved. They leave the rack as they are ticked."
    said = "Its offcuts and counted bars from the rack are reserved. They leave the rack as the operator ticks them."
    if plan.totals.reusable_rests:
        return f"{said} The rests to keep get their numbers now, so print the labels afterwards."
    return said


def _released(asked: Asked, plan: Plan, found: Plan | None, name: str) -> Entry:
    if asked.is_saved and asked.entry:
        return Floor(store()).release(asked.entry.id)
    if asked.remainder:
        return Revisions(store()).release(asked.remainder, found)
    return Floor(store()).release_new(plan, name)
