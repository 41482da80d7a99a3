"""The catalogue of benchmark sets: the generated families, the shop's orders, and the sets that users have added."""

import hashlib
import json
import os
from collections.abc import Iterable
from contextlib import suppress
from fractions import Fraction
from itertools import count
from pathlib import Path
from typing import Any, Literal, NamedTuple

from ..errors import BinsightError, InputError, StoreError
from ..runs.store import Store
from .files import OnSkip, natural_order, read_path
from .generators import FAMILIES, generate, is_generated
from .our_orders import OUR_ORDERS, saved_set, selections
from .sets import BenchmarkSet, instance_from_json, instance_to_json

Source = Literal["generated", "downloaded", "uploaded", "command line", "saved plans"]

_MAX_NAME = 60  # characters of a set's name: it has to fit a table's first column


class Entry(NamedTuple):
    """A set in the catalogue."""

    name: str
    source: Source
    size: int  # instances; of saved plans, how many plans
    digest: str = ""  # of a stored set's content, since a name can be removed and given again

    @property
    def is_stored(self) -> bool:
        """Whether it was added, and so can be removed."""
        return self.source not in ("generated", "saved plans")


class Catalogue:
    """Finds sets by name, and never takes a name for a path. Without a working store it still has the families."""

    def __init__(self, store: Store) -> None:
        self.fault = ""  # why `entries` could not list the stored sets
        self._store = store

    def entries(self) -> list[Entry]:
        """Return the generated sets, then the saved plans', then the stored ones by name."""
        stored, ours = [], []
        try:
            with self._store.read() as connection:
                stored = [
                    Entry(*row) for row in connection.execute("SELECT name, source, size, digest FROM benchmark_sets")
                ]
            for name, selection in selections(self._store).items():
                ours.append(Entry(name, "saved plans", len(selection.plans), selection.digest))
        except StoreError as error:
            self.fault = str(error)
        generated = [Entry(name, "generated", family.size) for name, family in FAMILIES.items()]
        return generated + ours + sorted(stored, key=lambda entry: natural_order(entry.name))

    def load(self, name: str) -> BenchmarkSet:
        """Return the set called `name`."""
        if is_generated(name):
            return generate(name)
        if name.startswith(OUR_ORDERS) and (selection := selections(self._store).get(name)):
            return saved_set(self._store, name, selection)
        with self._store.read() as connection:
            row = connection.execute(
                "SELECT document FROM benchmark_sets WHERE name = ?", (_storable(name),)
            ).fetchone()
        if row is None:
            raise InputError(f"The catalogue has no set {name[:80]!r}.")
        try:
            return _set_from_json(name, json.loads(row["document"]))
        except (ValueError, TypeError, KeyError):
            raise StoreError(f"The stored set {name!r} is damaged; remove it and add its files again.") from None

    def stored_sets(self) -> list[BenchmarkSet]:
        """Return every set that was added, but for one that is damaged or has just been removed."""
        sets = []
        for entry in self.entries():
            if entry.is_stored:
                with suppress(BinsightError):
                    sets.append(self.load(entry.name))
        return sets

    def add(self, sets: Iterable[BenchmarkSet], source: Source) -> list[str]:
        """Keep the sets, and return their names. Nothing is replaced: a name that is taken gets a number."""
        names = []
        with self._store.write() as connection:
            digests = dict(map(tuple, connection.execute("SELECT name, digest FROM benchmark_sets")))
            for found in sets:
                document = json.dumps(_set_to_json(found), separators=(",", ":"))
                digest = hashlib.sha256(document.encode()).hexdigest()[:24]
                name = _free_name(found.name, digest, digests)
                if name not in digests:
                    row = (name, source, len(found.instances), digest, document)
                    connection.execute("INSERT INTO benchmark_sets VALUES (?, ?, ?, ?, ?)", row)
                    digests[name] = digest
                names.append(name)
        return names

    def remove(self, name: str) -> None:
        """Take a stored set out of the catalogue."""
        with self._store.write() as connection:
            connection.execute("DELETE FROM benchmark_sets WHERE name = ?", (name,))


def find_entry(entries: Iterable[Entry], name: str) -> Entry:
    """Return the entry called `name`, which may be a generated family with a seed."""
    if is_generated(name):
        return Entry(name, "generated", FAMILIES[name.partition("@")[0]].size)
    for entry in entries:
        if entry.name == name:
            return entry
    raise InputError(f"The catalogue has no set {name[:80]!r}.")


def load_sets(
    source: str, store: Store | None = None, on_skip: OnSkip = lambda _: None, file_format: str | None = None
) -> list[BenchmarkSet]:
    """Return the sets at a PATH of the command line: a file, a folder, a zip, or else a name in the catalogue."""
    if os.path.exists(source):  # noqa: PTH110 - unlike Path.exists, it never raises
        return read_path(Path(source), on_skip, file_format)
    catalogue = Catalogue(store or Store())
    if is_generated(source) or source in (names := [entry.name for entry in catalogue.entries()]):
        return [catalogue.load(source)]
    raise InputError(
        f"There is no file or folder {source}, and no such set in the catalogue, which has {', '.join(names)}. "
        f"{catalogue.fault}".strip()
    )


def _set_to_json(found: BenchmarkSet) -> list[dict[str, Any]]:
    instances = [instance_to_json(one) | {"name": _storable(one.name)} for one in found.instances]
    for stored, step in zip(instances, found.cost_steps, strict=False):
        stored |= {"cost_step": str(step), "in_money": found.in_money}
    return instances


def _set_from_json(name: str, stored: list[dict[str, Any]]) -> BenchmarkSet:
    steps = tuple(Fraction(one["cost_step"]) for one in stored if "cost_step" in one)
    in_money = any("in_money" in one and one["in_money"] for one in stored)
    return BenchmarkSet(name, tuple(map(instance_from_json, stored)), cost_steps=steps, in_money=in_money)


def _free_name(wanted: str, digest: str, digests: dict[str, str]) -> str:
    stem = " ".join(_storable(wanted).split())[-_MAX_NAME:] or "set"
    if stem.startswith(OUR_ORDERS):  # such names are the saved plans'
        stem = f"Added: {stem}"
    names = (stem if number == 1 else f"{stem} ({number})" for number in count(1))
    return next(name for name in names if not is_generated(name) and digests.get(name, digest) == digest)


def _storable(name: str) -> str:
    """Mend a name from a file system that is not UTF-8."""
    return name.encode(errors="replace").decode()
