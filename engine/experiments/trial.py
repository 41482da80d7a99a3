"""One run: a treatment applied to every instance, with seeds of its own, measured as gap, optima and seconds."""

import hashlib
import json
import threading
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ..benchmarks.sets import scaled
from ..errors import MethodError
from ..own.method import OwnMethod
from ..runs.batch import rehearse
from ..solve import solve, whole_cost
from .cases import Case, Sets
from .design import SET, Design, Levels
from .stopwatch import Stopwatch

RESPONSES = ("gap", "optima", "seconds")


class Outcome(NamedTuple):
    """The responses of one run, summed over its instances."""

    gap: float  # bins, or money, above the references
    optima: int  # instances that met their reference
    seconds: float  # CPU time of solving; no compiling, no waiting
    cut_short: int = 0  # instances on which the time limit ended the search
    gaps: tuple[float, ...] = ()  # of each instance; kept only where methods are compared
    failed: int = 0  # instances for which the method gave no packing; each counts as a bin for every item
    failure: str = ""  # why, for the first of them


Outcomes = Mapping[int, Outcome]  # by run number


def run_seed(seed: int, levels: Levels, replicate: int, fingerprint: str) -> int:
    """Return the seed of one solve. Stored results depend on this formula: it must never change.

    It knows nothing of the workers, the order of runs or of factors, or the other treatments.
    """
    text = json.dumps([seed, sorted(levels.items()), replicate, fingerprint], separators=(",", ":"))
    return int.from_bytes(hashlib.sha256(text.encode()).digest()[:8], "big") >> 1


def run_treatment(design: Design, sets: Sets, levels: Levels, replicate: int = 1) -> Outcome:
    """Compute one run by itself. Gap and optima are those that the whole experiment gets for it."""
    method, _ = design.setting(levels)
    own = {name: known[known.index(levels[name])] for name, known in design.factors_of(method)}  # 3 is 3.0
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
    gaps, failures, cut_short, stopwatch, limit = [], [], 0, Stopwatch(), design.time_limit
    elsewhere = 0.0  # seconds in other processes
    for case in cases:
        seed = run_seed(design.seed, levels, replicate, case.instance.fingerprint)
        try:
            with stopwatch:
                result = solve(case.instance, method, parameters=parameters, seed=seed, time_limit=limit, cancel=cancel)
            cost = whole_cost(result)
        except MethodError as error:
            failures.append(f"{case.instance.name}: {error}")
            cost = case.worst_cost
        else:
            cut_short += result.stop == "time limit"
            elsewhere += result.seconds
        if cancel is not None and cancel.is_set():
            return None
        gaps.append(scaled(cost - case.reference, case.step))
    kept = tuple(gaps) if len(design.methods) > 1 else ()
    seconds = round(elsewhere if isinstance(method, OwnMethod) else stopwatch.seconds, 6)
    optima = sum(gap <= 0 for gap in gaps)
    return Outcome(round(sum(gaps), 6), optima, seconds, cut_short, kept, len(failures), next(iter(failures), ""))
