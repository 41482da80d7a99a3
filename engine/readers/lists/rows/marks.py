"""Rows that the sheet hides, filters out or strikes through."""

from typing import NamedTuple

from ..choices import Choices, Question
from ..header_rows import is_amount
from ..phrases import total_word
from ..tables.region import Region
from .questions import rows_named


class Marked(NamedTuple):
    """The rows of the tables in hand that have one mark."""

    choice: str  # the field of `Choices` that says what becomes of them
    why: str  # as the reason for skipping one
    rows: dict[Region, set[int]]  # their numbers


def marked_rows(regions: list[Region], choices: Choices) -> list[Marked]:
    """Return the hidden and the struck rows that have numbers, and that the user has not settled one by one."""
    hidden: dict[Region, set[int]] = {}
    struck: dict[Region, set[int]] = {}
    for region in (r for r in regions if r.table.hidden_rows or r.table.struck):
        table, own = region.table, choices.of_table(region.number)
        rows = dict(zip(table.numbers[region.header.body :], table.rows[region.header.body :], strict=True))
        withdrawn = region.struck_columns
        cells = ((number, column - region.left) for number, column in table.struck)
        crossed = {n for n, k in cells if k not in withdrawn and 0 <= k < len(rows.get(n, ())) and rows[n][k]}
        for found, numbers in ((hidden, table.hidden_rows & rows.keys()), (struck, crossed)):
            open_rows = numbers - own.keep_rows - own.skip_rows
            found[region] = {n for n in open_rows if _may_be_a_piece(rows[n])}
    marks = (Marked("hidden_rows", "hidden or filtered out", hidden), Marked("struck_rows", "struck through", struck))
    return [mark for mark in marks if any(mark.rows.values())]


def question_about(mark: Marked) -> Question:
    """Ask whether they are to be cut."""
    region, rows = next((region, rows) for region, rows in mark.rows.items() if rows)
    count = sum(map(len, mark.rows.values()))
    named = rows_named(sorted(rows), count)
    return Question(
        f"{named} {'is' if count == 1 else 'are'} {mark.why}. {'Is it' if count == 1 else 'Are they'} to be cut?",
        mark.choice,
        {"skip": f"No, leave {'it' if count == 1 else 'them'} out", "keep": "Yes, cut every row"},
        f"{'It is' if count == 1 else 'They are'} planned.",
        [region.excerpt(rows=rows)],
    )


def _may_be_a_piece(row: list[str]) -> bool:
    has_number = any(cell.strip("0., ") and (is_amount(cell) or cell[0].isdigit()) for cell in row)
    return has_number and not any(total_word(cell) == "whole" for cell in row)
