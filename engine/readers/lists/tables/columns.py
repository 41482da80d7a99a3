"""What a column holds, judged by a sample of its cells."""

import re
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain, compress, islice, pairwise
from operator import itemgetter
from statistics import median

from ....errors import InputError
from ....messages import Text, say
from ...files.table import MAX_COLUMNS, Row, cell_at, column_letter, quoted
from ...values.cells import count_in, is_like_material, is_profile, material_key, pair_in, size_in
from ...values.lengths_in_text import DASHED, LAST, MARKED, length_in, numbers_in
from ...values.measures import UNITS, Size, unit_named
from ...values.numerals import plain
from ..headers import Title, fold, title_of
from ..phrases import total_word
from .region import Region

SURE_RUN = 4  # rows: 1, 2, 3 may be quantities by chance

_SAMPLE_ROWS = 200
_SEARCHED_ROWS = 2_000
_FEW_VALUES = 30  # a column with no more in the sample is searched to its end for others
_LATE_ROWS = 5  # that each such column may add to the sample
_WATCHED_COLUMNS = 40
_TRIED_TEXTS = 40
_DIGIT = re.compile(r"[^\D0]|[¼-¾⅐-⅞]")
_MORE_THAN_A_MARK = re.compile(r" |\d\D+\d")  # than `A12`
_NOTHING = ("", "-", "–", "—")


@dataclass(frozen=True, eq=False)
class Column:
    """One column, with its cells in the sampled rows."""

    index: int
    name: str
    cells: tuple[str, ...]
    left: int = 0  # the first column of its table, in the sheet
    is_hidden: bool = False
    is_letter_taken: bool = False  # as the name of another column, which a flag would mean first
    holds_the_size: bool = False  # in its texts, as a code such as `AX20-815` may; `cells` are without it
    sampled: tuple[str, ...] = ()  # the cells before they were `narrowed`

    def __str__(self) -> str:
        return str(self.text)

    @property
    def text(self) -> Text:
        """It for a sentence."""
        return quoted(self.name) if self.name else say("column {letter}", letter=self.letter)

    @property
    def all_cells(self) -> tuple[str, ...]:
        """Its cells in the rows that have no size too."""
        return self.sampled or self.cells

    @property
    def letter(self) -> str:
        """Its letter in the sheet."""
        return column_letter(self.left + self.index)

    @property
    def key(self) -> str:
        """What a flag calls it: its letter, or else its number."""
        return str(self.left + self.index + 1) if self.is_letter_taken else self.letter

    @cached_property
    def title(self) -> Title:
        """What its name says."""
        return title_of(self.name)

    @cached_property
    def filled(self) -> list[str]:
        """The cells that are not empty."""
        return [cell for cell in self.cells if cell not in _NOTHING]

    @cached_property
    def sizes(self) -> list[Size | None]:
        """Each cell as a size."""
        sizes = {cell: size_in(cell.lstrip("-")) for cell in set(self.cells)}
        return [sizes[cell] for cell in self.cells]

    @cached_property
    def values(self) -> list[float | None]:
        """Each cell's number, in millimetres, grams or millilitres where the cell or the name has a unit."""
        sizes = dict(zip(self.cells, self.sizes, strict=True))
        values = {cell: float(s.value) * self._factor(s) if s else count_in(cell) for cell, s in sizes.items()}
        return [values[cell] for cell in self.cells]

    @cached_property
    def counts(self) -> list[int]:
        """The cells that can only be whole numbers."""
        return [count for cell in self.filled if (count := count_in(cell)) is not None]

    @cached_property
    def typical(self) -> float:
        """The median of its numbers, or 0."""
        return median([value for value in self.values if value] or [0])

    @cached_property
    def is_numeric(self) -> bool:
        """Whether at least half of the filled cells are numbers."""
        return self._mostly(sum(value is not None for value in self.values))

    @cached_property
    def is_whole(self) -> bool:
        """Whether it could hold quantities."""
        wholes = sum(count_in(cell) is not None or cell[-4:] in (",000", ".000") for cell in self.filled)
        return self.is_numeric and wholes >= 0.9 * sum(value is not None for value in self.values)

    @cached_property
    def has_units(self) -> bool:
        """Whether its cells are like `1450 mm`."""
        return self._mostly(sum(bool(size and size.unit) for size in self.sizes))

    @property
    def has_pairs(self) -> bool:
        """Whether its cells are like `2400x5`."""
        return self._mostly(sum(pair_in(cell) is not None for cell in self.filled))

    @property
    def names_units(self) -> bool:
        """Whether its cells are like `mm`."""
        return self._mostly(sum(bool(unit_named(plain(cell))) for cell in self.filled))

    @property
    def names_materials(self) -> bool:
        """Whether its cells are like `IPE 200`."""
        return self._mostly(sum(map(is_like_material, self.filled)))

    @property
    def names_profiles(self) -> bool:
        """Whether every cell is a profile and no more, as `TUBE 2 X 2` is."""
        return bool(self.filled) and all(map(is_profile, self.filled))

    @cached_property
    def varies(self) -> bool:
        """Whether its cells differ by more than their spelling."""
        return len(set(map(material_key, self.filled))) > 1

    @cached_property
    def is_running(self) -> bool:
        """Whether it counts the rows: 1, 2, 3, with a gap now and then, or 10, 20, 30."""
        steps = [after - before for before, after in pairwise(self.counts)]
        if not steps or not self.is_whole or min(steps) <= 0:
            return False
        return steps.count(1) >= 0.6 * len(steps) or (self.counts[0] == 10 and set(steps) == {10})

    @property
    def is_surely_running(self) -> bool:
        """Whether it counts too many rows for that to be chance."""
        return self.is_running and len(self.counts) >= SURE_RUN

    @property
    def has_repeats(self) -> bool:
        """Whether one whole number is in it twice, as quantities are and marks are not."""
        return len(set(self.counts)) < len(self.counts)

    @property
    def has_fractions(self) -> bool:
        """Whether its cells are like `3/4`: parts of an inch, and no whole ones."""
        sizes = [size for size in self.sizes if size and size.value]
        return bool(sizes) and self.is_numeric and all(size.style == "fractions" and size.value < 1 for size in sizes)

    @property
    def has_leading_zeros(self) -> bool:
        """Whether its cells are like `01`, as marks are and counts are not."""
        return any(cell[0] == "0" and cell.isdecimal() and len(cell) > 1 for cell in self.filled)

    @property
    def has_gaps(self) -> bool:
        """Whether some of its cells are empty."""
        return len(self.filled) < len(self.cells)

    @cached_property
    def text_forms(self) -> list[str]:
        """The ways in which a length can be taken out of most of its texts, the largest numbers first."""
        cells = self.filled[:_TRIED_TEXTS]
        if self.is_numeric or not cells:
            return []
        for form in (DASHED, MARKED):
            if self.lengths_in_texts(form):
                return [form]
        count = int(median(map(numbers_in, cells)))
        if count == 1 and not all(_MORE_THAN_A_MARK.search(cell) for cell in cells):
            return []
        forms = [form for form in (LAST, *map(str, range(1, min(count, 4)))) if self.lengths_in_texts(form)]
        return sorted(forms, key=lambda form: median(self.lengths_in_texts(form)), reverse=True)[:3]

    def lengths_in_texts(self, form: str) -> list[float]:
        """Return the numbers that one of `lengths_in_text.FORMS` finds, if it finds one in most of the texts."""
        cells = self.filled[:_TRIED_TEXTS]
        found = [size_in(one.size) for cell in cells if (one := length_in(cell, form))]
        return [float(size.value) for size in found if size] if 2 * len(found) > len(cells) else []

    def described(self) -> Text:
        """Name it with its first cells, so that the user knows it."""
        values = list(dict.fromkeys(self.filled))
        examples = [quoted(cell, 14)[1:-1] for cell in values[:3]]
        if len(values) > len(examples):
            examples.append("…")
        return say("{column} ({examples})", column=self.text, examples=", ".join(examples)) if examples else self.text

    def _factor(self, size: Size) -> float:
        unit = size.unit or self.title.unit
        return float(UNITS[unit].factor) if unit else 1.0

    def _mostly(self, count: int) -> bool:
        return count > 0 and 2 * count >= len(self.filled)


def profile(regions: Sequence[Region], sample_rows: int = _SAMPLE_ROWS, left_out: Collection[int] = ()) -> list[Column]:
    """Return the columns of tables that share a header, from their first rows that look like items.

    `left_out` holds the `id` of each row that is known not to count.
    """
    first = regions[0]
    names = list(first.header.names)
    rows = _sample(_body(regions, left_out), names, sample_rows)
    if len(rows) == _SAMPLE_ROWS:
        rows += _late_rows(list(_body(regions, left_out)), names, rows)
    width = min(max(map(len, [names, *rows, [""]])), MAX_COLUMNS)
    hidden = {column - region.left for region in regions for column in region.table.hidden_columns}
    hidden |= first.struck_columns
    taken = {fold(name).upper() for name in names}
    columns = (Column(k, cell_at(names, k), tuple(cell_at(row, k) for row in rows), first.left) for k in range(width))
    return [replace(c, is_hidden=c.index in hidden, is_letter_taken=c.letter in taken) for c in columns]


def narrowed(columns: list[Column], rows: Sequence[bool]) -> list[Column]:
    """Return the columns with only these of their sampled rows."""
    if all(rows) or not any(rows):
        return columns
    return [replace(column, cells=tuple(compress(column.cells, rows)), sampled=column.cells) for column in columns]


def _body(regions: Sequence[Region], left_out: Collection[int]) -> Iterable[Row]:
    """Where every row is left out, the columns are judged by those."""
    kept = [row for region in regions for row in region.body() if id(row) not in left_out] if left_out else []
    return kept or chain.from_iterable(region.body() for region in regions)


def _sample(body: Iterable[Row], names: Row, most: int) -> list[Row]:
    rows = []
    for row in islice(body, _SEARCHED_ROWS):
        if any(row[MAX_COLUMNS:]):
            raise InputError(
                say("The list has more than {most} columns, the limit. Put each item in a row.", most=MAX_COLUMNS)
            )
        if _is_like_an_item(row, names):
            rows.append(row)
        if len(rows) == most:
            break
    has_cells = [sum(map(bool, row)) > 1 for row in rows]
    if names or not any(has_cells):
        return rows
    return [row for row, is_wide in zip(rows, has_cells, strict=True) if is_wide or size_in(row[0])]


def _is_like_an_item(row: Row, names: Row) -> bool:
    has_number = any(
        _DIGIT.search(cell) and (size_in(cell.lstrip("-")) or pair_in(cell) or count_in(cell)) for cell in row
    )
    has_number = has_number or any(length_in(cell, MARKED) or length_in(cell, DASHED) for cell in row)
    return has_number and row != names and not any(total_word(cell) == "whole" for cell in row)


def _late_rows(body: list[Row], names: Row, sample: list[Row]) -> list[Row]:
    """Return rows from below the sample, in which a column of few values has a new one for its material."""
    width = min(max(map(len, [names, *sample])), _WATCHED_COLUMNS)
    if min(map(len, body)) < width:
        body = [row if len(row) >= width else [*row, *[""] * width] for row in body]
    roles = [title_of(cell_at(names, k)).role for k in range(width)]
    materials = [k for k in range(width) if roles[k] == "material"]
    late: set[int] = set()
    for column, role in enumerate(roles):
        most = 1 if role in ("quantity", "size", "material") else _FEW_VALUES
        if len({cell_at(row, column) for row in sample}) <= most:
            new = _places_of_new(itemgetter(*materials, column), body, [[*row, *[""] * width] for row in sample])
            late.update(islice((place for place in new if _is_like_an_item(body[place], names)), _LATE_ROWS))
    return [body[place] for place in sorted(late)]


def _places_of_new(key: Callable[[Row], object], body: list[Row], sample: list[Row]) -> list[int]:
    seen = set(map(key, sample))
    places = dict(zip(map(key, body), range(len(body)), strict=True))
    return [place for value, place in places.items() if value not in seen]
