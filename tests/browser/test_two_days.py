"""Two days of a shop: what is typed on the first is all there on the second."""

from playwright.sync_api import expect

from engine.shop.saved import SavedPlans
from tests.shop.racks import held

from .driver import new_page, visit
from .home import answer, button, pdf_text, press, release, top, upload

STOCK = b"""Profile,Length (mm),Count,Price,Kind
SHS 40x40x3,6000,10,28.50,new
SHS 40x40x3,1550,1,,offcut
Flat 50x8,6000,,21.40,new
"""
HEADER = b"Mark,Profile,Length (mm),Qty\n"
STAIRS = HEADER + b"S1,SHS 40x40x3,2000,1\nS2,SHS 40x40x3,1500,1\nS3,Flat 50x8,3000,1\n"
GATE = HEADER + b"G1,shs 40x40x3,2000,1\nG2,Flat 50x8,1000,1\n"
NEXT_DAY = HEADER + b"N1,SHS 40x40x3,1900,1\nN2,FLAT 50x8,900,2\n"


def test_the_second_days_order_is_printed_without_typing_and_uses_the_first_days_offcuts(
    start_server, browser, page, store
):
    server = start_server()
    visit(page, f"{server.url}/stock")
    page.locator("input[type=file]").set_input_files({"name": "rack.csv", "mimeType": "text/csv", "buffer": STOCK})
    press(page, "Import")
    page.get_by_role("tab", name="Saw").click()
    for label, text in (("Saw width", "3"), ("End trim", "10"), ("Keep rests from", "500")):
        page.get_by_label(label).fill(text)
    press(page, "Save the saw")
    expect(page.get_by_text("The saw is saved")).to_be_visible()

    visit(page, server.url)
    upload(page, "stairs.csv", STAIRS, "gate.csv", GATE)
    expect(answer(page)).to_contain_text("2 new bars and 1 offcut")
    expect(top(page)).to_contain_text("together")
    release(page, "Monday")
    (entry,) = SavedPlans(store).search()
    assert [row[1:] for row in held(store)] == [(6000, "", None, 1), (6000, "", 10, 1), (1550, "1", 1, 1)]

    saw, other = tablets = [new_page(browser, 820, 1100, has_touch=True) for _ in range(2)]
    for tablet in tablets:
        visit(tablet, f"{server.url}/plan?id={entry.id}")
    expect(saw.locator(".board")).to_contain_text("G1 [gate]")
    button(saw, "Bar 1 is cut").tap()
    expect(other.get_by_role("checkbox", name="Bar 1")).to_be_checked()
    button(other, "Bar 2 is cut").tap()
    button(saw, "Bar 3 is cut").tap()
    for tablet in tablets:
        expect(tablet.get_by_text("Finished")).to_be_visible()
        tablet.context.close()
    rack = [(6000, "", None, 0), (1974, "3", 1, 0), (6000, "", 9, 0), (1974, "2", 1, 0)]
    assert [row[1:] for row in held(store)] == rack

    server.restart()
    planner = new_page(browser)
    visit(planner, server.url)
    upload(planner, "tuesday.csv", NEXT_DAY)  # two clicks: to browse, and on the file
    printed = pdf_text(planner)  # the third
    assert all(said in printed for said in ("Offcut 2, 1974 mm", "Offcut 3, 1974 mm", "Saw width 3 mm", "N1", "N2"))
    assert [row[1:] for row in held(store)] == rack
    planner.context.close()
