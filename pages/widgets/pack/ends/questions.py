"""The questions on a list's ends, one at a time, each answered by a picture of one of the list's own pieces."""

from collections.abc import Callable
from fractions import Fraction
from functools import partial

import streamlit as st

from engine.decimals import decimal_text
from engine.errors import InputError
from engine.exports.mitre_words import turns_title
from engine.messages import Text, plural, say
from engine.orders.angles import TURNS, Angles, Measured, Turns, allowed
from engine.orders.columns import with_role
from engine.orders.examples import Example, suggested_depth, tilts_of
from engine.orders.fields import exact_text
from engine.readers.dstv.sections import suggested_turns
from engine.readers.items import Item, Notation
from engine.readers.values.measures import format_size
from pages.charts.ends import WIDTH, length_picture, shape_picture, turns_picture

from ...display import literal
from ..order.ends import Ends
from ..order.mitring import ALL_SQUARE
from ..order.session import in_hand, tied
from .answers import say_of_mitres, take_convention, take_depths, take_turns

_DEPTHS_AT_ONCE = 12
_MOST_TURNS = 4  # in one picture


def ask_about_ends(ends: Ends) -> None:
    """Name the bad rows, or else ask the open question."""
    with st.container(gap="xsmall", key="ends-question"):
        if faults := [fault for fault in ends.faults if not ends.question or fault.field == "angles"]:
            for fault in faults:
                st.error(literal(fault.text), icon=":material/error:")
            if any(fault.field == "angles" for fault in faults):
                _advise_on_bad_rows(ends)
        elif ends.question:
            {"shape": _ask_shape, "length": _ask_length, "depths": _ask_depths, "turns": _ask_turns}[ends.question](
                ends
            )


def example_picture(example: Example, angles: Angles, notation: Notation) -> str:
    """Return an example as a convention has it."""
    left, right = (_degrees(angle, notation) for angle in example.written)
    return shape_picture(tilts_of(example, angles), (left, right), str(_shape_name(example, angles)))


def _advise_on_bad_rows(ends: Ends) -> None:
    advice = say("Correct the list and drop it again, or leave those rows out under “Check or edit the list”.")
    st.markdown(str(advice))
    if ends.conventions:
        st.button(str(say("The angles are meant otherwise")), on_click=partial(say_of_mitres, asking="shape"))


def _ask_shape(ends: Ends) -> None:
    assert ends.conventions
    choices, example = ends.conventions
    notation = ends.item_list.notation
    if example is None:
        _question(say("No slanted end is found under {columns}.", columns=list(choices[0].columns)))
        st.button(str(say("Use these columns")), on_click=partial(say_of_mitres, angles=choices[0], asking=""))
    else:
        left, right = (_degrees(angle, notation) for angle in example.written)
        names = {"piece": _piece_name(example.item, notation), "left": left, "right": right}
        own = say("{piece} has the angles {left} and {right}. Which is it, seen from the side?", **names)
        made_up = say("If {piece} had the angles {left} and {right}, which would it be, seen from the side?", **names)
        _question(own if example.is_own else made_up, say("Your answer is remembered for lists with this header."))
        with st.container(horizontal=True, gap="small"):
            for place, angles in enumerate(choices):
                choose = partial(say_of_mitres, angles=angles, asking="length")
                name = _shape_name(example, angles, with_square=len({each.square for each in choices}) > 1)
                _card(example_picture(example, angles, notation), name, f"shape-{place}", choose)
    _choose_columns(ends, choices[0].columns)
    square = say("These are no saw angles: cut every end square")
    st.button(str(square), on_click=take_convention, args=(ALL_SQUARE,), type="tertiary", icon=":material/crop_16_9:")


def _choose_columns(ends: Ends, chosen: tuple[str, ...]) -> None:
    """Where more columns hold angles than a piece has ends, the first two are only a guess."""
    names = with_role(ends.item_list, "angle")
    if set(names) - set(chosen):
        options = tied(
            "angle-columns",
            list(chosen),
            lambda hand, new: hand.with_mitring(angles=Angles(tuple(new)), asking="shape"),
        )
        label = say("The columns with the saw's angles: the left end, then the right")
        st.multiselect(str(label), list(dict.fromkeys((*names, *chosen))), list(chosen), max_selections=2, **options)


def _ask_length(ends: Ends) -> None:
    assert ends.conventions and ends.conventions.example
    example, notation = ends.conventions.example, ends.item_list.notation
    length = format_size(example.item.size, notation)
    _question(say("Where is the length of {length} measured?", length=length))
    ways: dict[Measured, Text] = {"overall": say("From point to point"), "centre": say("Along the centre")}
    with st.container(horizontal=True, gap="small"):
        for measured, name in ways.items():
            picture = length_picture(tilts_of(example, ends.angles), measured, length, str(name))
            _card(picture, name, measured, partial(take_convention, ends.angles._replace(measured=measured)))
    back = partial(say_of_mitres, asking="shape")
    st.button(str(say("Back to the shape")), on_click=back, type="tertiary", icon=":material/undo:")


def _ask_depths(ends: Ends) -> None:
    notation, names = ends.item_list.notation, ends.without_depth[:_DEPTHS_AT_ONCE]
    suggested = {name: exact_text(depth, notation) for name in names if (depth := suggested_depth(name, notation))}
    how = say("That is from the top edge to the bottom edge, as the pieces were drawn.")
    check = say("What is filled in is taken from the name: check it.")
    _question(say("How deep is the profile, across the slanted cut?"), how, *([check] if suggested else []))
    with st.form(f"depths-{in_hand().drafts[0].token}", border=False):
        with st.container(horizontal=True, gap="xsmall"):
            texts = {
                name: st.text_input(depth_label(name, notation), suggested.get(name, ""), width=260) for name in names
            }
        is_given = st.form_submit_button(str(plural("Use this depth", "Use these depths", len(names))), type="primary")
    if is_given:
        try:
            take_depths(ends, texts)
            st.rerun()
        except InputError as error:
            st.error(literal(str(error)), icon=":material/error:")


def depth_label(material: str, notation: Notation) -> str:
    """Return what a material's field for its depth is called."""
    label = say("Depth of {material}", material=material) if material else say("Depth")
    return literal(f"{label} ({notation.unit})" if notation.unit else str(label))


def _ask_turns(ends: Ends) -> None:
    name, *others = names = ends.without_turns
    (item, outline), suggested = ends.slanted[name], suggested_turns(ends.item_list)
    text = say("How may pieces of {material} be turned, so that their ends nest?", material=name)
    key = say(
        "This is {piece}. The thick line is its top, and the dot marks its start.",
        piece=_piece_name(item, ends.item_list.notation),
    )
    _question(text if name else say("How may the pieces be turned, so that their ends nest?"), key)
    same = f"same-turns-{in_hand().drafts[0].token}"
    if others:
        label = plural("The same for the other material", "The same for the {count} other materials", len(others))
        st.checkbox(str(label), key=same)

    def choose(turns: Turns) -> None:
        take_turns(ends, dict.fromkeys(names if st.session_state.get(same) else [name], turns))

    with st.container(horizontal=True, gap="small"):
        for turns in TURNS:
            picture = turns_picture(outline.tilts, allowed(turns), _MOST_TURNS, str(turns_title(turns)))
            hint = say("Its section allows this.") if suggested.get(name) == turns else ""
            _card(picture, turns_title(turns), f"turns-{name}-{turns}", partial(choose, turns), hint)
    with st.container(horizontal=True, gap="small"):
        if others and any(each in suggested for each in names):
            by_section: dict[str, Turns] = {each: suggested[each] for each in names if each in suggested}
            st.button(
                str(say("Turn every material as its section allows")), on_click=take_turns, args=(ends, by_section)
            )
        decline = partial(say_of_mitres, nests=False)
        st.button(
            str(say("Do not nest the ends in this order")), on_click=decline, type="tertiary", icon=":material/block:"
        )


def _question(text: Text, *more: Text) -> None:
    st.warning(f"**{literal(str(text))}** {literal(' '.join(map(str, more)))}", icon=":material/help:")


def _card(picture: str, name: Text, key: str, choose: Callable[[], None], hint: Text = "") -> None:
    with st.container(width=WIDTH, gap="xxsmall"):
        st.html(picture)
        st.button(literal(str(name)), f"ends-{key}", on_click=choose, width="stretch", wrap=True)
        if hint:
            st.markdown(f":green[{hint}]")


def _shape_name(example: Example, angles: Angles, with_square: bool = False) -> Text:
    left, right = tilts_of(example, angles)
    if not with_square:
        return say("Like a frame") if left * right > 0 else say("Like a brace")
    if left * right > 0:
        return say("Like a frame; square is {square}°", square=str(angles.square))
    return say("Like a brace; square is {square}°", square=str(angles.square))


def _piece_name(item: Item, notation: Notation) -> str:
    return f"{item.label[:40]} ({format_size(item.size, notation)})" if item.label else format_size(item.size, notation)


def _degrees(angle: Fraction, notation: Notation) -> str:
    return f"{decimal_text(angle, 3).replace('.', notation.decimal_mark)}°"
