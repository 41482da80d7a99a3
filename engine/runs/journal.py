"""The store's record of unfinished jobs, by which they outlive the server."""

import json
import zlib
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from threading import Lock
from typing import Any, NamedTuple

from ..errors import StoreError
from .store import Store


class Entry(NamedTuple):
    """All that is needed to start a job again."""

    id: str
    kind: str
    title: str
    request: Mapping[str, Any]
    created: float


class Journal:
    """Keeps the `jobs` table equal to a list. A store that cannot be used is passed over: jobs run without it."""

    def __init__(self, store: Store) -> None:
        self._store = store
        self._written: set[str] = set()
        self._lock = Lock()

    def load(self) -> list[Entry]:
        """Return the recorded jobs, oldest first."""
        entries = []
        with suppress(StoreError), self._store.read() as connection:
            for row in connection.execute("SELECT * FROM jobs ORDER BY created"):
                self._written.add(row["id"])
                with suppress(zlib.error, ValueError):  # a row that cannot be read goes at the next `record`
                    request = json.loads(zlib.decompress(row["request"]))
                    entries.append(Entry(row["id"], row["kind"], row["title"], request, row["created"]))
        return entries

    def record(self, unfinished: Callable[[], Sequence[Entry]]) -> bool:
        """Write what has changed since the last call, and return whether that worked."""
        with self._lock:
            entries = unfinished()  # asked under the lock, so that an older list is never written last
            wanted = {entry.id for entry in entries}
            if wanted == self._written:
                return True
            new = [_row(entry) for entry in entries if entry.id not in self._written]
            try:
                with self._store.write() as connection:
                    connection.executemany("DELETE FROM jobs WHERE id = ?", zip(self._written - wanted))
                    connection.executemany("INSERT OR REPLACE INTO jobs VALUES (?, ?, ?, ?, ?)", new)
            except StoreError:
                return False
            self._written = wanted
            return True


def _row(entry: Entry) -> tuple[str, str, str, float, bytes]:
    title = entry.title.encode(errors="replace").decode()  # SQLite refuses half of a surrogate pair
    return entry.id, entry.kind, title, entry.created, zlib.compress(json.dumps(entry.request).encode(), 1)
