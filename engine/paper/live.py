"""Recomputing Tables 3 and 4, or Table 4 alone, as a background job, where the catalogue has the paper's instances."""

from collections.abc import Mapping

from ..errors import InputError
from ..experiments.library import PAPER, Library
from ..runs.jobs import Job, JobKind
from ..runs.store import Store
from ..runs.workers import core_count
from .results import ENTRANTS, MBS, measure

# The job's two requests. Table 4 is one run on each instance, where Table 3 is thirty.
BOTH_TABLES: Mapping[str, int] = {}
TABLE_4: Mapping[str, int] = {"table": 4}


def _recompute(job: Job, store: Store) -> None:
    def report(done: int, count: int) -> None:
        job.progress, job.note = done / count, f"{done:,} of {count:,} runs"

    sets = Library(store).sets(PAPER)
    if not sets:
        raise InputError("The catalogue lacks the paper's 160 instances; download or upload them first.")
    entrants = [MBS] if job.request == TABLE_4 else ENTRANTS
    job.value = measure(sets, entrants, workers=core_count(), cancel=job.cancel, on_progress=report)


RECOMPUTE = JobKind("paper", "analyst", _recompute)
