"""A material's mass for each metre: as it is typed, and as a column of the list gives it."""

from collections.abc import Iterable
from contextlib import suppress
from fractions import Fraction
from typing import NamedTuple

from ..errors import InputError
from ..messages import Message, say
from ..readers.files.table import Stored
from ..readers.items import ItemList
from ..readers.values.measures import readings
from ..readers.values.numerals import without_dust
from ..readers.values.rates import HEAVIEST, agreed_mass, split_mass
from .columns import with_role

MASS_FIELD = "mass:"  # with a material's name after it, the name of its field


class Listed(NamedTuple):
    """The masses that a list gives, and a sentence for each material whose rows do not agree on one."""

    masses: dict[str, Fraction]
    notes: list[Message]


def read_mass(text: str, decimal_mark: str = ".", unit: Fraction = Fraction(1)) -> Fraction:
    """Return kg a metre for `3.41`, `3.41 kg/m` or `2.3 lb/ft`. `unit` is that of a bare number, in kg a metre."""
    number, own_unit = split_mass(text)
    size = None
    with suppress(InputError):
        with_point, with_comma = readings(number)
        is_comma = decimal_mark == "," and not isinstance(text, Stored)
        size = (with_comma or with_point) if is_comma else (with_point or with_comma)
        if with_point and with_comma and size and size.value > HEAVIEST:  # 3,410 is not three tonnes a metre
            size = min(with_point, with_comma)
    if size is None or size.unit not in ("", "kg") or not 0 < size.value <= HEAVIEST:
        raise InputError(
            say("Write a mass in kg a metre, such as 3.41, or as 2.3 lb/ft; not “{text}”.", text=text[:40])
        )
    return without_dust(size.value) * (own_unit or unit)


def listed_masses(item_list: ItemList) -> Listed:
    """Return each material's mass from the list's column for it. Cells that are empty or 0 say nothing."""
    listed = Listed({}, [])
    for column in with_role(item_list, "mass")[:1]:
        place, unit = item_list.carried.index(column), split_mass(column)[1] or Fraction(1)
        cells: dict[str, set[str]] = {}
        for item in item_list.items:
            cells.setdefault(item.material, set()).update(item.carried[place : place + 1])
        for material, texts in cells.items():
            masses = _masses_in(texts, item_list.notation.decimal_mark, unit)
            if mass := agreed_mass(masses):
                listed.masses[material] = mass
            elif masses:
                name = material or item_list.name
                listed.notes.append(
                    say(
                        "The rows of {name} differ in “{column}”, so that is not taken as its mass.",
                        name=name,
                        column=column,
                    )
                )
    return listed


def _masses_in(texts: Iterable[str], decimal_mark: str, unit: Fraction) -> list[Fraction]:
    masses = []
    for text in texts:
        with suppress(InputError):
            masses.append(read_mass(text, decimal_mark, unit))
    return masses
