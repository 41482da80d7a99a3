"""The buttons under the answer. A press is only a wish, which is granted for the final plan of what the fields say."""

from dataclasses import replace

import streamlit as st

from engine.exports.wording import default_name
from engine.orders.plan import Plan
from engine.shop.saved import Entry, SavedPlans

from ...plan_actions import FILES, deliver, download_menu
from ...services import store
from ...states import keep_current
from ...wishes import wish_button
from ..lists.state import open_dialog
from ..order.asked import Asked
from ..order.in_hand import LONGEST_SEARCH, InHand
from ..order.session import change, in_hand
from .planning import Shown
from .release import release_dialog, save_dialog, share_dialog, show_state


def plan_actions(asked: Asked, shown: Shown, plan: Plan) -> None:
    """Show the buttons, and do what one of them asked for."""
    saved, waits = shown.saved, not shown.is_final
    is_revision = asked.is_revision and not saved
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        download_menu(plan, waits)
        if not saved and not is_revision:
            wish_button("Save", "save", waits, icon=":material/save:")
        if not is_revision:
            wish_button("Share", "share", waits, icon=":material/qr_code:")
        if _can_release(plan, saved, is_revision):
            label = "Release the revision" if is_revision else "Release"
            wish_button(label, "release", waits, icon=":material/send:")
    with st.container(horizontal=True, vertical_alignment="center", key="saved" if saved else None):
        if saved:
            show_state(saved, plan)
        elif waits:
            follows = " What you asked for follows then." if shown.wishes else ""
            st.markdown(f":orange[Downloads, Save and Release wait for the final plan.{follows}]")
        else:
            _search_buttons(plan)
    if waits:
        return

    name = asked.entry.name if asked.entry and _is_same_order() else default_name(plan.order)
    revises = asked.entry if is_revision else None
    if any(wish in FILES for wish in shown.wishes):
        st.session_state["on-paper"] = _lists(), _as_cut(plan)
    deliver(shown.wishes, plan, f"{name}, revision {revises.revision + 1} (not released)" if revises else name, saved)
    wish = shown.wishes[-1] if shown.wishes else ""  # what is left opens a dialog, and only one can be open
    shown.wishes.clear()
    if saved and saved.state != "draft" and not wish and not open_dialog():  # a rerun would close a dialog
        keep_current(saved, lambda: SavedPlans(store()).latest(saved.id))
    if wish == "save":
        save_dialog(plan, name)
    elif wish == "share":
        share_dialog(plan, name)
    elif wish == "release":
        lists, printed = st.session_state.get("on-paper", (set(), None))
        differs_from_paper = bool(lists & _lists()) and printed != _as_cut(plan)
        release_dialog(asked, plan, shown.plan, name, differs_from_paper)


def _can_release(plan: Plan, saved: Entry | None, is_revision: bool) -> bool:
    """A revision may cut nothing, as when the pieces that were left out are no longer wanted."""
    if saved:
        return bool(plan.totals.bars) and saved.state in ("draft", "withdrawn") and not saved.is_sample
    return not in_hand().is_only_a_sample and (bool(plan.totals.bars) or (is_revision and not plan.totals.unplaced))


def _lists() -> set[str]:
    return {draft.token for draft in in_hand().drafts}


def _as_cut(plan: Plan) -> object:
    """All that the operator acts on. How many bars the rack has besides is no part of that."""
    return [
        (part.material, pattern._replace(stock=pattern.stock._replace(count=None, price=None)))
        for _, part, pattern in plan.numbered
    ]


def _is_same_order() -> bool:
    origin = in_hand().origin
    return bool(origin and origin.is_same_order)


def _search_buttons(plan: Plan) -> None:
    search = in_hand().search
    longer = min(LONGEST_SEARCH, 6 * search.time_limit)
    if any(part.stop == "time limit" for part in plan.materials) and longer > search.time_limit:
        go_on = change(InHand.searching, time_limit=longer)
        st.button(f"Search for {longer:g} s", on_click=go_on, icon=":material/timer:")
    if search.fewest_setups or search.trade:
        back = change(lambda hand: replace(hand.searching(fewest_setups=False, trade=False), picked={}))
        st.button("Back to the quick plan", on_click=back, icon=":material/undo:", type="tertiary")
    elif search.method == "auto" and any(part.setups > part.setups_bound for part in plan.materials):
        hint = f"Looks for up to {search.time_limit:g} s for each material, and takes no more stock."
        fewest = change(InHand.searching, fewest_setups=True)
        st.button("Find the fewest set-ups", on_click=fewest, icon=":material/compress:", type="tertiary", help=hint)
