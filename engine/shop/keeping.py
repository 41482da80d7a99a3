"""The bars that a revision keeps as they are, since somebody may have one of them in their hands.

An uncut bar is kept while all its pieces are wanted, its stock is there, the rules allow it, and the saw can cut it
as its labels say.
Where there is not enough for all, the lowest numbers stay. Only the other pieces are planned, on the other stock.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from typing import NamedTuple

from ..orders.bars import Bar, Cut, alike_bars
from ..orders.numbering import BarNumbers, Numbers, numbered_after
from ..orders.order import ZERO, Order, Saw, Supply
from ..orders.parcels import may_share
from ..orders.plan import CutPattern, MaterialPlan, Piece, Plan, RuleOfThumb, Tag
from ..readers.items import Item
from .pieces import MaterialKeys, PieceKey


class KeptPattern(NamedTuple):
    """Those bars of a pattern that stay."""

    numbers: Numbers
    pattern: CutPattern


@dataclass(frozen=True)
class Kept:
    """What is left to cut of an order, split into the bars that stay and the order for all else."""

    order: Order
    patterns: dict[str, list[KeptPattern]]  # by material
    to_plan: Order | None  # None where the bars that stay hold every piece
    last_pattern: int  # the highest numbers that any revision has given out
    last_bar: int

    def joined(self, found: Plan | None) -> Plan:
        """Return the revision: the bars that stay, and those of a plan for `to_plan` under numbers of their own."""
        new = {part.material: part for part in found.materials} if found else {}
        parts = tuple(self._part(material, new.get(material)) for material in self.order.materials)
        added = (pattern.bars for part in parts for pattern in part.patterns[part.kept :])
        fresh = numbered_after(added, self.last_pattern, self.last_bar)
        numbering = []
        for part in parts:
            numbering += [each.numbers for each in self.patterns.get(part.material, ())]
            numbering += [next(fresh) for _ in part.patterns[part.kept :]]
        return Plan(self.order, parts, tuple(numbering))

    def _part(self, material: str, new: MaterialPlan | None) -> MaterialPlan:
        """The bars that stay add the same to the cost, to its bound and to the rule of thumb."""
        cost_kind = self.order.priced_stock(material)[1]
        nothing = MaterialPlan(material, (), (), cost_kind, ZERO, ZERO, RuleOfThumb(ZERO, 0, ZERO, ZERO))
        new = new or nothing
        kept = replace(nothing, patterns=tuple(each.pattern for each in self.patterns.get(material, ())))
        if not kept.patterns:
            return new
        cost = sum(((supply.price or ZERO) * bars for supply, bars in kept.stock_used), ZERO)
        lines = {supply._replace(count=None): supply for supply, _ in kept.stock_used}  # the search saw other counts
        added = tuple(
            each._replace(stock=lines.get(each.stock._replace(count=None), each.stock)) for each in new.patterns
        )
        rule, totals = new.rule_of_thumb, kept.totals
        bought = None if rule.bought is None else rule.bought + totals.bought
        return replace(
            new,
            patterns=kept.patterns + added,
            kept=len(kept.patterns),
            cost=new.cost + cost,
            lower_bound=new.lower_bound + cost,
            rule_of_thumb=RuleOfThumb(rule.cost + cost, rule.bars + totals.bars, rule.load + totals.load, bought),
            setups_bound=max(new.setups_bound, kept.setups),
            sum_proven=False,  # the search did not know that a pattern of the kept bars needs no new set-up
            apart=None,
            unnested=None,
            trade=tuple(self._part(material, choice) for choice in new.trade),
        )


def keep_bars(plans: Sequence[Plan], candidates: BarNumbers, order: Order, materials: MaterialKeys) -> Kept:
    """Keep what can be kept of some bars of the last of a family's plans. `order` is all that is left to cut."""
    old, left = plans[-1], _Left(_pooled(order), materials)
    names = {materials[name]: name for name in order.materials}
    patterns: dict[str, list[KeptPattern]] = {}
    runs = alike_bars(old, candidates) if old.order.notation.unit == order.notation.unit else ()
    for _, group in groupby(runs, lambda run: run[0].pattern_number):
        alike = list(group)
        called = alike[0][0].material
        material = called if called in order.materials else names.get(materials[called])
        if material is None or not _has_the_same_ends(alike[0][0], old.order, order, material):
            continue
        if kept := left.keep(material, alike, old.order.item_list.carried):
            patterns.setdefault(material, []).append(kept)
    given = [numbers for plan in plans for numbers in plan.numbers]
    last_pattern, last_bar = max(each.pattern for each in given), max(each.bars.last for each in given)
    return Kept(order, patterns, left.order(), last_pattern, last_bar)


def _has_the_same_ends(bar: Bar, old: Order, new: Order, material: str) -> bool:
    """Whether all that decides a mitred bar's cuts is as it was. Any other bar must not have had its angles ignored."""
    if not bar.lies:
        return material not in new.mitred or old.settings.angles == new.settings.angles
    before, now = old.settings, new.settings
    is_same_saw = before.saw_for(bar.material) == now.saw_for(material)
    return is_same_saw and (before.angles, before.profile_for(bar.material)) == (now.angles, now.profile_for(material))


class _Left:
    """The pieces and the stock of an order that no kept bar has taken yet."""

    def __init__(self, order: Order, materials: MaterialKeys) -> None:
        self._order, self._materials = order, materials
        self._stock = {name: list(order.priced_stock(name)[0]) for name in order.materials}
        self._used: Counter[tuple[str, int]] = Counter()  # by material and line of stock
        self._wanted: Counter[tuple[str, PieceKey]] = Counter()
        self._tags: dict[PieceKey, Tag] = {}
        self._in_any_order: dict[PieceKey, PieceKey] = {}
        self._orders = {item.order for item in order.item_list.items}
        for item in order.item_list.items:
            key = self._key(item)
            self._wanted[item.material, key] += item.quantity
            self._tags[key] = Tag(
                item.label, item.order, item.carried, item.row if order.has_rules or order.mitred else 0
            )
            self._in_any_order.setdefault(key._replace(order=""), key)

    def keep(self, material: str, alike: list[tuple[Bar, range]], columns: tuple[str, ...]) -> KeptPattern | None:
        """Take pieces and stock for as many bars of one pattern as they last for."""
        first = alike[0][0]
        line = self._line(material, first.pattern.stock)
        pattern = _on_saw(first.pattern, self._order.settings.saw_for(material))
        if line is None or pattern is None:
            return None
        stock, kept = self._stock[material][line], []
        for bar, numbers in alike:
            keys = [self._key_of_cut(material, cut, columns) for cut in bar.cuts]
            needed: Counter[PieceKey] = Counter()
            for key, cut in zip(keys, bar.cuts, strict=True):
                needed[key] += cut.copies
            bars = min(len(numbers), *(self._wanted[material, key] // copies for key, copies in needed.items()))
            if stock.count is not None:
                bars = min(bars, stock.count - self._used[material, line])
            cuts = [cut._replace(tag=self._tags.get(key, cut.tag)) for key, cut in zip(keys, bar.cuts, strict=True)]
            if bars and may_share(self._order, material, stock, cuts):
                self._used[material, line] += bars
                self._wanted.subtract({(material, key): copies * bars for key, copies in needed.items()})
                kept.append((cuts, numbers[:bars]))
        if not kept:
            return None
        staying = BarNumbers.joining(numbers for _, numbers in kept)
        stock = stock._replace(material="")  # as in any pattern
        pattern = pattern._replace(stock=stock, bars=len(staying), pieces=tuple(_pieces(pattern, kept)))
        return KeptPattern(Numbers(first.pattern_number, staying), pattern)

    def order(self) -> Order | None:
        """Return the order for what is left. Stock that is used up stays in it, so that a cost counts the same."""
        wanted, items, settings = self._wanted.copy(), [], self._order.settings
        for item in self._order.item_list.items:
            key = item.material, self._key(item)
            if quantity := min(item.quantity, wanted[key]):
                wanted[key] -= quantity
                items.append(item._replace(quantity=quantity))
        if not items:
            return None
        names = dict.fromkeys(item.material for item in items)
        stock = tuple(
            supply if supply.count is None else supply._replace(count=max(0, supply.count - self._used[name, line]))
            for name in names
            for line, supply in enumerate(each._replace(material=name) for each in self._order.stock_for(name))
        )
        saws = {name: saw for name, saw in settings.saws.items() if name in names}
        return Order(replace(self._order.item_list, items=tuple(items)), replace(settings, stock=stock, saws=saws))

    def _key(self, item: Item) -> PieceKey:
        return PieceKey.of(self._materials[item.material], item.size, item, self._order.item_list.carried)

    def _key_of_cut(self, material: str, cut: Cut, columns: tuple[str, ...]) -> PieceKey:
        """An order that the list no longer names may have become another, as when a file is renamed."""
        key = PieceKey.of(self._materials[material], cut.size, cut.tag, columns)
        return key if key.order in self._orders else self._in_any_order.get(key._replace(order=""), key)

    def _line(self, material: str, old: Supply) -> int | None:
        """Return the line of stock that a kept bar is cut from. An offcut of the rack has to be the very same."""
        stock = self._stock[material]
        lines = [
            line
            for line, supply in enumerate(stock)
            if (supply.offcut, supply.size, supply.name) == (old.offcut, old.size, old.name)
            and supply.count != self._used[material, line]
            and (not old.offcut or (supply.entry, supply.number) == (old.entry, old.number))
        ]
        return min(
            lines,
            key=lambda n: (stock[n].entry != old.entry, stock[n].price != old.price, stock[n].limits != old.limits),
            default=None,
        )


def _pooled(order: Order) -> Order:
    """Add up the lines of stock that differ only in their count, as the bars of one pattern may come from several."""
    counts: dict[Supply, int | None] = {}
    for supply in order.settings.stock:
        before = counts.get(line := supply._replace(count=None), 0)
        counts[line] = None if before is None or supply.count is None else before + supply.count
    stock = tuple(line._replace(count=count) for line, count in counts.items())
    return Order(order.item_list, replace(order.settings, stock=stock))


def _on_saw(pattern: CutPattern, saw: Saw) -> CutPattern | None:
    """Return a pattern as this saw cuts it; None if it cannot, or if the label of its rest would be wrong."""
    if pattern.pieces[0].lie:  # it is on the saw that it was laid out for
        return pattern
    pieces, sizes = sum(piece.copies for piece in pattern.pieces), len({piece.size for piece in pattern.pieces})
    free = saw.room(pattern.stock) - pattern.load - pieces * saw.kerf
    if free < 0 or pieces > (saw.most_pieces or pieces) or sizes > (saw.most_sizes or sizes):
        return None
    rest = max(ZERO, free - saw.kerf)
    is_reusable = saw.keep is not None and rest > 0 and rest >= saw.keep
    if is_reusable != pattern.reusable or (is_reusable and rest != pattern.rest):
        return None
    return pattern._replace(rest=rest)


def _pieces(pattern: CutPattern, kept: list[tuple[list[Cut], range]]) -> Iterator[Piece]:
    """Tag each place of a pattern so that, given out bar after bar, every kept bar gets the tags that it had."""
    runs = [(iter(cuts), len(numbers)) for cuts, numbers in kept]
    for piece in pattern.pieces:
        tags = []
        for cuts, bars in runs:
            open_places = piece.copies
            while open_places:
                cut = next(cuts)
                tags.append((cut.tag, cut.copies * bars))  # a bar with two tags in one place is a run by itself
                open_places -= cut.copies
        joined = ((tag, sum(n for _, n in same)) for tag, same in groupby(tags, lambda pair: pair[0]))
        yield piece._replace(tags=tuple(joined))
