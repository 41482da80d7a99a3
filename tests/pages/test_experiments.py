import pytest
import streamlit as st
from streamlit.testing.v1 import AppTest

from engine.experiments import cluster
from tests.experiments.dask_cluster import PATIENCE, ROOT, free_port


@pytest.fixture
def page():
    """The page alone, on a server that has cached nothing, not even its store."""
    st.cache_resource.clear()
    st.cache_data.clear()
    yield AppTest.from_file(ROOT / "pages" / "experiments.py", default_timeout=PATIENCE)
    st.cache_resource.clear()


def test_a_fresh_store_opens_on_the_shipped_design_which_cannot_be_deleted(shipped, page):
    page.run()
    assert not page.exception
    assert page.selectbox[0].value.startswith("The paper's design")
    assert any("best setting tried" in text.value for text in page.markdown)
    assert "Delete" not in [button.label for button in page.button]


def test_a_damaged_store_is_named_and_the_shipped_design_still_shows(shipped, page, store):
    store.folder.mkdir(parents=True, exist_ok=True)
    store.path.write_bytes(b"not a database" * 100)
    page.run()
    assert not page.exception
    assert "New experiments still run" in page.warning[0].value
    assert any("best setting tried" in text.value for text in page.markdown)


@pytest.mark.parametrize(
    ("form", "seed"), [('{"seed":7,"replicates":0,"sets":["gone"],"methods":[[]],"alpha":3}', 7), ("[1]", 0), ("{", 0)]
)
def test_the_form_takes_from_its_address_only_what_its_fields_can_hold(page, form, seed):
    page.query_params.update(id="new", form=form)
    page.run()
    assert not page.exception
    assert [field.value for field in page.number_input] == [2, seed, 10]
    assert page.multiselect[0].value == ["augnn"]


def test_the_servers_unreachable_scheduler_is_named_and_nothing_can_start(page, monkeypatch):
    monkeypatch.setenv("BINSIGHT_SCHEDULER", f"tcp://127.0.0.1:{free_port()}")
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 0.3)
    page.query_params["id"] = "new"
    page.run()
    assert "cannot be reached" in page.error[0].value
    assert "Start" not in [button.label for button in page.button]
