"""Saved plans, jobs and stores, as the planner's pages meet them."""

import shutil
from dataclasses import replace

from benchmarks.seeded_orders import seeded_order
from engine.runs.jobs import Jobs
from engine.runs.journal import Journal
from engine.shop.document import order_document
from engine.shop.jobs import PLAN
from engine.shop.saved import SavedPlans
from tests.orders.building import plan_of
from tests.runs.released_stores import FOLDER


def test_an_interrupted_plan_is_resumed_from_its_address_and_hidden_from_others(visit, store):
    jobs, endless = Jobs(store), replace(PLAN, work=lambda job, _: job.cancel.wait())
    job_id = jobs.submit(endless, order_document(seeded_order(7, 10, 30)), "order 7").id
    jobs.close()
    assert "order 7" not in visit().text()
    planner = visit(job=job_id)
    assert "interrupted" in planner.text()
    assert not planner.press("Resume").button("Download PDF").disabled
    assert "30 pieces ·" in planner.text("details")


def test_with_a_damaged_store_the_plan_is_still_made_and_downloaded(visit, store):
    store.folder.mkdir()
    store.path.write_bytes(b"not a database" * 99)
    planner = visit().press("Save").submit("Save", opened_by="Save")
    assert "The plan is not saved" in planner.text()
    assert "Stock to buy" in planner.pdf_text()
    assert store.path.read_bytes() == b"not a database" * 99


def test_a_plan_and_a_job_from_the_first_release_open_on_the_home_page(visit, store):
    store.folder.mkdir()
    shutil.copy(FOLDER / "version-1.sqlite3", store.path)
    entry, job = SavedPlans(store).search()[0], Journal(store).load()[0]
    planner = visit(plan=entry.id)
    assert "Saved as" in planner.text()
    assert not planner.place("inputs").error and not planner.place("inputs").warning
    assert entry.answer.partition(",")[0] in planner.pdf_text()
    assert not visit(job=job.id).press("Resume").button("Download PDF").disabled


def test_a_saved_plan_opens_as_it_was_saved_until_a_field_is_changed(visit, store):
    plan = plan_of([(2, 2), (3, 4), (4, 3), (6, 1), (7, 2)], "12", method="nfd")
    planner = visit(plan=SavedPlans(store).save(plan, "Gate").id)
    assert "6 bars" in planner.answer and "Saved as" in planner.text()
    assert planner.field("Bar length").value == "12"
    assert "1 bar," in planner.enter("Bar length", "48").answer
