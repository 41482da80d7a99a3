"""A script: it loads an analyst's file, and describes or calls one function of it. `process.py` watches it.

The request is a line of JSON on standard input. It answers with two such lines: one when the file is loaded, and one
with the outcome. Whatever the analyst's code prints goes to standard error. It imports nothing of Binsight.
"""

import inspect
import json
import math
import os
import random
import signal
import sys
import threading
import time
import traceback
from collections.abc import Callable
from pathlib import Path
from types import ModuleType
from typing import Any, BinaryIO

_NUMPY_SEEDS = 2**32
_MOST_LETTERS = 200  # of an exception's message


def load(request: dict[str, Any]) -> Any:
    """Run the source as a module that may import its neighbours, and return what it has under the function's name."""
    path = Path(request["path"])
    sys.path.insert(0, str(path.parent))
    module = sys.modules["analysts_method"] = ModuleType("analysts_method")
    module.__file__ = str(path)
    exec(compile(bytes.fromhex(request["source"]), str(path), "exec"), vars(module))
    return getattr(module, request["function"], None)


def describe(function: Callable[..., Any]) -> dict[str, Any]:
    """Return the first line of a function's docstring, and its keyword arguments that a user can type."""
    signature = inspect.signature(function)
    try:
        given = signature.bind("sizes", "capacity").arguments
    except TypeError:
        return {"fault": "arguments"}
    defaults = {
        name: each.default
        for name, each in signature.parameters.items()
        if name not in given and each.kind is not each.POSITIONAL_ONLY and _can_be_typed(each.default)
    }
    return {"summary": (inspect.getdoc(function) or "").partition("\n")[0], "defaults": defaults}


def _can_be_typed(value: object) -> bool:
    return math.isfinite(value) if isinstance(value, float) else value is None or isinstance(value, int | str)


def call(function: Callable[..., Any], request: dict[str, Any]) -> dict[str, Any]:
    """Return the function's bins as plain lists, and the time that it took."""
    random.seed(request["seed"])
    if numpy := sys.modules.get("numpy"):
        numpy.random.seed(request["seed"] % _NUMPY_SEEDS)
    started = time.perf_counter()
    bins = function(request["sizes"], request["capacity"], **request["parameters"])
    if inspect.isgenerator(bins):
        bins = list(bins)
    seconds = time.perf_counter() - started
    try:
        return {"bins": [[_whole(size) for size in sizes] for sizes in bins], "seconds": seconds}
    except (TypeError, ValueError, OverflowError):
        return {"fault": "shape"}


def _whole(size: Any) -> int:
    if int(size) != size:
        raise ValueError(size)
    return int(size)


def _outcome(request: dict[str, Any], send: Callable[[object], None]) -> dict[str, Any]:
    try:
        function = load(request)
        if not callable(function):
            return {"fault": "missing"}
        send({"loaded": True})
        return call(function, request) if "sizes" in request else describe(function)
    except SystemExit as error:
        return {"fault": "exit", "status": repr(error.code)[:_MOST_LETTERS]}
    except BaseException as error:
        frames = traceback.extract_tb(error.__traceback__)
        lines = [frame.lineno for frame in frames if frame.filename == request["path"]]
        cause = " ".join(f"{type(error).__name__}: {error}".split()).rstrip(":.")
        return {"fault": "exception", "cause": cause[:_MOST_LETTERS], "line": lines[-1] if lines else None}


def _end_with_parent(requests: BinaryIO) -> None:
    requests.read()
    os._exit(1)


def main() -> None:
    """Answer one request, and wait to be ended."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C is for the parent
    requests, answers = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "w")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    request = json.loads(requests.readline())
    threading.Thread(target=_end_with_parent, args=(requests,)).start()

    def send(answer: object) -> None:
        print(json.dumps(answer), file=answers, flush=True)

    send(_outcome(request, send))


if __name__ == "__main__":
    main()
