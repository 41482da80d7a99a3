"""What is said of mitres: how the angles were read, how a piece lies, and what nesting saved."""

from fractions import Fraction

from ..decimals import decimal_text
from ..messages import Message, say, term
from ..orders.angles import Lie, Turn, Turns
from .spelling import Spelling

_SHOWN_PLACES = 3  # of an angle


def turn_name(turn: Turn) -> Message:
    """Return how a piece lies, against how it is listed."""
    return {
        "none": term("turn", "as listed"),
        "roll": term("turn", "rolled over"),
        "swap": term("turn", "end for end"),
        "spin": term("turn", "rolled over and end for end"),
    }[turn]


def turns_title(turns: Turns) -> Message:
    """Return the name of one choice of turns."""
    return {
        "none": term("turns", "Not turned"),
        "roll": term("turns", "Rolled over"),
        "swap": term("turns", "End for end"),
        "spin": term("turns", "End for end, top down"),
        "any": term("turns", "Any way"),
    }[turns]


def turns_allowed(turns: Turns) -> Message:
    """Return which turns a material's pieces may take."""
    return {
        "none": say("No piece is turned."),
        "roll": say("Pieces may be rolled over."),
        "swap": say("Pieces may lie end for end, with the top up."),
        "spin": say("Pieces may lie end for end, with the top down."),
        "any": say("Pieces may be turned in any way."),
    }[turns]


def angle_text(angle: Fraction, words: Spelling) -> str:
    """Return `22.5°`."""
    return decimal_text(angle, _SHOWN_PLACES).replace(".", words.notation.decimal_mark) + "°"


def lie_text(lie: Lie, words: Spelling) -> Message:
    """Return a piece's angles as it lies, in the list's convention, and its turn if it has one."""
    assert words.order.settings.angles is not None
    front, back = (angle_text(angle, words) for angle in words.order.settings.angles.written(lie.tilts))
    if lie.turn == "none":
        return say("cut {front} and {back}", front=front, back=back)
    return say("cut {front} and {back}, {turn}", front=front, back=back, turn=turn_name(lie.turn))


def lie_lines(lie: Lie | None, words: Spelling) -> list[str]:
    """Return the same as a line under a piece; none for a piece of a material that is not mitred."""
    return [str(lie_text(lie, words))] if lie else []


def mitres_in_force(words: Spelling) -> list[Message]:
    """Return how the angles were read, and each mitred material's depth and turns."""
    order, angles = words.order, words.order.settings.angles
    if angles is None or not order.mitred:
        return []
    said = [say("A square end is {square}°.", square=angles.square or 0)]
    if angles.same_sign == "parallel":
        said.append(say("Equal angles are parallel ends."))
    if angles.measured == "centre":
        said.append(say("Lengths are along the centre line."))
    if not angles.nests:
        said.append(say("Ends are not nested, and there is room for each slanted cut."))
    profiles = {words.material(name): order.settings.profile_for(name) for name in order.mitred}
    if len(set(profiles.values())) == 1:
        profiles = {"": next(iter(profiles.values()))}
    for name, (depth, turns) in profiles.items():
        own = [say("The depth is {depth}.", depth=words.stock_size(depth))] if depth else []
        own += [turns_allowed(turns)] if angles.nests else []
        if name and own:
            own = [say("{material}: {settings}", material=name, settings=" ".join(map(str, own)))]
        said += own
    return said
