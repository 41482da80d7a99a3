"""A plan on a page: the answer, the patterns a page at a time, and the tables."""

import math
from collections.abc import Callable, Mapping

import streamlit as st

from engine.exports.tables import Table, overview, unplaced_table
from engine.exports.wording import Wording
from engine.orders.plan import Plan
from pages.charts.patterns import STYLE, how_to_read, patterns_html
from pages.charts.plan_report import table_frame

from .display import literal

_PATTERNS_A_PAGE = 25
_PLACES_A_PAGE = 2000  # fewer patterns are shown at once where each holds very many different pieces
_MOST_ROWS = 200  # of a table on the page; the downloads have them all


def show_answer(
    plan: Plan, with_saving: bool = True, is_final: bool = True, remedy: Callable[[], None] | None = None
) -> None:
    """Show the bad news with its `remedy`, the answer in two lines, and then any rules that it holds under."""
    words = Wording(plan.order)
    with st.container(gap="xsmall"):
        for doubt in words.doubts(plan):
            st.warning(literal(doubt), icon=":material/help:")
        if plan.totals.unplaced:
            advice = "The others are planned." if plan.totals.bars else "Check the stock's size, count and unit."
            st.warning(f"**{words.left_out(plan)}** {advice}", icon=":material/warning:")
            if remedy:
                remedy()
            _show_table(unplaced_table(plan), words, is_titled=False)
    proof = literal(words.proof(plan.materials) if is_final else "Provisional: a better plan may follow.")
    is_good_news = plan.proven and is_final and not plan.totals.unplaced
    proof = f" :{'green' if is_good_news else 'orange'}[{proof}]" if proof else ""
    remarks = [words.purchase(plan)]
    if is_final and plan.totals.bars:
        remarks += [words.nesting(plan), words.saving(plan), words.together(plan)] if with_saving else []
        remarks.append(words.setups(plan))
    with st.container(gap="xxsmall", key="answer"):
        st.header(literal(words.headline(plan.materials, plan.totals)) + proof, anchor=False)
        if unpriced := words.unpriced(plan):
            st.markdown(f":orange[{literal(unpriced)}]")
        if lines := list(filter(None, map(literal, (" ".join(remarks), words.rules(), " ".join(plan.notes))))):
            st.markdown("  \n".join(lines))


def show_saw(plan: Plan) -> None:
    """Show the saw that the plan is for."""
    with st.container():
        if settings := Wording(plan.order).settings():
            st.markdown(literal(settings))


def show_sums(plan: Plan) -> None:
    """Show the plan's pieces, set-ups, mass and scrap."""
    if plan.totals.bars:
        st.caption(literal(Wording(plan.order).sums(plan)))


def show_patterns(plan: Plan) -> None:
    """Draw the patterns of one material or of all."""
    words, patterns = Wording(plan.order), plan.numbered
    if not patterns:
        return
    at_once = max(1, min(_PATTERNS_A_PAGE, _PLACES_A_PAGE // max(len(pattern.pieces) for *_, pattern in patterns)))
    has_choice = len(plan.materials) > 1 and len(patterns) > _PATTERNS_A_PAGE // 2
    if has_choice or len(patterns) > at_once:
        bar = st.container(horizontal=True, horizontal_alignment="distribute", vertical_alignment="center")
    material = None
    if has_choice:
        names = [part.material for part in plan.materials if part.patterns]
        material = bar.selectbox(
            "Show one material",
            names,
            index=None,
            format_func=words.material,
            placeholder="All materials",
            label_visibility="collapsed",
            width=300,
        )
        patterns = [entry for entry in patterns if material in (None, entry[1].material)]
    pages, page = math.ceil(len(patterns) / at_once), 1
    if pages > 1:
        first = (page := bar.pagination(pages, key=f"patterns-{material}-{len(patterns)}")) * at_once - at_once
        bar.caption(f"Patterns {patterns[first][0]:,} to {patterns[: first + at_once][-1][0]:,}", width="content")
    st.html(STYLE)
    st.html(patterns_html(patterns[(page - 1) * at_once : page * at_once], words))
    more = f" This is page {page:,} of {pages:,}; the others are chosen above the drawings." if pages > 1 else ""
    st.caption(how_to_read(words) + more)


def show_tables(plan: Plan, rest_numbers: Mapping[int, str] | None = None) -> None:
    """Show the stock to buy, the offcuts to keep, and the sums of each material and each order."""
    for table in overview(plan, rest_numbers)[bool(plan.totals.unplaced) :]:  # what is left out stands in the answer
        _show_table(table, Wording(plan.order))


def _show_table(table: Table, words: Wording, is_titled: bool = True) -> None:
    """A titled table stands at its full height: an inner scroll would hide its total."""
    if is_titled:
        st.subheader(table.title, anchor=False)
    config = {name: st.column_config.TextColumn(alignment="right") for name, kind in table.columns if kind != "text"}
    is_cut_short = len(table.rows) > _MOST_ROWS
    rows = [*table.rows[: _MOST_ROWS - 1], table.rows[-1]] if is_cut_short else table.rows
    frame = table_frame(table._replace(rows=rows), words)
    st.dataframe(
        frame, height="content" if is_titled else "auto", hide_index=True, column_config=config, alt=table.title
    )
    if table.note:
        st.caption(literal(table.note))
    if is_cut_short:
        st.caption(
            f"These are the first {_MOST_ROWS - 1} of {len(table.rows):,} rows, and the last; the downloads have all."
        )
