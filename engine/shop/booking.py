"""What releasing a plan and cutting its bars do to the rack and to the figures. All of it runs inside a transaction."""

import sqlite3
from collections import Counter
from collections.abc import Iterable, Iterator
from datetime import date, timedelta
from fractions import Fraction

from ..errors import InputError
from ..orders.buying import line_of, sources
from ..orders.order import Supply
from ..orders.plan import MaterialPlan, Plan
from ..readers.values.measures import UNITS, Size
from .rack.holdings import Holding, holding, is_same_size, magnitude, material_title, size_text
from .rack.ledger import Event
from .rack.shelves import holders, namesake, reserved_by
from .savings import Savings, Worth

_BASE_UNITS = {"length": "mm", "weight": "g", "volume": "ml"}
_MOST_NAMED = 3  # in a refusal
_PATTERN_COLUMNS = (
    *("plan", "first", "bars", "material", "holding", "offcut"),
    *("unit", "style", "stock", "load", "kept", "first_number", "price", *Worth._fields),
)


class Taken(InputError):
    """The rack, or the work on a plan, is no longer as it was when the plan was made. Planning again cures it."""


def reserve(event: Event, plan_id: str, plan: Plan) -> None:
    """Reserve the stock of every bar that is not booked as cut, or say who has it."""
    connection = event.connection
    if not connection.execute("SELECT 1 FROM released_patterns WHERE plan = ?", (plan_id,)).fetchone():
        record_patterns(event, plan_id, plan)
    rows = connection.execute(
        "SELECT holding, stock, unit, style, bars - (SELECT count(week) FROM cuts"
        "  WHERE cuts.plan = p.plan AND bar >= first AND bar < first + bars)"
        " FROM released_patterns AS p WHERE plan = ? AND holding IS NOT NULL",
        (plan_id,),
    )
    needed: Counter[tuple[int, Size]] = Counter()
    for holding_id, size, unit, style, bars in rows.fetchall():
        needed[holding_id, Size(Fraction(size), unit, style)] += bars
    of_the_rack = {pattern.stock.entry for _, _, pattern in plan.numbered}
    to_buy = Counter[int | None]()
    for source in (each for part in plan.materials for each in sources(plan.order, part)):
        to_buy[source.supply.entry] += source.to_buy
    faults = []
    for (holding_id, size), bars in (+needed).items():
        found = event.holding(holding_id)
        on_hand = bars - to_buy[holding_id] if found.buy_more else bars  # as the plan has it
        if holding_id in of_the_rack and (fault := _why_not(connection, found, size, on_hand)):
            faults.append(fault)
        else:
            event.change("holdings", holding_id, reserved=bars)
    if faults:
        more = f" And {len(faults) - _MOST_NAMED:,} more." if len(faults) > _MOST_NAMED else ""
        raise Taken(f"{' '.join(faults[:_MOST_NAMED])}{more} Plan again with what the rack has now.")


def free(event: Event, plan_id: str) -> None:
    """Give back what a released plan has reserved."""
    for holding_id, bars in reserved_by(event.connection, plan_id).items():
        event.change("holdings", holding_id, reserved=-bars)


def book_cut(event: Event, plan_id: str, bar: int, time: float, is_reserved: bool = True) -> None:
    """A bar leaves the rack, and its kept rest enters it.

    An offcut that another plan has reserved since stays on the books, until that plan finds it missing.
    """
    pattern, taken, rest = _pattern(event.connection, plan_id, bar), 0, None
    if pattern["holding"]:
        stock = event.holding(pattern["holding"])
        is_anothers = stock.offcut and stock.reserved and not is_reserved
        taken = 0 if is_anothers else min(1, stock.on_hand)  # or it was bought for the plan
        event.change("holdings", stock.id, on_hand=-taken, reserved=-1 if is_reserved else 0)
    if pattern["kept"]:
        rest = _rest(event, pattern, str(pattern["first_number"] + bar - pattern["first"]))
        event.change("materials", pattern["material"], listed=True)
        event.change("holdings", rest.id, on_hand=1 - rest.on_hand, listed=True)
    day = date.fromtimestamp(time)
    week = (day - timedelta(days=day.weekday())).isoformat()
    event.connection.execute(
        "UPDATE cuts SET week = ?, taken = ?, rest = ? WHERE plan = ? AND bar = ?",
        (week, taken, rest and rest.id, plan_id, bar),
    )
    _count(event.connection, week, pattern, 1, Fraction(pattern["load"]))


def take_back(event: Event, cut: sqlite3.Row, is_reserving: bool) -> None:
    """Undo `book_cut`, unless another plan relies on it."""
    connection = event.connection
    pattern = _pattern(connection, cut["plan"], cut["bar"])
    if cut["rest"]:
        rest = event.holding(cut["rest"])
        if rest.reserved or (rest.listed and not rest.on_hand):
            fate = _fate(connection, rest)
            raise InputError(f"Bar {cut['bar']} stays ticked, since its rest, {rest.title}, {fate}.")
        _check_number(connection, cut, rest, str(pattern["first_number"] + cut["bar"] - pattern["first"]))
        event.change("holdings", rest.id, on_hand=-rest.on_hand, listed=False)
    if pattern["holding"]:
        stock = event.holding(pattern["holding"])
        if stock.offcut and (stock.reserved or not is_same_size(stock.size, _size(pattern, "stock"))):
            raise InputError(f"Bar {cut['bar']} stays ticked, since {stock.title} has been entered again since.")
        _check_number(connection, cut, stock, stock.number)
        back = 1 - stock.on_hand if stock.offcut else cut["taken"] * stock.counted
        event.change("holdings", stock.id, on_hand=back, reserved=int(is_reserving), listed=stock.listed or back > 0)
        if back:
            event.change("materials", stock.material, listed=True)
    _count(connection, cut["week"], pattern, -1, -Fraction(pattern["load"]))


def _check_number(connection: sqlite3.Connection, cut: sqlite3.Row, offcut: Holding, number: str) -> None:
    """A bar that is uncut again needs its own number back, and that of its rest."""
    if other := namesake(connection, offcut, number):
        raise InputError(f"Bar {cut['bar']} stays ticked, since {other.title} needs another number first.")


def book_spoiled(connection: sqlite3.Connection, cut: sqlite3.Row, size: Fraction) -> None:
    """Count a piece as scrap; with a size below zero, as good again."""
    _count(connection, cut["week"], _pattern(connection, cut["plan"], cut["bar"]), 0, -size)


def has_bar(connection: sqlite3.Connection, plan_id: str, bar: int) -> bool:
    """Whether a plan that has been released has a bar of this number."""
    pattern = _pattern(connection, plan_id, bar)
    return pattern is not None and bar < pattern["first"] + pattern["bars"]


def record_patterns(event: Event, plan_id: str, plan: Plan, before: str = "") -> None:
    """Store what a tick needs. Bars that are kept from the revision `before` keep their rests' numbers too."""
    connection, notation, rows = event.connection, plan.order.notation, []
    parts = [part for part in plan.materials if part.patterns]
    materials = {part.material: _material(event, part) for part in parts}
    savings = {part.material: Savings(plan.order, part) for part in parts}
    typed = {
        part.material: Counter(
            {each.supply: each.on_hand for each in sources(plan.order, part) if not each.supply.entry}
        )
        for part in parts
    }
    kept_rests = sum(pattern.bars for part in parts for pattern in part.patterns[: part.kept] if pattern.reusable)
    next_number = event.take_numbers(plan.totals.reusable_rests - kept_rests)
    for run, position in plan.runs:
        _, part, pattern = plan.numbered[position]
        if run.start in plan.kept_bars:
            connection.execute("INSERT INTO kept_bars VALUES (?, ?, ?)", (plan_id, run.start, len(run)))
            old = _pattern(connection, before, run.start)
            number = old["first_number"] + run.start - old["first"] if pattern.reusable else 0
            worth = Worth._make(old[name] for name in Worth._fields)
        else:
            number, worth = next_number, savings[part.material].of(pattern)
            next_number += len(run) if pattern.reusable else 0
        stock, material = pattern.stock, materials[part.material]
        price, size = savings[part.material].price(pattern), Size(stock.size, notation.unit, notation.style)
        for bars, row in _by_holding(event, run, material, stock, size, typed[part.material]):
            rest = (str(pattern.rest), number + bars.start - run.start) if pattern.reusable else (None, None)
            sizes = (notation.unit, notation.style, str(stock.size), str(pattern.load), *rest)
            money = (None if price is None else str(price), *worth)
            rows.append((plan_id, bars.start, len(bars), material, row, stock.offcut, *sizes, *money))
    marks = ", ".join("?" * len(_PATTERN_COLUMNS))
    connection.executemany(f"INSERT INTO released_patterns ({', '.join(_PATTERN_COLUMNS)}) VALUES ({marks})", rows)


def _by_holding(
    event: Event, run: range, material: int, stock: Supply, size: Size, typed: Counter[Supply]
) -> Iterator[tuple[range, int | None]]:
    """Yield a run's bars with their holding. The rack does not know typed stock on hand; `typed` counts it down."""
    on_hand = min(len(run), typed[line_of(stock)])
    typed[line_of(stock)] -= on_hand
    if on_hand:
        yield run[:on_hand], None
    if on_hand < len(run):
        yield run[on_hand:], stock.entry or _to_buy(event, material, size)


def _material(event: Event, part: MaterialPlan) -> int:
    """Return the rack's material: that of the plan's stock, else the one that the list's name stands for."""
    entries = [holding(event.connection, supply.entry) for supply, _ in part.stock_used if supply.entry]
    if None in entries:
        raise Taken("This plan was made with another rack. Plan again with what this one has.")
    return next((entry.material for entry in entries if entry), None) or event.material_called(part.material)


def _to_buy(event: Event, material: int, size: Size) -> int:
    """Typed bars that have to be bought get a holding that is not listed, so that they are among what is to buy."""
    rows = event.connection.execute("SELECT * FROM holdings WHERE material = ? AND NOT offcut", (material,))
    known = (each.id for each in map(Holding.of, rows) if each.size[:2] == size[:2] and each.on_hand <= each.reserved)
    return next(known, None) or event.new_holding(material, size, offcut=False)


def _why_not(connection: sqlite3.Connection, found: Holding, size: Size, bars: int) -> str:
    (name,) = connection.execute("SELECT name FROM materials WHERE id = ?", (found.material,)).fetchone()
    start, spare = f"{material_title(name)}: ", max(0, found.on_hand - found.reserved)
    if not found.listed:
        return f"{start}{found.title} is no longer in the rack."
    if not is_same_size(found.size, size):
        return f"{start}{size_text(size)} has been changed to {size_text(found.size)}."
    if not found.counted or spare >= bars:
        return ""
    if found.offcut:
        return f"{start}{found.title} {_fate(connection, found)}."
    others = f"; the others {_fate(connection, found).replace('is ', 'are ', 1)}" if found.reserved else ""
    return f"{start}the plan needs {bars:,} of {found.title}, and the rack has {spare:,} free{others}."


def _fate(connection: sqlite3.Connection, found: Holding) -> str:
    """Say for which plans a holding is reserved, or else for which it was cut."""
    if found.reserved:
        return f"is reserved for {_quoted(holders(connection, found.id))}"
    rows = connection.execute(
        "SELECT name FROM released_patterns AS p JOIN plans ON id = p.plan"
        " JOIN cuts ON cuts.plan = p.plan AND bar >= first AND bar < first + bars WHERE holding = ?",
        (found.id,),
    ).fetchall()
    return f"has been cut for {_quoted(name for (name,) in rows)}" if rows else "has been cut"


def _quoted(names: Iterable[str]) -> str:
    return " and ".join(f"“{name}”" for name in list(names)[:_MOST_NAMED]) or "this plan's other bars"


def _pattern(connection: sqlite3.Connection, plan_id: str, bar: int) -> sqlite3.Row:
    query = "SELECT * FROM released_patterns WHERE plan = ? AND first <= ? ORDER BY first DESC LIMIT 1"
    row: sqlite3.Row = connection.execute(query, (plan_id, bar)).fetchone()
    return row


def _size(pattern: sqlite3.Row, column: str) -> Size:
    return Size(Fraction(pattern[column]), pattern["unit"], pattern["style"])


def _rest(event: Event, pattern: sqlite3.Row, number: str) -> Holding:
    """The offcut is there already if the tick was taken back before, or if somebody has entered it by hand."""
    size, material = _size(pattern, "kept"), pattern["material"]
    rows = event.connection.execute(
        "SELECT * FROM holdings WHERE material = ? AND offcut = 1 AND number = ? ORDER BY on_hand DESC",
        (material, number),
    )
    known = (each for each in map(Holding.of, rows.fetchall()) if is_same_size(each.size, size))
    return next(known, None) or event.holding(event.new_holding(material, size, offcut=True, number=number))


def _count(connection: sqlite3.Connection, week: str, pattern: sqlite3.Row, bars: int, pieces: Fraction) -> None:
    """Add bars of a pattern, and a sum of good pieces, to a week's figures."""
    unit = pattern["unit"]
    scale = magnitude(Size(Fraction(1), unit))
    sizes = (bars * Fraction(pattern["stock"]), pieces, bars * Fraction(pattern["kept"] or 0), bars * pattern["saved"])
    counts = (bars, bars * pattern["offcut"], bars * bool(pattern["kept"]))
    columns = ["bars", "offcuts_used", "offcuts_made", "stock", "pieces", "kept", "saved"]
    columns += ["priced_bars", "saved_money", "reused_money"]
    money = (0, 0, 0)
    if pattern["saved_money"] is not None:
        money = (bars, bars * pattern["saved_money"], bars * pattern["reused_money"])
    connection.execute(
        f"INSERT INTO weeks (week, material, unit, {', '.join(columns)}) VALUES (?, ?, ?{', ?' * len(columns)})"
        " ON CONFLICT (week, material, unit) DO UPDATE SET "
        + ", ".join(f"{name} = {name} + excluded.{name}" for name in columns),
        (
            week,
            pattern["material"],
            unit and _BASE_UNITS[UNITS[unit].measure],
            *counts,
            *(float(s * scale) for s in sizes),
            *money,
        ),
    )
