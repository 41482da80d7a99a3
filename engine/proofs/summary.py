"""What a confirmed proof says, in words. All of it comes from the proof's checked terms."""

from fractions import Fraction

from ..decimals import decimal_text
from ..readers.items import Notation
from ..readers.values.measures import format_size
from .checker.rules import Conflicts, Groups, Measure, Mitres
from .terms import Bar, Terms

_SHOWN_STOCKS = 8


def summary(terms: Terms, bins: int, cost: int, notation: Notation) -> list[str]:
    """Return the claim, then the stock, the saw and the limits that it is about. `cost` is in steps."""
    items, (total, meaning) = sum(terms.pieces.values()), _cost(terms, cost, notation)
    lines = [
        f"Confirmed: {items:,} items are packed in {bins:,} bins at a cost of {total}, and no packing costs less.",
        f"The stock: {stock_text(terms, notation)}. {meaning}".strip(),
    ]
    kerf = format_size(terms.kerf, notation)
    if terms.trim is None:
        lines.append("The proof records neither the stock's own sizes nor a trim: these are what any trim leaves.")
    if terms.trim is not None and terms.back != terms.trim:
        front, back = format_size(terms.trim, notation), format_size(terms.back, notation)
        lines.append(f"The saw is {kerf} wide, and {front} is trimmed at the front and {back} at the back.")
    elif terms.trim:
        lines.append(f"The saw is {kerf} wide, and {format_size(terms.trim, notation)} is trimmed at each end.")
    elif terms.kerf:
        lines.append(f"The saw is {kerf} wide.")
    elif terms.trim is not None:
        lines.append("Nothing is lost to a saw or a trim.")
    if terms.most_pieces:
        lines.append(f"A bin holds {terms.most_pieces:,} pieces at most.")
    if terms.most_sizes:
        lines.append(f"A bin holds {terms.most_sizes:,} sizes at most.")
    return [*lines, *_rule_sentences(terms)]


def _rule_sentences(terms: Terms) -> list[str]:
    sentences = []
    if measures := sum(isinstance(rule, Measure) for rule in terms.rules):
        sentences.append(f"Measures with a limit, besides the size: {measures:,}.")
    for rule in terms.rules:
        if isinstance(rule, Conflicts):
            sentences.append(f"Pairs of labels that are kept apart: {len(rule.pairs):,}.")
        elif isinstance(rule, Mitres):
            ways = max(len(shape) for _, shape in rule.pieces)
            sentences.append(f"The ends are slanted, in any order. The most ways for one piece to lie: {ways}.")
        elif isinstance(rule, Groups):
            groups = len(frozenset().union(*rule.groups))
            sentences.append(f"A bin holds items of at most {rule.most:,} of the {groups:,} groups.")
    return sentences


def stock_text(terms: Terms, notation: Notation) -> str:
    """List the stock, as in `any number of 6000 mm at 41.50; 2 of 2500 mm at no cost`."""
    shown = [_bar_text(terms, bar, notation) for bar in terms.stock[:_SHOWN_STOCKS]]
    if len(terms.stock) > _SHOWN_STOCKS:
        shown.append(f"and {len(terms.stock) - _SHOWN_STOCKS:,} more")
    return "; ".join(shown)


def _bar_text(terms: Terms, bar: Bar, notation: Notation) -> str:
    count = "any number" if bar.count is None else f"{bar.count:,}"
    if bar.length is None:  # every size in this span offers the same whole steps
        least, beyond = (format_size(room * terms.step - terms.kerf, notation) for room in (bar.room, bar.room + 1))
        size = f"{least} to under {beyond}"
    else:
        size = format_size(bar.length, notation)
    if not bar.price:
        return f"{count} of {size} at no cost"
    if terms.price_step:
        return f"{count} of {size} at {_money(bar.price * terms.price_step)}"
    if _counts_bins(terms) or _length_of_a_price_step(terms):
        return f"{count} of {size}"
    return f"{count} of {size} at {bar.price:,}"


def _cost(terms: Terms, cost: int, notation: Notation) -> tuple[str, str]:
    """Return the cost as text, and a sentence on what it counts where that is not money."""
    if terms.price_step:
        return _money(cost * terms.price_step), ""
    if _counts_bins(terms):
        return f"{cost:,}", "The cost counts the bins that are bought."
    if length := _length_of_a_price_step(terms):
        return format_size(cost * length, notation), "The cost is the stock that is bought."
    return f"{cost:,}", "The proof records prices only in proportion to each other."


def _counts_bins(terms: Terms) -> bool:
    return all(bar.price <= 1 for bar in terms.stock)


def _length_of_a_price_step(terms: Terms) -> Fraction | None:
    """Where all that is bought costs in proportion to its length, return that proportion."""
    ratios = {bar.length and bar.length / bar.price for bar in terms.stock if bar.price}
    return ratios.pop() if len(ratios) == 1 else None


def _money(amount: Fraction) -> str:
    whole, _, part = decimal_text(amount).partition(".")
    return f"{int(whole):,}.{part:0<2}"
