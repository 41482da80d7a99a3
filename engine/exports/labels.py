"""Labels as a PDF, in cutting order: one for each piece, and after a bar's pieces one for a rest that is kept."""

import io
from collections.abc import Iterator, Mapping
from datetime import date
from functools import lru_cache, partial
from itertools import zip_longest
from typing import NamedTuple

from reportlab.lib.units import mm

from ..errors import InputError
from ..orders.bars import each_bar
from ..orders.plan import Plan
from .label_sheets import SHEETS
from .mitre_words import lie_lines
from .pdf_text import draw, measure, new_canvas, save, shorten, wrap
from .wording import Wording

MAX_LABELS = 50_000  # in one file: over two thousand sheets

_TYPE_SIZES = (12, 11, 10, 9, 8, 7, 6.5, 6, 5.5, 5)  # the largest at which all fits is taken
_HEAD = 1.45  # times the type size
_LEADING = 1.18
_ASCENT = 0.94  # of the type size: a capital with its accent. The rest of the leading is for the tails of letters
_FOOT = 6.5
_LONGEST_TEXT = 600  # letters: more than any label holds
_DOUBT_WORDS = 40  # on one label


class _Label(NamedTuple):
    heads: tuple[str, ...]  # large and bold
    body: tuple[str, ...]
    foot: str
    carried: tuple[str, ...] = ()


class _Line(NamedTuple):
    text: str
    size: float
    bold: bool


def labels_pdf(
    plan: Plan, name: str, sheet: str = "a4-21", rest_numbers: Mapping[int, str] | None = None, first_bar: int = 1
) -> bytes:
    """Return the labels from bar `first_bar` on, for one of `SHEETS`. `rest_numbers` has kept rests' numbers by bar."""
    if sheet not in SHEETS:
        raise InputError(f"There is no label sheet “{sheet[:40]}”; choose from {', '.join(SHEETS)}.")
    check_label_count(plan.totals.pieces + plan.totals.reusable_rests)
    paper, file = SHEETS[sheet], io.BytesIO()
    canvas = new_canvas(file, (paper.page[0] * mm, paper.page[1] * mm), f"{name}: labels")
    canvas.setViewerPreference("PrintScaling", "None")
    width, height = ((side - 2 * padding) * mm for side, padding in zip(paper.label, paper.padding, strict=True))
    beside, above = paper.padding
    body_height = height - _LEADING * _FOOT
    set_out = lru_cache(maxsize=1024)(partial(_set_out, width=width, height=body_height))
    for position, label in enumerate(_labels(plan, name, rest_numbers or {}, first_bar)):
        place = position % (paper.columns * paper.rows)
        if position and not place:
            canvas.showPage()
        left, top = paper.corner(place)
        x, y = (left + beside) * mm, (top - above) * mm
        draw(canvas, x, y - body_height - _ASCENT * _FOOT, shorten(label.foot, _FOOT, width), _FOOT)
        for line in set_out(label.heads, label.body, label.carried):
            draw(canvas, x, y - _ASCENT * line.size, *line)
            y -= _LEADING * line.size
    canvas.showPage()
    save(canvas)
    return file.getvalue()


def check_label_count(labels: int) -> None:
    """Refuse more labels than one file holds."""
    if labels > MAX_LABELS:
        raise InputError(f"One file holds {MAX_LABELS:,} labels at most, and this plan has {labels:,}.")


def _labels(plan: Plan, name: str, rest_numbers: Mapping[int, str], first_bar: int) -> Iterator[_Label]:
    words = Wording(plan.order)
    for doubt in map(str.split, plan.doubts):
        for start in range(0, len(doubt), _DOUBT_WORDS):
            text = " ".join(doubt[start : start + _DOUBT_WORDS])
            yield _Label(("Doubt, continued" if start else "Doubt",), (text,), "Check the list before you begin")
    for bar in each_bar(plan, first_bar):
        where, pieces, place = f"{words.terms.bar} {bar.number}", sum(cut.copies for cut in bar.cuts), 0
        for (size, copies, tag), lie in zip_longest(bar.cuts, bar.lies):
            heads = (tag.label, words.size(size))
            body = (*lie_lines(lie, words), bar.material, tag.order or name)
            carried = tuple(words.carried(tag, lie))
            for place in range(place + 1, place + copies + 1):  # noqa: B020 - places run on from cut to cut
                yield _Label(heads, body, f"{where.capitalize()} · {words.terms.piece} {place} of {pieces}", carried)
        if bar.pattern.reusable:
            heads = (
                f"{words.terms.offcut.capitalize()} {rest_numbers.get(bar.number, '')}",
                words.size(bar.pattern.rest),
            )
            yield _Label(heads, (bar.material,), f"Keep · from {where} · {date.today().isoformat()}")


def _set_out(
    heads: tuple[str, ...], body: tuple[str, ...], carried: tuple[str, ...], width: float, height: float
) -> list[_Line]:
    """Set a label in the largest type that holds it all. If none does, the longest texts lose their ends."""
    for size in _TYPE_SIZES:
        texts = [_head(text[:_LONGEST_TEXT], size, width) for text in heads if text]
        texts += [
            [_Line(line, size, False) for line in wrap(text[:_LONGEST_TEXT], size, width)] for text in body if text
        ]
        if carried:
            texts.append([_Line(line, size, False) for line in _side_by_side(carried, size, width)])
        if _height(texts) <= height:
            break
    while _height(texts) > height and len(longest := max(texts, key=len)) > 1:
        longest.pop()
        text, size, bold = longest[-1]
        longest[-1] = _Line(shorten(f"{text}…", size, width, bold), size, bold)
    return [line for lines in texts for line in lines]


def _head(text: str, size: float, width: float) -> list[_Line]:
    """A mark or a size is easier to read small than broken, so it shrinks first."""
    fitting = min(_HEAD * size, 0.999 * width / (measure(text, 1, bold=True) or 1))
    if fitting >= min(size, _FOOT):
        return [_Line(text, fitting, True)]
    return [_Line(line, size, True) for line in wrap(text, size, width, bold=True)]


def _side_by_side(cells: tuple[str, ...], size: float, width: float) -> list[str]:
    """Fill lines with whole cells, so that a value stays beside its column's name."""
    lines: list[str] = []
    for cell in cells:
        if lines and measure(joined := f"{lines[-1]} · {cell[:_LONGEST_TEXT]}", size) <= width:
            lines[-1] = joined
        else:
            lines += wrap(cell[:_LONGEST_TEXT], size, width)
    return lines


def _height(texts: list[list[_Line]]) -> float:
    return _LEADING * sum(line.size for lines in texts for line in lines)
