"""What the timing scripts share: timers, peak memory, a Markdown table and a line on the machine."""

import os
import platform
import subprocess
import sys
import time
from collections.abc import Callable, Iterable, Sequence
from importlib.metadata import version
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]

# Linux's ru_maxrss starts from the parent's peak, so the process's own high-water mark is read where there is one.
_PRINT_PEAK_BYTES = """
import pathlib, resource
status = pathlib.Path("/proc/self/status")
if status.exists():
    print(1024 * int(status.read_text().partition("VmHWM:")[2].split()[0]))
else:
    print(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss)
"""


def best_of(work: Callable[[], object], runs: int = 3, clock: Callable[[], float] = time.perf_counter) -> float:
    """Return the least seconds that `work` takes in `runs` calls. Pass `time.thread_time` for CPU time."""
    seconds = []
    for _ in range(runs):
        started = clock()
        work()
        seconds.append(clock() - started)
    return min(seconds)


def peak_megabytes(code: str) -> float:
    """Run Python `code` in a fresh process in the checkout, and return its peak resident memory (Linux, macOS)."""
    command = [sys.executable, "-c", code + _PRINT_PEAK_BYTES]
    output = subprocess.run(command, cwd=ROOT, check=True, stdout=subprocess.PIPE, text=True).stdout
    return int(output.split()[-1]) / 1e6


def duration(seconds: float) -> str:
    """Write a time to three digits, in s or ms."""
    if seconds >= 100:
        return f"{seconds:,.0f} s"
    return f"{seconds:.3g} s" if seconds >= 0.9995 else f"{1000 * seconds:.3g} ms"


def verdict(met: bool) -> str:
    """Return the cell that says whether a target is met."""
    return "met" if met else "**missed**"


def print_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Print a Markdown table, each row as soon as `rows` yields it."""
    print(f"| {' | '.join(header)} |\n|{'---|' * len(header)}", flush=True)
    for row in rows:
        print(f"| {' | '.join(map(str, row))} |", flush=True)


def machine(*packages: str) -> str:
    """Describe the hardware, and the versions of Python, numpy, numba and `packages`."""
    versions = ", ".join(f"{name} {version(name)}" for name in ("numpy", "numba", *packages))
    return (
        f"{_processor()}, {os.cpu_count()} cores, {platform.system()}; Python {platform.python_version()}, {versions}."
    )


def _processor() -> str:
    listing = Path("/proc/cpuinfo")
    for line in listing.read_text().splitlines() if listing.exists() else []:
        if line.startswith("model name"):
            return line.partition(":")[2].strip()
    return platform.processor() or platform.machine()
