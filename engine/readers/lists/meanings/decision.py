"""The one place where columns get their meanings: the user's word first, then each role's evidence, in its order.

A column that is left without one, and could change what is cut, is a suspect. `questions.py` asks about those.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from ....errors import InputError
from ....messages import paragraph, say
from ...values.cells import size_in
from ..choices import Choices, settings_in
from ..tables.columns import Column
from ..tables.formulas import ACROSS, Formula
from .layout import (
    CARRIED,
    CHOSEN,
    LABEL,
    ORDER,
    QUANTITY,
    SIZE,
    UNEXPLAINED,
    WORKED_OUT,
    Evidence,
    Layout,
    Meaning,
    Verdict,
)
from .memory import Recalled
from .roles import Role

if TYPE_CHECKING:
    from ..schema import Schema

_MOST_TIED = 20  # columns; among more, no tie is broken
_AT_THE_TOP = Evidence(lambda column, _: size_in(column.name) is not None, say("A length stands at its top."))
_NO_EFFECT = say("It could not change what is cut.")


def decide(schema: "Schema", layout: Layout, is_across: bool, recalled: Recalled | None) -> None:
    """Give every column of a fresh layout a meaning. A choice closes its question.

    A choice that is `recalled` from another day closes it only for the columns that were passed over then.
    """
    if is_across:
        lengths = Formula(tuple(c for c in layout.columns if _AT_THE_TOP.holds(c, layout)), ACROSS)
        _take(layout, schema.role(SIZE), Verdict(lengths, _AT_THE_TOP))
        _take(layout, schema.role(QUANTITY), Verdict(lengths, _AT_THE_TOP))
    _obey(schema, layout)
    for role in (role for role in schema.roles if not role.is_carried):
        _find(role, layout)
        if role.name == SIZE and not layout.size.columns:
            return _refuse_if_nothing_is_left(layout)
        if role.name == SIZE and schema.as_items:
            layout.look_again(schema.as_items(layout))
    if set(layout.size.spent) & set(layout.quantity.spent) and not is_across:
        raise InputError(say("The quantity cannot come from the column of the size."))
    _account_for_the_rest(schema, layout, recalled)
    _tag(schema, layout)
    layout.give(layout.size.columns, schema.role(SIZE).meaning((layout.evidence_for(SIZE) or CHOSEN).why))


def _refuse_if_nothing_is_left(layout: Layout) -> None:
    if SIZE not in layout.verdicts:
        raise InputError(say("No column holds a size. Give the file one, and call it “Length”."))


def fitting(schema: "Schema", said: Choices, columns: list[Column]) -> Choices:
    """Return the choices without those that name columns of another table."""
    for role in schema.roles:
        try:
            _named_for(role, said, columns)
        except InputError:
            unset: dict[str, Any] = {role.choice: None}
            said = replace(said, **unset)
    return said


def _named_for(role: Role, said: Choices, columns: list[Column]) -> Formula | None:
    text = getattr(said, role.choice) if role.choice else None
    return None if text is None else role.named(columns, text)


def _obey(schema: "Schema", layout: Layout) -> None:
    """Take the columns that the user named, by a role's own choice or by `NAME=ROLE`."""
    meant = settings_in(layout.said.column, [role.alias or role.name for role in schema.roles])
    by_column = {c: meant.get(c.name.casefold() or c.key) or meant.get(c.key.casefold()) for c in layout.columns}
    for role in schema.roles:
        formula = _named_for(role, layout.said, layout.columns)
        if columns := [column for column, name in by_column.items() if name == (role.alias or role.name)]:
            formula = Formula(tuple(columns if role.takes_all else columns[:1]))
        if formula is not None and role.name not in layout.verdicts:
            _take(layout, role, Verdict(formula, CHOSEN))


def _take(layout: Layout, role: Role, verdict: Verdict, *tie_breaks: Evidence) -> None:
    assert verdict.evidence
    layout.verdicts[role.name] = verdict
    layout.give(verdict.formula.spent, role.meaning(paragraph(*(e.why for e in (verdict.evidence, *tie_breaks)))))


def _find(role: Role, layout: Layout) -> None:
    """A role's own choice names all its columns; `NAME=ROLE` only adds one, where it may have several."""
    if role.takes_all and not (role.choice and layout.is_chosen(role.name)):
        _gather(role, layout)
    elif role.name not in layout.verdicts:
        _weigh(role, layout)


def _weigh(role: Role, layout: Layout) -> None:
    """Give the role to the column with the strongest evidence. Only the size may go to an empty one."""
    free = [column for column in layout.free if column.filled or role.name == SIZE]
    for piece in role.ranked:
        if sources := _sources(piece, free, layout):
            (best, *rivals), reasons = _break_ties(role, list(sources), layout)
            verdict = Verdict(sources[best], piece, tuple(rival.index for rival in rivals))
            for form in role.forms:
                if made := _sources(form, [best], layout):
                    verdict, reasons = Verdict(made[best], form), []
                    break
            _take(layout, role, verdict, *reasons[:1])
            return


def _sources(piece: Evidence, columns: list[Column], layout: Layout) -> dict[Column, Formula]:
    """Return the columns for which a piece of evidence holds, each with what it makes of them."""
    found: dict[Formula, Column] = {}
    for column in columns:
        if held := piece.holds(column, layout):
            found.setdefault(held if isinstance(held, Formula) else Formula((column,)), column)
    return {column: formula for formula, column in found.items()}


def _break_ties(role: Role, best: list[Column], layout: Layout) -> tuple[list[Column], list[Evidence]]:
    reasons = []
    for tie_break in role.tie_breaks:
        kept = [column for column in best if tie_break.holds(column, layout)] if 1 < len(best) <= _MOST_TIED else []
        if 0 < len(kept) < len(best):
            best = kept
            reasons.append(tie_break)
    return best, reasons


def _gather(role: Role, layout: Layout) -> None:
    for piece in role.ranked:
        for column in layout.free:
            if column.filled and piece.holds(column, layout):
                columns = sorted([*layout.source(role.name).columns, column], key=lambda each: each.index)
                _take(layout, role, Verdict(Formula(tuple(columns)), piece))


def _account_for_the_rest(schema: "Schema", layout: Layout, recalled: Recalled | None) -> None:
    """A column that was only guessed to be the label or the order is still looked at for what else it could be."""
    guessed = [layout.column(role) for role in (LABEL, ORDER) if not layout.is_chosen(role)]
    for column in [c for c in layout.columns if c.filled and (c.index not in layout.meanings or c in guessed)]:
        if piece := _first(schema.worked_out, column, layout):
            layout.give([column], Meaning(WORKED_OUT, say("Worked out"), piece.why))
        else:
            layout.give([column], _suspected(schema, column, layout, recalled))


def _tag(schema: "Schema", layout: Layout) -> None:
    filled = [column for column in layout.carried if column.filled]
    for role in (role for role in schema.roles if role.is_carried):
        found = [column for column in filled if _first(role.ranked, column, layout)]
        layout.tags = {column.index: role.name for column in (*layout.source(role.name).columns, *found)} | layout.tags


def _suspected(schema: "Schema", column: Column, layout: Layout, recalled: Recalled | None) -> Meaning:
    """Note the roles that a column could have, and return what it is taken for meanwhile."""
    harmless = _first(schema.harmless, column, layout)
    reason, doubts = harmless.why if harmless else _NO_EFFECT, []
    for role in (role for role in schema.roles if role.suspects_harmless or not harmless):
        if role.suspect is None or not role.suspect.holds(column, layout):
            continue
        if _is_answered(role, column, layout, recalled):
            layout.passed_over.add((column.index, role.choice))
            reason = CHOSEN.why
        else:
            layout.suspects[role.name].append(column)
            doubts.append(role.suspect.why)
    return Meaning(UNEXPLAINED, say("In question"), doubts[0]) if doubts else schema.role(CARRIED).meaning(reason)


def _is_answered(role: Role, column: Column, layout: Layout, recalled: Recalled | None) -> bool:
    """A role's own choice names all its columns, and so says that this one is none of them."""
    is_closed = bool(role.choice) and layout.is_chosen(role.name)
    return is_closed and (recalled is None or recalled.covers(column.index, role.choice))


def _first(ranked: Sequence[Evidence], column: Column, layout: Layout) -> Evidence | None:
    return next((piece for piece in ranked if piece.holds(column, layout)), None)
