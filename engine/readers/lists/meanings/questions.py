"""Which questions there are on the columns of one layout, and those that serve any role."""

from collections.abc import Iterable, Sequence

from ....messages import Message, paragraph, say
from ..choices import Answer, Question
from ..tables.columns import Column
from ..tables.formulas import joined
from ..tables.region import Region
from .layout import CARRIED, MATERIAL, SIZE, SWITCH, Certainty, Layout
from .roles import Role


def questions_about(roles: Sequence[Role], layout: Layout, region: Region) -> list[Question]:
    """Return the open questions, the most basic first. One column that is unexplained by itself is one question."""
    roles = sorted(roles, key=lambda role: (role.name != SIZE, role.name == SWITCH))
    unsure = [role for role in roles if certainty_of(role, layout) < Certainty.SURE]
    suspects = sorted({c for columns in layout.suspects.values() for c in columns}, key=lambda column: column.index)
    if len(suspects) == 1 and not unsure and _is_suspected_beyond_a_switch(layout):
        return [_about_column(suspects[0], roles, layout, region)]
    questions = list(filter(None, (_about_role(role, roles, unsure, layout, region) for role in roles)))
    if len(questions) > 1 and not unsure and all(role.choice for role in roles if layout.suspects[role.name]):
        nothing = say("None of {columns} changes the cut", columns=named(suspects))
        questions[0].answers.append(Answer(nothing, {"carry_column": joined(suspects)}))
    return questions


def _about_role(role: Role, roles: list[Role], unsure: list[Role], layout: Layout, region: Region) -> Question | None:
    if role not in unsure and not layout.suspects[role.name]:
        return None
    if role.ask:
        return role.ask(layout, region, certainty_of(role, layout))
    if unsure:
        return _about_rivals(role, layout, region) if role in unsure else None
    return _about_column(layout.suspects[role.name][0], roles, layout, region)


def certainty_of(role: Role, layout: Layout) -> Certainty:
    """Return how far the columns that a role was given can be relied on."""
    evidence = layout.evidence_for(role.name)
    if evidence is None or layout.is_chosen(role.name):
        return Certainty.SURE
    if role.certainty:
        return min(evidence.certainty, role.certainty(layout)) if layout.column(role.name) else evidence.certainty
    return Certainty.UNSAFE if layout.rivals(role.name) else evidence.certainty


def named(columns: Iterable[Column]) -> list[Message | str]:
    """Return the names of some columns for a sentence; of many, the first and the last."""
    names = [column.text for column in columns]
    return names if len(names) <= 5 else [*names[:3], "…", names[-1]]


def hidden_among(columns: Iterable[Column]) -> Message | None:
    """Return the sentence that names the hidden ones, if there are any."""
    hidden = dict.fromkeys(column for column in columns if column.is_hidden)
    return say("The sheet hides {columns}.", columns=named(hidden)) if hidden else None


def _is_suspected_beyond_a_switch(layout: Layout) -> bool:
    return any(columns for role, columns in layout.suspects.items() if role != SWITCH)


def _about_rivals(role: Role, layout: Layout, region: Region) -> Question:
    columns = [*layout.source(role.name).columns, *layout.rivals(role.name)]
    return Question(
        say("Which column is to be read as “{role}”?", role=role.title),
        "column",
        [role.answer(column.described(), column, layout) for column in columns],
        excerpts=[region.excerpt(columns=[column.index for column in columns])],
    )


def _about_column(column: Column, roles: Sequence[Role], layout: Layout, region: Region) -> Question:
    suspected = [role for role in roles if column in layout.suspects[role.name]]
    offered = {role.name: _answers(role, column, layout) for role in roles}
    nothing, switches = offered.pop(CARRIED), offered.pop(SWITCH, [])
    answers = [answer for each in offered.values() for answer in each]
    text = say("What does {column} mean?", column=column.described())
    if len(answers) == 1 and [role.name for role in suspected] == [MATERIAL]:
        text = say("Does {column} name the material?", column=column.described())
        answers = [answers[0]._replace(text=say("Yes: each value is another material"))]
        nothing = [nothing[0]._replace(text=say("No: it changes nothing"))]
    return Question(
        paragraph(text, hidden_among([column])),
        next(role for role in reversed(suspected) if role.name != SWITCH).choice or "column",
        [*answers, *nothing, *switches],
        say("It is taken not to change the cut."),
        [region.excerpt(columns=[column.index])],
    )


def _answers(role: Role, column: Column, layout: Layout) -> list[Answer]:
    if role.answers:
        return role.answers(column, layout)
    if role.name == CARRIED:
        return [role.answer(say("Leave it out"), column, layout)]
    if column in layout.suspects[role.name]:
        return [role.answer(say("Read it as “{role}”", role=role.title), column, layout)]
    return []
