"""The fields of the shop's saw, or of what is different for one material."""

import streamlit as st

from engine.exports.mitre_words import turns_title
from engine.messages import say
from engine.orders.angles import TURNS
from engine.readers.values.measures import UNITS
from engine.shop.rack import Rack
from engine.shop.rack.fields import SAW_TITLES, read_saw, saw_texts
from engine.shop.rack.holdings import Material, RackSaw
from engine.shop.rack.intake import Outcome

from .changes import as_opened, change, offer_the_latest, show_outcome

_WHEN_EMPTY = {"kerf": "0", "trim": "0", "keep": "none is kept", "most_pieces": "any", "most_sizes": "any"}
_WHEN_EMPTY |= {"back_trim": "as end trim"}


def saw_form(rack: Rack, unit: str, material: Material | None = None) -> None:
    """Show the fields. One that is left empty for a material follows the shop's saw."""
    is_cut = not unit or UNITS[unit].measure == "length"
    unit = unit and ("in" if unit in ("in", "ft", "yd") else "mm")  # nobody gives a saw's width in feet or metres
    now, place = material.saw if material else rack.saw(), f"saw-{material and material.id}"
    saw, button = as_opened(place, now)
    texts, inherited = saw_texts(saw, unit), saw_texts(rack.saw() if material else RackSaw(), unit)
    keys = {name: f"{button}-{name}-{unit}" for name in texts if name in _WHEN_EMPTY and (is_cut or "most" in name)}
    mitres = {name: f"{button}-{name}-{unit}" for name in ("depth", "turns") if material and is_cut}

    def save() -> Outcome:
        typed = {name: st.session_state[key] for name, key in (keys | mitres).items()}
        return rack.set_saw(read_saw(typed, unit, saw), material.id if material else None, seen=saw)

    with st.form(place, border=False):
        with st.container(horizontal=True):
            for name in keys:
                title = SAW_TITLES[name]
                label = f"{title} ({unit})" if unit and not name.startswith("most") else title
                empty = inherited[name] if is_cut and inherited[name] else _WHEN_EMPTY[name]
                st.text_input(label, texts[name], key=keys[name], placeholder=empty, width=190)
            if mitres:
                _mitre_fields(mitres, texts, unit)
        st.form_submit_button("Save the saw", key=button, **change(place, save))
    offer_the_latest(place, saw != now)
    show_outcome(place)


def _mitre_fields(keys: dict[str, str], texts: dict[str, str], unit: str) -> None:
    unset = str(say("not set"))
    label = say("Depth ({unit})", unit=unit) if unit else say("Depth")
    hint = say("For mitres: from the top edge to the bottom edge, across the slanted cut.")
    st.text_input(str(label), texts["depth"], key=keys["depth"], placeholder=unset, help=str(hint), width=190)
    titles = {"": unset} | {turns: str(turns_title(turns)) for turns in TURNS}
    hint = say("How a piece may be turned, so that mitred ends nest.")
    place = list(titles).index(texts["turns"])
    st.selectbox(str(say("Turns")), list(titles), place, titles.__getitem__, keys["turns"], str(hint), width=220)
