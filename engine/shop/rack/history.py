"""The ledger as a history, and undoing what a user changed in the rack."""

import json
import sqlite3
from collections.abc import Iterator
from typing import Any, NamedTuple

from ...errors import InputError
from ...messages import say
from ...runs.store import Store
from .fields import price_or_rate_text
from .holdings import Holding, material_title, size_text
from .ledger import Event, Subject
from .promises import promises

_RESERVATIONS = {  # by whether the bars are counted, and whether plans want more of them
    (True, True): "{:,} reserved",
    (True, False): "{:,} no longer reserved",
    (False, True): "{:,} needed",
    (False, False): "{:,} no longer needed",
}


class Happening(NamedTuple):
    """One event. Only a user's edit is undone here: a tick is taken back, and a release is withdrawn."""

    id: int
    time: float
    text: str
    is_edit: bool
    undone: bool


class Change(NamedTuple):
    """What an event did to one holding."""

    material: str
    holding: str
    what: str


class History:
    """The history of the rack in one store. Every method may raise `StoreError`."""

    def __init__(self, store: Store) -> None:
        self._store = store

    def events(self, skip: int = 0, most: int = -1, edits_only: bool = False) -> list[Happening]:
        """Return events, the newest first."""
        with self._store.read() as connection:
            rows = connection.execute(
                "SELECT id, time, text, kind = 'edit', undone FROM events"
                f" {'WHERE kind != ?' if edits_only else ''} ORDER BY id DESC LIMIT ? OFFSET ?",
                (*["floor"] * edits_only, most, skip),
            )
            return [
                Happening(event, time, text, bool(is_edit), bool(undone)) for event, time, text, is_edit, undone in rows
            ]

    def changes(self, event: int, most: int = -1) -> list[Change]:
        """Return what an event did to each holding, which is named as it was then."""
        with self._store.read() as connection:
            rows = connection.execute(
                "SELECT * FROM ledger WHERE event = ? AND subject = 'holdings' ORDER BY rowid LIMIT ?", (event, most)
            ).fetchall()
            holdings = _as_after(connection, event, "holdings", {row["row"] for row in rows})
            materials = _as_after(connection, event, "materials", {row["material"] for row in rows})
        return [
            Change(
                material_title(materials[row["material"]]["name"]),
                Holding.of(holdings[row["row"]]).title,
                _what(row, holdings[row["row"]]),
            )
            for row in rows
        ]

    def undo(self, event_id: int) -> None:
        """Reverse an edit, as a new event. Refuse where that would contradict what has happened since."""
        with self._store.write() as connection:
            found = connection.execute("SELECT * FROM events WHERE id = ? AND kind = 'edit'", (event_id,)).fetchone()
            if found is None:
                raise InputError("Only a change that was made to the rack can be undone here.")
            if found["undone"]:
                return
            _check_is_last(connection, event_id)
            event = Event(connection, "undo", f"Undid: {found['text']}")
            rows = connection.execute("SELECT * FROM ledger WHERE event = ? ORDER BY rowid DESC", (event_id,))
            offcuts = [offcut for row in rows.fetchall() if (offcut := _reverse(event, row))]
            _check_numbers(connection, offcuts)
            connection.execute("UPDATE events SET undone = 1 WHERE id = ?", (event_id,))


def _as_after(connection: sqlite3.Connection, event: int, subject: Subject, ids: set[int]) -> dict[int, dict[str, Any]]:
    """Return rows of a table as an event left them, but for the counts: what was changed later is put back."""
    among = "IN (SELECT value FROM json_each(:ids))"
    given = {"ids": json.dumps(list(ids)), "event": event, "subject": subject}
    found = {row["id"]: dict(row) for row in connection.execute(f"SELECT * FROM {subject} WHERE id {among}", given)}
    later = f"SELECT row, before FROM ledger WHERE event > :event AND subject = :subject AND row {among}"
    for row, before in connection.execute(f"{later} ORDER BY event DESC, rowid DESC", given):
        found[row] |= json.loads(before)
    return found


def _check_is_last(connection: sqlite3.Connection, event_id: int) -> None:
    """Edits of one material are undone last first: each may rest on those before it."""
    later = connection.execute(
        "SELECT text FROM (SELECT DISTINCT material FROM ledger WHERE event = :id) AS mine"
        " JOIN ledger ON ledger.material IS mine.material AND event > :id JOIN events ON events.id = event"
        " WHERE kind = 'edit' AND NOT undone ORDER BY event DESC",
        {"id": event_id},
    ).fetchone()
    if later:
        raise InputError(f"A later change rests on this one. Undo that first: {later['text']}.")


def _reverse(event: Event, row: sqlite3.Row) -> Holding | None:
    """Reverse one row of the ledger. Return the offcut that comes back by it, or gets its old number back."""
    before = json.loads(row["before"])
    if row["subject"] == "holdings":
        now = event.holding(row["row"])
        on_hand = now.on_hand - row["on_hand"]
        is_taken_away = row["on_hand"] > 0 or not {"size", "unit"}.isdisjoint(before)
        if on_hand < 0 or (now.offcut and on_hand > 1):
            raise InputError(f"This cannot be undone: the count of {now.title} has changed at the saw since.")
        is_short = on_hand < now.reserved and not now.buy_more
        if now.reserved and is_taken_away and (now.offcut or is_short or not row["on_hand"]):
            raise InputError(f"This cannot be undone while {now.title} is reserved. Withdraw that plan first.")
        if on_hand and not (before.get("listed", True) and before.get("counted", True)):
            raise InputError(f"This cannot be undone: a bar of {now.title} has come back from the saw since.")
    elif row["subject"] == "materials" and not before.get("listed", True):
        left = "SELECT 1 FROM holdings WHERE material = ? AND listed AND on_hand"
        if event.connection.execute(left, (row["row"],)).fetchone():  # a rest that a cut has put there
            del before["listed"]
    try:
        event.change(row["subject"], row["row"], on_hand=-row["on_hand"], **before)
    except sqlite3.IntegrityError:
        raise InputError("This cannot be undone: the old name has been given to another material since.") from None
    if row["subject"] == "holdings" and (row["on_hand"] < 0 or "number" in before):
        back = event.holding(row["row"])
        return back if back.offcut and back.is_in_the_rack else None
    return None


def _check_numbers(connection: sqlite3.Connection, offcuts: list[Holding]) -> None:
    """A rest that was removed, and whose tick has been taken back since, is part of its bar again."""
    promised = promises(connection, (each.number for each in offcuts))
    for each in offcuts:
        if (promise := promised.get(each.number)) and promise.material == each.material:
            raise InputError(
                f"This cannot be undone: offcut {each.number} is the rest of bar {promise.bar:,} of “{promise.plan}”, "
                "which is not cut."
            )


def _what(row: sqlite3.Row, columns: dict[str, Any]) -> str:
    """Say what a row of the ledger did to a holding, whose columns it left as these."""
    before = json.loads(row["before"])
    new, old, more, held = Holding.of(columns), Holding.of(columns | before), row["on_hand"], row["reserved"]
    said = []
    if new.listed != old.listed:
        said.append("added" if new.listed else "removed")
    if more and not new.offcut:
        said.append(f"{more:+,} on hand")
    elif more and not said:
        said.append("back" if more > 0 else "cut")
    if held and not more:
        said.append(_RESERVATIONS[new.counted, held > 0].format(abs(held)))
    if new.listed == old.listed:
        said += _differences(old, new)
    return ", ".join(said) or "changed"


def _differences(old: Holding, new: Holding) -> Iterator[str]:
    if old.size != new.size:
        yield f"size was {size_text(old.size)}"
    if (old.price, old.rate) != (new.price, new.rate):
        yield f"price was {price_or_rate_text(old) or 'empty'}"
    if old.can_be_bought != new.can_be_bought:
        yield str(say("more can be bought") if new.can_be_bought else say("no more can be bought"))
    if old.number != new.number:
        yield f"number was {old.number}"
    if old.counted != new.counted:
        yield "now counted" if new.counted else "no longer counted"
