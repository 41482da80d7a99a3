"""Buying on the home page: more than is on hand, and the mass that a price by weight needs."""

from functools import partial

import streamlit as st

from engine.errors import BinsightError
from engine.messages import say
from engine.orders.buying import run_out
from engine.orders.form import BUY_MORE
from engine.orders.masses import MASS_FIELD, read_mass
from engine.orders.order import Supply
from engine.orders.plan import Plan
from engine.readers.items import Notation
from engine.shop.rack import Rack

from ...display import literal
from ...services import store
from ..order.asked import Asked
from ..order.session import hold, in_hand, tied

_ASKED_AT_ONCE = 4  # materials


def buy_more_box(asked: Asked) -> None:
    """Let typed counts be what is on hand. Without such a count there is nothing to see."""
    notation = asked.notation
    form = in_hand().form(notation)
    counts = (line.field("number") for line in form.lines if line.group != "offcuts")
    with st.container():
        if any(name in form.entries for name in counts):
            is_on = BUY_MORE in form.entries
            options = tied(BUY_MORE, is_on, lambda hand, on: hand.typing(BUY_MORE, "yes" if on else "", notation))
            st.checkbox(str(say("More can be bought than the count")), is_on, **options)


def offer_to_buy(asked: Asked, plan: Plan) -> None:
    """Offer to buy what the stock lacks, where a count has made the plan leave pieces out."""
    short = [supply for part in plan.materials for supply in run_out(plan.order, part)]
    if short:
        hint = str(say("The rack remembers that more of these sizes can be bought.")) if short[0].entry else None
        buy = partial(_buy_the_rest, short, asked.notation)
        label = str(say("Buy the rest"))
        st.button(label, on_click=buy, icon=":material/shopping_cart:", type="primary", help=hint)


def ask_masses(asked: Asked) -> None:
    """Ask for the mass of each material that has a price by weight and none. Meanwhile it is planned unpriced."""
    for material in asked.whole.without_mass[:_ASKED_AT_ONCE] if asked.whole else ():
        question = say("The price is by weight. What does a metre weigh?")
        if material:
            question = say("The price of {material} is by weight. What does a metre weigh?", material=material)
        st.warning(literal(str(question)), icon=":material/help:")
        with (
            st.form(f"ask-mass-{material}", border=False),
            st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"),
        ):
            text = st.text_input(str(say("Mass (kg/m)")), placeholder=str(say("or 2.3 lb/ft")), width=170)
            is_given = st.form_submit_button(str(say("Use this mass")), type="primary")
        if is_given:
            _take_mass(asked, material, text)


def _buy_the_rest(short: list[Supply], notation: Notation) -> None:
    if of_the_rack := [supply.entry for supply in short if supply.entry]:
        Rack(store()).buy_the_rest(of_the_rack)
    hand = in_hand().planned_again()
    hold(hand if all(supply.entry for supply in short) else hand.typing(BUY_MORE, "yes", notation))


def _take_mass(asked: Asked, material: str, text: str) -> None:
    """The rack keeps the mass of a material that it has."""
    try:
        mass = read_mass(text, asked.notation.decimal_mark)
        if asked.matched and material in asked.matched.names:
            Rack(store()).set_mass(asked.matched.names[material], mass)
        else:
            hold(in_hand().typing(MASS_FIELD + material, text, asked.notation))
    except BinsightError as error:
        st.error(literal(str(error)), icon=":material/error:")
        return
    st.rerun()
