"""A quick way to see that a load does not fit.

A *sketch* holds a rough amount of each measure in one word, each below a guard bit. Both an amount and a room are
rounded down alike, so one subtraction rules out most loads that are too large, and never one that fits.
"""

from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Ints
from ..jit import jit_lean

_MOST_MEASURES = 10  # so that each has five bits at least; any further ones are left out


class Sketcher(NamedTuple):
    """How amounts become the fields of a sketch."""

    scales: Floats
    field_bits: int
    guards: int


def sketcher_for(rooms: Ints) -> Sketcher:
    """Return the sketcher for amounts up to these."""
    measures = min(len(rooms), _MOST_MEASURES)
    field_bits = min(63 // measures, 32)
    guards = sum(1 << (field + 1) * field_bits - 1 for field in range(measures))
    return Sketcher((2 ** (field_bits - 1) - 0.5) / np.maximum(rooms[:measures], 1), field_bits, guards)


def sketches_of(sketcher: Sketcher, amounts: Ints) -> Ints:
    """Return the sketch of each row of `amounts`."""
    measures = len(sketcher.scales)
    fields = (amounts[:, :measures] * sketcher.scales).astype(np.int64)
    return fields @ (1 << sketcher.field_bits * np.arange(measures - 1, -1, -1))


@jit_lean
def sketch_of_room(sketcher: Sketcher, limits: Ints, load: Ints) -> int:
    """Return the sketch of what `load` leaves of these limits, with its guard bits set."""
    sketch = 0
    for measure, scale in enumerate(sketcher.scales):
        sketch = sketch << sketcher.field_bits | int((limits[measure] - load[measure]) * scale)
    return sketch | sketcher.guards
