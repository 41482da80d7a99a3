"""Two planners, one rack."""

from playwright.sync_api import expect

from engine.readers.values.measures import Size
from engine.shop.rack.holdings import RackSaw
from tests.shop.racks import rack_of

from .driver import new_page, visit
from .home import answer, button, press, release, upload


def test_the_second_planner_is_told_who_took_an_offcut_and_plans_again(start_server, page, browser, store):
    rack_of(store, "Oak 20,6000,,50,new,\nOak 20,2100,1,,offcut,\n").set_saw(RackSaw(kerf=Size(3, "mm")))
    server, other = start_server(), new_page(browser)
    for tab, name in ((page, "gate.csv"), (other, "door.csv")):
        visit(tab, server.url)
        upload(tab, name, b"Material,Length (mm),Qty\nOak 20,1900,4")
        expect(answer(tab)).to_contain_text("1 offcut")
    button(other, "Release").click()
    expect(button(other, "Release to the floor")).to_be_visible()
    release(page, "Gate 7")
    expect(answer(page)).to_contain_text("1 new bar and 1 offcut")

    button(other, "Release to the floor").click()
    expect(other.get_by_role("dialog")).to_contain_text("Gate 7")
    press(other, "Plan again")
    expect(answer(other)).to_contain_text("2 bars")
    release(other)
    other.context.close()
