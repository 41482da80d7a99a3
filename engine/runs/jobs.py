"""Background jobs. A job is known by what it was asked to do, so a reload or a second tab finds the same one."""

import hashlib
import json
import logging
import time
from collections.abc import Callable, Mapping
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from threading import Event, Lock
from typing import Any, Literal

from ..errors import BinsightError
from .store import Store
from .workers import core_count as core_count

State = Literal["queued", "running", "done", "cancelled", "failed", "interrupted"]
Lane = Literal["planner", "analyst"]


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


@dataclass(frozen=True)
class JobKind:
    """A kind of work. Planners' jobs have a lane of their own, and never wait behind an analyst's."""

    name: str
    lane: Lane
    work: Callable[[Job, Store], None]


class Jobs:
    """The jobs of one server."""

    def __init__(self, store: Store) -> None:
        self._store = store
        self._jobs: dict[str, Job] = {}
        self._lock = Lock()
        self._lanes = {lane: ThreadPoolExecutor(4, f"binsight-{lane}") for lane in ("planner", "analyst")}

    def submit(self, kind: JobKind, request: Mapping[str, Any], title: str) -> Job:
        """Start the work, or return the live or done job for the same request. Raise `BusyError` if the lane is full.

        A job that was cancelled, failed or interrupted starts again: that is how it is resumed.
        """
        with self._lock:
            job = self.find(kind, request)
            if job is None or not (job.live or job.state == "done"):
                job = Job(_job_id(kind, request), kind.name, title, request)
                self._jobs[job.id] = job
                self._lanes[kind.lane].submit(self._run, kind, job)
            return job

    def get(self, job_id: str) -> Job | None:
        """Return the job with this id. Ended jobs are forgotten after a while; interrupted ones outlive a restart."""
        return self._jobs.get(job_id)

    def find(self, kind: JobKind, request: Mapping[str, Any]) -> Job | None:
        """Return the job for this request, without starting one."""
        return self.get(_job_id(kind, request))

    def unfinished(self, kind: JobKind) -> list[Job]:
        """Return the live and the interrupted jobs of a kind, newest first."""
        jobs = [j for j in list(self._jobs.values()) if j.kind == kind.name and (j.live or j.state == "interrupted")]
        return jobs[::-1]

    def forget(self, job_id: str) -> None:
        """Cancel a job and drop it, so that the same request starts afresh."""
        if job := self._jobs.pop(job_id, None):
            job.cancel.set()

    def _run(self, kind: JobKind, job: Job) -> None:
        try:
            job.state = "running"
            kind.work(job, self._store)
            job.state = "cancelled" if job.cancel.is_set() else "done"
        except BinsightError as error:
            job.error, job.state = str(error), "failed"
        except Exception:
            logging.getLogger(__name__).exception("Job %s failed", job.kind)
            job.error, job.state = "Binsight itself went wrong; the server's log has the details.", "failed"
        finally:
            job.ended.set()


def _job_id(kind: JobKind, request: Mapping[str, Any]) -> str:
    return hashlib.sha256(json.dumps([kind.name, request], sort_keys=True).encode()).hexdigest()[:24]
