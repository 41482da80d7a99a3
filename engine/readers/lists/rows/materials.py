"""The materials of a list: one spelling for each, and blanks that stand for the one above."""

import re
from itertools import pairwise

from ...files.table import cell_at, quoted
from ...values.cells import clean_name, material_key
from ...values.measures import spreadsheet_fault
from ..choices import Question
from .entry import PARTS, Entry
from .questions import Regions, excerpts_of, rows_named

_WHOLE = re.compile(r"[.,]0{1,2}$")  # as an export writes 12
_DITTO = {
    '"',
    "''",
    "„",
    "”",
    "“",
    "〃",
    "»",
    '-"-',
    "-//-",
    "ditto",
    "do.",
    "dito",
    "dto.",
    "idem",
    "ídem",
    "id.",
    "同上",
}


def find_bad_materials(entries: list[Entry], in_workbook: bool) -> None:
    """Put each entry at fault whose material is a formula's error, or a fraction that became a date.

    A name that starts with = is text like any other, unless it stands in a workbook and refers to a cell.
    """
    cells = ((name, part) for name in {entry.material for entry in entries} for part in name.split(PARTS))
    faults = {
        name: f"the material {fault}"
        for name, part in cells
        if not part.startswith("=") or (in_workbook and re.search(r"\b[A-Z]{1,3}\$?\d+\b", part))
        if (fault := spreadsheet_fault(part, is_name=True))
    }
    for entry in entries if faults else ():
        if entry.material in faults and not entry.skipped and not entry.fault:
            entry.fault, entry.field = faults[entry.material], "material"


class Materials:
    """Names the material of each entry, with a note of all that was not taken as written."""

    def __init__(self, blank: str | None, notes: list[str]) -> None:
        self._blank, self._notes = blank, notes
        self._filled: list[Entry] = []
        self._unclear: dict[bool, list[Entry]] = {True: [], False: []}  # by whether they took the one above

    def of_table(self, entries: list[Entry], prefixes: list[str]) -> list[str]:
        """Return the names in one table. `prefixes` go before the bare numbers of its last columns."""
        written = dict.fromkeys([entry.material for entry in entries])
        cleaned = {name: _prefixed([clean_name(part) for part in name.split(PARTS)], prefixes) for name in written}
        width = max(map(len, cleaned.values()))
        is_whole = all(
            len(parts) == width and all(p and p.casefold() not in _DITTO for p in parts) for parts in cleaned.values()
        )
        if is_whole or not any(map(any, cleaned.values())):
            names = {name: " ".join(filter(None, parts)) for name, parts in cleaned.items()}
            return [names[entry.material] for entry in entries]
        parts = [cleaned[entry.material] for entry in entries]
        columns = [self._fill(entries, [cell_at(row, k) for row in parts], k) for k in range(width)]
        joined = [" ".join(filter(None, row)) for row in zip(*columns, strict=True)]
        if self._blank is None and any(joined):
            rows = zip(entries[1:], joined[1:], strict=True)
            self._unclear[False] += [entry for entry, name in rows if not name and entry.use is None and entry.cells]
        return joined

    def spelled_alike(self, names: list[str], entries: list[Entry]) -> list[str]:
        """Return the names of the whole list, each material in its first spelling."""
        distinct = dict.fromkeys(names)
        if self._filled:
            rows = f"{len(self._filled):,}, from row {self._filled[0].row}"
            self._notes.append(f"Rows with no material of their own take the one above: {rows}.")
        if "" in distinct and len(distinct) > 1:
            rows = f"{names.count(''):,}, from row {entries[names.index('')].row}"
            self._notes.append(f"Rows with no material are planned apart from the others: {rows}.")
        first_spelling: dict[str, str] = {}
        spelling = {name: first_spelling.setdefault(material_key(name), name) for name in distinct}
        merged = [name for name in spelling if spelling[name] != name]
        if merged:
            more = f", and {len(merged) - 1:,} more likewise" if len(merged) > 1 else ""
            self._notes.append(f"{quoted(merged[0])} counts as the material {quoted(spelling[merged[0]])}{more}.")
        return [spelling[name] for name in names] if merged else names

    def question(self, regions: Regions) -> Question | None:
        """Ask about blanks that could as well mean the material above as none."""
        took_above = bool(self._unclear[True])
        if not (rows := self._unclear[took_above]):
            return None
        return Question(
            f"{rows_named([entry.row for entry in rows])} {'has' if len(rows) == 1 else 'have'} no material. "
            "Does an empty cell mean the one above it?",
            "blank_material",
            {"above": "Yes, the one above", "none": "No, it is another material, with no name"},
            "It is taken so." if took_above else "Such rows are planned apart.",
            excerpts_of(rows, regions),
        )

    def _fill(self, entries: list[Entry], names: list[str], column: int) -> list[str]:
        """Fill one column's ditto marks; and its blanks too, if each name is written once at the top of its rows."""
        is_grouped = bool(names[0]) and not any(above and above == below for above, below in pairwise(names))
        fills = self._blank == "above" or (self._blank is None and is_grouped)
        is_named_once = self._blank is None and not any(names[1:])
        for position in range(1, len(names)):
            entry, name = entries[position], names[position]
            is_typed_whole = column > 0 and entry.material and PARTS not in entry.material
            if name.casefold() in _DITTO or (fills and not name and names[position - 1] and not is_typed_whole):
                names[position] = names[position - 1]
                self._filled.append(entry)
                self._unclear[True] += [entry] if is_named_once and entry.cells else []
        return names


def _prefixed(parts: list[str], prefixes: list[str]) -> list[str]:
    """Return `Ø12` for a diameter of 12. A material that was typed whole stays as it is."""
    if len(parts) < len(prefixes):
        return parts
    padded = [""] * (len(parts) - len(prefixes)) + prefixes
    return [
        prefix + _WHOLE.sub("", part) if prefix and part[:1].isdigit() else part
        for prefix, part in zip(padded, parts, strict=True)
    ]
