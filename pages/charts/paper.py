"""Our results on the paper's instances, against the published ones."""

import pandas as pd
import plotly.graph_objects as go

from engine.paper.results import AUTO, MBS, best_network

from .theme import finish, method_colour


def gap_chart(published: pd.DataFrame, ours: pd.DataFrame) -> go.Figure:
    """Return each set's gap: bars for our methods, and a diamond on each for the paper's figure."""
    figure = go.Figure()
    for entrant in (best_network(ours), MBS, AUTO):
        gaps = ours.xs(entrant.name)["gap"]
        figure.add_bar(
            x=gaps.index,
            y=gaps,
            name=entrant.title,
            offsetgroup=entrant.name,
            marker_color=method_colour(entrant.method),
            text=[f"{gap:g}" for gap in gaps] if entrant is AUTO else None,  # a bar of no height needs its figure
            textposition="outside",
            cliponaxis=False,
            hovertemplate=f"{entrant.title}, %{{x}}: %{{y:.4~g}} bins<extra></extra>",
        )
        if entrant is not AUTO:
            theirs = published.xs(entrant.name)["gap"]
            figure.add_scatter(
                x=theirs.index,
                y=theirs,
                name="In the paper",
                mode="markers",
                cliponaxis=False,
                offsetgroup=entrant.name,
                marker={"symbol": "diamond", "size": 9, "color": "white", "line": {"color": "black", "width": 1.5}},
                legendgroup="paper",
                legendrank=2000,
                showlegend=entrant is MBS,
                hovertemplate=f"{entrant.title} in the paper, %{{x}}: %{{y:.4~g}} bins<extra></extra>",
            )
    y_axis = {"title": "Gap (bins)", "rangemode": "nonnegative"}
    return finish(figure, 320, scattermode="group", legend_traceorder="normal", xaxis_title="Set", yaxis=y_axis)
