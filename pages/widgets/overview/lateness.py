"""What is late: the answer, and the released plans by their due dates."""

import math
from collections import Counter
from collections.abc import Sequence
from datetime import date

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from engine.messages import plural, say
from engine.shop.purchases import Purchase
from engine.shop.saved import Entry
from engine.shop.schedule import Load, Schedule

from ..display import literal
from ..due import due_dialog
from ..links import page_file
from ..services import store
from ..states import due_badge

_PLANS_A_PAGE = 8


def show_lateness(
    answer: DeltaGenerator, listing: DeltaGenerator, load: Load, purchases: Sequence[Purchase], today: date
) -> None:
    """Fill the two places."""
    with answer:
        _answer(load)
    if not load.released:
        return
    waiting = sum((Counter(each.plans) for each in purchases), Counter[str]())
    with listing:
        rows, pages = st.container(gap="xxsmall"), math.ceil(load.released / _PLANS_A_PAGE)
        page = st.pagination(pages, key=f"released-{pages}") if pages > 1 else 1
        with rows:
            for entry in Schedule(store()).released((page - 1) * _PLANS_A_PAGE, _PLANS_A_PAGE):
                _row(entry, waiting[entry.id], today)


def _answer(load: Load) -> None:
    st.markdown(f"**{say('What is late?')}**")
    if load.overdue:
        st.subheader(f":red[{plural('{count} plan is late', '{count} plans are late', load.overdue)}]", anchor=False)
    elif load.released and load.undated == load.released:
        st.subheader(str(say("No due dates yet")), anchor=False)
    else:
        st.subheader(str(say("Nothing is late")), anchor=False)
    said = [plural("{count} plan is released.", "{count} plans are released.", load.released)]
    if load.undated:
        said.append(plural("{count} has no due date.", "{count} have no due date.", load.undated))
    st.markdown(" ".join(map(str, said)))


def _row(entry: Entry, bars_to_buy: int, today: date) -> None:
    cut, bars = entry.cut_before + entry.cut, entry.cut_before + entry.bars
    badges = [due_badge(entry, today)]
    if entry.left_out:
        badges.append(f":red-badge[{plural('{count} piece left out', '{count} pieces left out', entry.left_out)}]")
    if bars_to_buy:
        badges.append(f":orange-badge[{plural('{count} bar to buy', '{count} bars to buy', bars_to_buy)}]")
    with st.container(horizontal=True, wrap=False, vertical_alignment="center", key=f"released-{entry.id}"):
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
            st.page_link(page_file("plan"), label=f"**{literal(entry.name)}**", query_params={"id": entry.id})
            st.markdown(" ".join(filter(None, badges)), width="content")
            if entry.left_out:
                label = str(say("Plan the rest"))
                st.page_link(page_file("pack"), label=label, icon=":material/edit:", query_params={"plan": entry.id})
        st.progress(cut / max(1, bars), str(say("{cut} of {bars} done", cut=cut, bars=bars)), width=150)
        if st.button(str(say("Due date")), f"due-{entry.id}", icon=":material/event:", type="tertiary"):
            st.dialog(str(say("When is it due?")), on_dismiss="rerun")(due_dialog)(entry)
