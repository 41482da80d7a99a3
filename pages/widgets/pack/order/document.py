"""The order in hand as plain JSON. Its lists' sources are kept apart, under their tokens."""

from collections.abc import Callable, Mapping
from dataclasses import astuple, replace
from typing import Any

from engine.orders.form import Entry, Form, Line
from engine.readers.items import Measure, Notation
from engine.shop.document import Document, read_rules_document, rules_document
from engine.shop.drafts import draft_document, read_draft_document

from .in_hand import InHand, Origin, Search
from .mitring import Mitring


def hand_document(hand: InHand) -> dict[str, Any]:
    """Return all of the value."""
    return {
        "drafts": list(map(draft_document, hand.drafts)),
        "forms": _forms_document(hand.forms),
        "quotes": _forms_document(hand.quotes),
        "compared": hand.compared,
        "search": hand.search._asdict(),
        "rules": rules_document(hand.rules),
        "limited": hand.limited,
        "mitring": hand.mitring.document(),
        "uses_rack": hand.uses_rack,
        "rack_names": dict(hand.rack_names),
        "picked": [[*key, place] for key, place in hand.picked.items()],
        "origin": hand.origin and [hand.origin.id, bool(hand.saved_id), hand.origin.is_same_order],
        "earlier": hand.earlier and hand_document(hand.earlier),
    }


def read_hand_document(document: Document, source_of: Callable[[str], bytes]) -> InHand:
    """Return the value that `hand_document` wrote."""
    hand = InHand(
        drafts=tuple(read_draft_document(draft, source_of(draft["token"])) for draft in document["drafts"]),
        forms=_read_forms(document["forms"]),
        quotes=_read_forms(document["quotes"]),
        search=Search(**document["search"]),
        rules=read_rules_document(document.get("rules", {})),
        limited=tuple(document.get("limited", ())),
        mitring=Mitring.from_document(document.get("mitring", {})),
        picked={(job, material): place for job, material, place in document["picked"]},
        earlier=document["earlier"] and read_hand_document(document["earlier"], source_of),
        **{key: document[key] for key in ("compared", "uses_rack", "rack_names")},
    )
    if not document["origin"]:
        return hand
    plan_id, is_saved, is_same_order = document["origin"]
    return replace(hand, origin=Origin(plan_id, hand.inputs if is_saved else None, is_same_order))


def _forms_document(forms: Mapping[Measure, Form]) -> dict[str, Any]:
    return {
        measure: {
            "lines": form.lines,
            "entries": {name: [each.text, astuple(each.notation), each.brought] for name, each in form.entries.items()},
        }
        for measure, form in forms.items()
    }


def _read_forms(document: Mapping[Measure, Any]) -> dict[Measure, Form]:
    return {
        measure: Form(
            tuple(map(Line._make, form["lines"])),
            {name: Entry(text, Notation(*how), brought) for name, (text, how, brought) in form["entries"].items()},
        )
        for measure, form in document.items()
    }
