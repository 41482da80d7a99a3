"""The file as a grid, in which the user points at the header, the size, the count and the material."""

import streamlit as st

from engine.messages import Message, say, term
from engine.readers.lists import account
from engine.readers.lists.draft import Draft
from pages.charts.cells import STYLE, Sheet, sheet_html

from ...display import literal
from .memory import take
from .pointed import JOINS, Click, Role, View, pointed, views_of, without
from .state import draft as draft_in_hand

_FIRST_ROLE: Role = "size_column"
_ROLES: dict[Role, tuple[Message, Message]] = {  # each with its name, and what to do
    "header_row": (say("Header"), say("Click the row that names the columns.")),
    "size_column": (term("of a piece", "Size"), say("Click the column of the sizes, or a size inside a text.")),
    "quantity_column": (say("Quantity"), say("Click the column that counts the pieces.")),
    "material_column": (say("Material"), say("Click the column that names the material.")),
    "label_column": (
        term("of a piece", "Label"),
        say("Click the column that names the pieces."),
    ),
    "order_column": (
        term("of a customer", "Order"),
        say("Click the column that names the order."),
    ),
}
_SCRIPT = """
export default function ({ data, parentElement, setTriggerValue }) {
  const root = parentElement.querySelector(".list-sheet");
  if (root.shown !== data.html) {
    const focused = root.contains(document.activeElement) && document.activeElement.dataset.at;
    root.innerHTML = root.shown = data.html;
    if (focused) root.querySelector(`button[data-at="${focused}"]`)?.focus({ preventScroll: true });
  }
  root.onclick = (event) => {
    const place = event.target.closest("[data-at]");
    if (place && event.detail < 2) setTriggerValue("click", JSON.parse(place.dataset.at));
  };
}
"""


def pointing(draft: Draft) -> None:
    """Show the grid under the choice of what to point at, and the pieces that it gives."""
    views = views_of(draft)
    if not views:
        return
    key = f"list-point-{draft.token}"
    with st.container(gap="xsmall"):
        with st.container(horizontal=True, vertical_alignment="center", gap="small"):
            role = _role(key)
            place = _place_of_view(views, key)
            if role in JOINS:
                st.checkbox(str(say("Several columns")), key=f"{key}-{role}-adds")
            if role != "size_column":
                st.button(
                    str(say("There is none")), f"{key}-none", on_click=_take_none, args=(draft.token, place, role)
                )
        st.markdown(str(_ROLES[role][1]))
        st.html(STYLE)
        html = '<div class="list-cells list-sheet"></div>'
        mount = st.components.v2.component("list_sheet", html=html, js=_SCRIPT, isolate_styles=False)
        data = {"html": sheet_html(_sheet(views[place]), in_texts=role == "size_column")}
        mount(key=key, data=data, on_click_change=lambda: _take_click(draft.token, key, place))
        st.markdown(f"→ **{literal(_outcome(draft))}**")


def _role(key: str) -> Role:
    return st.segmented_control(
        str(say("What to point at")),
        list(_ROLES),
        default=_FIRST_ROLE,
        required=True,
        format_func=lambda role: str(_ROLES[role][0]),
        key=f"{key}-role",
        label_visibility="collapsed",
    )


def _place_of_view(views: list[View], key: str) -> int:
    if len(views) == 1:
        return 0
    names = [str(view.part.regions[0]) for view in views if view.part]
    label, key = str(say("Table")), f"{key}-table-{len(views)}"
    return st.selectbox(
        label, range(len(views)), format_func=names.__getitem__, key=key, label_visibility="collapsed", width=220
    )


def _sheet(view: View) -> Sheet:
    if view.part is None:
        return Sheet(view.table, view.left)
    layout = view.part.layout
    meanings = {column.left + column.index - view.left: meaning for column, meaning in layout.explained()}
    size_forms = {column - view.left: layout.size.form for column in view.columns("size_column")}
    return Sheet(view.table, view.left, view.header_number, meanings, size_forms)


def _outcome(draft: Draft) -> str:
    reading = draft.reading
    if reading.item_list:
        return str(account.totals_line(reading.item_list))
    return str(say("No pieces yet. What stands in the way is named below."))


def _take_click(token: str, key: str, place: int) -> None:
    """A click may come before the one before it is drawn, so it starts from the list and the role as they are now."""
    draft, sent, role = draft_in_hand(token), st.session_state[key].get("click"), st.session_state[f"{key}-role"]
    views = views_of(draft)
    if sent and place < len(views) and (sent[0] or 0) < len(views[place].table.rows):
        take(pointed(draft, views[place], role, Click(*sent), st.session_state.get(f"{key}-{role}-adds", False)))


def _take_none(token: str, place: int, role: Role) -> None:
    draft = draft_in_hand(token)
    for view in views_of(draft)[place : place + 1]:
        take(without(draft, view, role))
