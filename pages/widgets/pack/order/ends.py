"""The ends of the list in hand: today's answers over those of other days, and the question that is still open."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Literal

from engine.errors import StoreError
from engine.orders.angles import Angles, Turns
from engine.orders.assembly import OnHand
from engine.orders.columns import with_role
from engine.orders.examples import Conventions, conventions, slanted_pieces
from engine.orders.field_reader import Fault
from engine.orders.fields import Typed
from engine.orders.outlines import Outline
from engine.readers.items import Item, ItemList
from engine.shop.mitre_answers import Kept, MitreAnswers
from engine.shop.rack.holdings import in_unit

from ...services import store
from .in_hand import InHand
from .mitring import ALL_SQUARE, depth_text

_FIELDS = ("angles", "square", "depth", "turns")  # of the faults that are about mitres


@dataclass(frozen=True)
class Ends:
    """All that is known of a list's mitres. `depths` and `turns` lack the materials for which they are not known."""

    item_list: ItemList
    rack_names: Mapping[str, str]
    angles: Angles = ALL_SQUARE
    question: Literal["", "shape", "length", "depths", "turns"] = ""
    conventions: Conventions | None = None  # there are none to choose from where the list brings its own tilts
    slanted: Mapping[str, tuple[Item, Outline]] = field(default_factory=dict)  # a piece of each mitred material
    depths: Mapping[str, str] = field(default_factory=dict)
    turns: Mapping[str, Turns] = field(default_factory=dict)
    kept: Mapping[str, tuple[str, Turns | None]] = field(default_factory=dict)  # the same, from other days
    faults: Sequence[Fault] = ()

    @property
    def without_depth(self) -> list[str]:
        """The materials whose depth is to be asked for."""
        return [name for name, (_, outline) in self.slanted.items() if not (outline.depth or name in self.depths)]

    @property
    def without_turns(self) -> list[str]:
        """The materials whose turns are to be asked for."""
        return [name for name in self.slanted if name not in self.turns and self.angles.nests]

    def added_to(self, typed: Typed) -> Typed:
        """Return what is typed with the mitres, once their convention is known."""
        if self.question in ("shape", "length"):
            return typed
        return typed._replace(angles=self.angles, depths=self.depths, turns=self.turns)


def has_angles(item_list: ItemList, hand: InHand) -> bool:
    """Whether there is anything to know of a list's ends."""
    is_said = bool(hand.mitring.angles and hand.mitring.angles.columns)
    return item_list.notation.measure == "length" and (is_said or not {"angle", "tilt"}.isdisjoint(item_list.roles))


def is_on_ends(fault: Fault) -> bool:
    """Whether a fault is for the questions and the fields of the ends to show."""
    return fault.field.partition(":")[0] in _FIELDS


def headers_of(hand: InHand) -> list[str]:
    """Return what the convention is remembered by; nothing unless every list has a header."""
    headers = [list(draft.headers) for draft in hand.drafts]
    return [header for own in headers for header in own] if all(headers) else []


def ends_of(on_hand: OnHand, hand: InHand) -> Ends:
    """Return what is known of the ends of a list that has angles."""
    ends = Ends(on_hand.item_list, on_hand.names)
    if tilts := with_role(ends.item_list, "tilt"):
        ends = replace(ends, angles=Angles(tuple(tilts), 0))
    else:
        ends = _with_convention(ends, hand)
    if ends.question or not ends.angles.columns:
        return ends
    ends = replace(ends, angles=ends.angles._replace(nests=hand.mitring.nests))
    ends = _with_profiles(replace(ends, slanted=slanted_pieces(ends.item_list, ends.angles)), hand)
    return replace(ends, question="depths" if ends.without_depth else "turns" if ends.without_turns else "")


def _with_convention(ends: Ends, hand: InHand) -> Ends:
    """An answer holds while the list has its columns. One that left `square` open holds only for a list of 45s."""
    listed, said = ends.item_list, hand.mitring.angles
    if said is None and (headers := headers_of(hand)):
        with suppress(StoreError):
            said = MitreAnswers(store()).angles(headers)
    if said and not set(said.columns) <= set(listed.carried):
        said = None
    if not (columns := said.columns if said and said.columns else tuple(with_role(listed, "angle")[:2])):
        return ends
    found = conventions(listed, columns)
    ends = replace(ends, conventions=found, angles=said or found.choices[0])
    if said == ALL_SQUARE and not hand.mitring.asking:
        return ends
    if found.example is None:
        return replace(ends, angles=found.choices[0], question="shape" if hand.mitring.asking else "")
    is_open = said is None or (said.square is None and found.choices[0].square is not None)
    return replace(ends, question="shape" if is_open else hand.mitring.asking)


def _with_profiles(ends: Ends, hand: InHand) -> Ends:
    notation, said, known = ends.item_list.notation, hand.mitring, dict[str, Kept]()
    if not hand.is_sample:
        with suppress(StoreError):
            known = MitreAnswers(store()).profiles(ends.slanted, ends.rack_names)
    kept, depths, turns = {}, {}, {}
    for name in ends.slanted:
        depth, kept_turns = known.get(name, Kept())
        is_comparable = depth and bool(depth.unit) == bool(notation.unit)
        kept_depth = depth_text(in_unit(depth, notation.unit), notation) if depth and is_comparable else ""
        kept[name] = kept_depth, kept_turns
        if text := said.depths.get(name, "").strip() or kept_depth:
            depths[name] = text
        if own := said.turns.get(name, kept_turns):
            turns[name] = own
    return replace(ends, kept=kept, depths=depths, turns=turns)
