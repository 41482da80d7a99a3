import os
import sys
from pathlib import Path
from threading import Event

import pytest

from engine import InputError
from engine.experiments import cluster as cluster_module
from engine.experiments.design import Design, Factor
from engine.experiments.local import LocalWorkers
from engine.experiments.runner import open_workers

from .dask_cluster import ROOT, DaskCluster, free_port, install

pytest.importorskip("distributed")

DESIGN = Design(None, (Factor("method", ("nf", "ff")), Factor("set", ("a", "b"))), replicates=150)


def finished_runs(workers, sets, after_batch=lambda count: None, cancel=None):
    """Return (number, gap, optima) for every run that `workers` hand back, as often as they do."""
    found = []
    for batch in workers.execute(DESIGN, sets, list(DESIGN.runs()), cancel or Event()):
        found += [(number, outcome.gap, outcome.optima) for number, outcome in batch.items()]
        after_batch(len(found))
    return sorted(found)


@pytest.mark.long
def test_with_a_worker_killed_midway_no_run_is_lost_or_counted_twice(tmp_path, sets):
    packages = install(tmp_path / "site")
    with DaskCluster(tmp_path) as cluster:
        cluster.add_workers(2, packages)
        killed_at = []

        def kill_one(count):
            if count >= 20 and not killed_at:
                killed_at.append(count)
                cluster.kill(cluster.workers[0])

        with open_workers(cluster.address) as workers:
            assert workers.count == 2
            remote = finished_runs(workers, sets, kill_one)
            cancel = Event()
            partial = finished_runs(workers, sets, lambda _: cancel.set(), cancel)
            with pytest.raises(InputError, match=r"connection to the scheduler .* was lost"):
                finished_runs(workers, sets, lambda _: cluster.kill(cluster.scheduler))

    assert killed_at[0] < DESIGN.run_count / 2
    assert [number for number, _, _ in remote] == list(range(DESIGN.run_count))
    assert remote == finished_runs(LocalWorkers(1), sets)
    assert set(partial) < set(remote)


@pytest.mark.long
def test_a_cluster_that_cannot_do_the_work_is_refused_before_it_starts(tmp_path):
    other = install(tmp_path / "other")
    with Path(other, "binsight", "engine", "rng.py").open("a") as source:
        source.write(os.linesep)

    def refusal(address):
        with pytest.raises(InputError) as fault, open_workers(address):
            pass
        return str(fault.value)

    with DaskCluster(tmp_path) as cluster:
        cluster.add_workers(1, other)
        assert "has solver version" in refusal(cluster.address)
        cluster.kill(cluster.workers[0])
        assert "has no workers" in refusal(cluster.address)
        cluster.add_workers(1, packages=None)
        assert "cannot import Binsight" in refusal(cluster.address)


@pytest.mark.long
def test_an_experiment_does_not_wait_for_ever_on_a_cluster_that_has_lost_its_workers(tmp_path, sets, monkeypatch):
    monkeypatch.setattr(cluster_module, "DESERTED_SECONDS", 0)
    with DaskCluster(tmp_path) as cluster:
        cluster.add_workers(1, ROOT)  # a worker in a checkout, which knows the engine as `engine`
        with open_workers(cluster.address) as workers:
            cluster.kill(cluster.workers[0])
            with pytest.raises(InputError, match="lost all its workers"):
                finished_runs(workers, sets)


@pytest.mark.parametrize(
    ("address", "cause"),
    [("tcp://127.0.0.1:{port}", "cannot be reached"), (" ", "is empty"), ("tcp://127.0.0.1:x", "no scheduler's")],
)
def test_a_wrong_scheduler_gets_a_sentence(address, cause, monkeypatch):
    monkeypatch.setattr(cluster_module, "CONNECT_SECONDS", 0.3)
    with pytest.raises(InputError, match=cause), open_workers(address.format(port=free_port())):
        pass


def test_without_dask_a_scheduler_asks_for_the_extra(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(InputError, match="`cluster` extra"), open_workers(f"127.0.0.1:{free_port()}"):
        pass
