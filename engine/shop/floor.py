"""A plan's way over the floor: released, ticked off bar by bar, perhaps withdrawn. Each step is one transaction.

Every step may be taken twice, as by two tablets or a double click, and then does nothing the second time.
A step that names its `tap` is taken once only, even if it comes again after somebody has undone it.
"""

import sqlite3
import time
from bisect import bisect_right
from collections.abc import Iterable, Iterator, Mapping
from fractions import Fraction
from itertools import dropwhile
from typing import NamedTuple

from ..errors import InputError
from ..messages import say
from ..orders.bars import bar_at
from ..orders.plan import Plan
from ..runs.store import Store
from . import booking, late
from .booking import Taken
from .late import LateTick
from .rack.ledger import Event
from .saved import Entry, SavedPlans, entry_of, insert, pack, revisions_of
from .schedule import take_listed_due
from .typed_offcuts import entered_since

__all__ = ["Floor", "Taken", "Work"]

MAX_TICKS = 10_000  # in one step, during which nobody else can write

_NEW_CUT = "INSERT OR IGNORE INTO cuts (plan, bar, time) VALUES (?, ?, ?)"
_REVISED = "This plan has been revised meanwhile. Look at the new revision before you go on."


class Work(NamedTuple):
    """How far a plan has come, at one moment."""

    entry: Entry
    cut: dict[int, float]  # when each bar was ticked, the latest last
    spoiled: dict[tuple[int, int], bool]  # by bar and place: whether the piece has been planned again


class RestNumbers(Mapping[int, str]):
    """The number to write on each kept rest, by the number of its bar."""

    def __init__(self, runs: list[tuple[int, int, int]]) -> None:
        self._runs = runs  # the first bar, how many, and the first one's number

    def __getitem__(self, bar: int) -> str:
        for first, bars, number in self._runs[: bisect_right(self._runs, bar, key=lambda run: run[0])][-1:]:
            if bar < first + bars:
                return str(number + bar - first)
        raise KeyError(bar)

    def __iter__(self) -> Iterator[int]:
        return (bar for first, bars, _ in self._runs for bar in range(first, first + bars))

    def __len__(self) -> int:
        return sum(bars for _, bars, _ in self._runs)


class Floor:
    """The work on the plans in one store. Every method may raise `StoreError`."""

    def __init__(self, store: Store) -> None:
        self._store = store

    def release_new(self, plan: Plan, name: str) -> Entry:
        """Save a plan and release it. If its stock is `Taken`, it is not saved either."""
        packed = pack(plan, name)
        with self._store.write() as connection:
            entry = insert(connection, packed)
            return release(Event(connection, "floor", f"Released “{entry.name}”"), entry, plan)

    def release(self, plan_id: str) -> Entry:
        """Reserve the offcuts and the counted bars of a draft or a withdrawn plan, or raise `Taken`."""
        plan = SavedPlans(self._store).load(plan_id)
        with self._store.write() as connection:
            entry = _current(connection, plan_id)
            if entry.state in ("released", "finished"):
                return entry
            if twin := next(entered_since(connection, plan, entry.saved), None):
                raise Taken(
                    f"This plan cuts a typed offcut, and {twin.title} has been put in the rack since. If they are "
                    "the same, remove the typed one from the plan's fields, and plan again with the rack."
                )
            return release(Event(connection, "floor", f"Released “{entry.name}”"), entry, plan)

    def withdraw(self, plan_id: str) -> Entry:
        """Free what a released plan has not cut."""
        with self._store.write() as connection:
            entry = _current(connection, plan_id)
            if entry.state != "released":
                return entry
            booking.free(Event(connection, "floor", f"Withdrew “{entry.name}”"), plan_id)
            return _update(connection, plan_id, "withdrawn")

    def work(self, plan_id: str) -> Work:
        """Return the ticks and marks of one revision."""
        with self._store.read() as connection:
            return work_on(connection, plan_id)

    def rest_numbers(self, plan_id: str) -> RestNumbers:
        """Return the numbers that a plan's kept rests were given when it was released; none for a draft."""
        with self._store.read() as connection:
            rows = connection.execute(
                "SELECT first, bars, first_number FROM released_patterns"
                " WHERE plan = ? AND kept IS NOT NULL ORDER BY first",
                (plan_id,),
            )
            return RestNumbers(list(map(tuple, rows)))

    def late_ticks(self, plan_id: str) -> list[LateTick]:
        """Return the ticks that wait for a planner. `Revisions` books them, and `untick` dismisses them."""
        with self._store.read() as connection:
            return late.waiting(connection, entry_of(connection, plan_id).family)

    def tick(self, plan_id: str, bars: Iterable[int], tap: str = "") -> Entry:
        """Mark bars as cut, and return the newest revision. In a released plan they leave the rack, and rests enter."""
        numbers, now = _checked(bars), time.time()
        with self._store.write() as connection:
            revisions = _since(connection, plan_id)
            entry, new = revisions[-1], []
            for bar in numbers if _is_new(connection, plan_id, tap) else ():
                _check_bar(connection, revisions[0], bar)
                if (owner := late.last_with(connection, revisions, bar)) != entry:
                    late.note(connection, owner, bar, now)
                elif entry.state == "withdrawn":
                    raise InputError("This plan has been withdrawn. Ask the planner before you cut any more of it.")
                elif connection.execute(_NEW_CUT, (entry.id, bar, now)).rowcount:
                    new.append(bar)
            event = Event(connection, "floor", f"Cut {_bars(new)} of “{entry.name}”")
            for bar in new if entry.state != "draft" else ():
                booking.book_cut(event, entry.id, bar, now)
            return _update(connection, entry.id, cut=len(new)) if new else entry_of(connection, entry.id)

    def untick(self, plan_id: str, bars: Iterable[int], tap: str = "") -> Entry:
        """Take ticks back, with the marks on those bars' pieces."""
        numbers = _checked(bars)
        with self._store.write() as connection:
            revisions = _since(connection, plan_id)
            entry, marks = revisions[-1], 0
            numbers = _still_open(connection, revisions, numbers) if _is_new(connection, plan_id, tap) else []
            cuts = [cut for bar in numbers if (cut := _cut(connection, entry.id, bar))]
            event = Event(connection, "floor", f"Took back {_bars([cut['bar'] for cut in cuts])} of “{entry.name}”")
            for cut in cuts:
                key = (entry.id, cut["bar"])
                for (size,) in connection.execute(
                    "SELECT size FROM spoiled WHERE plan = ? AND bar = ?", key
                ).fetchall():
                    booking.book_spoiled(connection, cut, -Fraction(size))
                    marks += 1
                if cut["week"]:
                    booking.take_back(event, cut, is_reserving=entry.state != "withdrawn")
                connection.execute("DELETE FROM cuts WHERE plan = ? AND bar = ?", key)
            if not cuts:
                return entry_of(connection, entry.id)
            return _update(connection, entry.id, cut=-len(cuts), spoiled=-marks)

    def mark(self, plan_id: str, plan: Plan, bar: int, place: int, is_spoiled: bool = True, tap: str = "") -> Entry:
        """Mark a piece of a cut bar as spoiled, or as good after all. The bar may be of an earlier revision."""
        size = piece_at(plan, bar, place)
        with self._store.write() as connection:
            revisions = _since(connection, plan_id)
            latest, owner = revisions[-1], late.last_with(connection, revisions, bar)
            if not _is_new(connection, plan_id, tap):
                return latest
            key, cut = (owner.id, bar, place), _cut(connection, owner.id, bar)
            if not cut or not cut["week"]:
                raise InputError("Only a piece of a bar that is ticked, in a released plan, can be marked as spoiled.")
            where = "FROM spoiled WHERE plan = ? AND bar = ? AND place = ?"
            marked = connection.execute(f"SELECT replanned {where}", key).fetchone()
            if bool(marked) == is_spoiled:
                return latest
            if marked and marked["replanned"]:
                raise InputError("This piece has been planned again already, so its mark stays.")
            if is_spoiled:
                connection.execute("INSERT INTO spoiled VALUES (?, ?, ?, ?, 0)", (*key, str(size)))
            else:
                connection.execute(f"DELETE {where}", key)
            booking.book_spoiled(connection, cut, size if is_spoiled else -size)
            return _update(connection, latest.id, spoiled=1 if is_spoiled else -1)


def release(event: Event, entry: Entry, plan: Plan) -> Entry:
    """Release a stored plan. Bars that were ticked in the draft are booked now."""
    if not entry.bars and entry.revision == 1:
        raise InputError("This plan cuts nothing, so there is nothing to release.")
    if entry.is_sample:
        raise InputError(say("This is the plan for a sample, which cannot be released. Drop a list of your own."))
    if entry.state == "draft" and entry.revision == 1:
        take_listed_due(event.connection, entry, plan.order.item_list)
    booking.reserve(event, entry.id, plan)
    unbooked = event.connection.execute("SELECT bar, time FROM cuts WHERE plan = ? AND week IS NULL", (entry.id,))
    for bar, ticked in unbooked.fetchall():
        booking.book_cut(event, entry.id, bar, ticked)
    return _update(event.connection, entry.id, "released")


def work_on(connection: sqlite3.Connection, plan_id: str) -> Work:
    """Return the ticks and marks of one revision."""
    entry = entry_of(connection, plan_id)
    cut = connection.execute("SELECT bar, time FROM cuts WHERE plan = ? ORDER BY time, bar", (plan_id,)).fetchall()
    marks = connection.execute("SELECT bar, place, replanned FROM spoiled WHERE plan = ?", (plan_id,))
    return Work(entry, dict(map(tuple, cut)), {(bar, place): bool(replanned) for bar, place, replanned in marks})


def piece_at(plan: Plan, bar: int, place: int) -> Fraction:
    """Return the size of a bar's piece; places count from 0, in cutting order."""
    for cut in bar_at(plan, bar).cuts if place >= 0 else ():
        if (place := place - cut.copies) < 0:
            return cut.size
    raise InputError(f"Bar {bar} has no such piece.")


def _current(connection: sqlite3.Connection, plan_id: str) -> Entry:
    entry = entry_of(connection, plan_id)
    if entry.state == "revised":
        raise InputError(_REVISED)
    return entry


def _since(connection: sqlite3.Connection, plan_id: str) -> list[Entry]:
    """Return a revision, and those that came after it."""
    return list(dropwhile(lambda entry: entry.id != plan_id, revisions_of(connection, plan_id)))


def _is_new(connection: sqlite3.Connection, plan_id: str, tap: str) -> bool:
    """Note a tap as applied. A refusal undoes that with all else."""
    return not tap or bool(connection.execute("INSERT OR IGNORE INTO taps VALUES (?, ?)", (plan_id, tap)).rowcount)


def _check_bar(connection: sqlite3.Connection, entry: Entry, bar: int) -> None:
    if entry.revision == 1 and not 1 <= bar <= entry.bars:
        raise InputError(f"This plan has the bars 1 to {entry.bars:,}.")
    if entry.revision > 1 and not booking.has_bar(connection, entry.id, bar):
        raise InputError(f"This revision has no bar {bar}.")


def _still_open(connection: sqlite3.Connection, revisions: list[Entry], bars: list[int]) -> list[int]:
    """Return those of the bars to take back that the newest revision has. The others' late ticks are dropped."""
    found = []
    for bar in bars:
        owner = late.last_with(connection, revisions, bar)
        if owner == revisions[-1]:
            found.append(bar)
        elif _cut(connection, owner.id, bar):
            raise InputError(
                f"Bar {bar} stays ticked, since a revision has counted it as cut. "
                "To have its pieces planned again, mark them as spoiled."
            )
        else:
            late.forget(connection, owner.id, bar)
    return found


def _cut(connection: sqlite3.Connection, plan_id: str, bar: int) -> sqlite3.Row | None:
    row: sqlite3.Row = connection.execute("SELECT * FROM cuts WHERE plan = ? AND bar = ?", (plan_id, bar)).fetchone()
    return row


def _update(connection: sqlite3.Connection, plan_id: str, state: str = "", cut: int = 0, spoiled: int = 0) -> Entry:
    """Count a change. A released plan is finished while every bar is cut, and no piece is spoiled or left out."""
    entry = entry_of(connection, plan_id)
    state, cut, spoiled = state or entry.state, entry.cut + cut, entry.spoiled + spoiled
    if state in ("released", "finished"):
        state = "finished" if cut == entry.bars and not spoiled and not entry.left_out else "released"
    connection.execute(
        "UPDATE progress SET state = ?, cut = ?, spoiled = ?, changes = changes + 1 WHERE plan = ?",
        (state, cut, spoiled, plan_id),
    )
    return entry_of(connection, plan_id)


def _checked(bars: Iterable[int]) -> list[int]:
    numbers = sorted(set(bars))
    if len(numbers) > MAX_TICKS:
        raise InputError(f"At most {MAX_TICKS:,} bars can be ticked at once.")
    return numbers


def _bars(numbers: list[int]) -> str:
    return f"bar {numbers[0]:,}" if len(numbers) == 1 else f"{len(numbers):,} bars"
