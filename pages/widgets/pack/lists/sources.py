"""Where the lists come from, and a card for each with what was understood."""

from dataclasses import replace
from pathlib import PurePath

import streamlit as st

from engine.errors import InputError
from engine.messages import say
from engine.readers.dstv.bundles import as_lists
from engine.readers.lists.choices import Choices
from engine.readers.lists.draft import Draft
from engine.readers.lists.samples import samples, template

from ...display import literal
from ..order.in_hand import InHand
from ..order.session import change, hold, in_hand
from .editor import table_dialog
from .memory import opened
from .review import summary
from .state import open_dialog, show_dialog

_NAME_IN_A_BUTTON = 30  # letters
_XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


def item_list_input() -> None:
    """Show the ways to a list, and the lists in hand."""
    _sources()
    hand = in_hand()
    with st.container(border=True, gap="xsmall", key="list-summary"):
        for held in hand.drafts:
            _card(held, is_alone=len(hand.drafts) == 1)
        if hand.earlier:
            _earlier(hand, hand.earlier)
    if open_dialog() == "table":
        table_dialog()
    elif open_dialog() == "paste":
        _paste_dialog()


def _sources() -> None:
    """An upload is taken here and not in a callback, which a second click could cut short."""
    uploads = st.session_state.get("list_uploads", 0)
    label = "Drop your list here, or several to plan together"
    hint = str(say("Excel, ODS, CSV or text; or NC files (DSTV), loose or in a zip."))
    if files := st.file_uploader(label, accept_multiple_files=True, key=f"list-upload-{uploads}", help=hint):
        try:
            with st.spinner("Reading the list"):
                drafts = [opened(*file) for file in as_lists([(file.name, file.getvalue()) for file in files])]
        except InputError as error:
            st.error(literal(str(error)), icon=":material/error:")
        else:
            hold(in_hand().with_lists(*drafts))
            st.session_state.list_uploads = uploads + 1  # an empty box for the next file
            st.rerun()
    with st.container(horizontal=True, gap="xsmall"):
        st.button("Paste", on_click=show_dialog, args=("paste",))
        st.button("Type", on_click=_start_typing)
        titles = [sample.title for sample in samples()]
        st.menu_button("Samples", titles, key="list-sample", on_click=_take_sample)
        st.download_button(
            "Template", template, "binsight_list.xlsx", _XLSX, on_click="ignore", icon=":material/download:"
        )


def _card(held: Draft, is_alone: bool) -> None:
    with st.container(gap="xsmall"):
        with st.spinner("Reading the list"):
            held.item_list  # noqa: B018  # it is read when it is first asked for
        summary(held)
    with st.container(horizontal=True, gap="xsmall"):
        edit = {"on_click": show_dialog, "args": ("table", held.token), "key": f"list-edit-{held.token}"}
        st.button("Check or edit the list", icon=":material/table_edit:", **edit)  # type: ignore[arg-type]
        if not is_alone:
            leave_out = change(_without, held.token)
            st.button("Leave out", f"list-drop-{held.token}", on_click=leave_out, icon=":material/close:")


def _earlier(hand: InHand, earlier: InHand) -> None:
    name = " + ".join(held.name for held in earlier.drafts)
    name = literal(name if len(name) <= _NAME_IN_A_BUTTON else f"{name[: _NAME_IN_A_BUTTON - 1]}…")
    is_apart = not {held.token for held in hand.drafts} & {held.token for held in earlier.drafts}
    with st.container(horizontal=True, gap="small"):
        st.button(f"Back to {name}", icon=":material/undo:", type="tertiary", on_click=change(_back))
        if is_apart and not (hand.is_sample or earlier.is_sample or earlier.saved_id):
            st.button("Plan both together", icon=":material/merge:", type="tertiary", on_click=change(_with_earlier))


def _back(hand: InHand) -> InHand:
    """What was typed since stays. The fields of a saved plan that was opened go with it."""
    if (earlier := hand.earlier) is None:
        return hand
    if not hand.saved_id and hand.forms != earlier.with_lists(*hand.drafts).forms:
        earlier = replace(earlier, forms=hand.with_lists(*earlier.drafts).forms)
    return replace(earlier, quotes=hand.quotes, earlier=hand.to_go_back_to())


def _with_earlier(hand: InHand) -> InHand:
    """A file that comes again to several is the correction of its namesake."""
    if hand.earlier is None:
        return hand
    others, files = hand.earlier.drafts, {held.name for held in hand.drafts if PurePath(held.name).suffix}
    others = tuple(held for held in others if held.name not in files or len(others) == 1)
    return replace(hand, drafts=(*others, *hand.drafts), earlier=None)


def _without(hand: InHand, token: str) -> InHand:
    others = tuple(held for held in hand.drafts if held.token != token)
    return replace(hand, drafts=others, earlier=hand.to_go_back_to()) if others else hand


def _take_sample() -> None:
    for sample in samples():
        if sample.title == st.session_state["list-sample"]:
            hold(in_hand().with_lists(Draft.of_sample(sample)))


def _start_typing() -> None:
    hold(in_hand().with_lists(Draft.blank()))
    show_dialog("table")


@st.dialog("Paste a list", width="medium", on_dismiss=show_dialog)
def _paste_dialog() -> None:
    text = st.text_area(
        "Cells copied from a spreadsheet, or sizes such as 2400x5, 1800x3",
        key="list-pasted",
        height=280,
        placeholder="Label\tLength\tQuantity\nRail\t2400\t5\nPost\t1800\t3",
        persist_state="session",
    )
    if st.button("Read this list", type="primary"):
        if text.strip():
            hold(in_hand().with_lists(opened("Pasted list", text.encode(errors="replace"), Choices(encoding="utf-8"))))
            show_dialog(None)
            st.rerun()
        st.warning("Paste or type the list in the box first.")
