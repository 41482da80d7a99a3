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

# The three answers stand side by side. On a tablet they stay on the first screen, and the list of plans follows them.
STYLE = """<style>
.st-key-answers {
  display: grid; gap: 1rem; grid-template: "late buy pays" auto "plans plans plans" auto / repeat(3, minmax(0, 1fr));
}
.st-key-answers > :has(> .st-key-plans) { grid-area: plans }
.st-key-answers > div > :is(.st-key-late, .st-key-buy, .st-key-pays) { height: 100%; flex: 1 }
.st-key-answers h3 { padding: 0; font-size: 1.45rem }
</style>"""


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
st.html(STYLE)
with st.container(key="answers"):
    late, buy, pays = (st.container(border=True, gap="xsmall", key=key) for key in ("late", "buy", "pays"))
    plans = st.container(gap="xsmall", key="plans")
purchases = Purchases(store()).to_buy()
show_lateness(late, plans, load, purchases, today)
show_buying(buy, purchases)
with pays:
    show_gains(figures, period)
show_what_was_cut(figures, period)
