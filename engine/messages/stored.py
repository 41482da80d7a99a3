"""Messages to and from JSON, so that a stored sentence can be shown in any language."""

from typing import Any

from .message import Argument, Message, Names, Text


def text_to_json(text: Text) -> Any:
    """Return what `json.dumps` can write. A string stays a string."""
    if isinstance(text, str):
        return text
    fields = {
        "english": text.english,
        "english_plural": text.english_plural,
        "context": text.context,
        "arguments": {name: _argument_to_json(value) for name, value in text.arguments},
    }
    return {name: value for name, value in fields.items() if value}


def text_from_json(stored: Any) -> Text:
    """Return the message that was stored. A plain sentence, which is what the releases stored, is taken as it is."""
    if isinstance(stored, str):
        return stored
    arguments = tuple((name, _argument_from_json(value)) for name, value in sorted(stored.get("arguments", {}).items()))
    return Message(stored["english"], arguments, stored.get("english_plural", ""), stored.get("context", ""))


def _argument_to_json(value: Argument) -> Any:
    if isinstance(value, Names):
        return {"names": [text_to_json(name) for name in value.names], "are_alternatives": value.are_alternatives}
    return value if isinstance(value, int) else text_to_json(value)


def _argument_from_json(stored: Any) -> Argument:
    if isinstance(stored, dict) and "names" in stored:
        return Names(tuple(map(text_from_json, stored["names"])), stored["are_alternatives"])
    return stored if isinstance(stored, int) else text_from_json(stored)
