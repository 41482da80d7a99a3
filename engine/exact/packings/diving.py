"""Diving: fix the patterns that the fractional solution uses most, solve again, and so on down to a packing."""

from dataclasses import replace

import numpy as np

from ...model import Bins
from ...search import Search
from ..effort import Step
from ..incumbent import cutoff, offer_if_complete
from ..programme.relaxation import WHOLE, Relaxation, Relaxer, usual_work

_BLUR = 0.3
_BOLD = 0.08  # share of the fractional bins that one step may fix


def dive(search: Search, relaxer: Relaxer, top: Relaxation, random: np.random.Generator | None = None) -> Step:
    """Dive below `top` until a packing is reached or the bound rules one out. `random` blurs the choices."""
    relaxation = top
    while relaxation.bound < cutoff(search) and (chosen := bins_to_fix(relaxation, random)):
        node = replace(relaxation.node, cuts={}).fix(chosen)
        if offer_if_complete(search, node) or not node.has_less_than(relaxation.node):
            return
        relaxation = relaxer.relax(node, relaxation.start, relaxation.bound, cutoff(search), usual_work(node) / 4)
        yield


def bins_to_fix(relaxation: Relaxation, random: np.random.Generator | None = None) -> list[Bins]:
    """Return the solution's whole bins, and one or a few of those that are nearest to whole."""
    whole = relaxation.whole_bins()
    parts = relaxation.amounts % 1
    scores = parts if random is None else parts + _BLUR * random.random(len(parts))
    fractional = [p for p in np.argsort(-scores, kind="stable").tolist() if WHOLE < parts[p] < 1 - WHOLE]
    if fractional and random is not None:
        whole = [bins._replace(repeats=bins.repeats - (random.random() < _BLUR)) for bins in whole]
    others = [pattern for pattern in fractional[1 : int(parts[fractional].sum() * _BOLD)] if parts[pattern] > 0.5]
    return whole + _compatible(relaxation, fractional[:1] + others)


def _compatible(relaxation: Relaxation, patterns: list[int]) -> list[Bins]:
    """Return one bin of each pattern that shares no kind with an earlier one."""
    taken: set[int] = set()
    chosen = []
    for pattern in patterns:
        bins = relaxation.bins(pattern, 1)
        if taken.isdisjoint(bins.contents):
            taken.update(bins.contents)
            chosen.append(bins)
    return chosen
