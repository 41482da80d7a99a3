"""A shop's own orders as benchmark sets: a material to an instance, with its stock, saw and rules."""

import hashlib
import time
from collections.abc import Iterable, Iterator
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from ..bounds import is_short
from ..errors import BinsightError, InputError
from ..experiments.wording import listed
from ..model import Instance
from ..orders.order import Order
from ..orders.parcels import fold_any
from ..runs.store import Store
from ..shop.saved import Entry, SavedPlans
from .sets import BenchmarkSet

OUR_ORDERS = "Our orders"
MOST_PLANS = 500  # the newest; each has to be read and folded before a comparison starts
_MONTHS = 12  # the latest with plans, each of which is a set too
_NAMED = 5  # in a note on what is left out


class Selection(NamedTuple):
    """The saved plans of one set."""

    plans: tuple[Entry, ...]
    in_bars: bool = False  # also the materials without prices, and so none in money
    lacks_older: bool = False

    @property
    def digest(self) -> str:
        """What changes when a plan is saved, renamed, revised or deleted."""
        return hashlib.sha256(repr([(plan.id, plan.name) for plan in self.plans]).encode()).hexdigest()[:24]


class _Material(NamedTuple):
    instance: Instance
    money: Fraction | None  # one step of its cost, if it has prices

    @property
    def bars(self) -> Fraction:
        """One step of its cost, as a share of its dearest bar."""
        return Fraction(1, max(1, *(stock.price for stock in self.instance.stock)))


def selections(store: Store) -> dict[str, Selection]:
    """Return the sets that the saved plans make, by name. No plan is opened for this."""
    newest = SavedPlans(store).search(most=MOST_PLANS + 1)
    plans = tuple(plan for plan in newest[:MOST_PLANS] if plan.state != "withdrawn")
    if not plans:
        return {}
    cut_month = _month(newest[MOST_PLANS]) if len(newest) > MOST_PLANS else ""
    found = {
        OUR_ORDERS: Selection(plans, lacks_older=bool(cut_month)),
        f"{OUR_ORDERS}, in bars": Selection(plans, in_bars=True, lacks_older=bool(cut_month)),
    }
    for month in list(dict.fromkeys(map(_month, plans)))[:_MONTHS]:
        of_month = tuple(plan for plan in plans if _month(plan) == month)
        found[f"{OUR_ORDERS}, {month}"] = Selection(of_month, lacks_older=month == cut_month)
    return found


def _month(plan: Entry) -> str:
    return time.strftime("%Y-%m", time.localtime(plan.saved))


def saved_set(store: Store, name: str, selection: Selection) -> BenchmarkSet:
    """Return the whole orders of saved plans as a set."""
    notes = [f"Only the newest {MOST_PLANS:,} saved plans are read."] if selection.lacks_older else []

    def orders() -> Iterator[tuple[str, Order]]:
        for plan in selection.plans:
            try:
                yield plan.name, SavedPlans(store).order(plan.id)
            except BinsightError as error:
                notes.append(f"{plan.name} is left out. {error}")

    found = order_set(name, orders(), selection.in_bars)
    return replace(found, notes=(*notes, *found.notes))


def order_set(name: str, orders: Iterable[tuple[str, Order]], in_bars: bool = False) -> BenchmarkSet:
    """Return named orders as a set. Money and bars cannot be added, so with any prices it has only priced materials."""
    materials, short = [], []
    for title, order in orders:
        for material in order.materials:
            label = f"{title}: {material}" if material else title
            if folded := _whole_material(order, material, label):
                materials.append(folded)
            else:
                short.append(label)
    notes = [f"Left out, as the stock cannot hold every piece: {_some(short)}."] if short else []
    if not materials:
        raise InputError(f"{name} has nothing to compare. {' '.join(notes)}".strip())
    priced = [] if in_bars else [each for each in materials if each.money is not None]
    if priced and (unpriced := [each.instance.name for each in materials if each.money is None]):
        notes.append(f"Left out, as they have no prices: {_some(unpriced)}. The set in bars has them.")
    instances = tuple(each.instance for each in priced or materials)
    steps = [each.money for each in priced if each.money is not None] or [each.bars for each in materials]
    return BenchmarkSet(name, instances, cost_steps=tuple(steps), in_money=bool(priced), notes=tuple(notes))


def _whole_material(order: Order, material: str, label: str) -> _Material | None:
    stock, cost_kind = order.priced_stock(material)
    folded, set_aside = fold_any(order, material, order.materials[material], stock)
    if folded is None or set_aside or is_short(folded.instance):
        return None
    has_prices = cost_kind == "price" and material not in order.unpriced
    return _Material(replace(folded.instance, name=label), folded.price_step if has_prices else None)


def _some(names: list[str]) -> str:
    more = [f"{len(names) - _NAMED:,} more"] if len(names) > _NAMED else []
    return listed([*names[:_NAMED], *more])
