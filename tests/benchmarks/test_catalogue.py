import hashlib
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pytest

from engine import InputError, Instance
from engine.benchmarks.catalogue import Catalogue, load_sets
from engine.benchmarks.download import ORLIB_FILES, PAPER_SETS, download_paper_sets
from engine.benchmarks.files import read_path
from engine.benchmarks.generators import FAMILIES, generate
from engine.benchmarks.optima import published_optimum, reference
from engine.benchmarks.sets import BenchmarkSet
from engine.runs.store import Store


def a_set(name, *sizes):
    return BenchmarkSet(name, (Instance.from_items(sizes, "10.5", name="first"),))


def fingerprints(found):
    return [instance.fingerprint for instance in found.instances]


def test_added_sets_outlive_a_restart_with_their_unit(store, home):
    added = a_set("mine", "3.5", "7")
    Catalogue(store).add([added], "uploaded")
    (loaded,) = load_sets("mine", Store(home))
    assert fingerprints(loaded) == fingerprints(added)
    assert (loaded.instances[0].name, loaded.instances[0].unit) == ("first", added.instances[0].unit)


def test_a_taken_name_is_never_overwritten(store):
    catalogue = Catalogue(store)
    sets = [a_set("mine", 1), a_set("mine", 2), a_set("mine", 1), a_set("gen-uniform-120", 1)]
    assert catalogue.add(sets, "uploaded") == ["mine", "mine (2)", "mine", "gen-uniform-120 (2)"]
    catalogue.remove("mine")
    assert [e.name for e in catalogue.entries() if e.source == "uploaded"] == ["gen-uniform-120 (2)", "mine (2)"]


def test_the_catalogue_never_takes_a_name_for_a_path(store, tmp_path):
    (tmp_path / "case.txt").write_text("1\n10\n5\n")
    with pytest.raises(InputError, match="has no set"):
        Catalogue(store).load(str(tmp_path / "case.txt"))


def test_generated_sets_need_no_store(tmp_path):
    (tmp_path / "file").touch()
    catalogue = Catalogue(Store(tmp_path / "file"))
    assert [entry.name for entry in catalogue.entries()] == list(FAMILIES)
    assert catalogue.fault
    assert len(catalogue.load("gen-scholl-3").instances) == 10


@pytest.mark.parametrize(
    ("name", "instances", "items", "capacity", "least", "most"),
    [
        ("gen-uniform-1000", 20, {1000}, 150, 20, 100),
        ("gen-triplets-501", 20, {501}, 100, 25, 50),
        ("gen-scholl-1", 720, {50, 100, 200, 500}, 150, 1, 100),
        ("gen-scholl-2", 480, {50, 100, 200, 500}, 1000, 11, 633),
        ("gen-scholl-3", 10, {200}, 100_000, 20_000, 35_000),
        ("gen-schwerin-2", 100, {120}, 1000, 150, 200),
    ],
)
def test_families_follow_their_published_parameters(name, instances, items, capacity, least, most):
    found = generate(name).instances
    assert len({one.name for one in found}) == FAMILIES[name].size == instances
    assert {one.item_count for one in found} == items
    assert max(one.capacity * one.unit for one in found) == capacity
    assert least <= min(int(one.sizes[-1]) * one.unit for one in found) <= 1.1 * least
    assert 0.95 * most <= max(int(one.sizes[0]) * one.unit for one in found) <= most


def test_a_seed_always_draws_the_same_instances():
    assert fingerprints(generate("gen-uniform-120"))[0] == "66892f813e34c1de24dcb0a4"
    assert fingerprints(generate("gen-triplets-60@7"))[-1] == "3156c6a3a060f82431662c54"
    assert fingerprints(generate("gen-uniform-120@0")) == fingerprints(generate("gen-uniform-120"))
    assert not set(fingerprints(generate("gen-uniform-120@1"))) & set(fingerprints(generate("gen-uniform-120")))


def test_triplets_fill_a_third_as_many_bins_exactly():
    found = generate("gen-triplets-249")
    assert all(one.total_size == 83 * one.capacity for one in found.instances)
    assert reference(found.instances[0], [(90, 83)], found.built_optima) == (83, "optimum by construction")


def test_a_bound_becomes_the_optimum_once_any_run_meets_it():
    instance = Instance.from_items([6, 6, 6], 10)
    assert reference(instance, [(4, 2), (5, 3)]) == (3, "best bound")
    assert reference(instance, [(3, 2), (4, 3)]) == (3, "proved optimum")


def test_published_optima_are_matched_by_content_and_corrected(public_sets):
    sets = read_path(public_sets / "orlib")
    assert tuple(found.name for found in sets) == PAPER_SETS
    optima = {one.name: published_optimum(one) for found in sets for one in found.instances}
    assert None not in optima.values()
    assert [optima[name] for name in ("u120_08", "u120_19", "u250_07", "u250_12")] == [50, 49, 103, 105]
    first = sets[0].instances[0]
    assert published_optimum(Instance.from_items(first.sizes * 7, 1050, first.counts, "other")) == 48
    assert published_optimum(Instance.from_items(first.sizes, 151, first.counts, first.name)) is None


def test_the_download_hashes_are_those_of_the_public_files(public_sets):
    hashes = {name: hashlib.sha256((public_sets / "orlib" / name).read_bytes()).hexdigest() for name in ORLIB_FILES}
    assert hashes == ORLIB_FILES


@pytest.fixture
def library(tmp_path, monkeypatch):
    """A local server with three files, and their hashes."""
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    hashes = {}
    for name in "abc":
        data = f"2\n{name}_0\n10 1 1\n4\n{name}_1\n10 1 1\n6\n".encode()
        (tmp_path / f"{name}.txt").write_bytes(data)
        hashes[f"{name}.txt"] = hashlib.sha256(data).hexdigest()
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(SimpleHTTPRequestHandler, directory=tmp_path)) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,)).start()
        yield f"http://127.0.0.1:{server.server_port}/", hashes
        server.shutdown()


def test_downloaded_files_enter_the_catalogue(store, library):
    assert download_paper_sets(Catalogue(store), *library) == ["a", "b", "c"]
    assert Catalogue(store).load("b").labels == ("b_0", "b_1")


def test_a_failed_download_keeps_what_is_sound_and_names_the_rest(store, library, tmp_path):
    (tmp_path / "a.txt").unlink()
    (tmp_path / "c.txt").write_text("1\n10\n5\n")
    with pytest.raises(InputError, match=r"not the published file. Fetch a.txt, c.txt by hand from http://127"):
        download_paper_sets(Catalogue(store), *library)
    assert [entry.name for entry in Catalogue(store).entries() if entry.source == "downloaded"] == ["b"]


def test_a_server_that_hangs_up_is_reported(store, library, monkeypatch):
    monkeypatch.setattr(SimpleHTTPRequestHandler, "do_GET", lambda _: None)
    with pytest.raises(InputError, match=r"could not be reached. Fetch a.txt, b.txt, c.txt by hand"):
        download_paper_sets(Catalogue(store), *library)
