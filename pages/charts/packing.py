"""Pictures of packings: bins as columns of items, and the spread of their slack."""

from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple

import numpy as np
import plotly.graph_objects as go
from plotly.colors import hex_to_rgb, label_rgb

from engine import Instance, Result
from engine.benchmarks.layout import Column, Gauge, Segment, gauges, segments, slack_histogram
from engine.benchmarks.traits import groups_of

from .theme import MUTED, PALETTE, chart_text, finish, method_colour

_HEADROOM = 0.08  # of the capacity, above the bins, for their counts
_BETWEEN = 0.12  # of a bin's width, between two columns
_INK = "#11161C"  # of the labels, which can be read on every tint
_CLASS_COLOURS = PALETTE[:-1]  # the last is grey, like slack
_PICKED = "#FFF2A8"  # the block that was clicked


class _Block(NamedTuple):
    left: float  # in bins
    bins: int
    base: float
    length: float
    label: str
    hover: str
    group: int | None = None


def bin_columns(result: Result, patterns: Sequence[Column], shown: range, span: int, measure: int = 0) -> go.Figure:
    """Return `patterns[shown]` on an axis that is `span` bins long. Merged bins are as wide as they are many.

    Labels that do not fit are hidden until the reader zooms in.
    """
    gauge, before = gauges(result.instance)[measure], bins_before(patterns)
    capacity, (items, slacks, counts) = (
        float(gauge.limit * gauge.unit),
        _blocks(result.instance, gauge, patterns, shown),
    )
    figure, tint = go.Figure(), _tint(method_colour(result.method))
    fills = [
        tint if block.group is None else _tint(_CLASS_COLOURS[block.group % len(_CLASS_COLOURS)]) for block in items
    ]
    _add_blocks(figure, items, fills if result.instance.rules else tint, _INK, textangle=-90 if 16 < span <= 100 else 0)
    _add_blocks(figure, slacks, MUTED, _INK)
    _add_blocks(figure, counts, "rgba(0, 0, 0, 0)", "gray", textangle=0)
    _draw_cuts(figure, [block for block in items if block.base])
    first, last = before[shown.start], before[shown.stop]
    if shown.stop == len(patterns):
        figure.add_vline(last + 0.5, line={"color": "gray", "dash": "dot", "width": 1})
        total = f"{result.method}: {result.bins:,} bin{'s' * (result.bins > 1)}"
        side = "right" if last - first > span / 4 else "left"
        figure.add_annotation(
            x=last + 0.5, y=1, yref="paper", text=total, showarrow=False, xanchor=side, yanchor="bottom"
        )
    return finish(
        figure,
        340,
        barmode="overlay",
        showlegend=False,
        dragmode="zoom",
        uniformtext={"minsize": 9, "mode": "hide"},
        xaxis=_bin_axis(first, span),
        yaxis={
            "title": f"{chart_text(gauge.name)}, in the file's unit",
            "range": (0, (1 + _HEADROOM) * capacity),
            "showgrid": False,
        },
    )


def fill_by_measure(result: Result, patterns: Sequence[Column], shown: range, span: int) -> go.Figure:
    """Return how full each of the same bins is in each measure, with a dot in its fullest."""
    measures, before = gauges(result.instance), bins_before(patterns)
    names, edges = [chart_text(gauge.name) for gauge in measures], np.array(before[shown.start : shown.stop + 1]) + 0.5
    percents = np.array(
        [[100 * gauge.total(patterns[at]) / gauge.limits[patterns[at].stock] for at in shown] for gauge in measures]
    )
    figure = go.Figure()
    figure.add_heatmap(
        x=edges,
        y=names,
        z=percents,
        zmin=0,
        zmax=100,
        colorscale="Blues",
        xgap=1,
        ygap=1,
        colorbar={"orientation": "h", "thickness": 8, "len": 0.4, "y": 1, "ticksuffix": " %"},
        hovertemplate="%{y}: %{z:.1f} % full<extra></extra>",
    )
    rows, places = np.nonzero(percents == percents.max(axis=0))
    dot = {"color": "white", "size": 5, "line": {"color": _INK, "width": 1}}
    middles = (edges[places] + edges[places + 1]) / 2
    figure.add_scatter(x=middles, y=[names[row] for row in rows], mode="markers", marker=dot, hoverinfo="skip")
    rows_axis = {"range": (len(names) - 0.5, -0.5), "showgrid": False}
    height = min(130 + 20 * len(names), 600)
    return finish(figure, height, showlegend=False, xaxis=_bin_axis(before[shown.start], span), yaxis=rows_axis)


def _bin_axis(first: int, span: int) -> dict[str, object]:
    places = {"range": (first + 0.4, first + 1.002 * span + 0.6), "dtick": 1 if span < 12 else None}
    return {"title": "Bin", "tickformat": ",d", **places}


def bins_before(patterns: Sequence[Column]) -> list[int]:
    """Return how many bins come before each pattern, and last how many there are in all."""
    return [0, *accumulate(pattern.count for pattern in patterns)]


def bins_name(before: int, count: int) -> str:
    """Write `Bin 4`, or `Bins 4 to 9`."""
    return f"Bin {before + 1:,}" if count == 1 else f"Bins {before + 1:,} to {before + count:,}"


def slack_spread(results: Sequence[Result], measure: int = 0) -> go.Figure:
    """Return how many bins of each packing have how much slack."""
    gauge = gauges(results[0].instance)[measure]
    ranges, counts = slack_histogram(results, measure)
    labels = ["–".join(dict.fromkeys(map(gauge.spell, ends))) for ends in ranges]
    figure = go.Figure()
    for result, bins in zip(results, counts, strict=True):
        hover = "%{y:,} bins with slack %{x}"
        figure.add_bar(
            x=labels, y=bins, name=result.method, marker_color=method_colour(result.method), hovertemplate=hover
        )
    bins_axis = {"title": "Bins"} | ({"dtick": 1} if max(map(max, counts)) < 6 else {})
    slack = f"Slack in {chart_text(gauge.name)}" if len(gauges(results[0].instance)) > 1 else "Slack"
    slack_axis = {"title": f"{slack}, in the file's unit", "type": "category"}
    return finish(figure, 280, xaxis=slack_axis, yaxis=bins_axis, showlegend=True)


def _blocks(instance: Instance, gauge: Gauge, patterns: Sequence[Column], shown: range) -> tuple[list[_Block], ...]:
    """Return the blocks of the items, of the slack, and of the counts above merged bins."""
    scale, before = float(gauge.unit), bins_before(patterns)
    items, slacks, counts, groups = [], [], [], groups_of(instance)
    for position in shown:
        pattern, base = patterns[position], 0
        capacity = gauge.limits[pattern.stock]
        place = before[position] + 0.5, pattern.count
        about = f"{bins_name(before[position], pattern.count)}: slack {gauge.spell(capacity - pattern.load)}"
        for segment in segments(pattern):
            label = hover = _label(gauge, segment)
            group = None if segment.type is None else groups[segment.type]
            if group is not None:
                label, hover = f"{label} ({group})", f"{label}, of class {group}"
            items.append(_Block(*place, base * scale, segment.length * scale, label, f"{hover}<br>{about}", group))
            base += segment.length
        if base < capacity:
            slacks.append(_Block(*place, base * scale, (capacity - base) * scale, "", about))
        if pattern.count > 1:
            counts.append(_Block(*place, capacity * scale, _HEADROOM * capacity * scale, f"×{pattern.count:,}", about))
    return items, slacks, counts


def _add_blocks(figure: go.Figure, blocks: list[_Block], fill: str | list[str], ink: str, **style: object) -> None:
    """Draw blocks, of which a clicked one lights up. Plotly by itself would fade all the others, and their labels."""
    if blocks:
        lefts, bins, bases, lengths, labels, hovers, _ = zip(*blocks, strict=True)
        figure.add_bar(
            x=[left + count / 2 for left, count in zip(lefts, bins, strict=True)],
            width=[count - _BETWEEN for count in bins],
            base=bases,
            y=lengths,
            marker={"color": fill, "line_width": 0},
            insidetextfont_color=ink,
            selected={"marker": {"color": _PICKED}, "textfont": {"color": _INK}},
            unselected={"marker": {"opacity": 1}, "textfont": {"color": ink}},
            text=labels,
            textposition="inside",
            insidetextanchor="middle",
            hovertext=hovers,
            hoverinfo="text",
            **style,
        )


def _tint(dark: str) -> str:
    """Lighten a method's colour, so that dark labels can be read on it in either theme."""
    return label_rgb([round(part + 0.35 * (255 - part)) for part in hex_to_rgb(dark)])


def _draw_cuts(figure: go.Figure, blocks: list[_Block]) -> None:
    """Draw a line under each of these blocks. Outlines would swamp the columns when there are hundreds."""
    x = [end for block in blocks for end in (block.left + _BETWEEN / 2, block.left + block.bins - _BETWEEN / 2, None)]
    y = [end for block in blocks for end in (block.base, block.base, None)]
    figure.add_scatter(x=x, y=y, mode="lines", line={"color": "white", "width": 1.5}, hoverinfo="skip")


def _label(gauge: Gauge, block: Segment) -> str:
    if block.size is None:
        return f"{block.items:,} smaller items"
    return f"{block.items:,} × " * (block.items > 1) + gauge.spell(block.size)
