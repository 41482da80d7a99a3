"""An experiment as files: runs.csv, anova.csv and experiment.json."""

import csv
import json
from operator import attrgetter
from pathlib import Path

from ..spreadsheets import csv_bytes
from .experiment import Experiment
from .statistics.analysis import Analysis
from .statistics.anova import ERROR, Source
from .trial import RESPONSES, Outcome, Outcomes

NOT_DEFINED = "not defined"


def runs_csv(experiment: Experiment, outcomes: Outcomes) -> bytes:
    """Return a row for each finished run, empty under a parameter that its method lacks.

    If the time limit cut any search short, a last column counts them. So do two more where a method failed.
    """
    design = experiment.design
    columns: tuple[str, ...] = RESPONSES
    if any(outcome.cut_short for outcome in outcomes.values()):
        columns = (*columns, "cut_short")
    if any(outcome.failed for outcome in outcomes.values()):
        columns = (*columns, "failed", "failure")
    rows = (
        [
            *(run.levels.get(name, "") for name in design.names),
            run.replicate,
            *attrgetter(*columns)(outcomes[run.number]),
        ]
        for run in design.runs()
        if run.number in outcomes
    )
    return csv_bytes([*design.names, "replicate", *columns], rows, mark_encoding=False)


def anova_csv(experiment: Experiment, outcomes: Outcomes) -> bytes:
    """Return the three responses' ANOVA tables. The error's row has no F and no p."""
    tables = {name: Analysis(experiment, outcomes, name).table for name in RESPONSES}
    rows = [[name, *_cells(source)] for name, table in tables.items() for source in table.sources]
    return csv_bytes(["response", "source", "df", "ss", "ms", "f", "p", "share"], rows, mark_encoding=False)


def _cells(source: Source) -> list[object]:
    test = ("", "") if source.name == ERROR else (source.f, source.p)
    cells = source.name, source.df, source.ss, source.ms, *test, source.share
    return [NOT_DEFINED if cell is None else cell for cell in cells]


def write_folder(folder: Path, experiment: Experiment, outcomes: Outcomes) -> None:
    """Write a finished experiment's three files."""
    (folder / "anova.csv").write_bytes(anova_csv(experiment, outcomes))
    (folder / "runs.csv").write_bytes(runs_csv(experiment, outcomes))
    (folder / "experiment.json").write_text(json.dumps(experiment.to_json(), indent=1) + "\n", encoding="utf-8")


def read_folder(folder: Path) -> tuple[Experiment, dict[int, Outcome]]:
    """Undo `write_folder`."""
    experiment = Experiment.from_json(json.loads((folder / "experiment.json").read_text(encoding="utf-8")))
    with (folder / "runs.csv").open(encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file))
    return experiment, {
        run.number: Outcome(
            json.loads(row["gap"]), int(row["optima"]), float(row["seconds"]), int(row.get("cut_short", 0))
        )
        for run, row in zip(experiment.design.runs(), rows, strict=True)
    }
