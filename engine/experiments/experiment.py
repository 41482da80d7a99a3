"""An experiment: a design, the sets that it runs on, and the version of the solvers that run it."""

import hashlib
import json
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from ..benchmarks.optima import BOUND
from ..errors import InputError
from ..methods import Method
from ..model import Instance
from ..version import solver_version
from .cases import Sets, SetSummary, summarise
from .design import SET, Design


@dataclass(frozen=True)
class Experiment:
    """The same design on the same instances with the same solvers is the same experiment, and has the same `id`."""

    design: Design
    sets: tuple[SetSummary, ...]
    solver: str

    @classmethod
    def of(cls, design: Design, sets: Sets) -> "Experiment":
        """Return the experiment that this version would run; refuse it if a method cannot take an instance."""
        names = dict(design.factors).get(SET, tuple(sets))
        for name in names:
            if name not in sets:
                raise InputError(f"There is no set {name!r} in this experiment; choose from {', '.join(sets)}.")
        used = {name: cases for name, cases in sets.items() if name in names}
        if not used or not all(used.values()):
            raise InputError("Choose at least one set that has instances.")
        for method in design.methods:
            for cases in used.values():
                for case in cases:
                    _check(method, case.instance)
        return cls(design, tuple(summarise(name, cases) for name, cases in used.items()), solver_version())

    @cached_property
    def id(self) -> str:
        """What the store and the page's address know it by."""
        return hashlib.sha256(f"{self.question} {self.solver}".encode()).hexdigest()[:16]

    @cached_property
    def question(self) -> str:
        """Like `id`, but the same under any version of the solvers."""
        content = [self.design.to_json(), sorted((summary.name, summary.digest) for summary in self.sets)]
        return hashlib.sha256(json.dumps(content, sort_keys=True).encode()).hexdigest()[:16]

    @property
    def title(self) -> str:
        """A line that says what is varied, on what."""
        names = [summary.name for summary in self.sets]
        sets = ", ".join(names) if len(names) <= 3 else f"{len(names)} sets"
        method = f"{self.design.method}: " if self.design.method else ""
        joint = ", " if self.design.has_nesting else " × "
        return f"{method}{joint.join(factor.name for factor in self.design.varied)} on {sets}"

    @property
    def rests_on_bounds(self) -> bool:
        """Whether some instance's gap is measured from a bound, and not from its optimum."""
        return any(BOUND in summary.references for summary in self.sets)

    @property
    def in_money(self) -> bool:
        """Whether gaps are in money, and not in bins."""
        return any(summary.in_money for summary in self.sets)

    def select(self, sets: Sets) -> Sets:
        """Return those of `sets` that this experiment uses."""
        return {summary.name: sets[summary.name] for summary in self.sets}

    def to_json(self) -> dict[str, Any]:
        """Return the experiment as it is stored, and as experiment.json holds it."""
        return {"design": self.design.to_json(), "sets": [s._asdict() for s in self.sets], "solver": self.solver}

    @classmethod
    def from_json(cls, stored: Mapping[str, Any]) -> "Experiment":
        """Undo `to_json`."""
        sets = tuple(
            SetSummary(entry["name"], entry["digest"], entry["references"], entry.get("in_money", False))
            for entry in stored["sets"]
        )
        return cls(Design.from_json(stored["design"]), sets, stored["solver"])


def _check(method: Method, instance: Instance) -> None:
    try:
        method.check(instance)
    except InputError as error:
        raise InputError(f"{method.name} cannot take {instance.name}: {error}") from None
