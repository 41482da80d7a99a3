"""A list's own cells as an HTML table: the few in question, or its sheet with each column under its meaning."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from html import escape
from itertools import islice

from engine.messages import plural, say
from engine.readers.files.table import Table, cell_at, column_letter
from engine.readers.lists.choices import Excerpt
from engine.readers.lists.meanings import layout
from engine.readers.lists.meanings.layout import Meaning
from engine.readers.values.cells import pair_in, size_in
from engine.readers.values.lengths_in_text import FORMS, form_of_number, length_in, number_spans

_SHOWN_ROWS, _SHOWN_COLUMNS, _SHOWN_SIGNS = 100, 60, 300

_TINTS = {  # they lie under the theme's own text colour, so they suit the light and the dark one
    layout.SIZE: "0 114 178",
    layout.QUANTITY: "0 158 115",
    layout.MATERIAL: "204 121 167",
    layout.UNEXPLAINED: "230 159 0",
}
STYLE = """<style>
.list-cells { overflow-x: auto; font-size: .85rem }
.list-cells table { border-collapse: collapse }
.list-cells caption { caption-side: top; text-align: left; padding: 0 0 .15rem; color: inherit }
.list-cells :is(td, th) { border: 1px solid rgb(128 128 128 / .3); padding: .1rem .5rem; white-space: nowrap;
    text-align: left; max-width: 16rem; overflow: hidden; text-overflow: ellipsis }
.list-cells tr > :first-child { opacity: .7; font-weight: normal; text-align: right }
.list-cells .marked { background: rgb(230 159 0 / .28) }
.list-sheet { max-height: 15.5rem; overflow: auto }
.list-sheet table { border-collapse: separate; border-spacing: 0 }
.list-sheet thead { position: sticky; top: 0; z-index: 1; background: var(--st-background-color) }
.list-sheet :is(td, th) { border-width: 0 1px 1px 0; padding: .2rem .5rem; max-width: 30rem }
.list-sheet [data-at] { cursor: pointer }
.list-sheet [data-at]:hover { outline: 2px solid var(--st-primary-color); outline-offset: -2px }
.list-sheet button { border: 0; padding: 0; background: none; color: inherit; font: inherit }
.list-sheet .number { padding: 0 .2rem; border-radius: .25rem; box-shadow: inset 0 0 0 1px rgb(128 128 128 / .7) }
.list-sheet .taken { background: rgb(0 114 178); color: white; font-weight: 600 }
.list-sheet .header { font-weight: 700; background: rgb(128 128 128 / .2) }
.list-sheet caption { caption-side: bottom }
</style>"""


@dataclass(frozen=True)
class Sheet:
    """A table's cells with what is understood of them. Columns count from the table's first."""

    table: Table
    left: int = 0  # the sheet's column at which it starts
    header_number: int = 0
    meanings: Mapping[int, Meaning] = field(default_factory=dict)
    size_forms: Mapping[int, str] = field(default_factory=dict)  # how the size is taken from each of its columns


def cells_html(excerpt: Excerpt) -> str:
    """Return the cells that a question is about."""

    def cell(tag: str, text: str, is_marked: bool) -> str:
        return f"<{tag}{' class=marked' * is_marked}>{escape(text)}</{tag}>"

    names = (cell("th", name, k in excerpt.marked_columns) for k, name in enumerate(excerpt.names))
    lines = [f"<th>{say('Row')}</th>{''.join(names)}"]
    for number, row in excerpt.rows:
        is_marked = number in excerpt.marked_rows
        cells = (cell("td", text, is_marked or k in excerpt.marked_columns) for k, text in enumerate(row))
        lines.append(f"<td>{number}</td>{''.join(cells)}")
    title = str(excerpt.caption)
    caption = f"<caption>{escape(title[:1].upper() + title[1:])}</caption>" if title else ""
    return f"{STYLE}<div class=list-cells><table>{caption}{''.join(f'<tr>{line}</tr>' for line in lines)}</table></div>"


def sheet_html(sheet: Sheet, in_texts: bool) -> str:
    """Return the first filled rows. Each place holds its row, column and number in `data-at`, as JSON.

    With `in_texts`, each number inside a text is a place of its own.
    """
    table = sheet.table
    places = list(islice((place for place, row in enumerate(table.rows) if any(row)), _SHOWN_ROWS + 1))
    width = max((len(table.rows[place]) for place in places), default=0)
    filled = (k for k in range(width) if any(cell_at(table.rows[place], k) for place in places))
    columns = list(islice(filled, _SHOWN_COLUMNS))
    heads = "".join(_column_head(sheet, column) for column in columns)
    rows = "".join(_row(sheet, place, columns, in_texts) for place in places[:_SHOWN_ROWS])
    more = plural("Only the first row is shown.", "Only the first {count} rows are shown.", _SHOWN_ROWS)
    caption = f"<caption>{more}</caption>" if len(places) > _SHOWN_ROWS else ""
    return f"<table>{caption}<thead><tr><th></th>{heads}</tr></thead><tbody>{rows}</tbody></table>"


def _column_head(sheet: Sheet, column: int) -> str:
    at, text, why = f'data-at="[null,{column}]"', column_letter(sheet.left + column), ""
    if meaning := sheet.meanings.get(column):
        titles = [say("Size"), meaning.title] if sheet.size_forms.get(column) in FORMS else [meaning.title]
        text += f": {', '.join(map(str, dict.fromkeys(titles))).capitalize()}"
        why = str(meaning.why)
    return f'<th {at} title="{escape(why)}"{_tint(sheet, column, 0.3)}><button {at}>{escape(text)}</button></th>'


def _row(sheet: Sheet, place: int, columns: list[int], in_texts: bool) -> str:
    number, at = sheet.table.numbers[place], f'data-at="[{place}]"'
    is_body = number > sheet.header_number
    cells = [f"<th {at}><button {at}>{number}</button></th>"]
    for column in columns:
        text = cell_at(sheet.table.rows[place], column)[:_SHOWN_SIGNS]
        if in_texts and is_body and not size_in(text) and not pair_in(text):
            shown = _with_numbers(text, f"{place},{column}", sheet.size_forms.get(column, ""))
        else:
            shown = escape(text)
        cells.append(f'<td data-at="[{place},{column}]"{_tint(sheet, column, 0.1) if is_body else ""}>{shown}</td>')
    return f"<tr{' class=header' if number == sheet.header_number else ''}>{''.join(cells)}</tr>"


def _with_numbers(text: str, cell: str, form: str) -> str:
    """Return a text with a button for each number that could be the size. The one that `form` takes is marked."""
    taken = length_in(text, form) if form in FORMS else None
    parts, done = [], 0
    for number, (start, end) in enumerate(number_spans(text), 1):
        if form_of_number(text, number):
            classes = "number taken" if taken and taken.span == (start, end) else "number"
            button = f'<button class="{classes}" data-at="[{cell},{number}]">{escape(text[start:end])}</button>'
            parts += [escape(text[done:start]), button]
            done = end
    return "".join([*parts, escape(text[done:])])


def _tint(sheet: Sheet, column: int, strength: float) -> str:
    meaning = sheet.meanings.get(column)
    return (
        f' style="background: rgb({_TINTS[meaning.kind]} / {strength})"' if meaning and meaning.kind in _TINTS else ""
    )
