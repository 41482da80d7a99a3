"""The paper that Binsight starts from: its tables and claims beside what we measure."""

import streamlit as st

from engine.experiments.wording import number_text, setting_text
from engine.paper.claims import RULES, design_claims, reinforcement_note, result_claims
from engine.paper.published import CITATION, MACHINE, MISPRINTS, published_results
from engine.paper.results import AUTO, MBS, NETWORKS, best_network, stored_results, total
from pages.charts.paper import gap_chart
from pages.widgets.display import show_chart
from pages.widgets.paper.design import show_design, stored_analyses
from pages.widgets.paper.live import offer_recomputing, shown_results
from pages.widgets.paper.tables import show_auto, show_claims, show_results

shown, analyses = shown_results(stored_results()), stored_analyses()
published, ours = published_results(), shown.means
claims = [*result_claims(shown.means_for_claims), *design_claims(analyses["gap"])]

st.title("The paper")
st.write(
    "Almeida and Steiner asked whether a neural network that keeps reordering the items packs better than Minimum Bin "
    "Slack, which fills one bin at a time. They tuned the network, tried both on Falkenauer's 160 instances, and found "
    "the simpler method both better and quicker. We ran it all again: "
    f"**{sum(claim.holds for claim in claims)} of the {len(claims)} claims that we checked hold.**"
)
for column, entrant in zip(st.columns(3), (best_network(ours), MBS, AUTO), strict=True):
    note = f"{total(ours, AUTO, 'proved'):g} of 160 proved optimal"
    column.metric(
        f"Gap, {entrant.title if entrant in (MBS, AUTO) else 'the best network'}",
        f"{number_text(total(ours, entrant, 'gap'))} bins",
        note if entrant is AUTO else f"{total(published, entrant, 'gap'):g} in the paper",
        delta_color="off",
        delta_arrow="off",
    )
show_chart(
    gap_chart(published, ours),
    "The gap is the bins used above the optimum, over a set's 20 instances; diamonds are the paper's figures. "
    + shown.source,
)

st.header("Its claims, checked")
show_claims(claims)
st.caption(RULES)
st.write(reinforcement_note(analyses["gap"]))

st.header("The two methods")
titles = [f"Table 3: {entrant.title}" for entrant in NETWORKS]
for tab, entrant in zip(st.tabs([*titles, f"Table 4: {MBS.title}"]), (*NETWORKS, MBS), strict=True):
    with tab:
        if entrant.parameters:
            st.write(f"Means of {entrant.seeds} seeds at {setting_text(entrant.parameters)}.")
        show_results(entrant, ours)
st.caption(
    "Optima counts the instances with no gap. A time is the mean for one instance, and their total is the sum of "
    f"those means. The paper's are from {MACHINE}, so compare ratios rather than times."
)
offer_recomputing(shown)

st.header("Tuning the network")
show_design(analyses)

st.header("Its misprints")
st.markdown("\n".join(f"- {misprint}" for misprint in MISPRINTS))

st.header("What auto does")
st.write(
    f"Binsight's own method, which the paper did not have, packs {total(ours, AUTO, 'optima'):g} of the 160 instances "
    f"optimally and proves it for {total(ours, AUTO, 'proved'):g}, with {AUTO.time_limit:g} s allowed for each."
)
show_auto(ours)
st.caption(f"{CITATION}. The instances are E. Falkenauer's, from J. E. Beasley's OR-Library.")
