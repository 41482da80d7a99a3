"""The fields for stock, saw and search. Each shows its part of the order in hand, with its fault under it."""

from dataclasses import dataclass
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from engine import METHODS
from engine.orders.assembly import listed_material
from engine.orders.fields import exact_text, saw_texts
from engine.orders.form import Form, Group, Line
from engine.orders.order import Saw, by_material
from engine.readers.items import Notation

from ...display import literal
from ..order.asked import Asked
from ..order.in_hand import LONGEST_SEARCH, InHand
from ..order.session import change, in_hand, tied
from .faults import show_faults, title
from .rack import keep_button, rack_in_use

_LIMITS = ("most_pieces", "most_sizes", "setup_cost")
_HINTS = {
    "size": "With or without a unit: 6000, 6 m, 20', 25 kg.",
    "number": "How many there are, for each material. Leave it empty if you can buy any number.",
    "price": "Of one. Without prices, the plan takes as little stock as it can.",
    "kerf": "The kerf: what each cut takes away. The last piece of a bar needs no cut.",
    "trim": "Taken off each end of every bar.",
    "keep": "A rest of this length or more is a reusable offcut, not scrap.",
    "most_pieces": "Such as the knives on a slitter, or the parcels that a crate takes.",
    "most_sizes": "Such as the saw's stops, or the stacks that there is room for beside it.",
    "setup_cost": "The plan then takes more stock wherever the set-ups that this saves are worth more.",
}


def stock_form(asked: Asked) -> DeltaGenerator:
    """Show the fields, and return the place under Advanced."""
    notation, item_list = asked.notation, asked.item_list
    fields = _Fields(in_hand().form(notation), asked, list(by_material(item_list)) if item_list else [])
    form, cuts, own = fields.form, notation.measure == "length", "Other stock for one material"

    st.subheader("Stock and saw" if cuts else "Bins", anchor=False)
    rack_in_use(asked)
    is_served = bool(asked.matched and not asked.matched.lacking)  # by the rack, for every material
    with st.container():
        if not is_served or any(map(form.is_filled, form.group("common"))):
            stated = exact_text(item_list.capacity, notation) if item_list and item_list.capacity else ""
            fields.lines("common", stated)
            if is_served:
                st.markdown(f"The rack has sizes for every material, so this one is not used. “{own}” overrides them.")
    if cuts:
        fields.saw({"kerf": "0", "trim": "0", "keep": "none"})
    if len(fields.materials) > 1 or form.group("own") or is_served:
        with _section(own, bool(form.group("own")), "category"):
            st.caption("A material that has stock here uses no other.")
            fields.lines("own")
            st.button("Add stock", on_click=change(_adding, "own", notation), icon=":material/add:")
    name = "Offcuts on hand" if cuts else "Part-filled bins on hand"
    with _section(name, any(map(form.is_filled, form.group("offcuts"))), "inventory_2"):
        st.caption("These cost nothing. One line can hold several sizes: 1250; 830; 610.")
        fields.lines("offcuts")
        st.button("Add a line", on_click=change(_adding, "offcuts", notation), icon=":material/add:")
    keep_button(asked)
    with _section("Limits and set-ups", any(map(form.entries.get, _LIMITS)), "rule_settings"):
        fields.saw({"most_pieces": "any", "most_sizes": "any"})
        fields.text("setup_cost", f"{title('setup_cost', notation)}{_cost_unit(asked)}", "none")
        fields.faults("setup_cost")
    with (advanced := st.expander("Advanced", icon=":material/tune:")):
        _search()
    return advanced


@dataclass(frozen=True)
class _Fields:
    form: Form
    asked: Asked
    materials: list[str]

    def text(self, name: str, label: str, empty: str, **options: Any) -> None:
        """Show one field. `empty` says what it means when nothing is typed."""
        notation = self.asked.notation
        value = self.form.text(name, notation)
        options = tied(name, value, lambda hand, text: hand.typing(name, text, notation)) | options
        st.text_input(label, value, placeholder=empty, **{"help": _HINTS[name.partition("-")[0]], **options})

    def faults(self, *names: str) -> None:
        """Keep a place for the faults of some fields, so that the fields below it are not drawn anew."""
        faults = [fault for fault in self.asked.faults if fault.field in names]
        with st.container(gap="xsmall"):
            show_faults(faults, self.form, self.asked.notation, "field")

    def saw(self, empties: dict[str, str]) -> None:
        """Show some of the saw's fields side by side. An empty one says what the rack has for it."""
        matched, item_list = self.asked.matched, self.asked.item_list
        saws = [matched.saws.get(name, matched.saw or Saw()) for name in self.materials] if matched else []
        texts = [saw_texts(saw, item_list.notation) for saw in dict.fromkeys(saws) if item_list]
        for cell, (name, empty) in zip(st.columns(len(empties), gap="xsmall"), empties.items(), strict=True):
            usual = dict.fromkeys(each[name] or empty for each in texts)
            racks = " or ".join(usual) if usual.keys() - {empty} else ""
            with cell:
                self.text(name, self._label(name, name in ("kerf", "trim")), f"{racks} (rack)" if racks else empty)
                if racks and self.form.text(name, self.asked.notation).strip() not in ("", racks):
                    st.markdown(f":orange[The rack has {literal(racks)}.]")
        self.faults(*empties)

    def lines(self, group: Group, stated: str = "") -> None:
        """Show a group's lines of stock. `stated` is the size that the list itself gives."""
        for position, line in enumerate(self.form.group(group)):
            with st.container(gap="xsmall", key=f"line-{line.id}"):
                has_material = group != "common" and self._material(line)
                self._line(line, stated, is_first=not position, is_labelled=has_material or not position)
                self.faults(*map(line.field, ("material", "size", "number", "price")))

    def _line(self, line: Line, stated: str, is_first: bool, is_labelled: bool) -> None:
        options: dict[str, Any] = {"label_visibility": "visible" if is_labelled else "collapsed"}
        options |= {} if line.group == "common" else {"help": None}
        is_offcut, notation = line.group == "offcuts", self.asked.notation
        with st.container(horizontal=True, wrap=False, vertical_alignment="bottom", gap="xsmall"):
            self.text(line.field("size"), self._label(line.group, has_unit=True), stated, **options)
            self.text(line.field("number"), "Count", "1" if is_offcut else "any", width=90, **options)
            if not is_offcut or line.field("price") in self.form.entries:
                self.text(line.field("price"), "Price", "none", width=90, **options)
            if line.group == "common" and is_first:
                st.button(
                    "", "add-stock", "Add another size", change(_adding, "common", notation), icon=":material/add:"
                )
            else:
                remove = change(_removing, line, notation)
                st.button("", f"remove-{line.id}", "Remove this line", remove, icon=":material/close:")

    def _material(self, line: Line) -> bool:
        """Ask which material a line is of, where that can matter. One whose material is not in the list waits."""
        name, notation = line.field("material"), self.asked.notation
        typed, listed = self.form.text(name, notation), listed_material(self.form, line, self.materials)
        if len(self.materials) <= 1 and line.group != "own" and listed is not None:
            return False
        chosen = listed or typed
        options = [*filter(None, dict.fromkeys([*self.materials, chosen])), *[""] * (self.materials == [""])]
        st.selectbox(
            "Material",
            options,
            options.index(chosen) if chosen in options else None,
            format_func=lambda material: material or "This list's",
            placeholder="Choose",
            **tied(
                name, chosen if chosen in options else None, lambda hand, new: hand.typing(name, new or "", notation)
            ),
        )
        if listed is None and self.materials:
            st.markdown(f":orange[This list has no {literal(typed)}, so this line is kept but not used.]")
        return True

    def _label(self, name: str, has_unit: bool) -> str:
        notation = self.asked.notation
        return title(name, notation) + (f" ({notation.unit})" if has_unit and notation.unit else "")


def _section(name: str, is_filled: bool, icon: str) -> DeltaGenerator:
    """A section opens when it holds something, and does not close under the hand that empties it."""
    opened = st.session_state.setdefault("open-sections", set())
    if is_filled:
        opened.add(name)
    return st.expander(name, name in opened, icon=f":material/{icon}:")


def _adding(hand: InHand, group: Group, notation: Notation) -> InHand:
    return hand.with_form(notation, hand.form(notation).adding(group))


def _removing(hand: InHand, line: Line, notation: Notation) -> InHand:
    return hand.with_form(notation, hand.form(notation).removing([line]))


def _cost_unit(asked: Asked) -> str:
    """Say what a plan's cost counts, since a set-up's is in the same."""
    if (order := asked.whole) is None:
        return ""
    bars = "bars" if order.notation.measure == "length" else "bins"
    names = {"price": "money", "count": bars, "size": f"{order.notation.unit or 'units'} of stock"}
    return f", in {' or '.join(dict.fromkeys(names[order.priced_stock(material)[1]] for material in order.materials))}"


def _search() -> None:
    search = in_hand().search

    def tie(name: str) -> dict[str, Any]:
        return tied(name, getattr(search, name), lambda hand, value: hand.searching(**{name: value}))

    hint = "For each material. The search ends sooner when it has proved its plan best."
    limits = 0.1, LONGEST_SEARCH, float(search.time_limit)
    st.number_input("Time limit (s)", *limits, step=5.0, format="%g", help=hint, **tie("time_limit"))
    position = list(METHODS).index(search.method)
    st.selectbox("Method", METHODS, position, format_func=lambda name: METHODS[name].title, **tie("method"))
    st.number_input("Seed", 0, 10**9, search.seed, help="Of the method's random choices.", **tie("seed"))
