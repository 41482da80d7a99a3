"""The fields for stock, saw and search. Each shows its part of the order in hand, with its fault under it."""

from dataclasses import dataclass
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from engine.decimals import decimal_text
from engine.messages import say
from engine.methods import BUILT_IN
from engine.orders.columns import Columns
from engine.orders.field_reader import limit_field, listed_material
from engine.orders.fields import exact_text, setting_texts
from engine.orders.form import Form, Group, Line, field_of
from engine.orders.masses import MASS_FIELD
from engine.orders.order import Saw, by_material
from engine.orders.settings import SETTINGS
from engine.readers.items import Notation

from ...display import literal
from ..ends.fields import ends_fields
from ..order.asked import Asked
from ..order.in_hand import LONGEST_SEARCH, InHand
from ..order.session import change, in_hand, tied
from .buying import buy_more_box
from .faults import mass_title, show_faults, title
from .rack import keep_button, rack_in_use
from .rules import has_rules, rule_fields

_MOST_IN_A_ROW = 3  # fields: the labels of more would wrap, so those stand in pairs
_MOST_MASSES = 20  # fields; a longer list has a column for them, or the rack has them
_HINTS = {
    "size": "With or without a unit: 6000, 6 m, 20', 25 kg.",
    "number": "How many there are, for each material. Leave it empty if you can buy any number.",
    "price": "Of one, or by length or weight: 4.75/m, 1.20/kg. Without prices, the plan takes the least stock.",
}


def stock_form(asked: Asked) -> DeltaGenerator:
    """Show the fields, and return the place under Advanced."""
    notation, item_list = asked.notation, asked.item_list
    fields = _Fields(in_hand().form(notation), asked, list(by_material(item_list)) if item_list else [])
    form, cuts, own = fields.form, asked.planned_in.measure == "length", "Other stock for one material"

    st.subheader("Stock and saw" if cuts else "Bins", anchor=False)
    rack_in_use(asked)
    is_served = bool(asked.matched and not asked.matched.lacking)  # by the rack, for every material
    is_typed, is_nameless = any(map(form.is_filled, form.group("common"))), fields.materials == [""]
    with st.container():
        if not is_served or is_typed or is_nameless:
            stated = exact_text(item_list.capacity, notation) if item_list and item_list.capacity else ""
            fields.lines("common", "the rack's" if is_served else stated)
        if is_served and is_typed and is_nameless:
            st.markdown(":orange[This size is used in place of the rack's. Empty the field to use those.]")
        elif is_served and is_typed:
            st.markdown(f"The rack has sizes for every material, so this one is not used. “{own}” overrides them.")
    buy_more_box(asked)
    fields.common_limits()
    if cuts:
        fields.settings("saw")
    if asked.ends and asked.ends.question not in ("shape", "length"):
        with _section(str(say("Mitred ends")), bool(asked.ends.slanted), "square_foot"):
            ends_fields(asked.ends)
    if len(fields.materials) > 1 or form.group("own") or (is_served and not is_nameless):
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
    if item_list and (columns := Columns(item_list)).names:
        with _section(
            str(say("What may share a bar") if cuts else say("What may share a bin")), has_rules(in_hand()), "rule"
        ):
            rule_fields(columns, cuts)
    fields.masses()
    with _section("Limits and set-ups", any(map(form.entries.get, _named("limits", "set-ups"))), "rule_settings"):
        fields.settings("limits")
        fields.settings("set-ups")
    with (advanced := st.expander("Advanced", icon=":material/tune:")):
        _search()
    return advanced


@dataclass(frozen=True)
class _Fields:
    form: Form
    asked: Asked
    materials: list[str]

    def text(self, name: str, label: str, empty: str, **options: Any) -> None:
        """Show one field. `empty` says what it means when nothing is typed.

        A sample's value stands where that would, so that typing the very same value is a change too.
        """
        notation = self.asked.notation
        value = self.form.text(name, notation)
        if value and self.form.entries[name].brought:
            value, empty = "", value
        options = tied(name, value, lambda hand, text: hand.typing(name, text, notation)) | options
        st.text_input(label, value, placeholder=empty, **{"help": _HINTS.get(name.partition("-")[0]), **options})

    def faults(self, *names: str) -> None:
        """Keep a place for the faults of some fields, so that the fields below it are not drawn anew."""
        faults = [fault for fault in self.asked.faults if field_of(fault) in names]
        with st.container(gap="xsmall"):
            show_faults(faults, self.asked, "field")

    def settings(self, section: str) -> None:
        """Show a section's fields side by side. An empty one says what the rack has for it."""
        matched, notation, names = self.asked.matched, self.asked.planned_in, _named(section)
        saws = [matched.saws.get(name, matched.saw or Saw()) for name in self.materials] if matched else []
        texts = [setting_texts(saw, notation) for saw in dict.fromkeys(saws)]
        in_a_row = len(names) if len(names) <= _MOST_IN_A_ROW else 2
        cells = [cell for _ in names[::in_a_row] for cell in st.columns(in_a_row, gap="xsmall")]
        for cell, name in zip(cells, names, strict=False):
            setting = SETTINGS[name]
            usual = dict.fromkeys(each[name] or setting.empty for each in texts)
            racks = " or ".join(usual) if usual.keys() - {setting.empty} else ""
            label = self._label(name, has_unit=setting.takes == "loss")
            if setting.takes == "amount":
                label += _cost_unit(self.asked)
            hint = setting.hint if notation.measure == "length" else setting.load_hint
            with cell:
                self.text(name, label, f"{racks} (rack)" if racks else setting.empty, help=hint)
                if racks and self.form.text(name, self.asked.notation).strip() not in ("", racks):
                    st.markdown(f":orange[The rack has {literal(racks)}.]")
        self.faults(*names)

    def lines(self, group: Group, stated: str = "") -> None:
        """Show a group's lines of stock. `stated` is the size that the list itself gives."""
        for position, line in enumerate(self.form.group(group)):
            with st.container(gap="xsmall", key=f"line-{line.id}"):
                has_material = group != "common" and self._material(line)
                self._line(line, stated, is_first=not position, is_labelled=has_material or not position)
                limits = [limit_field(column) for column in in_hand().limited]
                self._name_and_limits(line)
                self.faults(*map(line.field, ("material", "size", "number", "price", *limits)))

    def masses(self) -> None:
        """Show a field for each material's mass. An empty one says what the list or the rack has."""
        notation, known = self.asked.planned_in, self.asked.whole.settings.masses if self.asked.whole else {}
        names = {MASS_FIELD + material: material for material in self.materials}
        typed = [name for name in names if name in self.form.entries]
        if not typed and (notation.measure != "length" or not notation.unit):
            return
        with _section(str(say("Mass for each metre")), bool(typed), "weight"):
            for name in dict.fromkeys([*list(names)[:_MOST_MASSES], *typed]):
                mass = None if name in typed else known.get(names[name])
                empty = (
                    decimal_text(round(mass, 4)).replace(".", notation.decimal_mark) if mass else say("or 2.3 lb/ft")
                )
                self.text(name, literal(mass_title(names[name])), str(empty))
                self.faults(name)

    def common_limits(self) -> None:
        """Show a field for each limit that holds for any stock, where there is stock that has no fields of its own."""
        from_the_rack = bool(self.asked.matched and self.asked.matched.stock)
        shown = [name for name in in_hand().limited if from_the_rack or limit_field(name) in self.form.entries]
        with st.container(horizontal=True, gap="xsmall"):
            for column in shown:
                label = literal(str(say("Most {column} in any stock", column=column)))
                self.text(limit_field(column), label, str(say("no limit")))
        self.faults(*map(limit_field, shown))

    def _name_and_limits(self, line: Line) -> None:
        limited, name = in_hand().limited, line.field("name")
        has_several = self.asked.planned_in.measure != "length" and len(self.form.group(line.group)) > 1
        with st.container(horizontal=True, gap="xsmall"):
            for column in limited:
                label = literal(str(say("Most {column}", column=column)))
                self.text(line.field(limit_field(column)), label, str(say("no limit")), width=150)
            if line.group != "offcuts" and (limited or has_several or name in self.form.entries):
                self.text(name, str(say("Name")), str(say("none")), width=150)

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
        typed, listed = self.form.text(name, notation), listed_material(self.form.text(name, notation), self.materials)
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
        return title(name, self.asked.planned_in) + (f" ({notation.unit})" if has_unit and notation.unit else "")


def _named(*sections: str) -> list[str]:
    return [name for name, setting in SETTINGS.items() if setting.section in sections]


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
    position = list(BUILT_IN).index(search.method)
    st.selectbox("Method", BUILT_IN, position, format_func=lambda name: BUILT_IN[name].title, **tie("method"))
    st.number_input("Seed", 0, 10**9, search.seed, help="Of the method's random choices.", **tie("seed"))
