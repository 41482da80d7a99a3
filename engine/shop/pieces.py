"""What makes a piece of one revision the same as a piece of another."""

from collections.abc import Mapping
from fractions import Fraction
from typing import NamedTuple

from ..orders.order import name_key
from ..orders.plan import Tag
from ..readers.items import Item

MaterialKey = str | int  # the rack's material, or else the key of its name
MaterialKeys = Mapping[str, MaterialKey]  # by each name that a revision's list has


class PieceKey(NamedTuple):
    """A piece, whichever row and column of its list said so."""

    material: MaterialKey
    size: Fraction
    label: str
    order: str
    carried: frozenset[tuple[str, str]]  # each filled column's name and text

    @classmethod
    def of(cls, material: MaterialKey, size: Fraction, tag: Tag | Item, columns: tuple[str, ...]) -> "PieceKey":
        """Return the key of a row or a cut. `columns` names what its list carries."""
        cells = zip(columns, tag.carried, strict=False)
        return cls(material, size, tag.label, tag.order, frozenset((name_key(c), text) for c, text in cells if text))
