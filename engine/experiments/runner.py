"""Carry out the runs that an experiment still lacks, here or on a cluster."""

import random
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import closing, contextmanager
from threading import Event
from typing import Protocol

from ..errors import InputError
from ..limits import MAX_WORKERS
from ..version import solver_version
from .cases import Sets
from .design import Design, Run
from .experiment import Experiment
from .local import LocalWorkers
from .records import Records
from .references import prove_references
from .trial import Outcome, Outcomes


class Workers(Protocol):
    """Whatever carries out runs, `count` of them at a time."""

    count: int

    def execute(self, design: Design, sets: Sets, runs: Sequence[Run], cancel: Event) -> Generator[Outcomes]:
        """Yield the runs that have finished since the last yield, until all are done or `cancel` is set."""
        ...


@contextmanager
def open_workers(scheduler: str | None = None, count: int | None = None) -> Iterator[Workers]:
    """Yield the cluster at `scheduler`, checked and ready, or else `count` local threads."""
    if count is not None and not 1 <= count <= MAX_WORKERS:
        raise InputError(f"The workers must number from 1 to {MAX_WORKERS}, not {count}.")
    if scheduler is None:
        yield LocalWorkers(count)
    else:
        from .cluster import connect

        with connect(scheduler) as cluster:
            yield cluster


def complete(
    experiment: Experiment,
    records: Records,
    workers: Workers,
    on_progress: Callable[[int], None] = lambda _: None,
    cancel: Event | None = None,
) -> dict[int, Outcome]:
    """Carry out and store the runs that a stored experiment lacks, and return all that it has then.

    `on_progress` is told how many runs are finished. They go in a shuffled order, so that a drift in
    the machine's speed is not taken for a factor's effect on the seconds, and so that progress is even.
    """
    cancel = cancel or Event()
    finished = set(records.outcomes(experiment.id))
    runs = [run for run in experiment.design.runs() if run.number not in finished]
    if runs:
        _check_version(experiment)
        _settle_references(experiment, records, cancel)
    if runs and not cancel.is_set():
        random.Random(experiment.design.seed).shuffle(runs)
        on_progress(len(finished))
        with closing(workers.execute(experiment.design, records.sets(experiment.id), runs, cancel)) as batches:
            for batch in filter(None, batches):
                records.add_outcomes(experiment.id, batch)
                finished.update(batch)
                on_progress(len(finished))
    return records.outcomes(experiment.id)


def _check_version(experiment: Experiment) -> None:
    """Refuse to add runs to an experiment that other solvers began."""
    if experiment.solver != solver_version():
        raise InputError(
            f"This experiment was begun by solver version {experiment.solver} and this is {solver_version()}; "
            f"their runs cannot be mixed, so start it afresh."
        )


def _settle_references(experiment: Experiment, records: Records, cancel: Event) -> None:
    if not records.is_settled(experiment.id):
        sets = prove_references(records.sets(experiment.id), cancel)
        if not cancel.is_set():
            records.settle(experiment, sets)
