"""What planners have said of mitres: how a header's angles are meant, and each material's depth and turns.

A material of the rack keeps its own. Any other is remembered by its name, so that no answer adds to the rack.
"""

import json
import time
from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import Any, NamedTuple

from ..orders.angles import Angles, Turns
from ..orders.names import name_key
from ..readers.values.measures import Size
from ..runs.store import Store
from .document import angles_document, read_angles_document
from .rack import Rack

_MOST_KEPT = 10_000  # the longest unanswered go first


class Kept(NamedTuple):
    """What is known of a material. None has not been said."""

    depth: Size | None = None
    turns: Turns | None = None


class MitreAnswers:
    """The answers in one store. Every method may raise `StoreError`.

    `rack_names` has the rack's name for each of a list's materials that it holds.
    """

    def __init__(self, store: Store) -> None:
        self._store = store

    def angles(self, headers: Iterable[str]) -> Angles | None:
        """Return the convention of the lists with these headers. One with no columns says that they hold no angles."""
        (found,) = self._read([_of_headers(headers)])
        return found and read_angles_document(found)

    def keep_angles(self, headers: Iterable[str], angles: Angles) -> None:
        """Remember a convention. To decline nesting is no part of it."""
        self._write(_of_headers(headers), angles_document(angles._replace(nests=True)))

    def profiles(self, materials: Iterable[str], rack_names: Mapping[str, str]) -> dict[str, Kept]:
        """Return what is known of each material. What the rack leaves open may have been said before it held it."""
        materials, kept = list(materials), {}
        held = Rack(self._store).view(rack_names.values()).materials
        for name, found in zip(materials, self._read(map(_of_material, materials)), strict=True):
            kept[name] = said = _read_kept(found) if found else Kept()
            if name in rack_names and (material := held.get(rack_names[name])):
                kept[name] = Kept(material.saw.depth or said.depth, material.saw.turns or said.turns)
        return kept

    def keep_profile(self, name: str, rack_names: Mapping[str, str], said: Kept) -> bool:
        """Keep what is said of a material. Return False for one with no name: the next such list may be of another."""
        rack, changes = Rack(self._store), {key: value for key, value in said._asdict().items() if value}
        called = rack_names.get(name)
        if called and (material := rack.view([called]).materials.get(called)):
            rack.set_saw(material.saw._replace(**changes), material.id, seen=material.saw)
        elif name:
            depth, turns = self.profiles([name], {})[name]._replace(**changes)
            self._write(_of_material(name), {"depth": depth and [str(depth.value), depth.unit], "turns": turns})
        else:
            return False
        return True

    def _read(self, subjects: Iterable[str]) -> list[Any]:
        with self._store.read() as connection:
            query = "SELECT answer FROM mitre_answers WHERE subject = ?"
            rows = [connection.execute(query, (subject,)).fetchone() for subject in subjects]
        return [row and json.loads(row["answer"]) for row in rows]

    def _write(self, subject: str, answer: object) -> None:
        with self._store.write() as connection:
            row = subject, json.dumps(answer), time.time()
            connection.execute("INSERT OR REPLACE INTO mitre_answers VALUES (?, ?, ?)", row)
            kept = "SELECT rowid FROM mitre_answers ORDER BY given DESC LIMIT ?"
            connection.execute(f"DELETE FROM mitre_answers WHERE rowid NOT IN ({kept})", (_MOST_KEPT,))


def _of_headers(headers: Iterable[str]) -> str:
    return json.dumps(["header", *sorted(set(headers))], ensure_ascii=False)


def _of_material(name: str) -> str:
    return json.dumps(["material", name_key(name)], ensure_ascii=False)


def _read_kept(document: Mapping[str, Any]) -> Kept:
    depth = document["depth"]
    return Kept(depth and Size(Fraction(depth[0]), depth[1]), document["turns"])
