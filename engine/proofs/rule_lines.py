"""An instance's rules as the lines of a proof."""

from collections.abc import Iterator

from ..model import Instance
from ..rules.conflicts import Conflicts
from ..rules.groups import Groups
from ..rules.measures import Measure
from .leaves import line
from .prover import NoProofError


def rule_lines(instance: Instance) -> Iterator[str]:
    """Yield every rule, whether it can bind or not."""
    conflicts = []
    for rule in instance.rules:
        if isinstance(rule, Measure):
            yield line("amounts", *(-1 if limit is None else limit for limit in rule.limits), *rule.amounts.tolist())
        elif isinstance(rule, Groups):
            pairs = ((kind, group) for kind, own in enumerate(rule.members.sets) for group in own)
            yield line("groups", rule.most, *(number for pair in pairs for number in pair))
        elif isinstance(rule, Conflicts):
            conflicts.append(rule)
        else:
            raise NoProofError(f"a proof has no words for {rule.title}")
    if conflicts:
        yield from _conflict_lines(conflicts)


def _conflict_lines(rules: list[Conflicts]) -> Iterator[str]:
    """Write several rules as one: of n rules, label a of rule r becomes a * n + r."""
    labels: list[int] = []
    apart: dict[int, list[int]] = {}
    for offset, rule in enumerate(rules):
        for kind, own in enumerate(rule.traits()):
            labels += [number for label in own for number in (kind, label * len(rules) + offset)]
        for first, second in rule.apart.tolist():
            apart.setdefault(first * len(rules) + offset, []).append(second * len(rules) + offset)
    yield line("labels", *labels)
    yield from (line("apart", label, *others) for label, others in apart.items())
