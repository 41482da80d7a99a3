"""The proof for one material of a plan. It is made from the plan alone, so a saved plan has one too."""

from collections import Counter
from dataclasses import replace
from fractions import Fraction
from threading import Event

from ..decimals import decimal_text
from ..model import Bins, Instance, Packing, Pattern
from ..orders.buying import Ranking
from ..orders.folding import Folded
from ..orders.order import CostKind, Order, Supply
from ..orders.parcels import fold_any
from ..orders.plan import MaterialPlan, Tag
from ..readers.items import Item
from ..rules.measures import Measure
from ..solve import solve
from .prover import NoProofError
from .terms import Bar
from .writing import Source, proof

_CERTIFIED_FROM = 400  # sizes from which a run may have its bound from a grid, which only a run finds


def material_proof(order: Order, part: MaterialPlan, cancel: Event | None = None) -> bytes:
    """Return the proof that the pieces which are placed cannot be cut for less; or raise `NoProofError`."""
    saw, time_limit = order.settings.saw_for(part.material), order.settings.time_limit
    stock, cost_kind = order.priced_stock(part.material)
    if Ranking(order, part.material).is_needed:
        raise NoProofError("it puts the least to buy before the least cost, and a proof speaks of one cost")
    if part.kept:
        raise NoProofError("it keeps bars of an earlier revision")
    folded = fold_any(order, part.material, _placed(part), stock)[0]
    if folded is None or not part.proven:
        raise NoProofError("it is not proved best" if folded else "no piece is placed")
    instance, step = replace(folded.instance, name=part.material or order.item_list.name), folded.instance.unit
    unit = f" {order.notation.unit}".rstrip()
    trims = f"a trim of {decimal_text(saw.trim)}{unit} at each end"
    if saw.back != saw.trim:
        trims = f"trims of {decimal_text(saw.trim)}{unit} at the front and {decimal_text(saw.back)}{unit} at the back"
    remarks = [
        f"Sizes are in steps of {decimal_text(step)}{unit}, prices in steps of {decimal_text(folded.price_step)}.",
        f"A piece takes its size and one cut of {decimal_text(saw.kerf)}{unit}. A bar offers its size and one cut, "
        f"less {trims}.",
    ]
    if instance.mitres:
        remarks.append("A piece's size is along its middle. A line of ends has the ways in which it may lie.")
    if folded.generous:
        instance = replace(instance, stock=folded.generous)
        remarks.append("Offcuts of near lengths count as the longest of them, which can only make a plan cheaper.")
    remarks += _rule_remarks(order, instance)
    packing = _packing(part, folded, saw.kerf)
    certificate = None
    if not instance.rules and len(instance.sizes) > _CERTIFIED_FROM and part.bound_by == "linear programme":
        certificate = solve(instance, seed=order.settings.seed, time_limit=time_limit, cancel=cancel).certificate
    bars, price_step = stock_terms(folded, cost_kind)
    source = Source(saw.kerf, saw.trim, saw.back, [bar.length for bar in bars if bar.length], price_step)
    return proof(instance, packing, time_limit, cancel, certificate, source, remarks)


def _placed(part: MaterialPlan) -> list[Item]:
    """Return the rows of the list, as far as the plan holds their pieces."""
    counts: Counter[tuple[Fraction, Tag]] = Counter()
    for piece in (piece for pattern in part.patterns for piece in pattern.pieces):
        for tag, quantity in piece.tags:
            counts[piece.size, tag] += quantity
    return [
        Item(size, quantity, tag.label, part.material, tag.row, tag.order, tag.carried)
        for (size, tag), quantity in counts.items()
    ]


def _packing(part: MaterialPlan, folded: Folded, kerf: Fraction) -> Packing:
    """Return the plan in the terms of its instance."""
    instance = folded.instance
    place_of = {_stock_key(supply): place for place, lines in enumerate(folded.lines) for supply in lines}
    bars = [(place_of[_stock_key(pattern.stock)], pattern.bars, pattern.pieces) for pattern in part.patterns]
    if instance.lines is None:
        patterns = (
            Pattern(stock, repeats, tuple(((piece.size + kerf) // instance.unit, piece.copies) for piece in pieces))
            for stock, repeats, pieces in bars
        )
        return Packing.from_patterns(instance, patterns)

    # A parcel is counted by its first piece. Under rules, a place in a pattern has one tag.
    firsts = zip((parcel.pieces[0] for parcel in folded.parcels), instance.lines.types.tolist(), strict=True)
    parcel_of = {(size, tag): (type_, copies) for (size, copies, tag), type_ in firsts}
    groups = []
    for stock, repeats, pieces in bars:
        held: Counter[tuple[Fraction, Tag]] = Counter()
        for piece in pieces:
            held[piece.size, piece.tags[0][0]] += piece.copies
        contents: Counter[int] = Counter()
        for key in held.keys() & parcel_of.keys():
            type_, copies = parcel_of[key]
            contents[type_] += held[key] // copies
        groups.append(Bins(stock, repeats, contents))
    return Packing.from_bins(groups)


def _stock_key(supply: Supply) -> tuple[object, ...]:
    return supply.size, supply.price, supply.offcut, supply.name, supply.limits


def _rule_remarks(order: Order, instance: Instance) -> list[str]:
    rules = order.settings.rules
    remarks = [
        f"A line of amounts is of {rule.name}, in steps of {decimal_text(rule.unit)}."
        for rule in instance.rules
        if isinstance(rule, Measure)
    ]
    remarks += [f"Under {column}, {one} is kept apart from {other}." for column, one, other in rules.apart]
    remarks += [f"A bin holds at most {most} values of {column}." for column, most in rules.most]
    if rules.together:
        remarks.append(f"All the pieces with one value of {rules.together} are one item.")
    return remarks


def stock_terms(folded: Folded, cost_kind: CostKind) -> tuple[list[Bar], Fraction | None]:
    """Return the stock that a material's proof is about, and the step of its prices if it has any."""
    bars = [
        Bar(kind.size, kind.count, kind.price, lines[-1 if folded.generous else 0].size)
        for kind, lines in zip(folded.generous or folded.instance.stock, folded.lines, strict=True)
    ]
    return bars, folded.price_step if cost_kind == "price" else None
