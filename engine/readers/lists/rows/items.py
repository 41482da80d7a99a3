"""The last step: each amount as an item, with its label, material, order and carried cells."""

from fractions import Fraction
from itertools import groupby, repeat
from operator import attrgetter

from ...items import Item
from ...values.cells import clean_name
from ..choices import Choices
from ..meanings.layout import Layout
from ..tables.columns import Column
from ..tables.region import Region
from .amounts import Amount
from .entry import Entry
from .materials import Materials
from .questions import Regions


def items_of(
    amounts: list[Amount],
    sizes: list[Fraction],
    materials: Materials,
    regions: Regions,
    layouts: dict[int, Layout],
    choices: Choices,
) -> tuple[tuple[Item, ...], tuple[str, ...]]:
    """Return the items, and the names of the columns that they carry."""
    entries = [amount.entry for amount in amounts]
    carried = {number: _carried(layout) for number, layout in layouts.items()}
    titles = tuple(dict.fromkeys(name for columns in carried.values() for name in columns))
    names: list[str] = []
    orders: list[str] = []
    cells: list[tuple[str, ...]] = []
    for number, group in groupby(entries, attrgetter("table")):
        own, layout = list(group), layouts.get(number) or next(iter(layouts.values()))
        found = materials.of_table(
            own, [_prefix(column) for column in layout.material] if layout.quantity.form != "," else []
        )
        if choices.tables_as == "materials" and number in regions:
            table = _name_of(regions[number], regions)
            found = [f"{table} {name}".strip() for name in found]
        names += found
        orders += _texts(own, layout.order)
        columns = [_texts(own, carried.get(number, {}).get(title)) for title in titles]
        cells += zip(*columns, strict=True) if titles else repeat((), len(own))
    times = choices.times or 1
    fields = (
        sizes,
        [amount.quantity * times for amount in amounts],
        _cleaned([entry.label for entry in entries]),
        materials.spelled_alike(names, entries),
        [entry.row for entry in entries],
        orders,
        cells,
    )
    return tuple(map(tuple.__new__, repeat(Item), zip(*fields, strict=True))), titles


def _carried(layout: Layout) -> dict[str, Column]:
    """Return the carried columns by names that are distinct."""
    named: dict[str, Column] = {}
    for column in (c for c in layout.carried if c.filled or c.name):
        name = clean_name(column.name) or f"Column {column.letter}"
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
    is_alone = sum(other.sheet_place == region.sheet_place for other in regions.values()) == 1
    title = table.title.partition(":")[2].strip() or table.title.rstrip(":")
    own = "" if is_alone and table.sheet and len(regions) > 1 else title or f"Table {region.number}"
    is_distinct = sum(other.table.title == table.title for other in regions.values()) == 1
    has_sheets = len({other.sheet_place for other in regions.values()}) > 1
    return clean_name(f"{table.sheet * has_sheets} {own if is_distinct or not own else f'Table {region.number}'}")
