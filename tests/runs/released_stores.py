"""Stores as releases wrote them, each beside a JSON file of what it holds.

`python -m tests.runs.released_stores` writes the pair for the present schema version. Run it before a release
that adds a version. A pair that has been released is never written again: every later release must open it.
"""

import json
import tempfile
from datetime import date
from fractions import Fraction
from pathlib import Path
from threading import Event
from unittest.mock import patch

from engine import solve
from engine.benchmarks.catalogue import Catalogue
from engine.benchmarks.files import read_uploads
from engine.experiments.confirmation import confirm
from engine.experiments.design import Design, Factor
from engine.experiments.experiment import Experiment
from engine.experiments.library import Library
from engine.experiments.records import Records
from engine.experiments.references import as_cases
from engine.experiments.runner import complete, open_workers
from engine.orders.order import Order, Settings, Supply
from engine.orders.planner import plan_order
from engine.readers.items import Item, ItemList, Notation
from engine.readers.lists.meanings.memory import Recalled
from engine.readers.values.measures import Size
from engine.runs.jobs import JobKind, Jobs
from engine.runs.results import ResultCache, Run
from engine.runs.store import Store
from engine.shop.answers import Answers
from engine.shop.document import order_document, read_order_document
from engine.shop.figures import Figures
from engine.shop.floor import Floor
from engine.shop.jobs import PLAN
from engine.shop.purchases import Purchases
from engine.shop.rack import Rack
from engine.shop.rack.history import History
from engine.shop.rack.holdings import RackSaw
from engine.shop.revisions import Revisions
from engine.shop.saved import SavedPlans
from engine.version import solver_version
from tests.shop.racks import held, rack_of, released

FOLDER = Path(__file__).with_name("stores")

_ORDER = Order(
    ItemList(
        (
            Item(Fraction(2400), 5, "Träger", "IPE 100", 2),
            Item(Fraction("745.5"), 8, "=2*4*8", "IPE 100", 3),
            Item(Fraction(1800), 3, "Post", "SHS 60", 4),
            Item(Fraction(9000), 1, "Too long", "SHS 60", 5),
        ),
        Notation("mm"),
        "gate.xlsx",
    ),
    Settings(
        (
            Supply(Fraction(6000), None, Fraction("41.5")),
            Supply(Fraction(7500), 1, Fraction(50)),
            Supply(Fraction(1900), 1, None, "SHS 60", True),
        ),
        kerf=Fraction("3.2"),
        trim=Fraction(10),
        keep=Fraction(500),
    ),
)
_UPLOAD = b"2\nfirst\n10.0 6 3\n4.5\n4.5\n3.5\n3.5\n2\n2\nsecond\n20 6 3\n3\n5\n7\n7\n7\n11\n"


def fill(store):
    """Put in a saved plan, an uploaded set, a cached result, a confirmed experiment and an interrupted job."""
    SavedPlans(store).save(plan_order(_ORDER), "Gate für Hof 3")
    (uploaded,) = read_uploads([("shop.txt", _UPLOAD)])
    Catalogue(store).add([uploaded], "uploaded")
    ResultCache(store).save([(Run(uploaded.instances[0]), solve(uploaded.instances[0]))])

    sets = as_cases([uploaded])
    design = Design("augnn", (Factor("alpha", (1e-6, 0.1)), Factor("iterations", (1, 50))), replicates=2)
    experiment = Experiment.of(design, sets)
    Records(store).add(experiment, sets)
    with open_workers() as workers:
        complete(experiment, Records(store), workers)
        best = {"alpha": 0.1, "iterations": 50}
        confirmation = confirm(design, Records(store).sets(experiment.id), best, workers, lambda _: None, Event())
    Library(store).add_confirmation(experiment.id, "gap", confirmation)

    jobs = Jobs(store)
    jobs.submit(JobKind(PLAN.name, PLAN.lane, lambda job, _: job.cancel.wait()), order_document(_ORDER), "gate")
    jobs.close()
    _fill_the_shop(store)


def _fill_the_shop(store):
    """A rack with a saw and another name, an answer on columns, and a plan that is revised for a spoiled piece."""
    rack, floor = rack_of(store), Floor(store)
    rack.set_saw(RackSaw(Size(Fraction(1, 8), "in", "fractions"), most_pieces=9))
    rack.remember("Rohr", "Tube")
    Answers(store).remember({'["wood", "length"]': Recalled({"material_column": "A"}, frozenset({(2, "number")}))})
    plan_id, plan = released(store, (2600, 4, "Rail", "Rohr"), (2400, 1, "Post", "Flat"), name="Fence")
    floor.tick(plan_id, [1])
    floor.mark(plan_id, plan, 1, 0)
    rest = Revisions(store).remainder(plan_id)
    floor.tick(Revisions(store).release(rest, plan_order(rest.order)).id, [2])


def contents(store, solver):
    """Read everything back as the pages do, into plain JSON. `solver` is the version that wrote the cache."""
    plans, catalogue = SavedPlans(store), Catalogue(store)
    (saved,) = plans.search("trager")
    (uploaded,) = [catalogue.load(entry.name) for entry in catalogue.entries() if entry.source == "uploaded"]
    with patch("engine.runs.results.solver_version", lambda: solver):
        (result,) = ResultCache(store).load([Run(uploaded.instances[0])])
    (job,) = Jobs(store).unfinished(PLAN)
    found = {
        "solver": solver,
        "plan": [saved.id, saved.name, saved.saved, saved.answer, *_plan(plans.load(saved.id))],
        "set": [uploaded.name, *map(_instance, uploaded.instances)],
        "result": [result.cost, result.lower_bound, result.stop, result.seconds, result.bins],
        "experiment": _experiment(store),
        "job": [job.id, job.state, job.title, _order(read_order_document(job.request))],
    }
    found |= {"shop": _shop(store)} if Rack(store).names() else {}  # from version 2 on
    return json.loads(json.dumps(found, default=str))


def _shop(store):
    rack, plans, floor = Rack(store), SavedPlans(store), Floor(store)
    revisions, figures = plans.revisions(plans.search("fence")[0].id), Figures(store)
    works = [floor.work(entry.id) for entry in revisions]
    return {
        "rack": [held(store), rack.saw().document, rack.view(["rohr"]).materials["rohr"].name],
        "answers": {header: dict(recalled.choices) for header, recalled in Answers(store).recall().items()},
        "history": [event.text for event in History(store).events()],
        "work": [[work.entry.state, list(work.cut), list(work.spoiled)] for work in works],
        "plans": [[*_plan(plans.load(entry.id)), dict(floor.rest_numbers(entry.id))] for entry in revisions],
        "whole order": _order(plans.order(revisions[-1].id)),
        "figures": [figures.sums("week", date.min, "mm"), [[p.material, p.bars] for p in Purchases(store).to_buy()]],
    }


def _instance(instance):
    return [instance.name, instance.unit, instance.capacity, instance.sizes.tolist(), instance.counts.tolist()]


def _order(order):
    settings = order.settings
    return {
        "list": [order.item_list.name, order.notation.unit],
        "items": [[item.size, item.quantity, item.label, item.material] for item in order.item_list.items],
        "stock": [[each.size, each.count, each.price, each.material, each.offcut] for each in settings.stock],
        "settings": [settings.kerf, settings.trim, settings.keep, settings.method, settings.seed, settings.time_limit],
    }


def _plan(plan):
    yield _order(plan.order)
    for part in plan.materials:
        yield {
            "material": [part.material, part.cost, part.lower_bound],
            "patterns": [
                [pattern.stock.size, pattern.bars, pattern.rest, pattern.reusable]
                + [[piece.size, piece.copies, piece.labels] for piece in pattern.pieces]
                for pattern in part.patterns
            ],
            "unplaced": [[left.size, left.quantity, left.label] for left in part.unplaced],
        }


def _experiment(store):
    library = Library(store)
    ((experiment, created, done),) = Records(store).entries()
    design, outcomes = experiment.design, library.outcomes(experiment.id)
    return {
        "entry": [experiment.id, experiment.solver, created, done],
        "design": [design.method, design.factors, design.replicates, design.seed, design.time_limit],
        "runs": [[run.levels, run.replicate, *outcomes[run.number][:4]] for run in design.runs()],
        "sets": {name: [_instance(c.instance) for c in cases] for name, cases in library.sets(experiment.id).items()},
        "is confirmed": library.confirmation(experiment.id, "gap") is not None,
    }


def main():
    with tempfile.TemporaryDirectory() as home:
        store = Store(Path(home))
        fill(store)
        target = FOLDER / f"version-{store.version()}.sqlite3"
        store.copy_to(target)
        lines = [f" {json.dumps(key)}: {json.dumps(part)}" for key, part in contents(store, solver_version()).items()]
        target.with_suffix(".json").write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8")
    print(target)


if __name__ == "__main__":
    main()
