"""A comparison's findings in plain sentences, from the table that `tables.instance_table` returns."""

import pandas as pd

from .optima import BOUND
from .tables import totals


def verdict(instances: pd.DataFrame) -> str:
    """Return the comparison's answer in a sentence or two."""
    ranked = totals(instances, "method").sort_values(["gap", "seconds"])
    best = ranked.iloc[0]
    exact = (instances["gap_from"] != BOUND).all()
    size = f"{best['instances']:,.0f} instance{'s' * int(best['instances'] != 1)}"
    if best["gap"] == 0:
        quality = f"is optimal on {'all ' if best['instances'] > 1 else 'the '}{size}"
    else:
        quality = f"leaves {_bins(best['gap'])} above the {'optimum' if exact else 'optimum or best bound'} on {size}"
    sentence = f"{ranked.index[0]} {quality} and proves {_number(best['proved'])}, in {duration(best['seconds'])}."
    if len(ranked) == 1:
        return sentence
    second = ranked.iloc[1]
    behind = "does as well" if second["gap"] == best["gap"] else f"uses {_bins(second['gap'] - best['gap'])} more"
    return f"{sentence} Next, {ranked.index[1]} {behind}, in {duration(second['seconds'])}."


def standing(instances: pd.DataFrame) -> str:
    """Return each method's total gap over the instances that it has done so far."""
    rows = totals(instances, "method").iterrows()
    parts = [f"{method} {_number(row['gap'])} on {row['instances']:,.0f}" for method, row in rows]
    return f"Gap so far, on the instances done: {', '.join(parts)}."


def gap_basis(instances: pd.DataFrame) -> str:
    """Return a sentence on what the gaps are measured against."""
    counts = instances.drop_duplicates(["set", "instance"])["gap_from"].value_counts()
    parts = [f"the {basis}" + f" for {count:,}" * (len(counts) > 1) for basis, count in counts.items()]
    caveat = " From a bound it may be overstated." * (BOUND in counts)
    return f"A gap is the bins above a reference: {', '.join(parts)}.{caveat}"


def duration(seconds: float) -> str:
    """Write a time to about three digits."""
    return f"{seconds * 1000:.3g} ms" if seconds < 0.9995 else f"{seconds:,.{1 if seconds < 100 else 0}f} s"


def _bins(count: float) -> str:
    return f"{_number(count)} bin{'s' * int(count != 1)}"


def _number(value: float) -> str:
    return f"{value:,.1f}".removesuffix(".0")
