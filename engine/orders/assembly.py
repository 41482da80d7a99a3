"""The one way from a list and typed settings to an order, for the page, the command line and `plan()`.

Stock typed for one material comes before the sizes of the rack or a stock file, and those before a size typed for all.
A list with no material is one material, so a typed size is its own. Offcuts add up. A typed setting holds for every
material, and the rack's saws fill in the others. A typed mass comes before the list's, and that before the rack's.
"""

from collections.abc import Callable, Collection, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from typing import Any, Literal, NamedTuple

from ..errors import InputError
from ..readers.items import ItemList, Notation
from ..readers.values.measures import UNITS, convert, parse_size, unit_of
from .angles import Profile
from .columns import with_plain_amounts
from .field_reader import Fault, FieldReader
from .fields import Typed
from .masses import listed_masses
from .order import Order, Saw, Settings, Supply
from .settings import SETTINGS
from .typed_angles import read_mitres
from .typed_rules import in_the_lists_words


class OnHand(NamedTuple):
    """What the rack or a stock file has for a list, in its unit and under its names."""

    item_list: ItemList  # a list with no unit has taken the stock's, and two names for one material have become one
    stock: tuple[Supply, ...] = ()
    saw: Saw | None = None  # the shop's
    saws: Mapping[str, Saw] = {}  # of the materials that have their own
    names: Mapping[str, str] = {}  # what the rack or the file calls each material
    unknown: tuple[str, ...] = ()  # names to ask about
    lacking: tuple[str, ...] = ()  # materials that have no size to buy
    notes: tuple[str, ...] = ()
    unit_from: Literal["", "stock", "saw", "typed saw"] = ""  # where the list named none
    without_kerf: tuple[str, ...] = ()  # materials of the rack for which it has no saw width
    profiles: Mapping[str, Profile] = {}  # of the materials for which the rack has a depth or turns
    masses: Mapping[str, Fraction] = {}  # kg a metre


Source = Callable[[ItemList], OnHand]


class Assembly(NamedTuple):
    """The order, or what stands in its way."""

    on_hand: OnHand
    order: Order | None = None  # there is none while a field is at fault, or a material has no stock at all
    faults: Sequence[Fault] = ()
    lacking: Sequence[str] = ()  # materials with neither a size to buy nor a typed offcut
    with_own_stock: Collection[str] = ()  # materials for which sizes are typed by name


def assemble(item_list: ItemList, typed: Typed, source: Source = OnHand, **search: Any) -> Assembly:
    """Return the order for a list. `search` holds those fields of `Settings` that are not typed as text."""
    on_hand = _in_a_unit(item_list, typed, source)
    item_list = on_hand.item_list
    reader = FieldReader(item_list, typed, _stock_unit(typed))
    stock = [supply for line in typed.stock for supply in reader.supplies(line)]
    own = {supply.material for supply in stock if not supply.offcut}
    with_own_stock, with_offcuts = own - {""}, {supply.material for supply in stock if supply.offcut}
    others = [supply for supply in on_hand.stock if supply.offcut or supply.material not in own]
    stock = _buying_more(stock, typed.buy_more) + _buying_more(others, typed.buy_more and typed.as_flags)
    if item_list.capacity is not None and _without_sizes(reader.materials, stock):
        stock.append(Supply(item_list.capacity))
    values: dict[str, Any] = reader.values(stock) | {"limits": reader.limits(typed.limits.items())}
    values["rules"] = in_the_lists_words(typed.rules, reader.columns, is_strict=typed.as_flags)
    values["angles"], values["profiles"] = read_mitres(reader, item_list, on_hand.profiles)
    listed = listed_masses(item_list)
    values["masses"] = {**on_hand.masses, **listed.masses, **reader.masses()}
    on_hand = on_hand._replace(notes=(*on_hand.notes, *map(str, listed.notes)))
    if faults := _unit_faults(reader, on_hand, stock) or reader.faults:
        return Assembly(on_hand, faults=faults, with_own_stock=with_own_stock)

    lacking = [name for name in _without_sizes(reader.materials, stock) if name not in with_offcuts]
    supplied = {supply.material for supply in stock}
    if "" not in supplied and not supplied.issuperset(lacking):
        return Assembly(on_hand, lacking=lacking, with_own_stock=with_own_stock)
    of_the_saw = {name: value for name, value in values.items() if name in Saw._fields}
    saws = {material: saw._replace(**of_the_saw) for material, saw in on_hand.saws.items()}
    fields = search | (on_hand.saw or Saw())._asdict() | values
    settings = Settings(tuple(stock), stock_unit=reader.bare_unit, saws=saws, **fields)
    order = Order(item_list, settings)
    if (plain := with_plain_amounts(item_list, order.limited)) is not item_list:
        order = Order(plain, settings)
    return Assembly(on_hand, order, (), lacking, with_own_stock)


def _buying_more(stock: list[Supply], buy_more: bool) -> list[Supply]:
    return [each._replace(buy_more=True) if buy_more and not each.offcut else each for each in stock]


def _stock_unit(typed: Typed) -> str:
    """Return the first unit that typed stock names: that of a size to buy, or else of an offcut."""
    lines = sorted(typed.stock, key=lambda line: line.offcut)
    return next((unit for line in lines for size in line.size.split(";") if (unit := unit_of(size.strip()))), "")


def _in_a_unit(item_list: ItemList, typed: Typed, source: Source) -> OnHand:
    """A list with no unit takes that of the stock on hand, or else of the typed stock, or else of the saw."""
    on_hand = source(item_list)
    if item_list.notation.unit:
        return on_hand
    unit, measure = _stock_unit(typed), on_hand.item_list.notation.measure
    if on_hand.unit_from == "stock" and (not unit or UNITS[unit].measure == measure):
        return on_hand
    if unit:
        on_hand = source(convert(item_list, unit))
        note = f"The list names no unit, so it is read in {unit}, like the stock."
        return on_hand._replace(notes=(*on_hand.notes, note), unit_from="stock")
    units = (unit_of(text.strip()) for name, text in typed.values.items() if SETTINGS[name].is_length)
    if unit := next((unit for unit in units if unit and UNITS[unit].measure == "length"), ""):
        return on_hand._replace(item_list=convert(item_list, unit), unit_from="typed saw")  # it is always asked about
    return on_hand


def _unit_faults(reader: FieldReader, on_hand: OnHand, stock: Sequence[Supply]) -> list[Fault]:
    """Ask about a unit that the list has only taken over. Its answer may settle the other fields' faults too."""
    sizes = [supply.size for supply in stock]
    if on_hand.unit_from in ("saw", "typed saw"):
        sizes += _bare_sizes(reader.typed, reader.notation)
    if not on_hand.unit_from or not sizes:
        return []
    if on_hand.unit_from == "stock":
        return reader.questions("unit", lambda: reader.scale.check_list_unit(max(sizes)))
    return reader.questions("unit", lambda: reader.scale.ask_list_unit(max(sizes), on_hand.unit_from == "typed saw"))


def _bare_sizes(typed: Typed, notation: Notation) -> list[Fraction]:
    sizes = []
    for line in typed.stock:
        with suppress(InputError):
            sizes.append(parse_size(line.size, notation))
    return sizes


def _without_sizes(materials: Sequence[str], stock: Sequence[Supply]) -> list[str]:
    served = {supply.material for supply in stock if not supply.offcut}
    return [] if "" in served else [name for name in materials if name not in served]
