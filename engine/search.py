"""One run of one method: its clock, its best packing and bound so far, and whether it should go on."""

from collections import deque
from collections.abc import Callable
from dataclasses import replace
from threading import Event

import numpy as np

from .bounds import is_short, lower_bound
from .jit import solving_clock
from .model import Instance, Packing
from .result import Certificate, Progress, Stop

_REPORT_SECONDS = 0.1  # between two progress reports that bring nothing new


class Search:
    """What a method talks to. It calls `offer` with packings, and `running` between bounded slices of work."""

    def __init__(
        self,
        instance: Instance,
        seed: int,
        time_limit: float,
        cancel: Event | None = None,
        on_progress: Callable[[Progress], None] | None = None,
        race: int = 1,
    ) -> None:
        self.race = race  # how many threads of this process may be busy before none joins this run
        self.post: deque[Callable[[], None]] = deque()  # calls that racers leave for this run's own thread
        self.seed = seed
        self.time_limit = time_limit
        self.iteration = 0  # a search counts its own steps here
        self.notes: list[str] = []
        self.unplaced: tuple[tuple[int, int], ...] = ()
        self.unplaced_types: tuple[int, ...] = ()
        self.undecided = False  # items are left out, though the stock might hold them
        self.cancel = cancel
        self._on_progress = on_progress
        self._interrupted: Stop | None = None
        self._started = solving_clock()
        self._reported = 0.0
        self._begin(instance)

    def _begin(self, instance: Instance) -> None:
        self.instance = instance
        self.packing: Packing | None = None
        self.cost: int | None = None
        self.certificate: Certificate | None = None
        self.history: list[Progress] = []
        self.lower_bound, self.bound_by = lower_bound(instance)

    @property
    def seconds(self) -> float:
        """Solving time so far."""
        return solving_clock() - self._started

    def set_clock(self, seconds: float) -> None:
        """Count the time that another process has measured, without what it took to start."""
        self._started = solving_clock() - seconds

    @property
    def proven(self) -> bool:
        """Whether the best packing meets the bound."""
        return self.cost == self.lower_bound

    @property
    def stop(self) -> Stop:
        """Why the run has ended. A proof for a part of the items does not undo an early stop: more might have fit."""
        if self._interrupted and (self.unplaced or not self.proven):
            return self._interrupted
        return "proved" if self.proven and not self.undecided else "finished"

    def running(self) -> bool:
        """Report progress, and return False once the run is proved, out of time or cancelled."""
        self.read_post()
        if self.proven or self._interrupted:
            return False
        seconds = self.seconds
        if self.cancel is not None and self.cancel.is_set():
            self._interrupted = "cancelled"
        elif seconds >= self.time_limit:
            self._interrupted = "time limit"
        elif seconds - self._reported >= _REPORT_SECONDS:
            self._report()
        return self._interrupted is None

    def read_post(self) -> None:
        """Take in what racers have found."""
        while self.post:
            self.post.popleft()()

    def offer(self, packing: Packing) -> None:
        """Keep `packing` if it is the cheapest so far."""
        cost = packing.cost(self.instance)
        if self.cost is None or cost < self.cost:
            self.packing, self.cost = packing, cost
            self.record()

    def offer_if_whole(self, packing: Packing) -> None:
        """Offer `packing` unless it leaves an item out."""
        if np.array_equal(packing.placed(self.instance), self.instance.counts):
            self.offer(packing)

    def offer_partial(self, packing: Packing, is_decided: bool = False) -> None:
        """Keep `packing` and give up on the items that it leaves out: from here on the run is about the others.

        `is_decided` says that the caller has proved that the stock cannot hold every item.
        """
        whole = self.instance
        placed = packing.placed(whole)
        left = whole.counts - placed
        if left.any():
            self.undecided = not (is_decided or is_short(whole))
            if self.undecided:
                self.notes.append("It is not proved that the stock is too little: it might just hold every item.")
            self.unplaced = tuple(zip(whole.sizes[left > 0].tolist(), left[left > 0].tolist(), strict=True))
            self.unplaced_types = tuple(np.flatnonzero(left).tolist())
            self._begin(whole.part(placed))
            packing = replace(packing, size_index=(np.cumsum(placed > 0) - 1)[packing.size_index])
        self.offer(packing)

    def raise_bound(self, bound: int, bound_by: str, certificate: Certificate | None = None) -> None:
        """Keep `bound` if it is the highest so far. The caller has checked it in exact integers."""
        if bound > self.lower_bound:
            self.lower_bound, self.bound_by, self.certificate = bound, bound_by, certificate
            self.record()

    def record(self) -> None:
        """Add the present cost and bound to the history, and report them."""
        self.history.append(self._report())

    def _report(self) -> Progress:
        self._reported = self.seconds
        progress = Progress(self._reported, self.iteration, self.cost, self.lower_bound)
        if self._on_progress is not None:
            self._on_progress(progress)
        return progress
