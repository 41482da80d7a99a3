"""Recomputing Tables 3 and 4 as a background job, where the catalogue has the paper's instances."""

from ..errors import InputError
from ..experiments.library import PAPER, Library
from ..runs.jobs import Job, JobKind
from ..runs.store import Store
from ..runs.workers import core_count
from .results import measure


def _recompute(job: Job, store: Store) -> None:
    def report(done: int, count: int) -> None:
        job.progress, job.note = done / count, f"{done:,} of {count:,} runs"

    sets = Library(store).sets(PAPER)
    if not sets:
        raise InputError("The catalogue lacks the paper's 160 instances; download or upload them first.")
    job.value = measure(sets, workers=core_count(), cancel=job.cancel, on_progress=report)


RECOMPUTE = JobKind("paper", "analyst", _recompute)
