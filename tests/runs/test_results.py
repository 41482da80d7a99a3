import json
import zlib
from dataclasses import replace
from threading import Barrier, Event

import pytest

from engine import Certificate, Instance, Stock, solve
from engine.benchmarks.catalogue import Catalogue
from engine.benchmarks.sets import BenchmarkSet
from engine.runs import results
from engine.runs.batch import in_order, solve_all
from engine.runs.results import ResultCache, Run
from engine.runs.store import Store

SMALL = Instance.from_items([7, 5, 3, 3, 2], 10, name="small")


def solved(instance=SMALL, **settings):
    return Run(instance, "ffd", **settings), solve(instance, "ffd")


def test_a_result_comes_back_whole_after_a_restart_under_the_askers_name(store, home):
    run, result = solved()
    result = replace(result, certificate=Certificate((7, 5, 3, 2), (10,)), notes=("a note",))
    ResultCache(store).save([(run, result)])
    (loaded,) = ResultCache(Store(home)).load([Run(replace(SMALL, name="other"), "ffd")])
    assert loaded.instance.name == "other"
    for field in ("patterns", "lower_bound", "bound_by", "stop", "seconds", "history", "certificate", "notes"):
        assert getattr(loaded, field) == getattr(result, field)


def test_unplaced_items_come_back(store):
    run, result = solved(replace(SMALL, stock=(Stock(10, 1),)))
    ResultCache(store).save([(run, result)])
    (loaded,) = ResultCache(store).load([run])
    assert loaded.unplaced == result.unplaced != ()
    assert loaded.patterns == result.patterns


def test_everything_that_decides_a_result_is_in_its_key(monkeypatch):
    run = Run(SMALL, "augnn")
    changes = [
        {"instance": Instance.from_items([7, 5, 3, 3], 10)},
        {"instance": Instance.from_items([70, 50, 30, 30, 20], 100)},
        {"method": "vns", "parameters": {}},
        {"parameters": {"iterations": 5}},
        {"seed": 1},
        {"time_limit": 5},
    ]
    keys = {run.key, *(replace(run, **change).key for change in changes)}
    assert Run(SMALL, "augnn", {"iterations": "3500"}, time_limit=10).key == run.key
    monkeypatch.setattr(results, "solver_version", lambda: "another")
    assert len(keys | {replace(run).key}) == len(changes) + 2


def test_a_cancelled_run_is_never_served(store):
    run, result = solved()
    ResultCache(store).save([(run, replace(result, stop="cancelled"))])
    assert ResultCache(store).load([run]) == [None]


@pytest.mark.parametrize("damage", ["bytes", "packing"])
def test_a_damaged_row_is_solved_again(store, damage):
    run, result = solved()
    ResultCache(store).save([(run, result)])
    with store.write() as connection:
        document = json.loads(zlib.decompress(connection.execute("SELECT document FROM results").fetchone()[0]))
        document["packing"]["repeats"][0] += 1
        stored = b"junk" if damage == "bytes" else zlib.compress(json.dumps(document).encode())
        connection.execute("UPDATE results SET document = ?", (stored,))
    assert [one.cached for _ in range(2) for one in solve_all([run], ResultCache(store))] == [False, True]


def test_eviction_drops_the_longest_unused_results_and_nothing_else(store):
    Catalogue(store).add([BenchmarkSet("mine", (SMALL,))], "uploaded")
    cache, pairs = ResultCache(store, max_bytes=5000), [solved(seed=seed) for seed in range(15)]
    cache.save(pairs[:5])
    with store.write() as connection:
        connection.execute("UPDATE results SET used = 0")
    cache.load([pairs[0][0]])
    cache.save(pairs[5:12])
    kept = [result is not None for result in cache.load([run for run, _ in pairs])]
    assert kept[0] and kept[11] and not kept[1]
    assert 0 < cache.size()[1] <= 5000
    cache.clear()
    assert cache.size() == (0, 0)
    assert Catalogue(store).load("mine").labels == ("small",)


def test_best_known_joins_one_runs_packing_with_anothers_bound(store):
    run, result = solved()
    ResultCache(store).save([(run, replace(result, lower_bound=1)), solved(seed=1)])
    assert ResultCache(store).best_known([SMALL]) == {SMALL.fingerprint: (2, 2)}


def test_an_unusable_store_does_not_stop_solving(tmp_path):
    (tmp_path / "file").touch()
    cache = ResultCache(Store(tmp_path / "file"))
    assert [one.result.bins for one in solve_all([Run(SMALL, "ffd")], cache)] == [2]
    assert cache.fault


def test_workers_solve_side_by_side_and_results_can_be_put_in_order(store, monkeypatch):
    together = Barrier(3, timeout=60)

    def solve_together(*arguments, **options):
        together.wait()
        return solve(*arguments, **options)

    monkeypatch.setattr(results, "solve", solve_together)
    runs = [Run(SMALL, "ffd", seed=seed) for seed in range(7)]
    ResultCache(store).save([(runs[4], solve(SMALL, "ffd"))])
    found = list(in_order(solve_all(runs, ResultCache(store), workers=3)))
    assert [(one.result.seed, one.cached) for one in found] == [(seed, seed == 4) for seed in range(7)]


def test_cancel_stops_the_live_run_skips_the_rest_and_keeps_what_had_finished(store, monkeypatch):
    cancel = Event()

    def solve_until_cancelled(instance, method, **options):
        if options["seed"] == 0:
            return solve(instance, method)
        cancel.set()
        assert options["cancel"].wait(60)
        return replace(solve(instance, method), stop="cancelled")

    monkeypatch.setattr(results, "solve", solve_until_cancelled)
    runs = [Run(SMALL, "ffd", seed=seed) for seed in range(4)]
    assert [one.result.stop for one in solve_all(runs, ResultCache(store), cancel=cancel)] == ["proved", "cancelled"]
    assert [result is not None for result in ResultCache(store).load(runs)] == [True, False, False, False]
