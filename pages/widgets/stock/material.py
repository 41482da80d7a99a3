"""One material in the rack: what there is of it at a glance, and on a tap the fields to change that."""

from functools import partial
from html import escape

import streamlit as st

from engine.errors import InputError
from engine.exports.mitre_words import turns_allowed
from engine.messages import say
from engine.readers.values.measures import UNITS
from engine.shop.rack import Edit, Rack
from engine.shop.rack.fields import SAW_TITLES, RowText, limits_text, price_or_rate_text, read_row, saw_texts
from engine.shop.rack.holdings import Holding, Material, RackSaw, material_title, size_text
from engine.shop.rack.intake import Outcome
from pages.charts.theme import MUTED
from pages.widgets.display import literal

from .changes import as_opened, change, fields_key, offer_the_latest, show_outcome
from .mass import mass_form, mass_text
from .saw import saw_form

_MOST_SHOWN = 40  # offcuts at a glance: the longest ones
_MOST_PILLS = 120  # more offcuts are chosen from a list that can be searched

STYLE = f"""<style>
.rack {{ display: flex; flex-wrap: wrap; gap: .3em; align-items: center; margin-bottom: .3em; overflow-wrap: anywhere }}
.rack > i {{ width: 4.2em; font-style: normal }}
.rack > span {{ padding: .1em .55em; border: 1px solid {MUTED}; border-radius: .35em }}
.rack > .reserved {{ border-style: dashed;
    background: repeating-linear-gradient(135deg, {MUTED} 0 1px, #0000 1px 6px) }}
.rack > .sought {{ outline: 3px solid #e69f00 }}
.st-key-offcuts button {{ min-height: 2.7rem }}
</style>"""


def show_material(rack: Rack, material: Material, sought: str) -> None:
    """Show a material, with its fields if it is the one being edited."""
    is_open = st.session_state.get("editing") == material.id
    with st.container(border=True, gap="xsmall", key=f"material-{material.id}"):
        with st.container(horizontal=True, horizontal_alignment="distribute", vertical_alignment="center"):
            st.subheader(literal(material_title(material.name)), anchor=False)
            st.button(
                "Close" if is_open else "Edit",
                f"edit-{material.id}",
                on_click=st.session_state.update,
                args=({"editing": None if is_open else material.id},),
                icon=":material/close:" if is_open else ":material/edit:",
            )
        if material.lacks_mass:
            st.warning(str(say("A price is by weight. What does a metre weigh?")), icon=":material/help:")
        unit = material.holdings[0].size.unit if material.holdings else rack.usual_unit()
        if material.lacks_mass and not is_open:
            mass_form(rack, material, unit)
        if not is_open:
            st.html(_at_a_glance(material, unit, sought.strip().casefold()))
            return
        _sizes(rack, material, unit)
        if unit and UNITS[unit].measure == "length":
            mass_form(rack, material, unit)
        _offcuts(rack, material, unit)
        with st.expander(str(say("Its own saw, where that differs, and its depth and turns"))):
            saw_form(rack, unit, material)
        with st.expander("Its names"):
            _names(rack, material)


def forget_buttons(rack: Rack, material: int | None, names: list[str], place: str) -> None:
    """Offer to have each of a material's other names asked about again. None stands for no material of the rack."""

    def forget(name: str) -> str:
        rack.forget(name, material)
        return f"The next list with “{name}” is asked about it again."

    with st.container(horizontal=True, gap="xsmall"):
        for name in names:
            st.button(f"Forget “{literal(name)}”", f"forget-{name}", **change(place, partial(forget, name)))


def _at_a_glance(material: Material, unit: str, sought: str) -> str:
    sizes = [f"<span>{_size_line(each)}</span>" for each in material.holdings if not each.offcut]
    offcuts = [each for each in material.holdings if each.offcut]
    shown = [each for place, each in enumerate(offcuts) if place < _MOST_SHOWN or each.number.casefold() == sought]
    chips = [
        f'<span class="{"reserved" * each.reserved}{" sought" * (each.number.casefold() == sought)}">'
        f"no. {escape(each.number)} · <b>{escape(size_text(each.size))}</b>{' · reserved' * each.reserved}</span>"
        for each in shown
    ]
    chips += [f"and {len(offcuts) - len(shown):,} more, under Edit"] * (len(offcuts) > len(shown))
    texts = saw_texts(material.saw._replace(turns=None), "")
    saw = [f"{SAW_TITLES[name]} {text}" for name, text in texts.items() if text]
    if material.saw.turns:
        saw.append(str(turns_allowed(material.saw.turns)))
    lines = {"Sizes": sizes or ["no size yet"], "Offcuts": chips or ["none"]}
    lines |= {str(say("Mass")): [mass_text(material.mass, unit)]} if material.mass else {}
    lines |= {"Saw": [escape(" · ".join(saw))]} if material.saw != RackSaw() else {}
    return "".join(f'<div class="rack"><i>{title}</i>{"".join(parts)}</div>' for title, parts in lines.items())


def _size_line(each: Holding) -> str:
    said = [f"<b>{escape(each.title)}</b>", *filter(None, [escape(limits_text(each.limits))])]
    if price := price_or_rate_text(each):
        said.append(str(say("price {price}", price=price)))
    if each.counted:
        said.append(str(say("{count} on hand", count=each.on_hand)))
    if not each.can_be_bought:
        said.append(str(say("no more can be bought")))
    if reserved := min(each.reserved, each.on_hand):
        said.append(str(say("{count} reserved", count=reserved)))
    if each.reserved > each.on_hand:
        said.append(str(say("{count} to buy", count=each.reserved - each.on_hand)))
    return " · ".join(said)


def _fields(key: str, text: RowText, labels: dict[str, tuple[str, str]], is_labelled: bool = True) -> dict[str, str]:
    """Show fields of a row, each with its label and what it means when empty. Return their keys."""
    keys = {name: f"{key}-{name}-{getattr(text, name)}" for name in labels}
    for name, (label, empty) in labels.items():
        st.text_input(
            label,
            getattr(text, name),
            key=keys[name],
            placeholder=empty,
            label_visibility="visible" if is_labelled else "collapsed",
            persist_state="session",
            width=260 if name == "limits" else 150,
        )
    return keys


def _typed(keys: dict[str, str]) -> RowText:
    return RowText(**{name: st.session_state[key] for name, key in keys.items()})


def _length(unit: str) -> str:
    return f"{'Length' if UNITS[unit].measure == 'length' else 'Capacity'} ({unit})" if unit else "Length"


def _sizes(rack: Rack, material: Material, unit: str) -> None:
    place, rows = f"sizes-{material.id}", list[tuple[Holding | None, RowText, dict[str, str]]]()
    now = [each for each in material.holdings if not each.offcut]
    (sizes, unit), button = as_opened(place, (now, unit))

    def save() -> Outcome:
        edits = []
        for line, (seen, shown, keys) in enumerate(rows, 1):
            try:
                if (typed := _typed(keys)) != shown:
                    is_gone = seen is not None and not typed.size.strip()
                    edits.append(Edit(seen, None if is_gone else read_row(typed, material, unit, False, seen)))
            except InputError as error:
                raise InputError(f"Line {line}: {error}") from None
        return rack.edit(material.id, edits)

    is_for_loads = bool(unit and UNITS[unit].measure != "length") or any(each.name or each.limits for each in sizes)
    st.markdown("**Sizes to buy.** To remove one, empty its length.")
    with st.form(place, border=False), st.container(gap="xsmall"):
        for seen in (*sizes, None):
            shown = RowText.of(seen, unit)._replace(number="") if seen else RowText()
            labels = {
                "size": (_length(unit), "another size"),
                "number_of": ("On hand", "any number"),
                "price": ("Price", "28.50 or 1.20/kg"),
            }
            if is_for_loads:
                labels |= {"name": (str(say("Name")), ""), "limits": (str(say("Limits")), "LDM: 13.6; Pallets: 33")}
            with st.container(horizontal=True, gap="xsmall", vertical_alignment="bottom"):
                keys = _fields(f"{place}-{seen and seen.id}-{fields_key(place)}", shown, labels, is_labelled=not rows)
                keys["buy_more"] = f"{place}-{seen and seen.id}-{fields_key(place)}-buy-more-{shown.buy_more}"
                st.checkbox(str(say("More can be bought")), shown.buy_more, keys["buy_more"], persist_state="session")
                rows.append((seen, shown, keys))
                if seen and seen.reserved:
                    st.markdown(f"{seen.reserved:,} for released plans", width="content")
        st.form_submit_button("Save the sizes", key=button, **change(place, save))
    offer_the_latest(place, [RowText.of(each, unit) for each in sizes] != [RowText.of(each, unit) for each in now])
    show_outcome(place)


def _offcuts(rack: Rack, material: Material, unit: str) -> None:
    place, offcuts = f"offcuts-{material.id}", {each.id: each for each in material.holdings if each.offcut}
    key = f"{place}-{fields_key(place)}"

    def title(each: int) -> str:
        return f"no. {offcuts[each].number} · {size_text(offcuts[each].size)}{' · reserved' * offcuts[each].reserved}"

    st.markdown("**Offcuts.** Choose one to change or remove it." if offcuts else "**Offcuts.**")
    with st.container(key="offcuts"):
        chosen = None
        if len(offcuts) > _MOST_PILLS:
            chosen = st.selectbox("Offcut", offcuts, None, title, key, label_visibility="collapsed", width=320)
        elif offcuts:
            chosen = st.pills(
                "Offcut", offcuts, format_func=lambda each: literal(title(each)), key=key, label_visibility="collapsed"
            )
    offcut = offcuts.get(chosen or 0)
    if offcut is None:
        _new_offcut(rack, material, unit, place)
    elif offcut.reserved:
        plans = " and ".join(f"“{name}”" for name in rack.holders(offcut.id))
        st.info(literal(f"It is reserved for {plans}. Revise or withdraw that plan to change it."))
    else:
        _chosen_offcut(rack, material, unit, place, offcut)
    show_outcome(place)


def _new_offcut(rack: Rack, material: Material, unit: str, place: str) -> None:
    def add() -> str:
        new = rack.edit(material.id, [Edit(None, read_row(_typed(keys), material, unit, True))]).numbers
        return f"Write {new[0]} on it." if len(new) == 1 else f"Write {new[0]} to {new[-1]} on them."

    labels = {
        "size": (f"New offcut ({unit})" if unit else "New offcut", ""),
        "number_of": ("How many", "1"),
        "number": ("Number", "the next free"),
    }
    with st.form(place, border=False), st.container(horizontal=True, gap="xsmall", vertical_alignment="bottom"):
        keys = _fields(f"{place}-{fields_key(place)}", RowText(), labels)
        st.form_submit_button("Add the offcut", icon=":material/add:", **change(place, add))


def _chosen_offcut(rack: Rack, material: Material, unit: str, place: str, now: Holding) -> None:
    own_place = f"{place}-{fields_key(place)}-{now.id}"
    (seen, unit), button = as_opened(own_place, (now, unit))

    def save() -> Outcome:
        return rack.edit(material.id, [Edit(seen, read_row(_typed(keys), material, unit, True, seen))])

    def remove() -> Outcome:
        return rack.edit(material.id, [Edit(seen, None)])

    labels = {"size": (_length(unit), ""), "number": ("Number", ""), "price": ("Price", "0")}
    with st.form(place, border=False), st.container(horizontal=True, gap="xsmall", vertical_alignment="bottom"):
        keys = _fields(button, RowText.of(seen, unit), labels)
        st.form_submit_button("Save the offcut", key=button, **change(place, save))
        st.form_submit_button("Remove it", icon=":material/delete:", **change(place, remove))
    offer_the_latest(own_place, seen != now)


def _names(rack: Rack, material: Material) -> None:
    place = f"names-{material.id}"
    seen, button = as_opened(place, material.name)

    def rename() -> str:
        if (name := st.session_state[f"{button}-name"]) == seen:
            return "You have not changed the name."
        rack.rename(material.id, name, seen)
        return "It is renamed. Lists with the old name still find it."

    def remove() -> str:
        rack.remove_material(material)
        return f"{material_title(material.name)} is removed. History can undo that."

    with st.form(place, border=False), st.container(horizontal=True, gap="xsmall", vertical_alignment="bottom"):
        st.text_input("Name", seen, key=f"{button}-name", width=320)
        st.form_submit_button("Rename", key=button, **change(place, rename))
    offer_the_latest(place, seen != material.name)
    if names := rack.other_names(material.id):
        st.markdown("Lists also find it by these names:")
        forget_buttons(rack, material.id, names, place)
    show_outcome(place)
    st.button("Remove this material with its stock", icon=":material/delete:", **change("materials", remove))
