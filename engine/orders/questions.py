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
from ..readers.items import Notation
from ..readers.values.measures import UNITS, format_size, parse_size, unit_of

_USUAL_UNITS = {"length": ("mm", "cm", "m", "in", "ft"), "weight": ("g", "kg", "t", "lb"), "volume": ("ml", "l", "m³")}
_LONG_BAR = 30_000  # mm: only coils and drums are longer
_MANY_PIECES = {"length": 20, "weight": 2000, "volume": 2000}  # of the largest size, in one bar or bin
_WIDEST = {"kerf": ("0.1", "25"), "trim": ("1", "200")}  # mm: the least and the most that is usual
_NUMBER = r"[0-9]+(?:\.[0-9]+)?"
_SEVERAL = re.compile(rf"({_NUMBER}(?:(?:\s*,\s*|\s+){_NUMBER})+)(\s*[^\W\d]+)?")


class Unclear(InputError):
    """A question about a typed size. `answers` maps what each answer says to the text that it puts in the field."""

    def __init__(self, question: str, answers: Mapping[str, str]) -> None:
        super().__init__(question)
        self.answers = dict(answers)


class Scale(NamedTuple):
    """The list against which a typed size is judged."""

    notation: Notation
    smallest: Fraction
    largest: Fraction

    def stock_size(self, text: str, is_offcut: bool) -> Fraction:
        """Read the size of a bar or of an offcut."""
        self._check_is_one(text, is_offcut)
        size = parse_size(text, self.notation)
        if not size:
            raise InputError("A size must be above zero.")
        least = self.smallest / 20 if is_offcut else self.smallest
        if size > self._most_stock():
            self._ask_unit(text, "is very large beside this list's sizes", self.smallest, self._most_stock(), True)
        elif size < least:
            self._ask_unit(text, "is smaller than anything in the list", self.smallest, self._most_stock(), False)
        return size

    def loss(self, text: str, name: str) -> Fraction:
        """Read the saw width or the end trim."""
        size = parse_size(text, self.notation)
        if self.notation.unit:
            least, most = (Fraction(limit) / UNITS[self.notation.unit].factor for limit in _WIDEST[name])
            if size > most:
                self._ask_unit(text, "is unusually wide", least, most, True)
        return size

    def shortest_rest(self, text: str) -> Fraction:
        """Read the length from which a rest is kept."""
        size = parse_size(text, self.notation)
        if size > self._most_stock():
            self._ask_unit(text, "is longer than any rest", self.smallest / 20, self._most_stock(), False)
        return size

    def _most_stock(self) -> Fraction:
        most = self.largest * _MANY_PIECES[self.notation.measure]
        is_length = self.notation.unit and self.notation.measure == "length"
        return max(most, _LONG_BAR / UNITS[self.notation.unit].factor) if is_length else most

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
