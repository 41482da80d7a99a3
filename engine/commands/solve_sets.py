"""The `solve` command on benchmark sets: a table or JSON lines, with a progress bar on a terminal."""

import argparse
import sys
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing
from typing import NamedTuple

from tqdm import tqdm

from ..benchmarks.optima import Reference, reference
from ..benchmarks.sets import BenchmarkSet
from ..decimals import decimal_text
from ..errors import InputError, MethodError
from ..model import Instance
from ..result import Progress, Result
from ..runs.batch import in_order, solve_all
from ..runs.results import Run
from .json_lines import instance_record, json_line
from .terminal import printable

FAILED = 2  # the exit status where a method gave no packing
_SHOWN_PATTERNS = 200  # of a single instance; --json has them all


class _Row(NamedTuple):
    set: BenchmarkSet
    result: Result
    reference: Reference
    cached: bool

    @property
    def gap(self) -> int:
        return self.result.bins - self.reference.bins


def solve_sets(sets: Sequence[BenchmarkSet], options: argparse.Namespace) -> int:
    """Solve every instance, print each result as soon as those before it are printed, and return the exit status.

    After Ctrl+C the totals are those of the instances printed, and say how many they are.
    """
    table = _Table(sets)
    with tqdm(total=table.planned, unit=" instances", disable=None, leave=False, dynamic_ncols=True, miniters=0) as bar:

        def show(lines: Iterable[str]) -> None:
            for line in lines:
                bar.write(line, sys.stdout)
            sys.stdout.flush()

        rows = _solve(sets, options, bar)
        if not options.json:
            show([table.heading()])
        try:
            for row in rows:
                table.add(row)
                show([_json(row) if options.json else table.line(row)])
        except KeyboardInterrupt:
            bar.write(f"Only {table.finished:,} of {table.planned:,} instances are counted.", sys.stderr)
            if not options.json:
                show(table.summary())
            raise
        if not options.json:
            show(table.summary())
    return 0 if table.finished == table.planned else FAILED


def _solve(sets: Sequence[BenchmarkSet], options: argparse.Namespace, bar: tqdm) -> Iterator[_Row]:
    """Check every run at once, so that a refusal comes before the table's heading; solve as the rows are read."""
    homes = [found for found in sets for _ in found.instances]
    runs = [_run(instance, options) for found in sets for instance in found.instances]
    known = options.cache.best_known(run.instance for run in runs) if options.cache else {}

    def show(position: int, progress: Progress) -> None:
        name = printable(runs[position].instance.name)
        bar.set_postfix_str(f"{name}: {progress.cost or '?'} bins, bound {progress.lower_bound}", refresh=False)
        bar.update(0)

    def say_why(position: int, error: MethodError) -> None:
        bar.write(printable(f"{runs[position].instance.name}: {error}"), sys.stderr)
        bar.update()

    def rows() -> Iterator[_Row]:
        watch = None if bar.disable else show
        solving = solve_all(runs, options.cache, workers=options.workers, on_progress=watch, on_failure=say_why)
        with closing(solving):
            for position, result, cached in in_order(solving):
                own = (result.bins, result.lower_bound)
                found = [own, known.get(result.instance.fingerprint, own)]
                if options.proof_folder:
                    options.proof_folder.write_result(result, options.time_limit)
                bar.update()
                yield _Row(
                    homes[position], result, reference(result.instance, found, homes[position].built_optima), cached
                )

    return rows()


def _run(instance: Instance, options: argparse.Namespace) -> Run:
    try:
        race = options.workers if options.race else 1
        return Run(instance, options.method, options.parameters, options.seed, options.time_limit, race=race)
    except InputError as error:
        raise InputError(f"{instance.name}: {error}") from None


def _json(row: _Row) -> str:
    record = instance_record(row.result)
    bulky = {key: record.pop(key) for key in ("patterns", "unplaced", "certificate")}
    optimum = row.reference.bins if row.reference.is_optimum else None
    about = {"set": row.set.name, "optimum": optimum, "gap": row.gap, "gap_from": row.reference.basis}
    return json_line(record | about | {"cached": row.cached} | bulky)


class _Table:
    """The lines of the table, and the totals of the rows that it has been given."""

    def __init__(self, sets: Sequence[BenchmarkSet]) -> None:
        self.planned, self.finished = sum(len(found.instances) for found in sets), 0
        self._totals: dict[BenchmarkSet, Counter[str]] = {found: Counter() for found in sets}
        self._bases: Counter[str] = Counter()
        self._notes: dict[str, None] = {}
        self._last: Result | None = None
        names = ["Instance", *(found.name for found in sets), *(one.name for found in sets for one in found.instances)]
        self._width = max(len(printable(name)) for name in names)

    def add(self, row: _Row) -> None:
        result = self._last = row.result
        tally = {"runs": 1, "optima": row.gap == 0, "proved": result.proven, "gap": row.gap, "seconds": result.seconds}
        self._totals[row.set].update(tally)  # type: ignore[arg-type]
        self._bases[row.reference.basis] += 1
        self._notes |= dict.fromkeys(result.notes)
        self.finished += 1

    def heading(self) -> str:
        return self._cells("Instance", "Items", "Bins", "Bound", "Gap", "Seconds") + "  Stop"

    def line(self, row: _Row) -> str:
        result = row.result
        gap = row.gap if row.reference.is_optimum else f"<= {row.gap}"
        cells = (result.instance.item_count, result.bins, result.lower_bound, gap, f"{result.seconds:.4f}")
        return self._cells(result.instance.name, *cells) + f"  {result.stop}{', cached' if row.cached else ''}"

    def summary(self) -> Iterator[str]:
        if self._last is None:
            return
        yield ""
        if self.planned == 1:
            yield from _bins(self._last)
        else:
            yield self._cells("Set", "Instances", "Optima", "Proved", "Gap", "Seconds")
            for found, sums in self._totals.items():
                yield self._sums(found.name, sums, len(found.instances))
            if len(self._totals) > 1:
                yield self._sums("Total", sum(self._totals.values(), Counter()), self.planned)
        yield ""
        bases = " or the ".join(f"{basis} ({count:,})" for basis, count in self._bases.items())
        yield f"The gap is the bins above the {bases}."
        yield from self._notes

    def _sums(self, name: str, sums: Counter[str], size: int) -> str:
        counted = size if sums["runs"] == size else f"{sums['runs']} of {size}"
        if not sums["runs"]:
            return self._cells(name, counted)
        figures = (int(sums[key]) for key in ("optima", "proved", "gap"))
        return self._cells(name, counted, *figures, f"{sums['seconds']:.4f}")

    def _cells(self, name: str, *cells: object) -> str:
        return printable(name).ljust(self._width) + "".join(f" {cell:>9}" for cell in cells)


def _bins(result: Result) -> Iterator[str]:
    instance = result.instance
    yield f"{'Bins':>8}{'Slack':>10}  Items"
    kinds = list(_by_line(result) if instance.rules else _by_size(result))
    for count, pieces in kinds[:_SHOWN_PATTERNS]:
        sizes = (
            f"{f'{copies} x ' if copies > 1 else ''}{decimal_text(size * instance.unit)}{line}"
            for size, copies, line in pieces
        )
        slack = instance.capacity - sum(size * copies for size, copies, _ in pieces)
        yield f"{count:>8}{decimal_text(slack * instance.unit):>10}  {' + '.join(sizes)}"
    if len(kinds) > _SHOWN_PATTERNS:
        yield f"and {len(kinds) - _SHOWN_PATTERNS:,} more kinds of bin; --json lists them all."


def _by_size(result: Result) -> Iterator[tuple[int, list[tuple[int, int, str]]]]:
    for pattern in result.patterns:
        yield pattern.count, [(size, copies, "") for size, copies in pattern.pieces]


def _by_line(result: Result) -> Iterator[tuple[int, list[tuple[int, int, str]]]]:
    """Under rules a size does not say which item it is, so each has its item line beside it."""
    instance = result.instance
    sizes = (instance.sizes if instance.lines is None else instance.sizes[instance.lines.types]).tolist()
    for _, repeats, contents in result.by_line:
        yield repeats, [(sizes[line], copies, f" (line {line + 1})") for line, copies in contents.items()]
