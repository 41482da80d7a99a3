"""A whole proof as text: the instance, its packing, and the tree. docs/solver.md gives the format."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from io import BytesIO
from itertools import chain, groupby
from threading import Event
from typing import NamedTuple

from ..limits import DEFAULT_TIME_LIMIT
from ..model import Instance, Packing
from ..result import Certificate, Result
from .checker import RefusedError, confirm, read_proof
from .leaves import line
from .prover import NoProofError, argue
from .rule_lines import rule_lines

_PATIENCE = 6  # times the run's own limit, for an argument that has fewer steps to choose from


class Source(NamedTuple):
    """What an order's instance was made from, in the list's unit. Each of its sizes holds one `kerf`."""

    kerf: Fraction
    trim: Fraction
    back_trim: Fraction
    lengths: Sequence[Fraction]  # one for each stock
    price_step: Fraction | None  # None where no prices are given


def result_proof(result: Result, time_limit: float = DEFAULT_TIME_LIMIT, cancel: Event | None = None) -> bytes:
    """Return the proof of a proved result, given the run's time limit; or raise `NoProofError`."""
    if not result.proven:
        raise NoProofError("it is not proved best")
    return proof(result.instance, result.packing, time_limit, cancel, result.certificate)


def proof(
    instance: Instance,
    packing: Packing,
    time_limit: float,
    cancel: Event | None = None,
    certificate: Certificate | None = None,
    source: Source | None = None,
    remarks: Sequence[str] = (),
) -> bytes:
    """Return the proof that no packing is cheaper. The remarks are for people."""
    kerf = source.kerf if source else Fraction(0)
    head = [
        "binsight proof 2" if source or instance.rules else "binsight proof 1",
        *(f"# {' '.join(remark.split())}" for remark in (instance.name, *remarks) if remark.strip()),
        line("measure", *instance.unit.as_integer_ratio(), *kerf.as_integer_ratio()),
        line("limits", *(limit or 0 for limit in instance.binding_limits)),
        *(line("stock", s.size, -1 if s.count is None else s.count, s.price) for s in instance.stock),
        *(_source_lines(source) if source else ()),
        *(line("item", *item) for item in zip(instance.sizes.tolist(), instance.counts.tolist(), strict=True)),
        *(line(word, *numbers) for word, numbers in rule_lines(instance)),
        *(
            line("bin", stock, repeats, *_contents(instance, contents, stock))
            for stock, repeats, contents in packing.by_type()
        ),
    ]
    if instance.rules:
        # Groups and labels that each round up to whole bins need no search, and a tree can be very slow to match them.
        with suppress(RefusedError):
            confirm(read_proof(BytesIO(by_spread := _text([*head, line("spread")]))))
            return by_spread
    seconds = _PATIENCE * max(time_limit, DEFAULT_TIME_LIMIT)
    return _text([*head, *argue(instance, packing, certificate, time_limit=seconds, cancel=cancel)])


def _contents(instance: Instance, contents: Mapping[int, int], stock: int) -> Iterator[int]:
    """Yield a bin's types, each with its copies. Mitred pieces come in an order that fits."""
    if not instance.mitres:
        return chain(*contents.items())
    row = instance.mitres.row(
        contents, instance.stock[stock].size - sum(instance.sizes[t] * n for t, n in contents.items())
    )
    return chain(*((type_, len(list(same))) for type_, same in groupby(type_ for type_, _ in row)))


def _text(lines: list[str]) -> bytes:
    return "\n".join([*lines, "end\n"]).encode(errors="replace")


def _source_lines(source: Source) -> Iterator[str]:
    back = () if source.back_trim == source.trim else source.back_trim.as_integer_ratio()
    yield line("trim", *source.trim.as_integer_ratio(), *back)
    for length in source.lengths:
        yield line("bar", *length.as_integer_ratio())
    if source.price_step:
        yield line("money", *source.price_step.as_integer_ratio())
