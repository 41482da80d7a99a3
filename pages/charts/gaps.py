"""The gaps of the compared methods: by set, by instance, and against their time."""

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from engine.benchmarks import tables
from engine.benchmarks.wording import gap_text

from .axes import by_method, drawn, gap_title, method_style, panels, time_axis
from .legible import log_ticks, spans_widely
from .theme import MUTED, chart_text, finish, method_colour

_LABELLED_CELLS = 45  # in a row of the heat map, up to which the gap is written in each
_TICK = "#009E73"  # can be read on grey in either theme
_BOUND_ROW = "from a bound"
# The most gap, the name and the colour of each class. They are fixed and widen as they go, so a colour means the
# same in every map, and one bad method cannot hide the others' differences.
_CLASSES = (
    (0, "0", MUTED),
    (1, "1", "#FFDF66"),
    (2, "2", "#FDB43C"),
    (5, "3–5", "#F5822A"),
    (10, "6–10", "#E2431E"),
    (30, "11–30", "#B0123B"),
    (np.inf, "over 30", "#7A2A90"),
)


def gap_by_set(instances: pd.DataFrame) -> go.Figure:
    """Return a panel for each set, with a labelled bar for each method's total gap. Each has its own scale."""
    sums = tables.totals(instances, "set", "method").reset_index()
    methods, names = [method for method, _ in by_method(sums)], list(sums["set"].unique())
    figure, places, height = panels(names, max(22 * len(methods), 230 if len(names) <= 2 else 66))
    for name, place in zip(names, places, strict=True):
        rows = sums[sums["set"] == name]
        figure.add_bar(
            orientation="h",
            x=rows["gap"],
            y=rows["method"],
            marker_color=rows["method"].map(method_colour),
            text=list(map(gap_text, rows["gap"], rows["from_bound"], rows["in_money"])),
            textposition="outside",
            textfont_size=12,
            constraintext="none",
            cliponaxis=False,
            hovertemplate="%{y}: gap %{text}<extra></extra>",
            **place,
        )
        figure.update_xaxes(range=(0, 1.4 * max(rows["gap"].max(), 3)), **place)
    figure.update_xaxes(nticks=4, tickformat=",d", tickangle=0)
    figure.update_xaxes(title=gap_title(instances), row=places[-1]["row"], col=1)
    figure.update_yaxes(categoryorder="array", categoryarray=methods[::-1], dtick=1)
    return finish(figure, height, showlegend=False, bargap=0.25)


def is_labelled(instances: pd.DataFrame) -> bool:
    """Whether the heat map's cells have room for their gaps."""
    return instances.groupby(["set", "instance"]).ngroups <= _LABELLED_CELLS


def gap_map(instances: pd.DataFrame) -> go.Figure:
    """Return a cell for each instance and method, in the table's order. They are bars, as those take clicks."""
    column = instances.groupby(["set", "instance"], sort=False).ngroup().to_numpy()
    methods, width = [method for method, _ in by_method(instances)], column.max() + 1
    in_money = instances["in_money"].any()  # which has no natural step, so its classes are percentages
    amounts = tables.bin_excess(instances)["ratio"] if in_money else instances["gap"]
    classes = np.searchsorted([most for most, _, _ in _CLASSES], amounts)
    gaps = pd.Series(
        list(map(gap_text, instances["gap"], instances["from_bound"], instances["in_money"])), instances.index
    )
    proved = instances["proven"] == 1
    hover = instances["instance"].map(chart_text) + "<br>" + instances["method"] + ": gap " + gaps
    ending = np.select([proved, instances["cut_short"] > 0], [", proved", ", cut short"], "")
    labels = gaps.str.replace(" ", "").mask(instances["gap"] == 0, "").mask(proved, "✓")
    figure = go.Figure(
        go.Bar(
            orientation="h",
            x=np.ones(len(instances)),
            base=column,
            y=instances["method"],
            text=labels if is_labelled(instances) else None,
            textposition="inside",
            insidetextanchor="middle",
            textangle=0,
            textfont_color=np.select([classes == 0, classes > 3], [_TICK, "white"], "#11161C"),
            hovertext=hover + " from the " + instances["gap_from"] + ending,
            hoverinfo="text",
            marker={"color": [_CLASSES[at][2] for at in classes], "line_width": 0},
            showlegend=False,
        )
    )
    for _, name, colour in _CLASSES:
        figure.add_bar(orientation="h", x=[None], y=[None], name=name, marker={"color": colour, "line_width": 0})
    if len(bounded := np.unique(column[instances["from_bound"]])):
        methods.append(_BOUND_ROW)
        marks = {"mode": "markers", "marker": {"symbol": "triangle-up", "color": "gray"}, "hoverinfo": "skip"}
        figure.add_scatter(x=bounded + 0.5, y=[_BOUND_ROW] * len(bounded), showlegend=False, **marks)
    spans = pd.Series(column).groupby(instances["set"].to_numpy(), sort=False).agg(["min", "max"])
    for start in spans["min"].iloc[1:]:
        figure.add_vline(start, line={"color": "gray", "width": 2})
    names = {"tickvals": (spans["min"] + spans["max"] + 1) / 2, "ticktext": spans.index.map(chart_text)}
    title = "Gap (% of the cost)" if in_money else "Gap (bins)"
    return finish(
        figure,
        max(110 + 36 * len(methods), 200),
        barmode="overlay",
        bargap=0.06,
        dragmode="zoom",
        legend={"title": {"text": title, "side": "left"}, "itemclick": False, "itemdoubleclick": False},
        xaxis={**names, "range": (0, width), "showgrid": False, "zeroline": False},
        yaxis={"categoryorder": "array", "categoryarray": methods[::-1], "fixedrange": True, "showgrid": False},
    )


def quality_against_time(instances: pd.DataFrame) -> go.Figure:
    """Return a point for each method: its total gap against its total time. It is hollow if runs were cut short."""
    figure, sums = go.Figure(), tables.totals(instances, "method").reset_index()
    least, most = sums["gap"].min(), sums["gap"].max()
    is_log = spans_widely(least, most)
    for method, row in by_method(sums):
        style = method_style(method)
        if row["cut_short"].any():
            style |= {"name": f"{method}, cut short", "marker_symbol": f"{style['marker_symbol']}-open"}
        figure.add_scatter(
            x=row["seconds"],
            y=np.log1p(row["gap"]) if is_log else row["gap"],
            mode="markers",
            marker={"size": 13, "opacity": 0.85, "line_width": 2 * int(row["cut_short"].any())},
            text=list(map(gap_text, row["gap"], row["from_bound"], row["in_money"])),
            cliponaxis=False,
            hovertemplate="gap %{text} in %{x:.3s}s",
            **style,
        )
    gap_axis = {"title": gap_title(instances), "rangemode": "tozero"}
    if is_log:
        gap_axis |= log_ticks(0, 2 * most) | {"title": f"{gap_title(instances)}, log scale"}
    return finish(figure, 320, xaxis=time_axis("Total time", drawn(figure, "x")), yaxis=gap_axis, showlegend=True)
