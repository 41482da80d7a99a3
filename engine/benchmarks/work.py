"""The background jobs of the Benchmarks and Bins pages."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from ..errors import InputError
from ..experiments.wording import listed
from ..methods import METHODS
from ..model import Instance
from ..proofs.prover import NoProofError
from ..proofs.writing import result_proof
from ..result import Progress, Stop
from ..runs.batch import solve_all
from ..runs.jobs import Job, JobKind
from ..runs.results import ResultCache, Run
from ..runs.store import Store
from ..runs.workers import analyst_pool, core_count
from .catalogue import Catalogue, Entry, find_entry
from .comparison import Comparison
from .sets import BenchmarkSet

MAX_COMPARED_RUNS = 100_000  # a comparison's outcomes are held in memory, and its table goes to the browser


class Outcome(NamedTuple):
    """What the charts need of one finished run: where it belongs, then fields of its `Result`."""

    set: str
    instance: str
    method: str
    seed: int
    bins: int
    lower_bound: int
    bound_by: str
    seconds: float
    stop: Stop
    notes: tuple[str, ...]
    history: tuple[Progress, ...]


@dataclass(eq=False)
class Findings:
    """A comparison's outcomes so far. The job only appends, so a page may read them at any time."""

    comparison: Comparison
    sets: list[BenchmarkSet]
    outcomes: list[Outcome] = field(default_factory=list)
    cache_fault: str = ""
    left_out: str = ""  # says which of the methods that were asked for cannot keep a set's rules


def request_for(comparison: Comparison, entries: Sequence[Entry], **more: str) -> dict[str, Any]:
    """Return a job's request. The digests keep apart two sets that had the same name at different times."""
    digests = [find_entry(entries, name).digest for name in comparison.sets]
    return {"query": comparison.query(), "digests": digests, **more}


def find_instance(found: BenchmarkSet, label: str) -> Instance:
    """Return the instance of a set that has this label."""
    if label not in found.labels:
        raise InputError(f"{found.name} has no instance {label[:80]!r}.")
    return found.instances[found.labels.index(label)]


def _start(asked: Comparison, sets: list[BenchmarkSet]) -> Findings:
    """Leave out the methods that cannot keep some set's rules: a total over fewer instances would look better."""
    ruled = [found.name for found in sets if any(instance.rules for instance in found.instances)]
    unable = [method for method in asked.methods if ruled and not METHODS[method].keeps_rules]
    if not unable:
        return Findings(asked, sets)
    cannot = f"{listed(unable)} cannot keep the rules of {listed(ruled)}."
    if able := tuple(method for method in asked.methods if method not in unable):
        return Findings(replace(asked, methods=able), sets, left_out=f"{cannot} This compares only {listed(able)}.")
    keepers = [method.name for method in METHODS.values() if method.keeps_rules]
    raise InputError(f"{cannot} The methods that can are {listed(keepers)}.")


def _compare(job: Job, store: Store) -> None:
    asked = Comparison.from_query(job.request["query"])
    findings = _start(asked, [Catalogue(store).load(name) for name in asked.sets])
    comparison = findings.comparison
    each = sum(len(comparison.seeds_of(method)) for method in comparison.methods)
    total = each * sum(len(found.instances) for found in findings.sets)
    if total > MAX_COMPARED_RUNS:
        raise InputError(f"That is {total:,} runs, and the limit is {MAX_COMPARED_RUNS:,}; choose fewer sets or seeds.")
    job.value = findings
    # One-pass methods go one at a time: two threads would spend longer waiting for the interpreter than packing,
    # and the wait would show in their timings.
    for searches, workers in ((False, 1), (True, core_count())):
        planned = [
            (found.name, label, run)
            for found in findings.sets
            for label, instance in zip(found.labels, found.instances, strict=True)
            for method in comparison.methods
            if METHODS[method].searches == searches
            for run in comparison.runs(instance, method)
        ]
        _solve_planned(job, ResultCache(store), planned, workers, total)


def _solve_planned(job: Job, cache: ResultCache, planned: list[tuple[str, str, Run]], workers: int, total: int) -> None:
    findings: Findings = job.value

    def report(position: int, progress: Progress) -> None:
        _, label, run = planned[position]
        job.note = f"{len(findings.outcomes):,} of {total:,} runs done. {run.method} on {label}: {_state(progress)}"

    runs = [run for _, _, run in planned]
    with analyst_pool(workers) as pool:
        for position, result, _ in solve_all(
            runs, cache, workers=workers, cancel=job.cancel, on_progress=report, pool=pool
        ):
            if result.stop != "cancelled":
                figures = (getattr(result, name) for name in Outcome._fields[2:])
                findings.outcomes.append(Outcome(*planned[position][:2], *figures))
                job.progress = len(findings.outcomes) / total
    findings.cache_fault = findings.cache_fault or cache.fault


def _pack(job: Job, store: Store) -> None:
    """Leave in `job.value` the result of each method on one instance, by method."""
    comparison = Comparison.from_query(job.request["query"])
    instance = find_instance(Catalogue(store).load(comparison.sets[0]), job.request["instance"])
    runs = [comparison.runs(instance, method)[0] for method in comparison.methods]

    def report(position: int, progress: Progress) -> None:
        job.progress = progress.seconds / comparison.time_limit
        job.note = f"{runs[position].method}: {_state(progress)}"

    with analyst_pool(1) as pool:
        solving = solve_all(runs, ResultCache(store), cancel=job.cancel, on_progress=report, pool=pool)
        job.value = {solved.result.method: solved.result for solved in solving}


def _prove(job: Job, store: Store) -> None:
    """Leave in `job.value` the proof of the packing that `_pack` finds, by now in the cache, for one of its methods."""
    _pack(job, store)
    results, job.value, job.progress, job.note = job.value, None, 0.0, "Writing the proof"
    if job.cancel.is_set():
        return
    time_limit = Comparison.from_query(job.request["query"]).time_limit
    try:
        with analyst_pool(1) as pool:
            job.value = pool.submit(result_proof, results[job.request["proved"]], time_limit, job.cancel).result()
    except NoProofError as error:
        if not job.cancel.is_set():
            raise InputError(f"No proof could be written, as {error}.") from None


def _state(progress: Progress) -> str:
    return "starting" if progress.cost is None else f"{progress.cost:,} bins, bound {progress.lower_bound:,}"


COMPARE = JobKind("comparison", "analyst", _compare)
PACK = JobKind("packing", "analyst", _pack)
PROVE = JobKind("proof", "analyst", _prove)
