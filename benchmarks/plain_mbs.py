"""The baseline for `mbs`: the paper's recursion with Fleszar and Hindi's three prunings, in plain Python."""

from itertools import accumulate


def plain_mbs(sizes: list[int], capacity: int) -> list[list[int]]:
    """Return the bins, each as a list of sizes."""
    items, bins = sorted(sizes, reverse=True), []
    while items:
        bins.append(_fullest_bin(items, capacity))
        for size in bins[-1]:
            items.remove(size)
    return bins


def _fullest_bin(items: list[int], capacity: int) -> list[int]:
    tail = list(accumulate(reversed(items)))[::-1]
    chosen: list[int] = []
    best: list[int] = []
    least_slack = capacity

    def extend(start: int, slack: int) -> None:
        nonlocal best, least_slack
        tried = 0
        for position in range(start, len(items)):
            size = items[position]
            if size > slack or size == tried:  # the first pruning
                continue
            if slack - tail[position] >= least_slack:  # the second
                return
            tried = size
            chosen.append(size)
            if slack - size < least_slack:
                best, least_slack = chosen.copy(), slack - size
            if slack - size >= items[-1]:  # the third
                extend(position + 1, slack - size)
            chosen.pop()
            if least_slack == 0:
                return

    extend(0, capacity)
    return best
