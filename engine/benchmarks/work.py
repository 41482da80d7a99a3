"""The background jobs of the Benchmarks and Bins pages."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from ..errors import InputError, MethodError
from ..experiments.wording import listed
from ..methods import METHODS
from ..model import Instance
from ..proofs.prover import NoProofError
from ..proofs.writing import result_proof
from ..result import Progress, Result, Stop
from ..runs.batch import solve_all
from ..runs.jobs import Job, JobKind
from ..runs.results import ResultCache, Run
from ..runs.store import Store
from ..runs.workers import analyst_pool, core_count
from ..solve import whole_cost
from .catalogue import Catalogue, Entry, find_entry
from .comparison import Comparison
from .sets import BenchmarkSet, check_one_unit

MAX_COMPARED_RUNS = 100_000  # a comparison's outcomes are held in memory, and its table goes to the browser
CANNOT_TAKE, FAILED = "cannot take", "failed"  # why a run has no packing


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
    cost: int


class Miss(NamedTuple):
    """A run that has no packing, and so no gap."""

    set: str
    instance: str
    method: str
    seed: int
    stop: str  # `CANNOT_TAKE` or `FAILED`
    failure: str


class Packings(NamedTuple):
    """By method, the results on one instance, and why the others have none."""

    results: dict[str, Result]
    failures: dict[str, str]


@dataclass(eq=False)
class Findings:
    """A comparison's outcomes so far. The job only appends, so a page may read them at any time."""

    comparison: Comparison
    sets: list[BenchmarkSet]
    outcomes: list[Outcome] = field(default_factory=list)
    cache_fault: str = ""
    left_out: str = ""  # says which of the methods that were asked for cannot keep a set's rules
    misses: list[Miss] = field(default_factory=list)

    @property
    def ended(self) -> int:
        """How many runs are over, with a packing or without."""
        return len(self.outcomes) + len(self.misses)


def request_for(comparison: Comparison, entries: Sequence[Entry], **more: str) -> dict[str, Any]:
    """Return a job's request. The digests keep apart the sets, and own methods, that had one name at other times."""
    digests = [find_entry(entries, name).digest for name in comparison.sets]
    digests += [METHODS[name].version for name in comparison.methods if METHODS[name].version]
    return {"query": comparison.query(), "digests": digests, **more}


def find_instance(found: BenchmarkSet, label: str) -> Instance:
    """Return the instance of a set that has this label."""
    if label not in found.labels:
        raise InputError(f"{found.name} has no instance {label[:80]!r}.")
    return found.instances[found.labels.index(label)]


def _start(asked: Comparison, sets: list[BenchmarkSet]) -> Findings:
    """Leave out the methods that cannot keep some set's rules: a total over fewer instances would look better.

    A shop's orders differ from one to the next, so there each instance is tried by itself.
    """
    check_one_unit(sets)
    ruled = [found.name for found in sets if not found.is_of_orders and any(one.rules for one in found.instances)]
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
            for run in _possible_runs(findings, found.name, label, instance, method)
        ]
        _solve_planned(job, ResultCache(store), planned, workers, total)


def _possible_runs(findings: Findings, set_name: str, label: str, instance: Instance, method: str) -> list[Run]:
    try:
        METHODS[method].check(instance)
    except InputError as error:
        seeds = findings.comparison.seeds_of(method)
        findings.misses += [Miss(set_name, label, method, seed, CANNOT_TAKE, str(error)) for seed in seeds]
        return []
    return findings.comparison.runs(instance, method)


def _solve_planned(job: Job, cache: ResultCache, planned: list[tuple[str, str, Run]], workers: int, total: int) -> None:
    findings: Findings = job.value

    def report(position: int, progress: Progress) -> None:
        _, label, run = planned[position]
        job.note = f"{findings.ended:,} of {total:,} runs done. {run.method} on {label}: {_state(run, progress)}"

    def fail(position: int, error: MethodError) -> None:
        set_name, label, run = planned[position]
        findings.misses.append(Miss(set_name, label, run.method, run.seed, FAILED, str(error)))
        job.progress = findings.ended / total

    runs = [run for _, _, run in planned]
    with analyst_pool(workers) as pool:
        for position, result, _ in solve_all(
            runs, cache, workers=workers, cancel=job.cancel, on_progress=report, pool=pool, on_failure=fail
        ):
            if result.stop == "cancelled":
                continue
            try:
                whole_cost(result)
            except MethodError as error:
                fail(position, error)
            else:
                figures = (getattr(result, name) for name in Outcome._fields[2:])
                findings.outcomes.append(Outcome(*planned[position][:2], *figures))
                job.progress = findings.ended / total
    findings.cache_fault = findings.cache_fault or cache.fault


def _pack(job: Job, store: Store) -> None:
    """Leave in `job.value` the `Packings` of one instance."""
    comparison = Comparison.from_query(job.request["query"])
    instance = find_instance(Catalogue(store).load(comparison.sets[0]), job.request["instance"])
    runs = [comparison.runs(instance, method)[0] for method in comparison.methods]
    packings = Packings({}, {})

    def report(position: int, progress: Progress) -> None:
        job.progress = progress.seconds / comparison.time_limit
        job.note = f"{runs[position].method}: {_state(runs[position], progress)}"

    def fail(position: int, error: MethodError) -> None:
        packings.failures[runs[position].method] = str(error)

    with analyst_pool(1) as pool:
        solving = solve_all(runs, ResultCache(store), cancel=job.cancel, on_progress=report, pool=pool, on_failure=fail)
        for position, result, _ in solving:
            try:
                whole_cost(result)
            except MethodError as error:
                fail(position, error)
            else:
                packings.results[result.method] = result
    job.value = packings


def _prove(job: Job, store: Store) -> None:
    """Leave in `job.value` the proof of the packing that `_pack` finds, by now in the cache, for one of its methods."""
    _pack(job, store)
    results, job.value, job.progress, job.note = job.value.results, None, 0.0, "Writing the proof"
    if job.cancel.is_set():
        return
    time_limit = Comparison.from_query(job.request["query"]).time_limit
    try:
        with analyst_pool(1) as pool:
            job.value = pool.submit(result_proof, results[job.request["proved"]], time_limit, job.cancel).result()
    except NoProofError as error:
        if not job.cancel.is_set():
            raise InputError(f"No proof could be written, as {error}.") from None


def _state(run: Run, progress: Progress) -> str:
    if any(stock.price != 1 for stock in run.instance.stock):  # the cost is then no count of bins
        return "searching"
    return "starting" if progress.cost is None else f"{progress.cost:,} bins, bound {progress.lower_bound:,}"


COMPARE = JobKind("comparison", "analyst", _compare)
PACK = JobKind("packing", "analyst", _pack)
PROVE = JobKind("proof", "analyst", _prove)
