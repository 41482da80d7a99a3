"""The server's memory over many solves."""

from collections.abc import Iterator
from pathlib import Path

import psutil

from engine.runs.results import ResultCache
from engine.runs.store import Store
from tests.browser.driver import Server

from .common import Row, await_plan, paste, small_list
from .wire import open_tab

_SOLVES_A_VISIT = 10
_MOST_GROWTH = 0.03  # over the last two fifths


def many_solves(folder: Path, quick: bool) -> Iterator[Row]:
    """Each visitor pastes a list of their own and tries ten bar lengths, so no answer comes from the cache."""
    visits, megabytes = 10 if quick else 100, []
    with Server(folder / "home") as server:
        for number in range(1, visits + 1):
            with open_tab(server) as tab:
                paste(tab, small_list(number))
                for step in range(1, _SOLVES_A_VISIT):
                    await_plan(tab)
                    tab.fill("Bar length", str(6000 + 10 * step))
                    tab.rerun()
                await_plan(tab)
            if number % (visits // 5) == 0:
                megabytes.append(psutil.Process(server.process.pid).memory_info().rss / 1e6)
        solved, _ = ResultCache(Store(server.home)).size()
    solves, growth = visits * _SOLVES_A_VISIT, megabytes[-1] / megabytes[-3] - 1
    yield Row(
        f"Memory after each {solves // 5} of {solves:,} solves by {visits} visitors",
        f"grows under {_MOST_GROWTH:.0%} over the last {2 * solves // 5}",
        f"{', '.join(f'{size:.0f}' for size in megabytes)} MB: {growth:+.1%}; {solved:,} results cached",
        growth < _MOST_GROWTH and solved >= solves,
    )
