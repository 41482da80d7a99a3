"""One HTML file, charts included, that opens with no network."""

from collections.abc import Iterable
from dataclasses import dataclass
from html import escape
from typing import TypeAlias

import pandas as pd
import plotly.graph_objects as go
from plotly.offline import get_plotlyjs


@dataclass(frozen=True)
class Heading:
    """The title of a section."""

    text: str


@dataclass(frozen=True)
class Caption:
    """Small print, such as how to read the chart above."""

    text: str


@dataclass(frozen=True)
class Markup:
    """Ready HTML, with its own `<style>` if need be. Whoever makes it escapes the text in it."""

    html: str


Block: TypeAlias = str | Heading | Caption | Markup | pd.DataFrame | go.Figure

# The policy makes the browser refuse any request that the file might make.
_POLICY = "default-src 'none'; script-src 'unsafe-inline' 'unsafe-eval'; style-src 'unsafe-inline'; img-src data: blob:"
_STYLE = """
body { font: 15px/1.5 system-ui, sans-serif; color: #1a2530; background: #fff; max-width: 72rem; margin: 2rem auto;
       padding: 0 1rem; overflow-wrap: break-word }
h1 { font-size: 1.8rem } h2 { font-size: 1.25rem; margin-top: 2rem; break-after: avoid }
p { white-space: pre-line } .caption { color: #566370; font-size: 0.9rem }
.table { overflow-x: auto; margin: 1rem 0 } table { border-collapse: collapse; font-variant-numeric: tabular-nums }
th, td { padding: 0.3rem 0.8rem; border-bottom: 1px solid #d3dbe3; text-align: left; vertical-align: top }
thead th { background: #f3f6f9 } tr, figure { break-inside: avoid } figure { margin: 1rem 0 }
"""


def html_report(title: str, blocks: Iterable[Block]) -> bytes:
    """Return a page of paragraphs, headings, captions, tables and figures, in the order given.

    All text is escaped here, but for `Markup` and the text inside figures, which `chart_text` has escaped.
    A table shows its index only if that is named.
    """
    blocks = list(blocks)
    library = f"<script>{get_plotlyjs()}</script>" if any(isinstance(block, go.Figure) for block in blocks) else ""
    body = "\n".join(map(_html, blocks))
    return (
        '<!doctype html>\n<html lang="en"><head><meta charset="utf-8">'
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f"<title>{escape(title)}</title><style>{_STYLE}</style>{library}</head>\n"
        f"<body><h1>{escape(title)}</h1>\n{body}</body></html>\n"
    ).encode(errors="replace")


def _html(block: Block) -> str:
    if isinstance(block, Heading):
        return f"<h2>{escape(block.text)}</h2>"
    if isinstance(block, Caption):
        return f'<p class="caption">{escape(block.text)}</p>'
    if isinstance(block, Markup):
        return block.html
    if isinstance(block, pd.DataFrame):
        has_index = any(block.index.names)
        table = block.to_html(index=has_index, border=0, na_rep="", justify="left", float_format="{:.12g}".format)
        return f'<div class="table">{table}</div>'
    if isinstance(block, go.Figure):
        # Streamlit's default template holds placeholder colours that only its own pages replace.
        figure = go.Figure(block).update_layout(template="plotly_white", overwrite=True)
        chart = figure.to_html(full_html=False, include_plotlyjs=False, config={"displaylogo": False})
        return f"<figure>{chart}</figure>"
    return f"<p>{escape(block)}</p>"
