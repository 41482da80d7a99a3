"""A table of figures under its title, with a download beside it."""

from collections.abc import Sequence
from typing import Any

import streamlit as st

from engine.spreadsheets import csv_bytes, file_name

_MOST_ROWS_AT_FULL_HEIGHT = 15


def show_table(title: str, header: list[str], rows: Sequence[Sequence[object]], places: int) -> None:
    """Show a table, and offer it as CSV."""
    with st.container(horizontal=True, horizontal_alignment="distribute", vertical_alignment="bottom"):
        st.subheader(title, anchor=False, width="content")
        file = file_name(title.lower().replace(" ", "-"), "csv")
        st.download_button("CSV", lambda: csv_bytes(header, rows), file, key=file, on_click="ignore", type="tertiary")
    show_rows(title, header, rows, places)


def show_rows(title: str, header: list[str], rows: Sequence[Sequence[object]], places: int) -> None:
    """Show a table alone, with so many decimals in its amounts."""
    columns = {name: [row[place] for row in rows] for place, name in enumerate(header)}
    fixed = st.column_config.NumberColumn(format=f"%,.{places}f")
    config = {name: fixed for name, cells in columns.items() if any(isinstance(cell, float) for cell in cells)}
    height: Any = "content" if len(rows) <= _MOST_ROWS_AT_FULL_HEIGHT else 560
    st.dataframe(columns, height=height, hide_index=True, column_config=config, placeholder="", alt=title)


def money(amount: float) -> str:
    """Write a sum to the cent."""
    return f"{round(amount, 2) + 0:,.2f}"
