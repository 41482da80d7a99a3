"""Set-ups, a machine's limits, the proof and the first start, on the home page."""

from playwright.sync_api import expect

from .driver import visit
from .home import answer, button, enter, in_view, pdf_text, press, top, upload

# Nine bars hold these only in four patterns; ten hold them in three.
TRADE = b"Length (mm),Qty\n3100,7\n1900,7\n1400,5\n950,6\n"


def planned(page, server):
    visit(page, server.url)
    upload(page, "rolls.csv", TRADE)
    enter(page, "Bar length", "6000")


def test_a_plan_is_picked_from_the_trade_and_downloaded(server, page):
    planned(page, server)
    expect(answer(page)).to_contain_text("9 bars")
    page.get_by_role("tab", name="Fewer set-ups").click()
    press(page, "Show what more stock would save")
    in_view(page.locator(".scatterlayer .point").nth(1)).click(force=True)
    expect(answer(page)).to_contain_text("10 bars")
    expect(page.get_by_role("radio", name="1 more bar saves")).to_be_checked()
    page.reload()
    assert "10 bars" in pdf_text(page)
    page.get_by_role("tab", name="Fewer set-ups").click()
    page.get_by_text("The least stock").click()
    expect(answer(page)).to_contain_text("9 bars")


def test_a_first_start_shows_a_provisional_plan_that_cannot_be_taken_away(start_server, page, tmp_path):
    page.goto(start_server(BINSIGHT_WARM_UP="1", BINSIGHT_KERNEL_CACHE=str(tmp_path / "kernels")).url)
    expect(answer(page)).to_contain_text("Provisional")
    for name in ("Download PDF", "Save", "Share"):
        expect(button(top(page), name)).to_be_disabled()
    expect(page.locator(".bar").first).to_be_visible()
