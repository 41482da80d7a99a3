"""The rack on the home page: what it gives the order, the question about a name, and two ways to put stock in."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import streamlit as st

from engine.errors import BinsightError
from engine.exports.spelling import stock_size_text
from engine.messages import say
from engine.orders.assembly import OnHand
from engine.orders.field_reader import listed_material
from engine.orders.order import Order, Supply, by_material, name_key
from engine.readers.lists.draft import Draft
from engine.shop.rack import Rack
from engine.shop.rack.fields import read_saw
from engine.shop.typed_offcuts import without_taken

from ...display import literal
from ...services import store
from ...stock.intake import offer_stock
from ..order.asked import Asked
from ..order.session import hold, in_hand, tied

_NAMED = 6  # materials, or sizes, in one sentence
_ASKED_AT_ONCE = 4
_ONE_CLICK = 4  # materials in the rack: with so few, each is a button


def rack_in_use(asked: Asked) -> None:
    """Say what the rack gives this list, with a switch to do without it. With no rack there is nothing to see."""
    hand, matched = in_hand(), asked.matched
    with st.container():
        if hand.is_sample or (not _gives(matched) and (hand.uses_rack or not _names())):
            return
        with st.container(gap="xxsmall"):
            options = tied("uses-rack", hand.uses_rack, lambda hand, is_on: replace(hand, uses_rack=is_on))
            st.toggle("Use the rack", hand.uses_rack, **options)
            if matched and matched.names:
                st.markdown("  \n".join(_given(matched)))


def ask_materials(asked: Asked) -> None:
    """Ask which of the rack's materials each unknown name stands for. Nothing is matched by a guess."""
    names = _names()
    for position, name in enumerate(asked.unknown[:_ASKED_AT_ONCE]):
        said = f"The rack has no **{literal(name)}**. Is it" if name else "The list names no material. Is it"
        memory = " Your answer is remembered." * bool(name)
        st.warning(f"{said} one of the rack's materials?{memory}", icon=":material/help:")
        with st.container(horizontal=True, gap="xsmall", key=f"unknown-{position}"):
            key = f"unknown-{name}"
            if len(names) > _ONE_CLICK:
                options: dict[str, Any] = {"placeholder": "Yes, it is…", "label_visibility": "collapsed", "width": 300}
                st.selectbox("Material in the rack", names, None, _title, key, None, _chosen, (name, key), **options)
            for number, material in enumerate(names if len(names) <= _ONE_CLICK else ()):
                st.button(f"It is {literal(_title(material))}", f"{key}-{number}", None, _remember, ([name], material))
            st.button("No, it is not in the rack", f"{key}-none", None, _remember, ([name], None))
    if len(asked.unknown) > 1:
        if more := asked.unknown[_ASKED_AT_ONCE:]:
            st.markdown(f"Next to be asked about: {literal(listing(more))}.")
        st.button(f"None of these {len(asked.unknown):,} is in the rack", None, None, _remember, (asked.unknown, None))


def ask_saw(asked: Asked) -> None:
    """Ask for the saw width once, and keep it in the rack. Bars that are planned with none may be overfull."""
    unit = asked.planned_in.unit and ("in" if asked.planned_in.unit in ("in", "ft", "yd") else "mm")
    st.warning(
        "**How wide is your saw's cut?** The rack has no saw width yet. It keeps your answer.", icon=":material/help:"
    )
    with st.form("rack-saw", border=False), st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
        text = st.text_input(f"Width of a cut ({unit})" if unit else "Width of a cut", width=170)
        is_kept = st.form_submit_button("Keep it", type="primary")
        is_lossless = st.form_submit_button("A cut takes nothing away")
    if is_lossless or (is_kept and text.strip()):
        try:
            rack = Rack(store())
            rack.set_saw(read_saw({"kerf": "0" if is_lossless else text}, unit, rack.saw()))
            st.rerun()
        except BinsightError as error:
            st.error(literal(str(error)), icon=":material/error:")


def offer_import(draft: Draft, is_needed: bool) -> None:
    """Offer to put in the rack the stock that stands beside a list. The offer is open if stock is what is lacking."""
    listed = draft.item_list
    if listed is None or not draft.reading.stock_tables or store().fault:
        return
    materials = list(by_material(listed))
    title = f"{literal(draft.name[:60])} also holds stock, which you can add to the rack"
    with st.expander(title, is_needed, icon=":material/shelves:"):
        for number, table in enumerate(draft.reading.stock_tables):
            key = f"{draft.token}-{number}-{hash(str(table.rows))}"
            offer_stock(table, key, unit=listed.notation.unit, material=materials[0] if len(materials) == 1 else "")


def keep_button(asked: Asked) -> None:
    """Offer to keep typed stock in the rack, so that it need not be typed again."""
    order, hand = asked.whole, in_hand()
    has_typed = order and any(each.entry is None for name in order.materials for each in order.stock_for(name))
    with st.container():
        if has_typed and not (hand.is_sample or asked.is_revision or asked.rack_fault or hand.rack_names.get("")):
            hint = "The next list with these materials then needs no typing. Nothing in the rack is removed."
            if st.button("Keep this stock in the rack", icon=":material/bookmark_add:", help=hint) and order:
                _keep(order, asked)


def listing(names: Sequence[str]) -> str:
    """Return the first few names, and how many more there are."""
    more = f" and {len(names) - _NAMED:,} more" if len(names) > _NAMED else ""
    return ", ".join(map(_title, names[:_NAMED])) + more


def _title(material: str) -> str:
    return material or "No material"


def _names() -> list[str]:
    try:
        return Rack(store()).names()
    except BinsightError:
        return []


def _gives(matched: OnHand | None) -> bool:
    return bool(matched and (matched.names or matched.saw))


def _given(matched: OnHand) -> list[str]:
    notation, lines = matched.item_list.notation, []
    offcuts = Counter(each.material for each in matched.stock if each.offcut)
    for name, called in list(matched.names.items())[:_NAMED]:
        sizes = [
            f"{each.name} {stock_size_text(each.size, notation)}".strip() + _free(each)
            for each in matched.stock
            if each.material == name and not each.offcut
        ]
        held = listing(sizes) or "no size to buy"
        held += f"; {offcuts[name]:,} offcut{'s' * (offcuts[name] > 1)}" if offcuts[name] else ""
        alias = f" (the list's {literal(name)})" * bool(name and name_key(name) != name_key(called))
        lines.append(f"**{literal(_title(called))}**{alias}: {literal(held)}")
    if len(matched.names) > _NAMED:
        lines.append(f"And {len(matched.names) - _NAMED:,} more materials.")
    if matched.lacking:
        lines.append(f"The size below is for {literal(listing(matched.lacking))}.")
    return lines


def _free(supply: Supply) -> str:
    if supply.count is None:
        return ""
    said = say("{count} free, more can be bought", count=supply.count)
    return f" ({said if supply.buy_more else say('{count} free', count=supply.count)})"


def _chosen(name: str, key: str) -> None:
    if (material := st.session_state[key]) is not None:
        _remember([name], material)


def _remember(names: Sequence[str], material: str | None) -> None:
    for name in filter(None, names):
        Rack(store()).remember(name, material)
    if "" in names:
        hold(replace(in_hand(), rack_names={"": material}))


def _keep(order: Order, asked: Asked) -> None:
    """What the rack has taken leaves the fields, or its offcuts would count twice."""
    try:
        outcome = Rack(store()).keep(without_taken(order, asked.twins))
    except BinsightError as error:
        st.error(literal(f"The stock is not kept. {error}"), icon=":material/error:")
        return
    hand, notation = in_hand(), asked.notation
    form = hand.form(notation)
    is_nameless = list(order.materials) == [""]  # a size that stayed would be used in place of the rack's
    kept = [line for line in form.lines if form.is_filled(line) and (line.group != "common" or is_nameless)]
    materials = {line: form.text(line.field("material"), notation) for line in kept}
    form = form.removing(line for line in kept if listed_material(materials[line], order.materials) is not None)
    hold(replace(hand.with_form(notation, form), uses_rack=True, rack_names={}))
    taken = ["Offcuts that another plan cuts are left out."] * any(twin.plan for twin in asked.twins)
    st.toast(literal(" ".join([outcome.sentence, *outcome.notes, *taken])), icon=":material/shelves:", duration="long")
    st.rerun()
