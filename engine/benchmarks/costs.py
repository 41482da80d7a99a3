"""What each method would have cost, and the runs that have no packing, as tables of text."""

import pandas as pd

from .scope import Scope
from .tables import instance_table
from .wording import amount_text, gap_text
from .work import CANNOT_TAKE, FAILED, Miss

COSTS_NOTE = (
    "Each row counts the instances that its method packed, so compare costs only between rows that packed the same. "
    "Offcuts on hand count at their own price, or as nothing. In bars, a cheaper size is a share of the dearest."
)


def cost_table(scope: Scope, methods: tuple[str, ...]) -> pd.DataFrame:
    """Return a row for each method: how many instances it packed and missed, and its cost and gap on those packed."""
    instances, rows = instance_table(scope.ended), []
    for method in methods:
        packed = instances[instances["method"] == method]
        row = {"Method": method, "Packed": f"{len(packed):,} of {scope.planned:,}"}
        for state in (CANNOT_TAKE, FAILED):
            places = {(miss.set, miss.instance) for miss in scope.misses if (miss.method, miss.stop) == (method, state)}
            row[state.capitalize()] = f"{len(places):,}" if places else ""
        if len(packed):
            in_money = bool(packed["in_money"].any())
            cost = amount_text(packed["cost"].sum(), in_money)
            is_whole = len(packed) == scope.planned
            row["Cost" if in_money else "Bars"] = cost if is_whole else f"{cost}, for only {len(packed):,}"
            row["Gap"] = gap_text(packed["gap"].sum(), bool(packed["from_bound"].any()), in_money)
        rows.append(row)
    table = pd.DataFrame(rows).fillna("")
    return table.loc[:, (table != "").any()]


def miss_table(scope: Scope) -> pd.DataFrame:
    """Return a row for each run that has no packing, with the reason."""
    titles = {"instance": "Instance", "method": "Method", "stop": "Result", "failure": "Why", "set": "Set"}
    return pd.DataFrame(list(scope.misses), columns=Miss._fields)[list(titles)].rename(columns=titles).drop_duplicates()
