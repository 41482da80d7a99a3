"""Rows whose size is no number: ruled lines, notes, formulas filled down, and pieces that are not finished."""

import re
from itertools import islice

from ...files.table import Row, cell_at
from ...values.cells import count_in, is_like_material, pair_in, size_in
from ..header_rows import is_placeholder
from ..meanings.layout import Layout
from ..phrases import is_remark
from ..tables.region import Region
from .entry import NOTE, TOTAL, Entry

_RULE = re.compile(r"[-=_*~+:─═—]{3,}")
_HAS_WORD = re.compile(r"[^\W_]")
_NOTHING = re.compile(r"[$€£]? ?(?:0(?:[.,]0*)?|-)? ?(?:[mc]?m|kg|[$€£%])?")
_UNCOMPUTED = re.compile(r"#[A-ZÀ-Я/¡¿0]+[!?]?|=.*")


class Sizeless:
    """Tells what such rows are, in one table."""

    def __init__(self, region: Region, layout: Layout, width: int) -> None:
        self.region, self.layout, self.width = region, layout, width
        self.rows, self.size = region.table.rows, layout.size.indices[0]
        self.is_typed = region.table.separator == "list"
        self.positions = {
            c.index
            for c in layout.columns
            if (c.title.role == "position" or c.is_running) and c not in layout.quantity.columns
        }

    def is_filled_down(self, entry: Entry, row: Row) -> bool:
        """Whether it holds only what formulas make of empty cells: zeros, errors, and perhaps its position."""
        cells = [cell for column, cell in enumerate(row) if cell and column not in self.positions]
        is_void = all(_NOTHING.fullmatch(cell) or _UNCOMPUTED.fullmatch(cell) for cell in cells)
        is_void = is_void and not (len(cells) == 1 and cells[0].isalpha())  # a unit alone heads a block
        is_broken = bool(_UNCOMPUTED.fullmatch(entry.size)) and self._has_item_below(entry)
        return (
            bool(cells)
            and is_void
            and not is_broken
            and (self.width > 1 and (len(cells) > 1 or not entry.size.strip("0")))
        )

    def why_skipped(self, entry: Entry, row: Row) -> str:
        """Return why the row holds no piece, or "" if it may."""
        shown = (entry.size, entry.quantity or entry.size, entry.label or "---")
        is_blank = not _HAS_WORD.search(entry.text) and self.width > 1 and len(set(entry.text) - set(" |")) < 3
        if is_blank or all(map(_RULE.fullmatch, shown)):
            return "a ruled line"
        if entry.total == "whole":
            return TOTAL
        filled = [column for column, cell in enumerate(row) if cell]
        numbered = [k for k in filled if size_in(row[k])]
        if len(filled) == 1 and numbered and numbered[0] in self.positions:
            return "has only its position number"
        has_numbers = bool(numbered) and (len(filled) > 1 or numbered[0] not in self.positions)
        if has_numbers and self._only_adds_details(entry, filled):
            return "details of the row above"
        return NOTE if self._is_note(entry, row, filled, has_numbers) and not self._is_unfinished(entry) else ""

    def _only_adds_details(self, entry: Entry, filled: list[int]) -> bool:
        """Whether it fills only columns that are carried along, as a second line for the other end's angle does."""
        above = self.rows[self._place(entry) - 1]
        carried = {column.index for column in self.layout.carried}
        return not entry.total and all(k in carried and cell_at(above, k) for k in filled) and self.layout.has_names

    def _is_unfinished(self, entry: Entry) -> bool:
        """Whether a row with no numbers is an item all the same: it stands among items, in a list with no headings."""
        if is_placeholder(entry.size):
            return True
        text, rows, place = entry.size or entry.label, self.rows, self._place(entry)
        if not text or is_remark(text) or is_like_material(text) or entry.total or not self.layout.has_names:
            return False
        is_last = place + 1 == len(rows) or not any(rows[place + 1])
        if is_last and (entry.size or len(text.split()) > 2):  # a footnote
            return False
        around = (self.region.header.body, place - 1, place - 1 if is_last else place + 1)
        return all(size_in(cell_at(rows[other], self.size)) for other in around)

    def _is_note(self, entry: Entry, row: Row, filled: list[int], has_numbers: bool) -> bool:
        first, place = row[filled[0]], self._place(entry)
        if (is_remark(first) or (is_remark(entry.size) and not has_numbers)) and not count_in(entry.quantity or ""):
            is_particular = re.match(r"(?i)date|proj|job|order", first)
            return self.width > 1 or not re.fullmatch(r".*: *[-\d].*", first) or bool(is_particular)
        if has_numbers or (entry.quantity and len(filled) > 1):
            return False
        if self.is_typed and len(row) == 1 and is_like_material(first):
            return bool(re.search(r"[^\W\d_]{3}", first))
        is_title = not self.layout.has_names and not self._has_item_above(place)
        if entry.size and (len(filled) > 1 or re.match(r"\W*\d|#", first) or filled[0] > 0):
            return is_title and not re.match(r"\W*\d", entry.size)
        if self.layout.quantity.columns or (len(filled) == 1 and is_like_material(first)):
            return True
        if self.is_typed and not re.search(r"\d", first) and len(first) > 4:
            return True
        if place and not any(self.rows[place - 1]) and len(first.split()) > 2:
            return True
        return is_title and not re.search(r"\d{3}$", first)

    def _place(self, entry: Entry) -> int:
        return entry.place - self.region.first_place

    def _has_item_above(self, place: int) -> bool:
        cells = (cell_at(row, self.size) for row in islice(self.rows, place))
        return place > 100 or any(size_in(cell) or pair_in(cell) for cell in cells)

    def _has_item_below(self, entry: Entry) -> bool:
        below = self.rows[self._place(entry) + 1 : self._place(entry) + 20]
        return any((size := size_in(cell_at(row, self.size))) and size.value for row in below)
