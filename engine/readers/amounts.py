"""From the text of the entries to exact sizes and quantities. Every entry ends as an item, skipped, or at fault."""

from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from ..errors import InputError
from ..limits import MAX_ITEMS
from .cells import pair_in, quantity_readings, size_in
from .choices import MARKS, Choices, Question
from .columns import Layout
from .decimal_marks import Readings, ask_mark, evidence_in, evidence_of, is_ambiguous, mark_by_hints
from .entries import EMPTY, HEADER, HEADING, NOTE, Entry
from .measures import Size, readings
from .numerals import Mark
from .table import Stored, Table, quoted
from .totals import Sums, total_word

_TOTAL = "a total"
_SURE_SUM_ROWS = 3  # fewer rows add up to the next one by chance too often


class Amount(NamedTuple):
    """An entry that is an item."""

    entry: Entry
    size: Size
    quantity: int


class _Cells(NamedTuple):
    entry: Entry
    size: str
    quantity: str | None


class AmountReader:
    """Reads each distinct text once, so that a long list of few sizes is quick."""

    def __init__(self, table: Table, layout: Layout, choices: Choices, notes: list[str]) -> None:
        self.table, self.layout, self.choices, self.notes = table, layout, choices, notes
        self.mark: Mark | None = MARKS.get(choices.decimal_mark or "")
        self.written_mark: Mark = self.mark or "."
        self._sizes: dict[str, Readings] = {}
        self._size_faults: dict[str, str] = {}
        self._quantities: dict[tuple[str, bool], int | str] = {}

    def read(self, entries: list[Entry]) -> list[Amount]:
        """Return the items, and mark the other entries. Raises a `Question` where a number has two readings."""
        for entry in entries:
            if entry.use is False:
                entry.skipped, entry.fault = entry.skipped or "left out by choice", ""
            elif entry.use and entry.skipped != EMPTY:
                entry.skipped, entry.total, entry.fault = "", "", entry.fault if entry.field != "use" else ""
        live = [entry for entry in entries if not entry.skipped and not entry.fault]
        self._parse(entry.size for entry in live)
        rows = self._split_pairs(live)
        self._settle_mark(rows)
        return self._sort_out(entries, {cells.entry.place: cells for cells in rows})

    def _parse(self, texts: Iterable[str]) -> None:
        for text in texts:
            if text not in self._sizes and text not in self._size_faults:
                try:
                    self._sizes[text] = readings(text)
                except InputError as error:
                    self._size_faults[text] = str(error)

    def _split_pairs(self, live: list[Entry]) -> list[_Cells]:
        """Take `2400x5` apart where the row has no quantity of its own. Doubtful pairs follow the clear ones."""
        pairs = {text: pair for text in self._size_faults if (pair := pair_in(text))}
        clear = Counter(pair.order for pair in pairs.values() if pair.order)
        usual = next(iter(clear)) if len(clear) == 1 else None
        rows = []
        for entry in live:
            pair = pairs.get(entry.size) if pairs and not entry.quantity else None
            if pair is None:
                rows.append(_Cells(entry, entry.size, entry.quantity))
                continue
            is_open = pair.order is None or ((pair.first + pair.second).isdigit() and len(clear) == 1)
            order = (self.choices.pair_order if is_open else None) or pair.order or usual
            if order is None:
                answers = {
                    "size-first": f"{pair.second} pieces of {pair.first}",
                    "quantity-first": f"{pair.first} pieces of {pair.second}",
                }
                raise Question(
                    f"Row {entry.row}: which number of {quoted(entry.size)} is the size?", "pair_order", answers
                )
            rows.append(_Cells(entry, *(pair[:2] if order == "size-first" else pair[1::-1])))
        self._parse(cells.size for cells in rows if pairs)
        return rows

    def _settle_mark(self, rows: list[_Cells]) -> None:
        own = evidence_of(self._sizes.items())
        beside = [c for c in self.layout.unused if c.title.role in ("size", "section")]
        others = evidence_in([*{c.quantity for c in rows if c.quantity}, *(t for c in beside for t in c.filled)])
        self.mark = self.mark or (own.mark if any(own) else others.mark)
        doubt = next((c for c in rows if c.size in self._sizes and is_ambiguous(c.size, self._sizes[c.size])), None)
        if doubt and self.mark is None:
            self.mark = None if any(own) else mark_by_hints(self._sizes, self.table.separator, doubt.entry.unit)
            if self.mark is None:
                raise ask_mark(doubt.entry.row, doubt.size, self._sizes[doubt.size])
            read = self._sizes[doubt.size][self.mark == ","]
            if read and read.value >= 1000:
                self.notes.append(
                    f"{quoted(doubt.size)} in row {doubt.entry.row} is read as {read.value}, and others likewise."
                )
        if all(own):
            self.notes.append(
                "Some sizes have a decimal point and some a decimal comma. Each is read as it is written."
            )
        self.written_mark = self.mark or ("," if own.commas > own.points else ".")

    def _size(self, text: str) -> Size | None:
        with_point, with_comma = self._sizes.get(text, (None, None))
        return (
            (with_comma or with_point)
            if self.mark == "," and not isinstance(text, Stored)
            else with_point or with_comma
        )

    def _quantity(self, cells: _Cells) -> int | str | None:
        """Return the quantity, None for a blank, or what is wrong with it."""
        text = cells.quantity
        if not text:
            return 1 if text is None else None
        key = (text, isinstance(text, Stored))
        if key not in self._quantities:
            try:
                self._quantities[key] = self._read_quantity(text, cells.entry.row)
            except Question:
                raise
            except InputError as error:
                self._quantities[key] = str(error)
        return self._quantities[key]

    def _read_quantity(self, text: str, row: int) -> int:
        with_point, with_comma = quantity_readings(text)
        mark = "." if isinstance(text, Stored) else self.mark
        numbers = [number for number in (with_point, with_comma) if number is not None]
        if len(set(numbers)) == 2:
            numbers = [numbers[mark == ","]] if mark else [number for number in numbers if number.denominator == 1]
            if len(numbers) == 2:
                raise ask_mark(row, text, (Size(numbers[0]), Size(numbers[1])))
        if not numbers or numbers[0].denominator > 1:
            cause = "is negative" if text.startswith(("-", "−")) and size_in(text[1:]) else "is not a whole number"
            raise InputError(f"{cause}. Write the number of pieces, such as 4.")
        if numbers[0] > MAX_ITEMS:
            raise InputError(f"is above {MAX_ITEMS:,}, the limit. Split the order.")
        return int(numbers[0])

    def _sort_out(self, entries: list[Entry], rows: dict[int, _Cells]) -> list[Amount]:
        amounts: list[Amount] = []
        sums = Sums()
        for entry in entries:
            cells = rows.get(entry.place)
            if cells is not None:
                size, quantity = self._size(cells.size), self._quantity(cells)
                if entry.use is None and (entry.total or not entry.label):
                    is_last = entry.place + 1 not in rows
                    self._check_total(cells, size, quantity, sums, amounts[-1].entry if amounts else None, is_last)
                if not entry.skipped and not entry.fault and (amount := self._amount(cells, size, quantity)):
                    if amounts and entry.material and entry.material != amounts[-1].entry.material:
                        sums.restart("material")
                    sums.add(float(amount.size.value), amount.quantity)
                    amounts.append(amount)
            if entry.skipped in (_TOTAL, HEADER, HEADING, NOTE) or (entry.skipped == EMPTY and entry.place + 1 in rows):
                sums.restart(entry.skipped)
        return amounts

    def _check_total(
        self,
        cells: _Cells,
        size: Size | None,
        quantity: int | str | None,
        sums: Sums,
        above: Entry | None,
        is_last: bool,
    ) -> None:
        """Skip a row that is a total for certain; where it may be one, leave that to the user."""
        entry = cells.entry
        count = quantity if cells.quantity and isinstance(quantity, int) else None
        is_complete = size is not None and isinstance(quantity, int)
        is_bare = not entry.total and above is not None and not above.label and (entry.material or not above.material)
        if (is_bare and is_complete and not is_last) or (cells.size and size is None and not total_word(cells.size)):
            return
        value = float(size.value) if size else None
        added = sums.rows_added_up(value, count, exactly=not entry.total)
        if entry.total == "whole":
            is_total, may_be = bool(added or sums.rows_added_up(None, count)) or is_last or not is_complete, True
        elif entry.total:
            is_total = (
                added > 1
                or (not is_complete and (added > 0 or (is_last and count is None)))
                or (size, count) == (None, None)
            )
            is_total, may_be = is_total or bool(total_word(cells.size)), added > 0
        elif is_bare and is_complete:
            is_total, may_be = False, added >= _SURE_SUM_ROWS + 2 * (count is None)
        else:
            is_total = added > 1 and (not is_complete or is_last) and not (is_bare and size and added < _SURE_SUM_ROWS)
            may_be = added > 1
        if is_total:
            entry.skipped = _TOTAL
        elif may_be and is_complete:
            shown = " | ".join(filter(None, (entry.label, entry.size, entry.quantity)))
            entry.fault, entry.field = f"{quoted(shown)} may be a total of the rows above. Keep it or skip it.", "use"

    def _amount(self, cells: _Cells, size: Size | None, quantity: int | str | None) -> Amount | None:
        entry = cells.entry
        if quantity is None and self.choices.blank_quantity:
            quantity = int(self.choices.blank_quantity == "one")
        if quantity == 0:
            entry.skipped = "quantity 0" if cells.quantity else "no quantity"
        elif not cells.size:
            named = f" of {quoted(entry.label)}" if entry.label else ""
            entry.fault = f"the size{named} is empty. Write it, or leave the row out."
        elif size is None:
            entry.fault = f"the size {quoted(entry.size)} {self._size_faults[cells.size]}"
        elif not size.value:
            entry.fault = f"the size {quoted(entry.size)} is zero. Write a size above zero, or leave the row out."
        elif quantity is None:
            entry.fault = f"the quantity beside {quoted(entry.size)} is empty. Write the number of pieces, or 0."
            entry.field, entry.choice = "quantity", "blank_quantity"
        elif isinstance(quantity, str):
            entry.fault, entry.field = f"the quantity {quoted(cells.quantity or '')} {quantity}", "quantity"
        else:
            return Amount(entry, size, quantity)
        return None
