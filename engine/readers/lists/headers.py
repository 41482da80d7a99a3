"""What a column's name says: the kinds of words in it, the role that they suggest, and its unit."""

import re
from functools import lru_cache
from typing import Literal, NamedTuple

from ..items import Measure
from ..values.measures import UNITS, unit_named
from ..values.numerals import fold, plain
from .vocabulary import WORDS

Role = Literal[
    "size", "quantity", "label", "material", "position", "section", "kind", "unit", "order", "status", "other", ""
]


def _kinds_by_word() -> dict[str, frozenset[str]]:
    kinds: dict[str, frozenset[str]] = {}
    for kind, words in WORDS.items():
        for word in fold(words).split():
            kinds[word] = kinds.get(word, frozenset()) | {kind}
    return kinds


_KINDS = _kinds_by_word()
_UNSPACED = re.compile("[\u0900-\u11ff\u3040-\u9fff]")  # scripts whose words are not told apart by spaces
_PHRASE = re.compile(
    "|".join(
        word if _UNSPACED.match(word) else r"\b" + word.replace("_", "[ ./_-]") + r"\b"
        for word in sorted(_KINDS, key=len, reverse=True)
        if "_" in word or _UNSPACED.match(word)
    )
)
_MEASURES: dict[str, Measure] = {"length": "length", "size": "length", "weight": "weight", "volume": "volume"}
_LINKS = frozenset({"of", "de", "del", "do", "da", "du", "des", "di", "der", "and", "the", "in", "en", "em", "la"})
_LONGEST_NAME = 80
_RATE_OR_AREA = re.compile(
    r"(?:\b[mc]?m|\bft)\^?2\b|[$€£%]|\bm ?/ ?kg\b|^(?:from|to)$|^end$|\(°\)|\bdeg\b|"
    r"(?:kg|lbs?|g|t|weight|wt|peso|poids|gewicht|кг) ?(?:/|per |por |par |pro )(?:m|ft|foot|l|м)(?!m)"
)
_OF_THE_STOCK = re.compile(r"(?:kg|lbs?|кг) ?/|/ ?kg|\b[mc]m\^?2\b")  # the weight of a metre, or a cross-section
_FEET_AND_INCHES = re.compile(r"""\b(?:ft|feet)\.? ?(?:[-/&+,]|and|) ?in(?:ch|ches)?\b|' ?-? ?"|\bfis\b""")
_FIGURE = re.compile(r"""\d[\d.,x×*/ ]*(?:[mc]?m|in|ft|['"])?""")
_ONE_OF_THREE = re.compile(r"(.+) ([LTWHBD])")  # `Finished size L`, from a name over `T | W | L`
_WORD = re.compile(r"""[^\W\d_]+(?:\^?3\b)?|["'](?=[)\]]|$)""")


class Title(NamedTuple):
    """A column's name, understood."""

    role: Role = ""
    kinds: frozenset[str] = frozenset()  # keys of `vocabulary.WORDS`; also "unknown", "rate", "feet and inches"
    unit: str = ""
    measure: Measure = "length"

    def says(self, *kinds: str) -> bool:
        """Whether it has a word of any of these kinds."""
        return not self.kinds.isdisjoint(kinds)

    def says_only(self, *kinds: str) -> bool:
        """Whether it has words of these kinds, and of no other."""
        return bool(self.kinds) and self.kinds.issubset(kinds)

    @property
    def is_length(self) -> bool:
        """Whether it is like `Length`, and has no unit of another measure."""
        return "length" in self.kinds and self.measure == "length"

    @property
    def is_total(self) -> bool:
        """Whether it is like `Total length`."""
        return "total" in self.kinds


def is_known(word: str) -> bool:
    """Whether a word occurs in the names of columns."""
    return fold(word) in _KINDS


def title_of(name: str) -> Title:
    """Understand the name of a column."""
    return _title(name) if 0 < len(name) <= _LONGEST_NAME else Title()


def spelled_out(text: str) -> str:
    """Return a name or a cell as `any_of` looks into it: `is offcut` for `IsOffcut`."""
    return fold(plain(re.sub(r"(?<=[a-z]{2})(?=[A-Z])|[º°]", " ", text[:200])))


def any_of(words: str) -> re.Pattern[str]:
    """Match whole words. A star stands for the rest of a word, as in an ending or a compound; `_` for a gap."""
    letters = r"[^\W\d_]"
    choices = (re.escape(word).replace(r"\*", f"{letters}*").replace("_", r"\W*") for word in fold(words).split())
    return re.compile(rf"(?<!{letters})(?:{'|'.join(choices)})(?!{letters})")


@lru_cache(maxsize=4096)
def _title(name: str) -> Title:
    if (parts := _ONE_OF_THREE.fullmatch(name)) and _is_over_measures(title_of(parts[1])):
        return _one_measure(title_of(parts[1]), parts[2])
    text = plain(re.sub(r"(?<=[a-z]{2})(?=[A-Z])|º|(?<!\()°", " ", name)).replace("q'ty", "qty")
    if _RATE_OR_AREA.search(text):
        return Title("other", frozenset({"other", *(["rate"] if _OF_THE_STOCK.search(text) else [])}))
    if fold(text) == "row labels" or _FIGURE.fullmatch(text):  # the first is a pivot table's name for anything
        return Title()
    words = _words_in(fold(text).replace("_", " "))
    kinds, unit = _kinds_and_unit(text, words, has_number_sign="#" in text or "№" in name)
    measure: Measure = next((_MEASURES[kind] for kind in _MEASURES if kind in kinds), "length")
    return Title(_role(kinds, words, unit), frozenset(kinds), unit, UNITS[unit].measure if unit else measure)


def _is_over_measures(title: Title) -> bool:
    """German `Maß` folds to `mass`, a word for weight."""
    return title.says("size", "finished") and title.says_only("size", "finished", "cut", "kind", "part", "weight")


def _one_measure(group: Title, letter: str) -> Title:
    if letter == "L":
        return Title("size", group.kinds - {"weight"} | {"length"}, group.unit)
    return Title("section", group.kinds - {"size", "weight"} | {"section"}, group.unit)


def _words_in(folded: str) -> set[str]:
    phrases = {re.sub("[ ./-]", "_", phrase) for phrase in _PHRASE.findall(folded)}
    return phrases | {part for word in _WORD.findall(_PHRASE.sub(" ", folded)) for part in _parts(word)}


def _kinds_and_unit(text: str, words: set[str], has_number_sign: bool) -> tuple[set[str], str]:
    kinds, written = {kind for word in words for kind in _KINDS.get(word, ())}, _WORD.findall(text)
    if "width" in kinds:
        kinds.add("section")
    if written[:1] == ["l"] and not kinds & {"weight", "volume", "section", "diameter"}:
        kinds.add("length")
        written = written[1:]
    if has_number_sign:
        kinds.add("number")
    if kinds & {"diameter", "material", "stuff"} and re.search(r"\d", text):  # `Ø12` is a material, and names none
        kinds = kinds - {"diameter", "stuff"} | {"unknown"}
    if _FEET_AND_INCHES.search(text):
        return _with_implied(kinds | {"feet and inches", "length"}, words), "ft"
    return _with_implied(kinds, words), _unit_in(text, written)


def _with_implied(kinds: set[str], words: set[str]) -> set[str]:
    if "stock" in words:
        kinds.add("supply")
    if any(word not in _KINDS and word not in _LINKS and not unit_named(word) for word in words - {"l"}):
        kinds.add("unknown")
    if kinds == {"total", "number"} or ("number" in kinds and words & {"of", "de", "off"} and "part" not in kinds):
        kinds.add("quantity")
    return kinds


def _parts(word: str) -> tuple[str, ...]:
    """Split a compound such as `gesamtlange`, `materialname` or `lengthmm`."""
    if word not in _KINDS:
        for cut in range(3, len(word) - 1):
            first, second = word[:cut], word[cut:]
            stem = next((stem for stem in (first, first[:-1]) if stem in _KINDS and len(stem) > 2), "")
            if stem and ((second in _KINDS and len(second) > 2) or second in ("mm", "cm", "kg", "nr")):
                return stem, second
    return (word,)


def _unit_in(text: str, words: list[str]) -> str:
    """The unit is in brackets, or is the last word but for known ones: `Length in mm`, `mm length`."""
    bracketed = [word for inside in re.findall(r"[(\[]([^)\]]*)", text) for word in _WORD.findall(inside)[-1:]]
    for word in bracketed:
        if unit := unit_named(word):
            return unit
    unknown = [word for word in words if not is_known(word) or unit_named(word)]
    last = _parts(fold(unknown[-1]))[-1] if unknown else ""
    is_another_word = (last == "in" and words[-1] != "in") or (last == "po" and unknown == words[:1])
    is_too_short = len(words) == 1 and last in ("t", "g", "pi", "po", "pe", "pie")
    return "" if is_another_word or is_too_short else unit_named(last)


def _role(kinds: set[str], words: set[str], unit: str) -> Role:
    """Return the role of the first rule that holds."""
    measured = next((kind for kind in _MEASURES if kind in kinds), "")
    is_material = bool(kinds & {"material", "stuff"})
    rules: tuple[tuple[Role, object], ...] = (
        ("quantity", "quantity" in kinds),
        ("other", "other" in kinds or {"shape", "code"} <= words),
        ("section", kinds & {"section", "diameter"} and measured != "length"),
        ("size", measured and (measured, is_material) != ("size", True)),
        ("material", is_material),
        ("quantity", "pieces" in kinds and not (unit or kinds & {"label", "position"})),
        ("order", "order" in kinds and not kinds & {"part", "position", "status", "cut"}),
        ("label", kinds & {"label", "part", "code"}),
        ("size", unit and "position" not in kinds),
        ("position", kinds & {"position", "number"} and "place" not in kinds),
        ("size", kinds == {"cut"}),
        ("kind", "kind" in kinds),
        ("unit", "unit" in kinds),
        ("status", "status" in kinds),
        ("other", kinds & {"total", "place"}),
    )
    return next((role for role, holds in rules if holds), "")
