"""A list that is being worked on, as it is kept: its source once, and what was chosen and typed with each change."""

import json
from dataclasses import fields, replace
from typing import Any

from ..readers.lists.choices import Choices
from ..readers.lists.draft import Draft
from ..readers.lists.meanings.memory import Recalled
from ..readers.lists.samples import samples
from .document import Document, list_document, read_list_document


def draft_source(draft: Draft) -> bytes:
    """Return what a draft was made from. It is the same for all drafts with one token."""
    if isinstance(draft.source, bytes):
        return draft.source
    return json.dumps(list_document(draft.made_from)).encode() if draft.made_from else b""


def draft_document(draft: Draft) -> dict[str, Any]:
    """Return all of a draft but its source."""
    return {
        "name": draft.name,
        "token": draft.token,
        "is_file": isinstance(draft.source, bytes),
        "sample": draft.sample and draft.sample.title,
        "choices": _choices_document(draft.choices),
        "answered": _choices_document(draft.answered),
        "typed": [[*sheet, list(edits.items())] for sheet, edits in draft.typed.items()],
        "memory": {key: draft.memory[key].to_json() for key in draft.headers if key in draft.memory},
        "is_changed": draft.is_changed,
    }


def read_draft_document(document: Document, source: bytes) -> Draft:
    """Return the draft that `draft_document` and `draft_source` wrote."""
    if document["is_file"]:
        draft = Draft(document["name"], source)
    else:
        draft = Draft.of_list(read_list_document(json.loads(source))) if source else Draft.blank()
    return replace(
        draft,
        token=document["token"],
        sample=next((sample for sample in samples() if sample.title == document["sample"]), None),
        choices=_read_choices(document["choices"]),
        answered=_read_choices(document["answered"]),
        typed={(sheet, is_in_a_row): dict(edits) for sheet, is_in_a_row, edits in document["typed"]},
        memory={key: Recalled.from_json(text) for key, text in document["memory"].items()},
        is_changed=document["is_changed"],
    )


def _choices_document(choices: Choices) -> dict[str, Any]:
    given = ((field, getattr(choices, field.name)) for field in fields(choices))
    return {field.name: _plain(value) for field, value in given if value != field.default}


def _read_choices(document: Document) -> Choices:
    return Choices(**{name: _frozen(value) for name, value in document.items()})


def _plain(value: Any) -> Any:
    if isinstance(value, frozenset):
        return {"set": sorted(value)}
    return list(map(_plain, value)) if isinstance(value, tuple) else value


def _frozen(value: Any) -> Any:
    if isinstance(value, dict):
        return frozenset(value["set"])
    return tuple(map(_frozen, value)) if isinstance(value, list) else value
