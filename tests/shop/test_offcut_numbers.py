"""A number stands for one offcut, also while that is still part of a bar, and the history keeps what it was."""

import pytest

from engine.errors import InputError
from engine.shop.floor import Floor
from engine.shop.rack import Edit, Rack
from engine.shop.rack.fields import RowText, read_row
from engine.shop.rack.history import Change, History

from .racks import held, rack_of, released, stock_of
from .test_rack import tube, undo_last


@pytest.fixture
def plan_id(store):
    """Its bar 1 is a new one, and leaves a rest of 2000 with the number 2. Offcut 1 is in the rack."""
    rack_of(store)
    return released(store, (4000, 1, "A", "Tube"))[0]


def offcuts(store):
    return {number: size for _, size, number, _, _ in held(store) if number}


def edit(store, old, size=None, number="", material="Tube"):
    """Change the offcut with the `old` number, or add one. With no size, remove it."""
    found = next(each for each in Rack(store).materials() if each.name == material)
    seen = next((each for each in found.holdings if each.offcut and each.number == old), None)
    wanted = size and read_row(RowText(size, number=number), found, "mm", True, seen)
    return Rack(store).edit(found.id, [Edit(seen, wanted)])


@pytest.mark.parametrize("is_withdrawn", [False, True])
@pytest.mark.parametrize(("old", "material"), [(None, "Tube"), ("1", "Tube"), (None, "Flat")])
def test_a_promised_number_is_refused_by_hand(store, plan_id, old, material, is_withdrawn):
    if is_withdrawn:
        Floor(store).withdraw(plan_id)
    with pytest.raises(InputError, match="2 is promised to the rest of bar 1 of “Gate”"):
        edit(store, old, "900", "2", material)
    assert offcuts(store) == {"1": 2500}


def test_the_rest_itself_enters_by_its_tick_alone(store, plan_id):
    with pytest.raises(InputError, match="Tick that bar"):
        edit(store, None, "2000", "2")
    (note,) = Rack(store).add(stock_of("Tube,2000,1,,offcut,2\n")).notes
    assert note == "Tube: offcut 2 (2000 mm) is left out until bar 1 of “Gate” is ticked."
    assert offcuts(store) == {"1": 2500}
    Floor(store).tick(plan_id, [1])
    assert not Rack(store).replace(stock_of("Tube,1990,1,,offcut,2\n")).notes
    assert offcuts(store) == {"2": 1990}


@pytest.mark.parametrize("take", [Rack.add, Rack.replace])
def test_an_import_gives_another_number_in_place_of_a_promised_one_and_says_so(store, plan_id, take):
    stock = stock_of("Tube,6000,5,30,new,\nTube,2500,1,,offcut,1\nTube,900,1,,offcut,2\n")
    assert "offcut 2 (900 mm) gets another number" in Rack(store).if_replaced(stock).notes[0]
    for _ in range(2):
        assert "gets another number" in take(Rack(store), stock).notes[0]
    Floor(store).tick(plan_id, [1])
    assert offcuts(store) == {"1": 2500, "2": 2000, "3": 900}


def test_undoing_a_removal_brings_a_rest_back_only_while_its_bar_is_cut(store, plan_id):
    floor = Floor(store)
    floor.tick(plan_id, [1])
    edit(store, "2")
    undo_last(store)
    assert offcuts(store) == {"1": 2500, "2": 2000}
    edit(store, "2")
    floor.untick(plan_id, [1])
    with pytest.raises(InputError, match="offcut 2 is the rest of bar 1 of “Gate”, which is not cut"):
        undo_last(store)
    assert offcuts(store) == {"1": 2500}


def test_a_tick_stays_while_another_offcut_has_the_number_of_its_rest(store, plan_id):
    Floor(store).tick(plan_id, [1])
    edit(store, "2")
    edit(store, None, "900", "2")
    with pytest.raises(InputError, match="needs another number first"):
        Floor(store).untick(plan_id, [1])


def test_the_history_names_a_row_as_it_was_then(store):
    rack, history = rack_of(store, "Tube,2500,1,,offcut,\n"), History(store)
    edit(store, "1", "2400")
    edit(store, "1", "2.3 m", "A")
    rack.rename(tube(rack).id, "Pipe")
    assert [change for event in history.events() for change in history.changes(event.id)] == [
        Change("Tube", "offcut A (2.3 m)", "size was 2400 mm, number was 1"),
        Change("Tube", "offcut 1 (2400 mm)", "size was 2500 mm"),
        Change("Tube", "offcut 1 (2500 mm)", "added"),
    ]


def test_an_offcut_that_has_left_does_not_come_back_under_a_number_that_another_has_now(store):
    rack = rack_of(store, "Tube,2500,1,,offcut,7\n")
    edit(store, "7")
    edit(store, None, "900", "7")
    rack.add(stock_of("Tube,2500,1,,offcut,7\n"))
    assert [number for _, _, number, _, _ in held(store)] == ["7"]
