from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine import InputError
from engine.decimals import common_step, decimal_text, exact


@pytest.mark.parametrize("value", [0.1, "0.1", " 0.10 ", "1e-1", Decimal("0.1"), Fraction(1, 10), np.float32(0.1)])
def test_a_tenth_is_a_tenth_however_it_is_given(value):
    assert exact(value) == Fraction(1, 10)


@pytest.mark.parametrize("value", ["", "abc", "1,5", float("nan"), float("inf"), None, True])
def test_what_is_no_number_is_refused_by_its_name(value):
    with pytest.raises(InputError, match="The kerf must be a number"):
        exact(value, "The kerf")


@pytest.mark.parametrize("value", ["1e999999999", "1e-999999999", "1" * 31])
def test_a_number_too_long_to_work_with_is_refused(value):
    with pytest.raises(InputError, match="digits at most"):
        exact(value)


@given(st.lists(st.fractions(min_value=Fraction(1, 50), max_value=1000, max_denominator=50), min_size=1))
def test_the_common_step_divides_every_value_and_no_larger_one_does(values):
    multiples = [value / common_step(values) for value in values]
    assert all(multiple.denominator == 1 for multiple in multiples)
    assert np.gcd.reduce(np.array([int(multiple) for multiple in multiples], object)) == 1


@given(st.integers(-(10**14), 10**14), st.integers(0, 15))
def test_a_decimal_survives_the_way_to_text_and_back(digits, places):
    value = Fraction(digits, 10**places)
    assert exact(decimal_text(value)) == value


@pytest.mark.parametrize(
    ("value", "text"),
    [(100, "100"), (Fraction(-1, 2), "-0.5"), (Fraction(1, 64), "0.015625"), (Fraction(2, 3), "0.666666666667")],
)
def test_text_is_a_plain_decimal_without_trailing_zeros(value, text):
    assert decimal_text(value) == text
