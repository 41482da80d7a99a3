"""What a cluster's workers do. Only plain values travel, so the two sides may import the engine by different names."""

import json
import zlib
from collections.abc import Mapping, Sequence
from functools import lru_cache
from threading import Event, Lock
from typing import Any
from weakref import WeakValueDictionary

from ..version import solver_version
from .cases import Sets, sets_from_json, sets_to_json
from .design import Design
from .trial import cases_of, measure

_stops: WeakValueDictionary[str, Event] = WeakValueDictionary()  # of the batches that are running, by client
_stops_lock = Lock()


def version() -> str:
    """Return this side's version of the solvers."""
    return solver_version()


def pack(design: Design, sets: Sets) -> bytes:
    """Return what every run of an experiment needs, to be sent once."""
    return zlib.compress(json.dumps([design.to_json(), sets_to_json(sets)]).encode())


def run_batch(token: str, packed: bytes, runs: Sequence[Sequence[Any]]) -> Mapping[str, Any]:
    """Carry out (number, levels, replicate) runs, and say which version did: a worker may join at any time."""
    design, sets = _unpack(packed)
    with _stops_lock:
        stopped = _stops.setdefault(token, Event())
    outcomes = {}
    for number, levels, replicate in runs:
        if outcome := measure(design, cases_of(sets, levels), levels, replicate, stopped):
            outcomes[number] = tuple(outcome)
    return {"version": version(), "outcomes": outcomes}


def stop(token: str) -> None:
    """End the running batches of one client."""
    if stopped := _stops.get(token):
        stopped.set()


@lru_cache(maxsize=2)
def _unpack(packed: bytes) -> tuple[Design, Sets]:
    design, sets = json.loads(zlib.decompress(packed))
    return Design.from_json(design), sets_from_json(sets)
