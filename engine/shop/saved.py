"""Saved plans. They are the user's data, kept apart from the cache, and reopen exactly as they were saved."""

import json
import secrets
import sqlite3
import time
import unicodedata
from collections import Counter
from collections.abc import Callable, Sequence
from datetime import date
from typing import Literal, NamedTuple, TypeVar

from ..errors import InputError, StoreError
from ..exports.wording import Wording
from ..orders.order import Order
from ..orders.plan import Plan
from ..runs.store import Store
from .document import Document, plan_document, read_order_document, read_plan_document

MAX_NAME = 120  # letters: what the header of a printed page holds
_MOST_KEYWORDS = 2000  # labels of one plan that a search finds it by
_GONE = "There is no such plan. It may have been deleted, or the link may be incomplete."
_ENTRIES = (
    "SELECT id, name, plans.saved, answer, state, bars, cut, cut_before, spoiled, family, revision, changes,"
    " (SELECT count(*) FROM late_ticks WHERE late_ticks.family = progress.family), left_out, due, is_sample"
    " FROM progress JOIN plans ON id = plan"
)
_FAMILY = "SELECT plan FROM progress WHERE family = (SELECT family FROM progress WHERE plan = ?)"

_Read = TypeVar("_Read")

State = Literal["draft", "released", "finished", "withdrawn", "revised"]


class Entry(NamedTuple):
    """A saved plan as the list of plans shows it."""

    id: str
    name: str
    saved: float
    answer: str
    state: State
    bars: int
    cut: int
    cut_before: int  # bars, under earlier revisions
    spoiled: int  # pieces that wait to be planned again
    family: str  # the id of its first revision
    revision: int
    changes: int  # rises with every tick, mark and change of state
    late: int  # ticks that wait for a planner, on bars that a revision took out
    left_out: int = 0  # pieces
    due: date | None = None
    is_sample: bool = False

    @classmethod
    def of(cls, row: sqlite3.Row) -> "Entry":
        """Read a row of the store."""
        return cls(*row)._replace(due=row["due"] and date.fromisoformat(row["due"]), is_sample=bool(row["is_sample"]))


class SavedPlans:
    """The plans in one store. Every method may raise `StoreError`."""

    def __init__(self, store: Store) -> None:
        self._store = store

    def save(self, plan: Plan, name: str, is_sample: bool = False) -> Entry:
        """Keep a plan as a draft, under a new id. It is on disk when this returns."""
        packed = pack(plan, name)._replace(is_sample=is_sample)
        with self._store.write() as connection:
            return insert(connection, packed)

    def entry(self, plan_id: str) -> Entry:
        """Return a plan's name, date and progress, or refuse an id that no plan has."""
        with self._store.read() as connection:
            return entry_of(connection, plan_id)

    def latest(self, plan_id: str) -> Entry:
        """Return the newest revision of a plan, to which all its links lead."""
        with self._store.read() as connection:
            return revisions_of(connection, plan_id)[-1]

    def revisions(self, plan_id: str) -> list[Entry]:
        """Return every revision of a plan, the first one first."""
        with self._store.read() as connection:
            return revisions_of(connection, plan_id)

    def load(self, plan_id: str) -> Plan:
        """Return a plan as it was saved."""
        with self._store.read() as connection:
            row = connection.execute("SELECT document FROM plans WHERE id = ?", (plan_id,)).fetchone()
        if row is None:
            raise InputError(_GONE)
        return _read(read_plan_document, row["document"])

    def order(self, plan_id: str) -> Order:
        """Return the whole order of a plan. A revision's own plan holds only what was left to cut."""
        with self._store.read() as connection:
            row = connection.execute("SELECT document FROM revised_orders WHERE plan = ?", (plan_id,)).fetchone()
        return _read(read_order_document, row["document"]) if row else self.load(plan_id).order

    def search(self, text: str = "", state: State | None = None, skip: int = 0, most: int = -1) -> list[Entry]:
        """Return the plans whose name, materials or labels hold every word of `text`, newest first."""
        chosen, values = _chosen(text, state)
        with self._store.read() as connection:
            rows = connection.execute(
                f"{_ENTRIES} WHERE progress.rowid IN (SELECT rowid FROM progress WHERE {chosen}"
                " ORDER BY saved DESC, rowid DESC LIMIT ? OFFSET ?) ORDER BY progress.saved DESC, progress.rowid DESC",
                (*values, most, skip),
            )
            return list(map(Entry.of, rows))

    def count(self, text: str = "") -> Counter[State]:
        """Return how many plans `search` finds in each state."""
        chosen, values = _chosen(text, None)
        with self._store.read() as connection:
            rows = connection.execute(f"SELECT state, count(*) FROM progress WHERE {chosen} GROUP BY state", values)
            return Counter(dict(map(tuple, rows)))

    def duplicate(self, plan_id: str) -> Entry:
        """Keep a copy of a plan as a draft, with a link of its own."""
        with self._store.write() as connection:
            original = entry_of(connection, plan_id)
            if original.revision > 1:
                raise InputError("This revision holds only what was left to cut, so its order has to be planned again.")
            name = f"{original.name[: MAX_NAME - 7]} (copy)"
            keywords, document = connection.execute(
                "SELECT ? || substr(keywords, instr(keywords, char(10))), document FROM plans WHERE id = ?",
                (_searchable(name), plan_id),
            ).fetchone()
            figures = original.bars, original.left_out, original.is_sample
            return insert(connection, Packed(name, original.answer, keywords, document, *figures))

    def rename(self, plan_id: str, name: str) -> None:
        """Give a plan another name. Its link stays."""
        name = _checked(name)
        with self._store.write() as connection:
            connection.execute(
                "UPDATE plans SET name = ?, keywords = ? || substr(keywords, instr(keywords, char(10)))"
                f" WHERE id IN ({_FAMILY})",
                (name, _searchable(name), plan_id),
            )

    def delete(self, plan_id: str) -> None:
        """Remove a plan for good, with all its revisions. What was cut stays cut, in the rack and in the figures."""
        with self._store.write() as connection:
            states = connection.execute(f"SELECT state FROM progress WHERE plan IN ({_FAMILY})", (plan_id,))
            if any(state == "released" for (state,) in states.fetchall()):
                raise InputError("This plan is released, and holds stock. Withdraw it first.")
            connection.execute(f"DELETE FROM plans WHERE id IN ({_FAMILY})", (plan_id,))


class Packed(NamedTuple):
    """A plan made ready for the store, so that a transaction need not wait for that."""

    name: str
    answer: str
    keywords: str
    document: str
    bars: int
    left_out: int
    is_sample: bool = False


def pack(plan: Plan, name: str, whole: Order | None = None) -> Packed:
    """Make a plan ready for `insert`. A revision is found by the words of its whole order."""
    name, words, order = _checked(name), Wording(plan.order), whole or plan.order
    items = order.item_list.items
    labels = list(dict.fromkeys(word for item in items for word in (item.order, item.label)))[:_MOST_KEYWORDS]
    keywords = _searchable("\n".join([name, order.item_list.name, *order.materials, *labels]))
    document = json.dumps(plan_document(plan), separators=(",", ":"))
    answer = f"{words.left_out(plan)} {words.answer(plan)}".strip()
    return Packed(name, answer, keywords, document, plan.totals.bars, plan.totals.unplaced)


def insert(connection: sqlite3.Connection, packed: Packed, after: Entry | None = None) -> Entry:
    """Store a draft under a new id: a plan of its own, or the revision that comes `after` another."""
    plan_id, now = secrets.token_hex(16), time.time()
    connection.execute(
        "INSERT INTO plans (id, saved, name, answer, keywords, document) VALUES (?, ?, ?, ?, ?, ?)",
        (plan_id, now, *packed[:4]),
    )
    descent = (after.family, after.revision + 1, after.cut_before + after.cut) if after else (plan_id, 1, 0)
    due = after.due.isoformat() if after and after.due else None
    connection.execute(
        "INSERT INTO progress (plan, saved, bars, left_out, is_sample, due, family, revision, cut_before)"
        " VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)",
        (plan_id, now, packed.bars, packed.left_out, packed.is_sample, due, *descent),
    )
    return entry_of(connection, plan_id)


def entry_of(connection: sqlite3.Connection, plan_id: str) -> Entry:
    """Return a plan's entry, or refuse an id that no plan has."""
    row = connection.execute(f"{_ENTRIES} WHERE id = ?", (plan_id,)).fetchone()
    if row is None:
        raise InputError(_GONE)
    return Entry.of(row)


def entries_where(connection: sqlite3.Connection, chosen: str, values: Sequence[object]) -> list[Entry]:
    """Return the entries that a clause of SQL chooses."""
    return list(map(Entry.of, connection.execute(f"{_ENTRIES} WHERE {chosen}", values)))


def revisions_of(connection: sqlite3.Connection, plan_id: str) -> list[Entry]:
    """Return every revision of a plan, the first one first."""
    family = entry_of(connection, plan_id).family
    return entries_where(connection, "family = ? ORDER BY revision", (family,))


def _chosen(text: str, state: State | None) -> tuple[str, list[str]]:
    words = _searchable(text).split()
    chosen, values = ("state = ?", [state]) if state else ("state != ?", ["revised"])
    if not words:
        return chosen, list(values)
    missing = "SELECT 1 FROM plans, json_each(?) WHERE plans.id = plan AND instr(keywords, value) = 0"
    return f"{chosen} AND NOT EXISTS ({missing})", [*values, json.dumps(words)]


def _read(reader: Callable[[Document], _Read], document: str) -> _Read:
    try:
        return reader(json.loads(document))
    except (ValueError, TypeError, LookupError) as error:
        raise StoreError("This plan is damaged in the store; restore the store from a backup.") from error


def _checked(name: str) -> str:
    name = " ".join(name.split())
    if not 1 <= len(name) <= MAX_NAME:
        raise InputError(f"A plan needs a name, of {MAX_NAME} letters at most.")
    return name


def _searchable(text: str) -> str:
    return "".join(c for c in unicodedata.normalize("NFKD", text.casefold()) if not unicodedata.combining(c))
