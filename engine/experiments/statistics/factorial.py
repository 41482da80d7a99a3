"""One method's part of an experiment: a balanced factorial in the method's own factors, with its own noise."""

from collections import defaultdict
from collections.abc import Mapping
from itertools import product
from typing import NamedTuple

import numpy as np
from scipy.special import stdtrit

from ...errors import InputError
from ...methods import Method
from ...model import Floats
from ...result import Value
from ..design import METHOD, SET, Design, Levels
from ..trial import RESPONSES, Outcome, Outcomes
from .anova import anova

CONFIDENCE = 0.95
SIGNIFICANCE = round(1 - CONFIDENCE, 9)


class Noise(NamedTuple):
    """The estimated variance of some means: 0 where they are exact, and NaN where nothing measures it.

    A variance is a sum of independent parts, and `doubt` the sum of each part's square over its degrees of
    freedom. Satterthwaite's degrees of freedom are variance² / doubt, so a part that is exact adds none.
    """

    variance: Floats
    doubt: Floats

    def of_mean(self, axis: int | None = None) -> "Noise":
        """Return the noise of the mean of these means."""
        count = self.variance.size if axis is None else self.variance.shape[axis]
        return Noise(np.asarray(self.variance.sum(axis) / count**2), np.asarray(self.doubt.sum(axis) / count**4))

    def of_difference(self, other: "Noise") -> "Noise":
        """Return the noise of these means less some independent others. Its margins are Welch's."""
        return Noise(np.asarray(self.variance + other.variance), np.asarray(self.doubt + other.doubt))

    def at(self, place: tuple[int, ...]) -> "Noise":
        """Return the noise of the means at one place."""
        return Noise(np.asarray(self.variance[place]), np.asarray(self.doubt[place]))

    def margins(self) -> Floats:
        """Return half the width of each mean's confidence interval, by Student's t."""
        df = np.divide(self.variance**2, self.doubt, out=np.ones_like(self.variance), where=self.doubt > 0)
        return np.asarray(stdtrit(df, (1 + CONFIDENCE) / 2) * np.sqrt(self.variance))


class Factorial:
    """`values` has an axis for each of `levels`, and a last one for the replicates. Numeric levels increase."""

    def __init__(
        self, method: Method, levels: Mapping[str, tuple[Value, ...]], cells: list[list[Outcome]], response: str
    ) -> None:
        self.method, self.levels, self._cells = method, levels, cells
        self._shape = tuple(map(len, levels.values()))
        self._responses = {
            name: np.array([[getattr(run, name) for run in cell] for cell in cells], float).reshape(*self._shape, -1)
            for name in RESPONSES
        }
        self.values = self._responses[response]
        self.replicates = self.values.shape[-1]
        agree = not np.ptp(self.values, axis=-1).any()
        draws_nothing = not method.seeded and not any(run.cut_short for cell in cells for run in cell)
        self.is_exact = response != "seconds" and agree and (draws_nothing or self.replicates > 1)
        self.table = anova(self.values, list(levels), self.is_exact, block=SET)

    @property
    def parameters(self) -> tuple[str, ...]:
        """The factors that make a setting: all but the set."""
        return tuple(name for name in self.levels if name != SET)

    def means(self, *factors: str, response: str | None = None) -> Floats:
        """Return the mean at each combination of these factors' levels, with an axis for each, in their order."""
        return self._averaged(self._responses[response] if response else self.values, factors)

    def noise(self, *factors: str) -> Noise:
        """Return the noise of `means(*factors)`, each from the replicates of the treatments that it is the mean of.

        Without replicates, or where those happen to agree while others do not, it is from the table's error.
        """
        shape, error = self.means(*factors).shape, self.table.error
        runs = self.values.size / np.prod(shape)
        if self.is_exact or not error.ms:
            same = np.full(shape, 0.0 if self.is_exact else np.nan)
            return Noise(same, same)
        pooled = np.full(shape, error.ms / runs)
        if self.replicates == 1:
            return Noise(pooled, np.asarray(pooled**2 / error.df))
        cells = self.values.var(axis=-1, ddof=1, keepdims=True)
        variance = self._averaged(cells, factors) / runs
        doubt = self._averaged(cells**2, factors) * self.replicates / runs**3 / (self.replicates - 1)
        is_seen = self._averaged(np.ptp(self.values, axis=-1, keepdims=True), factors) > 0
        return Noise(np.where(is_seen, variance, pooled), np.where(is_seen, doubt, pooled**2 / error.df))

    def instance_gaps(self, setting: Levels) -> Floats | None:
        """Return a setting's gap on each instance, a row for each replicate; None if they were not stored."""
        place = tuple(slice(None) if name == SET else known.index(setting[name]) for name, known in self.levels.items())
        cells = [self._cells[at] for at in np.ravel(np.arange(len(self._cells)).reshape(self._shape)[place])]
        if not all(run.gaps for cell in cells for run in cell):
            return None
        return np.hstack([np.array([run.gaps for run in cell], float) for cell in cells])

    def _averaged(self, values: Floats, factors: tuple[str, ...]) -> Floats:
        kept = [list(self.levels).index(name) for name in factors]
        moved = np.moveaxis(values, kept, range(len(kept)))
        return np.asarray(moved.mean(axis=tuple(range(len(kept), values.ndim))))


def factorials(design: Design, outcomes: Outcomes, response: str) -> list[Factorial]:
    """Split a finished experiment by method. Runs that differ only in what their method lacks are replicates."""
    missing = sum(number not in outcomes for number in range(design.run_count))
    if missing:
        raise InputError(f"{missing:,} of the {design.run_count:,} runs are missing; finish them to analyse it.")
    own = {method.name: _own_levels(design, method) for method in design.methods}
    cells: defaultdict[tuple[Value, ...], list[Outcome]] = defaultdict(list)
    for run in design.runs():
        method = str(run.levels.get(METHOD, design.method))
        cells[method, *(run.levels[name] for name in own[method])].append(outcomes[run.number])
    return [
        Factorial(method, levels, [cells[method.name, *cell] for cell in product(*levels.values())], response)
        for method, levels in zip(design.methods, own.values(), strict=True)
    ]


def _is_number(level: Value) -> bool:
    return isinstance(level, int | float) and not isinstance(level, bool)


def _own_levels(design: Design, method: Method) -> dict[str, tuple[Value, ...]]:
    return {
        name: tuple(sorted(levels, key=lambda level: float(str(level)))) if all(map(_is_number, levels)) else levels
        for name, levels in design.factors_of(method)
        if len(levels) > 1
    }
