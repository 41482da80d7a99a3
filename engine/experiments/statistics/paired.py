"""Methods compared instance by instance. Here the instances are the sample, so it needs no replicates."""

from collections.abc import Mapping
from itertools import combinations
from typing import NamedTuple

import numpy as np
import scipy

from ...model import Floats
from .factorial import Noise

_MOST_ADDITIONS = 2 * 10**8  # for an exact p, about a tenth of a second; that covers any 700 differences


class Pair(NamedTuple):
    """How one method did against another on the same instances."""

    first: str
    second: str
    wins: int  # instances on which the first did better
    ties: int
    losses: int
    gain: float  # of the first, on the mean instance
    margin: float  # of the gain, by the paired t interval; NaN for a single instance
    p: float  # Wilcoxon's signed-rank test, two-sided, with Holm's correction for all the pairs
    favours_first: bool  # whether the test's ranks lean to the first


def compare_pairs(losses: Mapping[str, Floats]) -> list[Pair]:
    """Compare every two methods, given each one's result on each instance, where less is better."""
    gains = {(a, b): np.round(losses[b] - losses[a], 9) for a, b in combinations(losses, 2)}
    pairs = [_pair(*names, gain) for names, gain in gains.items()]
    corrected = _holm(np.array([pair.p for pair in pairs]))
    return [pair._replace(p=float(p)) for pair, p in zip(pairs, corrected, strict=True)]


def _pair(first: str, second: str, gains: Floats) -> Pair:
    count, differing = len(gains), gains[gains != 0]
    variance = np.array(gains.var(ddof=1) / count if count > 1 else np.nan)
    margin = Noise(variance, np.asarray(variance**2 / max(count - 1, 1))).margins()
    ranks = np.sign(differing) * scipy.stats.rankdata(abs(differing))
    wins = int((gains > 0).sum())
    counts = wins, count - len(differing), len(differing) - wins
    return Pair(first, second, *counts, float(gains.mean()), float(margin), _p(ranks), bool(ranks.sum() > 0))


def _p(ranks: Floats) -> float:
    """Return the share of all ways to sign the ranks that lean as far, to either side. Tied ranks are no obstacle.

    SciPy's `wilcoxon` takes the normal curve for more than 13 differences with ties, and its p is then too small.
    """
    if len(ranks) < 2:
        return 1.0
    whole = np.rint(2 * abs(ranks)).astype(np.int64)  # a tied rank may end in a half
    whole //= np.gcd.reduce(whole)
    lighter_side = int(min(whole[ranks > 0].sum(), whole[ranks < 0].sum()))
    if len(whole) * lighter_side > _MOST_ADDITIONS:
        return float(scipy.stats.wilcoxon(ranks).pvalue)
    chances = np.zeros(lighter_side + 1)  # of each sum of the positive ranks so far
    chances[0] = 1
    for rank in whole:
        chances[rank:] += chances[:-rank].copy()
        chances /= 2
    return min(1.0, 2 * float(chances.sum()))


def _holm(p: Floats) -> Floats:
    order = np.argsort(p)
    corrected = np.empty_like(p)
    corrected[order] = np.maximum.accumulate(p[order] * np.arange(len(p), 0, -1))
    return np.minimum(corrected, 1)
