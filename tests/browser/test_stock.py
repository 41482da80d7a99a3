"""What the Stock page does in a browser alone: forms hold typed text there until they are sent."""

from playwright.sync_api import expect

from engine.runs.store import Store
from engine.shop.rack import Rack
from tests.shop.racks import held, rack_of

from .driver import new_page, visit, wait_until_idle

NAME = "2*4*8 <b>x</b> ![a](b)"


def press(page, name):
    page.get_by_role("button", name=name).first.click()
    wait_until_idle(page)


def saw_field(page, label):
    return page.get_by_role("tabpanel", name="Saw").get_by_label(label)


def test_two_people_edit_one_row_and_one_saw_and_neither_undoes_the_other(server, browser, page):
    store = Store(server.home)
    rack = rack_of(store, f"{NAME},6000,12,30,new,\n")
    with new_page(browser, width=820).context as context:
        colleague = context.pages[0]
        for each in (page, colleague):
            visit(each, f"{server.url}/stock")
            expect(each.get_by_role("heading", name=NAME)).to_be_visible()
            press(each, "Edit")

        page.get_by_label("On hand").first.fill("20")
        colleague.get_by_label("Price").first.fill("35")
        press(colleague, "Save the sizes")
        page.get_by_label("New offcut (mm)").fill("830")
        press(page, "Add the offcut")  # which draws the page again, around the count that is not sent yet
        press(page, "Save the sizes")
        assert held(store) == [(NAME, 6000, "", 20, 0), (NAME, 830, "1", 1, 0)]
        assert rack.materials()[0].holdings[0].price == 35
        expect(page.get_by_label("Price").first).to_have_value("35.00")

        colleague.get_by_label("On hand").first.fill("7")
        press(colleague, "Save the sizes")
        expect(colleague.get_by_text("has become 20, so your 7 is not saved")).to_be_visible()

        for each in (page, colleague):
            press(each, "Close")
            each.get_by_role("tab", name="Saw").click()
            wait_until_idle(each)
        saw_field(page, "Saw width").fill("4")
        saw_field(page, "End trim").fill("10")
        saw_field(colleague, "Saw width").fill("3")
        press(colleague, "Save the saw")
        expect(page.get_by_text("This has changed since you opened it")).to_be_visible()
        press(page, "Save the saw")
        expect(page.get_by_text("has become 3 mm, so your 4 mm is not saved")).to_be_visible()
        assert (Rack(store).saw().kerf.value, Rack(store).saw().trim.value) == (3, 10)
