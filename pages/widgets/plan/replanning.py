"""What the floor can have planned again in one tap: spoiled pieces, a missing offcut, and ticks that came late."""

from dataclasses import dataclass

import streamlit as st

from engine.errors import BinsightError
from engine.runs.jobs import Job
from engine.shop.booking import Taken
from engine.shop.document import order_document
from engine.shop.floor import Floor
from engine.shop.jobs import PLAN
from engine.shop.late import LateTick
from engine.shop.revisions import Findings, Remainder, Revisions
from engine.shop.saved import Entry
from pages.widgets.display import literal, stop_on_fault
from pages.widgets.progress import follow
from pages.widgets.services import jobs, store
from pages.widgets.states import local_time

_MOST_TRIES = 3  # another saw or another plan may get in the way while the revision is planned
_MOST_LATE_SHOWN = 5


@dataclass
class _Wish:
    """A revision that this visitor has asked for."""

    of: str  # the revision that they saw
    findings: Findings
    tries: int = 0
    remainder: Remainder | None = None
    job: Job | None = None


def plan_again(entry: Entry, findings: Findings) -> None:
    """Ask for a revision. `follow_replanning` makes it."""
    st.session_state[_key(entry)] = _Wish(entry.id, findings)


def spoiled_pieces(entry: Entry) -> None:
    """Say that pieces are spoiled, and offer the revision that has them."""
    if not entry.spoiled or entry.state != "released":
        return
    said = f"**{entry.spoiled:,} spoiled pieces have to be cut again.** Planning them changes no other bar."
    if entry.spoiled == 1:
        said = "**1 spoiled piece has to be cut again.** Planning it changes no other bar."
    st.warning(said, icon=":material/replay:")
    if _key(entry) not in st.session_state:
        st.button("Plan the spoiled pieces again", type="primary", on_click=plan_again, args=(entry, Findings()))


def late_ticks(entry: Entry) -> None:
    """Show the ticks of bars that a revision had taken out, to be booked or dismissed."""
    ticks = Floor(store()).late_ticks(entry.id)[:_MOST_LATE_SHOWN] if entry.late else []
    for tick in ticks:
        st.warning(
            f"**Bar {tick.bar} was ticked on {local_time(tick.time)}, after a revision had taken it out.** "
            "If it was cut, book it, so that its pieces are not cut twice.",
            icon=":material/schedule:",
        )
        if _key(entry) not in st.session_state:
            with st.container(horizontal=True, gap="xsmall"):
                key, booked = f"{tick.plan}-{tick.bar}", (entry, Findings(late=(tick,)))
                st.button(
                    f"Book bar {tick.bar} as cut", f"book-{key}", on_click=plan_again, args=booked, type="primary"
                )
                st.button("It was not cut", f"dismiss-{key}", on_click=_dismiss, args=(tick,))
    if entry.late > len(ticks):
        st.markdown(f"More late ticks that wait behind these: {entry.late - len(ticks):,}.")


def follow_replanning(entry: Entry) -> None:
    """Plan the revision that was asked for, if any, and release it."""
    while wish := st.session_state.get(_key(entry)):
        try:
            if not _is_over(entry, wish):
                return
        except BinsightError as error:
            wish.tries, wish.remainder, wish.job = wish.tries + 1, None, None
            if not isinstance(error, Taken) or wish.tries == _MOST_TRIES:
                del st.session_state[_key(entry)]
                st.error(literal(str(error)), icon=":material/error:")
        else:
            del st.session_state[_key(entry)]
            st.rerun()


def _is_over(entry: Entry, wish: _Wish) -> bool:
    """Take the next step. The wish ends with the revision, or when its search is cancelled."""
    revisions = Revisions(store())
    if wish.remainder is None:
        remainder = revisions.remainder(entry.id, findings=wish.findings)
        if wish.findings == Findings() and remainder.after.id != wish.of:
            return True  # somebody else has planned the spoiled pieces
        if remainder.order:
            wish.job = jobs().submit(PLAN, order_document(remainder.order), entry.name)
        wish.remainder = remainder
    state = follow(wish.job, PLAN) if wish.job else "done"
    if wish.job and state == "failed":
        raise BinsightError("The plan stays as it was.")
    if state == "done":
        revisions.release(wish.remainder, wish.job.value if wish.job else None)
    return state not in ("queued", "running")


def _dismiss(tick: LateTick) -> None:
    with stop_on_fault():
        Floor(store()).untick(tick.plan, [tick.bar])


def _key(entry: Entry) -> str:
    return f"planning-again-{entry.family}"
