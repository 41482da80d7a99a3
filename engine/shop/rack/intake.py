"""Taking rows of stock into the rack. A row that matches a holding is that holding, so nothing is ever doubled."""

import json
from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Iterator
from typing import NamedTuple

from ...orders.bin_rules import limits_document
from ...readers.stock.rows import StockRow
from .holdings import (
    IN_THE_RACK,
    Holding,
    is_same_size,
    magnitude,
    material_title,
    rack_key,
    size_columns,
    size_text,
)
from .ledger import Event
from .promises import promises

_MOST_NOTES = 20
_MOST_NAMED = 6  # offcuts in one note


class Outcome(NamedTuple):
    """What a change did to the rack, and where it could not do as it was told."""

    sentence: str
    notes: tuple[str, ...] = ()
    numbers: tuple[str, ...] = ()  # of the offcuts that it added


class Intake:
    """Brings holdings into line with rows, and keeps count."""

    def __init__(self, event: Event) -> None:
        self._event = event
        self._tally: Counter[str] = Counter()
        self._notes: list[str] = []
        self._numbers: list[str] = []  # of the offcuts that are added
        self._gone: list[str] = []  # offcuts that a file does not list
        self._back: list[str] = []  # offcuts that it lists, and that are as long as one which has been cut

    def take(self, rows: Iterable[StockRow], *, replacing: bool) -> None:
        """Take rows in. With `replacing` they become all that their materials have, but for what is reserved."""
        event, grouped = self._event, dict[int, list[StockRow]]()
        materials: dict[str, int] = {}
        for row in rows:
            event.pass_over(row.number)
            if row.material not in materials:
                materials[row.material] = self._material(row.material, own_name=replacing)
            grouped.setdefault(materials[row.material], []).extend(one_by_one(row))
        for material, listed in grouped.items():
            if mass := next((row.mass for row in listed if row.mass), None):
                event.change("materials", material, mass=str(mass))
            wanted = self._with_free_numbers(material, listed)
            pairs, others = _matched(wanted, self._candidates(material, wanted))
            self._back += self._cut_before(material, [row for row, known in pairs if not _is_there(known)])
            for row, known in pairs:
                self.put(material, row if replacing else _at_least(row, known), known)
            for known in others if replacing else ():
                self.remove(known, listed[0].material)

    def put(self, material: int, row: StockRow, known: Holding | None) -> None:
        """Make one holding what a row says."""
        event, is_new = self._event, not _is_there(known)
        if known is None:
            number = row.number or (str(event.take_numbers(1)) if row.offcut else "")
            known = event.holding(event.new_holding(material, row.size, row.offcut, number))
        size, number = row.size if row.size.unit or not is_same_size(row.size, known.size) else known.size, row.number
        if known.reserved and not is_same_size(size, known.size):
            self._note(row.material, f"{known.title} is reserved for a plan, so it is not made {size_text(size)}")
            size = known.size
        if known.reserved and number not in ("", known.number):
            self._note(row.material, f"{known.title} is reserved for a plan, so it keeps its number")
            number = ""
        buy_more = known.buy_more and not is_new if row.buy_more is None else row.buy_more
        if row.count is not None and row.count < known.reserved and not buy_more:
            self._note(row.material, f"released plans need {known.reserved:,} of {known.title}, more than are on hand")
        changed = event.change(
            "holdings",
            known.id,
            on_hand=(row.count or 0) - known.on_hand,
            listed=True,
            counted=row.count is not None,
            number=number or known.number,
            buy_more=buy_more and row.count is not None and not row.offcut,
            price=None if row.price is None or row.rate else str(row.price),
            rate=row.rate and row.rate.stored,
            stock_name=row.name,
            limits=json.dumps(limits_document(row.limits)),
            **size_columns(size),
        )
        if is_new and row.offcut:
            self._numbers.append(number or known.number)
        self._tally["added" if is_new else "changed" if changed else "as before"] += 1

    def put_new(self, material: int, row: StockRow) -> None:
        """Add what a row says. A size that released plans are waiting for becomes theirs."""
        self._event.pass_over(row.number)
        absent = [each for each in self._candidates(material, [row]) if not each.is_in_the_rack]
        for single, known in _matched(list(one_by_one(row)), absent)[0]:
            self.put(material, single, known)

    def remove(self, known: Holding, material: str) -> None:
        """Take a holding out of the rack. What is reserved of it stays."""
        if not known.is_in_the_rack:
            return
        stays = min(known.on_hand, known.reserved)
        if stays:
            self._note(material, f"{known.title} stays, as far as it is reserved for a plan")
        changed = self._event.change("holdings", known.id, on_hand=stays - known.on_hand, listed=bool(stays))
        self._gone += [known.title] * (known.offcut and not stays)
        self._tally["removed" if not stays else "changed" if changed else "as before"] += 1

    def outcome(self, is_trial: bool = False) -> Outcome:
        """Say what was done, or would be."""
        said = [f"{n:,} {what}" for what in ("added", "changed", "removed", "as before") if (n := self._tally[what])]
        more = [f"And {len(self._notes) - _MOST_NOTES:,} more of that kind."] * (len(self._notes) > _MOST_NOTES)
        sentence = f"Rows in the rack: {', '.join(said)}." if self._event.id and said else "The rack is as it was."
        notes = (*self._notes[:_MOST_NOTES], *more)
        if is_trial:
            sentence = f"Rows afterwards: {', '.join(said)}." if self._event.id else "The rack has all of it already."
            notes = (
                *_named("The file lacks these, so they leave the rack", self._gone),
                *_named("Offcuts of these lengths have been cut, and the file puts them back", self._back),
                *notes,
            )
        return Outcome(sentence, notes, tuple(self._numbers))

    def _with_free_numbers(self, material: int, rows: list[StockRow]) -> list[StockRow]:
        """Take from rows the numbers that are promised to rests. A row that is such a rest is left out."""
        connection = self._event.connection
        borne = connection.execute(f"SELECT number FROM holdings WHERE material = ? AND {IN_THE_RACK}", (material,))
        promised = promises(connection, {row.number for row in rows} - {number for (number,) in borne})
        free = []
        for row in rows:
            promise, title = promised.get(row.number), f"offcut {row.number} ({size_text(row.size)})"
            if promise is None:
                free.append(row)
            elif promise.is_awaited_as(material, row.size):
                self._note(row.material, f"{title} is left out until bar {promise.bar:,} of “{promise.plan}” is ticked")
            else:
                self._note(row.material, f"{title} gets another number, as a rest of “{promise.plan}” has that one")
                free.append(row._replace(number=""))
        return free

    def _cut_before(self, material: int, rows: list[StockRow]) -> list[str]:
        """A file that is imported again to change a price may be older than the last cuts."""
        query = "SELECT * FROM holdings WHERE material = ? AND offcut AND listed AND NOT on_hand"
        cut = {magnitude(Holding.of(each).size) for each in self._event.connection.execute(query, (material,))}
        return [
            f"{material_title(row.material)} {size_text(row.size)}"
            for row in rows
            if row.offcut and magnitude(row.size) in cut
        ]

    def _material(self, name: str, own_name: bool) -> int:
        """A file that replaces rows never reaches a material by another name: that name becomes a material."""
        event = self._event
        material = event.material(name) if own_name else event.material_called(name)
        event.change("materials", material, listed=True)
        for (alias,) in event.connection.execute("SELECT id FROM names WHERE key = ?", (rack_key(name),)).fetchall():
            if own_name and event.change("names", alias, listed=False):
                self._note(name, "lists that use this name now get this material")
        return material

    def _candidates(self, material: int, rows: list[StockRow]) -> list[Holding]:
        """An offcut that has left the rack can come back, under its number."""
        found = self._event.connection.execute(
            f"SELECT * FROM holdings WHERE material = ? AND (({IN_THE_RACK}) OR NOT offcut OR ?)"
            " ORDER BY listed AND (on_hand OR NOT offcut) DESC, reserved DESC, id",
            (material, any(row.number for row in rows)),
        )
        return list(map(Holding.of, found))

    def _note(self, material: str, clause: str) -> None:
        self._notes.append(f"{material_title(material)}: {clause}.")


def one_by_one(row: StockRow) -> Iterator[StockRow]:
    """Give each offcut a row of its own. Where several share a number, it goes on as 17-2, 17-3."""
    if not row.offcut:
        yield row
        return
    for copy in range(1, (1 if row.count is None else row.count) + 1):
        yield row._replace(count=1, number=f"{row.number}-{copy}" if row.number and copy > 1 else row.number)


def _matched(rows: list[StockRow], known: list[Holding]) -> tuple[list[tuple[StockRow, Holding | None]], list[Holding]]:
    """Pair rows with holdings, the surest pairs first. Return each row with its holding, and the holdings left."""
    partner: dict[int, Holding] = {}
    free = {each.id: each for each in known}
    borne = {each.number.casefold() for each in known if each.is_in_the_rack}

    def pair(key: Callable[[StockRow | Holding], Hashable], may: Callable[[StockRow, Holding], object]) -> None:
        waiting: dict[Hashable, list[Holding]] = {}
        for each in free.values():
            waiting.setdefault((each.offcut, key(each)), []).append(each)
        for place, row in enumerate(rows):
            alike = [] if place in partner else waiting.get((row.offcut, key(row)), [])
            if found := next((each for each in alike if may(row, each)), None):
                alike.remove(found)
                partner[place] = free.pop(found.id)

    def is_as_long(row: StockRow, each: Holding) -> bool:
        if row.name and each.name and row.name.casefold() != each.name.casefold():
            return False
        return (each.is_in_the_rack or not each.offcut) and is_same_size(row.size, each.size)

    def is_that_offcut(row: StockRow, each: Holding) -> bool:
        may_come_back = each.number.casefold() not in borne
        return bool(row.number) and is_same_size(row.size, each.size) and (each.is_in_the_rack or may_come_back)

    pair(lambda it: it.number.casefold(), is_that_offcut)
    pair(lambda it: it.number.casefold(), lambda row, each: row.number and each.is_in_the_rack)
    pair(lambda it: (magnitude(it.size), it.name.casefold()), is_as_long)
    pair(lambda it: magnitude(it.size), is_as_long)
    pair(lambda it: it.size.value, is_as_long)  # where one of the two has no unit
    return [(row, partner.get(place)) for place, row in enumerate(rows)], list(free.values())


def _is_there(known: Holding | None) -> bool:
    return known is not None and known.is_in_the_rack


def _named(what: str, offcuts: list[str]) -> list[str]:
    more = f", and {len(offcuts) - _MOST_NAMED:,} more" * (len(offcuts) > _MOST_NAMED)
    return [f"{what}: {', '.join(offcuts[:_MOST_NAMED])}{more}."] * bool(offcuts)


def _at_least(row: StockRow, known: Holding | None) -> StockRow:
    """Return a row that takes nothing from its holding: no bar, no price and no length."""
    if known is None or not known.is_in_the_rack:
        return row
    count = max(known.on_hand, row.count or 0) if known.counted else None
    if row.price is None and row.rate is None:
        row = row._replace(price=known.price, rate=known.rate)
    name, limits = known.name or row.name, tuple((dict(known.limits) | dict(row.limits)).items())
    return row._replace(size=known.size, count=count, number=known.number, name=name, limits=limits, buy_more=None)
