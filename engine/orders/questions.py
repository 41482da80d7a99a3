"""A typed size that is ambiguous or absurd is asked about. Each answer is a text that leaves no doubt.

A number with its unit is always believed, so answering needs no memory: the answer replaces the text.
"""

import re
from collections.abc import Mapping
from contextlib import suppress
from fractions import Fraction
from typing import NamedTuple

from ..decimals import decimal_text
from ..errors import InputError
from ..readers.items import ItemList, Notation
from ..readers.values.measures import UNITS, format_size, parse_size, unit_of

USUAL_BARS = (50, 30_000)  # mm: only coils and drums are longer

_USUAL_UNITS = {"length": ("mm", "cm", "m", "in", "ft"), "weight": ("g", "kg", "t", "lb"), "volume": ("ml", "l", "m³")}
_MANY_PIECES = {"length": 20, "weight": 2000, "volume": 2000}  # of the largest size, in one bar or bin
_ABSURDLY_MANY = {"length": 400, "weight": 20_000, "volume": 20_000}  # likewise
_ABSURDLY_LARGE = 2  # times the largest stock, for the list's middle size
_SHORT_BAR = Fraction(1, 10)  # of the largest piece
_SHORT_OFFCUT = Fraction(1, 20)  # of the smallest piece
_MOST_FEET = 60  # beside feet and inches, a bare number up to this may be either
_NUMBER = r"[0-9]+(?:\.[0-9]+)?"
_SEVERAL = re.compile(rf"({_NUMBER}(?:(?:\s*,\s*|\s+){_NUMBER})+)(\s*[^\W\d]+)?")
_GAPS = (r",\s+|(?<=\D),", r"(?<=[^\d\s])\s+(?=\d)")  # between sizes with units: a comma, or else a space


class Unclear(InputError):
    """A question about a typed size. `answers` maps what each answer says to the text that it puts in the field.

    A script cannot be asked. It is believed, unless the value `is_absurd`.
    """

    def __init__(self, question: str, answers: Mapping[str, str], is_absurd: bool = False) -> None:
        super().__init__(question)
        self.answers, self.is_absurd = dict(answers), is_absurd


class Scale(NamedTuple):
    """The list against which a typed size is judged."""

    notation: Notation
    smallest: Fraction
    middle: Fraction
    largest: Fraction

    @classmethod
    def of(cls, item_list: ItemList) -> "Scale":
        """Measure a list."""
        sizes = sorted({item.size.as_integer_ratio(): item.size for item in item_list.items}.values(), key=float)
        if not sizes:
            raise InputError("The list has no items.")
        return cls(item_list.notation, sizes[0], sizes[len(sizes) // 2], sizes[-1])

    def check_list_unit(self, stock: Fraction) -> None:
        """A list with no unit has taken that of its largest `stock`. Ask if its pieces are then absurd."""
        own, measure = self.notation.unit, self.notation.measure
        least = stock / _ABSURDLY_MANY[measure]
        is_large = self.middle > stock * _ABSURDLY_LARGE
        if is_large or self.largest < least:
            ratios = {unit: UNITS[unit].factor / UNITS[own].factor for unit in _USUAL_UNITS[measure]}
            likely = [unit for unit, ratio in ratios.items() if least <= self.largest * ratio <= stock]
            size = format_size(self.largest, Notation(decimal_mark=self.notation.decimal_mark))
            question = (
                f"Which unit is the list in? It names none. A size of it would be {size} {own}, "
                f"beside stock of {format_size(stock, self.notation)}."
            )
            answers = {f"{size} {unit}": unit for unit in likely} | {f"Really {size} {own}": own}
            raise Unclear(question, answers, is_absurd=is_large and bool(likely))

    def ask_list_unit(self, stock: Fraction, is_typed: bool) -> None:
        """Only the saw names a unit, which says little: a blade of 1/8" cuts millimetres too."""
        shortest, longest = USUAL_BARS
        likely = [unit for unit in _USUAL_UNITS["length"] if shortest <= stock * UNITS[unit].factor <= longest]
        size = format_size(stock, Notation(decimal_mark=self.notation.decimal_mark))
        raise Unclear(
            "The saw has a unit, but the list and the stock name none. Which unit are they in?",
            {f"Bars of {size} {unit}": unit for unit in likely or _USUAL_UNITS["length"]},
            is_absurd=is_typed or (bool(likely) and self.notation.unit not in likely),
        )

    def check_stock(self, text: str, is_offcut: bool) -> None:
        """Ask about the size of a bar or of an offcut."""
        self._check_is_one(text, is_offcut)
        size = parse_size(text, self.notation)
        self._check_feet(text, size, is_bar=not is_offcut)
        least = self.smallest * _SHORT_OFFCUT if is_offcut else max(self.smallest, self.largest * _SHORT_BAR)
        if size > self._most_stock():
            self._ask_unit(text, "is very large beside this list's sizes", self.smallest, self._most_stock(), True)
        elif 0 < size < least:
            self._ask_unit(
                text, "is very small beside this list's sizes", max(least, self.smallest), self._most_stock(), False
            )

    def check_loss(self, text: str, usual: tuple[str, str]) -> None:
        """Ask about a saw width or a trim, which is `usual` between these millimetres."""
        if self.notation.unit:
            least, most = (Fraction(limit) / UNITS[self.notation.unit].factor for limit in usual)
            if parse_size(text, self.notation) > most:
                self._ask_unit(text, "is unusually wide", least, most, True)

    def check_rest(self, text: str) -> None:
        """Ask about the length from which a rest is kept."""
        size = parse_size(text, self.notation)
        self._check_feet(text, size, is_bar=False)
        if size > self._most_stock():
            self._ask_unit(text, "is longer than any rest", self.smallest * _SHORT_OFFCUT, self._most_stock(), False)

    def _most_stock(self) -> Fraction:
        most = self.largest * _MANY_PIECES[self.notation.measure]
        is_length = self.notation.unit and self.notation.measure == "length"
        return max(most, USUAL_BARS[1] / UNITS[self.notation.unit].factor) if is_length else most

    def _check_feet(self, text: str, size: Fraction, is_bar: bool) -> None:
        if self.notation.style == "feet and inches" and not unit_of(text) and 0 < size <= _MOST_FEET:
            question = f"The list is in feet and inches. Is {text} in feet, or in inches?"
            answers = {f"{text} feet": f"{text} ft", f"{text} inches": f"{text} in"}
            raise Unclear(question, answers, is_absurd=is_bar and size < self.largest)

    def _ask_unit(self, text: str, why: str, least: Fraction, most: Fraction, always: bool) -> None:
        """Offer each unit in which the number is within these bounds. Without one, ask only if `always`."""
        own = self.notation.unit
        if not own or unit_of(text):
            return
        meant = [f"{text} {unit}" for unit in _USUAL_UNITS[self.notation.measure] if unit != own]
        likely = [answer for answer in meant if least <= parse_size(answer, self.notation) <= most]
        if likely or always:
            answers = {answer: answer for answer in likely} | {f"Really {text} {own}": f"{text} {own}"}
            raise Unclear(f"{text} {own} {why}. {'What do you mean?' if likely else 'Is that right?'}", answers)

    def _check_is_one(self, text: str, is_offcut: bool) -> None:
        """`950 830` may be two sizes, or one with a thousands mark; `6 000` and `745,5` are one."""
        if not (several := _SEVERAL.fullmatch(text)):
            return
        numbers, unit = re.findall(_NUMBER, several[1]), several[2] or ""
        if any(re.match("0[0-9]", number) or not float(number) for number in numbers):
            return
        said = f"{len(numbers)} {'offcuts' if is_offcut else 'sizes'}: {' and '.join(numbers)}"
        answers = {said: "; ".join(number + unit for number in numbers)}
        with suppress(InputError):
            whole, before, after = parse_size(text, self.notation), len(numbers[0]), len(numbers[-1])
            if "," in text:
                is_plain = before < 2 or after < (3 if self.notation.decimal_mark == "," else 2)
            else:
                is_plain = before < 3 and whole <= self._most_stock()
            if is_plain:
                return
            one = f"{decimal_text(whole)} {self.notation.unit}".strip()
            if self.notation.decimal_mark == "," and re.search(r"\.[0-9]{3}\b", one):
                one = re.sub(r"\.[0-9]{3}", r"\g<0>0", one)  # with three decimals it would be asked about again
            answers[f"One of {format_size(whole, self.notation)}"] = one
        raise Unclear(f"“{text}” could be one size or several. What do you mean?", answers)


def check_semicolons(text: str, notation: Notation) -> None:
    """Ask about a text that is no size, if it is several with no semicolon between them: `4', 8'`."""
    for gap in _GAPS:
        with suppress(InputError):
            parts = [part.strip() for part in re.split(gap, text)]
            if len(parts) > 1 and all(parse_size(part, notation) for part in parts):
                break
    else:
        return
    question = f"“{text}” is not one size. Put a semicolon between several."
    raise Unclear(question, {"; ".join(parts): "; ".join(parts)}, is_absurd=True)
