"""A plan in the user's own sizes and labels. It holds all that is shown, so a saved one needs no solver."""

from collections import Counter
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from itertools import compress, groupby
from typing import Literal, NamedTuple

from ..readers.values.numerals import exact_sum
from .angles import Lie
from .numbering import BarNumbers, Numbers, numbered_after
from .order import ZERO, CostKind, Order, Supply

Reason = Literal["too large", "out of stock", "over a limit", "group too large", "group at odds"]


class Tag(NamedTuple):
    """What goes with a piece from its row in the list to its label."""

    label: str = ""
    order: str = ""
    carried: tuple[str, ...] = ()  # the text in each of `ItemList.carried`
    row: int = 0  # in the list; only where there are rules


Tags = tuple[tuple[Tag, int], ...]  # each with its number of pieces


class Piece(NamedTuple):
    """`copies` pieces of one size in each bar of a pattern. `tags` counts them over all of the pattern's bars."""

    size: Fraction
    copies: int
    tags: Tags
    lie: Lie | None = (
        None  # in a mitred material, where each piece is one copy with one tag, in its order along the bar
    )

    @property
    def labels(self) -> tuple[tuple[str, int], ...]:
        """Each tag's label with its number of pieces."""
        return tuple((tag.label, quantity) for tag, quantity in self.tags)


class CutPattern(NamedTuple):
    """One pattern: `bars` bars of `stock`, all cut alike."""

    stock: Supply
    bars: int
    pieces: tuple[Piece, ...]
    load: Fraction  # the sum of the pieces of one bar, without kerf; a mitred one along its centre line
    rest: Fraction  # of one bar, after the trims and the last cut
    reusable: bool  # whether the rest is long enough to keep


class Unplaced(NamedTuple):
    """Pieces that the plan leaves out, and why."""

    size: Fraction
    quantity: int
    label: str
    reason: Reason
    order: str = ""
    carried: tuple[str, ...] = ()
    row: int = 0

    @property
    def tag(self) -> Tag:
        """What goes with these pieces."""
        return Tag(self.label, self.order, self.carried, self.row)


class RuleOfThumb(NamedTuple):
    """What First Fit Decreasing makes of the same pieces and stock."""

    cost: Fraction
    bars: int
    load: Fraction  # the sum of the pieces that it places
    bought: Fraction | None = None  # the sum of its new bars' sizes; a plan of document version 1 lacks it


class Apart(NamedTuple):
    """What the same pieces take when each customer's order is planned by itself, one after another."""

    cost: Fraction
    bars: int
    stock_size: Fraction
    load: Fraction  # the sum of the pieces that are placed
    proven: bool
    lower_bound: Fraction = ZERO


class Totals(NamedTuple):
    """Sums over a material or a whole plan. What is neither pieces nor reusable is scrap, cuts and trims included."""

    bars: int = 0
    offcuts_used: int = 0  # those of the bars that were on hand
    patterns: int = 0
    pieces: int = 0
    unplaced: int = 0
    reusable_rests: int = 0
    stock_size: Fraction = ZERO
    load: Fraction = ZERO
    reusable: Fraction = ZERO
    setups: int = 0
    bought: Fraction = ZERO  # the part of `stock_size` that is new

    @property
    def scrap(self) -> Fraction:
        """What is thrown away."""
        return self.stock_size - self.load - self.reusable

    @property
    def used(self) -> Fraction:
        """The share of the stock that ends up in pieces."""
        return self.load / self.stock_size if self.stock_size else ZERO


@dataclass(frozen=True)
class MaterialPlan:
    """The plan for one material. `cost` and `lower_bound` speak of the pieces that are placed."""

    material: str
    patterns: tuple[CutPattern, ...]
    unplaced: tuple[Unplaced, ...]
    cost_kind: CostKind
    cost: Fraction
    lower_bound: Fraction
    rule_of_thumb: RuleOfThumb
    bound_by: str = ""
    stop: str = "proved"  # why the search ended, as in `Result`
    seconds: float = 0.0
    notes: tuple[str, ...] = ()
    setups_bound: int = 0  # no plan of this cost has fewer set-ups
    undecided: bool = False  # pieces are left out for want of stock, and a better search might place more
    premium: Fraction = ZERO  # what it costs above the cheapest plan found, to save set-ups
    sum_proven: bool = False  # no plan has a lower sum of cost and set-up costs
    apart: Apart | None = None
    kept: int = 0  # the first so many patterns were given by an earlier revision; every bound takes them as given
    unnested: Apart | None = None  # what the same mitred pieces take if no ends are nested
    purchase_gap: Fraction = ZERO  # where the least to buy comes first: how much less a better plan might buy
    # With a set-up cost, the plans to choose from, by rising cost and falling set-ups. They are not stored.
    trade: tuple["MaterialPlan", ...] = field(default=(), compare=False)

    @property
    def proven(self) -> bool:
        """Whether no plan can cost less."""
        return self.cost == self.lower_bound and not self.undecided

    @cached_property
    def setups(self) -> int:
        """The distinct patterns. Bars of one size that are cut alike are one set-up, whichever stock they are."""
        return len(set(map(_setup, self.patterns)))

    @cached_property
    def stock_used(self) -> list[tuple[Supply, int]]:
        """Each stock with its number of bars: what is to be bought first, largest first."""
        bars: Counter[Supply] = Counter()
        for supply, patterns in groupby(self.patterns, lambda pattern: pattern.stock):  # a supply is slow to hash
            bars[supply] += sum(pattern.bars for pattern in patterns)
        return sorted(bars.items(), key=lambda pair: (pair[0].offcut, -pair[0].size))

    @cached_property
    def rests_to_keep(self) -> list[tuple[Fraction, int]]:
        """The reusable rests with their numbers, longest first."""
        rests: Counter[Fraction] = Counter()
        for pattern in self.patterns:
            if pattern.reusable:
                rests[pattern.rest] += pattern.bars
        return sorted(rests.items(), reverse=True)

    @cached_property
    def totals(self) -> Totals:
        """The sums over this material."""
        return Totals(
            bars=sum(bars for _, bars in self.stock_used),
            offcuts_used=sum(bars for supply, bars in self.stock_used if supply.offcut),
            patterns=len(self.patterns),
            pieces=sum(pattern.bars * piece.copies for pattern in self.patterns for piece in pattern.pieces),
            unplaced=sum(left.quantity for left in self.unplaced),
            reusable_rests=sum(number for _, number in self.rests_to_keep),
            stock_size=exact_sum((supply.size, bars) for supply, bars in self.stock_used),
            load=exact_sum((pattern.load, pattern.bars) for pattern in self.patterns),
            reusable=exact_sum(self.rests_to_keep),
            setups=self.setups,
            bought=exact_sum((supply.size, bars) for supply, bars in self.stock_used if not supply.offcut),
        )


@dataclass(frozen=True, eq=False)
class Plan:
    """An order with a plan for each of its materials."""

    order: Order
    materials: tuple[MaterialPlan, ...]
    numbering: tuple[Numbers, ...] = ()  # of a revision, for each pattern. Any other plan counts from 1

    @property
    def proven(self) -> bool:
        """Whether every material's plan is proved best."""
        return all(part.proven for part in self.materials)

    @cached_property
    def totals(self) -> Totals:
        """The sums over all materials."""
        return Totals._make(map(sum, zip(*(part.totals for part in self.materials), strict=True)))

    @property
    def doubts(self) -> tuple[str, ...]:
        """What was assumed in reading the list, and may be wrong."""
        return self.order.item_list.doubts

    @property
    def notes(self) -> list[str]:
        """What the planner and the method have to admit, each once."""
        return list(dict.fromkeys(note for part in self.materials for note in part.notes))

    @cached_property
    def numbered(self) -> list[tuple[int, MaterialPlan, CutPattern]]:
        """Every pattern with its material, under the number that it has on every page and in every download."""
        pairs = ((part, pattern) for part in self.materials for pattern in part.patterns)
        return [(numbers.pattern, *pair) for numbers, pair in zip(self.numbers, pairs, strict=True)]

    @cached_property
    def numbers(self) -> tuple[Numbers, ...]:
        """The numbers of each pattern and of its bars."""
        bars = (pattern.bars for part in self.materials for pattern in part.patterns)
        return self.numbering or tuple(numbered_after(bars))

    @cached_property
    def bars_by_pattern(self) -> dict[int, BarNumbers]:
        """The numbers of the bars, by the number of their pattern."""
        return dict(self.numbers)

    @cached_property
    def runs(self) -> list[tuple[range, int]]:
        """Each run of one pattern's bars with that pattern's position in `numbered`, in cutting order."""
        runs = ((run, position) for position, numbers in enumerate(self.numbers) for run in numbers.bars.runs)
        return sorted(runs, key=lambda pair: pair[0].start)

    @cached_property
    def bars(self) -> BarNumbers:
        """The numbers of all bars."""
        return BarNumbers.joining(run for run, _ in self.runs)

    @cached_property
    def kept_bars(self) -> BarNumbers:
        """The numbers of the bars that are as they were in the revision before."""
        is_kept = (position < part.kept for part in self.materials for position in range(len(part.patterns)))
        return BarNumbers.joining(run for numbers in compress(self.numbers, is_kept) for run in numbers.bars.runs)

    def choosing(self, chosen: MaterialPlan) -> "Plan":
        """Return the plan with one of a material's `trade` in that material's place."""
        parts = (replace(chosen, trade=p.trade) if p.material == chosen.material else p for p in self.materials)
        return Plan(self.order, tuple(parts))

    def no_worse_than(self, earlier: "Plan") -> "Plan":
        """Return it with each material of an earlier plan for the same pieces and stock, where that is better."""
        setup_cost = self.order.settings.setup_cost

        def is_better(old: MaterialPlan, new: MaterialPlan) -> bool:
            if old.premium or (setup_cost and old.setups > new.setups):
                return False
            return (-old.totals.load, old.cost, old.setups) < (-new.totals.load, new.cost, new.setups)

        pairs = zip(earlier.materials, self.materials, strict=True)
        return Plan(self.order, tuple(old if is_better(old, new) else new for old, new in pairs))


def _setup(pattern: CutPattern) -> object:
    if pattern.pieces and pattern.pieces[0].lie:
        edges = (edge for piece in pattern.pieces if piece.lie for edge in (*piece.lie.bottom, *piece.lie.top))
        return pattern.stock.size.as_integer_ratio(), pattern.stock.name, *map(Fraction.as_integer_ratio, edges)
    copies: dict[tuple[int, int], int] = {}  # by a size's ratio, which hashes far faster than a fraction
    for piece in pattern.pieces:
        ratio = piece.size.as_integer_ratio()
        copies[ratio] = copies.get(ratio, 0) + piece.copies
    return pattern.stock.size.as_integer_ratio(), pattern.stock.name, frozenset(copies.items())
