"""The one entry point."""

import math
from collections.abc import Callable, Mapping
from numbers import Integral, Real
from threading import Event

from .errors import InputError, MethodError
from .limits import DEFAULT_TIME_LIMIT, MAX_SEED, MAX_TIME_LIMIT, MAX_WORKERS
from .methods import Method, find_method
from .model import Instance, Packing
from .race import taking_a_core
from .result import Progress, Result
from .search import Search


def solve(
    instance: Instance,
    method: str | Method = "auto",
    *,
    parameters: Mapping[str, object] | None = None,
    seed: int = 0,
    time_limit: float = DEFAULT_TIME_LIMIT,
    cancel: Event | None = None,
    on_progress: Callable[[Progress], None] | None = None,
    race: int = 1,
) -> Result:
    """Pack `instance`, and return the best packing found with a bound on how good it is.

    The run ends within half a second of `time_limit` or of `cancel` being set. When it ends by
    itself, the same seed gives the same packing. Time spent compiling kernels is not counted.

    With `race` above 1, `auto` adds threads while fewer than that many are solving in this process.
    The packing may then differ from run to run.
    """
    chosen = method if isinstance(method, Method) else find_method(method)
    settings = chosen.settings(parameters or {})
    check_run(seed, time_limit, race)
    chosen.check(instance)
    run = chosen.run

    search = Search(instance, int(seed), float(time_limit), cancel, on_progress, int(race))
    if instance.item_count:
        with taking_a_core(search):
            run(search, **settings)
    else:
        search.offer(Packing.from_patterns(instance, []))
    search.record()
    assert search.packing is not None, f"{chosen.name} returned without a packing"
    return Result(
        instance=search.instance,
        packing=search.packing,
        method=chosen.name,
        lower_bound=search.lower_bound,
        bound_by=search.bound_by,
        stop=search.stop,
        seconds=search.history[-1].seconds,
        seed=search.seed,
        parameters=settings,
        certificate=search.certificate,
        history=tuple(search.history),
        unplaced=search.unplaced,
        notes=tuple(search.notes),
        undecided=search.undecided,
        unplaced_types=search.unplaced_types,
    )


def whole_cost(result: Result) -> int:
    """Return a cost that can be compared with others. A packing that leaves items out has none."""
    if left := sum(count for _, count in result.unplaced):
        raise MethodError(f"{result.method} ran out of stock, and left {left:,} of the items out.")
    return result.cost


def check_run(seed: object, time_limit: object, race: object = 1) -> None:
    """Refuse a seed, a time limit or a number of racing threads that is out of range."""
    if not isinstance(race, Integral) or not 1 <= int(race) <= MAX_WORKERS:
        raise InputError(f"A race may have 1 to {MAX_WORKERS} threads, not {race}.")
    if not isinstance(seed, Integral) or not 0 <= int(seed) <= MAX_SEED:
        raise InputError(f"The seed must be a whole number from 0 to {MAX_SEED}, not {seed}.")
    if not isinstance(time_limit, Real) or math.isnan(time_limit) or not 0 < float(time_limit) <= MAX_TIME_LIMIT:
        raise InputError(f"The time limit must be above 0 and at most {MAX_TIME_LIMIT:,.0f} seconds, not {time_limit}.")
