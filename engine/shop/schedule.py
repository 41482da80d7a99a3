"""When the released plans are due, by the server's clock."""

import sqlite3
from datetime import date
from typing import NamedTuple

from ..orders.due_dates import listed_due
from ..readers.items import ItemList
from ..runs.store import Store
from .saved import Entry, entries_where, entry_of


class Load(NamedTuple):
    """How many plans are on the floor."""

    released: int
    overdue: int
    undated: int
    incomplete: int  # they leave pieces out


class Schedule:
    """The due dates in one store. Every method may raise `StoreError`."""

    def __init__(self, store: Store) -> None:
        self._store = store

    def load(self, today: date) -> Load:
        """Count the released plans."""
        with self._store.read() as connection:
            query = (
                "SELECT count(*), total(due < ?), total(due IS NULL), total(left_out > 0)"
                " FROM progress WHERE state = 'released'"
            )
            return Load(*map(int, connection.execute(query, (today.isoformat(),)).fetchone()))

    def released(self, skip: int = 0, most: int = -1) -> list[Entry]:
        """Return the released plans, the first due first. Those with no date come last, the oldest first."""
        chosen = "state = 'released' ORDER BY due IS NULL, due, progress.saved LIMIT ? OFFSET ?"
        with self._store.read() as connection:
            return entries_where(connection, chosen, (most, skip))

    def set_due(self, plan_id: str, due: date | None) -> None:
        """Give a plan, in all its revisions, a due date or none."""
        with self._store.write() as connection:
            _set_due(connection, entry_of(connection, plan_id), due)

    def is_day_first(self) -> bool | None:
        """Return how the shop's lists write a date such as 03/04/2027; None if nobody has said it."""
        with self._store.read() as connection:
            return _is_day_first(connection)

    def remember_order(self, is_day_first: bool) -> None:
        """Keep a planner's word on that."""
        with self._store.write() as connection:
            connection.execute("INSERT OR REPLACE INTO date_order VALUES (1, ?)", (is_day_first,))


def take_listed_due(connection: sqlite3.Connection, entry: Entry, item_list: ItemList) -> None:
    """Give a plan that has no due date that of its list, unless that is still a question."""
    if entry.due is None and (listed := listed_due(item_list, date.today())):
        _set_due(connection, entry, listed.read(_is_day_first(connection)))


def _set_due(connection: sqlite3.Connection, entry: Entry, due: date | None) -> None:
    connection.execute("UPDATE progress SET due = ? WHERE family = ?", (due and due.isoformat(), entry.family))


def _is_day_first(connection: sqlite3.Connection) -> bool | None:
    row = connection.execute("SELECT day_first FROM date_order").fetchone()
    return None if row is None else bool(row[0])
