"""The operator's board on the page, and what a tap on it does."""

import time
from pathlib import Path
from typing import Any

import streamlit as st

from engine.errors import BinsightError
from engine.orders.order import name_key
from engine.orders.plan import Plan
from engine.shop.floor import MAX_TICKS, Floor, Work
from engine.shop.revisions import Findings
from engine.shop.saved import Entry, SavedPlans
from pages.charts.board import Board, Place
from pages.charts.patterns import STYLE
from pages.widgets.plan.replanning import plan_again
from pages.widgets.services import store

_FAULT_SECONDS = 15  # after which the next redrawing takes a refusal off the screen

_SCRIPT, _STYLE = (Path(__file__).with_suffix(kind).read_text(encoding="utf-8") for kind in (".js", ".css"))


@st.cache_resource(max_entries=16, ttl="1h", show_spinner="Opening the plan")
def saved_plan(plan_id: str) -> Plan:
    """Return a saved plan. It never changes, so a tick need not read it again."""
    return SavedPlans(store()).load(plan_id)


def show_board(plan: Plan, work: Work, revisions: list[Entry], has_news: bool) -> None:
    """Show the board at the place that the address names. `has_news` takes the operator up to a revision's notice."""
    place = Place(*(_number(st.query_params.get(name, "")) for name in Place._fields))
    materials = {name_key(name): name for entry in revisions for name in _materials(entry.id)}
    materials |= {name_key(part.material): part.material for part in plan.materials}
    board = Board(plan, work, Floor(store()).rest_numbers(work.entry.id), place, list(materials.values()))
    fault, since = st.session_state.get("board-fault", ("", 0))
    data = {
        "plan": work.entry.id,
        "family": work.entry.family,
        "has_news": has_news,
        "html": board.html(),
        "ahead": board.ahead(),
        "answered": st.session_state.setdefault("board-answered", {}),
        "fault": fault if time.monotonic() - since < _FAULT_SECONDS else "",
    }
    html = '<div class="board-root"></div><div class="board-alarm" role="alert" hidden></div>'
    st.html(STYLE)
    mount = st.components.v2.component("board", html=html, css=_STYLE, js=_SCRIPT, isolate_styles=False)
    mount(key="board", data=data, on_taps_change=_take_taps)


@st.cache_resource(max_entries=1000, ttl="1h", show_spinner=False)
def _materials(plan_id: str) -> list[str]:
    return list(saved_plan(plan_id).order.materials)


def go_to(**place: int | None) -> None:
    """Change the place in the page's address."""
    for name, value in place.items():
        if value is None:
            st.query_params.pop(name, None)
        else:
            st.query_params[name] = str(value)


def _take_taps() -> None:
    sent, answered = st.session_state["board"].get("taps"), st.session_state.setdefault("board-answered", {})
    fault = ""
    for tap in sent["taps"] if sent else ():
        if tap["number"] > answered.get(sent["tab"], 0):
            try:
                _do(tap["plan"], tap.get("id", ""), *tap["action"])
            except BinsightError as error:
                fault = str(error)
            answered[sent["tab"]] = tap["number"]
            st.session_state["board-fault"] = (fault, time.monotonic())


def _do(plan_id: str, tap: str, action: str, *numbers: Any) -> None:
    floor = Floor(store())
    if action == "go on":
        floor.tick(plan_id, numbers[:1], tap)
        go_to(bar=numbers[1])
    elif action == "tick":
        floor.tick(plan_id, numbers, tap)
        if _number(st.query_params.get("bar", "")) in numbers:
            go_to(bar=None)
    elif action == "untick":
        floor.untick(plan_id, numbers, tap)
    elif action in ("mark", "unmark"):
        floor.mark(plan_id, saved_plan(plan_id), numbers[0], numbers[1], action == "mark", tap)
    elif action == "show":
        go_to(bar=numbers[0])
    elif action == "material":
        go_to(material=numbers[0], bar=None)
    elif action == "missing":
        plan_again(SavedPlans(store()).entry(plan_id), Findings(missing=(plan_id, numbers[0])))
    elif action == "adopt":
        _adopt(plan_id, numbers)


def _adopt(plan_id: str, patterns: tuple[int, ...]) -> None:
    """Tick the bars of the patterns that the first release kept ticked in a browser."""
    for bars in filter(None, map(saved_plan(plan_id).bars_by_pattern.get, patterns)):
        for start in range(0, len(bars), MAX_TICKS):
            Floor(store()).tick(plan_id, bars.part(start, start + MAX_TICKS))


def _number(text: str) -> int | None:
    return int(text) if text.isdecimal() and len(text) < 19 else None
