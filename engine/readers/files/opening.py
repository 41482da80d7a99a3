"""What is known before a file is opened, and the doubt that stops it from being opened."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from ...errors import InputError
from ...messages import Message, Text

SIGNS = {"tab": "\t", "semicolon": ";", "bar": "|", "comma": ","}  # the comma last: it may be part of a number
SEPARATORS = {**SIGNS, "space": " ", "list": "", "plus": "", "none": ""}  # "list" and "plus" are typed items

RoleOf = Callable[[str], str]


class Opening(NamedTuple):
    """The words that columns go by, which help to tell a separator and a code page; and what the user has said."""

    role_of: RoleOf  # of a column with this name: "size", "quantity", any other role, or "" for none
    is_known: Callable[[str], bool]  # whether a word occurs in the names of columns
    format: str | None = None  # "list" or "benchmark"
    sheet: str | None = None  # the instance, in a benchmark file
    encoding: str | None = None
    separator: str | None = None  # a key of SEPARATORS


class Unclear(InputError):
    """A file opens in two ways. `answers` says what each value of the field `choice` of `Opening` means."""

    def __init__(self, question: Message, choice: str, answers: Mapping[str, Text]) -> None:
        super().__init__(question)
        self.choice = choice
        self.answers = answers
