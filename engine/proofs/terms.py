"""A proof's numbers in the terms of its list: lengths, saw and prices. Like the checker, it uses none of the solver.

The checker confirms a claim about whole steps. The lengths that a proof records must give exactly those steps, and a
step of size or price only scales the claim. So what is read here is confirmed with it. Remarks are never read.
"""

from collections import Counter
from collections.abc import Iterable
from fractions import Fraction
from typing import NamedTuple

from .checker import Proof, RefusedError
from .checker.rules import Rule, stated_rules


class Bar(NamedTuple):
    """One stock of a proof."""

    room: int  # in steps, for pieces that each take their size and one cut
    count: int | None  # type: ignore[assignment]  # None: any number
    price: int  # in steps
    length: Fraction | None  # None where it is not recorded


class Terms(NamedTuple):
    """What a proof is about. Sizes are in the list's unit."""

    step: Fraction
    kerf: Fraction
    trim: Fraction | None  # None where it is not recorded
    price_step: Fraction | None  # None where no prices were given, or they are not recorded
    pieces: dict[Fraction, int]
    stock: list[Bar]
    most_pieces: int  # 0 is no limit
    most_sizes: int
    items: list[list[int]]  # each kind's size in steps, and its count
    rules: list[Rule]
    back_trim: Fraction | None = None  # where it is not `trim`

    @property
    def longest(self) -> Fraction:
        """The length of the longest stock; where that is not recorded, the least that it can be."""
        return max(bar.length or bar.room * self.step - self.kerf for bar in self.stock)

    @property
    def back(self) -> Fraction:
        """What is lost at a bar's back end."""
        return (self.trim or Fraction(0)) if self.back_trim is None else self.back_trim

    def room(self, length: Fraction) -> int:
        """Return the whole steps that a bar offers. Its last piece needs no cut."""
        return (length - (self.trim or 0) - self.back + self.kerf) // self.step


def terms_of(proof: Proof) -> Terms:
    """Return a proof's terms, or raise `RefusedError` if they contradict its numbers."""
    head = proof.head
    step, kerf = _ratios((*head["measure"], [1, 1, 0, 1])[:1])
    if any(len(numbers) % 2 for numbers in head["trim"]):
        raise RefusedError("its measure is unsound")
    trims, lengths, price_steps = (_ratios(head[word]) for word in ("trim", "bar", "money"))
    if not head["stock"]:
        raise RefusedError("it has no stock")
    if not step or 0 in price_steps or len(price_steps) > 1:
        raise RefusedError("its measure is unsound")
    if (len(head["trim"]), len(lengths)) not in ((0, 0), (1, len(head["stock"]))):
        raise RefusedError("it needs one trim and a length for each stock, or neither")
    stock = [
        Bar(room, None if count < 0 else count, price, lengths[place] if lengths else None)
        for place, (room, count, price) in enumerate(head["stock"])
    ]
    pieces: Counter[Fraction] = Counter()
    for size, count in head["item"]:
        pieces[size * step - kerf] += count
    limits = (*head["limits"], [0, 0])[0]
    trim, price_step = next(iter(trims), None), next(iter(price_steps), None)
    terms = Terms(step, kerf, trim, price_step, pieces, stock, limits[0], limits[1], head["item"], stated_rules(head))
    terms = terms._replace(back_trim=trims[1] if len(trims) > 1 else None)
    if any(terms.room(length) != bar.room for length, bar in zip(lengths, stock, strict=False)):
        raise RefusedError("the lengths of its bars do not give the room that it argues about")
    return terms


def _ratios(lines: Iterable[list[int]]) -> list[Fraction]:
    pairs = [pair for numbers in lines for pair in zip(numbers[::2], numbers[1::2], strict=True)]
    if any(above < 0 or below <= 0 for above, below in pairs):
        raise RefusedError("its measure is unsound")
    return [Fraction(*pair) for pair in pairs]
