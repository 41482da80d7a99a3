"""Lists that are typed freely, such as `2400x5, 3 @ 1800`: a row of amount and label for each item."""

import re
from itertools import pairwise

from ..values.cells import PIECES, count_in, is_like_material, is_profile, pair_in, size_in
from ..values.lengths_in_text import named_length_in
from .table import Row, check_extent

_UNIT = r"""(?: ?(?:['"′″’”]{1,2}|(?:mm|cm|m|in|inch|inches|ft|feet|kg|g|t|lbs?|ml|l)(?![^\W\dx])\.?))"""
_NUMBER = r"(?:\d(?:[\d.,/\xa0\u202f]{0,40}\d)?(?:[ -]\d\d?/\d{1,3}| ?[¼-¾⅐-⅞])?)"
_SIZE = rf"""{_NUMBER}(?:(?: ?ft|['′’]) ?-? ?{_NUMBER}(?: ?in\b|["″”]|'')|['′’]-?{_NUMBER}|{_UNIT})?"""
_JOINT = rf"(?: ?{PIECES})? ?[x×*@х] ?|(?: ?{PIECES})? (?:at|of|à|de|zu) | ?{PIECES} "
AMOUNT = re.compile(rf"(?<!\S)[-~]?{_SIZE}(?:(?:{_JOINT}){_SIZE})?(?: ?{PIECES}|x)?(?!\S)", re.IGNORECASE)
_PLUS = r"""(?:(?<=[\d"'])|(?<=[\d mc]m)) ?\+ ?(?=\d)"""
_BETWEEN_ITEMS = re.compile(r"[;\t]|,(?!\d)|(?<!\d),")
_PAIR_THEN_COMMA = re.compile(r"([x×*@] ?[\d.]+),(?=[\d.]+ ?(?:[mc]?m ?)?[x×*@])", re.IGNORECASE)
_COLON = re.compile(r"(?<=[\dm]) ?[:=] ?(?=\d)")
_ONLY_FIGURES = re.compile(r"(?:[\d\s.,;:={}]|[mc]m)+")
_COUNT_OF_A_NAME = re.compile(  # `2 x Tube`, or `qty=2`
    rf"^(\d+) ?(?:[x×]|{PIECES}) (?!\d)"
    r"|\b(?:qty|quantity|count|pcs|anzahl|menge|qtd|qté|cantidad) ?[=:] ?(\d+)(?![.,]?\d)",
    re.IGNORECASE,
)
_MORE_ITEMS = re.compile(r"(?:; ?|, |\+ ?)\d|\d{3} ?[-/] ?\d{3}")
_LEADING_LABEL = re.compile(r"^(?:[^:]*: |\D+ )")
_SIMPLE_LINE = re.compile(r"[0-9.]+(?: ?[x×@] ?[0-9.]+)?(?<!\.)")
_ONLY_COMMAS = re.compile(r"[0-9.]+(?:,[0-9.]+){2,}")
_BULLET = re.compile(r"^(?:[-*•–]|\d{1,3}[.)]) +(?=\S)")
_SIZE_OVER_COUNT = 30  # numbers this far apart are likely sizes and quantities
_LONGEST_PHRASE = 100_000
_WIDEST_SECTION = 200  # in millimetres: `Flat 200x10`


def typed_items(lines: list[str], are_bars: bool = False) -> tuple[list[Row], list[int]]:
    """Return the rows, and each one's line. Where lines `are_bars`, `3x 510 + 465` is three of each."""
    rows: list[Row] = []
    numbers: list[int] = []
    for number, line in enumerate(lines, 1):
        found = _line_items(_counted_throughout(line) if are_bars else line)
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
    if any(len(_COLON.findall(line)) > 1 for line in lines):  # one in each line parts two columns
        lines = list(map(_without_colons, lines))
    amounts = [found for line in lines if (found := [a for part in _phrases(line) for a in AMOUNT.findall(part)])]
    pairs = [sum(pair_in(amount) is not None for amount in found) for found in amounts]
    widths = {len(found) for found in amounts}
    if amounts and all(pair_in(line) or line_of_sums([line]) for line in lines if re.search(r"\d", line)):
        return True
    if any(pairs) and line_of_sums(lines):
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


def names_its_lengths(lines: list[str]) -> bool:
    """Whether a good part of the lines with a figure are like `2 x Tube (length=1750)`."""
    figures = [line for line in lines if re.search(r"\d", line)]
    named = [line for line in figures if _named_item(line)]
    return bool(named) and 3 * len(named) >= len(figures)


def line_of_sums(lines: list[str]) -> str:
    """Return the first line like `3x 510 + 465`, whose count may be for its first length or for all; or ""."""
    return next((line.strip() for line in lines if "+" in line and _counted_throughout(line) != line), "")


def _counted_throughout(line: str) -> str:
    """Return `3 pcs 510, 3 pcs 465` for `3x 510 + 465`, and any other line as it is."""
    text = re.sub("[()]", "", _BULLET.sub("", line.strip(" ,;")))
    amounts = _LEADING_LABEL.sub("", text)
    label, (first, *others) = text.removesuffix(amounts), re.split(_PLUS, amounts)
    pair = pair_in(first)
    if not others or not all(map(size_in, others)) or not (pair or (size_in(first) and not label)):
        return line
    size, count = (first, "1") if not pair else pair[:2] if pair.order == "size-first" else (pair.second, pair.first)
    return ", ".join(f"{label}{count} pcs {each}" for each in (size, *others))


def _without_colons(line: str) -> str:
    """Return `340x3,525x2` for `340:3,525:2`, and any other line as it is."""
    return _COLON.sub("x", line.strip(" {}")) if _ONLY_FIGURES.fullmatch(line) else line


def _named_item(line: str) -> Row | None:
    """Return the one item of a line that names its count and its length."""
    line = _BULLET.sub("", line.strip())
    count = _COUNT_OF_A_NAME.search(line)
    length = named_length_in(line.replace(count[0], " ", 1).strip()) if count else None
    if not count or not length or named_length_in(length.rest) or _MORE_ITEMS.search(line):
        return None
    if _COUNT_OF_A_NAME.search(length.rest):
        return None
    return [f"{count[1] or count[2]} pcs {length.size}", re.sub(r" ?, ?(?=,)", "", length.rest)]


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
    if "+" in line and (all(map(pair_in, re.split(_PLUS, line.strip(" ,;")))) or line_of_sums([line])):
        line = re.sub(_PLUS, ";", line)  # any other `+` may add an allowance, so it stays, and is a bad cell
    return [" ".join(filter(None, part.split(" "))) for part in _BETWEEN_ITEMS.split(line) if part.strip()]


def _line_items(line: str) -> list[Row]:
    if _SIMPLE_LINE.fullmatch(line):
        return [[line, ""]]
    if named := _named_item(line):
        return [named]
    phrases = _phrases(_without_colons(line))
    amounts = [AMOUNT.findall(phrase) if len(phrase) < _LONGEST_PHRASE else [] for phrase in phrases]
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
    return " ".join(AMOUNT.sub(" ", phrase).split()).strip(":=-– ")
