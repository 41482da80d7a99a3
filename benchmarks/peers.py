"""Two other solvers on instances with several measures or conflicts: VPSolver on HiGHS, and packingsolver.

Both take several measures. Conflicts become measures as in Brandão and Pedroso's arc-flow paper: one for each item,
which that item fills alone, and its rivals only all together. Neither has a limit on classes.
"""

import math
import multiprocessing
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

import numpy as np

from engine import Conflicts, Instance, Measure

from .rival import RivalResult

_PATIENCE = 1.5  # times the limit, after which a peer is stopped and has no packing
_START_SECONDS = 5  # more, for a new process to start; they are not timed


class Vectors(NamedTuple):
    """An instance with nothing but measures."""

    capacities: list[int]
    items: list[list[int]]  # each type's amounts
    counts: list[int]


Peer = Callable[[Vectors, float, Path], RivalResult]  # given a time limit, and a folder for its files


def as_vectors(instance: Instance) -> Vectors | None:
    """Return an instance from a benchmark file as the peers take it; None if they cannot."""
    capacities, columns = [instance.capacity], [instance.sizes]
    for rule in instance.rules:
        if isinstance(rule, Measure) and rule.limits[0]:
            capacities.append(rule.limits[0])
            columns.append(rule.amounts)
        elif isinstance(rule, Conflicts):
            for item, rivals in enumerate(_rivals(rule)):
                if degree := int(rivals.sum()):
                    capacities.append(degree)
                    columns.append(np.where(np.arange(len(rivals)) == item, degree, rivals))
        else:
            return None
    return Vectors(capacities, np.column_stack(columns).tolist(), instance.counts.tolist())


def _rivals(rule: Conflicts) -> np.ndarray:
    """Return 1 for each two types in conflict. In a benchmark file such a type is one item, with a label of its own."""
    type_of = {label: type_ for type_, labels in enumerate(rule.members.sets) for label in labels}
    rivals = np.zeros((len(rule.members.sets),) * 2, np.int64)
    for one, other in rule.apart.tolist():
        rivals[type_of[one], type_of[other]] = rivals[type_of[other], type_of[one]] = one != other
    return rivals


def run_peer(peer: Peer, vectors: Vectors, time_limit: float) -> RivalResult:
    """Run a peer in a process of its own, since either can overrun its limit. One that does is charged the limit."""
    with tempfile.TemporaryDirectory() as folder, multiprocessing.get_context("spawn").Pool(1) as pool:
        try:
            return pool.apply_async(peer, (vectors, time_limit, Path(folder))).get(
                _PATIENCE * time_limit + _START_SECONDS
            )
        except multiprocessing.TimeoutError:
            return RivalResult(math.inf, False, time_limit)


def vpsolver_program(name: str) -> str:
    """Return one of VPSolver's programs, which pip puts beside Python."""
    found = shutil.which(name, path=Path(sys.executable).parent) or shutil.which(name)
    if found is None:
        raise SystemExit(f"VPSolver's {name} is not installed; see python -m benchmarks.rules --help.")
    return found


def vpsolver(vectors: Vectors, time_limit: float, folder: Path) -> RivalResult:
    """Build the arc-flow graph and solve its model with HiGHS. Both count towards the limit."""
    import highspy

    listing, graph, model = (str(folder / name) for name in ("items.vbp", "graph.afg", "model.mps"))
    items = ([*amounts, count] for amounts, count in zip(vectors.items, vectors.counts, strict=True))
    rows = [[len(vectors.capacities)], vectors.capacities, [len(vectors.items)], *items]
    Path(listing).write_text("".join(" ".join(map(str, row)) + "\n" for row in rows), encoding="ascii")

    started = time.perf_counter()

    def seconds_left() -> float:
        return max(started + time_limit - time.perf_counter(), 0.0)

    try:
        for name, *files in (("vbp2afg", listing, graph), ("afg2mps", graph, model)):
            subprocess.run([vpsolver_program(name), *files], check=True, capture_output=True, timeout=seconds_left())
    except subprocess.TimeoutExpired:
        return RivalResult(math.inf, False, time_limit)
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("threads", 1)
    highs.readModel(model)
    highs.setOptionValue("time_limit", seconds_left())
    highs.run()
    info, proven = highs.getInfo(), highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    has_packing = info.primal_solution_status == highspy.SolutionStatus.kSolutionStatusFeasible
    bins = round(info.objective_function_value) if has_packing else math.inf
    return RivalResult(bins, proven, time.perf_counter() - started)


def packingsolver(vectors: Vectors, time_limit: float, _folder: Path) -> RivalResult:
    """Run it with its default settings. The second measure is its weight, and further ones are resources."""
    import packingsolver.onedimensional as rival

    vectors = _with_a_length(vectors)
    builder, (length, weight, *further) = rival.InstanceBuilder(), _with_weight(vectors.capacities)
    builder.set_objective(rival.Objective.BinPacking)
    builder.add_bin_type(length, maximum_weight=weight or None, copies=sum(vectors.counts))
    resources = [builder.add_bin_type_resource(0, capacity) for capacity in further]
    for amounts, count in zip(vectors.items, vectors.counts, strict=True):
        length, weight, *further = _with_weight(amounts)
        item = builder.add_item_type(length, weight=weight, copies=count)
        for resource, amount in zip(resources, further, strict=True):
            if amount:
                builder.add_resource_consumption(0, resource, item, [amount])
    model, parameters = builder.build(), rival.OptimizeParameters()
    parameters.time_limit, parameters.verbosity_level = time_limit, 0

    started = time.perf_counter()
    output = rival.optimize(model, parameters)
    seconds = time.perf_counter() - started
    if output.solution.number_of_items() < sum(vectors.counts) or not output.solution.feasible():
        return RivalResult(math.inf, False, seconds)
    return RivalResult(output.solution.number_of_bins(), output.is_proven_optimal(), seconds)


def _with_a_length(vectors: Vectors) -> Vectors:
    """packingsolver takes no length of 0. Where there is one, put first a measure that counts items and never binds."""
    if all(amounts[0] for amounts in vectors.items):
        return vectors
    items = [[1, *amounts] for amounts in vectors.items]
    return Vectors([sum(vectors.counts), *vectors.capacities], items, vectors.counts)


def _with_weight(amounts: list[int]) -> list[int]:
    return amounts if len(amounts) > 1 else [*amounts, 0]
