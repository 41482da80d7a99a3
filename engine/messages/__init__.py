"""Sentences for a planner: whole, with named arguments, and put into the reader's language when they are shown."""

from .language import LANGUAGE, speaking
from .message import Message, Text, either, first_few, paragraph, plural, say, term
from .stored import text_from_json, text_to_json

__all__ = [
    "LANGUAGE",
    "Message",
    "Text",
    "either",
    "first_few",
    "paragraph",
    "plural",
    "say",
    "speaking",
    "term",
    "text_from_json",
    "text_to_json",
]
