"""Set-ups, a machine's limits and the proof, on the home page."""

from engine.cli import main

# Nine bars hold these only in four patterns; ten hold them in three.
TRADE = b"Length (mm),Qty\n3100,7\n1900,7\n1400,5\n950,6\n"


def test_a_limit_and_a_set_up_cost_reach_the_plan_and_its_proof_is_confirmed(visit, tmp_path):
    planner = visit().upload("rolls.csv", TRADE).enter("Bar length", "6000")
    planner.enter("Most pieces in a bar", "2")
    assert planner.answer == "13 bars, 61.1 % used. No plan can use fewer within the limits on a bar."
    name, proof = planner.download("Download the proof")
    (tmp_path / name).write_bytes(proof)
    assert main(["check", str(tmp_path / name)]) == 0
    planner.enter("Most pieces in a bar", "").enter("Cost of a set-up, in bars", "1.5")
    assert planner.answer.startswith("10 bars")


def test_the_search_for_the_fewest_set_ups_holds_back_downloads_until_it_is_cancelled(visit):
    rows = "".join(f"{300 + 53 * n + n * n % 41},{5 + n * 7 % 23}\n" for n in range(40))
    planner = visit().upload("mill.csv", f"Length (mm),Qty\n{rows}".encode())
    planner.enter("Time limit", 600).enter("Bar length", "6000")
    bars = planner.answer.partition(",")[0]
    planner.press("Find the fewest set-ups", jobs=False).wait_for("Looking for fewer set-ups")
    assert planner.button("Download PDF").disabled
    planner.press("Cancel")
    assert bars in planner.pdf_text()


def test_a_picked_plan_that_a_change_drops_is_said_to_be_dropped(visit):
    planner = visit().upload("rolls.csv", TRADE).enter("Bar length", "6000").open_tab("plan-tab", "Fewer set-ups")
    planner.open_tab("plan-tab", "Fewer set-ups").press("Show what more stock would save")
    planner.open_tab("plan-tab", "Fewer set-ups").choose("Pick a plan", 1)
    assert planner.answer.startswith("10 bars") and "dropped" not in planner.text("top")
    assert "The plan that you picked is dropped" in planner.enter("Keep rests from", "500").text("top")
    assert "dropped" not in planner.press("Keep this plan").text("top")
