"""First Fit for a short list, 64 items at a time.

First Fit gives the same packing when each bin in turn takes, in list order, every waiting item that
still fits. With the waiting items as the bits of one integer, one vector comparison finds a bin's
next item and another the bins worth a visit, and a bin hardly has to wait for the one before it.
"""

import numpy as np
from numba import uint64
from numpy.typing import NDArray

from ..jit import jit_lean
from .augnn_lanes import WORD, at_most, first_bit, least

Lengths = NDArray[np.signedinteger]  # int16 where the capacity allows: narrow lanes compare faster


@jit_lean
def first_fit(sizes: Lengths, count: int, capacity: int, free_space: Lengths, bin_of: NDArray[np.int32]) -> int:
    """Pack the first `count` sizes, and return the number of bins. The arrays are padded to whole words."""
    for number in range(len(free_space)):
        free_space[number] = capacity
    for word in range((count + WORD - 1) // WORD):
        left = count - word * WORD
        waiting = -1 if left >= WORD else (1 << left) - 1
        block, too_little = 0, least(sizes, word, waiting) - 1
        while waiting:
            roomy = ~at_most(free_space, block, too_little)
            while roomy and waiting:
                number = block * WORD + first_bit(roomy)
                roomy &= roomy - 1
                room = np.int64(free_space[uint64(number)])
                fitting = at_most(sizes, word, room) & waiting
                if not fitting:  # the smallest items have gone since the bins were chosen
                    too_little = least(sizes, word, waiting) - 1
                    roomy &= ~at_most(free_space, block, too_little)
                while fitting:
                    item = uint64(word * WORD + first_bit(fitting))
                    waiting ^= fitting & -fitting
                    bin_of[item] = number
                    room -= sizes[item]
                    if room <= too_little:
                        break
                    fitting = at_most(sizes, word, room) & waiting
                free_space[uint64(number)] = room
            block += 1
    bins = 0
    for number in range(len(free_space)):
        bins += free_space[number] < capacity
    return bins
