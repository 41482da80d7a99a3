"""Mitred orders: the stock that nesting saves, the share that is proved, and the time beside the same order cut square.

python -m benchmarks.mitres [--orders 8] [--time-limit 10] [--each] [--no-large]
"""

import argparse
import random
import statistics
import time
from collections.abc import Iterator
from typing import Any, NamedTuple

import engine
from engine.warmup.kernels import STAGES

from .harness import duration, machine, peak_megabytes, print_table, verdict

_LARGE = 50_000  # pieces
_MOST_MEGABYTES = 1000
_GRACE = 0.5  # seconds past the limit


class Trade(NamedTuple):
    """What one trade's orders are like. Its angles are counted from square."""

    sizes: int
    lengths: tuple[int, int]
    quantities: tuple[int, ...]
    ends: tuple[tuple[float, float], ...]
    stock: tuple[str, ...]
    depth: int
    turns: tuple[str, ...]
    kerf: float = 3


_FRAMES = ((45, 45), (45, 45), (45, 45), (45, 0), (0, 0))
_ROOFS = tuple((left, right) for left in (0, 22.5, 30, 45, 60) for right in (-30, 22.5, 45, 67.5))
_BRACES = ((35, -35), (55, -35), (45, -30), (30, 60), (0, 35), (40, -40))
_TURNS = ("roll", "any", "none", "spin", "swap")
TRADES = {
    "a week of windows": Trade(60, (450, 2200), (2, 4, 4, 6, 8, 12), _FRAMES, ("6500",), 70, ("roll", "any"), 4.5),
    "a series of sashes": Trade(25, (400, 1600), (80, 160, 320), _FRAMES, ("6000",), 80, _TURNS, 4),
    "picture frames": Trade(40, (150, 700), (2, 4, 8, 20), _FRAMES[:1], ("3000",), 30, _TURNS),
    "roof trusses": Trade(45, (900, 4200), (6, 12, 24), _ROOFS, ("5400",), 145, ("any", "spin")),
    "a hall's bracing": Trade(90, (1500, 7000), (1, 2, 2, 4), _BRACES, ("12000",), 240, _TURNS),
    "braces in priced lengths": Trade(
        20, (900, 4000), (2, 4, 6), _BRACES, ("6000::161", "7500::198", "8000:4:205"), 200, _TURNS
    ),
}


class Timed(NamedTuple):
    """One material's line of JSON, and the CPU seconds of its whole plan."""

    record: dict[str, Any]
    seconds: float


def rows_of(trade: Trade, seed: int) -> list[dict[str, Any]]:
    """Return a seeded list."""
    draw, rows = random.Random(seed), []
    for number in range(trade.sizes):
        left, right = draw.choice(trade.ends)
        size = {"Mark": f"P{number}", "Length (mm)": draw.randint(*trade.lengths)}
        rows.append(size | {"Quantity": draw.choice(trade.quantities), "Left angle": left, "Right angle": right})
    return rows


def planned(trade: Trade, seed: int, time_limit: float, is_mitred: bool = True) -> Timed:
    """Plan a seeded order, or the same lengths with every cut square."""
    options: dict[str, Any] = {"reading": ["--carry-column", "D+E"]}
    if is_mitred:
        options = {"angle_columns": "D,E", "square": 0, "depth": trade.depth}
        options["turns"] = trade.turns[seed % len(trade.turns)]
    rows, started = rows_of(trade, seed), time.process_time()
    plan = engine.plan(rows, trade.stock, kerf=trade.kerf, time_limit=time_limit, **options)
    seconds = time.process_time() - started
    return Timed(plan.materials[0], seconds)


def large_trade(sizes: int) -> Trade:
    """Return windows with 50,000 pieces in so many rows."""
    return TRADES["a week of windows"]._replace(sizes=sizes, quantities=(_LARGE // sizes,))


def _trade_rows(orders: int, time_limit: float, each: bool) -> Iterator[list[str]]:
    for name, trade in TRADES.items():
        pairs = [(planned(trade, seed, time_limit), planned(trade, seed, time_limit, False)) for seed in range(orders)]
        for seed, (mitred, square) in enumerate(pairs if each else ()):
            shown = (mitred.record[key] for key in ("turns", "cost", "lower_bound", "setups"))
            print(name, seed, *shown, duration(mitred.seconds), square.record["cost"], square.record["setups"])
        savings = [float(1 - mitred.record["cost"] / square.record["cost"]) for mitred, square in pairs]
        yield [
            name,
            f"{statistics.median(savings):.1%}",
            f"{min(savings):.1%} to {max(savings):.1%}",
            f"{sum(mitred.record['proven'] for mitred, _ in pairs)} of {orders}",
            duration(statistics.median(mitred.seconds for mitred, _ in pairs)),
            duration(statistics.median(square.seconds for _, square in pairs)),
        ]


def _large_rows(time_limit: float) -> Iterator[list[str]]:
    for sizes in (200, 2000, _LARGE):
        (record, seconds), imports = planned(large_trade(sizes), 0, time_limit), "from benchmarks.mitres import *\n"
        megabytes = peak_megabytes(f"{imports}planned(large_trade({sizes}), 0, {time_limit})")
        is_met = record["seconds"] <= time_limit + _GRACE and megabytes <= _MOST_MEGABYTES
        times = duration(float(record["seconds"])), duration(seconds)
        bars = f"{record['cost']:,}", f"{record['lower_bound']:,}"
        yield [f"{sizes:,}", *bars, *times, f"{megabytes:.0f} MB", verdict(is_met)]


def main() -> None:
    """Print the tables."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--orders", type=int, default=8, help="of each trade")
    parser.add_argument("--time-limit", type=float, default=10)
    parser.add_argument("--each", action="store_true", help="print a line for each order")
    parser.add_argument("--no-large", action="store_true", help="leave out the orders of 50,000 pieces")
    options = parser.parse_args()
    for stage in ("programme", "first packings", "branching", "set-ups of large orders", "mitres"):
        STAGES[stage]()
    print(machine(), "Times are medians of CPU time. A saving below zero is stock that square cuts overlook.\n")
    header = ("Orders", "Saved against square cuts", "Range", "Proved", "Time", "Time, cut square")
    print_table(header, _trade_rows(options.orders, options.time_limit, options.each))
    if not options.no_large:
        print(f"\nWindows with {_LARGE:,} pieces:\n")
        header_of_large = ("Rows", "Bars", "Bound", "Search", "With reading and laying out", "Memory", "Target")
        print_table(header_of_large, _large_rows(options.time_limit))


if __name__ == "__main__":
    main()
