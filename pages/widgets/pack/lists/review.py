"""What was understood of the list: in a few lines, column by column, and in full."""

import streamlit as st

from engine.readers.lists import account
from engine.readers.lists.draft import Draft
from engine.readers.lists.rows.entry import EMPTY

from ...display import literal
from .memory import show_memory

_SHOWN_NOTES = 3
_SHOWN_PARTS = 3
_SHOWN_COLUMNS = 60


def summary(draft: Draft) -> None:
    """Show the totals and the guesses in a few lines."""
    reading, item_list = draft.reading, draft.item_list
    title = f"**{'Sample: ' * bool(draft.sample)}{literal(draft.name[:60])}**"
    st.markdown(f"{title}  \n{literal(account.totals_line(item_list))}" if item_list else title)
    is_file = isinstance(draft.source, bytes) and not draft.sample
    lines = [*account.columns_lines(reading), account.form_line(reading, briefly=True)] if is_file and item_list else []
    if item_list and (skipped := [entry for entry in account.skipped_entries(reading) if entry.skipped != EMPTY]):
        causes = "; ".join(dict.fromkeys(entry.skipped for entry in skipped))
        lines.append(f"{account.counted(len(skipped), 'row')} skipped ({causes}).")
    if lines:
        st.caption(literal(" ".join(lines)))
    for note in reading.notes[:_SHOWN_NOTES]:
        st.caption(f":orange[:material/info:] {literal(note)}")
    if len(reading.notes) > _SHOWN_NOTES:
        st.caption("There are more notes under the table.")
    show_memory(draft)


def reasons(draft: Draft) -> None:
    """Say why each column is taken for what it is."""
    parts = [part for part in draft.reading.parts[:_SHOWN_PARTS] if part.layout.meanings]
    if parts:
        with st.expander("Why each column is read so"):
            lines = (
                f"{c}: {m.kind}, as {m.why}." for part in parts for c, m in part.layout.explained()[:_SHOWN_COLUMNS]
            )
            st.text("\n".join(lines))


def details(draft: Draft) -> None:
    """Show all that was understood, skipped, rounded or assumed."""
    reading = draft.reading
    if isinstance(draft.source, bytes):  # its totals stand under the grid
        lines = [*account.columns_lines(reading), account.form_line(reading)]
    else:
        lines = [f"{account.totals_line(reading.item_list)}."] if reading.item_list else []
    st.caption("  \n".join(map(literal, [" ".join(lines), *account.skipped_lines(reading), *reading.notes])))
