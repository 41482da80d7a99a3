"""The page's address leads back to the order in hand, so a reload, a second tab and the Back button lose nothing.

`order` names the value itself, which is kept for some weeks. Beside it, `plan` names a saved plan and `job` a search
under way. `again` takes the whole order of a saved plan as a new one.
"""

import secrets
from contextlib import suppress
from dataclasses import replace

import streamlit as st

from engine.errors import BinsightError
from engine.orders.order import Saw
from engine.readers.items import ItemList
from engine.shop.document import read_order_document
from engine.shop.jobs import PLAN
from engine.shop.matching import match_rack
from engine.shop.rack import Rack
from engine.shop.saved import SavedPlans

from ...arrival import take_arrival
from ...display import literal
from ...services import jobs, store
from ..lists.state import show_dialog
from .in_hand import InHand, Origin
from .remembered import remembered
from .session import hold, in_hand, is_untouched

_KEYS = ("order", "plan", "job", "again")


def reopen() -> None:
    """Take in hand what the address names; and of a saved plan that is only being looked at, the latest revision."""
    if take_arrival():
        _follow_address()
    with suppress(BinsightError):
        if (saved_id := in_hand().saved_id) and SavedPlans(store()).latest(saved_id).id != saved_id:
            hold(replace(_stored({"plan": saved_id}) or in_hand(), earlier=in_hand().earlier))


def show_address(job_id: str = "") -> None:
    """Name the order in hand in the address. The sample that the page opens on needs no name."""
    hand, query = in_hand(), {}
    if not is_untouched():
        addressed, name = st.session_state.get("addressed", (None, ""))
        if addressed is not hand:
            remembered().keep(name := secrets.token_urlsafe(12), hand)
            st.session_state["addressed"] = hand, name
        plan_id = hand.origin.id if hand.origin and hand.origin.is_same_order else ""
        query = {"plan": plan_id, "order": name, "job": job_id}
    st.session_state["address"] = query = {key: value for key, value in query.items() if value}
    if st.query_params.to_dict() != query:
        st.query_params.from_dict(query)


def _follow_address() -> None:
    query = {key: st.query_params[key] for key in _KEYS if key in st.query_params}
    if not query or query == st.session_state.get("address"):
        return
    try:
        hand = remembered().get(query.get("order", "")) or _stored(query)
    except BinsightError as error:
        st.error(literal(str(error)), icon=":material/error:")
        hand = in_hand()
    if hand is None:
        st.toast("That list was not saved, and is no longer here.", icon=":material/info:", duration="infinite")
        hand = in_hand()
    elif remembered().get(query.get("order", "")) or hand.saved_id:
        st.session_state["addressed"] = hand, query.get("order", "")
    hold(hand)
    show_dialog(None)
    st.session_state["address"] = query


def _stored(query: dict[str, str]) -> InHand | None:
    job = jobs().get(query.get("job", ""))
    if job and job.kind == PLAN.name:
        order = read_order_document(job.request)
        hand = InHand.of_order(order, _shop_saw(order.item_list))
    elif plan_id := query.get("plan") or query.get("again"):
        plans = SavedPlans(store())
        entry = plans.latest(plan_id)
        order = plans.order(entry.id)
        hand = InHand.of_order(order, _shop_saw(order.item_list))
        hand = hand.saved_as(entry.id) if "plan" in query else replace(hand, origin=Origin(entry.id, None, False))
    else:
        return None
    return replace(hand, quotes=in_hand().quotes, earlier=in_hand().to_go_back_to())


def _shop_saw(item_list: ItemList) -> Saw | None:
    """Return the shop's saw in a list's unit, if there is one to be had."""
    try:
        return match_rack(item_list, Rack(store())).saw
    except BinsightError:
        return None
