"""Set-ups against stock: the plans that a little more stock would allow, of which the planner picks one."""

from dataclasses import replace

import streamlit as st

from engine.exports.wording import Wording
from engine.orders.plan import MaterialPlan, Plan
from pages.charts.setup_trade import setup_trade_chart

from ...display import literal, show_chart
from ..order.in_hand import InHand
from ..order.session import change, in_hand, tied
from .planning import Shown


def setup_trade(shown: Shown, plan: Plan) -> None:
    """Show each material's trade; or, if none was looked for, the button that does."""
    words, search = Wording(plan.order), in_hand().search
    if not shown.is_final:
        st.markdown("The plans to pick from appear here when the search has ended.")
    elif search.method != "auto":
        st.markdown("Only the usual method looks for few set-ups. Choose it under Advanced.")
    elif shown.saved or plan.order.settings.setup_cost is None:
        st.markdown(
            f"Each pattern is a set-up, and this plan has {words.count(plan.totals.setups)}. A little more stock can "
            "save several. If you know what a set-up costs, type it under **Limits and set-ups**."
        )
        st.button("Show what more stock would save", on_click=change(_with_trade), icon=":material/balance:")
    elif parts := [part for part in plan.materials if len(part.trade) > 1]:
        for part in parts:
            _pick(part, (shown.job_id, part.material), words)
    else:
        st.markdown("No plan was found in which more stock saves a set-up.")


def show_dropped_pick(shown: Shown) -> None:
    """A pick is a place in one search's trade. Say so when another search has taken that one's place."""
    picked = in_hand().picked
    if shown.saved or not any(picked.values()) or any(job == shown.job_id for job, _ in picked):
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        said = "**The plan that you picked is dropped,** since the order was planned again."
        st.warning(f"{said} You can pick again under **Fewer set-ups**.", icon=":material/warning:")
        st.button("Keep this plan", on_click=change(lambda hand: replace(hand, picked={})))


def _with_trade(hand: InHand) -> InHand:
    return hand.searching(trade=True, fewest_setups=False).planned_again()


def _pick(part: MaterialPlan, key: tuple[str, str], words: Wording) -> None:
    """A point of the chart and a button beside it do the same: the buttons serve a keyboard, and say the difference."""
    trade, name = part.trade, f"{key[0]}-{list(words.order.materials).index(part.material)}"
    place = next((n for n, other in enumerate(trade) if (other.cost, other.setups) == (part.cost, part.setups)), 0)
    said = [words.trade(trade[0], other) for other in trade]
    said[0] = f"The least {'cost' if words.has_total_price(trade) else 'stock'}: {said[0]}"

    def put(hand: InHand, picked: int | None) -> InHand:
        return hand if picked is None else hand.picking(*key, picked)

    def clicked() -> None:
        points = st.session_state[chart_key].selection.points
        change(put, points[0]["point_index"] if points else None)()

    if material := words.material(part.material):
        st.subheader(literal(material), anchor=False)
    chart, choices = st.columns([3, 2])
    with chart:
        chart_key = f"trade-chart-{name}-{place}"
        reading = "Each point is a whole plan, and the large one is on screen. Click another to take it."
        figure = setup_trade_chart(trade, place, said, words)
        show_chart(figure, reading, key=chart_key, on_select=clicked, selection_mode="points")
    options = tied(f"trade-{name}", place, put)
    choices.radio("Pick a plan", range(len(trade)), place, lambda number: literal(said[number]), **options)
