"""What may share a bin: limits on further measures, and groups that are chosen from the list's own values."""

from contextlib import suppress
from dataclasses import replace
from typing import Any

import streamlit as st

from engine.errors import StoreError
from engine.exports.rule_words import group_rule, groups_in_force, unused_measures
from engine.messages import Text, say
from engine.orders.bin_rules import KeptApart, MostGroups
from engine.orders.columns import Columns
from engine.orders.field_reader import limit_field
from engine.orders.fields import price_text, stock_text
from engine.orders.order import Order
from engine.readers.items import Notation
from engine.shop.last_rules import UsedRules, last_rules, remember_rules

from ...display import literal
from ...services import store
from ..order.asked import Asked
from ..order.in_hand import InHand
from ..order.session import change, hold, in_hand

_MOST_IN_A_BIN = 10_000  # groups; more is no rule


def has_rules(hand: InHand) -> bool:
    """Whether the planner has chosen any."""
    return bool(hand.limited or hand.rules.columns)


def rule_fields(columns: Columns, cuts: bool) -> None:
    """Show the rules that are chosen, each with a button to drop it, and the fields for one more."""
    hand = in_hand()
    for column in hand.limited:
        _chosen(say("A limit on “{column}”, typed with each stock.", column=column), change(_unlimited, column))
    for rule in hand.rules.each:
        _chosen(group_rule(rule, cuts), change(_without, rule))
    ways = {
        "apart": say("Keep apart"),
        "together": say("Keep together"),
        "most": say("At most"),
        "limit": say("Limit"),
    }
    way = st.segmented_control(
        str(say("Add a rule")), list(ways), format_func=lambda key: str(ways[key]), key="rule-way"
    )
    if way is None:
        return
    names = columns.measures if way == "limit" else [name for name in columns.names if name not in columns.measures]
    column = st.selectbox(str(say("Column")), names or columns.names, key=f"rule-column-{way}")
    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
        changed = _new_rule(way, column, columns, hand)
        if st.button(str(say("Add")), "add-rule", icon=":material/add:", disabled=changed is None) and changed:
            hold(changed)
            st.rerun()


def offer_rules(asked: Asked) -> None:
    """Offer the rules of the last list with these columns. They are never applied unasked."""
    hand = in_hand()
    if asked.item_list is None or has_rules(hand) or hand.is_sample or asked.is_saved:
        return
    with suppress(StoreError):
        if used := last_rules(store(), asked.item_list):
            said = [
                *(say("A limit on “{column}”.", column=name) for name in used.limited),
                *groups_in_force(used.rules),
            ]
            with st.container(horizontal=True, vertical_alignment="center", border=True):
                st.markdown(f"**{say('The last list like this had rules.')}** {literal(' '.join(map(str, said)))}")
                st.button(
                    str(say("Use these rules")), on_click=change(_with_last, used, asked.notation), type="primary"
                )


def offer_limits(order: Order) -> None:
    """Offer a limit on each measure that has none; or, once it has its fields, ask for the amount."""
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        for column in unused_measures(order):
            if column in in_hand().limited:
                st.info(
                    literal(str(say("Type the most “{column}” with the stock.", column=column))), icon=":material/edit:"
                )
            else:
                label = literal(str(say("Limit “{column}”", column=column)))
                st.button(label, on_click=change(InHand.limiting, column), icon=":material/rule:")


def keep_rules(order: Order) -> None:
    """Remember the rules of a plan that has been made, for `offer_rules`."""
    hand, settings = in_hand(), order.settings
    stock = tuple(supply for supply in settings.stock if supply.limits and not (supply.entry or supply.offcut))
    used = UsedRules(hand.rules, settings.limits, stock)
    if (used.limited or used.rules.columns) and not hand.is_sample and st.session_state.get("kept-rules") != used:
        st.session_state["kept-rules"] = used
        with suppress(StoreError):
            remember_rules(store(), order.item_list, used)


def _chosen(said: Text, remove: Any) -> None:
    with st.container(horizontal=True, wrap=False, vertical_alignment="center", gap="xsmall"):
        st.markdown(literal(str(said)), width="stretch")
        st.button("", f"drop-rule-{said}", str(say("Remove this rule")), remove, icon=":material/close:")


def _new_rule(way: str, column: str, columns: Columns, hand: InHand) -> InHand | None:
    """Show the fields that a rule needs, and return the order with that rule once they are filled."""
    if way == "limit":
        return hand.limiting(column)
    if way == "together":
        return hand.ruling(together=column)
    if way == "most":
        most = st.number_input(str(say("At most so many of them in one")), 1, _MOST_IN_A_BIN, 2, key="rule-most")
        return hand.ruling(
            most=(*(rule for rule in hand.rules.most if rule.column != column), MostGroups(column, most))
        )
    values, choose = columns.values(column), str(say("Choose"))
    one = st.selectbox(str(say("Keep")), values, None, key=f"rule-one-{column}", placeholder=choose)
    other = st.selectbox(str(say("apart from")), values, None, key=f"rule-other-{column}", placeholder=choose)
    if one is None or other is None:
        return None
    return hand.ruling(apart=tuple(dict.fromkeys((*hand.rules.apart, KeptApart(column, one, other)))))


def _unlimited(hand: InHand, column: str) -> InHand:
    return hand.limiting_only(*(name for name in hand.limited if name != column))


def _without(hand: InHand, rule: KeptApart | MostGroups | str) -> InHand:
    apart, most, together = hand.rules
    return hand.ruling(
        apart=tuple(each for each in apart if each != rule),
        most=tuple(each for each in most if each != rule),
        together="" if rule == together else together,
    )


def _with_last(hand: InHand, used: UsedRules, notation: Notation) -> InHand:
    """Stock that is typed stays. It gets the limits of the last stock of its size, where it has none."""
    texts = [stock_text(supply, notation) for supply in used.stock]
    for_all = {limit_field(column): price_text(limit, notation) for column, limit in used.limits}
    form = hand.form(notation).filling(texts, for_all, notation)
    for line in form.lines:
        alike = [text for text in texts if text.size == form.text(line.field("size"), notation).strip()]
        limits = {line.field(limit_field(column)): limit for text in alike[:1] for column, limit in text.limits}
        form = form.filling((), limits, notation)
    return replace(hand.with_form(notation, form), rules=used.rules).limiting(*used.limited)
