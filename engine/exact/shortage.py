"""Counted stock that may not hold everything: pack it all if that can be done, else as much length as possible."""

from collections.abc import Iterator

import numpy as np

from ..model import Instance, Packing, Pattern
from .diving import bins_to_fix
from .node import Node
from .relaxation import Relaxer, start_from

_DIVES = 6


def fuller_packings(instance: Instance, relaxer: Relaxer, first: Packing, seed: int) -> Iterator[Packing]:
    """Yield partial packings from dives on the programme that leaves the least total size out."""
    root = relaxer.relax_shortage(Node.root(instance), start_from(first))
    random = np.random.default_rng(seed)
    for attempt in range(_DIVES):
        relaxation, node = root, root.node
        while chosen := bins_to_fix(relaxation, random if attempt else None):
            node, before = node.fix(chosen), node
            if not len(node.kinds) or not node.has_less_than(before):
                break
            relaxation = relaxer.relax_shortage(node, relaxation.start)
        yield _topped_up(instance, node.packing())


def placed_size(instance: Instance, packing: Packing) -> int:
    """Return the total size of the items in `packing`."""
    return int(packing.placed(instance) @ instance.sizes)


def _topped_up(instance: Instance, packing: Packing) -> Packing:
    """Put items that were left out, largest first, wherever a bin still has room."""
    patterns = list(packing.patterns(instance))
    rests = [instance.stock[pattern.stock].size - pattern.load for pattern in patterns]
    for size, left in zip(instance.sizes.tolist(), (instance.counts - packing.placed(instance)).tolist(), strict=True):
        while left and (rest := max(rests, default=0)) >= size:
            place, copies = rests.index(rest), min(left, rest // size)
            pattern = patterns[place]
            bins = min(pattern.count, left // copies)
            patterns[place] = Pattern(pattern.stock, bins, (*pattern.pieces, (size, copies)))
            rests[place], left = rest - copies * size, left - bins * copies
            if bins < pattern.count:
                patterns.append(pattern._replace(count=pattern.count - bins))
                rests.append(rest)
    return Packing.from_patterns(instance, patterns)
