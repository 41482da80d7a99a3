import pytest

from engine import Instance, Packing, Result, Stock, verify

INSTANCE = Instance([6, 4], [2, 1], (Stock(10), Stock(6, 1)))
GOOD = {"starts": [0, 2, 3], "size_index": [0, 1, 0], "copies": [1, 1, 1], "repeats": [1, 1], "stock_index": [0, 1]}


@pytest.mark.parametrize(
    ("change", "fault"),
    [
        ({"stock_index": [1, 0]}, "overfull"),
        ({"size_index": [0, 0, 1]}, "overfull"),
        ({"repeats": [2, 1]}, "too often"),
        ({"copies": [2**62, 1, 1]}, "too often"),
        ({"starts": [0, 1, 2], "size_index": [0, 0], "copies": [1, 1]}, "missing"),
        ({"starts": [0, 1, 2], "size_index": [1, 0], "copies": [1, 1], "repeats": [1, 2]}, "more stock"),
        ({"repeats": [0, 1]}, "no bins"),
        ({"starts": [0, 0, 3]}, "no items"),
        ({"starts": [0, 9, 3]}, "no items"),
        ({"stock_index": [0, 2]}, "unknown stock"),
        ({"stock_index": [0, -1]}, "unknown stock"),
        ({"size_index": [0, 2, 0]}, "unknown size"),
        ({"size_index": [0, -1, 0]}, "unknown size"),
        ({"copies": [1, -1, 1]}, "no copies"),
    ],
)
def test_each_fault_in_a_good_packing_is_named(change, fault):
    verify(INSTANCE, Packing(**GOOD))
    with pytest.raises(ValueError, match=fault):
        verify(INSTANCE, Packing(**GOOD | change))


@pytest.mark.parametrize("change", [{"starts": [1, 2, 3]}, {"copies": [1, 1]}, {"repeats": [1]}])
def test_arrays_that_do_not_match_make_no_packing(change):
    with pytest.raises(ValueError, match="A packing"):
        Packing(**GOOD | change)


def test_no_result_holds_a_wrong_packing():
    with pytest.raises(ValueError, match="overfull"):
        Result(INSTANCE, Packing(**GOOD | {"stock_index": [1, 0]}), "ffd", 2, "total size", "finished", 0.0)


def test_no_result_holds_a_bound_above_its_cost():
    with pytest.raises(ValueError, match="above the cost"):
        Result(INSTANCE, Packing(**GOOD), "ffd", 3, "total size", "finished", 0.0)
