"""A proof's instance: its packing is recounted, and it becomes the root of the tree."""

import math
from collections import Counter
from dataclasses import dataclass, replace

from .loads import Limits, Load
from .patterns import Kind
from .purchases import Offer
from .rules import Groups, Measure, Rule, stated_rules
from .text import Head, Proof, require


@dataclass(frozen=True)
class Node:
    """The items that are still to be packed, the bins that may be bought for them, and the most that those may cost."""

    kinds: dict[int, Kind]
    counts: dict[int, int]
    offers: tuple[Offer, ...]  # a bin's worth is its size here
    budget: int
    most_pieces: int = 0  # 0 is no limit
    most_sizes: int = 0
    tallies: frozenset[tuple[int, ...]] = frozenset()  # each: the least weighted number of bins, then the weights
    limits: Limits | None = None  # under rules; these take in the machine's limits


def root_of(proof: Proof) -> Node:
    """Recount the packing. Then divide all sizes by the items' common divisor, which changes no packing."""
    head = proof.head
    items, stock, (most_pieces, most_sizes) = head["item"], head["stock"], (*head["limits"], (0, 0))[0]
    require(stock and len(head["limits"]) <= 1 and min(most_pieces, most_sizes) >= 0, "its stock or limits are unsound")
    require(all(size > 0 and count >= -1 and price >= 0 for size, count, price in stock), "a stock is unsound")
    require(all(size >= 0 and count > 0 for size, count in items), "an item's size or count is unsound")
    sizes, counts = [size for size, _ in items], [count for _, count in items]
    require(proof.has_rules or (0 not in sizes and len(set(sizes)) == len(sizes)), "a size is zero, or listed twice")

    rules: list[Rule] = [Measure([size for size, _, _ in stock], sizes), *stated_rules(head)]
    if most_pieces:
        rules.append(Measure([most_pieces] * len(stock), [1] * len(items)))
    if most_sizes:
        rules.append(Groups(most_sizes, [frozenset([size]) for size in sizes]))
    cost = _recount(head, rules)

    step, enough = math.gcd(*sizes) or 1, sum(counts)  # no bin is empty
    kinds = {kind: Kind(size // step, 1, frozenset([size])) for kind, size in enumerate(sizes)}
    offers = tuple(Offer(price, size // step, 0, enough if count < 0 else count) for size, count, price in stock)
    root = Node(kinds, dict(enumerate(counts)), offers, cost - 1)
    return (
        _with_rules(root, rules) if proof.has_rules else replace(root, most_pieces=most_pieces, most_sizes=most_sizes)
    )


def _recount(head: Head, rules: list[Rule]) -> int:
    """Return the packing's cost. The first rule is that of the sizes."""
    items, stock = head["item"], head["stock"]
    packed: Counter[int] = Counter()
    bought: Counter[int] = Counter()
    for number, (which, repeats, *numbers) in enumerate(head["bin"], 1):
        require(0 <= which < len(stock) and repeats > 0 and len(numbers) % 2 == 0, f"bin {number} is unsound")
        contents = list(zip(numbers[::2], numbers[1::2], strict=True))
        require(all(0 <= kind < len(items) and copies > 0 for kind, copies in contents), f"bin {number} is unsound")
        require(rules[0].allows(which, contents), f"bin {number} is overfull")
        for rule in rules[1:]:
            require(rule.allows(which, contents), f"bin {number} breaks {rule.title}")
        for kind, copies in contents:
            packed[kind] += repeats * copies
        bought[which] += repeats
    require(
        packed == {kind: count for kind, (_, count) in enumerate(items)}, "its packing does not hold each item once"
    )
    require(not any(0 <= stock[which][1] < bins for which, bins in bought.items()), "it uses more stock than there is")
    return sum(stock[which][2] * bins for which, bins in bought.items())


def _with_rules(root: Node, rules: list[Rule]) -> Node:
    loads, limits = [Load()] * len(root.kinds), Limits(((),) * len(root.offers), ())
    for rule in rules:
        loads, limits = rule.add_to(loads, limits, list(root.counts.values()))
    return replace(root, kinds={k: kind._replace(load=loads[k]) for k, kind in root.kinds.items()}, limits=limits)
