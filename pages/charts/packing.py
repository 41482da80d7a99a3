"""Pictures of packings: bins as columns of items, and the spread of their slack."""

from collections.abc import Sequence

import plotly.graph_objects as go

from engine import Instance, Pattern, Result
from engine.benchmarks.layout import Segment, segments, slack_histogram
from engine.decimals import decimal_text

from .theme import MUTED, finish, method_colour

_LABELLED_BINS = 60  # beyond this a column is too narrow for its sizes, and for lines around them


def bin_columns(result: Result, patterns: Sequence[Pattern], shown: range, columns: int) -> go.Figure:
    """Return `patterns[shown]` on an axis of `columns` places. A block's x is its bin's position, from 1."""
    instance, scale = result.instance, float(result.instance.unit)
    items, slacks = [], []
    for position in shown:
        pattern, base = patterns[position], 0
        slack = instance.capacity - pattern.load
        about = (
            f"Bin {position + 1:,}{f', {pattern.count:,} alike' * (pattern.count > 1)}: slack {_size(instance, slack)}"
        )
        for block in segments(pattern):
            label = _label(instance, block)
            items.append((position + 1, base * scale, block.length * scale, label, f"{label}<br>{about}"))
            base += block.length
        if slack:
            slacks.append((position + 1, base * scale, slack * scale, "", about))
    roomy = columns <= _LABELLED_BINS
    figure = go.Figure()
    for name, blocks, fill in (("Items", items, method_colour(result.method)), ("Slack", slacks, MUTED)):
        x, bases, lengths, labels, hovers = zip(*blocks, strict=True) if blocks else [()] * 5
        figure.add_bar(
            name=name,
            x=x,
            base=bases,
            y=lengths,
            text=labels if roomy else None,
            textposition="inside",
            insidetextanchor="middle",
            hovertext=hovers,
            hoverinfo="text",
            marker_color=fill,
            unselected={"marker": {"opacity": 0.75}},
        )
    _draw_cuts(figure, [(x, base) for x, base, *_ in items if base])
    repeated = [position for position in shown if patterns[position].count > 1]
    if roomy and repeated:
        counts = [f"×{patterns[position].count:,}" for position in repeated]
        top = {"x": [position + 1 for position in repeated], "y": [instance.capacity * scale] * len(repeated)}
        figure.add_scatter(
            **top, text=counts, mode="text", textposition="top center", textfont_size=10, hoverinfo="skip"
        )
    return finish(
        figure,
        420,
        barmode="overlay",
        bargap=0.12 if roomy else 0,
        showlegend=False,
        dragmode="zoom",
        uniformtext={"minsize": 9, "mode": "hide"},
        xaxis={"title": "Bin", "range": (shown.start + 0.4, shown.start + columns + 0.6), "tickformat": ",d"}
        | ({"dtick": 1} if columns < 12 else {}),
        yaxis={"title": "Size, in the file's unit", "range": (0, 1.06 * instance.capacity * scale), "showgrid": False},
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


def _draw_cuts(figure: go.Figure, cuts: list[tuple[int, float]]) -> None:
    """Draw a line between each two items. Outlines would swamp the columns when there are hundreds."""
    x = [value for place, _ in cuts for value in (place - 0.5, place + 0.5, None)]
    y = [value for _, height in cuts for value in (height, height, None)]
    figure.add_scatter(x=x, y=y, mode="lines", line={"color": "white", "width": 1.5}, hoverinfo="skip")


def _label(instance: Instance, block: Segment) -> str:
    if block.size is None:
        return f"{block.items:,} smaller items"
    return f"{block.items:,} × " * (block.items > 1) + _size(instance, block.size)


def _size(instance: Instance, steps: int) -> str:
    return decimal_text(steps * instance.unit)
