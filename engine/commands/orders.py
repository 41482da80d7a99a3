"""The `solve` command on item lists: its flags, and the files that it can write."""

import argparse
import gc
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..errors import InputError
from ..exports.label_sheets import SHEETS, USUAL_SHEET
from ..orders.angles import SQUARES, TURNS
from ..orders.settings import SETTINGS
from . import list_flags

if TYPE_CHECKING:
    from ..orders.order import Order

_DOWNLOADS = {
    "pdf": "the plan as PDF",
    "xlsx": "the plan as XLSX",
    "csv": "the plan as CSV",
    "labels": "a PDF with a label for each piece, and for each offcut to keep",
    "saw_csv": "a CSV for a saw, with a row for each piece in cutting order",
}
_SEARCH = ("method", "parameters", "seed", "time_limit", "fewest_setups", "together")
_OBJECTS_PER_COLLECTION = 1_000_000


def add_stock_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the flags that `order_of` takes: for the stock, the settings and the reading of a list."""
    add = parser.add_argument_group("the stock and the saw").add_argument
    add(
        "--stock",
        action="append",
        default=[],
        metavar="[MATERIAL=]SIZE[:COUNT[:PRICE]]",
        help="a stock size, as in 240in, 6000:20, 7000::80.5 or 6000::1.2/kg; repeatable; with MATERIAL, for it alone",
    )
    add(
        "--offcut",
        action="append",
        default=[],
        metavar="[MATERIAL=]SIZE[:COUNT]",
        help="an offcut on hand, which costs nothing; short ones are used up, and long ones kept whole; repeatable",
    )
    add("--stock-file", type=Path, metavar="FILE", help="a spreadsheet with a row for each size to buy or offcut")
    add("--from-rack", action="store_true", help="take the stock and the saw from the rack, which stays as it is")
    add("--buy-more", action="store_true", help="each count is what is on hand; buy as little more as can be")
    add(
        "--mass",
        action="append",
        default=[],
        metavar="[MATERIAL=]KG_A_METRE",
        help="for the plan's mass, and for a price by weight; also as in 2.3lb/ft; repeatable",
    )
    for name, setting in SETTINGS.items():
        add(_flag(name), default="", metavar=setting.metavar, help=setting.flag_help)
    add = parser.add_argument_group("what may share a bin or a bar").add_argument
    repeatable: dict[str, Any] = {"action": "append", "default": []}
    add(
        "--limit",
        metavar="COLUMN=AMOUNT[:AMOUNT...]",
        help="the most of it in a bin: in any stock, or in each in turn",
        **repeatable,
    )
    add(
        "--apart",
        metavar="COLUMN=A:B",
        help="no bin holds both A and B; with A:A, one such piece at most",
        **repeatable,
    )
    add("--most", metavar="COLUMN=N", help="a bin holds N different values of it at most", **repeatable)
    add("--keep-together", default="", metavar="COLUMN", help="all the pieces with one value of it are in one bin")
    _add_mitre_arguments(parser)
    list_flags.add_arguments(parser)


def _add_mitre_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("mitred ends").add_argument
    add("--angle-columns", default="", metavar="LEFT,RIGHT", help="the ends' angles; or one column, as in 45/90")
    add("--depth", action="append", default=[], metavar="[MATERIAL=]D", help="from top edge to bottom edge; repeatable")
    add("--square", type=int, choices=SQUARES, help="the angle of a square end (default: as the list's square ends)")
    add("--same-sign", choices=("trapezoid", "parallel"), help="what two equal angles make (default: trapezoid)")
    add("--measured", choices=("overall", "centre"), help="point to point (default), or along the centre line")
    add(
        "--turns",
        action="append",
        default=[],
        metavar=f"[MATERIAL=]{'|'.join(TURNS)}",
        help="a piece may be rolled over, swapped end for end, spun (both at once), or any of these (default: none)",
    )
    add("--no-nesting", action="store_true", help="give each piece its whole length, with room for its slanted cuts")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the flags that only an order understands."""
    add_stock_arguments(parser)
    add = parser.add_argument_group("planning an item list").add_argument
    add("--together", action="store_true", help="plan all the lists as one; each piece keeps its order")
    add("--strict", action="store_true", help="refuse a list whose reading is in doubt")
    add("--fewest-setups", action="store_true", help="spend the time limit on fewer patterns at the same cost")
    for kind, what in _DOWNLOADS.items():
        add(_flag(kind), type=Path, metavar="FILE", help=f"write {what}")
    add("--paper", type=str.capitalize, choices=("A4", "Letter"), default="A4", help="of the PDF (default: A4)")
    add(
        "--label-sheet",
        type=str.lower,
        choices=SHEETS,
        metavar="SHEET",
        help=f"{', '.join(SHEETS)} (default: {USUAL_SHEET['A4']}, or {USUAL_SHEET['Letter']} with --paper Letter)",
    )


def names_stock(options: argparse.Namespace) -> bool:
    """Whether the flags say where the stock comes from, without which no list can be planned."""
    return bool(options.stock or options.stock_file or options.from_rack)


def check_flags(options: argparse.Namespace) -> None:
    """Refuse, before any work, a file that cannot be written, or that would take the place of another."""
    taken = {
        Path(path).resolve(): f"the list, {path}" for path in (*options.paths, *options.nc_paths) if _is_file(path)
    }
    if options.stock_file:
        taken[options.stock_file.resolve()] = f"the stock file, {options.stock_file}"
    for kind in _DOWNLOADS:
        if target := getattr(options, kind):
            if len(options.paths) > 1 and not options.together:
                raise InputError(f"{_flag(kind)} writes one plan to one file; give one PATH at a time, or --together.")
            if target.resolve() in taken:
                raise InputError(f"{_flag(kind)} would overwrite {taken[target.resolve()]}; name another file.")
            if target.is_dir() or not target.parent.is_dir():
                raise InputError(f"{_flag(kind)} needs a file in a folder that exists, not {target}.")
            if target.is_file() or not target.exists():  # a device can be written twice
                taken[target.resolve()] = f"the file of {_flag(kind)}"
    if options.together and len({Path(path).resolve() for path in options.paths}) < len(options.paths):
        _say("A list is named more than once, so its pieces are planned more than once.")
    if len(options.paths) > 1 and not options.together and (options.stock_file or options.from_rack):
        _say("Each list is planned with all of the stock, so two plans may use one offcut; --together shares it out.")


@contextmanager
def _rare_collections() -> Iterator[None]:
    """A long list makes millions of objects and no cycles; searching them for garbage took a quarter of the time."""
    usual = gc.get_threshold()
    gc.set_threshold(_OBJECTS_PER_COLLECTION)
    try:
        yield
    finally:
        gc.set_threshold(*usual)


def order_of(lists: Sequence[argparse.Namespace]) -> "Order":
    """Read the lists, and return their order. Each comes as the options with its own PATH and format."""
    # Imported here, so that solving benchmarks does not wait for them.
    from ..orders.fields import Typed
    from ..orders.typed_angles import with_mitre_flags
    from ..orders.typed_rules import from_rule_flags, split_flag, with_limits
    from ..shop.sourcing import scripted_order

    options = lists[0]
    typed = Typed.from_flags(options.stock, options.offcut, {name: getattr(options, name) for name in SETTINGS})
    limits = dict(split_flag(text, "--limit", "COLUMN=AMOUNT") for text in options.limit)
    typed = typed._replace(rules=from_rule_flags(options.apart, options.most, options.keep_together))
    typed = typed.buying(options.buy_more, options.mass)
    typed = with_limits(typed, {column: amounts.split(":") for column, amounts in limits.items()})
    convention = {name: getattr(options, name) for name in ("square", "same_sign", "measured")}
    convention["nests"] = not options.no_nesting
    typed = with_mitre_flags(typed, options.angle_columns.split(","), convention, options.depth, options.turns)
    named = [*typed.rules.columns, *typed.angles.columns]
    read = [list_flags.read_list(each.paths[0], each, list(limits), named) for each in lists]
    search = {name: getattr(options, name) for name in _SEARCH if name in options}
    order, notes = scripted_order(read, typed, options.stock_file, options.from_rack, **search)
    added = order.item_list.doubts[sum(len(each.doubts) for each in read) :]  # the reader has told its own
    if added and options.strict:
        raise InputError(f"{added[0]} With --strict, give it its unit.")
    for sentence in (*notes, *added):
        _say(sentence)
    return order


@_rare_collections()
def run(lists: Sequence[argparse.Namespace]) -> int:
    """Plan the lists as one and print the plan. Return 1 if it leaves pieces out, else 0."""
    from ..orders.planner import plan_order
    from .plan_files import check_room, write_files
    from .plan_output import json_lines, readable_lines

    options, order = lists[0], order_of(lists)
    targets = {kind: target for kind in _DOWNLOADS if (target := getattr(options, kind))}
    check_room(order, targets)
    plan = plan_order(order, cache=options.cache, workers=options.workers, race=options.race)
    unwritten = write_files(plan, targets, options.paper, options.label_sheet or USUAL_SHEET[options.paper])
    for line in json_lines(plan) if options.json else readable_lines(plan):
        print(line)
    sys.stdout.flush()
    if options.proof_folder:
        options.proof_folder.write_plan(plan)
    if unwritten:
        raise InputError(" ".join(unwritten))
    return 1 if plan.totals.unplaced else 0


def _is_file(path: str) -> bool:
    try:
        return Path(path).is_file()
    except OSError:  # such as a name that is too long, which is refused when it is read
        return False


def _flag(name: str) -> str:
    return f"--{name.replace('_', '-')}"


def _say(sentence: str) -> None:
    print(sentence, file=sys.stderr)
