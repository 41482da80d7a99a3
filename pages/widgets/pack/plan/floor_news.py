"""Above a sample, a shop that has released plans is told of them."""

from contextlib import suppress
from datetime import date

import streamlit as st

from engine.errors import BinsightError
from engine.messages import plural, say
from engine.shop.schedule import Schedule

from ...links import page_file
from ...services import store


def show_floor_news() -> None:
    """Say how many plans are on the floor, and lead to them. A store that is at fault costs only this line."""
    with suppress(BinsightError):
        load = Schedule(store()).load(date.today())
        if not load.released:
            return
        said = str(plural("{count} plan is released.", "{count} plans are released.", load.released))
        if load.overdue:
            said += f" :red[**{plural('{count} is late.', '{count} are late.', load.overdue)}**]"
        with st.container(horizontal=True, vertical_alignment="center", border=True, key="floor-news"):
            st.markdown(said, width="content")
            st.page_link(page_file("figures"), label=str(say("Open the overview")), icon=":material/monitoring:")
