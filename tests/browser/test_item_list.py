"""The input half of the home page: questions, mending, typing and pasting."""

from playwright.sync_api import expect

from .driver import download, visit, wait_until_idle

MESSY = b"Job 12\nPart;Length (mm);Width;Qty\nRail;2,400;70;5\n2*4*8;**TBD**;45;8\nTotal;;;13\n"


def press(page, name):
    page.get_by_role("button", name=name).click()
    wait_until_idle(page, jobs=False)


def summary(page):
    return page.locator(".st-key-list-summary")


def test_a_mended_cell_outlives_a_changed_guess_and_another_page(server, page):
    visit(page, server.url, jobs=False)
    page.locator("input[type=file]").set_input_files({"name": "job.csv", "mimeType": "text/csv", "buffer": MESSY})
    press(page, "None: all is cut from the same stock")
    press(page, "2400: decimals follow a point")
    expect(page.locator(".st-key-top")).to_contain_text("Row 4: “**TBD**” is not a size")
    page.get_by_label("Size in row 4").fill("100")
    page.keyboard.press("Enter")
    expect(summary(page)).to_contain_text("13 pieces in 2 rows, 12800 mm in all")
    expect(summary(page)).to_contain_text("2 rows skipped (a title and a total)")

    press(page, "Check or edit the list")
    page.locator(".list-sheet").get_by_role("cell", name="Width").click()
    expect(page.get_by_role("dialog")).to_contain_text("1150 in all")
    press(page, "Done")
    page.get_by_test_id("stTopNav").get_by_role("link", name="Saved plans").click()
    expect(summary(page)).to_have_count(0)
    page.get_by_test_id("stTopNav").get_by_role("link", name="Pack my list").click()
    expect(summary(page)).to_contain_text("13 pieces in 2 rows, 1150 in all")


def test_a_typed_list_can_be_brought_back_after_a_pasted_one(server, page):
    visit(page, server.url, jobs=False)
    assert download(page, page.get_by_role("button", name="Template"))[1].startswith(b"PK")
    press(page, "Type")
    dialog = page.get_by_role("dialog")
    canvas = dialog.get_by_test_id("data-grid-canvas").first.bounding_box()  # no message may move the table
    for x, text, outcome in ((0.62, "long", "is not a size"), (0.62, "900", "1 piece in 1 row"), (0.72, "4", "")):
        page.mouse.dblclick(canvas["x"] + x * canvas["width"], canvas["y"] + 50)
        page.locator("#portal textarea, #portal input").fill(text)
        if outcome:
            page.keyboard.press("Enter")
            expect(dialog).to_contain_text(outcome)
    assert dialog.get_by_test_id("data-grid-canvas").first.bounding_box() == canvas
    press(page, "Done")  # with the last cell still open
    expect(summary(page)).to_contain_text("4 pieces in 1 row, 3600 in all")

    press(page, "Paste")
    dialog.get_by_role("textbox").fill("Teil\tLänge (m)\tAnzahl\nStütze\t2,4\t5")
    press(page, "Read this list")
    expect(summary(page)).to_contain_text("5 pieces in 1 row, 12 m in all")
    press(page, "Back to My list")
    expect(summary(page)).to_contain_text("4 pieces in 1 row, 3600 in all")
