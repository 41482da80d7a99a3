"""The home page never loses or mistakes what was typed."""

import pytest

from engine.shop.saved import SavedPlans

from .visitor import text_of

POSTS = b"Length (mm),Qty\n2000,6\n"
WOODS = b"Material,Length (mm),Qty\nOak,2000,6\nAsh,1400,4\n"
CRATES = b"Weight (kg),Qty\n400,6\n"


@pytest.fixture
def planned(visit):
    return lambda data=POSTS: visit().upload("order.csv", data).enter("Bar length", "6000")


def with_oak_of_its_own(planner):
    planner.press("Add stock").choose("Material", "Oak")
    return planner.enter("Size (mm)", "4000").enter("Price", "90", line=1)


def test_a_save_and_a_release_follow_a_field_that_was_left_without_enter(planned, store):
    planner, plans = planned(), SavedPlans(store)
    for kerf, first, second in (("5", "Save", "Save"), ("6", "Release", "Release to the floor")):
        planner.field("Saw width").set_value(kerf)
        planner.press(first).submit(second, opened_by=first)
        assert f"{first}d as" in planner.text()
        assert plans.load(plans.search()[0].id).order.settings.kerf == int(kerf)


def test_a_field_at_fault_stops_a_download_for_good(planned):
    planner = planned()
    planner.field("Saw width").set_value("wide")
    assert "“wide” is not a size" in planner.press("Download PDF").text("top")
    assert not planner.enter("Saw width", "3").has("File", "download_button")
    assert "Saw width 3 mm" in planner.pdf_text()
    assert not planner.enter("Saw width", "4").has("File", "download_button")


def test_each_materials_stock_and_offcuts_outlast_other_lists(planned):
    planner = with_oak_of_its_own(planned(WOODS).enter("Price", "50"))
    planner.choose("Material", "Oak", line=1).enter("Offcut length", "4100")
    assert "cost 230.00" in planner.answer
    assert "cost 230.00" in planner.upload("order.csv", WOODS.replace(b"1400", b"1450")).answer
    planner.upload("other.csv", b"Material,Length (mm),Qty\nElm,2000,3\n")
    assert "1 bar, 100 % used, cost 50.00" in planner.answer
    assert planner.text().count("This list has no Oak") == 2
    assert "cost 230.00" in planner.upload("order.csv", WOODS).answer


def test_offcuts_typed_for_one_material_are_not_given_to_the_next_lists(planned):
    planner = planned(b"Material,Length (mm),Qty\nOak,2000,4\n").enter("Offcut length", "2100")
    assert "1 new bar and 1 offcut" in planner.answer
    assert "2 bars" in planner.upload("ash.csv", b"Material,Length (mm),Qty\nAsh,2000,4\n").answer


def test_what_a_sample_brought_goes_with_it_and_what_was_typed_stays_even_if_it_is_the_same(visit):
    planner = visit()
    own = planner.field("Saw width").placeholder
    planner.enter("Saw width", own).upload("posts.csv", POSTS)
    labels = ("Bar length", "Saw width", "End trim", "Keep rests")
    assert [planner.field(label).value for label in labels] == ["", own, "", ""]

    planner = visit().enter("Bar length", "7000").upload("posts.csv", POSTS)
    assert "Saw width 0 mm · trim 0 mm" in planner.text("top")
    assert planner.field("Bar length").value == "7000"


def test_numbers_keep_their_units_from_list_to_list(planned):
    planner = planned().enter("Saw width", "3").upload("inches.csv", b"Length (in),Qty\n96,6\n")
    assert [planner.field(label).value for label in ("Bar length (in)", "Saw width (in)")] == ["6000 mm", "3 mm"]
    assert "3 bars" in planner.answer
    assert "Now type the bin capacity" in planner.upload("crates.csv", CRATES).text("top")
    assert planner.upload("posts.csv", POSTS).field("Bar length (mm)").value == "6000"


def test_an_ambiguous_or_absurd_value_is_asked_about(planned):
    planner = planned(b"Length (mm),Qty\n800,2\n").enter("Offcut length", "950 830")
    assert not planner.app.header
    assert "2 offcuts" in planner.press("2 offcuts: 950 and 830").answer
    assert planner.enter("Bar length", "6").press("6 m").field("Bar length").value == "6 m"
    assert "Put a semicolon between several" in planner.enter("Offcut length", "4', 8'").text("top")


def test_a_list_with_no_unit_is_asked_for_it_where_the_stocks_is_absurd_or_only_the_saw_has_one(visit):
    planner = visit().upload("list.txt", b"2400x5").enter("Bar length", "6 m")
    assert "Which unit is the list in?" in planner.text("top")
    assert planner.press("2400 mm").answer.startswith("3 bars")

    planner = visit().upload("list.txt", b"3000x2").enter("Bar length", "6000").enter("Saw width", '1/8"')
    assert not planner.app.header
    assert planner.press("Bars of 6000 mm").answer.startswith("2 bars")


def test_bare_weights_meet_no_word_of_a_saw(visit):
    planner = visit().upload("list.txt", b"20x5, 12x3").enter("Saw width", "3").enter("Bar length", "50 kg")
    assert planner.answer.startswith("4 bins")
    assert planner.field("Bin capacity").value == "50 kg"
    assert planner.download("Loading list")[1].decode("utf-8-sig").startswith("material,bin,stock")
    hints = " ".join(field.help for field in planner.app.text_input)
    said = f"{planner.press('Release').text()} {hints}".lower()
    assert not any(word in said for word in ("saw", " bar", "knives"))


def test_a_reload_before_there_is_a_plan_keeps_the_new_list_and_what_was_typed(planned):
    planner = planned().upload("crates.csv", CRATES).enter("Price", "12").reload()
    assert "crates" in planner.text("list-summary")
    assert planner.field("Price").value == "12"


def test_an_order_that_was_not_saved_outlasts_a_restart(planned, restart):
    planner = planned().upload("job.csv", b"Part;Length (mm);Qty\nRail;2,400;5\nPost;TBD;2\n")
    planner.press("2400: decimals follow a point").enter("Size in row 3", "1150").enter("Offcut length", "2300; 1200")
    answer = planner.answer
    restart()
    assert planner.reload().answer == answer
    assert planner.field("Offcut length").value == "2300; 1200"
    assert planner.press("Back to order.csv").text("list-summary").count("6 pieces") == 1


def test_a_changed_saved_plan_outlasts_a_restart_and_a_damaged_file_is_no_error(planned, visit, restart, store):
    planned().press("Save").submit("Save", opened_by="Save")
    planner = visit(plan=SavedPlans(store).search()[0].id).enter("Saw width", "4")
    restart()
    assert planner.reload().answer.startswith("3 bars")
    (store.folder / "unsaved" / planner.query["order"]).write_text("{")
    restart()
    assert "no longer here" in visit(order=planner.query["order"]).text()


def test_quotes_outlast_another_tab_another_list_and_a_reload(planned):
    planner = planned().open_tab("plan-tab", "Which stock size should I buy?")
    planner.choose("Sizes that you could buy", [*planner.widget("Sizes that you could buy").value, "6100:48.90"])
    planner.open_tab("plan-tab", "Plan").upload("inches.csv", b"Length (in),Qty\n80,6\n").reload()
    planner.open_tab("plan-tab", "Which stock size should I buy?")
    assert "6100 mm:48.90" in planner.widget("Sizes that you could buy").value
    assert "97.80" in planner.app.get("plotly_chart")[0].proto.spec


def test_a_missing_price_is_named_and_nothing_is_said_of_money(planned):
    said = with_oak_of_its_own(planned(WOODS)).text("top")
    assert "There is no price for Ash" in said
    assert "cost less" not in said and ".00" not in said


def test_offcuts_and_the_stock_comparison_follow_the_list_and_outlast_a_reload(planned):
    planner = planned(b"Length (mm),Qty\n2200,8\n").enter("Offcut length", "2300; 2250")
    assert "3 new bars and 2 offcuts" in planner.answer
    assert "3 new bars and 2 offcuts" in text_of(planner.reload().download("Download PDF")[1])
    assert planner.field("Offcut length").value == "2300; 2250"
    assert "4500 mm is the best of these" in planner.open_tab("plan-tab", "Which stock size should I buy?").text()
