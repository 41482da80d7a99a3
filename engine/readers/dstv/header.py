"""The header of an NC file: the lines after `ST`, less the comments, each with a fixed meaning."""

import re
from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from ...errors import InputError
from ...messages import Text, say
from ..files.table import quoted

PLATE = "B"
_CODES = (PLATE, "I", "L", "U", "RU", "RO", "M", "C", "T", "SO")
_ORDER, _MARK, _GRADE, _QUANTITY, _PROFILE, _CODE, _LENGTH, _HEIGHT = 0, 3, 4, 5, 6, 7, 8, 9
_DIMENSIONS, _MASS, _ANGLES = range(10, 14), 14, range(16, 20)
_NUMBER = re.compile(r"[+-]?(?:[0-9]{1,12}(?:[.,][0-9]{0,12})?|[.,][0-9]{1,12})")
_BLANKS = ("", "-")
_MOST_SAW_RATIO = 2  # a length to saw is near the piece's; any other number after a comma is its decimals
_HEAD_BYTES = 4096  # in which `ST` must stand, after any comments

Line = tuple[int, str]  # its number in the file, and its text


class NcPiece(NamedTuple):
    """What a header says of a piece. Sizes are in mm, and angles count anticlockwise."""

    mark: str
    code: str  # of the section
    order: str = ""
    grade: str = ""
    profile: str = ""
    quantity: int = 0
    length: Fraction = Fraction(0)
    height: Fraction = Fraction(0)
    mass: Fraction = Fraction(0)  # kg a metre
    angles: tuple[Fraction, ...] = ()  # the web's start and end, then the flange's


class Damage(InputError):
    """What is wrong with one line of a file."""

    def __init__(self, line: int, fault: Text) -> None:
        super().__init__(fault)
        self.line = line


def starts_as_nc(data: bytes) -> bool:
    """Whether the first line that says anything is `ST`."""
    return next((text for _, text in _lines(data[:_HEAD_BYTES]) if text), "").strip() == "ST"


def read_pieces(data: bytes) -> list[NcPiece]:
    """Return the piece of a file, or those of several files that were joined. Raise `Damage` at the first fault."""
    pieces, block = list[NcPiece](), list[Line]()
    for number, text in _lines(data):
        if block and text == "EN":
            pieces.append(_piece(block[1:], number))
            block = []
        elif block and text == "ST":
            raise Damage(number, say("Another piece starts before this one has ended with EN."))
        elif block or text.strip() == "ST":
            block.append((number, text))
        elif text and not pieces:
            raise Damage(number, say("An NC file starts with ST, not with {text}.", text=quoted(text)))
    if block and len(block) <= 1 + _ANGLES.stop:
        raise Damage(block[-1][0], say("The file is cut short: it ends inside its header."))
    if block:  # some programs write no EN
        pieces.append(_piece(block[1:], block[-1][0]))
    if not pieces:
        raise Damage(1, say("The file is empty."))
    return pieces


def _lines(data: bytes) -> Iterator[Line]:
    """Yield all but the comments. A block's name stands at the margin, so the indent is kept."""
    try:
        text = data.decode("utf-16" if data.startswith((b"\xff\xfe", b"\xfe\xff")) else "utf-8-sig")
    except UnicodeDecodeError:
        text = data.decode("cp1252", errors="replace")
    lines = re.split(r"\r*\n|\r", text.rstrip("\x1a\0 \t\r\n"))
    for number, line in enumerate(lines, 1):
        if not line.lstrip().startswith("**"):
            yield number, "EN" if number == len(lines) and line.strip() == "EN" else line.rstrip()


def _piece(lines: list[Line], end: int) -> NcPiece:
    if len(lines) < _ANGLES.stop:
        raise Damage(end, say("The header ends too soon: lines are missing."))
    lines = [(number, text.strip()) for number, text in lines[: _ANGLES.stop]]
    order, mark, grade, profile = (
        "" if lines[place][1] in _BLANKS else lines[place][1] for place in (_ORDER, _MARK, _GRADE, _PROFILE)
    )
    number, code = lines[_CODE]
    if code.upper() not in _CODES:
        raise Damage(number, say("The section's code, such as I or M, belongs here, not {text}.", text=quoted(code)))
    if code.upper() == PLATE:
        return NcPiece(mark, PLATE)
    if not profile:
        raise Damage(lines[_PROFILE][0], say("The profile has no name."))
    quantity, length, height = _quantity(lines[_QUANTITY]), _length(lines[_LENGTH]), _size(lines[_HEIGHT])
    for place in _DIMENSIONS:  # not used, but text here shows that lines have slipped
        _size(lines[place])
    angles = tuple(_number(lines[place]) for place in _ANGLES)
    return NcPiece(mark, code.upper(), order, grade, profile, quantity, length, height, _size(lines[_MASS]), angles)


def _number(line: Line) -> Fraction:
    number, text = line
    if text in _BLANKS:
        return Fraction(0)
    if not _NUMBER.fullmatch(text):
        raise Damage(number, say("A number belongs here, not {text}.", text=quoted(text)))
    return Fraction(text.replace(",", "."))


def _size(line: Line) -> Fraction:
    if (size := _number(line)) < 0:
        raise Damage(line[0], say("This number cannot be below zero, as {text} is.", text=quoted(line[1])))
    return size


def _quantity(line: Line) -> int:
    quantity = _number(line)
    if line[1] in _BLANKS or quantity < 0 or quantity.denominator > 1:
        raise Damage(line[0], say("The quantity must be a whole number, not {text}.", text=quoted(line[1])))
    return int(quantity)


def _length(line: Line) -> Fraction:
    """Return the length to saw, which may follow the piece's own after a comma."""
    number, text = line
    first, _, second = text.partition(",")
    length, to_saw = _number((number, first.strip())), _number((number, second.strip()))
    if length <= 0:
        raise Damage(number, say("The length must be above zero, not {text}.", text=quoted(text)))
    if length / _MOST_SAW_RATIO <= to_saw <= length * _MOST_SAW_RATIO and not re.fullmatch(r"\d+,\d\d", text):
        return to_saw
    if not to_saw:
        return length
    if _NUMBER.fullmatch(text):
        return _number(line)
    raise Damage(number, say("The length to saw is far from the piece's length: {text}.", text=quoted(text)))
