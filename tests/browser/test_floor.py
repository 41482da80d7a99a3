"""The operator's view and Saved plans, on tablets."""

import shutil

import pytest
from playwright.sync_api import expect

from engine.runs.store import Store
from engine.shop.floor import Floor
from engine.shop.saved import SavedPlans
from tests.orders.building import AWKWARD, plan_of
from tests.runs.released_stores import FOLDER
from tests.shop.racks import held, rack_of, released

from .driver import new_page, visit, wait_until_idle

# The clock stands still meanwhile, so it is a double tap however slow the machine is.
_TAP_AGAIN_ONCE_REDRAWN = """async () => {
    const [clock, now, takeBack] = [Date.now, Date.now(), () => document.querySelector('.last button')];
    Date.now = () => now;
    takeBack().click();
    while (!takeBack().textContent.endsWith('2')) await new Promise(go => setTimeout(go, 20));
    takeBack().click();
    Date.now = clock;
}"""


class Line:
    """A tablet's line to the server. Make it before the first visit."""

    def __init__(self, page):
        self._page, self.is_up, self.is_deaf = page, True, False
        page.route_web_socket("**/_stcore/stream", self._connect)
        page.route("**/*", lambda route: route.fallback() if self.is_up else route.abort())

    def cut(self):
        self.is_up = False
        self._browser.close()
        expect(self._page.get_by_test_id("stApp")).not_to_have_attribute("data-test-connection-state", "CONNECTED")

    def _connect(self, browser):
        self._browser = browser
        if self.is_up:
            browser.connect_to_server().on_message(lambda message: self.is_deaf or browser.send(message))


@pytest.fixture
def tablets(browser):
    pages = [new_page(browser, 820, 1100, has_touch=True) for _ in range(2)]
    yield pages
    for page in pages:
        page.context.close()


def button(page, name):
    return page.get_by_role("button", name=name).first


def tick(page, bar):
    return page.get_by_role("checkbox", name=f"Bar {bar}", exact=True)


def wait_until_saved(page):
    page.wait_for_function("!Object.keys(localStorage).some(key => key.startsWith('binsight-unsaved'))")


@pytest.mark.journey
def test_an_operator_ticks_a_bar_and_a_double_tap_takes_back_only_one(server, tablets):
    store, (page, _) = Store(server.home), tablets
    rack_of(store, "Doubled,6000,,30,new,\n")
    plan_id, _ = released(store, (2600, 8, "Rail", "Doubled"))
    visit(page, f"{server.url}/plan?id={plan_id}")
    for bar in (1, 2, 3):
        expect(page.locator(".card .write")).to_have_text(Floor(store).rest_numbers(plan_id)[bar])
        button(page, f"Bar {bar} is cut").tap()
    expect(button(page, "Take back bar 3")).to_be_enabled()
    page.evaluate(_TAP_AGAIN_ONCE_REDRAWN)
    expect(button(page, "Take back bar 2")).to_be_enabled()
    wait_until_idle(page)
    assert list(Floor(store).work(plan_id).cut) == [1, 2]


def test_every_pattern_is_there_quick_ticks_all_count_and_a_reload_keeps_the_place(server, tablets):
    store, (page, _) = Store(server.home), tablets
    rows = [(3100 + 10 * n, 1, AWKWARD[n % 6], f"{AWKWARD[1]} {n // 8}") for n in range(46)]
    entry = SavedPlans(store).save(plan_of(rows, "6000", method="ffd"), "".join(AWKWARD[:4]))
    visit(page, f"{server.url}/plan?id={entry.id}")
    expect(button(page, "Bar 1 is cut")).to_be_in_viewport()
    expect(page.locator(".pattern")).to_have_count(46)
    expect(page.locator(".card h2")).to_contain_text(f"{AWKWARD[1]} 0")
    assert all(label in page.locator(".board").inner_text() for label in AWKWARD)

    page.evaluate("[...document.querySelectorAll('.tick input')].slice(0, 5).forEach(box => box.click())")
    expect(page.locator(".card")).to_contain_text("Next: bar 6")
    tick(page, 2).tap()
    expect(page.locator(".card")).to_contain_text("Next: bar 2")
    assert sorted(Floor(store).work(entry.id).cut) == [1, 3, 4, 5]

    button(page, "Skip").tap()
    button(page, "Bar 6 is cut").tap()
    expect(button(page, "Bar 7 is cut")).to_be_visible()
    button(page, "Take back bar 6").tap()

    button(page, f"{AWKWARD[1]} 4").tap()
    expect(page.locator(".card")).to_contain_text("Next: bar 33")
    tick(page, 40).tap()
    expect(page.locator(".progress")).to_contain_text("5 of 46")
    page.reload()
    expect(tick(page, 40)).to_be_checked()
    expect(tick(page, 40)).to_be_in_viewport()
    expect(page.locator(".card")).to_contain_text("Next: bar 33")


def test_a_revision_leaves_the_other_saw_its_material_and_its_bar_and_counts_its_offline_ticks(server, tablets):
    store, (saw, other) = Store(server.home), tablets
    rack_of(store, "Spoilable,6000,,30,new,\nSteady,6000,,30,new,\n")
    plan_id, _ = released(store, (2600, 2, "Rail", "Spoilable"), (2500, 10, "Post", "Steady"), name="Two saws")
    line, rests = Line(other), dict(Floor(store).rest_numbers(plan_id))
    for page in tablets:
        visit(page, f"{server.url}/plan?id={plan_id}")
    button(other, "Steady").tap()
    expect(other.locator(".card")).to_contain_text("Next: bar 2")
    line.cut()
    button(other, "Bar 2 is cut").tap()
    expect(other.locator(".last .write")).to_have_text(rests[2])

    button(saw, "Bar 1 is cut").tap()
    button(saw, "A piece is spoiled: bar 1").tap()
    button(saw, "One is spoiled").tap()
    button(saw, "Plan the spoiled pieces again").tap()
    expect(saw.get_by_text("New: bar 7. All other numbers and labels still hold.")).to_be_visible()

    for bar in (3, 4):
        button(other, f"Bar {bar} is cut").tap()
    button(other, "Take back bar 4").tap()
    expect(other.locator(".progress")).to_contain_text("2 of 6")
    expect(other.locator(".board-alarm")).to_contain_text("Not saved yet")
    line.is_up = True
    for page in tablets:
        expect(page.locator(".progress")).to_contain_text("2 of 6 bars cut, and 1 before this revision")
    expect(other.locator(".board-alarm")).to_be_hidden()
    expect(other.locator(".card h2")).to_have_text("Next: bar 4Steady")
    expect(other.locator(".card .write")).to_have_text(rests[4])
    expect(button(other, "Steady")).to_have_attribute("aria-pressed", "true")
    assert sorted(Floor(store).work(SavedPlans(store).latest(plan_id).id).cut) == [2, 3]


def test_a_missing_offcut_is_planned_around_and_the_other_tablet_follows_the_plans_state(server, tablets):
    store, (saw, other) = Store(server.home), tablets
    rack_of(store, "Mislaid,6000,,30,new,\nMislaid,2500,1,,offcut,\n")
    plan_id, _ = released(store, (2400, 1, "A", "Mislaid"), (5000, 1, "B", "Mislaid"), name="Mislaid")
    visit(saw, f"{server.url}/plan?id={plan_id}")
    button(saw, "The offcut is missing").tap()
    expect(saw.get_by_text("New: bar 3.")).to_be_visible()
    assert [size for name, size, *_ in held(store) if name == "Mislaid"] == [6000]

    visit(other, f"{server.url}/saved")
    card = other.locator("[class*=st-key-plan-]").filter(has_text="Mislaid")
    expect(card).to_contain_text("0 of 2 done")
    saw.locator(".card .main").tap()
    expect(card).to_contain_text("1 of 2 done")
    button(card, "More").tap()
    other.get_by_role("menuitem", name="Withdraw").tap()
    button(other.get_by_role("dialog"), "Withdraw").tap()
    expect(saw.get_by_text("This plan is withdrawn")).to_be_visible()
    expect(tick(saw, 3)).to_be_disabled()
    button(card, "Release").tap()
    expect(tick(saw, 3)).to_be_enabled()
    button(card, "Operator's view").tap()
    expect(other.locator(".card")).to_contain_text("Next: bar 3")


def test_a_tick_that_was_never_answered_is_not_applied_again_in_a_new_session(server, tablets):
    store, (page, other) = Store(server.home), tablets
    entry = SavedPlans(store).save(plan_of([(4000, 3)], "6000", method="ffd"), "Once")
    line = Line(page)
    for each in tablets:
        visit(each, f"{server.url}/plan?id={entry.id}")
    line.is_deaf = True
    button(page, "Bar 1 is cut").tap()
    button(other, "Take back bar 1").tap()
    expect(other.locator(".card")).to_contain_text("Next: bar 1")
    page.goto("about:blank")
    line.is_deaf = False
    visit(page, f"{server.url}/plan?id={entry.id}")
    wait_until_saved(page)
    assert Floor(store).work(entry.id).cut == {}


def test_the_board_goes_on_behind_no_dialog_and_says_when_to_sign_in(start_server, store, page):
    entry = SavedPlans(store).save(plan_of([(4000, 3)], "6000", method="ffd"), "Gate")
    server = start_server()
    visit(page, f"{server.url}/plan?id={entry.id}")
    page.evaluate("""new MutationObserver(changes => window.hadDialog ||= changes.some(
        ({ addedNodes }) => [...addedNodes].some(node => node.outerHTML?.includes('stDialog'))
    )).observe(document.body, { childList: true, subtree: true })""")
    server.kill()
    page.wait_for_function("window.hadDialog")
    button(page, "Bar 1 is cut").click()
    expect(button(page, "Bar 2 is cut")).to_be_enabled()

    server.environment["BINSIGHT_PASSPHRASE"] = "a long enough passphrase"
    server.start()
    expect(page.locator(".board-alarm")).to_contain_text("You are signed out")
    button(page, "Bar 2 is cut").click()
    page.get_by_role("link", name="Sign in").click()
    page.locator("input[type=password]").fill("a long enough passphrase")
    page.keyboard.press("Enter")
    expect(page.locator(".card")).to_contain_text("Next: bar 3")
    assert list(Floor(store).work(entry.id).cut) == [1, 2]


def test_a_link_of_the_first_release_takes_over_the_browsers_ticks_and_a_tick_outlasts_a_restart(
    start_server, store, page
):
    store.folder.mkdir()
    shutil.copy(FOLDER / "version-1.sqlite3", store.path)
    server, (entry,) = start_server(), SavedPlans(store).search()
    page.goto(f"{server.url}/_stcore/health")
    page.evaluate("id => localStorage.setItem(`binsight-done-${id}-2`, '1')", entry.id)
    visit(page, f"{server.url}/plan?id={entry.id}")
    expect(page.locator(".pattern.done")).to_have_attribute("data-pattern", "2")
    page.wait_for_function("!Object.keys(localStorage).some(key => key.startsWith('binsight-done'))")
    wait_until_idle(page)

    server.kill()
    page.evaluate("document.querySelector('.card .main').click()")
    server.start()
    wait_until_saved(page)
    expect(tick(page, 1)).to_be_checked()
    assert 1 in Floor(store).work(entry.id).cut
    assert held(store) == []

    wait_until_idle(page)
    address = page.url
    server.kill()
    tick(page, 1).evaluate("box => box.click()")
    page.goto("about:blank")  # as a reload does while the server is away
    server.start()
    visit(page, address)
    expect(tick(page, 1)).not_to_be_checked()
    assert 1 not in Floor(store).work(entry.id).cut
    wait_until_saved(page)
