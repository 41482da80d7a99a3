"""The compared methods' times, profiles and convergence, from the tables of `engine.benchmarks.tables`."""

from collections.abc import Mapping
from typing import Any, Literal

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from engine.benchmarks import tables

from .axes import by_method, drawn, gap_title, log_axis, method_style, panels, time_axis
from .gaps import gap_by_set, gap_map, quality_against_time
from .legible import line_widths
from .theme import finish, method_colour

_CURVE_POINTS = 400  # of one line: about as many as a chart has room for
_MARKS = 4  # on one line
_TITLE_HEIGHT = 44  # pixels, which leave room for a legend of two lines below it


def time_spread(instances: pd.DataFrame) -> go.Figure:
    """Return a box of the instances' times for each method."""
    figure = go.Figure()
    for method, rows in by_method(instances):
        least, lower, median, upper, most = ([value] for value in rows["seconds"].quantile([0, 0.25, 0.5, 0.75, 1]))
        box = {"lowerfence": least, "q1": lower, "median": median, "q3": upper, "upperfence": most}
        name = method + "<br>cut short" * bool(rows["cut_short"].any())
        figure.add_box(x=[name], name=method, marker_color=method_colour(method), **box)
    return finish(figure, 380, showlegend=False, yaxis=time_axis("Time for one instance", instances["seconds"]))


def time_by_items(instances: pd.DataFrame) -> go.Figure:
    """Return a panel for each family of instances, with each method's median time against the item count."""
    families = dict(iter(instances.groupby(tables.families(instances), sort=False)))
    figure, places, height = panels(list(map(str, families)), 260)
    for members, place in zip(families.values(), places, strict=True):
        for method, rows in by_method(members):
            medians = rows.groupby("items")["seconds"].median()
            is_new = all(trace.name != method for trace in figure.data)
            style = method_style(method) | {"hovertemplate": "%{x:,} items: %{y:.3s}s", "showlegend": is_new}
            figure.add_scatter(x=medians.index, y=medians, mode="lines+markers", **style, **place)
        counts = np.unique(members["items"])
        ticks = counts[np.unique(np.round(4 * np.log2(counts) / 3), return_index=True)[1]]
        figure.update_xaxes(type="log", title="Items", tickvals=ticks, **place)
    figure.update_yaxes(time_axis("", drawn(figure, "y")))
    figure.update_yaxes(title="Median time", col=1)
    return finish(figure, height + 30, showlegend=True, legend_y=1 + 30 / (height - 90))


def time_profile(instances: pd.DataFrame) -> go.Figure:
    """Return the performance profile of the time to the fewest bins."""
    curves = _profiles(tables.time_ratios(instances), 1)
    ends = 1, max(curve.index[-1] for curve in curves.values())
    return _profile(curves, log_axis("Time over the fastest", ends, "{:,g}×".format))


def bins_profile(instances: pd.DataFrame) -> go.Figure:
    """Return the performance profile of the bins used."""
    title = "Gap, as a share of the optimum" + " (at most)" * bool(instances["from_bound"].any())
    return _profile(_profiles(tables.bin_excess(instances), 0), {"title": title, "ticksuffix": " %"})


def convergence(runs: pd.DataFrame, axis: Literal["seconds", "iteration"]) -> go.Figure:
    """Return each search's total gap as its time or its iterations go by."""
    curves = {}
    for method, rows in by_method(runs):
        curve = tables.convergence(rows, axis)
        curve = curve.set_axis(curve.index + 1) if axis == "iteration" else curve[curve.index > 0]
        curves[method] = curve.iloc[np.unique(np.linspace(0, len(curve) - 1, _CURVE_POINTS).round().astype(int))]
    places = np.concatenate([curve.index for curve in curves.values()])
    if axis == "seconds":
        x_axis = time_axis("Time on each instance", places)
    else:
        x_axis = log_axis("Iteration", (places.min(), max(places.max(), 10)), "{:,.0f}".format)
    figure = _steps(curves, is_log=True, hover="gap %{y:,.1~f} at %{x}")
    return finish(figure, xaxis=x_axis, yaxis={"title": gap_title(runs), "rangemode": "tozero"}, showlegend=True)


def closing(runs: pd.DataFrame) -> go.Figure:
    """Return the best packing and the bound over time, for the first seed of each search on one instance."""
    figure = go.Figure()
    for layer, (method, rows) in enumerate(by_method(runs)):
        width = 2 + 3 * (runs["method"].nunique() - 1 - layer)  # lines often coincide, so those beneath are wider
        seconds, _, cost, bound = zip(*rows["history"].iloc[0], strict=True)
        style = method_style(method) | {"x": seconds, "line_shape": "hv", "line_width": width}
        figure.add_scatter(y=cost, mode="lines+markers", hovertemplate="%{y:,} at %{x:.3s}s", **style)
        figure.add_scatter(
            y=bound, mode="lines", line_dash="dot", hovertemplate="bound %{y:,}", showlegend=False, **style
        )
    values = drawn(figure, "y")
    bins = {
        "title": "Cost" if runs["in_money"].any() else "Bins",
        "tickformat": ",d",
        "dtick": max((max(values) - min(values)) // 6, 1),
    }
    return finish(figure, xaxis=time_axis("Time", drawn(figure, "x")), yaxis=bins, showlegend=True)


def with_scope(figure: go.Figure, title: str) -> go.Figure:
    """Write over a chart which instances it rests on, so that a saved picture says it too."""
    if not title:
        return figure
    place = {"x": 0, "xref": "container", "y": 1, "yref": "container", "yanchor": "top", "pad": {"t": 6, "l": 8}}
    return figure.update_layout(
        title={"text": title, "font": {"size": 13}, **place},
        height=figure.layout.height + _TITLE_HEIGHT,
        margin_t=figure.layout.margin.t + _TITLE_HEIGHT,
    )


def _profiles(ratios: pd.DataFrame, start: float) -> dict[str, pd.Series]:
    """Return for each method the percentage of the instances within each ratio."""
    end, curves = max(ratios["ratio"][np.isfinite(ratios["ratio"])].max(), start + 1) * 1.1, {}
    for method, rows in by_method(ratios):
        values = np.sort(rows["ratio"])
        steps = np.unique(values[np.isfinite(values)])
        x = np.unique([start, *steps[:: len(steps) // _CURVE_POINTS + 1], *steps[-1:], end])
        curves[method] = pd.Series(100 * np.searchsorted(values, x, side="right") / len(values), x)
    return curves


def _profile(curves: Mapping[str, pd.Series], x_axis: dict[str, Any]) -> go.Figure:
    figure = _steps(curves, x_axis.get("type") == "log", "%{y:.0f} % within %{x:,.3~r}", top=100)
    shares = {"title": "Share of the instances", "range": (-4, 104), "ticksuffix": " %"}
    return finish(figure, 400, xaxis=x_axis, yaxis=shares, showlegend=True)


def _steps(curves: Mapping[str, pd.Series], is_log: bool, hover: str, top: float = np.inf) -> go.Figure:
    """Draw step lines so that tied ones all show: each has marks at its own places, and covered ones are wider.

    Lines that climb to `top` all meet there in the end, which is no tie.
    """
    least, most = min(curve.index[0] for curve in curves.values()), max(curve.index[-1] for curve in curves.values())
    grid = (np.geomspace if is_log else np.linspace)(least, most, _MARKS * len(curves) + 2)[1:-1]
    heights = [curve.reindex(grid, method="ffill").where(grid <= curve.index[-1]) for curve in curves.values()]
    figure = go.Figure()
    widths = line_widths(np.array([each.mask((each >= top) & (each.min() < top)) for each in heights], float))
    for (method, curve), width in zip(curves.items(), widths, strict=True):
        line = {"mode": "lines", "line_shape": "hv", "line_width": width, "hovertemplate": hover, "showlegend": False}
        figure.add_scatter(x=curve.index, y=curve, **line, **method_style(method))
    for at, (method, curve) in enumerate(curves.items()):
        marks = heights[at].iloc[at :: len(curves)].dropna()
        marks = marks if len(marks) else curve.tail(1)
        figure.add_scatter(
            x=marks.index, y=marks, mode="markers", marker_size=9, hoverinfo="skip", **method_style(method)
        )
    return figure


HOW_TO_READ = {
    gap_by_set: "Shorter is better: what is used above the reference, summed over a set. Each set has its own scale.",
    gap_map: "A column is an instance. Grey cells have no gap; gaps grow from yellow through red to purple.",
    time_spread: "A box spans the middle half of the instances, and its whiskers the fastest and the slowest.",
    time_by_items: "A panel is a family of instances. On these log axes, a steeper line grows faster with the items.",
    quality_against_time: "The nearer the lower left corner, the better: few bins in little time.",
    time_profile: "Higher is better: how often a method got the fewest bins within this multiple of the best time.",
    bins_profile: "Higher is better: how often a method's gap was within this share. Tied lines run inside each other.",
    convergence: "The total gap had every run been stopped here; a run counts with its first packing from the start.",
    closing: "Solid lines are the best packings and dotted ones the bounds; where a pair meets, the optimum is proved.",
}
