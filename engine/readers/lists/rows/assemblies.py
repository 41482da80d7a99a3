"""Indented bills of materials, and lists that are wanted several times."""

import re
from itertools import islice, pairwise, takewhile

from ...files.table import cell_at, quoted
from ...values.cells import count_in
from ..choices import Answer, Question
from ..headers import title_of
from ..meanings.layout import Layout
from ..tables.region import Region
from .entry import ASSEMBLY, NOTE, TITLE, Entry

_END_ROWS = 12
_MOST_TIMES = 1000  # more is a year or the number of an order
_STATED = re.compile(r"([^\d|]+?)[ :=|]+(\d{1,4})(?: ?(?:x|off|pcs))?(?: \||$)|\b(\d{1,4}) ?(?:x )?([^\W\d]+)", re.I)


def apply_assemblies(entries: list[Entry], region: Region, layout: Layout, choice: str | None) -> Question | None:
    """Set aside the rows that have parts under them. Ask if their quantities could multiply those of the parts."""
    if layout.level:
        rows = [entry for entry in entries if entry.cells and entry.skipped in ("", NOTE) and any(entry.cells)]
        depths = _depths([cell_at(entry.cells or [], layout.level.index) for entry in rows])
    elif choice or _starts_with_an_assembly(entries):
        rows = [entry for entry in entries if not entry.skipped and not entry.total]
        depths = [int(bool(entry.size)) for entry in rows]
    else:
        return None
    above: list[tuple[int, int]] = []  # the depth of each open assembly, and the pieces that one of its parts makes
    parents = []
    for entry, (depth, next_depth) in zip(rows, pairwise([*depths, -1]), strict=True):
        while above and above[-1][0] >= depth:
            above.pop()
        factor = above[-1][1] if above else 1
        entry.times = factor if choice == "multiply" else 1
        count = count_in(entry.quantity) if entry.quantity else 1
        if next_depth > depth and count is not None:
            above.append((depth, factor * count))
            parents += [entry] if count != 1 else []
            if not entry.size.strip("0") and (layout.level or choice or count != 1):
                entry.skipped = ASSEMBLY
    return None if choice or not parents else _question(parents, region)


def question_on_times(entries: list[Entry], region: Region, layout: Layout, pieces: int, rows: int) -> Question | None:
    """Ask about a line over or under the list such as `Sets: 3`, or `For 3 gates` where each quantity is for one."""
    is_for_one = len(layout.quantity.columns) == 1 and layout.quantity.columns[0].title.says("per")
    ends = (takewhile(lambda entry: entry.skipped, end) for end in (entries, reversed(entries)))
    for entry in (entry for end in ends for entry in islice(end, region.header.body + _END_ROWS)):
        if entry.skipped != TITLE and not (entry.skipped == NOTE or entry.use is False):
            continue
        line = entry.label if entry.skipped == TITLE else entry.text.replace(" | ", " ")
        for name, after, before, noun in _STATED.findall(line[:200]):
            title, count = title_of((name or noun).strip()), int(after or before)
            is_named = title.says("sets") or (is_for_one and bool(noun) and not title.role and count < _MOST_TIMES)
            is_named |= entry.skipped == TITLE and bool(name) and title.role == "quantity" and title.says("quantity")
            if is_named and not title.is_total and count not in (0, 1, pieces, rows):
                return Question(
                    f"Row {entry.row} says {quoted(line, 60)}. Is the whole list wanted {count} times?",
                    "times",
                    [_times(count, f"Yes, {count} times"), _times(1, "No, the quantities are the totals")],
                    "It is planned once.",
                )
    return None


def _times(count: int, text: str) -> Answer:
    return Answer(text, {"times": count})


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
        f"Row {first.row}, {quoted(first.text, 60)}, has parts under it. Are their quantities for one, or for all?",
        "assemblies",
        {
            "multiply": "For one: multiply them by the quantity of the assembly",
            "ignore": "For all: take them as they are",
        },
        "They are taken as they are." if all(entry.size.strip("0") for entry in parents) else "",
        [region.excerpt(rows={first.row, first.row + 1})],
    )
