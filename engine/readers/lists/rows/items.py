"""The last step: each amount as an item, with its label, material, order and carried cells."""

from collections.abc import Mapping
from itertools import groupby, repeat
from operator import attrgetter

from ....messages import Text, say
from ...items import Item, ItemList, Notation
from ...values.cells import clean_name
from ...values.lengths_in_text import without_length
from ..meanings.layout import ORDER, Layout
from ..tables.columns import Column
from ..tables.formulas import EACH
from ..tables.region import Region
from .entry import PARTS, Entry
from .findings import Regions, Rows
from .materials import Materials
from .units import sizes_in


def item_list_of(rows: Rows, notation: Notation, materials: Materials, notes: list[Text]) -> ItemList:
    """Return the pieces as a list."""
    entries = [piece.entry for piece in rows.pieces]
    carried = {number: _carried(layout) for number, layout in rows.layouts.items()}
    titles = tuple(dict.fromkeys(name for columns in carried.values() for name in columns))
    names: list[str] = []
    orders: list[str] = []
    cells: list[tuple[str, ...]] = []
    for number, group in groupby(entries, attrgetter("table")):
        own = list(group)
        names += _materials(own, rows, materials, notes)
        orders += _texts(own, rows.layouts.get(number, rows.layout).order)
        columns = [_texts(own, carried.get(number, {}).get(title)) for title in titles]
        cells += zip(*columns, strict=True) if titles else repeat((), len(own))
    times = rows.choices.times or 1
    fields = (
        sizes_in(rows, notation.unit, notes),
        [piece.quantity * piece.entry.times * times for piece in rows.pieces],
        _cleaned([entry.label for entry in entries]),
        materials.spelled_alike(names, entries),
        [entry.row for entry in entries],
        orders,
        cells,
    )
    items, layout = tuple(map(tuple.__new__, repeat(Item), zip(*fields, strict=True))), rows.layout
    tags = {
        name: rows.layouts[n].tags.get(c.index, "") for n, columns in carried.items() for name, c in columns.items()
    }
    label, order = (
        clean_name(found[0].name) if found else "" for found in (layout.label, layout.source(ORDER).columns)
    )
    return ItemList(
        items,
        notation,
        carried=titles,
        roles=tuple(map(tags.__getitem__, titles)),
        label_column=label,
        order_column=order,
        places=carried_places(rows.layouts),
    )


def _materials(entries: list[Entry], rows: Rows, materials: Materials, notes: list[Text]) -> list[str]:
    """Return the material of each entry of one table."""
    number = entries[0].table
    layout = rows.layouts.get(number, rows.layout)
    if coded := [column.text for column in layout.material if column.holds_the_size]:
        notes.append(say("Each row's length is left out of its material in {columns}.", columns=coded))
        for entry in entries:
            entry.material = PARTS.join(without_length(part, entry.size) for part in entry.material.split(PARTS))
    has_spread = EACH in (layout.size.form, layout.quantity.form)
    names = materials.of_table(entries, [] if has_spread else [_prefix(column) for column in layout.material])
    if rows.choices.tables_as == "materials" and number in rows.regions:
        table = _name_of(rows.regions[number], rows.regions)
        return [f"{table} {name}".strip() for name in names]
    return names


def carried_places(layouts: Mapping[int, Layout]) -> tuple[tuple[str, int], ...]:
    """Return each carried column's name with its place in the sheet."""
    columns = (pair for layout in layouts.values() for pair in _carried(layout).items())
    return tuple((name, column.left + column.index) for name, column in columns)


def _carried(layout: Layout) -> dict[str, Column]:
    """Return the carried columns by names that are distinct."""
    named: dict[str, Column] = {}
    for column in (c for c in layout.carried if c.filled or c.name):
        name = clean_name(column.name) or str(say("Column {letter}", letter=column.letter))
        named[f"{name} ({column.letter})" if name in named else name] = column
    return named


def _texts(entries: list[Entry], column: Column | None) -> list[str]:
    if column is None:
        return [""] * len(entries)
    index = column.index
    return _cleaned([row[index] if (row := entry.cells) and len(row) > index else "" for entry in entries])


def _cleaned(texts: list[str]) -> list[str]:
    joined = "|".join(texts)
    if joined.isascii() and joined.isprintable() and "  " not in joined and " |" not in joined and "| " not in joined:
        return texts if joined == joined.strip() else list(map(clean_name, texts))
    names = {text: clean_name(text) for text in set(texts)}
    return [names[text] for text in texts]


def _prefix(column: Column) -> str:
    """A bare 12 is no name for a material, so one that nobody chose says what it measures."""
    title = column.title
    if title.says("diameter") and column.is_numeric and not column.has_units:
        return "DN" if "dn" in column.name.lower() else "NPS " if "nps" in column.name.lower() else "Ø"
    return ""


def _name_of(region: Region, regions: Regions) -> str:
    table = region.table
    others = [other for other in regions.values() if other is not region]
    sheet = table.sheet if any(other.sheet_place != region.sheet_place for other in others) else ""
    if sheet and all(other.sheet_place != region.sheet_place for other in others):
        return clean_name(sheet)
    title = table.title.partition(":")[2].strip() or table.title.rstrip(":")
    is_distinct = bool(title) and all(other.table.title != table.title for other in others)
    return clean_name(f"{sheet} {title if is_distinct else say('Table {number}', number=str(region.number))}")
