import csv
import io
import json
import zipfile

import pytest

from engine.runs.results import Run

from .visitor import plain

QUICK = {"set": "gen-triplets-60", "method": ["ffd", "bfd"]}
TWO_SETS = {"set": ["gen-triplets-60", "gen-uniform-120"], "method": ["ffd", "augnn"], "param": "augnn.iterations=5"}
THREE_SIXES = b"3\n10\n6\n6\n6\n"


@pytest.fixture
def stall(monkeypatch):
    """Return a function that names the instances that augnn may finish. On the others it waits to be cancelled."""
    finishing, solve = [], Run.solve

    def held(run, cancel, *rest):
        if run.method == "augnn" and run.instance.name not in finishing:
            cancel.wait()
            run = Run(run.instance, "augnn", {"iterations": 10**9}, 0, 600)  # which reports that it was cancelled
        return solve(run, cancel, *rest)

    monkeypatch.setattr(Run, "solve", held)
    return finishing.extend


def answer(analyst):
    return plain(analyst.app.subheader[0].value)


def rows_of(analyst):
    return list(csv.DictReader(io.StringIO(analyst.download("Runs as CSV")[1].decode("utf-8-sig"))))


def start(visit, **query):
    """Open a comparison that will not end, from a page that has no job."""
    return visit("saved").go_to("benchmarks", jobs=False, **query)


def cancel(analyst):
    return analyst.press("Cancel").run()


def add(analyst, name, data):
    return analyst.upload(name, data).press("Add to the catalogue")


def zipped(**files):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, data in files.items():
            archive.writestr(f"{name}.txt", data)
    return buffer.getvalue()


def test_chosen_methods_are_compared_and_download_as_csv(visit):
    analyst = visit("benchmarks", set="gen-triplets-60", method="ffd")
    analyst.choose("Methods", ["ffd", "mbs"]).press("Compare")
    assert answer(analyst).startswith("mbs leaves 20 bins above the optimum on 20 instances")
    assert "every method" not in analyst.text()
    assert sum(int(row["gap"]) for row in rows_of(analyst) if row["method"] == "mbs") == 20


@pytest.mark.long
def test_a_cancelled_comparison_counts_only_the_instances_that_every_method_finished(visit, stall):
    stall(f"gen-triplets-60-{number:02}" for number in range(10))
    analyst = start(visit, **TWO_SETS).wait_for("Gap on the 10 of 40 instances that every method has finished")
    cancel(analyst)
    scope = "Only the 10 of 40 instances that every method finished"
    assert answer(analyst).startswith(f"{scope} are compared.") and "above the optimum on 10 instances" in answer(
        analyst
    )
    assert "Instances finished, of 40: ffd 40, augnn 10." in analyst.text()

    rows = rows_of(analyst)
    compared = [row for row in rows if row["compared"] == "True"]
    assert (len(rows), len(compared)) == (50, 20)
    table = analyst.app.dataframe[0].value
    assert list(table.index) == ["gen-triplets-60 (10 of 20)", "gen-uniform-120 (0 of 20)", "Total (10 of 40)"]
    assert int(table.iloc[-1, 1]) == sum(int(row["gap"]) for row in compared if row["method"] == "ffd")

    report = analyst.download("Report as HTML")[1].decode()
    assert report.count(scope) == 1 + report.count("Plotly.newPlot(  ") > 8 and "Total (10 of 40)" in report
    for view in ("Summary", "Instances", "Timing", "Profiles", "Convergence"):
        chart = analyst.open_tab("view", view).app.get("plotly_chart")[0]
        assert json.loads(chart.proto.spec)["layout"]["title"]["text"] == scope


def test_a_reload_and_a_second_tab_find_the_job_and_cancel_keeps_what_had_ended(visit, stall):
    analyst = start(visit, set="gen-triplets-60", method=["ffd", "augnn"])
    analyst.reload(jobs=False).wait_for("Instances finished, of 20: ffd 20, augnn 0.")
    second = visit("benchmarks", set="gen-triplets-60", method="ffd").press("Watch", jobs=False)
    cancel(second.wait_for("ffd 20, augnn 0."))
    assert answer(analyst.run()) == "Nothing can be compared yet: every method finished on 0 of 20 instances."
    assert len(rows_of(analyst)) == 20 and not analyst.has("Report as HTML")


def test_back_from_bins_restores_the_address_even_in_a_new_session(visit):
    analyst = visit("benchmarks", **TWO_SETS, seeds="3,4", limit="5")
    address, before = analyst.query, answer(analyst)
    analyst.open_tab("view", "Convergence").press("See its bins")
    assert analyst.app.title[0].value == "Bins"
    left_behind = {key: values for key, values in analyst.query.items() if key != "view"}
    back = visit("benchmarks", **left_behind)  # what Streamlit leaves in the history
    assert back.query.items() >= address.items() and "instance" not in back.query and back.has("See its bins")
    assert answer(back.reload()) == before


def test_an_unknown_tab_in_the_way_back_shows_the_summary(visit):
    analyst = visit("benchmarks", **{"from": "set=gen-triplets-60&method=ffd&view=none"})
    assert list(analyst.app.dataframe[0].value.index) == ["gen-triplets-60 (20)"]


def test_the_table_of_runs_leaves_the_page_only_by_a_row_s_button(visit):
    table = visit("benchmarks", **QUICK).open_tab("view", "Instances").app.dataframe[0]
    assert not table.proto.selection_mode and set(table.value["open"]) == {"See bins"}


def test_an_upload_is_refused_by_its_line_or_joins_the_catalogue_as_text(visit):
    analyst = add(visit("benchmarks", **QUICK), "2*4*8.txt", b"3\n10\n6\n11\n6\n")
    assert "2*4*8.txt, line 4: The size 11 is above the capacity, 10." in analyst.text()
    assert "is optimal on the 1 instance" in answer(add(analyst, "2*4*8.txt", THREE_SIXES))
    assert "ffd: 3 bins, optimal" in analyst.go_to("bins", set="2*4*8", method="ffd").text()


def test_an_upload_keeps_what_was_just_chosen_and_its_note_until_that_is_dismissed(visit):
    analyst = visit("benchmarks", **QUICK).choose("Methods", ["nfd"]).enter("Seeds", "7")
    analyst.choose("Sets", ["gen-triplets-60", "gen-scholl-3"])
    add(analyst, "mine.zip", zipped(one=THREE_SIXES, readme="Read me first"))
    assert analyst.widget("Methods").value == ["nfd"] and analyst.field("Seeds").value == "7"
    assert analyst.widget("Sets").value == ["gen-scholl-3", "mine"] and answer(analyst).startswith("nfd")
    assert "readme.txt" in analyst.run().open_tab("view", "Timing").text()
    assert "Passed over" not in analyst.press("Dismiss").text()


def test_an_upload_beside_a_faulty_choice_is_kept_and_so_is_the_choice(visit):
    analyst = add(visit("benchmarks", **QUICK).enter("Seeds", "5-1"), "mine.txt", THREE_SIXES)
    assert "Added to the catalogue, but not compared yet: mine. Seeds are whole numbers" in analyst.text()
    assert analyst.field("Seeds").value == "5-1" and "mine" in analyst.widget("Sets").options


def test_methods_that_cannot_keep_a_sets_rules_are_named_and_left_out(visit):
    analyst = visit("benchmarks", set=["gen-triplets-60", "gen-planted-60"], method=["ffd", "bfd", "mbs"])
    said = "bfd and mbs cannot keep the rules of gen-planted-60. This compares only ffd."
    assert said in analyst.text() and said in analyst.download("Report as HTML")[1].decode()
    assert [row["method"] for row in rows_of(analyst)] == ["ffd"] * 40
    assert "The methods that can are auto and ffd" in visit("benchmarks", set="gen-planted-60", method="mbs").text()


def test_an_uploaded_file_with_conflicts_is_compared_under_them(visit):
    analyst = add(visit("benchmarks", **QUICK), "rivals.txt", b"3 10\n1 3 2 3\n2 3 3\n3 2\n")
    assert [(row["method"], row["bins"]) for row in rows_of(analyst)] == [("ffd", "3")]
