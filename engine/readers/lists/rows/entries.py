"""A table's rows as entries: the cells that matter, with titles, notes and repeated headers set aside."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

from ...files.table import Row, cell_at, quoted
from ...values.cells import count_in, pair_in, size_in
from ...values.measures import unit_named
from ...values.numerals import plain
from ..choices import Choices
from ..header_rows import is_placeholder
from ..headers import fold, title_of
from ..meanings.layout import Layout
from ..phrases import is_remark, total_word, total_words, unit_stated
from ..tables.formulas import ACROSS, EACH
from ..tables.region import COLUMN_STEP, Region
from . import formulas
from .entry import EMPTY, HEADER, NOTE, PARTS, SWITCHED_OFF, TITLE, TOTAL, Doubt, Entry
from .sizeless import Sizeless

_PLAIN_NUMBER = re.compile(r"(?:[1-9]|0[.,]0*[1-9])[0-9 .,]*(?:[mc]?m|kg|x ?[0-9]+)?")
_ABOVE_HEADER = Doubt("is above the header, but looks like a piece", "")
_SUM_OF_COLUMNS = Doubt("may be a total of the rows above", "keep")


class EntryReader:
    """Goes down one table. A line such as `Lengths in m` changes the unit for the rows under it."""

    def __init__(self, region: Region, layout: Layout, choices: Choices) -> None:
        self.region, self.layout = region, layout
        table = region.table
        self.is_spaced = table.separator == "space"
        widths = Counter(map(len, islice(region.body(), 1000)))
        self.usual_width = max(widths, key=lambda width: (widths[width], width if self.is_spaced else 0), default=0)
        self.width = len(region.header.names) or self.usual_width
        self.labels = [column.index for column in layout.label]
        self.materials = [column.index for column in layout.material]
        has_own_unit = layout.size.form == "+" and layout.has_feet
        self.stated_unit = "" if has_own_unit else choices.unit or layout.size_unit
        self.takes_unit = not (has_own_unit or self.stated_unit)
        self.may_change_unit = not (has_own_unit or choices.unit)  # from that of the header
        self.unit = region.sheet_unit if self.takes_unit else self.stated_unit
        self.counter = formulas.Counter(layout, choices.blank_quantity)
        self.is_simple = not (layout.size.form or layout.quantity.form or layout.unit or layout.switch)
        self.is_simple &= choices.blank_quantity != "above" and self.usual_width >= len(layout.columns)
        self.sizeless = Sizeless(region, layout, self.width)
        self.watched = self._watched()
        self.totals = total_words({row[k] for k in self.watched for row in table.rows if len(row) > k})

    def entries(self) -> list[Entry]:
        """Return an entry for each row; for each count, where a row has several."""
        region, entries = self.region, []
        rows = enumerate(zip(region.table.numbers, region.table.rows, strict=True), region.first_place)
        entries += [self._above_body(place, number, row) for place, (number, row) in islice(rows, region.header.body)]
        size, quantity = self.layout.size.indices[0], next(iter(self.layout.quantity.indices), None)
        plain_width = self.usual_width if self.is_simple and not self._is_shifted([""] * self.usual_width) else -1
        is_plain, has_no_total = _PLAIN_NUMBER.fullmatch, self.totals.keys().isdisjoint
        for place, (number, row) in rows:
            if len(row) == plain_width <= self.width and is_plain(row[size]) and (not self.totals or has_no_total(row)):
                count = None if quantity is None else row[quantity]  # the usual row, by the shortest way
                label, material = self._names(row)
                entries.append(Entry(place, number, row[size], count, label, material, self.unit, region.number, row))
            elif any(row):
                entries.append(self._looked_at(self._entry(place, number, row), row))
            else:
                entries.append(self._aside(place, number, row, EMPTY))
        return list(self._spread(entries)) if self.layout.quantity.form in (EACH, ACROSS) else entries

    def _watched(self) -> list[int]:
        """Return the columns in which a word such as `Total` may stand."""
        layout, size = self.layout, self.layout.size.indices[0]
        watched = [c.index for c in layout.columns if c.title.role != "other" and c.index < size]
        watched += [k for k in (*self.labels, *self.materials, *layout.quantity.indices[:1]) if k > size]
        return watched + ([] if layout.has_names or self.labels else [len(layout.columns) - 1, len(layout.columns)])

    def _names(self, row: Row) -> tuple[str, str]:
        labels, materials = self.labels, self.materials
        label = row[labels[0]] if len(labels) == 1 else " ".join([row[k] for k in labels if row[k]])
        if len(materials) < 2:
            return label, row[materials[0]] if materials else ""
        return label, PARTS.join(parts) if any(parts := [row[k] for k in materials]) else ""

    def _aside(self, place: int, number: int, row: Row, why: str) -> Entry:
        entry = Entry(place, number, unit=self.unit, table=self.region.number, cells=row, skipped=why)
        entry.label = entry.text if row else ""
        if self.takes_unit and why in (TITLE, NOTE):
            self.unit = unit_stated(" ".join(filter(None, row))) or self.unit
        elif self.may_change_unit and why == NOTE and title_of(entry.label).says("length", "size"):
            self.unit = unit_stated(entry.label) or self.unit
        return entry

    def _entry(self, place: int, number: int, written: Row) -> Entry:
        layout = self.layout
        size, row = formulas.size_text([*written, *[""] * (len(layout.columns) - len(written))], layout)
        if layout.size.form == ACROSS:
            size = layout.size.columns[0].name if any(row[k] for k in layout.size.indices) else ""
        entry = Entry(place, number, size, None, *self._names(row), self.unit, self.region.number, row)
        if layout.unit and (unit := row[layout.unit.index]):
            entry.unit = unit_named(plain(unit))
            entry.size = entry.size if entry.unit else f"{entry.size} {unit}".strip()
        if not (
            self.is_spaced and len(written) == 1 and self.width == 2 and not layout.has_names
        ):  # `745` under `2400 5`
            entry.quantity = self.counter.quantity_text(row, size, entry.unit)
        if layout.switch and layout.switch.leaves_out(row[layout.switch.column.index]) and size_in(size):
            entry.skipped = SWITCHED_OFF
        for cell in (cell_at(row, column) for column in self.watched):
            if found := self.totals.get(cell):
                entry.total = "whole" if entry.total == "whole" else found
                entry.label = entry.label or cell
        if len(written) != self.width and self._is_shifted(written):
            entry.fault = (
                f"{quoted(entry.text, 60)} has {len(written)} cells, where {self.width} are expected, so its numbers "
                "may be in the wrong columns. Type its size and quantity again, or put the split cell in quotes."
            )
            entry.field = "row"
        return entry

    def _is_shifted(self, row: Row) -> bool:
        """Whether a separator inside a cell, as in `Rail,2,400,5`, has moved the cells after it."""
        if len(row) == self.width:
            return False
        if self.is_spaced:
            return len(row) > 1 and (len(row) > self.width or self.width > 2)
        if self.region.table.separator != "comma" or len(row) < self.width:
            return False
        return any(map(size_in, row[self.width :])) or (
            len(row) > self.usual_width and not self.layout.columns[-1].filled
        )

    def _above_body(self, place: int, number: int, row: Row) -> Entry:
        header = self.region.header
        if not any(row) or (header.place is not None and place - self.region.first_place >= header.place):
            return self._aside(place, number, row, HEADER if any(row) else EMPTY)
        entry = self._entry(place, number, row)
        if size_in(entry.size) and count_in(entry.quantity or "") and not any(map(is_remark, row)):
            entry.put_in_doubt(_ABOVE_HEADER)
            return entry
        return self._aside(place, number, row, TITLE)

    def _looked_at(self, entry: Entry, row: Row) -> Entry:
        """Settle a row that may hold no size."""
        if self._repeats_the_header(row):
            return self._aside(entry.place, entry.row, row, HEADER)
        if not entry.total and not any(map(size_in, row)) and self._stands_over_the_header(entry):
            return self._aside(entry.place, entry.row, row, NOTE)
        if self.layout.size.form == ACROSS and entry.total:
            return self._aside(entry.place, entry.row, row, TOTAL) if entry.total == "whole" else entry
        if self.sizeless.is_filled_down(entry, row):
            return self._aside(entry.place, entry.row, [], EMPTY)
        if pair_in(entry.size) or size_in(entry.size):
            return entry
        if (entry.quantity or "").isdecimal() and entry.label and not entry.total and not total_word(entry.size):
            return entry
        entry.total = total_word(entry.size) or entry.total
        why = self.sizeless.why_skipped(entry, row)
        return self._aside(entry.place, entry.row, row, why) if why else entry

    def _stands_over_the_header(self, entry: Entry) -> bool:
        place = entry.place - self.region.first_place + 1
        below = self.region.table.rows[place : place + 1]
        return not is_placeholder(entry.size) and any(self._repeats_the_header(row) for row in below)

    def _repeats_the_header(self, row: Row) -> bool:
        header, rows = self.region.header, self.region.table.rows
        if not header.names or (size_in(cell_at(row, self.layout.size.indices[0])) and self.layout.size.form != ACROSS):
            return False
        own = [list(header.names), *(rows[header.place : header.body] if header.place is not None else [])]
        words = [fold(" ".join(cell.split())) for cell in row if cell]
        return any(words == [fold(" ".join(name.split())) for name in names if name] for names in own)

    def _spread(self, entries: list[Entry]) -> Iterator[Entry]:
        """Give each filled cell of a table of counts an entry of its own."""
        columns, is_across = self.layout.quantity.columns, self.layout.quantity.form == ACROSS
        sums, rows = [0] * len(columns), 0
        for entry in entries:
            cells = [cell_at(entry.cells or [], column.index).strip("-–—") for column in columns]
            if entry.skipped or entry.fault or not any(cells) or not size_in(entry.size):
                yield entry
                continue
            counts = [count_in(cell) or 0 for cell in cells]
            if (rows > 1 and counts == sums) or entry.total:
                entry.put_in_doubt(_SUM_OF_COLUMNS)
            sums, rows = [before + count for before, count in zip(sums, counts, strict=True)], rows + 1
            for column, cell in zip(columns, cells, strict=True):
                one = replace(entry, place=entry.place + column.index * COLUMN_STEP, quantity=cell, total="")
                if is_across:
                    one.size = column.name
                else:
                    one.material = PARTS.join(
                        [entry.material or PARTS * (len(self.materials) - 1), column.name][not self.materials :]
                    )
                yield from [one] if cell else ()
