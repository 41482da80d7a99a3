"""What a planner has said of the mitres of the list in hand."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Any, Literal, NamedTuple

from engine.orders.angles import Angles, Turns
from engine.orders.fields import exact_text
from engine.orders.order import Order
from engine.readers.items import ItemList, Notation
from engine.readers.lists.samples import Sample
from engine.readers.values.measures import unit_of
from engine.shop.document import Document, angles_document, read_angles_document

ALL_SQUARE = Angles(())


class Mitring(NamedTuple):
    """What is not said here comes from other days' answers, or is asked."""

    angles: Angles | None = None
    asking: Literal["", "shape", "length"] = ""  # the question on the convention that is open, whatever is remembered
    nests: bool = True
    depths: Mapping[str, str] = {}  # as typed, by material
    turns: Mapping[str, Turns] = {}

    @classmethod
    def of_order(cls, order: Order) -> "Mitring":
        """Return what gives an order's mitres, whatever has been said since of its header and its materials."""
        if (angles := order.settings.angles) is None:
            return cls(ALL_SQUARE)
        profiles = {name: order.settings.profile_for(name) for name in order.mitred}
        depths = {name: depth_text(each.depth, order.notation) for name, each in profiles.items() if each.depth}
        turns = {name: each.turns for name, each in profiles.items() if angles.nests}
        return cls(angles._replace(nests=True), "", angles.nests, depths, turns)

    @classmethod
    def of_sample(cls, sample: Sample, item_list: ItemList) -> "Mitring":
        """Return the answers that a sample brings. Its square end is 90."""
        if not sample.angles:
            return cls()
        turns = dict.fromkeys((item.material for item in item_list.items), sample.turns)
        return cls(Angles(tuple(sample.angles), 90), depths=sample.depths, turns=turns)

    @classmethod
    def from_document(cls, document: Document) -> "Mitring":
        """Read what `document` wrote."""
        angles = document.get("angles")
        return cls(**{**document, "angles": angles and read_angles_document(angles)})

    def document(self) -> dict[str, Any]:
        """Return it as plain JSON."""
        angles = self.angles and angles_document(self.angles)
        return self._asdict() | {"angles": angles, "depths": dict(self.depths), "turns": dict(self.turns)}


def depth_text(depth: Fraction, notation: Notation) -> str:
    """Write a depth with its unit, so that it is read back as it is."""
    text = exact_text(depth, notation)
    return text if unit_of(text) else f"{text} {notation.unit}".strip()
