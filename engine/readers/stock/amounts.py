"""The lengths, counts and prices of a block, under the one decimal mark that the file uses."""

import re
from fractions import Fraction
from statistics import median

from ...errors import InputError
from ...limits import MAX_ITEMS
from ..files.table import Stored, cell_at, quoted
from ..values.cells import quantity_readings
from ..values.decimal_marks import evidence_in, is_ambiguous, mark_by_hints
from ..values.measures import UNITS, Size, readings, unit_named
from ..values.numerals import plain, without_dust
from ..values.prices import is_amount, without_currency
from .blocks import Block, Line, is_number
from .choices import Answer, StockChoices, StockQuestion
from .columns import Columns
from .words import is_any_number, rate_in, unit_in, without_rate

_UNLIKELY_RATIO = 100  # a length this far from the middle one may be in another unit
_LIKE_RATIO = 10  # a length with no unit must be this near those that have one, to take theirs


class Amounts:
    """Reads the cells of one block. What it cannot read is refused, with its row."""

    def __init__(self, block: Block, columns: Columns, separator: str, choices: StockChoices, notes: list[str]) -> None:
        self._block, self._choices, self._notes = block, choices, notes
        self._length, self._count, self._price, self._unit = map(columns.one, ("length", "count", "price", "unit"))
        self._named_unit = unit_in(block.name(self._length or 0))
        lengths = [cell for cell in block.cells(self._length) if is_number(cell)]
        texts = [*lengths, *map(_bare_price, block.cells(self._price))]
        self._mark = {"point": ".", "comma": ","}.get(choices.decimal_mark or "") or evidence_in(texts).mark
        self._length_mark = self._mark or mark_by_hints(
            {cell: readings(cell) for cell in lengths}, separator, self._named_unit or choices.unit or ""
        )

    def sizes(self, lines: list[Line]) -> list[Size]:
        """Return each row's length, with its unit wherever the file or the user gives one."""
        sizes = [self._size(line) for line in lines]
        sizes = [
            size if size.unit else self._with_unit(size, line, sizes) for size, line in zip(sizes, lines, strict=True)
        ]
        scaled = [size.value * (UNITS[size.unit].factor if size.unit else 1) for size in sizes]
        middle = median(scaled) if scaled else 1
        for line, value in zip(lines, scaled, strict=True):
            if max(value / middle, middle / value) > _UNLIKELY_RATIO and line.address not in self._choices.keep_row:
                cell = quoted(cell_at(line.cells, self._length))
                question = line.fault(f"the length {cell} is far from the others. If it is right, write its unit.")
                question.answers.insert(0, Answer("It is right", "keep_row", line.address))
                if not re.search(r"[^\d.,' ]", cell[1:-1]):
                    raise question
        return sizes

    def count(self, line: Line) -> int | None:
        """Return a row's count; None for any number."""
        cell = cell_at(line.cells, self._count)
        if is_any_number(cell):
            return None
        try:
            pair = quantity_readings(cell)
        except InputError:
            pair = (None, None)
        numbers = {pair[0]} if isinstance(cell, Stored) else set(pair) - {None}
        if len(numbers) > 1:
            numbers = {pair[self._mark == ","]} if self._mark else {n for n in numbers if n and n.denominator == 1}
            if len(numbers) > 1:
                raise _ask_mark(line, cell)
        number = numbers.pop() if numbers else None
        if number is None or number.denominator > 1 or number > MAX_ITEMS:
            raise line.fault(f"the count {quoted(cell)} is not a whole number from 0 to {MAX_ITEMS:,}.")
        return int(number)

    def price(self, line: Line, size: Size) -> Fraction | None:
        """Return the price of one bar."""
        cell = cell_at(line.cells, self._price)
        if not (text := _bare_price(cell)):
            return None
        if not is_number(text) or not is_amount(text):
            raise line.fault(f"the price {quoted(cell)} is not a number. Write one such as 42.50, or leave it empty.")
        price = without_dust(self._reading(line, text, self._mark).value)
        if not (per := rate_in(cell) or rate_in(self._block.name(self._price or 0))):
            return price
        if not size.unit or UNITS[per].measure != UNITS[size.unit].measure:
            self._notes.append(f"A price per {per} says nothing of one bar here, so those prices are left out.")
            return None
        self._notes.append(f"Prices are per {per}, so each is multiplied by its length.")
        return round(price * size.value * UNITS[size.unit].factor / UNITS[per].factor, 4)

    def _size(self, line: Line) -> Size:
        cell, written = cell_at(line.cells, self._length), cell_at(line.cells, self._unit)
        if not cell:
            raise line.fault("there is no length.")
        size = self._reading(line, cell, self._length_mark)
        if not size.value:
            raise line.fault("a length must be above zero.")
        if written and not unit_named(plain(written)):
            raise line.fault(f"{quoted(written)} is not a unit. Write one such as mm, m, in or ft.")
        unit = size.unit or self._named_unit or unit_named(plain(written)) or self._choices.unit or ""
        return Size(without_dust(size.value), unit, size.style)

    def _with_unit(self, size: Size, line: Line, others: list[Size]) -> Size:
        units = list(dict.fromkeys(other.unit for other in others if other.unit))
        known = [other.value for other in others if other.unit]
        if len(units) == 1 and min(known) / _LIKE_RATIO <= size.value <= max(known) * _LIKE_RATIO:
            return size._replace(unit=units[0])
        if units:
            raise StockQuestion(
                f"{line.where}: {quoted(cell_at(line.cells, self._length))} has no unit, while other lengths have one. "
                "Which is it? In the file, write it after the number.",
                [Answer(unit, "unit", unit) for unit in dict.fromkeys([*units, "mm", "cm", "m", "in", "ft"])],
            )
        return size

    @staticmethod
    def _reading(line: Line, text: str, mark: str | None) -> Size:
        try:
            pair = readings(text)
        except InputError as error:
            raise line.fault(str(error)) from None
        if is_ambiguous(text, pair) and not mark:
            raise _ask_mark(line, text)
        return (pair[mark == ","] if is_ambiguous(text, pair) else pair[0] or pair[1]) or Size(Fraction(0))


def _bare_price(cell: str) -> str:
    """Return `28,50` for `28,50 € / m`, and `28` for `28.–`."""
    if isinstance(cell, Stored):
        return cell
    return without_currency(without_rate(plain(cell)))


def _ask_mark(line: Line, text: str) -> StockQuestion:
    return StockQuestion(
        f"{line.where}: {quoted(text)} has a thousands mark or a decimal mark, and nothing else shows which. "
        "In the file, write numbers with no thousands mark, and with fewer or more than three decimals.",
        [Answer(f"Decimals follow a {mark}", "decimal_mark", mark) for mark in ("point", "comma")],
    )
