"""Whether a shop's pages and ticks stay quick as its store grows: `python -m benchmarks.shop`, about two minutes.

The stores are filled as a shop fills them: an import, then a year of plans that are released and ticked. Of every
ten plans one stays a draft and one is half cut. Pages are opened over the websocket, on the two stores in turn.
"""

import argparse
import random
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from fractions import Fraction
from functools import partial
from pathlib import Path
from statistics import median
from unittest.mock import patch

from engine.exports.wording import Wording
from engine.limits import MAX_STOCK_SIZES
from engine.orders.order import Order, Settings
from engine.orders.plan import Plan
from engine.orders.planner import plan_order
from engine.readers.items import Item, ItemList, Notation
from engine.readers.stock.rows import StockList, StockRow
from engine.readers.values.measures import Size
from engine.runs.store import Store
from engine.shop.floor import Floor
from engine.shop.matching import match_rack
from engine.shop.rack import Rack
from engine.shop.saved import SavedPlans
from tests.browser.driver import Server

from .harness import duration, machine, print_table, verdict
from .load.wire import open_tab

_YEAR = 364 * 24 * 3600
_TICKS = 60
_PAGES = {"Stock": "stock", "Saved plans": "saved", "Overview": "figures"}


def stock(names: list[str], offcuts: int, rng: random.Random) -> StockList:
    """Return two sizes to buy of each material, and offcuts spread over them."""
    rows = [StockRow(n, Size(Fraction(s), "mm"), None, Fraction(p)) for n in names for s, p in ((6000, 30), (7500, 37))]
    lengths = rng.sample(range(5000, 40_000), offcuts)
    rows += [StockRow(rng.choice(names), Size(Fraction(n, 10), "mm"), 1, offcut=True) for n in lengths]
    return StockList(tuple(rows))


def plan_from_the_rack(store: Store, items: list[Item], method: str = "ffd") -> Plan:
    """Plan with what the rack has free."""
    matched = match_rack(ItemList(tuple(items), Notation("mm"), "order"), Rack(store))
    settings = Settings(matched.stock, Fraction(3), keep=Fraction(500), method=method, time_limit=5)
    return plan_order(Order(matched.item_list, settings))


def fill(store: Store, materials: int, offcuts: int, plans: int) -> None:
    """Live a year, and end it with so many offcuts in the rack."""
    rng, now = random.Random(1), time.time()
    names = [f"SHS {20 + 10 * (n // 5)}x{20 + 10 * (n // 5)}x{2 + n % 5}" for n in range(materials)]
    Rack(store).replace(stock(names, materials, rng))
    for number in range(plans):
        items = [
            Item(Fraction(rng.randrange(300, 3500, 5)), rng.randint(1, 4), f"P{number}-{place}", material)
            for material in rng.sample(names, 2)
            for place in range(4)
        ]
        plan = plan_from_the_rack(store, items)
        with patch("time.time", return_value=now - _YEAR * (1 - number / plans)):
            if number % 10 == 0:
                SavedPlans(store).save(plan, f"Order {number}")
            else:
                entry = Floor(store).release_new(plan, f"Order {number}")
                Floor(store).tick(entry.id, range(1, 1 + entry.bars // (2 if number % 10 == 1 else 1)))
    while (missing := offcuts - Rack(store).totals().offcuts) > 0:
        Rack(store).add(stock(names, missing, rng))


def _in_turn(works: list[Callable[[], object]], runs: int) -> list[float]:
    """Return each work's median seconds. They take turns, so that a busy moment slows all alike."""
    seconds: list[list[float]] = [[] for _ in works]
    for _ in range(runs):
        for work, taken in zip(works, seconds, strict=True):
            started = time.perf_counter()
            work()
            taken.append(time.perf_counter() - started)
    return list(map(median, seconds))


def _open(server: Server, page: str) -> None:
    with open_tab(server, page):
        pass


def _ticker(store: Store) -> Callable[[], object]:
    """Return a function that ticks the next bar of a new plan. Each bar is counted, and leaves an offcut."""
    Rack(store).add(StockList((StockRow("Ticked", Size(Fraction(6000), "mm"), _TICKS),)))
    plan = plan_from_the_rack(store, [Item(Fraction(5000), _TICKS, "", "Ticked")])
    plan_id, bars = Floor(store).release_new(plan, "Ticked").id, iter(range(1, _TICKS + 1))
    return lambda: Floor(store).tick(plan_id, [next(bars)])


def _rows(empty: Store, tenth: Store, whole: Store, runs: int) -> Iterator[list[str]]:
    def row(name: str, against: str, small: float, large: float) -> list[str]:
        return [
            name,
            duration(large),
            f"{duration(small)} on {against}",
            f"{large / small:.2f}",
            verdict(large <= 2 * small),
        ]

    with ExitStack() as running:
        servers = [running.enter_context(Server(store.folder)) for store in (tenth, whole)]
        for name, page in _PAGES.items():
            works: list[Callable[[], object]] = [partial(_open, server, page) for server in servers]
            _in_turn(works, 1)  # the first visit imports the page's modules
            yield row(name, "a tenth", *_in_turn(works, runs))
    yield row("A tick", "an empty store", *_in_turn([_ticker(empty), _ticker(whole)], _TICKS))


def _many_offcuts(store: Store) -> str:
    rng, offcuts = random.Random(2), 4 * MAX_STOCK_SIZES
    Rack(store).add(stock(["Crowded"], offcuts, rng))
    items = [Item(Fraction(rng.randrange(300, 5000, 5)), rng.randint(1, 6), "", "Crowded") for _ in range(50)]
    plan = plan_from_the_rack(store, items, "auto")
    said = " ".join([Wording(plan.order).answer(plan), *plan.notes])
    return f"One material with {offcuts:,} offcuts, each of another length: {said}"


def main() -> None:
    """Print the table."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--materials", type=int, default=200)
    parser.add_argument("--offcuts", type=int, default=5000)
    parser.add_argument("--plans", type=int, default=2000)
    parser.add_argument("--runs", type=int, default=15, help="visits to each page")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        empty, tenth, whole = (Store(Path(folder, name)) for name in ("empty", "tenth", "whole"))
        fill(tenth, options.materials // 10, options.offcuts // 10, options.plans // 10)
        fill(whole, options.materials, options.offcuts, options.plans)
        print(f"{options.materials:,} materials, {Rack(whole).totals().offcuts:,} offcuts, {options.plans:,} plans.\n")
        print_table(["What", "Takes", "Against", "Ratio", "Within twice"], _rows(empty, tenth, whole, options.runs))
        print(f"\n{_many_offcuts(empty)}\n\n{machine('streamlit')}")


if __name__ == "__main__":
    main()
