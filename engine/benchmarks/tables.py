"""A comparison's outcomes as tables. With several seeds, an instance counts with its mean over them."""

import re
from collections import defaultdict
from collections.abc import Mapping
from fractions import Fraction
from typing import Any, Literal

import numpy as np
import pandas as pd

from ..result import Progress
from .optima import BOUND, reference
from .sets import scaled
from .work import Findings, Outcome

_FASTEST = 1e-6  # seconds: a floor, so that every time has a logarithm


def run_table(findings: Findings, known: Mapping[str, tuple[int, int]] | None = None) -> pd.DataFrame:
    """Return a row for each run, in the order of the sets, instances and methods.

    `known` holds, by fingerprint, the least cost and highest bound of earlier runs, which may settle an optimum.
    Costs, bounds and gaps are in each set's money or bins.
    """
    by_instance: defaultdict[tuple[str, str], list[Outcome]] = defaultdict(list)
    for outcome in findings.outcomes[:]:
        by_instance[outcome.set, outcome.instance].append(outcome)
    methods, rows = findings.comparison.methods, []
    for found in findings.sets:
        for label, instance, step in zip(found.labels, found.instances, found.steps, strict=True):
            if outcomes := by_instance.get((found.name, label)):
                reached = [(outcome.cost, outcome.lower_bound) for outcome in outcomes]
                reached.append((known or {}).get(instance.fingerprint, reached[0]))
                least, basis = reference(instance, reached, found.built_optima)
                outcomes.sort(key=lambda outcome: (methods.index(outcome.method), outcome.seed))
                about = instance.item_count, scaled(least, step), basis, found.in_money
                rows += [(*_scaled(outcome, step), *about, scaled(outcome.cost - least, step)) for outcome in outcomes]
    runs = pd.DataFrame(rows, columns=[*Outcome._fields, "items", "reference", "gap_from", "in_money", "gap"])
    return runs.assign(
        proven=runs["cost"] == runs["lower_bound"],
        optimal=runs["cost"] == runs["reference"],
        from_bound=runs["gap_from"] == BOUND,
        cut_short=runs["stop"] == "time limit",
        seconds=runs["seconds"].clip(lower=_FASTEST),
    )


def _scaled(outcome: Outcome, step: Fraction) -> tuple[object, ...]:
    if step == 1:
        return outcome

    def costs(record: Outcome | Progress) -> dict[str, Any]:
        cost = None if record.cost is None else scaled(record.cost, step)
        return {"cost": cost, "lower_bound": scaled(record.lower_bound, step)}

    history = tuple(progress._replace(**costs(progress)) for progress in outcome.history)
    return outcome._replace(history=history, **costs(outcome))


def instance_table(runs: pd.DataFrame) -> pd.DataFrame:
    """Return a row for each instance and method."""
    groups = runs.groupby(["set", "instance", "method"], sort=False)
    means = groups[["bins", "cost", "gap", "optimal", "proven", "seconds"]].mean()
    counts = groups.agg(runs=("seed", "size"), cut_short=("cut_short", "sum"))
    return means.join(
        [counts, groups[["items", "reference", "gap_from", "from_bound", "in_money", "seed"]].first()]
    ).reset_index()


def totals(instances: pd.DataFrame, *by: str) -> pd.DataFrame:
    """Return the paper's figures for each group: optima and gap summed, and the time both summed and on average."""
    return instances.groupby(list(by), sort=False).agg(
        instances=("gap", "size"),
        optima=("optimal", "sum"),
        proved=("proven", "sum"),
        gap=("gap", "sum"),
        seconds=("seconds", "sum"),
        mean_seconds=("seconds", "mean"),
        runs=("runs", "sum"),
        cut_short=("cut_short", "sum"),
        from_bound=("from_bound", "any"),
        in_money=("in_money", "any"),
    )


def families(instances: pd.DataFrame) -> pd.Series:
    """Return each row's family: its set, or the sets whose names differ only in their item counts, as u120 and u250."""
    stems: dict[str, str] = {}
    for name, counts in instances.sort_values("items").groupby("set", sort=False)["items"].unique().items():
        stems[str(name)] = re.sub(rf"(?<!\d){counts[0]}(?!\d)", "\0", str(name)) if len(counts) == 1 else str(name)
    members = {stem: [name for name in stems if stems[name] == stem] for stem in stems.values()}
    titles = {stem: f"{names[0]} to {names[-1]}" if names[1:] else names[0] for stem, names in members.items()}
    return instances["set"].map(stems).map(titles)


def time_ratios(instances: pd.DataFrame) -> pd.DataFrame:
    """Return Dolan and Moré's ratios: a method's time over the fastest, of those that had the least cost.

    A method that cost more has failed on that instance, and its ratio is infinite.
    """
    place = [instances["set"], instances["instance"]]
    seconds = instances["seconds"].where(instances["cost"] == instances["cost"].groupby(place).transform("min"), np.inf)
    return instances[["method"]].assign(ratio=seconds / seconds.groupby(place).transform("min"))


def bin_excess(instances: pd.DataFrame) -> pd.DataFrame:
    """Return each gap as a percentage of its reference."""
    return instances[["method"]].assign(ratio=(100 * instances["gap"] / instances["reference"]).fillna(0))


def convergence(runs: pd.DataFrame, axis: Literal["seconds", "iteration"]) -> pd.Series:
    """Return the total gap of one method's runs, had each been stopped at a time or an iteration, by that value.

    A run counts with its first packing until it has a better one.
    """
    moments, changes = [0.0], [0.0]
    for history, bins in zip(runs["history"], runs["reference"], strict=True):
        packed = [progress for progress in history if progress.cost is not None]
        changes[0] += packed[0].cost - bins
        for before, progress in zip([packed[0], *packed], packed, strict=False):
            moments.append(getattr(progress, axis))
            changes.append(progress.cost - before.cost)
    return pd.Series(changes).groupby(np.array(moments)).sum().cumsum() / runs["seed"].nunique()
