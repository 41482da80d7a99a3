"""Which plan the home page shows: the saved one while nothing has changed, else that of the job for the order."""

from dataclasses import dataclass, field, replace

import streamlit as st

from engine.exports.wording import default_name
from engine.orders.order import Order
from engine.orders.plan import Plan
from engine.orders.provisional import provisional_plan
from engine.runs.jobs import Job
from engine.shop.document import order_document, read_order_document
from engine.shop.jobs import PLAN
from engine.shop.saved import Entry, SavedPlans

from ...progress import follow, wait_for_solver
from ...services import jobs, store, warm_up
from ...wishes import new_wishes
from ..order.address import show_address
from ..order.asked import Asked
from ..order.session import in_hand

_PATIENCE = 1.0  # seconds for which the last plan stays on screen, rather than a progress bar


@dataclass
class Shown:
    """One visitor's plan, or the job that is to bring it."""

    order: Order | None = None  # None for a saved plan
    job_id: str = ""
    saved: Entry | None = None
    plan: Plan | None = None
    earlier: Plan | None = None  # for the same pieces and stock. A search that is cancelled must not undo it
    is_final: bool = False
    wishes: list[str] = field(default_factory=list)  # pressed for this very order; they wait for its final plan


def plan_for(asked: Asked) -> Shown | None:
    """Return the plan for what is asked, if that is complete. While a job looks for it, show how that is doing."""
    before: Shown | None = st.session_state.get("shown")
    shown = None
    if asked.is_saved and asked.entry:
        shown = _saved(asked.entry, before)
    elif asked.order:
        shown = before if before and before.order == asked.order else _started(asked.order, before)
    elif asked.remainder:  # the bars that stay hold every piece
        shown = Shown(is_final=True)
    if before and shown is not before:
        _drop(before, shown)
    st.session_state["shown"] = shown
    pressed = new_wishes()
    if shown:
        shown.wishes += pressed
    pressed.clear()
    show_address(shown.job_id if shown and not asked.is_revision else "")
    if shown and shown.order:
        _follow(shown, shown.order)
    return shown


def _saved(entry: Entry, before: Shown | None) -> Shown:
    if before and before.saved and before.saved.id == entry.id:
        before.saved = entry
        return before
    return Shown(saved=entry, plan=SavedPlans(store()).load(entry.id), is_final=True)


def _started(order: Order, before: Shown | None) -> Shown:
    """A job that the address names is not started again unasked: it was cancelled, or the server stopped under it."""
    if not warm_up().can_plan and (provisional := provisional_plan(order)):
        return Shown(order, plan=provisional)
    job = None if before else jobs().get(st.query_params.get("job", ""))
    if job is None or job.kind != PLAN.name or read_order_document(job.request) != order:
        job = _submit(order)
    is_refined = before and before.order and before.is_final and _plain(before.order) == _plain(order)
    earlier = before.plan if before and is_refined else None
    return Shown(order, job.id, plan=earlier, earlier=earlier)


def _plain(order: Order) -> object:
    """Orders that differ only in the search can stand in for each other's plan while it is looked for."""
    return order.item_list, replace(order.settings, fewest_setups=False, setup_cost=None, time_limit=1.0)


def _submit(order: Order) -> Job:
    return jobs().submit(PLAN, order_document(order), default_name(order))


def _drop(before: Shown, shown: Shown | None) -> None:
    if (job := jobs().get(before.job_id)) and job.unfinished and not (shown and shown.job_id == job.id):
        jobs().forget(job.id)


def _follow(shown: Shown, order: Order) -> None:
    if not shown.job_id and not warm_up().can_plan:  # a job would compile what other processes are compiling
        wait_for_solver()
        return
    job = jobs().get(shown.job_id)
    if job is None and shown.is_final and shown.plan:
        shown.plan = _picked(shown.plan, shown.job_id)
        return
    job = job or _submit(order)
    job.ended.wait(_PATIENCE if shown.plan is None else 0)

    def show_first_plan() -> None:
        if shown.plan is None and job.value:
            st.rerun()

    shown.job_id, shown.plan = job.id, shown.plan or job.value
    state = follow(job, PLAN, show_first_plan)
    shown.is_final = state in ("done", "cancelled") and job.value is not None
    if shown.is_final:
        found = job.value.no_worse_than(shown.earlier) if shown.earlier and state == "cancelled" else job.value
        shown.plan = _picked(found, job.id)
    elif state not in ("queued", "running"):
        shown.wishes.clear()


def _picked(plan: Plan, job_id: str) -> Plan:
    """Return the plan with those of the trade between set-ups and stock that the planner has picked."""
    for part in plan.materials:
        if (place := in_hand().picked.get((job_id, part.material), len(part.trade))) < len(part.trade):
            plan = plan.choosing(part.trade[place])
    return plan
