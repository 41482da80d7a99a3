"""A comparison: which methods run on which sets. It is written as a page's address, and as a job's request."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from ..errors import InputError
from ..limits import DEFAULT_TIME_LIMIT
from ..methods import METHODS, find_method
from ..model import Instance
from ..runs.results import Run
from ..solve import check_run

MAX_SEEDS = 100  # each repeats every random method on every instance

Query = Mapping[str, Sequence[str]]


@dataclass(frozen=True)
class Comparison:
    """Checked settings. `parameters` keeps, for each method, only the values that differ from its defaults."""

    sets: tuple[str, ...] = ("gen-uniform-120", "gen-triplets-60")
    methods: tuple[str, ...] = ("auto", "ffd", "mbs", "augnn", "vns")
    parameters: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)
    seeds: tuple[int, ...] = (0,)
    time_limit: float = DEFAULT_TIME_LIMIT

    def __post_init__(self) -> None:
        if not self.sets or not self.methods:
            raise InputError("Choose at least one set and one method.")
        for seed in self.seeds:
            check_run(seed, self.time_limit)
        chosen = {find_method(name).name for name in self.methods}
        changed = {name: _changed(name, given) for name, given in self.parameters.items()}
        object.__setattr__(self, "sets", tuple(dict.fromkeys(self.sets)))
        object.__setattr__(self, "methods", tuple(name for name in METHODS if name in chosen))
        object.__setattr__(self, "parameters", {name: changed[name] for name in self.methods if changed.get(name)})

    @classmethod
    def from_query(cls, query: Query) -> "Comparison":
        """Read `set`, `method`, `param` (as `augnn.alpha=2.1e-6`), `seeds` and `limit`, each with a default."""
        parameters: dict[str, dict[str, str]] = {}
        for text in query.get("param", ()):
            if not (match := re.fullmatch(r"([\w-]+)\.(\w+)=(.*)", text)):
                raise InputError(f"A parameter is written as augnn.iterations=1500, not {text[:60]!r}.")
            parameters.setdefault(match[1], {})[match[2]] = match[3]
        limit = (query.get("limit") or [str(DEFAULT_TIME_LIMIT)])[-1]
        try:
            seconds = float(limit)
        except ValueError:
            raise InputError(f"The time limit must be a number of seconds, not {limit[:40]!r}.") from None
        return cls(
            tuple(query.get("set") or cls.sets),
            tuple(query.get("method") or cls.methods),
            parameters,
            parse_seeds(",".join(query.get("seeds") or ["0"])),
            seconds,
        )

    def query(self) -> dict[str, list[str]]:
        """Return what `from_query` reads."""
        settings = [f"{m}.{name}={value}" for m, given in self.parameters.items() for name, value in given.items()]
        query = {
            "set": list(self.sets),
            "method": list(self.methods),
            "param": settings,
            "seeds": [",".join(map(str, self.seeds))],
            "limit": [repr(float(self.time_limit)).removesuffix(".0")],
        }
        return {key: values for key, values in query.items() if values}

    @property
    def title(self) -> str:
        """The methods and the sets, in a line."""
        return f"{', '.join(self.methods)} on {', '.join(self.sets)}"

    def seeds_of(self, method: str) -> tuple[int, ...]:
        """Return the seeds that a method runs with: just one if it has no random choices."""
        return self.seeds if METHODS[method].seeded else (0,)

    def runs(self, instance: Instance, method: str) -> list[Run]:
        """Return a run for each of the method's seeds."""
        parameters = self.parameters.get(method, {})
        return [Run(instance, method, parameters, seed, self.time_limit) for seed in self.seeds_of(method)]


def parse_seeds(text: str) -> tuple[int, ...]:
    """Read seeds such as `0`, `1-5` or `1, 4, 9`."""
    seeds: set[int] = set()
    for part in re.split(r"[,;\s]+", re.sub(r"\s*[-–]\s*", "-", text.strip(", "))):
        match = re.fullmatch(r"(\d{1,19})(?:-(\d{1,19}))?", part, re.ASCII)
        if match is None or (last := int(match[2] or match[1])) < (first := int(match[1])):
            raise InputError(f"Seeds are whole numbers, written as 0, as 1-5 or as 1, 4, 9, not {text[:40]!r}.")
        seeds.update(range(first, min(last, first + MAX_SEEDS) + 1))
        if len(seeds) > MAX_SEEDS:
            raise InputError(f"A comparison may have {MAX_SEEDS} seeds at most.")
    return tuple(sorted(seeds))


def _changed(name: str, given: Mapping[str, Any]) -> dict[str, Any]:
    method = find_method(name)
    return {key: value for key, value in method.settings(given).items() if value != method.parameter(key).default}
