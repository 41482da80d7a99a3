"""Sizes with units: reading one as it is written, converting it, and writing it back in the user's notation."""

import re
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from ...decimals import decimal_text
from ...errors import InputError
from ...messages import Message, say
from ..files.table import quoted
from ..items import ItemList, Measure, Notation
from .numerals import Mark, plain, read_number


class Unit(NamedTuple):
    """A unit of length, weight or volume."""

    measure: Measure
    factor: Fraction  # in millimetres, grams or millilitres, exactly
    spellings: str  # besides its key; a plural `s` and a full stop may follow each


UNITS = {
    "mm": Unit(
        "length", Fraction(1), "millimetre millimeter millimètre milímetro milimetro millimetri мм 毫米 公厘 ミリ"
    ),
    "cm": Unit(
        "length",
        Fraction(10),
        "centimetre centimeter centimètre centímetro centimetro zentimeter centimetri см 厘米 公分",
    ),
    "dm": Unit("length", Fraction(100), "decimetre decimeter décimètre dezimeter дм"),
    "m": Unit("length", Fraction(1000), "metre meter mètre metro metri mt mtr lfm lm м 米 公尺"),
    "km": Unit("length", Fraction(10**6), "kilometre kilometer kilomètre км"),
    "in": Unit("length", Fraction("25.4"), '" inch inches zoll pouce po pol polegada pulg pulgada'),
    "ft": Unit("length", Fraction("304.8"), "' foot feet lf fuß fuss pied pi pé pie"),
    "yd": Unit("length", Fraction("914.4"), "yard"),
    "g": Unit("weight", Fraction(1), "gr gram gramm gramme grama gramo г"),
    "kg": Unit("weight", Fraction(1000), "kilo quilo kilogram kilogramm kilogramme kilogramo quilograma кг"),
    "t": Unit("weight", Fraction(10**6), "tonne tonnen tonelada т"),
    "oz": Unit("weight", Fraction("28.349523125"), "ounce"),
    "lb": Unit("weight", Fraction("453.59237"), "pound libra"),
    "ml": Unit("volume", Fraction(1), "millilitre milliliter cm3 cc мл"),
    "l": Unit("volume", Fraction(1000), "litre liter litro lt ltr dm3 л"),
    "m³": Unit("volume", Fraction(10**6), "m3 m^3 cbm м3"),
    "gal": Unit("volume", Fraction("3785.411784"), "gallon"),  # the US gallon
    "ft³": Unit("volume", Fraction("28316.846592"), "ft3 ft^3 cuft cft"),
}

_MEASURE_NAMES = {"length": say("a length"), "weight": say("a weight"), "volume": say("a volume")}
_KEYS = {word: key for key, unit in UNITS.items() for word in (key, *unit.spellings.split())}
_LONGEST_TEXT = 200  # bounds the work on a cell that is no size at all
_FINEST_FRACTION = 128
_SHOWN_PLACES = 4  # of a size whose decimals have no end, as after converting millimetres to inches
_SIMPLE = re.compile(r"([0-9]{1,9})(?:([.,])([0-9]{1,2}))?(?: ?([mc]?m|kg))?")  # most cells; read without the rest
_WRAPPING = re.compile(r"""^(?:="(?=.*"$)(?P<quoted>[^"]*)"|(?:'|\+|~|≈|ca\.?|c\.|approx\.?|l ?[=:]) ?)""")
_TERM = re.compile(
    r"(?P<number>[.,]?[0-9](?:[0-9.,]|'(?=[0-9]{3}(?![0-9/]))|e[+-]?(?=[0-9])|(?: ?[-/] ?| )(?=[0-9]))*) ?"
    r"""(?P<unit>['"]|[^\W\d_]+(?:\^?3(?![0-9]))?\.?)?(?: ?-? ?(?=[0-9]))?"""
)
_MONTHS = "jan|ene|f[eé][bv]|m[aä]r|mrz|a[pbv]r|ma[yi]|ju[nli]|a[ugo]|se[pt]|o[cku]t|nov|d[eéi][cz]"
_DATE = re.compile(
    rf"\d{{4}}-\d\d-\d\d.*|\d\d?([./-])\d\d?\1\d{{2,4}}|\d\d?[-/. ]+(?:{_MONTHS}).*|(?:{_MONTHS})\w*[-/. ]+\d+"
)
_WHOLE_DATE = re.compile(
    r"(?:19|20)\d\d-\d\d-\d\d|\d\d?([./])\d\d?\1(?:19|20)\d\d|\d\d?[-. ]+[^\W\d]{3}\.?|[^\W\d]{3}-\d\d"
)
_NEGATIVE = re.compile(r"- ?[0-9.,].*|\([0-9., ]+\)|[0-9., ]+-")
_ERROR_VALUE = re.compile(r"#(?:N/?[ADVB]|[¡¿]?[^\W\d]{3,}(?:/0)?[!?]|Н/Д|#+)|Err:\d+")


class Size(NamedTuple):
    """One size as it was written."""

    value: Fraction
    unit: str = ""
    style: str = "decimal"  # as in `Notation`


def unit_named(word: str) -> str:
    """Return the key of the unit that a lower-case word names, or ""."""
    word = word.removesuffix(".")
    return _KEYS.get(word) or _KEYS.get(word.removesuffix("s"), "")


def readings(text: str) -> tuple[Size | None, Size | None]:
    """Return what `text` means with a decimal point, and with a decimal comma; at least one is a size."""
    if simple := _SIMPLE.fullmatch(text):
        whole, mark, part, unit = simple.groups("")
        size = Size(Fraction(int(whole + part), 10 ** len(part)), unit)
        return None if mark == "," else size, None if mark == "." else size
    if len(text) > _LONGEST_TEXT:
        read_number(text[:_LONGEST_TEXT], ".")  # names the limit, if digits are the cause
        raise InputError(say("{cell} is too long for a size. Write one number, such as 2400.", cell=quoted(text)))
    words = _WRAPPING.sub(r"\g<quoted>", plain(text)).strip()
    with_point = _read(words, ".")
    with_comma = _read(words, ",") if "." in words or "," in words else with_point
    if with_point is None and with_comma is None:
        raise InputError(spreadsheet_fault(text) or no_size(text))
    return with_point, with_comma


def no_size(text: str) -> Message:
    """Return the sentence on a cell that is no size."""
    if _NEGATIVE.fullmatch(plain(text[:_LONGEST_TEXT])):
        return say("{cell} is negative. Write a size above zero.", cell=quoted(text))
    return say("{cell} is not a size. Write one such as 2400, 2.4 m or 7'-10\".", cell=quoted(text))


def spreadsheet_fault(text: str, is_name: bool = False) -> Message | None:
    """Return the sentence on a cell that holds an error value, a formula or a date. `3-4-25` may be a name."""
    if _ERROR_VALUE.fullmatch(text):
        return say("{cell} is a spreadsheet's error value. Mend the formula, or type the value.", cell=quoted(text))
    if re.match(r"=[^=]", text):
        return say(
            "{cell} is a formula with no value. Open the file in a spreadsheet and save it again, or type the value.",
            cell=quoted(text),
        )
    if _DATE.fullmatch(plain(text[:_LONGEST_TEXT])) and (not is_name or _WHOLE_DATE.fullmatch(text)):
        return say("{cell} is a date: a spreadsheet may have made it of 3/4 or 1.5. Type it again.", cell=quoted(text))
    return None


def parse_size(text: str, notation: Notation) -> Fraction:
    """Return a stock size, kerf or trim that the user typed, in the notation's unit. Zero is allowed."""
    size = _typed(text, notation.decimal_mark)
    if not size.unit or not notation.unit:
        return size.value
    if UNITS[size.unit].measure != UNITS[notation.unit].measure:
        raise _other_measure(text, size.unit, notation.unit)
    return size.value * UNITS[size.unit].factor / UNITS[notation.unit].factor


def unit_of(text: str) -> str:
    """Return the unit that a typed size names ("in" for feet with inches); "" if it names none or is no size."""
    try:
        return next(size for size in readings(text) if size is not None).unit
    except InputError:
        return ""


def format_size(value: Fraction | int, notation: Notation, with_unit: bool = True) -> str:
    """Write a size as the user does: `745,5 mm`, `47 1/4"`, `6'-6 3/4"`. Feet and inches always keep their signs."""
    if value < 0:
        return "-" + format_size(-value, notation, with_unit)
    if notation.style == "feet and inches":
        feet, inches = divmod(value, 12)
        if not feet:
            return f'{_number_text(inches, notation)}"'
        return f"{feet}'-{'0 ' if _is_bare_fraction(inches) else ''}{_number_text(inches, notation)}\""
    number = _number_text(value, notation)
    if not with_unit or not notation.unit:
        return number
    return f'{number}"' if (notation.unit, notation.style) == ("in", "fractions") else f"{number} {notation.unit}"


def convert(item_list: ItemList, unit: str) -> ItemList:
    """Return the list with its sizes in `unit`, exactly. A list with no unit simply takes it."""
    old = item_list.notation
    if not unit or unit == old.unit:
        return item_list
    measure = UNITS[unit].measure
    if not old.unit:
        return replace(item_list, notation=replace(old, unit=unit, measure=measure))
    if UNITS[old.unit].measure != measure:
        raise _other_measure(unit, unit, old.unit)
    ratio = UNITS[old.unit].factor / UNITS[unit].factor
    return replace(
        item_list,
        items=tuple(item._replace(size=item.size * ratio) for item in item_list.items),
        notation=Notation(unit, measure, old.decimal_mark),
        capacity=None if item_list.capacity is None else item_list.capacity * ratio,
    )


def _other_measure(text: str, unit: str, list_unit: str) -> InputError:
    return InputError(
        say(
            "{text} is {given}, but the list is in {unit}. Give {wanted}.",
            text=quoted(text),
            given=_MEASURE_NAMES[UNITS[unit].measure],
            unit=list_unit,
            wanted=_MEASURE_NAMES[UNITS[list_unit].measure],
        )
    )


def _typed(text: str, mark: Mark) -> Size:
    """Read a typed size. `3.175` follows the list's decimal mark; with the other mark it could be either."""
    if not text.strip():
        raise InputError(say("A size is missing. Write a number, such as 6000."))
    with_point, with_comma = readings(text)
    if with_point is None or with_comma is None or with_point == with_comma:
        return with_point or with_comma or Size(Fraction(0))
    small, large = sorted((with_point, with_comma))
    if mark not in text:
        written = format_size(small.value, Notation(decimal_mark=mark))
        raise InputError(
            say(
                "{text} has a thousands mark or a decimal mark. Write {large} or {small}.",
                text=quoted(text),
                large=str(large.value),
                small=written,
            )
        )
    return small


def _read(words: str, mark: Mark) -> Size | None:
    terms: list[Size] = []
    position = 0
    while position < len(words):
        match = _TERM.match(words, position)
        if not match:
            return None
        number = read_number(match["number"], mark)
        unit = unit_named(match["unit"] or "")
        if number is None or (match["unit"] and not unit):
            return None
        if terms and not unit:
            unit = _implied_unit(terms[-1].unit, match["number"], number)
        terms.append(Size(number, unit, "fractions" if "/" in match["number"] else "decimal"))
        position = match.end()
    return terms[0] if len(terms) == 1 else _add_up(terms)


def _implied_unit(before: str, written: str, number: Fraction) -> str:
    """`6'6` ends in inches, and `1m20` in centimetres."""
    if before == "ft" and number < 12:
        return "in"
    return "cm" if before == "m" and len(written) == 2 and written.isdigit() else ""


def _add_up(terms: list[Size]) -> Size | None:
    """Return `6' 6"` or `5 lb 4 oz` in the smaller unit."""
    units = tuple(term.unit for term in terms)
    if units not in {("ft", "in"), ("m", "cm"), ("m", "mm"), ("cm", "mm"), ("lb", "oz"), ("kg", "g"), ("t", "kg")}:
        return None
    large, small = terms
    ratio = UNITS[large.unit].factor / UNITS[small.unit].factor
    if large.value.denominator > 1 or (large.value and small.value >= ratio):
        return None  # `1.2 m 120 cm` says one size twice
    return Size(large.value * ratio + small.value, small.unit, "feet and inches" if small.unit == "in" else "decimal")


def _is_bare_fraction(value: Fraction | int) -> bool:
    return 0 < value < 1 and _FINEST_FRACTION % value.denominator == 0


def _number_text(value: Fraction | int, notation: Notation) -> str:
    if notation.style != "decimal" and value.denominator > 1 and _FINEST_FRACTION % value.denominator == 0:
        whole, part = divmod(value, 1)
        return f"{whole} {part}" if whole else str(part)
    return decimal_text(value, _SHOWN_PLACES).replace(".", notation.decimal_mark)
