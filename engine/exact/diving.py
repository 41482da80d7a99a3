"""Diving: fix the patterns that the fractional solution uses most, solve again, and so on down to a packing."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ..search import Search
from .effort import Step
from .incumbent import cutoff, offer_if_complete
from .node import Bins
from .relaxation import WHOLE, Relaxation, Relaxer

_BOLD = 0.08  # share of the fractional bins that one step may fix


def dive(
    search: Search, relaxer: Relaxer, top: Relaxation, discrepancies: int = 0, random: np.random.Generator | None = None
) -> Step:
    """Dive below `top`. A path may pass over its first choice `discrepancies` times; `random` blurs the choices."""
    stack = [(top, choices(top, random), discrepancies)]
    while stack:
        parent, untried, allowed = stack.pop()
        if parent.bound >= cutoff(search) or (chosen := next(untried, None)) is None:
            continue
        if allowed:
            stack.append((parent, untried, allowed - 1))
        node = replace(parent.node, cuts={}).fix(chosen)
        if not offer_if_complete(search, node):
            child = relaxer.relax(node, parent.start, parent.bound, cutoff(search))
            stack.append((child, choices(child, random), allowed))
        yield


def choices(relaxation: Relaxation, random: np.random.Generator | None = None) -> Iterator[list[Bins]]:
    """Yield sets of bins to fix, the most promising first: what is whole, and some of what is nearly so."""
    whole = relaxation.whole_bins()
    parts = relaxation.amounts % 1
    scores = parts if random is None else parts + 0.3 * random.random(len(parts))
    fractional = [p for p in np.argsort(-scores, kind="stable").tolist() if WHOLE < parts[p] < 1 - WHOLE]
    if whole and random is not None:
        whole = [bins._replace(repeats=bins.repeats - (random.random() < 0.3)) for bins in whole]
    open_bins = parts[fractional].sum()
    bold = [pattern for pattern in fractional[: int(open_bins * _BOLD)] if parts[pattern] > 0.5]
    if len(bold) > 1:
        yield whole + _compatible(relaxation, bold)
    for pattern in fractional:
        yield [*whole, relaxation.bins(pattern, 1)]
    if whole := relaxation.whole_bins():
        yield whole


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
