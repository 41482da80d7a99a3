"""What a page needs to ask about a list's angles: the conventions that it may have, pieces to draw, likely depths."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from typing import NamedTuple

from ..errors import InputError
from ..readers.items import Item, ItemList, Notation
from ..readers.values.measures import UNITS
from .angles import SQUARES, STEEPEST, Angles, Tilts
from .outlines import Outline, Outlines, Written

_NUMBER = r"([0-9]{1,4}(?:[.,][0-9]{1,3})?)"
_METRIC_NAME = re.compile(
    rf"(?:\b(?:IPE|IPN|HEB|UPN|UNP|UPE|CHS)|[Ø⌀]) ?{_NUMBER}|(?<![0-9.,/]){_NUMBER} ?[x×*] ?[0-9]", re.IGNORECASE
)
_INCH_NAME = re.compile(rf"\b(?:HSS|TS|RHS|SHS|L) ?{_NUMBER} ?[x×*] ?[0-9]", re.IGNORECASE)
_NOMINAL_INCHES = re.compile(r"\b(?:W|S|M|C|MC|HP|WT)[0-9]{1,2}x", re.IGNORECASE)  # W21x44 is not 21 of anything
_LIKELY_MILLIMETRES = (13.0, 1200)  # below this, the name is one such as 2x4 or 12x2
_LIKELY_INCHES = (0.5, 24)
_HALF_SQUARE = 45


class Example(NamedTuple):
    """A piece to draw. Where the list has none that would tell the conventions apart, its angles are made up."""

    item: Item
    written: tuple[Fraction, Fraction]
    is_own: bool


class Conventions(NamedTuple):
    """The ways in which a list's angles can be meant, and a piece that looks different in each."""

    choices: list[Angles]
    example: Example | None  # None where no end is slanted


def conventions(item_list: ItemList, columns: Sequence[str]) -> Conventions:
    """Return the conventions under which fewest angles are absurd. In a list of only 45s, `square` stays open."""
    rows = dict(_written(item_list, Angles(tuple(columns))))
    angles = {angle for pair in rows for angle in pair if angle is not None}
    absurd = {square: sum(abs(square - angle) > STEEPEST for angle in angles) for square in SQUARES}
    squares = [square for square in SQUARES if absurd[square] == min(absurd.values())]
    slanted = {angle for angle in angles if any(0 < abs(square - angle) <= STEEPEST for square in squares)}
    slanted -= set(SQUARES)
    open_squares: Sequence[int | None] = [None] if angles <= {_HALF_SQUARE} else squares
    choices = [Angles(tuple(columns), square, sign) for square in open_squares for sign in ("trapezoid", "parallel")]
    if not slanted:
        return Conventions(choices, None)
    telling = (slanted - {_HALF_SQUARE} if open_squares[1:] else slanted) or slanted
    for (left, right), item in rows.items():
        if left in slanted and right in slanted and {left, right} & telling:
            return Conventions(choices, Example(item, (left, right), True))
    item, angle = next((item, angle) for pair, item in rows.items() for angle in pair if angle in telling)
    return Conventions(choices, Example(item, (angle, angle), False))


def tilts_of(example: Example, angles: Angles) -> Tilts:
    """Return an example's tilts. An open `square` is 90, as it is when the list is planned."""
    return _settled(angles).tilts(*example.written)


def slanted_pieces(item_list: ItemList, angles: Angles) -> dict[str, tuple[Item, Outline]]:
    """Return, for each material that has a slanted end, the piece that its turns change most."""
    found: dict[str, tuple[Item, Outline]] = {}
    outlines = Outlines(item_list, _settled(angles), {})
    for key, item in {outlines.key(item.material, item): item for item in item_list.items}.items():
        with suppress(InputError):
            outline = outlines.of(material := key[0], item)
            if any(outline.tilts) and (material not in found or _telling(outline) > _telling(found[material][1])):
                found[material] = item, outline
    return found


def suggested_depth(material: str, notation: Notation) -> Fraction | None:
    """Return the depth that a name such as `RHS 100x50x3` or `IPE 200` states, in the list's unit."""
    if not notation.unit or _NOMINAL_INCHES.search(material):
        return None
    ways = [(_METRIC_NAME, "mm", _LIKELY_MILLIMETRES)]
    if notation.unit in ("in", "ft", "yd"):
        ways = [(_INCH_NAME, "in", _LIKELY_INCHES)]
    for name, unit, (least, most) in ways:
        if found := name.search(material):
            depth = Fraction(next(filter(None, found.groups())).replace(",", "."))
            if least <= depth <= most:
                return depth * UNITS[unit].factor / UNITS[notation.unit].factor
    return None


def _written(item_list: ItemList, angles: Angles) -> Iterator[tuple[Written, Item]]:
    """Yield each distinct pair of cells that can be read, with its first row."""
    outlines, firsts = Outlines(item_list, angles, {}), dict[tuple[str, ...], Item]()
    for item in item_list.items:
        firsts.setdefault(outlines.key("", item), item)
    for item in firsts.values():
        with suppress(InputError):
            yield outlines.written(item), item


def _settled(angles: Angles) -> Angles:
    return angles._replace(square=90) if angles.square is None else angles


def _telling(outline: Outline) -> tuple[bool, bool]:
    """A piece with unlike ends looks different in every turn. One with no depth of its own needs the material's."""
    return outline.depth is None, abs(outline.tilts[0]) != abs(outline.tilts[1])
