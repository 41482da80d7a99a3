"""A reading in sentences, the same on the page and on the command line."""

from collections import defaultdict
from collections.abc import Iterator

from ...messages import Message, Text, first_few, paragraph, plural, say
from ..files.table import quoted
from ..items import ItemList
from ..values.measures import format_size
from ..values.numerals import exact_sum
from .meanings.layout import Layout, Meaning
from .reading import Reading
from .rows.entry import Entry, Skip
from .tables.columns import Column
from .tables.formulas import ACROSS
from .tables.region import Region

_LISTED = 6  # rows or tables


def totals_line(item_list: ItemList) -> Message:
    """Return `16 pieces in 3 rows, 23364 mm in all`."""
    items = item_list.items
    total = format_size(exact_sum((item.size, item.quantity) for item in items), item_list.notation)
    rows = plural("{count} row", "{count} rows", len(items))
    spread = [rows, _materials(item_list)] if len({item.material for item in items}) > 1 else [rows]
    return say("{pieces} in {rows}, {total} in all", pieces=_pieces(item_list), rows=spread, total=total)


def outcome_line(reading: Reading) -> Message:
    """Return what an answer leads to: `2 materials, 28 pieces`, or what would still stand in the way."""
    if item_list := reading.item_list:
        return say("{materials}, {pieces}", materials=_materials(item_list), pieces=_pieces(item_list))
    if reading.questions and not reading.questions[-1].assumed:
        return say("another question")
    return plural("{count} bad cell", "{count} bad cells", len(reading.faults)) if reading.faults else say("no pieces")


def meaning_line(column: Column, meaning: Meaning) -> Message:
    """Return what a column is taken for, and why."""
    return say("{column}: {meaning}. {why}", column=column.text, meaning=meaning.title, why=meaning.why)


def columns_lines(reading: Reading) -> list[Message]:
    """Return which column has which role under each header, and which tables are read where there are several."""
    tables = [region.text for region in reading.regions.values()]
    lines = [say("Read: {tables}.", tables=first_few(tables, _LISTED))] if len(tables) > 1 else []
    parts = [part for part in reading.parts[:_LISTED] if part.layout.size.columns]
    for part in parts:
        roles = paragraph(*_sources(part.layout))
        lines.append(say("In {table}: {roles}", table=part.regions[0].text, roles=roles) if len(parts) > 1 else roles)
    return lines


def _sources(layout: Layout) -> Iterator[Message]:
    yield say("Size from {source}.", source=layout.size.text)
    if not layout.quantity.columns:
        yield say("No quantity column.")
    elif layout.size.form != ACROSS:
        yield say("Quantity from {source}.", source=layout.quantity.text)
    if layout.label:
        yield say("Label from {source}.", source=[column.text for column in layout.label])
    if layout.material:
        yield say("Material from {source}.", source=[column.text for column in layout.material])
    if layout.order:
        yield say("Order from {source}.", source=layout.order.text)


def form_line(reading: Reading, briefly: bool = False) -> Text:
    """Return the unit, the decimal mark, and how the file is written."""
    sentences = []
    if reading.item_list:
        notation = reading.item_list.notation
        sentences.append(say("Unit {unit}.", unit=notation.unit) if notation.unit else say("No unit named."))
        sentences.append(say("Decimal point.") if notation.decimal_mark == "." else say("Decimal comma."))
    if region := next(iter(reading.regions.values()), None):
        sentences += _file_form(region, len(reading.regions) == 1, briefly)
    return paragraph(*sentences) if sentences else ""


def _file_form(region: Region, is_alone: bool, briefly: bool) -> Iterator[Message]:
    table, place = region.table, region.header.place
    if table.sheet and not table.capacity and is_alone:
        yield say("Sheet {name}.", name=quoted(table.sheet))
    if not briefly:
        yield say("No header.") if place is None else say("Header in row {row}.", row=str(table.numbers[place]))
    if not briefly and table.separator not in ("", "none", "list"):
        yield say("Separator {name}.", name=table.separator)
    if table.encoding not in ("", "utf-8"):
        yield say("Encoding {name}.", name=table.encoding)


def skipped_entries(reading: Reading) -> list[Entry]:
    """Return the rows that hold no item, but for each table's own header."""
    bodies = {number: region.first_place + region.header.body for number, region in reading.regions.items()}
    return [e for e in reading.entries if e.skipped and not (e.skipped is Skip.HEADER and e.place < bodies[e.table])]


def skipped_lines(reading: Reading) -> list[Message]:
    """Return a line for each reason for which rows were skipped."""
    by_reason = defaultdict(list)
    for entry in skipped_entries(reading):
        by_reason[entry.skipped].append(entry)
    lines = []
    for reason, entries in by_reason.items():
        assert reason
        shown = [
            f"{e.row} {quoted(text, 28)}" if (text := e.label or e.size) else str(e.row) for e in entries[:_LISTED]
        ]
        rows = first_few(shown, _LISTED, len(entries))
        lines.append(
            plural(
                "Skipped ({why}): row {rows}.",
                "Skipped ({why}): rows {rows}.",
                len(entries),
                why=reason.value,
                rows=rows,
            )
        )
    return lines


def all_lines(reading: Reading) -> list[Text]:
    """Return all that was understood, skipped, rounded or passed over, but for the totals."""
    return [*filter(None, (*columns_lines(reading), form_line(reading))), *skipped_lines(reading), *reading.notes]


def _materials(item_list: ItemList) -> Message:
    return plural("{count} material", "{count} materials", len({item.material for item in item_list.items}))


def _pieces(item_list: ItemList) -> Message:
    count = sum(item.quantity for item in item_list.items)
    if item_list.notation.measure == "length":
        return plural("{count} piece", "{count} pieces", count)
    return plural("{count} item", "{count} items", count)
