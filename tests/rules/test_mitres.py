"""Mitres in whole numbers, against a brute force that lays out the top and bottom edge of every order and turn."""

import math
import random
from collections import Counter
from dataclasses import dataclass, field, replace
from functools import cache
from io import BytesIO
from itertools import permutations, product

import numpy as np
import pytest

from engine import InputError, Instance, Measure, Stock, solve
from engine.exact.effort import Effort
from engine.exact.mitred_steps import MitredSteps
from engine.exact.node import Node
from engine.exact.programme.master import items_of
from engine.exact.programme.pricing import Prices
from engine.exact.programme.sequence_pricing import SequencePricer
from engine.model import Bins, Packing
from engine.proofs.checker import RefusedError, confirm, ends, read_proof
from engine.proofs.writing import result_proof
from engine.rules.mitres import End, Mitres, extra_of
from engine.search import Search
from engine.verify import verify
from tests.rules.loads import Load, spelled

SQUARE = End(0, 0)


def length_of(sizes, ways):
    """Push each piece up against the last one, at both edges."""
    last = None
    for size, (start, end) in zip(sizes, ways, strict=True):
        middle = abs(start.offset)
        if last:
            top, bottom, width = last
            middle = max(top - start.offset, bottom + start.offset) + max(width, start.width)
        last = middle + size + end.offset, middle + size - end.offset, end.width
    return max(last[:2])


@cache
def shortest_by_turns(shapes):
    """The least extra with each number of turned pieces."""
    least = {}
    for order in set(permutations(shapes)):
        for ways in product(*order):
            turns = sum(way != shape[0] for way, shape in zip(ways, order, strict=True))
            least[turns] = min(least.get(turns, math.inf), length_of([0] * len(ways), ways))
    return least


def shortest(shapes):
    return min(shortest_by_turns(tuple(sorted(shapes))).values())


def random_shapes(draw, count):
    def end(offset):
        return End(offset, abs(offset) // 3)

    turns, offsets = draw.choice([[0], [0, 1], [0, 2], [0, 3], [0, 1, 2, 3]]), [0, *draw.sample(range(1, 9), 2)]
    shapes = []
    for _ in range(count):
        a, b = (draw.choice(offsets) * draw.choice([1, -1]) for _ in "ab")
        ways = [(a, b), (-a, -b), (-b, -a), (b, a)]
        shapes.append(tuple(dict.fromkeys((end(ways[turn][0]), end(ways[turn][1])) for turn in turns)))
    return shapes


@dataclass
class Mitred(Load):
    shapes: list = field(default_factory=list)

    def instance(self):
        rules = [*(Measure(*measure) for measure in self.measures), Mitres(self.shapes)]
        limits = {"most_pieces": self.most_pieces, "most_sizes": self.most_sizes}
        return Instance.from_lines(self.sizes, self.counts, self.stock, rules, **limits)

    def allows(self, stock, lines):
        spare = self.stock[stock].size - sum(self.sizes[line] for line in lines)
        return super().allows(stock, lines) and shortest([self.shapes[line] for line in lines]) <= spare


def random_order(seed):
    draw = random.Random(seed)
    lines = draw.randint(2, 5)
    stock = [Stock(100, draw.choice([None, None, None, 2]), draw.choice([1, 10]))]
    stock += draw.sample([Stock(80, None, 8), Stock(104, 1, 11), Stock(60, 2, 0)], draw.choice([0, 0, 1, 2]))
    order = Mitred([draw.randint(21, 55) for _ in range(lines)], [draw.randint(1, 3) for _ in range(lines)], stock)
    order.shapes, order.most_pieces = random_shapes(draw, lines), draw.choice([None, None, 2])
    order.most_sizes = draw.choice([None, None, None, 2])
    if seed % 5 == 0:
        order.measures = [([draw.randint(0, 6) for _ in range(lines)], [10] * len(stock))]
    return order


@pytest.mark.parametrize("seed", range(40))
def test_a_bar_gets_the_shortest_order_and_the_fewest_turns(seed):
    draw = random.Random(seed)
    shapes = random_shapes(draw, 3)
    lines = draw.choices(range(3), k=draw.randint(1, 4 + seed % 2))
    least, contents = shortest_by_turns(tuple(sorted(shapes[line] for line in lines))), Counter(lines)
    row = Mitres(shapes).row(contents, -1)
    assert Counter(line for line, _ in row) == contents
    assert extra_of(row) == length_of([0] * len(row), [way for _, way in row]) == min(least.values())
    pieces = Counter((0, tuple(sorted(shapes[line]))) for line in lines)
    assert [ends.Bars([extra_of(row) - less]).holds(0, pieces) for less in (0, 1)] == [True, False]
    for spare in set(least.values()):
        row = Mitres(shapes, as_listed=True).with_fewest_turns(contents, spare, 10**9)
        turns = sum(way != shapes[line][0] for line, way in row)
        assert turns == min(number for number, extra in least.items() if extra <= spare)
        assert extra_of(row) == least[turns]


@pytest.mark.parametrize("seed", range(30))
def test_pricing_finds_a_pattern_exactly_when_one_beats_its_threshold(seed):
    order, draw = random_order(seed), random.Random(seed)
    order.stock = [replace(stock, count=None) for stock in order.stock]
    instance = order.instance()
    node, types = Node.root(instance), instance.lines.types.tolist()
    values = [draw.randint(1, 1000) << 30 for _ in node.kinds]
    best = [0] * len(order.stock)
    for stock, copies in order.bins():
        best[stock] = max(best[stock], sum(values[types[line]] * n for line, n in enumerate(copies)))
    pricer = SequencePricer(instance.mitres, Effort(Search(instance, 0, 60)))
    for below in (0, 1):
        prices = Prices(np.array(values), np.zeros(0, np.int64), np.maximum(np.array(best) - below, 0))
        ceilings, patterns = pricer.price(node, items_of(node), prices, math.inf, 0)
        assert np.all(ceilings >= best)
        assert bool(len(patterns.stock)) == bool(below)
        assert below or ceilings.tolist() == best


@pytest.mark.parametrize("seed", range(120))
def test_auto_proves_the_optimum_and_the_checker_confirms_it(seed):
    order = random_order(seed)
    result, optimum = solve(order.instance(), time_limit=60), order.optimum()
    assert all(order.allows(stock, spelled(contents)) for stock, _, contents in result.by_line)
    if optimum == math.inf:
        assert result.unplaced and not result.undecided
        return
    assert (result.cost, result.proven, result.unplaced) == (optimum, True, ())
    assert confirm(read_proof(BytesIO(result_proof(result)))) == optimum
    assert solve(order.instance(), "ffd").lower_bound <= optimum


def frames(turned):
    """Two sides of a frame share a bar only if one is rolled over."""
    side, rolled = (End(5, 1), End(-5, 1)), (End(-5, 1), End(5, 1))
    return Instance.from_lines([44], [2], [Stock(100)], [Mitres([[side, rolled] if turned else [side]])])


def test_a_bar_whose_ends_do_not_fit_is_no_packing():
    both = Packing.from_bins([Bins(0, 1, {0: 2})])
    verify(frames(turned=True), both)
    with pytest.raises(ValueError, match="slanted ends"):
        verify(frames(turned=False), both)
    assert frames(turned=True).fingerprint != frames(turned=False).fingerprint


@pytest.mark.parametrize(
    ("turned", "old", "new", "reason"),
    [
        (False, b"ends 5 1 -5 1", b"ends 5 1 -5 1 -5 1 5 1", "worth more than its ceiling"),
        (True, b"ends -5 1 5 1 ", b"ends ", "slanted ends"),
        (True, b"ends -5 1 5 1", b"ends -25 1 25 1", "cuts cross"),
        (True, b"ends -5 1 5 1", b"ends -5 -1 5 1", "unsound"),
    ],
)
def test_the_checker_refuses_a_proof_with_other_ends(turned, old, new, reason):
    proof = result_proof(solve(frames(turned)))
    assert old in proof
    with pytest.raises(RefusedError, match=reason):
        confirm(read_proof(BytesIO(proof.replace(old, new))))


@pytest.mark.parametrize("seed", range(20))
def test_the_checkers_table_never_underrates_a_bar(seed):
    order, draw = random_order(seed), random.Random(seed)
    values = [draw.randint(1, 99) for _ in order.sizes]
    items = [([(size, shape)], value) for size, shape, value in zip(order.sizes, order.shapes, values, strict=True)]
    best = max(np.dot(values, copies) for stock, copies in order.bins() if stock == 0)
    coarse, fine = (ends.Bars([100]).most_value(0, items, width) for width in (16, 1000))
    assert coarse >= fine >= best


def test_bars_of_many_unlike_pieces_are_valid():
    draw = random.Random(1)
    shapes = [shape for _ in range(8) for shape in random_shapes(draw, 5)]
    instance = Instance.from_lines(draw.choices(range(17, 40), k=40), [5] * 40, [Stock(900)], [Mitres(shapes)])
    result = solve(instance, time_limit=0.5)
    assert result.lower_bound <= result.cost <= solve(instance, "ffd").cost


def test_a_long_list_is_packed_in_slices_that_beat_first_fit():
    draw = random.Random(2)
    shapes, stock = draw.choices(random_shapes(draw, 3), k=300), [Stock(2000, 20, 9), Stock(2000, None, 10)]
    instance = Instance.from_lines(draw.sample(range(400, 900), 300), [4] * 300, stock, [Mitres(shapes)])
    search = Search(instance, 0, 60)
    list(MitredSteps(search, Effort(search))._in_slices())
    verify(instance, search.packing)
    assert search.cost < solve(instance, "ffd").cost


def test_a_piece_whose_cuts_cross_is_refused():
    with pytest.raises(InputError, match="cross"):
        Instance.from_lines([9], [1], [Stock(100)], [Mitres([[(End(5, 0), End(-5, 0))]])])


def test_a_method_that_knows_no_rules_is_refused():
    with pytest.raises(InputError, match="cannot keep"):
        solve(Instance.from_lines([9], [1], [Stock(100)], [Mitres([[(SQUARE, End(1, 0))]])]), "bfd")
