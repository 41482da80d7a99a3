"""Which stock size should I buy? The candidates, and the chart that compares them."""

from dataclasses import replace
from fractions import Fraction

import streamlit as st

from engine.errors import BinsightError
from engine.exports.wording import Wording, default_name
from engine.orders.advice import MAX_CANDIDATES, Candidate, best_candidate, suggest_sizes
from engine.orders.fields import exact_text, read_sizes_and_prices
from engine.orders.form import Form
from engine.orders.order import Order, name_key
from engine.shop.jobs import ADVICE, advice_request
from pages.charts.stock_sizes import stock_sizes_chart

from ...display import literal, show_chart
from ...progress import follow
from ...services import jobs, warm_up
from ..order.in_hand import InHand
from ..order.session import in_hand, tied


def stock_advice(order: Order) -> None:
    """Plan one material with each candidate size, and say which is best."""
    words, materials = Wording(order), list(order.materials)
    material = in_hand().compared if in_hand().compared in materials else materials[0]
    if len(materials) > 1:
        options = tied("compared", material, lambda hand, chosen: replace(hand, compared=chosen))
        st.selectbox("Material to compare", materials, materials.index(material), words.material, **options)
    texts = _sizes(order, material)
    if not warm_up().can_plan:
        st.markdown("The sizes are compared as soon as the solver is ready.")
        return
    try:
        request = advice_request(order, material, read_sizes_and_prices(texts, order.notation))
        job = jobs().find(ADVICE, request) or jobs().submit(ADVICE, request, default_name(order))
    except BinsightError as error:
        st.error(literal(str(error)), icon=":material/error:")
        return
    if (earlier := st.session_state.get("advice-job", job.id)) != job.id:
        jobs().forget(earlier)
    st.session_state["advice-job"] = job.id
    follow(job, ADVICE)
    if not job.live and job.value:
        _show(job.value, words, {supply.size for supply in order.stock_for(material) if not supply.offcut})


def _sizes(order: Order, material: str) -> list[str]:
    """Show the sizes to compare. The order in hand keeps those that were typed, and the suggestions taken away."""
    notation, key = order.notation, name_key(material)
    names = f"quotes-typed-{key}", f"quotes-dropped-{key}"
    quotes = in_hand().quotes.get(notation.measure, Form())
    typed, dropped = ([text.strip() for text in quotes.text(name, notation).split(";") if text] for name in names)
    suggested = [exact_text(size, notation) for size in suggest_sizes(order, material)]
    quoted = {text.partition(":")[0].strip() for text in typed}
    offered = [text for text in suggested if text not in dropped and text not in quoted]
    typed = list(dict.fromkeys(typed))[:MAX_CANDIDATES]
    texts = [*offered[: MAX_CANDIDATES - len(typed)], *typed]

    def put(hand: InHand, chosen: list[str]) -> InHand:
        form = hand.quotes.get(notation.measure, Form())
        own = [text for text in chosen if text in typed or text not in suggested]
        gone = [text for text in suggested if text not in chosen and text not in quoted]
        for name, each in zip(names, (own, gone), strict=True):
            form = form.typing(name, ";".join(each), notation)
        return replace(hand, quotes={**hand.quotes, notation.measure: form})

    st.multiselect(
        "Sizes that you could buy",
        list(dict.fromkeys([*suggested, *typed])),
        texts,
        max_selections=MAX_CANDIDATES,
        accept_new_options=True,
        select_all=False,
        placeholder="Type a size",
        help="Type a size to add it. Give its price after a colon, as in 6500:48.90.",
        **tied("quotes", texts, put),
    )
    return texts


def _show(candidates: list[Candidate], words: Wording, own: set[Fraction]) -> None:
    best, whole = best_candidate(candidates), [candidate for candidate in candidates if not candidate.unplaced]
    if best is not None:
        cost = words.amount(best.bought) + " in all" if best.cost is None else words.money(round(best.cost, 2))
        cost = "about " * best.estimated + cost
        said = f"{words.counted(best.bars, words.terms.bar)}, {cost}, {words.percent(best.waste, round)} waste."
        st.markdown(f"**{literal(f'{words.size(best.size)} is the best of these:')}** {literal(said)}")
        reading = "Each row is a whole plan in one stock size; less is better."
        if any(candidate.estimated for candidate in whole):
            reading += " A cost with ≈ takes the nearest priced size's price in proportion."
        if not all(candidate.proven for candidate in whole):
            reading += " These are quick plans, and not all are proved best."
        show_chart(stock_sizes_chart(whole, best, own, words), reading)
    if small := [words.size(candidate.size) for candidate in candidates if candidate.unplaced]:
        st.info(literal(f"Too small for the largest {words.terms.piece}: {'; '.join(small)}."), icon=":material/info:")
