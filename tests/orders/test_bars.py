from collections import Counter
from itertools import islice

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from engine.errors import InputError
from engine.orders.bars import bar_at, bar_numbers, each_bar
from tests.orders.building import list_of, plan_of, plan_with

ROWS = st.tuples(
    st.sampled_from([20, 30, 45]),
    st.integers(1, 9),
    st.sampled_from("abc"),
    st.sampled_from(["oak", "ash"]),
    st.just(0),
    st.sampled_from(["gate", "shed"]),
    st.tuples(st.sampled_from(["45", "90"])),
)


@settings(max_examples=40)
@given(st.lists(ROWS, min_size=1, max_size=8))
def test_the_bars_hold_each_piece_once_with_its_order_and_columns(rows):
    plan = plan_with(list_of(rows, carried=("Angle",)), 100, method="ffd")
    bars = list(each_bar(plan))
    assert [bar.number for bar in bars] == list(range(1, plan.totals.bars + 1))
    ordered = Counter((size, label, material, *more) for size, n, label, material, _, *more in rows for _ in range(n))
    assert (
        Counter((size, t.label, bar.material, t.order, t.carried) for bar in bars for size, _, t in bar.pieces())
        == ordered
    )
    for bar in bars:
        assert bar == bar_at(plan, bar.number)
        assert bar.number in bar_numbers(plan, bar.pattern_number)
        assert sum(item.size * item.quantity for item in bar.items()) == bar.pattern.load


def test_a_plan_of_a_billion_pieces_is_never_listed():
    plan = plan_of([(50, 10**9 - 1, "Rail"), (50, 1, "Post")], "100")
    assert [bar.number for bar in islice(each_bar(plan), 2)] == [1, 2]
    assert [cut.tag.label for cut in bar_at(plan, 5 * 10**8).pieces()] == ["Rail", "Post"]


@pytest.mark.parametrize("number", [0, 2])
def test_a_number_that_no_bar_has_is_refused(number):
    with pytest.raises(InputError, match=f"no bar {number}"):
        bar_at(plan_of([(1, 1)], "2"), number)
