"""Several lists as one, in which each piece keeps its order."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from ..errors import InputError
from ..readers.items import Item, ItemList
from ..readers.values.measures import UNITS, convert
from .order import name_key

_METRIC = ("mm", "cm", "dm", "m", "km", "g", "kg", "t", "ml", "l", "m³")
_NAMED_LISTS = 3  # in the name of the whole


def combine(lists: Sequence[ItemList]) -> ItemList:
    """Return one list. A piece's order is its list's name, unless a column names it.

    Materials and carried columns that differ only in case or spacing are one, under the first spelling.
    The lists' own doubts come first, then any that combining them adds.
    """
    names = _distinct(listed.name or "Order" for listed in lists)
    unit = _common_unit(lists)
    converted = [convert(listed, unit) for listed in lists]
    columns: dict[tuple[str, int], str] = {}
    for listed in lists:
        for key, column in zip(_column_keys(listed), listed.carried, strict=True):
            columns.setdefault(key, column)

    roles = {key: role for each in lists for key, role in zip(_column_keys(each), each.roles, strict=False) if role}
    spellings: dict[str, str] = {}
    items: list[Item] = []
    for name, listed in zip(names, converted, strict=True):
        own = {key: place for place, key in enumerate(_column_keys(listed))}
        places = [own.get(key) for key in columns]
        materials = {
            material: spellings.setdefault(name_key(material), material)
            for material in dict.fromkeys(item.material for item in listed.items)
        }
        for size, quantity, label, material, row, order, carried in listed.items:
            cells = tuple("" if place is None or place >= len(carried) else carried[place] for place in places)
            items.append(Item(size, quantity, label, materials[material], row, order or name, cells))

    named = list(zip(names, lists, strict=True))
    doubts = [f"{name}: {doubt}" if len(lists) > 1 else doubt for name, listed in named for doubt in listed.doubts]
    bare = [name for name, listed in named if unit and not listed.notation.unit]
    doubts += [f"{name} names no unit; it is read in {unit}, like the other lists." for name in bare]
    capacities = {listed.capacity for listed in converted}
    more = f" + {len(names) - _NAMED_LISTS} more" if len(names) > _NAMED_LISTS else ""
    return replace(
        next(listed for listed in lists if listed.notation.unit == unit),
        items=tuple(items),
        name=" + ".join(names[:_NAMED_LISTS]) + more,
        capacity=capacities.pop() if len(capacities) == 1 else None,
        carried=tuple(columns.values()),
        roles=tuple(roles.get(key, "") for key in columns),
        doubts=tuple(doubts),
    )


def _common_unit(lists: Sequence[ItemList]) -> str:
    """Return the finest of the lists' units; a metric one if there is any, since inches end as decimals in it."""
    named = {listed.notation.unit: listed.name for listed in lists if listed.notation.unit}
    measures = {UNITS[unit].measure: name for unit, name in named.items()}
    if len(measures) > 1:
        held = " and ".join(f"{name} holds {measure}s" for measure, name in measures.items())
        raise InputError(f"{held}, so they cannot be planned together.")
    if len(named) > 1 and (bare := [listed.name for listed in lists if not listed.notation.unit]):
        raise InputError(
            f"{bare[0]} names no unit, and the other lists are in {' and '.join(named)}; give it its unit."
        )
    return min(named, key=lambda unit: (unit not in _METRIC, UNITS[unit].factor), default="")


def _column_keys(listed: ItemList) -> list[tuple[str, int]]:
    """Two columns of one list stay two, however alike their names are."""
    keys = [name_key(column) for column in listed.carried]
    return [(key, keys[:place].count(key)) for place, key in enumerate(keys)]


def _distinct(names: Iterable[str]) -> list[str]:
    taken: dict[str, None] = {}
    for name in names:
        copy, candidate = 1, name
        while candidate in taken:
            copy += 1
            candidate = f"{name} ({copy})"
        taken[candidate] = None
    return list(taken)
