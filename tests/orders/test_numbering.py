from hypothesis import given
from hypothesis import strategies as st

from engine.orders.numbering import BarNumbers

SETS = st.sets(st.integers(1, 20))


@given(SETS, SETS, st.integers(0, 21), st.integers(0, 21))
def test_runs_of_numbers_behave_as_their_sorted_list(numbers, others, low, high):
    bars, listed = BarNumbers.of(numbers), sorted(numbers)
    assert (list(bars), len(bars), low in bars) == (listed, len(listed), low in numbers)
    assert bars.without(BarNumbers.of(others)) == BarNumbers.of(numbers - others)
    assert list(bars.part(low, high)) == listed[low:high]
    assert list(bars.above(low)) == [number for number in listed if number > low]
    assert bars.count_below(low) == sum(number < low for number in listed)
