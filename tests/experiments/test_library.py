from dataclasses import replace

from engine.benchmarks.catalogue import Catalogue
from engine.benchmarks.sets import BenchmarkSet
from engine.experiments.experiment import Experiment
from engine.experiments.jobs import CONFIRMATION, EXPERIMENT
from engine.experiments.library import PAPER, Library
from engine.runs.jobs import Job
from engine.runs.store import Store


def work(kind, store, **request):
    job = Job("id", kind.name, "title", request)
    kind.work(job, store)
    return job


def test_an_experiment_runs_and_is_confirmed_from_its_own_copy_of_the_sets(design, sets, store):
    library, experiment = Library(store), Experiment.of(design, sets)
    library.add(experiment, sets)
    assert work(EXPERIMENT, store, key=experiment.id).note.startswith("12 of 12 runs")
    work(CONFIRMATION, store, key=experiment.id, response="gap")
    assert library.confirmation(experiment.id, "gap").best.levels["iterations"] == 300

    library.records(experiment.id).delete(experiment.id)
    assert experiment.id not in library.entries()
    assert (library.outcomes(experiment.id), library.confirmation(experiment.id, "gap")) == ({}, None)


def test_with_a_damaged_store_an_experiment_still_runs_and_says_that_it_is_not_kept(design, sets, tmp_path):
    store = Store(tmp_path)
    store.path.write_bytes(b"not a database" * 100)
    library, experiment = Library(store), Experiment.of(replace(design, seed=99), sets)
    library.add(experiment, sets)
    work(EXPERIMENT, store, key=experiment.id)
    assert library.fault
    assert not library.is_kept(experiment.id)
    assert library.entries()[experiment.id].done == 12
    library.records(experiment.id).delete(experiment.id)


def test_a_fresh_store_lists_the_shipped_design_and_finds_its_sets_by_content(shipped, sets, tmp_path):
    store = Store(tmp_path / "fresh")
    library = Library(store)
    assert (library.entries()[PAPER].experiment, library.outcomes(PAPER)) == shipped
    for name, cases in sets.items():
        assert library.sets(PAPER) == {}
        Catalogue(store).add([BenchmarkSet(f"my {name}", tuple(case.instance for case in cases))], "uploaded")
    assert list(library.sets(PAPER)) == ["a", "b"]
