"""Run a full factorial experiment, and write its runs and its ANOVA tables."""

import sys
import tempfile
import time
from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from ..benchmarks.catalogue import load_sets
from ..benchmarks.sets import BenchmarkSet
from ..errors import InputError, StoreError
from ..experiments.cases import Sets
from ..experiments.design import METHOD, SET, Design, Factor
from ..experiments.experiment import Experiment
from ..experiments.files import write_folder
from ..experiments.levels import split_levels, thousands_note
from ..experiments.records import Records
from ..experiments.references import as_cases
from ..experiments.runner import complete, open_workers
from ..experiments.statistics.analysis import Analysis
from ..experiments.statistics.findings import error_note, paired_note, paragraph
from ..experiments.statistics.recommendation import recommendation
from ..experiments.wording import failure_note, reference_note, time_limit_note
from ..limits import DEFAULT_TIME_LIMIT
from ..own.loading import method_name
from ..portable import check_writable
from ..runs.store import Store
from .terminal import printable, say

_LIST_SUFFIXES = (".csv", ".tsv", ".xlsx", ".xls", ".ods")
_LOG_SECONDS = 30  # between two lines of progress where they cannot overwrite each other


def add_arguments(parser: ArgumentParser) -> None:
    """Add this command's arguments."""
    add = parser.add_argument
    add("paths", nargs="+", metavar="PATH", help="a benchmark file, a folder or zip of them, or a catalogue name")
    add("--method", help="the method to tune, or FILE.py:FUNCTION; not needed when it is a factor")
    add(
        "--factor",
        action="append",
        required=True,
        metavar="NAME=V1,V2,...",
        help="a parameter of the method, `method` or `set`, with its levels; `set` alone takes every set",
    )
    add("--param", action="append", default=[], metavar="NAME=VALUE", help="a setting that stays fixed")
    add("--replicates", type=int, default=1, help="runs of each treatment (default 1)")
    add("--seed", type=int, default=0, help="from which every run's seeds are derived (default 0)")
    add("--time-limit", type=float, default=DEFAULT_TIME_LIMIT, help="seconds for each instance (default 10)")
    where = parser.add_mutually_exclusive_group()
    where.add_argument("--workers", type=int, help="local threads (default: one for each core)")
    where.add_argument("--scheduler", metavar="ADDRESS", help="run on the Dask cluster at this address")
    add("--no-cache", action="store_true", help="neither use nor keep stored runs")
    add("--out", required=True, type=Path, metavar="DIR", help="the folder for runs.csv and anova.csv")


def run(options: Namespace) -> int:
    """Check everything, carry out the runs that the store lacks, and write the files."""
    loaded = [each for path in options.paths for each in _load(path)]
    for note in (note for each in loaded for note in each.notes):
        say(note)
    sets = as_cases(loaded)
    experiment = Experiment.of(_design(options, sets), sets)
    with open_workers(options.scheduler, options.workers) as workers:
        with _writing(options.out):
            options.out.mkdir(parents=True, exist_ok=True)
            check_writable(options.out)
        with _records(experiment, sets, keep=not options.no_cache) as records:
            _announce(experiment, records)
            outcomes = complete(experiment, records, workers, _progress_printer(experiment.design.run_count))
            experiment = entry.experiment if (entry := records.find(experiment.id)) else experiment
    with _writing(options.out):
        write_folder(options.out, experiment, outcomes)
    analysis = Analysis(experiment, outcomes, "gap")
    if failures := failure_note(outcomes):
        say(failures)
    lead = " ".join(recommendation(analysis) or ())
    for text in filter(None, [lead, paragraph(analysis), paired_note(analysis), error_note(analysis)]):
        print(printable(text), end="\n\n")
    print(reference_note(experiment), end="\n\n")
    if warning := time_limit_note(experiment, outcomes):
        say(warning)
    print(f"Wrote runs.csv, anova.csv and experiment.json in {options.out}.")
    return 0


def _load(source: str) -> list[BenchmarkSet]:
    try:
        return load_sets(source, Store(), lambda file: say(f"Passed over {file}, which is no benchmark file."))
    except InputError as error:
        if source.lower().endswith(_LIST_SUFFIXES) and Path(source).is_file():
            raise InputError(
                f"{source} looks like an item list, which names no capacity; "
                f"an experiment takes benchmark files in OR-Library, BPPLIB, vbp, conflicts or classes format."
            ) from error
        raise


def _design(options: Namespace, sets: Sets) -> Design:
    factors = []
    method = options.method and method_name(options.method)
    for text in options.factor:
        if text.strip() == SET:
            factors.append(Factor(SET, tuple(sets)))
        else:
            name, levels = _split(text, "--factor", "NAME=V1,V2,...")
            if note := thousands_note(name, levels):
                say(note)
            listed = split_levels(levels)
            factors.append(Factor(name, tuple(map(method_name, listed)) if name == METHOD else listed))
    fixed = dict(_split(text, "--param", "NAME=VALUE") for text in options.param)
    return Design(method, tuple(factors), options.replicates, fixed, options.seed, options.time_limit)


def _split(text: str, flag: str, form: str) -> tuple[str, str]:
    name, equals, value = text.partition("=")
    if not equals:
        raise InputError(f"{flag} takes {form}, not {text!r}.")
    return name.strip(), value


@contextmanager
def _writing(folder: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(f"The folder {folder} cannot be written: {error.strerror}.") from None


@contextmanager
def _records(experiment: Experiment, sets: Sets, keep: bool) -> Iterator[Records]:
    """Yield records that hold the experiment: the user's, or throwaway ones if those are unwanted or unusable."""
    records = Records(Store())
    if keep:
        try:
            records.add(experiment, sets)
        except StoreError as error:
            say(f"{error} The experiment goes on, but cannot be resumed if it stops.")
        else:
            yield records
            return
    with tempfile.TemporaryDirectory() as folder:
        records = Records(Store(Path(folder)))
        records.add(experiment, sets)
        yield records


def _announce(experiment: Experiment, records: Records) -> None:
    total = experiment.design.run_count
    say(f"{experiment.title}: {total:,} runs.")
    if (entry := records.find(experiment.id)) and entry.done:
        say(f"{entry.done:,} of them are in the store already.")
    elif others := records.other_versions(experiment):
        say(f"The {others[0].done:,} stored runs by solver version {others[0].experiment.solver} are not used.")


def _progress_printer(total: int) -> Callable[[int], None]:
    in_place, last = sys.stderr.isatty(), time.monotonic()

    def show(done: int) -> None:
        nonlocal last
        if in_place or time.monotonic() - last > _LOG_SECONDS:
            last = time.monotonic()
            say(f"{done:,} of {total:,} runs", end="\r" if in_place and done < total else "\n")

    return show
