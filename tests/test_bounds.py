from hypothesis import given
from hypothesis import strategies as st

from engine import Instance, Stock
from engine.bounds import lower_bound, size_bound, threshold_bound
from tests.naive import items_of, optimum, small_instances


def plain_l2(items, capacity):
    """Martello and Toth's L2, with every threshold tried."""
    best = 0
    for threshold in range(capacity // 2 + 1):
        large = [size for size in items if 2 * size > capacity]
        room = sum(capacity - size for size in large if size <= capacity - threshold)
        small = sum(size for size in items if threshold <= size and 2 * size <= capacity)
        best = max(best, len(large) + max(0, -((room - small) // capacity)))
    return best


@given(small_instances(most_items=40))
def test_l2_matches_its_plain_statement(instance):
    expected = plain_l2(items_of(instance), instance.capacity)
    assert threshold_bound(instance.sizes, instance.counts, instance.capacity, 0) == expected


@given(small_instances(most_items=8) | small_instances(most_items=8, most_capacity=10**12))
def test_the_bound_lies_between_the_size_bound_and_the_optimum(instance):
    assert size_bound(instance) <= lower_bound(instance)[0] <= optimum(instance)


stocks = st.builds(Stock, st.integers(1, 20), st.none() | st.integers(0, 3), st.integers(0, 30))


@given(small_instances(most_items=6, most_capacity=20), st.lists(stocks, max_size=2), st.integers(0, 30))
def test_the_bound_holds_for_priced_and_counted_stock(plain, others, price):
    instance = Instance(plain.sizes, plain.counts, (Stock(plain.capacity, None, price), *others))
    assert lower_bound(instance)[0] <= optimum(instance)


def test_the_bound_names_the_simplest_argument_that_gives_it():
    assert lower_bound(Instance.from_items([5, 5, 3], 10)) == (2, "total size")
    assert lower_bound(Instance.from_items([51, 52, 53], 100)) == (3, "Martello and Toth's L2")
    assert lower_bound(Instance.from_items([34, 35], 100, [5, 5])) == (5, "dual feasible function")


def test_room_that_no_sum_of_sizes_can_use_does_not_count():
    assert lower_bound(Instance.from_items([2, 4], 101, [1001, 2000]))[0] == 101


def test_the_largest_instance_does_not_overflow():
    instance = Instance.from_items([10**12 // 3 + 1, 10**12 // 3 + 2], 10**12, [500_000, 500_000])
    assert lower_bound(instance)[0] == 500_000
