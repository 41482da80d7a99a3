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
from ..tables.formulas import ADDED, IN_SETS

_DASHES = "-–—"
_WHOLE_IN = {"cm": 100, "in": 12}  # a total that is less than its size is in metres or feet; else 1000


def size_text(row: Row, layout: Layout) -> tuple[str, Row]:
    """Return the size, and the row with a text's length taken out of it."""
    form, cells = layout.size.form, [cell_at(row, index) for index in layout.size.indices]
    if form == "+":
        return _in_parts(cells, layout), row
    if form == "/":
        return _share(*cells), row
    if form == ADDED:
        return _added(cells, layout), row
    found = length_in(cells[0], form) if form in FORMS else None
    if found is None or form == DASHED:
        return found.size if found else cells[0], row
    index = layout.size.indices[0]
    return found.size, [*row[:index], found.rest, *row[index + 1 :]]


class Counter:
    """Works out the quantity of one row after another."""

    def __init__(self, layout: Layout, blank: str | None) -> None:
        self._form, self._indices, self._blank = layout.quantity.form, layout.quantity.indices, blank
        self._above = [""] * len(self._indices)

    def quantity_text(self, row: Row, size: str, unit: str) -> str | None:
        """Return the quantity: None where the list has none, and "" for an empty one."""
        cells = [cell_at(row, index) for index in self._indices]
        if self._form == "/":
            return _times(size, cells[0], unit)
        if self._form == IN_SETS:
            return _in_sets(cells[:-1], cells[-1] or "1" * (self._blank == "one")) if size or any(cells) else ""
        if self._form in ("", "*"):
            if size and self._blank == "above":
                cells = self._above = [cell or above for cell, above in zip(cells, self._above, strict=True)]
            if not self._form:
                return cells[0] if cells else None
            if not all(cells) and not (any(cells) and self._blank == "one"):
                return ""
        elif not any(cell.strip(_DASHES) for cell in cells):
            return "0" if size else ""
        counts = [count_in(cell) if cell.strip(_DASHES) else int(not cell and self._form == "*") for cell in cells]
        whole = [count for count in counts if count is not None]
        if len(whole) < len(counts):
            return f" {self._form if self._form in '*-' else '+'} ".join(cell or "0" for cell in cells)
        if self._form == "-":
            return str(max(whole[0] - sum(whole[1:]), 0))
        return str(math.prod(whole) if self._form == "*" else sum(whole))


def _in_sets(terms: list[str], sets: str) -> str:
    counts = [count_in(cell) if cell.strip(_DASHES) else 0 for cell in (*terms, sets)]
    whole = [count for count in counts if count is not None]
    if len(whole) < len(counts):
        return f"({' + '.join(cell or '0' for cell in terms)}) * {sets}"
    return str(sum(whole[:-1]) * whole[-1]) if sets else ""


def _added(cells: list[str], layout: Layout) -> str:
    """Each term has the unit in its cell, else that of its column, else that of the first."""
    filled = [(cell, c) for cell, c in zip(cells, layout.size.columns, strict=True) if cell.strip(_DASHES)]
    if not cells[0] or len(filled) < 2:
        return cells[0]
    terms = [(size, size.unit or column.title.unit) for cell, column in filled if (size := _only_reading(cell))]
    unit = terms[0][1] if terms else ""
    is_alike = all(not own or (unit and UNITS[own].measure == UNITS[unit].measure) for _, own in terms)
    if len(terms) < len(filled) or not is_alike:
        return " + ".join(cell for cell, _ in filled)
    total = sum((s.value * (UNITS[own].factor / UNITS[unit].factor if own else 1) for s, own in terms), Fraction())
    return Stored(f"{decimal_text(total, 5)} {terms[0][0].unit}".strip())


def _in_parts(cells: list[str], layout: Layout) -> str:
    if not any(cells):
        return ""
    if layout.size.columns[0].title.unit == "m":
        return f"{cells[0] or 0} m {cells[1] or 0} cm"
    feet, *inches = cells if layout.has_feet else ["", *cells]
    whole, fraction = (*(cell.rstrip('"') for cell in inches), "")[:2]
    if fraction.isdecimal():
        fraction = f"{fraction}/16" if int(fraction[:9]) else ""
    text = " ".join(filter(None, (whole, fraction))) or "0"
    return f"{feet.rstrip(chr(39)) or 0}'-{text}\"" if layout.has_feet else text


def _only_reading(text: str) -> Size | None:
    try:
        with_point, with_comma = readings(text)
    except InputError:
        return None
    return (
        with_point
        if isinstance(text, Stored) or with_comma in (None, with_point)
        else None
        if with_point
        else with_comma
    )


def _share(total: str, quantity: str) -> str:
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
