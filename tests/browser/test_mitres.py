"""From a window list to a PDF and a tick."""

from playwright.sync_api import expect

from engine.readers.lists.samples import samples
from engine.shop.floor import Floor
from engine.shop.saved import SavedPlans

from .driver import new_page, visit
from .home import answer, button, enter, field, pdf_text, press, release, top, upload

WINDOWS = next(sample for sample in samples() if sample.angles).path.read_bytes()
ARE_DRAWN = "images => images.length > 0 && images.every(each => each.naturalWidth > 0 && each.clientWidth > 100)"


def test_a_window_list_is_asked_about_with_pictures_printed_and_ticked(start_server, browser, page, store):
    server = start_server()
    visit(page, server.url)
    upload(page, "windows.csv", WINDOWS)
    for label, text in (("Bar length", "6000"), ("Saw width", "4.5"), ("End trim", "10"), ("Back trim", "60")):
        enter(page, label, text)
    assert top(page).locator("img").evaluate_all(ARE_DRAWN)
    expect(button(page, "Download PDF")).to_have_count(0)
    press(page, "Like a frame")
    press(page, "From point to point")
    field(page, "Depth of Frame 70").fill("70")
    field(page, "Depth of Sash 78").fill("78")
    press(page, "Use these depths")
    page.get_by_text("The same for the other material").click()
    press(page, "Rolled over")
    expect(answer(page)).to_contain_text("No plan can use fewer.")
    assert page.locator(".bar.mitred img").evaluate_all(ARE_DRAWN)
    printed = pdf_text(page)
    assert "cut 135° and 135°, rolled over" in printed
    assert "back trim 60 mm" in printed
    release(page, "Windows")

    (entry,) = SavedPlans(store).search()
    tablet = new_page(browser, 820, 1100, has_touch=True)
    visit(tablet, f"{server.url}/plan?id={entry.id}")
    expect(tablet.locator(".card")).to_contain_text("60 mm at the back")
    expect(tablet.locator(".card .angles").get_by_text("45°").first).to_be_visible()
    assert tablet.locator(".card img").evaluate_all(ARE_DRAWN)
    button(tablet, "Bar 1 is cut").tap()
    expect(tablet.get_by_text("Next: bar 2")).to_be_visible()
    expect(tablet.get_by_role("checkbox", name="Bar 1", exact=True)).to_be_checked()
    tablet.context.close()
    assert list(Floor(store).work(entry.id).cut) == [1]
