from datetime import date

import pytest

from engine.orders.due_dates import listed_due

from .building import list_of

TODAY = date(2026, 12, 25)


def due(*cells):
    rows = [(100, 1, "", "", 0, "", (cell,)) for cell in cells]
    return listed_due(list_of(rows, carried=("Due",), roles=("due",)), TODAY)


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (["2027-04-03", "2027-05-01 00:00:00", ""], date(2027, 4, 3)),
        (["03/04/2027", "13/04/2027"], date(2027, 4, 3)),
        (["03/04/2027", "04/13/2027"], date(2027, 3, 4)),
        (["04.04.27"], date(2027, 4, 4)),
        (["3 Apr 2027", "May 2, 2027"], date(2027, 4, 3)),
        (["8 Jan"], date(2027, 1, 8)),
    ],
)
def test_the_earliest_date_counts_and_cells_that_tell_their_order_spare_the_question(cells, expected):
    assert due(*cells).read(None) == expected


def test_a_date_that_can_be_read_in_two_ways_waits_for_the_answer():
    listed = due("03/04/2027", "2027-06-15")
    assert [listed.read(way) for way in (None, True, False)] == [None, date(2027, 4, 3), date(2027, 3, 4)]


@pytest.mark.parametrize("cell", ["ASAP", "12", "week 12", "April 2027", "31/02/2027", "9" * 60])
def test_what_is_no_date_is_named_and_not_guessed(cell):
    assert due(cell) == ("Due", None, None, (cell,))
