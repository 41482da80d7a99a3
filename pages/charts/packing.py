"""Pictures of packings: bins as columns of items, and the spread of their slack."""

from collections.abc import Sequence
from typing import NamedTuple

import plotly.graph_objects as go
from plotly.colors import hex_to_rgb, label_rgb

from engine import Instance, Pattern, Result
from engine.benchmarks.layout import Segment, segments, slack_histogram
from engine.decimals import decimal_text

from .theme import MUTED, finish, method_colour

_HEADROOM = 0.08  # of the capacity, above the bins, for their counts


class _Block(NamedTuple):
    place: int
    base: float
    length: float
    label: str
    hover: str


def bin_columns(result: Result, patterns: Sequence[Pattern], shown: range, columns: int) -> go.Figure:
    """Return `patterns[shown]` on an axis of `columns` places. A block's x is its bin's position, from 1.

    Labels that do not fit their blocks are hidden until the reader zooms in.
    """
    capacity = float(result.instance.capacity * result.instance.unit)
    items, slacks, counts = _blocks(result.instance, patterns, shown)
    figure = go.Figure()
    _add_blocks(
        figure,
        items,
        _tint(method_colour(result.method)),
        insidetextfont_color="#11161C",
        textangle=-90 if columns > 16 else 0,
    )
    _add_blocks(figure, slacks, MUTED)
    _add_blocks(figure, counts, "rgba(0, 0, 0, 0)", insidetextfont_color="gray", textangle=0)
    _draw_cuts(figure, [(block.place, block.base) for block in items if block.base])
    places = {"range": (shown.start + 0.4, shown.start + columns + 0.6), "dtick": 1 if columns < 12 else None}
    return finish(
        figure,
        380,
        barmode="overlay",
        bargap=0.12,
        showlegend=False,
        dragmode="zoom",
        uniformtext={"minsize": 9, "mode": "hide"},
        xaxis={"title": "Bin, equal ones merged" if counts else "Bin", "tickformat": ",d", **places},
        yaxis={"title": "Size, in the file's unit", "range": (0, (1 + _HEADROOM) * capacity), "showgrid": False},
    )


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
    scale, capacity = float(instance.unit), instance.capacity
    items, slacks, counts = [], [], []
    for position in shown:
        pattern, place, base = patterns[position], position + 1, 0
        alike = f", {pattern.count:,} alike" * (pattern.count > 1)
        about = f"Bin {place:,}{alike}: slack {_size(instance, capacity - pattern.load)}"
        for segment in segments(pattern):
            label = _label(instance, segment)
            items.append(_Block(place, base * scale, segment.length * scale, label, f"{label}<br>{about}"))
            base += segment.length
        if base < capacity:
            slacks.append(_Block(place, base * scale, (capacity - base) * scale, "", about))
        if alike:
            counts.append(_Block(place, capacity * scale, _HEADROOM * capacity * scale, f"×{pattern.count:,}", about))
    return items, slacks, counts


def _add_blocks(figure: go.Figure, blocks: list[_Block], fill: str, **style: object) -> None:
    if blocks:
        places, bases, lengths, labels, hovers = zip(*blocks, strict=True)
        texts = {"text": labels, "textposition": "inside", "insidetextanchor": "middle", "hovertext": hovers}
        faded = {"marker": {"opacity": 0.7}}
        figure.add_bar(
            x=places, base=bases, y=lengths, marker_color=fill, hoverinfo="text", unselected=faded, **texts, **style
        )


def _tint(colour: str) -> str:
    """Lighten a method's colour, so that dark labels can be read on it in either theme."""
    return label_rgb([round(part + 0.35 * (255 - part)) for part in hex_to_rgb(colour)])


def _draw_cuts(figure: go.Figure, cuts: list[tuple[int, float]]) -> None:
    """Draw a line between each two items. Outlines would swamp the columns when there are hundreds."""
    x = [value for place, _ in cuts for value in (place - 0.44, place + 0.44, None)]
    y = [value for _, height in cuts for value in (height, height, None)]
    figure.add_scatter(x=x, y=y, mode="lines", line={"color": "white", "width": 1.5}, hoverinfo="skip")


def _label(instance: Instance, block: Segment) -> str:
    if block.size is None:
        return f"{block.items:,} smaller items"
    return f"{block.items:,} × " * (block.items > 1) + _size(instance, block.size)


def _size(instance: Instance, steps: int) -> str:
    return decimal_text(steps * instance.unit)
