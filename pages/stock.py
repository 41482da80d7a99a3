"""The rack: materials with their sizes to buy and their offcuts, the saw, import and export, and the history."""

import math
from collections.abc import Callable
from functools import partial

import streamlit as st

from engine.shop.rack import Rack
from engine.shop.rack.holdings import Material
from engine.shop.rack.stock_file import stock_csv, stock_xlsx
from pages.widgets.services import store
from pages.widgets.states import keep_current
from pages.widgets.stock.changes import change, fields_key, show_other_outcomes, show_outcome
from pages.widgets.stock.history import show_history
from pages.widgets.stock.intake import import_file
from pages.widgets.stock.material import STYLE, forget_buttons, show_material
from pages.widgets.stock.saw import saw_form

MATERIALS_A_PAGE = 10


def add_material() -> str:
    material = rack.add_material(st.session_state[f"new-material-{fields_key('materials')}"])
    st.session_state.update({"editing": material, "find": rack.material(material).name})
    return "The material is in the rack. Give it a size to buy."


def show_materials(is_empty: bool) -> None:
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        text = st.text_input(
            "Find",
            key="find",
            type="search",
            live=True,
            placeholder="Find a material, or an offcut's number",
            label_visibility="collapsed",
            disabled=is_empty,
            width=340,
        )
        key = fields_key("materials")
        with st.popover("Add a material", icon=":material/add:", key=f"add-{key}"), st.form("add", border=False):
            st.text_input("Name of the material", key=f"new-material-{key}", width=300)
            st.form_submit_button("Add", type="primary", **change("materials", add_material))
    show_outcome("materials")
    if is_empty:
        st.info("The rack is empty. Import your stock once, and every list finds its own.", icon=":material/info:")
        import_file()
        return
    found = list(rack.search(text))
    if not found:
        st.info("No material has those words, and no offcut that number.", icon=":material/search_off:")
    listing, pages = st.container(gap="xsmall"), math.ceil(len(found) / MATERIALS_A_PAGE)
    page = st.pagination(pages, key=f"materials-{pages}") if pages > 1 else 1
    with listing:
        for material in found[(page - 1) * MATERIALS_A_PAGE : page * MATERIALS_A_PAGE]:
            show_material(rack, rack.material(material), text)
    if declined := rack.other_names(None):
        with st.expander("Names in lists that are none of these"):
            forget_buttons(rack, None, declined, "materials")


def exported(write: Callable[[list[Material]], bytes]) -> bytes:
    return write(rack.materials())


def show_files() -> None:
    st.subheader("Import", anchor=False)
    import_file()
    st.subheader("Export", anchor=False)
    with st.container(horizontal=True, gap="xsmall"):
        for label, name, write in (("Excel workbook", "stock.xlsx", stock_xlsx), ("CSV", "stock.csv", stock_csv)):
            st.download_button(label, partial(exported, write), name, on_click="ignore", icon=":material/download:")


rack = Rack(store())
version, materials, totals = rack.version(), len(rack.search()), rack.totals()
st.html(STYLE)
st.title("Stock", anchor=False)
st.markdown(
    f"Materials: **{materials:,}** · sizes to buy: **{totals.sizes:,}** · offcuts: **{totals.offcuts:,}**"
    + f", of which {totals.reserved:,} reserved" * bool(totals.reserved)
)
outcomes = st.container()
listed, saw, files, history = st.tabs(
    ["Materials", "Saw", "Import and export", "History"], key="tab", on_change="rerun"
)
with listed:  # drawn behind the other tabs too, so that nothing typed in them is lost
    show_materials(is_empty=not materials)
with saw:
    st.markdown("Every plan of lengths starts with these. A material can have its own, under **Edit**.")
    saw_form(rack, rack.usual_unit())
with files:
    if materials:
        show_files()
    else:
        st.info("There is nothing to export yet. Import a file under **Materials**.", icon=":material/info:")
if history.open:
    with history:
        show_history()
with outcomes:
    show_other_outcomes()
if not st.session_state.get("editing"):  # or a cut could change a field while it is typed in
    keep_current(version, rack.version)
