"""What a line of text says: that it is a remark, a total or a setting; that stock follows; which unit is meant."""

import re
from typing import Literal

from ..values.cells import is_like_material
from ..values.measures import UNITS, unit_named
from ..values.numerals import plain
from . import vocabulary
from .headers import any_of, fold, is_known, spelled_out, title_of

Aside = Literal["stock", "summary", "settings", ""]
_ANGLE = any_of("angle* mitre miter bevel *winkel gehrung ângulo* angolo inglete onglet hoek vinkel kąt úhel угол 角度")
_FLOOR_SPACE = any_of("ldm loading_met* lademeter pallets paletten palettes paletes pallet_spaces stellplätze")


def _either(words: str) -> str:
    return "|".join(fold(words).split()).replace("_", " ")


_PAGE = r"(?:page|p[aá]g(?:ina)?|seite|blatt|folha|hoja|sheet)\.? ?\d"
_DATE = re.compile(r"\d{4}-\d\d-\d\d.*|\d\d?([./-])\d\d?\1\d{2,4}")
_REMARK = re.compile(
    rf"{_PAGE}|printed|end of|# |//|```|sep=|.*:(?:\s|$)"
    r"|.*\b(?:list|lista|\w*liste|schedule|order|report|bill|cont|continued)\b"
    r"|\w+ed by\b|(?:notes?|date|signature|obs|ende?|fi[mn]|thanks)\.?$",
    re.IGNORECASE,
)
_TOTAL = re.compile(
    r"\b(?:(?:sub|sous|grand|gran)[- ]?)?(?:totals?|totale|totais|totales|totaux|totaal)\b"
    rf"|\b(?:{_either(vocabulary.TOTALS)})\b|\b(?:zwischen|gesamt|end)?summen?\b"
    rf"|\bgesamt(?:lange|menge|gewicht|anzahl|stuckzahl)?\b|[σ∑]$|[合小总總][计計]|{fold('합계|소계')}"
)
_TOTAL_HINT = re.compile("tota|sum|som|samt|razem|celkem|bertrag|carried|yht|i alt|toplam|ukupno|skupaj|kokku|spolu")
_TOTAL_FILLERS = {"of", "all", "de", "do", "da", "des", "du", "der", "geral", "general", "overall", "parcial"}
_FILLER = rf"(?:{_either(vocabulary.TITLE_FILLERS)})"
_STOCK = re.compile(rf"(?:{_FILLER} )*(?:{_either(vocabulary.STOCK)})(?: (?:{_FILLER}|{_either(vocabulary.STOCK)}))*")
_SUMMARY = re.compile(rf"(?:{_FILLER} )*(?:{_either(vocabulary.SUMMARY)})(?: (?:by|per|por|par|nach) .*)?")
_SETTINGS = re.compile(_either(vocabulary.SETTINGS))
_SETTING_ROW = re.compile(_either(vocabulary.SETTING_ROWS))
_STOCK_WORD = re.compile(rf"\b(?:{_either(vocabulary.STOCK)}|bars|to order|to buy|needed|required|waste)\b")
_STUFF = re.compile(
    rf"\b(?:{_either(vocabulary.STUFFS)}|(?:ral|ss|sus|aisi|hrb|sch) ?\d+\w*|[dhmty]\d\d|\d+-t\d)\b|#\d"
)
_LOAD = re.compile(r"\b(?:pal+et|parcel|package|paket|paquete|colis|shipment)")
_PART = re.compile(rf"\b(?:{_either(vocabulary.PARTS)})s?\b")
_WORK = re.compile(rf"\b(?:{_either(vocabulary.WORK)})\b")
_DONE = re.compile(rf"(?:{_either(vocabulary.NOT_WANTED)})\b|(?:{_either(vocabulary.DONE)})\W*$")
_UNIT_NOTE = re.compile(
    r"\b(?:dimensions?|lengths?|sizes?|measurements?|units?|medidas?|cotas?|unidades?|cotes?|unités?|maße|masse"
    r"|längen|einheit)\b(?: are| given)?(?: in | en | em |: ?| ?= ?| ?[(\[])(\w+)\W*$"
)
_METRES_SPELLED = re.compile(  # as a line's last word, in any language's ending; but not `6 metres` or `per metre`
    r"^(?!.*(?:\d ?|\b(?:per|pro|par|por|je) )\w+\W*$).*\b"
    r"(?:(?P<milli>mil+i|м[иі]л+[иі])|(?P<centi>[cszt]+[ae]nt+[iy]|санти))?"
    r"(?:mete?r|метр)(?!ic|ag|o\b|isch|ik|iq)\w{0,5}\W*$"
)
_PLAIN_UNITS = ("mm", "cm", "мм", "см", "米", "毫米", "厘米", "公尺", "公分", "公厘")
_LIST_TITLE = re.compile(r"\b(?:lista?|\w*liste|schedule|order|bill)\b(?!.*\b(?:cont|continued|page)\b)", re.IGNORECASE)
_UNIT_ASIDE = re.compile(
    r"[(\[](?:\w+:? )*([^\W\d]+)\.?[)\]]|(?<![\d ]) ?[:,] ?([^\W\d]+)$|(?:^|[^\W\d](?: -)? )([^\W\d]+)\W*$"
)


def is_remark(text: str) -> bool:
    """Whether a text is like `Page 2`, `Date: 3 May` or `Cutting list`."""
    return bool(_REMARK.match(text[:200]))


def is_date(text: str) -> bool:
    """Whether a cell is like `2026-03-04` or `4.3.26`."""
    return bool(_DATE.fullmatch(text))


def is_page_number(text: str) -> bool:
    """Whether a text is like `Page 2 of 3`."""
    return bool(re.match(_PAGE, text, re.IGNORECASE))


def titles_a_list(text: str) -> bool:
    """Whether a text is like `Cutting list, larch`."""
    return bool(_LIST_TITLE.search(text[:200])) and ":" not in text


def total_word(text: str) -> Literal["whole", "part", ""]:
    """Return "whole" for `Grand total:` and `Total length`, and "part" for `Total IPE200` or `Total station arm`."""
    if text.isascii() and not _TOTAL_HINT.search(text.lower()):  # far quicker than the whole pattern
        return ""
    rest, found = _TOTAL.subn(" ", fold(text[:100]))
    if not found:
        return ""
    words = re.findall(r"\w+", rest)
    return "whole" if all(word in _TOTAL_FILLERS or _is_figure_name(word) for word in words) else "part"


def total_words(texts: set[str]) -> dict[str, str]:
    """Return `total_word` for each of many texts that has one."""
    joined = "\n".join(texts)
    if joined.isascii() and not _TOTAL_HINT.search(joined.lower()):
        return {}
    return {text: found for text in texts if (found := total_word(text))}


def without_total_word(text: str) -> str:
    """Return `ipe200` for `Subtotal IPE200:`."""
    return _TOTAL.sub("", fold(text)).strip(" :-")


def aside_named(title: str) -> Aside:
    """Return what stands under a title that says, as a whole, that no pieces do. `Round stock` does not."""
    words = _bare(title)
    if _STOCK.fullmatch(words):
        return "stock"
    return "summary" if _SUMMARY.fullmatch(words) else "settings" if _SETTINGS.fullmatch(words) else ""


def is_setting(label: str) -> bool:
    """Whether a label is like `Kerf` or `Stock length (mm):`."""
    return bool(_SETTING_ROW.fullmatch(_bare(label)))


def is_particular(label: str) -> bool:
    """Whether a label is like `Job no.` or `Date:`, so that the number beside it is no size."""
    title = title_of(label)
    is_named = title.role in ("order", "other") and title.says_only("order", "other", "remark", "number", "place")
    return is_named or (label.endswith(":") and not names_a_part(label))


def speaks_of_stock(label: str) -> bool:
    """Whether a label is like `Bars to order`."""
    return bool(_STOCK_WORD.search(fold(label[:100])))


def speaks_of_loads(name: str) -> bool:
    """Whether a column's name is like `Parcel`, so that a length or a width may be beside the point."""
    return bool(_LOAD.search(fold(name)))


def may_be_material(text: str) -> bool:
    """Whether a text has a word or a code that stock goes by. It is ground for a question, and never for a decision."""
    return is_like_material(text) or bool(_STUFF.search(fold(text[:200])))


def names_a_part(text: str) -> bool:
    """Whether a text has a word such as `rail` or `post`."""
    return bool(_PART.search(fold(text[:200])))


def names_work(text: str) -> bool:
    """Whether a text has only words such as `mitre` or `drill`."""
    return not _WORK.sub("", fold(text[:200])).strip(" ,+/&")


def not_wanted_among(labels: set[str]) -> set[str]:
    """Return those of many labels that have a word such as `cancelled`."""
    joined = "\n".join(labels).lower()
    words = [word for spelled in vocabulary.NOT_WANTED.split() if (word := spelled.replace("_", " ")) in joined]
    found = re.compile(rf"\b(?:{'|'.join(words)})\b", re.IGNORECASE).search
    return set(filter(found, labels)) if words else set()


def says_done(text: str) -> bool:
    """Whether a cell is like `cancelled`, `done` or `no`, which may take its row off the list."""
    return bool(_DONE.match(fold(text[:100])))


def unit_stated(line: str) -> str:
    """Return the unit in a title such as `All dimensions in mm`, `Cut list (metres)` or `Mitat cm`."""
    text = plain(line[:200])
    if (match := _UNIT_NOTE.search(text)) and (unit := unit_named(match[1])):
        return unit
    if (bare := text.strip("()[]: ")) in ("mm", "cm", "m"):
        return bare
    if match := _METRES_SPELLED.search(fold(text)):
        return "mm" if match["milli"] else "cm" if match["centi"] else "m"
    for bracketed, listed, last in _UNIT_ASIDE.findall(text):
        if _is_plainly_a_unit(word := bracketed or listed or last, line, is_bracketed=bool(bracketed)):
            return unit_named(word)
    return _unit_amid(text)


def _is_plainly_a_unit(word: str, line: str, is_bracketed: bool) -> bool:
    unit = unit_named(word)
    if not unit or UNITS[unit].measure != "length" or word in ("foot", "yard"):
        return False
    if word in ("m", "м"):
        return bool(re.search(r"(?:[(\[:,] ?|\b(?:in|en|em|i|w|v|в) )[mм]\b", line))
    return len(word) > 3 or word in _PLAIN_UNITS or (is_bracketed and word in ("in", "ft"))


def _unit_amid(text: str) -> str:
    """Return the one unit in a sentence with no figures, as in `All sizes in cm unless noted`."""
    words = re.findall(r"\w+", text)
    units = {unit_named(word) for word in words if word in _PLAIN_UNITS or word in ("metres", "meters", "inches")}
    is_of_another = re.search(r"\d", text) or title_of(text).says("section", "diameter", "other", "per")
    return units.pop() if len(units) == 1 and not is_of_another else ""


def _bare(text: str) -> str:
    return " ".join(re.findall(r"\w+", re.sub(r"[(\[].*", "", fold(text[:100])))).replace("_", " ")


def _is_figure_name(word: str) -> bool:
    """`Total length` is a total by itself; `Total steel` and `Total floor` only with their sums."""
    return bool(unit_named(word)) or (is_known(word) and not title_of(word).says("stuff", "sets"))


def names_angles(name: str) -> bool:
    """Whether a column's name says that it holds the angles of cuts."""
    return bool(_ANGLE.search(spelled_out(name)))


def names_floor_space(name: str) -> bool:
    """Whether a column's name says how much of a truck's floor an item takes."""
    return bool(_FLOOR_SPACE.search(spelled_out(name)))
