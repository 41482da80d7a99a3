"""What was understood of the list: in a few lines, column by column, and in full."""

import streamlit as st

from engine.messages import plural
from engine.readers.lists import account
from engine.readers.lists.draft import Draft
from engine.readers.lists.rows.entry import Skip

from ...display import literal
from .memory import show_memory

_SHOWN_NOTES = 3
_SHOWN_PARTS = 3
_SHOWN_COLUMNS = 60


def summary(draft: Draft) -> None:
    """Show the totals and the guesses in a few lines."""
    reading, item_list = draft.reading, draft.item_list
    title = f"**{'Sample: ' * bool(draft.sample)}{literal(draft.name[:60])}**"
    st.markdown(f"{title}  \n{literal(str(account.totals_line(item_list)))}" if item_list else title)
    is_file = isinstance(draft.source, bytes) and not draft.sample
    lines = [*account.columns_lines(reading), account.form_line(reading, briefly=True)] if is_file and item_list else []
    reasons = [entry.skipped for entry in account.skipped_entries(reading)] if item_list else []
    if skipped := [reason.value for reason in reasons if reason and reason is not Skip.EMPTY]:
        why = list(dict.fromkeys(skipped))
        lines.append(plural("{count} row skipped ({why}).", "{count} rows skipped ({why}).", len(skipped), why=why))
    if lines:
        st.caption(literal(" ".join(map(str, lines))))
    for note in reading.notes[:_SHOWN_NOTES]:
        st.caption(f":orange[:material/info:] {literal(str(note))}")
    if len(reading.notes) > _SHOWN_NOTES:
        st.caption("There are more notes under the table.")
    show_memory(draft)


def reasons(draft: Draft) -> None:
    """Say why each column is taken for what it is."""
    parts = [part for part in draft.reading.parts[:_SHOWN_PARTS] if part.layout.meanings]
    if parts:
        with st.expander("Why each column is read so"):
            lines = (
                str(account.meaning_line(c, m)) for part in parts for c, m in part.layout.explained()[:_SHOWN_COLUMNS]
            )
            st.text("\n".join(lines))


def details(draft: Draft) -> None:
    """Show all that was understood, skipped, rounded or assumed."""
    reading = draft.reading
    if isinstance(draft.source, bytes):  # its totals stand under the grid
        lines = [*account.columns_lines(reading), account.form_line(reading)]
    else:
        lines = [f"{account.totals_line(reading.item_list)}."] if reading.item_list else []
    shown = [" ".join(map(str, lines)), *account.skipped_lines(reading), *reading.notes]
    st.caption("  \n".join(literal(str(line)) for line in shown))
