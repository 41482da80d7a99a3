"""The one place where columns get their meanings: the user's word first, then the evidence, in its order.

A column that is left without one, and could change what is cut, is a suspect. `offers.py` asks about those.
"""

from dataclasses import replace
from typing import Any

from ....errors import InputError
from ...files.table import quoted
from ...values.cells import size_in
from ...values.lengths_in_text import DASHED, FORMS, MARKED, length_in
from ...values.measures import UNITS, unit_named
from ...values.numerals import plain
from ..choices import COLUMN_CHOICES, NONE, Choices
from ..tables.columns import Column, narrowed
from ..tables.formulas import ACROSS, Formula, columns_named, quantity_named, size_named
from . import layout as kinds
from . import others, quantities, sizes, varieties
from .layout import Evidence, Layout, Switch, Verdict, first_reason, strongest
from .memory import Recalled
from .offers import Suspects

_CHOSEN = "it was chosen"
_BY_THE_METRE = ("m", "ft", "yd")  # units in which stock is bought
_EXPLAINED = (sizes.repeats_the_size, others.is_size_times_quantity, others.repeats_the_quantity)
_HARMLESS = (
    sizes.is_lesser_measure,
    others.is_harmless,
    quantities.counts_the_rows,
    others.follows_the_length,
    others.is_price_times_quantity,
)


def decide(columns: list[Column], said: Choices, is_across: bool = False, recalled: Recalled | None = None) -> Suspects:
    """Give every column a meaning. A choice closes its question.

    A choice that is `recalled` from another day closes it only for the columns that were passed over then.
    """
    size = _size_across(columns) if is_across else _size(_with_choices(columns, said), said)
    layout = _with_choices(_as_items(columns, size.formula), said)
    layout.size = _again(size.formula, layout)
    suspects = Suspects(layout, size._replace(formula=layout.size), Verdict(Formula(), ""))
    if not layout.size.columns:
        return suspects
    if layout.size.form not in FORMS or layout.size.form == DASHED:  # else the rest of its text is still to be read
        layout.give(layout.size.columns[: 1 if layout.size.form == "/" else None], kinds.SIZE, size.why)
    _set_aside_levels(layout)
    suspects.quantity = Verdict(layout.size, size.why) if is_across else _quantity(layout, said)
    layout.quantity = suspects.quantity.formula
    if set(layout.quantity.columns) & set(layout.size.columns) and not {"/", ACROSS} & {
        layout.size.form,
        layout.quantity.form,
    }:
        raise InputError("The quantity cannot come from the column of the size.")
    layout.give(layout.quantity.columns, kinds.QUANTITY, suspects.quantity.why)
    _unit(suspects, said)
    _names(layout, said)
    _account_for_the_rest(suspects, said, recalled)
    layout.give(layout.size.columns, kinds.SIZE, size.why)
    return suspects


def fitting(said: Choices, columns: list[Column]) -> Choices:
    """Return the choices without those that name columns of another table."""
    for name in COLUMN_CHOICES:
        alone = Choices(**{name: getattr(said, name)})
        try:
            _with_choices(columns, alone)
            if alone.size_column:
                size_named(columns, alone.size_column)
        except InputError:
            unset: dict[str, Any] = {name: None}
            said = replace(said, **unset)
    return said


def _with_choices(columns: list[Column], said: Choices) -> Layout:
    """Return a layout in which the columns that the user named are taken."""
    layout = Layout(columns)
    if said.quantity_column is not None:
        layout.quantity = quantity_named(columns, said.quantity_column)
        layout.give(layout.quantity.columns[: 1 if layout.quantity.form == "/" else None], kinds.QUANTITY, _CHOSEN)
    layout.material = columns_named(columns, said.material_column or NONE, "material")
    layout.label = columns_named(columns, said.label_column or NONE, "label")
    layout.order = next(iter(columns_named(columns, said.order_column or NONE, "order")), None)
    layout.unit = next(iter(columns_named(columns, said.unit_column or NONE, "unit")), None)
    layout.switch = _switch(columns, said.skip_where)
    layout.give(layout.material, kinds.MATERIAL, _CHOSEN)
    layout.give(layout.label, kinds.LABEL, _CHOSEN)
    layout.give(filter(None, [layout.order]), kinds.ORDER, _CHOSEN)
    layout.give(filter(None, [layout.unit]), kinds.UNIT, _CHOSEN)
    layout.give([layout.switch.column] if layout.switch else [], kinds.SWITCH, "some of its values leave a row out")
    layout.give(columns_named(columns, said.carry_column or NONE, "columns to carry along"), kinds.CARRIED, _CHOSEN)
    return layout


def _switch(columns: list[Column], text: str | None) -> Switch | None:
    if text is None:
        enabled = next((column for column in columns if column.name.lower() == "enabled"), None)
        return Switch(enabled, frozenset({"false", "no", "0"})) if enabled else None
    name, equals, texts = text.partition("=")
    found = columns_named(columns, name, "rows to skip")
    if found and not equals:
        raise InputError(f"{quoted(text)} does not say which rows to skip. Write COLUMN=TEXT, as in Status=Cut.")
    return Switch(found[0], frozenset(part.strip().lower() for part in texts.split("|"))) if found else None


def _best(ranked: tuple[Evidence, ...], tie_breaks: tuple[Evidence, ...], layout: Layout) -> tuple[list[Column], str]:
    best, piece = strongest(ranked, layout)
    reasons = [piece.why] if piece else []
    for tie_break in tie_breaks if 1 < len(best) <= 20 else ():
        kept = [column for column in best if tie_break.holds(column, layout)]
        if 0 < len(kept) < len(best):
            best, reasons = kept, [*reasons, tie_break.why]
    return best, ", and ".join(reasons[:2])


def _size_across(columns: list[Column]) -> Verdict:
    return Verdict(Formula(tuple(c for c in columns if size_in(c.name)), ACROSS), "a length stands at its top")


def _size(layout: Layout, said: Choices) -> Verdict:
    if said.size_column is not None:
        return Verdict(size_named(layout.columns, said.size_column), _CHOSEN)
    best, why = _best(sizes.RANKED, sizes.TIE_BREAKS, layout)
    if not best and any(column.is_numeric or column.text_forms for column in layout.free):
        return Verdict(Formula(), "", is_sure=False, is_safe=False)
    if not layout.free:
        raise InputError("The list has no items: no row holds a size.")
    if not all(sizes.is_product(other, best[0]) for other in best[1:]):
        best.sort(key=lambda column: (sizes.likeness(column), column.typical), reverse=True)
    size, *equals = best or [column for column in layout.free if column.filled][:1] or layout.free[:1]
    for column in (size, *equals, *layout.free[max(size.index - 1, 0) : size.index]):
        if (parts := sizes.in_parts(column, layout)) and parts[1] and size in parts[0].columns:
            return Verdict(parts[0], "their names say feet, inches or a fraction")
    forms = size.text_forms
    if size.title.says("feet and inches") and any(length_in(cell, DASHED) for cell in size.filled):
        return Verdict(Formula((size,), DASHED), "its name says feet and inches")
    if why == sizes.has_marked_lengths.why:
        return Verdict(Formula((size,), MARKED), why, is_sure=not equals, is_safe=not equals)
    is_safe = all(sizes.is_product(other, size) for other in equals) and not sizes.may_be_for_all(size, layout)
    is_safe = is_safe and not (forms and not size.has_pairs)
    return Verdict(Formula((size,)), why or "nothing else could be", is_safe and not size.is_hidden, is_safe)


def _as_items(columns: list[Column], size: Formula) -> list[Column]:
    """Judge the columns by the rows that have a size or count something, and a text without the length in it."""
    if size.form in FORMS and size.form != DASHED:
        column = size.columns[0]
        rests = tuple(found.rest if (found := length_in(cell, size.form)) else cell for cell in column.cells)
        return [replace(column, cells=rests) if other is column else other for other in columns]
    return columns


def _again(formula: Formula, layout: Layout) -> Formula:
    return formula._replace(columns=tuple(layout.columns[index] for index in formula.indices))


def _set_aside_levels(layout: Layout) -> None:
    """Find the levels of a bill of materials; from then on, judge the columns by the rows that have a size."""
    level = next((c for c in layout.free if c.filled and others.shows_levels.holds(c, layout)), None)
    if layout.size.form not in FORMS:
        sized = [any(cells) for cells in zip(*(column.cells for column in layout.size.columns), strict=True)]
        off = list(map(layout.switch.leaves_out, layout.switch.column.cells)) if layout.switch else ()
        layout.columns = columns = narrowed(
            layout.columns, [s and not o for s, o in zip(sized, off or [False] * len(sized), strict=True)]
        )
        layout.size, layout.quantity = _again(layout.size, layout), _again(layout.quantity, layout)
        layout.material, layout.label = ([columns[c.index] for c in group] for group in (layout.material, layout.label))
    layout.level = level
    layout.give(filter(None, [level]), kinds.LEVEL, others.shows_levels.why)


def _quantity(layout: Layout, said: Choices) -> Verdict:
    if said.quantity_column is not None:
        return Verdict(layout.quantity, _CHOSEN)
    if pair := quantities.sets_times_each(layout):
        return Verdict(Formula(pair, "*"), "one counts the sets, and the other the pieces in each")
    best, why = _best(quantities.RANKED, quantities.TIE_BREAKS, layout)
    if best:
        quantity, *equals = best
        is_safe = all(other.values == quantity.values for other in equals)
        is_safe = is_safe and not quantities.may_be_positions(quantity, layout)
        is_length = quantity.title.unit != "" or not quantity.is_whole
        is_sure = is_safe and not quantity.is_hidden and not (is_length and quantity in sizes.totals_of(layout))
        return Verdict(Formula((quantity,)), why, is_sure, is_safe)
    if summed := quantities.summed_lengths(layout):
        return Verdict(Formula((summed, layout.size.columns[0]), "/"), "it is the length of all the pieces of a row")
    if not layout.has_names:
        column, is_plain = quantities.unnamed(layout)
        return Verdict(Formula((column,) if column else ()), "its whole numbers stand by the sizes", is_plain, is_plain)
    unknown = [c for c in layout.free if quantities.may_count.holds(c, layout) and not c.is_running]
    unknown = [c for c in unknown if c.typical < 1000 and not c.title.says("place", "order", "kind")]
    unknown = [
        c
        for c in unknown
        if c.title.role in ("", "unit")
        or c.title.says_only("number", "total")
        or (c.title.role == "label" and len(set(c.counts)) < len(c.counts))
    ]
    if len(unknown) == 1 and quantities.is_bare_number(number := unknown[0]):
        return Verdict(
            Formula((number,)), "it is a number beside the size", len(set(number.counts)) < len(number.counts)
        )
    unknown = [c for c in unknown if not others.is_size_times_quantity.holds(c, layout)]
    return Verdict(Formula(), "", is_sure=not unknown and not sizes.totals_of(layout), is_safe=not unknown)


def _unit(suspects: Suspects, said: Choices) -> None:
    """A column of units is that of the sizes, unless it is the unit in which another number counts."""
    layout = suspects.layout
    size = layout.size.columns[0]
    for column in (c for c in layout.free if c.names_units and said.unit_column is None and not layout.unit):
        before = layout.columns[max(column.index - 1, 0)]
        units = {unit for cell in column.filled if (unit := unit_named(plain(cell)))}
        is_absurd = any(unit in _BY_THE_METRE or UNITS[unit].measure != size.title.measure for unit in units)
        is_absurd = (
            is_absurd and size.typical >= 100 and not size.title.unit and (bool(size.title.role) or units <= {"m"})
        )
        is_of_another = before.is_numeric and before not in layout.quantity.columns and before.title.role == "quantity"
        is_beside = before is layout.size.columns[-1]
        is_named = column.title.role == "unit" or (column.varies and not column.title.role)
        if is_beside or (is_named and not (size.title.unit or size.has_units or is_of_another)):
            layout.unit, suspects.is_unit_sure = column, not is_absurd
            layout.give([column], kinds.UNIT, "its cells are units")
        if (
            (not layout.unit or is_absurd)
            and before in layout.quantity.columns
            and units & {*_BY_THE_METRE}
            and said.quantity_column is None
            and before in sizes.totals_of(layout)
        ):
            suspects.quantity = suspects.quantity._replace(is_sure=False)


def _names(layout: Layout, said: Choices) -> None:
    """Find the material, the order and the label."""
    for piece in others.MATERIALS if said.material_column is None else ():
        for column in layout.free:
            if column.filled and piece.holds(column, layout):
                layout.material.append(column)
                layout.give([column], kinds.MATERIAL, piece.why)
    layout.material.sort(key=lambda column: column.index if said.material_column is None else 0)
    if said.order_column is None:
        layout.order = next((c for c in layout.free if c.filled and others.named_order.holds(c, layout)), None)
        layout.give(filter(None, [layout.order]), kinds.ORDER, others.named_order.why)
    if said.label_column is None:
        filled = replace(layout, columns=[column for column in layout.columns if column.filled])
        found, reason = strongest(others.LABELS, filled)
        layout.label = found[:1] or [c for c in layout.material if c.title.role == "label" and not said.material_column]
        layout.give(found[:1], kinds.LABEL, reason.why if reason else "")


def _account_for_the_rest(suspects: Suspects, said: Choices, recalled: Recalled | None) -> None:
    layout = suspects.layout
    carried = [column for column in layout.carried if layout.meanings[column.index].why == _CHOSEN]
    is_worked_out = suspects.quantity.why == _CHOSEN or len(layout.quantity.columns) > 1
    is_worked_out |= any(piece.why in suspects.quantity.why for piece in quantities.BY_ARITHMETIC)
    explained = (*_EXPLAINED, *([others.is_part_of_quantity] if is_worked_out else []))
    doubts = (
        (suspects.sizes, sizes.may_be_the_size, "size_column"),
        (suspects.counts, quantities.may_count, "quantity_column"),
        (suspects.stock, varieties.may_name_stock, "material_column"),
        (suspects.switches, others.may_switch_off, "skip_where"),
    )
    guessed = [c for c in (*layout.label, layout.order) if c and layout.meanings[c.index].why != _CHOSEN]
    guessed = [column for column in guessed if column not in layout.material]
    for column in [c for c in layout.columns if c.filled and (c.index not in layout.meanings or c in guessed)]:
        if why := first_reason(explained, column, layout):
            layout.give([column], kinds.WORKED_OUT, why)
            continue
        harmless = first_reason(_HARMLESS, column, layout)
        is_harmless = bool(harmless)
        for found, piece, choice in doubts[2 * (layout.size.form == ACROSS) :]:
            if (not is_harmless or piece is others.may_switch_off) and piece.holds(column, layout):
                if getattr(said, choice) is not None and (recalled is None or recalled.covers(column.index, choice)):
                    layout.passed_over.add((column.index, choice))
                    harmless = _CHOSEN
                else:
                    found.append(column)
                    layout.give([column], kinds.UNEXPLAINED, piece.why)
        layout.give([column], kinds.CARRIED, harmless or "it could not change what is cut")
    if said.size_column is None:
        parts = sizes.in_parts(layout.size.columns[0], replace(layout, meanings={})) if not layout.size.form else None
        is_open = parts and all(c not in carried and c.index not in layout.quantity.indices for c in parts[0].columns)
        suspects.other_sizes = [
            *([parts[0]] if parts and is_open else []),
            *(r for r in sizes.rivals_in_text(layout) if r.columns[0] not in carried),
            *(r for r in sizes.with_allowance(layout) if r.columns[1] not in carried),
        ]
    if said.material_column is None:
        suspects.unsure_stock = [
            column for column in layout.material if column.is_hidden or others.may_be_marks(column)
        ]
