"""Write data/optima.csv again: `python -m benchmarks.optima BPPLIB_FOLDER TABLE`. See data/optima.md."""

import argparse
import csv
from pathlib import Path

from engine.benchmarks.files import read_path
from engine.benchmarks.optima import OPTIMA_FILE


def main() -> None:
    """Pair each published optimum with the fingerprint of the instance that it names."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="BPPLIB's instances")
    parser.add_argument("table", type=Path, help="a CSV file with the columns name and optimum")
    options = parser.parse_args()
    instances = {instance.name: instance for found in read_path(options.folder) for instance in found.instances}
    with options.table.open(encoding="utf-8", newline="") as file:
        rows = [(instances[row["name"]].fingerprint, row["name"], row["optimum"]) for row in csv.DictReader(file)]
    with OPTIMA_FILE.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows([("fingerprint", "name", "optimum"), *rows])
    print(f"Wrote {len(rows):,} optima to {OPTIMA_FILE}.")


if __name__ == "__main__":
    main()
