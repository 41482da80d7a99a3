"""The list as an editable table, beside the guesses that made it."""

import secrets
from dataclasses import dataclass, field
from typing import Any, cast

import pandas as pd
import streamlit as st

from engine.messages import say
from engine.readers.lists.choices import Edit
from engine.readers.lists.draft import Draft
from engine.readers.lists.rows.entry import Entry, Skip
from engine.readers.values.cells import clean_name, count_in, pair_in

from .guesses import guesses
from .pointing import pointing
from .questions import needs
from .review import details, reasons
from .state import change_draft, draft, show_dialog

_PAGE_ROWS = 1_000  # sent to the browser at once
_SPARE_ROWS = 8  # empty, at the end of a short list
_HEIGHT = 390
_STACKED_ON_A_TABLET = """<style>@media (max-width: 1100px) {
.st-key-list-dialog > * > .stHorizontalBlock > .stColumn { min-width: 100% } }</style>"""
_TEXTS = ("label", "size", "quantity", "material")
_COLUMNS = ["row", "use", *_TEXTS, "note"]


@dataclass
class _Grid:
    """The table as it was when it was drawn. It stays so while the user types: new data would move their cursor."""

    page: int
    places: list[int]
    frame: pd.DataFrame
    edits: dict[int, Edit]
    first_new_place: int
    key: str = field(default_factory=lambda: f"list-grid-{secrets.token_hex(4)}")


@st.dialog("Check or edit the list", width="large", on_dismiss=show_dialog)
def table_dialog() -> None:
    """Show the table and the guesses. Each change is kept at once; the plan follows when the dialog closes."""
    current = draft()
    st.html(_STACKED_ON_A_TABLET)
    table, side = st.container(key="list-dialog").columns([5, 2], gap="medium")
    with table:
        is_file = isinstance(current.source, bytes)
        is_asked = is_file and bool(current.reading.questions or current.reading.error)
        with st.container():
            if is_file:
                pointing(current)
        with st.container(gap="xsmall"):
            if is_asked:
                needs(current)
        if current.reading.entries:
            _editor(current)
        with st.container(gap="xsmall"):  # what comes and goes with each cell must not move the table
            if not is_asked:
                needs(current)
        if is_file:
            reasons(current)
        details(current)
    with side:
        if st.button("Done", type="primary", width="stretch"):
            show_dialog(None)
            st.rerun()
        guesses(current)


def _editor(current: Draft) -> None:
    grid = st.session_state.get("list_grid")
    rows = [entry for entry in current.reading.entries if entry.skipped is not Skip.HEADER]
    page = _page(current, rows) if len(rows) > _PAGE_ROWS + _SPARE_ROWS else 0
    if grid is None or grid.page != page or grid.key not in st.session_state:
        grid = st.session_state.list_grid = _grid(current, rows, page)
    text = st.column_config.TextColumn
    st.data_editor(
        grid.frame,
        key=grid.key,
        on_change=_keep_edits,
        args=(current, grid),
        num_rows="dynamic",
        hide_index=True,
        height=_HEIGHT,
        placeholder="",
        disabled=("row", "note"),
        column_order=[name for name in _COLUMNS if name != "note" or grid.frame["note"].any()],
        column_config={
            "row": st.column_config.NumberColumn("Row", width=50, format="%d"),
            "use": st.column_config.CheckboxColumn("Use", width=65, default=True),
            "label": text("Label", width=150),
            "size": text("Size", help="With or without a unit: 2400, 2.4 m, 7'-10 1/2\"", alignment="right"),
            "quantity": text("Quantity", alignment="right"),
            "material": text("Material", width=110),
            "note": text("As it was read"),
        },
        alt="The list",  # no argument may vary: Streamlit would take it for a new table, and drop its edits
    )


def _page(current: Draft, rows: list[Entry]) -> int:
    def span(page: int) -> str:
        return f"Rows {rows[page * _PAGE_ROWS].row:,} to {rows[min((page + 1) * _PAGE_ROWS, len(rows)) - 1].row:,}"

    pages = range((len(rows) - 1) // _PAGE_ROWS + 1)
    key = f"list-page-{current.token}"
    return st.selectbox("Rows", pages, format_func=span, key=key, label_visibility="collapsed", width=260)


def _grid(current: Draft, rows: list[Entry], page: int) -> _Grid:
    end = max([current.reading.first_new_place, *(entry.place + 1 for entry in rows if entry.cells is None)])
    is_short = len(rows) <= _PAGE_ROWS + _SPARE_ROWS
    shown = rows if is_short else rows[page * _PAGE_ROWS : (page + 1) * _PAGE_ROWS]
    last_row = current.reading.entries[-1].row
    spare = [
        Entry(end + k, last_row + 1 + k, skipped=Skip.EMPTY)
        for k in range(_SPARE_ROWS if len(shown) < _SPARE_ROWS else 0)
    ]
    frame = pd.DataFrame(map(_cells, shown + spare), columns=_COLUMNS)
    return _Grid(page, [entry.place for entry in shown + spare], frame, current.edits, end + len(spare))


def _cells(entry: Entry) -> tuple[Any, ...]:
    quantity = entry.quantity
    if quantity is None:
        quantity = "1" if entry.size and not entry.skipped and not pair_in(entry.size) else ""
    if entry.times != 1 and (count := count_in(quantity)):
        quantity = str(count * entry.times)
    is_skipped, note = entry.skipped not in (None, Skip.EMPTY), ""
    if entry.skipped and is_skipped:
        note = str(say("Skipped: {why}", why=entry.skipped.value))
    elif entry.fault or entry.doubt:
        note = str(say("Bad cell") if entry.fault else say("In question"))
    return entry.row, not is_skipped, entry.label, str(entry.size), str(quantity), clean_name(entry.material), note


def _keep_edits(current: Draft, grid: _Grid) -> None:
    """The widget reports all that changed since the grid was drawn."""
    changes = st.session_state[grid.key]
    edits = dict(grid.edits)
    changed = {grid.places[int(position)]: cells for position, cells in changes["edited_rows"].items()}
    changed |= {grid.places[position]: {"use": False} for position in changes["deleted_rows"]}
    for place, cells in enumerate(changes["added_rows"], grid.first_new_place):
        changed[place] = {name: value for name, value in cells.items() if value not in (None, True)}
    for place, cells in changed.items():
        edit: dict[str, Any] = {name: str(cells[name] or "").strip() for name in _TEXTS if name in cells}
        edit |= {"use": bool(cells["use"])} if "use" in cells else {}
        edits[place] = edits.get(place, Edit()) | cast(Edit, edit)
    change_draft(current.with_edits(edits))
