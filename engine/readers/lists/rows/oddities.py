"""Rows that read as pieces, but are unlike the others: settings, typed remarks, odd sizes."""

import math
import re
from collections.abc import Iterator
from fractions import Fraction
from itertools import pairwise
from statistics import median

from ...values.cells import pair_in, size_in
from ..phrases import is_setting, names_a_part, not_wanted_among
from .entry import Doubt, Entry, Skip
from .findings import Finding, Rows
from .totals import are_lengths_to_cut

_MAY_BE_SETTING = re.compile(r"(?:(?:bar|saw)(?: size)?|job|order|project|year):?", re.IGNORECASE)
_ALSO_A_PART = re.compile(r"trim|blade", re.IGNORECASE)
_EXAMPLE = re.compile(r"\W*(?:ex[ae]mpl[eo]|ejemplo|esempio|beispiel|voorbeeld|e\.g\.|пример\b)", re.IGNORECASE)
_WIDEST_KERF = 50
_SECTION = (10, 300)  # millimetres, in `40x40`
_LUMBER = ((1, 2, 4), range(2, 13))  # inches, in `2x4`
_LONGER = 3  # times its section: a piece is at least
_SAMPLE_LINES, _SEARCHED_LINES = 200, 2_000
_ENDS = 12  # rows at each end of a table, where settings and stock stand
_FAR = 100  # times the typical size
_GAP = 20  # times the nearest other size


def settings(rows: Rows) -> Iterator[Finding]:
    """Find rows such as `Kerf 3`, which have no quantity. Doubt one that could as well be a piece."""
    for table in rows.tables():
        entries, is_typed = table.entries, table.region.table.separator == "list"
        for entry in (*entries[:_ENDS], *entries[-_ENDS:], *[entry for entry in entries if entry.quantity == ""]):
            if not entry.skipped and not entry.quantity and (found := _as_a_setting(entry, is_typed)):
                yield entry, found


def _as_a_setting(entry: Entry, is_typed: bool) -> Skip | Doubt | None:
    size = size_in(entry.size)
    if not size or not is_setting(entry.label):
        return Doubt.SETTING if size and _MAY_BE_SETTING.fullmatch(entry.label) else None
    is_part = bool(_ALSO_A_PART.match(entry.label)) and size.value > _WIDEST_KERF
    return Skip.SETTING if not is_part and (is_typed or entry.quantity == "") else Doubt.SETTING


def unwanted(rows: Rows) -> Iterator[Finding]:
    """Find the rows whose label says that they are cancelled, and a template's example."""
    for entries in (table.entries for table in rows.tables()):
        labels = not_wanted_among({entry.label for entry in entries})
        labels |= {entry.label for entry in entries[:_ENDS] if _EXAMPLE.match(entry.label)}
        if labels:
            yield from ((entry, Doubt.UNWANTED) for entry in entries if entry.label in labels)


def odd_lines(rows: Rows) -> Iterator[Finding]:
    """Find a first line such as `Plot 14`, and typed lines that are unlike the others."""
    for table in rows.tables():
        entries = table.entries
        if len(entries) > 2 and _is_dwarfed(entries[0], entries[1:_ENDS]):
            yield entries[0], Doubt.ODD_LINE
        if table.region.table.separator == "list":
            live = [entry for entry in entries if entry.skipped is None]
            yield from ((entry, Doubt.ODD_LINE) for entry in (*_odd_heads(entries, live), *_odd_words(live)))


def _odd_heads(entries: list[Entry], live: list[Entry]) -> Iterator[Entry]:
    """Yield a lone number, such as a job's, over pairs that are all far smaller; and each section over its pieces."""
    own = _numbers(live[0].size) if len(live) > 2 else []
    pairs = (_numbers(entry.size) for entry in live[1:_SAMPLE_LINES])
    if len(own) == 1 and all(len(pair) == 2 and own[0] > 2 * max(pair) for pair in pairs):
        yield live[0]
    top = entries[:_SEARCHED_LINES]
    for above, entry, below in zip([None, *top], top, top[1:], strict=False):
        if (above is None or above.skipped) and heads_longer_pieces(entry.size, below.size):
            yield entry


def _odd_words(live: list[Entry]) -> Iterator[Entry]:
    """Among lines such as `2400 x 5`, yield those with words and no count, and the few that have words."""
    worded, sample = [entry for entry in live if entry.label], live[:_SAMPLE_LINES]
    has_pairs = 3 * sum(pair_in(entry.size) is not None for entry in sample) >= len(sample)
    are_few = 2 * len(worded) < len(live)
    for entry in worded:
        if not pair_in(entry.size):
            is_odd = has_pairs or are_few
        else:
            is_a_section = _is_a_metric_section(_numbers(entry.size)) and len(worded) < len(live)
            is_odd = is_a_section or (are_few and not names_a_part(entry.label))
        if is_odd:
            yield entry


def heads_longer_pieces(text: str, below: str) -> bool:
    """Whether a text is like `40x40` or `2x4`, over the size of a much longer piece."""
    own = _numbers(text) if re.search("[x×*]", text.lower()) else []
    is_lumber = len(own) == 2 and own[0] in _LUMBER[0] and own[1] in _LUMBER[1]
    longest = max(_numbers(below), default=0)
    return (is_lumber and longest > max(own)) or (_is_a_metric_section(own) and longest > _LONGER * min(own))


def _is_a_metric_section(numbers: list[Fraction]) -> bool:
    return len(numbers) == 2 and _SECTION[0] <= min(numbers) <= max(numbers) <= _SECTION[1]


def _numbers(text: str) -> list[Fraction]:
    pair = pair_in(text)
    return [size.value for half in (pair[:2] if pair else [text]) if (size := size_in(half))]


def _is_dwarfed(first: Entry, rest: list[Entry]) -> bool:
    """Whether it has a label and one number, far below all the sizes."""
    own = _numbers(first.size) if first.label and not first.quantity else []
    sizes = [max(numbers) for entry in rest if (numbers := _numbers(entry.size))]
    return len(own) == 1 and own[0] * _GAP < min(sizes, default=0)


def far_sizes(rows: Rows) -> Iterator[Finding]:
    """Find the lengths that lie a hundred times off the typical one, with nothing in between."""
    magnitudes = [piece.magnitude for piece in rows.pieces if piece.magnitude] if are_lengths_to_cut(rows) else []
    if not magnitudes or not _is_far(min(magnitudes), max(magnitudes)):
        return
    low, high = _usual_range(magnitudes)
    for piece in rows.pieces:
        if piece.magnitude > high or (0 < piece.magnitude < low and not piece.size.unit):
            yield piece.entry, Doubt.FAR_OFF


def _usual_range(magnitudes: list[float]) -> tuple[float, float]:
    sizes, middle = sorted(set(magnitudes)), median(magnitudes)
    typical = min(sizes, key=lambda size: (abs(size - middle), -size))
    gaps = [(a, b) for a, b in pairwise(sizes) if a * _GAP <= b]
    low = max((b for a, b in gaps if b <= typical and _is_far(a, typical)), default=0)
    high = min((a for a, _ in gaps if a >= typical), default=math.inf)
    return low, max(high, math.nextafter(typical * _FAR, 0))


def _is_far(size: float, typical: float) -> bool:
    """A size with decimals need be less far: 3.6 among 240 and 150 is metres among centimetres."""
    return size * (_FAR if size == round(size) else 2 * _GAP) <= typical
