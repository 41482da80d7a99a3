"""Reading an item list, stage by stage: sheets and the user's choices in; items, questions and an account out.

All that is filled is given a meaning. What has none, and could change what is cut, is a question.
"""

import gc
from collections import defaultdict
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from itertools import groupby
from pathlib import PurePath
from typing import NamedTuple

from ...errors import InputError
from ...limits import MAX_ITEMS
from ..files.sources import sheets_in_view
from ..files.table import Table
from ..files.workbooks import Sheet
from ..items import ItemList
from .choices import Choices, Edits, Question
from .meanings.decision import decide, fitting
from .meanings.layout import Layout
from .meanings.memory import Recalled, header_key
from .meanings.offers import questions_about
from .opening import open_sheets
from .regions.selection import select_tables
from .rows import marks, oddities
from .rows.amounts import Amount, AmountReader
from .rows.assemblies import apply_assemblies, question_on_times
from .rows.edits import apply_edits, apply_row_choices
from .rows.entries import EntryReader
from .rows.entry import Entry
from .rows.footers import find_footers
from .rows.headings import apply_headings
from .rows.items import items_of
from .rows.materials import Materials, find_bad_materials
from .rows.questions import about_bad_cells, about_doubtful_rows
from .rows.totals import doubt_leading_totals
from .rows.units import notation_of, sizes_in
from .tables.columns import Column, profile
from .tables.formulas import ACROSS
from .tables.region import Region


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
    tables: list[Region] = field(default_factory=list)  # all that hold numbers
    regions: dict[int, Region] = field(default_factory=dict)  # those that are read, by number
    parts: list[Part] = field(default_factory=list)
    entries: list[Entry] = field(default_factory=list)
    first_new_place: int = 0  # for a row that the user adds
    notes: list[str] = field(default_factory=list)  # all that was rounded, merged, filled in or passed over
    questions: list[Question] = field(default_factory=list)  # the most basic first
    faults: list[Entry] = field(default_factory=list)
    error: InputError | None = None  # a fault of the whole file
    item_list: ItemList | None = None  # the likeliest, with its doubts; None where no reading is safe
    stock_tables: list[Table] = field(default_factory=list)  # found beside the list, each under its header

    @property
    def all_questions(self) -> list[Question]:
        """All that is open, as questions: the bad cells too, and a fault of the file, which has no answers."""
        is_product = any(part.layout.quantity.form == "*" for part in self.parts)
        unreadable = [Question(str(self.error), "", [])] if self.error else []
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
    """Read the bytes of a file, or of pasted text. Bad input is reported in the reading, and never raised."""
    choices = choices or Choices()
    try:
        sheets = open_sheets(data, file, choices)
    except InputError as error:
        return ended_by(error, Reading())
    return read_sheets(sheets, PurePath(file).stem, choices)


@_without_collections()
def read_sheets(
    sheets: list[Sheet],
    name: str,
    choices: Choices,
    edits: Edits | None = None,
    memory: Mapping[str, Recalled] | None = None,
) -> Reading:
    """Read a file's sheets, with what the user typed over them, and what they once said of their headers."""
    reading = Reading(sheets[0].table)
    try:
        _find_tables(reading, sheets_in_view(sheets, choices.sheet), choices)
        marked = _find_marks(reading, choices)
        _find_meanings(reading, choices, marked, memory or {})
        _find_entries(reading, choices, marked, edits or {})
        _find_items(reading, choices, name)
    except InputError as error:
        ended_by(error, reading)
    reading.faults = [entry for entry in reading.entries if entry.fault and not entry.skipped]
    if not choices.shape and [question.choice for question in reading.questions] == ["shape"] and not reading.tables:
        by_rows = read_sheets(sheets, name, replace(choices, shape="rows"), edits, memory)
        return _doubted(by_rows, reading.questions[0]) if by_rows.item_list else reading
    return reading


def _doubted(by_rows: Reading, on_shape: Question) -> Reading:
    """A list that reads well with a piece in each row is likeliest to be such a list."""
    assert by_rows.item_list
    on_shape.assumed = "Each row is taken as a piece."
    item_list = replace(by_rows.item_list, doubts=(on_shape.doubt, *by_rows.item_list.doubts))
    return replace(by_rows, questions=[on_shape, *by_rows.questions], item_list=item_list)


def ended_by(error: InputError, reading: Reading) -> Reading:
    """Return the reading with what stopped it."""
    if isinstance(error, Question):
        reading.questions.append(error.with_traceback(None))
    else:
        reading.error = error.with_traceback(None)
    return reading


Marks = dict[tuple[int, int], str]  # by the numbers of a table and a row: why that row is skipped


def _find_tables(reading: Reading, sheets: list[Sheet], choices: Choices) -> None:
    reading.table, reading.first_new_place = sheets[0].table, len(sheets[0].table.rows)
    selection = select_tables(sheets, choices)
    reading.tables, reading.regions = selection.tables, {region.number: region for region in selection.read}
    reading.stock_tables = selection.stock_tables
    reading.ask(selection.question)
    reading.table = sheets[selection.read[0].sheet_place].table
    reading.notes += [*map(str, selection.read[0].table.notes), *([] if selection.question else selection.notes)]


def _find_marks(reading: Reading, choices: Choices) -> Marks:
    skipped: Marks = {}
    for mark in marks.marked_rows(list(reading.regions.values()), choices):
        answer = getattr(choices, mark.choice)
        reading.ask(None if answer else marks.question_about(mark))
        if answer == "skip":
            skipped |= {(region.number, row): mark.why for region, rows in mark.rows.items() for row in rows}
    return skipped


def _find_meanings(reading: Reading, choices: Choices, marked: Marks, memory: Mapping[str, Recalled]) -> None:
    by_header: dict[object, list[Region]] = defaultdict(list)
    for region in reading.regions.values():
        by_header[region.words or region].append(region)
    for regions in by_header.values():
        first, said = regions[0], choices.of_table(regions[0].number)
        left_out = {
            id(row)
            for region in regions
            if (own := choices.of_table(region.number)).skip_rows or own.heading_rows or marked
            for number, row in zip(region.table.numbers, region.table.rows, strict=True)
            if number in own.skip_rows or number in own.heading_rows or (region.number, number) in marked
        }
        columns = profile(regions, left_out=left_out)
        recalled = _recalled(memory.get(header_key(first)), first, columns, said)
        said = recalled.added_to(said) if recalled else said
        if reading.parts or recalled:
            said = fitting(said, columns)
        suspects = decide(columns, said, first.shape == "across", recalled)
        reading.parts.append(Part(regions, suspects.layout, said, recalled))
        questions = questions_about(suspects, first)
        reading.ask(
            *(
                question.about_table(first.number, str(first)) if len(by_header) > 1 else question
                for question in questions
            )
        )


def _recalled(stored: Recalled | None, region: Region, columns: list[Column], said: Choices) -> Recalled | None:
    """Return what is remembered of a header, less what the user has said anew, and what may have been no answer."""
    if stored and not stored.were_asked:
        suspects = decide(columns, fitting(said, columns), region.shape == "across")
        stored = stored.offered_by(questions_about(suspects, region))
    recalled = stored and stored.without(said)
    return recalled if recalled and recalled.choices else None


def _find_entries(reading: Reading, choices: Choices, marked: Marks, edits: Edits) -> None:
    parts = {region.number: part for part in reading.parts for region in part.regions}
    asked: list[Question | None] = []
    for number, region in reading.regions.items():
        part = parts[number]
        entries = EntryReader(region, part.layout, part.said).entries()
        for entry in entries if marked else ():
            entry.skipped = entry.skipped or marked.get((number, entry.row), "")
        apply_row_choices(entries, choices.of_table(number), edits)
        question = apply_assemblies(entries, region, part.layout, part.said.assemblies)
        asked += [question] if not any(asked) else []
        oddities.find_settings(entries, is_typed=region.table.separator == "list")
        oddities.find_unwanted(entries)
        if region.table.separator == "list":
            oddities.find_odd_lines(entries)
        reading.entries += entries
    layouts = {number: part.layout for number, part in parts.items()}
    asked.append(apply_headings(reading.entries, reading.regions, layouts, choices))
    apply_edits(reading.entries, edits, reading.first_new_place)
    reading.ask(*asked)


def _find_items(reading: Reading, choices: Choices, name: str) -> None:
    assert reading.table
    layout, entries = reading.parts[0].layout, reading.entries
    reader = AmountReader(reading.table, layout, choices, reading.notes)
    amounts = reader.read(entries)
    find_bad_materials(entries, bool(reading.table.sheet))
    for entry in entries if choices.skip_bad_rows else ():
        if entry.fault:
            entry.skipped, entry.fault = "a bad cell", ""
    _doubt_odd_rows(reading, amounts)
    if any(amount.entry.skipped for amount in amounts):
        amounts = [amount for amount in amounts if not amount.entry.skipped]
    reading.questions += (doubted := about_doubtful_rows(entries, reading.regions))
    if not all(question.assumed for question in doubted) or any(entry.fault and not entry.skipped for entry in entries):
        return
    if not amounts:
        raise InputError("The list has no items: no row holds a size and a quantity above zero.")
    pieces = sum([amount.quantity for amount in amounts])
    if pieces * (choices.times or 1) > MAX_ITEMS:
        raise InputError(f"The list has more than {MAX_ITEMS:,} pieces, the limit. Split the order.")
    notation = notation_of(amounts, layout, choices, reader.written_mark)
    sizes = sizes_in(amounts, notation.unit, choices, reading.notes)
    if any(amount.entry.fault for amount in amounts):
        return
    materials = Materials(choices.blank_material, reading.notes)
    layouts = {region.number: part.layout for part in reading.parts for region in part.regions}
    items, carried = items_of(amounts, sizes, materials, reading.regions, layouts, choices)
    first = next(iter(reading.regions.values()))
    reading.ask(
        materials.question(reading.regions),
        None if choices.times else question_on_times(entries, first, layouts[first.number], pieces, len(items)),
    )
    name = (reading.table.capacity and reading.table.sheet) or name
    doubts = tuple(question.doubt for question in reading.questions)
    reading.item_list = ItemList(items, notation, name, reading.table.capacity, carried, doubts)


def _doubt_odd_rows(reading: Reading, amounts: list[Amount]) -> None:
    """Weights and an instance's sizes may differ as they like; lengths to cut seldom do."""
    if (reading.table and reading.table.capacity) or reading.parts[0].layout.size.columns[0].title.measure != "length":
        return
    pieces = [(entry, magnitude, quantity) for entry, _, quantity, magnitude in amounts]
    by_table = {number: list(entries) for number, entries in groupby(reading.entries, lambda entry: entry.table)}
    for number, own in groupby(pieces, lambda piece: piece[0].table):
        rows = list(own)
        doubt_leading_totals(rows)
        if reading.parts[0].layout.size.form != ACROSS:  # there the last length is the longest by design
            find_footers(by_table[number], rows)
    oddities.find_far_sizes(pieces)
