"""The one place where a row is accepted, skipped, asked about or refused: by the user's word, else by the findings.

Findings may come in any order. A skip goes before a doubt, and each enumeration's order ranks its own members.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from ..choices import CELL, Choices, Edit, Edits, Question
from .entry import Doubt, Entry, Fault, Skip
from .findings import Detector, Finding, Rows

_RANKS = {reason: rank for rank, reason in enumerate((*Skip, *Doubt))}
_NO_GUESSES = (Skip.EMPTY, Skip.ASSEMBLY, Skip.ZERO, Skip.NO_QUANTITY, Skip.BAD_CELL)  # these hold for a kept row too
_NEW_ROWS = 2**20  # the most places that are taken for new rows


def judge(rows: Rows, rounds: Sequence[Sequence[Detector]]) -> list[Question]:
    """Settle what each round of detectors finds. Return their questions on the list as a whole."""
    questions = []
    for detectors in rounds:
        afresh = replace(rows)
        found = [each for detect in detectors for each in detect(afresh)]
        questions += [each for each in found if isinstance(each, Question)]
        settle(each for each in found if not isinstance(each, Question))
    return questions


def settle(findings: Iterable[Finding]) -> None:
    """Record what becomes of the rows in which something was found."""
    for entry, found in findings:
        if isinstance(found, Fault):
            entry.fault = entry.fault or found
        elif isinstance(found, Doubt):
            _doubt(entry, found)
        elif not entry.use or found in _NO_GUESSES:
            _skip(entry, found)


def _skip(entry: Entry, reason: Skip) -> None:
    entry.skipped, entry.doubt = min(reason, entry.skipped or reason, key=_RANKS.__getitem__), None


def _doubt(entry: Entry, doubt: Doubt) -> None:
    if entry.use is None and entry.skipped in (None, Skip.IN_QUESTION):
        entry.doubt = min(doubt, entry.doubt or doubt, key=_RANKS.__getitem__)
        entry.skipped = None if entry.doubt.is_safe else Skip.IN_QUESTION


def obey(entries: list[Entry], choices: Choices, edits: Edits) -> None:
    """Keep, skip or take as a heading the rows of one table that the user named."""
    if not (choices.keep_rows or choices.skip_rows or choices.heading_rows or edits):
        return
    for entry in entries:
        if (use := edits.get(entry.place, {}).get("use")) is not None:
            _overrule(entry, use)
        elif entry.row in choices.heading_rows:
            _overrule(entry, False)
            _skip(entry, Skip.HEADING)
        elif entry.row in choices.skip_rows or entry.row in choices.keep_rows:
            _overrule(entry, entry.row not in choices.skip_rows)


def bad_rows(rows: Rows) -> Iterator[Finding]:
    """Find the rows with a bad cell, if the user wants them left out."""
    if rows.choices.skip_bad_rows:
        yield from ((entry, Skip.BAD_CELL) for entry in rows.entries if entry.fault and not entry.skipped)


def apply_edits(entries: list[Entry], edits: Edits, end: int) -> None:
    """Write what the user typed over the entries, and add the new rows, whose places count on from `end`."""
    if not edits:
        return
    last = entries[-1] if entries else Entry(0, 0)
    for place in range(end, max((place for place in edits if end <= place < end + _NEW_ROWS), default=-1) + 1):
        entries.append(Entry(place, last.row + 1 + place - end, unit=last.unit, table=last.table, skipped=Skip.EMPTY))
    for entry in entries:
        if edit := edits.get(entry.place):
            _type_over(entry, edit)
            _reconsider(entry, edit)


def _type_over(entry: Entry, edit: Edit) -> None:
    for name, text in edit.items():
        if name.startswith(CELL):
            column, cells = int(name.removeprefix(CELL)), entry.cells or []
            entry.cells = [*cells[:column], *[""] * (column - len(cells)), str(text), *cells[column + 1 :]]
        else:
            setattr(entry, name, text)
    if "quantity" in edit:
        entry.times = 1


def _reconsider(entry: Entry, edit: Edit) -> None:
    """What was found in the numbers of a row no longer holds once they are typed anew."""
    if retyped := {"size", "quantity"} & edit.keys():
        entry.total, entry.doubt = "", None
        if len(retyped) == 2:
            entry.fault = None
    if "size" in edit or entry.cells is None or (retyped and entry.skipped is Skip.IN_QUESTION):
        entry.skipped = None if entry.size or entry.quantity or entry.label else Skip.EMPTY
    if entry.use is not None:
        _overrule(entry, entry.use)


def _overrule(entry: Entry, use: bool) -> None:
    entry.use, entry.doubt = use, None
    if not use:
        _skip(entry, Skip.LEFT_OUT)
    elif entry.skipped is not Skip.EMPTY:
        entry.skipped, entry.total = None, ""
