"""A named set of instances, and the shape in which one of them is stored."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import astuple, dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Any

from ..arrays import frozen_ints
from ..errors import InputError
from ..model import Instance, Stock
from ..model.lines import Lines
from ..rules.conflicts import Conflicts
from ..rules.groups import Groups
from ..rules.measures import Measure
from ..rules.mitres import End, Mitres
from ..rules.rule import Rule


@dataclass(frozen=True, eq=False)
class BenchmarkSet:
    """Instances that are reported together."""

    name: str
    instances: tuple[Instance, ...]
    built_optima: Mapping[str, int] = field(default_factory=dict)  # by fingerprint, where a generator knows them
    cost_steps: tuple[Fraction, ...] = ()  # of a shop's orders: what a cost of 1 stands for in each instance
    in_money: bool = False  # and not in bins
    notes: tuple[str, ...] = ()  # on what was left out of it

    @property
    def is_of_orders(self) -> bool:
        """Whether its instances are the materials of a shop's orders."""
        return bool(self.cost_steps)

    @cached_property
    def steps(self) -> tuple[Fraction, ...]:
        """For each instance, what its costs are multiplied by to be in the set's money or bins."""
        return self.cost_steps or (Fraction(1),) * len(self.instances)

    @cached_property
    def labels(self) -> tuple[str, ...]:
        """The instances' names, numbered where two are the same, so that a name finds one instance."""
        return told_apart(instance.name for instance in self.instances)


def scaled(cost: int, step: Fraction) -> float:
    """Return an instance's cost in its set's money or bins. A whole step leaves it whole."""
    return cost * step.numerator if step.denominator == 1 else float(cost * step)


def check_one_unit(sets: Iterable[BenchmarkSet]) -> None:
    """Refuse sets whose gaps cannot be added."""
    names = {found.in_money: found.name for found in sets}
    if len(names) > 1:
        raise InputError(f"Gaps are in money for {names[True]} and in bins for {names[False]}; take one at a time.")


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
    """Return an instance as the catalogue and the experiments store it."""
    stored: dict[str, Any] = {
        "name": instance.name,
        "unit": str(instance.unit),
        "capacity": instance.capacity,
        "sizes": instance.sizes.tolist(),
        "counts": instance.counts.tolist(),
    }
    if instance.stock != (Stock(instance.capacity),):
        stored["stock"] = [astuple(stock) for stock in instance.stock]
    if instance.most_pieces or instance.most_sizes:
        stored["machine"] = [instance.most_pieces, instance.most_sizes]
    if instance.rules:
        stored["rules"] = [_rule_to_json(rule) for rule in instance.rules]
    if instance.lines:
        stored["lines"] = [numbers.tolist() for numbers in instance.lines]
    return stored


def instance_from_json(stored: Mapping[str, Any]) -> Instance:
    """Undo `instance_to_json`."""
    stock = tuple(Stock(*line) for line in stored.get("stock", [[stored["capacity"]]]))
    rules = tuple(map(_rule_from_json, stored.get("rules", ())))
    most_pieces, most_sizes = stored.get("machine", (None, None))
    lines = Lines(*map(frozen_ints, stored["lines"])) if "lines" in stored else None
    unit = Fraction(stored["unit"])
    return Instance(
        stored["sizes"], stored["counts"], stock, stored["name"], unit, most_pieces, most_sizes, rules, lines
    )


def _rule_to_json(rule: Rule) -> dict[str, Any]:
    if isinstance(rule, Measure):
        return {"name": rule.name, "amounts": rule.amounts.tolist(), "limits": rule.limits, "unit": str(rule.unit)}
    if isinstance(rule, Conflicts):
        return {"name": rule.name, "labels": rule.members.sets, "apart": rule.apart.tolist()}
    if isinstance(rule, Groups):
        return {"name": rule.name, "groups": rule.members.sets, "most": rule.most}
    if isinstance(rule, Mitres):
        return {"ways": [rule.ways[shape] for shape in rule.shape_of.tolist()]}
    raise InputError(f"A benchmark set cannot hold {rule.title}.")


def _rule_from_json(stored: Mapping[str, Any]) -> Rule:
    if "amounts" in stored:
        return Measure(stored["amounts"], stored["limits"], stored["name"], Fraction(stored["unit"]))
    if "ways" in stored:
        return Mitres([[(End(*start), End(*end)) for start, end in ways] for ways in stored["ways"]], as_listed=True)
    if "labels" in stored:
        return Conflicts(stored["labels"], stored["apart"], stored["name"])
    return Groups(stored["groups"], stored["most"], stored["name"])
