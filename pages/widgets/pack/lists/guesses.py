"""A field for every guess of the reader. Each shows what is in force, and a change goes straight to the draft."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any

import streamlit as st

from engine.readers.files.decoding import ASIAN_CODE_PAGES, CODE_PAGES
from engine.readers.lists.choices import COLUMN_CHOICES, NONE
from engine.readers.lists.draft import Draft
from engine.readers.lists.reading import Part
from engine.readers.lists.tables.columns import Column
from engine.readers.lists.tables.formulas import ACROSS, EACH, Formula
from engine.readers.values.measures import UNITS

from ...display import literal
from .memory import take

_HEADER_ROWS = 100  # offered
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
            if len(reading.parts) > 1:
                st.caption(literal(f"In {part.regions[0]}"))
            _columns(draft, part, part.regions[0].number if len(reading.parts) > 1 or choices.for_table else 0)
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
    _pick_several(draft, "tables", "Tables to cut", names, read, lambda picked: ",".join(picked) or None)
    if len(read) > 1:
        _pick(draft, "tables_as", "They are", {"one": "One list", "materials": "A material each"}, "one")


def _columns(draft: Draft, part: Part, table: int) -> None:
    layout = part.layout
    names = {column.key: _column_name(column) for column in layout.columns if column.name or column.filled}

    def keys(columns: Iterable[Column | None]) -> list[str]:
        return [column.key for column in columns if column and column.key in names]

    def joined(picked: list[str]) -> str:
        return "+".join(picked) or NONE

    if layout.size.form != ACROSS:
        inside = [Formula((c,), form) for c in layout.columns[:40] for form in c.text_forms]
        sizes = names | {formula.flag: str(formula) for formula in (*inside, layout.size) if formula.form}
        _pick(draft, "size_column", "Size column", sizes, layout.size.flag, table)
        counts, form = keys(layout.quantity.columns), layout.quantity.form
        sign = form if form in _JOINS else "*"
        _pick_several(
            draft, "quantity_column", "Quantity columns", names, counts, lambda p: sign.join(p) or NONE, table
        )
        if len(counts) > 1 and form in _JOINS:
            joins = {sign.join(counts): text for sign, text in _JOINS.items()}
            _pick(draft, "quantity_column", "These are", joins, layout.quantity.flag, table)
    _pick_several(draft, "material_column", "Material columns", names, keys(layout.material), joined, table)
    _pick_several(draft, "label_column", "Label columns", names, keys(layout.label), joined, table)
    _pick(draft, "order_column", "Order column", {NONE: "None"} | names, joined(keys([layout.order])), table)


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
        rows = {0: "None"} | {number: f"Row {number}" for number in table.numbers[:_HEADER_ROWS]}
        current = region and (0 if region.header.place is None else region.table.numbers[region.header.place])
        _pick(draft, "header_row", "Header", rows, current)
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


def _pick_several(
    draft: Draft,
    choice: str,
    label: str,
    options: Mapping[str, str],
    shown: list[str],
    value: Callable[[list[str]], str | None],
    table: int = 0,
) -> None:
    key = _key(draft, f"{label}-{table}", shown)
    st.multiselect(
        label,
        list(options),
        shown,
        format_func=options.__getitem__,
        key=key,
        on_change=_change,
        args=(draft, choice, key, value, table),
        placeholder="None",
        select_all=False,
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


def _column_name(column: Column) -> str:
    return f"{column.letter}: {(column.name or ', '.join(column.filled[:2]))[:30]}"
