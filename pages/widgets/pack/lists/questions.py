"""What needs the user before there can be a plan: a question with its cells, or bad cells to mend in place."""

from typing import cast

import streamlit as st

from engine.messages import Text, say
from engine.readers.lists.choices import Answer, Edit, Question
from engine.readers.lists.draft import Draft
from engine.readers.lists.rows.entry import Entry
from engine.readers.lists.rows.questions import fault_line
from pages.charts.cells import cells_html

from ...display import literal
from .memory import take
from .state import open_dialog, show_dialog

_SHOWN_FAULTS = 3
_SHOWN_ANSWERS = 8  # any more wait under a heading
_FIELDS = {
    "size": (say("Size"), say("The right size")),
    "quantity": (say("Quantity"), say("The right quantity")),
    "material": (say("Material"), say("The right material")),
}
_LEFT = """<style>[class*=st-key-list-answer-] button > div { justify-content: flex-start; text-align: left }</style>"""


def needs(draft: Draft) -> None:
    """Ask the first open question, or name the first bad cells, each with a field to mend it."""
    reading = draft.reading
    if reading.questions:
        _ask(draft, reading.questions[0])
    elif reading.error is not None:
        if not isinstance(draft.source, bytes) and all(entry.skipped for entry in reading.entries):
            st.info("Type a size and a quantity for each part in the table.", icon=":material/edit:")
        else:
            st.error(literal(str(reading.error)), icon=":material/error:")
    else:
        for entry in reading.faults[:_SHOWN_FAULTS]:
            _mend(draft, entry)
        _more_faults(draft)
    can_point = isinstance(draft.source, bytes) and reading.table is not None
    if draft.item_list is None and can_point and open_dialog() != "table":
        label, key = str(say("Point at the columns myself")), f"list-way-out-{draft.token}"
        st.button(label, key, on_click=show_dialog, args=("table", draft.token), icon=":material/ads_click:")


def _ask(draft: Draft, question: Question) -> None:
    with st.container(gap="xsmall", key=f"list-question-{draft.token}"):
        st.warning(f"**{literal(str(question))}**", icon=":material/help:")
        if question.excerpts:
            with st.container(horizontal=True, gap="small"):
                for excerpt in question.excerpts:
                    st.html(cells_html(excerpt), width="content")
        with st.spinner("Working out what each answer leads to"):
            answers = list(enumerate(zip(question.answers, draft.outcomes, strict=True)))
        st.html(_LEFT)
        is_short = len(answers) <= _SHOWN_ANSWERS + 1
        shown = answers if is_short else [*answers[: _SHOWN_ANSWERS - 2], *answers[-2:]]
        for place, (answer, outcome) in shown:
            _answer_button(draft, place, answer, outcome)
        if not is_short:
            with st.expander("Other answers"):
                for place, (answer, outcome) in answers[_SHOWN_ANSWERS - 2 : -2]:
                    _answer_button(draft, place, answer, outcome)


def _answer_button(draft: Draft, place: int, answer: Answer, outcome: Text) -> None:
    """The key follows the choices, so that a double click cannot answer the next question too."""
    label = literal(str(answer.text)) + (f" → **{literal(str(outcome))}**" if outcome else "")
    key = f"list-answer-{draft.token}-{hash(draft.choices)}-{place}"
    st.button(label, key, on_click=_answer, args=(draft, answer), width="stretch")


def _mend(draft: Draft, entry: Entry) -> None:
    assert entry.fault
    field = entry.fault.field
    st.error(literal(str(fault_line(entry, draft.reading.regions))), icon=":material/error:")
    key = f"list-mend-{draft.token}-{entry.place}-{field}"
    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
        if field == "row":
            _retype(draft, entry, key)
        else:
            title, hint = _FIELDS.get(field, (say("Cell"), say("The right value")))
            name = str(say("{field} in row {row}", field=title, row=str(entry.row)))
            arguments = (draft, entry, field, key)
            st.text_input(
                name, key=key, placeholder=str(hint), on_change=_typed, args=arguments, label_visibility="collapsed"
            )
        st.button("Skip the row", key=f"{key}-skip", on_click=_skip, args=(draft, [entry]))


def _retype(draft: Draft, entry: Entry, key: str) -> None:
    """A row whose cells have slipped needs both numbers again."""
    keys = {"size": f"{key}-size", "quantity": f"{key}-quantity"}

    def take_both() -> None:
        typed = {field: st.session_state[key].strip() for field, key in keys.items()}
        if all(typed.values()):
            take(draft.editing(entry.place, cast(Edit, typed)))

    for field, field_key in keys.items():
        st.text_input(f"{field.capitalize()} in row {entry.row}", key=field_key, on_change=take_both, width=120)


def _more_faults(draft: Draft) -> None:
    faults = draft.reading.faults
    if len(faults) > _SHOWN_FAULTS:
        st.caption(f"{len(faults):,} rows need mending. If a column was guessed wrongly, change it in the table.")
    answers = (answer for question in draft.reading.all_questions for answer in question.answers)
    with st.container(horizontal=True, gap="xsmall"):
        for place, answer in enumerate(answer for answer in answers if not answer.skips_rows):
            st.button(str(answer.text), f"list-blank-{draft.token}-{place}", on_click=_answer, args=(draft, answer))
        if len(faults) > _SHOWN_FAULTS:
            st.button(
                f"Skip all {len(faults):,} rows", f"list-skip-{draft.token}", on_click=_skip, args=(draft, faults)
            )


def _answer(draft: Draft, answer: Answer) -> None:
    take(draft.answering(answer))


def _typed(draft: Draft, entry: Entry, field: str, key: str) -> None:
    if text := st.session_state[key].strip():
        take(draft.editing(entry.place, cast(Edit, {field: text})))


def _skip(draft: Draft, entries: list[Entry]) -> None:
    edits = draft.edits
    take(draft.with_edits(edits | {e.place: edits.get(e.place, Edit()) | Edit(use=False) for e in entries}))
