"""A named set of instances."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from ..model import Instance


@dataclass(frozen=True, eq=False)
class BenchmarkSet:
    """Instances that are reported together."""

    name: str
    instances: tuple[Instance, ...]
    built_optima: Mapping[str, int] = field(default_factory=dict)  # by fingerprint, where a generator knows them
