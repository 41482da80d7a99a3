"""Rows that add up the rows above them, told by their words and by their sums."""

import math
import re
from typing import Literal

from .headers import fold, is_known
from .measures import unit_named

_TOTAL = re.compile(
    r"\b(?:(?:sub|sous|grand|gran)[- ]?)?(?:totals?|totale|totais|totales|totaux|totaal)\b"
    r"|\b(?:sum|soma|somatorio|suma|somme|razem|celkem|итого|всего|insgesamt|ubertrag|carried forward)\b"
    r"|\b(?:zwischen|gesamt|end)?summen?\b|\bgesamt(?:lange|menge|gewicht|anzahl|stuckzahl)?\b|[σ∑]$|合计|合計"
)
_FILLERS = {"of", "all", "de", "do", "da", "des", "du", "der", "geral", "general", "overall", "parcial"}


def total_word(text: str) -> Literal["whole", "part", ""]:
    """Return "whole" for `Grand total:` and `Total length`, and "part" for `Total IPE200` or `Total station arm`."""
    rest, found = _TOTAL.subn(" ", fold(text[:100]))
    if not found:
        return ""
    words = re.findall(r"\w+", rest)
    return "whole" if all(word in _FILLERS or is_known(word) or unit_named(word) for word in words) else "part"


class Sums:
    """Running sums of the items, from each place at which a total might start to count.

    Floats will do: they only tell a total from an item.
    """

    def __init__(self) -> None:
        self._now = (0, 0.0, 0.0, 0)  # rows, sizes, sizes times quantities, quantities
        self._starts = {"list": self._now}

    def add(self, size: float, quantity: int) -> None:
        """Count one item."""
        rows, sizes, products, pieces = self._now
        self._now = (rows + 1, sizes + size, products + size * quantity, pieces + quantity)

    def restart(self, cause: str) -> None:
        """Begin a new block here, in place of the last one that began for this cause."""
        self._starts[cause] = self._now

    def rows_added_up(self, size: float | None, quantity: int | None, exactly: bool = False) -> int:
        """Return the number of rows in the longest block that has these sums; 0 if none has."""
        longest = 0
        for start in self._starts.values():
            rows, sizes, products, pieces = (now - then for now, then in zip(self._now, start, strict=True))
            sums = (sizes, products) if exactly else (sizes, products, products / 1000, products / 12)
            tolerance = 1e-9 if exactly else 1e-3
            fits = size is None or any(math.isclose(size, total, rel_tol=tolerance) for total in sums)
            if fits and quantity in (None, pieces) and (size, quantity) != (None, None):
                longest = max(longest, int(rows))
        return longest
