"""The instances of an experiment, each with the reference that its gap is measured from."""

import hashlib
import json
from collections import Counter
from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from ..benchmarks.optima import Basis
from ..benchmarks.sets import instance_from_json, instance_to_json
from ..model import Instance


class Case(NamedTuple):
    """An instance, and the cost that counts as no gap in every run of the experiment."""

    instance: Instance
    reference: int
    kind: Basis  # where the reference comes from
    step: Fraction = Fraction(1)  # what a cost of 1 stands for, in money or in bins
    in_money: bool = False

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
    in_money: bool = False

    @property
    def size(self) -> int:
        """How many instances it has."""
        return sum(self.references.values())


def summarise(name: str, cases: Sequence[Case]) -> SetSummary:
    """Return the summary of a set. Units are part of its digest, because the network's step depends on them."""
    content = sorted(
        " ".join([case.instance.fingerprint, str(case.instance.unit), *map(str, _worth(case).values())])
        for case in cases
    )
    digest = hashlib.sha256(json.dumps(content).encode()).hexdigest()[:24]
    return SetSummary(name, digest, dict(Counter(case.kind for case in cases)), any(case.in_money for case in cases))


def _worth(case: Case) -> dict[str, Any]:
    """Return what a cost stands for; nothing where it counts whole bins, as in every stored benchmark."""
    return {"cost_step": str(case.step), "in_money": case.in_money} if case.in_money or case.step != 1 else {}


def sets_to_json(sets: Sets) -> list[dict[str, Any]]:
    """Return the sets as they are stored, and as they are sent to a cluster."""
    return [{"name": name, "instances": [_case_to_json(case) for case in cases]} for name, cases in sets.items()]


def sets_from_json(stored: Sequence[Mapping[str, Any]]) -> Sets:
    """Undo `sets_to_json`."""
    return {entry["name"]: [_case_from_json(case) for case in entry["instances"]] for entry in stored}


def _case_to_json(case: Case) -> dict[str, Any]:
    return instance_to_json(case.instance) | {"reference": case.reference, "reference_kind": case.kind} | _worth(case)


def _case_from_json(stored: Mapping[str, Any]) -> Case:
    worth = Fraction(stored.get("cost_step", 1)), stored.get("in_money", False)
    return Case(instance_from_json(stored), stored["reference"], stored["reference_kind"], *worth)
