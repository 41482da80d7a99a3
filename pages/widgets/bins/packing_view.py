"""One packing on the Bins page: its figures, its picture, and the contents of the bin that was clicked."""

from bisect import bisect
from collections.abc import Sequence
from fractions import Fraction

import numpy as np
import streamlit as st

from engine import METHODS, Result
from engine.benchmarks.layout import Column, Gauge, gauges
from engine.benchmarks.optima import Reference
from engine.benchmarks.traits import groups_of, item_table
from engine.benchmarks.wording import amount_text, duration
from pages.charts.packing import bin_columns, bins_before, bins_name, fill_by_measure

from ..display import literal, show_chart

_LISTED_SIZES = 200  # of one bin
_HOW_TO_READ = (
    "A column is a bin, or equal bins; its blocks are items, and grey is slack. Click for contents; drag to zoom."
)


def show_figures(result: Result, reference: Reference, step: Fraction, in_money: bool) -> None:
    """Say how good a packing is. A cost of 1 stands for `step`, in money or in bins."""

    def amount(cost: int) -> str:
        return amount_text(float(cost * step), in_money)

    gap = result.cost - reference.bins
    quality = f"{amount(gap)} above the {reference.basis}" if gap else "optimal"
    if in_money:
        quality = f"cost {amount(result.cost)}, {quality}"
    st.subheader(f"{result.method}: {result.bins:,} bin{'s' * (result.bins != 1)}, {quality}", anchor=False)
    bound = "Proved" if result.proven else f"Bound {amount(result.lower_bound)}"
    stop = {"time limit": ", stopped by the time limit", "cancelled": ", cancelled"}.get(result.stop, "")
    facts = f"{_fullness(result)} {bound} by {result.bound_by}. {METHODS[result.method].title}"
    st.caption(literal(" ".join([f"{facts}, {duration(result.seconds)}{stop}.", *result.notes])))


def _fullness(result: Result) -> str:
    measures, counts = gauges(result.instance), result.instance.counts
    bins = np.bincount(result.packing.stock_index, result.packing.repeats, len(result.instance.stock))
    used, name = max((100 * int(counts @ gauge.amounts) / float(bins @ gauge.limits), gauge.name) for gauge in measures)
    return f"{used:.1f} % full." if len(measures) == 1 else f"{used:.1f} % full in {name}, the fullest."


def show_bins(result: Result, patterns: Sequence[Column], shown: range, span: int, measure: int, key: str) -> None:
    """Draw a page of bins, and list one of them: the first until another is clicked."""
    if not shown:
        st.caption("This packing has no bins on this page.")
        return
    instance, measures, how_to_read = result.instance, gauges(result.instance), _HOW_TO_READ
    if any(group is not None for group in groups_of(instance)):
        how_to_read += " An item's class is in brackets, and gives its colour; colours repeat."
    clicked = show_chart(
        bin_columns(result, patterns, shown, span, measure),
        how_to_read,
        on_select="rerun",
        selection_mode="points",
        key=key,
    )
    if len(measures) > 1:
        how_to_read = "The same bins in every measure: darker is fuller, and a dot marks each bin's fullest measure."
        show_chart(fill_by_measure(result, patterns, shown, span), how_to_read, key=f"fill {key}")
    before = bins_before(patterns)
    for point in clicked.selection.points:  # kept apart, since a zoom or a redraw clears the chart's own selection
        st.session_state[f"bin of {result.method}"] = key, bisect(before, point["x"] - 0.5) - 1
    chart, position = st.session_state.get(f"bin of {result.method}", (key, shown.start))
    position = position if chart == key and position in shown else shown.start
    with st.container(border=True):
        st.markdown(_contents(measures[measure], patterns[position], before[position]))
        if instance.rules:
            st.dataframe(item_table(instance, patterns[position]), hide_index=True)


def _contents(gauge: Gauge, pattern: Column, before: int) -> str:
    spell = gauge.spell
    sizes = [f"{copies:,} × " * (copies > 1) + spell(size) for size, copies in pattern.pieces[:_LISTED_SIZES]]
    if len(pattern.pieces) > _LISTED_SIZES:
        sizes.append(f"{len(pattern.pieces) - _LISTED_SIZES:,} smaller sizes")
    alike = f" ({pattern.count:,} alike)" * (pattern.count > 1)
    load = f"{spell(pattern.load)} of {spell(gauge.limits[pattern.stock])}, slack {spell(gauge.slack(pattern))}"
    return f"**{bins_name(before, pattern.count)}**{alike}: {' + '.join(sizes)} = {load}"
