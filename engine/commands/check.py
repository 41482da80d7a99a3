"""Confirm a proof, with a program that shares no code with the solver."""

import argparse
import math
import sys
from pathlib import Path
from typing import NamedTuple

from ..benchmarks.files import file_bytes, holds_instances, read_bytes
from ..errors import InputError
from ..model import Instance
from ..orders.order import ZERO, Order, by_material
from ..proofs.agreement import OtherPiecesError, for_material, pieces_of
from ..proofs.checker import RefusedError, confirm, read_proof
from ..proofs.checker.rules import Conflicts, Groups, Measure
from ..proofs.same_rules import has_items_of, has_rules_of
from ..proofs.summary import summary
from ..proofs.terms import Terms, terms_of
from ..readers.benchmark import file_kind
from ..readers.items import ItemList, Notation
from ..readers.ruled import RULED_FORMATS
from . import list_flags, orders
from .terminal import printable

_SAW = ("kerf", "trim", "back_trim", "most_pieces", "most_sizes")  # the settings that a proof depends on
_FORMATS: dict[type, str] = {Measure: "vbp", Conflicts: "conflicts", Groups: "classes"}  # that can state each rule


class Compared(NamedTuple):
    """A proof's terms, with what the source adds to them, and a sentence on what agrees."""

    terms: Terms
    notation: Notation = Notation()
    sentence: str = ""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the command's arguments."""
    add = parser.add_argument
    add("instance", nargs="?", type=Path, metavar="INSTANCE", help="a benchmark file or item list to compare with")
    add("proof", type=Path, metavar="PROOF", help="a file that solve --proofs wrote")
    add("--format", choices=("benchmark", "list", *RULED_FORMATS), help="what INSTANCE is, where that is in doubt")
    add("--strict", action="store_true", help="refuse a list whose reading is in doubt")
    orders.add_stock_arguments(parser)


def run(options: argparse.Namespace) -> int:
    """Return 0 if the proof holds, and is about the instance, the stock and the saw that are given; else 1."""
    if _has_flags(options) and not options.instance:
        raise InputError("Flags for the list, the stock and the saw need the list too: check LIST PROOF.")
    try:
        with options.proof.open("rb") as file:
            proof = read_proof(file)
        terms = terms_of(proof)
        compared = _compare(terms, options) if options.instance else Compared(terms)
        cost = confirm(proof)
    except (RefusedError, InputError, OSError, MemoryError) as error:
        reason = str(getattr(error, "strerror", None) or error).removesuffix(".") or "it needs too much memory"
        print(printable(f"{options.proof} is not confirmed: {reason}."), file=sys.stderr)
        return 1
    bins = sum(repeats for _, repeats, *_ in proof.head["bin"])
    print(*summary(compared.terms, bins, cost, compared.notation), sep="\n")
    if compared.sentence:
        print(printable(compared.sentence))
    return 0


def _has_flags(options: argparse.Namespace) -> bool:
    parser = argparse.ArgumentParser()
    orders.add_stock_arguments(parser)
    return any(getattr(options, name) != default for name, default in vars(parser.parse_args([])).items())


def _compare(terms: Terms, options: argparse.Namespace) -> Compared:
    """Refuse a proof that is about something else than the file and the flags."""
    path, data = options.instance, file_bytes(options.instance)
    if not _has_flags(options) and (ruled_format := _ruled_format(terms, options)):
        return _compare_instances(terms, data, path, ruled_format)
    if not _has_flags(options) and options.format != "list" and (options.format or holds_instances(data, str(path))):
        return _compare_instances(terms, data, path)
    kind = options.format or ("benchmark" if file_kind(data) == "benchmark" else "list")
    source = argparse.Namespace(**vars(options) | {"paths": [path], "format": kind})
    given = {name for name in _SAW if options.from_rack or getattr(options, name, "")}
    if orders.names_stock(options) or options.offcut or kind == "benchmark":
        return _compare_order(terms, orders.order_of([source]), given | {"stock"}, path)
    if options.limit or options.apart or options.most or options.keep_together or options.angle_columns:
        raise RefusedError("rules are compared together with the stock, so give that too")
    if given:  # an order needs stock, and the saw's flags are read beside it
        source.stock = [str(math.ceil(terms.longest))]
        return _compare_order(terms, orders.order_of([source]), given, path)
    item_list = list_flags.read_list(path, source)
    name = _materials(terms, item_list, path)[0] or "the list"
    return Compared(terms, item_list.notation, f"Its pieces are those of {name} in {path}. {_left_to_compare(terms)}")


def _left_to_compare(terms: Terms) -> str:
    return "Compare the stock and the rules yourself." if terms.rules else "Compare the stock yourself."


def _ruled_format(terms: Terms, options: argparse.Namespace) -> str | None:
    """Return the format of a benchmark file with rules: the one that can state the proof's."""
    if options.format:
        return options.format if options.format in RULED_FORMATS else None
    is_of_a_plan = terms.trim is not None
    return None if is_of_a_plan or not terms.rules else _FORMATS.get(type(terms.rules[0]))


def _compare_instances(terms: Terms, data: bytes, path: Path, ruled_format: str | None = None) -> Compared:
    instances = (one for found in read_bytes(data, str(path), file_format=ruled_format) for one in found.instances)
    alike = [instance for instance in instances if _is_about(terms, instance)]
    for instance in alike:
        stock = [bar._replace(length=instance.capacity * instance.unit) for bar in terms.stock]
        if has_rules_of(terms, instance, stock):
            agreed = "Its items, its bins and its rules" if instance.rules else "Its items and its bins"
            sentence = f"{agreed} are those of {instance.name} in {path}."
            return Compared(terms._replace(stock=stock, trim=ZERO), sentence=sentence)
    raise RefusedError(
        f"it has other rules than {path}" if alike else f"it is about other items or other bins than {path}"
    )


def _is_about(terms: Terms, instance: Instance) -> bool:
    """An order rounds its bin down to whole steps, which loses no packing; nothing else may differ."""
    stock = [(terms._replace(trim=ZERO, back_trim=None).room(instance.capacity * instance.unit), None, 1)]
    is_plain = not (terms.kerf or terms.most_pieces or terms.most_sizes)
    return is_plain and has_items_of(terms, instance) and [bar[:3] for bar in terms.stock] == stock


def _compare_order(terms: Terms, order: Order, given: set[str], path: Path) -> Compared:
    refusals = []
    for material in order.materials if order.has_rules or order.mitred else _materials(terms, order.item_list, path):
        try:
            agreed = for_material(terms, order, material, given)
        except RefusedError as refusal:
            refusals.append(refusal)
            continue
        pieces = f"Its pieces are those of {material or 'the list'} in {path}."
        if order.has_rules or material in order.mitred:
            return Compared(agreed, order.notation, f"{pieces} It holds for the stock and the rules given.")
        if "stock" in given:
            return Compared(agreed, order.notation, f"{pieces} It holds for the stock given, with the saw above.")
        return Compared(agreed, order.notation, f"{pieces} The saw's flags agree with it. {_left_to_compare(terms)}")
    raise min(refusals, key=lambda refusal: isinstance(refusal, OtherPiecesError))


def _materials(terms: Terms, item_list: ItemList, path: Path) -> list[str]:
    """Return the materials that have the proof's pieces: one at least."""
    found = [material for material, items in by_material(item_list).items() if pieces_of(items) == terms.pieces]
    if not found:
        raise RefusedError(
            f"it is about other pieces than those of any material in {path}; "
            "if the plan kept pieces together, or has mitres, give its stock and its rules too"
        )
    return found
