"""Stock on its way into the rack, from a file or from beside a list: questions, a look at the rows, and one button."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from engine.errors import InputError
from engine.readers.files.table import Table
from engine.readers.lists.choices import Choices, Question
from engine.readers.stock.reading import read_stock, read_stock_table
from engine.readers.stock.rows import StockList
from engine.readers.values.measures import UNITS
from engine.shop.rack import Rack
from engine.shop.rack.fields import limits_text, price_text
from engine.shop.rack.holdings import material_title, size_text
from engine.shop.rack.intake import Outcome
from pages.charts.cells import cells_html
from pages.widgets.display import literal
from pages.widgets.services import store

from .changes import change, fields_key, show_outcome

_MOST_SHOWN = 500  # rows of a file


def import_file() -> None:
    """Take a stock file. It replaces the rows of the materials that it names."""
    file = st.file_uploader(
        "A spreadsheet or CSV file with a row for each size or offcut: material, length, count, price, and a column "
        "that says which rows are offcuts. An empty count is any number.",
        key=f"stock-file-{fields_key('import')}",
    )
    if file and (stock := _settled(partial(read_stock, file.getvalue(), file.name), file.file_id, "")):
        trial = _tried(file.file_id, hash(stock), Rack(store()).version(), stock)
        st.markdown(
            f"**{literal(trial.sentence)}** The file's rows replace what the rack has of its materials. Other "
            "materials stay as they are, and History can undo it."
        )
        if trial.notes:
            st.warning("  \n".join(map(literal, trial.notes)), icon=":material/warning:")
        st.button("Import", type="primary", **change("import", lambda: Rack(store()).replace(stock)))
        _show_rows(stock)


def offer_stock(table: Table, key: str, unit: str = "", material: str = "") -> None:
    """Offer stock that stands beside a list. `key` must change with the table; rows with no material get `material`."""
    if found := _settled(partial(read_stock_table, table), key, unit):
        stock = found._replace(rows=tuple(row._replace(material=row.material or material) for row in found.rows))
        _show_rows(stock)
        st.button(
            "Add to the rack", f"add-{key}", icon=":material/shelves:", **change(key, lambda: Rack(store()).add(stock))
        )
    show_outcome(key)


def _settled(read: Callable[[Choices], StockList], key: str, unit: str) -> StockList | None:
    """Ask until the stock can be read."""
    choices = st.session_state.get(f"choices-{key}", Choices())
    stock = _read(key, choices, read)
    if choices != Choices():
        st.button(
            "Answer the questions again",
            f"again-{key}",
            on_click=st.session_state.pop,
            args=(f"choices-{key}",),
            type="tertiary",
        )
    if isinstance(stock, Question):
        st.warning(literal(str(stock)), icon=":material/help:")
        for excerpt in stock.excerpts:
            st.html(cells_html(excerpt), width="content")
        with st.container(horizontal=True, gap="xsmall"):
            for place, answer in enumerate(stock.answers):
                answered = {f"choices-{key}": choices.answered(answer)}
                st.button(
                    literal(str(answer.text)),
                    f"answer-{key}-{place}",
                    on_click=st.session_state.update,
                    args=(answered,),
                )
        return None
    if isinstance(stock, InputError):
        st.error(literal(str(stock)), icon=":material/error:")
        return None
    if not all(row.size.unit for row in stock.rows):
        usual = list(UNITS).index(unit or Rack(store()).usual_unit())
        unit = st.selectbox("The lengths name no unit. They are in", UNITS, usual, key=f"unit-{key}", width=300)
        rows = (row._replace(size=row.size._replace(unit=row.size.unit or unit)) for row in stock.rows)
        stock = stock._replace(rows=tuple(rows))
    if stock.notes:
        st.info("  \n".join(literal(str(note)) for note in stock.notes), icon=":material/info:")
    return stock


@st.cache_resource(max_entries=8, scope="session", show_spinner="Reading the stock")
def _read(key: str, choices: Choices, _reader: Callable[[Choices], StockList]) -> StockList | InputError:
    """A workbook takes a while to open, so a reading is kept."""
    try:
        return _reader(choices)
    except InputError as error:
        return error.with_traceback(None)


@st.cache_resource(max_entries=1, scope="session", show_spinner="Comparing it with the rack")
def _tried(file: str, reading: int, rack_version: int, _stock: StockList) -> Outcome:
    return Rack(store()).if_replaced(_stock)


def _show_rows(stock: StockList) -> None:
    rows = [
        {
            "Material": material_title(row.material),
            "Kind": f"Offcut {row.number}".strip() if row.offcut else "To buy",
            "Length": " · ".join(filter(None, (row.name, size_text(row.size), limits_text(row.limits)))),
            "Count": "any number" if row.count is None else f"{row.count:,}",
            "Price": "" if row.price is None else price_text(row.price),
        }
        for row in stock.rows[:_MOST_SHOWN]
    ]
    st.dataframe(rows, hide_index=True, alt="The stock as it was read")
    if len(stock.rows) > _MOST_SHOWN:
        st.caption(f"These are the first {_MOST_SHOWN} of {len(stock.rows):,} rows.")
