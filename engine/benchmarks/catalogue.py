"""The catalogue of benchmark sets: the generated families, and the sets that the user has added to the store."""

import hashlib
import json
import os
from collections.abc import Iterable
from contextlib import suppress
from itertools import count
from pathlib import Path
from typing import Literal, NamedTuple

from ..errors import BinsightError, InputError, StoreError
from ..runs.store import Store
from .files import OnSkip, natural_order, read_path
from .generators import FAMILIES, generate, is_generated
from .sets import BenchmarkSet, instance_from_json, instance_to_json

Source = Literal["generated", "downloaded", "uploaded", "command line"]

_MAX_NAME = 60  # characters of a set's name: it has to fit a table's first column


class Entry(NamedTuple):
    """A set in the catalogue."""

    name: str
    source: Source
    size: int  # instances
    digest: str = ""  # of a stored set's content, since a name can be removed and given again


class Catalogue:
    """Finds sets by name, and never takes a name for a path. Without a working store it still has the families."""

    def __init__(self, store: Store) -> None:
        self.fault = ""  # why `entries` could not list the stored sets
        self._store = store

    def entries(self) -> list[Entry]:
        """Return the generated sets, then the stored ones by name."""
        stored = []
        try:
            with self._store.read() as connection:
                stored = [
                    Entry(*row) for row in connection.execute("SELECT name, source, size, digest FROM benchmark_sets")
                ]
        except StoreError as error:
            self.fault = str(error)
        generated = [Entry(name, "generated", family.size) for name, family in FAMILIES.items()]
        return generated + sorted(stored, key=lambda entry: natural_order(entry.name))

    def load(self, name: str) -> BenchmarkSet:
        """Return the set called `name`."""
        if is_generated(name):
            return generate(name)
        with self._store.read() as connection:
            row = connection.execute(
                "SELECT document FROM benchmark_sets WHERE name = ?", (_storable(name),)
            ).fetchone()
        if row is None:
            raise InputError(f"The catalogue has no set {name[:80]!r}.")
        try:
            return BenchmarkSet(name, tuple(map(instance_from_json, json.loads(row["document"]))))
        except (ValueError, TypeError, KeyError):
            raise StoreError(f"The stored set {name!r} is damaged; remove it and add its files again.") from None

    def stored_sets(self) -> list[BenchmarkSet]:
        """Return every set that is not generated, but for one that is damaged or has just been removed."""
        sets = []
        for entry in self.entries():
            if entry.source != "generated":
                with suppress(BinsightError):
                    sets.append(self.load(entry.name))
        return sets

    def add(self, sets: Iterable[BenchmarkSet], source: Source) -> list[str]:
        """Keep the sets, and return their names. Nothing is replaced: a name that is taken gets a number."""
        names = []
        with self._store.write() as connection:
            digests = dict(map(tuple, connection.execute("SELECT name, digest FROM benchmark_sets")))
            for found in sets:
                instances = [instance_to_json(one) | {"name": _storable(one.name)} for one in found.instances]
                document = json.dumps(instances, separators=(",", ":"))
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


def _free_name(wanted: str, digest: str, digests: dict[str, str]) -> str:
    stem = " ".join(_storable(wanted).split())[-_MAX_NAME:] or "set"
    names = (stem if number == 1 else f"{stem} ({number})" for number in count(1))
    return next(name for name in names if not is_generated(name) and digests.get(name, digest) == digest)


def _storable(name: str) -> str:
    """Mend a name from a file system that is not UTF-8."""
    return name.encode(errors="replace").decode()
