"""A named set of instances."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

from ..model import Instance


@dataclass(frozen=True, eq=False)
class BenchmarkSet:
    """Instances that are reported together."""

    name: str
    instances: tuple[Instance, ...]
    built_optima: Mapping[str, int] = field(default_factory=dict)  # by fingerprint, where a generator knows them

    @cached_property
    def labels(self) -> tuple[str, ...]:
        """The instances' names, numbered where two are the same, so that a name finds one instance."""
        labels: dict[str, None] = {}
        seen: Counter[str] = Counter()
        for instance in self.instances:
            label = instance.name
            while label in labels:
                seen[instance.name] += 1
                label = f"{instance.name} ({seen[instance.name] + 1})"
            labels[label] = None
        return tuple(labels)
