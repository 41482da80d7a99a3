"""The part of a comparison that can be compared: the instances on which every method has finished all its runs.

A total over fewer instances is smaller, so a method that was stopped early would otherwise look the best.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import pandas as pd

from .work import Findings, Miss


@dataclass(frozen=True, eq=False)
class Scope:
    """The runs that have ended, with the column `compared`, and how many instances each set has."""

    ended: pd.DataFrame
    set_sizes: Mapping[str, int]
    finished: Mapping[str, int]  # for each method, the instances on which all its seeds have ended
    left_out: str = ""  # as in `Findings`
    misses: tuple[Miss, ...] = ()
    notes: tuple[str, ...] = ()  # of the sets
    has_orders: bool = False

    @classmethod
    def of(cls, findings: Findings, ended: pd.DataFrame) -> "Scope":
        """Mark the rows of `tables.run_table` that count. A method that has packed nothing holds up no other."""
        comparison = findings.comparison
        misses = tuple(findings.misses)
        absent = {miss.method for miss in misses} - set(ended["method"])
        due = {method: len(comparison.seeds_of(method)) for method in comparison.methods if method not in absent}
        on_instance = ended.groupby(["set", "instance"])["seed"].transform("size")
        finished = {}
        for method, count in due.items():
            runs_by_instance = ended[ended["method"] == method].groupby(["set", "instance"]).size()
            finished[method] = int((runs_by_instance == count).sum())
        set_sizes = {found.name: len(found.instances) for found in findings.sets}
        notes = tuple(note for found in findings.sets for note in found.notes)
        has_orders = any(found.is_of_orders for found in findings.sets)
        marked = ended.assign(compared=on_instance == sum(due.values()))
        return cls(marked, set_sizes, finished, findings.left_out, misses, notes, has_orders)

    @property
    def runs(self) -> pd.DataFrame:
        """The runs on the instances that every method finished."""
        return self.ended[self.ended["compared"]]

    @property
    def compared(self) -> int:
        """How many instances every method finished."""
        return self.runs.groupby(["set", "instance"]).ngroups

    @property
    def planned(self) -> int:
        """How many instances the comparison's sets have."""
        return sum(self.set_sizes.values())

    @property
    def is_whole(self) -> bool:
        """Whether every run has ended."""
        return self.compared == self.planned
