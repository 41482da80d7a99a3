"""The array types that the model, the rules and the kernels share."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .errors import InputError

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]


def frozen_ints(values: Any, what: str = "The values") -> Ints:
    """Return `values` as a contiguous, read-only int64 array, the one type that kernels take them as."""
    array = np.asarray(values)
    if array.ndim != 1 or (array.size and array.dtype.kind not in "iu"):
        raise InputError(f"{what} must be a flat list of whole numbers below 2^63.")
    if array.flags.writeable or array.dtype != np.int64 or not array.flags.c_contiguous:
        array = np.array(array, dtype=np.int64)
        array.setflags(write=False)
    return array
