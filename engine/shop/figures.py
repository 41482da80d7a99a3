"""Figures for whoever runs the shop: from the bars that were really cut."""

from datetime import date
from typing import Literal, NamedTuple

from ..runs.store import Store
from .rack.shelves import natural


class Sums(NamedTuple):
    """The bars cut in one week, of one material, or in all. Sizes are in millimetres, grams or millilitres."""

    name: str  # the week's Monday, or the material
    bars: int
    offcuts_used: int
    offcuts_made: int
    stock: float
    pieces: float  # the good ones
    kept: float
    saved: float  # new stock, against the rule of thumb

    @property
    def scrap(self) -> float:
        """What was thrown away: short rests, cuts, trims and spoiled pieces."""
        return max(0.0, self.stock - self.pieces - self.kept)

    @property
    def share_used(self) -> float:
        """The yield: good pieces as a share of the stock that was used up. A kept rest is not used up yet."""
        return self.pieces / (self.pieces + self.scrap) if self.pieces > 0 else 0.0


class Gains(NamedTuple):
    """What the bars that were cut have saved. The sums of money cover only the bars whose plans had prices."""

    bars: int
    priced_bars: int
    offcuts_used: int
    saved: float  # against the rule of thumb
    reused: float  # the pieces from offcuts, at the price of new stock


class Figures:
    """The figures of one store. Every method may raise `StoreError`."""

    def __init__(self, store: Store) -> None:
        self._store = store

    def units(self, since: date) -> list[str]:
        """Return the units that sums are kept in, the most used first: lengths cannot be added to weights."""
        with self._store.read() as connection:
            query = "SELECT unit FROM weeks WHERE week >= ? AND bars GROUP BY unit ORDER BY sum(bars) DESC"
            return [unit for (unit,) in connection.execute(query, (since.isoformat(),))]

    def sums(self, by: Literal["week", "material"], since: date, unit: str, material: str | None = None) -> list[Sums]:
        """Return the sums of the weeks that begin on or after a day, for all materials or for one."""
        columns = ", ".join(f"sum({name}) AS {name}" for name in Sums._fields[1:])
        of_one = "" if material is None else " AND material IN (SELECT id FROM materials WHERE name = :material)"
        name = "week" if by == "week" else "(SELECT name FROM materials WHERE id = material)"
        with self._store.read() as connection:
            rows = connection.execute(
                f"SELECT {name}, {columns} FROM weeks WHERE week >= :since AND unit = :unit"
                f" AND bars{of_one} GROUP BY {by}",
                {"since": since.isoformat(), "unit": unit, "material": material},
            )
            return sorted(map(Sums._make, rows), key=lambda sums: natural(sums.name))

    def has_any(self) -> bool:
        """Whether any bar has ever been counted."""
        with self._store.read() as connection:
            return connection.execute("SELECT 1 FROM weeks WHERE bars").fetchone() is not None

    def gains(self, since: date) -> Gains:
        """Return the gains of the weeks that begin on or after a day."""
        with self._store.read() as connection:
            *counts, saved, reused = connection.execute(
                "SELECT total(bars), total(priced_bars), total(offcuts_used), total(saved_money), total(reused_money)"
                " FROM weeks WHERE week >= ?",
                (since.isoformat(),),
            ).fetchone()
        return Gains._make([*map(int, counts), saved, reused])


def total(sums: list[Sums]) -> Sums:
    """Add sums up."""
    return Sums._make(["", *(sum(each[place] for each in sums) for place in range(1, len(Sums._fields)))])  # type: ignore[misc]
