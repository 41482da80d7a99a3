"""Indented bills of materials, and lists that are wanted several times."""

import re
from collections.abc import Iterator
from itertools import islice, pairwise, takewhile

from ....messages import plural, say
from ...files.table import cell_at, quoted
from ...values.cells import count_in
from ..choices import Answer, Question
from ..headers import title_of
from ..meanings.layout import LEVEL
from ..tables.region import Region
from .entry import Entry, Skip
from .findings import Finding, Rows

_END_ROWS = 12
_MOST_TIMES = 1000  # more is a year or the number of an order
_STATED = re.compile(r"([^\d|]+?)[ :=|]+(\d{1,4})(?: ?(?:x|off|pcs))?(?: \||$)|\b(\d{1,4}) ?(?:x )?([^\W\d]+)", re.I)


def assemblies(rows: Rows) -> Iterator[Finding | Question]:
    """Find the rows that have parts under them. Ask if their quantities could multiply those of the parts."""
    questions = []
    for table in rows.tables():
        choice = table.said[table.region.number].assemblies
        parents = _parents(_with_depths(table, is_chosen=bool(choice)), multiplies=choice == "multiply")
        several = [entry for entry, count in parents if count != 1]
        if choice or several or table.layout.column(LEVEL):
            yield from ((entry, Skip.ASSEMBLY) for entry, _ in parents if not entry.size.strip("0"))
        if several and not choice:
            questions.append(_question(several, table.region))
    yield from questions[:1]


def _with_depths(table: Rows, is_chosen: bool) -> list[tuple[Entry, int]]:
    """With no column of levels, a row that has a count and no size is an assembly, if the list starts with one."""
    if level := table.layout.column(LEVEL):
        rows = [entry for entry in table.entries if entry.skipped in (None, Skip.NOTE) and any(entry.cells or ())]
        return list(zip(rows, _depths([cell_at(entry.cells or [], level.index) for entry in rows]), strict=True))
    if is_chosen or _starts_with_an_assembly(table.entries):
        return [(entry, int(bool(entry.size))) for entry in table.entries if not entry.skipped and not entry.total]
    return []


def _parents(rows: list[tuple[Entry, int]], multiplies: bool) -> list[tuple[Entry, int]]:
    """Return each assembly with its quantity, and tell each row how often it is wanted."""
    above: list[tuple[int, int]] = []  # the depth of each open assembly, and the pieces that one of its parts makes
    parents = []
    for (entry, depth), (_, next_depth) in pairwise([*rows, (Entry(0, 0), -1)]):
        while above and above[-1][0] >= depth:
            above.pop()
        factor = above[-1][1] if above else 1
        if multiplies:
            entry.times = factor
        count = count_in(entry.quantity) if entry.quantity else 1
        if next_depth > depth and count is not None:
            above.append((depth, factor * count))
            parents.append((entry, count))
    return parents


def question_on_times(rows: Rows, pieces: int, items: int) -> Question | None:
    """Ask about a line over or under the list such as `Sets: 3`, or `For 3 gates` where each quantity is for one."""
    counts = rows.layout.quantity.columns
    is_for_one = len(counts) == 1 and counts[0].title.says("per")
    ends = (takewhile(lambda entry: entry.skipped, end) for end in (rows.entries, reversed(rows.entries)))
    for entry in (entry for end in ends for entry in islice(end, rows.region.header.body + _END_ROWS)):
        if entry.skipped in (Skip.TITLE, Skip.NOTE) or entry.use is False:
            line = entry.label if entry.skipped is Skip.TITLE else entry.text.replace(" | ", " ")
            for count in _stated_counts(line, entry.skipped is Skip.TITLE, is_for_one):
                if count not in (0, 1, pieces, items):
                    return _ask_times(entry, line, count)
    return None


def _stated_counts(line: str, is_title: bool, is_for_one: bool) -> Iterator[int]:
    for name, after, before, noun in _STATED.findall(line[:200]):
        title, count = title_of((name or noun).strip()), int(after or before)
        counts_things = is_for_one and bool(noun) and not title.role and count < _MOST_TIMES
        is_a_quantity = is_title and bool(name) and title.says("quantity")
        if (title.says("sets") or counts_things or is_a_quantity) and not title.is_total:
            yield count


def _ask_times(entry: Entry, line: str, count: int) -> Question:
    text = plural(
        "Row {row} says {line}. Is the whole list wanted {count} time?",
        "Row {row} says {line}. Is the whole list wanted {count} times?",
        count,
        row=str(entry.row),
        line=quoted(line, 60),
    )
    answers = [
        Answer(plural("Yes, {count} time", "Yes, {count} times", count), {"times": count}),
        Answer(say("No, the quantities are the totals"), {"times": 1}),
    ]
    return Question(text, "times", answers, say("It is planned once."))


def _starts_with_an_assembly(entries: list[Entry]) -> bool:
    first = next((entry for entry in entries if not entry.skipped), None)
    return bool(first and not first.size and any(map(str.isalpha, first.text)) and count_in(first.quantity or ""))


def _depths(cells: list[str]) -> list[int]:
    """A level is a number, as in `2` or `..2`, or shows in the parts of one, as in `1.2.1`. No level is the top."""
    if any(re.fullmatch(r"\d+(?:[.-]\d+)+\.?", cell) for cell in cells):
        return [len(re.findall(r"\d+", cell)) or 1 for cell in cells]
    return [int(re.sub(r"\D", "", cell)[:3] or 0) for cell in cells]


def _question(parents: list[Entry], region: Region) -> Question:
    first = parents[0]
    return Question(
        say(
            "Row {row}, {text}, has parts under it. Are their quantities for one, or for all?",
            row=str(first.row),
            text=quoted(first.text, 60),
        ),
        "assemblies",
        {
            "multiply": say("For one: multiply them by the quantity of the assembly"),
            "ignore": say("For all: take them as they are"),
        },
        say("They are taken as they are.") if all(entry.size.strip("0") for entry in parents) else None,
        [region.excerpt(rows={first.row, first.row + 1})],
    )
