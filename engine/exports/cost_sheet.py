"""Mass and cost for each material and each order as they are shown: rounded so that every column adds up."""

from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import NamedTuple

from ..messages import Message, say
from ..orders.costing import CENT, lengths_by_order, mass_of, shared_out
from ..orders.order import ZERO
from ..orders.plan import MaterialPlan, Plan
from .wording import Wording

_MASS_STEP = Fraction(1, 10)


class Column(NamedTuple):
    """One figure. It is None wherever a part of it is not known."""

    materials: dict[str, Fraction | None]
    orders: dict[str, Fraction | None]
    total: Fraction | None


class CostSheet(NamedTuple):
    """The masses, in `Spelling.mass_unit`, and the costs in money."""

    mass: Column
    cost: Column


def cost_sheet(plan: Plan) -> CostSheet:
    """Return the figures of a plan."""
    order, words = plan.order, Wording(plan.order)
    masses = {part.material: words.in_mass_unit(mass_of(order, part)) for part in plan.materials}
    costs = {part.material: part.cost if is_money(plan, part) else None for part in plan.materials}
    if words.has_total_price(plan.materials):
        costs = {part.material: part.cost for part in plan.materials}
    lengths = {part.material: lengths_by_order(order, part) for part in plan.materials}
    return CostSheet(_column(masses, lengths, _MASS_STEP), _column(costs, lengths, CENT))


def is_money(plan: Plan, part: MaterialPlan) -> bool:
    """Whether a material's cost is a sum of real prices."""
    return part.cost_kind == "price" and part.material not in plan.order.unpriced


def how_it_is_shared(plan: Plan) -> Message:
    """Return the sentence under the orders' figures."""
    if plan.order.is_cut:
        return say(
            "All the stock that is cut of a material, with its scrap and kept rests, is shared among the orders by "
            "the length of their pieces."
        )
    return say("The cost of the bins is shared among the orders by the size of their items.")


def _column(
    exact: Mapping[str, Fraction | None], lengths: Mapping[str, Mapping[str, Fraction]], step: Fraction
) -> Column:
    known = {material: figure for material, figure in exact.items() if figure is not None}
    rounded = shared_out(round(sum(known.values(), ZERO) / step) * step, known, step)
    parts: dict[str, list[Fraction | None]] = {}
    for material, weights in lengths.items():
        for name, share in shared_out(rounded.get(material, ZERO), weights, step).items():
            parts.setdefault(name, []).append(share if material in known else None)
    orders = {name: _sum(shares) for name, shares in parts.items()}
    return Column({material: rounded.get(material) for material in exact}, orders, _sum(orders.values()))


def _sum(figures: Iterable[Fraction | None]) -> Fraction | None:
    listed = list(figures)
    return None if None in listed or not listed else sum(filter(None, listed), ZERO)
