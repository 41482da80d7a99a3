"""Columns whose values take rows off the list, as `Status` may: the evidence, and the answers."""

from ....messages import either, say
from ...files.table import quoted
from ..choices import Answer, Question
from ..phrases import is_date, may_be_material, says_done
from ..tables.columns import Column
from ..tables.formulas import FILLED, Formula, Switch
from ..tables.region import Region
from .layout import MATERIAL, SWITCH, Certainty, Layout, evidence
from .units import is_length_unit, mixes_units

_MOST_STATES = 6
_COMBINED = 4  # values; of so few, all but one are offered too


@evidence(say("Its name says that it switches rows on and off."))
def is_named_enabled(column: Column, layout: Layout) -> Formula | None:
    return Switch(column, frozenset({"false", "no", "0"})).formula if column.name.lower() == "enabled" else None


@evidence(say("Its values could take rows off the list."))
def may_switch_off(column: Column, layout: Layout) -> bool:
    values = set(column.cells)
    if len(values) < 2:
        return False
    is_text = column not in layout.label and not column.title.says("cut", "kind")
    has_word = is_text and any(map(says_done, values))
    return has_word or _holds_states(column) or _is_signed_off(column) or mixes_units(column)


def _holds_states(column: Column) -> bool:
    values = set(column.cells)
    if column.title.role != "status" or len(values) > _MOST_STATES:
        return False
    return values <= {"", "0", "1"} if column.is_numeric else not len(values) == len(column.cells) > 2


def _is_signed_off(column: Column) -> bool:
    """Whether it is like `Date cut` or `Done by`, and is filled for only some of the rows."""
    is_named = column.title.says("cut", "status") or says_done(column.name)
    return is_named and column.has_gaps and (all(map(is_date, column.filled)) or column.name.lower().endswith(" by"))


def _is_like_a_tick(column: Column) -> bool:
    """Whether an unknown column has one mark on some rows, or two values of which neither is like a material."""
    values = set(column.cells)
    if column.title.role not in ("", "size", "status", "kind") or len(values) != 2:
        return False
    are_words = not column.is_numeric and not any(map(may_be_material, values)) and len(column.cells) > 2
    return "" in values or values == {"0", "1"} or are_words


def about_switch(layout: Layout, region: Region, certainty: Certainty) -> Question | None:
    """Ask about a column that may take rows off the list, unless the question on the material covers it."""
    column = next((c for c in layout.suspects[SWITCH] if c not in layout.suspects[MATERIAL]), None)
    if column is None:
        return None
    return Question(
        say("Does {column} take rows off the list?", column=column.described()),
        "skip_where",
        [*_answers(column), Answer(say("No: cut every row"), {"carry_column": column.key})],
        say("All its rows are planned."),
        [region.excerpt(columns=[column.index])],
    )


def as_switch(column: Column, layout: Layout) -> list[Answer]:
    """Return the ways in which a column in question could take rows off the list."""
    return _answers(column) if column in layout.suspects[SWITCH] or _is_like_a_tick(column) else []


def _groups(column: Column) -> list[list[str]]:
    """Return the sets of values that may be meant."""
    values = list({cell.lower(): cell for cell in column.cells if "|" not in cell}.values())
    if _is_signed_off(column):
        return [[FILLED]]
    if mixes_units(column):
        lengths = list(filter(is_length_unit, values))
        return [group for group in ([value for value in values if value not in lengths], lengths) if group]
    done = list(filter(says_done, values))
    groups = [done] if done else []
    if len(values) <= _COMBINED:
        groups += [[value] for value in values]
        groups += [] if done else [[other for other in values if other != value] for value in values]
    return groups


def _answers(column: Column) -> list[Answer]:
    answers = {}
    for group in filter(None, _groups(column)):
        values = [quoted(value, 20) if value else say("empty") for value in group[:3]]
        text = say("Leave out the rows where {column} is {values}", column=column.text, values=either(values))
        if group == [FILLED]:
            text = say("Leave out the rows where {column} is filled in", column=column.text)
        answers[Switch(column, frozenset(map(str.lower, group))).flag] = text
    return [Answer(text, {"skip_where": flag}) for flag, text in answers.items()]
