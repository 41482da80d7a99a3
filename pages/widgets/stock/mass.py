"""A material's mass for each metre or foot, in the rack."""

from fractions import Fraction

import streamlit as st

from engine.decimals import decimal_text
from engine.messages import say
from engine.orders.masses import read_mass
from engine.readers.values.rates import split_mass
from engine.shop.rack import Rack
from engine.shop.rack.holdings import Material

from .changes import as_opened, change, offer_the_latest, show_outcome

_PLACES = 4


def mass_text(mass: Fraction, length_unit: str) -> str:
    """Write a mass by the foot beside inches and feet, and else by the metre."""
    name, unit = _unit(length_unit)
    return f"{decimal_text(round(mass / unit, _PLACES))} {name}"


def mass_form(rack: Rack, material: Material, length_unit: str) -> None:
    """Show the field for the mass."""
    place, (name, unit) = f"mass-{material.id}", _unit(length_unit)
    seen, button = as_opened(place, material.mass)
    shown = mass_text(seen, length_unit).removesuffix(name).strip() if seen else ""

    def save() -> str:
        text = st.session_state[f"{button}-mass"].strip()
        if text == shown:
            return str(say("You have not changed the mass."))
        rack.set_mass(material.name, read_mass(text, ".", unit) if text else None, seen)
        return str(say("The mass is saved. New plans use it."))

    with st.form(place, border=False), st.container(horizontal=True, gap="xsmall", vertical_alignment="bottom"):
        st.text_input(str(say("Mass ({unit})", unit=name)), shown, key=f"{button}-mass", width=150)
        st.form_submit_button(str(say("Save the mass")), key=button, **change(place, save))
    offer_the_latest(place, seen != material.mass)
    show_outcome(place)


def _unit(length_unit: str) -> tuple[str, Fraction]:
    name = "lb/ft" if length_unit in ("in", "ft", "yd") else "kg/m"
    return name, split_mass(name)[1] or Fraction(1)
