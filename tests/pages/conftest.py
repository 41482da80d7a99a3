"""Fixtures for tests of the pages' logic. `visitor.py` has the helpers."""

from functools import cache

import pytest
import streamlit as st
from streamlit.components.v2.component_manager import BidiComponentManager
from streamlit.runtime.media_file_manager import MediaFileManager
from streamlit.runtime.memory_media_file_storage import MemoryMediaFileStorage
from streamlit.testing.v1 import app_test

from pages.widgets.services import jobs

from .visitor import Visitor


class Files:
    """What the download buttons offer. `AppTest` by itself throws that away after each run."""

    def __init__(self):
        self._storage, self._managers = MemoryMediaFileStorage("/media"), []

    def new_manager(self, _storage):
        self._managers.append(MediaFileManager(self._storage))
        return self._managers[-1]

    def fetch(self, button):
        url = button.url
        if made_later := button.deferred_file_id:
            manager = next(each for each in self._managers if made_later in each._deferred_callables)
            url = manager.execute_deferred(made_later)
        file = self._storage.get_file(url.rpartition("/")[2])
        return file.filename, file.content


@cache
def _no_components():
    """Binsight installs no component as a package, and the search for them takes longer than a page's run."""
    manager = BidiComponentManager()
    manager.discover_and_register_components = lambda **_: None
    return manager


def _forget_the_server():
    jobs().close()
    st.cache_resource.clear()
    st.cache_data.clear()


@pytest.fixture
def restart(home):
    """Return a function that drops all that the server holds in memory. Visitors then `reload`."""
    st.cache_resource.clear()
    st.cache_data.clear()
    yield _forget_the_server
    _forget_the_server()


@pytest.fixture
def visit(restart, monkeypatch):
    """Return a function that opens a page as a new visitor: `visit()`, or `visit("plan", id=plan_id)`.

    All visitors of one test share a server, whose store is the `store` fixture's.
    """
    files = Files()
    monkeypatch.setattr(app_test, "MediaFileManager", files.new_manager)
    monkeypatch.setattr(app_test, "BidiComponentManager", _no_components)
    return lambda page="", **query: Visitor(files, page, query)
