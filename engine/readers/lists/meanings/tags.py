"""Columns that go along with the pieces, and that a rule of the plan can use: further measures, angles and so on."""

from ....errors import InputError
from ....messages import say
from ...values.measures import readings
from ..headers import any_of, spelled_out
from ..phrases import is_date, names_angles, names_floor_space
from ..tables.columns import Column
from .layout import Layout, evidence
from .quantities import is_like_angles
from .roles import Readings

_DUE = any_of("due deadline delivery needed required *termin lieferdatum entrega prazo livraison échéance consegna")
_MASS = any_of("kg/m kg_per_m lb/ft lbs/ft lb_per_ft кг/м")


@evidence(say("Its numbers are weights, volumes or the like."))
def is_a_measure(column: Column, layout: Layout) -> bool:
    is_named = column.title.role == "size" and column.title.measure != "length" and not column.title.is_total
    return column.is_numeric and (is_named or names_floor_space(column.name))


@evidence(say("Its name or its numbers show angles."))
def holds_angles(column: Column, layout: Layout) -> bool:
    is_named = names_angles(column.name) or "°" in column.name + "".join(column.filled)
    return is_like_angles(column) or (is_named and all(cell[0].isdigit() or cell[0] in "-−+" for cell in column.filled))


@evidence(say("Its dates say when the pieces are due."))
def holds_due_dates(column: Column, layout: Layout) -> bool:
    return bool(_DUE.search(spelled_out(column.name))) and any(map(is_date, column.filled))


@evidence(say("It is the weight of a metre or a foot."))
def holds_masses(column: Column, layout: Layout) -> bool:
    return column.is_numeric and bool(_MASS.search(spelled_out(column.name)))


def measure_readings(cell: str) -> Readings:
    """Read an amount, which may be 0."""
    if not cell:
        raise InputError(say("The cell is empty. Write the amount, or 0."))
    with_point, with_comma = (size and size.value for size in readings(cell))
    return with_point, with_comma
