"""NC files as a table with a row for each piece, numbered in the order of the files' names."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from pathlib import PurePosixPath

from ...decimals import decimal_text
from ...errors import InputError
from ...messages import Message, plural, say
from ..files.table import Stored, Table, check_extent
from ..files.workbooks import Sheet
from .bundles import holds_nc, is_nc_file, members
from .header import PLATE, Damage, NcPiece, read_pieces

OWN_COLUMNS = ("Mark", "Length (mm)", "Quantity", "Material", "Order")
_FIRST_ROW = 2  # under the header
_NAMED = 5  # files, in one sentence


def _cell(number: Fraction) -> str:
    return Stored(decimal_text(number)) if number else ""


# Each carried column with its role and its cell. Both web angles count anticlockwise, so the tilts are (-start, end).
_CARRIED: dict[str, tuple[str, Callable[[NcPiece], str]]] = {
    "Start tilt": ("tilt", lambda piece: _cell(-piece.angles[0])),
    "End tilt": ("tilt", lambda piece: _cell(piece.angles[1])),
    "Depth": ("depth", lambda piece: f"{decimal_text(piece.height)} mm" if piece.height else ""),
    "Flange start angle": ("skew", lambda piece: _cell(piece.angles[2])),
    "Flange end angle": ("skew", lambda piece: _cell(piece.angles[3])),
    "Section": ("section", lambda piece: piece.code),
    "kg/m": ("mass", lambda piece: _cell(piece.mass)),
}
ROLES = {name: role for name, (role, _) in _CARRIED.items()}


@dataclass(frozen=True)
class NcTable(Table):
    """The pieces of NC files. A damaged file has a number, but no row."""

    files: Mapping[int, str] = field(default_factory=dict)  # by a row's number
    damaged: Mapping[int, Message] = field(default_factory=dict)


def nc_sheets(data: bytes, file: str) -> list[Sheet]:
    """Return the one sheet of an NC file, or of a zip with some; for any other file, none."""
    if not holds_nc(file, data):
        return []
    found, others = _read_all(data, file)
    pieces, plates, damaged = dict[int, NcPiece](), list[str](), dict[int, Message]()
    for number, (name, piece) in enumerate(found, _FIRST_ROW):
        if isinstance(piece, Damage):
            damaged[number] = say("{file}, line {line}: {fault}", file=name, line=str(piece.line), fault=piece.message)
        elif piece.code == PLATE:
            plates.append(name)
        else:
            pieces[number] = piece._replace(mark=piece.mark or PurePosixPath(name).stem)
    if not pieces and not damaged:
        raise InputError(say("The NC files hold only plates, which are not cut from bars."))
    files = {number: name for number, (name, _) in enumerate(found, _FIRST_ROW)}
    table = NcTable(
        _rows(list(pieces.values())), [1, *pieces], notes=_notes(plates, others), files=files, damaged=damaged
    )
    return [Sheet(table, True)]


def some(names: list[str]) -> list[Message | str]:
    """Return the first few names for a sentence, and how many more there are."""
    if len(names) <= _NAMED:
        return [*names]
    return [*names[: _NAMED - 1], plural("{count} more", "{count} more", len(names) - _NAMED + 1)]


def _read_all(data: bytes, file: str) -> tuple[list[tuple[str, NcPiece | Damage]], list[str]]:
    """Return each piece or fault with its file's name, and the names of the files that are no NC files."""
    found, others = list[tuple[str, NcPiece | Damage]](), list[str]()
    for name, content in members(file, data):
        try:
            if is_nc_file(name, content):
                found += [(name, piece) for piece in read_pieces(content)]
            else:
                others.append(name)
        except Damage as damage:
            found.append((name, damage.with_traceback(None)))
        check_extent(len(found))
    return sorted(found, key=lambda pair: _in_natural_order(pair[0])), sorted(others)


def _in_natural_order(name: str) -> str:
    """P2 comes before P10."""
    return re.sub(r"[0-9]+", lambda digits: digits[0].zfill(12), name.casefold())


def _rows(pieces: list[NcPiece]) -> list[list[str]]:
    """The order is named only where there are several, and the flange's angles only where there are some."""
    has_orders = len({piece.order for piece in pieces}) > 1
    is_skew = any(any(piece.angles[2:]) for piece in pieces)
    carried = {name: cell for name, (role, cell) in _CARRIED.items() if is_skew or role != "skew"}
    rows = [[*OWN_COLUMNS, *carried]]
    for piece in pieces:
        material, order = f"{piece.profile} {piece.grade}".strip(), piece.order if has_orders else ""
        own = [piece.mark, _cell(piece.length), Stored(piece.quantity), material, order]
        rows.append(own + [cell(piece) for cell in carried.values()])
    return rows


def _notes(plates: list[str], others: list[str]) -> tuple[Message, ...]:
    notes = []
    if plates:
        notes.append(
            plural(
                "{count} plate is left out: {files}.",
                "{count} plates are left out: {files}.",
                len(plates),
                files=some(plates),
            )
        )
    if others:
        notes.append(say("Only the NC files are read, and not {files}.", files=some(others)))
    return tuple(notes)
