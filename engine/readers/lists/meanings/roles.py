"""A role that a column may have: the words and the evidence that tell it, and how its cells are read."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from ....messages import Message, Text, say
from ..choices import Answer, Question
from ..headers import spelled_out
from ..tables.columns import Column
from ..tables.formulas import Formula, columns_named
from ..tables.region import Region
from .layout import Certainty, Evidence, Layout, Meaning

Readings = tuple[Any, Any]  # of one cell, with a decimal point and with a decimal comma; None where it has none


def first_will_do(layout: Layout) -> Certainty:
    """As the `certainty` of a role that does not change the cut: of several columns, none needs a question."""
    return Certainty.SURE


@dataclass(frozen=True)
class Role:
    """Only the name and the title are needed; with `words` a column is found, and with `parse` its cells are read."""

    name: str
    title: Message
    words: re.Pattern[str] | None = None  # as `any_of` makes it: a name with one of them gives the role
    parse: Callable[[str], Readings] | None = None  # of a filled cell; raises `InputError` for a bad one

    evidence: tuple[Evidence, ...] = ()  # after the words, the strongest first
    tie_breaks: tuple[Evidence, ...] = ()
    forms: tuple[Evidence, ...] = ()  # that the role is made of the column that won, and is not just that column
    takes_all: bool = False  # each column for which any evidence holds is a part of it
    is_carried: bool = (
        False  # it only names some of the columns that go along; `parse` is for those that the user named
    )
    certainty: Callable[[Layout], Certainty] | None = None  # without it, a rival makes the guess unsafe

    suspect: Evidence | None = None  # that a column which was left without a meaning could have this role
    suspects_harmless: bool = False  # even one that the schema takes for harmless
    answers: Callable[[Column, Layout], list[Answer]] | None = None  # that give the role to a column in question
    ask: Callable[[Layout, Region, Certainty], Question | None] | None = None  # in place of the usual questions

    alias: str = ""  # what `Choices.column` calls it, if not by its name
    choice: str = ""  # its own field of `Choices`, if it has one
    named: Callable[[list[Column], str], Formula] = columns_named  # reads the value of that field

    @property
    def ranked(self) -> tuple[Evidence, ...]:
        """All its evidence, the strongest first."""
        if self.words is None:
            return self.evidence
        search = self.words.search
        by_name = Evidence(lambda column, _: bool(search(spelled_out(column.name))), say("Its name says so."))
        return by_name, *self.evidence

    def meaning(self, why: Message) -> Meaning:
        """Return it as the meaning of a column."""
        return Meaning(self.name, self.title, why)

    def answer(self, text: Text, column: Column, layout: Layout) -> Answer:
        """Return the answer that gives it to a column. A name, unlike a letter, holds for the file's other tables."""
        is_distinct = bool(column.name) and sum(other.name == column.name for other in layout.columns) == 1
        return Answer(text, {"column": (f"{column.name if is_distinct else column.key}={self.alias or self.name}",)})
