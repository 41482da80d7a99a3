"""A saved plan's state and time in words, and keeping a page up to date with the floor."""

from collections.abc import Callable
from datetime import UTC, date, datetime, timedelta

import streamlit as st

from engine.errors import BinsightError
from engine.messages import plural, say
from engine.shop.saved import Entry

_POLL_SECONDS = 2
_COLOURS = {"draft": "gray", "released": "blue", "finished": "green", "withdrawn": "red", "revised": "orange"}


def state_badge(entry: Entry) -> str:
    """Return Markdown for a plan's state and revision."""
    revision = f" :gray-badge[Revision {entry.revision}]" * (entry.revision > 1 or entry.state == "revised")
    badges = [f":{_COLOURS[entry.state]}-badge[{entry.state.capitalize()}]{revision}"]
    if entry.state == "released":
        badges.append(due_badge(entry, date.today()))
    return " ".join(filter(None, badges))


def due_badge(entry: Entry, today: date) -> str:
    """Return Markdown for when a released plan is due, if it has a date."""
    if entry.due is None:
        return ""
    if entry.due < today:
        days, day = (today - entry.due).days, day_text(entry.due)
        return f":red-badge[{plural('{count} day late, due {day}', '{count} days late, due {day}', days, day=day)}]"
    if entry.due == today:
        return f":orange-badge[{say('Due today')}]"
    return f":gray-badge[{say('Due {day}', day=day_text(entry.due))}]"


def day_text(day: date) -> str:
    """Write a date so that it can be read in one way only."""
    return f"{day.day} {day:%b %Y}"


def local_time(seconds: float) -> str:
    """Write a moment by the visitor's clock."""
    moment = datetime.fromtimestamp(seconds, UTC) - timedelta(minutes=st.context.timezone_offset or 0)
    return f"{moment.day} {moment:%b %Y, %H:%M}"


@st.fragment(run_every=_POLL_SECONDS)
def keep_current(shown: object, look: Callable[[], object]) -> None:
    """Draw the page again as soon as `look` no longer returns what is shown."""
    try:
        is_current = look() == shown
    except BinsightError:
        is_current = False  # the page itself says why
    if not is_current:
        st.rerun()
