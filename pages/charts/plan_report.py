"""A plan as one HTML file that opens offline."""

import pandas as pd

from engine.exports.tables import Table, overview
from engine.exports.wording import Wording
from engine.orders.plan import Plan

from .patterns import STYLE, how_to_read, patterns_html
from .report import Block, Caption, Heading, Markup, html_report


def plan_html(plan: Plan, name: str, link: str = "") -> bytes:
    """Return the answer, the tables, and every pattern drawn with a box to tick."""
    words = Wording(plan.order)
    said = (*words.remarks(plan), words.sums(plan), words.settings(), *plan.notes, link)
    blocks: list[Block] = [*words.doubts(plan), Heading(words.answer(plan)), "\n".join(filter(None, said))]
    for table in overview(plan):
        blocks += [Heading(table.title), table_frame(table, words)]
        blocks += [Caption(table.note)] if table.note else []
    drawing = Markup(STYLE + patterns_html(plan.numbered, words, ticks=True))
    return html_report(name, [*blocks, Heading("Patterns"), drawing, Caption(how_to_read(words))])


def table_frame(table: Table, words: Wording) -> pd.DataFrame:
    """Return a table as text in the user's notation."""
    return pd.DataFrame(table.written(words), columns=[name for name, _ in table.columns])
