"""The home page never loses or mistakes what was typed."""

from playwright.sync_api import expect

from .driver import OTHER_MACHINE, SlowLine, download, new_page, visit, wait_until_idle
from .home import answer, button, choose, enter, field, pdf_text, press, share, text_of, top, upload

POSTS = b"Length (mm),Qty\n2000,6\n"
WOODS = b"Material,Length (mm),Qty\nOak,2000,6\nAsh,1400,4\n"


def planned(page, server, data=POSTS):
    visit(page, server.url)
    upload(page, "order.csv", data)
    enter(page, "Bar length", "6000")


def test_a_download_follows_a_field_that_was_left_without_enter_and_no_click_is_lost(server, page):
    planned(page, server)
    expect(answer(page)).to_contain_text("2 bars")
    field(page, "Saw width").fill("4")
    text = pdf_text(page)
    assert "Saw width 4 mm" in text and "3 bars" in text

    page.get_by_text("Advanced").click()
    expect(button(page, "Download the proof")).to_be_visible()
    with page.expect_download(lambda file: file.suggested_filename.endswith(".proof")):
        button(page, "Download the proof").dispatch_event("click")
        button(page, "Download PDF").dispatch_event("click")


def test_typing_the_samples_own_value_counts_as_typed(server, page):
    visit(page, server.url)
    enter(page, "Bar length", "6000")
    upload(page, "posts.csv", POSTS)
    expect(answer(page)).to_contain_text("2 bars")


def test_on_a_slow_line_every_field_counts_and_back_still_undoes(server, page):
    line = SlowLine(page)
    planned(page, server)
    with page.expect_download() as event, line.lagging() as pause:
        for label, text in (("Saw width", "4"), ("End trim", "15")):
            field(page, label).fill(text)
            field(page, label).press("Enter")
            pause()
        button(page, "Download PDF").click()
    assert "Saw width 4 mm · trim 15 mm" in text_of(event.value.path().read_bytes())
    expect(top(page)).to_contain_text("Saw width 4 mm · trim 15 mm")

    enter(page, "Saw width", "5")
    expect(top(page)).to_contain_text("Saw width 5 mm")
    while field(page, "Saw width").input_value() == "5":  # an address for the search, and one for its plan
        page.go_back()
        wait_until_idle(page)
    expect(top(page)).to_contain_text("Saw width 4 mm · trim 15 mm")


def test_a_fault_stands_under_its_field_and_names_its_line(server, page):
    planned(page, server, WOODS)
    page.get_by_text("Offcuts on hand").click()
    for lines in (2, 3, 4):
        press(page, "Add a line")
        expect(page.get_by_role("textbox", name="Offcut length")).to_have_count(lines)
    choose(page, "Material", "Ash", line=3)
    enter(page, "Offcut length", "long", line=3)
    fault = page.locator(".st-key-inputs").get_by_role("alert")
    expect(fault).to_contain_text("Offcut length in line 4 of the offcuts (Ash): “long” is not a size")
    assert 0 < fault.bounding_box()["y"] - field(page, "Offcut length", 3).bounding_box()["y"] < 80


def test_the_saw_width_is_no_small_print(server, page):
    planned(page, server, WOODS)
    styles = "e => [getComputedStyle(e).fontSize, getComputedStyle(e).color]"
    assert top(page).get_by_text("Saw width 0 mm").evaluate(styles) == page.get_by_test_id("stApp").evaluate(styles)
    assert top(page).get_by_test_id("stCaptionContainer").filter(has_text="Saw width").count() == 0


def test_on_a_tablet_a_saved_plans_answer_and_drawings_come_first(server, page, browser):
    planned(page, server)
    plan_id = share(page, "Posts").partition("id=")[2]
    tablet = new_page(browser, width=820, height=1180)
    visit(tablet, f"{server.url}/?plan={plan_id}")
    heights = [it.bounding_box()["y"] for it in (answer(tablet), tablet.locator(".bar"), field(tablet, "Bar length"))]
    assert heights == sorted(heights) and heights[0] < 150
    tablet.context.close()


def test_over_plain_http_the_link_is_copied_and_cells_are_pasted(start_server, page):
    server = start_server(BINSIGHT_PASSPHRASE="for this test")
    page.goto(f"http://{OTHER_MACHINE}:{server.port}")
    assert page.evaluate("navigator.clipboard === undefined")
    page.locator("[name=passphrase]").fill("for this test")
    page.keyboard.press("Enter")
    page.get_by_test_id("stApp").wait_for()  # signing in leaves the page
    wait_until_idle(page)

    button(page, "Share").click()
    button(page, "Save and get the link").click()
    link = page.get_by_role("dialog").locator("pre").inner_text().strip()
    button(page.get_by_role("dialog"), "Copy").click()
    page.keyboard.press("Escape")
    wait_until_idle(page)
    button(page, "Paste").click()
    box = page.get_by_role("dialog").get_by_role("textbox")
    box.press("Control+V")
    expect(box).to_have_value(link)

    box.fill("900\t4\n700\t2")
    box.press("Control+A")
    box.press("Control+C")
    page.keyboard.press("Escape")
    wait_until_idle(page)
    press(page, "Type")
    canvas = page.get_by_role("dialog").get_by_test_id("data-grid-canvas").first.bounding_box()
    page.mouse.click(canvas["x"] + 0.62 * canvas["width"], canvas["y"] + 50)
    page.wait_for_function("document.activeElement.closest('canvas')")
    page.keyboard.press("Control+V")
    expect(page.get_by_role("dialog")).to_contain_text("6 pieces in 2 rows")
    press(page, "Done")
    enter(page, "Bar length", "6000")
    assert download(page, button(page, "Download PDF"))[1].startswith(b"%PDF")
