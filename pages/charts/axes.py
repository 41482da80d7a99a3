"""What the charts that compare methods share: each method's look, log axes, panels, and the mark of a bound."""

import math
import textwrap
from collections.abc import Callable, Collection, Iterator, Sequence
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go
from plotly.subplots import make_subplots

from engine import METHODS

from .legible import SYMBOLS
from .theme import chart_text, method_colour

_LEAST_SPAN = 0.5  # powers of ten on a log axis: enough for two ticks wherever it lies
_MOST_ABREAST = 4
_TITLE_LETTERS = 96  # that fit across a tablet
_SHORTEST = 1e-6  # seconds


def by_method(table: pd.DataFrame) -> Iterator[tuple[str, pd.DataFrame]]:
    """Yield each method's rows, in the order of the table of methods."""
    groups = dict(iter(table.groupby("method")))
    return ((method, groups[method]) for method in METHODS if method in groups)


def method_style(method: str) -> dict[str, Any]:
    """Return the name, colour and symbol of a method's trace."""
    symbol, colour = SYMBOLS[list(METHODS).index(method) % len(SYMBOLS)], method_colour(method)
    return {
        "name": method,
        "legendgroup": method,
        "marker_color": colour,
        "line_color": colour,
        "marker_symbol": symbol,
    }


def gap_title(table: pd.DataFrame) -> str:
    """Return the title of an axis of total gaps, which says so if some are measured from a bound."""
    unit = "cost" if table["in_money"].any() else "bins"
    return f"Total gap ({unit}, at most)" if table["from_bound"].any() else f"Total gap ({unit})"


def log_axis(title: str, values: Collection[float], label: Callable[[float], str]) -> dict[str, Any]:
    """Return a log axis around `values`, with the roundest ticks of which at least two are in view."""
    least, most = math.log10(min(values)), math.log10(max(values))
    air = max((_LEAST_SPAN - (most - least)) / 2, 0.05 * (most - least))
    least, most = least - air, most + air
    powers = 10.0 ** np.arange(math.floor(least), math.ceil(most) + 1)
    for steps, enough in (((1,), 3), ((1, 2, 5), 3), ((1, 2, 3, 5, 7), 0)):
        ticks = [tick for tick in np.outer(powers, steps).ravel().tolist() if least <= math.log10(tick) <= most]
        if len(ticks) >= enough:
            break
    return {"type": "log", "title": title, "range": (least, most), "tickvals": ticks, "ticktext": [*map(label, ticks)]}


def time_axis(title: str, seconds: Collection[float]) -> dict[str, Any]:
    """Return a log axis of times."""
    ends = max(min(seconds), _SHORTEST), max(*seconds, _SHORTEST)
    axis = log_axis(title, ends, lambda tick: f"{tick * 1000:g} ms" if tick < 1 else f"{tick:,g} s")
    return axis | {"hoverformat": ".3s"}


def drawn(figure: go.Figure, axis: str) -> list[float]:
    """Return every value that a figure has along `x` or `y`."""
    return [value for trace in figure.data for value in trace[axis] if value is not None]


def panels(titles: Sequence[str], height: int) -> tuple[go.Figure, list[dict[str, int]], int]:
    """Return a figure with a panel of this height for each title, each panel's place, and the whole height."""
    rows = math.ceil(len(titles) / _MOST_ABREAST)
    abreast, between = math.ceil(len(titles) / rows), 70
    whole = rows * height + (rows - 1) * between
    figure = make_subplots(
        rows,
        abreast,
        shared_yaxes=True,
        subplot_titles=[_wrapped(title, _TITLE_LETTERS // abreast) for title in titles],
        horizontal_spacing=0.03,
        vertical_spacing=between / whole,
    )
    figure.update_annotations(font_size=13)
    return figure, [{"row": at // abreast + 1, "col": at % abreast + 1} for at in range(len(titles))], whole + 90


def _wrapped(title: str, letters: int) -> str:
    return "<br>".join(
        map(chart_text, textwrap.wrap(title, letters, max_lines=2, placeholder="…", break_on_hyphens=False))
    )
