import re
from urllib.parse import parse_qs, urlsplit

import pytest
from playwright.sync_api import expect

from .driver import SlowLine, download, new_page, visit, wait_until_idle

QUICK = "/benchmarks?set=gen-triplets-60&method=ffd&method=mbs"
ROW_HEIGHT = 35  # pixels, in Streamlit's tables


def answer(page):
    return page.get_by_role("heading", level=3).first


def click_block(page, number):
    """Click as a hand does: Plotly takes a click only on what the pointer has come to hover over."""
    block = page.locator(".barlayer .point path").nth(number)
    block.scroll_into_view_if_needed()
    block.hover(force=True)
    expect(page.locator(".hoverlayer .hovertext")).to_be_visible()
    block.click(force=True)


def query(page):
    return parse_qs(urlsplit(page.url).query)


@pytest.mark.journey
def test_a_set_is_solved_and_a_click_leads_to_a_bin_and_back(server, page):
    visit(page, server.url + QUICK + "&view=Instances")
    expect(answer(page)).to_contain_text("mbs leaves 20 bins above the optimum on 20 instances")
    click_block(page, 5)
    expect(answer(page)).to_have_text("mbs: 21 bins, 1 above the optimum by construction")
    assert query(page)["instance"] == ["gen-triplets-60-02"]
    wait_until_idle(page)
    click_block(page, 10)
    expect(page.get_by_text(re.compile(r"Bins? 4.*= 100 of 100, slack 0"))).to_be_visible()
    faded = "parts => parts.filter(part => Math.min(part.style.opacity || 1, part.style.fillOpacity || 1) < 1).length"
    assert page.locator(".barlayer").first.locator(".trace").first.locator("path, text").evaluate_all(faded) == 0

    page.go_back()
    expect(answer(page)).to_contain_text("Next, ffd uses")
    expect(page.get_by_role("tab", name="Instances")).to_have_attribute("aria-selected", "true")
    assert query(page)["method"] == ["ffd", "mbs"] and "instance" not in query(page)


def test_a_tap_on_a_column_header_sorts_and_one_on_a_row_s_button_opens_its_bins(server, browser):
    page = new_page(browser, width=820, height=1180, has_touch=True)
    visit(page, server.url + QUICK + "&view=Instances")
    table = page.locator(".dvn-scroller")
    table.tap(position={"x": 150, "y": ROW_HEIGHT / 2})
    wait_until_idle(page)
    table.tap(position={"x": 150, "y": ROW_HEIGHT / 2})  # by instance, now from the last
    wait_until_idle(page)
    assert urlsplit(page.url).path == "/benchmarks"
    table.tap(position={"x": 40, "y": 1.5 * ROW_HEIGHT})
    expect(page.get_by_role("heading", name="Bins", exact=True)).to_be_visible()
    assert query(page)["instance"] == ["gen-triplets-60-19"]

    page.reload()
    wait_until_idle(page)
    page.go_back()
    expect(answer(page)).to_contain_text("Next, ffd uses")
    page.context.close()


def test_on_a_slow_line_bins_keeps_every_choice(server, page):
    line = SlowLine(page)
    visit(page, server.url + "/bins?set=gen-triplets-60&method=ffd")
    with line.lagging() as pause:
        for box, option in (("Instance", "gen-triplets-60-03"), ("Method", "bfd")):
            page.get_by_role("combobox", name=box).first.click()
            page.get_by_role("option", name=option, exact=True).click()
            pause()
    expect(answer(page)).to_contain_text("bfd: ")
    assert query(page)["instance"] == ["gen-triplets-60-03"]


def test_the_report_opens_offline(server, page, tmp_path):
    visit(page, server.url + QUICK)
    (tmp_path / "report.html").write_bytes(download(page, page.get_by_role("button", name="Report as HTML"))[1])
    page.context.set_offline(True)
    page.goto((tmp_path / "report.html").as_uri())
    expect(page.locator(".js-plotly-plot .cartesianlayer")).to_have_count(7)


def test_methods_that_were_picked_outlast_an_upload(server, page):
    visit(page, server.url + "/benchmarks?set=gen-triplets-60&method=ffd")
    page.get_by_role("combobox", name="Methods").click()  # which reruns the form alone, as only a browser does
    page.get_by_role("option", name="mbs", exact=True).click()
    page.keyboard.press("Escape")
    page.get_by_role("button", name="Add sets").click()
    file = {"name": "sixes.txt", "mimeType": "text/plain", "buffer": b"3\n10\n6\n6\n6\n"}
    page.locator("input[type=file]").first.set_input_files(file)
    page.get_by_role("button", name="Add to the catalogue").click()
    expect(answer(page)).to_contain_text("tie: each is optimal on the 1 instance")
    assert (query(page)["set"], query(page)["method"]) == (["sixes"], ["ffd", "mbs"])
