"""Which of a stock file's sheets and tables are read."""

from dataclasses import replace

from ...errors import InputError
from ...messages import say
from ..files.table import quoted
from ..files.workbooks import Sheet
from ..lists.choices import Answer, Choices, Question
from ..lists.header_rows import has_particulars
from ..lists.regions.selection import Selection, numbered_tables
from ..lists.tables.region import Region
from .kinds import OFFCUT
from .words import kind_of, name_means, names_stock

ALL_SHEETS = "*"


def select_stock(sheets: list[Sheet], choices: Choices) -> Selection:
    """Read every table on the sheets that hold stock, but for the particulars over the first."""
    tables = numbered_tables(sheets, replace(choices, shape="rows"))
    chosen = _sheets_to_read(tables, choices.sheets) if len(sheets) > 1 or choices.sheets else {tables[0].table.sheet}
    read = [table for table in tables if table.table.sheet in chosen]
    if len(read) > 1 and not read[0].header.names and all(map(has_particulars, read[0].body())):
        return Selection(tables, read[1:], {read[0]: "particulars"})
    return Selection(tables, read)


def _sheets_to_read(tables: list[Region], said: tuple[str, ...]) -> set[str]:
    """Return those that the user named; else those that say they hold stock, or the only one that can."""
    names = {table.table.sheet for table in tables}
    if tables[0].table.separator or ALL_SHEETS in said:
        return names
    if missing := set(said) - names:
        raise InputError(say("The workbook has no sheet {name} with numbers in it.", name=quoted(missing.pop())))
    return set(said or _likeliest_sheets(tables))


def _likeliest_sheets(tables: list[Region]) -> list[str]:
    seen = [table for table in tables if table.is_visible] or tables
    headed = [table for table in seen if {"length", "size"} & set(map(name_means, table.header.names))] or seen
    sheets = list(dict.fromkeys(table.table.sheet for table in headed))
    called = [sheet for sheet in sheets if names_stock(sheet) or kind_of(sheet)]
    if len(sheets) > 1 and all(kind_of(sheet) == OFFCUT for sheet in called):
        answers = [Answer(quoted(sheet), {"sheets": (sheet,)}) for sheet in sheets]
        text = say("More than one sheet may hold stock. Which is to be read? In the file, call it “Stock”.")
        raise Question(text, "sheets", [Answer(say("All of them"), {"sheets": (ALL_SHEETS,)}), *answers])
    return called or sheets
