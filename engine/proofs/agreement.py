"""Whether a proof is about the stock, the saw and the rules of an order."""

from collections import Counter
from collections.abc import Collection
from fractions import Fraction

from ..model import Instance
from ..orders.order import ZERO, Order, Saw, Supply
from ..orders.parcels import fold_any
from ..readers.items import Item, Notation
from ..readers.values.measures import format_size
from .checker import RefusedError
from .plans import stock_terms
from .same_rules import has_items_of, has_rules_of
from .summary import stock_text
from .terms import Terms


class OtherPiecesError(RefusedError):
    """The proof is not about this material at all."""


def pieces_of(items: list[Item]) -> Counter[Fraction]:
    """Count the pieces of each size."""
    pieces: Counter[Fraction] = Counter()
    for item in items:
        pieces[item.size] += item.quantity
    return pieces


def for_material(terms: Terms, order: Order, material: str, given: Collection[str]) -> Terms:
    """Refuse a proof whose saw or stock is not the order's, as far as `given` names them: "stock", or a saw's field.

    Where the stock is given, return the terms with its lengths and prices, which an older proof does not record.
    """
    own = Saw(
        terms.kerf, terms.trim or ZERO, None, terms.most_pieces or None, terms.most_sizes or None, terms.back_trim
    )
    saw = own._replace(**{name: v for name, v in order.settings.saw_for(material)._asdict().items() if name in given})
    if "trim" in given:  # alone, it is for both ends
        saw = saw._replace(back_trim=order.settings.saw_for(material).back_trim)
    _check_losses(terms, saw, order.notation)
    stock, cost_kind = order.priced_stock(material)
    if "stock" not in given:
        if "trim" in given and terms.trim is None:
            raise RefusedError("it does not record its trim, which can be compared only together with the stock")
        stock = (Supply(terms.longest, price=Fraction(1)),)
    folded, left_out = fold_any(order, material, order.materials[material], stock, saw)
    if folded is None or left_out:
        raise RefusedError(f"its stock is {stock_text(terms, order.notation)}, and not every piece fits the one given")
    if (order.has_rules or order.mitred) and not has_items_of(terms, folded.instance):
        raise OtherPiecesError("it is about other pieces, or other groups kept together, than those given")
    own_stock = terms.stock
    if "stock" in given:
        bars, price_step = stock_terms(folded, cost_kind)
        wanted = terms._replace(
            trim=saw.trim, back_trim=saw.back_trim, stock=bars, price_step=price_step or terms.price_step
        )
        if not _has_same_stock(terms, wanted):
            theirs = stock_text(wanted._replace(price_step=price_step), order.notation)
            raise RefusedError(f"its stock is {stock_text(terms, order.notation)}, and the one given is {theirs}")
        terms = wanted
    _check_limits(terms, folded.instance, given)
    if "stock" in given and not has_rules_of(terms._replace(stock=own_stock), folded.instance, terms.stock):
        raise RefusedError("it has other rules on what may share a bin, or other slanted ends, than those given")
    return terms


def _check_losses(terms: Terms, saw: Saw, notation: Notation) -> None:
    if saw.kerf != terms.kerf:
        own, given = format_size(terms.kerf, notation), format_size(saw.kerf, notation)
        raise RefusedError(f"its saw width is {own}, and the one given is {given}")
    if terms.trim is not None and saw.trim != terms.trim:
        own, given = format_size(terms.trim, notation), format_size(saw.trim, notation)
        raise RefusedError(f"its trim is {own}, and the one given is {given}")
    if terms.trim is not None and saw.back != terms.back:
        own, given = format_size(terms.back, notation), format_size(saw.back, notation)
        raise RefusedError(f"its back trim is {own}, and the one given is {given}")


def _check_limits(terms: Terms, instance: Instance, given: Collection[str]) -> None:
    """A proof has no limit that no bar could break."""
    pieces, sizes = instance.binding_limits
    if "most_pieces" in given and terms.most_pieces not in (pieces or 0, instance.most_pieces):
        raise RefusedError("it has another limit on the pieces in a bar than the one given")
    if "most_sizes" in given and terms.most_sizes not in (sizes or 0, instance.most_sizes):
        raise RefusedError("it has another limit on the sizes in a bar than the one given")


def _has_same_stock(terms: Terms, wanted: Terms) -> bool:
    """Compare lengths and the step of prices where the proof records them, and its whole steps in any case."""
    enough, has_lengths = sum(terms.pieces.values()), terms.trim is not None

    def counts(these: Terms) -> dict[tuple[Fraction | int, ...], int]:
        found: Counter[tuple[Fraction | int, ...]] = Counter()
        for bar in these.stock:
            key = (bar.room, bar.price, bar.length) if has_lengths and bar.length else (bar.room, bar.price)
            found[key] += enough if bar.count is None else bar.count
        return {key: min(count, enough) for key, count in found.items()}

    gives_its_room = all(bar.length and wanted.room(bar.length) == bar.room for bar in wanted.stock)
    return gives_its_room and terms.price_step in (None, wanted.price_step) and counts(terms) == counts(wanted)
