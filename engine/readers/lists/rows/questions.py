"""Questions about rows: one for all the rows that are in doubt for one reason, and one for the bad cells."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any

from ....messages import Message, Text, first_few, paragraph, plural, say
from ...files.table import quoted
from ..choices import Answer, Excerpt, Question
from .entry import Doubt, Entry
from .findings import Regions

_NAMED_ROWS = 4
_LISTED_ROWS = 20  # in one flag
_SEARCHED_ROWS = 200


def numbers_of(entries: Sequence[Entry]) -> list[Text]:
    """Return the rows' numbers for a sentence: `4, 7, 9, 12 and 30 more`."""
    return first_few([str(entry.row) for entry in entries[:_NAMED_ROWS]], _NAMED_ROWS, len(entries))


def number_of(entry: Entry, regions: Regions) -> Text:
    """Return `4`; or `4 of sheet “Hall”`, where a row's number alone could mean two rows."""
    if entry.table in regions and _share_row_numbers(regions):
        return say("{row} of {table}", row=str(entry.row), table=regions[entry.table].text)
    return str(entry.row)


def row_changes(regions: Regions, choice: str, entries: Iterable[Entry]) -> dict[str, Any]:
    """Return the choice that names these rows; table by table where a row's number alone could mean two."""
    if not _share_row_numbers(regions):
        return {choice: frozenset(entry.row for entry in entries)}
    found = defaultdict(set)
    for entry in entries:
        found[entry.table].add(entry.row)
    return {"for_table": tuple((table, choice, frozenset(numbers)) for table, numbers in found.items())}


def _share_row_numbers(regions: Regions) -> bool:
    """Whether the tables lie on several sheets, or side by side."""
    first = next(iter(regions.values()), None)
    return first is not None and any(
        (r.sheet_place, r.left) != (first.sheet_place, first.left) for r in regions.values()
    )


def excerpts_of(entries: Sequence[Entry], regions: Regions) -> list[Excerpt]:
    """Return the first of these rows, among their neighbours."""
    region = regions.get(entries[0].table)
    rows = {entry.row for entry in entries[:_SEARCHED_ROWS] if entry.table == entries[0].table}
    return [region.excerpt(rows, caption=region.text if len(regions) > 1 else "")] if region else []


def about_doubtful_rows(entries: list[Entry], regions: Regions) -> list[Question]:
    """Return a question for each reason for which rows may be no items."""
    by_reason: dict[Message, dict[tuple[int, int], Entry]] = defaultdict(dict)
    for entry in entries:
        if entry.doubt:
            by_reason[entry.doubt.why].setdefault((entry.table, entry.row), entry)
    return [_about(why, list(rows.values()), regions) for why, rows in by_reason.items()]


def _about(why: Message, rows: list[Entry], regions: Regions) -> Question:
    first, count = rows[0], len(rows)
    answers = [Answer(plural("No, leave it out", "No, leave them out", count), row_changes(regions, "skip_rows", rows))]
    if first.doubt is Doubt.ODD_LINE:
        text = plural(
            "No, it names the material of the lines below", "No, they name the material of the lines below", count
        )
        answers.append(Answer(text, row_changes(regions, "heading_rows", rows)))
    answers.append(Answer(plural("Yes, keep it", "Yes, keep them", count), row_changes(regions, "keep_rows", rows)))
    for row in rows if 1 < count <= _NAMED_ROWS else ():
        text = say("Leave out row {row} for now", row=number_of(row, regions))
        answers.append(Answer(text, row_changes(regions, "skip_rows", [row])))
    others = plural("So it is with row {rows}.", "So it is with rows {rows}.", count - 1, rows=numbers_of(rows[1:]))
    is_safe = all(entry.doubt and entry.doubt.is_safe for entry in rows)
    return Question(
        paragraph(
            say("Row {row} reads {text}.", row=number_of(first, regions), text=quoted(first.text, 60)),
            why,
            others if count > 1 else None,
            plural("Does it belong on the list?", "Do they belong on the list?", count),
        ),
        "keep_rows",
        answers,
        plural("It is planned.", "They are planned.", count) if is_safe else None,
        excerpts_of(rows, regions),
    )


def fault_line(entry: Entry, regions: Regions) -> Message:
    """Return the sentence that names a bad cell."""
    assert entry.fault
    return say("Row {row}: {fault}", row=number_of(entry, regions), fault=entry.fault.text)


def about_bad_cells(faults: list[Entry], regions: Regions, is_product: bool) -> list[Question]:
    """Return the bad cells as questions, for those who cannot mend them in place."""
    by_choice: dict[str, list[Entry]] = {"": [], "blank_quantity": []}
    for entry in faults:
        by_choice[entry.fault.choice if entry.fault else ""].append(entry)
    questions = []
    for choice, rows in ((choice, rows) for choice, rows in by_choice.items() if rows):
        answers = _for_blanks(is_product) if choice else [_leaving_out(rows, regions)]
        if _may_be_headings(rows, regions):
            text = plural(
                "Row {rows} names the material below it",
                "Rows {rows} name the materials below them",
                len(rows),
                rows=numbers_of(rows),
            )
            answers.append(Answer(text, row_changes(regions, "heading_rows", rows)))
        more = plural(
            "Row {rows} has a bad cell too.",
            "Rows {rows} have a bad cell too.",
            len(rows) - 1,
            rows=numbers_of(rows[1:]),
        )
        text = paragraph(fault_line(rows[0], regions), more if rows[1:] else None)
        questions.append(Question(text, choice or "skip_rows", answers, excerpts=excerpts_of(rows, regions)))
    return questions


def _leaving_out(rows: list[Entry], regions: Regions) -> Answer:
    changes = row_changes(regions, "skip_rows", rows) if len(rows) <= _LISTED_ROWS else {"skip_bad_rows": True}
    return Answer(plural("Leave out row {rows}", "Leave out rows {rows}", len(rows), rows=numbers_of(rows)), changes)


def _for_blanks(is_product: bool) -> list[Answer]:
    meanings = {"one": say("An empty quantity means 1"), "skip": say("An empty quantity means none")}
    if is_product:
        meanings["above"] = say("An empty factor is the one above it")
    return [Answer(text, {"blank_quantity": value}) for value, text in meanings.items()]


def _may_be_headings(rows: list[Entry], regions: Regions) -> bool:
    """A pivot table writes a material where the sizes are, with the count of its pieces beside it."""
    region = regions.get(rows[0].table)
    if region is None or rows[0].place - region.first_place > region.header.body + 1 or len(rows) > _SEARCHED_ROWS:
        return False
    are_short = all(0 < sum(map(bool, entry.cells or ())) <= 2 for entry in rows)
    return are_short and all(not entry.quantity or any(map(str.isalpha, entry.size)) for entry in rows)
