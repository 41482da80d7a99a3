"""Experiments and their finished runs, in the store."""

import json
import time
from collections.abc import Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from ..errors import StoreError
from ..runs.store import Store
from .cases import Sets, sets_from_json, sets_to_json, summarise
from .experiment import Experiment
from .trial import Outcome, Outcomes

_ENTRIES = """
    SELECT document, created, (SELECT count(*) FROM experiment_runs WHERE experiment = id) AS done FROM experiments
"""
_OUTCOMES = """
    SELECT number, gap, optima, seconds, cut_short, gaps, coalesce(failed, 0), coalesce(failure, '')
    FROM experiment_runs LEFT JOIN experiment_gaps USING (experiment, number)
    LEFT JOIN experiment_failures USING (experiment, number) WHERE experiment = ?
"""


class Entry(NamedTuple):
    """A stored experiment, when it was started, and how many of its runs are finished."""

    experiment: Experiment
    created: float
    done: int


class Records:
    """Reads and writes them. Any thread or process may do so at once."""

    def __init__(self, store: Store) -> None:
        self._store = store

    def add(self, experiment: Experiment, sets: Sets) -> None:
        """Keep an experiment with its instances. If it is there already, it stays as it is, references included."""
        used = json.dumps(sets_to_json(experiment.select(sets)))
        row = experiment.id, experiment.question, time.time(), json.dumps(experiment.to_json())
        with self._store.write() as database:
            if database.execute("INSERT OR IGNORE INTO experiments VALUES (?, ?, ?, ?)", row).rowcount:
                database.execute("INSERT INTO experiment_sets VALUES (?, 0, ?)", (experiment.id, used))

    def is_settled(self, experiment_id: str) -> bool:
        """Whether an experiment's references are final."""
        with self._store.read() as database:
            query = "SELECT 1 FROM experiment_sets WHERE experiment = ? AND settled"
            return database.execute(query, (experiment_id,)).fetchone() is not None

    def settle(self, experiment: Experiment, sets: Sets) -> None:
        """Make the references in `sets` final, unless another process has been first."""
        summed_up = replace(experiment, sets=tuple(summarise(name, cases) for name, cases in sets.items()))
        documents = json.dumps(sets_to_json(sets)), json.dumps(summed_up.to_json())
        with self._store.write() as database:
            update = "UPDATE experiment_sets SET settled = 1, document = ? WHERE experiment = ? AND NOT settled"
            if database.execute(update, (documents[0], experiment.id)).rowcount:
                database.execute("UPDATE experiments SET document = ? WHERE id = ?", (documents[1], experiment.id))

    def add_outcomes(self, experiment_id: str, outcomes: Outcomes) -> None:
        """Keep finished runs. A run that is there already is not counted again."""
        with self._store.write() as database:
            database.executemany(
                "INSERT OR IGNORE INTO experiment_runs SELECT id, ?, ?, ?, ?, ? FROM experiments WHERE id = ?",
                [(number, *outcome[:4], experiment_id) for number, outcome in outcomes.items()],
            )
            database.executemany(
                "INSERT OR IGNORE INTO experiment_gaps SELECT id, ?, ? FROM experiments WHERE id = ?",
                [(number, json.dumps(each.gaps), experiment_id) for number, each in outcomes.items() if each.gaps],
            )
            database.executemany(
                "INSERT OR IGNORE INTO experiment_failures SELECT id, ?, ?, ? FROM experiments WHERE id = ?",
                [(number, run.failed, run.failure, experiment_id) for number, run in outcomes.items() if run.failed],
            )

    def entries(self) -> list[Entry]:
        """Return every experiment, newest first."""
        return self._entries("ORDER BY created DESC")

    def find(self, experiment_id: str) -> Entry | None:
        """Return the experiment with this id."""
        return next(iter(self._entries("WHERE id = ?", experiment_id)), None)

    def other_versions(self, experiment: Experiment) -> list[Entry]:
        """Return the same design on the same sets, as other versions of the solvers ran it."""
        return self._entries("WHERE question = ? AND id != ?", experiment.question, experiment.id)

    def sets(self, experiment_id: str) -> Sets:
        """Return an experiment's own copy of its instances; nothing if it has been deleted."""
        with self._store.read() as database:
            query = "SELECT document FROM experiment_sets WHERE experiment = ?"
            row = database.execute(query, (experiment_id,)).fetchone()
        return sets_from_json(json.loads(row["document"])) if row else {}

    def outcomes(self, experiment_id: str) -> dict[int, Outcome]:
        """Return an experiment's finished runs."""
        with self._store.read() as database:
            rows = database.execute(_OUTCOMES, (experiment_id,)).fetchall()
        return {
            number: Outcome._make([*sums, tuple(json.loads(gaps or "[]")), failed, failure])
            for number, *sums, gaps, failed, failure in rows
        }

    def add_confirmation(self, key: str, response: str, document: Mapping[str, Any]) -> None:
        """Keep the confirmation of the setting that was best for `response`."""
        with self._store.write() as database:
            row = key, response, json.dumps(document)
            database.execute("INSERT OR REPLACE INTO experiment_confirmations VALUES (?, ?, ?)", row)

    def confirmation(self, key: str, response: str) -> Mapping[str, Any] | None:
        """Return what `add_confirmation` kept."""
        with self._store.read() as database:
            query = "SELECT document FROM experiment_confirmations WHERE experiment = ? AND response = ?"
            row = database.execute(query, (key, response)).fetchone()
        return json.loads(row["document"]) if row else None

    def delete(self, experiment_id: str) -> None:
        """Drop an experiment, with all that belongs to it."""
        with self._store.write() as database:
            database.execute("DELETE FROM experiments WHERE id = ?", (experiment_id,))
            database.execute("DELETE FROM experiment_confirmations WHERE experiment = ?", (experiment_id,))

    def _entries(self, clause: str, *values: str) -> list[Entry]:
        with self._store.read() as database:
            rows = database.execute(_ENTRIES + clause, values).fetchall()
        try:
            return [Entry(Experiment.from_json(json.loads(text)), created, done) for text, created, done in rows]
        except (ValueError, KeyError, TypeError):
            raise StoreError(f"The store {self._store.path} holds a damaged experiment; restore a backup.") from None
