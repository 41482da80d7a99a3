"""A stock file through the reader, and its rows as sizes and offcuts. Nothing is read while a question is open."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache
from pathlib import PurePath
from typing import NamedTuple

from ...errors import InputError
from ...messages import Text, say
from ..files.table import Table, cell_at, quoted
from ..files.workbooks import Sheet
from ..lists.account import meaning_line, skipped_lines
from ..lists.choices import Answer, Choices, Question
from ..lists.meanings.layout import Layout
from ..lists.opening import open_sheets
from ..lists.phrases import is_remark
from ..lists.reading import Reading, ended_by, read_rows
from ..lists.rows.entry import Amount, Entry, Skip
from ..lists.rows.findings import Rows
from ..lists.rows.headings import TEXTS
from ..lists.rows.materials import Materials
from ..lists.rows.questions import number_of, row_changes
from ..lists.rows.units import check_bare_sizes, units_of
from ..values.cells import clean_name
from ..values.measures import Size
from ..values.numerals import without_dust
from ..values.rates import Rate
from .kinds import KIND, NEW, OFFCUT, SKIP, ask_kind, kind_under, kinds_in, numbers_only_offcuts, said_kinds
from .masses import in_kg_a_metre, with_one_mass
from .prices import Basis, as_rate, for_one_bar, rate_in
from .rows import MAX_OFFCUTS, NO_MATERIAL, StockList, StockRow
from .schema import BUY_MORE, GUESSES, LIMIT, MASS, NAME, NUMBER, PER, PRICE, STOCK
from .words import kind_of, names_offcuts, names_stock, yes_or_no


class _Over(NamedTuple):
    """The texts over a row, the nearest first."""

    headings: tuple[str, ...] = ()  # under its header
    titles: tuple[str, ...] = ()  # over its header; and last, the sheet's name


def read_stock(data: bytes, file: str, choices: Choices | None = None) -> StockList:
    """Read the bytes of a text file or a workbook. Raises the first open `Question`, or another `InputError`."""
    choices = replace(choices or Choices(), format="list")
    return _read(open_sheets(data, file, choices), PurePath(file).name, choices)


def read_stock_table(table: Table, choices: Choices | None = None) -> StockList:
    """Read stock that was found beside a list."""
    return _read([Sheet(table, True)], "", choices or Choices())


def _read(sheets: list[Sheet], file: str, choices: Choices) -> StockList:
    reading = Reading(name=PurePath(file).stem)
    try:
        rows = read_rows(reading, sheets, STOCK, choices)
    except Question as question:
        raise ended_by(question, reading).questions[0] from None
    if reading.all_questions or rows is None:
        raise reading.all_questions[0]
    notes = [*reading.notes, *(note for part in reading.parts for note in _notes_on(part.layout))]
    materials, over = Materials(choices.blank_material, notes), _texts_over(rows)
    stock = [row for table in rows.tables() if table.pieces for row in _rows(table, rows, over, materials, notes)]
    stock = with_one_mass(stock, notes)
    if on_blanks := materials.question(rows.regions):
        raise on_blanks
    if not stock:
        raise InputError(
            say("There is no stock here. Give each size or offcut a row, with its material and its length.")
        )
    if sum(row.count or 0 for row in stock if row.offcut) > MAX_OFFCUTS:
        raise InputError(
            say("The file has more than {most} offcuts, the limit. Enter them as counted bars.", most=MAX_OFFCUTS)
        )
    reading.entries = [entry for entry in reading.entries if entry.skipped not in (Skip.EMPTY, Skip.TITLE, Skip.HEADER)]
    return StockList(
        tuple(stock), tuple(dict.fromkeys([*notes, *materials.filled_in(), *skipped_lines(reading)])), file
    )


def _notes_on(layout: Layout) -> Iterator[Text]:
    for verdict in layout.verdicts.values():
        if verdict.evidence in GUESSES:
            yield meaning_line(verdict.formula.columns[0], layout.meanings[verdict.formula.indices[0]])
    if layout.carried:
        yield say("Columns that are not read: {columns}.", columns=[column.text for column in layout.carried[:8]])


def _texts_over(rows: Rows) -> dict[int, _Over]:
    """Return them by each row's place."""
    found: dict[int, _Over] = {}
    sheet, over, waiting = None, _Over(), tuple[str, ...]()
    for entry in rows.entries:
        region = rows.regions[entry.table]
        if region.sheet_place != sheet:
            sheet, over, waiting = region.sheet_place, _Over((), (region.table.title, region.table.sheet)), ()
        if entry.skipped in TEXTS:
            waiting = (entry.text.replace(" | ", " "), *waiting)
        elif entry.skipped is Skip.HEADER and waiting:
            over, waiting = _Over((), (*waiting, region.table.sheet)), ()
        elif entry.skipped is None:
            over, waiting = over._replace(headings=(*waiting, *over.headings)) if waiting else over, ()
            found[entry.place] = over
    return found


def _rows(
    table: Rows, whole: Rows, over: dict[int, _Over], materials: Materials, notes: list[Text]
) -> Iterator[StockRow]:
    entries, layout = [piece.entry for piece in table.pieces], table.layout
    if layout.material:
        names = materials.of_table(entries, [])
    else:
        names = _by_headings(entries, over, len(set(over.values())) > 1, notes)
    kinds = _by_column(entries, whole, notes) or _by_texts(entries, whole, over, set(names), notes)
    used = [each for each in zip(table.pieces, names, kinds, strict=True) if each[2] != SKIP]
    unit, seen = _unit([piece for piece, _, _ in used], whole.choices), set()
    for piece, name, kind in used:
        size = Size(without_dust(piece.size.value), piece.size.unit or piece.entry.unit or unit, piece.size.style)
        number = _unescaped(_cell(piece.entry, layout, NUMBER)) if kind == OFFCUT else ""
        if number and (name, number, size) in seen:
            raise _ask_twice(piece.entry, number, whole)
        seen.add((name, number, size))
        count = piece.quantity if piece.is_counted or kind == OFFCUT else None
        material = "" if name == NO_MATERIAL else _unescaped(name)
        price, rate = _price(piece.entry, size, layout, notes)
        own_name, limits = _unescaped(_cell(piece.entry, layout, NAME)), _limits(piece.entry, layout)
        buy_more, mass = _buy_more(piece.entry, whole), _mass(piece.entry, layout)
        yield StockRow(material, size, count, price, kind == OFFCUT, number, own_name, limits, buy_more, rate, mass)


def _cell(entry: Entry, layout: Layout, role: str) -> str:
    column = layout.column(role)
    return cell_at(entry.cells or [], column.index) if column else ""


def _unit(pieces: list[Amount], choices: Choices) -> str:
    """Return the unit of the lengths that name none."""
    units = units_of(pieces)
    named = list(filter(None, units))
    if choices.unit or not named:
        return choices.unit or ""
    if "" in units:
        check_bare_sizes(pieces, named[0], named)
    return named[0]


def _limits(entry: Entry, layout: Layout) -> tuple[tuple[str, Fraction], ...]:
    amounts = ((column.name, (entry.values or {})[column.index]) for column in layout.source(LIMIT).columns)
    return tuple((name.split(":", 1)[-1].strip(), amount) for name, amount in amounts if amount is not None)


def _buy_more(entry: Entry, rows: Rows) -> bool | None:
    """An empty cell says nothing."""
    if not (cell := _cell(entry, rows.layouts[entry.table], BUY_MORE)):
        return None
    if (said := yes_or_no(cell)) is None:
        row = number_of(entry, rows.regions)
        raise InputError(
            say("Row {row}: write yes or no for whether more can be bought, not {cell}.", row=row, cell=quoted(cell))
        )
    return said


def _mass(entry: Entry, layout: Layout) -> Fraction | None:
    column = layout.column(MASS)
    if column is None or (number := (entry.values or {}).get(column.index)) is None:
        return None
    return in_kg_a_metre(number, _cell(entry, layout, MASS), column)


def _price(entry: Entry, size: Size, layout: Layout, notes: list[Text]) -> tuple[Fraction | None, Rate | None]:
    """Return the price of one bar, and that by length or by weight. The latter alone waits for the mass."""
    column = layout.column(PRICE)
    if column is None or (price := (entry.values or {}).get(column.index)) is None:
        return None, None
    if (basis := _basis(_cell(entry, layout, PRICE), _cell(entry, layout, PER), column.name)) is None:
        return price, None
    rate = as_rate(price, basis, size)
    if rate and rate.is_by_weight:
        return None, rate
    of_one, note = for_one_bar(price, basis, size)
    notes.append(note)
    return of_one, rate


@lru_cache(maxsize=1024)
def _basis(cell: str, basis: str, name: str) -> Basis | None:
    return rate_in(cell) or rate_in(f"/{basis}") or rate_in(name)


def _by_headings(entries: list[Entry], over: dict[int, _Over], is_one_of_many: bool, notes: list[Text]) -> list[str]:
    """With no column for it, a heading names the material; so does the title of one block among several."""
    named = {}
    for texts in {over[entry.place] for entry in entries}:
        lines = (*texts.headings, *texts.titles) if is_one_of_many else texts.headings
        names = (line for line in lines if line and not (kind_of(line) or names_offcuts(line) or names_stock(line)))
        named[texts] = clean_name(next(names, ""))
    materials = [named[over[entry.place]] for entry in entries]
    if any(materials):
        notes.append(say("Headings name the materials, such as {name}.", name=quoted(next(filter(None, materials)))))
    return materials


def _by_column(entries: list[Entry], rows: Rows, notes: list[Text]) -> list[str]:
    """Return the kind of each entry of one table, if a column says it."""
    layout = rows.layouts[entries[0].table]
    if (column := layout.column(KIND)) is None:
        is_numbered = (numbers := layout.column(NUMBER)) and numbers_only_offcuts(numbers)
        return [OFFCUT if _cell(entry, layout, NUMBER) else NEW for entry in entries] if is_numbered else []
    cells = [_cell(entry, layout, KIND) for entry in entries]
    meant, note = kinds_in(column, dict.fromkeys(cells), layout)
    notes += filter(None, [note])
    for entry, cell in zip(entries, cells, strict=True):
        if not meant[cell]:
            what = quoted(cell) if cell else say("an empty cell")
            row = number_of(entry, rows.regions)
            raise ask_kind(
                say("Row {row}: what does {cell} in {column} mean?", row=row, cell=what, column=column.text), cell
            )
    return [meant[cell] or NEW for cell in cells]


def _by_texts(
    entries: list[Entry], rows: Rows, over: dict[int, _Over], materials: set[str], notes: list[Text]
) -> list[str]:
    """The nearest text that speaks of kinds decides: a heading, the lengths' name, a title, the file's name."""
    layout = rows.layouts[entries[0].table]
    said, size = said_kinds(layout), layout.size.columns[0].name
    file = layout.titles[-1] if len({region.sheet_place for region in rows.regions.values()}) == 1 else ""
    under = {}
    for texts in dict.fromkeys(over[entry.place] for entry in entries):
        for heading in texts.headings[:1] if layout.material else ():
            if not (kind_of(heading) or heading.casefold() in said or heading in materials or is_remark(heading)):
                raise ask_kind(say("Are the rows under {title} offcuts or new stock?", title=quoted(heading)), heading)
        under[texts] = kind_under(
            (*texts.headings, size if names_offcuts(size) else "", *texts.titles, file), said, notes
        )
    return [under[over[entry.place]] or _by_cells(entry, rows, said) for entry in entries]


def _by_cells(entry: Entry, rows: Rows, said: dict[str, str]) -> str:
    for cell in filter(None, entry.cells or ()):
        if cell.casefold() in said:
            return said[cell.casefold()]
        if not cell.isdecimal() and names_offcuts(cell):
            text = say(
                "Row {row} says {cell}, but no column tells offcuts from new stock. What is it?",
                row=number_of(entry, rows.regions),
                cell=quoted(cell),
            )
            raise ask_kind(text, cell)
    return NEW


def _ask_twice(entry: Entry, number: str, rows: Rows) -> Question:
    text = say(
        "Row {row}: the offcut {number} is in the file twice.",
        row=number_of(entry, rows.regions),
        number=quoted(number),
    )
    return Question(
        text, "skip_rows", [Answer(say("Leave the row out"), row_changes(rows.regions, "skip_rows", [entry]))]
    )


def _unescaped(cell: str) -> str:
    """Return a name without the apostrophe that keeps a spreadsheet from taking it for a formula."""
    return clean_name(cell[1:] if cell[:1] == "'" and cell[1:2] in tuple("=+-@＝＋－＠") else cell)
