"""Evidence on the columns beside size and quantity: materials, labels, and those that are explained or harmless."""

import re
from itertools import pairwise

from ....messages import say
from ..headers import title_of
from ..phrases import is_date, may_be_material
from ..tables.columns import Column
from .arithmetic import counts_of, factors_of, follows, is_product, terms_of
from .layout import MATERIAL, QUANTITY, Certainty, Layout, evidence
from .quantities import BY_ARITHMETIC, counters, is_like_angles, may_be_left_over, may_be_the_only_count
from .tags import holds_due_dates
from .varieties import belies_its_name, groups, is_a_variety, names_several_materials, splits

_ANGLE_OR_PRICE = re.compile(r".*\d ?[°º%€]|[$€£±] ?\d.*")
_DIMENSION = re.compile(r"[A-HR](?: ?\(\w+\))?")  # of a bent bar, beside its shape code
_MARK = re.compile(r"[^\W\d_] ?\d+")
_OUTLINE = re.compile(r"\d+(?:[.-]\d+)*\.?")
_DEPTH = re.compile(r"[.\-_>* ]*\d\d?")
_FEW_PIECES, _MOST_PIECES = 100, 1000  # in a typical row
_TRIED = 8  # columns, against each other
_SEARCHED_COLUMNS = 40
_NEARLY_ALL = 0.8  # of the rows


@evidence(say("Its name says material."))
def named_material(column: Column, layout: Layout) -> bool:
    title = column.title
    is_amount = column.is_numeric and title.says("supply", "per", "allowance")
    is_count = title.says("unknown") and may_be_the_only_count(column, layout)
    return title.role == "material" and title.says("material") and not is_amount and not is_count


@evidence(say("It is a size beside the length, so a section."))
def named_section(column: Column, layout: Layout) -> bool:
    title = column.title
    is_size = title.role == "size" and title.says("size") and not title.says("length", "supply", "total")
    return is_size and title.measure == "length" and not column.is_numeric


@evidence(say("Each of its cells is a profile."))
def describes_profiles(column: Column, layout: Layout) -> bool:
    is_first = not any(c.names_profiles or c.title.role == "size" for c in layout.material)
    return is_first and column.title.role in ("label", "kind") and column.names_profiles and column.varies


@evidence(say("Its cells are like materials."))
def is_like_materials(column: Column, layout: Layout) -> bool:
    if column.name or any(other.name for other in layout.material):
        return False
    return column in [c for c in layout.columns if not c.name and not c.is_numeric and c.names_materials][-2:]


@evidence(say("Without the length, its texts name only the stock."))
def is_stock_beside_its_length(column: Column, layout: Layout) -> bool:
    def speaks_of_stock(word: str) -> bool:
        return word[0].isdigit() or may_be_material(word) or title_of(word).says_only("material", "stuff", "bar")

    if not layout.size.is_inside_text or column not in layout.size.columns or not splits(column, layout):
        return False
    return not column.is_numeric and all(speaks_of_stock(word) for cell in column.filled for word in cell.split())


@evidence(say("Its name says what the stock is."))
def named_variety(column: Column, layout: Layout) -> bool:
    """Beside a material column it enters the name unasked only where it must, so that `IPE200 S355` stays so."""
    has_name = any(not c.title.says("stuff", "diameter") for c in layout.material)
    return is_a_variety(column, layout) and (not has_name or splits(column, layout))


MATERIALS = (
    named_material,
    named_section,
    describes_profiles,
    is_like_materials,
    is_stock_beside_its_length,
    named_variety,
)


def unsure_materials(layout: Layout) -> list[Column]:
    """Return the columns that were taken for the material, and may well be something else."""
    guessed = [] if layout.is_chosen(MATERIAL) else layout.material
    return [c for c in guessed if c.varies and (c.is_hidden or _may_be_marks(c) or _is_named_by_one_word(c))]


def material_certainty(layout: Layout) -> Certainty:
    """Return how far the material that the evidence found can be relied on."""
    return Certainty.LIKELY if unsure_materials(layout) else Certainty.SURE


def _may_be_marks(column: Column) -> bool:
    """Whether a column with no name, whose cells are like the grade `C24`, could as well mark the parts."""
    return not column.name and len(set(column.filled)) == len(column.cells) and all(map(_MARK.fullmatch, column.filled))


def _is_named_by_one_word(column: Column) -> bool:
    """`Ties in section` has a word for a material, and holds small numbers of something else."""
    return column.title.says("unknown") and column.is_whole and column.typical < _FEW_PIECES


@evidence(say("Its name says description."))
def named_description(column: Column, layout: Layout) -> bool:
    return column.title.role == "label" and column.title.says("label")


@evidence(say("It holds names."))
def has_names_for_counts(column: Column, layout: Layout) -> bool:
    return column.title.role == "quantity" and not column.is_numeric  # Spanish `Nombre`


@evidence(say("Its name says part."))
def named_part(column: Column, layout: Layout) -> bool:
    return column.title.role == "label"


@evidence(say("It marks the positions."))
def has_position_marks(column: Column, layout: Layout) -> bool:
    return column.title.role == "position" and not column.is_numeric


@evidence(say("It is the first column of text."))
def has_text(column: Column, layout: Layout) -> bool:
    return column.title.role in ("", "kind") and not column.is_numeric and not holds_due_dates.holds(column, layout)


@evidence(say("It numbers the rows."))
def has_position_numbers(column: Column, layout: Layout) -> bool:
    return column.title.role == "position" or (not column.name and column.is_running)


LABELS = (named_description, has_names_for_counts, named_part, has_position_marks, has_text, has_position_numbers)


@evidence(say("Its name says order."))
def named_order(column: Column, layout: Layout) -> bool:
    is_round = all(count % 10 == 0 for count in column.counts)
    most = _FEW_PIECES if layout.quantity.columns and not is_round else _MOST_PIECES
    is_count = column.is_numeric and column.typical < most and not column.title.says("number")
    return column.title.role == "order" and not is_count


@evidence(say("It shows which parts belong to which assembly."))
def shows_levels(column: Column, layout: Layout) -> bool:
    """It is judged by all the rows, since those of assemblies have no size."""
    cells, sizes = column.all_cells, layout.size.columns[0].all_cells
    if not all(cells) or column.title.role not in ("", "position", "other") or column.title.says("other"):
        return False
    return _is_an_outline(cells) or _are_depths(cells, sizes)


def _is_an_outline(cells: tuple[str, ...]) -> bool:
    numbers = [cell.replace("-", ".").rstrip(".") for cell in cells]
    return all(map(_OUTLINE.fullmatch, cells)) and any(b in (f"{a}.1", f"{a}.01") for a, b in pairwise(numbers))


def _are_depths(cells: tuple[str, ...], sizes: tuple[str, ...]) -> bool:
    """They begin at the top, and go down by one, each time from a row that has no size."""
    if len(cells) < 2 or not all(map(_DEPTH.fullmatch, cells)):
        return False
    depths = [int(re.sub(r"\D", "", cell)) for cell in cells]
    steps = [(b - a, size) for (a, b), size in zip(pairwise(depths), sizes, strict=False)]
    is_tree = depths[0] == min(depths) <= 1 and max(steps)[0] == 1
    return is_tree and not any(size.strip("0") for step, size in steps if step == 1)


@evidence(say("It is a price or the like, times the quantity."))
def is_price_times_quantity(column: Column, layout: Layout) -> bool:
    prices = [
        c for c in layout.columns[:_SEARCHED_COLUMNS] if c is not column and c.is_numeric and c.title.says("other")
    ]
    return len(layout.quantity.columns) == 1 and any(is_product(column, p, *layout.quantity.columns) for p in prices)


@evidence(say("It is worked into the quantity."))
def is_part_of_quantity(column: Column, layout: Layout) -> bool:
    """Only for a quantity that was chosen for its arithmetic, or by the user."""
    whole, own = counters(layout), layout.quantity.columns
    if column not in whole or not own:
        return False
    if len(own) > 1:
        return set(terms_of(column, whole) or factors_of(column, own)) == set(own)
    if not layout.is_chosen(QUANTITY) and layout.evidence_for(QUANTITY) not in BY_ARITHMETIC:
        return False
    sums = [{other, *terms_of(other, whole)} for other in whole[:_TRIED] if own[0].title.says("remaining")]
    related = [{own[0], *factors_of(own[0], whole), *terms_of(own[0], whole)}, *sums]
    return (column.title.says("per") and own[0].title.is_total) or any({column, own[0]} <= group for group in related)


@evidence(say("It is the quantity once more."))
def repeats_the_quantity(column: Column, layout: Layout) -> bool:
    quantity = layout.quantity.columns
    is_total = any(c.title.says("total", "order") for c in (column, *quantity))
    return len(quantity) == 1 and is_total and column.is_whole and counts_of(column) == counts_of(quantity[0])


@evidence(say("It follows the length, as a weight or a price does."))
def follows_the_length(column: Column, layout: Layout) -> bool:
    size = layout.size.columns[0]
    if not column.is_numeric or column.is_whole or not size.title.is_length:
        return False
    counts = counts_of(layout.quantity.columns[0]) if layout.quantity.columns else [1] * len(size.values)
    totals = [value and value * count for value, count in zip(size.values, counts, strict=True)]
    return follows(column, size.values, groups(layout)) or follows(column, totals, groups(layout))


@evidence(say("Its name says price, date, angle, note or the like."))
def is_named_as_harmless(column: Column, layout: Layout) -> bool:
    title = column.title
    if title.role != "other" or not title.says("other") or title.says("rate"):
        return False
    may_count = may_be_left_over(column, layout) or (title.says("unknown") and may_be_the_only_count(column, layout))
    has_material = any(may_be_material(cell) for cell in column.filled if cell.isalpha())
    return not (
        may_count or has_material or belies_its_name(column, layout) or names_several_materials(column, _NEARLY_ALL)
    )


@evidence(say("Its cells are dates, angles, prices or the legs of a shape."))
def is_written_as_harmless(column: Column, layout: Layout) -> bool:
    if _DIMENSION.fullmatch(column.name) and any("shape" in other.name.lower() for other in layout.columns):
        return True
    if all(is_date(cell) or _ANGLE_OR_PRICE.fullmatch(cell) for cell in column.filled):
        return not names_several_materials(column, _NEARLY_ALL)
    beside = [c for c in layout.columns[max(column.index - 1, 0) : column.index + 2] if c is not column]
    has_twin = any(is_like_angles(other) and other.name[:3] == column.name[:3] != "" for other in beside)
    return has_twin and is_like_angles(column) and not column.title.role


@evidence(say("It is an allowance."))
def is_allowance(column: Column, layout: Layout) -> bool:
    return column.is_numeric and column.title.says("allowance")


@evidence(say("It is a finished measure, beside the rough one."))
def is_finished_section(column: Column, layout: Layout) -> bool:
    sections = [other for other in layout.columns if other.title.role == "section"]
    rough = [other for other in sections if not other.title.says("finished")]
    return column in sections and column not in rough and 2 * len(rough) >= len(sections)


@evidence(say("It is a stray cell."))
def is_stray(column: Column, layout: Layout) -> bool:
    """A small number straight after the last column is not: a separator in a cell may have pushed it there."""
    if column.name or not layout.has_names or not layout.quantity.columns or not column.is_numeric:
        return False
    may_be_pushed = bool(layout.columns[column.index - 1].filled) and column.is_whole and column.typical < _FEW_PIECES
    return len(column.filled) == 1 and len(column.cells) > 2 and not may_be_pushed
