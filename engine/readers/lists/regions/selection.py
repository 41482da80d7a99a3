"""Which of a file's tables hold the pieces. Each is read, explained as something else, or asked about."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from itertools import islice
from statistics import median

from ....errors import InputError
from ...files.table import Table, quoted
from ...files.workbooks import Sheet
from ...values.cells import is_stock_length, pair_in
from ...values.lengths_in_text import MARKED, length_in
from ..choices import ALL, Answer, Choices, Question
from ..header_rows import Header, is_amount
from ..headers import fold
from ..meanings.formulas import has_column
from ..meanings.profiles import Column, profile
from ..meanings.sizes import text_forms
from ..phrases import aside_named, is_particular, is_setting, speaks_of_stock
from .region import Region
from .splitting import regions_of

_SAMPLE_ROWS = 30
_MANY_OFFCUTS = 4  # of one length
_LONGEST_IN_FEET = 40
_LONGEST_ROUND_PIECE = 5_000  # a named row of a greater round length is likelier stock
_WORDS_IN_A_SENTENCE = 8
_OFFERED = 8  # tables that a question names one by one
_EXAMPLE = re.compile(r"examples?\b|exempl|ejempl|beispiel|stock|lager|inventor|offcut|sobra|retal|chute|reste\b")


@dataclass
class Selection:
    """The file's tables, sorted out."""

    tables: list[Region]  # all that hold numbers
    read: list[Region]
    asides: dict[Region, str] = field(default_factory=dict)  # what each explained one is
    question: Question | None = None

    @property
    def notes(self) -> list[str]:
        """A sentence on the tables that are not read."""
        left = [t for t in self.tables if t not in self.read]
        named = [f"{t} ({self.asides[t]})" if t in self.asides else str(t) for t in left[:_OFFERED]]
        more = f" and {len(left) - _OFFERED:,} more" if len(left) > _OFFERED else ""
        return [f"Not read as pieces: {', '.join(named)}{more}."] if left else []

    @property
    def stock_tables(self) -> list[Table]:
        """The cells of each table of stock, under its header."""
        found = []
        for region in (t for t, kind in self.asides.items() if kind == "stock" and t not in self.read):
            table, header = region.table, region.header
            top = [list(header.names)] if header.names else []
            numbers = [table.numbers[header.place or 0]] * len(top) + list(table.numbers[header.body :])
            title = table.title if aside_named(table.title) else table.sheet
            found.append(
                replace(table, rows=[*top, *table.rows[header.body :]], numbers=numbers, sheet=title, title=title)
            )
        return found


@dataclass(eq=False)
class _Found:
    region: Region
    columns: list[Column]

    @property
    def numeric(self) -> list[Column]:
        return [column for column in self.columns if column.is_numeric or column.has_pairs]

    @property
    def lengths(self) -> list[float | None]:
        return next((column.values for column in self.numeric if column.title.role == "size"), [])

    @property
    def roles(self) -> list[str]:
        """Its names, whatever their order and unit."""
        names = (re.sub(r" ?[(\[].*", "", fold(column.name)) for column in self.columns if column.name)
        return sorted(names)


def select_tables(sheets: list[Sheet], choices: Choices) -> Selection:
    """Find the tables, and settle which are read. Where none is safe to read, only the question is given."""
    regions = _all_regions(sheets, choices)
    numbered = (
        [region for region in regions if _has_numbers(region) and not _is_prose(region)]
        if len(regions) > 1
        else regions
    )
    tables = [replace(region, number=number) for number, region in enumerate(numbered or regions[:1], 1)]
    if len(tables) == 1 and not choices.tables:
        return Selection(tables, tables)
    found = [_Found(region, profile([region], _SAMPLE_ROWS)) for region in tables]
    kinds = {one: _aside(one, choices) for one in found}
    lists = (
        [one for one in found if not kinds[one] or _may_be_a_product(one)]
        or [one for one in found if kinds[one] != "particulars"]
        or found
    )
    first = next((one for one in lists if one.region.header.names), lists[0])
    for one in found:
        _take_over_header(one, first)
    selection = Selection([one.region for one in found], [], {one.region: kinds[one] for one in found if kinds[one]})
    if choices.tables:
        selection.read = _named(selection.tables, choices.tables, lists)
    elif all(_continues(one, first) for one in lists):
        selection.read = [one.region for one in lists]
    else:
        selection.read = [one.region for one in _likeliest(lists, choices)]
        selection.question = _question([one.region for one in lists], selection.read)
    return selection


def _all_regions(sheets: list[Sheet], choices: Choices) -> list[Region]:
    """A sheet that is too odd to be split is still one table, to be asked about like any other."""
    regions = []
    for place, sheet in enumerate(sheets):
        try:
            regions += regions_of(sheet, place, choices)
        except InputError:
            if len(sheets) == 1 or (choices.tables and str(len(regions) + 1) in choices.tables.split(",")):
                raise
            regions += regions_of(sheet, place, replace(choices, shape="rows", header_row=None))
    return regions


def _has_numbers(region: Region) -> bool:
    cells = (cell for row in region.body() for cell in row if cell)
    has_lengths = any(length_in(name, MARKED) for name in region.header.names)  # a piece was taken for the header
    return has_lengths or any(is_amount(c) or pair_in(c) or "=" in c or length_in(c, MARKED) for c in cells)


def _is_prose(region: Region) -> bool:
    """A sheet of hints may give a size as an example, but only inside whole sentences."""
    cells = (cell for row in region.table.rows for cell in row if cell)
    return all(len(cell.split()) >= _WORDS_IN_A_SENTENCE and cell.endswith((".", "!", "?")) for cell in cells)


def _aside(one: _Found, choices: Choices) -> str:
    """Return what a table is, if something says that it holds no pieces."""
    table = one.region.table
    if not choices.keep_rows.isdisjoint(table.numbers) and one.region.sheet_place == one.region.left == 0:
        return ""
    if kind := aside_named(table.title) or aside_named(table.sheet):
        return kind
    return next((kind for kind, evidence in _ASIDES if evidence(one)), "")


def _may_be_a_product(one: _Found) -> bool:
    """A sheet called `Rack` may hold the pieces of one, if it names parts and their sizes."""
    has_parts = any(c.title.role == "label" and c.filled and not c.names_materials for c in one.columns)
    table = one.region.table
    is_explained = aside_named(table.title) or _has_only_stock_sizes(one) or _has_only_totals(one)
    return (has_parts or _is_unlike_stock(one)) and bool(aside_named(table.sheet)) and not is_explained


def _is_unlike_stock(one: _Found) -> bool:
    """Stock comes in round lengths, and offcuts by ones and twos."""
    counts = next((c.values for c in one.numeric if c.title.role == "quantity"), [])
    rows = [(size, count) for size, count in zip(one.lengths, counts, strict=False) if size and count]
    odd = sum(count >= _MANY_OFFCUTS and size > _LONGEST_IN_FEET and not is_stock_length(size) for size, count in rows)
    return aside_named(one.region.table.sheet) == "stock" and 2 * odd > len(rows)


def _is_like_stock_for(one: _Found, first: _Found) -> bool:
    longest = max(filter(None, first.lengths), default=0)
    sizes = list(filter(None, one.lengths))
    has_names = any(column.filled and not column.is_numeric for column in one.columns)
    longest = max(longest, _LONGEST_ROUND_PIECE * has_names)
    return bool(sizes) and all(size > longest and is_stock_length(size) for size in sizes)


def _has_only_stock_sizes(one: _Found) -> bool:
    sizes = [c for c in one.numeric if c.title.role == "size" or speaks_of_stock(c.name)]
    is_named = any(c.title.role == "size" for c in sizes) and all(c.title.says("supply") for c in sizes)
    return is_named and not _counts_parts(one)


def _counts_parts(one: _Found) -> bool:
    parts = (c for c in one.columns if c.title.role == "label" and c.title.says_only("part", "bar", "number"))
    is_counted = any(c.title.role == "quantity" and not c.title.says("total", "supply") for c in one.numeric)
    return is_counted and any(c.filled and not c.names_materials for c in parts)


def _has_only_totals(one: _Found) -> bool:
    sizes = [column for column in one.numeric if column.title.role == "size"]
    is_known = all(column.title.role for column in one.numeric)
    return bool(sizes) and is_known and all(column.title.is_total for column in sizes) and not _counts_parts(one)


def _labels_of_numbers(one: _Found) -> list[str]:
    """Return the cell before each number; an empty text where there is none, or another number."""
    rows = ([cell for cell in row if cell] for row in islice(one.region.body(), _SAMPLE_ROWS))
    pairs = (pair for cells in rows for pair in zip(["", *cells], cells, strict=False))
    return [label if not is_amount(label) else "" for label, cell in pairs if is_amount(cell)]


def _has_only_settings(one: _Found) -> bool:
    labels = _labels_of_numbers(one)
    others = [label for label in labels if not (is_setting(label) or is_particular(label) or fold(label) == "bar")]
    return any(map(is_setting, labels)) and not others


def _has_only_particulars(one: _Found) -> bool:
    labels = _labels_of_numbers(one)
    is_harmless = bool(one.numeric) and all(c.title.role in ("other", "order", "position") for c in one.numeric)
    is_numbering = bool(one.numeric) and all(c.is_running and c.counts[0] == 1 and not c.index for c in one.numeric)
    has_no_size = not any(
        (c.title.role == "size" and c.filled) or c.has_pairs or text_forms(c)[:1] == [MARKED] for c in one.columns
    )
    return ((is_harmless or is_numbering) and has_no_size) or (bool(labels) and all(map(is_particular, labels)))


_ASIDES: tuple[tuple[str, Callable[[_Found], bool]], ...] = (
    ("stock", _has_only_stock_sizes),
    ("a summary", _has_only_totals),
    ("settings", _has_only_settings),
    ("particulars", _has_only_particulars),
)


def _take_over_header(one: _Found, first: _Found) -> None:
    """A table with no header, whose numbers lie as those of the first do, goes by the names of the first."""

    def outline(found: _Found) -> list[int]:
        return [c.index for c in sorted(found.numeric, key=lambda c: median([0, *filter(None, c.values)]))]

    is_as_wide = sum(bool(c.filled) for c in one.columns) == sum(bool(c.filled) for c in first.columns)
    if not one.region.header.names and first.region.header.names and is_as_wide and outline(one) == outline(first):
        one.region = replace(one.region, header=Header(None, 0, first.region.header.names))


def _continues(one: _Found, first: _Found) -> bool:
    """Whether a table is more of the first: on its sheet, under the same names. A title over it is a heading."""
    is_near = one.region.sheet_place == first.region.sheet_place
    is_near &= one.region.first_place >= first.region.first_place
    is_alike = bool(first.roles) and one.roles == first.roles
    return one is first or (is_near and is_alike and not _is_like_stock_for(one, first))


def _likeliest(lists: list[_Found], choices: Choices) -> list[_Found]:
    """Return the likeliest table with those under it that name their sizes; none where two sheets are as likely."""

    def names_its_numbers(one: _Found) -> bool:
        return any(c.title.role in ("size", "quantity") and not c.title.is_total for c in one.numeric)

    def is_long(one: _Found) -> bool:
        return names_its_numbers(one) or any(len(column.filled) > 2 for column in one.numeric)

    named = {one.region.sheet_place for one in lists if one.region.header.place is not None}
    evidence: tuple[Callable[[_Found], bool], ...] = (
        lambda one: has_column(one.columns, choices.size_column),
        lambda one: one.region.is_visible,
        lambda one: names_its_numbers(one) and (one.region.header.place is not None or one.region.sheet_place in named),
        lambda one: not _EXAMPLE.search(fold(one.region.table.sheet)) and not aside_named(one.region.table.sheet),
        is_long,
    )
    for holds in evidence:
        lists = [one for one in lists if holds(one)] or lists
    first = lists[0].region
    is_above_its_header = first.header.place is None and bool(first.header.names) and len(lists) > 1
    if is_above_its_header or any(one.region.sheet_place != first.sheet_place for one in lists):
        return []
    under = (one for one in lists[1:] if one.region.left == first.left)
    return [lists[0], *(one for one in under if any(column.title.role == "size" for column in one.numeric))]


def _named(tables: list[Region], text: str, lists: list[_Found]) -> list[Region]:
    if text.casefold() == ALL:
        return [one.region for one in lists]
    numbers = {part.strip() for part in text.split(",")}
    if not numbers <= {str(table.number) for table in tables}:
        known = ", ".join(f"{table.number} for {table}" for table in tables[:20])
        raise InputError(f"There are no tables {quoted(text)}. Give `all`, or numbers joined by commas: {known}.")
    return [table for table in tables if str(table.number) in numbers]


def _question(lists: list[Region], assumed: list[Region]) -> Question:
    def reading(tables: list[Region], way: str) -> dict[str, str]:
        return {"tables": ALL if tables is lists else ",".join(str(t.number) for t in tables), "tables_as": way}

    every = "Both" if len(lists) == 2 else f"All {len(lists):,}"
    answers = [
        Answer(f"{every}, as one list", reading(lists, "one")),
        Answer(f"{every}, each a material of its own", reading(lists, "materials")),
        *(Answer(f"Only {table}", {"tables": str(table.number)}) for table in lists[:_OFFERED]),
    ]
    for table in _odd_ones(lists):
        others = [other for other in lists if other is not table]
        answers.append(Answer(f"All but {table}, as one list", reading(others, "one")))
        answers.append(Answer(f"All but {table}, each a material", reading(others, "materials")))
    alike = [table for table in lists if table.header.names == (assumed or lists)[0].header.names]
    if 1 < len(alike) < len(lists) - 1:
        answers.append(Answer(f"The {len(alike):,} like {alike[0]}, as one list", reading(alike, "one")))
        answers.append(Answer(f"The {len(alike):,} like {alike[0]}, each a material", reading(alike, "materials")))
    if any(table.left for table in lists) and len({table.sheet_place for table in lists}) == 1:
        answers.append(Answer("They are the columns of one table", {"shape": "rows"}))
    names = ", ".join(map(str, lists[:_OFFERED])) + ", …" * (len(lists) > _OFFERED)
    hidden = "".join(f" The workbook hides {table}." for table in lists[:_OFFERED] if not table.is_visible)
    return Question(
        f"Which of these hold pieces to cut: {names}?{hidden}",
        "tables",
        answers,
        f"Planned: {', '.join(map(str, assumed[:_OFFERED]))}." if assumed else "",
        [table.excerpt(caption=str(table)) for table in lists[:3]],
    )


def _odd_ones(lists: list[Region]) -> list[Region]:
    """Return the tables that an answer may leave out: any of a few, and of many the first and the last."""
    return [] if len(lists) < 3 else lists if len(lists) <= 5 else [lists[0], lists[-1]]
