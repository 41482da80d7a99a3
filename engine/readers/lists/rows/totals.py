"""Rows that add up other rows, told by their words and by their sums. Floats will do for that."""

import math
import re
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from ...values.numerals import fold
from ..phrases import names_a_part, total_word, without_total_word
from .entry import Amount, Doubt, Entry, Skip
from .findings import Finding, Rows

_SURE_ROWS = 3  # fewer add up to the next one by chance too often
_SURE_UNCOUNTED_ROWS = 5  # where there is no quantity to bear the sum out
_DUST = 1e-3  # by which a sum in metres may differ from that in millimetres
_ROUNDING = 0.01  # by which a sum of unrounded sizes may differ from that of the rounded ones
_MARK = re.compile(r"[^\W\d]{0,3}\W?\d+\w?|\w")
_DIGITS = re.compile(r"\d+")
_NEW_BLOCK = (Skip.TOTAL, Skip.HEADER, Skip.HEADING, Skip.NOTE, Skip.LEFT_OUT)

_Found = Skip | Doubt | None


class _Figures(NamedTuple):
    """A row that may be a total, under the item above it."""

    entry: Entry
    size: float | None
    quantity: int | None
    is_complete: bool  # it would do as an item
    is_last: bool  # of its block


def totals(rows: Rows) -> Iterator[Finding]:
    """Find the totals. One that would also do as an item is left to the user, unless its words and sums agree."""
    return _Sums(by_sums_alone=True).findings(rows)


def marked_totals(rows: Rows) -> Iterator[Finding]:
    """Find those that have a word for it, or lack the material. Round lengths of stock add up by chance too often."""
    return _Sums(by_sums_alone=False).findings(rows)


class _Sums:
    """Running sums of the items, from each place at which a total might start to count."""

    def __init__(self, by_sums_alone: bool) -> None:
        self._by_sums_alone = by_sums_alone
        self._now = (0, 0.0, 0.0, 0)  # rows, sizes, sizes times quantities, quantities
        self._starts: dict[object, tuple[int, float, float, int]] = {"list": self._now}
        self._pieces_at_starts, self._latest = {0}, 0.0
        self._material_start = self._now
        self._above = Entry(-1, 0)
        self._largest = self._last_size = 0.0
        self._has_bare_totals = False
        self._after_one_row: list[tuple[Entry, bool]] = []  # rows that are the total of one, and whether they differ
        self._total_labels: set[str] = set()

    def findings(self, rows: Rows) -> Iterator[Finding]:
        restarts = _restarts(rows.entries)
        for amount, following in zip(rows.amounts, [*rows.amounts[1:], None], strict=False):
            entry = amount.entry
            for cause in restarts.get(entry.place, ()):
                self._restart(cause)
            is_last = following is None or following.entry.place != entry.place + 1
            if (is_last or self._may_match(amount)) and (found := self._judge(amount, is_last)):
                yield entry, found
                self._restart(Skip.TOTAL)
            elif entry.fault is None and entry.doubt is None and amount.quantity:
                self._add(amount)
        yield from self._subtotals_of_one_row()

    def _add(self, amount: Amount) -> None:
        entry, _, size, quantity, _, _ = amount
        if entry.material and entry.material != self._above.material:
            self._material_start = self._now
        rows, sizes, products, pieces = self._now
        self._now = (rows + 1, sizes + size, products + size * quantity, pieces + quantity)
        self._above, self._last_size = entry, size
        if size > self._largest:
            self._largest = size
        if self._after_one_row and self._after_one_row[-1][0] is entry:
            self._restart("one row")

    def _restart(self, cause: object) -> None:
        """Begin a new block here, in place of the last one that began for this cause."""
        self._starts[cause], self._latest = self._now, self._now[1]
        self._pieces_at_starts = {start[3] for start in self._starts.values()}

    def _may_match(self, amount: Amount) -> bool:
        """A quick test, which every row that is a sum passes unless it is the last of its block."""
        entry, _, size, quantity, is_counted, is_complete = amount
        if entry.total or not is_complete:
            return True
        if is_counted:
            pieces = self._now[3] - quantity
            return pieces in self._pieces_at_starts or pieces == self._material_start[3]
        sizes = self._now[1] - (1 + _DUST) * size  # the latest start must lie beyond this
        return sizes < self._latest or sizes < self._material_start[1]

    def _judge(self, amount: Amount, is_last: bool) -> _Found:
        entry, above = amount.entry, self._above.material
        if entry.use is not None or not (
            amount.magnitude or amount.is_complete or not entry.size or total_word(entry.size)
        ):
            return None
        count = amount.quantity if amount.is_counted else None
        row = _Figures(entry, amount.magnitude or None, count, amount.is_complete, is_last)
        if entry.total:
            found = self._named(row)
        elif not self._by_sums_alone and (entry.material or not above):
            return None
        elif entry.label or (above and above != entry.material and above in entry.material):
            found = self._labelled(row)
        else:
            found = self._unnamed(row)
        return self._noted(found, row)

    def _noted(self, found: _Found, row: _Figures) -> _Found:
        if found is Skip.TOTAL and not row.entry.total:
            self._has_bare_totals = True
        elif isinstance(found, Doubt):
            self._total_labels.add(_first_word(row.entry))
        return Doubt.LIKELY_TOTAL if found is Doubt.TOTAL and not row.is_complete else found

    def _subtotals_of_one_row(self) -> Iterator[Finding]:
        """They show only by a label that comes back on other totals."""
        labels = Counter(_first_word(entry) for entry, differs in self._after_one_row if differs)
        for entry, differs in self._after_one_row:
            if _first_word(entry) in self._total_labels or (differs and labels[_first_word(entry)] > 1):
                yield entry, Doubt.TOTAL

    def _named(self, row: _Figures) -> _Found:
        """Judge a row that has a word such as `Total`."""
        entry, size, quantity, is_complete, _ = row
        if entry.total == "whole":
            return Skip.TOTAL if self._is_borne_out(row) else Doubt.LIKELY_TOTAL
        if total_word(entry.size) or (size, quantity) == (None, None) or self._added_up(row) > 1:
            return Skip.TOTAL
        if not self._added_up(row, _ROUNDING):
            return Doubt.LIKELY_TOTAL if size and not is_complete else None
        own = {without_total_word(text) for text in (entry.material, entry.label) if total_word(text)}
        if not is_complete or own & self._names_above():
            return Skip.TOTAL  # `Subtotal IPE200`, even of one row
        return Doubt.LIKELY_TOTAL if self._added_up(row, _DUST) else Doubt.TOTAL

    def _is_borne_out(self, row: _Figures) -> bool:
        """No material is called `Grand total`, though a part might be."""
        if not row.is_complete or total_word(row.entry.material) == "whole" or self._added_up(row, _DUST):
            return True
        size = row.size or 0
        pieces = round(size) if row.quantity is None else row.quantity  # `Total: 8` under a typed list
        return (row.is_last and size > self._largest > 0) or self._added_up(
            row._replace(size=None, quantity=pieces)
        ) > 0

    def _labelled(self, row: _Figures) -> _Found:
        """A label that is not known as that of a total may still be one."""
        entry, size, quantity, is_complete, is_last = row
        if not size or not self._last_size:
            return None
        if is_complete and is_plainly_a_part(entry.label, self._above.label):
            return Doubt.TOTAL if quantity and self._added_up(row) >= _SURE_ROWS else None
        rows = self._added_up(row, _DUST if is_complete else _ROUNDING)
        if not rows and is_last and size > self._largest:
            return Doubt.TOTAL if self._added_up(row._replace(quantity=None)) >= _SURE_ROWS else None
        return self._labelled_sum(row, rows) if rows else None

    def _labelled_sum(self, row: _Figures, rows: int) -> _Found:
        entry, names = row.entry, self._names_above()
        group = re.split(r" ?[:(]", fold(entry.label))[0]
        if group != fold(entry.label) and group in names:
            return Skip.TOTAL  # `W10X22: 2`
        if rows > 1:
            return Doubt.TOTAL
        if not row.is_complete:
            return Doubt.TOTAL if self._differs_from_above(row) else None
        names_its_group = any(
            name in fold(entry.text) for name in names - {fold(entry.material), fold(self._above.label)}
        )
        if names_its_group or self._is_a_rare_product(row):
            return Doubt.TOTAL
        self._after_one_row.append((entry, self._differs_from_above(row)))
        return None

    def _unnamed(self, row: _Figures) -> _Found:
        """Judge a row with no label. It stands out if the row above has one, or a material that it lacks."""
        lacks_material = bool(self._above.material and not row.entry.material)
        stands_out, rows = lacks_material or bool(self._above.label), self._added_up(row)
        if row.is_complete and not stands_out:
            return self._like_the_others(row, rows)
        if rows == 1 and row.size and stands_out:
            return self._after_one(row, lacks_material)
        if rows < 2:
            roughly = self._added_up(row, _ROUNDING) if row.size else 0
            is_of_one = roughly and not row.is_complete and self._differs_from_above(row)
            return Doubt.TOTAL if roughly > 1 or is_of_one else None
        is_sure = (row.is_last or lacks_material) if row.quantity else row.is_last and rows >= _SURE_ROWS
        return Skip.TOTAL if is_sure or not row.is_complete else Doubt.LIKELY_TOTAL

    def _like_the_others(self, row: _Figures, rows: int) -> _Found:
        if rows == 1 and row.entry.material != self._above.material and self._differs_from_above(row):
            self._after_one_row.append((row.entry, True))
        if row.is_last and rows >= (_SURE_UNCOUNTED_ROWS if row.quantity is None else _SURE_ROWS):
            return Doubt.LIKELY_TOTAL
        return Doubt.TOTAL if rows > 1 or (rows and self._is_a_rare_product(row)) else None

    def _after_one(self, row: _Figures, lacks_material: bool) -> _Found:
        """It is the subtotal of one row, or a piece like it."""
        differs = self._differs_from_above(row)
        if self._has_bare_totals or (row.quantity and differs and lacks_material and self._above.label):
            return Skip.TOTAL
        return Doubt.LIKELY_TOTAL if differs and (row.quantity or not row.is_complete) else None

    def _is_a_rare_product(self, row: _Figures) -> bool:
        """Two of 600 over two of 1200 is common; four of 3420 over four of 13680 is not."""
        return (row.quantity or 0) >= _SURE_ROWS and (row.size or 0) > self._largest and self._differs_from_above(row)

    def _differs_from_above(self, row: _Figures) -> bool:
        return not math.isclose(row.size or 0, self._last_size, rel_tol=2 * _ROUNDING)

    def _names_above(self) -> set[str]:
        return {fold(name) for name in (self._above.material, self._above.label) if name}

    def _added_up(self, row: _Figures, tolerance: float = 0) -> int:
        """Return the number of rows in the longest block that has this row's figures as its sums; 0 if none has.

        With a tolerance, the size may also be in metres or in feet, if its quantity or its smallness bears that out.
        """
        size, quantity, longest = row.size, row.quantity, 0
        is_scaled = tolerance and (quantity is not None or (size or 0) * 10 < self._last_size or row.entry.total)
        for start in (*self._starts.values(), self._material_start) if (size, quantity) != (None, None) else ():
            if quantity in (None, self._now[3] - start[3]):
                sizes, products = self._now[1] - start[1], self._now[2] - start[2]
                sums = (sizes, products, products / 1000, products / 12) if is_scaled else (sizes, products)
                if size is None or any(math.isclose(size, total, rel_tol=tolerance or 1e-9) for total in sums):
                    longest = max(longest, self._now[0] - start[0])
        return longest


def _restarts(entries: list[Entry]) -> dict[int, list[object]]:
    """Return, by the place of each row that begins a block, the causes for which it does."""
    restarts, causes, table = {}, list[object](), 0
    for entry in entries:
        if entry.table != table:
            causes, table = [*causes, "table"], entry.table
        if entry.skipped is not None:
            causes = [cause for cause in causes if cause is not Skip.EMPTY and cause is not entry.skipped]
            causes += [entry.skipped] if entry.skipped in (*_NEW_BLOCK, Skip.EMPTY) else []
        elif causes:
            restarts[entry.place], causes = causes, []
    return restarts


def leading_totals(rows: Rows) -> Iterator[Finding]:
    """Find a first row that sums some rows under it, and likewise the row after those, as in an outline."""
    for table in rows.tables() if are_lengths_to_cut(rows) else ():
        pieces, place = table.pieces, 0
        while place < len(pieces) and (end := _end_of_what_it_sums(pieces, place)):
            yield pieces[place].entry, Doubt.LEADING_TOTAL
            place = end


def _end_of_what_it_sums(pieces: list[Amount], place: int) -> int | None:
    first, end = pieces[place], place + 1
    count, sizes, products = first.quantity, 0.0, 0.0
    if not first.entry.quantity or count < _SURE_ROWS:
        return None
    while count > 0 and end < len(pieces):
        size, times = pieces[end].magnitude, pieces[end].quantity
        sizes, products, count, end = sizes + size, products + size * times, count - times, end + 1
    is_by_chance = end <= _SURE_ROWS and not place and math.isclose(first.magnitude, sizes)
    is_sum = any(math.isclose(first.magnitude, total, rel_tol=_DUST) for total in (sizes, products, products / 1000))
    return end if is_sum and not count and not is_by_chance else None


def are_lengths_to_cut(rows: Rows) -> bool:
    """Weights and an instance's sizes may differ as they like; lengths to cut seldom do."""
    return not rows.region.table.capacity and rows.layout.size.columns[0].title.measure == "length"


def is_plainly_a_part(label: str, above: str) -> bool:
    """Whether a label is a mark like the one above, or is only the name of a part."""
    are_marks = bool(_MARK.fullmatch(label) and _MARK.fullmatch(above))
    if label.isalpha() and are_marks:  # `D` may follow `C`, but `T` or `計` sums it up
        are_marks = len(above) == 1 and abs(ord(label) - ord(above)) <= 3
    are_numbered_alike = _DIGITS.sub("", label) == _DIGITS.sub("", above) != label
    return are_marks or are_numbered_alike or (" " not in label and names_a_part(label))


def _first_word(entry: Entry) -> str:
    return fold(entry.label or entry.material).partition(" ")[0]
