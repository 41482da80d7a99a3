"""One response of a finished experiment: its ANOVA table, its means with their margins, and the best settings."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...model import Floats
from ...result import Value
from ..design import METHOD, SET
from ..experiment import Experiment
from ..trial import RESPONSES, Outcomes
from .factorial import Factorial, Noise, factorials
from .nested import nested_anova
from .paired import Pair, compare_pairs

_LABELS = {"gap": "Gap (bins)", "optima": "Optima (instances)", "seconds": "CPU time (s)"}
_BOUNDED_LABELS = _LABELS | {"gap": "Gap (bins, at most)", "optima": "Optima (instances, at least)"}


def label_of(experiment: Experiment, response: str) -> str:
    """Return a response's name and unit, which says so where it rests on a bound and not on an optimum."""
    if response == "gap" and experiment.in_money:
        return "Gap (cost, at most)" if experiment.rests_on_bounds else "Gap (cost)"
    return (_BOUNDED_LABELS if experiment.rests_on_bounds else _LABELS)[response]


def loss(response: str, values: Floats) -> Floats:
    """Return `values` turned so that less is better."""
    return -values if response == "optima" else values


class Best(NamedTuple):
    """A method at its best setting. The set is no setting: where it is a factor, the mean is over the sets too."""

    part: Factorial
    setting: dict[str, Value]  # with the method, where that is varied
    mean: float
    noise: Noise
    ties: int  # the method's other settings with the same mean
    losses: tuple[float, ...]  # to sort by: this response's, then the gap's, the optima's and the seconds'

    @property
    def margin(self) -> float:
        """Half the width of the mean's interval: 0 if the mean is exact, NaN if its noise is not known."""
        return float(self.noise.margins())

    def by_set(self) -> tuple[Floats, Noise]:
        """Return the mean on each set, with its noise."""
        factors = self.part.parameters
        place = tuple(self.part.levels[name].index(self.setting[name]) for name in factors)
        return self.part.means(*factors, SET)[place], self.part.noise(*factors, SET).at(place)


class Analysis:
    """Numeric levels are in increasing order here, however they were typed. Unfinished experiments are refused.

    Whatever is said of a parameter rests on the runs of the method that has it, and on no others.
    """

    def __init__(self, experiment: Experiment, outcomes: Outcomes, response: str) -> None:
        self.experiment, self.response, self.label = experiment, response, label_of(experiment, response)
        self.parts = factorials(experiment.design, outcomes, response)
        self.compares_methods = len(self.parts) > 1
        own = {name: levels for part in self.parts for name, levels in part.levels.items()}
        self.levels = {name: own.get(name, levels) for name, levels in experiment.design.varied}
        self.table = nested_anova(self.parts, list(self.levels)) if self.compares_methods else self.parts[0].table

    def part(self, *factors: str) -> Factorial | None:
        """Return the one method's runs that these factors' means rest on; None if they rest on every method's."""
        owners = [part for part in self.parts if set(factors) <= set(part.levels)]
        return owners[0] if len(owners) == 1 else None

    def partners(self, factor: str) -> list[str]:
        """Return the factors that are crossed with this one, the strongest first."""
        others = (name for name in self.by_share() if name != factor)
        return [name for name in others if {name, factor} == {METHOD, SET} or self.part(name, factor)]

    def means(self, *factors: str) -> Floats:
        """Return the mean at each combination of these factors' levels, with an axis for each, in their order."""
        if part := self.part(*factors):
            return part.means(*factors)
        each = np.array([part.means(*(name for name in factors if name != METHOD)) for part in self.parts])
        return np.moveaxis(each, 0, factors.index(METHOD)) if METHOD in factors else np.asarray(each.mean(axis=0))

    def margins(self, factor: str) -> Floats:
        """Return half the width of each level's confidence interval: 0 if exact, NaN if the noise is not known."""
        if part := self.part(factor):
            return part.noise(factor).margins()
        each = [part.noise() if factor == METHOD else part.noise(factor) for part in self.parts]
        noise = Noise(*map(np.array, zip(*each, strict=True)))
        return (noise if factor == METHOD else noise.of_mean(axis=0)).margins()

    @cached_property
    def ranking(self) -> list[Best]:
        """Each method at its best setting, the best first. Ties go to the gap, the optima, then the seconds."""
        return sorted(map(self._best, self.parts), key=lambda best: best.losses)

    @cached_property
    def runner_up(self) -> Best | None:
        """The second method at its best setting, or a lone method's second setting. None if there is only one."""
        if self.compares_methods:
            return self.ranking[1]
        return self._best(self.parts[0], rank=1) if self.parts[0].parameters else None

    @cached_property
    def pairs(self) -> list[Pair]:
        """The first of the ranking against each other method; nothing for the seconds, or without instances' gaps."""
        if not self.compares_methods or self.response == "seconds":
            return []
        losses = {}
        for best in self.ranking:
            if (gaps := best.part.instance_gaps(best.setting)) is None:
                return []
            losses[best.part.method.name] = (gaps if self.response == "gap" else gaps > 0).mean(axis=0)
        return compare_pairs(losses)[: len(losses) - 1]

    def by_share(self) -> list[str]:
        """Return the factors' names, the one with the largest main effect first."""
        ss = {source.name: source.ss for source in self.table.effects}
        return sorted(self.levels, key=lambda name: -ss[name])

    def _best(self, part: Factorial, rank: int = 0) -> Best:
        factors = part.parameters
        losses = [np.round(loss(name, part.means(*factors, response=name)), 9) for name in (self.response, *RESPONSES)]
        winner = int(np.lexsort([each.ravel() for each in reversed(losses)])[rank])
        place = tuple(map(int, np.unravel_index(winner, losses[0].shape)))
        setting: dict[str, Value] = {METHOD: part.method.name} if self.compares_methods else {}
        setting |= {name: part.levels[name][at] for name, at in zip(factors, place, strict=True)}
        mean, noise = part.means(*factors)[place], part.noise(*factors).at(place)
        ties = int((losses[0] == losses[0][place]).sum()) - 1
        return Best(part, setting, float(mean), noise, ties, tuple(float(each[place]) for each in losses))
