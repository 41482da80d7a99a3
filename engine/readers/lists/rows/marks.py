"""Rows that the sheet hides, filters out or strikes through."""

from collections.abc import Iterable
from typing import NamedTuple

from ....messages import first_few, plural, say
from ...files.table import Row, cell_at
from ..choices import Choices, Question
from ..header_rows import is_amount
from ..phrases import total_word
from ..tables.region import Region
from .entry import Skip

_NAMED_ROWS = 4


class Marked(NamedTuple):
    """The rows of the tables in hand that have one mark."""

    choice: str  # the field of `Choices` that says what becomes of them
    why: Skip
    rows: dict[Region, set[int]]  # their numbers


def marked_rows(regions: Iterable[Region], choices: Choices) -> list[Marked]:
    """Return the hidden and the struck rows that have numbers, and that the user has not settled one by one."""
    hidden, struck = Marked("hidden_rows", Skip.HIDDEN, {}), Marked("struck_rows", Skip.STRUCK, {})
    for region in (region for region in regions if region.table.hidden_rows or region.table.struck):
        table, own = region.table, choices.of_table(region.number, region.table.sheet)
        rows = dict(zip(table.numbers[region.header.body :], table.rows[region.header.body :], strict=True))
        for mark, numbers in ((hidden, table.hidden_rows & rows.keys()), (struck, _struck_rows(region, rows))):
            mark.rows[region] = {n for n in numbers - own.keep_rows - own.skip_rows if _may_be_a_piece(rows[n])}
    return [mark for mark in (hidden, struck) if any(mark.rows.values())]


def question_about(mark: Marked) -> Question:
    """Ask whether they are to be read."""
    region, numbers = next((region, rows) for region, rows in mark.rows.items() if rows)
    count = sum(map(len, mark.rows.values()))
    rows = first_few([str(number) for number in sorted(numbers)[:_NAMED_ROWS]], _NAMED_ROWS, count)
    if mark.why is Skip.HIDDEN:
        text = plural(
            "Row {rows} is hidden or filtered out. Does it belong on the list?",
            "Rows {rows} are hidden or filtered out. Do they belong on the list?",
            count,
            rows=rows,
        )
    else:
        text = plural(
            "Row {rows} is struck through. Does it belong on the list?",
            "Rows {rows} are struck through. Do they belong on the list?",
            count,
            rows=rows,
        )
    answers = {"skip": plural("No, leave it out", "No, leave them out", count), "keep": say("Yes, keep every row")}
    return Question(
        text, mark.choice, answers, plural("It is planned.", "They are planned.", count), [region.excerpt(numbers)]
    )


def _struck_rows(region: Region, rows: dict[int, Row]) -> set[int]:
    """A column whose name is struck through is withdrawn as a whole, and says nothing of a row."""
    withdrawn = region.struck_columns
    cells = ((number, column - region.left) for number, column in region.table.struck)
    return {number for number, k in cells if k >= 0 and k not in withdrawn and cell_at(rows.get(number, []), k)}


def _may_be_a_piece(row: Row) -> bool:
    has_number = any(cell.strip("0., ") and (is_amount(cell) or cell[0].isdigit()) for cell in row)
    return has_number and not any(total_word(cell) == "whole" for cell in row)
