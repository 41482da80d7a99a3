"""Many runs side by side: from the cache where it has them, cancellable, each result as soon as it is there."""

import functools
import time
from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Executor, Future, ThreadPoolExecutor, wait
from contextlib import ExitStack
from itertools import islice
from threading import Event
from typing import NamedTuple

from ..errors import MethodError
from ..methods import BUILT_IN
from ..model import Instance
from ..result import Progress, Result
from ..solve import solve
from .results import ResultCache, Run

_POLL_SECONDS = 0.05  # between two looks at the caller's cancel
_SAVE_SECONDS = 1.0  # results are stored in batches, since one commit outlasts many quick runs
_LOAD_RUNS = 256  # looked up in one query


class Solved(NamedTuple):
    """The result of `runs[position]`."""

    position: int
    result: Result
    cached: bool


def solve_all(
    runs: Sequence[Run],
    cache: ResultCache | None = None,
    *,
    workers: int = 1,
    cancel: Event | None = None,
    on_progress: Callable[[int, Progress], None] | None = None,
    pool: Executor | None = None,
    on_failure: Callable[[int, MethodError], None] | None = None,
) -> Generator[Solved, None, None]:
    """Yield the cached results, then the others as they end; `in_order` sorts them.

    After `cancel`, runs under way yield their best so far, with `stop == "cancelled"`, and the rest yield nothing.
    Closing the generator cancels too. `on_progress(position, progress)` is called from the worker threads, which are
    those of `pool` if one is given. So is `on_failure(position, error)`, for a run that yields nothing because its
    method failed; without it the error is raised.
    """
    missing = []
    for start in range(0, len(runs), _LOAD_RUNS):
        some = runs[start : start + _LOAD_RUNS]
        for position, result in enumerate(cache.load(some) if cache else [None] * len(some), start):
            if result is None:
                missing.append(position)
            else:
                yield Solved(position, result, cached=True)

    stop = Event()
    work = functools.partial(_solve_one, runs, stop, on_progress, on_failure)
    unsaved: list[tuple[Run, Result]] = []
    waiting, saved_at = iter(missing), time.monotonic()
    live: set[Future[Solved | None]] = set()
    with ExitStack() as cleanup:
        if cache:
            cleanup.callback(cache.save, unsaved)
        threads = pool or cleanup.enter_context(ThreadPoolExecutor(workers, "binsight-solve"))
        cleanup.callback(stop.set)
        while True:
            if cancel is not None and cancel.is_set():
                stop.set()
                live = {future for future in live if not future.cancel()}
            else:
                live |= {threads.submit(work, position) for position in islice(waiting, workers - len(live))}
            if not live:
                return
            ended, live = wait(live, _POLL_SECONDS, FIRST_COMPLETED)
            for solved in filter(None, (future.result() for future in ended)):
                unsaved.append((runs[solved.position], solved.result))
                yield solved
            if time.monotonic() - saved_at >= _SAVE_SECONDS:
                if cache:
                    cache.save(unsaved)
                unsaved.clear()
                saved_at = time.monotonic()


def _solve_one(
    runs: Sequence[Run],
    stop: Event,
    on_progress: Callable[[int, Progress], None] | None,
    on_failure: Callable[[int, MethodError], None] | None,
    position: int,
) -> Solved | None:
    rehearse(runs[position].method)
    try:
        result = runs[position].solve(stop, functools.partial(on_progress, position) if on_progress else None)
    except MethodError as error:
        if stop.is_set():
            return None
        if on_failure is None:
            raise
        on_failure(position, error)
        return None
    return Solved(position, result, cached=False)


@functools.cache
def rehearse(method: str) -> None:
    """Spend a method's first call on two items: even with compiled kernels it takes milliseconds longer."""
    solve(Instance.from_items([2, 1], 3), method if method in BUILT_IN else "ffd")


def in_order(results: Iterator[Solved]) -> Iterator[Solved]:
    """Yield `solve_all`'s results in the order of its runs, each as soon as those before it are there."""
    early: dict[int, Solved] = {}
    due = 0
    for solved in results:
        early[solved.position] = solved
        while due in early:
            yield early.pop(due)
            due += 1
    yield from (early[position] for position in sorted(early))
