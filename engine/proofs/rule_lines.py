"""An instance's rules as the lines of a proof."""

from collections.abc import Iterable, Iterator

from ..model import Instance
from ..rules.conflicts import Conflicts
from ..rules.groups import Groups
from ..rules.measures import Measure
from ..rules.mitres import Mitres
from .prover import NoProofError

RuleLine = tuple[str, list[int]]  # its word and its numbers


def rule_lines(instance: Instance) -> Iterator[RuleLine]:
    """Yield every rule, whether it can bind or not."""
    conflicts = []
    for rule in instance.rules:
        if isinstance(rule, Measure):
            yield "amounts", [*(-1 if limit is None else limit for limit in rule.limits), *rule.amounts.tolist()]
        elif isinstance(rule, Groups):
            yield "groups", [rule.most, *_with_kinds(rule.members.sets)]
        elif isinstance(rule, Mitres):
            shapes = (rule.ways[shape] for shape in rule.shape_of.tolist())
            yield from (("ends", [number for way in shape for end in way for number in end]) for shape in shapes)
        elif isinstance(rule, Conflicts):
            conflicts.append(rule)
        else:
            raise NoProofError(f"a proof has no words for {rule.title}")
    if conflicts:
        yield from _conflict_lines(conflicts)


def _conflict_lines(rules: list[Conflicts]) -> Iterator[RuleLine]:
    """Write several rules as one: of n rules, label a of rule r becomes a * n + r."""
    labels: list[int] = []
    apart: dict[int, list[int]] = {}
    for offset, rule in enumerate(rules):
        labels += _with_kinds([label * len(rules) + offset for label in own] for own in rule.traits())
        for first, second in (rule.apart * len(rules) + offset).tolist():
            apart.setdefault(first, []).append(second)
    yield "labels", labels
    yield from (("apart", [label, *others]) for label, others in apart.items())


def _with_kinds(sets: Iterable[Iterable[int]]) -> list[int]:
    """Return each kind's sets as pairs of the kind and one set."""
    return [number for kind, own in enumerate(sets) for member in own for number in (kind, member)]
