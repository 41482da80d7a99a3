"""A comparison's outcomes as tables. With several seeds, an instance counts with its mean over them."""

from collections import defaultdict
from collections.abc import Mapping
from typing import Literal

import numpy as np
import pandas as pd

from .optima import reference
from .work import Findings, Outcome

_FASTEST = 1e-6  # seconds: a floor, so that every time has a logarithm


def run_table(findings: Findings, known: Mapping[str, tuple[int, int]] | None = None) -> pd.DataFrame:
    """Return a row for each run, in the order of the sets, instances and methods.

    `known` holds, by fingerprint, the least bins and highest bound of earlier runs, which may settle an optimum.
    """
    by_instance: defaultdict[tuple[str, str], list[Outcome]] = defaultdict(list)
    for outcome in findings.outcomes[:]:
        by_instance[outcome.set, outcome.instance].append(outcome)
    methods, rows = findings.comparison.methods, []
    for found in findings.sets:
        for label, instance in zip(found.labels, found.instances, strict=True):
            if outcomes := by_instance.get((found.name, label)):
                reached = [(outcome.bins, outcome.lower_bound) for outcome in outcomes]
                reached.append((known or {}).get(instance.fingerprint, reached[0]))
                basis = reference(instance, reached, found.built_optima)
                outcomes.sort(key=lambda outcome: (methods.index(outcome.method), outcome.seed))
                rows += [(*outcome, instance.item_count, *basis) for outcome in outcomes]
    runs = pd.DataFrame(rows, columns=[*Outcome._fields, "items", "reference", "gap_from"])
    return runs.assign(
        gap=runs["bins"] - runs["reference"],
        proven=runs["bins"] == runs["lower_bound"],
        optimal=runs["bins"] == runs["reference"],
        seconds=runs["seconds"].clip(lower=_FASTEST),
    )


def instance_table(runs: pd.DataFrame) -> pd.DataFrame:
    """Return a row for each instance and method."""
    groups = runs.groupby(["set", "instance", "method"], sort=False)
    means = groups[["bins", "gap", "optimal", "proven", "seconds"]].mean()
    return means.join(groups[["items", "reference", "gap_from", "seed"]].first()).reset_index()


def totals(instances: pd.DataFrame, *by: str) -> pd.DataFrame:
    """Return the paper's figures for each group: optima and gap summed, and the time both summed and on average."""
    return instances.groupby(list(by), sort=False).agg(
        instances=("gap", "size"),
        optima=("optimal", "sum"),
        proved=("proven", "sum"),
        gap=("gap", "sum"),
        seconds=("seconds", "sum"),
        mean_seconds=("seconds", "mean"),
    )


def paper_table(instances: pd.DataFrame, methods: tuple[str, ...]) -> pd.DataFrame:
    """Return a row for each set, and for each method its optima, gap and mean milliseconds, as in the paper."""
    every = pd.concat([instances, instances.assign(set="\0")]) if instances["set"].nunique() > 1 else instances
    sums = totals(every, "set", "method")
    figures = {"Optima": sums["optima"].round(1), "Gap": sums["gap"].round(1), "ms": sums["mean_seconds"] * 1000}
    table = pd.DataFrame(figures).reset_index().pivot(index="set", columns="method").swaplevel(axis="columns")
    table = table.reindex(index=every["set"].unique(), columns=pd.MultiIndex.from_product([methods, figures]))
    sizes = sums["instances"].groupby("set").max()
    table.index = pd.Index([f"{name.replace(chr(0), 'Total')} ({sizes[name]:,})" for name in table.index], name="Set")
    return table


def time_ratios(instances: pd.DataFrame) -> pd.DataFrame:
    """Return Dolan and Moré's ratios: a method's time over the fastest, of those that used the fewest bins.

    A method that used more has failed on that instance, and its ratio is infinite.
    """
    place = [instances["set"], instances["instance"]]
    seconds = instances["seconds"].where(instances["bins"] == instances["bins"].groupby(place).transform("min"), np.inf)
    return instances[["method"]].assign(ratio=seconds / seconds.groupby(place).transform("min"))


def bin_excess(instances: pd.DataFrame) -> pd.DataFrame:
    """Return each gap as a percentage of its reference."""
    return instances[["method"]].assign(ratio=100 * instances["gap"] / instances["reference"])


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
