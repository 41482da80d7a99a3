"""A press on a download is never lost to what the planner does next."""

import pytest
import streamlit as st

from pages.widgets import plan_actions


@pytest.fixture
def cut_short(monkeypatch):
    """Return a function that has the next call of one maker of files end its run, as a further click would."""

    def cut_short(maker, end=st.rerun):
        make = getattr(plan_actions, maker)

        def once(*_):
            monkeypatch.setattr(plan_actions, maker, make)
            end()

        monkeypatch.setattr(plan_actions, maker, once)

    return cut_short


def files_sent(planner):
    return [button for button in planner.app.download_button if button.label == "File"]


@pytest.mark.parametrize(("button", "maker"), [("Download the proof", "material_proof"), ("Download PDF", "plan_pdf")])
def test_a_file_still_comes_when_the_next_click_ends_the_run_that_makes_it(visit, cut_short, button, maker):
    planner = visit()
    cut_short(maker)
    assert planner.download(button)[1]
    assert len(files_sent(planner.run())) == 1


def test_a_second_download_does_not_take_the_place_of_one_that_is_being_made(visit, cut_short):
    planner = visit()
    cut_short("plan_pdf", st.stop)
    assert not files_sent(planner.press("Download PDF"))
    planner.app.session_state["wishes"].append("saw")  # `st.stop` has left no button on the page
    assert len(files_sent(planner.run())) == 2


def test_a_file_that_was_being_made_is_not_sent_for_another_plan(visit, cut_short):
    planner = visit()
    cut_short("plan_pdf", st.stop)
    planner.press("Download PDF").enter("Saw width", "7")
    assert not files_sent(planner)
