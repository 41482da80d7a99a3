"""Runs on this machine's cores. Kernels release the GIL, so the workers are threads."""

from collections import deque
from collections.abc import Generator, Sequence
from concurrent.futures import FIRST_EXCEPTION, wait
from threading import Event

from ..runs.workers import analyst_pool, core_count
from .cases import Sets
from .design import Design, Run
from .trial import Outcome, Outcomes, cases_of, measure

_POLL_SECONDS = 0.1  # the longest that a finished run waits to be stored, and a cancel to be seen


class LocalWorkers:
    """Threads of low priority, by default one for each core."""

    def __init__(self, count: int | None = None) -> None:
        self.count = count or core_count()

    def execute(self, design: Design, sets: Sets, runs: Sequence[Run], cancel: Event) -> Generator[Outcomes]:
        """Yield the runs that have finished since the last yield, until all are done or `cancel` is set."""
        waiting, stop = deque(runs), Event()
        finished: deque[tuple[int, Outcome]] = deque()

        def work() -> None:
            while not stop.is_set():
                try:
                    run = waiting.popleft()
                except IndexError:
                    return
                if outcome := measure(design, cases_of(sets, run.levels), run.levels, run.replicate, stop):
                    finished.append((run.number, outcome))

        with analyst_pool(self.count) as pool:
            try:
                working = {pool.submit(work) for _ in range(self.count)}
                while working:
                    ended, working = wait(working, _POLL_SECONDS, FIRST_EXCEPTION)
                    if cancel.is_set():
                        stop.set()
                    yield dict(finished.popleft() for _ in range(len(finished)))
                    for worker in ended:
                        worker.result()
            finally:
                stop.set()
