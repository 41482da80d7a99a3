"""Argue again, and this time on paper, that no packing costs less than a known one.

An ordinary run keeps no record, and so loses no time. This second search knows the optimum from the start, looks for
no packings, and takes only the steps that a proof has words for.
"""

from collections import Counter
from dataclasses import replace
from functools import partial
from threading import Event

import numpy as np

from ..errors import BinsightError
from ..exact.effort import Effort, StoppedError
from ..exact.node import Node
from ..exact.programme.relaxation import MOST_KINDS, Duals, Relaxer, start_from
from ..exact.tight.forced import forced_bins
from ..exact.tree.branching import Tree
from ..exact.tree.purchases import has_several_prices
from ..exact.tree.volume import cheapest_by_volume
from ..exact.unlinked import unlinked_parts
from ..model import Bins, Instance, Packing
from ..result import Certificate
from ..search import Search
from ..solve import solve
from .branches import Branch
from .leaves import closes, leaf_lines, line, lone_duals, pooled, quick_duals

_GRID_SHARE = 2 / 3  # of a list's sizes, at most, are left on a grid


class NoProofError(BinsightError):
    """No proof could be written."""


class _CheaperError(NoProofError):
    """The packing is not the best."""


class _Argument(Search):
    """A search that goes on until its tree is empty, whatever bound it has reached."""

    @property
    def proven(self) -> bool:
        return False

    def offer(self, packing: Packing) -> None:
        if self.cost is not None and packing.cost(self.instance) < self.cost:
            raise _CheaperError("a cheaper packing exists")


def argue(
    instance: Instance,
    packing: Packing,
    certificate: Certificate | None = None,
    *,
    time_limit: float,
    cancel: Event | None = None,
) -> list[str]:
    """Return the lines of a tree that leaves no packing cheaper than this one."""
    cost = packing.cost(instance)
    # A count that no cheaper packing can pass is dropped, so that the steps for plain instances apply.
    stock = (replace(s, count=None) if s.count and (s.count + 1) * s.price >= cost else s for s in instance.stock)
    search = _Argument(replace(instance, stock=tuple(stock)), 0, time_limit, cancel)
    search.cost = cost
    root, effort = Node.root(search.instance), Effort(search)
    try:
        return (
            _quick_lines(root, cost)
            or _lines_for_sizes_apart(search, cost, cancel)
            or _volume_lines(search, effort, cost)
            or (certificate and _certified_lines(root, certificate, cost, effort))
            or _lines_by_part(search, effort, root, packing)
            or _searched_lines(search, effort, root, packing)
        )
    except StoppedError:
        raise NoProofError(f"its argument was not finished in {time_limit:g} s") from None


def _free_lines(instance: Instance) -> list[str]:
    """Nothing is cheaper than bins that cost nothing."""
    return [line("leaf", *[0] * len(instance.stock))]


def _quick_lines(root: Node, cost: int) -> list[str]:
    instance = root.instance
    if not cost:
        return _free_lines(instance)
    for duals in quick_duals(root):
        if closes(root, duals, cost):
            few = pooled(root, duals.values)  # these ceilings hold for any number of copies
            values = np.array(duals.values)[few.kinds].tolist()
            pool = [line("pool", *few.kinds.tolist())] if few is not root else []
            return [*pool, *leaf_lines(few, duals._replace(values=values), cost)]
    return []


def _lines_for_sizes_apart(search: Search, cost: int, cancel: Event | None) -> list[str]:
    """With one size to a bin, give each size's own bound; the checker confirms each by its search for a purchase."""
    instance, costs = search.instance, []
    if instance.rules or instance.binding_limits[1] != 1:
        return []
    for kind in range(len(instance.sizes)):
        alone = replace(instance, sizes=instance.sizes[kind : kind + 1], counts=instance.counts[kind : kind + 1])
        costs += [kind, solve(alone, time_limit=search.time_limit / len(instance.sizes), cancel=cancel).lower_bound]
    return [line("alone", *costs)] if sum(costs[1::2]) >= cost else []


def _volume_lines(search: Search, effort: Effort, cost: int) -> list[str]:
    """With several prices, the cheapest whole bins that are large enough may already cost too much."""
    top, search.lower_bound = Branch(), 0
    if has_several_prices(search.instance):
        cheapest_by_volume(search, Relaxer(search.instance, effort), partial(_close, top, cost))
    return [*top.lines()] if search.lower_bound >= cost else []


def _certified_lines(root: Node, certificate: Certificate, cost: int, effort: Effort) -> list[str]:
    """Use a run's own duals. Those of a long list come from a grid, and are far quicker to check on its few sizes."""
    duals = Duals([*certificate.values], [], [*certificate.bin_values], [])
    if not closes(root, duals, cost):
        return []
    few = pooled(root, duals.values)
    if 0 < len(few.kinds) < _GRID_SHARE * len(root.kinds) and not root.instance.binding_limits[1]:
        found = Relaxer(root.instance, effort).relax(few, start_from(None), 0, cost)
        if found.duals and found.bound >= cost:
            return [line("pool", *few.kinds.tolist()), *leaf_lines(few, found.duals, cost)]
    return leaf_lines(root, duals, cost)


def _lines_by_part(search: Search, effort: Effort, root: Node, packing: Packing) -> list[str]:
    """Argue alone for each part that never meets another. One tree for all would multiply their branches."""
    instance, cost, lines = search.instance, packing.cost(search.instance), []
    parts = [set(types.tolist()) for types in unlinked_parts(instance)] if instance.rules else []
    if len(parts) < 2:
        return []
    groups = list(packing.groups())
    for kinds in parts:
        others = root.fix(bins for bins in groups if kinds.isdisjoint(bins.contents))
        alone = replace(others, most=root.most)  # with all of the stock on hand
        if kinds is not parts[-1]:
            lines.append(line("part", cost - alone.spent, *sorted(kinds)))
        try:
            lines += _tree_lines(search, effort, alone, None, cost) if alone.spent < cost else _free_lines(instance)
        except _CheaperError:  # the parts compete for a counted stock
            return []
    return lines


def _searched_lines(search: Search, effort: Effort, root: Node, packing: Packing) -> list[str]:
    """Take the forced bins, then branch until every node is closed."""
    instance = search.instance
    cost, kind_of = packing.cost(instance), {size: kind for kind, size in enumerate(instance.sizes.tolist())}
    forced_sizes = [] if instance.rules else forced_bins(instance, cost, effort)
    forced = [[kind_of[size] for size in sizes] for sizes in forced_sizes]
    if forced:
        root = root.fix(Bins(0, 1, Counter(kinds)) for kinds in forced)
    tree = _tree_lines(search, effort, root, None if forced else packing, cost)
    return [*(line("force", *kinds) for kinds in forced), *tree]


def _tree_lines(search: Search, effort: Effort, root: Node, start: Packing | None, cost: int) -> list[str]:
    if len(root.kinds) > MOST_KINDS:
        raise NoProofError(f"it has over {MOST_KINDS:,} sizes, and no short argument")

    top = Branch()
    relaxer, on_closed = Relaxer(search.instance, effort), partial(_close, top, cost)
    relaxation = relaxer.relax(root, start_from(start), 0, cost)
    if relaxation.bound >= cost:
        on_closed(root, relaxation.duals)
    tree = Tree(search, relaxer, relaxation, on_closed)
    while not tree.is_closed:
        tree.step()
    return [*top.lines()]


def _close(top: Branch, cost: int, node: Node, duals: Duals | None) -> None:
    top.close(node.decisions, leaf_lines(node, duals or lone_duals(node, cost), cost))
