"""Ticks that reach the store after their plan was revised, as from a tablet that had no network.

A bar that the revisions have kept is still the same bar, so its tick simply counts. The tick of a bar that one of
them took out waits for a planner, since its pieces have been planned again meanwhile.
"""

import sqlite3
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from .saved import Entry


class LateTick(NamedTuple):
    """A tick that waits to be booked or dismissed."""

    plan: str  # the last revision that had the bar
    bar: int
    time: float


def last_with(connection: sqlite3.Connection, revisions: Sequence[Entry], bar: int) -> Entry:
    """Follow a bar of the first of some revisions for as long as the next one has kept it."""
    query = "SELECT first + bars FROM kept_bars WHERE plan = ? AND first <= ? ORDER BY first DESC LIMIT 1"
    for entry, following in pairwise(revisions):
        run = connection.execute(query, (following.id, bar)).fetchone()
        if run is None or bar >= run[0]:
            return entry
    return revisions[-1]


def waiting(connection: sqlite3.Connection, family: str) -> list[LateTick]:
    """Return the late ticks of a plan's revisions, by the number of their bar."""
    rows = connection.execute("SELECT plan, bar, time FROM late_ticks WHERE family = ? ORDER BY bar, time", (family,))
    return [LateTick(*row) for row in rows]


def note(connection: sqlite3.Connection, entry: Entry, bar: int, time: float) -> None:
    """Have a tick wait, unless its bar was cut before the revision."""
    connection.execute(
        "INSERT OR IGNORE INTO late_ticks SELECT :plan, :bar, :time, :family"
        " WHERE NOT EXISTS (SELECT 1 FROM cuts WHERE plan = :plan AND bar = :bar)",
        {"plan": entry.id, "bar": bar, "time": time, "family": entry.family},
    )


def forget(connection: sqlite3.Connection, plan_id: str, bar: int) -> None:
    """End a tick's wait."""
    connection.execute("DELETE FROM late_ticks WHERE plan = ? AND bar = ?", (plan_id, bar))
