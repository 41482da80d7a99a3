"""One line of JSON for each result, in which every size and price is an exact decimal."""

import json
from collections.abc import Iterator, Mapping
from fractions import Fraction
from functools import cache

from ..decimals import decimal_text
from ..result import Result
from ..rules.measures import Measure


class Written(str):
    """JSON that is already text."""


def json_line(value: object) -> str:
    """Return `value` as JSON on one line. A `Fraction` becomes a decimal number without passing through a float."""
    if isinstance(value, Written):
        return value
    if isinstance(value, Fraction):
        return decimal_text(value)
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{json.dumps(key)}: {json_line(item)}" for key, item in value.items()) + "}"
    if isinstance(value, list | tuple):
        return "[" + ", ".join(map(json_line, value)) + "]"
    return json.dumps(value)


def instance_record(result: Result) -> dict[str, object]:
    """Return the result of a benchmark instance, with sizes in its file's own unit."""
    instance = result.instance
    spell = cache(lambda steps: decimal_text(steps * instance.unit))
    patterns = (
        f'{{"stock": {spell(instance.stock[pattern.stock].size)}, "count": {pattern.count}, "pieces": ['
        + "".join(f"{spell(size)}, " * copies for size, copies in pattern.pieces)[:-2]
        + "]}"
        for pattern in result.patterns
    )
    certificate = result.certificate and {
        "sizes": Written(f"[{', '.join(map(spell, instance.sizes.tolist()))}]"),
        "values": [int(value) for value in result.certificate.values],
        "bin_values": [int(value) for value in result.certificate.bin_values],
    }
    return {
        "name": instance.name,
        "method": result.method,
        "bins": result.bins,
        "cost": result.cost,
        "lower_bound": int(result.lower_bound),
        "proven": bool(result.proven),
        "seconds": round(result.seconds, 6),
        "stop": result.stop,
        "bound_by": result.bound_by,
        "seed": result.seed,
        "parameters": result.parameters,
        "notes": result.notes,
        "patterns": Written(f"[{', '.join(patterns)}]") if instance.lines is None else list(_with_rows(result)),
        "unplaced": [{"size": size * instance.unit, "count": count} for size, count in result.unplaced],
        "certificate": certificate,
    }


def _with_rows(result: Result) -> Iterator[dict[str, object]]:
    """Yield the patterns with each piece's item line, from 1, and the stock's limits on further measures."""
    instance = result.instance
    assert instance.lines is not None
    sizes = [size * instance.unit for size in instance.sizes[instance.lines.types].tolist()]
    measures = [rule for rule in instance.rules if isinstance(rule, Measure)]
    for stock, repeats, contents in result.by_line:
        lines = [line for line, copies in contents.items() for _ in range(copies)]
        pattern: dict[str, object] = {
            "stock": instance.stock[stock].size * instance.unit,
            "count": repeats,
            "pieces": [sizes[line] for line in lines],
            "rows": [line + 1 for line in lines],
        }
        if limits := {m.name: limit * m.unit for m in measures if (limit := m.limits[stock]) is not None}:
            pattern["limits"] = limits
        yield pattern
