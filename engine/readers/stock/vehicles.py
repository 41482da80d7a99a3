"""Stock that is loaded and not cut: it has a name, and a limit for each further measure."""

from ...messages import say
from ..lists.headers import spelled_out
from ..lists.meanings.layout import Layout, evidence
from ..lists.meanings.roles import Readings
from ..lists.meanings.tags import is_a_measure, measure_readings
from ..lists.tables.columns import Column
from .words import VEHICLE, name_means


@evidence(say("It names a vehicle or a container."))
def names_a_vehicle(column: Column, layout: Layout) -> bool:
    return bool(_capacities(layout)) and bool(VEHICLE.search(spelled_out(column.name)))


@evidence(say("It is a further measure of a load."))
def is_a_further_limit(column: Column, layout: Layout) -> bool:
    capacities = _capacities(layout)
    return bool(capacities) and column is not capacities[0] and bool(is_a_measure.holds(column, layout))


def limit_readings(cell: str) -> Readings:
    """An empty cell sets no limit."""
    return measure_readings(cell) if cell.strip("-–—") else (None, None)


def _capacities(layout: Layout) -> list[Column]:
    """Return the columns of weights and volumes in a table of vehicles that has several, and no lengths."""
    sizes = [column for column in layout.columns if column.is_numeric and name_means(column.name) in ("size", "length")]
    has_vehicles = any(VEHICLE.search(spelled_out(column.name)) for column in layout.columns)
    return sizes if has_vehicles and len(sizes) > 1 and all(c.title.measure != "length" for c in sizes) else []
