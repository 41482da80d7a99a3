"""A change to a released plan: cut bars stay, so do the bars that need not change, and only the rest is planned."""

import json
import sqlite3
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from ..errors import InputError
from ..orders.bars import Bar, bar_at
from ..orders.numbering import BarNumbers
from ..orders.order import Order, Supply
from ..orders.plan import Plan
from ..runs.store import Store
from . import booking, late
from .booking import Taken
from .document import order_document
from .floor import Work, release, work_on
from .keeping import Kept, keep_bars
from .late import LateTick
from .matching import match_rack
from .rack import Rack
from .rack.holdings import rack_key
from .rack.ledger import Event, material_called
from .saved import Entry, SavedPlans, entry_of, insert, pack, revisions_of
from .uncut import Uncut, uncut

_GONE_ON = "The work on this plan has gone on meanwhile. Plan again, so that nothing is cut twice."


class Findings(NamedTuple):
    """What the floor has found out. It is booked together with the revision that takes account of it."""

    late: tuple[LateTick, ...] = ()  # these bars were cut after all
    missing: tuple[str, int] | None = None  # the revision and the bar whose offcut cannot be found


class Remainder(NamedTuple):
    """What is left to cut of an order, as of one moment of the work on its plan."""

    whole: Order
    works: tuple[Work, ...]  # on each revision, as it stood
    kept: Kept
    dropped: BarNumbers  # the uncut bars that cannot stay
    notes: tuple[str, ...]
    findings: Findings
    lost: Bar | None  # whose offcut is missing

    @property
    def after(self) -> Entry:
        """The revision that is to be replaced."""
        return self.works[-1].entry

    @property
    def order(self) -> Order | None:
        """What has to be planned. None where the bars that stay hold all that is left."""
        return self.kept.to_plan

    def revision(self, found: Plan | None) -> Plan:
        """Return the bars that stay, with those of a plan for `order`."""
        return self.kept.joined(found)


class Revisions:
    """Revising the plans in one store. Every method may raise `StoreError`."""

    def __init__(self, store: Store) -> None:
        self._store = store
        self._plans = SavedPlans(store)

    def remainder(
        self, plan_id: str, whole: Order | None = None, findings: Findings | None = None, keeps_bars: bool = True
    ) -> Remainder:
        """Take what is cut, and the bars that can stay, from a changed order.

        Without one it is the plan's own order with the rack as it is now: the way to plan spoiled pieces again.
        """
        findings = findings or Findings()
        with self._store.read() as connection:
            works = _works(connection, plan_id)
        latest, plans = works[-1].entry, {work.entry.id: self._plans.load(work.entry.id) for work in works}
        if latest.state == "draft":
            raise InputError("Only a released plan is revised; a draft can simply be saved again.")
        if findings != Findings() and latest.state == "withdrawn":
            raise InputError("This plan is withdrawn. Release it again first.")
        lost = _missing_bar(plans[latest.id], works[-1], findings.missing)
        whole = whole or self._with_the_rack_now(self._plans.order(latest.id), latest.id)
        if gone := _gone_stock(plans, findings.late, lost):
            whole = _without_stock(whole, gone)
        with self._store.read() as connection:
            names = {name for order in (whole, *(plan.order for plan in plans.values())) for name in order.materials}
            materials = {name: material_called(connection, name) or rack_key(name) for name in names}

        left = uncut(whole, [(plans[work.entry.id], _with_late(work, findings.late)) for work in works], materials)
        open_bars = plans[latest.id].bars.without(BarNumbers.of(works[-1].cut))
        if left.order:
            candidates = open_bars.without(BarNumbers.of([lost.number] if lost else []))
            kept = keep_bars(list(plans.values()), candidates if keeps_bars else BarNumbers(), left.order, materials)
        elif findings.late or (latest.left_out and not open_bars):  # the list no longer wants what was left out
            kept = Kept(whole, {}, None, 0, 0)
        else:
            raise _all_cut(latest, left)
        staying = BarNumbers.joining(
            run for patterns in kept.patterns.values() for each in patterns for run in each.numbers.bars.runs
        )
        return Remainder(whole, works, kept, open_bars.without(staying), left.notes, findings, lost)

    def release(self, remainder: Remainder, found: Plan | None) -> Entry:
        """Release the bars that stay, with a plan for the remainder's order, as the next revision; or raise `Taken`."""
        plan = remainder.revision(found)
        packed = pack(plan, remainder.after.name, remainder.whole)
        whole = json.dumps(order_document(remainder.whole), separators=(",", ":"))
        with self._store.write() as connection:
            ticked = _ticked_meanwhile(connection, remainder, plan)
            old = entry_of(connection, remainder.after.id)
            event = Event(connection, "floor", f"Revised “{old.name}”")
            booking.free(event, old.id)
            _book_late(event, old, remainder.findings.late)
            if old.state == "finished" and not plan.totals.bars and not plan.totals.unplaced:
                return entry_of(connection, old.id)
            connection.execute(
                "UPDATE progress SET state = 'revised', spoiled = 0, cut = cut - ? WHERE plan = ?",
                (len(ticked), old.id),
            )
            connection.execute(
                "UPDATE spoiled SET replanned = 1 WHERE plan IN (SELECT plan FROM progress WHERE family = ?)",
                (old.family,),
            )
            new = insert(connection, packed, after=entry_of(connection, old.id))
            connection.execute("INSERT INTO revised_orders VALUES (?, ?)", (new.id, whole))
            booking.record_patterns(event, new.id, plan, before=old.id)
            moves = [(new.id, old.id, bar) for bar in ticked]
            connection.executemany("UPDATE cuts SET plan = ? WHERE plan = ? AND bar = ?", moves)
            connection.execute("UPDATE progress SET cut = ? WHERE plan = ?", (len(ticked), new.id))
            new = release(event, new, plan)
            if remainder.lost and (holding_id := remainder.lost.pattern.stock.entry):
                _write_off(connection, holding_id, old.name)
            return new

    def _with_the_rack_now(self, order: Order, plan_id: str) -> Order:
        """Typed stock stays. Offcuts come from the rack afresh, and so do the sizes that came from there."""
        settings, rack = order.settings, Rack(self._store)
        chosen = rack.names_of({supply.material: supply.entry for supply in settings.stock if supply.entry})
        matched = match_rack(order.item_list, rack, chosen, revising=plan_id)
        if matched.item_list.notation != order.notation:  # bare numbers, which the rack has nothing to do with
            matched = matched._replace(item_list=order.item_list, stock=())
        bought = {supply.material for supply in settings.stock if supply.entry and not supply.offcut}
        typed = [supply for supply in settings.stock if not supply.entry]
        typed_offcuts = {(supply.material, supply.size) for supply in typed if supply.offcut}  # may be kept by now
        fresh = [
            supply
            for supply in matched.stock
            if (supply.offcut and typed_offcuts.isdisjoint({(supply.material, supply.size), ("", supply.size)}))
            or (not supply.offcut and supply.material in bought)
        ]
        return Order(matched.item_list, replace(settings, stock=(*typed, *fresh)))


def _works(connection: sqlite3.Connection, plan_id: str) -> tuple[Work, ...]:
    return tuple(work_on(connection, entry.id) for entry in revisions_of(connection, plan_id))


def _with_late(work: Work, ticks: Sequence[LateTick]) -> Work:
    return work._replace(cut=work.cut | {tick.bar: tick.time for tick in ticks if tick.plan == work.entry.id})


def _all_cut(latest: Entry, left: Uncut) -> InputError:
    said = ["All of this list is cut already."]
    if latest.state == "released":
        said.append("Withdraw the plan to free what it still holds.")
    return InputError(" ".join(filter(None, [*said, left.altered])))


def _missing_bar(plan: Plan, work: Work, missing: tuple[str, int] | None) -> Bar | None:
    """Return the bar of the newest revision whose offcut is missing."""
    if missing is None:
        return None
    plan_id, number = missing
    if plan_id != work.entry.id and number not in plan.kept_bars:
        raise InputError(f"A revision has taken bar {number} out meanwhile.")
    bar = bar_at(plan, number)
    if not bar.pattern.stock.offcut or number in work.cut:
        raise InputError(f"Bar {number} is not an offcut that has yet to be cut.")
    return bar


def _gone_stock(plans: dict[str, Plan], ticks: Sequence[LateTick], lost: Bar | None) -> list[Supply]:
    """Return the stock that an order counts, though it is not there. Typed stock that was cut is left to `uncut`."""
    cut = (bar_at(plans[tick.plan], tick.bar).pattern.stock for tick in ticks)
    gone = [supply for supply in cut if supply.entry]
    return [*gone, lost.pattern.stock._replace(material=lost.material)] if lost else gone


def _without_stock(order: Order, gone: Sequence[Supply]) -> Order:
    """Take one bar off an order's stock for each of `gone`."""

    def key(supply: Supply) -> int | tuple[bool, Fraction, str]:
        return supply.entry or (supply.offcut, supply.size, supply.material if len(order.materials) > 1 else "")

    left, stock = Counter(map(key, gone)), []
    for supply in order.settings.stock:
        taken = min(supply.count or 0, left[key(supply)])
        left[key(supply)] -= taken
        stock.append(supply._replace(count=supply.count - taken) if supply.count else supply)
    with_stock = {supply.material for supply in stock if supply.count != 0}  # an order needs a line for each material
    stock = [each for each in stock if each.count != 0 or not each.offcut or with_stock.isdisjoint({each.material, ""})]
    return Order(order.item_list, replace(order.settings, stock=tuple(stock)))


def _ticked_meanwhile(connection: sqlite3.Connection, remainder: Remainder, plan: Plan) -> list[int]:
    """Return the kept bars that were ticked while the revision was planned. Any other work since raises `Taken`."""
    works, then = _works(connection, remainder.after.id), remainder.works
    ticked = [bar for bar in works[-1].cut if bar not in then[-1].cut]
    expected = [(set(work.cut), work.spoiled) for work in then]
    expected[-1][0].update(ticked)
    is_as_expected = [(set(work.cut), work.spoiled) for work in works] == expected
    is_stopped_since = works[-1].entry.state == "withdrawn" and remainder.after.state != "withdrawn"
    if is_stopped_since or not is_as_expected or any(bar not in plan.kept_bars for bar in ticked):
        raise Taken(_GONE_ON)
    if not set(remainder.findings.late) <= set(late.waiting(connection, remainder.after.family)):
        raise Taken(_GONE_ON)
    return ticked


def _book_late(event: Event, latest: Entry, ticks: Sequence[LateTick]) -> None:
    """Count each bar as cut under the revision that had it."""
    connection = event.connection
    for tick in ticks:
        late.forget(connection, tick.plan, tick.bar)
        connection.execute("INSERT INTO cuts (plan, bar, time) VALUES (?, ?, ?)", tick)
        booking.book_cut(event, *tick, is_reserved=False)
        connection.execute("UPDATE progress SET cut = cut + 1 WHERE plan = ?", (tick.plan,))
        connection.execute(
            "UPDATE progress SET cut_before = cut_before + 1 WHERE family = ? AND revision > ?",
            (latest.family, entry_of(connection, tick.plan).revision),
        )


def _write_off(connection: sqlite3.Connection, holding_id: int, plan_name: str) -> None:
    """A missing offcut leaves the rack as an edit, so that Undo brings it back if it turns up."""
    event = Event(connection, "edit", f"Removed an offcut that was missing for “{plan_name}”")
    event.change("holdings", holding_id, on_hand=-event.holding(holding_id).on_hand, listed=False)
