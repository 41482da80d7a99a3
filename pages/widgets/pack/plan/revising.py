"""What the order in hand has to do with the plans on the floor: it revises one, may correct one, or shares offcuts."""

from collections.abc import Sequence
from dataclasses import replace

import streamlit as st

from engine.errors import BinsightError
from engine.exports.spelling import Spelling, listed
from engine.orders.plan import Plan
from engine.readers.lists.draft import Draft
from engine.shop.corrections import Correctable, orders_of, staying
from engine.shop.floor import Floor
from engine.shop.revisions import Remainder
from engine.shop.saved import Entry

from ...display import literal
from ...plan.replanning import follow_replanning, late_ticks
from ...services import store
from ..order.asked import Asked, saved_order
from ..order.in_hand import InHand, Origin
from ..order.session import change, in_hand
from .planning import Shown

_MOST_CHOICES = 30  # orders of a joint plan that a list may replace


def show_revising(asked: Asked) -> None:
    """Say that a change revises a released plan. Another list never does so unasked, whatever its name."""
    entry, origin = asked.entry, in_hand().origin
    if entry and asked.is_revision:
        late_ticks(entry)
        follow_replanning(entry)
    if entry and origin and origin.is_same_order and not asked.is_saved and (asked.is_revision or entry.cut):
        if asked.is_revision:
            _show_revision(entry, origin, asked.remainder)
        else:
            _show_ticked_draft(entry)
    elif asked.correctable:
        _offer(asked.correctable)
    _show_twins(asked)


def with_kept_bars(asked: Asked, shown: Shown) -> Plan | None:
    """Return the plan to show. For a revision the search finds only the bars that are new."""
    if asked.remainder and (shown.plan or not asked.remainder.order):
        return asked.remainder.revision(shown.plan)
    return shown.plan


def _show_revision(entry: Entry, origin: Origin, remainder: Remainder | None) -> None:
    said = [f"This changes **{literal(entry.name)}**, which has gone to the floor. Releasing it makes a revision."]
    if remainder:
        said += map(literal, remainder.notes)
        if remainder.dropped:
            said.append(f"**It takes out {Spelling(remainder.whole).bar_range(remainder.dropped)}.**")
        if remainder.kept.patterns:
            said.append("The bars that need not change keep their numbers and labels.")
    with st.container(horizontal=True, vertical_alignment="center", border=True):
        st.markdown(" ".join(said))
        if not origin.keeps_bars:
            st.button("Keep the bars that need not change", on_click=change(_keeping_bars, True))
        elif remainder and remainder.kept.patterns:
            hint = "That may take less stock. Every uncut bar gets a new number, even one that is on the saw."
            st.button("Plan all uncut bars afresh", on_click=change(_keeping_bars, False), help=hint)
        st.button("Plan it as a new order", on_click=change(_as_new_order, entry.id))


def _show_ticked_draft(entry: Entry) -> None:
    st.warning(
        f"**Bars of the draft {literal(entry.name)} are ticked as cut ({entry.cut:,} of {entry.bars:,}), and this "
        "plan cuts their pieces again.** The draft and its link stay as they are. To plan only what is left, "
        "release the draft: your change then revises it.",
        icon=":material/warning:",
    )
    if st.button("Release the draft, and revise it"):
        try:
            Floor(store()).release(entry.id)
        except BinsightError as error:
            st.error(literal(f"The draft is not released. {error}"), icon=":material/error:")
        else:
            st.rerun()


def _keeping_bars(hand: InHand, keeps_bars: bool) -> InHand:
    return replace(hand, origin=hand.origin and hand.origin._replace(keeps_bars=keeps_bars))


def _offer(found: Correctable) -> None:
    entry, orders = found
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(f"This is a new order. Or does it correct **{literal(entry.name)}**?", width="content")
        if not orders:
            revise = change(_as_revision, entry.id)
            st.button("Revise that plan", on_click=revise, type="tertiary", icon=":material/edit:")
            return
        choices = {f"It replaces {order}": [order] for order in orders[:_MOST_CHOICES]}
        choices |= {"It replaces them all": list(orders)} if len(orders) > 1 else {}
        with st.popover("Revise that plan", type="tertiary", icon=":material/edit:"), st.container(gap="xsmall"):
            for number, (said, replaced) in enumerate((*choices.items(), ("It is one more order", []))):
                revise = change(_as_revision, entry.id, replaced)
                st.button(literal(said), f"replaces-{number}", on_click=revise, type="tertiary")


def _show_twins(asked: Asked) -> None:
    """What was typed stays for the next order, also when it has been cut or put in the rack since."""
    if not asked.whole:
        return
    sizes: dict[str, dict[str, None]] = {}
    for twin in asked.twins:
        sizes.setdefault(twin.plan, {})[Spelling(asked.whole).size(twin.size)] = None
    said = [
        f"**{literal(plan)}** already cuts typed offcuts of {literal(listed(each))}, and they are still in the fields."
        if plan
        else f"The rack has offcuts of {literal(listed(each))}, and they are typed in the fields too."
        for plan, each in sizes.items()
    ]
    if said:
        st.warning(f"{' '.join(said)} Remove them there, unless you have more.", icon=":material/warning:")


def _as_new_order(hand: InHand, plan_id: str) -> InHand:
    own = tuple(draft for draft in hand.drafts if draft.as_saved is None) or hand.drafts
    return replace(hand, drafts=own, origin=Origin(plan_id, None, is_same_order=False))


def _as_revision(hand: InHand, plan_id: str, replaced: Sequence[str] = ()) -> InHand:
    """Of orders that were planned together, a corrected list replaces only its own, and those that it is said to."""
    drafts = hand.drafts
    if hand.item_list and (others := staying(saved_order(plan_id), hand.item_list, replaced)):
        drafts = (*drafts, Draft.of_list(replace(others, name=listed(orders_of(others)))))
    return replace(hand, drafts=drafts, origin=Origin(plan_id, None))
