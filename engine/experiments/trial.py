"""One run: a treatment applied to every instance, with seeds of its own, measured as gap, optima and seconds."""

import hashlib
import json
import threading
import time
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from numba.core import event

from ..runs.batch import rehearse
from ..solve import solve
from .cases import Case, Sets
from .design import SET, Design, Levels

RESPONSES = ("gap", "optima", "seconds")


class Outcome(NamedTuple):
    """The responses of one run, summed over its instances."""

    gap: int  # bins above the references
    optima: int  # instances that met their reference
    seconds: float  # CPU time of solving; no compiling, no waiting
    cut_short: int = 0  # instances on which the time limit ended the search


Outcomes = Mapping[int, Outcome]  # by run number


def run_seed(seed: int, levels: Levels, replicate: int, fingerprint: str) -> int:
    """Return the seed of one solve. Stored results depend on this formula: it must never change.

    It knows nothing of the workers, the order of runs or of factors, or the other treatments.
    """
    text = json.dumps([seed, sorted(levels.items()), replicate, fingerprint], separators=(",", ":"))
    return int.from_bytes(hashlib.sha256(text.encode()).digest()[:8], "big") >> 1


def run_treatment(design: Design, sets: Sets, levels: Levels, replicate: int = 1) -> Outcome:
    """Compute one run by itself. Gap and optima are those that the whole experiment gets for it."""
    own = {name: known[known.index(levels[name])] for name, known in design.factors}  # 3 and 3.0 are one level
    outcome = measure(design, cases_of(sets, own), own, replicate)
    assert outcome is not None
    return outcome


def cases_of(sets: Sets, levels: Levels) -> list[Case]:
    """Return the instances that a treatment packs: those of its set if the set is a factor, else all."""
    return [case for name, cases in sets.items() if levels.get(SET, name) == name for case in cases]


def measure(
    design: Design, cases: Sequence[Case], levels: Levels, replicate: int, cancel: threading.Event | None = None
) -> Outcome | None:
    """Solve `cases` in this thread. Return None if cancelled: half a run is never kept."""
    method, parameters = design.setting(levels)
    rehearse(method.name)
    gap, optima, seconds, cut_short = 0, 0, 0.0, 0
    for case in cases:
        seed = run_seed(design.seed, levels, replicate, case.instance.fingerprint)
        started = _cpu_clock()
        result = solve(
            case.instance, method.name, parameters=parameters, seed=seed, time_limit=design.time_limit, cancel=cancel
        )
        seconds += _cpu_clock() - started
        if cancel is not None and cancel.is_set():
            return None
        gap += result.bins - case.reference
        optima += result.bins <= case.reference
        cut_short += result.stop == "time limit"
    return Outcome(gap, optima, round(seconds, 6), cut_short)


class _CompileCpu(event.Listener, threading.local):
    """Adds up, for each thread, the CPU time that went into compiling or loading kernels."""

    depth = 0
    seconds = 0.0

    def on_start(self, _event: event.Event) -> None:
        self.depth += 1
        if self.depth == 1:
            self.seconds -= time.thread_time()

    def on_end(self, _event: event.Event) -> None:
        self.depth -= 1
        if self.depth == 0:
            self.seconds += time.thread_time()


_compile_cpu = _CompileCpu()
event.register("numba:compiler_lock", _compile_cpu)


def _cpu_clock() -> float:
    return time.thread_time() - _compile_cpu.seconds
