"""Measure the paper's Tables 3 and 4, and `auto`, and store them in data/paper/: `python -m benchmarks.paper ORLIB`."""

import argparse
from dataclasses import replace
from pathlib import Path

from engine.benchmarks.download import PAPER_SETS
from engine.benchmarks.files import read_path
from engine.experiments.references import as_cases
from engine.paper.published import published_results
from engine.paper.results import AUTO, ENTRANTS, measure, store_results, total

from .harness import duration, machine, print_table


def main() -> None:
    """Run every entrant on one core, store the results, and print the totals beside the paper's."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "folder", type=Path, help="OR-Library's binpack1.txt to binpack8.txt, or the folder with orlib/"
    )
    parser.add_argument("--quick", action="store_true", help="one seed, and store nothing")
    options = parser.parse_args()
    found = as_cases(read_path(options.folder / "orlib" if (options.folder / "orlib").is_dir() else options.folder))
    if missing := [name for name in PAPER_SETS if name not in found]:
        parser.error(f"{options.folder} lacks {', '.join(missing)}")
    sets = {name: found[name] for name in PAPER_SETS}

    once = [entrant._replace(seeds=1) for entrant in ENTRANTS]
    measure({name: cases[:1] for name, cases in sets.items()}, once)  # first calls are slower
    results = measure(sets, once if options.quick else ENTRANTS)
    assert results is not None
    if not options.quick:
        store_results(replace(results, machine=machine()), "python -m benchmarks.paper ORLIB")

    theirs, ours, rows = published_results(), results.means, []
    for entrant in ENTRANTS:
        published = ["" if entrant is AUTO else f"{total(theirs, entrant, name):g}" for name in ("optima", "gap")]
        measured = [f"{total(ours, entrant, name):g}" for name in ("optima", "gap", "proved")]
        seconds = results.rows.xs(entrant.name)["seconds"].groupby("seed").sum().mean()
        rows.append([entrant.title, *published, *measured, duration(seconds)])
    print_table(["Method", "Optima, paper", "Gap, paper", "Optima", "Gap", "Proved", "Time for all 160"], rows)
    print(f"\n{machine()}")


if __name__ == "__main__":
    main()
