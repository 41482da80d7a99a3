"""Patterns drawn to scale, for the pages and for the offline file.

They are HTML rather than a Plotly figure, so that text wraps, a label that does not fit its piece
gives way instead of shrinking, and the same drawing prints. Every user's text is escaped here.
"""

import math
from collections.abc import Iterable
from fractions import Fraction
from html import escape
from itertools import groupby
from unicodedata import east_asian_width

from engine.exports.drawing import blocks, clamp_share, rest_span
from engine.exports.mitre_words import lie_lines
from engine.exports.rule_words import fills
from engine.exports.shapes import Shape, how_shapes_read, marked, shapes
from engine.exports.wording import Wording
from engine.messages import say
from engine.orders.order import Saw
from engine.orders.plan import CutPattern, MaterialPlan, Piece

from .svg import image, polygon
from .theme import MUTED, colour

_LONGEST_TEXT = 48  # letters that a piece may show; the line under the bar has the whole label
_MOST_DETAILS = 12  # lines of carried columns under one place; the downloads have them all
_UNITS = 1000  # along a bar, in the image of its outlines
_LETTER_WIDTH = 0.56  # in em, a little above the average
_TOO_NARROW = "".join(
    f"@container (max-width: {letters * _LETTER_WIDTH + 0.1:.2f}em) {{ .patterns .n{letters} {{ display: none }} }}\n"
    for letters in range(1, _LONGEST_TEXT + 1)
)
STYLE = f"""<style>
.patterns {{ font-variant-numeric: tabular-nums; overflow-wrap: anywhere; print-color-adjust: exact }}
.patterns.large {{ font-size: 1.2em }}
.patterns .material {{ margin: 1em 0 0; font-size: 1.1em }}
.patterns .material:first-child {{ margin-top: 0 }}
.patterns .pattern {{ padding: .5em 0; border-bottom: 1px solid {MUTED}; break-inside: avoid }}
.patterns .head {{ display: flex; gap: .6em; align-items: center; margin-bottom: .25em }}
.patterns .number {{ min-width: 1.7em; padding: 0 .3em; border-radius: .3em; background: {MUTED}; font-size: .85em;
    text-align: center; flex: none }}
.patterns .rest {{ margin-left: auto; font-size: .9em; text-align: right }}
.patterns input {{ width: 1.3em; height: 1.3em; margin: 0; flex: none; font-size: inherit }}
.patterns .pattern:has(:checked) {{ opacity: .4 }}
.patterns .bar {{ position: relative; height: 2.3em; margin: 0 1px; box-shadow: 0 0 0 1px {MUTED};
    background: repeating-linear-gradient(135deg, {MUTED} 0 2px, transparent 2px 5px) }}
.patterns .bar div {{ position: absolute; inset-block: 0; box-sizing: border-box; container-type: inline-size;
    display: flex; flex-direction: column; justify-content: center; align-items: center; overflow: hidden;
    white-space: nowrap; font-size: .82em; line-height: 1.15; color: #14202b; box-shadow: 0 0 0 1px #3d4a57;
    background: color-mix(in srgb, var(--colour) 45%, white) }}
.patterns .bar .keep {{ background: #f4f6f8; font-style: italic; box-shadow: none; border: 1px dashed #566370 }}
.patterns .bar.mitred {{ margin-bottom: 1.2em }}
.patterns .bar img {{ position: absolute; width: 100%; height: 100% }}
.patterns .bar .shape, .patterns .bar .angles {{ background: none; box-shadow: none }}
.patterns .bar .angles {{ inset-block: 100% auto; height: 1.4em; flex-direction: row; justify-content: start;
    padding: 0 .15em; overflow: visible; color: inherit }}
.patterns .angles i {{ margin-left: auto; font-style: normal }}
.patterns .angles.shared i {{ translate: 60% }}
.patterns .bar .clamp, .patterns .pieces i.clamp {{ background: #14202b; box-shadow: 0 0 0 1px #8794a1 }}
.patterns .pieces {{ display: flex; flex-wrap: wrap; gap: 0 1.3em; margin-top: .25em; font-size: .9em }}
.patterns .pieces i {{ display: inline-block; width: .7em; height: .7em; margin-right: .35em; border-radius: .15em;
    background: color-mix(in srgb, var(--colour) 45%, white) }}
.patterns .pieces small {{ display: block; margin-left: 1.15em; font-size: .92em }}
.patterns .pieces .shared {{ margin-left: auto; font-style: italic }}
.patterns .fills {{ display: flex; flex-wrap: wrap; gap: .2em 1.2em; margin-top: .35em; font-size: .9em }}
.patterns .fills > span {{ flex: 1 1 11em }}
.patterns .fills .meter {{ display: block; height: .45em; border-radius: .25em; background: {MUTED}; overflow: hidden }}
.patterns .fills .meter i {{ display: block; height: 100%; background: {colour(0)} }}
.patterns .fills .binds {{ font-weight: 700 }}
.patterns .fills .binds i {{ background: {colour(1)} }}
{_TOO_NARROW}</style>"""


def patterns_html(patterns: Iterable[tuple[int, MaterialPlan, CutPattern]], words: Wording, ticks: bool = False) -> str:
    """Return numbered patterns under their materials' names. With `ticks` they are larger, and can be ticked off."""
    html = []
    for material, group in groupby(patterns, key=lambda entry: entry[1].material):
        entries = list(group)
        part = entries[0][1]
        if name := words.material(material):
            answer = words.headline([part], part.totals).removesuffix(".")
            html.append(f'<div class="material"><b>{escape(name)}</b> · {escape(answer)}</div>')
        if words.has_own_saw(material):
            html.append(f"<div><b>{escape(words.settings(material))}</b></div>")
        longest, saw = max(supply.size for supply, _ in part.stock_used), words.order.settings.saw_for(material)
        sizes = dict.fromkeys(piece.size for _, _, pattern in entries for piece in pattern.pieces)
        colours = {size: colour(position) for position, size in enumerate(sizes)}
        for number, _, pattern in entries:
            head = _head(number, pattern, words, ticks)
            bar, pieces = bar_html(pattern, saw, longest, colours, words), pieces_html(pattern, saw, colours, words)
            html.append(f'<div class="pattern">{head}{bar}{pieces}</div>')
    return f'<div class="patterns{" large" * ticks}">{"".join(html)}</div>'


def how_to_read(words: Wording) -> str:
    """Return the sentence that goes under the drawing."""
    if words.cuts:
        saws = map(words.order.settings.saw_for, words.order.materials)
        kept = ", and dashed is a rest to keep" * any(saw.keep is not None for saw in saws)
        said = f"Each drawing is one way to cut a bar, to scale; hatched is scrap{kept}."
        return f"{said} {how_shapes_read()}" if words.order.mitred else said
    if words.order.limited:
        return str(say("Each drawing is one way to fill a bin. The measure in bold is the nearest to its limit."))
    return "Each drawing is one way to fill a bin, to scale; hatched is the room that stays free."


def _head(number: int, pattern: CutPattern, words: Wording, ticks: bool) -> str:
    tick = f'<input type="checkbox" value="{number}" aria-label="Pattern {number} is done">' * ticks
    return (
        f'<div class="head">{tick}<span class="number">{number}</span><b>{escape(words.stock(pattern))}</b>'
        f'<span class="rest">{escape(words.rest(pattern))}</span></div>'
    )


def bar_html(pattern: CutPattern, saw: Saw, longest: Fraction, colours: dict[Fraction, str], words: Wording) -> str:
    """Return one bar to scale. `longest` is the size that fills the width, and `colours` has one for each size."""
    mitred = shapes(pattern, longest, words)
    drawn = [_outlines(mitred, colours), *(_shape(shape, words) for shape in mitred)] if mitred else []
    for block in () if mitred else blocks(pattern, saw, longest):
        size = f"{words.count(block.copies)} × " * (block.copies > 1) + words.size(block.piece.size, with_unit=False)
        style = f"left:{block.start:.3%};width:{block.width:.3%};--colour:{colours[block.piece.size]}"
        drawn.append(f'<div style="{style}" {_named(block.piece, size, words)}</div>')
    if clamp := clamp_share(pattern, saw):
        drawn.append(
            f'<div class="clamp" style="right:0;width:{clamp:.3%}" title="{escape(words.back_trim(saw))}"></div>'
        )
    if pattern.reusable:
        start, width = rest_span(pattern, saw)
        text = _if_it_fits("span", words.size(pattern.rest, with_unit=False)) + _if_it_fits("span", "keep")
        drawn.append(f'<div class="keep" style="left:{start:.3%};width:{width:.3%}">{text}</div>')
    style, kind = f"width:{float(pattern.stock.size / longest):.2%}", "bar mitred" if mitred else "bar"
    return f'<div class="{kind}" style="{style}">{"".join(drawn)}</div>'


def _named(piece: Piece, size: str, words: Wording) -> str:
    """Return the end of a piece's opening tag, and its texts."""
    hover = ", ".join([f"{words.size(piece.size)} {words.labels(piece)[:200]}".strip(), *lie_lines(piece.lie, words)])
    label = _if_it_fits("span", words.labels(piece, brief=True), _letters(size))
    return f'title="{escape(hover)}">{_if_it_fits("b", size)}{label}'


def _outlines(mitred: list[Shape], colours: dict[Fraction, str]) -> str:
    drawn = (polygon(((x * _UNITS, 1 - y) for x, y in shape.corners), colours[shape.piece.size]) for shape in mitred)
    return image("".join(drawn), _UNITS, 1, stretches=True)


def _shape(shape: Shape, words: Wording) -> str:
    """Return the texts on a mitred piece, and under it the angles of its cuts."""
    start, end = shape.middle
    place, size = f"left:{start:.3%};width:{end - start:.3%}", words.size(shape.piece.size, with_unit=False)
    both = _letters(f"{shape.start_angle or shape.end_angle} {shape.end_angle}")
    angles = _if_it_fits("span", shape.start_angle, both) + _if_it_fits("i", shape.end_angle, both)
    return (
        f'<div class="shape" style="{place}" {_named(shape.piece, marked(size, shape.piece), words)}</div>'
        f'<div class="{"angles shared" if shape.shares_end else "angles"}" style="{place}">{angles}</div>'
    )


def _if_it_fits(tag: str, text: str, least: int = 0) -> str:
    letters = max(least, _letters(text))
    return f'<{tag} class="n{letters}">{escape(text)}</{tag}>' if text and letters <= _LONGEST_TEXT else ""


def _letters(text: str) -> int:
    """Return a text's width in average letters, rather too much than too little."""
    return math.ceil(sum(map(_letter_width, text[: 2 * _LONGEST_TEXT + 1])))


def _letter_width(letter: str) -> float:
    if letter in " '\"-/.,:;!()[]il":
        return 0.55
    if east_asian_width(letter) in ("W", "F"):
        return 1.9
    return 1.6 if letter in "mwMWжшщюЖШЩЮ%@" else 1.25 if letter.isupper() else 1


def pieces_html(pattern: CutPattern, saw: Saw, colours: dict[Fraction, str], words: Wording) -> str:
    """Return the pieces of one bar in words, with their orders and carried columns, under its totals."""
    shared = words.shared(pattern)
    listed = (
        f'<span><i style="--colour:{colours[piece.size]}"></i>{words.count(piece.copies)} × '
        f"<b>{escape(words.size(piece.size))}</b> {escape(words.labels(piece))}{_details(piece, shared, words)}</span>"
        for piece in pattern.pieces
    )
    clamp = f'<span><i class="clamp"></i>{escape(words.back_trim(saw))}</span>' if clamp_share(pattern, saw) else ""
    of_all = f'<span class="shared">{escape(" · ".join(shared))}</span>' if shared else ""
    return f'{_fills_html(pattern, words)}<div class="pieces">{"".join(listed)}{clamp}{of_all}</div>'


def _fills_html(pattern: CutPattern, words: Wording) -> str:
    """Show how full one bin is in each measure. The one that binds stands out."""
    shown = []
    for fill in fills(pattern, words):
        meter = (
            "" if fill.limit is None else f'<span class="meter"><i style="width:{float(fill.share):.1%}"></i></span>'
        )
        said = escape(f"{fill.name}: {fill.text}")
        shown.append(f'<span class="{"binds" if fill.binds else ""}">{said}{meter}</span>')
    return f'<div class="fills">{"".join(shown)}</div>' if shown else ""


def _details(piece: Piece, shared: list[str], words: Wording) -> str:
    lines = words.details(piece, shared)
    if len(lines) > _MOST_DETAILS:
        lines[_MOST_DETAILS - 1 :] = [f"and {words.count(len(lines) - _MOST_DETAILS + 1)} more, in the downloads"]
    return "".join(f"<small>{escape(line)}</small>" for line in (*lie_lines(piece.lie, words), *lines))
