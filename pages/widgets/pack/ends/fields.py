"""The fields for a list's ends. They hold for this order, until a button keeps them with the material."""

from functools import partial

import streamlit as st

from engine.errors import InputError
from engine.exports.mitre_words import turns_title
from engine.messages import say
from engine.orders.angles import TURNS, Turns

from ...display import literal
from ..order.ends import Ends
from ..order.in_hand import InHand
from ..order.session import in_hand, tied
from .answers import say_of_mitres, take_depths, take_turns
from .questions import depth_label, example_picture


def ends_fields(ends: Ends) -> None:
    """Show how the angles are read, whether ends nest, and one material's depth and turns."""
    if ends.conventions:
        _convention(ends)
    if not ends.slanted:
        return
    nests = in_hand().mitring.nests
    hint = say("For this order alone. If they are not nested, there is still room for each slanted cut.")
    options = tied("nests", nests, lambda hand, is_on: hand.with_mitring(nests=is_on))
    st.toggle(str(say("Nest the ends")), nests, help=str(hint), **options)
    if ends.question != "depths":
        name, *others = names = list(ends.slanted)
        _profile(ends, st.selectbox(str(say("Depth and turns of")), names) if others else name)


def _convention(ends: Ends) -> None:
    assert ends.conventions
    with st.container(horizontal=True, vertical_alignment="center"):
        if not ends.angles.columns:
            st.markdown(str(say("Every end is cut square.")))
        elif example := ends.conventions.example:
            st.html(example_picture(example, ends.angles, ends.item_list.notation), width="content")
        st.button(str(say("Change how the angles are read")), on_click=partial(say_of_mitres, asking="shape"))


def _profile(ends: Ends, name: str) -> None:
    def with_depth(hand: InHand, text: str) -> InHand:
        return hand.with_mitring(depths={**hand.mitring.depths, name: text})

    def with_turns(hand: InHand, turns: Turns | None) -> InHand:
        return hand.with_mitring(turns={**hand.mitring.turns, name: turns}) if turns else hand

    typed, turns = in_hand().mitring.depths.get(name, ""), ends.turns.get(name)
    with st.container(horizontal=True, gap="xsmall", vertical_alignment="bottom"):
        if not ends.slanted[name][1].depth:
            label = depth_label("", ends.item_list.notation)
            st.text_input(label, typed, placeholder=ends.kept[name][0], **tied(f"depth-{name}", typed, with_depth))
        if turns and ends.angles.nests:
            options = tied(f"turns-{name}", turns, with_turns)
            st.selectbox(str(say("Turns")), TURNS, TURNS.index(turns), lambda each: str(turns_title(each)), **options)
    is_new = (ends.depths.get(name, ""), turns) != ends.kept[name]
    if is_new and name and not in_hand().is_sample and st.button(str(say("Keep with the material"))):
        try:
            take_depths(ends, {name: typed})
            take_turns(ends, {name: turns} if turns else {})
            st.rerun()
        except InputError as error:
            st.error(literal(str(error)), icon=":material/error:")
