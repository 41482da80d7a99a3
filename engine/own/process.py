"""Ask `child.py` one thing, and end it when it has answered, or is out of time or memory."""

import json
import subprocess
import sys
import time
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from queue import Empty, SimpleQueue
from threading import Event, Thread
from typing import Any

import psutil

from ..portable import end_family, family_memory

LOADING_SECONDS = 60.0  # for a file's imports, which are no part of a run's time limit
_MEMORY_SHARE = 0.5  # of the machine's; beyond it the system might end the server instead
_POLL_SECONDS = 0.1
_CHILD = Path(__file__).with_name("child.py")

Answer = dict[str, Any]  # with the key "fault" if it went wrong


def ask(request: Mapping[str, Any], time_limit: float, cancel: Event | None = None) -> Answer:
    """Return the child's answer. The time limit starts when the file is loaded."""
    command = [sys.executable, "-P", "-u", str(_CHILD)]
    process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
    answers: SimpleQueue[Answer] = SimpleQueue()
    Thread(target=_converse, args=(process, request, answers), daemon=True).start()
    try:
        answer = _wait(process, answers, LOADING_SECONDS, cancel) or {"fault": "loading"}
        if "loaded" in answer:
            answer = _wait(process, answers, time_limit, cancel) or {"fault": "time"}
    finally:
        end_family(process.pid)
        process.wait()
    return {"fault": "time"} if answer.get("seconds", 0) > time_limit else answer


def _converse(process: subprocess.Popen[bytes], request: Mapping[str, Any], answers: SimpleQueue[Answer]) -> None:
    """The child's input stays open, so that it can tell when its parent is gone."""
    assert process.stdin is not None
    assert process.stdout is not None
    with suppress(OSError, ValueError), process.stdin, process.stdout:
        process.stdin.write(json.dumps(request).encode() + b"\n")
        process.stdin.flush()
        for line in process.stdout:
            answers.put(json.loads(line))
    answers.put({"fault": "died"})


def _wait(
    process: subprocess.Popen[bytes], answers: SimpleQueue[Answer], seconds: float, cancel: Event | None
) -> Answer | None:
    deadline = time.monotonic() + seconds
    while time.monotonic() < deadline:
        with suppress(Empty):
            return answers.get(timeout=_POLL_SECONDS)
        if cancel is not None and cancel.is_set():
            return {"fault": "cancelled"}
        if family_memory(process.pid) > _MEMORY_SHARE * psutil.virtual_memory().total:
            return {"fault": "memory"}
    return None
