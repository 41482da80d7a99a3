"""Rows whose size is no number: ruled lines, notes, formulas filled down, and pieces that are not finished."""

import re
from itertools import islice

from ...files.table import Row, cell_at
from ...values.cells import count_in, is_like_material, pair_in, size_in
from ..header_rows import is_placeholder
from ..meanings.layout import Layout
from ..phrases import is_remark
from ..tables.region import Region
from .entry import Entry, Skip
from .oddities import heads_longer_pieces

_RULE = re.compile(r"[-=_*~+:─═— ]{3,}")
_HAS_WORD = re.compile(r"[^\W_]")
_NOTHING = re.compile(r"[$€£]? ?(?:0(?:[.,]0*)?|-)? ?(?:[mc]?m|kg|[$€£%])?")
_UNCOMPUTED = re.compile(r"#[A-ZÀ-Я/¡¿0]+[!?]?|=.*")
_PARTICULAR = re.compile("date|proj|job|order", re.IGNORECASE)
_ADDED_SIZES = re.compile(r"\d ?[a-z]{0,2} ?\+ ?\d")  # as in `Rail 510 + 465 oak`, which is no heading
_NEAR_ROWS, _TOP_ROWS = 20, 100


class Sizeless:
    """Tells what such rows are, in one table."""

    def __init__(self, region: Region, layout: Layout, width: int) -> None:
        self.region, self.layout, self.width = region, layout, width
        self.rows, self.size = region.table.rows, layout.size.indices[0]
        self.is_typed = region.table.separator == "list"
        numbering = (column for column in layout.columns if column.title.role == "position" or column.is_running)
        self.positions = {column.index for column in numbering if column not in layout.quantity.columns}

    def is_filled_down(self, entry: Entry, row: Row) -> bool:
        """Whether it holds only what formulas make of empty cells: zeros, errors, and perhaps its position."""
        cells = [cell for column, cell in enumerate(row) if cell and column not in self.positions]
        if not cells or self.width < 2 or not all(_NOTHING.fullmatch(c) or _UNCOMPUTED.fullmatch(c) for c in cells):
            return False
        if len(cells) == 1:
            return not cells[0].isalpha() and not entry.size.strip("0")  # a unit alone heads a block
        return not (_UNCOMPUTED.fullmatch(entry.size) and self._has_item_below(entry))

    def is_a_section(self, entry: Entry, row: Row) -> bool:
        """Whether it holds only a text such as `38x89`, where the other rows have a size and a quantity."""
        below = next(filter(any, self.rows[self._place(entry) + 1 : self._place(entry) + _NEAR_ROWS]), [])
        is_alone = entry.quantity == "" and sum(map(bool, row)) == 1 and size_in(cell_at(below, self.size)) is not None
        return is_alone and heads_longer_pieces(entry.size, cell_at(below, self.size))

    def why_skipped(self, entry: Entry, row: Row) -> Skip | None:
        """Return why the row holds no piece, unless it may."""
        if (entry.quantity or "").isdecimal() and entry.label and not entry.total:
            return None
        if self._is_ruled(entry):
            return Skip.RULE
        if entry.total == "whole":
            return Skip.TOTAL
        filled = [column for column, cell in enumerate(row) if cell]
        has_numbers = any(size_in(row[column]) for column in filled)
        if has_numbers and len(filled) == 1 and filled[0] in self.positions:
            return Skip.POSITION
        if has_numbers and self._only_adds_details(entry, filled):
            return Skip.DETAILS
        is_note = self._is_a_remark(entry, row[filled[0]], has_numbers)
        if is_note is None:
            is_note = not has_numbers and self._is_a_text(entry, row, filled)
        return Skip.NOTE if is_note and not self._is_unfinished(entry) else None

    def _is_ruled(self, entry: Entry) -> bool:
        is_blank = not _HAS_WORD.search(entry.text) and self.width > 1 and len(set(entry.text) - set(" |")) < 3
        return is_blank or all(map(_RULE.fullmatch, (entry.size, entry.quantity or entry.size, entry.label or "---")))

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
        is_last = not any(map(any, rows[place + 1 : place + 2]))
        is_a_footnote = is_last and (bool(entry.size) or len(text.split()) > 2)
        around = (self.region.header.body, place - 1, place - 1 if is_last else place + 1)
        return not is_a_footnote and all(size_in(cell_at(rows[other], self.size)) for other in around)

    def _is_a_remark(self, entry: Entry, first: str, has_numbers: bool) -> bool | None:
        """Return None unless it reads like one. In a single column, `Rail: 2400` reads so and is none."""
        if count_in(entry.quantity or "") or not (is_remark(first) or (is_remark(entry.size) and not has_numbers)):
            return None
        return self.width > 1 or not re.fullmatch(r".*: *[-\d].*", first) or bool(_PARTICULAR.match(first))

    def _is_a_text(self, entry: Entry, row: Row, filled: list[int]) -> bool:
        """Whether a row with no numbers is a title, a heading or a sentence, and not a piece with bad cells."""
        first, place = row[filled[0]], self._place(entry)
        if (entry.quantity and len(filled) > 1) or (self.is_typed and _ADDED_SIZES.search(first)):
            return False
        if self.is_typed and len(row) == 1 and is_like_material(first):
            return bool(re.search(r"[^\W\d_]{3}", first))
        is_title = not self.layout.has_names and not self._has_item_above(place)
        if entry.size and (filled != [0] or re.match(r"\W*\d|#", first)):
            return is_title and not re.match(r"\W*\d", entry.size)
        return self._stands_out(first, place, is_alone=len(filled) == 1) or (
            is_title and not re.search(r"\d{3}$", first)
        )

    def _stands_out(self, text: str, place: int, is_alone: bool) -> bool:
        is_a_line_of_words = self.is_typed and not re.search(r"\d", text) and len(text) > 4
        is_a_sentence = place > 0 and not any(self.rows[place - 1]) and len(text.split()) > 2
        lacks_a_count = bool(self.layout.quantity.columns)
        return lacks_a_count or (is_alone and is_like_material(text)) or is_a_line_of_words or is_a_sentence

    def _place(self, entry: Entry) -> int:
        return entry.place - self.region.first_place

    def _has_item_above(self, place: int) -> bool:
        cells = (cell_at(row, self.size) for row in islice(self.rows, place))
        return place > _TOP_ROWS or any(size_in(cell) or pair_in(cell) for cell in cells)

    def _has_item_below(self, entry: Entry) -> bool:
        below = self.rows[self._place(entry) + 1 : self._place(entry) + _NEAR_ROWS]
        return any((size := size_in(cell_at(row, self.size))) and size.value for row in below)
