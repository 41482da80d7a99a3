"""What a revision has changed, for those who were working from the one before it."""

from itertools import pairwise
from typing import NamedTuple

import streamlit as st

from engine.exports.wording import Wording
from engine.orders.numbering import BarNumbers
from engine.shop.floor import Floor
from engine.shop.saved import Entry
from pages.widgets.display import stop_on_fault
from pages.widgets.plan.board import saved_plan
from pages.widgets.services import store
from pages.widgets.states import local_time

_MOST_OFFERED = 100  # bars in a menu; whoever works from paper takes the lowest first


class Changes(NamedTuple):
    """The differences between a revision that somebody saw and the newest."""

    dropped: dict[str, BarNumbers]  # uncut bars that were taken out, by the last revision that had them
    added: BarNumbers
    is_renumbered: bool  # as every revision was by an earlier Binsight


def changes_since(revisions: list[Entry]) -> Changes:
    """Compare the first of some revisions with the last."""
    floor, dropped, is_renumbered = Floor(store()), {}, False
    for old, new in pairwise(revisions):
        before, after = saved_plan(old.id), saved_plan(new.id)
        is_renumbered |= bool(new.bars and not after.numbering)
        if gone := before.bars.without(after.kept_bars).without(BarNumbers.of(floor.work(old.id).cut)):
            dropped[old.id] = gone
    added = saved_plan(revisions[-1].id).bars.without(saved_plan(revisions[0].id).bars)
    return Changes({} if is_renumbered else dropped, added, is_renumbered)


def show_changes(changes: Changes, latest: Entry) -> None:
    """Say which bars are out and which are new, and take the tick of one that was cut all the same."""
    words = Wording(saved_plan(latest.id).order)
    dropped = BarNumbers.joining(run for bars in changes.dropped.values() for run in bars.runs)
    said = [f"**This plan was revised on {local_time(latest.saved)}.**"]
    if changes.is_renumbered:
        said.append("Below is all that is left. Paper and labels from before no longer hold for it.")
    else:
        if dropped:
            said.append(f"**Taken out: {words.bar_range(dropped)}.**")
        if changes.added:
            said.append(f"New: {words.bar_range(changes.added)}.")
        said.append("All other numbers and labels still hold.")
    (st.warning if dropped else st.info)(" ".join(said), icon=":material/update:")
    offered = {
        f"{words.terms.bar.capitalize()} {bar}": (plan_id, bar)
        for plan_id, bars in changes.dropped.items()
        for bar in bars.part(0, _MOST_OFFERED)
    }
    if offered and (chosen := st.menu_button("One that was taken out is cut already", list(offered))):
        plan_id, bar = offered[chosen]
        with stop_on_fault():
            Floor(store()).tick(plan_id, [bar])
        st.rerun()
