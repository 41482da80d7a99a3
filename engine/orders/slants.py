"""A piece's slanted ends in whole steps, rounded against the plan: the shape that is planned holds the true one."""

import math
from fractions import Fraction
from typing import NamedTuple

from ..readers.values.measures import UNITS
from ..rules.mitres import End, Way
from .angles import Tilts, Turn, allowed, turned
from .order import Order
from .outlines import Outline

_COARSEST = Fraction(1, 100)  # millimetres
_WITHOUT_A_UNIT = Fraction(1, 2000)  # of the least depth, which is no coarser for a depth of 20 mm or more
_DUST = 1e-6  # of a step: the tangent of 45° is a hair under 1 in floats


class Pose(NamedTuple):
    """One way for a piece to lie. Lengths are in steps of the `grain`."""

    turn: Turn
    tilts: Tilts
    offsets: tuple[int, int]  # how far each top corner lies past its end's middle
    way: Way  # as its neighbours meet it: an end that does not nest is square, at its point
    nesting: tuple[bool, bool]


class Slant(NamedTuple):
    """What an outline makes of a piece's length, and its poses, the listed one first."""

    to_overall: int  # added to the listed length
    to_middle: int  # added to the listed length; an end that does not nest counts to its point
    poses: tuple[Pose, ...]
    depth: Fraction

    @property
    def to_centre(self) -> int:
        """What is added to the listed length for that of the centre line, which says how much stock is in the piece."""
        return self.to_overall - sum(map(abs, self.poses[0].offsets))


def grain_of(order: Order, material: str) -> Fraction:
    """Return the power of ten, in the list's unit, to which a material's slants are rounded."""
    if unit := order.notation.unit:
        coarsest = _COARSEST * UNITS["mm"].factor / UNITS[unit].factor
    else:
        depths = {order.outlines.of(material, item).depth for item in order.materials[material]}
        coarsest = min([_COARSEST, *(depth * _WITHOUT_A_UNIT for depth in depths if depth)])
    grain = Fraction(1)
    while grain > coarsest:
        grain /= 10
    return grain


def slant_of(order: Order, material: str, outline: Outline, kerf: Fraction, grain: Fraction) -> Slant:
    """Return an outline in steps of `grain`."""
    angles = order.settings.angles
    assert angles is not None
    halves = [abs(slant) / 2 / float(grain) for slant in outline.slants()]
    reaches = [math.floor(half + _DUST) for half in halves]
    widths = [_width(float(kerf / grain), tilt, skew) for tilt, skew in zip(outline.tilts, outline.skews, strict=True)]
    nesting = [angles.nests and not skew for skew in outline.skews]
    poses: dict[Way, Pose] = {}
    for turn in allowed(order.settings.profile_for(material).turns if angles.nests else "none"):
        tilts, (front, back) = turned(outline.tilts, turn), (1, 0) if turn in ("swap", "spin") else (0, 1)
        start = reaches[front] if tilts[0] > 0 else -reaches[front]
        end = -reaches[back] if tilts[1] > 0 else reaches[back]
        way = End(start if nesting[front] else 0, widths[front]), End(end if nesting[back] else 0, widths[back])
        poses.setdefault(way, Pose(turn, tilts, (start, end), way, (nesting[front], nesting[back])))
    to_overall = 0 if angles.measured == "overall" else sum(math.ceil(half - _DUST) for half in halves)
    nested = sum(reach for reach, nests in zip(reaches, nesting, strict=True) if nests)
    return Slant(to_overall, to_overall - nested, tuple(poses.values()), outline.depth or Fraction(0))


def _width(kerf: float, tilt: Fraction, skew: Fraction) -> int:
    """Return what a cut takes along the bar beyond the saw's own width."""
    secant = math.hypot(1, math.tan(math.radians(tilt)), math.tan(math.radians(skew)))
    return math.ceil(kerf * (secant - 1) - _DUST)
