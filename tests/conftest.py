from pathlib import Path

import pytest
from hypothesis import settings

from engine.runs.store import Store
from engine.runs.workers import core_count

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")

MOST_WORKERS = 8  # each compiles kernels and may start a browser, so more would only crowd the memory


def pytest_xdist_auto_num_workers():
    """xdist by itself counts the host's cores, which a container may not have the use of."""
    return min(core_count(), MOST_WORKERS)


@pytest.hookimpl(tryfirst=True)  # before `-m` selects
def pytest_collection_modifyitems(items):
    for item in items:
        if "browser" in item.fixturenames and not item.get_closest_marker("journey"):
            item.add_marker(pytest.mark.long)


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    """No test touches the user's own store."""
    monkeypatch.setenv("BINSIGHT_HOME", str(tmp_path / "home"))
    return tmp_path / "home"


@pytest.fixture
def own_file(tmp_path):
    """Return a function that writes `mine.py` and returns its path. Its methods leave the table after the test."""
    from engine import methods

    def write(source):
        (tmp_path / "mine.py").write_text(source, encoding="utf-8")
        return tmp_path / "mine.py"

    yield write
    for name in methods.METHODS.keys() - methods.BUILT_IN.keys():
        del methods._table[name]


@pytest.fixture
def store(home):
    return Store(home)


@pytest.fixture(scope="session")
def public_sets():
    folder = Path(__file__).resolve().parents[2] / "shared" / "benchmarks"
    if not folder.is_dir():
        pytest.skip("the public benchmark sets are not shipped with Binsight")
    return folder
