"""Each piece's outline, read from the cells of its row.

Beside the angles, a list may have columns with these roles: `tilt` twice, for tilts that need no convention; `depth`,
for a piece's own; and `skew` twice, for the angle of an end across the bar. A skew end nests with nothing.
"""

import math
import re
from collections.abc import Mapping
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from ..errors import InputError
from ..messages import say
from ..readers.items import ItemList
from ..readers.values.measures import parse_size
from .angles import Angles, Profile, Tilts
from .columns import Tagged, cell_reader, with_role

_ANGLE = r"([+-]?(?:[0-9]{1,3}(?:[.,][0-9]{0,20})?|[.,][0-9]{1,20})) ?(?:[°º˚]|deg(?:rees?)?\.?|grad)?"
_ONE = re.compile(_ANGLE)
_TWO = [
    re.compile(rf"(?:{_ANGLE})? ?[/\\|;] ?(?:{_ANGLE})?"),
    re.compile(rf"{_ANGLE},? {_ANGLE}"),  # before the dash, so that `45 -30` keeps its sign
    re.compile(rf"{_ANGLE} ?[-x×] ?{_ANGLE}"),
]
_DASHES = str.maketrans("−–—", "---")
_BLANKS = ("", "-")
_DUST = Fraction(1, 10**6)  # of a degree: a spreadsheet's 44.99999999 is 45
_REMEMBERED = 4096  # cells
_SQUARE = (Fraction(0), Fraction(0))

Written = tuple[Fraction | None, Fraction | None]  # None is blank


class Outline(NamedTuple):
    """A piece's ends, as it is listed."""

    tilts: Tilts
    depth: Fraction | None
    skews: Tilts = _SQUARE

    @property
    def is_square(self) -> bool:
        """Whether both ends are square."""
        return not any(self.tilts) and not any(self.skews)

    def slants(self) -> tuple[float, float]:
        """Return by how much each end shortens the top edge."""
        left, right = (float(self.depth or 0) * math.tan(math.radians(tilt)) for tilt in self.tilts)
        return left, right


class Outlines:
    """Reads the outlines of one list's pieces. Rows with the same cells share one."""

    def __init__(self, item_list: ItemList, angles: Angles, profiles: Mapping[str, Profile]) -> None:
        self._angles, self._profiles, self._notation = angles, profiles, item_list.notation
        self._angle_cells = [cell_reader(item_list, column) for column in angles.columns]
        self._skew_cells = [cell_reader(item_list, column) for column in with_role(item_list, "skew")[:2]]
        self._depth_cells = [cell_reader(item_list, column) for column in with_role(item_list, "depth")[:1]]
        self._cells = [*self._angle_cells, *self._skew_cells, *self._depth_cells]
        self._known: dict[tuple[str, ...], Outline] = {}

    def key(self, material: str, piece: Tagged) -> tuple[str, ...]:
        """Return the texts that decide a piece's outline. They hash far faster than it does."""
        return (material, *[cell(piece) for cell in self._cells])

    def of(self, material: str, piece: Tagged) -> Outline:
        """Return a piece's outline, or refuse a cell."""
        key = self.key(material, piece)
        if key not in self._known:
            own = [parse_size(text, self._notation) for cell in self._depth_cells if (text := cell(piece).strip())]
            depth = own[0] if any(own) else self._profiles.get(material, Profile()).depth
            skews = [read_angle(cell(piece)) or Fraction(0) for cell in self._skew_cells] + [*_SQUARE]
            self._known[key] = Outline(self._angles.tilts(*self.written(piece)), depth, (skews[0], skews[1]))
        return self._known[key]

    def written(self, piece: Tagged) -> Written:
        """Return a piece's two angles as the list has them, or refuse a cell."""
        if len(self._angle_cells) == 1:
            return read_angles(self._angle_cells[0](piece))
        return read_angle(self._angle_cells[0](piece)), read_angle(self._angle_cells[1](piece))


@lru_cache(maxsize=_REMEMBERED)
def read_angle(text: str) -> Fraction | None:
    """Read `45` or `-22,5°`; None for a blank."""
    if (plain := _plain(text)) in _BLANKS:
        return None
    if found := _ONE.fullmatch(plain):
        return _degrees(found[1])
    raise InputError(say("“{text}” is no angle.", text=text[:40]))


@lru_cache(maxsize=_REMEMBERED)
def read_angles(text: str) -> Written:
    """Read `45/90` or `45°-45°`. One angle alone does not say which end it is for, unless it can only be square."""
    if (plain := _plain(text)) in _BLANKS:
        return None, None
    if found := _ONE.fullmatch(plain):
        if (angle := _degrees(found[1])) in (0, 90):
            return angle, angle
        raise InputError(say("“{text}” is one angle. Write one for each end, as in 45/90.", text=text[:40]))
    for form in _TWO:
        if found := form.fullmatch(plain):
            return _degrees(found[1]), _degrees(found[2])
    raise InputError(say("“{text}” is no pair of angles, such as 45/90.", text=text[:40]))


def _plain(text: str) -> str:
    return " ".join(text.translate(_DASHES).lower().split())


def _degrees(number: str | None) -> Fraction | None:
    return None if number is None else round(Fraction(number.replace(",", ".")) / _DUST) * _DUST
