"""Which carried columns hold angles, going by their names, for a list whose reader has not said."""

import re
from dataclasses import replace

from engine.readers.items import ItemList

_ANGLE = re.compile(r"\bangles?\b|mitre|miter|bevel|winkel|gehrung|°", re.IGNORECASE)


def with_angle_roles(item_list: ItemList) -> ItemList:
    """Return the list with the role "angle" on those columns."""
    roles = tuple("angle" if _ANGLE.search(name) else "" for name in item_list.carried)
    return replace(item_list, roles=roles) if any(roles) and not any(item_list.roles) else item_list
