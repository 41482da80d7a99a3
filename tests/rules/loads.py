"""Small random loads under any mix of rules, and a brute force that knows nothing of the engine's rules."""

from dataclasses import dataclass, field
from functools import cache
from itertools import combinations, product

import numpy as np

from engine import Conflicts, Groups, Instance, Measure, Stock

RULES = ("measures", "conflicts", "groups", "machine")
MIXES = [mix for length in range(1, 5) for mix in combinations(RULES, length) if mix != ("machine",)]


@dataclass
class Load:
    """Everything is listed by line."""

    sizes: list
    counts: list
    stock: list
    measures: list = field(default_factory=list)  # (amounts, limits)
    conflicts: list = field(default_factory=list)  # (labels, pairs)
    groups: list = field(default_factory=list)  # (groups, most)
    most_pieces: int | None = None
    most_sizes: int | None = None

    def instance(self):
        rules = [Measure(*measure) for measure in self.measures]
        rules += [Conflicts(*conflict) for conflict in self.conflicts] + [Groups(*group) for group in self.groups]
        limits = {"most_pieces": self.most_pieces, "most_sizes": self.most_sizes}
        return Instance.from_lines(self.sizes, self.counts, self.stock, rules, **limits)

    def allows(self, stock, lines):
        """Whether a bin of this stock may hold one item for each of `lines`."""
        for amounts, limits in [(self.sizes, [kind.size for kind in self.stock]), *self.measures]:
            if limits[stock] is not None and sum(amounts[line] for line in lines) > limits[stock]:
                return False
        for labels, pairs in self.conflicts:
            for one, other in combinations(lines, 2):
                if any((a, b) in pairs or (b, a) in pairs for a in labels[one] for b in labels[other]):
                    return False
        if any(len({group for line in lines for group in groups[line]}) > most for groups, most in self.groups):
            return False
        sizes = {self.sizes[line] for line in lines}
        return len(lines) <= (self.most_pieces or len(lines)) and len(sizes) <= (self.most_sizes or len(sizes))

    def bins(self):
        """Every (stock, copies of each line) that is allowed."""
        return [
            (stock, copies)
            for copies in product(*(range(count + 1) for count in self.counts))
            for stock in range(len(self.stock))
            if any(copies) and self.allows(stock, spelled(dict(enumerate(copies))))
        ]

    def optimum(self):
        """The least cost; infinite if the stock cannot hold the items."""
        by_first = [[] for _ in self.sizes]
        for stock, copies in self.bins():
            by_first[np.flatnonzero(copies)[0]].append((stock, copies))

        @cache
        def cheapest(left, supply):
            if not any(left):
                return 0
            best = float("inf")
            for stock, copies in by_first[next(line for line, count in enumerate(left) if count)]:
                rest = tuple(count - taken for count, taken in zip(left, copies, strict=True))
                if min(rest) >= 0 and supply[stock] != 0:
                    after = tuple(n - 1 if k == stock and n else n for k, n in enumerate(supply))
                    best = min(best, self.stock[stock].price + cheapest(rest, after))
            return best

        return cheapest(tuple(self.counts), tuple(kind.count for kind in self.stock))

    def recount(self, groups, unplaced=()):
        """Assert that bins by line keep every rule, and hold all but the `unplaced` items."""
        left = [count - dict(unplaced).get(line, 0) for line, count in enumerate(self.counts)]
        for stock, repeats, contents in groups:
            assert self.allows(stock, spelled(contents))
            for line, copies in contents.items():
                left[line] -= repeats * copies
        assert not any(left)


def spelled(contents):
    return [line for line, copies in contents.items() for _ in range(copies)]


def random_loads(mix, count, seed=0, most_items=10):
    """Yield loads in which every item fits some stock alone. Half of them have several, priced or counted stocks."""
    random = np.random.default_rng([seed, MIXES.index(mix)])
    while count:
        load = _random_load(mix, random, most_items)
        if all(any(load.allows(k, [line]) for k in range(len(load.stock))) for line in range(len(load.sizes))):
            count -= 1
            yield load


def _random_load(mix, random, most_items):
    lines, capacity = int(random.integers(2, most_items - 1)), int(random.choice([12, 100, 10**4 + 7, 10**12]))
    stock = [Stock(capacity)]
    if random.random() < 0.5:
        stock = [
            Stock(int(capacity * share), None if random.random() < 0.6 else int(random.integers(4)), int(price))
            for share, price in zip((1, 0.8, 0.6), random.integers(0, 30, random.integers(1, 4)), strict=False)
        ]

    def amounts(most):
        drawn = random.integers(0, int(most * random.choice([0.35, 0.5, 0.7])) + 1, lines)
        return np.where(random.random(lines) < 0.2, random.choice([0, drawn[0]]), drawn).tolist()

    def sets(numbers):
        return [random.integers(numbers, size=random.choice([0, 1, 1, 1, 2])).tolist() for _ in range(lines)]

    load = Load(amounts(capacity), random.integers(1, 1 + most_items // lines, lines).tolist(), stock)
    for _ in range(random.integers(1, 4) if "measures" in mix else 0):
        most = int(random.choice([10, 1000, 10**12]))
        limits = [None if random.random() < 0.1 else int(most * random.choice([1, 1, 0.6])) for _ in stock]
        load.measures.append((amounts(most), limits))
    for _ in range(random.integers(1, 3) if "conflicts" in mix else 0):
        pairs = [tuple(pair) for pair in random.integers(5, size=(random.integers(1, 5), 2)).tolist()]
        load.conflicts.append((sets(5), pairs))
    for _ in range(random.integers(1, 3) if "groups" in mix else 0):
        load.groups.append((sets(5), int(random.integers(1, 4))))
    if "machine" in mix:
        load.most_pieces, load.most_sizes = [(3, None), (None, 1), (None, 2), (3, 2)][random.integers(4)]
    return load
