"""What one planner says of a list never changes another's pieces."""

from playwright.sync_api import expect

from .driver import new_page, visit
from .home import button, press, top, upload

HEADER = "Part,Kuni,Length (mm),Qty\n"
DOORS = f"{HEADER}Rail,Mvule,2400,2\nPost,<b>Mninga</b>,1150,4\nBrace,Mvule,745,5\n".encode()
GATES = f"{HEADER}Rail,Mvule,2900,4\nPost,<b>Mninga</b>,1500,11\n".encode()
FRAMES = b"Mark,Material,Length (mm),Qty\nA,Oak,2000,2\nB,Steel,1500,2\n"


def card(page):
    return page.locator(".st-key-list-summary")


def test_a_filter_and_an_edit_stay_with_their_list_and_a_columns_meaning_is_shared(server, browser, page):
    colleague = new_page(browser)
    for tab in (page, colleague):
        visit(tab, server.url)
    upload(page, "doors.csv", DOORS)
    expect(top(page).locator("td", has_text="<b>Mninga</b>")).to_be_visible()
    press(page, "Leave out the rows where “Kuni” is “<b>Mninga</b>”")
    expect(card(page)).to_contain_text("7 pieces")

    upload(colleague, "gates.csv", GATES)
    press(colleague, "2 materials, 15 pieces")
    upload(page, "gates.csv", GATES)
    expect(card(page)).to_contain_text("15 pieces in 2 rows and 2 materials")

    upload(page, "frames.csv", FRAMES)
    press(page, "Check or edit the list")
    page.get_by_role("dialog").get_by_role("radio", name="Material").click()
    expect(page.get_by_role("dialog")).to_contain_text("Click the column that names the material")
    button(page.get_by_role("dialog"), "There is none").click()
    expect(page.get_by_role("dialog")).not_to_contain_text("2 materials")
    press(page, "Done")
    upload(colleague, "frames.csv", FRAMES)
    expect(card(colleague)).to_contain_text("4 pieces in 2 rows and 2 materials")
    colleague.context.close()
