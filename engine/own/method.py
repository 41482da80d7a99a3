"""An analyst's function as a row of the table of methods."""

import math
from collections import Counter
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from ..errors import InputError, MethodError
from ..methods import Method
from ..model import Packing, Pattern
from ..parameters import Parameter
from ..result import Value
from ..search import Search
from .process import LOADING_SECONDS, Answer, ask

_FAULTS = {
    "missing": "{file} has no function {function}.",
    "arguments": "{function} in {file} must take sizes and capacity, and have a default for every other argument.",
    "shape": "{name} must return a list of whole sizes for each bin, and returned something else.",
    "exit": "{name} called sys.exit({status}) and returned no packing.",
    "exception": "{name} failed in {place} with {cause}.",
    "died": "{name} ended its process and returned no packing.",
    "time": "{name} ran past the time limit and was stopped.",
    "loading": f"{{file}} was still loading after {LOADING_SECONDS:g} s and was stopped.",
    "memory": "{name} took more than half of the machine's memory and was stopped.",
    "cancelled": "{name} was cancelled before it had a packing.",
}


@dataclass(frozen=True)
class Keyword(Parameter):
    """A keyword argument. Its default says what it takes: true or false, a number, a text, or with None anything."""

    @classmethod
    def of(cls, name: str, default: Value) -> "Keyword":
        """Return the parameter for an argument with this default."""
        return cls(name, str if isinstance(default, str) else float, default, "A keyword argument.", ())

    def parse(self, value: object) -> Value:
        """Return `value`, which may be text, as the function is to get it."""
        text = str(value).strip()
        if isinstance(self.default, str):
            return str(value)
        if isinstance(self.default, bool):
            if text.lower() not in ("true", "false", "1", "0"):
                raise InputError(f"{self.name} must be true or false, not {text!r}.")
            return text.lower() in ("true", "1")
        if (number := _number(text)) is not None:
            return float(text) if isinstance(self.default, float) else number
        if self.default is not None:
            raise InputError(f"{self.name} must be a number, not {text!r}.")
        return {"none": None, "true": True, "false": False}.get(text.lower(), text)


def _number(text: str) -> int | float | None:
    with suppress(ValueError):
        if math.isfinite(number := float(text)):
            return int(text) if text.isdecimal() else int(number) if number.is_integer() else number
    return None


@dataclass(frozen=True)
class OwnMethod(Method):
    """One version of a function in a file, whose name is `entry`. It runs `source`, whatever the file holds by now."""

    path: Path = field(default=Path(), compare=False)
    source: bytes | None = field(default=None, repr=False, compare=False)  # None: it is only remembered
    seeded: bool = True
    lists_items: bool = True

    @property
    def run(self) -> Callable[..., None]:
        """The method's function."""
        return self._pack

    def ask(self, time_limit: float, search: Search | None = None, **request: object) -> Answer:
        """Call the function in a process of its own; with no `sizes`, describe it. A failure is a `MethodError`."""
        if self.source is None:
            raise InputError(
                f"This needs {self.name} as its file was then. Name that file with --method, or start afresh."
            )
        request |= {"path": str(self.path), "source": self.source.hex(), "function": self.entry}
        answer = ask(request, time_limit, search.cancel if search else None)
        if "fault" in answer:
            file = self.path.name
            place = f"line {answer['line']} of {file}" if answer.get("line") else file
            words = {"name": self.name, "file": file, "function": self.entry, "place": place}
            raise MethodError(_FAULTS[answer["fault"]].format(**words, **answer))
        return answer

    def _pack(self, search: Search, /, **parameters: Value) -> None:
        instance = search.instance
        scale = instance.unit.numerator  # so that whole sizes reach the function as they were written
        sizes = [size * scale for size in np.repeat(instance.sizes, instance.counts).tolist()]
        capacity = instance.capacity * scale
        answer = self.ask(
            search.time_limit, search, sizes=sizes, capacity=capacity, parameters=parameters, seed=search.seed
        )
        if fault := _packing_fault(answer["bins"], sizes, capacity):
            raise MethodError(f"{self.name} returned a wrong packing: {fault}.")
        contents = (Counter(size // scale for size in held) for held in answer["bins"])
        patterns = (Pattern(0, 1, tuple(sorted(held.items(), reverse=True))) for held in contents)
        packing = Packing.from_patterns(instance, patterns)
        search.set_clock(answer["seconds"])
        search.offer(packing)

    def to_json(self) -> dict[str, Any]:
        """Return what a stored experiment remembers of the method: neither its code nor its path."""
        return {"name": self.name, "version": self.version, "defaults": self.settings({})}

    @classmethod
    def from_json(cls, stored: Mapping[str, Any]) -> "OwnMethod":
        """Return a method that can be shown, but not run."""
        parameters = tuple(Keyword.of(*each) for each in stored["defaults"].items())
        return cls(stored["name"], stored["name"], "", "", parameters, version=stored["version"])


def _packing_fault(bins: list[list[int]], sizes: list[int], capacity: int) -> str:
    """Say what `verify` would refuse, in the numbers that the function saw."""
    wanted, packed = Counter(sizes), Counter(size for held in bins for size in held)
    for size in packed - wanted:
        return f"the bins have {packed[size]:,} of size {size}, and the instance has {wanted[size]:,}"
    for size in wanted - packed:
        return f"an item of size {size} is missing"
    for number, held in enumerate(bins, 1):
        if not held:
            return f"bin {number:,} is empty"
        if sum(held) > capacity:
            return f"bin {number:,} is overfull, with {sum(held)} in a capacity of {capacity}"
    return ""
