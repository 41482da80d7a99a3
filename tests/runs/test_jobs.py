import os
import sys
import threading
import time
import weakref

import pytest

from engine.errors import BusyError, InputError
from engine.limits import MAX_QUEUED_JOBS
from engine.runs import jobs as module
from engine.runs.jobs import KEPT_JOBS, LANE_WIDTH, JobKind, Jobs
from engine.runs.store import Store
from engine.runs.workers import analyst_pool


class Answer:
    pass


def answer(job, store):
    job.value = Answer()


QUICK = JobKind("quick", "planner", answer)
ENDLESS = JobKind("endless", "analyst", lambda job, store: job.cancel.wait())


@pytest.fixture
def jobs(store):
    jobs = Jobs(store)
    yield jobs
    jobs.close()


def ended(job):
    assert job.ended.wait(60)
    return job


def eventually(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def fill_the_analysts_lane(jobs):
    return [jobs.submit(ENDLESS, {"n": n}, "") for n in range(LANE_WIDTH["analyst"] + MAX_QUEUED_JOBS)]


def test_the_same_request_finds_the_same_job(jobs):
    job = ended(jobs.submit(QUICK, {"a": 1, "b": (2,)}, ""))
    assert job.state == "done"
    assert jobs.submit(QUICK, {"b": [2], "a": 1}, "") is job
    assert jobs.find(QUICK, {"a": 2}) is None


def test_a_cancelled_job_is_not_done_and_starts_again(jobs):
    job = jobs.submit(ENDLESS, {}, "")
    job.cancel.set()
    assert ended(job).state == "cancelled"
    assert jobs.submit(ENDLESS, {}, "").live


@pytest.mark.parametrize(
    ("error", "words"), [(InputError("Row 3."), "Row 3."), (KeyError("x"), "went wrong"), (SystemExit(), "went wrong")]
)
def test_a_job_that_raises_fails_with_a_sentence(jobs, error, words):
    def work(job, store):
        raise error

    job = ended(jobs.submit(JobKind("broken", "planner", work), {}, ""))
    assert job.state == "failed" and words in job.error


def test_a_full_queue_says_so_and_planners_do_not_wait_behind_it(jobs):
    fill_the_analysts_lane(jobs)
    with pytest.raises(BusyError, match="queue is full"):
        jobs.submit(ENDLESS, {}, "")
    assert ended(jobs.submit(QUICK, {}, "")).state == "done"


def test_a_waiting_job_is_cancelled_without_waiting_for_its_turn(jobs):
    last = fill_the_analysts_lane(jobs)[-1]
    last.cancel.set()
    assert ended(last).state == "cancelled"
    assert jobs.submit(ENDLESS, {}, "").state == "queued"


def test_waiting_jobs_start_in_order(jobs):
    line = fill_the_analysts_lane(jobs)
    line[0].cancel.set()
    eventually(lambda: line[LANE_WIDTH["analyst"]].state == "running")
    assert line[LANE_WIDTH["analyst"] + 1].state == "queued"


def test_a_server_that_dies_leaves_its_jobs_interrupted_with_their_whole_request(jobs, store):
    request = {"rows": [[n, f"part {n} ä"] for n in range(100_000)]}
    job = jobs.submit(ENDLESS, request, "Big \ud800")
    eventually(lambda: Jobs(store).get(job.id))
    after = Jobs(store)
    (found,) = after.unfinished(ENDLESS)
    assert (found.state, found.request) == ("interrupted", request)

    resumed = after.submit(JobKind("endless", "analyst", answer), found.request, found.title)
    assert resumed.id == job.id and ended(resumed).state == "done"
    eventually(lambda: not Jobs(store).unfinished(ENDLESS))


def test_closing_stops_running_and_waiting_jobs_and_keeps_them_as_interrupted(jobs, store):
    line = fill_the_analysts_lane(jobs)
    jobs.close()
    assert {ended(job).state for job in line} == {"interrupted"}
    assert {job.id for job in Jobs(store).unfinished(ENDLESS)} == {job.id for job in line}


def test_an_interrupted_job_that_is_forgotten_stays_forgotten(jobs, store):
    job = jobs.submit(ENDLESS, {}, "")
    jobs.close()
    Jobs(store).forget(job.id)
    eventually(lambda: Jobs(store).get(job.id) is None)


def test_jobs_run_when_the_store_cannot_be_used(tmp_path):
    (tmp_path / "binsight.sqlite3").write_bytes(b"not a store" * 100)
    jobs = Jobs(Store(tmp_path))
    slow = JobKind("slow", "planner", lambda job, store: eventually(lambda: store.fault))
    assert ended(jobs.submit(slow, {}, "")).state == "done"
    jobs.close()


def test_ended_jobs_are_let_go_but_for_those_still_asked_for(jobs):
    watched = ended(jobs.submit(QUICK, {}, ""))
    answers = []
    for n in range(3 * KEPT_JOBS["planner"]):
        answers.append(weakref.ref(ended(jobs.submit(QUICK, {"n": n}, "")).value))
        assert jobs.get(watched.id) is watched
    eventually(lambda: sum(answer() is not None for answer in answers) < KEPT_JOBS["planner"])


def test_many_jobs_of_one_kind_do_not_push_out_one_of_another(jobs):
    long, look = JobKind("long", "analyst", answer), JobKind("look", "analyst", answer)
    kept = ended(jobs.submit(long, {}, ""))
    for n in range(KEPT_JOBS["analyst"] + 1):
        ended(jobs.submit(look, {"n": n}, ""))
    assert jobs.find(long, {}) is kept and jobs.find(look, {"n": 0}) is None


def test_fewer_big_jobs_are_kept(jobs, monkeypatch):
    monkeypatch.setattr(module, "KEPT_REQUEST_BYTES", 1000)
    ids = [ended(jobs.submit(QUICK, {"text": str(n) * 1000}, "")).id for n in range(20)]
    assert sum(jobs.get(job_id) is not None for job_id in ids) == LANE_WIDTH["planner"]


@pytest.mark.skipif(sys.platform != "linux", reason="reads Linux's priorities of threads")
def test_analysts_threads_alone_have_a_low_priority():
    def niceness():
        return os.getpriority(os.PRIO_PROCESS, threading.get_native_id())

    before = niceness()
    with analyst_pool(1) as pool:
        assert pool.submit(niceness).result() >= max(before, 1)
    assert niceness() == before
