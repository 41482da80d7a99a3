"""The turns that a section allows. They are only ever suggested: holes, a weld seam or a coating may forbid them."""

from typing import Literal

from ...messages import Message, say
from ..items import ItemList
from .table import some

SectionTurns = Literal["any", "spin", "swap"]

_TURNS: dict[str, SectionTurns] = {
    "I": "any",
    "M": "any",
    "RO": "any",
    "RU": "any",
    "U": "spin",
    "C": "spin",
    "T": "swap",
}


def suggested_turns(item_list: ItemList) -> dict[str, SectionTurns]:
    """Return the turns for each material that has a slanted cut, and one section that allows some."""
    if "section" not in item_list.roles:
        return {}
    section, tilts = item_list.roles.index("section"), [n for n, role in enumerate(item_list.roles) if role == "tilt"]
    turns: dict[str, set[SectionTurns | None]] = {}
    for item in item_list.items:
        if item.carried and any(item.carried[place] for place in tilts):
            turns.setdefault(item.material, set()).add(_TURNS.get(item.carried[section]))
    return {material: only for material, found in turns.items() if len(found) == 1 and (only := found.pop())}


def notes_on_turns(item_list: ItemList) -> list[Message]:
    """Return a sentence for each kind of turn that some material's section allows."""
    by_turns: dict[SectionTurns, list[str]] = {}
    for material, turns in suggested_turns(item_list).items():
        by_turns.setdefault(turns, []).append(material)
    return [_note(turns, some(materials)) for turns, materials in by_turns.items()]


def _note(turns: SectionTurns, names: list[Message | str]) -> Message:
    return {
        "any": say("If you allow it, pieces of {materials} can take any turn.", materials=names),
        "spin": say(
            "If you allow it, pieces of {materials} can spin: end for end, with the top down.", materials=names
        ),
        "swap": say("If you allow it, pieces of {materials} can swap: end for end, with the top up.", materials=names),
    }[turns]
