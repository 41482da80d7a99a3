"""Rows at the ends of a table that read as pieces, but may be its stock or a sum."""

import math
from collections.abc import Iterator
from itertools import pairwise

from ...values.cells import is_stock_length
from ..headers import title_of
from ..phrases import is_setting, names_a_part, speaks_of_stock
from ..tables.formulas import ACROSS
from .entry import Amount, Doubt, Entry, Skip
from .findings import Finding, Rows
from .totals import are_lengths_to_cut, is_plainly_a_part

_ENDS = 12  # rows, after a gap
_JOINED_ROWS = 3  # with no gap
_COMPARED_ROWS = 50
_GAP = 20  # times the nearest other size
_LONGER, _MUCH_LONGER, _FAR_LONGER = 1.25, 1.5, 2  # times the longest piece: stock is the first at least
_USUAL_BAR = 5000  # millimetres, at least
_SPARE_BARS = 1.3  # times as many as the pieces' length needs
_ROUGHLY = (0.7, 1.35)  # of the true sum: a total that is out of date, or has waste added
_MANY_MORE, _MANY = 10, 100  # times the largest quantity; pieces

_BETWEEN_BLOCKS = (Skip.EMPTY, Skip.NOTE, Skip.HEADER)


def footers(rows: Rows) -> Iterator[Finding]:
    """Find the rows of each table that follow its total, or are like the stock or the sum of the other rows."""
    if not are_lengths_to_cut(rows) or rows.layout.size.form == ACROSS:  # there the last is the longest by design
        return
    for table in (table for table in rows.tables() if len(table.pieces) > 1):
        asides = [entry for entry in table.entries if entry.skipped is not None]
        yield from ((piece.entry, Doubt.AFTER_TOTAL) for piece in _after_the_total(asides, table.pieces))
        for piece in _after_a_gap(asides, table.pieces) or _joined_on(table.pieces):
            yield piece.entry, Doubt.FOOTER


def _after_the_total(asides: list[Entry], pieces: list[Amount]) -> list[Amount]:
    """Return the few pieces that follow a table's only total, under no heading of their own."""
    ends = [entry for entry in asides if entry.skipped in (Skip.TOTAL, Skip.HEADER, Skip.HEADING, Skip.NOTE)]
    if [entry for entry in ends if entry.skipped is Skip.TOTAL] != ends[-1:] or not ends:
        return []
    after = [piece for piece in pieces[-2 * _ENDS :] if piece.entry.row > ends[-1].row]
    return after if len(after) < min(len(pieces), 2 * _ENDS) else []


def _after_a_gap(asides: list[Entry], pieces: list[Amount]) -> list[Amount]:
    gaps = {entry.row for entry in asides if entry.skipped in _BETWEEN_BLOCKS}
    for start in (k for k in range(max(len(pieces) - _ENDS, 1), len(pieces)) if pieces[k].entry.row - 1 in gaps):
        above, below = pieces[:start], pieces[start:]
        is_only_gap = start > 1 and not any(above[0].entry.row < row < above[-1].entry.row for row in gaps)
        if _are_like_stock(above, below) or (is_only_gap and _are_unlike(above, below)):
            return below
    return []


def _are_like_stock(above: list[Amount], below: list[Amount]) -> bool:
    longest, most = max(piece.magnitude for piece in above), max(piece.quantity for piece in above)
    return (
        all(speaks_of_stock(piece.entry.label) or is_setting(piece.entry.label) for piece in below)
        or all(is_stock_length(piece.magnitude) and piece.magnitude > longest for piece in below)
        or all(piece.quantity > max(_MANY_MORE * most, _MANY) for piece in below)
    )


def _are_unlike(above: list[Amount], below: list[Amount]) -> bool:
    """They have other sizes; or fill other cells; or have one label, where the rows above have several."""
    sizes = [piece.magnitude for piece in above]
    if all(not min(sizes) / _GAP <= piece.magnitude <= _MUCH_LONGER * max(sizes) for piece in below):
        return True
    usual = set.intersection(*map(_outline, above[-_COMPARED_ROWS:]))
    labels = {piece.entry.label for piece in below}
    has_one_label = len(labels) == 1 < min(len(below), len({piece.entry.label for piece in above}))
    return all(usual - _outline(piece) for piece in below) or (has_one_label and not names_a_part(*labels))


def _outline(piece: Amount) -> set[tuple[int, bool]]:
    return {(column, cell[0].isdigit()) for column, cell in enumerate(piece.entry.cells or ()) if cell}


def _joined_on(pieces: list[Amount]) -> list[Amount]:
    """Return the rows at either end that, with no gap before them, are like stock or like a sum of the rest."""
    last = pieces[-1]
    if (last.entry.quantity and _names_a_figure(last.entry.label)) or _is_the_only_word(last, pieces[-_ENDS - 1 : -1]):
        return [last]
    for start in range(len(pieces) - 1, max(len(pieces) - _JOINED_ROWS, 2) - 1, -1):
        piece, rest = pieces[start], pieces[:start]
        if _would_hold_the_rest(piece, rest, is_last=piece is last) or _is_roughly_their_sum(piece, rest):
            return pieces[start:]
    return pieces[:1] if len(pieces) > 2 and _would_hold_the_rest(pieces[0], pieces[1:], is_last=False) else []


def _names_a_figure(label: str) -> bool:
    """Whether a label is like `Kerf`, `Weight kg` or `Yield %`, and would do as the name of a column."""
    is_named = title_of(label).says_only("weight", "volume", "quantity", "total") and label.replace(" ", "").isalpha()
    return is_setting(label) or is_named or ("%" in label and not any(map(str.isdigit, label)))


def _is_the_only_word(piece: Amount, above: list[Amount]) -> bool:
    """Whether a single piece, under a word that names no part, follows rows that are marked A, B, C."""
    label, labels = piece.entry.label, [other.entry.label for other in above]
    are_marks = len(labels) > 2 and all(is_plainly_a_part(b, a) and not names_a_part(b) for a, b in pairwise(labels))
    is_word = label.replace(" ", "").isalpha() and _has_a_strange_label(piece, above) and not names_a_part(label)
    return piece.quantity == 1 and are_marks and is_word


def _has_a_strange_label(piece: Amount, rest: list[Amount]) -> bool:
    label, others = piece.entry.label, [other.entry.label for other in rest[-_ENDS:]]
    return bool(label) and not any(label == other or is_plainly_a_part(label, other) for other in others)


def _would_hold_the_rest(piece: Amount, rest: list[Amount], is_last: bool) -> bool:
    size, label = piece.magnitude, piece.entry.label
    if not piece.entry.quantity or not is_stock_length(size):
        return False
    longest = max(other.magnitude for other in rest)
    bars = math.ceil(sum(other.magnitude * other.quantity for other in rest) / size)
    are_just_enough = size >= _USUAL_BAR and bars <= piece.quantity <= _SPARE_BARS * bars + 1
    if speaks_of_stock(label) or (is_last and are_just_enough and not names_a_part(label)):
        return size >= _LONGER * longest
    is_far_longer = size >= (_MUCH_LONGER if is_last else _FAR_LONGER) * longest
    return piece.quantity >= bars and is_far_longer and _has_a_strange_label(piece, rest)


def _is_roughly_their_sum(piece: Amount, rest: list[Amount]) -> bool:
    """A total that is out of date or has waste added; or the count of all, beside their longest or their mean."""
    if not _has_a_strange_label(piece, rest):
        return False
    size, sizes = piece.magnitude, [other.magnitude for other in rest]
    length, pieces = sum(other.magnitude * other.quantity for other in rest), sum(other.quantity for other in rest)
    counts_all = piece.quantity == pieces and len(rest) > 2
    if min(sizes) / _GAP <= size <= _FAR_LONGER * max(sizes):
        figures = (max(sizes), length / pieces, sum(sizes) / len(sizes))
        return counts_all and any(math.isclose(size, figure, rel_tol=0.002) for figure in figures)
    scales = (1,) if size > max(sizes) else (12, 100, 1000)
    is_length = any(_ROUGHLY[0] < size * scale / length < _ROUGHLY[1] for scale in scales)
    return counts_all or (is_length and (piece.quantity == 1 or piece.quantity >= 0.6 * pieces))
