"""What was typed about mitres, read against a list: the angles' convention, each material's profile, and bad rows."""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import get_args

from ..errors import InputError
from ..messages import Text, either, plural, say
from ..readers.files.table import column_letter
from ..readers.items import Item, ItemList
from .angles import SQUARES, STEEPEST, TURNS, Angles, Measured, Profile, SameSign
from .columns import Columns, with_role
from .field_reader import Fault, FieldReader, listed_material
from .fields import Typed
from .outlines import Outline, Outlines

_NAMED_ROWS = 8  # in a refusal
_TOUCHING = 1e-4  # of a piece's length: by so little, cuts that meet in a point may seem to cross
_HALF_SQUARE = 45  # the one angle that is the same tilt whether square is 0 or 90


def depth_field(material: str) -> str:
    """Return the name of the field for a material's depth; for all materials, give none."""
    return f"depth:{material}"


def with_mitre_flags(
    typed: Typed, columns: Sequence[str], convention: Mapping[str, object], depths: Iterable[str], turns: Iterable[str]
) -> Typed:
    """Add the flags on mitres. `convention` has fields of `Angles`, or None; the others are `[MATERIAL=]VALUE`."""
    given = {name: value for name, value in convention.items() if value is not None}
    angles = Angles(tuple(filter(None, map(str.strip, columns))))._replace(**given)  # type: ignore[arg-type]
    return typed._replace(angles=angles, depths=_by_material(depths), turns=_by_material(turns))


def _by_material(texts: Iterable[str]) -> dict[str, str]:
    return {material: value for material, _, value in (text.rpartition("=") for text in texts)}


def under_one_name(lists: Sequence[ItemList], typed: Typed) -> tuple[list[ItemList], Typed]:
    """Give every list's angle columns the first one's names, since a flag may call them by letter."""
    if not typed.angles.columns:
        return list(lists), typed
    found = [[_column(each, name) for name in typed.angles.columns] for each in lists]
    renamed = []
    for each, own in zip(lists, found, strict=True):
        names = dict(zip(own, found[0], strict=True))
        renamed.append(replace(each, carried=tuple(names.get(name, name) for name in each.carried)))
    return renamed, typed._replace(angles=typed.angles._replace(columns=tuple(found[0])))


def _column(item_list: ItemList, name: str) -> str:
    """Return the carried column that has this name, or else this letter or number."""
    columns = Columns(item_list)
    if columns.find(name) not in item_list.carried:
        for own, place in item_list.places:
            if name.upper() in (column_letter(place), str(place + 1)):
                return own
    if (column := columns.named(name)) not in item_list.carried:
        raise InputError(say("The column “{column}” holds no angles.", column=column))
    return column


def read_mitres(
    reader: FieldReader, item_list: ItemList, kept: Mapping[str, Profile]
) -> tuple[Angles | None, dict[str, Profile]]:
    """Return the angles with nothing left open, and each material's profile. Faults go to the reader.

    What is typed for a material comes before what is typed for all, and that before what the rack has `kept`.
    """
    angles = _in_the_lists_words(reader, item_list)
    if angles is None:
        return None, {}
    before = len(reader.faults)
    profiles = _profiles(reader, kept)
    rows = _distinct_rows(item_list, Outlines(item_list, angles, profiles))
    if angles.square is None:
        angles = angles._replace(square=_square_of(rows, Outlines(item_list, angles, profiles)))
    if angles.square is None:
        question = say("The list does not show whether a square end is written as 0 or as 90.")
        reader.faults.append(Fault("square", str(question), {f"{square}°": str(square) for square in SQUARES}))
    if len(reader.faults) == before:
        reader.faults += _row_faults(rows, Outlines(item_list, angles, profiles), angles)
    return angles, profiles


def _in_the_lists_words(reader: FieldReader, item_list: ItemList) -> Angles | None:
    typed, angles, tilts = reader.typed, reader.typed.angles, with_role(item_list, "tilt")
    if not angles.columns and tilts:
        angles = Angles(tuple(tilts), 0, nests=angles.nests)
    if not angles.columns:
        if typed.as_flags and (angles != Angles(()) or typed.depths or typed.turns):
            raise InputError(say("Say which columns hold the angles, as in --angle-columns D,E."))
        return None
    columns = tuple(_column(item_list, name) for name in angles.columns)
    if len(columns) > len(SQUARES) or len(set(columns)) < len(columns):
        raise InputError(say("Angles are in two columns, the left and the right, or in one, as in 45/90."))
    if item_list.notation.measure != "length":
        raise InputError(say("A list of weights or volumes has no angles."))
    if typed.rules.together:
        raise InputError(say("Mitred ends cannot be planned together with groups that are kept together."))
    for value, choices in zip(angles[1:], ((None, *SQUARES), get_args(SameSign), get_args(Measured)), strict=False):
        if value not in choices:
            raise InputError(_not_among(value, [choice for choice in choices if choice is not None]))
    return angles._replace(columns=columns)


def _not_among(value: object, choices: Iterable[object]) -> Text:
    return say("It must be {choices}, not “{text}”.", choices=either(map(str, choices)), text=str(value)[:40])


def _profiles(reader: FieldReader, kept: Mapping[str, Profile]) -> dict[str, Profile]:
    depths = {
        material: depth
        for material, text in _for_the_list(reader, reader.typed.depths, "depth").items()
        if (depth := reader.depth(depth_field(material), text))
    }
    turns = {}
    for material, text in _for_the_list(reader, reader.typed.turns, "turns").items():
        if text.lower() in TURNS:
            turns[material] = TURNS[TURNS.index(text.lower())]
        else:
            reader.faults.append(Fault(f"turns:{material}", str(_not_among(text, TURNS))))
    profiles = {}
    for name in reader.materials:
        own = kept.get(name, Profile())
        profiles[name] = Profile(depths.get(name, depths.get("", own.depth)), turns.get(name, turns.get("", own.turns)))
    return profiles


def _for_the_list(reader: FieldReader, texts: Mapping[str, str], field: str) -> dict[str, str]:
    """Return the filled texts under the list's names. On a page, those of another material wait for its list."""
    found = {}
    for name, text in texts.items():
        material = listed_material(name.strip(), reader.materials)
        if material is None and reader.typed.as_flags:
            reader.faults.append(Fault(f"{field}:", str(say("The list has no material “{name}”.", name=name))))
        elif material is not None and text.strip():
            found[material] = text.strip()
    return found


def _distinct_rows(item_list: ItemList, outlines: Outlines) -> list[list[Item]]:
    """Gather the rows that have one outline."""
    alike: dict[tuple[str, ...], list[Item]] = {}
    for item in item_list.items:
        alike.setdefault(outlines.key(item.material, item), []).append(item)
    return list(alike.values())


def _square_of(rows: list[list[Item]], outlines: Outlines) -> int | None:
    """Return the angle that the list's own square ends have, or None where that is a question."""
    angles = set()
    for first, *_ in rows:
        with suppress(InputError):
            angles |= set(outlines.written(first))
    found = [square for square in SQUARES if square in angles]
    if len(found) == 1:
        return found[0]
    return 90 if angles <= {None, _HALF_SQUARE} else None


def _row_faults(rows: list[list[Item]], outlines: Outlines, angles: Angles) -> list[Fault]:
    """Return one fault for all bad rows, and one for each material that lacks a depth."""
    bad: list[tuple[int, Text]] = []
    lacking: dict[str, None] = {}
    for alike in rows:
        try:
            outline = outlines.of(alike[0].material, alike[0])
        except InputError as error:
            bad += [(item.row, error.message) for item in alike]
            continue
        if max(map(abs, (*outline.tilts, *outline.skews))) > STEEPEST:
            steep = say(
                "An angle is more than {most}° from square, which is {square}° here.",
                most=STEEPEST,
                square=angles.square or 0,
            )
            bad += [(item.row, steep) for item in alike]
        elif any(outline.tilts) and not outline.depth:
            lacking[alike[0].material] = None
        else:
            crossing, shortest = say("Its two cuts cross: the piece is too short for them."), _shortest(outline, angles)
            bad += [(item.row, crossing) for item in alike if item.size * (1 + _TOUCHING) < shortest]
    faults = [Fault("angles", _by_row(sorted(bad, key=lambda fault: fault[0])))] if bad else []
    return faults + [Fault(depth_field(material), str(_ask_depth(material))) for material in lacking]


def _shortest(outline: Outline, angles: Angles) -> float:
    """Return the length at which a piece's two cuts meet."""
    left, right = outline.slants()
    beyond_the_middle = (abs(left) + abs(right)) / 2 if angles.measured == "overall" else 0
    return abs(left + right) / 2 + beyond_the_middle


def _by_row(bad: list[tuple[int, Text]]) -> str:
    said = [say("Row {row}: {fault}", row=str(row), fault=fault) for row, fault in bad[:_NAMED_ROWS]]
    if more := len(bad) - len(said):
        said.append(plural("{count} more row is at fault.", "{count} more rows are at fault.", more))
    return " ".join(map(str, said))


def _ask_depth(material: str) -> Text:
    if material:
        return say(
            "Slanted cuts need the depth of {material}, from its top edge to its bottom edge.", material=material
        )
    return say("Slanted cuts need the depth of the bar, from its top edge to its bottom edge.")
