"""Evidence on whether a column that is not known as the material could tell one stock from another."""

import re
from collections import defaultdict

from ....messages import say
from ...values.cells import material_key
from ...values.measures import spreadsheet_fault
from ..phrases import may_be_material, names_a_part, names_floor_space, names_work
from ..tables.columns import Column
from ..tables.formulas import EACH
from .layout import Layout, evidence
from .quantities import may_be_bar_sizes
from .units import holds_only_units

_FEW_ROWS = 8  # in fewer, a material may well be named only once
_MOST, _SOME = 0.5, 0.3  # of the rows
_SERIAL = re.compile(r"([^\W\d_]{0,3})[-. ]?(\d{1,4})|[A-Za-z]")
_SECTION = re.compile(r"\d ?[x×*х] ?\d|[ø⌀] ?\d|\b(?:ip[en]|he[abm]?|u[pbc]\w?|[rsc]hs|dn|fl) ?\d", re.IGNORECASE)


def splits(column: Column, layout: Layout) -> bool:
    """Whether it tells apart pieces that would otherwise be cut from the same stock."""
    seen: dict[object, str] = {}
    cells = map(material_key, column.cells)
    return any(seen.setdefault(group, cell) != cell for cell, group in zip(cells, groups(layout), strict=True))


def groups(layout: Layout) -> list[object]:
    """Return a key for the material of each sampled row."""
    rows = len(layout.columns[0].cells)
    return list(zip(*(map(material_key, c.cells) for c in layout.material), strict=True)) or [()] * rows


def is_a_variety(column: Column, layout: Layout) -> bool:
    """Whether its name says diameter, wood, steel or the like."""
    title = column.title
    is_bar_size = title.says("bar") and title.says("size") and title.says_only("bar", "size", "kind")
    is_diameter = title.says("diameter") and title.says_only("diameter", "bar", "size")
    is_of_bars = layout.size.columns[0].title.measure == "length" and (is_bar_size or is_diameter)
    is_stuff = title.role == "material" and title.says("stuff") and not title.says("unknown", "status")
    is_stuff = is_stuff and not (column.is_whole and not layout.quantity.columns)  # it may count pieces of steel
    return is_of_bars or is_stuff


@evidence(say("Its values could name the stock."))
def may_name_stock(column: Column, layout: Layout) -> bool:
    title = column.title
    if _cannot_name_stock(column, layout) or (column.is_numeric and names_floor_space(column.name)):
        return False
    if not title.role and any(spreadsheet_fault(cell, is_name=True) for cell in column.filled if cell[0] in "#="):
        return True
    if not splits(column, layout) or _is_serial(column, layout):
        return False
    if title.role in ("section", "material") or (title.role == "size" and not title.says("length")):
        return True
    return (
        title.says("rate")
        or belies_its_name(column, layout)
        or may_be_bar_sizes(column)
        or _has_such_values(column, layout)
    )


def _cannot_name_stock(column: Column, layout: Layout) -> bool:
    title = column.title
    is_amount = title.role == "quantity" or title.says("leg", "allowance") or layout.quantity.form == EACH
    is_of_a_load = (
        layout.size.columns[0].title.measure != "length" and title.role and not title.says("material", "stuff")
    )
    return holds_only_units(column) or (column.is_numeric and is_amount) or bool(is_of_a_load)


def _has_such_values(column: Column, layout: Layout) -> bool:
    title = column.title
    if title.role in ("other", "order", "status") or title.says_only("group", "number"):
        return names_several_materials(column, _MOST) or any(may_be_material(c) for c in column.filled if c.isalpha())
    if title.role in ("label", "position", "quantity"):
        return _may_be_a_stock_code(column, layout)
    if names_several_materials(column, _SOME):
        return True
    if all(names_a_part(cell) or names_work(cell) for cell in column.filled):
        return False
    is_first_text = not layout.has_names and column in layout.label
    return (len(column.cells) < _FEW_ROWS and not is_first_text) or _recurs(column, layout)


def _may_be_a_stock_code(column: Column, layout: Layout) -> bool:
    """Under a name such as `Item` or `Description` a shop may list the stock, and not the part."""
    title, recurs, parts = column.title, _recurs(column, layout), sum(map(names_a_part, column.filled))
    if names_several_materials(column, _MOST):
        return recurs or not layout.material
    if parts >= _MOST * len(column.filled):
        return False
    is_article = title.says("code") and not title.says("part") and len(column.cells) < _FEW_ROWS
    if layout.material:
        return _may_complete_the_material(column, layout, is_article)
    is_coded = not title.says("part") or any(map(str.isdigit, "".join(column.filled)))
    return (recurs and is_coded) or is_article or (not parts and recurs_throughout(column, layout))


def _may_complete_the_material(column: Column, layout: Layout, is_article: bool) -> bool:
    """`S235` alone is no stock, so a code beside it may say the section."""
    has_section = any(c.is_numeric or any(map(_SECTION.search, c.filled)) for c in layout.material)
    is_code = column.title.says("code") or all(any(map(str.isdigit, cell)) for cell in column.filled)
    is_open = _recurs(column, layout) or (is_article and not any(c.varies for c in layout.material))
    return is_code and is_open and not has_section


def belies_its_name(column: Column, layout: Layout) -> bool:
    """`Supplier code` is no supplier, and notes that put one of a few words on every row are no notes."""
    title = column.title
    if not title.says("other", "order") or not _recurs(column, layout):
        return False
    if column.name.lower() == "from":  # a cable's has a `To` beside it
        return not any(other.name.lower() == "to" for other in layout.columns)
    is_code = title.says("code") or (title.says("part", "number") and column.name.lower().startswith("supplier"))
    is_sort = title.says("kind", "material", "stuff") and not column.is_numeric
    return is_code or is_sort or (title.says("remark") and not layout.material and _holds_short_names(column))


def _holds_short_names(column: Column) -> bool:
    are_names = all(len(cell.split()) <= 2 and not names_work(cell) for cell in column.cells)
    return are_names and column.varies and not column.has_gaps


def stock_likeness(column: Column, layout: Layout) -> tuple[bool, ...]:
    """Return a key that sorts the columns which are most like materials first."""
    is_like = names_several_materials(column, _MOST)
    return not is_like, not _recurs(column, layout), column.is_running, column in layout.label, column.is_numeric


def names_several_materials(column: Column, share: float) -> bool:
    """`Oak rail` and `Ash post` do; `Oak rail` and `Oak post` do not."""
    cells = [] if column.is_numeric else [cell for cell in column.filled if may_be_material(cell)]
    words = {frozenset(word for word in cell.lower().split() if not names_a_part(word)) for cell in cells}
    return (
        bool(cells) and len(cells) >= share * len(column.cells) and (len(words) > 1 or len(cells) < len(column.cells))
    )


def _recurs(column: Column, layout: Layout) -> bool:
    """Whether its values come back with other sizes, as the name of a stock does and that of a part does not."""
    sizes: dict[str, set[str]] = defaultdict(set)
    for cell, size in zip(column.cells, layout.size.columns[0].cells, strict=True):
        sizes[cell].add(size if column not in layout.size.columns else str(len(sizes[cell])))
    again = sum(len(found) - 1 for found in sizes.values())
    return again > 0 and again >= len(column.cells) * (0.25 if column.is_numeric else 0.1)


def recurs_throughout(column: Column, layout: Layout) -> bool:
    """Whether it has a few values, with two sizes or more to each on average."""
    rows = set(zip(column.cells, layout.size.columns[0].cells, strict=True))
    return column.varies and 2 * len(set(column.cells)) <= len(rows) and len(set(column.cells)) <= _FEW_ROWS


def _is_serial(column: Column, layout: Layout) -> bool:
    """Whether it marks the parts A, B, C, or P1, P2, Q1."""
    marks = [_SERIAL.fullmatch(cell) for cell in column.cells]
    if column.is_numeric or not all(marks) or len(set(column.cells)) < len(marks):
        return False
    is_label = column in layout.label or bool(column.title.role)
    if not is_label and all(map(str.isalpha, column.cells)):  # A and B beside a label may be classes
        return False
    numbers: dict[str, list[int]] = defaultdict(list)
    for mark in filter(None, marks):
        numbers[mark[1] or ""].append(int(mark[2] or len(numbers[""]) + 1))
    spread = 2 if is_label else 1  # and so may H1, H3 and H5
    return all(min(run) % 100 <= 1 and max(run) - min(run) < spread * len(run) for run in numbers.values())
