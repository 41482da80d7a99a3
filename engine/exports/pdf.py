"""A plan as a PDF to work from: black and white, with a box to tick for each bar."""

import math
from collections.abc import Mapping
from fractions import Fraction
from itertools import groupby, zip_longest

from ..orders.bars import bar_numbers
from ..orders.order import Saw
from ..orders.plan import CutPattern, MaterialPlan, Plan
from .drawing import clamp_share
from .mitre_words import lie_lines
from .pdf_bar import bar_height, draw_bar
from .pdf_paper import Paper
from .pdf_text import measure, shorten, wrap
from .rule_words import totals_line
from .shapes import how_shapes_read
from .spelling import listed
from .tables import Table, overview
from .wording import Wording

_BOX, _BOX_STEP = 9, 13
_BOXES_A_ROW = 35
_MOST_BOXES = 100  # for one pattern; beyond that a box stands for 10, 100, ... bars
_QR_SIDE = 72
_LINE = 12.5
_HEADING = 50


def plan_pdf(
    plan: Plan, name: str, link: str = "", paper_size: str = "A4", rest_numbers: Mapping[int, str] | None = None
) -> bytes:
    """Return the plan on A4 or Letter paper. With a `link`, the first page carries it and its QR code.

    `rest_numbers` has the numbers to write on the rests that are kept, by the number of their bar.
    """
    words = Wording(plan.order)
    paper = Paper(paper_size, name, words.settings())
    _opening(paper, plan, words, link)
    for table in overview(plan, rest_numbers):
        _table(paper, table, words)
    for _, patterns in groupby(plan.numbered, key=lambda entry: entry[1].material):
        for position, (number, part, pattern) in enumerate(patterns):
            if position == 0:
                longest = max(supply.size for supply, _ in part.stock_used)
                _material_heading(paper, part, words)
            bars = bar_numbers(plan, number)
            kept = (
                [rest_numbers[bar] for bar in bars if bar in rest_numbers] if rest_numbers and pattern.reusable else []
            )
            title = f"{number}.  {words.stock(pattern)}"
            aside = f"{words.bar_range(bars)} · {words.rest(pattern)}" + (f" as no. {listed(kept)}" if kept else "")
            _pattern(paper, title, aside, pattern, longest, plan.order.settings.saw_for(part.material), words)
    return paper.finish()


def _opening(paper: Paper, plan: Plan, words: Wording, link: str) -> None:
    for doubt in words.doubts(plan):
        paper.warning(doubt, 9.5)
    paper.need(_QR_SIDE)
    top, width = paper.y, paper.width - (_QR_SIDE + 16 if link else 0)
    if link:
        paper.qr_code(link, paper.right - _QR_SIDE, top - _QR_SIDE, _QR_SIDE)
    paper.paragraph(words.headline(plan.materials, plan.totals), 14, bold=True, width=width)
    paper.paragraph(f"{words.proof(plan.materials)} {words.left_out(plan)}".strip(), 10, bold=True, width=width)
    paper.paragraph(words.purchase(plan), 10, width=width)
    paper.paragraph(words.rules(), 10, width=width)
    paper.y -= 3
    said = (words.unpriced(plan), words.together(plan), words.saving(plan), words.nesting(plan), words.setups(plan))
    for line in (*said, words.sums(plan), *plan.notes):
        paper.paragraph(line, 9, width=width)
    if link:
        paper.y -= 3
        paper.paragraph(link, 8, width=width)
        paper.y = min(paper.y, top - _QR_SIDE)


def _table(paper: Paper, table: Table, words: Wording) -> None:
    header, rows = [name for name, _ in table.columns], table.written(words)
    widths = [max(measure(cell, 8.5, bold=True) for cell in cells) + 14 for cells in zip(header, *rows, strict=True)]
    while sum(widths) > paper.width + 0.5:  # the widest column gives way, and its text wraps
        widest = widths.index(max(widths))
        widths[widest] = max(widths[widest] * 0.8, widths[widest] - (sum(widths) - paper.width))

    def write(cells: list[str], bold: bool) -> None:
        wrapped = [wrap(cell, 8.5, width - 13, bold) for cell, width in zip(cells, widths, strict=True)]
        for depth in range(max(map(len, wrapped))):
            paper.need(_LINE)
            paper.y -= _LINE
            x: float = paper.left
            for lines, width, (_, kind) in zip(wrapped, widths, table.columns, strict=True):
                if depth < len(lines):
                    at, align = (x, "left") if kind == "text" else (x + width - 14, "right")
                    paper.text(at, paper.y + 3.5, lines[depth], 8.5, bold, align)
                x += width
        paper.rule(sum(widths) - 14, strong=bold)

    paper.need(60)
    paper.y -= 10
    paper.paragraph(table.title, 10.5, bold=True)
    write(header, bold=True)
    for cells in rows:
        write(cells, bold=False)
    paper.paragraph(table.note, 8.5)


def _material_heading(paper: Paper, part: MaterialPlan, words: Wording) -> None:
    paper.section, paper.settings = "", words.settings()
    first, saw = part.patterns[0], words.order.settings.saw_for(part.material)
    paper.need(_HEADING + _pattern_height(first, _piece_lines(paper, first, saw, words)))
    paper.y -= 16
    name = words.material(part.material)
    paper.paragraph(f"{name}: {words.bars(part.totals)}" if name else words.terms.plan.capitalize(), 12, bold=True)
    if words.has_own_saw(part.material):
        paper.paragraph(words.settings(part.material), 9, bold=True)
    if first.pieces[0].lie:
        paper.paragraph(str(how_shapes_read()), 8)
    paper.y -= 2
    paper.rule(paper.width, strong=True)
    paper.section, paper.settings = name, words.settings(part.material)


def _pattern(
    paper: Paper, title: str, aside: str, pattern: CutPattern, longest: Fraction, saw: Saw, words: Wording
) -> None:
    boxes, per_box = _box_count(pattern)
    lines = _piece_lines(paper, pattern, saw, words)
    paper.need(_pattern_height(pattern, lines))

    paper.y -= 18
    title = shorten(title, 10, paper.width / 2, bold=True)
    free_from = paper.left + measure(title, 10, bold=True) + 12
    aside = shorten(aside, 9, paper.right - free_from, pattern.reusable)
    paper.text(paper.left, paper.y, title, 10, bold=True)
    paper.text(paper.right, paper.y, aside, 9, bold=pattern.reusable, align="right")
    in_line = per_box == 1 and free_from + boxes * (_BOX_STEP + 1) < paper.right - measure(aside, 9, True)
    if in_line:
        _boxes(paper, free_from, boxes)
    paper.y -= 5
    draw_bar(paper, pattern, paper.width * float(pattern.stock.size / longest), longest, saw, words)
    for left, right in lines:
        paper.need(_LINE)
        paper.y -= _LINE
        paper.text(paper.left, paper.y, left, 9)
        paper.text(paper.left + paper.width / 2, paper.y, right, 9)
    if not in_line:
        _box_rows(paper, boxes, per_box, pattern, words)
    paper.y -= 6
    paper.rule(paper.width)


def _box_count(pattern: CutPattern) -> tuple[int, int]:
    """Return the number of boxes to tick, and the bars that each stands for."""
    per_box = 10 ** max(0, math.ceil(math.log10(pattern.bars / _MOST_BOXES)))
    return math.ceil(pattern.bars / per_box), per_box


def _pattern_height(pattern: CutPattern, lines: list[tuple[str, str]]) -> float:
    """Return what must stay on one page: all of a pattern, or the start of a very long one."""
    rows = math.ceil(_box_count(pattern)[0] / _BOXES_A_ROW)
    return min(24 + bar_height(pattern) + _LINE * len(lines) + _BOX_STEP * rows, 300)


def _piece_lines(paper: Paper, pattern: CutPattern, saw: Saw, words: Wording) -> list[tuple[str, str]]:
    """Return the lines under a drawing, in two columns: of pieces, or of pieces and their carried columns."""
    shared = words.shared(pattern)
    details = [words.details(piece, shared) for piece in pattern.pieces]
    width = paper.width / (2 if any(details) or (details[1:] and not pattern.pieces[0].lie) else 1) - 10
    cells = [wrap(", ".join([words.piece(piece), *lie_lines(piece.lie, words)]), 9, width) for piece in pattern.pieces]
    if any(details) or pattern.pieces[0].lie:  # mitred pieces are read straight down, in their order
        left, right = cells, [[line for text in texts for line in wrap(text, 9, width)] for texts in details]
    else:
        left, right = cells[::2], [*cells[1::2], []]
    lines = [pair for one, other in zip(left, right, strict=False) for pair in zip_longest(one, other, fillvalue="")]
    if clamp_share(pattern, saw):
        lines.append((f"■ {words.back_trim(saw)}", ""))
    above = filter(None, (totals_line(pattern, words), " · ".join(shared)))
    return [(line, "") for text in above for line in wrap(text, 9, paper.width)] + lines


def _boxes(paper: Paper, x: float, number: int) -> None:
    for box in range(number):
        paper.box(x + box * _BOX_STEP + box // 5 * 4, paper.y - 1, _BOX, _BOX)


def _box_rows(paper: Paper, boxes: int, per_box: int, pattern: CutPattern, words: Wording) -> None:
    for start in range(0, boxes, _BOXES_A_ROW):
        paper.need(_BOX_STEP + 2)
        paper.y -= _BOX_STEP + 2
        _boxes(paper, paper.left, min(_BOXES_A_ROW, boxes - start))
    if per_box > 1:
        last = f", the last {pattern.bars % per_box:,}" if pattern.bars % per_box else ""
        paper.y -= 4
        paper.paragraph(f"Each box is {words.counted(per_box, words.terms.bar)}{last}.", 8)
