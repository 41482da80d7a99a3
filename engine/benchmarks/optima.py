"""What a gap is measured against: the optimum where one is known, else the best bound. No solver sees these."""

import csv
from collections.abc import Iterable, Mapping
from functools import cache
from pathlib import Path
from typing import Literal, NamedTuple

from ..model import Instance

OPTIMA_FILE = Path(__file__).resolve().parents[2] / "data" / "optima.csv"

Basis = Literal["published optimum", "optimum by construction", "proved optimum", "best bound"]
BOUND: Basis = "best bound"  # the one basis that may lie below the optimum


class Reference(NamedTuple):
    """The bin count that a gap is measured from, and where it comes from."""

    bins: int
    basis: Basis

    @property
    def is_optimum(self) -> bool:
        """Whether a gap from here is exact. From a bound it is an upper limit."""
        return self.basis != BOUND


def published_optimum(instance: Instance) -> int | None:
    """Return the published optimum of an instance with this content, whatever its name, item order or unit."""
    return _published().get(instance.fingerprint)


def reference(
    instance: Instance, found: Iterable[tuple[int, int]], built_optima: Mapping[str, int] | None = None
) -> Reference:
    """Return the best reference, given the (bins, lower bound) of one or more runs and a set's `built_optima`."""
    if (published := published_optimum(instance)) is not None:
        return Reference(published, "published optimum")
    if built_optima and instance.fingerprint in built_optima:
        return Reference(built_optima[instance.fingerprint], "optimum by construction")
    bins, bounds = zip(*found, strict=True)
    return Reference(max(bounds), "proved optimum" if min(bins) == max(bounds) else BOUND)


@cache
def _published() -> dict[str, int]:
    with OPTIMA_FILE.open(encoding="utf-8", newline="") as file:
        return {row["fingerprint"]: int(row["optimum"]) for row in csv.DictReader(file)}
