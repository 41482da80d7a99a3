from engine.exports.pdf import plan_pdf
from engine.exports.wording import Wording
from pages.charts.patterns import patterns_html
from tests.orders.building import list_of, plan_with
from tests.pages.visitor import text_of


def test_a_carried_value_that_all_of_a_patterns_pieces_share_is_shown_once():
    rows = [(size, 1, "", "", 0, "", ("white", window)) for size, window in ((900, "W1"), (800, "W2"), (700, "W2"))]
    plan = plan_with(list_of(rows, carried=("Colour", "Window")), 6000)
    for shown in (patterns_html(plan.numbered, Wording(plan.order)), text_of(plan_pdf(plan, "Windows"))):
        assert [shown.count(text) for text in ("Colour: white", "Window: W1", "Window: W2")] == [1, 1, 2]
