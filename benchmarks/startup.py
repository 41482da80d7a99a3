"""Time the dashboard in a real browser: `python -m benchmarks.startup`. It needs Playwright and Chromium."""

import tempfile
import time
from pathlib import Path
from typing import Any

from engine.warmup.background import WarmUp
from tests.browser.driver import Server, chromium, new_page, open_analysis, visit, wait_until_idle

from .harness import duration, print_table, verdict

_FIRST_RESULT = "/Gap so far|A gap is the bins/.test(document.body.innerText)"  # of a live job, or a finished one


def measure() -> tuple[float, float]:
    """Return the seconds from starting a server to its first result, and those for a cached Benchmarks page.

    The first has compiled kernels but an empty store, and ends when the page states its first gaps. The second
    is a click on the page's link in an open browser, until its answer and charts are there.
    """
    _compile_kernels()
    with tempfile.TemporaryDirectory() as folder, chromium() as browser:
        page = new_page(browser)
        with Server(Path(folder, "compiling")) as server:
            visit(page, f"{server.url}/benchmarks")
        page = new_page(browser)
        started = time.perf_counter()
        with Server(Path(folder, "timed"), BINSIGHT_WARM_UP="1") as server:
            page.goto(f"{server.url}/benchmarks")
            page.wait_for_function(_FIRST_RESULT)
            first_result = time.perf_counter() - started
            visit(page, f"{server.url}/benchmarks")
            return first_result, min(_reopen(page) for _ in range(3))


def _compile_kernels() -> None:
    """Do what a server's very first start does, unless one has."""
    warm_up = WarmUp()
    warm_up.start()
    while warm_up.is_first:
        time.sleep(0.1)


def _reopen(page: Any) -> float:
    open_analysis(page, "Bins")
    page.get_by_text("Merge equal bins").wait_for()
    wait_until_idle(page)
    started = time.perf_counter()
    open_analysis(page, "Benchmarks")
    page.wait_for_function(
        "document.body.innerText.includes('Runs as CSV') && document.querySelector('.scatterlayer .point')"
    )
    return time.perf_counter() - started


def main() -> None:
    """Print both times beside their targets."""
    works = ("Start to first result, compiled kernels cached", "A cached Benchmarks page")
    rows = [
        (work, f"under {target} s", duration(seconds), verdict(seconds < target))
        for work, target, seconds in zip(works, (5, 1), measure(), strict=True)
    ]
    print_table(("Work", "Target", "Result", ""), rows)


if __name__ == "__main__":
    main()
