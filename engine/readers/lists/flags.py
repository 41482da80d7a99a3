"""Answers as words for the command line."""

import shlex
from collections.abc import Sequence
from itertools import groupby, zip_longest
from typing import Any

from ...messages import Text, paragraph, say
from .choices import Answer, Question


def flags_of(answer: Answer) -> list[str]:
    """Return the words that, added to those given so far, give this answer."""
    words = []
    for name, value in answer.changes.items():
        if name == "for_table":
            words += [w for table, field, own in value for w in ("--for-table", str(table), _dashed(field), _text(own))]
        elif isinstance(value, tuple):
            words += [word for each in value for word in (f"--{_dashed(name)}", each)]
        else:
            words += [f"--{_dashed(name)}", *([] if value is True else [_text(value)])]
    return words


def answer_lines(question: Question, outcomes: Sequence[Text] = ()) -> list[str]:
    """Return a line for each answer: its flags, what they mean, and perhaps what they lead to."""
    lines = []
    for answer, outcome in zip_longest(question.answers, outcomes):
        line = say("{flags} for: {answer}", flags=shlex.join(flags_of(answer)), answer=answer.text)
        lines.append(f"  {line} ({outcome})" if outcome else f"  {line}")
    return lines


def with_answers(question: Question, outcomes: Sequence[Text] = ()) -> str:
    """Return a question, and under it those lines."""
    opening = paragraph(question.message, say("Add one of:") if question.answers else None)
    return "\n".join([str(opening), *answer_lines(question, outcomes)])


def _dashed(name: str) -> str:
    return name.replace("_", "-")


def _text(value: Any) -> str:
    if not isinstance(value, frozenset):
        return str(value)
    runs = ([row for _, row in run] for _, run in groupby(enumerate(sorted(value)), lambda pair: pair[1] - pair[0]))
    return ",".join(f"{run[0]}-{run[-1]}" if len(run) > 2 else ",".join(map(str, run)) for run in runs)
