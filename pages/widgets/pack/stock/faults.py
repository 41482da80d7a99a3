"""A field's fault, under the name that the field and its line have on the page, with its answers as buttons."""

from collections.abc import Iterable

import streamlit as st

from engine.orders.assembly import Fault
from engine.orders.form import Form
from engine.readers.items import Notation

from ...display import literal
from ..order.in_hand import InHand
from ..order.session import change

_TITLES = {  # when cutting, and when loading
    "common": ("Bar length", "Bin capacity"),
    "own": ("Size", "Size"),
    "offcuts": ("Offcut length", "Room left"),
    "number": ("Count", "Count"),
    "price": ("Price", "Price"),
    "material": ("Material", "Material"),
    "kerf": ("Saw width", ""),
    "trim": ("End trim", ""),
    "keep": ("Keep rests from", ""),
    "most_pieces": ("Most pieces in a bar", "Most items in a bin"),
    "most_sizes": ("Most sizes in a bar", "Most sizes in a bin"),
    "setup_cost": ("Cost of a set-up", "Cost of a set-up"),
    "of common": ("stock", "bins"),
    "of own": ("stock for one material", "bins for one material"),
    "of offcuts": ("offcuts", "part-filled bins"),
}


def title(name: str, notation: Notation) -> str:
    """Return what a field is called. That for a size is named by its group."""
    return _TITLES[name][notation.measure != "length"]


def show_faults(faults: Iterable[Fault], form: Form, notation: Notation, place: str) -> None:
    """Show each fault. It stands under its field, and again in the plan's `place`."""
    for fault in faults:
        said = f"**{literal(_where(fault.field, form, notation))}:** {literal(fault.text)}"
        if not fault.answers:
            st.error(said, icon=":material/error:")
            continue
        st.warning(said, icon=":material/help:")
        with st.container(horizontal=True, gap="xsmall"):
            for number, (answer, text) in enumerate(fault.answers.items()):
                take = change(InHand.typing, fault.field, text, notation)
                st.button(literal(answer), f"{place}-answer-{fault.field}-{number}", on_click=take)


def _where(name: str, form: Form, notation: Notation) -> str:
    kind, _, line_id = name.partition("-")
    if not line_id:
        return title(kind, notation)
    line = next(line for line in form.lines if line.id == int(line_id))
    lines, material = form.group(line.group), form.text(line.field("material"), notation)
    said = title(line.group if kind == "size" else kind, notation)
    if len(lines) > 1 or line.group != "common":
        said += f" in line {lines.index(line) + 1} of the {title(f'of {line.group}', notation)}"
    return said + (f" ({material})" if material else "")
