import ctypes
from types import SimpleNamespace

import pytest
from numba.core.compiler_lock import global_compiler_lock

from engine.experiments import stopwatch, trial
from engine.runs import batch

WINDOWS_TICK = 0.015625


class Clocks:
    """Stands in for `time` and for kernel32. With a tick, the CPU clock is as coarse as on Windows."""

    def __init__(self, tick, counts_cycles):
        self.tick, self.counts_cycles, self.cpu, self.waited = tick, counts_cycles, 0.003, 0.0

    def thread_time(self):
        self.cpu += 1e-9
        return self.cpu // self.tick * self.tick if self.tick else self.cpu

    def perf_counter(self):
        self.cpu += 1e-6 * self.counts_cycles  # so that a spin ends
        return self.cpu + self.waited

    def QueryThreadCycleTime(self, _thread, count):
        self.cpu += 1e-8
        count.contents.value = round(3e9 * self.cpu)


@pytest.fixture
def seconds_of(design, sets, monkeypatch):
    """Return the seconds of a run of eight solves, each of which does `work` to the clocks."""

    def run(work, tick=0.0, counts_cycles=False):
        clocks = Clocks(tick, counts_cycles)

        def solve(*_, **__):
            work(clocks)
            return SimpleNamespace(cost=40, unplaced=(), seconds=0.0, stop="finished")

        monkeypatch.setattr(stopwatch, "time", clocks)
        monkeypatch.setattr(trial, "solve", solve)
        monkeypatch.setattr(batch, "solve", solve)
        windll = SimpleNamespace(kernel32=clocks) if counts_cycles else None
        monkeypatch.setattr(ctypes, "windll", windll, raising=False)
        stopwatch._cycle_clock.cache_clear()
        batch.rehearse.cache_clear()
        return trial.run_treatment(design, sets, {"alpha": 1e-6, "iterations": 20}).seconds

    yield run
    stopwatch._cycle_clock.cache_clear()
    batch.rehearse.cache_clear()


def spend(cpu, waiting=0.0):
    def work(clocks):
        clocks.cpu, clocks.waited = clocks.cpu + cpu, clocks.waited + waiting

    return work


@pytest.mark.parametrize("cpu", [0.0001, 0.003, 0.02])
def test_solves_are_timed_finely_where_the_cpu_clock_ticks(seconds_of, cpu):
    assert seconds_of(spend(cpu), WINDOWS_TICK) == pytest.approx(8 * cpu, abs=2e-6)


def test_on_windows_the_cycles_time_quick_solves_without_their_waits(seconds_of):
    seconds = seconds_of(spend(0.001, waiting=0.005), WINDOWS_TICK, counts_cycles=True)
    assert seconds == pytest.approx(8 * 0.001, rel=0.01)


def test_waiting_for_a_core_is_not_counted(seconds_of):
    assert seconds_of(spend(0.003, waiting=0.002)) == pytest.approx(8 * 0.003, abs=2e-6)
    assert seconds_of(spend(0.1, waiting=0.1), WINDOWS_TICK) == pytest.approx(8 * 0.1, abs=WINDOWS_TICK)


@pytest.mark.parametrize("tick", [0, WINDOWS_TICK])
def test_seconds_count_solving_but_not_compiling(seconds_of, tick):
    def compile_and_solve(clocks):
        with global_compiler_lock, global_compiler_lock:  # as numba holds it for a kernel and its callee
            clocks.cpu += 100
        clocks.cpu += 0.5

    assert seconds_of(compile_and_solve, tick) == pytest.approx(8 * 0.5, abs=2e-6)


def test_seconds_leave_out_what_a_methods_first_call_costs(seconds_of):
    costs = iter([100])
    assert seconds_of(lambda clocks: spend(next(costs, 0.5))(clocks)) == pytest.approx(8 * 0.5, abs=2e-6)
