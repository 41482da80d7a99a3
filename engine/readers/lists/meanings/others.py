"""Evidence on the columns beside size and quantity: materials, labels, and those that are explained or in doubt."""

import re
from itertools import pairwise

from ..phrases import may_be_material, says_done
from ..tables.columns import Column
from .arithmetic import counts_of, factors_of, follows, is_product, terms_of
from .layout import Layout, evidence
from .quantities import counters, is_like_angles, may_be_left_over, may_be_the_only_count
from .varieties import belies_its_name, groups, is_a_variety, names_several_materials, splits

_DATE = re.compile(r"\d{4}-\d\d-\d\d.*|\d\d?([./-])\d\d?\1\d{2,4}")
_DATE_ANGLE_OR_PRICE = re.compile(_DATE.pattern + r"|.*\d ?[°º%€]|[$€£±] ?\d.*")
_MARK = re.compile(r"[^\W\d_] ?\d+")
_OUTLINE = re.compile(r"\d+(?:[.-]\d+)*\.?")
_DEPTH = re.compile(r"[.\-_>* ]*\d\d?")


@evidence("its name says material")
def named_material(column: Column, layout: Layout) -> bool:
    title = column.title
    is_count = (title.says("supply") and column.is_numeric) or (
        title.says("unknown") and may_be_the_only_count(column, layout)
    )
    return title.role == "material" and title.says("material") and not is_count


@evidence("it is a size beside the length, so a section")
def named_section(column: Column, layout: Layout) -> bool:
    title = column.title
    is_size = title.role == "size" and title.says("size") and not title.says("length", "supply", "total")
    return is_size and title.measure == "length" and not column.is_numeric


@evidence("each of its cells is a profile")
def describes_profiles(column: Column, layout: Layout) -> bool:
    is_first = not any(c.names_profiles or c.title.role == "size" for c in layout.material)
    return is_first and column.title.role in ("label", "kind") and column.names_profiles and column.varies


@evidence("its cells are like materials")
def is_like_materials(column: Column, layout: Layout) -> bool:
    alike = [c for c in layout.columns if not c.name and not c.is_numeric and c.names_materials]
    return not any(c.name for c in layout.material) and column in alike[-2:]


@evidence("its name says what the stock is")
def named_variety(column: Column, layout: Layout) -> bool:
    """Beside a material column it enters the name unasked only where it must, so that `IPE200 S355` stays so."""
    has_name = any(not c.title.says("stuff", "diameter") for c in layout.material)
    return is_a_variety(column, layout) and (not has_name or splits(column, layout))


def may_be_marks(column: Column) -> bool:
    """Whether a column with no name, whose cells are like the grade `C24`, could as well mark the parts."""
    return (
        not column.name
        and 1 < len(set(column.filled)) == len(column.cells)
        and all(map(_MARK.fullmatch, column.filled))
    )


MATERIALS = (named_material, named_section, describes_profiles, is_like_materials, named_variety)  # each adds its own


@evidence("its name says description")
def named_description(column: Column, layout: Layout) -> bool:
    return column.title.role == "label" and column.title.says("label")


@evidence("it holds names")
def has_names_for_counts(column: Column, layout: Layout) -> bool:
    return column.title.role == "quantity" and bool(column.filled) and not column.is_numeric  # Spanish `Nombre`


@evidence("its name says part")
def named_part(column: Column, layout: Layout) -> bool:
    return column.title.role == "label"


@evidence("it marks the positions")
def has_position_marks(column: Column, layout: Layout) -> bool:
    return column.title.role == "position" and not column.is_numeric


@evidence("it is the first column of text")
def has_text(column: Column, layout: Layout) -> bool:
    return column.title.role in ("", "kind") and not column.is_numeric


@evidence("it numbers the rows")
def has_position_numbers(column: Column, layout: Layout) -> bool:
    return column.title.role == "position" or (not column.name and column.is_running)


LABELS = (named_description, has_names_for_counts, named_part, has_position_marks, has_text, has_position_numbers)


@evidence("its name says order")
def named_order(column: Column, layout: Layout) -> bool:
    is_round = all(count % 10 == 0 for count in column.counts)
    is_count = column.is_numeric and column.typical < (100 if layout.quantity.columns and not is_round else 1000)
    return column.title.role == "order" and not (is_count and not column.title.says("number"))


@evidence("it shows which parts belong to which assembly")
def shows_levels(column: Column, layout: Layout) -> bool:
    cells = column.filled
    if column.has_gaps or column.title.role not in ("", "position", "other") or column.title.says("other"):
        return False
    numbers = [cell.replace("-", ".").rstrip(".") for cell in cells]
    if all(map(_OUTLINE.fullmatch, cells)) and any(b in (f"{a}.1", f"{a}.01") for a, b in pairwise(numbers)):
        return True
    depths = [int(re.sub(r"\D", "", cell)) for cell in cells if _DEPTH.fullmatch(cell)]
    sizes = layout.size.columns[0].cells
    steps = [(b - a, size) for (a, b), size in zip(pairwise(depths), sizes, strict=False)]
    is_tree = len(depths) == len(cells) > 1 and depths[0] == min(depths) <= 1 and max(steps)[0] == 1
    return is_tree and all(not size.strip("0") for step, size in steps if step == 1)


@evidence("it is the size times the quantity")
def is_size_times_quantity(column: Column, layout: Layout) -> bool:
    size, quantity = layout.size.columns[0], layout.quantity
    counts = [*quantity.columns, *(c for c in counters(layout)[:8] if c is not column and not quantity.columns)]
    is_count = column.title.role == "quantity" and column.is_whole and not quantity.columns
    return column.is_numeric and not is_count and any(is_product(column, size, count) for count in counts[:8])


@evidence("it is a price or the like, times the quantity")
def is_price_times_quantity(column: Column, layout: Layout) -> bool:
    prices = [c for c in layout.columns[:40] if c is not column and c.is_numeric and c.title.says("other")]
    return len(layout.quantity.columns) == 1 and any(is_product(column, p, *layout.quantity.columns) for p in prices)


@evidence("it is worked into the quantity")
def is_part_of_quantity(column: Column, layout: Layout) -> bool:
    """Only for a quantity that was chosen for its arithmetic, or by the user."""
    whole, own = counters(layout), layout.quantity.columns
    if column not in whole or not own:
        return False
    if len(own) > 1:
        return set(terms_of(column, whole) or factors_of(column, own)) == set(own)
    wholes = [(*terms_of(other, whole), other) for other in whole[:8] if own[0].title.says("remaining")]
    is_each = column.title.says("per") and own[0].title.is_total
    return (
        is_each
        or column in factors_of(own[0], whole) + terms_of(own[0], whole)
        or any(own[0] in w and column in w for w in wholes)
    )


@evidence("it is the quantity once more")
def repeats_the_quantity(column: Column, layout: Layout) -> bool:
    quantity = layout.quantity.columns
    is_total = any(c.title.says("total", "order") for c in (column, *quantity))
    return len(quantity) == 1 and is_total and column.is_whole and counts_of(column) == counts_of(quantity[0])


@evidence("it follows the length, as a weight or a price does")
def follows_the_length(column: Column, layout: Layout) -> bool:
    size = layout.size.columns[0]
    if not column.is_numeric or column.is_whole or not (size.title.says("length") and size.title.measure == "length"):
        return False
    counts = counts_of(layout.quantity.columns[0]) if layout.quantity.columns else [1] * len(size.values)
    totals = [value and value * count for value, count in zip(size.values, counts, strict=True)]
    return follows(column, size.values, groups(layout)) or follows(column, totals, groups(layout))


@evidence("its name or its cells show a price, a date, an angle or the like")
def is_harmless(column: Column, layout: Layout) -> bool:
    is_dimension = bool(re.fullmatch(r"[A-HR](?: ?\(\w+\))?", column.name)) and any(
        "shape" in other.name.lower() for other in layout.columns
    )  # of a bent bar
    is_named = column.title.role == "other" and column.title.says("other") and not column.title.says("rate")
    is_named &= not (column.title.says("unknown") and may_be_the_only_count(column, layout))
    is_written_so = all(map(_DATE_ANGLE_OR_PRICE.fullmatch, column.filled))
    beside = [c for c in layout.columns[max(column.index - 1, 0) : column.index + 2] if c is not column]
    is_written_so |= (
        is_like_angles(column)
        and any(is_like_angles(c) and c.name[:3] == column.name[:3] != "" for c in beside)
        and not column.title.role
    )
    return (
        (is_named or is_dimension or is_written_so)
        and not names_several_materials(column, 0.8)
        and not (is_named and (belies_its_name(column, layout) or may_be_left_over(column, layout)))
        and not (is_named and any(may_be_material(c) for c in column.filled if c.isalpha()))
    )


def is_signed_off(column: Column) -> bool:
    """Whether it is like `Date cut` or `Done by`, and is filled for only some of the rows."""
    is_named = column.title.says("cut", "status") or says_done(column.name)
    are_dates = all(map(_DATE.fullmatch, column.filled))
    return is_named and column.has_gaps and (are_dates or column.name.lower().endswith(" by"))


@evidence("its values could take rows off the list")
def may_switch_off(column: Column, layout: Layout) -> bool:
    values = set(column.cells)
    is_status = (
        column.title.role == "status" and len(values) <= 6 and (not column.is_numeric or values <= {"", "0", "1"})
    )
    is_status = is_status and not (len(values) == len(column.cells) > 2 and not column.is_numeric)  # all differ
    is_text = column not in layout.label and not column.title.says("cut", "kind")
    return len(values) > 1 and (is_status or is_signed_off(column) or (is_text and any(map(says_done, values))))
