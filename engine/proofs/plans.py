"""The proof for one material of a plan. It is made from the plan alone, so a saved plan has one too."""

from dataclasses import replace
from fractions import Fraction
from threading import Event

from ..decimals import decimal_text
from ..model import Packing, Pattern
from ..orders.buying import Ranking
from ..orders.folding import Folded, fold
from ..orders.order import CostKind, Order
from ..orders.plan import MaterialPlan
from ..readers.items import Item
from ..solve import solve
from .prover import NoProofError
from .terms import Bar
from .writing import Source, proof

_CERTIFIED_FROM = 400  # sizes from which a run may have its bound from a grid, which only a run finds


def material_proof(order: Order, part: MaterialPlan, cancel: Event | None = None) -> bytes:
    """Return the proof that the pieces which are placed cannot be cut for less; or raise `NoProofError`."""
    saw, time_limit = order.settings.saw_for(part.material), order.settings.time_limit
    placed = [Item(piece.size, piece.copies * pattern.bars) for pattern in part.patterns for piece in pattern.pieces]
    stock, cost_kind = order.priced_stock(part.material)
    folded = fold(placed, stock, saw, part.material or order.item_list.name)[0]
    if Ranking(order, part.material).is_needed:
        raise NoProofError("it puts the least to buy before the least cost, and a proof speaks of one cost")
    if part.kept:
        raise NoProofError("it keeps bars of an earlier revision")
    if folded is None or not part.proven:
        raise NoProofError("it is not proved best" if folded else "no piece is placed")
    instance, step = folded.instance, folded.instance.unit
    unit = f" {order.notation.unit}".rstrip()
    remarks = [
        f"Sizes are in steps of {decimal_text(step)}{unit}, prices in steps of {decimal_text(folded.price_step)}.",
        f"A piece takes its size and one cut of {decimal_text(saw.kerf)}{unit}. A bar offers its size and one cut, "
        f"less a trim of {decimal_text(saw.trim)}{unit} at each end.",
    ]
    if folded.generous:
        instance = replace(instance, stock=folded.generous)
        remarks.append("Offcuts of near lengths count as the longest of them, which can only make a plan cheaper.")
    place_of = {(s.size, s.price, s.offcut): place for place, lines in enumerate(folded.lines) for s in lines}
    packing = Packing.from_patterns(
        instance,
        (
            Pattern(
                place_of[pattern.stock.size, pattern.stock.price, pattern.stock.offcut],
                pattern.bars,
                tuple(((piece.size + saw.kerf) // step, piece.copies) for piece in pattern.pieces),
            )
            for pattern in part.patterns
        ),
    )
    certificate = None
    if len(instance.sizes) > _CERTIFIED_FROM and part.bound_by == "linear programme":
        certificate = solve(instance, seed=order.settings.seed, time_limit=time_limit, cancel=cancel).certificate
    bars, price_step = stock_terms(folded, cost_kind)
    source = Source(saw.kerf, saw.trim, [bar.length for bar in bars if bar.length], price_step)
    return proof(instance, packing, time_limit, cancel, certificate, source, remarks)


def stock_terms(folded: Folded, cost_kind: CostKind) -> tuple[list[Bar], Fraction | None]:
    """Return the stock that a material's proof is about, and the step of its prices if it has any."""
    bars = [
        Bar(kind.size, kind.count, kind.price, lines[-1 if folded.generous else 0].size)
        for kind, lines in zip(folded.generous or folded.instance.stock, folded.lines, strict=True)
    ]
    return bars, folded.price_step if cost_kind == "price" else None
