"""How a response changes with one factor, and with two."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import plotly.graph_objects as go
from plotly.colors import sample_colorscale

from engine.experiments.analysis import Analysis
from engine.experiments.design import METHOD, level_text
from engine.experiments.wording import number_text

from .theme import MUTED, PALETTE, chart_text, colour, finish, method_colour

MOST_LINES = 12  # of an interaction plot; more cannot be told apart
_MOST_LABELLED = 10, 6  # rows and columns of a heat map whose figures can still be read on a tablet
_GREY = PALETTE[-1]


def main_effect_chart(analysis: Analysis, factor: str, shared_scale: bool = False) -> go.Figure:
    """Return the mean at each level with its confidence interval. `shared_scale` makes factors comparable by eye."""
    is_numeric = not isinstance(analysis.levels[factor][0], str)
    figure = go.Figure(
        go.Scatter(
            x=_labels(analysis, factor),
            y=analysis.means(factor),
            mode="lines+markers" if is_numeric else "markers",
            line_color=_own_colour(analysis),
            marker={
                "size": 6 if is_numeric else 10,
                "color": _colours(analysis, factor) if factor == METHOD else _own_colour(analysis),
            },
            error_y=_error_bars(analysis.margin(factor), _GREY if factor == METHOD else _own_colour(analysis)),
            hovertemplate=f"{factor} %{{x}}<br>mean %{{y:.4~g}}<extra></extra>",
        )
    )
    figure.add_hline(float(analysis.values.mean()), line={"color": MUTED, "dash": "dash"})
    y_axis = {"title": analysis.label, "range": _common_range(analysis) if shared_scale else None}
    return finish(figure, 300, xaxis=_level_axis(factor), yaxis=y_axis)


def interaction_chart(analysis: Analysis, across: str, lines: str) -> go.Figure:
    """Return the means over the levels of `across`, with a line for each level of `lines`."""
    means, labels, colours = analysis.means(lines, across), _labels(analysis, lines), _colours(analysis, lines)
    figure = go.Figure()
    for at in np.linspace(0, len(labels) - 1, min(len(labels), MOST_LINES)).round().astype(int).tolist():
        figure.add_scatter(
            x=_labels(analysis, across),
            y=means[at],
            name=labels[at],
            mode="lines+markers",
            line_color=colours[at],
            marker={"size": 7, "symbol": len(figure.data) % 6},
            hovertemplate=f"{across} %{{x}}<br>{lines} {labels[at]}<br>mean %{{y:.4~g}}<extra></extra>",
        )
    return finish(figure, xaxis=_level_axis(across), yaxis_title=analysis.label, legend_title_text=lines)


def heat_map(analysis: Analysis, across: str, up: str) -> go.Figure:
    """Return the mean for each pair of levels; brighter is better."""
    means = analysis.means(up, across)
    is_labelled = all(count <= most for count, most in zip(means.shape, _MOST_LABELLED, strict=True))
    figure = go.Figure(
        go.Heatmap(
            x=_labels(analysis, across),
            y=_labels(analysis, up),
            z=means,
            text=[[number_text(mean) for mean in row] for row in means.tolist()] if is_labelled else None,
            texttemplate="%{text}" if is_labelled else None,
            colorscale="Viridis",
            reversescale=analysis.response != "optima",
            colorbar={"title": {"text": analysis.label, "side": "right"}, "thickness": 12},
            xgap=int(is_labelled),
            ygap=int(is_labelled),
            hovertemplate=f"{across} %{{x}}<br>{up} %{{y}}<br>mean %{{z:.4~g}}<extra></extra>",
        )
    )
    return finish(figure, xaxis=_level_axis(across), yaxis=_level_axis(up) | {"showgrid": False})


def _labels(analysis: Analysis, factor: str) -> list[str]:
    return [chart_text(level_text(level)) for level in analysis.levels[factor]]


def _level_axis(factor: str) -> dict[str, Any]:
    return {"title": factor, "type": "category", "autotickangles": (0, -45, -90)}


def _own_colour(analysis: Analysis) -> str:
    method = analysis.experiment.design.method
    return method_colour(method) if method else colour(0)


def _colours(analysis: Analysis, factor: str) -> Sequence[str]:
    """Methods keep their own colours, and numbers run along a scale whose ends show in either theme."""
    levels = analysis.levels[factor]
    if factor == METHOD:
        return [method_colour(str(level)) for level in levels]
    if isinstance(levels[0], str):
        return [colour(at) for at in range(len(levels))]
    return list(sample_colorscale("Plasma", np.linspace(0.3, 0.85, len(levels)).tolist()))


def _error_bars(margin: float | None, bar_colour: str) -> dict[str, Any] | None:
    return {"type": "constant", "value": margin, "color": bar_colour, "thickness": 1.5, "width": 7} if margin else None


def _common_range(analysis: Analysis) -> tuple[float, float] | None:
    ends = [
        float(mean) + side * (analysis.margin(factor) or 0)
        for factor in analysis.levels
        for mean, side in ((analysis.means(factor).min(), -1), (analysis.means(factor).max(), 1))
    ]
    air = 0.08 * (max(ends) - min(ends))
    return (min(ends) - air, max(ends) + air) if air else None
