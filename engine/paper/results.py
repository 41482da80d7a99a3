"""Our Tables 3 and 4, and `auto` on the same instances: how they are measured, stored and summed up."""

import json
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from threading import Event
from typing import NamedTuple

import pandas as pd

from ..experiments.cases import Sets
from ..limits import DEFAULT_TIME_LIMIT, MAX_TIME_LIMIT
from ..result import Value
from ..runs.batch import solve_all
from ..runs.results import Run
from ..runs.workers import analyst_pool
from ..version import solver_version
from .published import FOLDER

TOTAL = "Total"
_KEYS = ["entrant", "set", "seed"]
_COUNTS = ["instances", "optima", "gap", "proved"]


class Entrant(NamedTuple):
    """A method with its setting. It runs with the seeds from 0 up to `seeds`."""

    name: str
    title: str
    method: str
    parameters: Mapping[str, Value]
    seeds: int = 1
    time_limit: float = MAX_TIME_LIMIT  # the paper sets none


NETWORKS = (
    Entrant("network-1", "Network 1", "augnn", {"alpha": 5e-6, "iterations": 1500}, seeds=10),
    Entrant("network-2", "Network 2", "augnn", {"alpha": 2.1e-6, "iterations": 3500}, seeds=10),
    Entrant("network-3", "Network 3", "augnn", {"alpha": 2.1e-6, "iterations": 10_000}, seeds=10),
)
MBS = Entrant("mbs", "Minimum Bin Slack", "mbs", {})
AUTO = Entrant("auto", "auto", "auto", {}, time_limit=DEFAULT_TIME_LIMIT)
ENTRANTS = (*NETWORKS, MBS, AUTO)


@dataclass(frozen=True, eq=False)
class Results:
    """`rows` has the counts and the seconds of each entrant, set and seed, summed over the set's instances."""

    rows: pd.DataFrame
    solver: str
    machine: str = ""

    @property
    def means(self) -> pd.DataFrame:
        """The means over the seeds, by entrant and set, with the milliseconds for one instance as in the paper."""
        means = self.rows.groupby(["entrant", "set"], sort=False).mean()
        return means[_COUNTS].assign(milliseconds=1000 * means["seconds"] / means["instances"])

    def repeats(self, other: "Results") -> bool:
        """Whether `other` has the same optima and gap for every set and seed that these have in Tables 3 and 4."""
        own = self.rows[["optima", "gap"]].drop(AUTO.name, errors="ignore")
        return own.equals(other.rows[["optima", "gap"]].reindex(own.index))

    def updated(self, newer: "Results") -> "Results":
        """Return these results with `newer`'s rows in the place of their own."""
        rows = self.rows.copy()
        rows.loc[newer.rows.index] = newer.rows
        return replace(self, rows=rows)


def with_total(table: pd.DataFrame, entrant: Entrant) -> pd.DataFrame:
    """Return one entrant's rows by set, and their sum last. Like the paper, it sums the mean times too."""
    rows = table.xs(entrant.name)
    return pd.concat([rows, rows.sum().to_frame(TOTAL).T])


def total(table: pd.DataFrame, entrant: Entrant, column: str) -> float:
    """Return an entrant's figure for all the sets."""
    return float(table.xs(entrant.name)[column].sum())


def best_network(table: pd.DataFrame) -> Entrant:
    """Return the network's setting with the least gap."""
    return min(NETWORKS, key=lambda entrant: total(table, entrant, "gap"))


def measure(
    sets: Sets,
    entrants: Sequence[Entrant] = ENTRANTS,
    workers: int = 1,
    cancel: Event | None = None,
    on_progress: Callable[[int, int], None] = lambda done, count: None,
) -> Results | None:
    """Solve every instance afresh, with no cache. Return None if cancelled."""
    tasks = [
        (entrant, name, seed, case)
        for seed in range(max(entrant.seeds for entrant in entrants))  # outermost, so that progress is even
        for entrant in entrants
        for name, cases in sets.items()
        for case in cases
        if seed < entrant.seeds
    ]
    runs = [Run(case.instance, e.method, e.parameters, seed, e.time_limit) for e, _, seed, case in tasks]
    rows = {}
    with analyst_pool(workers) as pool:
        for position, result, _ in solve_all(runs, workers=workers, cancel=cancel, pool=pool):
            entrant, name, seed, case = tasks[position]
            gap = result.bins - case.reference
            rows[position] = entrant.name, name, seed, 1, int(gap == 0), gap, int(result.proven), result.seconds
            on_progress(len(rows), len(runs))
    if cancel is not None and cancel.is_set():
        return None
    table = pd.DataFrame([rows[position] for position in sorted(rows)], columns=[*_KEYS, *_COUNTS, "seconds"])
    return Results(table.groupby(_KEYS, sort=False).sum(), solver_version())


def stored_results(folder: Path = FOLDER) -> Results:
    """Return the results that ship with Binsight."""
    about = json.loads((folder / "results.json").read_text(encoding="utf-8"))
    return Results(pd.read_csv(folder / "results.csv", index_col=_KEYS), about["solver"], about["machine"])


def store_results(results: Results, command: str, folder: Path = FOLDER) -> None:
    """Write results.csv, and results.json, which says what made it."""
    results.rows.to_csv(folder / "results.csv", float_format="%.6f", lineterminator="\n")
    entrants = [entrant._asdict() | {"seeds": list(range(entrant.seeds))} for entrant in ENTRANTS]
    about = {"command": command, "solver": results.solver, "machine": results.machine, "entrants": entrants}
    (folder / "results.json").write_text(json.dumps(about, indent=1) + "\n", encoding="utf-8")
