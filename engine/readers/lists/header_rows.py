"""Finding the row that names the columns, among titles, export details and items."""

import re
from bisect import bisect
from collections.abc import Sequence
from itertools import islice, zip_longest
from typing import NamedTuple

from ...errors import InputError
from ...messages import say
from ..files.table import MAX_COLUMNS, Row, Table, cell_at
from ..values.cells import PIECES, count_in, pair_in, size_in
from ..values.measures import unit_named
from ..values.numerals import plain
from .headers import is_known, title_of

_SEARCHED_ROWS = 100  # that are not empty
_MEASURE_LETTERS = ("L", "T")  # beside `W`, these are no litres or tonnes
_STRONG = 3  # a header that names the size and one thing else
_TOP_ROWS, _TRIED_ROWS = 10, 5
_PLACEHOLDER = re.compile(r"tb[acd]|n/?a|\?+|offen|a definir|por definir", re.IGNORECASE)


class Header(NamedTuple):
    """Where the names are, as places in the table. With no header, `place` is None."""

    place: int | None
    body: int
    names: tuple[str, ...]


def find_header(table: Table, row_number: int | None) -> Header:
    """Return the header in the row that the user named (0: none), or else the likeliest."""
    if row_number is None:
        place = None if table.separator == "list" else _likeliest(table.rows)
    elif row_number and row_number not in table.numbers:
        raise InputError(
            say("There is no row {row} to be the header. Give a row's number, or 0 for no header.", row=str(row_number))
        )
    else:
        place = table.numbers.index(row_number) if row_number else None
    return Header(None, 0, ()) if place is None else header_at(table.rows, place)


def header_at(rows: Sequence[Row], place: int) -> Header:
    """Return a row's names, joined with the next row where that holds their units or their second halves."""
    if _is_stepped(rows, place):
        columns = zip_longest(*rows[place : place + 3], fillvalue="")
        return Header(place, place + 3, tuple(foot or f"{top} {middle}".strip() for top, middle, foot in columns))
    if not _continues(rows, place):
        return Header(place, _past_numbering(rows, place + 1), tuple(rows[place]))
    joined, group = [], ""
    for name, rest in zip_longest(rows[place], rows[place + 1], fillvalue=""):
        group = name or (group if rest else "")
        joined.append(f"{group} {_lower_half(rest, name)}".strip(" -"))
    return Header(place, _past_numbering(rows, place + 2), tuple(joined))


def _lower_half(text: str, name: str) -> str:
    if text == name or re.fullmatch(PIECES, plain(text).strip("()[]")):  # the first is merged down over both rows
        return ""
    return f"({text})" if unit_named(plain(text)) and text not in _MEASURE_LETTERS else text


def _is_stepped(rows: Sequence[Row], place: int) -> bool:
    """Whether three rows are one header, which names its columns of counts at the top and its sizes at the foot."""
    block = [row[:MAX_COLUMNS] for row in rows[place : place + 3 + _TRIED_ROWS]]
    if len(block) <= 3 or not all(map(any, block[:4])) or any(map(is_amount, block[2])):
        return False
    has_size = [any(title_of(name).role == "size" for name in row) for row in block[:3]]
    numbered = {column for row in block[3:] for column, cell in enumerate(row) if is_amount(cell)}
    named_at_the_top = [k for k in numbered if cell_at(block[0], k) and not cell_at(block[2], k)]
    return has_size == [False, False, True] and len(named_at_the_top) > 1


def _past_numbering(rows: Sequence[Row], place: int) -> int:
    """Pass over a row that numbers the columns 1, 2, 3, 4, also where the next row has a word."""
    row, below = [*rows[place : place + 2], [], []][:2]
    cells = [cell for cell in row[:MAX_COLUMNS] if cell]
    has_word = any(own and cell and not is_amount(cell) for own, cell in zip(row, below, strict=False))
    is_numbering = cells == [str(number) for number in range(1, len(cells) + 1)] and len(cells) >= 5 - has_word
    return place + is_numbering


def header_strength(row: Row) -> int:
    """Return how surely a row is a header: 0 not at all, 3 or more where it names the size and one thing else."""
    cells = [cell for cell in row[:MAX_COLUMNS] if cell]
    roles = [title_of(cell).role for cell in cells if not is_amount(cell)]
    named, numbers = set(roles) - {""}, len(cells) - len(roles)
    if numbers and len(named) <= numbers + 1:
        return 0
    return len(named) + ("size" in named)


def heads_with_figures(rows: Sequence[Row], place: int) -> bool:
    """Whether a row such as `Length | 8 | 10 | 12` is a header: a word in it stands over a column of numbers."""
    row = rows[place][:MAX_COLUMNS]
    figures = sum(is_amount(cell) or pair_in(cell) is not None for cell in row)
    below = list(filter(any, rows[place + 1 : place + 6]))
    for column, name in enumerate(row if figures > 1 and len(below) > 1 else ()):
        if _is_first_word(row, column) and all(size_in(cell_at(later, column)) for later in below):
            return title_of(name).says("length") or (not title_of(name).role and any(rows[place + 1]))
    return False


def _is_first_word(row: Row, column: int) -> bool:
    name = row[column]
    is_word = any(map(str.isalpha, name)) and not any(map(str.isdigit, name)) and not is_placeholder(name)
    return (
        is_word and not any(map(is_amount, row[:column])) and all(row[column:]) and title_of(name).role in ("", "size")
    )


def is_amount(cell: str) -> bool:
    """Whether a cell is a size or a count."""
    return size_in(cell) is not None or count_in(cell) is not None


def is_placeholder(cell: str) -> bool:
    """Whether a cell stands for a number that is not known yet, as `TBD` does."""
    return bool(_PLACEHOLDER.fullmatch(cell))


def _likeliest(rows: Sequence[Row]) -> int | None:
    filled = list(islice((place for place, row in enumerate(rows) if any(row)), _SEARCHED_ROWS))
    best = _strongest(rows, filled)
    if best is None and (stepped := [place for place in filled[:_TOP_ROWS] if _is_stepped(rows, place)]):
        return stepped[0]
    if best is None:
        best = _words_over_numbers(rows, filled)
    return None if best is None else _upper_half(rows, best)


def _strongest(rows: Sequence[Row], filled: list[int]) -> int | None:
    """Return the row with the most known names, among those above the first item."""
    best, strongest = None, _STRONG
    for place in filled:
        if best is not None and _is_item_under(rows[best], rows[place]):
            break
        strength = header_strength(rows[place])
        if best is None and heads_with_figures(rows, place):
            strength = max(strength, _STRONG)
        if strength >= strongest and not (best == place - 1 and _continues(rows, place - 1)):
            best, strongest = place, strength
    return best


def _words_over_numbers(rows: Sequence[Row], filled: list[int]) -> int | None:
    numbered = [place for place in filled if any(is_amount(c) or pair_in(c) for c in rows[place][:MAX_COLUMNS])]
    for place in sorted(set(filled) - set(numbered), reverse=True):
        count = bisect(numbered, place)
        above, below = [rows[k] for k in numbered[:count]], [rows[k] for k in numbered[count:]]
        is_first = _is_first(above, below)
        if (is_first or len(below) >= len(above)) and _stands_over(rows[place], below, is_first):
            return place
    return None


def _is_first(above: list[Row], below: list[Row]) -> bool:
    return not above or (bool(below) and sum(map(is_amount, below[0])) > 1 and all(map(has_particulars, above)))


def has_particulars(row: Row) -> bool:
    """Whether each number has a word of its own before it, as in `Job | 4471 | Issue | 2`."""
    cells = [cell for cell in row[:MAX_COLUMNS] if cell]
    return not any(is_amount(cell) and (not k or is_amount(cells[k - 1])) for k, cell in enumerate(cells))


def _upper_half(rows: Sequence[Row], place: int) -> int:
    """Return the row above, if this one only continues it."""
    is_worded = place > 0 and sum(map(bool, rows[place - 1])) > 1 and not any(map(is_amount, rows[place - 1]))
    return place - 1 if is_worded and _continues(rows, place - 1) else place


def _is_item_under(names: Row, row: Row) -> bool:
    return any(title_of(name).role == "size" and size_in(cell) for name, cell in zip(names, row, strict=False))


def _stands_over(names: Row, below: list[Row], is_first: bool) -> bool:
    """Whether a row of words names every column of numbers in the next row."""
    strength = header_strength(names)
    if not below:
        return strength >= 2
    over = [cell_at(names, column) for column, cell in enumerate(below[0]) if is_amount(cell) or pair_in(cell)]
    if sum(map(bool, names)) == 1:
        return len(over) == 1 and strength >= 2 and all(over)
    is_worded = all(re.search(r"[^\W\d]|#", name) for name in names if name)
    return is_worded and (strength >= 2 or (is_first and all(over)))


def _has_figures_under_one_name(names: Row, below: Row) -> bool:
    """Whether a row such as `8 | 10 | 12` parts the columns that `Number of bars` spans, and fills no other."""
    filled = [column for column, cell in enumerate(below) if cell]
    is_spanned = len(filled) > 1 and filled[0] > 0 and not any(cell_at(names, k) for k in filled[1:])
    return (
        is_spanned
        and bool(cell_at(names, filled[0]))
        and any(title_of(name).role == "size" for name in names[: filled[0]])
    )


def _continues(rows: Sequence[Row], place: int) -> bool:
    """Whether the next row holds this one's units, or the lower halves of its names."""
    names, below = rows[place], rows[place + 1][:MAX_COLUMNS] if place + 1 < len(rows) else []
    cells = [plain(cell).strip("()[]-. ") for cell in below if cell.strip("-=_: ")]
    if _has_figures_under_one_name(names, below):
        return True
    if not cells or any(map(is_amount, below)) or [*map(plain, names)] == [*map(plain, below)]:
        return False
    body = next((row for row in rows[place + 2 : place + 6] if any(map(is_amount, row[:MAX_COLUMNS]))), [])[
        :MAX_COLUMNS
    ]
    if all(unit_named(cell) or re.fullmatch(PIECES, cell) for cell in cells):
        return _are_its_units(names, below, body)
    return _are_its_parts(names, below, body, cells) or _are_its_second_words(names, below, cells)


def _are_its_units(names: Row, below: Row, body: Row) -> bool:
    if any(title_of(name).role in ("size", "quantity") and cell_at(below, k) for k, name in enumerate(names)):
        return True
    numbered = [column for column, cell in enumerate(body) if is_amount(cell)]
    return any(cell_at(below, k) for k in numbered) and all(cell_at(names, k) or cell_at(below, k) for k in numbered)


def _are_its_parts(names: Row, below: Row, body: Row, cells: list[str]) -> bool:
    """Whether it names some columns of numbers, and leaves others to the row above."""
    lower = [cell if cell != cell_at(names, k) else "" for k, cell in enumerate(below)]  # less the names merged down
    named = [column for column, name in enumerate(names) if name]
    leaves_some = any(cell_at(body, k) and not cell_at(lower, k) for k in named)
    is_over_numbers = any(is_amount(cell) and cell_at(below, k) for k, cell in enumerate(body))
    if not leaves_some or not is_over_numbers or len(named) < 2 or any(map(is_placeholder, cells)):
        return False
    return (len(cells) > 1 and not cell_at(lower, named[0])) or any(map(unit_named, cells))


def _are_its_second_words(names: Row, below: Row, cells: list[str]) -> bool:
    is_split = any(title_of(name).role == "size" and cell_at(below, k) for k, name in enumerate(names))
    words = [word for cell in cells for word in re.findall(r"\w+", cell)]
    is_worded = len(cells) > 1 and all(is_known(word) or unit_named(word) for word in words)
    return is_split and is_worded and header_strength(below) <= _STRONG
