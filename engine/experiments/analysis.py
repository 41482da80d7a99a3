"""One response of a finished experiment: its ANOVA table, its means with their margins, and the best setting."""

from math import sqrt

import numpy as np
from scipy.special import stdtrit

from ..model import Floats
from ..result import Value
from .anova import anova
from .design import SET
from .experiment import Experiment
from .trial import RESPONSES, Outcomes

CONFIDENCE = 0.95
LABELS = {"gap": "Gap (bins)", "optima": "Optima (instances)", "seconds": "CPU time (s)"}


def loss(response: str, values: Floats) -> Floats:
    """Return `values` turned so that less is better."""
    return -values if response == "optima" else values


def margin(variance_of_mean: float, df: float) -> float:
    """Return half the width of a mean's confidence interval, by Student's t."""
    return float(stdtrit(df, (1 + CONFIDENCE) / 2)) * sqrt(variance_of_mean)


class Analysis:
    """Numeric levels are in increasing order here, however they were typed. Unfinished experiments are refused."""

    def __init__(self, experiment: Experiment, outcomes: Outcomes, response: str) -> None:
        self.experiment, self.response, self.label = experiment, response, LABELS[response]
        varied = experiment.design.varied
        orders = [
            range(len(f.levels)) if isinstance(f.levels[0], str) else np.array(f.levels).argsort() for f in varied
        ]
        self.levels = {f.name: tuple(f.levels[at] for at in order) for f, order in zip(varied, orders, strict=True)}
        self._responses = {name: experiment.values(outcomes, name)[np.ix_(*orders)] for name in RESPONSES}
        self.values = self._responses[response]
        self.table = anova(self.values, list(self.levels))

    def means(self, *factors: str) -> Floats:
        """Return the mean at each combination of these factors' levels, with an axis for each, in their order."""
        return self._means(self.values, factors)

    def margin(self, *factors: str) -> float | None:
        """Return half the width of those means' confidence intervals; None if the error has no degrees of freedom."""
        error = self.table.error
        if error.ms is None:
            return None
        return margin(error.ms * self.means(*factors).size / self.values.size, error.df)

    def best(self) -> tuple[dict[str, Value], float]:
        """Return the setting with the best mean, and that mean. Ties go to the gap, the optima, then the seconds.

        The set is no setting: where it is a factor, the mean is over the sets too.
        """
        factors = tuple(name for name in self.levels if name != SET)
        losses = [loss(name, self._means(self._responses[name], factors)) for name in (self.response, *RESPONSES)]
        winner = int(np.lexsort([np.round(each, 9).ravel() for each in reversed(losses)])[0])
        place = np.unravel_index(winner, losses[0].shape)
        setting = {name: self.levels[name][at] for name, at in zip(factors, place, strict=True)}
        return setting, float(self.means(*factors)[place])

    def by_share(self) -> list[str]:
        """Return the factors' names, the one with the largest main effect first."""
        ss = {source.name: source.ss for source in self.table.effects}
        return sorted(self.levels, key=lambda name: -ss[name])

    def _means(self, values: Floats, factors: tuple[str, ...]) -> Floats:
        kept = [list(self.levels).index(name) for name in factors]
        moved = np.moveaxis(values, kept, range(len(kept)))
        return np.asarray(moved.mean(axis=tuple(range(len(kept), values.ndim))))
