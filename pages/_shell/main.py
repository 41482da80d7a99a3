"""The router. It runs before every page.

It has a folder of its own because Streamlit, finding a `pages` folder beside the main script,
would answer the first deep link after a restart with a navigation of its own making.
"""

from pathlib import Path
from typing import Any

import streamlit as st

from pages._shell.notices import show_notices
from pages.widgets.display import stop_on_fault

PAGES = Path(__file__).resolve().parents[1]


def page(name: str, title: str, icon: str, **options: Any) -> list[Any]:
    path = PAGES / f"{name}.py"
    return [st.Page(path, title=title, icon=f":material/{icon}:", **options)] if path.exists() else []


st.set_page_config(page_icon=PAGES / "_shell" / "icon.svg", layout="wide")
st.logo(PAGES / "_shell" / "icon.svg", size="large")
chosen = st.navigation(
    [
        *(
            page("pack", "Pack my list", "content_cut", default=True)
            or [st.Page(lambda: st.title("Binsight"), title="Home", url_path="home", default=True)]
        ),
        *page("saved", "Saved plans", "folder_open"),
        *page("plan", "Plan", "assignment", visibility="hidden"),
        *page("benchmarks", "Benchmarks", "leaderboard"),
        *page("bins", "Bins", "view_week"),
        *page("experiments", "Experiments", "science"),
        *page("paper", "The paper", "article"),
    ],
    position="top",
)
st.set_page_config(page_title=f"{chosen.title} · Binsight")
show_notices()
with stop_on_fault():
    chosen.run()
