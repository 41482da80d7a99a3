"""From patterns in integers back to the user's sizes: each bar gets its line of stock, and each piece its tag."""

import math
from collections import deque
from collections.abc import Iterable, Iterator
from fractions import Fraction
from functools import lru_cache

from ..model import Instance, Packing, Pattern
from ..model.lines import Bins
from .folding import Folded
from .laying import Layer
from .order import ZERO, Saw, Supply
from .plan import CutPattern, Piece, Tag, Unplaced

_Queue = deque[tuple[Tag, int]]


def unfold(patterns: Iterable[Pattern], folded: Folded, saw: Saw) -> tuple[tuple[CutPattern, ...], list[Unplaced]]:
    """Return the patterns, in the order given, and the pieces that they leave out."""
    step = folded.instance.unit
    lengths = [step, saw.kerf, saw.keep or ZERO, *(saw.room(line) for alike in folded.lines for line in alike)]
    scale = math.lcm(*(length.denominator for length in lengths))  # whole numbers subtract far faster than fractions
    whole_step, kerf, keep = (int(length * scale) for length in lengths[:3])
    rooms = [[int(saw.room(line) * scale) for line in alike] for alike in folded.lines]

    @lru_cache(maxsize=4096)  # a long plan has many patterns with the same load
    def measures(room: int, steps: int, pieces: int) -> tuple[Fraction, Fraction, bool]:
        taken = steps * whole_step
        rest = max(0, room - taken - kerf)
        is_kept = saw.keep is not None and rest > 0 and rest >= keep
        return Fraction(taken - pieces * kerf, scale), Fraction(rest, scale), is_kept

    tags = {steps: deque(same.tags) for steps, same in folded.sizes.items()}
    lines = [deque(enumerate(line.count for line in alike)) for alike in folded.lines]
    spelled = []
    for pattern in patterns:
        for place, bars in _bars_from(lines[pattern.stock], pattern.count):
            pieces: list[Piece] = []
            load = number = 0
            for steps, copies in pattern.pieces:
                pieces += tagged_places(folded.sizes[steps].size, tags[steps], copies, bars)
                load, number = load + steps * copies, number + copies
            measured = measures(rooms[pattern.stock][place], load, number)
            spelled.append(CutPattern(folded.lines[pattern.stock][place], bars, tuple(pieces), *measured))
    left_out = [
        Unplaced(folded.sizes[steps].size, quantity, tag.label, "out of stock", tag.order, tag.carried)
        for steps, queue in tags.items()
        for tag, quantity in queue
    ]
    return tuple(spelled), left_out


def unfold_any(
    instance: Instance, packing: Packing, folded: Folded, saw: Saw, for_sums: bool = False
) -> tuple[tuple[CutPattern, ...], list[Unplaced]]:
    """Return what `unfold` does for a packing of `instance`, which is the folded one or the part that was placed.

    `for_sums` spares the work of laying out mitred bars, whose patterns then list no pieces.
    """
    if folded.parcels:
        return unfold_parcels(packing.by_line(instance), folded, saw, for_sums)
    return unfold(packing.patterns(instance), folded, saw)


def unfold_parcels(
    groups: Iterable[Bins], folded: Folded, saw: Saw, for_sums: bool = False
) -> tuple[tuple[CutPattern, ...], list[Unplaced]]:
    """Return a pattern for each group of bins by line. Each of its places has one tag."""
    lines = [deque(enumerate(line.count for line in alike)) for alike in folded.lines]
    left, spelled = [parcel.quantity for parcel in folded.parcels], []
    groups = list(groups)
    layer = Layer(folded, saw, len(groups), not for_sums) if folded.slanted else None
    for stock, repeats, contents in groups:
        for place, bars in _bars_from(lines[stock], repeats):
            bins, supply = Bins(stock, bars, contents), folded.lines[stock][place]
            spelled.append(layer.pattern(bins, supply) if layer else _of_parcels(bins, supply, folded, saw))
        for line, times in contents.items():
            left[line] -= times * repeats
    pairs = zip(folded.parcels, left, strict=True)
    return tuple(spelled), [
        each for parcel, number in pairs if number for each in parcel.left_out(number, "out of stock")
    ]


def _of_parcels(bins: Bins, supply: Supply, folded: Folded, saw: Saw) -> CutPattern:
    held = [
        (size, copies * times, tag)
        for line, times in bins.contents.items()
        for size, copies, tag in folded.parcels[line].pieces
    ]
    load = sum((size * copies for size, copies, _ in held), ZERO)
    taken = load + saw.kerf * sum(copies for _, copies, _ in held)
    pieces = tuple(Piece(size, copies, ((tag, copies * bins.repeats),)) for size, copies, tag in held)
    rest = max(ZERO, saw.room(supply) - taken - saw.kerf)
    return CutPattern(supply, bins.repeats, pieces, load, rest, saw.keep is not None and 0 < rest >= saw.keep)


def _bars_from(lines: deque[tuple[int, int | None]], wanted: int) -> Iterator[tuple[int, int]]:
    """Take bars from the first lines that have any left. A line is its place and its count."""
    while wanted:
        place, left = lines.popleft()
        bars = wanted if left is None else min(left, wanted)
        if left != bars:
            lines.appendleft((place, left and left - bars))
        wanted -= bars
        yield place, bars


def tagged_places(size: Fraction, tags: _Queue, copies: int, bars: int) -> list[Piece]:
    """Tag `copies` places in each of `bars` bars. Where it can, a place has the same tag in every bar."""
    pieces, mixed, wanted = [], [], copies * bars
    while wanted:
        tag, quantity = tags.popleft()
        if quantity > wanted:
            tags.appendleft((tag, quantity - wanted))
            quantity = wanted
        wanted -= quantity
        whole, others = divmod(quantity, bars)
        if whole:
            pieces.append(Piece(size, whole, ((tag, whole * bars),)))
            copies -= whole
        if others:
            mixed.append((tag, others))
    return [*pieces, Piece(size, copies, tuple(mixed))] if mixed else pieces
