"""A material's mass for each metre, from a column of a stock file."""

from collections.abc import Iterator
from fractions import Fraction

from ...errors import InputError
from ...messages import Message, Text, say
from ..files.table import quoted
from ..lists.meanings.layout import Layout, evidence
from ..lists.meanings.roles import Readings
from ..lists.meanings.tags import holds_masses
from ..lists.tables.columns import Column
from ..values.measures import readings
from ..values.numerals import without_dust
from ..values.rates import HEAVIEST, agreed_mass, split_mass
from .prices import not_for_one_bar
from .rows import NO_MATERIAL, StockRow
from .words import name_means


@evidence(say("It is the weight of a metre or a foot."))
def is_a_mass(column: Column, layout: Layout) -> bool:
    is_in_cells = bool(column.filled) and all(split_mass(cell)[1] for cell in column.filled)
    is_named = bool(split_mass(column.name)[1] or holds_masses.holds(column, layout))
    return (is_named or is_in_cells) and name_means(column.name) != "price"


def mass_readings(cell: str) -> Readings:
    """Read the number in `3.41` or `2.3 lb/ft`. A cell that is no mass gives none, since the stock is whole without."""
    try:
        sizes = readings(split_mass(cell)[0])
    except InputError:
        return None, None
    with_point, with_comma = (
        without_dust(size.value) if size and size.unit in ("", "kg") and 0 < size.value <= HEAVIEST else None
        for size in sizes
    )
    return with_point or with_comma, with_comma or with_point


def in_kg_a_metre(number: Fraction, cell: str, column: Column) -> Fraction:
    """Return a cell's number in its own unit, or else in its column's."""
    return number * (split_mass(cell)[1] or split_mass(column.name)[1] or 1)


def with_one_mass(stock: list[StockRow], notes: list[Text]) -> list[StockRow]:
    """Give all rows of a material its mass, or none where they differ. Say what becomes of prices by weight."""
    given: dict[str, set[Fraction]] = {}
    for row in stock:
        if row.mass:
            given.setdefault(row.material, set()).add(row.mass)
    agreed = {name: agreed_mass(masses) for name, masses in given.items()}
    for name in (name for name, mass in agreed.items() if mass is None):
        notes.append(
            say("The rows of {name} differ in their mass, so none is taken.", name=quoted(name or NO_MATERIAL))
        )
    rows = [row._replace(mass=agreed[row.material]) if row.material in agreed else row for row in stock]
    notes += _on_prices_by_weight(rows)
    return rows


def _on_prices_by_weight(rows: list[StockRow]) -> Iterator[Message]:
    cases = dict.fromkeys((row.rate.per, bool(row.mass)) for row in rows if row.rate and row.rate.is_by_weight)
    for per, has_mass in cases:
        if has_mass:
            yield say("Prices are per {rate}, so each is worked out from its material's mass.", rate=per)
        else:
            yield not_for_one_bar(per)
            yield say("A price by weight is used wherever its material has a mass.")
