"""A named set of instances, and the shape in which one of them is stored."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Any

from ..model import Instance, Stock


@dataclass(frozen=True, eq=False)
class BenchmarkSet:
    """Instances that are reported together."""

    name: str
    instances: tuple[Instance, ...]
    built_optima: Mapping[str, int] = field(default_factory=dict)  # by fingerprint, where a generator knows them

    @cached_property
    def labels(self) -> tuple[str, ...]:
        """The instances' names, numbered where two are the same, so that a name finds one instance."""
        return told_apart(instance.name for instance in self.instances)


def told_apart(names: Iterable[str]) -> tuple[str, ...]:
    """Return the names in their order, equal ones as `a`, `a (2)` and so on."""
    labels: dict[str, None] = {}
    seen: Counter[str] = Counter()
    for name in names:
        label = name
        while label in labels:
            seen[name] += 1
            label = f"{name} ({seen[name] + 1})"
        labels[label] = None
    return tuple(labels)


def instance_to_json(instance: Instance) -> dict[str, Any]:
    """Return an instance with one unlimited stock as the catalogue and the experiments store it."""
    return {
        "name": instance.name,
        "unit": str(instance.unit),
        "capacity": instance.capacity,
        "sizes": instance.sizes.tolist(),
        "counts": instance.counts.tolist(),
    }


def instance_from_json(stored: Mapping[str, Any]) -> Instance:
    """Undo `instance_to_json`."""
    stock = (Stock(stored["capacity"]),)
    return Instance(stored["sizes"], stored["counts"], stock, stored["name"], Fraction(stored["unit"]))
