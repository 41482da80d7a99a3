import math
import threading

import pytest

from engine import InputError, Instance, race, solve
from engine.exact import auto
from engine.exact.steps import Steps
from engine.race import racing, taking_a_core
from engine.runs.results import Run
from engine.search import Search

STUBBORN = Instance.from_items([3, 5, 7, 7, 7, 11], 20)  # no quick bound proves it
PATIENCE = 120  # never reached


@pytest.fixture(autouse=True)
def no_head_start(monkeypatch):
    monkeypatch.setattr(race, "_HEAD_START", 0)


@pytest.mark.parametrize("items", [[3, 5, 7, 7, 7, 11], [2, 2, 3, 3, 3, 3, 4, 4, 4, 6, 7, 7]])
def test_a_racers_packing_and_proof_end_the_leaders_run(monkeypatch, items):
    instance = Instance.from_items(items, 20 if len(items) == 6 else 12)
    expected = solve(instance).bins

    class IdleLeader(Steps):
        def run(self):
            while not isinstance(self._search, race.Racer):
                threading.Event().wait(0.01)
                self._effort.spend(0)
            super().run()

    monkeypatch.setattr(auto, "steps_for", IdleLeader)
    monkeypatch.setattr(auto, "greedy_packings", lambda instance, _: [solve(instance, "nfd").packing])
    result = solve(instance, race=2, time_limit=PATIENCE)
    assert (result.bins, result.stop) == (expected, "proved")


def test_a_racer_works_only_while_a_core_is_idle():
    leader, planner = Search(STUBBORN, 0, math.inf, race=2), Search(STUBBORN, 0, math.inf)
    working = threading.Event()

    def work(racer):
        while racer.running():
            working.set()

    with taking_a_core(leader), racing(leader, work):
        assert working.wait(PATIENCE)
        with taking_a_core(planner):
            while any(isinstance(search, race.Racer) for search in race._busy.copy()) or working.is_set():
                working.clear()
                threading.Event().wait(0.01)
            assert not working.wait(0.15)
        assert working.wait(PATIENCE)


def test_a_racers_error_reaches_the_leader():
    leader = Search(STUBBORN, 0, PATIENCE, race=2)
    with pytest.raises(ZeroDivisionError), racing(leader, lambda _: 1 / 0):
        while leader.running():
            threading.Event().wait(0.01)


def test_a_race_is_cached_apart_and_its_size_is_checked():
    assert Run(STUBBORN).key != Run(STUBBORN, race=2).key == Run(STUBBORN, race=3).key
    with pytest.raises(InputError, match="threads"):
        solve(STUBBORN, race=0)
