"""Background jobs. A job is known by what it was asked to do, so a reload or a second tab finds the same one."""

import hashlib
import json
import logging
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from threading import Event, RLock, Thread
from typing import Any, Literal

from ..errors import BinsightError, BusyError
from ..limits import MAX_QUEUED_JOBS
from .journal import Entry, Journal
from .store import Store
from .workers import lower_priority

State = Literal["queued", "running", "done", "cancelled", "failed", "interrupted"]
Lane = Literal["planner", "analyst"]

# Jobs that run at once. More than there are cores, so that a short one need not wait for long ones to end.
LANE_WIDTH: Mapping[Lane, int] = {"planner": 8, "analyst": 4}
KEPT_JOBS: Mapping[Lane, int] = {"planner": 64, "analyst": 16}  # ended ones of each kind, the last asked for
KEPT_REQUEST_BYTES = 16 * 2**20  # of those, as JSON; a job's memory grows with its request
KEPT_INTERRUPTED = 2 * MAX_QUEUED_JOBS + sum(LANE_WIDTH.values())  # all that one kill can interrupt

_TEND_SECONDS = 0.1  # a job that ends sooner never touches the store
_RETRY_SECONDS = 2.0  # after the store has refused the journal
_CLOSE_SECONDS = 2.0  # for running jobs to stop


@dataclass
class Job:
    """One piece of work. The worker writes `progress`, `note` and `value` as it goes, and watches `cancel`."""

    id: str
    kind: str
    title: str
    request: Mapping[str, Any]  # JSON: all that the work needs, so that it can be resumed after a restart
    state: State = "queued"
    progress: float = 0.0  # from 0 to 1
    note: str = ""
    value: Any = None  # what it has found so far; held in memory only
    error: str = ""
    created: float = field(default_factory=time.time)
    cancel: Event = field(default_factory=Event)
    ended: Event = field(default_factory=Event)

    @property
    def live(self) -> bool:
        """Whether it is waiting or running."""
        return self.state in ("queued", "running")

    @property
    def unfinished(self) -> bool:
        """Whether it is live, or was when the server stopped."""
        return self.live or self.state == "interrupted"


@dataclass(frozen=True)
class JobKind:
    """A kind of work. Planners' jobs have a lane of their own, and never wait behind an analyst's."""

    name: str
    lane: Lane
    work: Callable[[Job, Store], None]


@dataclass
class _Held:
    """A job with what the scheduler knows of it. One from an earlier run of the server has no kind."""

    job: Job
    kind: JobKind | None = None
    request_bytes: int = 0
    asked: float = field(default_factory=time.monotonic)


class Jobs:
    """The jobs of one server."""

    def __init__(self, store: Store) -> None:
        self._store = store
        self._journal = Journal(store)
        self._held: dict[str, _Held] = {}  # oldest first
        self._running = dict.fromkeys(LANE_WIDTH, 0)
        self._lock = RLock()
        self._is_tended = self._is_closed = False
        for entry in self._journal.load()[-KEPT_INTERRUPTED:]:
            job = Job(entry.id, entry.kind, entry.title, entry.request, "interrupted", created=entry.created)
            job.ended.set()
            self._held[job.id] = _Held(job)

    def submit(self, kind: JobKind, request: Mapping[str, Any], title: str) -> Job:
        """Start the work, or return the live or done job for the same request. Raise `BusyError` if the lane is full.

        A job that was cancelled, failed or interrupted starts again: that is how it is resumed.
        """
        job_id, request_bytes = _identify(kind, request)
        with self._lock:
            job = self.get(job_id)
            if job is not None and (job.live or job.state == "done"):
                return job
            if self._is_closed:
                raise BusyError("Binsight is stopping; try again when it is back.")
            self._advance()
            if len(self._waiting(kind.lane)) >= MAX_QUEUED_JOBS:
                raise BusyError(f"The queue is full: {MAX_QUEUED_JOBS} runs are waiting. Try again in a minute.")
            job = Job(job_id, kind.name, title, request)
            self._held.pop(job_id, None)
            self._held[job_id] = _Held(job, kind, request_bytes)
            self._advance()
            self._start_tending()
            return job

    def get(self, job_id: str) -> Job | None:
        """Return the job with this id. Ended jobs are forgotten after a while; interrupted ones outlive a restart."""
        if (held := self._held.get(job_id)) is None:
            return None
        held.asked = time.monotonic()
        return held.job

    def find(self, kind: JobKind, request: Mapping[str, Any]) -> Job | None:
        """Return the job for this request, without starting one."""
        return self.get(_identify(kind, request)[0])

    def unfinished(self, kind: JobKind) -> list[Job]:
        """Return the live and the interrupted jobs of a kind, newest first."""
        return [job for job in reversed(self._unfinished()) if job.kind == kind.name]

    def forget(self, job_id: str) -> None:
        """Cancel a job and drop it, so that the same request starts afresh."""
        with self._lock:
            if held := self._held.get(job_id):
                held.job.cancel.set()
                self._advance()
                self._held.pop(job_id, None)
                self._start_tending()

    def close(self) -> None:
        """Stop every job, and leave it in the store as interrupted."""
        with self._lock:
            self._is_closed = True
            for job in (unfinished := self._unfinished()):
                if job.state == "queued":
                    job.ended.set()
                job.state = "cancelled" if job.live and job.cancel.is_set() else "interrupted"
                job.cancel.set()
        self._record()
        deadline = time.monotonic() + _CLOSE_SECONDS
        for job in unfinished:
            job.ended.wait(max(0.0, deadline - time.monotonic()))

    def _unfinished(self) -> list[Job]:
        with self._lock:
            return [held.job for held in self._held.values() if held.job.unfinished]

    def _waiting(self, lane: Lane) -> list[tuple[JobKind, Job]]:
        return [
            (held.kind, held.job)
            for held in self._held.values()
            if held.kind and held.kind.lane == lane and held.job.state == "queued"
        ]

    def _advance(self) -> None:
        """End the waiting jobs that were cancelled, and start those whose turn has come."""
        for lane, width in LANE_WIDTH.items():
            for kind, job in self._waiting(lane):
                if job.cancel.is_set():
                    job.state = "cancelled"
                    job.ended.set()
                elif self._running[lane] < width:
                    job.state = "running"
                    self._running[lane] += 1
                    Thread(target=self._run, args=(kind, job), name=f"binsight-{lane}", daemon=True).start()

    def _run(self, kind: JobKind, job: Job) -> None:
        if kind.lane == "analyst":
            lower_priority()
        job.error = _attempt(kind, job, self._store)
        with self._lock:
            if job.live:
                job.state = "failed" if job.error else "cancelled" if job.cancel.is_set() else "done"
            self._running[kind.lane] -= 1
            self.get(job.id)  # its page is about to ask for it
            self._drop_old(kind)
            if kind.lane == "planner":  # a thread inherits its starter's priority, so analysts leave this to `_tend`
                self._advance()
        job.ended.set()

    def _drop_old(self, kind: JobKind) -> None:
        """Let go of old jobs of this kind alone, so that many quick looks never push out one long computation."""
        ended = [held for held in self._held.values() if held.kind == kind]
        ended = sorted((held for held in ended if not held.job.unfinished), key=lambda held: -held.asked)
        request_bytes = 0
        for position, held in enumerate(ended):
            request_bytes += held.request_bytes
            is_too_much = request_bytes > KEPT_REQUEST_BYTES and position >= LANE_WIDTH[kind.lane]
            if position >= KEPT_JOBS[kind.lane] or is_too_much:
                del self._held[held.job.id]

    def _start_tending(self) -> None:
        if not self._is_tended:
            self._is_tended = True
            Thread(target=self._tend, name="binsight-journal", daemon=True).start()

    def _tend(self) -> None:
        """While any job is live, move the queues and keep the journal, so that no page or worker waits for the disk."""
        retry_at = 0.0
        while True:
            time.sleep(_TEND_SECONDS)
            with self._lock:
                self._advance()
                before = self._unfinished()
                is_idle = not any(job.live for job in before)
            if (is_idle or time.monotonic() >= retry_at) and not self._record():
                retry_at = time.monotonic() + _RETRY_SECONDS
            with self._lock:
                after = self._unfinished()
                if is_idle and len(after) == len(before) and not any(job.live for job in after):
                    self._is_tended = False
                    return

    def _record(self) -> bool:
        return self._journal.record(
            lambda: [Entry(job.id, job.kind, job.title, job.request, job.created) for job in self._unfinished()]
        )


def _attempt(kind: JobKind, job: Job, store: Store) -> str:
    """Do the work. Return what went wrong in a user's words, or an empty text."""
    try:
        kind.work(job, store)
    except BinsightError as error:
        return str(error)
    except MemoryError:
        return "This run needs more memory than the machine has free."
    except BaseException:  # nothing may leave a job running for ever, and a cancelled future is no `Exception`
        logging.getLogger(__name__).exception("Job %s failed", job.kind)
        return "Binsight itself went wrong; the server's log has the details."
    return ""


def _identify(kind: JobKind, request: Mapping[str, Any]) -> tuple[str, int]:
    """Return a request's job id and its size."""
    text = json.dumps([kind.name, request], sort_keys=True).encode()
    return hashlib.sha256(text).hexdigest()[:24], len(text)
