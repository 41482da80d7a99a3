"""The charts that compare methods, from the tables of `engine.benchmarks.tables`."""

from collections.abc import Collection, Iterator
from typing import Any, Literal

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from engine import METHODS
from engine.benchmarks import tables

from .theme import MUTED, chart_text, finish, method_colour

_CURVE_POINTS = 400  # of one line: about as many as a chart has room for
_LABELLED_CELLS = 45  # in a row of the heat map, up to which the gap is written in each
_SYMBOLS = ("circle", "square", "diamond", "triangle-up", "x", "star")  # so that colour is not the only cue
_TICK = "#009E73"  # can be read on grey in either theme
_GAP_COLOURS = ("#FDD97A", "#EE8433", "#B5281C")


def gap_by_set(instances: pd.DataFrame) -> go.Figure:
    """Return each method's total gap on each set."""
    figure = go.Figure()
    for method, rows in _by_method(tables.totals(instances, "set", "method").reset_index()):
        figure.add_bar(
            x=rows["set"].map(chart_text),
            y=rows["gap"],
            name=method,
            marker_color=method_colour(method),
            texttemplate="%{y:,.1~f}",
            textposition="outside",
            cliponaxis=False,
            hovertemplate="%{x}: gap %{y:,.1~f}",
        )
    gap_axis = {"title": "Total gap (bins)", "rangemode": "nonnegative"}
    legible = {"minsize": 9, "mode": "hide"}
    return finish(figure, 320, xaxis_type="category", yaxis=gap_axis, showlegend=True, uniformtext=legible)


def gap_map(instances: pd.DataFrame) -> go.Figure:
    """Return a cell for each instance and method, in the table's order. They are bars, as those take clicks."""
    column = instances.groupby(["set", "instance"], sort=False).ngroup().to_numpy()
    methods = [method for method, _ in _by_method(instances)]
    width, most = column.max() + 1, max(instances["gap"].max(), 2)
    none = min(instances["gap"][instances["gap"] > 0], default=1) / most / 2  # the part of the scale that is grey
    colours = [(0, MUTED), (none, MUTED), *zip(np.linspace(none, 1, 3), _GAP_COLOURS, strict=True)]
    gaps = instances["gap"].round(1).map("{:g}".format)
    proved = instances["proven"] == 1
    hover = instances["instance"].map(chart_text) + "<br>" + instances["method"] + ": gap " + gaps
    figure = go.Figure(
        go.Bar(
            orientation="h",
            x=np.ones(len(instances)),
            base=column,
            y=instances["method"],
            text=gaps.mask(instances["gap"] == 0, "").mask(proved, "✓") if width <= _LABELLED_CELLS else None,
            textposition="inside",
            insidetextanchor="middle",
            textangle=0,
            textfont_color=np.select([instances["gap"] == 0, instances["gap"] > most / 2], [_TICK, "white"], "#11161C"),
            hovertext=hover + " from the " + instances["gap_from"] + np.where(proved, ", proved", ""),
            hoverinfo="text",
            marker={
                "color": instances["gap"],
                "colorscale": colours,
                "cmin": 0,
                "cmax": most,
                "colorbar": {"title": "Gap (bins)", "thickness": 12, "dtick": int(np.ceil(most / 4))},
                "line": {"width": 0.5 if width <= 200 else 0, "color": MUTED},
            },
        )
    )
    spans = pd.Series(column).groupby(instances["set"].to_numpy(), sort=False).agg(["min", "max"])
    for start in spans["min"].iloc[1:]:
        figure.add_vline(start, line={"color": "gray", "width": 2})
    names = {"tickvals": (spans["min"] + spans["max"] + 1) / 2, "ticktext": spans.index.map(chart_text)}
    return finish(
        figure,
        max(110 + 36 * len(methods), 200),
        barmode="overlay",
        bargap=0.06,
        dragmode="zoom",
        xaxis={**names, "range": (0, width), "showgrid": False, "zeroline": False},
        yaxis={"categoryorder": "array", "categoryarray": methods[::-1], "fixedrange": True},
    )


def time_spread(instances: pd.DataFrame) -> go.Figure:
    """Return a box of the instances' times for each method."""
    figure = go.Figure()
    for method, rows in _by_method(instances):
        least, lower, median, upper, most = ([value] for value in rows["seconds"].quantile([0, 0.25, 0.5, 0.75, 1]))
        box = {"lowerfence": least, "q1": lower, "median": median, "q3": upper, "upperfence": most}
        figure.add_box(x=[method], name=method, marker_color=method_colour(method), **box)
    return finish(figure, showlegend=False, yaxis=_time_axis("Time for one instance", instances["seconds"]))


def time_by_items(instances: pd.DataFrame) -> go.Figure:
    """Return each method's median time against the item count."""
    figure = go.Figure()
    for method, rows in _by_method(instances):
        medians = rows.groupby("items")["seconds"].median()
        hover = "%{x:,} items: %{y:.3s}s"
        figure.add_scatter(x=medians.index, y=medians, mode="lines+markers", hovertemplate=hover, **_style(method))
    counts = np.unique(instances["items"])
    ticks = counts[np.unique(np.round(4 * np.log2(counts) / 3), return_index=True)[1]]
    items = {"type": "log", "title": "Items", "tickvals": ticks}
    return finish(figure, xaxis=items, yaxis=_time_axis("Median time", _drawn(figure, "y")), showlegend=True)


def quality_against_time(instances: pd.DataFrame) -> go.Figure:
    """Return a point for each method: its total gap against its total time."""
    figure = go.Figure()
    for method, row in _by_method(tables.totals(instances, "method").reset_index()):
        figure.add_scatter(
            x=row["seconds"],
            y=row["gap"],
            mode="markers",
            marker_size=14,
            cliponaxis=False,
            hovertemplate="gap %{y:,.1~f} in %{x:.3s}s",
            **_style(method),
        )
    gap_axis = {"title": "Total gap (bins)", "rangemode": "tozero"}
    return finish(figure, 320, xaxis=_time_axis("Total time", _drawn(figure, "x")), yaxis=gap_axis, showlegend=True)


def time_profile(instances: pd.DataFrame) -> go.Figure:
    """Return the performance profile of the time to the fewest bins."""
    return _profile(
        tables.time_ratios(instances), 1, {"type": "log", "title": "Time over the fastest", "ticksuffix": "×"}
    )


def bins_profile(instances: pd.DataFrame) -> go.Figure:
    """Return the performance profile of the bins used."""
    return _profile(tables.bin_excess(instances), 0, {"title": "Gap, as a share of the reference", "ticksuffix": " %"})


def convergence(runs: pd.DataFrame, axis: Literal["seconds", "iteration"]) -> go.Figure:
    """Return each search's total gap as its time or its iterations go by."""
    figure = go.Figure()
    for method, rows in _by_method(runs):
        curve = tables.convergence(rows, axis)
        curve = curve.set_axis(curve.index + 1) if axis == "iteration" else curve[curve.index > 0]
        curve = curve.iloc[np.unique(np.linspace(0, len(curve) - 1, _CURVE_POINTS).round().astype(int))]
        mode = "lines" if len(curve) > 1 else "markers"
        figure.add_scatter(x=curve.index, y=curve, mode=mode, line_shape="hv", **_style(method))
    if axis == "seconds":
        x_axis = _time_axis("Time on each instance", _drawn(figure, "x"))
    else:
        x_axis = {"type": "log", "title": "Iteration", "dtick": 1}
    return finish(figure, xaxis=x_axis, yaxis={"title": "Total gap (bins)", "rangemode": "tozero"}, showlegend=True)


def closing(runs: pd.DataFrame) -> go.Figure:
    """Return the best packing and the bound over time, for the first seed of each search on one instance."""
    figure = go.Figure()
    for layer, (method, rows) in enumerate(_by_method(runs)):
        width = 2 * (runs["method"].nunique() - layer)  # lines often coincide, so those beneath are wider
        seconds, _, cost, bound = zip(*rows["history"].iloc[0], strict=True)
        style = _style(method) | {"x": seconds, "line_shape": "hv", "line_width": width, "legendgroup": method}
        figure.add_scatter(y=cost, mode="lines+markers", hovertemplate="%{y:,} bins at %{x:.3s}s", **style)
        figure.add_scatter(
            y=bound, mode="lines", line_dash="dot", hovertemplate="bound %{y:,}", showlegend=False, **style
        )
    values = _drawn(figure, "y")
    bins = {"title": "Bins", "tickformat": ",d", "dtick": max((max(values) - min(values)) // 6, 1)}
    return finish(figure, xaxis=_time_axis("Time", _drawn(figure, "x")), yaxis=bins, showlegend=True)


def _profile(ratios: pd.DataFrame, start: float, x_axis: dict[str, Any]) -> go.Figure:
    figure = go.Figure()
    end = max(ratios["ratio"][np.isfinite(ratios["ratio"])].max(), start + 1) * 1.1
    for method, rows in _by_method(ratios):
        values = np.sort(rows["ratio"])
        steps = np.unique(values[np.isfinite(values)])
        x = np.array([start, *steps[:: len(steps) // _CURVE_POINTS + 1], *steps[-1:], end])
        y = 100 * np.searchsorted(values, x, side="right") / len(values)
        hover = "%{y:.0f} % within %{x:,.3~r}"
        figure.add_scatter(x=x, y=y, mode="lines", line_shape="hv", hovertemplate=hover, **_style(method))
    shares = {"title": "Share of the instances", "range": (-3, 103), "ticksuffix": " %"}
    ticks = {"dtick": 1} if x_axis.get("type") == "log" and end > 10 else {}
    return finish(figure, xaxis=x_axis | ticks, yaxis=shares, showlegend=True)


def _time_axis(title: str, seconds: Collection[float]) -> dict[str, Any]:
    """Return a log axis with a tick at each power of ten, and between them where the times span only a few."""
    least, most = np.log10(np.maximum([min(seconds), max(seconds)], 1e-6))
    steps = (1,) if most - least > 1.5 else (1, 2, 5) if most - least > 0.5 else range(1, 10)
    ticks = [step * 10.0**power for power in range(int(np.floor(least)) - 1, int(np.ceil(most)) + 1) for step in steps]
    labels = [f"{tick * 1000:g} ms" if tick < 1 else f"{tick:g} s" for tick in ticks]
    return {"type": "log", "title": title, "tickvals": ticks, "ticktext": labels, "hoverformat": ".3s"}


def _drawn(figure: go.Figure, axis: str) -> list[float]:
    return [value for trace in figure.data for value in trace[axis] if value is not None]


def _by_method(table: pd.DataFrame) -> Iterator[tuple[str, pd.DataFrame]]:
    groups = dict(iter(table.groupby("method")))
    return ((method, groups[method]) for method in METHODS if method in groups)


def _style(method: str) -> dict[str, Any]:
    symbol = _SYMBOLS[list(METHODS).index(method) % len(_SYMBOLS)]
    colour = method_colour(method)
    return {"name": method, "marker_color": colour, "line_color": colour, "marker_symbol": symbol}


HOW_TO_READ = {
    gap_by_set: "Lower is better: the bins that a method uses above the reference, summed over a set.",
    gap_map: "A column is an instance. Grey cells have no gap, and the redder a cell the larger its gap.",
    time_spread: "A box spans the middle half of the instances, and its whiskers the fastest and the slowest.",
    time_by_items: "Both axes are logarithmic, so a steeper line grows faster with the item count.",
    quality_against_time: "The nearer the lower left corner, the better: few bins in little time.",
    time_profile: "Higher is better: how often a method got the fewest bins within this multiple of the best time.",
    bins_profile: "Higher is better: how often a method's gap was within this share of the reference.",
    convergence: "The total gap had every run been stopped here; a run counts with its first packing from the start.",
    closing: "Solid lines are the best packings and dotted ones the bounds; where a pair meets, the optimum is proved.",
}
