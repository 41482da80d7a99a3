"""Time the planner: 30 orders against packingsolver, the typical order, and a list of 100,000 rows.

    python -m benchmarks.orders [rival] [typical] [long] [--time-limit 2] [--quick]

`rival` needs packingsolver, and so Python 3.12. It takes up to twice the time limit for each order.
"""

import argparse
import math
import random
import statistics
import tempfile
import time
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from engine.orders.order import Order
from engine.orders.plan import MaterialPlan
from engine.orders.planner import plan_order

from .harness import duration, machine, peak_megabytes, print_table, verdict
from .rival import solve_rival, use_one_core
from .seeded_orders import instance_of, thirty_orders, typical_orders

Row = Sequence[object]

_SOLVE_COMMAND = """
import contextlib, os
from engine.cli import main
with open(os.devnull, "w") as nowhere, contextlib.redirect_stdout(nowhere), contextlib.redirect_stderr(nowhere):
    assert main({!r}) == 0
"""


def timed_plan(order: Order, time_limit: float) -> tuple[MaterialPlan, float]:
    """Return an order's plan, and the seconds from its list to its labelled patterns."""
    order = replace(order, settings=replace(order.settings, time_limit=time_limit))
    started = time.perf_counter()
    (part,) = plan_order(order).materials
    return part, time.perf_counter() - started


def against_rival(orders: Sequence[Order], time_limit: float, summary: list[Row]) -> Iterator[Row]:
    """Yield a row for each order, and add the verdict to `summary`. Costs are in the instance's price steps."""
    dearer = cheaper = proved = rival_proved = 0
    for order in orders:
        instance = instance_of(order)
        part, seconds = timed_plan(order, time_limit)
        first = order.priced_stock("")[0][0]
        cost = math.inf if part.unplaced else int(part.cost / (first.price or 1) * instance.stock[0].price)
        rival = solve_rival(instance, time_limit)
        dearer, cheaper = dearer + (cost > rival.cost), cheaper + (cost < rival.cost)
        proved, rival_proved = proved + part.proven, rival_proved + rival.proven
        shape = (len(instance.sizes), f"{instance.item_count:,}", len(instance.stock))
        ours = (f"{cost:,}{'*' * part.proven}", duration(seconds))
        yield (
            *shape,
            *ours,
            f"{rival.cost:,}{'*' * rival.proven}",
            duration(rival.seconds),
            verdict(cost <= rival.cost),
        )
    baseline = f"packingsolver proves {rival_proved}"
    result = f"{dearer} dearer, {cheaper} cheaper, {proved} proved"
    summary.append(
        (f"{len(orders)} orders, {time_limit:g} s each", baseline, "none dearer", result, verdict(not dearer))
    )


def typical(orders: Sequence[Order]) -> Row:
    """Return the row for orders of 50 sizes and one stock. One that is not proved counts as endless."""
    runs = [timed_plan(order, 10) for order in orders]
    seconds = [taken if part.proven else math.inf for part, taken in runs]
    median, quick = statistics.median(seconds), sum(taken < 1 for taken in seconds)
    result = f"median {duration(median)}; {quick} of {len(runs)} proved in under 1 s"
    return "Typical order: 50 sizes, one stock", "", "proved in under 1 s", result, verdict(median < 1)


def long_list(rows: int, time_limit: float) -> Iterator[Row]:
    """Yield the rows for the whole command, from its start to its JSON, on a list and on a tenth of it."""
    with tempfile.TemporaryDirectory() as folder:
        _, tenth, whole = (_run_command(Path(folder), count, time_limit) for count in (100, rows // 10, rows))
        start = _run_command(Path(folder), 1, time_limit, "ffd")[0]
        small, large = (_run_command(Path(folder), count, time_limit, "ffd")[0] - start for count in (rows // 10, rows))
    (seconds, megabytes), most = whole, 10 + time_limit
    name, baseline = f"{rows:,} rows", f"{rows // 10:,} rows: "
    yield (
        f"{name}, time",
        baseline + duration(tenth[0]),
        f"under {most:g} s",
        duration(seconds),
        verdict(seconds < most),
    )
    yield (
        f"{name}, memory",
        f"{baseline}{tenth[1]:.0f} MB",
        "under 1 GB",
        f"{megabytes:.0f} MB",
        verdict(megabytes < 1e3),
    )
    ratio = large / max(small, 1e-3)
    result = f"{duration(large)}, {ratio:.1f} times"
    yield f"{name}, by FFD, less the start", baseline + duration(small), "about 10 times", result, verdict(ratio < 15)


def _run_command(folder: Path, rows: int, time_limit: float, method: str = "auto") -> tuple[float, float]:
    """Return the seconds and the peak megabytes of `solve` on a list in which every row has a label of its own."""
    draw, path = random.Random(rows), folder / f"{rows}.csv"
    lines = (f"Part {row},{draw.randrange(2000, 30000) / 10},{draw.randint(1, 5)}\n" for row in range(rows))
    path.write_text("Label,Length (mm),Quantity\n" + "".join(lines), encoding="utf-8")
    flags = f"--stock 6000 --kerf 3 --method {method} --time-limit {time_limit} --json --no-cache".split()
    started = time.perf_counter()
    megabytes = peak_megabytes(_SOLVE_COMMAND.format(["solve", str(path), *flags]))
    return time.perf_counter() - started, megabytes


def main() -> None:
    """Print the tables."""
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("parts", nargs="*", default=["rival", "typical", "long"], help="rival, typical or long")
    parser.add_argument("--time-limit", type=float, default=2.0)
    parser.add_argument("--quick", action="store_true", help="a few orders and a short list, to see that it runs")
    options = parser.parse_args()
    every = 10 if options.quick else 1

    use_one_core()
    for order in thirty_orders()[::7]:  # compile the kernels
        timed_plan(order, 0.2)
    summary: list[Row] = []
    if "rival" in options.parts:
        header = ("Sizes", "Pieces", "Stock sizes", "Our cost", "Time", "packingsolver's", "Time", "Not dearer")
        print_table(header, against_rival(thirty_orders()[::every], options.time_limit, summary))
        print("\nA cost with * is proved least.\n")
    if "typical" in options.parts:
        summary.append(typical(typical_orders()[::every]))
    if "long" in options.parts:
        summary += long_list(100_000 // every, options.time_limit)
    print_table(("Case", "Baseline", "Target", "Result", ""), summary)
    print(f"\n{machine(*['packingsolver'] * ('rival' in options.parts))}")


if __name__ == "__main__":
    main()
