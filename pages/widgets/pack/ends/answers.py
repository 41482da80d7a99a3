"""Taking an answer on the ends. What the store cannot keep for other days still holds for the order in hand."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from engine.errors import InputError, StoreError
from engine.orders.angles import Angles, Turns
from engine.orders.field_reader import FieldReader
from engine.orders.fields import Typed
from engine.readers.values.measures import Size
from engine.shop.mitre_answers import Kept, MitreAnswers

from ...services import store
from ..order.ends import Ends, headers_of
from ..order.session import hold, in_hand


def say_of_mitres(**changes: Any) -> None:
    """Change what is said for this order alone."""
    hold(in_hand().with_mitring(**changes))


def take_convention(angles: Angles) -> None:
    """Use a convention, and remember it for the list's header."""
    say_of_mitres(angles=angles, asking="")
    if headers := headers_of(in_hand()):
        with suppress(StoreError):
            MitreAnswers(store()).keep_angles(headers, angles)


def take_depths(ends: Ends, texts: Mapping[str, str]) -> None:
    """Keep each material's depth. If one of the texts is none, raise `InputError` and keep nothing."""
    reader, unit = FieldReader(ends.item_list, Typed(), ""), ends.item_list.notation.unit
    depths = {name: reader.depth(name, text) for name, text in texts.items()}
    if reader.faults:
        raise InputError(reader.faults[0].text)
    for name, depth in depths.items():
        if depth:
            others = {key: text for key, text in in_hand().mitring.depths.items() if key != name}
            is_kept = _keep(ends, name, Kept(depth=Size(depth, unit)))
            say_of_mitres(depths=others if is_kept else others | {name: texts[name]})


def take_turns(ends: Ends, chosen: Mapping[str, Turns]) -> None:
    """Keep each material's turns."""
    for name, turns in chosen.items():
        others = {key: own for key, own in in_hand().mitring.turns.items() if key != name}
        say_of_mitres(turns=others if _keep(ends, name, Kept(turns=turns)) else others | {name: turns})


def _keep(ends: Ends, name: str, said: Kept) -> bool:
    with suppress(StoreError):
        return not in_hand().is_sample and MitreAnswers(store()).keep_profile(name, ends.rack_names, said)
    return False
