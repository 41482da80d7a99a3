"""Two people at one form. A save changes only what its user changed.

Each value is known three times: as the user saw it, as they want it, and as it is now. Where somebody else has changed
the same value to something else, theirs stays, and a note gives both.
"""

from collections.abc import Mapping
from typing import Any, NamedTuple

from ...readers.stock.rows import StockRow
from ...readers.values.measures import Size
from ...readers.values.rates import Rate
from .fields import SAW_TITLES, limits_text, price_text
from .holdings import Holding, RackSaw, size_text

_ROW_CLASHES = {
    "size": "Meanwhile the length of {row} has become {theirs}, so your {mine} is not saved.",
    "count": "Meanwhile the count of {row} has become {theirs}, so your {mine} is not saved.",
    "price": "Meanwhile the price of {row} has become {theirs}, so your {mine} is not saved.",
    "rate": "Meanwhile the price of {row} has become {theirs}, so your {mine} is not saved.",
    "name": "Meanwhile the name of {row} has become {theirs}, so your {mine} is not saved.",
    "limits": "Meanwhile the limits of {row} have become {theirs}, so your {mine} are not saved.",
    "number": "Meanwhile the number of {row} has become {theirs}, so your {mine} is not saved.",
}
_SAW_CLASH = "Meanwhile “{setting}” has become {theirs}, so your {mine} is not saved."


class Edit(NamedTuple):
    """One row as a user saw it, and as they want it. None: it is new, or is to go."""

    seen: Holding | None
    wanted: StockRow | None


def merged_edit(seen: Holding, wanted: StockRow | None, now: Holding) -> tuple[Edit | None, list[str]]:
    """Return what is to be done to a holding as it is now, if anything, and notes on what is not done."""
    if not now.is_in_the_rack:
        return None, [f"Meanwhile {seen.title} has left the rack, so your change to it is not saved."] if wanted else []
    if wanted is None:
        if _values(now) != _values(seen):
            return None, [f"Meanwhile {seen.title} has changed, so it is not removed. Look at it again."]
        return Edit(now, None), []
    buy_more = seen.can_be_bought if wanted.buy_more is None else wanted.buy_more
    mine, theirs = wanted._replace(number=wanted.number or seen.number, buy_more=buy_more)._asdict(), _values(now)
    values, clashes = _merged(_values(seen), mine, theirs)
    notes = [
        _ROW_CLASHES[name].format(row=seen.title, theirs=_text(name, theirs[name]), mine=_text(name, mine[name]))
        for name in clashes
    ]
    return Edit(now, wanted._replace(**values)), notes


def merged_saw(seen: RackSaw, wanted: RackSaw, now: RackSaw) -> tuple[RackSaw, list[str]]:
    """Return the saw to store, and notes on what is not stored."""
    mine, theirs = wanted._asdict(), now._asdict()
    values, clashes = _merged(seen._asdict(), mine, theirs)
    notes = [
        _SAW_CLASH.format(setting=SAW_TITLES[name], theirs=_text(name, theirs[name]), mine=_text(name, mine[name]))
        for name in clashes
    ]
    return RackSaw(**values), notes


def _merged(
    seen: Mapping[str, Any], mine: Mapping[str, Any], theirs: Mapping[str, Any]
) -> tuple[dict[str, Any], list[str]]:
    """Return the values to store, and the names of those that both have changed, each in their own way."""
    values, clashes = dict(theirs), []
    for name in seen:
        if mine[name] in (seen[name], theirs[name]):
            continue
        if theirs[name] == seen[name]:
            values[name] = mine[name]
        else:
            clashes.append(name)
    return values, clashes


def _values(holding: Holding) -> dict[str, Any]:
    count = holding.on_hand if holding.counted else None
    return {
        "size": holding.size,
        "count": count,
        "price": holding.price,
        "rate": holding.rate,
        "buy_more": holding.can_be_bought,  # it has two values, so two changes never clash
        "number": holding.number,
        "name": holding.name,
        "limits": holding.limits,
    }


def _text(name: str, value: Any) -> str:
    if value is None:
        return "“any number”" if name == "count" else "“none”"
    if name == "limits":
        return f"“{limits_text(value)}”"
    if isinstance(value, Rate):
        return value.text()
    if isinstance(value, Size):
        return size_text(value)
    return price_text(value) if name == "price" else str(value)
