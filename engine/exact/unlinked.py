"""Under rules the types may fall into parts that never meet, as with one customer to a bin. Each is solved alone.

No packing costs less than the sum of the parts' own bounds, each found with all of the stock on hand. One tree for all
would have to try every combination of the parts' branches.
"""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

import numpy as np

from ..jit import jit_lean
from ..model import Bins, Instance, Ints, Packing
from ..rules.table import Table, may_join
from ..search import Search
from .effort import Effort, Step, StoppedError
from .incumbent import cutoff
from .packings.greedy import completed, within_counts
from .parts import Part
from .programme.safe_bound import INFEASIBLE

_MOST_LOOKS = 30_000_000  # types x types x stocks, which must not delay a cancel
_FIRST_WORK = 3_000_000  # of each part's first turn
_PART_WORK = 1_000_000  # to set one up
_REPORT_WORK = 10_000  # for each type, between two looks at the parts' sums


def unlinked_parts(instance: Instance) -> list[Ints]:
    """Return the types of each part. Parts of one or two items, whose programme is whole, are taken as one."""
    types = len(instance.sizes)
    if types**2 * len(instance.stock) > _MOST_LOOKS:
        return [np.arange(types)]
    part_of = np.empty(types, np.int64)
    _find_parts(instance.table, np.arange(types), part_of)
    part_of[np.bincount(part_of, instance.counts)[part_of] <= 2] = -1
    return [np.flatnonzero(part_of == part) for part in np.unique(part_of)]


def solve_unlinked(search: Search, effort: Effort, parts: list[Ints], steps_of: Callable[[Part], Step]) -> Step:
    """Give the parts ever longer turns, and offer their packings together. It ends once each part is proved."""
    instance = search.instance
    if search.packing is None:
        return
    searches = []
    for types, own in zip(parts, _split(search.packing, parts), strict=True):
        searches.append(_new_part(instance, effort, types, Packing.from_bins(own), search.seed))
        effort.spend(_PART_WORK)
        yield
    next_report = 0

    def report() -> None:
        nonlocal next_report
        next_report = effort.work + _REPORT_WORK * len(instance.sizes)
        search.raise_bound(sum(part.lower_bound for part in searches), "parts that never meet")
        if sum(part.cost or 0 for part in searches) < cutoff(search):
            search.offer_if_whole(_together(instance, parts, searches))

    for _ in _in_ever_longer_turns(searches, effort, steps_of):
        if effort.work >= next_report:
            report()
        yield
    report()


def _new_part(instance: Instance, effort: Effort, types: Ints, packing: Packing, seed: int) -> Part:
    counts = np.zeros_like(instance.counts)
    counts[types] = instance.counts[types]
    part = Part(instance.part(counts), effort, Packing.from_bins([]), INFEASIBLE, seed)
    part.offer(replace(packing, size_index=np.searchsorted(types, packing.size_index)))
    return part


def _in_ever_longer_turns(searches: list[Part], effort: Effort, steps_of: Callable[[Part], Step]) -> Step:
    steps, work = {part: steps_of(part) for part in searches if not part.proven}, _FIRST_WORK
    while steps:
        for part, step in list(steps.items()):
            until = effort.work + work
            with suppress(StoppedError):
                for _ in step:
                    yield
                    if effort.work > until:
                        break
                else:
                    del steps[part]
            if part.proven:
                steps.pop(part, None)
            yield
            effort.spend(0)
        work *= 2


def _split(packing: Packing, parts: list[Ints]) -> list[list[Bins]]:
    part_of = {type_: number for number, types in enumerate(parts) for type_ in types.tolist()}
    groups: list[list[Bins]] = [[] for _ in parts]
    for bins in packing.groups():
        groups[part_of[next(iter(bins.contents))]].append(bins)
    return groups


def _together(instance: Instance, parts: list[Ints], searches: list[Part]) -> Packing:
    """Where the parts' bins break a count, the emptiest are packed anew."""
    groups = (
        bins._replace(contents={int(types[type_]): copies for type_, copies in bins.contents.items()})
        for types, part in zip(parts, searches, strict=True)
        if part.packing is not None
        for bins in part.packing.groups()
    )
    return completed(instance, within_counts(instance, Packing.from_bins(groups)))


@jit_lean
def _find_parts(table: Table, waiting: Ints, part_of: Ints) -> None:
    """Number the parts, from 0, between which no two types can share a bin. `waiting` lists all types."""
    reached, part = 0, -1
    for place in range(len(waiting)):
        if place == reached:
            reached, part = reached + 1, part + 1
        part_of[waiting[place]] = part
        for other in range(reached, len(waiting)):
            for stock in range(len(table.limits)):
                if may_join(table, table.loads[waiting[place]], table.loads[waiting[other]], stock):
                    waiting[reached], waiting[other] = waiting[other], waiting[reached]
                    reached += 1
                    break
