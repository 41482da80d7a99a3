"""Which rows are offcuts: by a column's words, by yes and no, by a title, or by how the two kinds of row differ."""

from collections.abc import Iterable
from statistics import median

from ...messages import Message, Text, paragraph, say
from ..files.table import quoted
from ..lists.choices import Answer, Question, settings_in
from ..lists.meanings.layout import Layout, evidence
from ..lists.tables.columns import Column
from ..values.cells import count_in, size_in
from ..values.numerals import plain
from .words import kind_of, name_means, names_offcuts, names_stock, yes_or_no

KIND = "kind"
OFFCUT, NEW, SKIP = "offcut", "new", "skip"

_ANSWERS = {OFFCUT: say("Offcuts"), NEW: say("New stock"), SKIP: say("Leave those rows out")}
_OTHER = {OFFCUT: NEW, NEW: OFFCUT}


@evidence(say("It says yes or no under a word for a kind of stock."))
def answers_its_name(column: Column, layout: Layout) -> bool:
    return bool(kind_of(column.name)) and all(yes_or_no(cell) is not None for cell in column.cells)


@evidence(say("Its cells have words for offcuts and new stock."))
def has_kind_words(column: Column, layout: Layout) -> bool:
    name = name_means(column.name)
    is_open = name not in ("material", "count", "price")
    return is_open and bool(
        has_mostly_kinds.holds(column, layout) or (name != "label" and says_offcut.holds(column, layout))
    )


@evidence(say("It names offcuts."))
def says_offcut(column: Column, layout: Layout) -> bool:
    return OFFCUT in map(kind_of, set(column.cells))


@evidence(say("Most of its values are kinds."))
def has_mostly_kinds(column: Column, layout: Layout) -> bool:
    values = set(column.cells) - {""}
    return 0 < len(values) <= 2 * sum(kind_of(value) is not None for value in values)


@evidence(say("Its two values part the rows as offcuts and new stock differ."))
def parts_the_rows(column: Column, layout: Layout) -> bool:
    def does(other: Column) -> bool:
        is_named = not said_kinds(layout).keys().isdisjoint(cell.casefold() for cell in other.filled)
        return not any(map(size_in, other.filled)) and (is_named or bool(_by_difference(other, layout)))

    return not any(map(numbers_only_offcuts, layout.free)) and list(filter(does, layout.free)) == [column]


def numbers_only_offcuts(column: Column) -> bool:
    """Whether it is named like `Offcut no.`, so that a row with a number is an offcut."""
    return name_means(column.name) in ("id", "number") and names_offcuts(column.name)


def said_kinds(layout: Layout) -> dict[str, str]:
    """Return the kind that the user gave to each text."""
    return settings_in(layout.said.kind, list(_ANSWERS))


def kinds_in(column: Column, cells: Iterable[str], layout: Layout) -> tuple[dict[str, str | None], Message | None]:
    """Return the kind that each cell of the column of kinds means, where that is known; and a note on any guess."""
    said, asked = said_kinds(layout), kind_of(column.name)
    meant = {cell: said.get(cell.casefold()) or _as_an_answer(cell, asked) or kind_of(cell) for cell in cells}
    marked = set(filter(None, meant.values())) - {SKIP}
    if meant.get("", SKIP) is None and len(marked) == 1:
        meant[""] = _OTHER[marked.pop()]
    guessed = _by_difference(column, layout) if None in meant.values() else {}
    if not guessed or any(
        plain(cell) not in guessed or kind not in (None, guessed[plain(cell)]) for cell, kind in meant.items()
    ):
        return meant, None
    word = next(cell for cell in column.cells if guessed[plain(cell)] == OFFCUT)
    note = say("Rows with {word} in {column} are taken for offcuts.", word=quoted(word), column=column.text)
    return {cell: guessed[plain(cell)] for cell in meant}, note


def sampled_kinds(layout: Layout) -> list[str | None]:
    """Return the kind of each sampled row, as far as the columns and the titles show it."""
    if column := layout.column(KIND):
        meant, _ = kinds_in(column, column.cells, layout)
        return [meant[cell] for cell in column.cells]
    size = layout.size.columns[0]
    is_offcut = any(kind_of(title) == OFFCUT for title in (size.name, *layout.titles))
    return [OFFCUT if is_offcut else NEW for _ in size.cells]


def kind_under(titles: Iterable[str], said: dict[str, str], notes: list[Text]) -> str | None:
    """Return what the nearest of these texts that speaks of kinds says, unless that is only that the stock is new."""
    for title in filter(None, titles):
        if title.casefold() in said:
            return said[title.casefold()]
        kind = kind_of(title)
        if names_offcuts(title) and (kind is None or names_stock(title)):
            raise ask_kind(
                say("No column tells offcuts from new stock. What are the rows under {title}?", title=quoted(title)),
                title,
            )
        if kind == OFFCUT:
            notes.append(say("The rows under {title} are taken for offcuts.", title=quoted(title)))
            return kind
        if kind:
            break
    return None


def ask_kind(text: Message, value: str) -> Question:
    """Return the question on what a text means."""
    remedy = say("In the file, write “offcut” or “new” in a column called “Kind”.")
    answers = [Answer(meaning, {"kind": (f"{value}={kind}",)}) for kind, meaning in _ANSWERS.items()]
    return Question(paragraph(text, remedy), "kind", answers)


def _as_an_answer(cell: str, asked: str | None) -> str | None:
    answer = yes_or_no(cell)
    if not asked or answer is None:
        return None
    return asked if answer else _OTHER[asked]


def _by_difference(column: Column, layout: Layout) -> dict[str, str]:
    """Of two values, that of the offcuts has the shorter rows, and alone lacks a price or alone has a count."""
    values = [plain(cell) for cell in column.cells]
    if len(set(values)) != 2:
        return {}

    def cells(of: Column, value: str) -> list[str]:
        return [cell for cell, own in zip(of.cells, values, strict=True) if own == value]

    lengths = layout.size.columns[0].values
    sizes = {value: [n or 0 for n, own in zip(lengths, values, strict=True) if own == value] for value in values}
    short, long = sorted(sizes, key=lambda value: median(sizes[value]))
    differs = any(
        _differ_in_kind(cells(other, short), cells(other, long)) for other in layout.columns if other is not column
    )
    return {short: OFFCUT, long: NEW} if differs and max(sizes[short]) < max(sizes[long]) else {}


def _differ_in_kind(short: list[str], long: list[str]) -> bool:
    is_priced = all(any(map(str.isdigit, cell)) and cell.strip("0.,") for cell in long)
    is_counted = all(map(count_in, short)) and "1" in short
    return (is_priced and not any(cell.strip("0.,-") for cell in short)) or (is_counted and not any(long))
