"""Questions about rows: one for all the rows that are in doubt for one reason, and one for the bad cells."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from ...files.table import quoted
from ..choices import Answer, Excerpt, Question
from ..tables.region import Region
from .entry import Entry

ODD_LINE = "is not like the other lines"
_NAMED_ROWS = 4

Regions = Mapping[int, Region]  # those that are read, by number


def rows_named(numbers: Sequence[int], count: int = 0) -> str:
    """Return `Row 4`, `Rows 4 and 7`, or `Rows 4, 7, 9, 12 and 30 more`."""
    names, count = [str(number) for number in numbers[:_NAMED_ROWS]], count or len(numbers)
    names += [f"{count - len(names):,} more"] * (count > len(names))
    return f"Row {names[0]}" if count == 1 else f"Rows {', '.join(names[:-1])} and {names[-1]}"


def row_changes(regions: Regions, **rows: Iterable[Entry]) -> dict[str, Any]:
    """Return the choices that name these rows; table by table where a row's number alone could mean two."""
    found: dict[tuple[int, str], set[int]] = defaultdict(set)
    for name, entries in rows.items():
        for entry in entries:
            found[entry.table if shares_row_numbers(regions) else 0, name].add(entry.row)
    if any(table for table, _ in found):
        return {"for_table": tuple((table, name, frozenset(numbers)) for (table, name), numbers in found.items())}
    return {name: frozenset(numbers) for (_, name), numbers in found.items()}


def shares_row_numbers(regions: Regions) -> bool:
    """Whether the tables lie on several sheets, or side by side."""
    if len(regions) < 2:
        return False
    first = next(iter(regions.values()))
    return any((r.sheet_place, r.left) != (first.sheet_place, first.left) for r in regions.values())


def where(entry: Entry, regions: Regions) -> str:
    """Return ` of sheet “Hall”` where a row's number alone could mean two rows."""
    return f" of {regions[entry.table]}" if entry.table in regions and shares_row_numbers(regions) else ""


def excerpts_of(entries: Sequence[Entry], regions: Regions) -> list[Excerpt]:
    """Return the first of these rows, among their neighbours."""
    region = regions.get(entries[0].table)
    rows = {entry.row for entry in entries[:50] if entry.table == entries[0].table}
    return [region.excerpt(rows, caption=str(region) * (len(regions) > 1))] if region else []


def about_doubtful_rows(entries: list[Entry], regions: Regions) -> list[Question]:
    """Return a question for each reason for which rows may be no pieces."""
    by_reason: dict[str, dict[tuple[int, int], Entry]] = defaultdict(dict)
    for entry in entries:
        if entry.doubt:
            by_reason[entry.doubt.why].setdefault((entry.table, entry.row), entry)
    return [_about(why, list(rows.values()), regions) for why, rows in by_reason.items()]


def _about(why: str, rows: list[Entry], regions: Regions) -> Question:
    first, is_one = rows[0], len(rows) == 1
    others = "" if is_one else f" So it is with {rows_named([e.row for e in rows[1:]]).lower()}."
    them = "it" if is_one else "them"
    answers = [
        Answer(f"No, leave {them} out", row_changes(regions, skip_rows=rows)),
        Answer(f"Yes, cut {them}", row_changes(regions, keep_rows=rows)),
    ]
    if why == ODD_LINE:
        text = f"No, {'it names' if is_one else 'they name'} the material of the lines below"
        answers.insert(1, Answer(text, row_changes(regions, heading_rows=rows)))
    for row in rows if 1 < len(rows) <= _NAMED_ROWS else ():
        answers.append(
            Answer(f"Leave out row {row.row}{where(row, regions)} for now", row_changes(regions, skip_rows=[row]))
        )
    is_safe = all(entry.doubt and entry.doubt.assumed for entry in rows)
    return Question(
        f"Row {first.row}{where(first, regions)}, {quoted(first.text, 60)}, {why}.{others} "
        f"{'Is it a piece' if is_one else 'Are they pieces'} to cut?",
        "keep_rows",
        answers,
        ("It is planned." if is_one else "They are planned.") if is_safe else "",
        excerpts_of(rows, regions),
    )


def _start_the_list(entry: Entry, regions: Regions) -> bool:
    region = regions.get(entry.table)
    return region is not None and entry.place - region.first_place <= region.header.body + 1


def _may_be_a_heading(entry: Entry) -> bool:
    """A pivot table writes a material where the sizes are, with the count of its pieces beside it."""
    is_short = bool(entry.cells) and sum(map(bool, entry.cells or ())) <= 2
    return is_short and (not entry.quantity or any(map(str.isalpha, entry.size)))


def about_bad_cells(faults: list[Entry], regions: Regions, is_product: bool) -> list[Question]:
    """Return the bad cells as questions, for those who cannot mend them in place."""
    questions = []
    blanks, others = ([e for e in faults if (e.choice == "blank_quantity") == is_blank] for is_blank in (True, False))
    for rows in filter(None, (others, blanks)):
        more = (
            f" {rows_named([e.row for e in rows[1:]])} {'has' if len(rows) == 2 else 'have'} a bad cell too."
            if rows[1:]
            else ""
        )
        if rows is blanks:
            meanings = {"one": "An empty quantity means 1", "skip": "An empty quantity means none"}
            meanings |= {"above": "An empty factor is the one above it"} if is_product else {}
            answers = [Answer(text, {"blank_quantity": value}) for value, text in meanings.items()]
        else:
            changes = row_changes(regions, skip_rows=rows) if len(rows) <= 20 else {"skip_bad_rows": True}
            answers = [Answer(f"Leave out {rows_named([e.row for e in rows]).lower()}, uncut", changes)]
        if len(rows) <= 200 and all(map(_may_be_a_heading, rows)):
            text = f"{rows_named([e.row for e in rows])}: a heading that names the material below it"
            answers += (
                [Answer(text, row_changes(regions, heading_rows=rows))] if _start_the_list(rows[0], regions) else []
            )
        text = f"Row {rows[0].row}{where(rows[0], regions)}: {rows[0].fault}{more}"
        questions.append(Question(text, rows[0].choice or "skip_rows", answers, excerpts=excerpts_of(rows, regions)))
    return questions
