"""From the texts of the entries to exact numbers, by the parsers of their roles and under one decimal mark."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from ....decimals import decimal_text
from ....errors import InputError
from ....limits import MAX_ITEMS
from ....messages import Text, say
from ...files.table import Stored, cell_at, quoted
from ...values.cells import Pair, pair_in, size_in
from ...values.decimal_marks import evidence_in, evidence_of, is_ambiguous, mark_by_hints
from ...values.measures import UNITS, Size, no_size, spreadsheet_fault
from ...values.numerals import Mark
from ..choices import CELL, MARKS, Question
from ..meanings.layout import MEASURE, QUANTITY, SIZE
from ..meanings.roles import Readings, Role
from ..tables.columns import Column
from .entry import Amount, Entry, Fault, Skip
from .findings import Finding, Rows

if TYPE_CHECKING:
    from ..schema import Schema

_FACTORS = {key: float(unit.factor) for key, unit in UNITS.items()}
_NO_SIZE = Size(Fraction(0))
_SHORT = 9  # digits of a count that needs no further look

_Texts = tuple[Entry, str, str | None]  # with its size and its quantity, once a pair is taken apart


class _Parsed:
    """What a role's parser makes of each distinct text, so that a long list of few sizes is quick."""

    def __init__(self, parse: Callable[[str], Readings] | None) -> None:
        assert parse
        self._parse = parse
        self.readings: dict[str, Readings] = {}
        self.faults: dict[str, Text] = {}

    def add(self, texts: Iterable[str]) -> None:
        for text in texts:
            if text not in self.readings and text not in self.faults:
                try:
                    self.readings[text] = self._parse(text)
                except InputError as error:
                    self.faults[text] = error.message

    def value(self, text: str, mark: Mark | None) -> Any:
        with_point, with_comma = self.readings.get(text, (None, None))
        takes_comma = with_point is None or (mark == "," and with_comma is not None and not isinstance(text, Stored))
        return with_comma if takes_comma else with_point


class AmountReader:
    """Reads the entries that are not skipped, and collects the `findings` on their bad cells."""

    def __init__(self, schema: "Schema", rows: Rows, notes: list[Text]) -> None:
        self._schema, self._rows, self._notes = schema, rows, notes
        self._mark: Mark | None = MARKS.get(rows.choices.decimal_mark or "")
        self.written_mark: Mark = "."
        self.findings: list[Finding] = []
        self._parsed = {role.name: _Parsed(role.parse) for role in schema.roles if role.parse}

    def read(self) -> list[Amount]:
        """Return an amount for each of those entries. Raises a `Question` where a number has two readings."""
        live = [entry for entry in self._rows.entries if entry.skipped is None and entry.fault is None]
        texts, others = self._taken_apart(live), list(self._other_cells(live))
        for _, role, _, cell in others:
            self._parsed[role.name].add([cell])
        self._settle_mark(texts)
        amounts = self._amounts(texts)
        for cell_of_role in others:
            self._read_other(*cell_of_role)
        return amounts

    def _taken_apart(self, live: list[Entry]) -> list[_Texts]:
        """Take `2400x5` apart where the row has no quantity of its own. Doubtful pairs follow the clear ones."""
        sizes, distinct = self._parsed[SIZE], dict.fromkeys([entry.size for entry in live])
        pairs = {text: pair for text in distinct if "x" in text and (pair := pair_in(text))}  # most pairs, and no size
        sizes.add(text for text in distinct if text not in pairs)
        pairs |= {text: pair for text in sizes.faults if (pair := pair_in(text))}
        if not pairs:
            return [(entry, entry.size, entry.quantity) for entry in live]
        clear = Counter(pair.order for pair in pairs.values() if pair.order)
        usual = next(iter(clear)) if len(clear) == 1 else None
        texts = [self._halves(entry, pairs.get(entry.size), usual) for entry in live]
        sizes.add(dict.fromkeys([size for _, size, _ in texts]))
        return texts

    def _halves(self, entry: Entry, pair: Pair | None, usual: str | None) -> _Texts:
        if pair is None or entry.quantity:
            return entry, entry.size, entry.quantity
        chosen = self._rows.choices.pair_order
        is_open = chosen and (pair.order is None or (usual and (pair.first + pair.second).isdigit()))
        order = chosen if is_open else pair.order or usual
        if order is None:
            raise _ask_order(entry, pair)
        return (entry, pair.first, pair.second) if order == "size-first" else (entry, pair.second, pair.first)

    def _other_cells(self, live: list[Entry]) -> Iterator[tuple[Entry, Role, Column, str]]:
        roles = [role for role in self._schema.roles if role.parse and role.name not in (SIZE, QUANTITY)]
        sources = {
            table: [(role, column) for role in roles for column in layout.source(role.name).columns]
            for table, layout in self._rows.layouts.items()
        }
        for entry in live if any(sources.values()) else ():
            for role, column in sources.get(entry.table, ()):
                yield entry, role, column, cell_at(entry.cells or [], column.index)

    def _settle_mark(self, texts: list[_Texts]) -> None:
        """The sizes show it; else the other numbers; else hints that agree."""
        sizes = self._parsed[SIZE].readings
        own = evidence_of(sizes.items())
        self._mark = self._mark or (own.mark if any(own) else self._mark_of_others(texts))
        twofold = {text for text, pair in sizes.items() if is_ambiguous(str(text), pair)}
        for entry, size, _ in texts if twofold and not self._mark else ():
            if size in twofold and not isinstance(size, Stored):
                self._guess_mark(entry, size, has_both=any(own))
                break
        if all(own):
            self._notes.append(
                say("Some sizes have a decimal point and some a decimal comma. Each is read as it is written.")
            )
        self.written_mark = self._mark or ("," if own.commas > own.points else ".")

    def _mark_of_others(self, texts: list[_Texts]) -> Mark | None:
        layout = self._rows.layout
        used = {*layout.size.columns, *layout.material, *layout.label}
        beside = [c for c in layout.columns if c.title.role in ("size", "section") and c not in used]
        cells = [*{quantity for _, _, quantity in texts if quantity}, *(cell for c in beside for cell in c.filled)]
        parsed = [pair for name, own in self._parsed.items() if name != SIZE for pair in own.readings.items()]
        return evidence_in(cells).mark or evidence_of(pair for pair in parsed if pair[1] != (None, None)).mark

    def _guess_mark(self, entry: Entry, text: str, has_both: bool) -> None:
        sizes = self._parsed[SIZE]
        unit = entry.unit or self._rows.choices.unit or ""
        self._mark = None if has_both else mark_by_hints(sizes.readings, self._rows.region.table.separator, unit)
        if self._mark is None:
            raise _ask_mark(entry, text, *(size.value for size in sizes.readings[text]))
        if (value := sizes.value(text, self._mark).value) >= 1000:
            note = say(
                "{cell} in row {row} is read as {number}, and others likewise.",
                cell=quoted(text),
                row=str(entry.row),
                number=decimal_text(value),
            )
            self._notes.append(note)

    def _amounts(self, texts: list[_Texts]) -> list[Amount]:
        sizes: dict[tuple[str, type, str], tuple[Size, float]] = {}
        written = {text for _, _, text in texts if text}
        counts = {text: int(text) for text in written if text.isdecimal() and len(text) < _SHORT}
        amounts, new = [], tuple.__new__
        for entry, text, quantity in texts:
            if (key := (text, type(text), entry.unit)) not in sizes:
                size = self._parsed[SIZE].value(text, self._mark) or _NO_SIZE
                sizes[key] = (
                    size,
                    size.value.numerator / size.value.denominator * _FACTORS.get(size.unit or entry.unit, 1.0),
                )
            size, magnitude = sizes[key]
            count = 1 if quantity is None else counts.get(quantity)
            if magnitude and count is not None:  # the usual row, by the shortest way
                amounts.append(new(Amount, (entry, size, magnitude, count, quantity is not None, True)))
            else:
                amounts.append(self._looked_at((entry, text, quantity), size, magnitude))
        return amounts

    def _looked_at(self, texts: _Texts, size: Size, magnitude: float) -> Amount:
        entry, text, written = texts
        may_be_zero = size is not _NO_SIZE and self._rows.layout.column(MEASURE)  # it still takes up another measure
        if not magnitude and not may_be_zero:
            self.findings.append((entry, Fault(self._size_fault(entry, text))))
        count = self._count(entry, written)
        if isinstance(count, Fault):
            self.findings.append((entry, count))
            return Amount(entry, size, magnitude, 0, False, False)
        return Amount(entry, size, magnitude, count, bool(written), size is not _NO_SIZE and written != "")

    def _size_fault(self, entry: Entry, text: str) -> Text:
        if not text and entry.label:
            return say("The size of {label} is empty. Write it, or leave the row out.", label=quoted(entry.label))
        if not text:
            return say("The size is empty. Write it, or leave the row out.")
        if text in self._parsed[SIZE].readings:
            return say(
                "The size {cell} is zero. Write a size above zero, or leave the row out.", cell=quoted(entry.size)
            )
        return self._parsed[SIZE].faults.get(text) or no_size(text)

    def _count(self, entry: Entry, text: str | None) -> int | Fault:
        blank = self._rows.choices.blank_quantity
        if text is None or (not text and blank in ("one", "skip")):
            return int(text is None or blank == "one")
        if not text:
            sentence = say(
                "The quantity beside {size} is empty. Write the number of pieces, or 0.", size=quoted(entry.size)
            )
            return Fault(sentence, "quantity", "blank_quantity")
        number = self._number(entry, text)
        if number is None or number.denominator > 1 or number > MAX_ITEMS:
            return Fault(self._parsed[QUANTITY].faults.get(text) or _count_fault(text, number), "quantity")
        return int(number)

    def _number(self, entry: Entry, text: str) -> Fraction | None:
        """With no decimal mark to go by, the reading that is a whole number is taken."""
        counts = self._parsed[QUANTITY]
        counts.add([text])
        pair = counts.readings.get(text, (None, None))
        if self._mark or not is_ambiguous(text, pair):
            return counts.value(text, self._mark)
        whole = [number for number in pair if number.denominator == 1]
        if len(whole) == 2:
            raise _ask_mark(entry, text, *whole)
        return next(iter(whole), None)

    def _read_other(self, entry: Entry, role: Role, column: Column, text: str) -> None:
        parsed = self._parsed[role.name]
        if text in parsed.faults:
            sentence = say("In {column}: {fault}", column=column.text, fault=parsed.faults[text])
            self.findings.append((entry, Fault(sentence, f"{CELL}{column.index}")))
        elif not self._mark and is_ambiguous(text, parsed.readings[text]):
            raise _ask_mark(entry, text, *parsed.readings[text])
        entry.values = {**(entry.values or {}), column.index: parsed.value(text, self._mark)}


def unwanted_rows(rows: Rows) -> Iterator[Finding]:
    """Find the rows of which no piece is wanted. Their sizes may be anything."""
    for amount in [amount for amount in rows.amounts if not amount.quantity]:
        if amount.is_counted:
            yield amount.entry, Skip.ZERO
        elif amount.entry.quantity == "" and rows.choices.blank_quantity == "skip":
            yield amount.entry, Skip.NO_QUANTITY


def _count_fault(text: str, number: Fraction | None) -> Text:
    if number is not None and number > MAX_ITEMS:
        return say(
            "The quantity {cell} is above {most}, the limit. Split the order.", cell=quoted(text), most=MAX_ITEMS
        )
    if text.startswith(("-", "−")) and size_in(text[1:]):
        return say("The quantity {cell} is negative. Write the number of pieces, such as 4.", cell=quoted(text))
    sentence = say(
        "The quantity {cell} is not a whole number. Write the number of pieces, such as 4.", cell=quoted(text)
    )
    return (spreadsheet_fault(text) if number is None else None) or sentence


def _ask_order(entry: Entry, pair: Pair) -> Question:
    return Question(
        say("Row {row}: which number of {cell} is the size?", row=str(entry.row), cell=quoted(entry.size)),
        "pair_order",
        {
            "size-first": say("{pieces} pieces of {size}", pieces=pair.second, size=pair.first),
            "quantity-first": say("{pieces} pieces of {size}", pieces=pair.first, size=pair.second),
        },
    )


def _ask_mark(entry: Entry, text: str, *numbers: Fraction) -> Question:
    with_point, with_comma = decimal_text(numbers[0]), decimal_text(numbers[1]).replace(".", ",")
    small, large = sorted((with_point, with_comma), key=str.isdigit)
    return Question(
        say(
            "Row {row}: is {cell} {large} or {small}? Nothing else in the list shows its decimal mark.",
            row=str(entry.row),
            cell=quoted(text),
            large=large,
            small=small,
        ),
        "decimal_mark",
        {
            "point": say("{number}: decimals follow a point", number=with_point),
            "comma": say("{number}: decimals follow a comma", number=with_comma),
        },
    )
