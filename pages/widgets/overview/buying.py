"""What must be bought: the answer, the purchase list, and booking a delivery."""

from collections.abc import Sequence
from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from engine.limits import MAX_ITEMS
from engine.messages import plural, say
from engine.shop.purchases import Purchase, Purchases, purchase_list, total_cost
from engine.shop.rack.holdings import material_title

from ..display import literal, stop_on_fault
from ..services import store
from .tables import money, show_rows


def show_buying(answer: DeltaGenerator, purchases: Sequence[Purchase], incomplete: int) -> None:
    """Put the answer and its buttons in their place, and show the purchases. `incomplete` plans leave pieces out."""
    if booked := st.session_state.pop("delivered", None):
        st.toast(str(booked), icon=":material/check:")
    with answer:
        st.markdown(f"**{say('What must be bought?')}**")
        if not purchases:
            st.subheader(str(say("Nothing so far") if incomplete else say("Nothing")), anchor=False)
            st.markdown(str(say("Every bar that is planned is on hand.")))
        else:
            _answer(purchases)
        if incomplete:
            said = plural(
                "{count} plan leaves pieces out. Their stock is not counted.",
                "{count} plans leave pieces out. Their stock is not counted.",
                incomplete,
            )
            st.markdown(f":red[{said}]")
        if not purchases:
            return
        with st.container(horizontal=True, gap="xsmall"):
            make, label = partial(purchase_list, purchases), str(say("Purchase list"))
            st.download_button(label, make, "purchase-list.csv", on_click="ignore", icon=":material/download:")
            is_delivered = st.button(str(say("Book a delivery")), icon=":material/local_shipping:")
    if is_delivered:
        st.dialog(str(say("Book a delivery")), on_dismiss="rerun")(_delivery)(purchases)
    st.subheader(str(say("To buy")), anchor=False)
    rows = [
        [material_title(each.material), each.title, each.bars, None if each.cost is None else float(each.cost)]
        for each in purchases
    ]
    header = [say("Material"), say("Size"), say("Bars"), say("Cost")]
    show_rows(str(say("To buy")), list(map(str, header)), rows, places=2)
    st.caption(str(say("These are the uncut bars of the released plans, less those on hand, at the plans' prices.")))


def _answer(purchases: Sequence[Purchase]) -> None:
    bars, cost = sum(each.bars for each in purchases), money(float(round(total_cost(purchases), 2)))
    unpriced = sum(each.bars for each in purchases if each.cost is None)
    if unpriced:
        st.subheader(str(plural("{count} bar", "{count} bars", bars)), anchor=False)
    else:
        st.subheader(str(plural("{count} bar for {cost}", "{count} bars for {cost}", bars, cost=cost)), anchor=False)
    if 0 < unpriced < bars:
        said = plural(
            "{count} has no price; the others cost {cost}.",
            "{count} have no price; the others cost {cost}.",
            unpriced,
            cost=cost,
        )
        st.markdown(str(said))


def _delivery(purchases: Sequence[Purchase]) -> None:
    with st.form("delivery", border=False), stop_on_fault():
        st.markdown(str(say("These bars go into the rack. Change a number where more or fewer have come.")))
        arrived = []
        for each in purchases:
            label, key = f"{material_title(each.material)} · {each.title}", f"arrived-{each.holding}-{each.bars}"
            arrived.append((each, st.number_input(literal(label), 0, MAX_ITEMS, min(each.bars, MAX_ITEMS), key=key)))
        if st.form_submit_button(str(say("Put them in the rack")), type="primary"):
            st.session_state["delivered"] = Purchases(store()).deliver(arrived)
            st.rerun()
