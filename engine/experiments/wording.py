"""An experiment's settings and figures as text, and the notes on how they were measured."""

import math
from collections import Counter
from collections.abc import Sequence

from ..benchmarks.optima import BOUND
from .design import Levels, level_text
from .experiment import Experiment
from .trial import Outcomes


def reference_note(experiment: Experiment) -> str:
    """Say what the gaps are measured from."""
    kinds: Counter[str] = Counter()
    for summary in experiment.sets:
        kinds.update(summary.references)
    parts = [f"the {kind} ({count:,} instance{'s' * (count > 1)})" for kind, count in kinds.most_common()]
    what = "cost, in the stock's prices," if experiment.in_money else "number of bins"
    note = f"The gap is the {what} above {listed(parts, 'or')}, the same in every run."
    return note + (" A bound may lie below the optimum, so the true gap may be smaller." if BOUND in kinds else "")


def time_limit_note(experiment: Experiment, outcomes: Outcomes) -> str:
    """Say how often the time limit ended a search; nothing if it never did."""
    cut = [outcome.cut_short for outcome in outcomes.values() if outcome.cut_short]
    if not cut:
        return ""
    return (
        f"The time limit of {level_text(experiment.design.time_limit)} s cut {sum(cut):,} of the searches short, "
        f"in {len(cut):,} of the {len(outcomes):,} runs. Their results depend on the machine's speed and load; "
        f"the column cut_short in runs.csv counts them."
    )


def failure_note(outcomes: Outcomes) -> str:
    """Say in how many runs a method gave no packing, and how those count; nothing if there are none."""
    failed = [outcome for _, outcome in sorted(outcomes.items()) if outcome.failed]
    if not failed:
        return ""
    return (
        f"The method failed in {len(failed):,} of the {len(outcomes):,} runs. {failed[0].failure} "
        f"An instance with no packing counts as a bin for every item, so those runs' gaps are penalties. "
        f"The columns failed and failure in runs.csv show which they are."
    )


def setting_text(levels: Levels) -> str:
    """Write a setting as `alpha = 2.1e-6, iterations = 3500`."""
    return ", ".join(f"{name} = {level_text(level)}" for name, level in levels.items())


def source_text(name: str, within: str = "") -> str:
    """Write `alpha:iterations` as `alpha × iterations`, with the method that it is nested in."""
    return name.replace(":", " × ") + f", within {within}" * bool(within)


def amount_text(response: str, mean: float, per_set: bool = False, in_money: bool = False) -> str:
    """Write a response's value with its unit. `per_set` says that it is a mean over the sets, not their total."""
    number = number_text(mean)
    gap = "a gap of 1 bin" if number == "1" else f"a gap of {number} bins"
    if in_money:
        gap = f"a gap of {mean:,.2f} in cost"
    amount = {"gap": gap, "optima": f"{number} optima", "seconds": f"{number} s"}[response]
    return f"{amount} on the average set" if per_set else amount


def number_text(value: float) -> str:
    """Write a mean to one decimal, or to three digits if it is small."""
    return f"{value:,.1f}".removesuffix(".0") if abs(value) >= 10 else f"{value:.3g}"


def interval_text(mean: float, margin: float) -> str:
    """Write `34.9 ± 1.9`: the margin to two digits, and the mean to the same place."""
    if not margin > 0:
        return number_text(mean)
    places = max(0, 1 - math.floor(math.log10(margin)))
    return f"{mean:,.{places}f} ± {margin:,.{places}f}"


def p_text(p: float) -> str:
    """Write `p = 0.031`, or `p < 0.0001`."""
    return "p < 0.0001" if p < 0.0001 else f"p = {p:.2g}"


def share_text(share: float | None) -> str:
    """Write a share as a percentage."""
    percent = 100 * (share or 0)
    return "under 0.01 %" if 0 < percent < 0.01 else f"{percent:.{2 if 0 < percent < 1 else 1}f} %"


def duration_text(seconds: float) -> str:
    """Write a rough length of time."""
    for unit, length, from_count in (("days", 86400, 2), ("hours", 3600, 2), ("minutes", 60, 1.5)):
        if seconds >= from_count * length:
            return f"{seconds / length:,.0f} {unit}"
    return f"{seconds:.0f} seconds" if seconds >= 1.5 else "a second"


def listed(words: Sequence[str], joint: str = "and") -> str:
    """Write `a, b and c`."""
    return f" {joint} ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))
