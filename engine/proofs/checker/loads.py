"""What an item brings to a bin under rules, and what a bin may hold. The tree and its searches know rules only so."""

from collections.abc import Iterable
from operator import add, le, or_
from typing import NamedTuple

from .ends import Bars, Piece


class Load(NamedTuple):
    """One item, or several that were joined."""

    amounts: tuple[int, ...] = ()  # of each measure; the first is the size
    labels: frozenset[int] = frozenset()
    shunned: frozenset[int] = frozenset()  # labels that no other item in its bin may have
    groups: tuple[frozenset[int], ...] = ()  # for each limit on groups
    pieces: tuple[Piece, ...] = ()  # with slanted ends, sorted

    def joined(self, other: "Load") -> "Load":
        """Return both as one item."""
        return Load(
            tuple(map(add, self.amounts, other.amounts)),
            self.labels | other.labels,
            self.shunned | other.shunned,
            tuple(map(or_, self.groups, other.groups)),
            tuple(sorted(self.pieces + other.pieces)),
        )

    def is_within(self, other: "Load") -> bool:
        """Return whether this can take the other's place in any bin."""
        return (
            all(map(le, self.amounts, other.amounts))
            and self.labels <= other.labels
            and self.shunned <= other.shunned
            and all(map(le, self.groups, other.groups))
            and self.pieces == other.pieces
        )


class Limits(NamedTuple):
    """What one bin may hold."""

    rooms: tuple[tuple[int | None, ...], ...]  # for each stock, of each measure; None is no limit
    most_groups: tuple[int, ...]
    bars: Bars | None = None  # with slanted ends, a bin's pieces must also fit in some order


def may_share(one: Load, other: Load, limits: Limits) -> bool:
    """Return whether a bin of some stock may hold both."""
    groups = zip(one.groups, other.groups, limits.most_groups, strict=True)
    if not one.labels.isdisjoint(other.shunned) or any(len(own | others) > most for own, others, most in groups):
        return False
    amounts = tuple(map(add, one.amounts, other.amounts))
    return any(
        all(room is None or amount <= room for amount, room in zip(amounts, rooms, strict=True))
        for rooms in limits.rooms
    )


def bins_needed(members: Iterable[tuple[frozenset[int], Load, int]], limits: Limits) -> dict[int, int]:
    """Return for each set how many bins its items need, by their total of any one measure.

    A member is the sets that a kind is in, its load and its count.
    """
    totals: dict[int, list[int]] = {}
    for sets, load, count in members:
        for number in sets:
            before = totals.get(number, [0] * len(load.amounts))
            totals[number] = [total + count * amount for total, amount in zip(before, load.amounts, strict=True)]
    largest = [0 if None in rooms else max(rooms) for rooms in zip(*limits.rooms, strict=True)]
    return {
        number: max([1, *(-(-total // room) for total, room in zip(amounts, largest, strict=True) if room)])
        for number, amounts in totals.items()
    }


def least_bins(items: list[tuple[Load, int]], limits: Limits) -> int:
    """Return a number of bins that these loads, each with its count, cannot do without.

    Each group lies in as many bins as it needs alone, and a bin serves only so many groups. Two labels that are kept
    apart lie in different bins, unless some item has both.
    """
    bounds = [0]
    for rule, most in enumerate(limits.most_groups):
        needs = bins_needed(((load.groups[rule], load, count) for load, count in items), limits)
        bounds.append(-(-sum(needs.values()) // most))
    needs = bins_needed(((load.labels, load, count) for load, count in items), limits)
    apart: dict[int, frozenset[int]] = {}  # what every item with a label shuns
    beside: dict[int, frozenset[int]] = {}  # what some item with it also has
    for load, _ in items:
        for label in load.labels:
            apart[label] = apart.get(label, load.shunned) & load.shunned
            beside[label] = beside.get(label, load.labels) | load.labels
    for label, need in needs.items():
        bounds += [need + needs.get(other, 0) for other in apart[label] - beside[label]]
    return max(bounds)
