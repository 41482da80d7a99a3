"""When an order is due: the earliest date in the list's column for that."""

import re
from collections.abc import Iterable
from datetime import date, datetime
from typing import NamedTuple

from dateutil import parser

from ..readers.items import ItemList
from .columns import with_role

_YEAR_FIRST = re.compile(r"\s*[0-9]{4}")
_LONGEST = 40  # letters of a date with its time
_YEARS_AWAY = 10  # a date further off is some other number
_HALF_A_YEAR = 183  # days


class ListedDue(NamedTuple):
    """The earliest date, read each way. Where the cells themselves tell the way, both are the same."""

    column: str
    day_first: date | None
    month_first: date | None
    unread: tuple[str, ...] = ()  # cells that are no date

    @property
    def is_open(self) -> bool:
        """Whether only the shop can say which it is."""
        return self.day_first != self.month_first

    def read(self, is_day_first: bool | None) -> date | None:
        """Return the date; None while it is open and the way is not known."""
        if self.is_open and is_day_first is None:
            return None
        return self.day_first if is_day_first else self.month_first


def listed_due(item_list: ItemList, today: date) -> ListedDue | None:
    """Return what the list says, if it has a column of due dates."""
    for column in with_role(item_list, "due"):
        place = item_list.carried.index(column)
        texts = {text for item in item_list.items for text in item.carried[place : place + 1] if text.strip()}
        both = {text: (_date(text, True, today), _date(text, False, today)) for text in texts}
        dates = {text: (one, other) for text, (one, other) in both.items() if one and other}
        ways = {_way_of(text, one) for text, (one, other) in dates.items() if one == other} - {None}
        day_first, month_first = (_earliest(pair[way] for pair in dates.values()) for way in (0, 1))
        if len(ways) == 1:
            day_first = month_first = day_first if True in ways else month_first
        return ListedDue(column, day_first, month_first, tuple(sorted(texts - dates.keys())))
    return None


def _earliest(dates: Iterable[date]) -> date | None:
    return min(dates, default=None)


def _way_of(text: str, meant: date) -> bool | None:
    """Whether a date of digits that can be read in one way only, such as 13/04/2027, has its day first."""
    found = re.match(r"\s*([0-9]{1,2})[./-]([0-9]{1,2})\b", text)
    return int(found[1]) == meant.day if found and meant.day != meant.month else None


def _date(text: str, day_first: bool, today: date) -> date | None:
    """A text must name its day and month. With no year, it is the nearest such date."""
    is_year_first = bool(_YEAR_FIRST.match(text))
    fillers = datetime(today.year, 1, 1), datetime(today.year + 4, 3, 3)
    try:
        one, other = (
            parser.parse(text[:_LONGEST], default=each, dayfirst=day_first and not is_year_first, ignoretz=True).date()
            for each in fillers
        )
        if (one.month, one.day) != (other.month, other.day):
            return None
        if one.year != other.year and abs((one - today).days) > _HALF_A_YEAR:
            return one.replace(year=one.year + (1 if one < today else -1))
    except (ValueError, OverflowError):
        return None
    return one if abs(one.year - today.year) <= _YEARS_AWAY else None
