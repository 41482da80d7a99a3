"""Falkenauer's 160 instances, found by content in any copy, and put back into the paper's eight sets.

BPPLIB's copy has one instance in a file, two folders for the eight sets, and the triplets' sizes multiplied by ten.
The network's step depends on the unit, so each instance gets OR-Library's capacity back.
"""

import re
from collections.abc import Iterable
from dataclasses import replace
from fractions import Fraction

from ..model import Instance
from .download import PAPER_SETS
from .optima import published_names
from .sets import BenchmarkSet

SET_SIZE = 20  # instances
_CAPACITIES = {"u": 150, "t": 100}  # of the uniform sets and the triplets, in OR-Library
_NAME = re.compile(r"Falkenauer_(?P<instance>(?P<set>(?P<family>[ut])\d+)_\d+)")


def falkenauer_sets(sets: Iterable[BenchmarkSet]) -> list[BenchmarkSet]:
    """Return the paper's eight sets, each with those of its instances that are among `sets`."""
    found: dict[str, dict[str, Instance]] = {name: {} for name in PAPER_SETS}
    for each in sets:
        for instance in each.instances:
            if name := _NAME.fullmatch(published_names().get(instance.fingerprint, "")):
                unit = Fraction(_CAPACITIES[name["family"]], instance.capacity)
                found[name["set"]][name["instance"]] = replace(instance, name=name["instance"], unit=unit)
    return [BenchmarkSet(name, tuple(members[key] for key in sorted(members))) for name, members in found.items()]
