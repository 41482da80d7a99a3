"""How a list's angles are meant, and how the pieces of a material may be turned.

Seen from the side, a piece has a *tilt* at each end, in degrees. A positive tilt shortens the top edge.
"""

from fractions import Fraction
from typing import Literal, NamedTuple, get_args

Turn = Literal["none", "roll", "swap", "spin"]  # as listed; rolled over; end for end with the top up; or both
Turns = Literal["none", "roll", "swap", "spin", "any"]
SameSign = Literal["trapezoid", "parallel"]
Measured = Literal["overall", "centre"]
Tilts = tuple[Fraction, Fraction]

TURNS: tuple[Turns, ...] = get_args(Turns)
SQUARES = (0, 90)
STEEPEST = 80  # degrees from square


class Angles(NamedTuple):
    """The columns that hold a list's angles, and their convention."""

    columns: tuple[str, ...]  # the left and the right; or one that has both, as in 45/90
    square: int | None = None  # the angle of a square end; in what is typed, None leaves it to the list
    same_sign: SameSign = "trapezoid"  # what equal angles make
    measured: Measured = "overall"  # from point to point, or along the centre line
    nests: bool = True  # if not, each piece has its whole length to itself, and lies as listed

    def tilts(self, left: Fraction | None, right: Fraction | None) -> Tilts:
        """Return the tilts of two angles as the list writes them. None is square."""
        first, second = (Fraction(0) if angle is None else self._other_way(angle) for angle in (left, right))
        return first, -second if self.same_sign == "parallel" else second

    def written(self, tilts: Tilts) -> tuple[Fraction, Fraction]:
        """Return the angles of two tilts as the list would write them."""
        return self._other_way(tilts[0]), self._other_way(-tilts[1] if self.same_sign == "parallel" else tilts[1])

    def _other_way(self, degrees: Fraction) -> Fraction:
        return self.square - degrees if self.square else degrees


class Profile(NamedTuple):
    """What mitres need to know of a material."""

    depth: Fraction | None = None  # from the top edge to the bottom edge
    turns: Turns = "none"


class Lie(NamedTuple):
    """How one piece lies in its bar. Places are measured from the bar's front end, in the list's unit."""

    turn: Turn
    tilts: Tilts  # at its front and its back, as it lies
    bottom: tuple[Fraction, Fraction]  # where that edge starts and ends
    top: tuple[Fraction, Fraction]
    depth: Fraction  # 0 where a square piece has none
    shares_cut: bool = False  # one cut ends the piece before it and starts this one


def allowed(turns: Turns) -> tuple[Turn, ...]:
    """Return the turns that a piece may take, none first."""
    if turns == "any":
        return get_args(Turn)
    return ("none",) if turns == "none" else ("none", turns)


def turned(tilts: Tilts, turn: Turn) -> Tilts:
    """Return a piece's tilts after a turn."""
    left, right = tilts
    return {"none": (left, right), "roll": (-left, -right), "swap": (right, left), "spin": (-right, -left)}[turn]
