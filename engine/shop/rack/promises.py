"""A release numbers the rests that it will keep, and prints their labels. No other offcut may get those numbers."""

import re
import sqlite3
from bisect import bisect_left
from collections.abc import Iterable
from fractions import Fraction
from typing import NamedTuple

from ...readers.values.measures import Size
from .holdings import is_same_size

_OUR_NUMBER = re.compile(r"[1-9][0-9]{0,17}")


class Promise(NamedTuple):
    """The rest of a bar that is not cut yet."""

    plan: str  # its name
    bar: int
    material: int
    size: Size
    is_released: bool  # else it is withdrawn or revised, but its labels may still be about

    def is_awaited_as(self, material: int, size: Size) -> bool:
        """Whether such an offcut is this very rest, which a tick will put in the rack."""
        return self.is_released and material == self.material and is_same_size(size, self.size)


def promises(connection: sqlite3.Connection, numbers: Iterable[str]) -> dict[str, Promise]:
    """Return those of some numbers that are promised. Revisions share a rest's number, and a cut in any one counts."""
    sought = sorted({int(number) for number in numbers if _OUR_NUMBER.fullmatch(number)})
    if not sought:
        return {}
    runs = connection.execute(
        "SELECT p.*, name, state FROM released_patterns AS p JOIN progress USING (plan) JOIN plans ON id = p.plan"
        " WHERE first_number <= ? AND first_number + p.bars > ? ORDER BY revision",
        (sought[-1], sought[0]),
    )
    found, cut = {}, set()
    for run in runs.fetchall():
        start, size = run["first_number"], Size(Fraction(run["kept"]), run["unit"], run["style"])
        for number in sought[bisect_left(sought, start) : bisect_left(sought, start + run["bars"])]:
            bar = run["first"] + number - start
            found[number] = Promise(run["name"], bar, run["material"], size, run["state"] == "released")
            if connection.execute("SELECT 1 FROM cuts WHERE plan = ? AND bar = ?", (run["plan"], bar)).fetchone():
                cut.add(number)
    return {str(number): promise for number, promise in found.items() if number not in cut}
