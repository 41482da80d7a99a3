"""What may share a bin, in the words of the list's own columns. A stock's limits on further measures are its own."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import NamedTuple

Limits = tuple[tuple[str, Fraction], ...]  # by a column's name, in that column's unit


class KeptApart(NamedTuple):
    """No bin holds both a piece that says `one` in a column, and another piece that says `other`."""

    column: str
    one: str
    other: str


class MostGroups(NamedTuple):
    """A bin holds at most so many different values of a column."""

    column: str
    most: int


class BinRules(NamedTuple):
    """The rules on groups. A blank cell is in no group."""

    apart: tuple[KeptApart, ...] = ()
    most: tuple[MostGroups, ...] = ()
    together: str = ""  # a column: all the pieces with one value of it are in one bin

    @property
    def each(self) -> list[KeptApart | MostGroups | str]:
        """The rules one by one. A text is the column whose groups are kept together."""
        rules: list[KeptApart | MostGroups | str] = [*self.apart, *self.most]
        return [*rules, self.together] if self.together else rules

    @property
    def columns(self) -> list[str]:
        """The columns that the rules name, each once."""
        named = [*(rule.column for rule in self.apart), *(rule.column for rule in self.most), self.together]
        return list(dict.fromkeys(filter(None, named)))


def limits_document(limits: Limits) -> list[list[str]]:
    """Return limits as they are stored."""
    return [[column, str(limit)] for column, limit in limits]


def read_limits_document(document: Iterable[Sequence[str]]) -> Limits:
    """Return the limits that `limits_document` wrote."""
    return tuple((column, Fraction(limit)) for column, limit in document)
