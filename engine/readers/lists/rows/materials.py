"""The materials of a list: one spelling for each, and blanks that stand for the one above."""

import re
from collections.abc import Iterator
from itertools import pairwise

from ....messages import Text, paragraph, plural, say
from ...files.table import cell_at, quoted
from ...values.cells import clean_name, material_key
from ...values.measures import spreadsheet_fault
from ..choices import Question
from .entry import PARTS, Entry, Fault
from .findings import Finding, Regions, Rows
from .questions import excerpts_of, numbers_of

_WHOLE = re.compile(r"[.,]0{1,2}$")  # as an export writes 12
_DITTO = {'"', "''", "„", "”", "“", "〃", "»", '-"-', "-//-"}
_DITTO |= {"ditto", "do.", "dito", "dto.", "idem", "ídem", "id.", "同上"}
_REFERENCE = re.compile(r"\b[A-Z]{1,3}\$?\d+\b")


def bad_materials(rows: Rows) -> Iterator[Finding]:
    """Find the materials that are a formula's error, or a fraction that became a date.

    A name that starts with = is text like any other, unless it stands in a workbook and refers to a cell.
    """
    cells = ((name, part) for name in {entry.material for entry in rows.entries} for part in name.split(PARTS))
    faults = {
        name: Fault(fault, "material")
        for name, part in cells
        if not part.startswith("=") or (rows.region.table.sheet and _REFERENCE.search(part))
        if (fault := spreadsheet_fault(part, is_name=True))
    }
    if faults:
        yield from ((entry, faults[entry.material]) for entry in rows.entries if entry.material in faults)


class Materials:
    """Names the material of each entry, with a note of all that was not taken as written."""

    def __init__(self, blank: str | None, notes: list[Text]) -> None:
        self._blank, self._notes = blank, notes
        self._filled: list[Entry] = []
        self._unclear: dict[bool, list[Entry]] = {True: [], False: []}  # by whether they took the one above

    def of_table(self, entries: list[Entry], prefixes: list[str]) -> list[str]:
        """Return the names in one table. `prefixes` go before the bare numbers of its last columns."""
        written = dict.fromkeys([entry.material for entry in entries])
        cleaned = {name: _prefixed([clean_name(part) for part in name.split(PARTS)], prefixes) for name in written}
        width = max(map(len, cleaned.values()))
        if all(_is_whole(parts, width) for parts in cleaned.values()) or not any(map(any, cleaned.values())):
            names = {name: " ".join(filter(None, parts)) for name, parts in cleaned.items()}
            return [names[entry.material] for entry in entries]
        return self._filled_in(entries, [cleaned[entry.material] for entry in entries], width)

    def _filled_in(self, entries: list[Entry], parts: list[list[str]], width: int) -> list[str]:
        columns = [self._fill(entries, [cell_at(row, k) for row in parts], k) for k in range(width)]
        joined = [" ".join(filter(None, row)) for row in zip(*columns, strict=True)]
        if self._blank is None and any(joined):
            rows = zip(entries[1:], joined[1:], strict=True)
            self._unclear[False] += [entry for entry, name in rows if not name and entry.use is None and entry.cells]
        return joined

    def filled_in(self) -> list[Text]:
        """Return the note on the rows that took the material above, if any did."""
        note = say("Rows with no material of their own take the one above: {rows}.", rows=numbers_of(self._filled))
        return [note] if self._filled else []

    def spelled_alike(self, names: list[str], entries: list[Entry]) -> list[str]:
        """Return the names of the whole list, each material in its first spelling."""
        distinct = dict.fromkeys(names)
        self._notes += self.filled_in()
        if "" in distinct and len(distinct) > 1:
            rows = numbers_of([entry for entry, name in zip(entries, names, strict=True) if not name])
            self._notes.append(say("Rows with no material are planned apart from the others: {rows}.", rows=rows))
        first_spelling: dict[str, str] = {}
        spelling = {name: first_spelling.setdefault(material_key(name), name) for name in distinct}
        if not (merged := [name for name in spelling if spelling[name] != name]):
            return names
        first = say("{name} counts as the material {usual}.", name=quoted(merged[0]), usual=quoted(spelling[merged[0]]))
        more = plural(
            "{count} more name is merged likewise.", "{count} more names are merged likewise.", len(merged) - 1
        )
        self._notes.append(paragraph(first, more if merged[1:] else None))
        return [spelling[name] for name in names]

    def question(self, regions: Regions) -> Question | None:
        """Ask about blanks that could as well mean the material above as none."""
        took_above = bool(self._unclear[True])
        if not (rows := self._unclear[took_above]):
            return None
        return Question(
            plural(
                "Row {rows} has no material. Does an empty cell mean the one above it?",
                "Rows {rows} have no material. Does an empty cell mean the one above it?",
                len(rows),
                rows=numbers_of(rows),
            ),
            "blank_material",
            {"above": say("Yes, the one above"), "none": say("No, it is another material, with no name")},
            say("It is taken so.") if took_above else say("Such rows are planned apart."),
            excerpts_of(rows, regions),
        )

    def _fill(self, entries: list[Entry], names: list[str], column: int) -> list[str]:
        """Fill one column's ditto marks; and its blanks too, if each name is written once at the top of its rows."""
        fills = self._blank == "above" or (self._blank is None and _is_grouped(names))
        is_named_once = self._blank is None and not any(names[1:])
        for position in range(1, len(names)):
            entry, name = entries[position], names[position]
            is_typed_whole = column > 0 and entry.material and PARTS not in entry.material
            if name.casefold() in _DITTO or (fills and not name and names[position - 1] and not is_typed_whole):
                names[position] = names[position - 1]
                self._filled.append(entry)
                self._unclear[True] += [entry] if is_named_once and entry.cells else []
        return names


def _is_grouped(names: list[str]) -> bool:
    return bool(names[0]) and not any(above and above == below for above, below in pairwise(names))


def _is_whole(parts: list[str], width: int) -> bool:
    return len(parts) == width and all(part and part.casefold() not in _DITTO for part in parts)


def _prefixed(parts: list[str], prefixes: list[str]) -> list[str]:
    """Return `Ø12` for a diameter of 12. A material that was typed whole stays as it is."""
    if len(parts) < len(prefixes):
        return parts
    padded = [""] * (len(parts) - len(prefixes)) + prefixes
    return [
        prefix + _WHOLE.sub("", part) if prefix and part[:1].isdigit() else part
        for prefix, part in zip(padded, parts, strict=True)
    ]
