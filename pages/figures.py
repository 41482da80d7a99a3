"""Overview, for whoever runs the shop: what is late, what must be bought, and whether it pays."""

from datetime import date

import streamlit as st

from engine.messages import say
from engine.shop.figures import Figures
from engine.shop.purchases import Purchases
from engine.shop.schedule import Schedule
from pages.widgets.links import page_file
from pages.widgets.overview.buying import show_buying
from pages.widgets.overview.cut import choose_period, show_gains, show_what_was_cut
from pages.widgets.overview.lateness import show_lateness
from pages.widgets.services import store


def show_what_will_appear() -> None:
    st.info(
        str(
            say(
                "No plan is released yet. Once one is, this page shows what is late, what must be bought, "
                "and what the plans have saved. Drop a list on **Pack my list**, and press **Release**. "
                "With your stock and its prices under **Stock**, the answers are in money."
            )
        ),
        icon=":material/info:",
    )
    with st.container(horizontal=True):
        st.page_link(page_file("pack"), label=str(say("Pack my list")), icon=":material/content_cut:")
        st.page_link(page_file("stock"), label=str(say("Stock")), icon=":material/shelves:")


today, figures, schedule = date.today(), Figures(store()), Schedule(store())
load = schedule.load(today)
top = st.container(horizontal=True, horizontal_alignment="distribute", vertical_alignment="center")
top.title(str(say("Overview")), anchor=False, width="content")
if not load.released and not figures.has_any():
    show_what_will_appear()
    st.stop()

with top:
    period = choose_period(figures, today)
cards = zip(st.columns(3, border=True), ("late", "buy", "pays"), strict=True)
late, buy, pays = (card.container(gap="xxsmall", key=key) for card, key in cards)
plans = st.container(gap="xsmall", key="plans")
purchases = Purchases(store()).to_buy()
show_lateness(late, plans, load, purchases, today)
show_buying(buy, purchases, load.incomplete)
with pays:
    show_gains(figures, period)
show_what_was_cut(figures, period)
