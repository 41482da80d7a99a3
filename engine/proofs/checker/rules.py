"""The checker's own twin of each rule: how a proof states it, whether a bin keeps it, and what it adds to a load."""

import math
from collections import Counter
from dataclasses import dataclass
from typing import ClassVar, NamedTuple, Protocol

from .ends import Bars, Piece, length_in_order
from .loads import Limits, Load
from .text import Head, require

Contents = list[tuple[int, int]]  # of one bin: kinds and their copies, in the order in which they lie there

_MOST_RULES, _MOST_CELLS = 2000, 20_000_000  # and rules x items, which bounds the memory
_MOST_IN_A_BAR = 10_000  # pieces with slanted ends
_MOST_COUNTED = 4  # labels that are apart from themselves and also become a measure, for the search's tables
_MOST_SHUNNED = 50_000_000  # labels in all loads, which bounds the memory


class Statement(NamedTuple):
    """All that a rule says, for comparing it with a source that lists items and stocks in another order."""

    whole: tuple[object, ...]
    by_kind: list[tuple[int, ...]]
    by_stock: tuple[int, ...] = ()


class Rule(Protocol):
    """A limit on the contents of one bin. Taking an item out of a bin never breaks it."""

    title: ClassVar[str]  # as in "bin 3 breaks a limit on a measure"

    def allows(self, stock: int, contents: Contents) -> bool:
        """Return whether one bin keeps the rule."""

    def add_to(self, loads: list[Load], limits: Limits, counts: list[int]) -> tuple[list[Load], Limits]:
        """Return each kind's load and the limits, with the rule. They must allow every bin that the rule allows."""

    def statement(self) -> Statement:
        """Return all that the rule says."""


@dataclass(frozen=True)
class Measure:
    """A bin holds at most its stock's limit of these amounts."""

    limits: list[int]  # for each stock; -1 is none
    amounts: list[int]
    title: ClassVar[str] = "a limit on a measure"

    def allows(self, stock: int, contents: Contents) -> bool:
        return not 0 <= self.limits[stock] < sum(self.amounts[kind] * copies for kind, copies in contents)

    def add_to(self, loads: list[Load], limits: Limits, counts: list[int]) -> tuple[list[Load], Limits]:
        total = sum(amount * count for amount, count in zip(self.amounts, counts, strict=True))
        is_size = not limits.rooms[0]
        if not is_size and not any(0 <= limit < total for limit in self.limits):
            return loads, limits
        step = math.gcd(*self.amounts) or 1
        rooms = zip(limits.rooms, self.limits, strict=True)
        return (
            [
                load._replace(amounts=(*load.amounts, amount // step))
                for load, amount in zip(loads, self.amounts, strict=True)
            ],
            limits._replace(rooms=tuple((*old, None if limit < 0 else limit // step) for old, limit in rooms)),
        )

    def statement(self) -> Statement:
        return Statement(("amounts",), [(amount,) for amount in self.amounts], tuple(self.limits))


@dataclass(frozen=True)
class Conflicts:
    """No bin holds two items of which one has a label that is apart from a label of the other."""

    labels: list[frozenset[int]]
    apart: dict[int, set[int]]  # each pair in both directions
    title: ClassVar[str] = "a conflict"

    @property
    def pairs(self) -> list[tuple[int, int]]:
        """The pairs that are apart, each once, in order."""
        return sorted((one, other) for one, others in self.apart.items() for other in others if one <= other)

    def allows(self, stock: int, contents: Contents) -> bool:
        met: set[int] = set()
        for kind, copies in contents:
            for _ in range(min(copies, 2)):
                if any(not met.isdisjoint(self.apart.get(label, ())) for label in self.labels[kind]):
                    return False
                met |= self.labels[kind]
        return True

    def add_to(self, loads: list[Load], limits: Limits, counts: list[int]) -> tuple[list[Load], Limits]:
        distinct = set(self.labels)
        entries = sum(len(self.apart.get(label, ())) for labels in distinct for label in labels)
        require(entries <= _MOST_SHUNNED, "it has too many conflicts")
        shunned = {own: frozenset().union(*(self.apart.get(label, ()) for label in own)) for own in distinct}
        loads = [load._replace(labels=own, shunned=shunned[own]) for load, own in zip(loads, self.labels, strict=True)]
        loners: Counter[int] = Counter()
        for own, count in zip(self.labels, counts, strict=True):
            loners.update({label: count for label in own if label in self.apart.get(label, ())})
        for label, _ in loners.most_common(_MOST_COUNTED):
            once = Measure([1] * len(limits.rooms), [int(label in own) for own in self.labels])
            loads, limits = once.add_to(loads, limits, counts)
        return loads, limits

    def statement(self) -> Statement:
        return Statement(("labels", *self.pairs), [tuple(sorted(own)) for own in self.labels])


@dataclass(frozen=True)
class Groups:
    """The items of a bin are in at most so many groups between them."""

    most: int
    groups: list[frozenset[int]]
    title: ClassVar[str] = "a limit on groups"

    def allows(self, stock: int, contents: Contents) -> bool:
        return len({group for kind, _ in contents for group in self.groups[kind]}) <= self.most

    def add_to(self, loads: list[Load], limits: Limits, counts: list[int]) -> tuple[list[Load], Limits]:
        if len(frozenset().union(*self.groups)) <= self.most:
            return loads, limits
        return (
            [load._replace(groups=(*load.groups, own)) for load, own in zip(loads, self.groups, strict=True)],
            limits._replace(most_groups=(*limits.most_groups, self.most)),
        )

    def statement(self) -> Statement:
        return Statement(("groups", self.most), [tuple(sorted(own)) for own in self.groups])


@dataclass(frozen=True)
class Mitres:
    """A bar's pieces fit in it in the order in which they are listed, each lying in one of its ways."""

    rooms: list[int]
    pieces: list[Piece]
    title: ClassVar[str] = "the length that its slanted ends take"

    def allows(self, stock: int, contents: Contents) -> bool:
        require(sum(copies for _, copies in contents) <= _MOST_IN_A_BAR, "a bar has too many pieces")
        row = (self.pieces[kind] for kind, copies in contents for _ in range(copies))
        return length_in_order(row) <= self.rooms[stock]

    def add_to(self, loads: list[Load], limits: Limits, counts: list[int]) -> tuple[list[Load], Limits]:
        """The middles, the bottom edges and the top edges each fit in the bar, and a gap holds half of both widths."""
        widest = max(width for _, shape in self.pieces for way in shape for _, width in way)
        for side in (0, 1, -1):
            edges = [
                size + min(side * (start[0] - end[0]) + (start[1] + end[1]) // 2 for start, end in shape)
                for size, shape in self.pieces
            ]
            loads, limits = Measure([room + widest for room in self.rooms], edges).add_to(loads, limits, counts)
        with_pieces = [load._replace(pieces=(piece,)) for load, piece in zip(loads, self.pieces, strict=True)]
        return with_pieces, limits._replace(bars=Bars(self.rooms))

    def statement(self) -> Statement:
        return Statement(("ends",), [tuple(n for way in shape for end in way for n in end) for _, shape in self.pieces])


def stated_rules(head: Head) -> list[Rule]:
    """Return the rules that a proof states, other than the sizes and the machine's limits."""
    stocks, kinds = len(head["stock"]), len(head["item"])
    stated = len(head["amounts"]) + len(head["groups"])
    require(stated <= _MOST_RULES and stated * kinds <= _MOST_CELLS, "it has too many rules")
    rules: list[Rule] = []
    for numbers in head["amounts"]:
        limits, amounts = numbers[:stocks], numbers[stocks:]
        require(len(numbers) == stocks + kinds, "a measure needs a limit for each stock and an amount for each item")
        require(min(limits, default=0) >= -1 and min(amounts, default=0) >= 0, "a measure is below zero")
        rules.append(Measure(limits, amounts))
    if head["labels"] or head["apart"]:
        apart: dict[int, set[int]] = {}
        for label, *others in head["apart"]:
            for other in others:
                apart.setdefault(label, set()).add(other)
                apart.setdefault(other, set()).add(label)
        require(len(head["labels"]) == 1, "conflicts need one line of labels")
        rules.append(Conflicts(_sets(head["labels"][0], kinds), apart))
    for most, *numbers in head["groups"]:
        require(most > 0, "a limit on groups is not above zero")
        rules.append(Groups(most, _sets(numbers, kinds)))
    return [*rules, _mitres(head)] if head["ends"] else rules


def _mitres(head: Head) -> Mitres:
    """No piece's two cuts cross. So taking one out of a bar never makes the others longer."""
    require(len(head["ends"]) == len(head["item"]), "slanted ends need one line for each item")
    pieces = []
    for (size, _), numbers in zip(head["item"], head["ends"], strict=True):
        require(len(numbers) % 4 == 0 and min(numbers[1::2]) >= 0, "a line of ends is unsound")
        ends = list(zip(numbers[::2], numbers[1::2], strict=True))
        shape = tuple(sorted(set(zip(ends[::2], ends[1::2], strict=True))))
        require(size > 0 and all(abs(start[0] - end[0]) <= size for start, end in shape), "a piece's two cuts cross")
        pieces.append((size, shape))
    return Mitres([room for room, _, _ in head["stock"]], pieces)


def _sets(numbers: list[int], kinds: int) -> list[frozenset[int]]:
    """Return each kind's sets, from pairs of a kind and a set."""
    require(len(numbers) % 2 == 0 and all(0 <= kind < kinds for kind in numbers[::2]), "a rule names no such item")
    sets: list[set[int]] = [set() for _ in range(kinds)]
    for kind, number in zip(numbers[::2], numbers[1::2], strict=True):
        sets[kind].add(number)
    return [*map(frozenset, sets)]
