"""What the order in hand asks for: the order to plan, or else what stands in its way."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial

import streamlit as st

from engine.errors import BinsightError, StoreError
from engine.orders.assembly import OnHand, Source, assemble
from engine.orders.field_reader import Fault
from engine.orders.order import ZERO, Order
from engine.readers.items import ItemList, Notation
from engine.shop.corrections import Correctable, correctable
from engine.shop.matching import match_rack
from engine.shop.rack import Rack
from engine.shop.revisions import Remainder, Revisions
from engine.shop.saved import Entry, SavedPlans
from engine.shop.typed_offcuts import Twin, twins

from ...services import store
from .ends import Ends, ends_of, has_angles, is_on_ends
from .in_hand import InHand


@dataclass(frozen=True)
class Asked:
    """The order in hand, read against the rack and the saved plans as they are now."""

    notation: Notation  # of the list as it was read, and so of the fields
    item_list: ItemList | None = None  # under the names, and in the unit, that it is planned in
    entry: Entry | None = None  # the saved plan that the order came from, or went into
    is_saved: bool = False  # nothing has changed since: that plan is shown, and none is looked for
    is_revision: bool = False
    matched: OnHand | None = None  # what the rack has for it
    notes: Sequence[str] = ()  # on what was assumed
    unknown: Sequence[str] = ()  # materials to ask about
    needs_saw: bool = False  # the rack has its stock, but no saw width
    ends: Ends | None = None  # of a list that has angles
    faults: Sequence[Fault] = ()
    lacking: Sequence[str] = ()  # materials with no stock
    error: str = ""
    rack_fault: str = ""  # why the rack could not be looked at
    whole: Order | None = None
    remainder: Remainder | None = None  # of a revision
    correctable: Correctable | None = None  # a plan on the floor that this new order is like
    twins: Sequence[Twin] = ()  # of its typed offcuts

    @property
    def planned_in(self) -> Notation:
        """The notation of the plan. A list with no unit has taken one, and may have turned out to hold weights."""
        return self.item_list.notation if self.item_list else self.notation

    @property
    def waits_for_ends(self) -> bool:
        """Whether something about the mitres needs the planner."""
        return bool(self.ends and (self.ends.question or self.ends.faults))

    @property
    def order(self) -> Order | None:
        """What is to be planned now."""
        if self.is_saved or self.unknown or self.needs_saw or self.waits_for_ends or self.error:
            return None
        return self.remainder.order if self.remainder else self.whole


def ask(hand: InHand) -> Asked:
    """Read the order in hand. The work is done again only when it, the rack or its saved plan has changed."""
    entry, version = _entry(hand), _rack_version()
    key, asked = st.session_state.get("asked", (None, None))
    if key != (hand, entry, version) or asked.rack_fault:
        asked = _with_floor(_asked(hand, entry), hand)
        st.session_state["asked"] = (hand, entry, version), asked
    return asked


@st.cache_resource(max_entries=8, ttl="1h", show_spinner=False)
def saved_order(plan_id: str) -> Order:
    """Return the whole order of a saved plan. It never changes."""
    return SavedPlans(store()).order(plan_id)


def _asked(hand: InHand, entry: Entry | None) -> Asked:
    is_same_order = bool(entry and hand.origin and hand.origin.is_same_order)
    is_revision = bool(entry and is_same_order and entry.state != "draft")
    asked = Asked(Notation(), entry=entry, is_saved=bool(entry and hand.saved_id), is_revision=is_revision)
    try:
        if (item_list := hand.item_list) is None:
            likely = next(filter(None, (draft.reading.item_list for draft in hand.drafts)), None)
            return replace(asked, notation=likely.notation) if likely else asked
        asked = replace(asked, notation=item_list.notation, item_list=item_list)
        asked = _with_order(asked, item_list, hand)
        if entry and is_revision and asked.order:
            keeps_bars = not hand.origin or hand.origin.keeps_bars
            asked = replace(asked, remainder=Revisions(store()).remainder(entry.id, asked.order, keeps_bars=keeps_bars))
    except BinsightError as error:
        return replace(asked, error=str(error))
    return asked


def _with_order(asked: Asked, item_list: ItemList, hand: InHand) -> Asked:
    """A rack that cannot be looked at is left out."""
    if hand.is_sample or not hand.uses_rack:
        return _assembled(asked, item_list, hand, None)
    revising = asked.entry.id if asked.entry and asked.is_revision else None
    try:
        rack = partial(match_rack, rack=Rack(store()), chosen=hand.rack_names, revising=revising)
        return _assembled(asked, item_list, hand, rack)
    except StoreError as error:
        return _assembled(replace(asked, rack_fault=str(error)), item_list, hand, None)


def _assembled(asked: Asked, item_list: ItemList, hand: InHand, rack: Source | None) -> Asked:
    typed, search = hand.typed(asked.notation), hand.search._asdict()
    search["setup_cost"] = ZERO if search.pop("trade") else None
    search["together"] |= len(hand.drafts) > 1
    assembly = assemble(item_list, typed, rack or OnHand, **search)
    if ends := ends_of(assembly.on_hand, hand) if has_angles(assembly.on_hand.item_list, hand) else None:
        assembly = assemble(item_list, ends.added_to(typed), rack or OnHand, **search)
        ends = replace(ends, faults=list(filter(is_on_ends, assembly.faults)))
    on_hand = assembly.on_hand
    return replace(
        asked,
        item_list=on_hand.item_list,
        matched=on_hand if rack else None,
        notes=on_hand.notes,
        unknown=[name for name in on_hand.unknown if name not in assembly.with_own_stock],
        needs_saw=bool(on_hand.without_kerf) and not typed.values["kerf"].strip() and not asked.is_revision,
        ends=ends,
        faults=[fault for fault in assembly.faults if not is_on_ends(fault)],
        lacking=assembly.lacking,
        whole=None if assembly.lacking else assembly.order,
    )


def _with_floor(asked: Asked, hand: InHand) -> Asked:
    """A store that is at fault costs only these hints."""
    if hand.is_sample or (asked.is_saved and asked.is_revision):
        return asked
    with suppress(BinsightError):
        if asked.whole:
            family = asked.entry.family if asked.entry else ""
            asked = replace(asked, twins=twins(store(), asked.whole, family, asked.is_revision))
        if asked.item_list and not (asked.is_revision or asked.is_saved):
            is_opened = bool(hand.earlier and hand.earlier.origin and hand.earlier.drafts[0].as_saved)
            found = correctable(asked.item_list, SavedPlans(store()), saved_order, asked.entry, is_opened)
            asked = replace(asked, correctable=found)
    return asked


def _entry(hand: InHand) -> Entry | None:
    """Return the latest revision under its present name; None if it has been deleted."""
    try:
        return SavedPlans(store()).latest(hand.origin.id) if hand.origin else None
    except BinsightError:
        return None


def _rack_version() -> int | None:
    try:
        return Rack(store()).version()
    except StoreError:
        return None
