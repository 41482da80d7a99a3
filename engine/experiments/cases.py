"""The instances of an experiment, each with the reference that its gap is measured from."""

import hashlib
import json
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from ..benchmarks.optima import Basis
from ..benchmarks.sets import instance_from_json, instance_to_json
from ..model import Instance


class Case(NamedTuple):
    """An instance, and the number of bins that counts as no gap in every run of the experiment."""

    instance: Instance
    reference: int
    kind: Basis  # where the reference comes from

    @property
    def worst_cost(self) -> int:
        """What no packing counts as: the dearest bin for every item, and always more than the reference."""
        dearest = max(stock.price for stock in self.instance.stock)
        return max(self.instance.item_count * dearest, self.reference + 1)


Sets = Mapping[str, Sequence[Case]]  # by a name that is unique in the experiment


class SetSummary(NamedTuple):
    """All that showing an experiment needs to know of one of its sets."""

    name: str
    digest: str  # of the instances' content, in any order and under any names
    references: Mapping[str, int]  # how many instances have each kind of reference

    @property
    def size(self) -> int:
        """How many instances it has."""
        return sum(self.references.values())


def summarise(name: str, cases: Sequence[Case]) -> SetSummary:
    """Return the summary of a set. Units are part of its digest, because the network's step depends on them."""
    content = sorted(f"{case.instance.fingerprint} {case.instance.unit}" for case in cases)
    digest = hashlib.sha256(json.dumps(content).encode()).hexdigest()[:24]
    return SetSummary(name, digest, dict(Counter(case.kind for case in cases)))


def sets_to_json(sets: Sets) -> list[dict[str, Any]]:
    """Return the sets as they are stored, and as they are sent to a cluster."""
    return [{"name": name, "instances": [_case_to_json(case) for case in cases]} for name, cases in sets.items()]


def sets_from_json(stored: Sequence[Mapping[str, Any]]) -> Sets:
    """Undo `sets_to_json`."""
    return {entry["name"]: [_case_from_json(case) for case in entry["instances"]] for entry in stored}


def _case_to_json(case: Case) -> dict[str, Any]:
    return instance_to_json(case.instance) | {"reference": case.reference, "reference_kind": case.kind}


def _case_from_json(stored: Mapping[str, Any]) -> Case:
    return Case(instance_from_json(stored), stored["reference"], stored["reference_kind"])
