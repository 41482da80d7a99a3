"""Evidence on columns of units: they are those of the sizes, unless another number counts in them."""

from ....messages import say
from ...values.cells import count_in
from ...values.measures import UNITS, unit_named
from ...values.numerals import plain
from ..tables.columns import Column
from .layout import UNIT, Certainty, Layout, evidence

_BY_THE_METRE = {"m", "ft", "yd"}  # units in which stock is bought
_TOO_MANY_METRES = 100  # for one piece


@evidence(say("Its cells are units."))
def is_unit_of_the_size(column: Column, layout: Layout) -> bool:
    size, before = layout.size.columns[0], layout.columns[max(column.index - 1, 0)]
    if not column.names_units and not (mixes_units(column) and not _is_absurd(column, size)):
        return False
    if before is layout.size.columns[-1]:
        return True
    is_of_another = before.is_numeric and before.title.role == "quantity" and before not in layout.quantity.columns
    is_named = column.title.says("unit") or (column.varies and not column.title.role)
    return is_named and not (size.title.unit or size.has_units or is_of_another)


def certainty(layout: Layout) -> Certainty:
    """A piece of 2400 m is likelier to be 2400 mm of a stock that is bought by the metre."""
    return Certainty.LIKELY if _is_absurd(layout.source(UNIT).columns[0], layout.size.columns[0]) else Certainty.SURE


def counts_in_metres(quantity: Column, layout: Layout) -> bool:
    """Whether the next column says `m` or the like, and that cannot well be the unit of the sizes."""
    is_of_the_size = layout.column(UNIT) is not None and certainty(layout) == Certainty.SURE
    after = layout.columns[quantity.index + 1 : quantity.index + 2]
    return not is_of_the_size and any(column.names_units and _units(column) & _BY_THE_METRE for column in after)


def mixes_units(column: Column) -> bool:
    """Whether a column that is named for units has one of length in some rows, and pieces, kg or m² in others."""
    lengths = set(map(is_length_unit, column.filled)) if column.title.says("unit") else set()
    return len(lengths) == 2 and not column.is_numeric


def holds_only_units(column: Column) -> bool:
    """Catalan `Pi`, pine, is also a French foot: one such word does not make a column of units."""
    are_units = column.names_units and all(is_length_unit(c) or count_in(f"1 {c}") for c in set(column.filled))
    return are_units or mixes_units(column) or (column.names_units and column.title.role == "unit")


def is_length_unit(cell: str) -> bool:
    """Whether a cell is like `mm` or `feet`."""
    unit = unit_named(plain(cell))
    return bool(unit) and UNITS[unit].measure == "length"


def _units(column: Column) -> set[str]:
    return {unit for cell in column.filled if (unit := unit_named(plain(cell)))}


def _is_absurd(column: Column, size: Column) -> bool:
    units = _units(column)
    if size.typical < _TOO_MANY_METRES or size.title.unit or not (size.title.role or units <= {"m"}):
        return False
    return bool(units & _BY_THE_METRE) or all(UNITS[unit].measure != size.title.measure for unit in units)
