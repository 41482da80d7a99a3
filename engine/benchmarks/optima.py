"""What a gap is measured against: the optimum where one is known, else the best bound. No solver sees these."""

import csv
from collections import Counter
from collections.abc import Iterable, Mapping
from functools import cache
from pathlib import Path
from typing import Literal, NamedTuple

from ..model import Instance

OPTIMA_FILE = Path(__file__).resolve().parents[2] / "data" / "optima.csv"

Basis = Literal["published optimum", "optimum by construction", "proved optimum", "best bound"]
BOUND: Basis = "best bound"  # the one basis that may lie below the optimum


class Reference(NamedTuple):
    """The cost that a gap is measured from, and where it comes from. In a benchmark file a bin costs 1."""

    bins: int
    basis: Basis

    @property
    def is_optimum(self) -> bool:
        """Whether a gap from here is exact. From a bound it is an upper limit."""
        return self.basis != BOUND


def published_optimum(instance: Instance) -> int | None:
    """Return the published optimum of an instance with this content, whatever its name, item order or unit.

    Where the table has no fingerprint, both the name and an outline must match.
    """
    published = _published()
    keys = [instance.fingerprint, *(f"{instance.name}: {outline}" for outline in outlines(instance))]
    return next((published[key] for key in keys if key in published), None)


def outlines(instance: Instance) -> list[str]:
    """Return facts that the instances of a published class might share, the most telling first."""
    if instance.rules:
        kinds = ", ".join(
            f"{count} {kind}" for kind, count in Counter(type(r).__name__ for r in instance.rules).items()
        )
        items = f"{instance.item_count} items"
        return [f"{items} in {instance.capacity * instance.unit} under {kinds}", f"{items} under {kinds}"]
    if not instance.is_plain:
        return []
    bins, over = divmod(instance.total_size, instance.capacity)
    filled = [] if over else [f"{instance.item_count} items fill {bins} bins"]
    return [*filled, f"{len(instance.sizes)} sizes in {instance.capacity * instance.unit}"]


def reference(
    instance: Instance, found: Iterable[tuple[int, int]], built_optima: Mapping[str, int] | None = None
) -> Reference:
    """Return the best reference, given the (bins, lower bound) of one or more runs and a set's `built_optima`."""
    bins, bounds = zip(*found, strict=True)
    published = published_optimum(instance)
    is_by_content = instance.fingerprint in _published()  # a name may be that of an edited copy, which runs can show
    if published is not None and (is_by_content or max(bounds) <= published <= min(bins)):
        return Reference(published, "published optimum")
    if built_optima and instance.fingerprint in built_optima:
        return Reference(built_optima[instance.fingerprint], "optimum by construction")
    return Reference(max(bounds), "proved optimum" if min(bins) == max(bounds) else BOUND)


@cache
def published_names() -> dict[str, str]:
    """Return the published name of each instance that is known by its fingerprint."""
    return {row["fingerprint"]: row["name"] for row in _rows() if row["fingerprint"]}


@cache
def _published() -> dict[str, int]:
    return {row["fingerprint"] or f"{row['name']}: {row['outline']}": int(row["optimum"]) for row in _rows()}


def _rows() -> list[dict[str, str]]:
    with OPTIMA_FILE.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))
