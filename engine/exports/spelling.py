"""Numbers and names as one order writes them."""

import math
from collections.abc import Callable, Collection, Iterable
from fractions import Fraction
from typing import NamedTuple

from ..decimals import decimal_text
from ..messages import say
from ..orders.angles import Lie
from ..orders.columns import with_role
from ..orders.numbering import BarNumbers
from ..orders.order import CostKind, Order, Saw
from ..orders.plan import CutPattern, Piece, Tag, Totals, Unplaced
from ..readers.items import Notation
from ..readers.values.measures import UNITS, format_size

_MOST_NAMED = 5  # in one sentence
_METRIC_MARK = 127  # an inch is 127/5 mm, so this prime is in the denominator of a metric size in inches or feet
_LARGER_UNITS = {"mm": ("m", 1000), "cm": ("m", 100), "in": ("ft", 12), "g": ("kg", 1000), "ml": ("l", 1000)}


class Terms(NamedTuple):
    """The words that differ between cutting and loading."""

    bar: str
    piece: str
    offcut: str
    rest: str
    scrap: str
    large: str
    plan: str


_CUTTING = Terms("bar", "piece", "offcut", "rest", "scrap", "long", "cutting plan")
_LOADING = Terms("bin", "item", "part-filled bin", "free", "unused", "large", "loading plan")


class Spelling:
    """Numbers and names in the notation of one order."""

    def __init__(self, order: Order) -> None:
        self.order = order
        self.notation = order.notation
        self.cuts = order.is_cut
        self.terms = _CUTTING if self.cuts else _LOADING
        self._of_the_section = [*with_role(order.item_list, "depth"), *with_role(order.item_list, "section")]

    def count(self, number: int) -> str:
        """Write a count, with a thousands mark that cannot be taken for the list's decimal mark."""
        return f"{number:,}" if self.notation.decimal_mark == "." else f"{number:,}".replace(",", "\u00a0")

    def counted(self, number: int, noun: str) -> str:
        """Return `1 bar` or `1,200 bars`."""
        return f"{self.count(number)} {noun}{'' if number == 1 else 's'}"

    def size(self, size: Fraction, with_unit: bool = True) -> str:
        """Write a size as the list does."""
        return format_size(size, self.notation, with_unit)

    def stock_size(self, size: Fraction) -> str:
        """Write a size of the stock or the saw as the shop knows it."""
        return stock_size_text(size, self.notation)

    def amount(self, size: Fraction) -> str:
        """Write a sum of many sizes: in the next larger unit, once it is three of those."""
        unit, ratio = self.unit_for(size)
        in_feet = self.notation.style == "feet and inches"
        return f"{self._marked(round(size / ratio, 2))} {unit}" if ratio > 1 and not in_feet else self.size(size)

    def unit_for(self, amount: Fraction) -> tuple[str, int]:
        """Return the unit in which such a sum is written, and how many of the list's units that is."""
        unit, ratio = _LARGER_UNITS.get(self.notation.unit, (self.notation.unit, 1))
        return (unit, ratio) if amount >= 3 * ratio else (self.notation.unit, 1)

    def money(self, price: Fraction) -> str:
        """Write a price: with two decimals at least."""
        whole, _, part = decimal_text(price, 4).partition(".")
        return f"{whole}{self.notation.decimal_mark}{part:0<2}"

    def total(self, cost: Fraction) -> str:
        """Write a sum of money to the cent, unless it is so small that its further decimals tell."""
        return self.money(round(cost, 2) if cost >= 1 else cost)

    @property
    def mass_unit(self) -> str:
        """Pounds beside inches and feet, and else kilograms."""
        return "lb" if self.notation.unit in ("in", "ft", "yd") else "kg"

    def in_mass_unit(self, kilograms: Fraction | None) -> Fraction | None:
        """Return a mass in `mass_unit`."""
        return kilograms and kilograms * UNITS["kg"].factor / UNITS[self.mass_unit].factor

    def mass(self, mass: Fraction) -> str:
        """Write a mass that is in `mass_unit`, with one decimal."""
        whole, tenths = divmod(round(mass * 10), 10)
        return f"{whole}{self.notation.decimal_mark}{tenths}"

    def percent(self, share: Fraction, rounding: Callable[[Fraction], int] = math.floor) -> str:
        """Write a share to a tenth of a percent; by default rounded down, so that 100 % is never a flattery."""
        return f"{self._marked(Fraction(rounding(share * 1000), 10))}\u00a0%"

    def cost(self, cost: Fraction, kind: CostKind) -> str:
        """Write a cost as what it counts."""
        if kind == "count":
            return self.counted(int(cost), self.terms.bar)
        return self.total(cost) if kind == "price" else f"{self.amount(cost / self.order.stock_scale)} of stock"

    def bars(self, totals: Totals) -> str:
        """Return `14 bars`, or `12 new bars and 3 offcuts`."""
        if not totals.offcuts_used:
            return self.counted(totals.bars, self.terms.bar)
        if totals.offcuts_used == totals.bars:
            return f"{self.counted(totals.bars, self.terms.offcut)} and no new {self.terms.bar}"
        new = self.counted(totals.bars - totals.offcuts_used, f"new {self.terms.bar}")
        return f"{new} and {self.counted(totals.offcuts_used, self.terms.offcut)}"

    def stock(self, pattern: CutPattern) -> str:
        """Return `4 bars of 6000 mm`, or `Offcut 17, 3240 mm`."""
        stock, size = pattern.stock, self.stock_size(pattern.stock.size)
        if stock.number and pattern.bars == 1:
            return f"{self.terms.offcut.capitalize()} {stock.number}, {size}"
        if stock.name:
            return f"{self.count(pattern.bars)} × {stock.name} ({size})"
        noun = self.terms.offcut if stock.offcut else self.terms.bar
        return f"{self.counted(pattern.bars, noun)} of {size}" + f", numbered {stock.number}" * bool(stock.number)

    def bar_range(self, numbers: BarNumbers) -> str:
        """Return `bar 4` or `bars 2, 5–8`: the numbers that labels and the saw file have."""
        runs = ", ".join(f"{run[0]}–{run[-1]}" if len(run) > 1 else str(run[0]) for run in numbers.runs)
        return f"{self.terms.bar} {runs}" if len(numbers) == 1 else f"{self.terms.bar}s {runs}"

    def rest(self, pattern: CutPattern) -> str:
        """Say what is left of each bar of a pattern."""
        if not self.cuts:
            return f"load {self.size(pattern.load)}, " + (f"{self.size(pattern.rest)} free" if pattern.rest else "full")
        return f"{'keep' if pattern.reusable else 'rest'} {self.size(pattern.rest)}" if pattern.rest else "no rest"

    def tag(self, tag: Tag) -> str:
        """Return a label with its order: `Rail [stairs]`."""
        return f"{tag.label} [{tag.order}]".lstrip() if tag.order else tag.label

    def carried(self, tag: Tag, lie: Lie | None = None) -> list[str]:
        """Return each carried column that is filled, as `Finish: red`. A piece's lie takes the place of its angles."""
        angles = self.order.settings.angles
        hidden = (*self._of_the_section, *(angles.columns if angles and lie else ()))
        cells = zip(self.order.item_list.carried, tag.carried, strict=False)
        return [f"{name}: {text}" for name, text in cells if text and name not in hidden]

    def back_trim(self, saw: Saw) -> str:
        """Name the end that the clamp holds, for the key to a drawing."""
        return str(say("back trim {size}", size=self.stock_size(saw.back)))

    def labels(self, piece: Piece, brief: bool = False) -> str:
        """Return a place's label and order, or where its bars differ, how many pieces get which.

        `brief` is for a drawing, where the order stands only in place of a missing label.
        """
        counted: dict[str, int] = {}
        for tag, quantity in piece.tags:
            text = tag.label if brief and tag.label else self.tag(tag)
            counted[text] = counted.get(text, 0) + quantity
        if len(counted) == 1:
            return next(iter(counted))
        return ", ".join(f"{text or 'no label'} ({self.count(quantity)})" for text, quantity in counted.items())

    def piece(self, piece: Piece) -> str:
        """Return `2 × 2400 mm Rail`."""
        return f"{self.count(piece.copies)} × {self.size(piece.size)} {self.labels(piece)}".rstrip()

    def shared(self, pattern: CutPattern) -> list[str]:
        """Return the carried columns in which all of a pattern's pieces agree, so that they can be shown once."""
        first, *others = (self.carried(tag, piece.lie) for piece in pattern.pieces for tag, _ in piece.tags)
        return [text for text in first if all(text in texts for texts in others)]

    def details(self, piece: Piece, shared: Collection[str] = ()) -> list[str]:
        """Return a place's other carried columns: in one line, or where its bars differ, a line for each tag."""
        if not self.order.item_list.carried:
            return []
        carried = (self.carried(tag, piece.lie) for tag, _ in piece.tags)
        texts = [" · ".join(text for text in cells if text not in shared) for cells in carried]
        if len(set(texts)) == 1:
            return texts[:1] if texts[0] else []
        return [
            " · ".join(filter(None, (f"{self.tag(tag) or 'no label'} ({self.count(quantity)})", text)))
            for (tag, quantity), text in zip(piece.tags, texts, strict=True)
        ]

    def reason(self, left: Unplaced) -> str:
        """Say why pieces are left out."""
        reasons = {
            "too large": say("too long for any stock") if self.cuts else say("too large for any stock"),
            "out of stock": say("the stock ran out"),
            "over a limit": say("over a limit of every stock, even alone"),
            "group too large": say("its group is kept together, and fits no stock"),
            "group at odds": say("its group is kept together, but holds goods that must stay apart"),
        }
        return str(reasons[left.reason])

    def material(self, material: str) -> str:
        """Return a material's name; the nameless one has a name only beside others."""
        return material or ("No material" if len(self.order.materials) > 1 else "")

    def _marked(self, number: Fraction) -> str:
        return decimal_text(number).replace(".", self.notation.decimal_mark)


def stock_size_text(size: Fraction, notation: Notation) -> str:
    """Write a size as the list does; but a bar of 6000 mm beside inches as that, since nobody knows it as 236.2205"."""
    if notation.unit in ("in", "ft", "yd") and size.denominator % _METRIC_MARK == 0:
        return format_size(size * UNITS[notation.unit].factor, Notation("mm", decimal_mark=notation.decimal_mark))
    return format_size(size, notation)


def listed(names: Iterable[str]) -> str:
    """Return `Oak, Ash and Elm`, or the first few and how many more."""
    *first, last = names = list(names)
    if len(names) > _MOST_NAMED:
        first, last = names[: _MOST_NAMED - 1], f"{len(names) - _MOST_NAMED + 1} more"
    return f"{', '.join(first)} and {last}" if first else last
