"""The heuristics as a textbook states them: one item at a time, on plain lists."""


def next_fit(items, capacity):
    bins = []
    for size in items:
        if not bins or sum(bins[-1]) + size > capacity:
            bins.append([])
        bins[-1].append(size)
    return bins


def first_fit(items, capacity):
    return _any_fit(items, capacity, lambda roomy: roomy[0])


def best_fit(items, capacity):
    return _any_fit(items, capacity, lambda roomy: max(roomy, key=sum))


def _any_fit(items, capacity, choose):
    bins = []
    for size in items:
        if roomy := [held for held in bins if sum(held) + size <= capacity]:
            choose(roomy).append(size)
        else:
            bins.append([size])
    return bins


def fullest_subset(items, room):
    """The first subset in depth-first order that leaves the least slack, with no pruning."""
    best = []
    for position, size in enumerate(items):
        if size <= room:
            subset = [size, *fullest_subset(items[position + 1 :], room - size)]
            best = max(best, subset, key=sum)
    return best


def minimum_slack(items, capacity, largest_first):
    items, bins = sorted(items, reverse=True), []
    while items:
        forced = items[: int(largest_first)]
        bins.append(forced + fullest_subset(items[len(forced) :], capacity - sum(forced)))
        for size in bins[-1]:
            items.remove(size)
    return bins


def in_order(bins):
    """The bins as `tests.naive.bins_of` lists them."""
    return sorted((sorted(held, reverse=True) for held in bins), reverse=True)


def loads(bins):
    """What stays the same however Best Fit breaks ties."""
    return sorted(map(sum, bins))
