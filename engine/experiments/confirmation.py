"""The best setting run again on fresh seeds, beside its rival. The best of many noisy runs is partly luck."""

from collections.abc import Callable, Mapping
from contextlib import closing
from dataclasses import dataclass, replace
from threading import Event
from typing import Any

import numpy as np

from ..heuristics.augnn import PAPER_ALPHA
from ..model import Floats
from ..version import solver_version
from .cases import Sets
from .design import METHOD, SET, Design, Levels, Run
from .runner import Workers
from .statistics.analysis import Analysis, loss
from .statistics.factorial import CONFIDENCE, Noise
from .statistics.recommendation import choice_text
from .trial import Outcome
from .wording import amount_text, interval_text, number_text, setting_text

REPEATS = 10  # of each of the two settings, as the paper repeats its final ones
DEFAULT, RUNNER_UP = "default", "runner-up"
_AUTOMATIC = {"alpha": PAPER_ALPHA}  # what a parameter with no fixed default comes to on instances like the paper's


@dataclass(frozen=True)
class Arm:
    """A setting, and its runs on all the experiment's instances."""

    levels: Levels
    outcomes: tuple[Outcome, ...]
    sets: int = 1  # that a run's total is divided by

    def describe(self, design: Design) -> str:
        """Write the method with its value for each of the design's factors, a default included."""
        method, given = design.setting(self.levels)
        values = {name: value for name, value in method.settings(given).items() if name in design.names}
        settings = setting_text({name: "automatic" if value is None else value for name, value in values.items()})
        return f"{method.name} with {settings}" if settings else method.name

    def values(self, response: str) -> Floats:
        """Return a response of each run."""
        return np.array([getattr(outcome, response) for outcome in self.outcomes], np.float64) / self.sets

    def noise(self, response: str) -> Noise:
        """Return the noise of a response's mean."""
        values = self.values(response)
        variance = np.asarray(values.var(ddof=1) / len(values))
        return Noise(variance, np.asarray(variance**2 / (len(values) - 1)))

    def interval(self, response: str) -> tuple[float, float]:
        """Return a response's mean, and half the width of its confidence interval."""
        return float(self.values(response).mean()), float(self.noise(response).margins())


@dataclass(frozen=True)
class Confirmation:
    """Both arms are run by one version of the solvers, which may be later than the experiment's."""

    best: Arm
    rival: Arm
    solver: str
    role: str = DEFAULT  # what the rival is

    def as_in(self, analysis: Analysis) -> "Confirmation":
        """Return it in the analysis's terms: where the set is a factor, its figures are for the average set."""
        sets = len(analysis.levels[SET]) if SET in analysis.levels else 1
        return replace(self, best=replace(self.best, sets=sets), rival=replace(self.rival, sets=sets))

    def verdict(self, response: str, in_money: bool = False) -> str:
        """Say whether the best setting beats its rival, by Welch's interval for the difference."""
        best, rival = self.best.values(response), self.rival.values(response)
        gain = float(loss(response, rival).mean() - loss(response, best).mean())
        half = float(self.best.noise(response).of_difference(self.rival.noise(response)).margins())
        name = f"the runner-up, {choice_text(self.rival.levels)}" if self.role == RUNNER_UP else "the default"
        own = amount_text(response, float(best.mean()), per_set=self.best.sets > 1, in_money=in_money)
        found = (
            f"on {len(best)} fresh seeds the setting gave {own}, against {number_text(float(rival.mean()))} for {name}"
        )
        amount = interval_text(abs(gain), half) + (f" at {100 * CONFIDENCE:.0f} % confidence" if half else "")
        if failure := next((run.failure for run in (*self.best.outcomes, *self.rival.outcomes) if run.failed), ""):
            return f"Nothing is confirmed, as a run failed. {failure}"
        if abs(gain) <= half:
            return f"No clear difference: {found}."
        if gain > 0:
            return f"Confirmed: {found}. It is better by {amount}."
        return f"Not confirmed: {found}. The {self.role} is better by {amount}."

    def to_json(self) -> dict[str, Any]:
        """Return the confirmation as it is stored."""
        arms = {"best": self.best, "default": self.rival}
        return {"solver": self.solver, "role": self.role} | {
            name: {"levels": dict(arm.levels), "runs": [_sums(outcome) for outcome in arm.outcomes]}
            for name, arm in arms.items()
        }

    @classmethod
    def from_json(cls, stored: Mapping[str, Any]) -> "Confirmation":
        """Undo `to_json`."""
        best, rival = (
            Arm(stored[name]["levels"], tuple(Outcome(**run) for run in stored[name]["runs"]))
            for name in ("best", "default")
        )
        return cls(best, rival, stored["solver"], stored.get("role", DEFAULT))


def _sums(outcome: Outcome) -> dict[str, Any]:
    return {name: value for name, value in outcome._asdict().items() if name != "gaps"}


def runner_up(analysis: Analysis) -> Levels | None:
    """Return the second best, where that is the rival: if methods are compared, or the best is the default itself."""
    second, best = analysis.runner_up, analysis.ranking[0]
    if second and (analysis.compares_methods or _is_default(analysis.experiment.design, best.setting)):
        return second.setting
    return None


def rival_role(analysis: Analysis) -> str:
    """Return what the best setting is to be confirmed against."""
    return RUNNER_UP if runner_up(analysis) else DEFAULT


def _is_default(design: Design, setting: Levels) -> bool:
    """Whether a lone method's setting, with the factors that have one level, is what the method does unasked."""
    levels = {name: levels[0] for name, levels in design.factors if name not in (METHOD, SET)} | dict(setting)
    return all(level in (design.parameter(name).default, _AUTOMATIC.get(name)) for name, level in levels.items())


def needs_confirming(analysis: Analysis) -> bool:
    """Whether a setting was chosen, and fresh seeds could change how it compares with its rival."""
    first_two = analysis.ranking[:2]
    is_exact = all(best.part.is_exact and not best.part.method.seeded for best in first_two)
    return bool(first_two[0].setting) and not is_exact and not analysis.table.is_constant


def confirm(
    design: Design,
    sets: Sets,
    best: Levels,
    workers: Workers,
    on_progress: Callable[[int], None] = lambda _: None,
    cancel: Event | None = None,
    second: Levels | None = None,
) -> Confirmation | None:
    """Run `best` and its rival as further replicates, whose seeds the experiment has not used. None if cancelled.

    The rival is the runner-up `second`, or else the same method with the factors left at their defaults.
    """

    def whole(setting: Levels) -> Levels:
        factors = design.factors_of(design.setting({METHOD: design.methods[0].name, **setting})[0])
        return {name: levels[0] for name, levels in factors if name != SET} | dict(setting)

    arms = whole(best), whole(second) if second else {METHOD: design.methods[0].name}
    runs = [Run(number, arms[number % 2], design.replicates + 1 + number // 2) for number in range(2 * REPEATS)]
    outcomes: dict[int, Outcome] = {}
    with closing(workers.execute(design, sets, runs, cancel or Event())) as batches:
        for batch in batches:
            outcomes |= batch
            on_progress(len(outcomes))
    if len(outcomes) < len(runs):
        return None
    best_arm, rival_arm = (
        Arm(levels, tuple(outcomes[run.number]._replace(gaps=()) for run in runs[side::2]))
        for side, levels in enumerate(arms)
    )
    return Confirmation(best_arm, rival_arm, solver_version(), RUNNER_UP if second else DEFAULT)
