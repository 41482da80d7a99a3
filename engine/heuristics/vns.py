"""MBS′, then perturbation, then variable neighbourhood search (Fleszar and Hindi)."""

from collections.abc import Iterator

import numpy as np

from ..rng import RandomState, new_state
from ..search import Search
from .descent import shake_and_descend
from .mbs import mbs_prime
from .perturbation import perturb
from .window import Window, open_window, reassign, used_bins

_IDLE_ROUNDS = 3  # rounds in a row that save no bin; a second and third try often succeed where the first did not


def vns(search: Search, patience: int, shakes: int) -> None:
    """Pack by MBS′, and improve on it."""
    mbs_prime(search)
    improve(search, patience, shakes)


def improve(search: Search, patience: int, shakes: int) -> None:
    """Improve the search's packing, of an instance with one unlimited stock, in rounds of the two stages."""
    random, sampler = new_state(search.seed), np.random.default_rng(search.seed)
    idle = 0
    while idle < _IDLE_ROUNDS and search.running():
        before = search.packing
        assert before is not None
        _run_round(search, open_window(search.instance, before, sampler), random, patience, shakes)
        idle = idle + 1 if search.packing is before else 0


def _run_round(search: Search, window: Window, random: RandomState, patience: int, shakes: int) -> None:
    assignment = window.assignment
    bound = -(-int(assignment.sizes.sum()) // assignment.capacity)
    for stage, effort in ((perturb, patience), (shake_and_descend, shakes)):
        if used_bins(assignment) <= bound or not search.running():
            return
        _follow(search, window, bound, stage(assignment, random, effort))


def _follow(search: Search, window: Window, bound: int, slices: Iterator[tuple[int, bool]]) -> None:
    """Run one stage, offer each new best, and leave the window's assignment at the best."""
    assignment = window.assignment
    best = assignment.bin_of.copy()
    for steps, is_best in slices:
        search.iteration += steps
        if is_best:
            best = assignment.bin_of.copy()
            search.offer(window.repacked(best))
        if not search.running() or (is_best and used_bins(assignment) == bound):
            break
    reassign(assignment, best)
