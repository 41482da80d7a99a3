"""The flags that start the server."""

import argparse
import os
import socket
import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from engine import __version__, cli
from engine.errors import BinsightError
from engine.methods import find_method
from engine.own.loading import method_name

from .access import access_for
from .server import Server

_LAUNCHER = Path(__file__).absolute().parents[2] / "app.py"
_USUAL_PORT = 8501


def main(words: Sequence[str], dashboard: Callable[[Server], Any]) -> int:
    """Serve until stopped, and return the exit status."""
    options = _parser().parse_args(words)
    host = options.host or ("0.0.0.0" if options.share else "127.0.0.1")
    if options.scheduler:
        os.environ["BINSIGHT_SCHEDULER"] = options.scheduler
    try:
        for method in options.method:
            find_method(method_name(method))
        server = Server(access_for(host, options.share), open_browser=not options.no_browser and _has_screen())
        config: dict[str, Any] = {"server.address": host}
        # Links that were sent or printed must keep working. Only a private server moves on to a free port.
        if options.port is not None or server.access is not None:
            config["server.port"] = _USUAL_PORT if options.port is None else options.port
        _check_address(host, config.get("server.port", 0))
        sys.argv = [str(_LAUNCHER)]  # Streamlit looks beside this file for its configuration
        dashboard(server).run(config=config)
    except BinsightError as error:
        print(error, file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        # The server has shut down and the jobs are recorded. Python would now wait for any thread that is compiling.
        sys.stdout.flush()
        os._exit(0)
    return 0


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        "binsight",
        description="Serve the Binsight dashboard.",
        epilog=f"Other commands: {', '.join(cli.COMMANDS)}. For their flags, try: binsight solve --help",
        allow_abbrev=False,
    )
    parser.add_argument("--host", help="address to listen on (default 127.0.0.1); any but loopback needs a passphrase")
    parser.add_argument("--port", type=_port, help=f"port to listen on (default {_USUAL_PORT})")
    parser.add_argument(
        "--share",
        action="store_true",
        help="serve the local network behind a passphrase: BINSIGHT_PASSPHRASE, or one that is generated and kept",
    )
    parser.add_argument("--scheduler", metavar="ADDRESS", help="a Dask scheduler on which experiments may run")
    parser.add_argument(
        "--method",
        action="append",
        default=[],
        metavar="FILE.py:FUNCTION",
        help="a method of your own, to compare with the others; repeatable",
    )
    parser.add_argument("--no-browser", action="store_true", help="do not open the dashboard in a browser")
    parser.add_argument("--version", action="version", version=f"Binsight {__version__}")
    return parser


def _port(text: str) -> int:
    if not text.isdecimal() or int(text) > 65535:
        raise argparse.ArgumentTypeError(f"must be a whole number from 0 to 65535, not {text!r}")
    return int(text)


def _check_address(host: str, port: int) -> None:
    """Say in one sentence what Streamlit would say in a traceback."""
    try:
        with socket.socket(socket.AF_INET6 if ":" in host else socket.AF_INET) as probe:
            probe.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, os.name != "nt")
            probe.bind((host, port))
    except (OSError, TypeError) as error:
        raise BinsightError(
            f"Binsight cannot listen on {host}, port {port or _USUAL_PORT}: {getattr(error, 'strerror', error)}. "
            "If it is not running already, choose another --port or --host."
        ) from error


def _has_screen() -> bool:
    """Whether a person started this in a terminal, on a machine that can show a browser."""
    has_display = sys.platform != "linux" or bool({"DISPLAY", "WAYLAND_DISPLAY"} & os.environ.keys())
    return has_display and sys.stdout is not None and sys.stdout.isatty()
