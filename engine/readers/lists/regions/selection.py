"""Which of a file's tables hold the pieces. Each is read, explained as something else, or asked about."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from itertools import islice
from statistics import median

from ....errors import InputError
from ....messages import Text, first_few, say
from ...files.table import Table, quoted
from ...files.workbooks import Sheet
from ...values.cells import is_stock_length, pair_in
from ...values.lengths_in_text import MARKED, length_in
from ..choices import ALL, Choices, Question
from ..header_rows import Header, is_amount
from ..headers import fold, title_of
from ..phrases import aside_named, is_particular, is_setting, speaks_of_stock
from ..tables.columns import Column, profile
from ..tables.formulas import has_column
from ..tables.region import Region
from .offers import about_tables
from .splitting import regions_of

_SAMPLE_ROWS = 30
_MANY_OFFCUTS = 4  # of one length
_LONGEST_IN_FEET = 40
_LONGEST_ROUND_PIECE = 5_000  # a named row of a greater round length is likelier stock
_WORDS_IN_A_SENTENCE = 8
_NAMED_TABLES = 8
_KINDS = {
    "stock": say("stock"),
    "summary": say("a summary"),
    "settings": say("settings"),
    "particulars": say("particulars"),
}
_EXAMPLE = re.compile(r"examples?\b|exempl|ejempl|beispiel|stock|lager|inventor|offcut|sobra|retal|chute|reste\b")


@dataclass
class Selection:
    """The file's tables, sorted out."""

    tables: list[Region]  # all that hold numbers
    read: list[Region]
    asides: dict[Region, str] = field(default_factory=dict)  # what each explained one is
    question: Question | None = None

    @property
    def notes(self) -> list[Text]:
        """A sentence on the tables that are not read."""
        left = [table for table in self.tables if table not in self.read]
        named = [
            say("{table} ({kind})", table=t.text, kind=_KINDS[self.asides[t]]) if t in self.asides else t.text
            for t in left
        ]
        return [say("Not read: {tables}.", tables=first_few(named, _NAMED_TABLES))] if left else []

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
    tables = numbered_tables(sheets, choices)
    if len(tables) == 1 and not choices.tables:
        return Selection(tables, tables)
    found = [_Found(region, profile([region], _SAMPLE_ROWS)) for region in tables]
    kinds = {one: _aside(one, choices) for one in found}
    lists = _lists(kinds)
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
        selection.question = about_tables([one.region for one in lists], selection.read)
    return selection


def numbered_tables(sheets: list[Sheet], choices: Choices) -> list[Region]:
    """Return the tables that hold numbers, each with its own; or the first, if none does."""
    regions = _all_regions(sheets, choices)
    numbered = [each for each in regions if len(regions) == 1 or (_has_numbers(each) and not _is_prose(each))]
    return [replace(region, number=number) for number, region in enumerate(numbered or regions[:1], 1)]


def _lists(kinds: dict[_Found, str]) -> list[_Found]:
    """Return the tables that may hold pieces. Where every one is explained, some explanation must be wrong."""
    likely = [one for one, kind in kinds.items() if not kind or _may_be_a_product(one)]
    return likely or [one for one, kind in kinds.items() if kind != "particulars"] or list(kinds)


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
    if labels and all(map(is_particular, labels)):
        return True
    is_harmless = all(column.title.role in ("other", "order", "position") for column in one.numeric)
    is_numbering = all(column.is_running and column.counts[0] == 1 and not column.index for column in one.numeric)
    return bool(one.numeric) and (is_harmless or is_numbering) and not any(map(_has_sizes, one.columns))


def _has_sizes(column: Column) -> bool:
    return (column.title.role == "size" and bool(column.filled)) or column.has_pairs or column.text_forms == [MARKED]


def _is_a_form(one: _Found) -> bool:
    """Whether each row gives one particular, as in `Leaf width (mm) | 838` under `Finish | Oiled`."""
    rows = [cells for row in islice(one.region.table.rows, _SAMPLE_ROWS) if len(cells := list(filter(None, row))) > 1]
    keys = [row[0] for row in rows if is_amount(row[1])]
    named = [key for key in keys if is_particular(key) or title_of(key).role in ("size", "section", "other")]
    is_paired = all(len(row) == 2 and not is_amount(row[0]) for row in rows) and len(set(keys)) == len(keys)
    return is_paired and 2 * len(named) > len(keys) and not any(map(speaks_of_stock, keys))


_ASIDES: tuple[tuple[str, Callable[[_Found], bool]], ...] = (
    ("stock", _has_only_stock_sizes),
    ("summary", _has_only_totals),
    ("settings", _has_only_settings),
    ("particulars", _has_only_particulars),
    ("particulars", _is_a_form),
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

    named = {one.region.sheet_place for one in lists if one.region.header.place is not None}
    evidence: tuple[Callable[[_Found], bool], ...] = (
        lambda one: has_column(one.columns, choices.size_column),
        lambda one: one.region.is_visible,
        lambda one: (
            _names_its_numbers(one) and (one.region.header.place is not None or one.region.sheet_place in named)
        ),
        lambda one: not _EXAMPLE.search(fold(one.region.table.sheet)) and not aside_named(one.region.table.sheet),
        lambda one: _names_its_numbers(one) or any(len(column.filled) > 2 for column in one.numeric),
    )
    for holds in evidence:
        lists = [one for one in lists if holds(one)] or lists
    return _with_those_under(*lists)


def _names_its_numbers(one: _Found) -> bool:
    return any(c.title.role in ("size", "quantity") and not c.title.is_total for c in one.numeric)


def _with_those_under(first: _Found, *others: _Found) -> list[_Found]:
    region = first.region
    is_above_its_header = region.header.place is None and bool(region.header.names) and bool(others)
    if is_above_its_header or any(one.region.sheet_place != region.sheet_place for one in others):
        return []
    return [first, *(one for one in others if one.region.left == region.left and one.lengths)]


def _named(tables: list[Region], text: str, lists: list[_Found]) -> list[Region]:
    if text.casefold() == ALL:
        return [one.region for one in lists]
    numbers = {part.strip() for part in text.split(",")}
    if not numbers <= {str(table.number) for table in tables}:
        known = [say("{number} for {table}", number=str(table.number), table=table.text) for table in tables[:20]]
        raise InputError(
            say(
                "There are no tables {text}. Give `all`, or numbers joined by commas: {known}.",
                text=quoted(text),
                known=known,
            )
        )
    return [table for table in tables if str(table.number) in numbers]
