"""A manager's minute: what is late, what must be bought, and whether it pays."""

from datetime import date, timedelta
from fractions import Fraction

from playwright.sync_api import expect

from engine.readers.values.measures import Size
from engine.shop.floor import Floor
from engine.shop.rack.holdings import RackSaw
from engine.shop.saved import SavedPlans
from engine.shop.schedule import Schedule
from tests.shop.racks import held, rack_of

from .driver import download, new_page, visit, wait_until_idle
from .home import answer, button, pdf_text, press, release, top, upload

STOCK = "Tube,6000,12,30,new,\nFlat,6000,2,28.50,new,\nFlat,2500,1,,offcut,\n"
HEADER = b"Mark,Profile,Length (mm),Qty\n"
# The tubes fill 9 bars exactly, where the rule of thumb takes 11: 2 x 30.00 is saved. The flat takes the offcut,
# and would have cost 2400 / 6000 x 28.50 = 11.40 as new stock.
FRAMES = HEADER + b"A,Tube,3060,6\nB,Tube,1620,6\nC,Tube,1560,6\nD,Tube,1380,12\nE,Flat,2400,1\nF,Flat,5000,1\n"
# Five bars, and the frames have left one of the two on hand: 4 x 28.50 is to be bought.
GATE = HEADER + b"G,Flat,5900,5\n"


def test_the_three_answers_agree_with_a_count_by_hand_and_with_the_pdfs(start_server, browser, page, store):
    rack_of(store, STOCK).set_saw(RackSaw(Size(Fraction(0), "mm")))
    server = start_server()
    visit(page, server.url)
    upload(page, "frames.csv", FRAMES)
    release(page, "Frames")
    frames = " ".join(pdf_text(page).split())
    assert "Nothing has to be bought." in frames and "It saves 60.00" in frames

    visit(page, server.url)
    upload(page, "gate.csv", GATE)
    press(page, "Buy the rest")
    expect(answer(page)).to_contain_text("5 bars")
    release(page, "Gate")
    assert "To buy: 4 bars for 114.00. On hand: 1 bar." in pdf_text(page)

    (entry,) = SavedPlans(store).search("frames")
    Schedule(store).set_due(entry.id, date.today() - timedelta(6))
    plan = SavedPlans(store).load(entry.id)
    cut = (plan.bars_by_pattern[number] for number, _, pattern in plan.numbered if pattern.load != 5000)
    Floor(store).tick(entry.id, [bar for bars in cut for bar in bars])

    for width, height in ((820, 1100), (1366, 768)):
        manager = new_page(browser, width, height)
        visit(manager, server.url)
        expect(top(manager)).to_contain_text("2 plans are released. 1 is late.")
        manager.get_by_role("link", name="Open the overview").click()
        for said in ("1 plan is late", "4 bars for 114.00", "71.40 saved", "6 days late", "10 of 11 done"):
            expect(manager.get_by_text(said)).to_be_in_viewport(ratio=1)
        expect(manager.locator(".st-key-pays")).to_contain_text("Against the rule of thumb: 60.00 (12.0 m)")
        expect(manager.locator(".st-key-plans").get_by_role("link")).to_have_text(["Frames", "Gate"])
        assert manager.url.endswith("/figures")
        if width < height:
            manager.context.close()

    wait_until_idle(manager)
    assert b"Flat,6000 mm,4,,28.5,114.0" in download(manager, button(manager, "Purchase list"))[1]
    press(manager, "Book a delivery")
    press(manager, "Put them in the rack")
    expect(manager.locator(".st-key-buy")).to_contain_text("Every bar that is planned is on hand.")
    assert held(store)[0] == ("Flat", 6000, "", 6, 6)
    manager.context.close()
