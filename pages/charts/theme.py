"""Colours and layout that every chart shares."""

import html
from typing import Any

import plotly.graph_objects as go

from engine import METHODS
from engine.methods import BUILT_IN

# After Okabe and Ito, and Paul Tol: told apart by colour-blind readers, and visible on white and on near-black.
PALETTE = (
    "#0072B2",
    "#E69F00",
    "#009E73",
    "#CC79A7",
    "#56B4E9",
    "#D55E00",
    "#999933",
    "#AA4499",
    "#44AA99",
    "#8877DD",
    "#8C8C8C",
)
MUTED = "rgba(128, 128, 128, 0.35)"  # slack, scrap and reference lines, in either theme

# The methods that are most often compared get the most distinct colours.
_FIRST = ("auto", "augnn", "mbs", "vns", "bfd", "ffd")
_OWN_COLOURS = ("#EE3377", "#5E4FA2", "#A6611A")  # of an analyst's own methods


def colour(position: int) -> str:
    """Return the colour of the series at this position."""
    return PALETTE[position % len(PALETTE)]


def method_colour(method: str) -> str:
    """Return the colour that a method has on every page."""
    if method in BUILT_IN:
        return colour(list(dict.fromkeys([*_FIRST, *BUILT_IN])).index(method))
    own = [name for name in dict.fromkeys([*METHODS, method]) if name not in BUILT_IN]
    return _OWN_COLOURS[own.index(method) % len(_OWN_COLOURS)]


def chart_text(text: str) -> str:
    """Escape a user's text for Plotly, which reads a subset of HTML, `%{...}` templates and `$...$` formulas."""
    return html.escape(text, quote=False).replace("%", "&#37;").replace("$", "&#36;")


def finish(figure: go.Figure, height: int = 360, **layout: Any) -> go.Figure:
    """Give a figure the common margins and legend, then `layout`."""
    figure.update_layout(
        height=height,
        margin={"l": 8, "r": 8, "t": 32, "b": 8},
        legend={"orientation": "h", "yanchor": "bottom", "y": 1.02, "x": 0},
    )
    figure.update_xaxes(automargin=True)
    figure.update_yaxes(automargin=True)
    return figure.update_layout(**layout)
