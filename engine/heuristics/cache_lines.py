"""Arrays that begin on a cache line, so that no node of a tree straddles more lines than it must."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

_LINE_BYTES = 64


def aligned_zeros(count: int, kind: type[np.number]) -> NDArray[Any]:
    """Return `count` zeros. Those that stay untouched cost no memory."""
    spare = np.zeros(count + _LINE_BYTES, kind)
    start = -spare.ctypes.data % _LINE_BYTES // spare.itemsize
    return spare[start : start + count]
