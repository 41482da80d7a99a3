"""A row's size and quantity as text, where they are made of several cells or lie inside one.

What cannot be worked out is returned as it is written, to be named as a bad cell.
"""

import math
from fractions import Fraction

from ....decimals import decimal_text
from ....errors import InputError
from ...files.table import Row, Stored, cell_at
from ...values.cells import count_in
from ...values.lengths_in_text import DASHED, FORMS, length_in
from ...values.measures import UNITS, Size, readings
from ..meanings.layout import Layout
from ..tables.formulas import ACROSS, ADDED, EACH, IN_SETS, TOGETHER

_DASHES = "-–—"
_WHOLE_IN = {"cm": 100, "in": 12}  # a total that is less than its size is in metres or feet; else 1000


def size_text(row: Row, layout: Layout) -> tuple[str, Row]:
    """Return the size, and the row with a text's length taken out of it."""
    form, cells = layout.size.form, [cell_at(row, index) for index in layout.size.indices]
    if form in FORMS and (found := length_in(cells[0], form)):
        index = layout.size.indices[0]
        return found.size, row if form == DASHED else [*row[:index], found.rest, *row[index + 1 :]]
    if form == ACROSS:
        return layout.size.columns[0].name if any(cells) else "", row
    if form in (EACH, TOGETHER):
        return next((cell for cell in cells if cell.strip(_DASHES)), ""), row
    made = {"+": _in_parts, "/": _share, ADDED: _added}.get(form)
    return made(cells, layout) if made else cells[0], row


class Counter:
    """Works out the quantity of one row after another."""

    def __init__(self, layout: Layout, blank: str | None) -> None:
        self._form, self._indices, self._blank = layout.quantity.form, layout.quantity.indices, blank
        self._above = [""] * len(self._indices)
        self.needs_work = bool(self._form) or blank == "above"

    def quantity_text(self, row: Row, size: str, unit: str) -> str | None:
        """Return the quantity: None where the list has none, and "" for an empty one."""
        cells = [cell_at(row, index) for index in self._indices]
        if self._form in ("", "*") and size and self._blank == "above":
            cells = self._above = [cell or above for cell, above in zip(cells, self._above, strict=True)]
        if not self._form:
            return cells[0] if cells else None
        if self._form in FORMS:
            return found.size if (found := length_in(cells[0], self._form)) else cells[0]
        if self._form == "/":
            return _times(size, cells[0], unit)
        return self._worked_out(cells) if size or any(cell.strip(_DASHES) for cell in cells) else ""

    def _worked_out(self, cells: list[str]) -> str:
        """An empty term is 0. An empty factor leaves the quantity empty, unless the user says that it is 1."""
        terms = {"*": 0, IN_SETS: len(cells) - 1}.get(self._form, len(cells))
        if not all(cells[terms:]) and not (self._blank == "one" and any(cells)):
            return ""
        cells = [cell or ("0" if place < terms else "1") for place, cell in enumerate(cells)]
        counts = [count for cell in cells if (count := count_in(cell if cell.strip(_DASHES) else "0")) is not None]
        if len(counts) < len(cells):
            return f" {self._form if self._form in '*-' else '+'} ".join(cells)
        if self._form == "-":
            return str(max(counts[0] - sum(counts[1:]), 0))
        return str((sum(counts[:terms]) if terms else 1) * math.prod(counts[terms:]))


def _added(cells: list[str], layout: Layout) -> str:
    """Each term has the unit in its cell, else that of its column, else that of the first."""
    filled = [(cell, c) for cell, c in zip(cells, layout.size.columns, strict=True) if cell.strip(_DASHES)]
    if not cells[0] or len(filled) < 2:
        return cells[0]
    terms = [(size, size.unit or column.title.unit) for cell, column in filled if (size := _only_reading(cell))]
    unit = terms[0][1] if terms else ""
    if len(terms) < len(filled) or not all(_are_alike(own, unit) for _, own in terms):
        return " + ".join(cell for cell, _ in filled)
    total = sum((s.value * (UNITS[own].factor / UNITS[unit].factor if own else 1) for s, own in terms), Fraction())
    return Stored(f"{decimal_text(total, 5)} {terms[0][0].unit}".strip())


def _are_alike(own: str, unit: str) -> bool:
    return not own or (bool(unit) and UNITS[own].measure == UNITS[unit].measure)


def _in_parts(cells: list[str], layout: Layout) -> str:
    if not any(cells):
        return ""
    if layout.size.columns[0].title.unit == "m":
        return f"{cells[0] or 0} m {cells[1] or 0} cm"
    feet, *inches = cells if layout.size.has_feet else ["", *cells]
    whole, fraction = (*(cell.rstrip('"') for cell in inches), "")[:2]
    if fraction.isdecimal():
        fraction = f"{fraction}/16" if int(fraction[:9]) else ""
    text = " ".join(filter(None, (whole, fraction))) or "0"
    return f"{feet.rstrip(chr(39)) or 0}'-{text}\"" if layout.size.has_feet else text


def _only_reading(text: str) -> Size | None:
    try:
        with_point, with_comma = readings(text)
    except InputError:
        return None
    if isinstance(text, Stored) or with_comma in (None, with_point):
        return with_point
    return None if with_point else with_comma


def _share(cells: list[str], layout: Layout) -> str:
    total, quantity = cells
    whole, count = _only_reading(total), count_in(quantity)
    if not whole or not count:
        return total if not total or not quantity or count == 0 else f"{total} ÷ {quantity}"
    return Stored(f"{decimal_text(whole.value / count, 5)} {whole.unit}".strip())


def _times(size: str, total: str, unit: str) -> str:
    """Return how many pieces of a size make a total. Of two readings of a number, only one can come out whole."""
    try:
        pairs = [(one, whole) for one, whole in zip(readings(size), readings(total), strict=True) if one and whole]
    except InputError:
        return total
    for one, whole in (pair for pair in pairs if pair[0].value):
        ratio = whole.value / one.value
        if whole.unit and (own := one.unit or unit):
            ratio *= UNITS[whole.unit].factor / UNITS[own].factor
        elif ratio < Fraction(99, 100):
            ratio *= _WHOLE_IN.get(one.unit or unit, 1000)
        if math.isclose(round(ratio), ratio, rel_tol=1e-3):
            return str(round(ratio))
    return f"{total} ÷ {size}"
