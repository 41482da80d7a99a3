"""A comparison as files to keep: its runs as CSV, and its tables and charts as one HTML page."""

import pandas as pd

from engine import METHODS, __version__
from engine.benchmarks import costs, tables, wording
from engine.benchmarks.comparison import Comparison
from engine.benchmarks.scope import Scope
from engine.benchmarks.work import Miss
from engine.spreadsheets import csv_bytes

from . import comparison as charts
from . import gaps
from .report import Block, Caption, Heading, html_report

RUN_COLUMNS = ["set", "instance", "method", "seed", "items", "bins", "lower_bound", "reference", "gap_from", "gap"]
RUN_COLUMNS += ["proven", "seconds", "stop", "bound_by"]

_MAX_REPORTED_CELLS = 20_000  # of the per-instance table: beyond it a browser is slow to open the file


def runs_csv(scope: Scope, comparison: Comparison) -> bytes:
    """Return a row for each run that has ended, with the settings that repeat it and whether it counts in totals."""
    runs, columns = scope.ended, [*RUN_COLUMNS, "cost"] if scope.has_orders else RUN_COLUMNS
    runs = runs.assign(seconds=runs["seconds"].astype(float).round(6))
    if scope.misses:
        misses = pd.DataFrame(list(scope.misses), columns=Miss._fields).assign(compared=False)
        runs, columns = pd.concat([runs.astype(object), misses], ignore_index=True), [*columns, "failure"]
        runs = runs.where(runs.notna(), "")
    settings = runs["method"].map({method: _parameters(comparison, method) for method in comparison.methods})
    table = runs[columns]
    table = table.assign(parameters=settings, time_limit=comparison.time_limit, compared=runs["compared"])
    return csv_bytes(list(table.columns), table.itertuples(index=False))


def comparison_html(scope: Scope, comparison: Comparison) -> bytes:
    """Return a comparison that has something to compare as a page that opens offline."""
    runs, scope_title = scope.runs, wording.scope_title(scope)
    instances = tables.instance_table(runs)
    searches = runs[runs["method"].map(lambda method: METHODS[method].searches)]
    paper = wording.paper_table(instances, tuple(scope.finished), scope.set_sizes)
    blocks: list[Block] = [
        wording.answer(scope, instances),
        *filter(
            None, [scope.left_out, wording.scope_note(scope), wording.time_limit_note(instances, comparison.time_limit)]
        ),
        *wording.miss_notes(scope),
        *scope.notes,
        Caption(wording.gap_basis(instances)),
        paper.stack(0).rename_axis(["Set", "Method"]),  # a row for each method, to fit any width
        Caption(wording.table_note(instances)),
    ]
    if scope.has_orders:
        blocks += [Heading("What each method would have cost"), costs.cost_table(scope, comparison.methods)]
        blocks.append(Caption(costs.COSTS_NOTE))
    for title, chart in (
        ("Gap by set", gaps.gap_by_set),
        ("Gap by instance", gaps.gap_map),
        ("Time", charts.time_spread),
        ("Time against item count", charts.time_by_items),
        ("Quality against time", gaps.quality_against_time),
        ("Performance profile: time", charts.time_profile),
        ("Performance profile: bins", charts.bins_profile),
    ):
        blocks += [Heading(title), charts.with_scope(chart(instances), scope_title), Caption(charts.HOW_TO_READ[chart])]
    if len(searches):
        curves = charts.convergence(searches, "seconds"), charts.convergence(searches, "iteration")
        blocks += [Heading("Convergence"), *(charts.with_scope(curve, scope_title) for curve in curves)]
        blocks.append(Caption(charts.HOW_TO_READ[charts.convergence]))
    if len(instances) <= _MAX_REPORTED_CELLS:
        place = ["set", "instance", "reference", "gap_from"]
        bins = instances.pivot_table("cost", place, "method", sort=False).round(2).rename_axis(columns=None)
        blocks += [
            Heading("Cost by instance" if scope.has_orders else "Bins by instance"),
            bins.reset_index().rename(columns={"gap_from": "which is the"}),
        ]
    blocks += [Heading("Settings"), _settings(comparison)]
    return html_report("Benchmark comparison", blocks)


def _settings(comparison: Comparison) -> str:
    lines = [f"Sets: {', '.join(comparison.sets)}"]
    lines += [f"{name}: {METHODS[name].title}. {_parameters(comparison, name)}" for name in comparison.methods]
    lines += [f"Seeds: {', '.join(map(str, comparison.seeds))}", f"Time limit: {comparison.time_limit:g} s a run"]
    return "\n".join([*lines, f"Binsight {__version__}"])


def _parameters(comparison: Comparison, method: str) -> str:
    settings = METHODS[method].settings(comparison.parameters.get(method, {}))
    return " ".join(f"{name}={value}" for name, value in settings.items() if value is not None)
