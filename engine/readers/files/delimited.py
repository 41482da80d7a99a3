"""Text to a table: finding the separator, and splitting with it."""

import csv
import re
from collections import Counter

from ...errors import InputError
from ...messages import say
from ..values.cells import PIECES, count_in, pair_in, size_in
from .decoding import decode
from .opening import SEPARATORS, SIGNS, Opening, RoleOf, Unclear
from .spaced import spaced_rows
from .table import Row, Table, check_extent, quoted
from .typed import is_typed, line_of_sums, names_its_lengths, typed_items

_SAMPLE_LINES = 120
_SAMPLE_WIDTH = 20_000
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t]*', re.IGNORECASE)
_NOT_TEXT = re.compile("[\x01-\x08\x0e-\x19\x1c-\x1f]")
_PADDING = " \t\n\r\f\v\xa0\u202f\u3000\u200b\ufeff\x1a"


def text_table(data: bytes, opening: Opening) -> Table:
    """Return the cells of a text file."""
    text, encoding = decode(data, opening)
    if len(_NOT_TEXT.findall(head := text[:4096])) > 2 + len(head) / 50:
        raise InputError(
            say("This file is neither text nor a workbook. Save the list as xlsx or CSV, or paste its cells.")
        )
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n").replace("\0", "").lstrip("\ufeff")
    text = text.rstrip("\n\x1a")
    check_extent(text.count("\n") + 1)
    lines = text.split("\n")
    separator = opening.separator or _declared(lines[0]) or _guess(lines, opening.role_of)
    is_sure = opening.encoding or encoding.startswith(("utf", "cp1252"))
    doubt = say("The encoding {encoding} is a guess. If labels look wrong, choose another.", encoding=encoding)
    notes = () if is_sure else (doubt,)
    if separator in ("list", "plus"):
        check_extent(sum(map(text.count, ",;+")))
        if not opening.separator:
            _ask_about_sums(lines)
        rows, numbers = typed_items(lines, are_bars=separator == "plus")
        return Table(rows, numbers, encoding=encoding, separator="list", notes=notes)
    check_extent(len(lines), text.count(SEPARATORS[separator]) if separator in SIGNS else len(text) // 5)
    rows = _split(lines, separator, opening.role_of)
    return Table(rows, range(1, len(rows) + 1), encoding=encoding, separator=separator, notes=notes)


def _ask_about_sums(lines: list[str]) -> None:
    if line := line_of_sums(lines):
        raise Unclear(
            say("Each length in {line} is taken as a piece. What does a count before them mean?", line=quoted(line)),
            "separator",
            {"plus": say("so many of every length in its line"), "list": say("so many of the first length only")},
        )


def _declared(line: str) -> str:
    match = _DECLARED.fullmatch(line.strip(" "))
    return next((name for name in SIGNS if match and SEPARATORS[name] == match[1]), "")


def _guess(lines: list[str], role_of: RoleOf) -> str:
    """A header that splits into known names settles it; else the separator that gives the most rows of numbers."""
    sample = [line[:_SAMPLE_WIDTH] for line in lines[:10_000] if line.strip(_PADDING)][:_SAMPLE_LINES]
    tables = {name: _split(sample, name, role_of) for name in SIGNS if any(SEPARATORS[name] in line for line in sample)}
    named = {name: _named_columns(rows, role_of) for name, rows in tables.items()}
    if named and max(named.values()) >= 2:
        return max(named, key=named.__getitem__)
    if names_its_lengths(sample):
        return "list"
    numbered = [line.strip(_PADDING) for line in sample if re.match(r"\W*\d", line)]
    if numbered and all(size_in(line.strip('"')) or size_in(line) for line in numbered):
        single = _one_column(sample, numbered, role_of)
        if single:
            return single
    spaced = spaced_rows(sample, role_of)
    if _is_a_letter(sample, tables):
        return "list"
    has_other_sign = any(_rows_with_numbers(tables[name]) for name in tables if name != "comma")
    if _named_columns(spaced, role_of) >= 2 and not has_other_sign:
        return "space"
    if not any(named.values()) and not any(map(_has_a_header, tables.values())) and is_typed(sample):
        return "list"
    counts = {name: _rows_with_numbers(rows) for name, rows in tables.items()}
    most = max(counts.values(), default=0)
    if most and 2 * most >= _rows_with_numbers(spaced) and not _is_decimal_comma(sample, counts):
        return next(name for name in counts if 2 * counts[name] > most)
    return "space" if _rows_with_numbers(spaced) else next(iter(tables), "none")


def _is_a_letter(sample: list[str], tables: dict[str, list[Row]]) -> bool:
    """Whether most lines with a figure are like `6 off 1820`, so that the sentences around them name no columns."""
    figures = [line.strip(_PADDING) for line in sample if re.search(r"\d", line)]
    pairs = [line for line in figures if re.search(PIECES, line, re.IGNORECASE) and pair_in(line)]
    return 2 * len(pairs) > len(figures) and not any(map(_has_a_header, tables.values()))


def _one_column(sample: list[str], numbered: list[str], role_of: RoleOf) -> str:
    """Settle lines that each could be one number, as `2400,5` and `2 400` could; "" if the others are a table."""
    words = [line for line in sample if not re.match(r"\W*\d", line)]
    if sum(bool(re.search(r"[\s,;|]\d", line)) for line in words) > len(numbered):
        return ""
    if words and role_of(words[-1]) == "size" and not re.search("[,;\t]", words[-1]):
        return "none"
    if any("\t" in line for line in numbered):
        return "tab"
    if all(line.count(",") > 1 for line in numbered):
        return ""
    if words and re.search(r"\w,\w", words[0]) and not re.search(r"\d", words[0]) and "," in numbered[0]:
        return "comma"  # under names in an unknown language
    tails = [line.partition(",")[2] for line in numbered]
    if all(tails) and min(map(len, tails)) < max(map(len, tails)) > 3 and any(tail[3:] == "0" for tail in tails):
        return "comma"  # `5,2400` over `8,745`: decimals have one length, or else no zero at their end
    for name, pattern in (("comma", r"[\d.]+,[1-9](?:[\d.]*|\d\d+ ?[a-z]+)"), ("space", r"\d+ [1-9]\d\d(?:[.,]\d+)?")):
        split = [line for line in numbered if re.fullmatch(pattern, line)]
        is_decimal = any(re.fullmatch(r"0,\d+|\d+,0\d*|\d+ 0\d\d", line) for line in numbered)
        if 2 * len(split) > len(numbered) and not is_decimal:
            raise _one_or_two(split[0], name)
    return "none"


def _one_or_two(line: str, separator: str) -> Unclear:
    question = say("Is {line} one size with a decimal or thousands mark, or a size and a quantity?", line=quoted(line))
    two = say("two columns, {cells}", cells=line.split(SEPARATORS[separator], 1))
    return Unclear(question, "separator", {"none": say("one size, {size}", size=line), separator: two})


def _is_decimal_comma(sample: list[str], counts: dict[str, int]) -> bool:
    """Whether the commas in lines such as `Brace 745,5 8` all lie inside numbers that stand between spaces."""
    if any(count for name, count in counts.items() if name != "comma"):
        return False
    words = [word for line in sample for word in line.split() if "," in word]
    lines = [line for line in sample if "," in line]
    return all(size_in(word) for word in words) and all(" " in line.strip() for line in lines)


def _named_columns(rows: list[Row], role_of: RoleOf) -> int:
    """Return the most known names in one row of several cells, if the size or the quantity is among them."""
    best = 0
    for row in rows:
        roles = [role_of(cell) for cell in row[:100] if not re.search(r"[;\t|]|\w,\w|\d.*\d|=\d", cell)]
        if len(row) > 1 and {"size", "quantity"} & {*roles} and not any(map(size_in, row[:100])):
            best = max(best, sum(map(bool, roles)))
    return best


def _has_a_header(rows: list[Row]) -> bool:
    """Whether a row of words, in whatever language, stands over rows that are all as wide and have a plain number."""
    width = len(rows[-1])
    first, *rest = [row for row in rows if len(row) == width]
    is_worded = not any(map(pair_in, first)) and sum(cell[:1].isalpha() for cell in first) > 1
    return is_worded and 2 * len(rest) >= len(rows) and all(any(map(size_in, row[:100])) for row in rest[:5])


def _rows_with_numbers(rows: list[Row]) -> int:
    return sum(
        len(row) > 1 and any(size_in(cell) or pair_in(cell) or count_in(cell) for cell in row[:100]) for row in rows
    )


def _split(lines: list[str], separator: str, role_of: RoleOf) -> list[Row]:
    if separator == "space":
        return spaced_rows(lines, role_of)
    if separator == "none":
        return [[_unquoted(line.strip(_PADDING))] for line in lines]
    delimiter = SEPARATORS[separator]
    try:
        reader = csv.reader((line + "\n" for line in lines), delimiter=delimiter, skipinitialspace=True, strict=True)
        rows = list(reader)
    except csv.Error:
        rows = []
    if len(rows) != len(lines) and (not rows or _has_swallowed_rows(rows, delimiter)):
        rows = [_split_line(line, delimiter) for line in lines]
    elif _is_wrapped(rows, delimiter, role_of):
        rows = [_split_line(row[0], delimiter) if row else [] for row in rows]
    for row in rows:
        row[:] = [cell.strip(_PADDING) for cell in row]
    return rows


def _is_wrapped(rows: list[Row], delimiter: str, role_of: RoleOf) -> bool:
    """A spreadsheet that opened a CSV file with the wrong separator saves each whole line in quotes."""
    return (
        all(len(row) <= 1 for row in rows)
        and any(rows[:1])
        and _named_columns([rows[0][0].split(delimiter)], role_of) > 1
    )


def _has_swallowed_rows(rows: list[Row], delimiter: str) -> bool:
    """Whether a cell of several lines is really rows between two stray quotes, such as ditto marks."""
    width = Counter(map(len, filter(None, rows))).most_common(1)[0][0]
    cells = (cell for row in rows for cell in row if "\n" in cell)
    return any(
        cell.count(delimiter) >= max(width - 1, 1) and re.search(rf"(?:^|\n|[{delimiter}])\d", cell) for cell in cells
    )


def _split_line(line: str, delimiter: str) -> Row:
    """Split one line by itself, so that a stray quote spoils no other."""
    has_stray_quote = line.count('"') % 2 == 1
    for strict in (True,) if has_stray_quote else (True, False):
        try:
            return next(csv.reader([line], delimiter=delimiter, skipinitialspace=True, strict=strict))
        except csv.Error:
            continue
    return line.split(delimiter)


def _unquoted(cell: str) -> str:
    return cell[1:-1].replace('""', '"') if len(cell) > 1 and cell[0] == cell[-1] == '"' else cell
