"""The reader: sheets, a schema and the user's choices in; tables, meanings, rows and questions out, stage by stage.

All that is filled is given a meaning. What has none, and could change what is cut, is a question.
"""

import gc
from collections import defaultdict
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import PurePath
from typing import NamedTuple

from ...errors import InputError
from ...limits import MAX_ITEMS
from ...messages import Text, say
from ..dstv.reading import with_nc_files
from ..dstv.table import nc_sheets
from ..files.sources import sheets_in_view
from ..files.table import Table
from ..files.workbooks import Sheet
from ..items import ItemList
from ..values.numerals import Mark
from .choices import Choices, Edits, Question
from .list_schema import LIST
from .meanings.decision import decide, fitting
from .meanings.layout import Layout
from .meanings.memory import Recalled, header_key
from .meanings.questions import questions_about
from .opening import open_sheets
from .rows import marks, verdicts
from .rows.amounts import AmountReader
from .rows.assemblies import question_on_times
from .rows.entries import EntryReader
from .rows.entry import Entry, Skip
from .rows.findings import Rows
from .rows.items import item_list_of
from .rows.materials import Materials
from .rows.questions import about_bad_cells, about_doubtful_rows
from .rows.spreading import spread, sums_of_columns
from .rows.units import notation_of
from .schema import Schema
from .tables.columns import Column, profile
from .tables.region import Region

_Marks = dict[tuple[int, int], Skip]  # by the numbers of a table and a row: why that row is skipped


class Part(NamedTuple):
    """The tables that are read under one header, and what its columns mean."""

    regions: list[Region]
    layout: Layout
    said: Choices  # the user's word for these tables
    recalled: Recalled | None  # what of that is from another day


@dataclass
class Reading:
    """What was understood, as far as reading got."""

    table: Table | None = None  # the sheet of the first table that is read
    name: str = ""  # the file's stem
    tables: list[Region] = field(default_factory=list)  # all that hold numbers
    regions: dict[int, Region] = field(default_factory=dict)  # those that are read, by number
    parts: list[Part] = field(default_factory=list)
    entries: list[Entry] = field(default_factory=list)
    first_new_place: int = 0  # for a row that the user adds
    decimal_mark: Mark = "."
    notes: list[Text] = field(default_factory=list)  # all that was rounded, merged, filled in or passed over
    questions: list[Question] = field(default_factory=list)  # the most basic first
    faults: list[Entry] = field(default_factory=list)
    error: InputError | None = None  # a fault of the whole file
    item_list: ItemList | None = None  # the likeliest, with its doubts; None where no reading is safe
    stock_tables: list[Table] = field(default_factory=list)  # found beside the list, each under its header

    @property
    def all_questions(self) -> list[Question]:
        """All that is open, as questions: the bad cells too, and a fault of the file, which has no answers."""
        is_product = any(part.layout.quantity.form == "*" for part in self.parts)
        unreadable = [Question(self.error.message, "", [])] if self.error else []
        return [*self.questions, *about_bad_cells(self.faults, self.regions, is_product), *unreadable]

    def ask(self, *questions: Question | None) -> None:
        """Add questions. One to which no answer is safe to assume ends the reading."""
        for question in filter(None, questions):
            if not question.assumed:
                raise question
            self.questions.append(question)


@contextmanager
def _without_collections() -> Iterator[None]:
    """A long list makes a million objects and no cycles; searching them for garbage took a third of the time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


@_without_collections()
def read_file(data: bytes, file: str, choices: Choices | None = None) -> Reading:
    """Read the bytes of a list, or of pasted text. Bad input is reported in the reading, and never raised."""
    choices = choices or Choices()
    try:
        sheets = nc_sheets(data, file) or open_sheets(data, file, choices)
    except InputError as error:
        return ended_by(error, Reading())
    return read_sheets(sheets, PurePath(file).stem, choices)


@with_nc_files
@_without_collections()
def read_sheets(
    sheets: list[Sheet],
    name: str,
    choices: Choices,
    edits: Edits | None = None,
    memory: Mapping[str, Recalled] | None = None,
    schema: Schema = LIST,
) -> Reading:
    """Read a list's sheets, with what the user typed over them, and what they once said of their headers."""
    reading = Reading(sheets[0].table, name)
    try:
        if rows := read_rows(reading, sheets_in_view(sheets, choices.sheet), schema, choices, edits, memory):
            _find_items(reading, rows)
    except InputError as error:
        ended_by(error, reading)
    if not choices.shape and [question.choice for question in reading.questions] == ["shape"] and not reading.tables:
        by_rows = read_sheets(sheets, name, replace(choices, shape="rows"), edits, memory, schema)
        return _doubted(by_rows, reading.questions[0]) if by_rows.item_list else reading
    return reading


def _doubted(by_rows: Reading, on_shape: Question) -> Reading:
    """A list that reads well with a piece in each row is likeliest to be such a list."""
    assert by_rows.item_list
    on_shape.assumed = say("Each row is taken as a piece.")
    item_list = replace(by_rows.item_list, doubts=(str(on_shape.doubt), *by_rows.item_list.doubts))
    return replace(by_rows, questions=[on_shape, *by_rows.questions], item_list=item_list)


def ended_by(error: InputError, reading: Reading) -> Reading:
    """Return the reading with what stopped it."""
    if isinstance(error, Question):
        reading.questions.append(error.with_traceback(None))
    else:
        reading.error = error.with_traceback(None)
    reading.faults = [entry for entry in reading.entries if entry.fault and not entry.skipped]
    return reading


def read_rows(
    reading: Reading,
    sheets: list[Sheet],
    schema: Schema,
    choices: Choices,
    edits: Edits | None = None,
    memory: Mapping[str, Recalled] | None = None,
) -> Rows | None:
    """Fill in a reading by any schema, and return its rows; None if one of them is at fault, or not safe to read."""
    _find_tables(reading, sheets, schema, choices)
    marked = _find_marks(reading, choices)
    _find_meanings(reading, schema, choices, marked, memory or {})
    rows = _find_entries(reading, schema, choices, marked, edits or {})
    reader = AmountReader(schema, rows, reading.notes)
    rows = replace(rows, amounts=reader.read())
    reading.decimal_mark = reader.written_mark
    verdicts.settle(reader.findings)
    reading.ask(*verdicts.judge(rows, schema.number_detectors))
    reading.questions += (doubted := about_doubtful_rows(reading.entries, reading.regions))
    reading.faults = [entry for entry in reading.entries if entry.fault and not entry.skipped]
    return rows if all(question.assumed for question in doubted) and not reading.faults else None


def _find_tables(reading: Reading, sheets: list[Sheet], schema: Schema, choices: Choices) -> None:
    reading.table, reading.first_new_place = sheets[0].table, len(sheets[0].table.rows)
    selection = schema.select(sheets, choices)
    reading.tables, reading.regions = selection.tables, {region.number: region for region in selection.read}
    reading.stock_tables = selection.stock_tables
    reading.ask(selection.question)
    reading.table = sheets[selection.read[0].sheet_place].table
    reading.notes += [*map(str, selection.read[0].table.notes), *([] if selection.question else selection.notes)]


def _find_marks(reading: Reading, choices: Choices) -> _Marks:
    skipped: _Marks = {}
    for mark in marks.marked_rows(reading.regions.values(), choices):
        answer = getattr(choices, mark.choice)
        reading.ask(None if answer else marks.question_about(mark))
        if answer == "skip":
            skipped |= {(region.number, row): mark.why for region, rows in mark.rows.items() for row in rows}
    return skipped


def _find_meanings(
    reading: Reading, schema: Schema, choices: Choices, marked: _Marks, memory: Mapping[str, Recalled]
) -> None:
    by_header: dict[object, list[Region]] = defaultdict(list)
    for region in reading.regions.values():
        by_header[schema.pool(region)].append(region)
    for regions in by_header.values():
        first = regions[0]
        columns = profile(regions, left_out={row for region in regions for row in _left_out(region, choices, marked)})
        said = choices.of_table(first.number, first.table.sheet)
        recalled = _recalled(memory.get(header_key(first)), schema, first, columns, said)
        said = recalled.added_to(said) if recalled else said
        if reading.parts or recalled:
            said = fitting(schema, said, columns)
        layout = Layout(columns, (first.table.title, first.table.sheet, reading.name), said)
        decide(schema, layout, first.shape == "across", recalled)
        reading.parts.append(Part(regions, layout, said, recalled))
        for question in questions_about(schema.roles, layout, first):
            reading.ask(question.about_table(first.number, first.text) if len(by_header) > 1 else question)


def _left_out(region: Region, choices: Choices, marked: _Marks) -> list[int]:
    """Return the `id` of each row that says nothing of the columns."""
    own = choices.of_table(region.number, region.table.sheet)
    numbers = own.skip_rows | own.heading_rows | {row for table, row in marked if table == region.number}
    rows = zip(region.table.numbers, region.table.rows, strict=True) if numbers else ()
    return [id(row) for number, row in rows if number in numbers]


def _recalled(
    stored: Recalled | None, schema: Schema, region: Region, columns: list[Column], said: Choices
) -> Recalled | None:
    """Return what is remembered of a header, less what the user has said anew, and what may have been no answer."""
    if stored and not stored.were_asked:
        layout = Layout(columns, said=fitting(schema, said, columns))
        decide(schema, layout, region.shape == "across", None)
        stored = stored.offered_by(questions_about(schema.roles, layout, region))
    recalled = stored and stored.without(said)
    return recalled if recalled and recalled.choices else None


def _find_entries(reading: Reading, schema: Schema, choices: Choices, marked: _Marks, edits: Edits) -> Rows:
    parts = {region.number: part for part in reading.parts for region in part.regions}
    for number, region in reading.regions.items():
        entries = _entries_of(region, parts[number], schema, marked)
        verdicts.obey(entries, choices.of_table(number, region.table.sheet), edits)
        reading.entries += entries
    layouts, said = {n: part.layout for n, part in parts.items()}, {n: part.said for n, part in parts.items()}
    rows = Rows(reading.entries, reading.regions, layouts, said, choices)
    asked = verdicts.judge(rows, schema.text_detectors)
    verdicts.apply_edits(reading.entries, edits, reading.first_new_place)
    reading.ask(*asked)
    return rows


def _entries_of(region: Region, part: Part, schema: Schema, marked: _Marks) -> list[Entry]:
    reader = EntryReader(
        region, part.layout, part.said.unit if schema.unit_overrules else None, part.said.blank_quantity
    )
    entries = reader.entries()
    for entry in entries if schema.means_no_count else ():
        if schema.means_no_count and schema.means_no_count(entry.quantity or ""):
            entry.quantity = None
    verdicts.settle(reader.findings)
    verdicts.settle((entry, marked[key]) for entry in entries if marked and (key := (entry.table, entry.row)) in marked)
    verdicts.settle(sums_of_columns(entries, part.layout))
    return spread(entries, part.layout)


def _find_items(reading: Reading, rows: Rows) -> None:
    assert reading.table
    if not rows.pieces:
        raise InputError(say("The list has no items: no row holds a size and a quantity above zero."))
    pieces = sum([piece.quantity * piece.entry.times for piece in rows.pieces])
    if pieces * (rows.choices.times or 1) > MAX_ITEMS:
        raise InputError(say("The list has more than {most} pieces, the limit. Split the order.", most=MAX_ITEMS))
    notation = notation_of(rows, reading.decimal_mark)
    materials = Materials(rows.choices.blank_material, reading.notes)
    item_list = item_list_of(rows, notation, materials, reading.notes)
    reading.ask(
        materials.question(reading.regions),
        None if rows.choices.times else question_on_times(rows, pieces, len(item_list.items)),
    )
    name = (reading.table.capacity and reading.table.sheet) or reading.name
    doubts = tuple(str(question.doubt) for question in reading.questions)
    reading.item_list = replace(item_list, name=name, capacity=reading.table.capacity, doubts=doubts)
