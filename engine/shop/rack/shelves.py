"""Looking into the rack. `editing.py` adds the ways to change it."""

import json
import re
import sqlite3
from collections import Counter
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from ...errors import InputError
from ...readers.values.measures import UNITS
from ...runs.store import Store
from .holdings import IN_THE_RACK, Holding, Material, RackSaw, magnitude, mass_in, rack_key
from .ledger import material_called


class Totals(NamedTuple):
    """What the whole rack holds."""

    sizes: int
    offcuts: int
    reserved: int  # offcuts


class View(NamedTuple):
    """What the rack has, at one moment, for the names in a list."""

    materials: dict[str, Material]  # by those names
    unknown: tuple[str, ...]  # nobody has said which material they are, if any
    has_sizes: bool  # whether any material has a size to buy
    saw: RackSaw
    own: Counter[int]  # by holding: what the plan that is being revised has reserved


class Shelves:
    """The rack in one store, to look at. Every method may raise `StoreError`."""

    def __init__(self, store: Store) -> None:
        self._store = store

    def version(self) -> int:
        """Return a number that rises with every change."""
        with self._store.read() as connection:
            return int(connection.execute("SELECT coalesce(max(id), 0) FROM events").fetchone()[0])

    def names(self) -> list[str]:
        """Return the materials' names."""
        return list(self.search().values())

    def search(self, text: str = "") -> dict[int, str]:
        """Return the materials that have every word in a name, or an offcut of that number, sorted by name."""
        words = [rack_key(word) for word in text.split()]
        with self._store.read() as connection:
            rows = connection.execute("SELECT id, name, key FROM materials WHERE listed").fetchall()
            called = connection.execute("SELECT material, key FROM names WHERE listed AND ?", (bool(words),)).fetchall()
            keys = [*((row["id"], row["key"]) for row in rows), *called]
            found = {material for material, key in keys if all(word in key for word in words)}
            if words:
                query = f"SELECT material FROM holdings WHERE {IN_THE_RACK} AND number = ? COLLATE NOCASE"
                found |= {material for (material,) in connection.execute(query, (text.strip(),))}
        return {
            row["id"]: row["name"] for row in sorted(rows, key=lambda row: natural(row["name"])) if row["id"] in found
        }

    def totals(self) -> Totals:
        """Count what the rack holds."""
        with self._store.read() as connection:
            sums = "total(NOT offcut), total(offcut), total(offcut * reserved)"
            return Totals(*map(int, connection.execute(f"SELECT {sums} FROM holdings WHERE {IN_THE_RACK}").fetchone()))

    def usual_unit(self) -> str:
        """Return the unit of length of the latest size to buy, else of the latest offcut, for fields that need one."""
        lengths = json.dumps([key for key, unit in UNITS.items() if unit.measure == "length"])
        with self._store.read() as connection:
            query = (
                f"SELECT unit FROM holdings WHERE {IN_THE_RACK} AND unit IN (SELECT value FROM json_each(?))"
                " ORDER BY offcut, id DESC LIMIT 1"
            )
            return str((connection.execute(query, (lengths,)).fetchone() or ["mm"])[0])

    def holders(self, holding_id: int) -> list[str]:
        """Return the names of the plans that a holding is reserved for."""
        with self._store.read() as connection:
            return holders(connection, holding_id)

    def material(self, material: int) -> Material:
        """Return one material."""
        with self._store.read() as connection:
            return read_material(connection, material)

    def materials(self) -> list[Material]:
        """Return the whole rack."""
        with self._store.read() as connection:
            listed = connection.execute("SELECT id FROM materials WHERE listed").fetchall()
            return sorted((read_material(connection, row[0]) for row in listed), key=lambda each: natural(each.name))

    def names_of(self, holdings: Mapping[str, int]) -> dict[str, str]:
        """Return, under the same keys, the names of the materials of some holdings."""
        query = "SELECT name FROM holdings JOIN materials ON materials.id = material WHERE holdings.id = ?"
        with self._store.read() as connection:
            return {key: name for key, each in holdings.items() for (name,) in connection.execute(query, (each,))}

    def other_names(self, material: int | None) -> list[str]:
        """Return what lists call a material; for None, the names that are known to be none of the rack's."""
        with self._store.read() as connection:
            rows = connection.execute("SELECT name FROM names WHERE material IS ? AND listed ORDER BY key", (material,))
            return [name for (name,) in rows]

    def saw(self) -> RackSaw:
        """Return the shop's saw."""
        with self._store.read() as connection:
            return shop_saw(connection)

    def view(self, names: Iterable[str], revising: str | None = None) -> View:
        """Look up the names that a list uses."""
        with self._store.read() as connection:
            found = {name: material_called(connection, name) for name in names}
            declined = {key for (key,) in connection.execute("SELECT key FROM names WHERE listed AND material IS NULL")}
            sizes = connection.execute(f"SELECT 1 FROM holdings WHERE {IN_THE_RACK} AND NOT offcut").fetchone()
            return View(
                {name: read_material(connection, material) for name, material in found.items() if material},
                tuple(name for name, material in found.items() if not material and rack_key(name) not in declined),
                sizes is not None,
                shop_saw(connection),
                reserved_by(connection, revising) if revising else Counter(),
            )


def holders(connection: sqlite3.Connection, holding_id: int) -> list[str]:
    """Return the names of the released plans that have yet to cut a holding."""
    rows = connection.execute(
        "SELECT DISTINCT name FROM released_patterns AS p JOIN progress USING (plan) JOIN plans ON id = p.plan"
        " WHERE holding = ? AND state = 'released' AND p.bars >"
        " (SELECT count(*) FROM cuts WHERE cuts.plan = p.plan AND bar >= first AND bar < first + p.bars)",
        (holding_id,),
    )
    return [name for (name,) in rows]


def namesake(connection: sqlite3.Connection, offcut: Holding, number: str) -> Holding | None:
    """Return another offcut of the same material that is in the rack under this number."""
    query = f"SELECT * FROM holdings WHERE material = ? AND offcut = 1 AND number = ? AND id != ? AND {IN_THE_RACK}"
    row = connection.execute(query, (offcut.material, number, offcut.id)).fetchone()
    return row and Holding.of(row)


def reserved_by(connection: sqlite3.Connection, plan_id: str) -> Counter[int]:
    """Return what a plan has reserved, by holding: its uncut bars, if it is released."""
    rows = connection.execute(
        "SELECT holding, sum(p.bars - (SELECT count(*) FROM cuts"
        "  WHERE cuts.plan = p.plan AND bar >= first AND bar < first + p.bars))"
        " FROM released_patterns AS p JOIN progress USING (plan)"
        " WHERE plan = ? AND state = 'released' AND holding IS NOT NULL GROUP BY holding",
        (plan_id,),
    )
    return +Counter(dict(map(tuple, rows)))


def natural(name: str) -> list[str | int]:
    """Return a key that sorts the numbers in names by their value."""
    parts = re.split(r"([0-9]{1,18})", name.casefold())
    return [int(part) if place % 2 else part for place, part in enumerate(parts)]


def read_material(connection: sqlite3.Connection, material: int) -> Material:
    """Return a listed material with its holdings."""
    row = connection.execute("SELECT name, saw, mass FROM materials WHERE id = ? AND listed", (material,)).fetchone()
    if row is None:
        raise InputError("The rack no longer has this material.")
    found = map(
        Holding.of, connection.execute(f"SELECT * FROM holdings WHERE material = ? AND {IN_THE_RACK}", (material,))
    )
    holdings = sorted(found, key=lambda each: (each.offcut, -magnitude(each.size), each.id))
    return Material(material, row["name"], RackSaw.of(row["saw"]), tuple(holdings), mass_in(row))


def shop_saw(connection: sqlite3.Connection) -> RackSaw:
    """Return the shop's saw."""
    return RackSaw.of(connection.execute("SELECT saw FROM shop").fetchone()[0])
