"""Files for work that nobody has saved, so that it outlasts a restart. They are no part of the store or its backups."""

import os
import re
import time
from contextlib import suppress
from pathlib import Path

KEPT_DAYS = 30  # after a file's last use

_MOST_FILES = 20_000
_MOST_BYTES = 2**30
_TIDY_SECONDS = 600
_NAME = re.compile(r"[\w-]{1,64}", re.ASCII)  # a name may come from an address


class UnsavedFiles:
    """One folder of them. A fault of the disk is no error: the work is still in memory."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._tidied = 0.0

    def get(self, name: str) -> bytes | None:
        """Return a file's content, unless it has been removed."""
        with suppress(OSError):
            if self.renew(name):
                return (self._folder / name).read_bytes()
        return None

    def renew(self, name: str) -> bool:
        """Count a file as used now. Return whether it is there."""
        with suppress(OSError):
            if _NAME.fullmatch(name):
                os.utime(self._folder / name)
                return True
        return False

    def put(self, name: str, data: bytes) -> None:
        """Write a file, whole or not at all, and now and then remove the oldest."""
        with suppress(OSError):
            self._folder.mkdir(mode=0o700, parents=True, exist_ok=True)
            partial = self._folder / f"{name}.{time.monotonic_ns()}.partial"
            partial.write_bytes(data)
            partial.replace(self._folder / name)
            if time.time() - self._tidied > _TIDY_SECONDS:
                self._tidied = time.time()
                self._tidy()

    def _tidy(self) -> None:
        files = sorted(((path.stat(), path) for path in self._folder.iterdir()), key=lambda file: -file[0].st_mtime)
        size, oldest = 0, time.time() - KEPT_DAYS * 24 * 3600
        for number, (facts, path) in enumerate(files):
            size += facts.st_size
            if number >= _MOST_FILES or size > _MOST_BYTES or facts.st_mtime < oldest:
                path.unlink()
