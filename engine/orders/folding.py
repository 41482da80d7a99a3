"""One material as an integer instance. A piece takes its size and one cut, and a bar offers `Saw.room`."""

from collections.abc import Iterable
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from ..decimals import common_step
from ..errors import InputError
from ..limits import MAX_ITEMS, MAX_PRICE, MAX_SIZE, MAX_STOCK_SIZES
from ..model import Instance, Stock
from ..readers.items import Item
from ..rules.mitres import Way
from .grouping import group
from .order import ZERO, Saw, Supply
from .plan import Reason, Tag, Tags, Unplaced
from .slants import Pose, Slant


class SameSize(NamedTuple):
    """The pieces of one size, with their tags."""

    size: Fraction
    tags: Tags


class Parcel(NamedTuple):
    """Under rules, what goes into a bin whole: one piece of a row, or all the pieces that are kept together."""

    pieces: tuple[tuple[Fraction, int, Tag], ...]  # size, copies and tag
    quantity: int

    def left_out(self, quantity: int, reason: Reason) -> list[Unplaced]:
        """Return the pieces of so many such parcels, as left out."""
        return [Unplaced(size, copies * quantity, tag.label, reason, *tag[1:]) for size, copies, tag in self.pieces]


class Slanted(NamedTuple):
    """The ends of each line of a mitred material."""

    grain: Fraction
    slants: list[Slant]
    poses: list[dict[Way, Pose]]  # by their way in the instance's steps, the listed one first


class Folded(NamedTuple):
    """One material in integers, and the way back."""

    instance: Instance
    lines: list[list[Supply]]  # what each of `instance.stock` stands for, shortest first
    price_step: Fraction
    sizes: dict[int, SameSize]
    generous: tuple[Stock, ...] = ()  # where grouping offcuts made the stock worse than it is: stock that is no worse
    parcels: tuple[Parcel, ...] = ()  # under rules, in place of `sizes`: one for each of the instance's lines
    slanted: Slanted | None = None

    @property
    def stock(self) -> list[Supply]:
        """A line for each of `instance.stock`."""
        return [lines[0] for lines in self.lines]


def fold(
    items: Iterable[Item], stock: Iterable[Supply], saw: Saw, name: str = ""
) -> tuple[Folded | None, list[Unplaced]]:
    """Return the instance for priced stock, if any piece fits it, and the pieces that none of it can hold."""
    stock = list(stock)
    longest = max(supply.size for supply in stock) - saw.trims
    in_stock = max((supply.size for supply in stock if supply.count != 0), default=ZERO) - saw.trims
    fitting, set_aside = [], []
    for ratio, tags in _tags_by_size(items).items():
        size = Fraction(*ratio)
        if size <= in_stock:
            fitting.append((size + saw.kerf, SameSize(size, tuple(tags.items()))))
            continue
        reason: Reason = "too large" if size > longest else "out of stock"
        set_aside += [Unplaced(size, number, tag.label, reason, tag.order, tag.carried) for tag, number in tags.items()]
    if not fitting:
        return None, set_aside

    # Loads are whole steps, so rounding a bar's room down to whole steps loses no pattern.
    step = common_step(taken for taken, _ in fitting)
    sizes = {_whole_steps(taken, step): size for taken, size in fitting}
    counts = {steps: sum(quantity for _, quantity in sizes[steps].tags) for steps in sorted(sizes, reverse=True)}
    lines, kinds, price_step, generous = fold_stock(stock, saw, step, counts)
    instance = Instance(list(counts), list(counts.values()), tuple(kinds), name, step, saw.most_pieces, saw.most_sizes)  # type: ignore[arg-type]
    return Folded(instance, lines, price_step, sizes, generous), set_aside


def fold_stock(
    stock: Iterable[Supply], saw: Saw, step: Fraction, counts: dict[int, int]
) -> tuple[list[list[Supply]], list[Stock], Fraction, tuple[Stock, ...]]:
    """Return the lines, the stock, the price step and the generous stock of `Folded`. `counts` are by size."""
    if (pieces := sum(counts.values())) > MAX_ITEMS:
        raise InputError(f"One material may have {MAX_ITEMS:,} pieces at most.")
    shortest = max(1, min(counts)) * step
    lines = _alike(supply for supply in stock if supply.count != 0 and saw.room(supply) >= shortest)
    price_step = common_step(alike[0].price or ZERO for alike in lines)
    kinds = [_kind(alike, saw, step, price_step, pieces) for alike in lines]
    generous: tuple[Stock, ...] = ()
    if len(kinds) > MAX_STOCK_SIZES:
        lines, kinds, generous = _grouped(lines, kinds, counts)
    return lines, kinds, price_step, generous


def _tags_by_size(items: Iterable[Item]) -> dict[tuple[int, int], dict[Tag, int]]:
    """Count the pieces of each size and tag. A size's key is its ratio, which hashes far faster than a fraction."""
    counted: dict[tuple[int, int], dict[Tag, int]] = {}
    for size, quantity, label, _, _, order, carried in items:
        tags, tag = counted.setdefault(size.as_integer_ratio(), {}), Tag(label, order, carried)
        tags[tag] = tags.get(tag, 0) + quantity
    return counted


def _whole_steps(size: Fraction, step: Fraction) -> int:
    return size.numerator * step.denominator // (size.denominator * step.numerator)


def _alike(stock: Iterable[Supply]) -> list[list[Supply]]:
    """Gather the lines that the solver cannot tell apart, and add up those that differ only in their count."""
    gathered: dict[tuple[object, ...], dict[tuple[int | None, str], list[Supply]]] = {}
    for supply in stock:
        alike = gathered.setdefault((supply.size, supply.price, supply.offcut, supply.name, supply.limits), {})
        alike.setdefault((supply.entry, supply.number), []).append(supply)
    return [
        [same[0]._replace(count=_total(line.count for line in same), material="") for same in alike.values()]
        for alike in gathered.values()
    ]


def _total(counts: Iterable[int | None]) -> int | None:
    listed = list(counts)
    return None if None in listed else min(sum(filter(None, listed)), MAX_ITEMS)


def _kind(alike: list[Supply], saw: Saw, step: Fraction, price_step: Fraction, pieces: int) -> Stock:
    room, price = saw.room(alike[0]) // step, (alike[0].price or ZERO) // price_step
    if room > MAX_SIZE:
        raise InputError(f"The stock may be {MAX_SIZE:,} times the sizes' finest step at most; round to fewer digits.")
    if price > MAX_PRICE:
        raise InputError(f"A price may be {MAX_PRICE:,} times the prices' finest step at most; round to fewer digits.")
    count = _total(line.count for line in alike)
    cannot_run_out = count is not None and count >= pieces and not alike[0].offcut
    return Stock(room, None if cannot_run_out else count, price)


def _grouped(
    lines: list[list[Supply]], kinds: list[Stock], counts: dict[int, int]
) -> tuple[list[list[Supply]], list[Stock], tuple[Stock, ...]]:
    """Bring the offcuts within the solver's limit on stock sizes."""
    offcuts = sorted((k for k, alike in enumerate(lines) if alike[0].offcut), key=lambda k: lines[k][0].size)
    bought = [[k] for k, alike in enumerate(lines) if not alike[0].offcut]
    if len(bought) > MAX_STOCK_SIZES - 2:
        raise InputError(f"One material may have {MAX_STOCK_SIZES - 2} sizes to buy at most, not {len(bought):,}.")
    if len({lines[k][0].limits for k in offcuts}) > 1:
        raise InputError(f"With limits of their own, offcuts may have {MAX_STOCK_SIZES - len(bought)} sizes at most.")
    counts = {size: count for size, count in counts.items() if size}
    places, as_good = group([kinds[k].size for k in offcuts], counts, MAX_STOCK_SIZES - len(bought))
    groups = bought + [[offcuts[place] for place in near] for near in places]
    worst, best = [], []
    for near in ([kinds[k] for k in members] for members in groups):
        count, prices = _total(kind.count for kind in near), [kind.price for kind in near]
        worst.append(replace(near[0], count=count, price=max(prices)))
        best.append(replace(near[-1], count=count, price=min(prices)))
        as_good &= min(prices) == max(prices)
    return [[line for k in members for line in lines[k]] for members in groups], worst, () if as_good else tuple(best)
