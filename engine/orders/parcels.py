"""One material under rules as an integer instance: each row is a line of it, or each group that is kept together."""

from collections import Counter
from collections.abc import Iterable, Sequence
from fractions import Fraction

from ..decimals import common_step
from ..model import Instance
from ..readers.items import Item
from ..rules.conflicts import Conflicts
from ..rules.groups import Groups
from ..rules.measures import Measure
from ..rules.mitres import End, Mitres
from ..rules.rule import Rule
from .folding import Folded, Parcel, Slanted, fold, fold_stock
from .names import name_key
from .order import ZERO, Order, Saw, Supply
from .plan import Reason, Tag, Unplaced
from .slants import Pose, Slant, grain_of, slant_of


def fold_any(
    order: Order, material: str, items: Iterable[Item], stock: Sequence[Supply], saw: Saw | None = None
) -> tuple[Folded | None, list[Unplaced]]:
    """Return what `fold` does for some rows of a material, under the order's rules if it has any."""
    saw, name = saw or order.settings.saw_for(material), material or order.item_list.name
    if not order.has_rules and material not in order.mitred:
        return fold(items, stock, saw, material)
    judge, fitting, set_aside = _Judge(order, material, saw), [], []
    reasons: dict[object, Reason | None] = {}
    for parcel in _parcels(order, items):
        key = judge.likeness(parcel)
        if key not in reasons:
            reasons[key] = judge.why_not(parcel, stock)
        if reason := reasons[key]:
            set_aside += parcel.left_out(parcel.quantity, reason)
        else:
            fitting.append(parcel)
    return (_folded(judge, fitting, stock, name) if fitting else None), set_aside


def may_share(order: Order, material: str, stock: Supply, pieces: Iterable[tuple[Fraction, int, Tag]]) -> bool:
    """Whether the order's rules allow one bin of a stock with just these pieces: sizes, copies and tags."""
    if not order.has_rules:
        return True
    judge, held = _Judge(order, material, order.settings.saw_for(material)), Parcel(tuple(pieces), 1)
    together = order.settings.rules.together
    groups = judge.groups(held, together)
    whole = Parcel(
        tuple((i.size, i.quantity, Tag(i.label, i.order, i.carried)) for i in order.materials[material] if groups), 1
    )
    wanted = judge.groups(whole, together)
    return judge.why_not(held, [stock]) is None and all(wanted[group] == number for group, number in groups.items())


def _parcels(order: Order, items: Iterable[Item]) -> list[Parcel]:
    alone, groups = [], dict[str, list[tuple[Fraction, int, Tag]]]()
    for item in items:
        tag = Tag(item.label, item.order, item.carried, item.row)
        if group := order.columns.group(order.settings.rules.together, item):
            groups.setdefault(group, []).append((item.size, item.quantity, tag))
        else:
            alone.append(Parcel(((item.size, 1, tag),), item.quantity))
    return [*alone, *(Parcel(tuple(pieces), 1) for pieces in groups.values())]


class _Judge:
    """What one material's rules make of a parcel."""

    def __init__(self, order: Order, material: str, saw: Saw) -> None:
        self.order, self.saw, self.rules = order, saw, order.settings.rules
        self.grain = grain_of(order, material) if material in order.mitred else None
        self._material, self._slants = material, dict[tuple[str, ...], Slant]()

    def likeness(self, parcel: Parcel) -> object:
        """Return what parcels that are judged alike have in common: under mitres alone, a length and its ends."""
        size, _, tag = parcel.pieces[0]
        if self.order.has_rules:
            return object()
        return size.as_integer_ratio(), self.order.outlines.key(self._material, tag)

    def slant(self, parcel: Parcel) -> Slant:
        """Return the ends of a mitred piece, which is a parcel by itself."""
        assert self.grain is not None
        outlines, tag = self.order.outlines, parcel.pieces[0][2]
        if (key := outlines.key(self._material, tag)) not in self._slants:
            self._slants[key] = slant_of(
                self.order, self._material, outlines.of(self._material, tag), self.saw.kerf, self.grain
            )
        return self._slants[key]

    def taken(self, parcel: Parcel, is_alone: bool = False) -> Fraction:
        """Return a parcel's size with its cuts. A mitred piece counts along its middle, or alone to its points."""
        if self.grain and _pieces_in(parcel) == 1:
            slant = self.slant(parcel)
            return (
                parcel.pieces[0][0] + self.saw.kerf + (slant.to_overall if is_alone else slant.to_middle) * self.grain
            )
        return sum(((size + self.saw.kerf) * copies for size, copies, _ in parcel.pieces), ZERO)

    def amount(self, parcel: Parcel, column: str) -> Fraction:
        return sum((self.order.columns.amount(column, tag) * copies for _, copies, tag in parcel.pieces), ZERO)

    def groups(self, parcel: Parcel, column: str) -> Counter[str]:
        """Return how many of its pieces are in each group of a column."""
        counted: Counter[str] = Counter()
        for _, copies, tag in parcel.pieces:
            if group := self.order.columns.group(column, tag):
                counted[group] += copies
        return counted

    def why_not(self, parcel: Parcel, stock: Sequence[Supply]) -> Reason | None:
        """Return why no bin can hold a parcel even alone."""
        is_group, taken = _pieces_in(parcel) > 1, self.taken(parcel, is_alone=True)
        if is_group and self._is_at_odds(parcel):
            return "group at odds"
        large_enough = [supply for supply in stock if taken <= self.saw.room(supply) > 0]
        amounts = {column: self.amount(parcel, column) for column in self.order.limited}
        holders = [supply for supply in large_enough if all(amounts[name] <= most for name, most in supply.limits)]
        if is_group and (not holders or self._has_too_many(parcel)):
            return "group too large"
        if not holders:
            return "over a limit" if large_enough else "too large"
        return None if any(supply.count != 0 for supply in holders) else "out of stock"

    def _is_at_odds(self, parcel: Parcel) -> bool:
        for column, one, other in self.rules.apart:
            pieces, (one, other) = self.groups(parcel, column), map(name_key, (one, other))
            if pieces[one] > 1 if one == other else pieces[one] and pieces[other]:
                return True
        return False

    def _has_too_many(self, parcel: Parcel) -> bool:
        counted = [(len(self.groups(parcel, column)), most) for column, most in self.rules.most]
        counted.append((_pieces_in(parcel), self.saw.most_pieces or _pieces_in(parcel)))
        sizes = len({size for size, _, _ in parcel.pieces})
        return any(number > most for number, most in (*counted, (sizes, self.saw.most_sizes or sizes)))


def _folded(judge: _Judge, parcels: list[Parcel], stock: Sequence[Supply], name: str) -> Folded:
    taken, saw = list(map(judge.taken, parcels)), judge.saw
    step = common_step([*taken, judge.grain or ZERO])
    if not all(taken):  # even the smallest stock holds those, so it must be a step at least
        step = common_step([*taken, min(room for room in map(saw.room, stock) if room > 0)])
    sizes, quantities = [int(each / step) for each in taken], [parcel.quantity for parcel in parcels]
    counts: Counter[int] = Counter()
    for size, quantity in zip(sizes, quantities, strict=True):
        counts[size] += quantity
    lines, kinds, price_step, generous = fold_stock(stock, saw, step, counts)
    rules = [_measure(judge, parcels, column, [alike[0] for alike in lines]) for column in judge.order.limited]
    rules += [*_conflicts(judge, parcels), *_groups(judge, parcels)]
    machine = {"most_pieces": saw.most_pieces, "most_sizes": saw.most_sizes}
    if any(_pieces_in(parcel) > 1 for parcel in parcels) or judge.grain:  # the solver's items and sizes are others
        rules, machine = [*rules, *_machine(saw, parcels, len(kinds))], {}
    slanted = _slanted(judge, parcels, judge.grain, int(judge.grain / step)) if judge.grain else None
    if slanted:
        rules.append(Mitres([list(poses) for poses in slanted.poses]))
    instance = Instance.from_lines(sizes, quantities, kinds, rules, name=name, unit=step, **machine)
    return Folded(instance, lines, price_step, {}, generous, tuple(parcels), slanted)


def _slanted(judge: _Judge, parcels: list[Parcel], grain: Fraction, steps: int) -> Slanted:
    """A grain is so many `steps` of the instance."""

    def scaled(pose: Pose) -> tuple[End, End]:
        start, end = (End(offset * steps, width * steps) for offset, width in pose.way)
        return start, end

    slants = list(map(judge.slant, parcels))
    distinct = {id(slant): slant for slant in slants}  # rows with the same cells share one, which is slow to hash
    poses = {key: {scaled(pose): pose for pose in slant.poses} for key, slant in distinct.items()}
    return Slanted(grain, slants, [poses[id(slant)] for slant in slants])


def _measure(judge: _Judge, parcels: list[Parcel], column: str, stock: list[Supply]) -> Rule:
    amounts = [judge.amount(parcel, column) for parcel in parcels]
    step, limits = common_step(amounts), [dict(supply.limits).get(column) for supply in stock]
    whole = [None if limit is None else limit // step for limit in limits]
    return Measure([int(amount / step) for amount in amounts], whole, column, step)


def _conflicts(judge: _Judge, parcels: list[Parcel]) -> list[Rule]:
    pairs = [((column, name_key(one)), (column, name_key(other))) for column, one, other in judge.rules.apart]
    if not pairs:
        return []
    numbers = {label: number for number, label in enumerate(sorted({label for pair in pairs for label in pair}))}
    columns = sorted({column for column, _ in numbers})
    labels = [
        [
            numbers[key]
            for column in columns
            for group in judge.groups(parcel, column)
            if (key := (column, group)) in numbers
        ]
        for parcel in parcels
    ]
    return [Conflicts(labels, [(numbers[one], numbers[other]) for one, other in pairs], ", ".join(columns))]


def _groups(judge: _Judge, parcels: list[Parcel]) -> list[Rule]:
    return [
        Groups(_numbered([list(judge.groups(parcel, column)) for parcel in parcels]), most, column)
        for column, most in judge.rules.most
    ]


def _machine(saw: Saw, parcels: list[Parcel], stocks: int) -> list[Rule]:
    rules: list[Rule] = []
    if saw.most_pieces:
        rules.append(Measure(list(map(_pieces_in, parcels)), [saw.most_pieces] * stocks, "pieces"))
    if saw.most_sizes:
        sizes = [list({str(size) for size, _, _ in parcel.pieces}) for parcel in parcels]
        rules.append(Groups(_numbered(sizes), saw.most_sizes, "sizes"))
    return rules


def _numbered(groups: list[list[str]]) -> list[list[int]]:
    """Number groups by their names, so that the order of the rows plays no part."""
    numbers = {name: number for number, name in enumerate(sorted({name for names in groups for name in names}))}
    return [[numbers[name] for name in names] for names in groups]


def _pieces_in(parcel: Parcel) -> int:
    return sum(copies for _, copies, _ in parcel.pieces)
