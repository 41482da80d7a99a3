import base64
import csv
import io
import json
import re

import numpy as np
import pytest

from engine.experiments import cluster
from engine.experiments.confirmation import Arm, Confirmation
from engine.experiments.library import Library
from engine.experiments.trial import Outcome
from tests.experiments.dask_cluster import free_port

from .visitor import plain


def open_form(visit, **fields):
    """Keep only the triplets, whose optima are known, so that the exact solver need not compile."""
    return visit("experiments", id="new", form=json.dumps({"sets": ["gen-triplets-60"], **fields}))


def rows_of(analyst, name):
    return list(csv.DictReader(io.StringIO(analyst.download(name)[1].decode())))


def first_line_of(chart):
    values = json.loads(chart.proto.spec)["data"][0]["y"]
    return np.frombuffer(base64.b64decode(values["bdata"]), values["dtype"]).tolist()


def test_a_fresh_store_opens_on_the_shipped_design_which_cannot_be_deleted(visit):
    analyst = visit("experiments")
    assert analyst.app.selectbox[0].value.startswith("The paper's design")
    assert "best setting tried" in analyst.text("findings")
    assert not analyst.has("Delete")


def test_a_damaged_store_is_named_and_the_shipped_design_still_shows(visit, store):
    store.folder.mkdir(parents=True, exist_ok=True)
    store.path.write_bytes(b"not a database" * 100)
    analyst = visit("experiments")
    assert "New experiments still run" in analyst.text()
    assert "best setting tried" in analyst.text("findings")


@pytest.mark.parametrize(
    ("form", "seed"), [('{"seed":7,"replicates":0,"sets":["gone"],"methods":[[]],"alpha":3}', 7), ("[1]", 0), ("{", 0)]
)
def test_the_form_takes_from_its_address_only_what_its_fields_can_hold(visit, form, seed):
    app = visit("experiments", id="new", form=form).app
    assert [field.value for field in app.number_input] == [2, seed, 10]
    assert app.multiselect[0].value == ["augnn"]


def test_the_servers_unreachable_scheduler_is_named_and_nothing_can_start(visit, monkeypatch):
    monkeypatch.setenv("BINSIGHT_SCHEDULER", f"tcp://127.0.0.1:{free_port()}")
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 0.3)
    analyst = open_form(visit)
    assert "cannot be reached" in analyst.app.error[0].value
    assert not analyst.has("Start")


@pytest.mark.parametrize(
    ("name", "text", "fault"),
    [("alpha", "1e-6, 0.000001", "has the level 1e-6 twice"), ("iterations", "1,500", "write “1500” for one")],
)
def test_doubtful_levels_are_named_and_nothing_can_start(visit, name, text, fault):
    analyst = open_form(visit, **{name: text})
    assert fault in analyst.text()
    assert not analyst.has("Start")
    assert analyst.field(name).value == text


def test_a_small_design_runs_and_its_table_and_plots_agree_with_its_downloads(visit):
    analyst = open_form(visit, alpha="1e-7, 5e-6", iterations="20, 200", reinforcement="")
    assert "8 runs: " in analyst.text()
    assert "solves timed here" in analyst.text()
    assert "optima that are not known" not in analyst.text()
    analyst.press("Start")
    assert analyst.text("findings").splitlines()[0].endswith(" alpha = 5e-6, iterations = 200.")

    runs, anova = rows_of(analyst, "runs.csv"), rows_of(analyst, "anova.csv")
    shown = analyst.place("anova").table[0].value.reset_index().to_numpy().tolist()
    assert [plain(cells[0]) for cells in shown] == ["alpha", "iterations", "alpha × iterations", "error"]
    for cells, row in zip(shown, anova, strict=False):
        assert float(cells[2].replace(",", "")) == pytest.approx(float(row["ss"]), abs=0.006)
    means = [sum(int(run["gap"]) for run in runs if run["alpha"] == alpha) / 4 for alpha in ("1e-07", "5e-06")]
    (chart,) = (chart for chart in analyst.app.get("plotly_chart") if chart.proto.id.endswith("effect-alpha"))
    assert first_line_of(chart) == means
    assert "quickest setting tried" in visit("experiments", **analyst.query, response="seconds").text("findings")


def test_the_default_is_confirmed_against_the_runner_up_even_if_it_once_met_itself(visit, store):
    fields = {"alpha": "0, 2.1e-6", "iterations": "200", "reinforcement": ""}
    analyst = open_form(visit, **fields).press("Start")
    arm = Arm({}, (Outcome(1, 0, 1.0), Outcome(2, 0, 1.0)))
    Library(store).add_confirmation(analyst.query["id"], "gap", Confirmation(arm, arm, "1"))
    analyst.run().press("Confirm on fresh seeds")
    assert re.search("on 10 fresh seeds the setting gave .* for the runner-up, alpha = 0", analyst.text("findings"))


def test_the_form_outlasts_a_reload_and_a_visit_to_another_page(visit):
    analyst = open_form(visit, iterations="5, 10, 20").choose("Methods", ["augnn", "ffd"])
    analyst.enter("alpha", "1e-7, 5e-6").enter("reinforcement", "").enter("Replicates", 4)
    for step in (analyst.reload, lambda: analyst.go_to("paper").go_to("experiments"), analyst.reload):
        step()
        assert "method (2); within augnn, alpha (2) × iterations (3), 4 replicates" in analyst.text()
        assert analyst.widget("Sets").value == ["gen-triplets-60"]


def test_the_papers_design_fills_the_form_and_can_be_changed(visit):
    assert "3,080 runs: " in open_form(visit).press("Fill in the paper's design").text()
    analyst = visit("experiments", id="paper").press("Change and run again")
    assert "The catalogue lacks u120" in analyst.text()
    analyst.enter("Seed", 7).reload()
    assert (analyst.field("Seed").value, analyst.field("iterations").value) == (7, "1500, 2000, 2500, 3000, 3500")


def test_an_unfinished_experiment_is_not_analysed_and_can_be_resumed_and_deleted(visit, restart):
    def wait_for_more_runs_than(count):
        while not int(re.search(r"([\d,]+) of 8,000 runs", analyst.text())[1].replace(",", "")) > count:
            analyst.run(jobs=False)

    analyst = open_form(visit, alpha="1e-7, 5e-6", iterations="20, 200", reinforcement="", replicates=2000)
    analyst.press("Start", jobs=False).wait_for("of 8,000 runs")
    wait_for_more_runs_than(0)
    restart()
    assert re.search(r"was (interrupted|cancelled) after [1-9]", analyst.reload().text())
    assert not analyst.app.get("plotly_chart")
    before, address = rows_of(analyst, "runs.csv"), analyst.query
    analyst.press("Resume", jobs=False).wait_for("of 8,000 runs")
    wait_for_more_runs_than(len(before))
    assert "was cancelled after" in analyst.press("Cancel").text()
    after = rows_of(analyst, "runs.csv")
    assert len(after) > len(before)
    assert all(run in after for run in before)

    analyst.press("Delete")
    analyst.button("Delete").click()  # a browser would rerun the dialog alone
    assert analyst.press("Delete for good").query != address
    assert "There is no experiment at that address" in visit("experiments", **address).text()
