"""Text with no separator to rely on: lists typed freely, and columns lined up with spaces."""

import re
from collections import Counter
from itertools import pairwise

from ..values.cells import PIECES, count_in, is_like_material, is_profile, pair_in, size_in
from .opening import RoleOf
from .table import Row, check_extent

_UNIT = r"""(?: ?(?:['"′″’”]{1,2}|(?:mm|cm|m|in|inch|inches|ft|feet|kg|g|t|lbs?|ml|l)(?![^\W\dx])\.?))"""
_NUMBER = r"(?:\d(?:[\d.,/\xa0\u202f]{0,40}\d)?(?:[ -]\d\d?/\d{1,3}| ?[¼-¾⅐-⅞])?)"
_SIZE = rf"""{_NUMBER}(?:(?: ?ft|['′’]) ?-? ?{_NUMBER}(?: ?in\b|["″”]|'')|['′’]-?{_NUMBER}|{_UNIT})?"""
_JOINT = rf"(?: ?{PIECES})? ?[x×*@х] ?|(?: ?{PIECES})? (?:at|of|à|de|zu) | ?{PIECES} "
_AMOUNT = re.compile(rf"(?<!\S)[-~]?{_SIZE}(?:(?:{_JOINT}){_SIZE})?(?: ?{PIECES}|x)?(?!\S)", re.IGNORECASE)
_BETWEEN_ITEMS = re.compile(r"[;\t]|,(?!\d)|(?<!\d),")
_PAIR_THEN_COMMA = re.compile(r"([x×*@] ?\d+),(?=[\d.]+ ?[x×*@])", re.IGNORECASE)
_SIGN_BETWEEN_NUMBERS = re.compile(r"^(\d[\d.,]*(?: ?[mc]?m)?) ?[:=] ?(?=\d)")  # `2400: 5`
_SIMPLE_LINE = re.compile(r"[0-9.]+(?: ?[x×@] ?[0-9.]+)?(?<!\.)")
_ONLY_COMMAS = re.compile(r"[0-9.]+(?:,[0-9.]+){2,}")
_BULLET = re.compile(r"^(?:[-*•–]|\d{1,3}[.)]) +(?=\S)")
_FIELD = re.compile(r"\S+(?: \S+)*")
_SIZE_OVER_COUNT = 30  # numbers this far apart are likely sizes and quantities
_LONGEST_PHRASE = 100_000
_WIDEST_SECTION = 200  # in millimetres: `Flat 200x10`


def typed_items(lines: list[str]) -> tuple[list[Row], list[int]]:
    """Return a row of amount and label for each item in lines such as `2400x5, 1800 x 3`, with its line's number."""
    rows: list[Row] = []
    numbers: list[int] = []
    for number, line in enumerate(lines, 1):
        found = _line_items(line)
        rows += found
        numbers += [number] * len(found)
        check_extent(len(rows))
    for place, (row, below) in enumerate(pairwise(rows)):
        if len(row) == 2 and row[1] and _is_heading(row, below, lines[numbers[place] - 1]):
            rows[place] = [lines[numbers[place] - 1].strip()]
    return rows, numbers


def is_typed(lines: list[str]) -> bool:
    """Whether these first lines are items in a row, and not a table."""
    lines = [line[:2000] for line in lines]
    amounts = [found for line in lines if (found := [a for part in _phrases(line) for a in _AMOUNT.findall(part)])]
    pairs = [sum(pair_in(amount) is not None for amount in found) for found in amounts]
    widths = {len(found) for found in amounts}
    if amounts and all(pair_in(line) for line in lines if re.search(r"\d", line)):
        return True
    if any(pairs):  # but `2x4, 96, 5` in every line is a material, a size and a quantity
        return (
            widths == {1}
            or max(pairs) > 1
            or len(amounts) == 1
            or any(len(f) == p for f, p in zip(amounts, pairs, strict=True))
        )
    if any(re.search(r"[^\W\d_]{3}", line) for line in lines if re.search(r"\d", line)):
        return False
    if widths == {1} or not widths:
        return False
    values = [size.value for found in amounts for amount in found if (size := size_in(amount))]
    has_counts = not values or _SIZE_OVER_COUNT * min(values) < max(values)
    return max(widths) >= 3 and (len(amounts) == 1 or len(widths) > 1) and not has_counts


def spaced_rows(lines: list[str], role_of: RoleOf) -> list[Row]:
    """Split lines at spaces: by their place where the columns are lined up, else between words and amounts."""
    fields = [list(_FIELD.finditer(line.expandtabs())) for line in lines[:500]]
    widths = Counter(len(found) for found in fields if len(found) > 1)
    if not widths or 2 * widths.total() < sum(map(bool, fields)):
        return [_words(line, role_of) for line in lines]
    width = max(widths)
    full = [found for found in fields if len(found) == width]
    spans = [(min(f[k].start() for f in full), max(f[k].end() for f in full)) for k in range(width)]
    if any(spans[k][1] >= spans[k + 1][0] for k in range(width - 1)):
        return [_FIELD.findall(line) for line in lines]
    return [_by_place(line.expandtabs(), spans) for line in lines]


def _is_heading(row: Row, below: Row, line: str) -> bool:
    """Whether `45x70 pine` names the section of the much longer, unlabelled pieces under it."""
    if below[1:] != [""] or not (is_like_material(row[1]) or is_profile(line.strip())):
        return False
    own, next_ = (max(map(float, re.findall(r"\d+", cells[0])), default=0) for cells in (row, below))
    pair = pair_in(row[0])
    return next_ > 3 * own and (pair is None or pair.order is None or own <= _WIDEST_SECTION)


def _phrases(line: str) -> list[str]:
    if _ONLY_COMMAS.fullmatch(line.strip()):
        return line.strip().split(",")
    line = _PAIR_THEN_COMMA.sub(r"\1;", _BULLET.sub("", line.strip()))
    return [" ".join(filter(None, part.split(" "))) for part in _BETWEEN_ITEMS.split(line) if part.strip()]


def _line_items(line: str) -> list[Row]:
    if _SIMPLE_LINE.fullmatch(line):
        return [[line, ""]]
    phrases = _phrases(line)
    amounts = [_AMOUNT.findall(phrase) if len(phrase) < _LONGEST_PHRASE else [] for phrase in phrases]
    if not any(amounts):
        return [[line.strip()]]
    if len(phrases) == 2 and not all(amounts) and not re.search(r"\d", phrases[amounts.index([])]):
        label = phrases.pop(at := amounts.index([]))  # `Rail, 2400x5`
        if len(amounts[1 - at]) == 1 and at == 0:
            return [[amounts[1][0], f"{label} {_label(phrases[0])}".strip()]]
        phrases.insert(at, label)
    rows: list[Row] = []
    for phrase, found in zip(phrases, amounts, strict=True):
        label = _label(phrase) if found else ""
        is_plain = not label and len(found) > 1 and len({pair_in(amount) is None for amount in found}) == 1
        if len(found) == 1 and count_in(label) is None and not re.search(r"(?<!\S)(?:[x×*@-]|x\d+)(?!\S)", label):
            rows.append([found[0], label])
        elif is_plain and not re.search(r"(?<![\d.,])\d{1,2} \d{3}\b", phrase):
            rows += [[amount, ""] for amount in found]
        else:
            rows.append([phrase, ""])  # left whole: it is read as one size, or named as a bad cell
    return rows


def _label(phrase: str) -> str:
    return " ".join(_AMOUNT.sub(" ", phrase).split()).strip(":=-– ")


def _words(line: str, role_of: RoleOf) -> Row:
    """Split `Top rail 2400 mm 5` into three cells, and a line of column names at every name."""
    line = " ".join(filter(None, line.strip().replace("\t", " ").split(" ")))
    if not re.search(r"\d", line):
        names = re.findall(r"\S+(?: [(\[][^)\]]*[)\]]| (?:mm|cm|m|kg)\b)?", line)
        return names if sum(bool(role_of(name)) for name in names) >= 2 else [line]
    line = _SIGN_BETWEEN_NUMBERS.sub(r"\1 ", line)
    return [cell.strip() for cell in re.split(f"({_AMOUNT.pattern})", line, flags=re.IGNORECASE) if cell.strip()]


def _by_place(line: str, spans: list[tuple[int, int]]) -> Row:
    row = [""] * len(spans)
    for field in _FIELD.finditer(line):
        overlaps = [min(end, field.end()) - max(start, field.start()) for start, end in spans]
        column = overlaps.index(max(overlaps))
        row[column] = f"{row[column]}  {field[0]}".strip()
    return row
