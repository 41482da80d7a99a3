"""Reading a stock file: a row for each size or offcut. What cannot be read safely is a question, never a guess."""

from collections.abc import Iterator
from pathlib import PurePath

from ...errors import InputError
from ..files.table import Table, cell_at, quoted
from ..lists.choices import Choices, Question
from ..lists.opening import open_sheets
from ..values.cells import clean_name
from .amounts import Amounts
from .blocks import Block, Line, blocks_of, has_names, is_number
from .choices import Answer, StockChoices, StockQuestion
from .columns import Columns
from .rows import MAX_OFFCUTS, NO_MATERIAL, StockList, StockRow
from .words import kind_of, names_offcuts, names_stock

_ALL_SHEETS = "*"
_DITTO = {'"', "''", "〃", "„", "”", "“", "ditto", "dito", "idem"}


def read_stock(data: bytes, file: str, choices: StockChoices | None = None) -> StockList:
    """Read the bytes of a text file or a workbook. Raises `StockQuestion`, or another `InputError`."""
    choices = choices or StockChoices()
    tables, notes = _sheets(data, file, choices)
    return _read(tables, PurePath(file).name, choices, notes)


def read_stock_table(table: Table, choices: StockChoices | None = None) -> StockList:
    """Read stock that was found beside a list."""
    return _read([table], "", choices or StockChoices(), [])


def _sheets(data: bytes, file: str, choices: StockChoices) -> tuple[list[Table], list[str]]:
    """Return the sheets that hold stock: those that say so, or the only one that can."""
    try:
        sheets = open_sheets(data, file, Choices("list", encoding=choices.encoding, separator=choices.separator))
    except Question as question:
        raise StockQuestion(
            f"{question} In the file, put the columns' names in the first row.",
            [Answer(one.text, "separator", one.changes["separator"]) for one in question.answers],
        ) from None
    if sheets[0].table.separator:
        return [sheets[0].table], []
    filled = [sheet.table for sheet in sheets if any(is_number(cell) for row in sheet.table.rows for cell in row)]
    if missing := set(choices.sheet) - {table.sheet for table in filled} - {_ALL_SHEETS}:
        raise InputError(f"The workbook has no sheet {quoted(missing.pop())} with numbers in it.")
    chosen = [table for table in filled if table.sheet in choices.sheet or _ALL_SHEETS in choices.sheet]
    if not chosen:
        in_view = [sheet.table for sheet in sheets if sheet.visible and any(sheet.table is t for t in filled)] or filled
        chosen = [table for table in in_view if has_names(table)] or in_view
        called = [table for table in chosen if names_stock(table.sheet) or kind_of(table.sheet)]
        if len(chosen) > 1 and not any(kind_of(table.sheet) != "offcut" for table in called):
            raise StockQuestion(
                "More than one sheet may hold stock. Which is to be read? In the file, call it “Stock”.",
                [
                    Answer("All of them", "sheet", _ALL_SHEETS),
                    *(Answer(quoted(t.sheet), "sheet", t.sheet) for t in chosen),
                ],
            )
        chosen = called or chosen
    others = [quoted(table.sheet) for table in filled if not any(table is each for each in chosen)]
    return chosen, [f"Sheets that are not read: {', '.join(others[:8])}."] * bool(others)


def _read(tables: list[Table], name: str, choices: StockChoices, notes: list[str]) -> StockList:
    rows: list[StockRow] = []
    for table in tables:
        notes += map(str, table.notes)
        blocks = blocks_of(table, PurePath(name).stem if len(tables) == 1 else "", choices, len(tables) > 1, notes)
        for block in blocks:
            is_one_of_many = len(tables) > 1 or len(blocks) > 1
            rows += _rows(block, table.separator, is_one_of_many, choices, notes)
    if not rows:
        raise InputError("There is no stock here. Give each size or offcut a row, with its material and its length.")
    if sum(row.count or 0 for row in rows if row.offcut) > MAX_OFFCUTS:
        raise InputError(f"The file has more than {MAX_OFFCUTS:,} offcuts, the limit. Enter them as counted bars.")
    return StockList(tuple(rows), tuple(dict.fromkeys(notes)), name)


def _rows(
    block: Block, separator: str, is_one_of_many: bool, choices: StockChoices, notes: list[str]
) -> Iterator[StockRow]:
    columns = Columns(block, choices, notes)
    amounts = Amounts(block, columns, separator, choices, notes)
    if columns.one("material") is None:
        materials = _by_headings(block, is_one_of_many, notes)
    else:
        _check_headings(block, columns, choices)
        parts = zip(*(_filled(block, column, choices) for column in columns.all("material")), strict=True)
        materials = [" ".join(filter(None, each)) for each in parts]
    used = [each for each in zip(block.lines, columns.kinds, materials, strict=True) if each[1] != "skip"]
    seen = set()
    for (line, kind, material), size in zip(used, amounts.sizes([line for line, _, _ in used]), strict=True):
        count, is_offcut = amounts.count(line), kind == "offcut"
        number = _text(cell_at(line.cells, columns.one("number"))) if is_offcut else ""
        if number and (material, number, size) in seen:
            raise line.fault(f"the offcut {quoted(number)} is in the file twice.")
        seen.add((material, number, size))
        count = 1 if is_offcut and count is None else count
        yield StockRow(
            "" if material == NO_MATERIAL else material, size, count, amounts.price(line, size), is_offcut, number
        )


def _filled(block: Block, column: int, choices: StockChoices) -> list[str]:
    """Return a column of names. Blanks under a name may well mean the same again, and only the user knows."""
    names: list[str] = []
    for line, cell in zip(block.lines, block.cells(column), strict=True):
        above = names[-1] if names else ""
        if not cell and above and not choices.blank_material:
            raise StockQuestion(
                f"{line.where} has nothing in {block.title(column)}. Is it {quoted(above)}, as above? "
                "In the file, write it in every row.",
                [Answer("Yes, as above", "blank_material", "above"), Answer("No", "blank_material", "none")],
            )
        is_same = cell.casefold() in _DITTO or (not cell and choices.blank_material == "above")
        names.append(above if is_same else _text(cell))
    return names


def _by_headings(block: Block, is_one_of_many: bool, notes: list[str]) -> list[str]:
    """With no column for it, a heading names the material; so does the title of one block among several."""

    def named(texts: tuple[str, ...]) -> str:
        return next(
            (_text(text) for text in texts if not (kind_of(text) or names_offcuts(text) or names_stock(text))), ""
        )

    material, materials = named(block.titles) if is_one_of_many else "", []
    for line in block.lines:
        materials.append(material := named(line.headings[::-1]) or material)
    if any(materials):
        notes.append(f"Headings name the materials, such as {quoted(next(filter(None, materials)))}.")
    return materials


def _check_headings(block: Block, columns: Columns, choices: StockChoices) -> None:
    """Where no column tells the kinds apart, a heading that is not understood may well say `Offcuts`."""
    answered = {setting.rpartition("=")[0].casefold() for setting in choices.kind}
    names = {cell for column in columns.all("material") for cell in block.cells(column)}
    for line in block.lines if columns.one("kind") is None else ():
        for heading in line.headings[-1:]:
            if not kind_of(heading) and heading.casefold() not in answered and heading not in names:
                raise _ask_heading(line, heading)


def _ask_heading(line: Line, heading: str) -> StockQuestion:
    return StockQuestion(
        f"{line.where} stands under {quoted(heading)}. Are those rows offcuts or new stock? "
        "In the file, write “offcut” or “new” in a column called “Kind”.",
        [Answer("Offcuts", "kind", f"{heading}=offcut"), Answer("New stock", "kind", f"{heading}=new")],
    )


def _text(cell: str) -> str:
    """Return a name without the apostrophe that keeps a spreadsheet from taking it for a formula."""
    return clean_name(cell[1:] if cell[:1] == "'" and cell[1:2] in tuple("=+-@＝＋－＠") else cell)
