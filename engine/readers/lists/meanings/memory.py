"""A user's answers on the columns under one header, in a form that holds for anybody's next list.

Only answers to a question on what a column means are kept. A filter, or a column that was changed unasked, is about
one job, and would change another's pieces in silence.
"""

import json
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace

from ..choices import COLUMN_CHOICES, HEADINGS, Answer, Choices, Question
from ..tables.region import Region
from .layout import Layout

_MEANINGS = tuple(name for name in COLUMN_CHOICES if name != "skip_where")


@dataclass(frozen=True)
class Recalled:
    """Choices about columns, and the columns that they were given in spite of.

    A column that was empty or of one value then, and may change the cut now, is still asked about.
    """

    choices: Mapping[str, str]  # by a name in `_MEANINGS`
    passed_over: frozenset[tuple[int, str]] = frozenset()  # as in `Layout`
    were_asked: bool = True  # release 1.1 stored edits and filters too

    def adding(self, answered: Choices, said: Choices, layout: Layout) -> "Recalled":
        """Return it with today's answers, but for those that the user has changed since: `said` is in force."""
        given = [name for name in _MEANINGS if getattr(answered, name) not in (None, HEADINGS)]
        standing = [name for name in given if name == "carry_column" or getattr(answered, name) == getattr(said, name)]
        choices = {**self.choices, **{name: value for name in standing if (value := getattr(said, name))}}
        return Recalled(choices, self.passed_over | {pair for pair in layout.passed_over if pair[1] in standing})

    def offered_by(self, questions: Iterable[Question]) -> "Recalled":
        """Return those of its choices that are an answer to one of these questions."""
        stored = {*self.choices.items()} | {
            ("carry_column", c) for c in self.choices.get("carry_column", "").split("+")
        }
        answers = (answer.changes for question in questions for answer in question.answers)
        names = {name for changes in answers if stored.issuperset(changes.items()) for name in changes}
        return Recalled({name: self.choices[name] for name in names}, self.passed_over)

    @classmethod
    def from_json(cls, text: str) -> "Recalled":
        """Read what `to_json` wrote."""
        stored = json.loads(text)
        choices = {name: str(value) for name, value in stored["choices"].items() if name in _MEANINGS}
        passed_over = frozenset((int(index), str(name)) for index, name in stored["passed_over"])
        return cls(choices, passed_over, stored.get("were_asked", False))

    def to_json(self) -> str:
        """Return it as it is stored."""
        passed_over = sorted(self.passed_over)
        return json.dumps({"choices": dict(self.choices), "passed_over": passed_over, "were_asked": self.were_asked})

    def without(self, said: Choices) -> "Recalled":
        """Return it less what the user has said anew. Columns to carry along only add up."""
        kept = {k: v for k, v in self.choices.items() if getattr(said, k) is None or k == "carry_column"}
        return replace(self, choices=kept)

    def added_to(self, said: Choices) -> Choices:
        """Return the user's choices with these."""
        return said.answered(Answer("", self.choices))

    def covers(self, column: int, choice: str) -> bool:
        """Whether a choice that is in force answers for this column too."""
        return choice not in self.choices or (column, choice) in self.passed_over


def is_on_meanings(answer: Answer) -> bool:
    """Whether an answer may be remembered. One that also leaves rows out is about its own list."""
    return "skip_where" not in {*answer.changes, *(name for _, name, _ in answer.changes.get("for_table", ()))}


def header_key(region: Region) -> str:
    """Return what a header is remembered by; "" for a table with no header, of which nothing is remembered."""
    return json.dumps([region.left, *region.words], ensure_ascii=False) if any(region.words) else ""
