"""Tables that have only spaces between their cells: reports in fixed columns, and lines such as `Rail 2400 5`."""

import re
from collections import Counter

from ..values.cells import count_in, pair_in, size_in
from .opening import RoleOf
from .table import Row
from .typed import AMOUNT

Span = tuple[int, int]  # where a column starts and ends in a line

_FIELD = re.compile(r"\S+(?: \S+)*")
_SIGN_BETWEEN_NUMBERS = re.compile(r"^(\d[\d.,]*(?: ?[mc]?m)?) ?[:=] ?(?=\d)")  # `2400: 5`
_SAMPLE_LINES = 500


def spaced_rows(lines: list[str], role_of: RoleOf) -> list[Row]:
    """Split lines at spaces: by their place where the columns are lined up, else between words and amounts."""
    fields = [_spans(line.expandtabs(), role_of) for line in lines[:_SAMPLE_LINES]]
    widths = Counter(len(found) for found in fields if len(found) > 1)
    if not widths or 2 * widths.total() < sum(map(bool, fields)):
        return [_words(line, role_of) for line in lines]
    width = max(widths)
    full = [found for found in fields if len(found) == width]
    spans = [(min(found[k][0] for found in full), max(found[k][1] for found in full)) for k in range(width)]
    if any(spans[k][1] >= spans[k + 1][0] for k in range(width - 1)):
        return [_FIELD.findall(line) for line in lines]
    return [_by_place(line.expandtabs(), spans, role_of) for line in lines]


def _spans(line: str, role_of: RoleOf) -> list[Span]:
    """Return where the fields stand. Two spaces part them, and so does the one in `Qty Profile`."""
    spans = []
    for field in _FIELD.finditer(line):
        first, _, rest = field[0].partition(" ")
        if rest.isalpha() and first[0].isalpha() and (role_of(first), role_of(rest)) == ("quantity", "material"):
            spans += [(field.start(), field.start() + len(first)), (field.end() - len(rest), field.end())]
        else:
            spans.append(field.span())
    return spans


def _words(line: str, role_of: RoleOf) -> Row:
    """Split `Top rail 2400 mm 5` into three cells, and a line of column names at every name."""
    line = " ".join(filter(None, line.strip().replace("\t", " ").split(" ")))
    if not re.search(r"\d", line):
        names = re.findall(r"\S+(?: [(\[][^)\]]*[)\]]| (?:mm|cm|m|kg)\b)?", line)
        return names if sum(bool(role_of(name)) for name in names) >= 2 else [line]
    line = _SIGN_BETWEEN_NUMBERS.sub(r"\1 ", line)
    return [cell.strip() for cell in re.split(f"({AMOUNT.pattern})", line, flags=re.IGNORECASE) if cell.strip()]


def _by_place(line: str, columns: list[Span], role_of: RoleOf) -> Row:
    row = [""] * len(columns)
    for start, end in _spans(line, role_of):
        text, column = line[start:end], _nearest(start, end, columns)
        count, _, rest = text.partition(" ")
        if count.isdigit() and rest and not (size_in(text) or count_in(text) or pair_in(text)):
            own = _nearest(start, start + len(count), columns)
            if start < columns[own][1] <= end - len(rest) and own + 1 < len(columns) and not row[own]:
                row[own], text, column = count, rest, own + 1  # `4 L3X3`: the count ends its column
        row[column] = f"{row[column]}  {text}".strip()
    return row


def _nearest(start: int, end: int, columns: list[Span]) -> int:
    overlaps = [min(right, end) - max(left, start) for left, right in columns]
    return overlaps.index(max(overlaps))
