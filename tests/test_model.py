from dataclasses import FrozenInstanceError
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given

from engine import InputError, Instance, Packing, Pattern, Stock, solve
from engine.limits import MAX_ITEMS, MAX_SIZE
from tests.naive import small_instances


def test_items_become_decreasing_sizes_with_counts_in_their_common_step():
    instance = Instance.from_items([20, 50, 20, 30], 100)
    assert (instance.sizes.tolist(), instance.counts.tolist()) == ([5, 3, 2], [1, 1, 2])
    assert (instance.capacity, instance.unit, instance.item_count, instance.total_size) == (10, 10, 4, 12)


def test_no_float_decides_whether_an_item_fits():
    assert 0.1 + 0.2 > 0.3
    assert solve(Instance.from_items([0.1, 0.2], 0.3), "ffd").bins == 1


@pytest.mark.parametrize(
    "sizes",
    [
        [0.5, 1.5, 1.5],
        ["1.50", "0.5", "1.5"],
        [Decimal("1.5"), Fraction(1, 2), 1.5],
        np.array([1.5, 0.5, 1.5], np.float32),
        (size / 2 for size in (1, 3, 3)),
    ],
)
def test_every_kind_of_number_gives_the_same_instance(sizes):
    instance = Instance.from_items(sizes, 2)
    assert (instance.sizes.tolist(), instance.counts.tolist(), instance.unit) == ([3, 1], [2, 1], Fraction(1, 2))


@pytest.mark.parametrize("kind", [np.int8, np.uint8, np.int32, np.uint64])
def test_narrow_and_unsigned_arrays_are_taken(kind):
    assert Instance.from_items(np.array([101, 7, 101], kind), 1000.5).sizes.tolist() == [202, 14]


def test_the_counts_of_a_repeated_size_add_up():
    assert Instance.from_items([3, 4, 3], 10, [2, 1, 5]).counts.tolist() == [1, 7]


def test_the_fingerprint_follows_the_content_and_not_the_name_order_or_unit():
    fingerprint = Instance.from_items([3, 4, 4], 10, name="a").fingerprint
    assert Instance.from_items([0.4, 0.3, 0.4], 1, name="b").fingerprint == fingerprint
    assert Instance.from_items([3, 3, 4], 10).fingerprint != fingerprint
    assert Instance.from_items([3, 4, 4], 11).fingerprint != fingerprint


def test_an_instance_cannot_be_changed_even_through_the_array_it_came_from():
    sizes = np.array([5, 3])
    instance = Instance(sizes, [1, 1], (Stock(10),))
    sizes[0] = 99
    assert instance.sizes[0] == 5
    with pytest.raises(ValueError, match="read-only"):
        instance.sizes[0] = 1
    with pytest.raises(FrozenInstanceError):
        instance.name = "other"


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (([0, 3], 10), "Size 0 is not above zero"),
        (([-1.5, 3], 10), "Size -1.5 is not above zero"),
        (([11], 10), "Size 11 is above the capacity, 10"),
        (([float("nan")], 10), "must be a number"),
        ((["three"], 10), "must be a number"),
        (([None], 10), "must be a number"),
        (([1], 0), "capacity must be above zero"),
        (([1], float("inf")), "capacity must be a number"),
        (([1], MAX_SIZE + 1), "fewer digits"),
        (([[1, 2]], 10), "flat list"),
        (([1, 2], 10, [1]), "2 sizes but 1 counts"),
        (([1], 10, [0]), "count must be from 1"),
        (([1], 10, [1.5]), "whole numbers"),
        (([1, 2], 10, [MAX_ITEMS, 1]), "items at most"),
    ],
)
def test_bad_items_are_refused_with_their_cause(arguments, cause):
    with pytest.raises(InputError, match=cause):
        Instance.from_items(*arguments)


@pytest.mark.parametrize("sizes", [[3, 5], [3, 3]])
def test_the_plain_constructor_wants_distinct_decreasing_sizes(sizes):
    with pytest.raises(InputError, match="distinct and decreasing"):
        Instance(sizes, [1, 1], (Stock(10),))


@pytest.mark.parametrize("arguments", [(0,), (2.5,), (10, -1), (10, None, -1), (MAX_SIZE + 1,)])
def test_bad_stock_is_refused(arguments):
    with pytest.raises(InputError, match="A stock"):
        Stock(*arguments)


def test_equal_bins_merge_into_one_pattern_whatever_the_order_of_their_entries():
    instance = Instance.from_items([5, 2], 9, [3, 6])
    packing = Packing([0, 2, 5], [0, 1, 1, 0, 1], [1, 2, 1, 1, 1], [2, 1], [0, 0])
    assert packing.patterns(instance) == (Pattern(0, 3, ((5, 1), (2, 2))),)


def test_the_cost_is_the_sum_of_the_prices():
    instance = Instance([4], [5], (Stock(8, None, 7), Stock(4, None, 5)))
    packing = Packing.from_patterns(instance, [Pattern(0, 2, ((4, 2),)), Pattern(1, 1, ((4, 1),))])
    assert (packing.bins, packing.cost(instance)) == (3, 19)


@given(small_instances())
def test_patterns_survive_the_way_to_a_packing_and_back(instance):
    patterns = solve(instance, "ffd").patterns
    assert Packing.from_patterns(instance, patterns).patterns(instance) == patterns


def test_a_pattern_with_a_foreign_size_is_refused():
    with pytest.raises(ValueError, match="lacks"):
        Packing.from_patterns(Instance.from_items([5, 2], 9), [Pattern(0, 1, ((3, 1),))])
