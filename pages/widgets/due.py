"""A plan's due date: from its list, or typed."""

from datetime import date

import streamlit as st

from engine.messages import say
from engine.orders.due_dates import ListedDue, listed_due
from engine.readers.items import ItemList
from engine.shop.saved import Entry, SavedPlans
from engine.shop.schedule import Schedule

from .display import literal, stop_on_fault
from .services import store
from .states import day_text


def ask_listed_due(item_list: ItemList) -> tuple[date | None, bool]:
    """Return the list's due date, and whether that still waits for an answer. Call it outside a form."""
    listed = listed_due(item_list, date.today())
    if listed is None:
        return None, False
    if listed.unread:
        said = say("“{text}” under “{column}” is not read as a date.", text=listed.unread[0][:40], column=listed.column)
        st.warning(literal(str(said)), icon=":material/warning:")
    is_day_first = Schedule(store()).is_day_first()
    if listed.is_open:
        _ask_order(listed, is_day_first)
    return listed.read(is_day_first), listed.is_open and is_day_first is None


def due_field(stored: date | None, listed: date | None) -> date | None:
    """Show the field. A date that the plan has already comes before its list's."""
    if stored and listed and stored != listed:
        st.markdown(f":orange[{say('The list says {day}.', day=day_text(listed))}]")
    due = stored or listed
    return st.date_input(str(say("Due date")), due, key=f"due-date-{due}", format="YYYY-MM-DD", width=200)


def due_dialog(entry: Entry) -> None:
    """Set or clear the due date of a saved plan."""
    with stop_on_fault():
        st.markdown(f"**{literal(entry.name)}**")
        listed, _ = ask_listed_due(SavedPlans(store()).order(entry.id).item_list)
        with st.form("due", border=False):
            due = due_field(entry.due, listed)
            if st.form_submit_button(str(say("Save the date")), type="primary"):
                Schedule(store()).set_due(entry.id, due)
                st.rerun()


def _ask_order(listed: ListedDue, is_day_first: bool | None) -> None:
    """Ask once. After that, the other way is one click off."""
    remember = Schedule(store()).remember_order
    days = {True: listed.day_first, False: listed.month_first}
    if is_day_first is None:
        said = say(
            "The dates under “{column}” can be read in two ways. When is this order due? Your answer is remembered.",
            column=listed.column,
        )
        st.warning(literal(str(said)), icon=":material/help:")
    with st.container(horizontal=True, gap="xsmall"):
        for way, day in days.items():
            if day and is_day_first is None:
                st.button(day_text(day), f"day-first-{way}", on_click=remember, args=(way,))
            elif day and way != is_day_first:
                label = str(say("The list means {day}", day=day_text(day)))
                st.button(label, "other-date", on_click=remember, args=(way,), icon=":material/swap_horiz:")
