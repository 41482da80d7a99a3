"""Single cells beyond plain sizes: quantities, pairs such as `2400x5`, and names."""

import math
import re
import unicodedata
from fractions import Fraction
from functools import lru_cache
from typing import Literal, NamedTuple

from ...errors import InputError
from ...limits import MAX_ITEMS
from .measures import Size, readings
from .numerals import fold, plain, read_number

PIECES = (
    r"(?:pcs?|pces?|pieces?|pièces?|ea|each|off|nos?|nr|units?|unités?|un|und|unid|unidades?|uds?|u|pçs?|peças?"
    r"|pzas?|pzs?|piezas?|stk|stck|st|stück|szt|шт)\b\.?"
)
_QUANTITY = re.compile(rf"""(?:="|'|\(?[x×] ?|\()?([0-9][0-9., ']*?(?:e\+?[0-9]+)?) ?(?:[x×"]|{PIECES})?\)?""")
_SIMPLE_PAIR = re.compile(r"([0-9]{1,9})([.,][0-9]{1,2})? ?[x×] ?([0-9]{1,9})")  # most pairs; read without the rest
_PAIR = re.compile(
    rf"(?P<first>[^x×*@]+?) ?(?P<counted>{PIECES})? ?"
    rf"(?:[x×*х]|(?P<at>@|\b(?:at|of|à|a|de|zu)\b)|(?(counted) |(?!))) ?"
    rf"(?P<second>[0-9.][^x×*@]*?) ?(?P<last>{PIECES})?"
)
_SIZE_START = re.compile(r"\W{0,9}(?:(?:ca?|approx|l)\W{0,3})?[\d¼-¾⅐-⅞]", re.IGNORECASE)
_CONTROLS = re.compile(r"\x1b\[[0-9;]*m|[\x00-\x08\x0e-\x1b\x7f-\x84\x86-\x9f\u200b\ufeff\u202a-\u202e\u2066-\u2069]")
_MATERIAL = re.compile(
    r"\d ?[x×*] ?\d|[ø⌀] ?\d|\b(?:[rsc]hs|hss|ip[en]|he[abm]|up[nae]|pfc|u[bc]|dn|s|c|gl) ?\d\d|\b(?:steel|stainless"
    r"|alu|alumin\w+|brass|copper|pvc|pine|oak|spruce|cedar|tube|pipe|angle|channel|rebar|aco|inox|pinho|tubo"
    r"|cantoneira|flat|perfil|acero|pino|roble|acier|chene|sapin|corniere|profile?|\w*stahl|\w*rohr|fichte|eiche|kiefer)\b"
)
_PROFILE_WORD = (
    r"(?:[rsc]hs|hss|ts|ip[en]|he[abm]|up[nae]|pfc|u[bc]|[wclu]|tube|tubing|pipe|angle|channel|flat|bar|square"
    r"|rectangular|round|tubo|cantoneira|metalon|corniere|carre|\w*rohr|winkel|flach\w*)"
)
_SECTION_NUMBER = r"(?:\d{1,3}(?:[.,/]\d{1,4})?|\.\d{1,4})\"?"
_PROFILE = re.compile(
    rf"(?:{_PROFILE_WORD}[ ,]{{0,2}}){{1,3}}{_SECTION_NUMBER}(?: ?[x×*] ?{_SECTION_NUMBER}){{1,2}}"
    r"|(?:ip[en]|he[abm]|up[nae]) ?\d{2,3}"
)
_LONGEST_NUMBER = 200
_STOCK_INCHES = (96, 120, 144, 192, 240, 288, 480)

PairOrder = Literal["size-first", "quantity-first"]


class Pair(NamedTuple):
    """A size and a quantity in one cell, with their order where the cell itself shows it."""

    first: str
    second: str
    order: PairOrder | None


def size_in(text: str) -> Size | None:
    """Return a reading of `text` as a size, for telling what a cell is; None if it has none."""
    return _size_in(text) if len(text) <= _LONGEST_NUMBER and _SIZE_START.match(text) else None


@lru_cache(maxsize=256)  # each stage of reading asks about the same first cells
def _size_in(text: str) -> Size | None:
    try:
        with_point, with_comma = readings(text)
    except InputError:
        return None
    return with_point or with_comma


def quantity_readings(text: str) -> tuple[Fraction | None, Fraction | None]:
    """Return the number in `4`, `4,0` or `4 pcs` with a decimal point, and with a decimal comma."""
    match = _QUANTITY.fullmatch(plain(text[:_LONGEST_NUMBER]))
    if not match:
        return None, None
    return read_number(match[1], "."), read_number(match[1], ",")


def count_in(text: str) -> int | None:
    """Return the whole number that `text` can only be, for telling what a cell is."""
    if len(text) < 10 and text.isdecimal():
        return int(text)
    if text.isalpha() or not text:
        return None
    try:
        numbers = set(quantity_readings(text)) - {None}
    except InputError:
        return None
    number = numbers.pop() if len(numbers) == 1 else None
    return int(number) if number is not None and number.denominator == 1 and number <= MAX_ITEMS else None


def pair_in(text: str) -> Pair | None:
    """Return the halves of `2400x5`, `5 @ 2400` or `5 pcs 2400`."""
    if simple := _SIMPLE_PAIR.fullmatch(text):
        size, part, count = simple.groups("")
        return Pair(size + part, count, "size-first" if part else order_by_magnitude(int(size), int(count)))
    match = _PAIR.fullmatch(plain(text)) if len(text) < _LONGEST_NUMBER else None
    if not match:
        return None
    first, second = match["first"], match["second"]
    as_written = size_in(first) is not None and size_in(second) is not None
    left, right = count_in(first), count_in(second)
    if not as_written or (left is None and right is None):
        return None
    if right is None or match["counted"]:
        return Pair(first, second, "quantity-first")
    if left is None or match["last"]:
        return Pair(first, second, "size-first")
    if match["at"]:
        return Pair(first, second, "quantity-first" if left < 100 * right else None)
    return Pair(first, second, order_by_magnitude(left, right))


def order_by_magnitude(first: float, second: float) -> PairOrder | None:
    """Tell a size from a quantity where one is plainly the larger. The size usually comes first."""
    if first >= 3 * second and (second < 100 or first >= 10 * second):
        return "size-first"
    return "quantity-first" if second >= max(10 * first, 200) else None


def is_stock_length(size: float) -> bool:
    """Whether stock is sold in such a length, which is in millimetres or has no unit."""
    is_metric = size >= 2000 and math.isclose(size % 100, 0, abs_tol=1e-6)
    is_in_inches = any(math.isclose(size, inches * 25.4) or size == inches for inches in _STOCK_INCHES)
    return is_metric or is_in_inches or size in (4, 5, 6, 12, 400, 500, 600)


def clean_name(text: str) -> str:
    """Return a label or material on one line, with composed accents and no control codes."""
    if not (text.isascii() and text.isprintable()):
        text = unicodedata.normalize("NFC", _CONTROLS.sub("", text))
    return " ".join(text.split())


def material_key(name: str) -> str:
    """Return what is the same in `RHS 40x40`, `rhs40×40` and `RHS 40 * 40`."""
    key = re.sub(r"(?<=\d) ?[x×*х] ?(?=\d)", "x", name.casefold())
    return re.sub(r"(?<=\d),(?=\d)", ".", re.sub(r"(?<!\d) | (?!\d)", "", key))


def is_profile(text: str) -> bool:
    """Whether a text is the name of a profile and no more, as `W12X26` and `Tube, square 40 x 40 x 3` are."""
    return bool(_PROFILE.fullmatch(fold(text[:_LONGEST_NUMBER])))


def is_like_material(text: str) -> bool:
    """Whether a text names a profile or a stuff, as `IPE 200`, `45x70` and `Oak` do."""
    return bool(_MATERIAL.search(fold(text[:_LONGEST_NUMBER])))
