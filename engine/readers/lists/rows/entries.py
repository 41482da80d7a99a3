"""A table's rows as entries, with what their texts show: titles, notes, repeated headers, cells that have slipped."""

import re
from collections import Counter
from itertools import islice

from ....messages import say
from ...files.table import Row, cell_at, quoted
from ...values.cells import count_in, pair_in, size_in
from ...values.measures import unit_named
from ...values.numerals import plain
from ..header_rows import is_placeholder
from ..headers import title_of
from ..meanings.layout import UNIT, Layout
from ..phrases import is_remark, total_word, total_words, unit_stated
from ..tables.formulas import ACROSS
from ..tables.region import Region, words_of
from . import formulas
from .entry import PARTS, Doubt, Entry, Fault, Skip
from .findings import Finding
from .sizeless import Sizeless

_PLAIN_NUMBER = re.compile(r"(?:[1-9]|0[.,]0*[1-9])[0-9 .,]*(?:[mc]?m|kg|x ?[0-9]+)?")
_MEASURED_ROWS = 1000  # for the usual width


class EntryReader:
    """Goes down one table. A line such as `Lengths in m` changes the unit for the rows under it."""

    def __init__(self, region: Region, layout: Layout, unit: str | None, blank_quantity: str | None) -> None:
        self.region, self.layout = region, layout
        self.findings: list[Finding] = []
        self._is_spaced = region.table.separator == "space"
        widths = Counter(map(len, islice(region.body(), _MEASURED_ROWS)))
        self._usual_width = max(widths, key=lambda w: (widths[w], w if self._is_spaced else 0), default=0)
        self._width = len(region.header.names) or self._usual_width
        self._labels = [column.index for column in layout.label]
        self._materials = [column.index for column in layout.material]
        self._switch, self._unit_column = layout.switch, layout.column(UNIT)
        self._is_unit_fixed = layout.size.has_feet or bool(unit)
        self._unit = "" if layout.size.has_feet else unit or layout.size_unit or region.sheet_unit
        self._counter = formulas.Counter(layout, blank_quantity)
        self._sizeless = Sizeless(region, layout, self._width)
        self._watched = self._watched_columns()
        self._totals = total_words({row[k] for k in self._watched for row in region.table.rows if len(row) > k})

    def entries(self) -> list[Entry]:
        """Return an entry for each row, and collect the `findings` on them."""
        region = self.region
        rows = enumerate(zip(region.table.numbers, region.table.rows, strict=True), region.first_place)
        entries = [self._above_body(place, number, row) for place, (number, row) in islice(rows, region.header.body)]
        size, quantity = self.layout.size.indices[0], next(iter(self.layout.quantity.indices), None)
        plain_width, is_plain, totals = self._plain_width(), _PLAIN_NUMBER.fullmatch, self._totals.keys()
        for place, (number, row) in rows:
            is_usual = len(row) == plain_width and is_plain(row[size]) and (not totals or totals.isdisjoint(row))
            if is_usual and (count := None if quantity is None else row[quantity]) != "":  # by the shortest way
                label, material = self._names(row)
                entries.append(Entry(place, number, row[size], count, label, material, self._unit, region.number, row))
            else:
                entries.append(self._in_body(place, number, row))
        return entries

    def _plain_width(self) -> int | None:
        """Return the width of the rows whose size and quantity can be taken as they stand, if there can be any."""
        layout, width = self.layout, self._usual_width
        needs_work = layout.size.form or self._counter.needs_work or self._unit_column or self._switch
        is_whole = len(layout.columns) <= width <= self._width and not self._is_shifted([""] * width)
        return width if is_whole and not needs_work else None

    def _watched_columns(self) -> list[int]:
        """Return the columns in which a word such as `Total` may stand."""
        layout, size = self.layout, self.layout.size.indices[0]
        watched = [c.index for c in layout.columns if c.title.role != "other" and c.index < size]
        watched += [k for k in (*self._labels, *self._materials, *layout.quantity.indices[:1]) if k > size]
        return watched + ([] if layout.has_names or self._labels else [len(layout.columns) - 1, len(layout.columns)])

    def _names(self, row: Row) -> tuple[str, str]:
        labels, materials = self._labels, self._materials
        label = row[labels[0]] if len(labels) == 1 else " ".join([row[k] for k in labels if row[k]]) if labels else ""
        if len(materials) < 2:
            return label, row[materials[0]] if materials else ""
        return label, PARTS.join(parts) if any(parts := [row[k] for k in materials]) else ""

    def _above_body(self, place: int, number: int, row: Row) -> Entry:
        header = self.region.header
        if not any(row) or (header.place is not None and place - self.region.first_place >= header.place):
            return self._aside(place, number, row, Skip.HEADER if any(row) else Skip.EMPTY)
        entry = self._entry(place, number, row)
        if size_in(entry.size) and count_in(entry.quantity or "") and not any(map(is_remark, row)):
            self.findings.append((entry, Doubt.ABOVE_HEADER))
            return entry
        return self._aside(place, number, row, Skip.TITLE)

    def _in_body(self, place: int, number: int, row: Row) -> Entry:
        if not any(row):
            return self._aside(place, number, row, Skip.EMPTY)
        entry = self._entry(place, number, row)
        if why := self._why_skipped(entry, row):
            return self._aside(place, number, [] if why is Skip.EMPTY else row, why)
        if self._switch and self._switch.leaves_out(cell_at(row, self._switch.column.index)) and size_in(entry.size):
            self.findings.append((entry, Skip.SWITCHED_OFF))
        if self._is_shifted(row):
            self.findings.append((entry, _shifted(entry, len(row), self._width)))
        return entry

    def _aside(self, place: int, number: int, row: Row, why: Skip) -> Entry:
        entry = Entry(place, number, unit=self._unit, table=self.region.number, cells=row)
        entry.label = entry.text if row else ""
        self.findings.append((entry, why))
        if why in (Skip.TITLE, Skip.NOTE) and not self._is_unit_fixed:
            overrules_the_header = why is Skip.NOTE and title_of(entry.label).says("length", "size")
            if overrules_the_header or not self.layout.size_unit:
                self._unit = unit_stated(" ".join(filter(None, row))) or self._unit
        return entry

    def _entry(self, place: int, number: int, written: Row) -> Entry:
        layout = self.layout
        size, row = formulas.size_text([*written, *[""] * (len(layout.columns) - len(written))], layout)
        entry = Entry(place, number, size, None, *self._names(row), self._unit, self.region.number, row)
        if self._unit_column and (unit := row[self._unit_column.index]):
            entry.unit = unit_named(plain(unit))
            entry.size = entry.size if entry.unit else f"{entry.size} {unit}".strip()
        is_lone_size = self._is_spaced and (len(written), self._width) == (1, 2) and not layout.has_names
        if not is_lone_size:  # as `745` is, under `2400 5`
            entry.quantity = self._counter.quantity_text(row, size, entry.unit)
        if words := [cell for column in self._watched if (cell := cell_at(row, column)) in self._totals]:
            entry.total = "whole" if any(self._totals[cell] == "whole" for cell in words) else "part"
            entry.label = entry.label or words[0]
        return entry

    def _is_shifted(self, row: Row) -> bool:
        """Whether a separator inside a cell, as in `Rail,2,400,5`, has moved the cells after it."""
        if len(row) == self._width:
            return False
        if self._is_spaced:
            return len(row) > 1 and (len(row) > self._width or self._width > 2)
        if self.region.table.separator != "comma" or len(row) < self._width:
            return False
        is_longer = len(row) > self._usual_width and not self.layout.columns[-1].filled
        return is_longer or any(map(size_in, row[self._width :]))

    def _why_skipped(self, entry: Entry, row: Row) -> Skip | None:
        if self._repeats_the_header(row):
            return Skip.HEADER
        if not entry.total and not any(map(size_in, row)) and self._stands_over_the_header(entry):
            return Skip.NOTE
        if self.layout.size.form == ACROSS and entry.total:
            return Skip.TOTAL if entry.total == "whole" else None
        if self._sizeless.is_filled_down(entry, row):
            return Skip.EMPTY
        if self._sizeless.is_a_section(entry, row):
            return Skip.NOTE
        if pair_in(entry.size) or size_in(entry.size):
            return None
        entry.total = total_word(entry.size) or entry.total
        return self._sizeless.why_skipped(entry, row)

    def _stands_over_the_header(self, entry: Entry) -> bool:
        place = entry.place - self.region.first_place + 1
        below = self.region.table.rows[place : place + 1]
        return not is_placeholder(entry.size) and any(self._repeats_the_header(row) for row in below)

    def _repeats_the_header(self, row: Row) -> bool:
        header, size = self.region.header, self.layout.size
        if not header.names or (size_in(cell_at(row, size.indices[0])) and size.form != ACROSS):
            return False
        written = self.region.table.rows[header.place : header.body] if header.place is not None else []
        words = words_of(list(filter(None, row)))
        return any(words == words_of(list(filter(None, names))) for names in (header.names, *written))


def _shifted(entry: Entry, cells: int, expected: int) -> Fault:
    text = say(
        "{row} has {cells} cells, where {expected} are expected, so its numbers may be in the wrong columns. "
        "Type its size and quantity again, or put the split cell in quotes.",
        row=quoted(entry.text, 60),
        cells=cells,
        expected=expected,
    )
    return Fault(text, "row")
