"""What the released plans need beyond the rack, and booking its delivery.

Bars on hand serve the plans in the order in which those were saved, as each was planned with what the earlier ones
had left. So what is short is the latest plans', at their prices, and agrees with their PDFs.
"""

import sqlite3
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

from ..errors import InputError
from ..limits import MAX_ITEMS
from ..messages import Message, plural, say
from ..readers.values.measures import Size
from ..readers.values.rates import metres
from ..runs.store import Store
from ..spreadsheets import csv_bytes
from .rack.holdings import Holding, magnitude, mass_in, material_title, size_text
from .rack.ledger import Event
from .rack.shelves import natural

_SHORT = (
    "SELECT holdings.*, name, mass FROM holdings JOIN materials ON materials.id = material WHERE reserved > on_hand"
)
_UNCUT = (
    "SELECT holding, progress.plan, price, p.bars - (SELECT count(*) FROM cuts"
    "  WHERE cuts.plan = p.plan AND bar >= first AND bar < first + p.bars)"
    " FROM progress CROSS JOIN released_patterns AS p USING (plan)"
    " WHERE state = 'released' AND NOT offcut ORDER BY progress.saved DESC, progress.rowid DESC"
)


class Purchase(NamedTuple):
    """Bars of one size that released plans have yet to cut, and that are not on hand."""

    holding: int
    material: str
    size: Size
    name: str  # such as a truck's
    bars: int
    cost: Fraction | None
    mass: Fraction | None  # in kg
    plans: Mapping[str, int]  # how many of the bars each plan waits for, by its id

    @property
    def title(self) -> str:
        """`6000 mm`, or `Artic (24 t)`."""
        return f"{self.name} ({size_text(self.size)})" if self.name else size_text(self.size)


class _Need(NamedTuple):
    plan: str
    price: Fraction | None
    bars: int


class Purchases:
    """The purchases of one store. Every method may raise `StoreError`."""

    def __init__(self, store: Store) -> None:
        self._store = store

    def to_buy(self) -> list[Purchase]:
        """Return what to buy for the released plans, by material and longest first."""
        with self._store.read() as connection:
            return _to_buy(connection)

    def deliver(self, arrived: Sequence[tuple[Purchase, int]]) -> Message:
        """Put bars in the rack, as one change that can be undone. Each purchase is as its user saw it.

        A size that had no count gets one, and can still be bought.
        """
        arrived = [(purchase, bars) for purchase, bars in arrived if bars]
        if not arrived or not all(0 < bars <= MAX_ITEMS for _, bars in arrived):
            raise InputError(say("Give the number of bars that have come, from 1 to {most}.", most=MAX_ITEMS))
        total = sum(bars for _, bars in arrived)
        with self._store.write() as connection:
            event = Event(connection, "edit", str(plural("Delivery of {count} bar", "Delivery of {count} bars", total)))
            for purchase, bars in arrived:
                _take_in(event, purchase, bars)
        return plural("{count} bar is in the rack.", "{count} bars are in the rack.", total)


def total_cost(purchases: Iterable[Purchase]) -> Fraction:
    """Add up the purchases that have a price."""
    return sum((each.cost for each in purchases if each.cost), Fraction(0))


def purchase_list(purchases: Iterable[Purchase]) -> bytes:
    """Return a CSV for the supplier."""
    header = [say("Material"), say("Size"), say("Bars"), say("Mass (kg)"), say("Price"), say("Cost")]
    rows = (
        [
            material_title(each.material),
            each.title,
            each.bars,
            _rounded(each.mass, 1),
            _rounded(each.cost and each.cost / each.bars, 4),
            _rounded(each.cost, 2),
        ]
        for each in purchases
    )
    return csv_bytes(list(map(str, header)), rows)


def _rounded(number: Fraction | None, places: int) -> float | None:
    return None if number is None else float(round(number, places))


def _to_buy(connection: sqlite3.Connection) -> list[Purchase]:
    short = connection.execute(_SHORT).fetchall()
    needs: dict[int, list[_Need]] = {row["id"]: [] for row in short}
    for holding_id, plan, price, bars in connection.execute(_UNCUT) if short else ():
        if bars and holding_id in needs:
            needs[holding_id].append(_Need(plan, price and Fraction(price), bars))
    purchases = (_purchase(Holding.of(row), row["name"], mass_in(row), needs[row["id"]]) for row in short)
    return sorted(purchases, key=lambda each: (natural(each.material), -magnitude(each.size)))


def _purchase(held: Holding, material: str, mass: Fraction | None, needs: Iterable[_Need]) -> Purchase:
    """A plan that had no price takes the rack's."""
    bars = left = held.reserved - held.on_hand
    plans, prices = Counter[str](), Counter[Fraction | None]()
    for need in needs:
        if taken := min(left, need.bars):
            plans[need.plan] += taken
            prices[held.bar_price(mass) if need.price is None else need.price] += taken
            left -= taken
    cost = None if None in prices else sum((price * n for price, n in prices.items() if price), Fraction(0))
    length = metres(held.size)
    weight = bars * length * mass if length and mass else None
    return Purchase(held.id, material, held.size, held.name, bars, cost, weight, plans)


def _take_in(event: Event, seen: Purchase, bars: int) -> None:
    held = event.holding(seen.holding)
    if held.reserved - held.on_hand != seen.bars:
        raise InputError(
            say(
                "What is to be bought of {material} has changed meanwhile, so nothing is booked. "
                "A colleague may have booked this delivery: look at the list again.",
                material=material_title(seen.material),
            )
        )
    event.change("materials", held.material, listed=True)
    if not held.listed and seen.cost is not None:  # it was typed for a plan, and the rack has no price for it
        event.change("holdings", held.id, price=str(seen.cost / seen.bars), rate=None)
    buy_more = held.can_be_bought or not held.listed
    event.change("holdings", held.id, on_hand=bars, listed=True, counted=True, buy_more=buy_more)
