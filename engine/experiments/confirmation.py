"""The best setting run again on fresh seeds, beside the default. The best of many noisy runs is partly luck."""

from collections.abc import Callable, Mapping
from contextlib import closing
from dataclasses import dataclass
from threading import Event
from typing import Any

import numpy as np

from ..model import Floats
from ..version import solver_version
from .analysis import CONFIDENCE, loss, margin
from .cases import Sets
from .design import METHOD, SET, Design, Levels, Run, parameters_of
from .runner import Workers
from .trial import Outcome
from .wording import amount_text, interval_text, number_text, setting_text

REPEATS = 10  # of each of the two settings, as the paper repeats its final ones


@dataclass(frozen=True)
class Arm:
    """A setting, and its runs on all the experiment's instances."""

    levels: Levels
    outcomes: tuple[Outcome, ...]

    def describe(self, design: Design) -> str:
        """Write the method with its value for each of the design's factors, a default included."""
        method, given = design.setting(self.levels)
        values = {name: value for name, value in method.settings(given).items() if name in design.names}
        settings = setting_text({name: "automatic" if value is None else value for name, value in values.items()})
        return f"{method.name} with {settings}" if settings else method.name

    def values(self, response: str) -> Floats:
        """Return a response of each run."""
        return np.array([getattr(outcome, response) for outcome in self.outcomes], np.float64)

    def interval(self, response: str) -> tuple[float, float]:
        """Return a response's mean, and half the width of its confidence interval."""
        values = self.values(response)
        return float(values.mean()), margin(float(values.var(ddof=1)) / len(values), len(values) - 1)


@dataclass(frozen=True)
class Confirmation:
    """Both arms are run by one version of the solvers, which may be later than the experiment's."""

    best: Arm
    default: Arm
    solver: str

    def verdict(self, response: str) -> str:
        """Say whether the best setting beats the default, by Welch's interval for the difference."""
        best, default = self.best.values(response), self.default.values(response)
        gain = float(loss(response, default).mean() - loss(response, best).mean())
        parts = [float(values.var(ddof=1)) / len(values) for values in (best, default)]
        noise = sum(parts)
        half = margin(noise, (len(best) - 1) * noise**2 / sum(part**2 for part in parts)) if noise else 0.0
        found = (
            f"on {len(best)} fresh seeds the setting gave {amount_text(response, float(best.mean()))}, "
            f"against {number_text(float(default.mean()))} for the default"
        )
        amount = interval_text(abs(gain), half) + (f" at {100 * CONFIDENCE:.0f} % confidence" if half else "")
        if abs(gain) <= half:
            return f"No clear difference: {found}."
        if gain > 0:
            return f"Confirmed: {found}. It is better by {amount}."
        return f"Not confirmed: {found}. The default is better by {amount}."

    def to_json(self) -> dict[str, Any]:
        """Return the confirmation as it is stored."""
        arms = {"best": self.best, "default": self.default}
        return {"solver": self.solver} | {
            name: {"levels": dict(arm.levels), "runs": [outcome._asdict() for outcome in arm.outcomes]}
            for name, arm in arms.items()
        }

    @classmethod
    def from_json(cls, stored: Mapping[str, Any]) -> "Confirmation":
        """Undo `to_json`."""
        best, default = (
            Arm(stored[name]["levels"], tuple(Outcome(**run) for run in stored[name]["runs"]))
            for name in ("best", "default")
        )
        return cls(best, default, stored["solver"])


def default_of(design: Design, best: Levels) -> Levels:
    """Return what `best` is compared with: its method with the factors left at their defaults.

    Where the choice of method is all that was tuned, the default is `auto`.
    """
    method, _ = design.setting(best)
    is_tuned = any(name in parameters_of([method]) for name in design.names)
    return {METHOD: method.name if is_tuned else "auto"}


def confirm(
    design: Design,
    sets: Sets,
    best: Levels,
    workers: Workers,
    on_progress: Callable[[int], None] = lambda _: None,
    cancel: Event | None = None,
) -> Confirmation | None:
    """Run both settings as further replicates, whose seeds the experiment has not used. None if cancelled."""
    settings = {name: levels[0] for name, levels in design.factors if name != SET} | dict(best)
    arms = settings, default_of(design, settings)
    runs = [Run(number, arms[number % 2], design.replicates + 1 + number // 2) for number in range(2 * REPEATS)]
    outcomes: dict[int, Outcome] = {}
    with closing(workers.execute(design, sets, runs, cancel or Event())) as batches:
        for batch in batches:
            outcomes |= batch
            on_progress(len(outcomes))
    if len(outcomes) < len(runs):
        return None
    best_arm, default_arm = (
        Arm(levels, tuple(outcomes[run.number] for run in runs[side::2])) for side, levels in enumerate(arms)
    )
    return Confirmation(best_arm, default_arm, solver_version())
