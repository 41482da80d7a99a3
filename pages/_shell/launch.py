"""The flags that start the server."""

import argparse
import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any


def main(words: Sequence[str], dashboard: Callable[[], Any]) -> int:
    """Serve until stopped."""
    parser = argparse.ArgumentParser("binsight")
    parser.add_argument("--host", default="127.0.0.1", choices=["127.0.0.1"])
    parser.add_argument("--port", type=int, default=8501)
    options = parser.parse_args(words)
    sys.argv = [str(Path(__file__).parents[2] / "app.py")]
    dashboard().run(config={"server.address": options.host, "server.port": options.port})
    return 0
