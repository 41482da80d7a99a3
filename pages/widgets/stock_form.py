"""The stock, the saw and the advanced settings of the home page. All of it lasts for the visitor's session."""

import secrets
from collections.abc import Sequence
from typing import Any

import pandas as pd
import streamlit as st

from engine import METHODS
from engine.limits import DEFAULT_TIME_LIMIT
from engine.orders.order import Order, by_material
from engine.orders.typed import SettingsText, StockText, exact_text, write_settings
from engine.readers.items import ItemList, Notation

from .item_list import current_sample, list_source

LONGEST_SEARCH = 600.0  # seconds for each material: a page's job shares the server with everybody's
_SAW = ("kerf", "trim", "keep")
_FIELDS = ("size", "number", "price")
_RUN_DEFAULTS = {"method": "auto", "seed": 0, "time_limit": DEFAULT_TIME_LIMIT}
_KEPT: dict[str, Any] = {"persist_state": "session"}


def stock_form(item_list: ItemList | None) -> tuple[SettingsText, dict[str, Any]]:
    """Show the fields, and return what they hold: the stock and the saw, and the method with its seed and limit."""
    _follow_source(item_list)
    notation = item_list.notation if item_list else Notation()
    cuts, unit = notation.measure == "length", f" ({notation.unit})" if notation.unit else ""
    stated = exact_text(item_list.capacity, notation) if item_list and item_list.capacity else ""
    st.subheader("Stock and saw" if cuts else "Bins", anchor=False)
    stock = _stock_rows(f"{'Bar length' if cuts else 'Bin capacity'}{unit}", stated)
    saw = _saw(unit) if cuts else ("", "", "")

    materials = list(by_material(item_list)) if item_list else None
    columns = {"size": f"Size{unit}", "number": "Count"}
    if len(materials or ()) > 1 or st.session_state["own-stock"]:
        with st.expander("Other stock for one material", icon=":material/category:"):
            st.caption("A material that is named here uses only its own lines.")
            stock += _table("own-stock", columns | {"price": "Price"}, materials, offcut=False)
    with st.expander("Offcuts on hand" if cuts else "Part-filled bins on hand", icon=":material/inventory_2:"):
        st.caption("These cost nothing, and are used first." + " Give the room that each has left." * (not cuts))
        stock += _table("offcuts", columns, materials, offcut=True)
    with st.expander("Advanced", icon=":material/tune:"):
        run = _advanced()
    st.session_state["typed-settings"] = typed = SettingsText(tuple(stock), *saw)
    return typed, run


def load_settings(order: Order) -> None:
    """Fill the fields with an order's settings. Call it after `load_item_list`, and before `stock_form`."""
    _fill(write_settings(order))
    settings = order.settings
    run = {"method": settings.method, "seed": settings.seed, "time_limit": min(settings.time_limit, LONGEST_SEARCH)}
    st.session_state.update({f"run-{name}": value for name, value in run.items()})
    st.session_state["stock-source"] = (None, None)


def set_time_limit(seconds: float) -> None:
    """Change the time limit, from a callback."""
    st.session_state["run-time_limit"] = seconds


def _follow_source(item_list: ItemList | None) -> None:
    """A sample brings its own stock. A new list keeps the stock that the user typed, but not a sample's."""
    state, source = st.session_state, list_source()
    before, suggested = state.get("stock-source", ("", None))
    if before in (source, None):
        state["stock-source"] = (source, suggested)
        return
    typed = state.get("typed-settings", SettingsText())
    if sample := current_sample():
        typed = SettingsText(tuple(map(StockText.from_flag, sample.stock)), sample.kerf, sample.trim)
    elif typed.stock == suggested or (item_list and item_list.capacity):
        typed = SettingsText()
    _fill(typed._replace(stock=tuple(line for line in typed.stock if not (line.material or line.offcut))))
    state["stock-source"] = (source, typed.stock if sample else None)


def _fill(typed: SettingsText) -> None:
    state = st.session_state
    state["stock-rows"] = []
    for line in [line for line in typed.stock if not (line.material or line.offcut)] or [StockText("")]:
        _add_row(line)
    state["own-stock"] = [line for line in typed.stock if line.material and not line.offcut]
    state["offcuts"] = [line for line in typed.stock if line.offcut]
    state["stock-fill"] = secrets.token_hex(4)
    state.update({f"saw-{name}": getattr(typed, name) for name in _SAW})


def _add_row(line: StockText) -> None:
    row = secrets.token_hex(4)
    st.session_state["stock-rows"].append(row)
    st.session_state.update({f"stock-{name}-{row}": getattr(line, name) for name in _FIELDS})


def _stock_rows(size_label: str, stated: str) -> list[StockText]:
    """Show a line of fields for each stock size, with a button that adds a line or removes one."""
    rows, lines = st.session_state["stock-rows"], []
    fields = (
        (size_label, stated or "type it here", "With or without a unit: 6000, 6 m, 20', 25 kg."),
        ("Count", "any", "How many there are, for each material. Leave it empty if you can buy any number."),
        ("Price", "none", "Of one. Without prices, the plan takes as little stock as it can."),
    )
    for position, row in enumerate(rows):
        with st.container(horizontal=True, wrap=False, vertical_alignment="bottom", gap="xsmall"):
            shown: dict[str, Any] = {"label_visibility": "collapsed" if position else "visible", **_KEPT}
            size, number, price = (
                st.text_input(label, key=f"stock-{name}-{row}", placeholder=empty, help=hint, width=width, **shown)
                for name, (label, empty, hint), width in zip(_FIELDS, fields, ("stretch", 90, 90), strict=True)
            )
            lines.append(StockText(size, number, price))
            if position:
                st.button("", f"remove-{row}", "Remove this size", rows.remove, (row,), icon=":material/close:")
            else:
                st.button("", "add-stock", "Add another size", _add_row, (StockText(""),), icon=":material/add:")
    return lines


def _saw(unit: str) -> tuple[str, ...]:
    fields = (
        (f"Saw width{unit}", "0", "The kerf: what each cut takes away. The last piece of a bar needs no cut."),
        (f"End trim{unit}", "0", "Taken off each end of every bar."),
        ("Keep rests from", "none", "A rest of this length or more is a reusable offcut, not scrap."),
    )
    return tuple(
        cell.text_input(label, key=f"saw-{name}", placeholder=empty, help=hint, **_KEPT) or ""
        for cell, name, (label, empty, hint) in zip(st.columns(3, gap="xsmall"), _SAW, fields, strict=True)
    )


def _table(name: str, columns: dict[str, str], materials: Sequence[str] | None, offcut: bool) -> list[StockText]:
    """Show lines of stock in an editable table. `materials` is None while the list cannot be read."""
    state = st.session_state
    config: dict[str, Any] = {field: st.column_config.TextColumn(title) for field, title in columns.items()}
    named = [*filter(None, dict.fromkeys([*(materials or ()), *(line.material for line in state[name])]))]
    if len(materials or ()) > 1 or any(line.material for line in state[name]):
        config = {"material": st.column_config.SelectboxColumn("Material", options=named), **config}

    # An editor forgets its edits when its columns change or its page is left, so it then starts from the last lines.
    key = f"{name}-{state['stock-fill']}-{hash(repr(config))}"
    if key not in state:
        state[f"{name}-start"] = pd.DataFrame(state[name], columns=StockText._fields, dtype="str")[list(config)]
    edited = st.data_editor(
        state[f"{name}-start"], key=key, column_config=config, num_rows="dynamic", hide_index=True, placeholder=""
    )
    rows = edited.fillna("").astype(str).to_dict("records")
    state[name] = [StockText(**row, offcut=offcut) for row in rows]
    return list(state[name])


def _advanced() -> dict[str, Any]:
    for name, default in _RUN_DEFAULTS.items():
        st.session_state.setdefault(f"run-{name}", default)
    hint = "For each material. The search ends sooner when it has proved its plan best."
    limit = st.number_input(
        "Time limit (s)", 0.1, LONGEST_SEARCH, step=5.0, format="%g", key="run-time_limit", help=hint, **_KEPT
    )
    method = st.selectbox("Method", METHODS, format_func=lambda name: METHODS[name].title, key="run-method", **_KEPT)
    seed = st.number_input("Seed", 0, 10**9, key="run-seed", help="Of the method's random choices.", **_KEPT)
    return {"method": method, "seed": seed, "time_limit": limit}
