"""The materials of a list: one spelling for each, and blanks that stand for the one above."""

from itertools import pairwise

from .cells import clean_name, material_key
from .columns import Layout
from .entries import Entry
from .table import Table, cell_at, quoted

_DITTO = {'"', "''", "„", "”", "“", "〃", "»", '-"-', "-//-", "ditto", "do.", "dito", "dto.", "idem", "ídem", "id."}


def settle_materials(entries: list[Entry], blank: str | None, notes: list[str]) -> list[str]:
    """Return the material of each entry, and add a note of all that was not taken as written."""
    cleaned = {name: clean_name(name) for name in dict.fromkeys(entry.material for entry in entries)}
    names = [cleaned[entry.material] for entry in entries]
    blanks = [entry.row for entry, name in zip(entries, names, strict=True) if not name]
    fills = blank == "above" or (blank is None and _is_grouped(names))
    for position in range(1, len(names)):
        if names[position].casefold() in _DITTO or (fills and not names[position]):
            names[position] = names[position - 1]
    if blanks and any(names):
        outcome = "take the one above" if fills else "are planned together, apart from the others"
        notes.append(f"Rows with no material {outcome}: {len(blanks):,}, from row {blanks[0]}.")
    first_spelling: dict[str, str] = {}
    spelling = {name: first_spelling.setdefault(material_key(name), name) for name in dict.fromkeys(names)}
    if merged := [name for name in spelling if spelling[name] != name]:
        more = f", and {len(merged) - 1:,} more likewise" if len(merged) > 1 else ""
        notes.append(f"{quoted(merged[0])} counts as the material {quoted(spelling[merged[0]])}{more}.")
    return [spelling[name] for name in names]


def mixed_stock_notes(table: Table, layout: Layout, entries: list[Entry], materials: list[str]) -> list[str]:
    """Warn where pieces that are planned together differ in width, colour or profile."""
    suspects = [column for column in layout.unused if column.title.role in ("section", "kind")]
    suspects += [
        c for c in [*layout.unused, *layout.label] if c not in suspects and not c.is_numeric and c.names_materials
    ]
    differing = []
    for column in suspects[:4]:
        seen: dict[str, str] = {}
        rows = ((table.rows[e.place], m) for e, m in zip(entries, materials, strict=True) if e.place < len(table.rows))
        cells = ((cell_at(row, column.index), material) for row, material in rows)
        if any(cell and seen.setdefault(material, cell) != cell for cell, material in cells):
            differing.append(str(column))
    if not differing or (layout.material and all(column in layout.label for column in suspects)):
        return []
    return [
        f"Pieces that differ in {' and '.join(differing)} are planned together. "
        "If they need different stock, make that a material column."
    ]


def _is_grouped(names: list[str]) -> bool:
    """Whether each material is written once, at the top of its rows."""
    return bool(names and names[0]) and not any(above and above == below for above, below in pairwise(names))
