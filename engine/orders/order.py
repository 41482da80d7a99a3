"""An order: an item list, and the stock and the saw that it is to be planned with. Sizes are in the list's unit."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from numbers import Integral
from typing import Literal, NamedTuple

from ..errors import InputError
from ..limits import DEFAULT_TIME_LIMIT, MAX_ITEMS
from ..methods import find_method
from ..readers.items import Item, ItemList, Notation
from ..readers.values.measures import UNITS, Size
from ..readers.values.rates import Rate
from ..result import Value
from ..solve import check_run
from .angles import Angles, Profile
from .bin_rules import BinRules, Limits
from .columns import Columns, listed_limits
from .names import name_key as name_key
from .outlines import Outlines

CostKind = Literal["count", "size", "price"]
ZERO = Fraction(0)


class Supply(NamedTuple):
    """One line of stock. With no material it serves each material that has no stock of its own, count and all."""

    size: Fraction
    count: int | None = None  # type: ignore[assignment]  # None: any number
    price: Fraction | None = None
    material: str = ""
    offcut: bool = False  # on hand; with no price it costs nothing
    entry: int | None = None  # its row in the rack, where it comes from there
    number: str = ""  # what is written on an offcut
    name: str = ""  # such as a truck's
    limits: Limits = ()  # on further measures
    buy_more: bool = False  # the count is what is on hand, and more can be bought
    rate: Rate | None = None  # what `price` is worked out from, where that is by length or by weight

    @property
    def ceiling(self) -> int | None:
        """The most that a plan may take; None for any number."""
        return None if self.buy_more else self.count


class Saw(NamedTuple):
    """How one material is cut."""

    kerf: Fraction = ZERO
    trim: Fraction = ZERO  # at the front, and without a `back_trim` at the back too
    keep: Fraction | None = None  # a rest at least this long is a reusable offcut, not scrap
    most_pieces: int | None = None  # in one bar
    most_sizes: int | None = None  # distinct ones, in one bar
    back_trim: Fraction | None = None  # what the clamp holds

    @property
    def back(self) -> Fraction:
        """What is lost at the back end."""
        return self.trim if self.back_trim is None else self.back_trim

    @property
    def trims(self) -> Fraction:
        """What is lost at both ends together."""
        return self.trim + self.back

    def room(self, supply: Supply) -> Fraction:
        """Return what a bar offers to pieces that each take their size and one cut: the last piece needs no cut."""
        return supply.size - self.trims + self.kerf


@dataclass(frozen=True)
class Settings:
    """Everything but the list that decides a plan. The saw's fields serve each material that is not in `saws`."""

    stock: tuple[Supply, ...]
    kerf: Fraction = ZERO
    trim: Fraction = ZERO
    keep: Fraction | None = None
    stock_unit: str = ""  # the unit that the stock was given in, where it is not the list's
    method: str = "auto"
    parameters: Mapping[str, Value] = field(default_factory=dict)
    seed: int = 0
    time_limit: float = DEFAULT_TIME_LIMIT  # for each material
    most_pieces: int | None = None
    most_sizes: int | None = None
    saws: Mapping[str, Saw] = field(default_factory=dict)  # by the list's name for the material
    fewest_setups: bool = False  # spend the time limit on fewer patterns at the same cost
    setup_cost: Fraction | None = None  # in what a material's cost counts: money, bars or stock
    together: bool = False  # also plan each customer's order by itself, to say what planning them together saves
    rules: BinRules = field(default_factory=BinRules)
    limits: Limits = ()  # that hold for every stock, beside its own
    back_trim: Fraction | None = None
    angles: Angles | None = None  # None: every cut is taken as square
    profiles: Mapping[str, Profile] = field(default_factory=dict)  # by the list's name for the material
    masses: Mapping[str, Fraction] = field(default_factory=dict)  # kg a metre, by the list's name for the material

    def __post_init__(self) -> None:
        find_method(self.method).settings(self.parameters)
        check_run(self.seed, self.time_limit)
        for saw in (self.saw, *self.saws.values()):
            if min(saw.kerf, saw.trim, saw.back, saw.keep or 0) < 0:
                raise InputError("The saw width, the end trim and the shortest offcut to keep cannot be below zero.")
            limits = [most for most in (saw.most_pieces, saw.most_sizes) if most is not None]
            if not all(isinstance(most, Integral) and 1 <= int(most) <= MAX_ITEMS for most in limits):
                raise InputError(f"The most pieces and most sizes in a bar are whole numbers from 1 to {MAX_ITEMS:,}.")
        if (self.setup_cost or 0) < 0:
            raise InputError("The cost of a set-up cannot be below zero.")
        for supply in self.stock:
            if supply.size <= 0 or (supply.price or 0) < 0:
                raise InputError("A stock size must be above zero, and its price zero or more.")
            if not 0 <= (supply.count or 0) <= MAX_ITEMS:
                raise InputError(f"A stock count must be from 0 to {MAX_ITEMS:,}; leave it empty for any number.")

    @cached_property
    def saw(self) -> Saw:
        """The saw of every material that has none of its own."""
        return Saw(self.kerf, self.trim, self.keep, self.most_pieces, self.most_sizes, self.back_trim)

    def saw_for(self, material: str) -> Saw:
        """Return a material's saw."""
        return self.saws.get(material, self.saw)

    def profile_for(self, material: str) -> Profile:
        """Return a material's depth and turns."""
        return self.profiles.get(material, Profile())


@dataclass(frozen=True)
class Order:
    """What a planner asks for."""

    item_list: ItemList
    settings: Settings

    def __post_init__(self) -> None:
        if not self.item_list.items:
            raise InputError("The list has no items.")
        if len(self.materials) > 1 and any(supply.offcut and not supply.material for supply in self.settings.stock):
            raise InputError("The list has several materials, so say which material each offcut on hand is of.")
        for material in self.materials:
            stock = self.stock_for(material)
            whose = f" for {material}" if material else ""
            if not stock:
                raise InputError(f"There is no stock{whose}; give a stock size.")
            if all(supply.size <= self.settings.saw_for(material).trims for supply in stock):
                raise InputError(f"The trim at both ends leaves nothing of the stock{whose}; check the trim's unit.")

    @property
    def notation(self) -> Notation:
        """How sizes are written."""
        return self.item_list.notation

    @cached_property
    def materials(self) -> dict[str, list[Item]]:
        """The rows of each material, in the list's order."""
        return by_material(self.item_list)

    @cached_property
    def columns(self) -> Columns:
        """What the list says of its pieces besides their sizes."""
        return Columns(self.item_list)

    @cached_property
    def stock(self) -> list[Supply]:
        """All the stock, each with the limits that hold for it and for which the list has a column."""
        return [
            supply._replace(limits=listed_limits((*supply.limits, *self.settings.limits), self.columns))
            if supply.limits or self.settings.limits
            else supply
            for supply in self.settings.stock
        ]

    @cached_property
    def limited(self) -> list[str]:
        """The columns on which some stock has a limit."""
        return list(dict.fromkeys(column for supply in self.stock for column, _ in supply.limits))

    @property
    def has_rules(self) -> bool:
        """Whether pieces differ in more than their size."""
        return bool(self.limited or self.settings.rules.columns)

    @cached_property
    def outlines(self) -> Outlines:
        """The ends of the pieces, in an order that has angles."""
        assert self.settings.angles is not None
        return Outlines(self.item_list, self.settings.angles, self.settings.profiles)

    @cached_property
    def mitred(self) -> list[str]:
        """The materials that have a slanted end."""
        if self.settings.angles is None:
            return []
        listed = self.materials.items()
        return [name for name, items in listed if not all(self.outlines.of(name, item).is_square for item in items)]

    @cached_property
    def is_cut(self) -> bool:
        """Whether bars are cut, and not bins loaded. Lengths with further limits and no saw are loading metres."""
        saws = map(self.settings.saw_for, self.materials)
        has_a_saw = any(saw.kerf or saw.trims or saw.keep is not None for saw in saws)
        return self.notation.measure == "length" and (has_a_saw or not self.limited or bool(self.settings.angles))

    @cached_property
    def stock_scale(self) -> Fraction:
        """What a size is multiplied by to be in the unit that the stock was given in."""
        unit = self.settings.stock_unit
        return UNITS[self.notation.unit].factor / UNITS[unit].factor if unit else Fraction(1)

    @cached_property
    def _stock_by_material(self) -> dict[str, list[Supply]]:
        grouped: dict[str, list[Supply]] = {}
        for supply in self.stock:
            grouped.setdefault(supply.material, []).append(supply)
        return grouped

    @cached_property
    def unpriced(self) -> dict[str, list[Fraction]]:
        """Each material's sizes to buy that lack a price, if there is other stock that has one."""
        bought = [(name, supply) for name in self.materials for supply in self.stock_for(name) if not supply.offcut]
        lacking: dict[str, list[Fraction]] = {}
        if any(supply.price is not None for _, supply in bought):
            for name, supply in bought:
                if supply.price is None:
                    lacking.setdefault(name, []).append(supply.size)
        return lacking

    def stock_for(self, material: str) -> list[Supply]:
        """Return a material's offcuts on hand, and its own stock or else the common stock, each with a bar's price."""
        own = self._stock_by_material.get(material, [])
        common = self._stock_by_material.get("", []) if material else []
        has_own = any(not supply.offcut for supply in own)
        mass, unit = self.settings.masses.get(material), self.notation.unit
        return [
            supply._replace(price=supply.rate.price_of(Size(supply.size, unit), mass)) if supply.rate else supply
            for supply in (*own, *(supply for supply in common if supply.offcut or not has_own))
        ]

    @cached_property
    def without_mass(self) -> list[str]:
        """The materials that have a price by weight, and no mass to work it out with."""
        lacking = (name for name in self.materials if name not in self.settings.masses)
        return [name for name in lacking if any(each.rate and each.rate.is_by_weight for each in self.stock_for(name))]

    def priced_stock(self, material: str) -> tuple[tuple[Supply, ...], CostKind]:
        """Return a material's stock with every price filled in and each count a ceiling, and what its cost then counts.

        Without a price, a bar costs 1 where there is one size to buy, and its size where there are several.
        An offcut's price counts only where it can be set against that of new stock.
        """
        stock = self.stock_for(material)
        bought = [supply for supply in stock if not supply.offcut]
        has_prices = any(s.price is not None for s in bought) if bought else any(s.price for s in stock)

        def price(supply: Supply) -> Fraction:
            if supply.offcut:
                return supply.price if has_prices and supply.price else ZERO
            if supply.price is not None:
                return supply.price
            return supply.size * self.stock_scale if len(bought) > 1 else Fraction(1)

        kind: CostKind = "price" if has_prices else "size" if len(bought) > 1 else "count"
        return tuple(supply._replace(price=price(supply), count=supply.ceiling) for supply in stock), kind


def by_material(item_list: ItemList) -> dict[str, list[Item]]:
    """Return the rows of each material, in the list's order."""
    grouped: dict[str, list[Item]] = {}
    for item in item_list.items:
        grouped.setdefault(item.material, []).append(item)
    return grouped
