"""Runs on a Dask cluster. Its scheduler gives the runs of a lost worker to the others."""

import time
import uuid
from collections import deque
from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import CancelledError
from contextlib import contextmanager, suppress
from importlib import import_module
from threading import Event
from typing import Any

from ..errors import InputError
from . import remote
from .cases import Sets
from .design import Design, Run
from .trial import Outcome, Outcomes

CONNECT_SECONDS = 5  # for the scheduler to answer, and again for a first worker to appear
DESERTED_SECONDS = 60  # without any worker, before the experiment stops
_BATCH_SECONDS = 0.2  # short runs travel together, as a task costs the scheduler some milliseconds
_BATCHES_A_THREAD = 2  # in flight: one running and one ready; more would leave one worker a long queue at the end
_POLL_SECONDS = 0.02
_KEPT = "the finished runs are kept, and the experiment can be resumed"


@contextmanager
def connect(address: str) -> Iterator["Cluster"]:
    """Yield the cluster at `address`, once it has workers and all of them have this version of the solvers."""
    try:
        from distributed import Client
    except ImportError:
        raise InputError("A scheduler needs Dask: install Binsight's `cluster` extra, or `distributed`.") from None
    if not address.strip():
        raise InputError("The scheduler's address is empty; it looks like tcp://127.0.0.1:8786.")
    try:
        client = Client(address.strip(), timeout=CONNECT_SECONDS, set_as_default=False)
    except OSError:
        raise InputError(f"The scheduler at {address} cannot be reached; check that it is running there.") from None
    except (ValueError, TypeError, RuntimeError, OverflowError):
        raise InputError(f"{address!r} is no scheduler's address; one looks like tcp://127.0.0.1:8786.") from None
    with client:
        yield Cluster(client, address)


class Cluster:
    """The workers of one scheduler. `count` is the number of their threads."""

    def __init__(self, client: Any, address: str) -> None:
        self._client, self._address, self._call = client, address, _remote_caller()
        try:
            client.wait_for_workers(1, timeout=CONNECT_SECONDS)
        except TimeoutError:
            raise InputError(f"The scheduler at {address} has no workers; start one with `dask worker`.") from None
        for worker, version in client.run(self._call, "version", on_error="return").items():
            if not isinstance(version, OSError):  # a worker that has just died is no fault
                _check_worker(f"The worker at {worker}", version)
        self.count = max(1, sum(client.nthreads().values()))
        self._had_workers = self._looked = time.monotonic()

    def execute(self, design: Design, sets: Sets, runs: Sequence[Run], cancel: Event) -> Generator[Outcomes]:
        """Yield the runs that have finished since the last yield, until all are done or `cancel` is set."""
        if design.own:
            raise InputError(f"{design.own[0].name} runs only on this machine; leave out the scheduler.")
        client, token = self._client, uuid.uuid4().hex
        waiting = deque(tuple(run) for run in runs)
        flying: list[Any] = []
        done, seconds = 0, 0.0
        with self._faults_as_sentences():
            packed = client.submit(bytes, remote.pack(design, sets), pure=False)  # a task, so it outlives a worker
            try:
                while (waiting or flying) and not cancel.is_set():
                    room = _BATCHES_A_THREAD * self.count
                    size = max(1, min(int(_BATCH_SECONDS * done / (seconds or 1)), len(runs) // (2 * room)))
                    while waiting and len(flying) < room:
                        batch = [waiting.popleft() for _ in range(min(size, len(waiting)))]
                        flying.append(client.submit(self._call, "run_batch", token, packed, batch, pure=False))
                    cancel.wait(_POLL_SECONDS)
                    for outcomes in _collect(flying):
                        done, seconds = done + len(outcomes), seconds + sum(o.seconds for o in outcomes.values())
                        yield outcomes
                    self._recount()
            finally:
                if flying and client.status == "running":
                    with suppress(OSError):
                        client.cancel(flying)
                        client.run(self._call, "stop", token, on_error="ignore")

    def _recount(self) -> None:
        """Once a second, take note of workers that have come or gone."""
        now = time.monotonic()
        if now - self._looked < 1:
            return
        self._looked = now
        if self._client.status != "running":
            raise ConnectionError
        if threads := sum(self._client.nthreads().values()):
            self.count, self._had_workers = threads, now
        elif now - self._had_workers > DESERTED_SECONDS:
            raise InputError(f"The scheduler at {self._address} has lost all its workers; {_KEPT}.")

    @contextmanager
    def _faults_as_sentences(self) -> Iterator[None]:
        from distributed import KilledWorker

        try:
            yield
        except KilledWorker:
            raise InputError(f"One run keeps killing its worker, perhaps for lack of memory; {_KEPT}.") from None
        except Exception as error:
            if self._client.status == "running" and not isinstance(error, OSError | CancelledError):
                raise
            raise InputError(f"The connection to the scheduler at {self._address} was lost; {_KEPT}.") from None


def _collect(flying: list[Any]) -> Iterator[Outcomes]:
    """Take the finished batches out of `flying`, and yield their runs."""
    for future in [future for future in flying if future.done()]:
        try:
            answer = future.result(timeout=CONNECT_SECONDS)
        except TimeoutError:  # it was lost with its worker, and is being computed again
            continue
        _check_worker("A worker that joined late", answer and answer["version"])
        flying.remove(future)
        yield {number: Outcome(*outcome) for number, outcome in answer["outcomes"].items()}


def _check_worker(worker: str, version: object) -> None:
    if not isinstance(version, str):
        raise InputError(f"{worker} cannot import Binsight; install it there.")
    if version != remote.version():
        raise InputError(f"{worker} has solver version {version}, not {remote.version()}; install the same one there.")


def _remote_caller() -> Callable[..., Any]:
    """Return a function that calls into `remote` on a worker, or returns None where Binsight is not installed.

    Being nested, it is sent as code and not by its module's name, which is `engine...` in a checkout
    and `binsight.engine...` in an installation. So the scheduler needs no Binsight at all.
    """

    def binsight(function: str, *arguments: object) -> object:
        for package in ("binsight.engine", "engine"):
            try:
                module = import_module(f"{package}.experiments.remote")
            except ImportError:
                continue
            return getattr(module, function)(*arguments)
        return None

    return binsight
