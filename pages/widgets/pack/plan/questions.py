"""What stands above the plan, or in its place: whatever needs the planner before there can be one."""

import streamlit as st

from engine.orders.order import by_material

from ...display import literal
from ...services import store
from ..ends.questions import ask_about_ends
from ..lists.questions import needs
from ..lists.state import open_dialog
from ..order.asked import Asked
from ..order.session import in_hand
from ..stock.buying import ask_masses
from ..stock.faults import show_faults, title
from ..stock.rack import ask_materials, ask_saw, listing, offer_import


def show_questions(asked: Asked) -> None:
    """Show what the order needs, what each of its lists needs, and what was assumed."""
    hand = in_hand()
    if asked.is_saved:
        return
    _show_first_obstacle(asked)
    for draft in hand.drafts:
        if draft.item_list is None and open_dialog() != "table":
            if len(hand.drafts) > 1:
                st.markdown(f"**{literal(draft.name[:60])}**")
            needs(draft)
        offer_import(draft, is_needed=asked.order is None)
    if asked.rack_fault and not store().fault:
        st.warning(literal(f"The rack is left out of this plan. {asked.rack_fault}"), icon=":material/warning:")
    if asked.order:
        _show_assumed(asked)


def _show_first_obstacle(asked: Asked) -> None:
    """Show only the first of these that has something to say, since its answer may settle the others."""
    if asked.error:
        st.error(literal(asked.error), icon=":material/error:")
    elif asked.unknown:
        ask_materials(asked)
    elif asked.ends and asked.waits_for_ends and all(fault.field != "unit" for fault in asked.faults):
        ask_about_ends(asked.ends)
    elif asked.faults:
        show_faults(asked.faults, asked, "plan")
    elif asked.lacking:
        _ask_for_stock(asked)
    elif asked.needs_saw:
        ask_saw(asked)
    else:
        ask_masses(asked)


def _ask_for_stock(asked: Asked) -> None:
    wanted = f"**{title('common', asked.planned_in).lower()}**"
    if asked.item_list and len(asked.lacking) < len(by_material(asked.item_list)):
        wanted += f" for {literal(listing(asked.lacking))}"
    has_saw = "kerf" in in_hand().form(asked.notation).entries or (asked.matched and asked.matched.saw)
    saw = "" if has_saw or asked.planned_in.measure != "length" else " The **saw width** is 0 until you type one."
    st.info(f"Your list is read. Now type the {wanted}, and the plan appears here.{saw}", icon=":material/edit:")


def _show_assumed(asked: Asked) -> None:
    notes = list(asked.notes)
    if notes and not asked.notation.unit:
        notes.append("“Check or edit the list” sets its unit.")
    if notes:
        st.info(literal(" ".join(notes)), icon=":material/straighten:")
