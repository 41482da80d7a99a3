"""Run `auto`, VPSolver on HiGHS and packingsolver in turn, on one core, on a sample of the sets with rules.

    python -m benchmarks.rules FOLDER [--each 10] [--time-limit 10] [--only SET...] [--no-rival]

FOLDER has one folder of vbp, conflicts or classes files for each set. The defaults take about ten minutes.
The peers need Python 3.12 and a C++ compiler:

    pip install packingsolver highspy wheel 'setuptools<70'
    pip install --no-build-isolation pyvpsolver
"""

import argparse
import math
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path
from random import Random

from engine import Instance, solve
from engine.benchmarks.files import read_path
from engine.benchmarks.sets import BenchmarkSet

from .harness import duration, machine, print_table, verdict
from .peers import Peer, as_vectors, packingsolver, run_peer, vpsolver, vpsolver_program
from .rival import RivalResult, use_one_core

_PEERS: dict[str, Peer] = {"VPSolver": vpsolver, "packingsolver": packingsolver}
_SHORT = 0.1  # of the time limit: what we prove in that is set against what a peer proves in all of it
_WARM_UP_SECONDS = 1.0

Runs = list[RivalResult]  # on one instance: ours, then each peer's if they can take it


def run_all(instance: Instance, time_limit: float, peers: Sequence[Peer]) -> Runs:
    """Run each solver, and say so if a packing contradicts another's proof."""
    ours, vectors = solve(instance, time_limit=time_limit), as_vectors(instance)
    runs = [RivalResult(ours.bins, ours.proven, ours.seconds)]
    runs += [run_peer(peer, vectors, time_limit) for peer in peers] if vectors else []
    cells = (f"{run.cost} {'proved' if run.proven else 'open'} in {duration(run.seconds)}" for run in runs)
    print(f"{instance.name}: {'; '.join(cells)}", file=sys.stderr, flush=True)
    if max([ours.lower_bound, *(run.cost for run in runs if run.proven)]) > min(run.cost for run in runs):
        print(f"{instance.name}: THE SOLVERS CONTRADICT EACH OTHER", file=sys.stderr, flush=True)
    return runs


def set_rows(name: str, by_instance: Sequence[Runs], time_limit: float) -> Iterator[Sequence[object]]:
    """Yield a row for each solver that ran. "Fewest" counts the instances on which no solver used fewer bins."""
    fewest = [min(run.cost for run in runs) for runs in by_instance]
    proved_soon = sum(runs[0].proven and runs[0].seconds <= _SHORT * time_limit for runs in by_instance)
    by_solver = zip(*by_instance, strict=False)
    for place, (solver, runs) in enumerate(zip(("Binsight", *_PEERS), by_solver, strict=False)):
        proved, unpacked = sum(run.proven for run in runs), sum(math.isinf(run.cost) for run in runs)
        best = sum(run.cost == least for run, least in zip(runs, fewest, strict=True))
        aim = verdict(proved_soon > proved or proved_soon == len(runs)) if place else proved_soon
        yield name, len(runs), solver, proved, best, unpacked, duration(sum(run.seconds for run in runs)), aim


def sample(found: BenchmarkSet, each: int) -> list[Instance]:
    """Return one instance, drawn with a fixed seed, from each of so many equal stretches of a set."""
    size, random, each = len(found.instances), Random(0), min(each, len(found.instances))
    return [random.choice(found.instances[part * size // each : (part + 1) * size // each]) for part in range(each)]


def main() -> None:
    """Print each instance's results to standard error as they come, and then the table."""
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--each", type=int, default=10, help="instances of each set")
    parser.add_argument("--time-limit", type=float, default=10.0)
    parser.add_argument("--only", nargs="+", metavar="SET")
    parser.add_argument("--no-rival", dest="rival", action="store_false")
    options = parser.parse_args()

    peers = list(_PEERS.values()) if options.rival else []
    if peers:
        vpsolver_program("vbp2afg")
    about = machine("highspy", "pyvpsolver", "packingsolver") if peers else machine()
    sets = [found for found in read_path(options.folder) if found.name in (options.only or [found.name])]
    use_one_core()
    runs = {}
    for found in sets:
        instances = sample(found, options.each)
        solve(instances[0], time_limit=_WARM_UP_SECONDS)
        runs[found.name] = [run_all(instance, options.time_limit, peers) for instance in instances]

    print(about, f"Time limit {options.time_limit:g} s.\n")
    header = ["Set", "Instances", "Solver", "Proved", "Fewest bins", "No packing", "Time", "In a tenth of the limit"]
    print_table(header, (row for name, each in runs.items() for row in set_rows(name, each, options.time_limit)))
    print(
        "\nThe last column has what Binsight proves in a tenth, and whether that is all, or more than the peer proves."
    )


if __name__ == "__main__":
    main()
