"""A field for each guess that cannot be pointed at. It shows what is in force, and a change goes to the draft."""

from collections.abc import Callable, Mapping
from typing import Any

import streamlit as st

from engine.readers.files.decoding import ASIAN_CODE_PAGES, CODE_PAGES
from engine.readers.lists.choices import COLUMN_CHOICES
from engine.readers.lists.draft import Draft
from engine.readers.lists.reading import Part
from engine.readers.lists.tables.formulas import EACH
from engine.readers.values.measures import UNITS

from ...display import literal
from .memory import take

_SEPARATORS = {
    "comma": "Comma",
    "semicolon": "Semicolon",
    "tab": "Tab",
    "bar": "Bar",
    "space": "Spaces",
    "list": "Items in a row",
    "plus": "Items joined by +, under one count",
    "none": "One column",
}
_JOINS = {"*": "Multiplied", "+": "Added up", "-": "The first less the others", EACH: "A material each"}
_SHAPES = {
    "rows": "In each row",
    "turned": "In each column",
    "across": "In each cell, under its length",
    "columns": "In each cell",
}
_EDITED_PARTS = 4  # headers whose columns can be changed


def guesses(draft: Draft) -> None:
    """Show the fields that apply to this kind of source."""
    reading, choices = draft.reading, draft.choices
    is_file = isinstance(draft.source, bytes)
    notation = reading.item_list.notation if reading.item_list else None
    with st.container(gap="xsmall"):
        if reading.table and reading.table.capacity and len(reading.table.sheets) > 1:
            _pick(draft, "sheet", "Instance", {name: name for name in reading.table.sheets}, reading.table.sheet)
        if len(reading.tables) > 1:
            _tables(draft)
        for part in reading.parts[:_EDITED_PARTS] if is_file else ():
            _several_counts(draft, part)
        left, right = st.columns(2, gap="xsmall")
        with left:
            units = {None: "As in the list"} | {unit: unit for unit in UNITS}
            _pick(draft, "unit", "Unit", units, choices.unit or (notation and notation.unit) or None)
        with right:
            mark = notation and ("point" if notation.decimal_mark == "." else "comma")
            _pick(draft, "decimal_mark", "Decimal mark", {"point": "Point: 745.5", "comma": "Comma: 745,5"}, mark)
        with st.expander("More guesses"):
            if is_file:
                _file_form(draft)
            _blanks(draft)


def _tables(draft: Draft) -> None:
    names = {str(table.number): str(table) for table in draft.reading.tables}
    read = [str(number) for number in draft.reading.regions]
    key = _key(draft, "tables", read)
    st.multiselect(
        "Tables to cut",
        list(names),
        read,
        format_func=names.__getitem__,
        key=key,
        on_change=_change,
        args=(draft, "tables", key, lambda picked: ",".join(picked) or None, 0),
        placeholder="None",
        select_all=False,
    )
    if len(read) > 1:
        _pick(draft, "tables_as", "They are", {"one": "One list", "materials": "A material each"}, "one")


def _several_counts(draft: Draft, part: Part) -> None:
    quantity, region = part.layout.quantity, part.regions[0]
    if len(quantity.columns) > 1 and quantity.form in _JOINS:
        is_one_of_several = len(draft.reading.parts) > 1 or bool(draft.choices.for_table)
        if is_one_of_several:
            st.caption(literal(f"In {region}"))
        joins = {sign.join(column.key for column in quantity.columns): text for sign, text in _JOINS.items()}
        table = region.number if is_one_of_several else 0
        _pick(draft, "quantity_column", "The quantities are", joins, quantity.flag, table)


def _file_form(draft: Draft) -> None:
    table, region = draft.reading.table, next(iter(draft.reading.regions.values()), None)
    headings = {
        None: "Guess it",
        "materials": "Name the material",
        "notes": "Are only notes",
        "counts": "Multiply their rows",
    }
    _pick(draft, "headings", "Headings among the rows", headings)
    for choice, label in (("hidden_rows", "Hidden rows"), ("struck_rows", "Rows struck through")):
        if getattr(draft.choices, choice):
            _pick(draft, choice, label, {"keep": "Are cut", "skip": "Are left out"})
    if table is not None and table.separator != "list":
        _pick(draft, "shape", "There is a piece", _SHAPES, region and region.shape)
    if table is None or table.separator:
        _pick(draft, "separator", "Separator", _SEPARATORS, table and table.separator)
        found = table.encoding if table else None
        encodings = {name: name for name in ("utf-8", "utf-16", *CODE_PAGES, *ASIAN_CODE_PAGES)}
        _pick(draft, "encoding", "Encoding", {None: "Guess it"} | encodings | ({found: found} if found else {}), found)
    if draft.choices.format or (table and table.capacity):
        _pick(draft, "format", "Kind of file", {"list": "Item list", "benchmark": "Benchmark instance"}, "benchmark")


def _blanks(draft: Draft) -> None:
    blanks = {None: "Is a mistake", "one": "Means 1", "skip": "Means 0", "above": "Is the one above"}
    _pick(draft, "blank_quantity", "An empty quantity", blanks)
    materials = {None: "Guess it", "above": "Is the one above", "none": "Is no material"}
    _pick(draft, "blank_material", "An empty material", materials)
    orders = {None: "Guess it", "size-first": "8 pieces of 12", "quantity-first": "12 pieces of 8"}
    _pick(draft, "pair_order", "12x8 means", orders)
    _pick(draft, "keep_decimals", "499.9999997", {False: "Is rounded to 500", True: "Stays as it is"})


def _pick(
    draft: Draft, choice: str, label: str, options: Mapping[Any, str], guessed: Any = None, table: int = 0
) -> None:
    chosen = None if choice in COLUMN_CHOICES else getattr(draft.choices, choice)
    values, shown = list(options), guessed if chosen is None else chosen
    key = _key(draft, f"{label}-{table}", values.index(shown) if shown in options else None)
    st.selectbox(
        label,
        range(len(values)),
        index=values.index(shown) if shown in options else None,
        format_func=lambda position: options[values[position]],
        key=key,
        on_change=_change,
        args=(draft, choice, key, lambda position: None if position is None else values[position], table),
        placeholder="Choose",
    )


def _key(draft: Draft, name: str, shown: object) -> str:
    """A widget keeps its own value for as long as its key lasts, so the key follows what is in force."""
    return f"list-{name}-{draft.token}-{hash(draft.choices)}-{shown}"


def _change(draft: Draft, choice: str, key: str, value: Callable[[Any], Any], table: int) -> None:
    picked = value(st.session_state[key])
    if table:
        take(draft.choosing(for_table=(*draft.choices.for_table, (table, choice, picked))))
    else:
        take(draft.choosing(**{choice: picked}))
