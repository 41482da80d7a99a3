from playwright.sync_api import expect

from engine.benchmarks.catalogue import Catalogue
from engine.benchmarks.files import read_path

from .driver import assert_no_traceback, visit, wait_until_idle


def test_the_page_shows_the_stored_results_beside_the_paper_s_with_no_instances(server, page):
    visit(page, server.url + "/paper")
    assert_no_traceback(page)
    expect(page.get_by_text("Ours are stored results.")).to_be_visible()
    expect(page.locator(".st-key-claims tbody tr")).to_have_count(9)
    expect(page.locator(".js-plotly-plot")).to_have_count(8)

    page.get_by_role("tab", name="Table 4").click()
    expect(page.locator(".st-key-figures-mbs tbody tr").last).to_contain_text("Total4040156156")
    page.get_by_role("tab", name="Table 2").click()
    expect(page.locator(".st-key-figures-gap tbody tr").first).to_contain_text("93.7 %")


def test_recomputing_starts_where_the_instances_are_and_can_be_cancelled(public_sets, store, start_server, page):
    Catalogue(store).add(read_path(public_sets / "orlib"), "uploaded")
    visit(page, start_server().url + "/paper")
    page.get_by_role("button", name="Recompute Tables 3 and 4").click()
    expect(page.get_by_text("of 5,120 runs")).to_be_visible()
    page.get_by_role("button", name="Cancel").click()
    expect(page.get_by_text("cancelled before it finished")).to_be_visible()
    wait_until_idle(page)
    expect(page.get_by_text("Ours are stored results.")).to_be_visible()
    assert_no_traceback(page)
