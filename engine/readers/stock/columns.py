"""Every filled column of a block gets a meaning: by its name, by its content, or by a question."""

import re
from collections import defaultdict
from statistics import median

from ...errors import InputError
from ..files.table import column_letter
from ..values.cells import count_in, is_like_material, size_in
from ..values.measures import UNITS, unit_named
from ..values.numerals import plain
from ..values.prices import CURRENCY
from .blocks import Block, is_number
from .choices import Answer, StockChoices, StockQuestion, pairs
from .kinds import guess_kind_column, kind_column, kinds_of
from .rows import LONGEST_NUMBER
from .words import is_any_number, name_means, names_offcuts, unit_in

MEANINGS = {
    "material": "It is part of the material's name",
    "length": "The length",
    "count": "How many there are",
    "price": "The price of one bar",
    "kind": "It tells offcuts from new stock",
    "number": "The number written on an offcut",
    "unit": "The unit of the length",
    "ignore": "Leave it out",
}

_DATE = re.compile(r"\d{1,4}([./-])\d\d?\1\d{2,4}")
_LONGER = 10  # times: a column of lengths against one of counts or prices


class Columns:
    """The meanings of a block's columns, and which of its rows are offcuts."""

    def __init__(self, block: Block, choices: StockChoices, notes: list[str]) -> None:
        self._block, self._notes = block, notes
        self._named = {column: name_means(block.name(column)) for column in block.columns}
        said = pairs(choices.column, MEANINGS)
        keys = {c: (block.name(c).casefold() or None, column_letter(c).casefold()) for c in self._named}
        self._meant = {c: said[key] for c in self._named for key in reversed(keys[c]) if key in said}
        self._by_name()
        if self.one("length") is None:
            self._find_length()
        if self.one("kind") is None and (column := kind_column(block, self._open(), self._named)) is not None:
            self._meant[column] = "kind"
        self._find_material()
        numbers = [column for column in self._open("id", "number") if names_offcuts(block.name(column))]
        if self.one("kind") is None and not numbers:
            guess = guess_kind_column(block, self._open(), self.one("length"), choices)
            if guess is not None:
                self._meant[guess] = "kind"
        if self.one("kind") is None and numbers:  # as `Offcut no.`, which only offcuts have
            self._meant[numbers[0]] = "number"
            self.kinds = ["offcut" if cell else "new" for cell in block.cells(numbers[0])]
        else:
            self.kinds = kinds_of(block, self.one("kind"), self.one("length"), choices, notes)
        for column in self._open():
            if self._named[column] not in ("other", "id", "number") and names_offcuts(block.name(column)):
                raise self._what_is(column, ["kind"], "Give each offcut a row of its own. ")
            self._meant[column] = self._of_numbers(column) if self._is_numeric(column) else self._of_texts(column)
        if ignored := self.all("ignore"):
            notes.append(f"Not read: {', '.join(map(block.title, ignored[:8]))}{'…' * (len(ignored) > 8)}.")

    def all(self, meaning: str) -> list[int]:
        """Return the columns that have a meaning, from the left."""
        return sorted(column for column, meant in self._meant.items() if meant == meaning)

    def one(self, meaning: str) -> int | None:
        """Return the column that has a meaning."""
        return next(iter(self.all(meaning)), None)

    def _open(self, *names: str) -> list[int]:
        return [c for c, name in self._named.items() if c not in self._meant and (not names or name in names)]

    def _is_numeric(self, column: int) -> bool:
        filled = [cell for cell in self._block.cells(column) if not is_any_number(cell)]
        return 2 * sum(is_number(CURRENCY.sub("", plain(cell)).strip()) for cell in filled) >= len(filled)

    def _by_name(self) -> None:
        block = self._block
        sizes = [column for column in self._open("size") if self._is_numeric(column)]
        lengths = [c for c in sizes if UNITS[unit_in(block.name(c)) or "mm"].measure == "length"]
        self._take("length", self._open("length") or lengths or sizes)
        self._take("count", self._open("count"))
        if self.one("length") is not None:  # else `Stock` may be the length
            self._take("count", [column for column in self._open("on hand") if self._is_numeric(column)])
        self._take("price", self._open("price"))
        units = [c for c in self._open("unit", "") if all(unit_named(plain(x)) for x in block.cells(c) if x)]
        self._take("unit", units)

    def _take(self, meaning: str, candidates: list[int]) -> None:
        if self.one(meaning) is not None or not candidates:
            return
        if len(candidates) > 1:
            raise self._which(meaning, candidates)
        self._meant[candidates[0]] = meaning

    def _which(self, meaning: str, candidates: list[int]) -> StockQuestion:
        block = self._block
        return StockQuestion(
            f"Which holds the {meaning}: {' or '.join(map(block.title, candidates[:6]))}? "
            f"In the file, call that one “{meaning.capitalize()}”, and no other.",
            [Answer(block.title(c).replace("c", "C", 1), "column", f"{block.key(c)}={meaning}") for c in candidates],
        )

    def _find_length(self) -> None:
        """A length is in every row, and has a unit or is far larger than the other numbers."""
        block = self._block
        sizes = {c: [size_in(cell) for cell in block.cells(c)] for c in self._open("", "on hand", "label", "material")}
        middles = {c: median(size.value for size in each if size) for c, each in sizes.items() if any(each)}
        full = [column for column in middles if all(sizes[column])]
        if not full:
            raise InputError("The stock has no column of lengths. Give it one, and call that “Length”.")
        with_unit = [c for c in full if unit_in(block.name(c)) or all(size and size.unit for size in sizes[c])]
        largest = [c for c in full if all(middles[c] >= _LONGER * middles[other] for other in full if other != c)]
        if len(found := with_unit or largest) != 1:
            raise self._which("length", full)
        self._guessed(found[0], "length")

    def _find_material(self) -> None:
        if self.one("material") is not None:
            self._meant |= dict.fromkeys(self._open("material"), "material")
            return
        block, texts = self._block, [column for column in self._open() if not self._is_numeric(column)]
        named = self._open("material") or [c for c in texts if self._named[c] == "label"][-1:]
        sections = [column for column in texts if self._named[column] == "size"]  # as 40x40x3
        if named or sections:
            self._meant |= dict.fromkeys([*named, *sections], "material")
            return
        unknown = [column for column in texts if self._named[column] in ("", "kind", "on hand", "id")]
        alike = [column for column in unknown if any(map(is_like_material, block.cells(column)))]
        if found := alike or [column for column in unknown if column < (self.one("length") or 0)]:
            self._guessed(found[0], "material")

    def _guessed(self, column: int, meaning: str) -> str:
        self._meant[column] = meaning
        self._notes.append(f"The {meaning} is taken from {self._block.title(column)}.")
        return meaning

    def _of_numbers(self, column: int) -> str:
        block, name = self._block, self._named[column]
        cells, unit = block.cells(column), unit_in(block.name(column))
        if name == "other" or (unit and UNITS[unit].measure != "length") or (name and all(map(is_any_number, cells))):
            return "ignore"
        if name in ("section", "size"):
            return self._of_texts(column)
        lacking = [meaning for meaning in ("count", "price") if self.one(meaning) is None]
        is_running = len(cells) > 2 and cells == [str(place) for place in range(1, len(cells) + 1)]
        if name in ("id", "number") and self._is_offcut_number(column):
            return "number"
        if is_running or name in ("id", "label") or (name == "number" and "count" not in lacking):
            return "ignore"
        if "price" in lacking and self._is_like_price(column):
            return self._guessed(column, "price")
        if "count" in lacking and self._is_like_count(column):
            return self._guessed(column, "count")
        if not lacking and self._is_offcut_number(column):
            return "number"
        if not lacking and not unit and not self._splits_a_material(column):
            return "ignore"
        raise self._what_is(column, [*lacking, "number", "material"])

    def _is_like_price(self, column: int) -> bool:
        """A price has a currency. Or all new stock has it and no offcut, and it cannot be the count."""
        offcuts, new = self._by_kind(column)
        if all(CURRENCY.search(plain(cell)) for cell in (*offcuts, *new) if cell):
            return True
        is_for_new = bool(offcuts and new) and all(new) and not any(cell.strip("0.,-") for cell in offcuts)
        return is_for_new and (self.one("count") is not None or None in map(count_in, new))

    def _is_like_count(self, column: int) -> bool:
        """Offcuts mostly come singly, and some new stock has no count."""
        offcuts, new = self._by_kind(column)
        counts, counted = list(map(count_in, offcuts)), [count_in(cell) for cell in new if not is_any_number(cell)]
        if 1 not in counts or None in (*counts, *counted):
            return False
        return 2 * counts.count(1) > len(counts) or 0 < len(counted) < len(new)

    def _by_kind(self, column: int) -> tuple[list[str], list[str]]:
        """Return a column's cells in the rows of offcuts, and in those of new stock."""
        cells = list(zip(self._block.cells(column), self.kinds, strict=True))
        return [cell for cell, kind in cells if kind == "offcut"], [cell for cell, kind in cells if kind == "new"]

    def _of_texts(self, column: int) -> str:
        name, filled = self._named[column], list(filter(None, self._block.cells(column)))
        if name in ("id", "number", "") and self._is_offcut_number(column):
            return "number"
        if name == "other" or all(map(_DATE.match, filled)) or not self._splits_a_material(column):
            return "ignore"
        if name in ("label", "id", "number") and not any(map(is_like_material, filled)):
            return "ignore"
        raise self._what_is(column, ["material", *["kind"] * (self.one("kind") is None)])

    def _is_offcut_number(self, column: int) -> bool:
        """What numbers the offcuts is short and seldom repeats, and new stock has none."""
        (offcuts, new), name = self._by_kind(column), self._named[column]
        written, is_named = list(filter(None, offcuts)), name in ("id", "number")
        may_be_count = self.one("count") is None and all((count_in(cell) or 99) < 10 for cell in written)
        return (
            self.one("number") is None
            and all(len(cell) <= LONGEST_NUMBER and (is_named or any(map(str.isdigit, cell))) for cell in written)
            and 2 * len(set(written)) > len(written) > (0 if is_named else 2)
            and (name == "id" or not (any(new) or may_be_count))
        )

    def _splits_a_material(self, column: int) -> bool:
        """Whether rows of one material differ in a column, so that they may be of two."""
        block, seen = self._block, defaultdict[tuple[str, ...], set[str]](set)
        names = zip(*map(block.cells, self.all("material")), strict=True) if self.all("material") else None
        for name, cell in zip(names or [()] * len(block.lines), block.cells(column), strict=True):
            seen[name].add(plain(cell))
        return any(len(values - {""} if self.one("kind") is not None else values) > 1 for values in seen.values())

    def _what_is(self, column: int, meanings: list[str], advice: str = "") -> StockQuestion:
        key = self._block.key(column)
        return StockQuestion(
            f"What is {self._block.title(column)}? {advice}In the file, call it "
            f"{' or '.join(f'“{meaning.capitalize()}”' for meaning in meanings)}, or “Note” to have it left out.",
            [Answer(MEANINGS[meaning], "column", f"{key}={meaning}") for meaning in (*meanings, "ignore")],
        )
