"""From an order to a plan: each material is folded into integers, solved and arranged, and gets its tags back."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import partial
from threading import Event

from ..result import Progress
from ..runs.results import ResultCache
from ..setups import SetupProgress
from .buying import Ranking
from .material import MaterialSearch
from .order import ZERO, Order
from .parcels import fold_any
from .plan import MaterialPlan, Plan, RuleOfThumb

Watcher = Callable[[str, Progress | SetupProgress], None]  # is told the material and how far its search has come


def plan_order(
    order: Order,
    *,
    cache: ResultCache | None = None,
    workers: int = 1,
    race: bool = False,
    cancel: Event | None = None,
    watch: Watcher | None = None,
) -> Plan:
    """Plan every material. Once `cancel` is set, each takes the best plan found so far, so the plan is still whole.

    With `race` a hard material may use the idle workers, and the same seed may then give another plan.
    """
    cancel = cancel or Event()
    plan = partial(plan_material, order, cache=cache, cancel=cancel, watch=watch, race=workers if race else 1)
    if workers == 1 or len(order.materials) == 1:
        return Plan(order, tuple(map(plan, order.materials)))
    with ThreadPoolExecutor(workers) as pool:
        try:
            return Plan(order, tuple(pool.map(plan, order.materials)))
        except BaseException:  # Ctrl-C must not wait for the searches under way
            cancel.set()
            raise


def plan_material(
    order: Order,
    material: str,
    *,
    cache: ResultCache | None = None,
    cancel: Event | None = None,
    watch: Watcher | None = None,
    tidying: bool = True,
    race: int = 1,
) -> MaterialPlan:
    """Plan one material of an order. Without `tidying` only the cost is searched for."""
    ranking, cost_kind = Ranking(order, material), order.priced_stock(material)[1]
    folded, set_aside = fold_any(order, material, order.materials[material], ranking.stock)
    if folded is None:
        return MaterialPlan(material, (), tuple(set_aside), cost_kind, ZERO, ZERO, RuleOfThumb(ZERO, 0, ZERO, ZERO))
    search = MaterialSearch(order, material, folded, tidying, cancel)
    return ranking.undone(search.plan(set_aside, cache, watch and partial(watch, material), race))


def draft_plan(order: Order) -> Plan:
    """Return a plan at once, by the rule of thumb."""
    quick = Order(order.item_list, replace(order.settings, method="ffd", parameters={}))
    return Plan(quick, tuple(plan_material(quick, material, tidying=False) for material in quick.materials))
