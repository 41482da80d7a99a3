"""Small runs that reach every kernel, in stages that separate processes can compile side by side."""

import sys
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial

import numpy as np

from .. import setups
from ..exact.cover.steps import cover_items
from ..exact.effort import Effort, StoppedError
from ..exact.node import Node
from ..exact.packings.local_search import fill_mix, local_search
from ..exact.programme.relaxation import Relaxation, Relaxer, start_from
from ..exact.tight import steps as tight
from ..exact.tree.cuts import pair_flows, violated_cuts
from ..exact.unlinked import unlinked_parts
from ..methods import BUILT_IN
from ..model import Instance, Stock
from ..rules.measures import Measure
from ..rules.mitres import End, Mitres
from ..search import Search
from ..solve import solve

_STUBBORN = Instance.from_items([3, 5, 7, 7, 7, 11], 20)  # no quick bound proves it


def _programme(instance: Instance = _STUBBORN) -> Relaxation:
    return Relaxer(instance, Effort(Search(instance, 0, 60))).relax(Node.root(instance), start_from(None), 0, 9)


def _first_packings() -> None:
    solve(_STUBBORN, "ffd")
    solve(_STUBBORN)
    packing, search = solve(_STUBBORN, "mbs-prime").packing, Search(_STUBBORN, 0, 60)  # few sizes need none of these
    next(local_search(search, Effort(search), 0))
    next(fill_mix(search, Effort(search), packing, np.array([3]), 0))


def _branching() -> None:
    root = _programme()
    violated_cuts(root, pair_flows(root.start.patterns, root.amounts, root.node.places, len(root.node.kinds)))


def _rules() -> None:
    instance = replace(_STUBBORN, rules=(Measure([1, 2, 2, 1], [5]),))
    search = Search(instance, 0, 60)
    search.offer(packing := solve(instance, "ffd").packing)
    setups.arrange(instance, packing)
    unlinked_parts(instance)
    _programme(instance)
    with suppress(StoppedError):
        next(local_search(search, Effort(search), 0))
    tight_fit = Search(Instance.from_lines([1], [2], [Stock(2)], [Measure([1], [2])]), 0, 60)
    with suppress(StoppedError):
        next(cover_items(tight_fit, Effort(tight_fit), 1, np.array([0.5])))


def _mitres() -> None:
    slanted, square = End(1, 1), End(0, 0)
    ways = [[(slanted, square), (square, slanted)]] * len(_STUBBORN.sizes)
    instance = replace(_STUBBORN, rules=(Mitres(ways),))
    setups.arrange(instance, solve(instance, "ffd").packing)
    _programme(instance)
    Mitres(ways).with_fewest_turns({0: 1}, 0, 1000)


# What a small order needs, the slowest to compile first.
PLANNERS_STAGES: dict[str, Callable[[], object]] = {
    "programme": _programme,
    "set-ups": setups.warm_up,
    "first packings": _first_packings,
}
STAGES = PLANNERS_STAGES | {"branching": _branching} | {name: partial(solve, _STUBBORN, name) for name in BUILT_IN}
STAGES["set-ups of large orders"] = partial(setups.warm_up, thorough=True)
STAGES["a machine's limits"] = partial(_programme, replace(_STUBBORN, most_pieces=2, most_sizes=1))
STAGES["no waste"] = tight.warm_up
STAGES["rules"] = _rules
STAGES["mitres"] = _mitres


def warm_up() -> None:
    """Compile, or load, every kernel."""
    for stage in STAGES.values():
        stage()


def serve() -> None:
    """Compile each stage that is named on standard input, and answer with a line. This ends with its parent."""
    for name in sys.stdin:
        STAGES[name.strip()]()
        print(flush=True)
