"""The home page: a list and its stock on the left, and on the right the plan, which follows every change."""

from functools import partial

import streamlit as st

from pages.widgets.clipboard import allow_clipboard
from pages.widgets.pack.layout import places
from pages.widgets.pack.lists.sources import item_list_input
from pages.widgets.pack.order.address import reopen
from pages.widgets.pack.order.asked import ask
from pages.widgets.pack.order.session import in_hand, take_typing
from pages.widgets.pack.plan.actions import plan_actions
from pages.widgets.pack.plan.floor_news import show_floor_news
from pages.widgets.pack.plan.planning import plan_for
from pages.widgets.pack.plan.questions import show_questions
from pages.widgets.pack.plan.revising import show_revising, with_kept_bars
from pages.widgets.pack.plan.setups import setup_trade, show_dropped_pick
from pages.widgets.pack.plan.stock_advice import stock_advice
from pages.widgets.pack.stock.buying import offer_to_buy
from pages.widgets.pack.stock.form import stock_form
from pages.widgets.pack.stock.rules import keep_rules, offer_limits, offer_rules
from pages.widgets.plan_actions import proof_menu, rest_numbers
from pages.widgets.plan_view import show_answer, show_patterns, show_saw, show_sums, show_tables

take_typing()
allow_clipboard()
top, inputs, details = places()
with top, st.container():
    reopen()

with inputs:
    st.subheader("Pack my list", anchor=False)
    item_list_input()
    asked = ask(in_hand())
    advanced = stock_form(asked)

with top:
    with st.container():
        if in_hand().is_sample:
            show_floor_news()
    with st.container(key="narrow"):  # where the list's name is not beside the answer
        if in_hand().is_sample:
            st.markdown("This is the plan for a sample. Drop your own list below.")
    with st.container():
        show_revising(asked)
        show_questions(asked)
        offer_rules(asked)
    with st.container():
        shown = plan_for(asked)
    if shown is None or (plan := with_kept_bars(asked, shown)) is None:
        st.stop()
    with st.container():
        show_dropped_pick(shown)
        show_answer(plan, is_final=shown.is_final, remedy=partial(offer_to_buy, asked, plan))
        offer_limits(plan.order)
    plan_actions(asked, shown, plan)
    show_saw(plan)
if shown.is_final:
    if not shown.saved:
        keep_rules(plan.order)
    with advanced:
        proof_menu(plan)

with details:
    titles = ["Plan", "Fewer set-ups", "Which stock size should I buy?"]
    patterns, trade, advice = st.tabs(titles, key="plan-tab", on_change="rerun")
    if advice.open:
        with advice:
            stock_advice(plan.order)
    elif trade.open:
        with trade:
            setup_trade(shown, plan)
    else:
        with patterns:
            show_sums(plan)
            show_patterns(plan)
            show_tables(plan, rest_numbers(shown.saved))
