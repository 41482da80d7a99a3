"""A field's fault, under the name that the field and its line have on the page, with its answers as buttons."""

from collections.abc import Iterable

import streamlit as st

from engine.messages import say
from engine.orders.field_reader import Fault, limited_column
from engine.orders.form import Form, field_of
from engine.orders.masses import MASS_FIELD
from engine.orders.settings import SETTINGS
from engine.readers.items import Notation

from ...display import literal
from ..order.asked import Asked
from ..order.in_hand import InHand
from ..order.session import change, in_hand

_TITLES = {  # when cutting, and when loading
    "common": ("Bar length", "Bin capacity"),
    "own": ("Size", "Size"),
    "offcuts": ("Offcut length", "Room left"),
    "number": ("Count", "Count"),
    "price": ("Price", "Price"),
    "material": ("Material", "Material"),
    **{name: (setting.title, setting.load_title) for name, setting in SETTINGS.items()},
    "of common": ("stock", "bins"),
    "of own": ("stock for one material", "bins for one material"),
    "of offcuts": ("offcuts", "part-filled bins"),
}


def title(name: str, notation: Notation) -> str:
    """Return what a field is called. That for a size is named by its group."""
    return _TITLES[name][notation.measure != "length"]


def mass_title(material: str) -> str:
    """Return what the field for a material's mass is called."""
    return str(say("{material} (kg/m)", material=material) if material else say("Mass of the stock (kg/m)"))


def show_faults(faults: Iterable[Fault], asked: Asked, place: str) -> None:
    """Show each fault. It stands under its field, and again in the plan's `place`."""
    form = in_hand().form(asked.notation)
    for fault in faults:
        name, is_unit = field_of(fault), fault.field == "unit"
        said = literal(fault.text)
        if not is_unit:
            said = f"**{literal(_where(fault, form, asked.planned_in))}:** {said}"
        if not fault.answers:
            st.error(said, icon=":material/error:")
            continue
        st.warning(said, icon=":material/help:")
        with st.container(horizontal=True, gap="xsmall"):
            for number, (answer, text) in enumerate(fault.answers.items()):
                take = change(InHand.in_unit, text) if is_unit else change(InHand.typing, name, text, asked.notation)
                st.button(literal(answer), f"{place}-answer-{name}-{number}", on_click=take)


def _where(fault: Fault, form: Form, notation: Notation) -> str:
    if column := limited_column(fault.field):
        return str(say("Most {column}", column=column))
    if fault.field.startswith(MASS_FIELD):
        return mass_title(fault.field.removeprefix(MASS_FIELD))
    if not fault.line:
        return title(fault.field, notation)
    line = next(line for line in form.lines if line.id == fault.line.line)
    lines = form.group(line.group)
    said = title(line.group if fault.field == "size" else fault.field, notation)
    if len(lines) > 1 or line.group != "common":
        said += f" in line {lines.index(line) + 1} of the {title(f'of {line.group}', notation)}"
    return f"{said} ({fault.line.material})" if fault.line.material else said
