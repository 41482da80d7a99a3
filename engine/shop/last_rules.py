"""The rules that a list was last planned with, to be offered for the next list with its columns."""

import json
import time
from contextlib import suppress
from typing import NamedTuple

from ..orders.bin_rules import BinRules, Limits, limits_document, read_limits_document
from ..orders.columns import Columns
from ..orders.names import name_key
from ..orders.order import Supply
from ..readers.items import ItemList
from ..runs.store import Store
from .document import read_rules_document, read_supply_document, rules_document, supply_document

_MOST_KEPT = 1_000  # the longest unused go first


class UsedRules(NamedTuple):
    """Rules on groups, limits for every stock, and the typed stock that had limits of its own."""

    rules: BinRules
    limits: Limits = ()
    stock: tuple[Supply, ...] = ()

    @property
    def limited(self) -> list[str]:
        """The columns that have a limit."""
        limits = (*self.limits, *(limit for supply in self.stock for limit in supply.limits))
        return list(dict.fromkeys(column for column, _ in limits))


def remember_rules(store: Store, item_list: ItemList, used: UsedRules) -> None:
    """Keep these in place of the last rules for such a list."""
    document = rules_document(used.rules) | {
        "limits": limits_document(used.limits),
        "stock": list(map(supply_document, used.stock)),
    }
    with store.write() as connection:
        row = _key(item_list), json.dumps(document), time.time()
        connection.execute("INSERT OR REPLACE INTO last_rules VALUES (?, ?, ?)", row)
        kept = "SELECT rowid FROM last_rules ORDER BY used DESC LIMIT ?"
        connection.execute(f"DELETE FROM last_rules WHERE rowid NOT IN ({kept})", (_MOST_KEPT,))


def last_rules(store: Store, item_list: ItemList) -> UsedRules | None:
    """Return the last rules for a list with these columns, if there are any that can be read."""
    with store.read() as connection:
        row = connection.execute("SELECT rules FROM last_rules WHERE columns = ?", (_key(item_list),)).fetchone()
    with suppress(ValueError, KeyError, TypeError):
        document = json.loads(row["rules"])
        stock = tuple(map(read_supply_document, document["stock"]))
        return UsedRules(read_rules_document(document), read_limits_document(document["limits"]), stock)
    return None


def _key(item_list: ItemList) -> str:
    return json.dumps([item_list.notation.unit, *sorted(map(name_key, Columns(item_list).names))], ensure_ascii=False)
