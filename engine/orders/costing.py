"""What each customer's order costs and weighs.

All the stock that is cut of a material, with its scrap and its kept rests, is shared among the orders by the length
of their pieces. Shares are rounded so that they add up.
"""

from collections import Counter
from collections.abc import Mapping
from fractions import Fraction
from typing import NamedTuple, TypeVar

from ..readers.values.measures import Size
from ..readers.values.rates import metres
from .order import ZERO, Order
from .plan import MaterialPlan

CENT = Fraction(1, 100)
_GRAM = Fraction(1, 1000)
_MASS_PLACES = 6  # a mass from pounds a foot has no last decimal

Key = TypeVar("Key")


class Share(NamedTuple):
    """One order's part of one material."""

    order: str
    cost: Fraction  # in what the material's cost counts
    mass: Fraction | None  # in kg


def mass_of(order: Order, part: MaterialPlan) -> Fraction | None:
    """Return the mass of the stock that is cut, in kg; None where the material's is not known."""
    length, mass = metres(Size(part.totals.stock_size, order.notation.unit)), order.settings.masses.get(part.material)
    return None if length is None or mass is None else round(length * mass, _MASS_PLACES)


def shares(order: Order, part: MaterialPlan) -> list[Share]:
    """Return the share of each order that has a piece placed, in the list's order."""
    lengths, mass = lengths_by_order(order, part), mass_of(order, part)
    costs, masses = shared_out(part.cost, lengths, CENT), shared_out(mass or ZERO, lengths, _GRAM)
    return [Share(name, costs[name], None if mass is None else masses[name]) for name in lengths]


def lengths_by_order(order: Order, part: MaterialPlan) -> dict[str, Fraction]:
    """Return the sum of each order's pieces that are placed. Where all have a size of 0, it is their number."""
    placed = Counter[tuple[str, tuple[int, int]]]()  # a size by its ratio, which hashes far faster than a fraction
    for item in order.materials[part.material]:
        placed[item.order, item.size.as_integer_ratio()] += item.quantity
    for left in part.unplaced:
        placed[left.order, left.size.as_integer_ratio()] -= left.quantity
    lengths: dict[str, Fraction] = {}
    for (name, (above, below)), number in (+placed).items():
        lengths[name] = lengths.get(name, ZERO) + (Fraction(above * number, below) if part.totals.load else number)
    return lengths


def shared_out(total: Fraction, weights: Mapping[Key, Fraction], step: Fraction) -> dict[Key, Fraction]:
    """Split a total in proportion, in whole steps, by largest remainder. What is less than a step goes to the next."""
    whole = sum(weights.values(), ZERO)
    exact = {key: total * weight / whole if whole else ZERO for key, weight in weights.items()}
    parts = {key: share // step * step for key, share in exact.items()}
    left = sum(exact.values(), ZERO) - sum(parts.values(), ZERO)
    for key in sorted(parts, key=lambda key: parts[key] - exact[key]):
        parts[key] += min(step, left)
        left -= min(step, left)
    return parts
