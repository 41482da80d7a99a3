import pytest

from engine.benchmarks.catalogue import Catalogue
from engine.benchmarks.files import read_path
from engine.runs.jobs import KEPT_JOBS

TABLE_4_REPEATED = "Table 4 was recomputed by itself. Every count in it equals the stored one."


def test_the_page_shows_the_stored_results_beside_the_paper_s_with_no_instances(visit):
    reader = visit("paper")
    assert "Ours are stored results." in reader.text() and not reader.has("Recompute")
    assert len(reader.place("claims").table[0].value) == 9
    assert len(reader.app.get("plotly_chart")) == 8
    assert list(reader.place("figures-mbs").table[0].value.loc["Total"])[:4] == ["40", "40", "156", "156"]
    assert "93.7 %" in list(reader.place("figures-gap").table[0].value.iloc[0])


@pytest.mark.long
def test_recomputing_starts_where_the_instances_are_and_can_be_cancelled(public_sets, store, visit):
    Catalogue(store).add(read_path(public_sets / "orlib"), "uploaded")
    reader = visit("paper").press("Recompute Tables 3 and 4", jobs=False).wait_for("of 5,120 runs")
    text = reader.press("Cancel").run().text()
    assert "cancelled before it finished" in text and "Ours are stored results." in text
    assert TABLE_4_REPEATED in reader.press("Recompute Table 4 alone").text()


@pytest.mark.long
def test_table_4_is_rerun_by_itself_on_bpplib_s_copy_and_outlasts_many_views_in_bins(public_sets, store, visit):
    Catalogue(store).add(read_path(public_sets / "bpplib" / "falkenauer_u"), "uploaded")
    reader = visit("paper")
    assert "has 80 of them. It lacks 20 of t60, 20 of t120, 20 of t249, 20 of t501." in reader.text()
    Catalogue(store).add(read_path(public_sets / "bpplib" / "falkenauer_t"), "uploaded")
    claims = reader.run().text("claims")
    assert TABLE_4_REPEATED in reader.press("Recompute Table 4 alone").text()
    assert reader.text("claims") == claims  # no time of this machine is set against one of another

    for number in range(KEPT_JOBS["analyst"] + 1):
        reader.go_to("bins", set="gen-triplets-60", instance=f"gen-triplets-60-{number:02}", method="ffd")
    assert TABLE_4_REPEATED in reader.go_to("paper").text()
