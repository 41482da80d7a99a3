import pytest
from playwright.sync_api import expect

from engine.shop.saved import SavedPlans
from tests.orders.building import AWKWARD, plan_of

from .driver import new_page, visit, wait_until_idle
from .home import answer, button, enter, pdf_text, share, upload

MESSY = (
    "Zuschnittliste Tor\r\n\r\nBezeichnung;Länge (mm);Stück\r\n"
    "Querträger;2.400,5;4\r\nPfosten;TBD;2\r\nSumme;;6\r\n".encode("cp1252")
)


@pytest.mark.journey
def test_a_messy_file_is_mended_planned_printed_and_opened_by_its_link_after_a_restart(start_server, page, browser):
    server = start_server()
    visit(page, server.url)
    expect(answer(page)).to_contain_text("used.")

    upload(page, "tor.csv", MESSY)
    enter(page, "Size in row 5", "1150")
    expect(page.get_by_text("Now type the bar length")).to_be_visible()
    enter(page, "Bar length", "6 m")
    enter(page, "Saw width", "3")
    expect(answer(page)).to_have_text("2 bars, 99,1 % used. No plan can use fewer.")
    link = share(page, "Tor 12")
    assert all(said in pdf_text(page) for said in ("2400,5 mm Querträger", "1150 mm Pfosten", "Saw width 3 mm", link))

    server.restart()
    operator = new_page(browser, width=820)
    visit(operator, link)
    expect(operator.get_by_role("heading", level=1)).to_have_text("Tor 12")
    expect(operator.locator(".pattern .pieces")).to_contain_text("2 × 2400,5 mm Querträger")
    operator.get_by_label("Bar 1", exact=True).click()
    expect(operator.get_by_text("1 of 2 bars").first).to_be_visible()
    visit(operator, link)
    expect(operator.get_by_label("Bar 1", exact=True)).to_be_checked()
    operator.context.close()


def test_labels_stay_literal_text_on_every_page(server, page):
    name = "".join(AWKWARD[:4])
    rows = "".join(f"{label},{2000 + 100 * n},1,{name}\n" for n, label in enumerate(AWKWARD))
    visit(page, server.url)
    upload(page, "labels.csv", f"Label,Length (mm),Qty,Material\n{rows}".encode())
    enter(page, "Bar length", "6000")
    link = share(page, name)
    for address in (None, link):
        if address:
            visit(page, address)
        for label in AWKWARD:
            expect(page.locator(".pattern .bar").get_by_text(label, exact=True)).to_be_visible()
            assert page.locator(".pattern .bar").get_by_title(label).count() == 1
        expect(page.locator(".material")).to_contain_text(name)
        expect(page.locator("h1" if address else ".stMarkdown strong").filter(has_text=name)).to_be_visible()
    visit(page, server.url + "/saved")
    expect(page.get_by_text(name, exact=True)).to_be_visible()


def test_saved_plans_are_searched_duplicated_deleted_and_reopened_unchanged(start_server, page, store):
    plans = SavedPlans(store)
    plans.save(plan_of([(2, 2), (3, 4), (4, 3), (6, 1), (7, 2)], "12", method="nfd"), "Gate")
    plans.save(plan_of([(1, 1)], "2"), "Shed")
    visit(page, start_server().url + "/saved")
    cards = page.locator("[class*=st-key-plan-]")
    page.get_by_role("searchbox").fill("gate")
    expect(cards).to_have_count(1)

    button(cards, "More").click()
    page.get_by_role("menuitem", name="Duplicate").click()
    expect(cards).to_have_count(2)
    wait_until_idle(page)
    button(cards.last, "More").click()
    page.get_by_role("menuitem", name="Delete").click()
    expect(button(page, "Delete for good")).to_be_visible()
    assert len(plans.search()) == 3
    button(page, "Delete for good").click()
    expect(cards).to_have_count(1)
    assert [entry.name for entry in plans.search()] == ["Gate (copy)", "Shed"]

    button(cards, "Open").click()
    expect(answer(page)).to_contain_text("6 bars")
