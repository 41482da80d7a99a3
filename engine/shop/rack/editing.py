"""Changing the rack: imports, edits, names and saws."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from fractions import Fraction

from ...errors import InputError
from ...messages import say
from ...orders.order import Order, Saw
from ...readers.stock.rows import MAX_OFFCUTS, StockList, StockRow
from ...readers.values.cells import clean_name
from ...readers.values.measures import Size
from .holdings import Material, RackSaw, is_same_size, material_title, rack_key
from .intake import Intake, Outcome, one_by_one
from .ledger import Event, material_called
from .merging import Edit, merged_edit, merged_saw
from .promises import promises
from .shelves import Shelves, read_material, shop_saw


class Rack(Shelves):
    """The rack in one store. Each change is one event in the ledger, and can be undone."""

    def replace(self, stock: StockList) -> Outcome:
        """Make a file's rows all that the materials which it names have. What is reserved stays."""
        return self._take(stock, f"Imported {stock.name or 'a stock file'}", replacing=True)

    def if_replaced(self, stock: StockList) -> Outcome:
        """Return what `replace` would do, and change nothing."""
        with self._event("") as event:
            event.connection.execute("SAVEPOINT trial")
            outcome = _taken(event, stock.rows, replacing=True).outcome(is_trial=True)
            event.connection.execute("ROLLBACK TO trial")
            return outcome

    def add(self, stock: StockList) -> Outcome:
        """Add the rows that the rack does not have yet. Nothing is removed."""
        return self._take(stock, f"Added stock from {stock.name or 'a list'}", replacing=False)

    def keep(self, order: Order) -> Outcome:
        """Add the stock that was typed for an order, its saw if the shop has none, and new depths and turns."""
        notation = order.notation

        def size(value: Fraction | None) -> Size | None:
            return None if value is None else Size(value, notation.unit, notation.style)

        def settings(saw: Saw) -> RackSaw:
            limits = saw.most_pieces, saw.most_sizes
            return RackSaw(size(saw.kerf), size(saw.trim), size(saw.keep), *limits, size(saw.back_trim))

        rows = [
            StockRow(
                name,
                Size(each.size, notation.unit, notation.style),
                each.count,
                each.price,
                each.offcut,
                each.number,
                each.name,
                each.limits,
                each.buy_more or (order.is_cut and each.count is not None),
                each.rate,
                order.settings.masses.get(name),
            )
            for name in order.materials
            for each in order.stock_for(name)
            if not each.entry
        ]
        with self._event(f"Kept the stock typed for {order.item_list.name or 'a plan'}") as event:
            intake = _taken(event, rows, replacing=False)
            saw, notes = order.settings.saw, []
            if notation.measure == "length" and saw != Saw() and shop_saw(event.connection) == RackSaw():
                event.change("shop", 1, saw=settings(saw).document)
                notes.append("The saw's settings are kept too.")
            for name in order.mitred:
                depth, turns = order.settings.profile_for(name)
                _fill_saw(event, name, RackSaw(depth=size(depth), turns=turns))
            outcome = intake.outcome()
            return outcome._replace(notes=(*outcome.notes, *notes))

    def edit(self, material: int, edits: Sequence[Edit]) -> Outcome:
        """Change what the user changed in rows of one material, unless the same has been changed meanwhile."""
        with self._store.write() as connection:
            name = read_material(connection, material).name
            event = Event(connection, "edit", f"Edited {material_title(name)}")
            edits, clashes = _up_to_date(event, edits)
            intake = Intake(event)
            for now, wanted in sorted(edits, key=lambda edit: edit.wanted is not None):
                if wanted and not (now and now.number == wanted.number):
                    _check_not_promised(event, material, wanted)
                if wanted and now:
                    event.pass_over(wanted.number)
                    intake.put(material, wanted, now)
                elif wanted:
                    intake.put_new(material, wanted)
                elif now:
                    intake.remove(now, name)
            _check_distinct(read_material(connection, material), edits)
            outcome = intake.outcome()
            return outcome._replace(notes=(*clashes, *outcome.notes))

    def add_material(self, name: str) -> int:
        """Add a material with no stock yet."""
        name = _checked(name)
        with self._event(f"Added the material {name}") as event:
            if known := material_called(event.connection, name):
                return known
            event.change("materials", material := event.material(name), listed=True, name=name)
            return material

    def rename(self, material: int, name: str, seen: str | None = None) -> None:
        """Give a material another name than the one that the user has `seen`. Lists with the old one still find it."""
        name = _checked(name)
        with self._store.write() as connection:
            old = read_material(connection, material).name
            if name in (seen, old):
                return
            if seen not in (None, old):
                raise InputError(f"Meanwhile it has been renamed to “{old}”, so your “{name}” is not saved.")
            event = Event(connection, "edit", f"Renamed {material_title(old)} to {name}")
            other = connection.execute("SELECT id, listed FROM materials WHERE key = ?", (rack_key(name),)).fetchone()
            if material_called(connection, name) not in (None, material):
                raise InputError(f"“{name}” is another material's name already.")
            if other and other["id"] != material:  # it is not listed, and gives its name up
                event.change("materials", other["id"], key=f" {other['id']}")
            event.change("materials", material, name=name, key=rack_key(name))
            if old and rack_key(old) != rack_key(name):
                _name(event, old, material)

    def remove_material(self, seen: Material) -> None:
        """Take a material out of the rack with all its stock, if that is still what the user saw."""
        with self._store.write() as connection:
            found = read_material(connection, seen.id)
            if any(each.reserved for each in found.holdings):
                raise InputError("A released plan needs this material. Finish or withdraw that plan first.")
            if found != seen:
                raise InputError("Meanwhile this material has changed, so it is not removed. Look at it again.")
            event = Event(connection, "edit", f"Removed the material {material_title(found.name)}")
            for each in found.holdings:
                Intake(event).remove(each, found.name)
            event.change("materials", found.id, listed=False, saw=RackSaw().document, mass=None)

    def set_saw(self, saw: RackSaw, material: int | None = None, seen: RackSaw | None = None) -> Outcome:
        """Set the shop's saw, or what is different for one material. With `seen`, set only what differs from that."""
        with self._store.write() as connection:
            if material:
                found = read_material(connection, material)
                now, event = found.saw, Event(connection, "edit", f"Set the saw for {material_title(found.name)}")
            else:
                now, event = shop_saw(connection), Event(connection, "edit", "Set the saw")
            saw, clashes = merged_saw(now if seen is None else seen, saw, now)
            is_changed = event.change("materials" if material else "shop", material or 1, saw=saw.document)
        return Outcome("The saw is saved. New plans use it." if is_changed else "The saw is as it was.", (*clashes,))

    def buy_the_rest(self, holdings: Iterable[int]) -> None:
        """Make the counts of some sizes what is on hand, and no longer a ceiling."""
        with self._event(str(say("More can be bought than is on hand"))) as event:
            for holding_id in holdings:
                event.change("holdings", holding_id, buy_more=True)

    def set_mass(self, name: str, mass: Fraction | None, seen: Fraction | None = None) -> None:
        """Give a material another mass, in kg a metre, than the one that the user has `seen`."""
        with self._event(str(say("Set the mass of {material}", material=material_title(name)))) as event:
            found = read_material(event.connection, material_called(event.connection, name) or 0)
            if mass in (seen, found.mass):
                return
            if found.mass != seen:
                raise InputError(say("Meanwhile a colleague has changed this mass, so yours is not saved."))
            event.change("materials", found.id, mass=mass and str(mass))

    def remember(self, name: str, material: str | None) -> None:
        """Keep a planner's word on which material a list's name stands for. None: it is none of the rack's."""
        if not name.strip():
            return  # the next list with no material may well be of another
        meaning = "is not in the rack" if material is None else f"is {material_title(material)}"
        with self._event(f"“{name}” {meaning}") as event:
            found = None if material is None else material_called(event.connection, material)
            if material is not None and not found:
                raise InputError(f"The rack has no material “{material}”.")
            _name(event, name, found)

    def forget(self, name: str, material: int | None) -> None:
        """Have a name asked about again, if it still stands for this material; for None, for none of the rack's."""
        with self._event(f"Forgot the name “{name}”") as event:
            query = "SELECT id, material FROM names WHERE key = ? AND listed"
            for row in event.connection.execute(query, (rack_key(name),)).fetchall():
                if row["material"] != material:
                    raise InputError(f"Meanwhile “{name}” has been given another meaning, so it is not forgotten.")
                event.change("names", row["id"], listed=False)

    def _take(self, stock: StockList, text: str, replacing: bool) -> Outcome:
        with self._event(text) as event:
            return _taken(event, stock.rows, replacing).outcome()

    @contextmanager
    def _event(self, text: str) -> Iterator[Event]:
        with self._store.write() as connection:
            yield Event(connection, "edit", text)


def _fill_saw(event: Event, name: str, saw: RackSaw) -> None:
    """Give a material those settings that it has left open, if it is in the rack."""
    if (material := material_called(event.connection, name)) is not None:
        event.change("materials", material, saw=read_material(event.connection, material).saw.over(saw).document)


def _taken(event: Event, rows: Sequence[StockRow], replacing: bool) -> Intake:
    if sum(row.count or 1 for row in rows if row.offcut) > MAX_OFFCUTS:
        raise InputError(f"These are more than {MAX_OFFCUTS:,} offcuts, the limit. Enter them as counted bars.")
    intake = Intake(event)
    intake.take(rows, replacing=replacing)
    return intake


def _name(event: Event, name: str, material: int | None) -> None:
    event.connection.execute("INSERT OR IGNORE INTO names (name, key) VALUES (?, ?)", (name, rack_key(name)))
    (row,) = event.connection.execute("SELECT id FROM names WHERE key = ?", (rack_key(name),)).fetchone()
    event.change("names", row, name=name, material=material, listed=True)


def _checked(name: str) -> str:
    if not (name := clean_name(name)):
        raise InputError("A material needs a name.")
    return name


def _up_to_date(event: Event, edits: Sequence[Edit]) -> tuple[list[Edit], list[str]]:
    """Return the edits for the rows as they are now, and notes on what had been changed by somebody else."""
    merged, clashes = [], []
    for edit in edits:
        left, notes = merged_edit(edit.seen, edit.wanted, event.holding(edit.seen.id)) if edit.seen else (edit, [])
        clashes += notes
        if left:
            merged.append(left)
    return merged, clashes


def _check_not_promised(event: Event, material: int, row: StockRow) -> None:
    promise = promises(event.connection, [row.number]).get(row.number)
    if promise and promise.is_awaited_as(material, row.size):
        raise InputError(
            f"Offcut {row.number} is the rest of bar {promise.bar:,} of “{promise.plan}”. "
            "Tick that bar, and it enters the rack."
        )
    if promise:
        raise InputError(
            f"The number {row.number} is promised to the rest of bar {promise.bar:,} of “{promise.plan}”. "
            "Choose another number."
        )


def _check_distinct(material: Material, edits: Sequence[Edit]) -> None:
    """Refuse a number or a size that the user has just given to a second row."""
    numbers = Counter(each.number.casefold() for each in material.holdings if each.offcut)
    for seen, wanted in edits:
        is_renewed = wanted and not (seen and (seen.size, seen.number) == (wanted.size, wanted.number))
        for row in one_by_one(wanted) if wanted and is_renewed else ():
            if row.number and numbers[row.number.casefold()] > 1:
                raise InputError(f"Another offcut has the number {row.number}. Leave it empty to get a new one.")
            twins = [each for each in material.holdings if not each.offcut and is_same_size(each.size, row.size)]
            if (
                not row.offcut
                and sum((each.price, each.rate, each.name) == (row.price, row.rate, row.name) for each in twins) > 1
            ):
                raise InputError(f"There is a row for {twins[0].title} at that price already. Change its count.")
