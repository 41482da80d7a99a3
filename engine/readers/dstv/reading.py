"""Reading the table of NC files: its columns need no guess, but a damaged file and a repeated mark are questions."""

from collections.abc import Callable
from dataclasses import replace
from functools import wraps
from typing import TYPE_CHECKING, Any

from ...messages import paragraph, plural, say
from ..files.workbooks import Sheet
from ..items import ItemList
from ..lists.choices import NONE, Answer, Choices, Question
from .sections import notes_on_turns
from .table import OWN_COLUMNS, ROLES, NcTable, some

if TYPE_CHECKING:
    from ..lists.reading import Reading

_NAMED_FAULTS = 8


def with_nc_files(read_sheets: Callable[..., "Reading"]) -> Callable[..., "Reading"]:
    """Teach the list reader the sheet that `nc_sheets` makes. It reads any other as before."""

    @wraps(read_sheets)
    def read(sheets: list[Sheet], name: str, choices: Choices, *others: Any, **named: Any) -> "Reading":
        if not isinstance(table := sheets[0].table, NcTable):
            return read_sheets(sheets, name, choices, *others, **named)
        return _completed(read_sheets(sheets, name, _with_columns(choices, table), *others, **named), table, choices)

    return read


def with_roles_of(before: ItemList | None, edited: ItemList | None) -> ItemList | None:
    """Return a saved list that was edited with the roles that it had, since no header shows what a tilt is."""
    if not (before and edited and before.roles):
        return edited
    roles = dict(zip(before.carried, before.roles, strict=False))
    return replace(edited, roles=tuple(roles.get(name, "") for name in edited.carried))


def _with_columns(choices: Choices, table: NcTable) -> Choices:
    """Every row is a piece, however much its mark or its length looks like a total."""
    return replace(
        choices,
        label_column=choices.label_column or "1",
        size_column="2",
        quantity_column="3",
        material_column=choices.material_column or "4",
        order_column=choices.order_column or "5",
        carry_column="+".join(str(place + 1) for place in range(len(OWN_COLUMNS), len(table.rows[0]))),
        unit_column=NONE,
        skip_where=choices.skip_where or NONE,
        shape="rows",
        decimal_mark="point",
        blank_material="none",
        keep_rows=frozenset(table.numbers[1:]) - choices.skip_rows,
        skip_rows=choices.skip_rows - set(table.damaged),
        keep_decimals=True,
    )


def _completed(reading: "Reading", table: NcTable, choices: Choices) -> "Reading":
    left_out = [number for number in table.damaged if choices.skip_bad_rows or number in choices.skip_rows]
    if damaged := sorted(set(table.damaged) - set(left_out)):
        return replace(reading, item_list=None, error=None, questions=[_about_damage(table, damaged)])
    if left_out:
        files = some([table.files[number] for number in left_out])
        reading.notes.insert(0, say("Left out as damaged: {files}.", files=files))
    if (listed := reading.item_list) is None:
        return reading
    if question := _about_marks(listed, table, choices):
        return replace(reading, item_list=None, questions=[question])
    listed = replace(listed, roles=tuple(ROLES.get(name, "") for name in listed.carried))
    return replace(reading, item_list=listed, notes=[*reading.notes, *notes_on_turns(listed)])


def _about_damage(table: NcTable, damaged: list[int]) -> Question:
    said = [table.damaged[number] for number in damaged[:_NAMED_FAULTS]]
    if more := len(damaged) - len(said):
        said.append(plural("{count} more file is damaged.", "{count} more files are damaged.", more))
    answers = []
    if table.rows[1:]:
        without = plural(
            "Plan the others without this file", "Plan the others without these {count} files", len(damaged)
        )
        answers.append(Answer(without, {"skip_rows": frozenset(damaged)}))
    return Question(paragraph(*said), "skip_rows", answers)


def _about_marks(listed: ItemList, table: NcTable, choices: Choices) -> Question | None:
    """A mark that comes again may be more of the same, or a file that was exported twice."""
    by_mark: dict[str, list[int]] = {}
    for item in listed.items:
        if item.row in table.files:
            by_mark.setdefault(item.label, []).append(item.row)
    repeated = {mark: rows for mark, rows in by_mark.items() if rows[1:] and not choices.keep_rows.issuperset(rows)}
    if not repeated:
        return None
    mark, rows = next(iter(repeated.items()))
    text = plural(
        "The mark {mark} is in more than one file: {files}. Which are to be cut?",
        "{count} marks are in more than one file, such as {mark} in {files}. Which are to be cut?",
        len(repeated),
        mark=mark,
        files=some([table.files[row] for row in rows]),
    )

    def among(part: slice) -> frozenset[int]:
        return frozenset(row for own in repeated.values() for row in own[part])

    first = say("Only the first file of a mark, such as {file}", file=table.files[rows[0]])
    last = say("Only the last file of a mark, such as {file}", file=table.files[rows[-1]])
    answers = [
        Answer(say("The pieces of every file"), {"keep_rows": among(slice(None))}),
        Answer(first, {"skip_rows": among(slice(1, None))}),
        Answer(last, {"skip_rows": among(slice(-1))}),
    ]
    return Question(text, "keep_rows", answers)
