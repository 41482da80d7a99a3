"""Reading a form that has no rule, by pointing at its cells."""

from playwright.sync_api import expect

from .driver import visit, wait_until_idle

CODES = b"Kazi 12;;\nKitu;Aina;Ngapi\nK7-1850-B2;Mvule;4\nK8-920-B2;Mninga;6\nK9-455-C1;Mvule;12\n"


def click(page, locator):
    locator.click()
    wait_until_idle(page, jobs=False)


def test_a_form_with_no_rule_is_read_by_pointing(server, page):
    visit(page, server.url, jobs=False)
    page.locator("input[type=file]").set_input_files({"name": "kazi.csv", "mimeType": "text/csv", "buffer": CODES})
    click(page, page.get_by_role("button", name="Point at the columns myself"))
    dialog, grid = page.get_by_role("dialog"), page.locator(".list-sheet")

    def point(role, place):
        click(page, dialog.get_by_role("radio", name=role))
        click(page, place)

    point("Size", grid.get_by_role("button", name="1850"))
    expect(grid.locator(".taken")).to_have_text(["1850", "920", "455"])
    point("Quantity", grid.get_by_role("cell", name="Ngapi"))
    point("Material", grid.get_by_role("cell", name="Mninga"))
    expect(dialog).to_contain_text("22 pieces in 3 rows and 2 materials, 18380 in all")
    point("Header", grid.get_by_role("button", name="3", exact=True))
    expect(grid.locator(".header")).to_contain_text("K7-1850-B2")
    click(page, grid.get_by_role("cell", name="Kitu"))
    expect(grid.locator(".header")).to_contain_text("Kitu")
    click(page, dialog.get_by_role("button", name="Done"))
    expect(page.locator(".st-key-list-summary")).to_contain_text("22 pieces in 3 rows and 2 materials, 18380 in all")
