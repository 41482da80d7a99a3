"""A press of one of a plan's buttons is a wish, which is kept until it is granted.

A field sends its text only when it loses the focus, so a button that carried a file would hand out the plan from
before. These buttons carry none: a press reruns the page with what the fields say, and the file is made after that.

The user's next click ends that run, at its next use of Streamlit or of the session's state. So a wish moves from list
to list with no such use in between, and leaves the last list only when its file is made.
"""

import secrets
from collections import deque
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import streamlit as st

from engine.errors import BinsightError
from engine.orders.plan import Plan

from .display import literal, run_script

_KEPT_FILES = 4  # the server never hears that the browser has taken one, so the latest few stay on offer
_PRESS_ONCE = """{
  const key = "KEY", pressed = window.binsightPressed ??= new Set(), script = document.currentScript;
  const press = () => {
    const button = document.querySelector(`.st-key-${key} button`);
    if (pressed.has(key) || !script.isConnected) return;
    if (!button || button.disabled) return setTimeout(press, 30);  // it is disabled while the line is down
    pressed.add(key);
    button.click();
  };
  press();
}"""


class _File(NamedTuple):
    name: str
    data: bytes
    key: str


@dataclass
class _Outbox:
    """One plan's files on their way to the browser."""

    plan: Plan
    wishes: list[str] = field(default_factory=list)
    files: deque[_File] = field(default_factory=lambda: deque(maxlen=_KEPT_FILES))


def wish_button(label: str, wish: str, disabled: bool = False, **style: Any) -> None:
    """Show a button whose press joins `new_wishes`."""
    st.button(label, f"wish-{wish}", on_click=new_wishes().append, args=(wish,), disabled=disabled, **style)


def new_wishes() -> list[str]:
    """Return the list of the presses that nothing has taken yet, the oldest first."""
    return st.session_state.setdefault("wishes", [])


def send_files(
    plan: Plan, wishes: list[str], is_file: Callable[[str], bool], make: Callable[[str], tuple[str, bytes]]
) -> None:
    """Take the wishes for files out of `wishes`, and send the name and the bytes that `make` gives for each."""
    outbox = _outbox(plan)
    outbox.wishes += [wish for wish in dict.fromkeys(wishes) if is_file(wish) and wish not in outbox.wishes]
    wishes[:] = [wish for wish in wishes if not is_file(wish)]
    for wish in list(outbox.wishes):
        _make(outbox, wish, make)
    if outbox.files:
        st.html("<style>div:has(> .st-key-files) { display: none }</style>")
        with st.container(key="files"):
            for file in list(outbox.files):
                st.download_button("File", file.data, file.name, key=file.key, on_click="ignore")
                run_script(_PRESS_ONCE.replace("KEY", file.key))


def _outbox(plan: Plan) -> _Outbox:
    outbox: _Outbox | None = st.session_state.get("outbox")
    if outbox is None or outbox.plan.order is not plan.order or outbox.plan.materials != plan.materials:
        outbox = st.session_state["outbox"] = _Outbox(plan)
    return outbox


def _make(outbox: _Outbox, wish: str, make: Callable[[str], tuple[str, bytes]]) -> None:
    """A run that was ended may still be making the same file. Its spinner then raises, and it adds nothing."""
    try:
        with st.spinner("Making the file"):
            name, data = make(wish)
        outbox.files.append(_File(name, data, f"file-{secrets.token_hex(8)}"))
    except BinsightError as error:
        st.error(literal(str(error)), icon=":material/error:")
    except Exception:  # a bug must not come back at every run; the end of a run is no `Exception`
        outbox.wishes.remove(wish)
        raise
    outbox.wishes.remove(wish)
