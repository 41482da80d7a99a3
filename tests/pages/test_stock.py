"""The Stock page and Figures."""

import pytest

from engine.shop.floor import Floor
from engine.shop.rack import Rack
from tests.shop.racks import held, rack_of, released

NAME = "2*4*8 <b>x</b> ![a](b)"
FILE = f"Material;Length;Zork;Kind\n{NAME};6000;12;new\n{NAME};950;;offcut\n".encode()
ROWS = "Tube,6000,5,30,new,\nTube,2500,1,,offcut,\n"
OFFCUT = 2  # the holding of 2500
SHOPS = 1  # the shop's saw comes after that of the open material


def save(visitor, button, typed, line=0):
    for label, text in typed.items():
        visitor.field(label, line).set_value(text)
    return visitor.press(button, line if visitor.has("Close") and "saw" in button else 0)


@pytest.fixture
def two(visit, store):
    rack_of(store, ROWS)
    return visit("stock").press("Edit"), visit("stock").press("Edit")


def test_a_rack_is_imported_edited_exported_and_undone(visit, store):
    keeper = visit("stock").upload("rack.csv", FILE).press("Read it as “Count”").press("Import")
    imported = [(NAME, 6000, "", 12, 0), (NAME, 950, "1", 1, 0)]
    assert held(store) == imported
    assert "2 added" in keeper.text()

    keeper.press("Edit")
    assert "one number or two" in save(keeper, "Add the offcut", {"New offcut (mm)": "950 830"}).text()
    assert "Write 2 on it" in save(keeper, "Add the offcut", {"New offcut (mm)": "830"}).text()
    save(keeper, "Save the sizes", {"On hand": "20"})
    keeper.choose("Offcut", OFFCUT).press("Remove it")
    assert held(store) == [(NAME, 6000, "", 20, 0), (NAME, 830, "2", 1, 0)]

    assert f"{NAME},830,mm,1,,offcut,2" in keeper.download("CSV")[1].decode()
    assert keeper.open_tab("tab", "History").text().count(f"Edited {NAME}") == 3
    for _ in range(3):
        keeper.open_tab("tab", "History").press("Undo")
    assert held(store) == imported
    assert keeper.field("On hand").value == "12"

    save(keeper, "Save the saw", {"Saw width (mm)": "3,2"}, SHOPS)
    assert float(Rack(store).saw().kerf.value) == 3.2


def test_the_figures_count_a_cut_bar_and_its_rest(visit, store):
    rack_of(store, f"{NAME},6000,12,,new,\n")
    Floor(store).tick(released(store, (2700, 4, "Rail", NAME))[0], [1])
    manager = visit("figures")
    assert manager.widget("Offcuts made", "metric").value == "1"
    assert f"{NAME},1,100.0,0.0,1,0,0.0" in manager.download("CSV", line=-1)[1].decode()


def test_a_save_keeps_a_colleagues_price_and_tells_of_a_clash(two, store):
    first, second = two
    save(first, "Save the sizes", {"Price": "35"})
    save(second, "Save the sizes", {"On hand": "20"})
    assert (second.field("On hand").value, second.field("Price").value) == ("20", "35.00")
    said = save(first, "Save the sizes", {"On hand": "7"}).text()
    assert "Meanwhile the count of 6000 mm has become 20, so your 7 is not saved." in said
    assert held(store)[0] == ("Tube", 6000, "", 20, 0)


def test_an_open_form_keeps_what_it_showed_until_the_latest_is_asked_for_or_it_is_opened_again(two):
    first, second = two
    save(first, "Save the saw", {"Saw width": "3"}, SHOPS)
    assert "This has changed since you opened it" in second.run().text()
    assert "has become 3 mm, so your 4 mm" in save(second, "Save the saw", {"Saw width": "4"}, SHOPS).text()

    save(first, "Save the sizes", {"Price": "35"})
    assert second.run().field("Price").value == "30.00"
    assert second.press("Show the latest").field("Price").value == "35.00"
    save(first, "Save the sizes", {"Price": "36"})
    assert second.press("Close").press("Edit").field("Price").value == "36.00"


def test_two_people_change_one_offcut_and_each_is_told_the_number_of_their_own_new_one(two, store):
    first, second = two
    assert "Write 2 on it." in save(first, "Add the offcut", {"New offcut": "900"}).text()
    assert "Write 3 on it." in save(second, "Add the offcut", {"New offcut": "800"}).text()
    first.choose("Offcut", OFFCUT).field("Length", -1).set_value("2400")
    second.choose("Offcut", OFFCUT).field("Number").set_value("A")
    first.press("Save the offcut")
    second.press("Save the offcut")
    assert held(store)[1] == ("Tube", 2400, "A", 1, 0)


def test_a_colleagues_name_stays_and_a_save_to_a_removed_material_says_why_it_fails(two, store):
    first, second = two
    save(first, "Rename", {"Name": "Pipe"})
    assert "renamed to “Pipe”, so your “Rohr” is not saved" in save(second, "Rename", {"Name": "Rohr"}).text()
    assert Rack(store).names() == ["Pipe"]
    first.press("Remove this material")
    assert "The rack no longer has this material." in save(second, "Save the sizes", {"Price": "1"}).text()
