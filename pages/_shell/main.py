"""The router. It runs before every page.

It has a folder of its own because Streamlit, finding a `pages` folder beside the main script,
would answer the first deep link after a restart with a navigation of its own making.
"""

from pathlib import Path

import streamlit as st

from pages._shell.notices import show_notices
from pages.widgets.arrival import note_page
from pages.widgets.display import stop_on_fault
from pages.widgets.links import page_file

ICON = Path(__file__).with_name("icon.svg").read_text(encoding="utf-8")  # as a path it may be a network path

st.set_page_config(page_icon=ICON, layout="wide")
st.logo(ICON, size="large")
page = st.navigation(
    {
        "": [
            st.Page(page_file("pack"), title="Pack my list", icon=":material/content_cut:", default=True),
            st.Page(page_file("figures"), title="Overview", icon=":material/monitoring:"),
            st.Page(page_file("saved"), title="Saved plans", icon=":material/folder_open:"),
            st.Page(page_file("stock"), title="Stock", icon=":material/shelves:"),
            st.Page(page_file("plan"), title="Plan", visibility="hidden"),
        ],
        "Analysis": [
            st.Page(page_file("benchmarks"), title="Benchmarks", icon=":material/leaderboard:"),
            st.Page(page_file("bins"), title="Bins", icon=":material/view_week:"),
            st.Page(page_file("experiments"), title="Experiments", icon=":material/science:"),
            st.Page(page_file("paper"), title="The paper", icon=":material/article:"),
        ],
    },
    position="top",
)
st.set_page_config(page_title=f"{page.title} · Binsight")
note_page(page.url_path)
show_notices(is_home=not page.url_path)
with stop_on_fault():
    page.run()
