"""Evidence on whether a column that is not known as the material could tell one stock from another."""

import re
from collections import defaultdict

from ...values.cells import count_in, material_key
from ...values.measures import UNITS, spreadsheet_fault, unit_named
from ...values.numerals import plain
from ..phrases import may_be_material, names_a_part, names_work
from ..tables.columns import Column
from ..tables.formulas import EACH
from .layout import Layout, evidence
from .quantities import may_be_bar_sizes

_FEW_ROWS = 8  # in fewer, a material may well be named only once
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


@evidence("its values could name the stock")
def may_name_stock(column: Column, layout: Layout) -> bool:
    title = column.title
    if _holds_only_units(column) or (column.is_numeric and (title.role == "quantity" or layout.quantity.form == EACH)):
        return False
    if layout.size.columns[0].title.measure != "length" and not title.says("material", "stuff") and title.role:
        return False  # what is loaded by weight is not cut from anything
    if not title.role and any(spreadsheet_fault(cell, is_name=True) for cell in column.filled if cell[0] in "#="):
        return True
    if not splits(column, layout) or _is_serial(column, layout):
        return is_a_variety(column, layout) and not column.varies  # tomorrow's value would need another name
    is_section = title.role == "section" or (title.role == "size" and not title.says("length"))
    if is_section or title.role == "material" or title.says("rate"):
        return True
    if belies_its_name(column, layout) or may_be_bar_sizes(column):
        return True
    if title.role in ("other", "order", "status") or title.says_only("group", "number"):
        return names_several_materials(column, 0.5) or any(may_be_material(c) for c in column.filled if c.isalpha())
    if title.role in ("label", "position", "quantity"):
        return _may_be_a_stock_code(column, layout)
    if all(names_a_part(cell) or names_work(cell) for cell in column.filled):
        return names_several_materials(column, 0.3)
    is_first_text = not layout.has_names and column in layout.label
    is_few = len(column.cells) < _FEW_ROWS and not is_first_text
    return is_few or _recurs(column, layout) or names_several_materials(column, 0.3)


def _holds_only_units(column: Column) -> bool:
    """Catalan `Pi`, pine, is also a French foot: one such word does not make a column of units."""
    units = {cell: unit_named(plain(cell)) for cell in set(column.filled)}
    are_units = all(UNITS[unit].measure == "length" if unit else count_in(f"1 {cell}") for cell, unit in units.items())
    return column.names_units and (are_units or column.title.role == "unit")


def _may_be_a_stock_code(column: Column, layout: Layout) -> bool:
    """Under a name such as `Item` or `Description` a shop may list the stock, and not the part."""
    title, recurs = column.title, _recurs(column, layout)
    if names_several_materials(column, 0.5):
        return recurs or not layout.material
    are_parts = 2 * sum(map(names_a_part, column.filled)) >= len(column.filled)
    is_coded = not title.says("part") or any(map(str.isdigit, "".join(column.filled)))
    is_article = title.says("code") and not title.says("part") and len(column.cells) < _FEW_ROWS
    if not layout.material:
        is_few_words = not any(map(names_a_part, column.filled)) and recurs_throughout(column, layout)
        return not are_parts and ((recurs and is_coded) or is_article or is_few_words)
    has_section = any(c.is_numeric or any(map(_SECTION.search, c.filled)) for c in layout.material)
    is_code = title.says("code") or (is_coded and all(any(map(str.isdigit, cell)) for cell in column.filled))
    is_open = recurs or (is_article and not any(c.varies for c in layout.material))
    return is_code and is_open and not has_section and not are_parts  # `S235` alone is no stock


def belies_its_name(column: Column, layout: Layout) -> bool:
    """`Supplier code` is no supplier, and notes that put one of a few words on every row are no notes."""
    title = column.title
    if not title.says("other", "order") or not _recurs(column, layout):
        return False
    if column.name.lower() == "from":  # a cable's has a `To` beside it
        return not any(other.name.lower() == "to" for other in layout.columns)
    is_code = title.says("code") or (title.says("part", "number") and column.name.lower().startswith("supplier"))
    if is_code or (title.says("kind", "material", "stuff") and not column.is_numeric):
        return True
    are_names = all(len(cell.split()) <= 2 and not names_work(cell) for cell in column.cells)
    return title.says("remark") and are_names and column.varies and not column.has_gaps and not layout.material


def stock_likeness(column: Column, layout: Layout) -> tuple[bool, ...]:
    """Return a key that sorts the columns which are most like materials first."""
    is_like = names_several_materials(column, 0.5)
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
