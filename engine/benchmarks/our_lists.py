"""Uploaded item lists as benchmark sets, with the rack's stock and saws, or with typed ones."""

from collections.abc import Sequence

from ..errors import InputError
from ..orders.fields import Typed
from ..readers.lists.intake import read_list
from ..shop.sourcing import scripted_order
from .our_orders import order_set
from .sets import BenchmarkSet

OUR_LISTS = "Our lists"


def list_sets(files: Sequence[tuple[str, bytes]], stock: str, kerf: str) -> tuple[list[BenchmarkSet], list[str]]:
    """Return the lists' set, one in bars too if only some have prices, and what had to be assumed.

    `stock` holds lines as `--stock` takes them, parted by semicolons. With none, the rack is used.
    """
    lines = [line.strip() for line in stock.split(";") if line.strip()]
    typed, orders = Typed.from_flags(lines, (), {"kerf": kerf.strip()}), []
    notes: list[str] = []
    for name, data in files:
        try:
            item_list = read_list(data, name=name, strict=True)
        except InputError:
            raise InputError(
                f"{name} cannot be read without questions. Open it on Pack my list and save its plan, "
                "which then joins Our orders."
            ) from None
        try:
            order, assumed = scripted_order([item_list], typed, from_rack=not lines)
        except InputError as error:
            raise InputError(f"{name}: {error}") from None
        orders.append((name, order))
        notes += assumed
    found, in_bars = order_set(OUR_LISTS, orders), order_set(f"{OUR_LISTS}, in bars", orders, in_bars=True)
    sets = [found] if len(found.instances) == len(in_bars.instances) else [found, in_bars]
    return sets, list(dict.fromkeys([*notes, *found.notes]))
