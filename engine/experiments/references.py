"""From benchmark sets to an experiment's cases. References are fixed before the first run, and never by a run."""

from collections.abc import Iterable
from fractions import Fraction
from threading import Event

from ..benchmarks.optima import BOUND, reference
from ..benchmarks.sets import BenchmarkSet, check_one_unit, told_apart
from ..bounds import lower_bound
from ..model import Instance
from ..runs.workers import analyst_pool
from ..solve import solve
from .cases import Case, Sets

PROOF_SECONDS = 2.0  # for each instance whose optimum is not known; most proofs take milliseconds


def as_cases(benchmark_sets: Iterable[BenchmarkSet]) -> Sets:
    """Return the sets with their known optima, else with quick bounds. Equal names become `a`, `a (2)` and so on."""
    sets = list(benchmark_sets)
    check_one_unit(sets)
    return {
        name: [_quick_case(each, instance, step) for instance, step in zip(each.instances, each.steps, strict=True)]
        for name, each in zip(told_apart(each.name for each in sets), sets, strict=True)
    }


def _quick_case(home: BenchmarkSet, instance: Instance, step: Fraction) -> Case:
    one_bin_each = instance.item_count * max(stock.price for stock in instance.stock), lower_bound(instance)[0]
    return Case(instance, *reference(instance, [one_bin_each], home.built_optima), step, home.in_money)


def prove_references(sets: Sets, cancel: Event) -> Sets:
    """Let `auto` try to turn each bound into a proved optimum."""

    def prove(case: Case) -> Case:
        if case.kind != BOUND or cancel.is_set():
            return case
        result = solve(case.instance, time_limit=PROOF_SECONDS, cancel=cancel)
        if result.unplaced:
            return case
        least, kind = reference(case.instance, [(result.cost, result.lower_bound)])
        return case._replace(reference=least, kind=kind)

    with analyst_pool() as pool:
        return {name: list(pool.map(prove, cases)) for name, cases in sets.items()}
