"""The operator's view of one saved plan, at /plan?id=...: what to cut next, and a tick for each bar."""

from functools import partial
from itertools import dropwhile

import streamlit as st

from engine.exports.wording import Wording
from engine.shop.floor import Floor
from engine.shop.saved import SavedPlans
from pages.widgets.display import literal
from pages.widgets.links import page_file
from pages.widgets.plan.board import go_to, saved_plan, show_board
from pages.widgets.plan.changes import changes_since, show_changes
from pages.widgets.plan.replanning import follow_replanning, late_ticks, spoiled_pieces
from pages.widgets.plan_actions import download_buttons, proof_menu, show_link
from pages.widgets.plan_view import show_answer, show_saw, show_sums, show_tables
from pages.widgets.services import store
from pages.widgets.states import keep_current, state_badge

if "id" not in st.query_params:
    st.info("This page shows a plan from its link. Choose one among the saved plans.", icon=":material/info:")
    st.page_link(page_file("saved"), label="Saved plans", icon=":material/folder_open:")
    st.stop()

plans, floor = SavedPlans(store()), Floor(store())
revisions = plans.revisions(st.query_params["id"])
latest = revisions[-1]
earlier = {str(entry.revision): entry for entry in revisions[:-1]}
if st.query_params["id"] != latest.id:  # an old link, or the plan was revised under the operator's eyes
    st.session_state["led-from"], st.query_params["id"] = st.query_params["id"], latest.id
since = list(dropwhile(lambda each: each.id != st.session_state.get("led-from"), revisions))
changes = changes_since(since) if since else None
work = floor.work(earlier.get(st.query_params.get("revision", ""), latest).id)
entry, plan = work.entry, saved_plan(work.entry.id)
words = Wording(plan.order)

st.set_page_config(page_title=f"{entry.name} · Binsight")
with st.container(horizontal_alignment="center"), st.container(width=1100):
    with st.container(horizontal=True, vertical_alignment="center"):
        st.title(literal(entry.name), anchor=False, width="content")
        st.markdown(state_badge(entry))
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", width="content"):
            download_buttons(plan, entry.name, entry)
            if st.button("Share", icon=":material/qr_code:"):
                st.dialog("Share the plan")(show_link)(entry)

    with st.container():  # one element however many notices there are, so that the board keeps its place
        if entry.state == "revised":
            st.warning("This is an earlier revision. Cut nothing from it; a spoiled piece can still be marked.")
            st.button("Back to the plan", on_click=partial(go_to, revision=None, bar=None))
        elif entry.state == "withdrawn":
            st.error("**This plan is withdrawn.** Cut no more of it.", icon=":material/block:")
        elif changes:
            show_changes(changes, latest)
        for warning in filter(None, (*words.doubts(plan), words.left_out(plan))):
            st.warning(literal(warning), icon=":material/warning:")
        late_ticks(latest)
        spoiled_pieces(latest)
        follow_replanning(latest)
    show_board(plan, work, revisions, has_news=bool(changes and (changes.dropped or changes.is_renumbered)))

    if entry.state == "draft":
        st.caption("This plan is not released: everybody sees its ticks, but they change neither rack nor figures.")
    with st.container(horizontal=True, gap="xsmall"):
        for old in earlier.values():
            if old.cut and old != entry:
                show = partial(go_to, revision=old.revision, bar=None)
                st.button(f"What revision {old.revision} cut", on_click=show, icon=":material/history:")
    show_answer(plan, with_saving=False)
    show_saw(plan)
    show_sums(plan)
    show_tables(plan, floor.rest_numbers(entry.id))
    if any(part.proven and part.patterns and not part.kept for part in plan.materials):
        with st.expander("Advanced"):
            proof_menu(plan)
keep_current(revisions, partial(plans.revisions, latest.id))
