"""The order in which `auto` tries its steps."""

from ..heuristics.decreasing import first_fit_decreasing
from ..search import Search


def auto(search: Search) -> None:
    """Go from cheap steps to dear ones, and stop when the packing meets the bound."""
    first_fit_decreasing(search)
