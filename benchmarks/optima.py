"""Write data/optima.csv again: `python -m benchmarks.optima FOLDER TABLE...`. See data/optima.md."""

import argparse
import csv
import re
from collections.abc import Mapping
from functools import cache
from pathlib import Path

from engine import Instance
from engine.benchmarks.files import read_path
from engine.benchmarks.optima import OPTIMA_FILE, outlines


def class_outline(name: str, instances: Mapping[str, Instance]) -> str | None:
    """Return an outline that all instances share whose names differ from this one in the last number alone."""
    alike = [outlines(one) for other, one in instances.items() if _class_of(other) == _class_of(name)]
    return next((outline for first in alike[:1] for outline in first if all(outline in more for more in alike)), None)


@cache
def _class_of(name: str) -> str:
    return re.sub(r"\d+(?=\D*$)", "", name)


def main() -> None:
    """Pair each published optimum with the fingerprint of the instance that it names, or else with an outline."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="the instances, in subfolders")
    parser.add_argument("tables", type=Path, nargs="+", help="CSV files with the columns name and optimum")
    options = parser.parse_args()
    instances = {instance.name: instance for found in read_path(options.folder) for instance in found.instances}
    rows, unmatched = [], []
    for table in options.tables:
        for row in csv.DictReader(table.read_text(encoding="utf-8").splitlines()):
            name, known = row["name"], instances.get(row["name"])
            outline = "" if known else class_outline(name, instances)
            if row["optimum"] and outline is None:
                unmatched.append(name)
            elif row["optimum"]:
                rows.append((known.fingerprint if known else "", name, row["optimum"], outline))
    with OPTIMA_FILE.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows([("fingerprint", "name", "optimum", "outline"), *rows])
    print(f"Wrote {len(rows):,} optima to {OPTIMA_FILE}.")
    if unmatched:
        print(f"Left out, since the folder has no instance of their class: {', '.join(unmatched)}.")


if __name__ == "__main__":
    main()
