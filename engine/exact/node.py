"""A subproblem: what is left of an instance after some decisions, and the way back to a packing.

A *kind* is a class of interchangeable items. The instance's types are kinds 0, 1, ...; joining two items
makes an item of a new kind, or of an old one that it cannot be told from.
"""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..model import Bins, Instance, Ints, Packing
from ..rules.table import Table, count_copies, join, may_join

UNLIMITED = 2**62
_NOBODY: frozenset[int] = frozenset()


class Join(NamedTuple):
    """One item of each of two kinds went together, as an item of kind `whole`."""

    first: int
    second: int
    whole: int


class Separation(NamedTuple):
    """No bin holds an item of each of two kinds."""

    first: int
    second: int


class StockLimit(NamedTuple):
    """From `least` to `most` bins of one stock are bought."""

    stock: int
    least: int
    most: int


class Tally(NamedTuple):
    """The bins still to be bought, each counted with its stock's weight, come to `least` or more."""

    weights: tuple[int, ...]
    least: int


class Decisions(NamedTuple):
    """The branches that lead to a node, the last one first."""

    last: Join | Separation | StockLimit | Tally
    earlier: "Decisions | None"


class Makeup(NamedTuple):
    """What one item of a kind takes of a machine's limits, or under rules its load. What no limit sees is left out."""

    pieces: int
    sizes: frozenset[int]  # original kinds
    load: tuple[int, ...] = ()


class _Trail(NamedTuple):
    step: Join | list[Bins]
    earlier: "_Trail | None"


@dataclass(frozen=True, eq=False)
class Node:
    """Kinds in order of decreasing size, and the rules that branching has added."""

    instance: Instance
    kinds: Ints
    sizes: Ints
    counts: Ints
    least: tuple[int, ...]  # bins still to be bought of each stock
    most: tuple[int, ...]
    next_label: int  # kinds, cuts and tallies are numbered from one counter
    spent: int = 0  # on the bins that are fixed
    rivals: Mapping[int, frozenset[int]] = field(default_factory=dict)  # kinds that may not share a bin
    cuts: Mapping[int, frozenset[int]] = field(default_factory=dict)  # the kinds in each subset-row cut
    trail: _Trail | None = None
    tallies: Mapping[int, Tally] = field(default_factory=dict)  # by label
    makeups: Mapping[int, Makeup] = field(default_factory=dict)  # of joined kinds, under limits or rules
    decisions: Decisions | None = None

    @classmethod
    def root(cls, instance: Instance) -> "Node":
        """Return the whole instance as a node."""
        most = tuple(UNLIMITED if stock.count is None else stock.count for stock in instance.stock)
        kinds = len(instance.sizes)
        sizes, counts = instance.sizes.copy(), instance.counts.copy()
        return cls(instance, np.arange(kinds), sizes, counts, (0,) * len(most), most, kinds)

    @cached_property
    def places(self) -> Ints:
        """Each kind's place in the arrays, or -1."""
        places = np.full(self.next_label, -1)
        places[self.kinds] = np.arange(len(self.kinds))
        return places

    @cached_property
    def table(self) -> Table:
        """Under rules, the instance's table with a load for each place."""
        table = self.instance.table
        loads = table.loads.take(self.kinds, axis=0, mode="clip")
        for place in np.flatnonzero(self.kinds >= len(table.loads)).tolist():
            loads[place] = self.makeups[self.kinds[place]].load
        return table._replace(loads=loads)

    @cached_property
    def most_copies(self) -> Ints:
        """Under rules, how many items of each place one bin of each stock can take."""
        most = np.empty((len(self.kinds), len(self.most)), np.int64)
        count_copies(self.table, self.counts, np.zeros(self.table.loads.shape[1], np.int64), most)
        return most

    @property
    def is_undivided(self) -> bool:
        """Whether no decision about items has been made yet."""
        return self.trail is None and not self.rivals

    def makeup(self, kind: int) -> Makeup:
        """Return what one item of this kind takes of the machine's limits, or of the rules."""
        if self.instance.rules:
            return self.makeups.get(kind) or Makeup(0, _NOBODY, tuple(self.instance.table.loads[kind].tolist()))
        most_pieces, most_sizes = self.instance.binding_limits
        return self.makeups.get(kind) or Makeup(int(bool(most_pieces)), frozenset([kind]) if most_sizes else _NOBODY)

    def _makeup_together(self, first: int, second: int) -> Makeup:
        one, other = self.makeup(first), self.makeup(second)
        if self.instance.rules:
            load = np.array(one.load)
            join(self.instance.table, load, np.array(other.load), 1, load)
            return Makeup(0, _NOBODY, tuple(load.tolist()))
        return Makeup(one.pieces + other.pieces, one.sizes | other.sizes)

    def may_share(self, first: int, second: int) -> bool:
        """Return whether the rules and the machine's limits let an item of each kind lie in one bin."""
        if second in self.rivals.get(first, ()):
            return False
        if self.instance.rules:
            one, other = self.table.loads[self.places[[first, second]]]
            return any(may_join(self.table, one, other, stock) for stock in range(len(self.most)))
        most_pieces, most_sizes = self.instance.binding_limits
        pieces, sizes, _ = self._makeup_together(first, second)
        return pieces <= (most_pieces or 0) and len(sizes) <= (most_sizes or 0)

    def has_less_than(self, other: "Node") -> bool:
        """Return whether fewer items are left here than in `other`."""
        return bool(self.counts.sum() < other.counts.sum())

    def fix(self, chosen: Iterable[Bins]) -> "Node":
        """Return what is left once these bins are packed, as far as items and stock last."""
        left = dict(zip(self.kinds.tolist(), self.counts.tolist(), strict=True))
        least, most, spent, fixed = list(self.least), list(self.most), self.spent, []
        for stock, wanted, contents in chosen:
            while wanted := min(wanted, most[stock]):
                contents = {kind: min(copies, left[kind]) for kind, copies in contents.items() if left.get(kind)}
                if not contents:
                    break
                repeats = min(wanted, *(left[kind] // copies for kind, copies in contents.items()))
                for kind, copies in contents.items():
                    left[kind] -= repeats * copies
                fixed.append(Bins(stock, repeats, contents))
                wanted, least[stock] = wanted - repeats, max(least[stock] - repeats, 0)
                most[stock] -= repeats if most[stock] < UNLIMITED else 0
                spent += repeats * self.instance.stock[stock].price
        counts = np.fromiter(left.values(), np.int64, len(left))
        trail = _Trail(fixed, self.trail)
        tallies = {
            label: Tally(weights, total - sum(weights[bins.stock] * bins.repeats for bins in fixed))
            for label, (weights, total) in self.tallies.items()
        }
        changes = {"least": tuple(least), "most": tuple(most), "spent": spent, "trail": trail, "tallies": tallies}
        return self._keep(self.kinds, self.sizes, counts, **changes)

    def join(self, first: int, second: int) -> tuple["Node", Join]:
        """Return the branch in which some bin holds an item of each of these kinds."""
        kinds, sizes, counts = self.kinds, self.sizes, self.counts.copy()
        size = sizes[self.places[first]] + sizes[self.places[second]]
        counts[self.places[first]] -= 1
        counts[self.places[second]] -= 1
        enemies = self.rivals.get(first, _NOBODY) | self.rivals.get(second, _NOBODY)
        own_rival = first in enemies or second in enemies
        rivals, cuts, makeups, makeup = self.rivals, self.cuts, self.makeups, self._makeup_together(first, second)
        for whole in kinds[sizes == size].tolist():
            if (
                rivals.get(whole, _NOBODY) == enemies
                and (whole in enemies) == own_rival
                and self.makeup(whole) == makeup
            ):
                counts[self.places[whole]] += 1
                break
        else:
            whole, place = self.next_label, np.count_nonzero(sizes > size)
            kinds, sizes, counts = (
                np.concatenate((array[:place], [value], array[place:]))
                for array, value in ((kinds, whole), (sizes, size), (counts, 1))
            )
            rivals = {**rivals, **{enemy: rivals[enemy] | {whole} for enemy in enemies}}
            if self.instance.is_limited:
                makeups = {**makeups, whole: makeup}
            if enemies:
                rivals[whole] = enemies | {whole} if own_rival else enemies
            cuts = {label: cut | {whole} if (first in cut) != (second in cut) else cut for label, cut in cuts.items()}
        join = Join(first, second, whole)
        changes = {"rivals": rivals, "cuts": cuts, "next_label": self.next_label + 1, "trail": _Trail(join, self.trail)}
        return self._keep(kinds, sizes, counts, makeups=makeups, decisions=self._after(join), **changes), join

    def separate(self, first: int, second: int) -> "Node":
        """Return the branch in which no bin holds an item of each of these kinds."""
        rivals = dict(self.rivals)
        rivals[first] = rivals.get(first, _NOBODY) | {second}
        rivals[second] = rivals.get(second, _NOBODY) | {first}
        return replace(self, rivals=rivals, decisions=self._after(Separation(first, second)))

    def limit_stock(self, stock: int, least: int, most: int) -> "Node":
        """Return the branch that buys from `least` to `most` more bins of one stock."""
        before, after = slice(stock), slice(stock + 1, None)
        return replace(
            self,
            least=(*self.least[before], least, *self.least[after]),
            most=(*self.most[before], most, *self.most[after]),
            decisions=self._after(StockLimit(stock, least, most)),
        )

    def with_tally(self, tally: Tally) -> "Node":
        """Return the branch that keeps `tally`, which takes the place of a weaker one with the same weights."""
        label = next((label for label, old in self.tallies.items() if old.weights == tally.weights), self.next_label)
        tallies = {**self.tallies, label: tally}
        return replace(self, tallies=tallies, next_label=self.next_label + 1, decisions=self._after(tally))

    def _after(self, decision: Join | Separation | StockLimit | Tally) -> Decisions:
        return Decisions(decision, self.decisions)

    def with_cuts(self, kept: Iterable[int], added: Iterable[frozenset[int]]) -> "Node":
        """Return the same subproblem with only the cuts of these labels, and some new ones."""
        new = dict(enumerate(added, self.next_label))
        cuts = {label: self.cuts[label] for label in kept} | new
        return replace(self, cuts=cuts, next_label=self.next_label + len(new))

    def _keep(self, kinds: Ints, sizes: Ints, counts: Ints, **changes: object) -> "Node":
        left = counts > 0
        return replace(self, kinds=kinds[left], sizes=sizes[left], counts=counts[left], **changes)  # type: ignore[arg-type]

    def packing(self) -> Packing:
        """Return the fixed bins in terms of the instance's own items."""
        bins: list[Bins] = []
        trail = self.trail
        while trail is not None:
            if isinstance(trail.step, Join):
                _take_apart(bins, trail.step)
            else:
                bins += trail.step
            trail = trail.earlier
        return Packing.from_bins(bins)


def _take_apart(bins: list[Bins], join: Join) -> None:
    """Replace one item of the joined kind by its two parts."""
    place = next(place for place, group in enumerate(bins) if join.whole in group.contents)
    stock, repeats, contents = bins[place]
    bins[place] = Bins(stock, 1, Counter(contents) - Counter([join.whole]) + Counter([join.first, join.second]))
    if repeats > 1:
        bins.append(Bins(stock, repeats - 1, contents))
