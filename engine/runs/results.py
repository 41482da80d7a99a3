"""The cache of results, which the dashboard and the command line share.

It is only ever a short cut: a result is verified again when it is loaded, and a store that fails is worked around.
"""

import hashlib
import json
import sqlite3
import time
import zlib
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, fields
from functools import cached_property
from threading import Event
from typing import Any

from ..errors import StoreError
from ..limits import DEFAULT_TIME_LIMIT, MAX_CACHE_BYTES
from ..methods import Method, find_method
from ..model import Instance, Packing
from ..result import Certificate, Progress, Result
from ..solve import check_run, solve
from ..version import solver_version
from .store import Store

_ROW_BYTES = 300  # what a row's key, columns and index entries take beside its document
_MAX_ENTRIES = 2_000_000  # a larger packing is quicker to find again than to store
_TOUCH_SECONDS = 3600  # a result's time of use is kept this roughly, so that most reads write nothing
_EVICT_TO = 0.9  # of the limit, so that not every write has to evict
_PLAIN_FIELDS = ("lower_bound", "bound_by", "stop", "seconds")


@dataclass(frozen=True, eq=False)
class Run:
    """One call of `solve`, checked but not yet made."""

    instance: Instance
    method: str = "auto"
    parameters: Mapping[str, Any] = field(default_factory=dict)
    seed: int = 0
    time_limit: float = DEFAULT_TIME_LIMIT
    race: int = 1
    row: Method = field(init=False, repr=False)  # the method as it is now: an analyst's file may be edited meanwhile

    def __post_init__(self) -> None:
        method = find_method(self.method)
        object.__setattr__(self, "row", method)
        object.__setattr__(self, "parameters", method.settings(self.parameters))
        check_run(self.seed, self.time_limit, self.race)
        method.check(self.instance)

    @cached_property
    def key(self) -> str:
        """A digest of all that decides the result. The unit is part of it, because `augnn` learns in the file's own."""
        content = [self.instance.fingerprint, str(self.instance.unit), self.method, self.parameters]
        content += [str(self.seed), repr(float(self.time_limit)), solver_version()]
        content += ["race"] * (self.race > 1)  # a seed's own packing is never served from a race
        if self.row.version:
            content.append(self.row.version)
        return hashlib.sha256(json.dumps(content, sort_keys=True).encode()).hexdigest()[:32]

    def solve(self, cancel: Event | None = None, on_progress: Callable[[Progress], None] | None = None) -> Result:
        """Make the call."""
        return solve(
            self.instance,
            self.row,
            parameters=self.parameters,
            seed=self.seed,
            time_limit=self.time_limit,
            cancel=cancel,
            on_progress=on_progress,
            race=self.race,
        )


class ResultCache:
    """Finished results by their run. Only `size` and `clear` raise `StoreError`; the others leave it in `fault`."""

    def __init__(self, store: Store, max_bytes: int = MAX_CACHE_BYTES) -> None:
        self.fault = ""
        self._store = store
        self._max_bytes = max_bytes

    def load(self, runs: Sequence[Run]) -> list[Result | None]:
        """Return each run's result, or None where the cache has no sound one."""
        rows = self._select("key, used, document", "key IN (SELECT value FROM json_each(?))", [run.key for run in runs])
        documents = {row["key"]: row["document"] for row in rows}
        self._touch([row["key"] for row in rows if row["used"] < time.time() - _TOUCH_SECONDS])
        return [_decode(run, documents[run.key]) if run.key in documents else None for run in runs]

    def save(self, solved: Iterable[tuple[Run, Result]]) -> None:
        """Keep the results that were not cancelled, and drop the longest unused ones if the cache is over its limit."""
        rows = [
            (run.key, result.instance.fingerprint, solver_version(), result.cost, result.lower_bound, _encode(result))
            for run, result in solved
            if result.stop != "cancelled" and len(result.packing.copies) <= _MAX_ENTRIES
        ]
        if not rows:
            return
        try:
            with self._store.write() as connection:
                connection.executemany(
                    "REPLACE INTO results (key, fingerprint, solver, cost, lower_bound, document, used, bytes)"
                    " VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
                    [(*row, time.time(), len(row[-1]) + _ROW_BYTES) for row in rows],
                )
                self._evict(connection)
        except StoreError as error:
            self.fault = str(error)

    def best_known(self, instances: Iterable[Instance]) -> dict[str, tuple[int, int]]:
        """Return, by fingerprint, the least cost and the highest bound that any cached run of these has reached."""
        rows = self._select(
            "fingerprint, min(cost), max(lower_bound)",
            "fingerprint IN (SELECT value FROM json_each(?)) AND solver = ? GROUP BY fingerprint",
            [instance.fingerprint for instance in instances],
            solver_version(),
        )
        return {fingerprint: (cost, bound) for fingerprint, cost, bound in rows}

    def size(self) -> tuple[int, int]:
        """Return how many results are kept, and their bytes."""
        with self._store.read() as connection:
            count, size = connection.execute("SELECT count(*), total(bytes) FROM results").fetchone()
        return count, int(size)

    def clear(self) -> None:
        """Drop every cached result, and nothing else."""
        with self._store.write() as connection:
            connection.execute("DELETE FROM results")

    def _select(self, columns: str, condition: str, keys: list[str], *more: str) -> list[sqlite3.Row]:
        try:
            with self._store.read() as connection:
                query = f"SELECT {columns} FROM results WHERE {condition}"
                return connection.execute(query, (json.dumps(keys), *more)).fetchall()
        except StoreError as error:
            self.fault = str(error)
            return []

    def _touch(self, keys: list[str]) -> None:
        try:
            if keys:
                with self._store.write() as connection:
                    connection.executemany(
                        "UPDATE results SET used = ? WHERE key = ?", [(time.time(), k) for k in keys]
                    )
        except StoreError as error:
            self.fault = str(error)

    def _evict(self, connection: sqlite3.Connection) -> None:
        if connection.execute("SELECT total(bytes) FROM results").fetchone()[0] > self._max_bytes:
            connection.execute(
                "DELETE FROM results WHERE rowid IN (SELECT rowid FROM"
                " (SELECT rowid, sum(bytes) OVER (ORDER BY used DESC, rowid DESC) AS kept FROM results)"
                " WHERE kept > ?)",
                (self._max_bytes * _EVICT_TO,),
            )


def _encode(result: Result) -> bytes:
    document = {name: getattr(result, name) for name in (*_PLAIN_FIELDS, "certificate", "history", "unplaced", "notes")}
    document |= {"undecided": result.undecided, "unplaced_types": result.unplaced_types}
    document["packing"] = {part.name: getattr(result.packing, part.name).tolist() for part in fields(Packing)}
    return zlib.compress(json.dumps(document, separators=(",", ":"), default=int).encode(), 1)


def _decode(run: Run, stored: bytes) -> Result | None:
    """Build the result again, which verifies its packing. A row that fails is as good as absent."""
    try:
        document = json.loads(zlib.decompress(stored))
        unplaced = tuple((size, count) for size, count in document["unplaced"])
        types = tuple(document.get("unplaced_types", ()))  # a released result has none
        return Result(
            instance=_placed_part(run.instance, types, unplaced),
            packing=Packing(**document["packing"]),
            unplaced_types=types,
            method=run.method,
            seed=run.seed,
            parameters=run.parameters,
            certificate=Certificate(*map(tuple, document["certificate"])) if document["certificate"] else None,
            history=tuple(Progress(*moment) for moment in document["history"]),
            unplaced=unplaced,
            notes=tuple(document["notes"]),
            undecided=document.get("undecided", False),
            **{name: document[name] for name in _PLAIN_FIELDS},
        )
    except (ValueError, TypeError, LookupError, zlib.error):
        return None


def _placed_part(instance: Instance, types: Sequence[int], unplaced: Sequence[tuple[int, int]]) -> Instance:
    if not unplaced:
        return instance
    counts = instance.counts.copy()
    for type_, (_, count) in zip(types, unplaced, strict=True):
        counts[type_] -= count
    return instance.part(counts)
