"""The argument. Suppose that some packing is cheaper than the proof's own; it then obeys the root.

Each line turns a node that such a packing obeys into one or two nodes, of which some such packing obeys one.
Each leaf shows that no such packing obeys its node. So there is none.
"""

from bisect import bisect_right
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import replace

from .loads import least_bins, may_share
from .patterns import Candidate, Kind, Patterns
from .purchases import MOST_STEPS, Offer, can_buy
from .root import Node, root_of
from .ruled_patterns import exceeds
from .text import Line, Proof, RefusedError, require

_MOST_ROOM_TO_FORCE = 10**8  # bits in one subset sum
_MOST_OPEN_KINDS = 20_000_000  # in all the nodes that wait, which bounds the memory


def confirm(proof: Proof) -> int:
    """Return the cost of the proof's packing, which no packing can beat; or raise `RefusedError`."""
    root = root_of(proof)
    stack, said = [root], []
    for line in proof.tree:
        try:
            if line.word in ("values", "cut", "weigh"):
                said.append(line)
            elif line.word == "leaf":
                _leaf(stack.pop(), said, *line.numbers)
                said = []
            elif line.word == "alone":
                _alone(stack.pop(), _pairs(line.numbers))
            elif line.word == "spread":
                _spread(stack.pop())
            else:
                stack += reversed([*_CHILDREN[line.word](stack.pop(), *line.numbers)])
                require(len(stack) * len(root.kinds) <= _MOST_OPEN_KINDS, "the tree is too deep for so many sizes")
        except RefusedError as error:
            raise RefusedError(f"at line {line.number}, {error}") from None
    require(not stack, "its tree lacks a branch")
    return root.budget + 1


def _pair(node: Node, first: int, second: int, whole: int) -> Iterator[Node]:
    """Either some bin holds an item of each kind, and those two become one of kind `whole`; or no bin does."""
    counts = _without(node.counts, [first, second])
    a, b, kinds = node.kinds[first], node.kinds[second], dict(node.kinds)
    joined = Kind(a.size + b.size, a.pieces + b.pieces, a.sizes | b.sizes, a.rivals | b.rivals, a.load.joined(b.load))
    if old := kinds.get(whole):  # it must be no harder to place than the two
        require(old.size == joined.size and old.rivals <= joined.rivals, "the joined item is unlike its kind")
        require(old.load.is_within(joined.load), "the joined item is easier to place than its kind")
        require(not node.most_pieces or old.pieces <= joined.pieces, "the joined item has too few pieces for its kind")
        require(not node.most_sizes or old.sizes <= joined.sizes, "the joined item has too few sizes for its kind")
    else:  # there is only one, so it may be its own rival
        kinds[whole] = joined
        for rival in joined.rivals | ({whole} if {first, second} & joined.rivals else set()):
            _make_rivals(kinds, whole, rival)
    yield replace(node, kinds=kinds, counts=counts | {whole: counts.get(whole, 0) + 1})
    yield replace(node, kinds=_make_rivals(dict(node.kinds), first, second))


def _buy(node: Node, stock: int, bins: int) -> Iterator[Node]:
    """Either at most so many bins of this stock are used, or more."""
    require(0 <= stock < len(node.offers), "there is no such stock")
    old = node.offers[stock]
    for new in (old._replace(most=min(old.most, bins)), old._replace(least=max(old.least, bins + 1))):
        yield replace(node, offers=(*node.offers[:stock], new, *node.offers[stock + 1 :]))


def _tally(node: Node, least: int, *weights: int) -> Iterator[Node]:
    """Either the bins, each counted with its stock's weight, come to `least` or more; or they come to less."""
    require(len(weights) == len(node.offers), "a tally needs a weight for each stock")
    for tally in ((least, *weights), (1 - least, *(-weight for weight in weights))):
        yield replace(node, tallies=node.tallies | {tally})


def _part(node: Node, cost: int, *kinds: int) -> Iterator[Node]:
    """These kinds share no bin with the others. Either their bins cost less than `cost`, or the rest has that less."""
    limits, inside = node.limits, set(kinds)
    if limits is None or node.tallies or any(offer.least for offer in node.offers):
        raise RefusedError("a part is taken with no rule, or after a split on the stock")
    own = {kind: count for kind, count in node.counts.items() if kind in inside}
    rest = {kind: count for kind, count in node.counts.items() if kind not in inside}
    require(len(own) * len(rest) * len(node.offers) <= MOST_STEPS, "a part is too large to test")
    pairs = ((node.kinds[one].load, node.kinds[other].load) for one in own for other in rest)
    require(not any(may_share(*pair, limits) for pair in pairs), "a part may share a bin with the rest")
    yield replace(node, counts=own, budget=cost - 1)
    yield replace(node, counts=rest, budget=node.budget - cost)


def _force(node: Node, first: int, second: int, third: int) -> Iterator[Node]:
    """These three items fill a bin, and may be taken to share one.

    No bin has any waste, and the first's bin cannot be filled without the size of one of the others. Swap the rest of
    that bin for the remaining one. That could break a rule or a limit, so there must be none.
    """
    counts, (price, room, least, most) = _without(node.counts, [first, second, third]), node.offers[0]
    require(len(node.offers) == 1 and not least and not _has_rules(node), "a bin is forced where a rule holds")
    require(not (node.most_pieces or node.most_sizes), "a bin is forced where a machine's limit holds")
    free, sizes = room - node.kinds[first].size, [node.kinds[second].size, node.kinds[third].size]
    require(sum(sizes) == free <= _MOST_ROOM_TO_FORCE, "a forced bin is not full, or too large")
    total = sum(count * node.kinds[kind].size for kind, count in node.counts.items())
    require(not can_buy(node.offers, total + 1, node.budget), "a bin is forced where there may be waste")
    sums, mask = 1, (2 << free) - 1
    for kind, count in counts.items():
        size, taken = node.kinds[kind].size, 0
        while size not in sizes and (batch := min(taken + 1, min(count, free // size) - taken)):
            sums, taken = (sums | sums << batch * size) & mask, taken + batch
    require(not sums >> free, "a forced bin can be filled in another way")
    yield replace(node, counts=counts, offers=(Offer(price, room, 0, most - 1),), budget=node.budget - price)


def _pool(node: Node, *kept: int) -> Iterator[Node]:
    """Each item shrinks to the largest of these kinds that is no larger, or to nothing. It still fits its bin."""
    require(all(k in node.counts and node.kinds[k].pieces == 1 for k in kept), "there is no such kind to shrink to")
    require(not _has_rules(node), "kinds are pooled where a rule holds")
    rising = sorted((node.kinds[kind].size, kind) for kind in kept)
    counts: Counter[int] = Counter()
    for kind, count in node.counts.items():
        if smaller := bisect_right(rising, node.kinds[kind].size, key=lambda pair: pair[0]):
            counts[rising[smaller - 1][1]] += count
    offers = tuple(offer._replace(least=0) for offer in node.offers)  # a bin may now be empty
    yield replace(node, counts=dict(counts), offers=offers, most_sizes=0)


def _leaf(node: Node, said: list[Line], *ceilings: int) -> None:
    """The bins must hold the value of all items between them, and none that the budget buys can.

    A cut takes its penalty from a bin for each two of its items there. Its n items make at most n // 2 such pairs.
    Any multiple of a tally may be added to both sides.
    """
    require(len(ceilings) == len(node.offers) and min(ceilings) >= 0, "a leaf needs a ceiling for each stock")
    values = _pairs([number for line in said if line.word == "values" for number in line.numbers])
    demand = sum(count * values.get(kind, 0) for kind, count in node.counts.items())
    cuts: dict[int, dict[int, int]] = {}
    for cut, (penalty, *members) in enumerate(line.numbers for line in said if line.word == "cut"):
        require(penalty >= 0, "a penalty is below zero")
        demand -= penalty * (sum(node.counts.get(kind, 0) for kind in set(members)) // 2)
        for member in members:
            cuts.setdefault(member, {})[cut] = penalty
    worths = list(ceilings)
    for times, least, *weights in (line.numbers for line in said if line.word == "weigh"):
        require(times >= 0 and (least, *weights) in node.tallies, "no such tally holds here")
        demand, worths = demand + times * least, [old + times * new for old, new in zip(worths, weights, strict=True)]
    offers = (offer._replace(worth=worth) for offer, worth in zip(node.offers, worths, strict=True))
    require(not can_buy(offers, demand, node.budget), "the values do not rule out a cheaper packing")
    require(not _passes_a_ceiling(node, values, cuts, ceilings), "a bin can be worth more than its ceiling")


def _passes_a_ceiling(
    node: Node, values: dict[int, int], cuts: dict[int, dict[int, int]], ceilings: tuple[int, ...]
) -> bool:
    candidates = []
    for label, count in node.counts.items():
        kind = node.kinds[label]
        copies = 1 if label in kind.rivals else count
        candidates.append(Candidate(label, kind, copies, values.get(label, 0), cuts.get(label, {})))
    on_hand = [stock for stock, offer in enumerate(node.offers) if offer.most > 0]
    if node.limits:
        return any(exceeds(candidates, node.limits, stock, ceilings[stock]) for stock in on_hand)
    room = max(offer.worth for offer in node.offers)
    candidates = [c._replace(copies=min(c.copies, room // c.kind.size)) for c in candidates]
    patterns = Patterns(candidates, room, node.most_pieces, node.most_sizes)
    return any(patterns.exceed(node.offers[stock].worth, ceilings[stock]) for stock in on_hand)


def _spread(node: Node) -> None:
    """The groups, or two labels that are kept apart, spread over more bins than the budget buys."""
    items = [(node.kinds[kind].load, count) for kind, count in node.counts.items()]
    bins = least_bins(items, node.limits) if node.limits else 0
    offers = (offer._replace(worth=1) for offer in node.offers)
    require(not can_buy(offers, bins, node.budget), "the groups and labels do not rule out a cheaper packing")


def _alone(node: Node, costs: dict[int, int]) -> None:
    """No two sizes share a bin, so the least costs of each size's own bins add up."""
    require(node.most_sizes == 1 and not any(offer.least for offer in node.offers), "sizes may share a bin here")
    require(sum(costs.values()) > node.budget, "the costs do not rule out a cheaper packing")
    for label, cost in costs.items():
        require(label in node.counts and node.kinds[label].pieces == 1, "there is no such size")
        size, count = node.kinds[label].size, node.counts[label]
        offers = (offer._replace(worth=min(offer.worth // size, node.most_pieces or count)) for offer in node.offers)
        require(not can_buy(offers, count, cost - 1), "a size can be packed for less")


def _has_rules(node: Node) -> bool:
    return bool(node.limits or node.tallies) or any(kind.rivals for kind in node.kinds.values())


def _without(counts: dict[int, int], taken: list[int]) -> dict[int, int]:
    left = dict(counts)
    for kind in taken:
        require(kind in left, "there is no such item")
        left[kind] -= 1
        if not left[kind]:
            del left[kind]
    return left


def _make_rivals(kinds: dict[int, Kind], first: int, second: int) -> dict[int, Kind]:
    for one, other in ((first, second), (second, first)):
        kinds[one] = kinds[one]._replace(rivals=kinds[one].rivals | {other})
    return kinds


def _pairs(numbers: list[int]) -> dict[int, int]:
    pairs = dict(zip(numbers[::2], numbers[1::2], strict=False))
    require(2 * len(pairs) == len(numbers), "a kind is given twice, or without its number")
    return pairs


_CHILDREN: dict[str, Callable[..., Iterator[Node]]] = {
    "pair": _pair,
    "buy": _buy,
    "tally": _tally,
    "part": _part,
    "force": _force,
    "pool": _pool,
}
