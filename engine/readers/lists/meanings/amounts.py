"""Columns that say how much is wanted, and count no pieces: a weight, a running length, or a whole row's length."""

from ..phrases import speaks_of_loads
from ..tables.columns import Column
from .arithmetic import follows, is_multiple
from .layout import QUANTITY, SIZE, Layout

_RUNNING_LENGTH = 50_000  # millimetres: beside a width, a greater length is that of a coil
_SEARCHED_COLUMNS = 40


def is_an_amount(column: Column, layout: Layout) -> bool:
    """Whether the only column that is named as a quantity is like `Qty (kg)`; or like `Qty (m)`, of a width."""
    title, size = column.title, layout.column(SIZE)
    if title.role != "quantity" or not title.unit or sum(c.title.role == "quantity" for c in layout.columns) > 1:
        return False
    return title.measure == "weight" or (size is not None and size.title.says("width"))


def ordered_amount(layout: Layout) -> Column | None:
    """Where nothing counts the pieces, return a column that says how much is wanted by weight or by running length."""
    if layout.quantity.columns or layout.is_chosen(QUANTITY) or layout.is_chosen(SIZE):
        return None
    numeric = [column for column in layout.columns if column.is_numeric]
    if amount := next((column for column in numeric if is_an_amount(column, layout)), None):
        return amount
    return None if any(speaks_of_loads(column.name) for column in layout.columns) else _beside_a_width(numeric)


def _beside_a_width(numeric: list[Column]) -> Column | None:
    """A slitting order has a width and an amount. A load has other measures too, or a weight that follows the width."""
    widths = [column for column in numeric if column.title.says("width")]
    amounts = [column for column in numeric if column.title.role == "size"]
    if len(widths) != 1 or len(amounts) != 1:
        return None
    (width,), (amount,) = widths, amounts
    is_running = amount.title.measure == "length" and amount.typical >= _RUNNING_LENGTH
    is_amount = amount.title.measure == "weight" or is_running
    return amount if is_amount and not follows(amount, width.values, [()] * len(width.values)) else None


def totals_of(layout: Layout) -> list[Column]:
    """Return the columns that hold a whole number of sizes in each row, as metres to cut do."""
    size = layout.size.columns[0]
    others = [] if layout.size.form else [c for c in layout.columns[:_SEARCHED_COLUMNS] if c is not size]
    return [column for column in others if _may_be_a_length(column) and is_multiple(column, size)]


def _may_be_a_length(column: Column) -> bool:
    is_open = column.title.role in ("quantity", "size") or not (column.title.role or column.is_whole)
    return is_open and column.is_numeric and column.title.measure == "length" and len(column.filled) > 1
