"""An experiment's findings in plain sentences. Everything here is computed from the data."""

import math
from collections import Counter
from collections.abc import Sequence

from ..benchmarks.optima import BOUND
from .analysis import CONFIDENCE, Analysis
from .anova import Anova, Source
from .design import SET, Levels, level_text
from .experiment import Experiment
from .trial import Outcomes

_SIGNIFICANCE = round(1 - CONFIDENCE, 9)
LEAST_SHARE = 0.01  # a large design finds effects far smaller than this significant, and nobody would act on them
_MOST_INTERACTIONS = 3  # to name in the paragraph
_SUBJECTS = {"gap": "the gap", "optima": "the number of optima", "seconds": "the CPU time"}


def _is_significant(source: Source) -> bool:
    """Whether noise does not account for an effect. Where no noise is measured, any effect counts."""
    return source.ss > 0 if source.p is None else source.p < _SIGNIFICANCE


def matters(source: Source) -> bool:
    """Whether an effect is both significant and large enough to act on."""
    return _is_significant(source) and (source.share or 0) >= LEAST_SHARE


def paragraph(analysis: Analysis) -> str:
    """Say which factors matter, which do not, and which setting did best."""
    subject = _SUBJECTS[analysis.response]
    if analysis.table.is_constant:
        value = number_text(float(analysis.values.flat[0]))
        return f"No factor changed {subject}: it was {value} in every run, so F, p and the shares are not defined."
    effects = sorted(analysis.table.effects, key=lambda source: -source.ss)
    return " ".join([*_what_matters(effects, subject), *_what_does_not(effects), *_best(analysis)])


def _what_matters(effects: Sequence[Source], subject: str) -> list[str]:
    mains = [source for source in effects if matters(source) and ":" not in source.name]
    interactions = [source for source in effects if matters(source) and ":" in source.name][:_MOST_INTERACTIONS]
    if mains:
        rest = f", then {listed([_with_share(source) for source in mains[1:]])}" if mains[1:] else ""
        first = f"{mains[0].name} ({share_text(mains[0].share)} of the variation)"
        sentences = [f"For {subject}, the factor that matters{' most' if rest else ''} is {first}{rest}."]
    else:
        sentences = [f"No factor by itself has a clear effect on {subject}."]
    for source in interactions:
        name, *others = source.name.split(":")
        sentences.append(f"The effect of {name} depends on {listed(others)} ({share_text(source.share)}).")
    return sentences


def _what_does_not(effects: Sequence[Source]) -> list[str]:
    mattering = {name for source in effects if matters(source) for name in source.name.split(":")}
    rest = [source for source in effects if ":" not in source.name and source.name not in mattering]
    slight = [source for source in rest if _is_significant(source)]
    unclear = [source for source in rest if source not in slight and (source.share or 0) >= LEAST_SHARE]
    idle = [source.name for source in rest if source not in slight and source not in unclear]
    sentences = []
    if slight:
        sentences.append(
            f"The effect of {listed([_with_share(source) for source in slight])} is measurable but slight."
        )
    if unclear:
        named = listed([_with_share(source) for source in unclear])
        sentences.append(f"The effect of {named} cannot be told from the error; more replicates would settle it.")
    if idle:
        sentences.append(f"Changing {listed(idle, 'or')} makes no detectable difference.")
    return sentences


def _best(analysis: Analysis) -> list[str]:
    setting, mean = analysis.best()
    if not setting:
        return []
    amount = amount_text(analysis.response, mean) + (" on the average set" if SET in analysis.levels else "")
    overall = number_text(float(analysis.values.mean()))
    kind = "quickest" if analysis.response == "seconds" else "best"
    return [f"The {kind} setting tried is {setting_text(setting)}, with {amount}; the mean of all runs is {overall}."]


def error_note(table: Anova) -> str:
    """Say what serves as the error, and why F and p are not defined if they are not."""
    if table.error.df == 0:
        return "One factor without replicates leaves no degrees of freedom for the error: F and p are not defined."
    if table.pooled:
        note = f"There are no replicates, so the highest interaction, {source_text(table.pooled)}, serves as the error."
    else:
        note = "The error is the variation between replicates."
    return note if table.error.ss else f"{note} It is zero here, so F and p are not defined."


def reference_note(experiment: Experiment) -> str:
    """Say what the gaps are measured from."""
    kinds: Counter[str] = Counter()
    for summary in experiment.sets:
        kinds.update(summary.references)
    parts = [f"the {kind} ({count:,} instance{'s' * (count > 1)})" for kind, count in kinds.most_common()]
    note = f"The gap is the number of bins above {listed(parts, 'or')}, the same in every run."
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


def setting_text(levels: Levels) -> str:
    """Write a setting as `alpha = 2.1e-6, iterations = 3500`."""
    return ", ".join(f"{name} = {level_text(level)}" for name, level in levels.items())


def source_text(name: str) -> str:
    """Write `alpha:iterations` as `alpha × iterations`."""
    return name.replace(":", " × ")


def amount_text(response: str, mean: float) -> str:
    """Write a response's value with its unit."""
    form = {"gap": "a gap of {} bins", "optima": "{} optima", "seconds": "{} s"}[response]
    return form.format(number_text(mean)).replace("of 1 bins", "of 1 bin")


def number_text(value: float) -> str:
    """Write a mean to one decimal, or to three digits if it is small."""
    return f"{value:,.1f}".removesuffix(".0") if abs(value) >= 10 else f"{value:.3g}"


def interval_text(mean: float, margin: float) -> str:
    """Write `34.9 ± 1.9`: the margin to two digits, and the mean to the same place."""
    if not margin:
        return number_text(mean)
    places = max(0, 1 - math.floor(math.log10(margin)))
    return f"{mean:,.{places}f} ± {margin:,.{places}f}"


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


def _with_share(source: Source) -> str:
    return f"{source.name} ({share_text(source.share)})"
