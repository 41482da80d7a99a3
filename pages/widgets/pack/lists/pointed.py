"""What pointing at a file's cells means: a click becomes the choices that the command line takes as flags."""

from typing import Any, Literal, NamedTuple

from engine.readers.files.table import Table, cell_at
from engine.readers.lists.choices import NONE, Answer
from engine.readers.lists.draft import Draft
from engine.readers.lists.reading import Part
from engine.readers.lists.tables.formulas import ACROSS, EACH
from engine.readers.values.cells import pair_in, size_in
from engine.readers.values.lengths_in_text import DASHED, MARKED, form_of_number, length_in

Role = Literal["header_row", "size_column", "quantity_column", "material_column", "label_column", "order_column"]
JOINS = {"quantity_column": "*", "material_column": "+", "label_column": "+"}  # the roles that take several columns


class Click(NamedTuple):
    """A place in the grid. A column's letter has no row, and a row's number has no column."""

    row: int | None = None  # its place in the table
    column: int | None = None
    number: int | None = None  # which number of the cell's text, from 1


class View(NamedTuple):
    """The cells that are shown, and how they are read so far."""

    table: Table
    left: int = 0  # the sheet's column at which they start
    part: Part | None = None
    table_number: int = 0  # where a choice holds for this table alone

    @property
    def header_number(self) -> int:
        """The number of the header's row, or 0."""
        region = self.part.regions[0] if self.part else None
        return 0 if region is None or region.header.place is None else region.table.numbers[region.header.place]

    def columns(self, role: str) -> list[int]:
        """Return the sheet's columns that have a role, from 0."""
        if self.part is None:
            return []
        layout = self.part.layout
        by_role = {
            "size_column": layout.size.columns,
            "quantity_column": layout.quantity.columns,
            "material_column": layout.material,
            "label_column": layout.label,
            "order_column": [layout.order] if layout.order else [],
        }
        return [column.left + column.index for column in by_role[role]]


def views_of(draft: Draft) -> list[View]:
    """Return one for each header that is read. A list of one table is shown with all its sheet."""
    reading = draft.reading
    if reading.table is None:
        return []
    if not reading.parts:
        return [View(reading.table)]
    is_one_of_several = len(reading.parts) > 1 or bool(draft.choices.for_table)
    views = []
    for part in reading.parts:
        region = part.regions[0]
        number = region.number if is_one_of_several else 0
        if is_one_of_several or region.shape == "turned" or draft.choices.shape == "columns":
            views.append(View(region.table, region.left, part, number))
        else:
            views.append(View(reading.table, 0, part))
    return views


def pointed(draft: Draft, view: View, role: Role, click: Click, adds: bool = False) -> Draft:
    """Return the draft after a click. If it `adds`, the column joins those that have the role, or leaves them."""
    if role == "header_row":
        return draft if click.row is None else draft.choosing(header_row=view.table.numbers[click.row])
    if click.column is None:
        return draft
    column = view.left + click.column
    form = _size_form(view, click) if role == "size_column" else ""
    changes: dict[str, Any] = _given_up(view, role, column, keeps_text=bool(form))
    changes[role] = _size_flag(column, form) if role == "size_column" else _columns_flag(view, role, column, adds)
    if view.part and view.part.layout.size.form == ACROSS and role == "size_column":
        draft = draft.choosing(shape="rows")
    return _changed(draft, view, role, changes)


def without(draft: Draft, view: View, role: Role) -> Draft:
    """Return the draft after the user has said that nothing has this role."""
    return draft.choosing(header_row=0) if role == "header_row" else _changed(draft, view, role, {role: NONE})


def _changed(draft: Draft, view: View, role: Role, changes: dict[str, Any]) -> Draft:
    if view.table_number:
        changes = {"for_table": tuple((view.table_number, *change) for change in changes.items())}
    if any(question.choice == role for question in draft.reading.questions):
        return draft.answering(Answer("", changes))  # and so it is remembered, as any answer is
    changed = draft.choices.answered(Answer("", changes))
    return draft.choosing(**{name: getattr(changed, name) for name in changes})


def _size_form(view: View, click: Click) -> str:
    """Return how the size is taken out of the text that was clicked, or "" for the whole cell."""
    if click.row is None:
        return ""
    text = cell_at(view.table.rows[click.row], click.column)
    if size_in(text) or pair_in(text):
        return ""
    if click.number and not length_in(text, DASHED):
        return form_of_number(text, click.number)
    return next((form for form in (DASHED, MARKED) if length_in(text, form)), "")


def _size_flag(column: int, form: str) -> str:
    return f"{column + 1}:{form}" if form else str(column + 1)


def _columns_flag(view: View, role: str, column: int, adds: bool) -> str:
    before = view.columns(role) if adds and role in JOINS else []
    return _joined(
        view, role, [other for other in before if other != column] if column in before else [*before, column]
    )


def _joined(view: View, role: str, columns: list[int]) -> str:
    form = view.part.layout.quantity.form if view.part and role == "quantity_column" else ""
    sign = form if form in ("+", "-", EACH) else JOINS.get(role, "")
    return sign.join(str(column + 1) for column in columns) or NONE


def _given_up(view: View, role: str, column: int, keeps_text: bool) -> dict[str, str | None]:
    """Take from a column the other roles that the user gave it. A text with a size in it may still be a name."""
    if view.part is None:
        return {}
    changes: dict[str, str | None] = {}
    for other in ("quantity_column", "material_column", "label_column", "order_column"):
        may_share = keeps_text and other in ("material_column", "label_column")
        if other != role and not may_share and getattr(view.part.said, other) and column in view.columns(other):
            rest = [kept for kept in view.columns(other) if kept != column]
            changes[other] = _joined(view, other, rest) if rest or view.part.recalled else None
    if role == "quantity_column" and column in view.columns("size_column"):
        changes["size_column"] = None
    return changes
