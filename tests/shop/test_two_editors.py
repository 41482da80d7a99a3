"""Two people who have the same form open."""

from fractions import Fraction

import pytest

from engine.errors import InputError
from engine.shop.floor import Floor
from engine.shop.rack import Edit
from engine.shop.rack.fields import RowText, read_row
from engine.shop.rack.holdings import RackSaw

from .racks import held, rack_of, released
from .test_rack import mm, tube

SIZE, OFFCUT = 0, 1  # the places of Tube's holdings
CHANGES = {
    SIZE: {"size": "6500", "number_of": "9", "price": "35.00"},
    OFFCUT: {"size": "2400", "number": "A", "price": "3.00"},
}


def save(rack, seen, **typed):
    row = read_row(RowText.of(seen, "mm")._replace(**typed), tube(rack), "mm", seen.offcut, seen)
    return rack.edit(seen.material, [Edit(seen, row)])


def shown(rack, place):
    return RowText.of(tube(rack).holdings[place], "mm")


@pytest.mark.parametrize(
    ("place", "first", "second"),
    [(place, one, other) for place, names in CHANGES.items() for one in names for other in names],
)
def test_each_save_changes_only_its_own_field(store, place, first, second):
    rack = rack_of(store)
    seen, typed = tube(rack).holdings[place], CHANGES[place]
    assert not save(rack, seen, **{first: typed[first]}).notes
    assert not save(rack, seen, **{second: typed[second]}).notes
    assert shown(rack, place) == RowText.of(seen, "mm")._replace(**{name: typed[name] for name in (first, second)})


@pytest.mark.parametrize(("place", "name"), [(place, name) for place, names in CHANGES.items() for name in names])
def test_where_both_change_one_field_the_first_stays_and_the_second_is_told_both_values(store, place, name):
    rack = rack_of(store)
    seen, theirs = tube(rack).holdings[place], CHANGES[place][name]
    save(rack, seen, **{name: theirs})
    (note,) = save(rack, seen, **{name: "4321"}).notes
    assert getattr(shown(rack, place), name) == theirs
    assert f"has become {theirs}" in note
    assert "your 4321" in note


def test_a_count_that_is_typed_over_a_cut_is_not_saved_but_the_price_beside_it_is(store):
    rack = rack_of(store)
    seen = tube(rack).holdings[SIZE]
    Floor(store).tick(released(store, (5900, 1, "A", "Tube"))[0], [1])
    assert save(rack, seen, number_of="25", price="31").notes == (
        "Meanwhile the count of 6000 mm has become 4, so your 25 is not saved.",
    )
    assert shown(rack, SIZE) == RowText("6000", "4", "31.00", buy_more=False)


def test_what_a_colleague_has_changed_is_not_removed_and_what_they_have_removed_does_not_come_back(store):
    rack = rack_of(store)
    material = tube(rack)
    seen = material.holdings[OFFCUT]
    save(rack, seen, size="2400")
    assert "is not removed" in rack.edit(material.id, [Edit(seen, None)]).notes[0]
    with pytest.raises(InputError, match="is not removed"):
        rack.remove_material(material)
    rack.edit(material.id, [Edit(tube(rack).holdings[OFFCUT], None)])
    assert "has left the rack" in save(rack, seen, price="2").notes[0]
    assert [row for row in held(store) if row[0] == "Tube"] == [("Tube", 6000, "", 5, 0)]


@pytest.mark.parametrize("is_own", [False, True])
def test_a_saw_is_merged_by_its_settings(store, is_own):
    rack = rack_of(store)
    material, seen = tube(rack).id if is_own else None, RackSaw(kerf=mm(3), most_pieces=9)
    rack.set_saw(seen, material)
    rack.set_saw(seen._replace(kerf=mm(4), most_pieces=None), material, seen)
    outcome = rack.set_saw(seen._replace(kerf=mm(Fraction("3.2")), trim=mm(10)), material, seen)
    assert outcome.notes == ("Meanwhile “Saw width” has become 4 mm, so your 3.2 mm is not saved.",)
    assert (tube(rack).saw if is_own else rack.saw()) == RackSaw(mm(4), mm(10))


def test_a_name_that_a_colleague_has_changed_stays(store):
    rack = rack_of(store)
    material = tube(rack).id
    rack.rename(material, "Pipe", "Tube")
    rack.rename(material, "Tube", "Tube")
    with pytest.raises(InputError, match="renamed to “Pipe”, so your “Rohr”"):
        rack.rename(material, "Rohr", "Tube")
    rack.remember("Tube", "Flat")
    with pytest.raises(InputError, match="another meaning"):
        rack.forget("Tube", material)
    assert (rack.names(), list(rack.search("tube").values())) == (["Flat", "Pipe"], ["Flat"])
