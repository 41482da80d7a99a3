"""Pack benchmark instances, or plan item lists."""

import argparse
import os
import sys
from pathlib import Path

from ..benchmarks.catalogue import Catalogue, load_sets
from ..benchmarks.files import file_bytes, holds_instances, is_archive, read_bytes
from ..benchmarks.sets import BenchmarkSet
from ..errors import InputError, MethodError, StoreError
from ..limits import DEFAULT_TIME_LIMIT, MAX_WORKERS
from ..methods import METHODS, find_method
from ..own.loading import method_name
from ..readers.benchmark import file_kind, may_be_cut_short
from ..readers.dstv.bundles import leads_to_nc
from ..readers.ruled import RULED_FORMATS, ruled_format
from ..runs.results import ResultCache
from ..runs.store import Store
from ..runs.workers import core_count
from ..solve import check_run
from ..warmup.compilers import compiling_ahead
from . import orders
from .proof_files import ProofFolder
from .solve_sets import FAILED, solve_sets
from .terminal import printable

_LATE_STAGES = ("set-ups", "programme")  # of the warm-up: what a small order needs last, then what others need too
_NAMED_SKIPS = 5  # files that are named when a folder holds others beside its instances


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the command's flags."""
    add = parser.add_argument
    add(
        "paths",
        nargs="+",
        metavar="PATH",
        help="a benchmark file, folder or zip, a catalogue name, an item list, or NC files",
    )
    add("--method", default="auto", help=f"{', '.join(METHODS)}, or FILE.py:FUNCTION (default: auto)")
    add("--param", action="append", default=[], metavar="NAME=VALUE", help="a parameter of the method; repeatable")
    add("--seed", type=int, default=0, help="of the method's random choices (default: 0)")
    add(
        "--time-limit",
        type=float,
        default=DEFAULT_TIME_LIMIT,
        metavar="SECONDS",
        help="for each instance (default: 10)",
    )
    add("--workers", type=int, metavar="N", help="instances solved side by side (default: one for each core)")
    add("--race", action="store_true", help="let a hard instance use idle workers; a seed may then give other packings")
    add("--no-cache", action="store_true", help="neither read nor write cached results")
    add("--json", action="store_true", help="print one line of JSON for each instance or material")
    add(
        "--format",
        choices=("benchmark", "list", *RULED_FORMATS),
        help="what the files are, where their names and first lines leave that in doubt",
    )
    add("--proofs", type=Path, metavar="DIR", help="write NAME.proof there for each proved result; check confirms it")
    orders.add_arguments(parser)


def run(options: argparse.Namespace) -> int:
    """Read every benchmark PATH, so that a bad one is refused before any work, then solve the PATHs in turn."""
    store = Store()
    _settle(options, store)
    steps: list[list[BenchmarkSet] | tuple[argparse.Namespace, ...]] = []
    for source in options.paths:
        step = _read(source, options, store)
        if isinstance(step, list) and steps and isinstance(steps[-1], list):
            steps[-1] += step  # one table, and one pool of workers
        elif options.together and steps and isinstance(steps[-1], tuple) and not isinstance(step, list):
            steps[-1] += (step,)
        else:
            steps.append(step if isinstance(step, list) else (step,))
    status = 0
    with compiling_ahead(_LATE_STAGES if options.method == "auto" else (), options.workers - 1):
        for sets_or_lists in steps:
            try:
                if isinstance(sets_or_lists, list):
                    status = max(status, solve_sets(sets_or_lists, options))
                else:
                    status = max(status, orders.run(sets_or_lists))
            except MethodError as error:
                _say(printable(str(error)))
                status = FAILED
    if options.cache and options.cache.fault:
        _say(f"{options.cache.fault} Results were not cached.")
    return status


def _settle(options: argparse.Namespace, store: Store) -> None:
    """Check the flags, and add `parameters`, `cache` and `proof_folder` to them."""
    given = {}
    for text in options.param:
        name, equals, value = text.partition("=")
        if not equals:
            raise InputError(f"--param takes NAME=VALUE, as in iterations=1500, not {text!r}.")
        given[name.strip()] = value
    options.method = method_name(options.method)
    options.parameters = find_method(options.method).settings(given)
    check_run(options.seed, options.time_limit)
    if options.workers is None:
        options.workers = min(core_count(), MAX_WORKERS)
    if not 1 <= options.workers <= MAX_WORKERS:
        raise InputError(f"--workers must be from 1 to {MAX_WORKERS}, not {options.workers}.")
    _gather_nc_files(options)
    orders.check_flags(options)
    options.cache = None if options.no_cache else ResultCache(store)
    options.proof_folder = options.proofs and ProofFolder(options.proofs)


def _gather_nc_files(options: argparse.Namespace) -> None:
    """All NC files are one list, `nc_paths`, for which the first of them stands among the PATHs."""
    mostly, may_be_lists = not orders.names_stock(options), options.format in (None, "list")
    options.nc_paths = [path for path in options.paths if may_be_lists and leads_to_nc(Path(path), mostly)]
    gathered = set(options.nc_paths)
    options.paths = options.nc_paths[:1] + [path for path in options.paths if path not in gathered]


def _read(source: str, options: argparse.Namespace, store: Store) -> list[BenchmarkSet] | argparse.Namespace:
    """Return the sets at a PATH, or the options with which it is to be planned as an order."""
    if source in options.nc_paths:
        return _as_order(source, options, "list")
    if not os.path.exists(source) or Path(source).is_dir():  # noqa: PTH110 - unlike Path.exists, it never raises
        return _read_collection(source, options, store)
    is_a_list = options.format == "list" or (orders.names_stock(options) and not _rule_format(options))
    if is_a_list and not Path(source).is_file():  # a pipe can be read only once
        return _as_order(source, options, options.format or "list")
    data = file_bytes(Path(source))
    if is_archive(data, source):
        return _read_collection(source, options, store)
    if _has_a_rule(data, source, options):
        return _read_ruled(data, source, options)
    return _read_plain(data, source, options)


def _rule_format(options: argparse.Namespace) -> str | None:
    return options.format if options.format in RULED_FORMATS else None


def _has_a_rule(data: bytes, source: str, options: argparse.Namespace) -> bool:
    """With an order's flags, rows of numbers are an item list, unless the file's name says otherwise."""
    if options.format:
        return options.format in RULED_FORMATS
    return source.lower().endswith(".vbp") or bool(ruled_format(data, source) and not _order_flags(options))


def _read_plain(data: bytes, source: str, options: argparse.Namespace) -> list[BenchmarkSet] | argparse.Namespace:
    has_stock, kind = orders.names_stock(options), options.format or file_kind(data)
    if kind == "list" and not (options.format or has_stock) and holds_instances(data, source):
        kind = "either"  # nothing can be planned without a stock size, and it may be the first line that is damaged
    as_list = kind == "list" or (kind == "either" and has_stock)
    if kind == "either" and as_list and may_be_cut_short(data, options.stock):
        raise InputError(
            f"{source} looks like a BPPLIB file that is cut short: it has fewer sizes than its first line announces. "
            "If every line is an item, add --format list."
        )
    if kind == "either" and as_list and file_kind(data, sure_from=1) == "benchmark":
        _say(f"{source} is read as a list of sizes; if it is a BPPLIB file, add --format benchmark.")
    if as_list or _order_flags(options):
        return _as_order(source, options, "list" if as_list else "benchmark")
    try:
        return read_bytes(data, source)
    except InputError as error:
        hint = " (if it is a list of sizes, give the bin's size with --stock)" if kind == "either" else ""
        raise InputError(f"{str(error).removesuffix('.')}{hint}.") from None


def _read_ruled(data: bytes, source: str, options: argparse.Namespace) -> list[BenchmarkSet]:
    if flags := _order_flags(options):
        raise InputError(f"{flags[0]} is for an item list, and {source} is a benchmark file with a rule of its own.")
    return read_bytes(data, source, file_format=options.format)


def _as_order(source: str, options: argparse.Namespace, kind: str) -> argparse.Namespace:
    return argparse.Namespace(**vars(options) | {"paths": [source], "format": kind})


def _read_collection(source: str, options: argparse.Namespace, store: Store) -> list[BenchmarkSet]:
    """Read a folder or a zip and keep it in the catalogue, or find a name there."""
    skipped: list[str] = []
    sets = load_sets(source, store, skipped.append, _rule_format(options))
    if any(found.is_of_orders for found in sets):
        raise InputError(f"{source} is a set of orders; compare methods on it in Benchmarks, or with `experiment`.")
    if flags := _order_flags(options):
        raise InputError(
            f"{flags[0]} is for a single file, and {source} is a set of instances; name its files instead."
        )
    if skipped:
        more = f" and {len(skipped) - _NAMED_SKIPS:,} more" if len(skipped) > _NAMED_SKIPS else ""
        _say(f"Passed over, as not in a benchmark format: {', '.join(skipped[:_NAMED_SKIPS])}{more}.")
    if Path(source).exists():
        try:
            Catalogue(store).add(sets, "command line")
        except StoreError as error:
            _say(f"{error} {source} was not added to the catalogue.")
    return sets


def _order_flags(options: argparse.Namespace) -> list[str]:
    """Return the flags that were given and that only an order understands."""
    parser = argparse.ArgumentParser()
    orders.add_arguments(parser)
    defaults = vars(parser.parse_args([]))
    del defaults["strict"]  # an instance is never in doubt
    return [f"--{name.replace('_', '-')}" for name, default in defaults.items() if getattr(options, name) != default]


def _say(sentence: str) -> None:
    print(sentence, file=sys.stderr)
