"""From the text of the entries to exact sizes and quantities. Every entry ends as an item, skipped, or at fault."""

from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from ....decimals import decimal_text
from ....errors import InputError
from ....limits import MAX_ITEMS
from ...files.table import Stored, Table, quoted
from ...values.cells import Pair, pair_in, quantity_readings, size_in
from ...values.decimal_marks import Readings, evidence_in, evidence_of, is_ambiguous, mark_by_hints
from ...values.measures import UNITS, Size, no_size, readings, spreadsheet_fault
from ...values.numerals import Mark
from ..choices import MARKS, Choices, Question
from ..meanings.layout import Layout
from ..phrases import total_word
from .entry import EMPTY, HEADER, HEADING, LEFT_OUT, NOTE, TOTAL, Entry
from .totals import Figures, Sums

_NEW_BLOCK = (TOTAL, HEADER, HEADING, NOTE, LEFT_OUT)
_FACTORS = {key: float(unit.factor) for key, unit in UNITS.items()}


class Amount(NamedTuple):
    """An entry that is an item."""

    entry: Entry
    size: Size
    quantity: int
    magnitude: float  # in millimetres, grams or millilitres where it has a unit


_Cells = tuple[Entry, str, str | None]  # with its size and its quantity, once a pair is taken apart


_END: _Cells = (Entry(-1, 0), "", None)


def _magnitude(size: Size, entry: Entry) -> float:
    unit = size.unit or entry.unit
    return size.value.numerator / size.value.denominator * _FACTORS.get(unit, 1.0)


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
        live = [entry for entry in entries if not entry.skipped and not entry.fault]
        texts = dict.fromkeys([entry.size for entry in live])
        pairs = {text: pair for text in texts if "x" in text and (pair := pair_in(text))}  # most pairs, and no size
        self._size_faults = dict.fromkeys(pairs, "")
        self._parse(texts)
        pairs |= {text: pair for text in self._size_faults if text not in pairs and (pair := pair_in(text))}
        rows = self._split_pairs(live, pairs)
        self._settle_mark(rows)
        return self._sort_out(entries, rows)

    def _parse(self, texts: Iterable[str]) -> None:
        for text in texts:
            if text not in self._sizes and text not in self._size_faults:
                try:
                    self._sizes[text] = readings(text)
                except InputError as error:
                    self._size_faults[text] = str(error)

    def _split_pairs(self, live: list[Entry], pairs: dict[str, Pair]) -> list[_Cells]:
        """Take `2400x5` apart where the row has no quantity of its own. Doubtful pairs follow the clear ones."""
        clear = Counter(pair.order for pair in pairs.values() if pair.order)
        usual = next(iter(clear)) if len(clear) == 1 else None
        if not pairs:
            return [(entry, entry.size, entry.quantity) for entry in live]
        rows = []
        for entry in live:
            pair = pairs.get(entry.size) if not entry.quantity else None
            if pair is None:
                rows.append((entry, entry.size, entry.quantity))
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
            rows.append((entry, pair.first, pair.second) if order == "size-first" else (entry, pair.second, pair.first))
        self._parse(dict.fromkeys([size for _, size, _ in rows]))
        return rows

    def _settle_mark(self, rows: list[_Cells]) -> None:
        own = evidence_of(self._sizes.items())
        used = {*self.layout.size.indices, *(c.index for c in (*self.layout.material, *self.layout.label))}
        beside = [c for c in self.layout.columns if c.title.role in ("size", "section") and c.index not in used]
        others = evidence_in([*{text for _, _, text in rows if text}, *(t for c in beside for t in c.filled)])
        self.mark = self.mark or (own.mark if any(own) else others.mark)
        twofold = {text for text, pair in self._sizes.items() if is_ambiguous(str(text), pair)}
        doubts = (
            cells for cells in (rows if twofold else ()) if cells[1] in twofold and not isinstance(cells[1], Stored)
        )
        entry, size, _ = next(doubts, _END)
        if size and self.mark is None:
            self.mark = None if any(own) else mark_by_hints(self._sizes, self.table.separator, entry.unit)
            if self.mark is None:
                raise ask_mark(entry.row, size, self._sizes[size])
            read = self._sizes[size][self.mark == ","]
            if read and read.value >= 1000:
                self.notes.append(f"{quoted(size)} in row {entry.row} is read as {read.value}, and others likewise.")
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

    def _quantity(self, text: str, row: int) -> int | str | None:
        """Return the quantity, None for a blank, or what is wrong with it."""
        if not text:
            return None
        key = (text, isinstance(text, Stored))
        if key not in self._quantities:
            try:
                self._quantities[key] = self._read_quantity(text, row)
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
        if not numbers and (fault := spreadsheet_fault(text)):
            raise InputError(fault)
        if not numbers or numbers[0].denominator > 1:
            cause = "is negative" if text.startswith(("-", "−")) and size_in(text[1:]) else "is not a whole number"
            raise InputError(f"the quantity {quoted(text)} {cause}. Write the number of pieces, such as 4.")
        if numbers[0] > MAX_ITEMS:
            raise InputError(f"the quantity {quoted(text)} is above {MAX_ITEMS:,}, the limit. Split the order.")
        return int(numbers[0])

    def _sort_out(self, entries: list[Entry], rows: list[_Cells]) -> list[Amount]:
        amounts: list[Amount] = []
        sums, table = Sums(), 0
        sizes: dict[tuple[str, type, str], tuple[Size | None, float]] = {}
        counts = {
            text: int(text) for text in {text for _, _, text in rows} if text and text.isdecimal() and len(text) < 9
        }
        live = iter(rows)
        coming, next_text, next_written = next(live, _END)
        for entry in entries:
            if entry.table != table:
                sums.restart("table")
                table = entry.table
            if entry is coming:
                text, written = next_text, next_written
                coming, next_text, next_written = next(live, _END)
                if (key := (text, type(text), entry.unit)) not in sizes:
                    size = self._size(text)
                    sizes[key] = (size, _magnitude(size, entry) if size else 0.0)
                size, magnitude = sizes[key]
                quantity = 1 if written is None else counts.get(written) or self._quantity(written, entry.row)
                count = quantity if written and isinstance(quantity, int) else None
                is_complete, is_last = size is not None and isinstance(quantity, int), coming.place != entry.place + 1
                if (
                    not (is_complete and magnitude and quantity)
                    or is_last
                    or entry.total
                    or sums.may_match(magnitude, count)
                ):
                    if entry.use is None and (size or not text or total_word(text)):
                        sums.judge(entry, Figures(magnitude if size else None, count, is_complete), is_last)
                    quantity = None if entry.skipped else self._checked((entry, text, written), size, quantity)
                if size and isinstance(quantity, int):
                    amounts.append(Amount(entry, size, quantity * entry.times, magnitude))
                    if not entry.doubt:
                        sums.add(entry, magnitude, quantity)
                    continue
            if entry.skipped in _NEW_BLOCK or (entry.skipped == EMPTY and coming.place == entry.place + 1):
                sums.restart(entry.skipped)
        sums.finish()
        return amounts

    def _checked(self, cells: _Cells, size: Size | None, quantity: int | str | None) -> int | None:
        """Return the quantity of an item; else say why the entry is none."""
        entry, text, written = cells
        entry.field = "size"
        if quantity is None and self.choices.blank_quantity in ("one", "skip"):
            quantity = int(self.choices.blank_quantity == "one")
        if quantity == 0:
            entry.skipped = "quantity 0" if written else "no quantity"
        elif not text:
            named = f" of {quoted(entry.label)}" if entry.label else ""
            entry.fault = f"the size{named} is empty. Write it, or leave the row out."
        elif size is None:
            entry.fault = self._size_faults[text] or str(no_size(text))
        elif not size.value:
            entry.fault = f"the size {quoted(entry.size)} is zero. Write a size above zero, or leave the row out."
        elif quantity is None:
            entry.fault = f"the quantity beside {quoted(entry.size)} is empty. Write the number of pieces, or 0."
            entry.field, entry.choice = "quantity", "blank_quantity"
        elif isinstance(quantity, str):
            entry.fault, entry.field = quantity, "quantity"
        else:
            return quantity
        return None


def ask_mark(row: int, text: str, pair: Readings) -> Question:
    """Return the question about one cell."""
    with_point, with_comma = (decimal_text(size.value) if size else "" for size in pair)
    with_comma = with_comma.replace(".", ",")
    small, large = sorted((with_point, with_comma), key=str.isdigit)
    return Question(
        f"Row {row}: is {quoted(text)} {large} or {small}? Nothing else in the list shows its decimal mark.",
        "decimal_mark",
        {"point": f"{with_point}: decimals follow a point", "comma": f"{with_comma}: decimals follow a comma"},
    )
