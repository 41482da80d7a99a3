"""Set up `.venv` if need be, then do one task: python scripts/bootstrap.py run|test|test-all|lint [FLAGS]

`make` and the batch files for Windows all come here. It needs nothing but Python itself.
"""

from __future__ import annotations  # so that an old Python gets as far as being told

import hashlib
import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).absolute().parents[1]
PYTEST = ["-m", "pytest", "--numprocesses=auto", "--dist=worksteal"]
TASKS = {
    "run": ("requirements.txt", [["app.py"]]),
    "test": ("requirements-test.txt", [[*PYTEST, "-m", "not long"]]),
    "test-all": ("requirements-test.txt", [PYTEST]),
    "lint": (
        "requirements-test.txt",
        [["-m", "ruff", "check", "."], ["-m", "ruff", "format", "--check", "."], ["-m", "mypy"]],
    ),
}


def main(words: list[str], root: Path = ROOT, is_windows: bool = os.name == "nt") -> int:
    """Do one task, and return its exit status."""
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("Binsight needs Python 3.11 or later; get it from https://www.python.org/downloads/.")
    if not words or words[0] not in TASKS:
        sys.exit(__doc__)
    requirements, commands = TASKS[words[0]]
    python = str(root / ".venv" / ("Scripts/python.exe" if is_windows else "bin/python"))
    try:
        _set_up(root, python, requirements)
    except (OSError, subprocess.CalledProcessError) as error:
        sys.exit(f"Binsight could not be set up in {root / '.venv'}. Check the network and try again. ({error})")
    for command in commands[:-1]:
        if status := subprocess.call([python, *command], cwd=root):
            return status
    return _hand_over([python, *commands[-1], *words[1:]], root, is_windows)


def _set_up(root: Path, python: str, requirements: str) -> None:
    """Install whenever the requirements differ from those of the last install that ran to its end."""
    wanted = b"".join((root / name).read_bytes() for name in ("requirements.txt", requirements))
    done = root / ".venv" / f"installed-{hashlib.sha256(wanted).hexdigest()[:16]}"
    if done.exists() and Path(python).exists():
        return
    print("Setting Binsight up. This takes a few minutes, once.", flush=True)
    if not Path(python).exists() or subprocess.call([python, "-c", "import pip"], stderr=subprocess.DEVNULL):
        subprocess.check_call([sys.executable, "-m", "venv", "--clear", str(root / ".venv")])
    # An Intel Mac has no wheel of the newest numba, and would try to build it.
    flags = ["--disable-pip-version-check", "--prefer-binary"]
    subprocess.check_call([python, "-m", "pip", "install", *flags, "-r", requirements], cwd=root)
    done.touch()


def _hand_over(command: list[str], root: Path, is_windows: bool) -> int:
    """Become the command, so that signals reach it. Windows cannot, and sends Ctrl+C to both."""
    if not is_windows:
        os.chdir(root)
        os.execv(command[0], command)
    with subprocess.Popen(command, cwd=root) as process:
        while True:
            try:
                return process.wait()
            except KeyboardInterrupt:
                continue


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
