"""Pictures of packings: bins as columns of items, and the spread of their slack."""

from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple

import plotly.graph_objects as go
from plotly.colors import hex_to_rgb, label_rgb

from engine import Instance, Pattern, Result
from engine.benchmarks.layout import Segment, segments, slack_histogram
from engine.decimals import decimal_text

from .theme import MUTED, finish, method_colour

_HEADROOM = 0.08  # of the capacity, above the bins, for their counts
_BETWEEN = 0.12  # of a bin's width, between two columns
_INK = "#11161C"  # of the labels, which can be read on every tint
_PICKED = "#FFF2A8"  # the block that was clicked


class _Block(NamedTuple):
    left: float  # in bins
    bins: int
    base: float
    length: float
    label: str
    hover: str


def bin_columns(result: Result, patterns: Sequence[Pattern], shown: range, span: int) -> go.Figure:
    """Return `patterns[shown]` on an axis that is `span` bins long. Merged bins are as wide as they are many.

    Labels that do not fit are hidden until the reader zooms in.
    """
    capacity, before = float(result.instance.capacity * result.instance.unit), bins_before(patterns)
    items, slacks, counts = _blocks(result.instance, patterns, shown)
    figure, tint = go.Figure(), _tint(method_colour(result.method))
    _add_blocks(figure, items, tint, _INK, textangle=-90 if 16 < span <= 100 else 0)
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
    places = {"range": (first + 0.4, first + 1.002 * span + 0.6), "dtick": 1 if span < 12 else None}
    return finish(
        figure,
        340,
        barmode="overlay",
        showlegend=False,
        dragmode="zoom",
        uniformtext={"minsize": 9, "mode": "hide"},
        xaxis={"title": "Bin", "tickformat": ",d", **places},
        yaxis={"title": "Size, in the file's unit", "range": (0, (1 + _HEADROOM) * capacity), "showgrid": False},
    )


def bins_before(patterns: Sequence[Pattern]) -> list[int]:
    """Return how many bins come before each pattern, and last how many there are in all."""
    return [0, *accumulate(pattern.count for pattern in patterns)]


def bins_name(before: int, count: int) -> str:
    """Write `Bin 4`, or `Bins 4 to 9`."""
    return f"Bin {before + 1:,}" if count == 1 else f"Bins {before + 1:,} to {before + count:,}"


def slack_spread(results: Sequence[Result]) -> go.Figure:
    """Return how many bins of each packing have how much slack."""
    instance = results[0].instance
    ranges, counts = slack_histogram(results)
    labels = ["–".join(dict.fromkeys(_size(instance, end) for end in ends)) for ends in ranges]
    figure = go.Figure()
    for result, bins in zip(results, counts, strict=True):
        hover = "%{y:,} bins with slack %{x}"
        figure.add_bar(
            x=labels, y=bins, name=result.method, marker_color=method_colour(result.method), hovertemplate=hover
        )
    bins_axis = {"title": "Bins"} | ({"dtick": 1} if max(map(max, counts)) < 6 else {})
    slack_axis = {"title": "Slack, in the file's unit", "type": "category"}
    return finish(figure, 280, xaxis=slack_axis, yaxis=bins_axis, showlegend=True)


def _blocks(instance: Instance, patterns: Sequence[Pattern], shown: range) -> tuple[list[_Block], ...]:
    """Return the blocks of the items, of the slack, and of the counts above merged bins."""
    scale, capacity, before = float(instance.unit), instance.capacity, bins_before(patterns)
    items, slacks, counts = [], [], []
    for position in shown:
        pattern, base = patterns[position], 0
        place = before[position] + 0.5, pattern.count
        about = f"{bins_name(before[position], pattern.count)}: slack {_size(instance, capacity - pattern.load)}"
        for segment in segments(pattern):
            label = _label(instance, segment)
            items.append(_Block(*place, base * scale, segment.length * scale, label, f"{label}<br>{about}"))
            base += segment.length
        if base < capacity:
            slacks.append(_Block(*place, base * scale, (capacity - base) * scale, "", about))
        if pattern.count > 1:
            counts.append(_Block(*place, capacity * scale, _HEADROOM * capacity * scale, f"×{pattern.count:,}", about))
    return items, slacks, counts


def _add_blocks(figure: go.Figure, blocks: list[_Block], fill: str, ink: str, **style: object) -> None:
    """Draw blocks, of which a clicked one lights up. Plotly by itself would fade all the others, and their labels."""
    if blocks:
        lefts, bins, bases, lengths, labels, hovers = zip(*blocks, strict=True)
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


def _tint(colour: str) -> str:
    """Lighten a method's colour, so that dark labels can be read on it in either theme."""
    return label_rgb([round(part + 0.35 * (255 - part)) for part in hex_to_rgb(colour)])


def _draw_cuts(figure: go.Figure, blocks: list[_Block]) -> None:
    """Draw a line under each of these blocks. Outlines would swamp the columns when there are hundreds."""
    x = [end for block in blocks for end in (block.left + _BETWEEN / 2, block.left + block.bins - _BETWEEN / 2, None)]
    y = [end for block in blocks for end in (block.base, block.base, None)]
    figure.add_scatter(x=x, y=y, mode="lines", line={"color": "white", "width": 1.5}, hoverinfo="skip")


def _label(instance: Instance, block: Segment) -> str:
    if block.size is None:
        return f"{block.items:,} smaller items"
    return f"{block.items:,} × " * (block.items > 1) + _size(instance, block.size)


def _size(instance: Instance, steps: int) -> str:
    return decimal_text(steps * instance.unit)
