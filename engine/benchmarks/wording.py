"""A comparison's findings in plain sentences and as text for tables, from `tables.instance_table`."""

from collections.abc import Mapping

import pandas as pd

from ..experiments.wording import listed
from .optima import BOUND
from .scope import Scope
from .tables import totals
from .work import CANNOT_TAKE

_TOTAL = "\0"  # stands for all the sets together; no set has this name


def answer(scope: Scope, instances: pd.DataFrame) -> str:
    """Return the verdict on the compared `instances`. If they are not all, it begins by saying so."""
    if scope.is_whole:
        return verdict(instances)
    if not scope.compared and scope.misses:
        return "Nothing can be compared: there is no instance that every method packed."
    if not scope.compared:
        return f"Nothing can be compared yet: every method finished on 0 of {scope.planned:,} instances."
    counted = f"Only the {scope.compared:,} of {scope.planned:,} instances that every method finished are compared."
    return f"{counted} {verdict(instances)}"


def scope_title(scope: Scope) -> str:
    """Return the line over each chart of an unfinished comparison; nothing if it is whole."""
    if scope.is_whole:
        return ""
    return f"Only the {scope.compared:,} of {scope.planned:,} instances that every method finished"


def scope_note(scope: Scope) -> str:
    """Say how far each method of an unfinished comparison came; nothing if it is whole."""
    if scope.is_whole:
        return ""
    counts = ", ".join(f"{method} {count:,}" for method, count in scope.finished.items())
    return (
        f"Instances finished, of {scope.planned:,}: {counts}. "
        "An instance counts in the totals and the charts only when every method has finished it."
    )


def miss_notes(scope: Scope) -> list[str]:
    """Say for each method how many instances it cannot take or failed on, with the first reason."""
    places: dict[tuple[str, str], dict[tuple[str, str], str]] = {}
    for miss in scope.misses:
        places.setdefault((miss.method, miss.stop), {}).setdefault((miss.set, miss.instance), miss.failure)
    notes = []
    for (method, stop), reasons in places.items():
        share, first = f"{len(reasons):,} of {scope.planned:,}", next(iter(reasons.values()))
        if stop == CANNOT_TAKE:
            notes.append(f"{method} cannot take {share} instances: {first}")
        else:
            notes.append(f"{method} failed on {share} instances: {first}")
    return notes


def verdict(instances: pd.DataFrame) -> str:
    """Return the comparison's answer in a few sentences. Methods with the same total gap share their place."""
    ranked = totals(instances, "method").round({"gap": 9}).sort_values(["gap", "seconds"])
    first, *behind = (place for _, place in ranked.groupby("gap"))
    best, names = first.iloc[0], listed(list(first.index))
    in_money = bool(best["in_money"])
    size = f"{best['instances']:,.0f} instance{'s' * int(best['instances'] != 1)}"
    if best["gap"] == 0:
        quality = f"is optimal on {'all ' if best['instances'] > 1 else 'the '}{size}"
    else:
        quality = (
            f"leaves {'at most ' * bool(best['from_bound'])}{_gap(best['gap'], in_money)} above the optimum on {size}"
        )
    effort = f"proves {_number(best['proved'])}, in {duration(best['seconds'])}"
    if len(first) == 1:
        sentences = [f"{names} {quality} and {effort}."]
    else:
        sentences = [f"{names} tie: each {quality}. The quickest, {first.index[0]}, {effort}."]
    for second in behind[:1]:
        lead = second["gap"].iloc[0] - best["gap"]
        more = f"{amount_text(lead, in_money)} more in cost" if in_money else f"{_gap(lead, in_money)} more"
        alone = f"uses {more}, in {duration(second['seconds'].iloc[0])}"
        sentences.append(f"Next, {listed(list(second.index))} {alone if len(second) == 1 else f'tie with {more}'}.")
    if cut := int(ranked["cut_short"].sum()):
        sentences.append(f"The time limit cut {cut:,} run{'s' * (cut > 1)} short.")
    return " ".join(sentences)


def time_limit_note(instances: pd.DataFrame, time_limit: float) -> str:
    """Say whose runs the time limit ended; nothing if it ended none."""
    rows = totals(instances, "method").iterrows()
    cut = [f"{row['cut_short']:,} of {method}'s {row['runs']:,}" for method, row in rows if row["cut_short"]]
    if not cut:
        return ""
    return (
        f"The limit of {time_limit:g} s ended {listed(cut)} runs. "
        f"With more time or on another machine, their gaps and the methods' order may differ."
    )


def standing(scope: Scope, instances: pd.DataFrame) -> str:
    """Return each method's total gap over the compared `instances` of a comparison that is still running."""
    rows = totals(instances, "method").iterrows()
    gaps = ", ".join(f"{method} {gap_text(row['gap'], row['from_bound'], row['in_money'])}" for method, row in rows)
    return f"Gap on the {scope.compared:,} of {scope.planned:,} instances that every method has finished: {gaps}."


def paper_table(instances: pd.DataFrame, methods: tuple[str, ...], set_sizes: Mapping[str, int]) -> pd.DataFrame:
    """Return a row for each set, and for each method its optima, gap and mean milliseconds, as in the paper.

    A row says how many instances it counts, and of how many if those are not all.
    """
    sizes = dict(set_sizes)
    if len(sizes) > 1:
        sizes[_TOTAL] = sum(set_sizes.values())
    every = pd.concat([instances, instances.assign(set=_TOTAL)])
    sums = totals(every, "set", "method")
    milliseconds = (sums["mean_seconds"] * 1000).map(lambda value: f"{value:,.{2 if value < 10 else 0}f}")
    figures = {
        "Optima": sums["from_bound"].map({True: "≥ ", False: ""}) + sums["optima"].map(_number),
        "Gap": list(map(gap_text, sums["gap"], sums["from_bound"], sums["in_money"])),
        "ms": milliseconds + (sums["cut_short"] > 0).map({True: " †", False: ""}),
    }
    table = pd.DataFrame(figures).reset_index().pivot(index="set", columns="method").swaplevel(axis="columns")
    table = table.reindex(index=list(sizes), columns=pd.MultiIndex.from_product([methods, figures]))
    counted = sums["instances"].groupby("set").max()
    table.index = pd.Index([_row_title(name, counted.get(name, 0), size) for name, size in sizes.items()], name="Set")
    return table.fillna("")


def table_note(instances: pd.DataFrame) -> str:
    """Return how to read `paper_table`."""
    return (
        "Optima counts the instances with no gap, the gap is summed over the set, and ms is the mean time."
        + " ≤ and ≥ mark figures that rest on a bound." * bool(instances["from_bound"].any())
        + " † marks a set on which the time limit cut runs short." * bool(instances["cut_short"].any())
    )


def gap_text(gap: float, from_bound: bool, in_money: bool = False) -> str:
    """Write a gap, as an upper limit if it is measured from a bound."""
    return "≤ " * bool(from_bound) + amount_text(gap, in_money)


def amount_text(amount: float, in_money: bool) -> str:
    """Write money to the cent, and bins to a tenth, unless that would show some as none."""
    if in_money:
        return f"{amount:,.2f}"
    return f"{amount:.1g}" if amount and not round(amount, 1) else _number(amount)


def gap_basis(instances: pd.DataFrame) -> str:
    """Return a sentence on what the gaps are measured against."""
    counts = instances.drop_duplicates(["set", "instance"])["gap_from"].value_counts()
    parts = [f"the {basis}" + f" for {count:,}" * (len(counts) > 1) for basis, count in counts.items()]
    caveat = " From a bound it may be overstated, and is marked ≤ or “at most”." * (BOUND in counts)
    what = "cost, in the stock's prices," if instances["in_money"].any() else "bins"
    return f"A gap is the {what} above a reference: {', '.join(parts)}.{caveat}"


def duration(seconds: float) -> str:
    """Write a time to about three digits."""
    return f"{seconds * 1000:.3g} ms" if seconds < 0.9995 else f"{seconds:,.{1 if seconds < 100 else 0}f} s"


def _row_title(name: str, counted: int, size: int) -> str:
    title = "Total" if name == _TOTAL else name
    return f"{title} ({size:,})" if counted == size else f"{title} ({counted:,} of {size:,})"


def _gap(amount: float, in_money: bool) -> str:
    if in_money:
        return f"{amount_text(amount, in_money)} in cost"
    return "1 bin" if amount == 1 else f"{amount_text(amount, in_money)} bins"


def _number(value: float) -> str:
    return f"{value:,.1f}".removesuffix(".0")
