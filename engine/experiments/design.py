"""A full factorial design: factors with their levels, the settings that stay fixed, and replicates."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import product
from typing import Any, NamedTuple

from ..errors import InputError
from ..limits import DEFAULT_TIME_LIMIT, MAX_FACTORS, MAX_RUNS
from ..methods import METHODS, Method, find_method
from ..own.method import OwnMethod
from ..parameters import Parameter
from ..result import Value
from ..solve import check_run

METHOD, SET = "method", "set"  # the two factors that are no method's parameter

Levels = Mapping[str, Value]  # one treatment: a level for each factor that applies to its method


class Factor(NamedTuple):
    """Something that the experiment varies, and the values that it takes."""

    name: str
    levels: tuple[Value, ...]


class Run(NamedTuple):
    """One replicate of one treatment. Runs are numbered from 0, in the order of `Design.runs`; replicates from 1."""

    number: int
    levels: Levels
    replicate: int


@dataclass(frozen=True)
class Design:
    """What to run. Levels and fixed settings may be given as text; they are checked and held as their own types.

    With `method` among the factors, a parameter is nested in the methods that have it: the others run without it.
    Version 1.0 ran those others at each of its levels too. Its designs are `crossed`, which numbers their stored runs.
    """

    method: str | None
    factors: tuple[Factor, ...]
    replicates: int = 1
    fixed: Mapping[str, Value] = field(default_factory=dict)
    seed: int = 0
    time_limit: float = DEFAULT_TIME_LIMIT
    crossed: bool = False
    own: tuple[OwnMethod, ...] = ()  # the analyst's methods among them, as their files were when it was designed

    def __post_init__(self) -> None:
        check_run(self.seed, self.time_limit)
        self._check_names()
        if self.method is not None:
            self._method(self.method)
        if METHOD in self.names:
            object.__setattr__(self, "method", None)
        object.__setattr__(self, "own", tuple(each for each in self.methods if isinstance(each, OwnMethod)))
        object.__setattr__(self, "factors", tuple(map(self._checked, self.factors)))
        object.__setattr__(self, "fixed", {name: self._fixed_value(name) for name in self.fixed})
        object.__setattr__(self, "time_limit", float(self.time_limit))
        object.__setattr__(self, "crossed", self.crossed and self.has_nesting)
        self._check_size()

    def _method(self, name: str) -> Method:
        return next((method for method in self.own if method.name == name), None) or find_method(name)

    def _check_names(self) -> None:
        if self.method is None and METHOD not in self.names:
            raise InputError("Choose a method, or make the method a factor.")
        if len(self.factors) > MAX_FACTORS:
            raise InputError(f"A design may have {MAX_FACTORS} factors at most, not {len(self.factors)}.")
        for name, levels in self.factors:
            if self.names.count(name) > 1:
                raise InputError(f"The factor {name} is given twice; list all its levels at once.")
            if name in self.fixed:
                raise InputError(f"{name} is both a factor and a fixed setting; keep one of the two.")
            if not levels:
                raise InputError(f"The factor {name} has no levels; give it two or more.")

    def _checked(self, factor: Factor) -> Factor:
        levels: list[Value]
        if factor.name == METHOD:
            levels = [method.name for method in self.methods]
        elif factor.name == SET:
            levels = [str(level) for level in factor.levels]
        else:
            levels = [self.parameter(factor.name).parse(str(level)) for level in factor.levels]
        seen = set()
        for level in levels:
            if level in seen:
                raise InputError(f"The factor {factor.name} has the level {level_text(level)} twice; remove one.")
            seen.add(level)
        return Factor(factor.name, tuple(levels))

    def _fixed_value(self, name: str) -> Value:
        owner = next((method for method in self.methods if name in parameters_of([method])), self.methods[0])
        return owner.parameter(name).parse(self.fixed[name])

    def _check_size(self) -> None:
        if not isinstance(self.replicates, int) or self.replicates < 1:
            raise InputError(f"The replicates must be a whole number, 1 or more, not {self.replicates}.")
        if self.treatment_count < 2:
            raise InputError("This design has a single treatment and nothing to compare; give a factor two levels.")
        if self.run_count > MAX_RUNS:
            raise InputError(
                f"This design has {self.run_count:,} runs, and the limit is {MAX_RUNS:,}; "
                f"use fewer levels or replicates."
            )

    @property
    def names(self) -> tuple[str, ...]:
        """The factors' names."""
        return tuple(factor.name for factor in self.factors)

    @property
    def varied(self) -> tuple[Factor, ...]:
        """The factors with more than one level: those that the analysis speaks of."""
        return tuple(factor for factor in self.factors if len(factor.levels) > 1)

    @property
    def methods(self) -> tuple[Method, ...]:
        """Every method that the design runs."""
        return tuple(self._method(str(name)) for name in dict(self.factors).get(METHOD, (self.method,)))

    @property
    def has_nesting(self) -> bool:
        """Whether some factor is a parameter that one of the methods lacks."""
        return any(len(self.factors_of(method)) < len(self.factors) for method in self.methods)

    @property
    def treatment_count(self) -> int:
        """How many combinations of levels are run."""
        return sum(map(combination_count, self._blocks()))

    @property
    def run_count(self) -> int:
        """Treatments times replicates."""
        return self.treatment_count * self.replicates

    def parameter(self, name: str) -> Parameter:
        """Return the parameter called `name`, of whichever of the design's methods has it."""
        known = parameters_of(self.methods)
        if name not in known:
            methods = " or ".join(method.name for method in self.methods)
            raise InputError(f"{name!r} is no factor of {methods}; choose from {', '.join([*known, METHOD, SET])}.")
        return known[name]

    def runs(self) -> Iterator[Run]:
        """Yield every run, last factor fastest. Where a parameter is nested, they go method by method."""
        treatments = (
            dict(zip((factor.name for factor in block), levels, strict=True))
            for block in self._blocks()
            for levels in product(*(factor.levels for factor in block))
        )
        for number, (levels, replicate) in enumerate(product(treatments, range(1, self.replicates + 1))):
            yield Run(number, levels, replicate)

    def factors_of(self, method: Method) -> tuple[Factor, ...]:
        """Return the factors that apply to one method, with that method as the only level of `method`."""
        own = {METHOD, SET, *parameters_of([method])}
        return tuple(
            Factor(name, (method.name,) if name == METHOD else levels) for name, levels in self.factors if name in own
        )

    def _blocks(self) -> list[tuple[Factor, ...]]:
        """Return the full factorials that the design is made of."""
        return list(map(self.factors_of, self.methods)) if self.has_nesting and not self.crossed else [self.factors]

    def setting(self, levels: Levels) -> tuple[Method, dict[str, Value]]:
        """Return the method of a treatment, and the parameters to give it."""
        method = self._method(str(levels.get(METHOD, self.method)))
        own = parameters_of([method])
        return method, {name: value for name, value in {**self.fixed, **levels}.items() if name in own}

    def to_json(self) -> dict[str, Any]:
        """Return the design as it is stored."""
        own = {"own": [method.to_json() for method in self.own]} if self.own else {}
        return {
            "method": self.method,
            "factors": [{"name": name, "levels": list(levels)} for name, levels in self.factors],
            "replicates": self.replicates,
            "fixed": dict(self.fixed),
            "seed": self.seed,
            "time_limit": self.time_limit,
            **own,
        } | ({"nested": True} if self.has_nesting and not self.crossed else {})

    @classmethod
    def from_json(cls, stored: Mapping[str, Any]) -> "Design":
        """Undo `to_json`."""
        factors = tuple(Factor(factor["name"], tuple(factor["levels"])) for factor in stored["factors"])
        settings = {name: stored[name] for name in ("replicates", "fixed", "seed", "time_limit")}
        own = tuple(map(_own_method, stored.get("own", ())))
        return cls(stored["method"], factors, **settings, crossed=not stored.get("nested"), own=own)


def _own_method(stored: Mapping[str, Any]) -> OwnMethod:
    """Return the method if it is here and unedited, and else what is remembered of it."""
    present = METHODS.get(stored["name"])
    if isinstance(present, OwnMethod) and present.version == stored["version"]:
        return present
    return OwnMethod.from_json(stored)


def combination_count(factors: Sequence[Factor]) -> int:
    """Return how many ways there are to take a level of each factor."""
    return math.prod(len(factor.levels) for factor in factors)


def parameters_of(methods: Sequence[Method]) -> dict[str, Parameter]:
    """Return the parameters of any of `methods`, by name."""
    return {parameter.name: parameter for method in methods for parameter in method.parameters}


def level_text(level: Value) -> str:
    """Write a level briefly and exactly, so that it reads back as itself: 2.1e-6, 3, paper."""
    if isinstance(level, float):
        return repr(level).removesuffix(".0").replace("e-0", "e-")
    return str(level)
