"""The SQLite file that holds the cache and the user's data.

A file that is damaged, foreign or from a newer version is only ever opened for reading, so it stays as it was.
"""

import errno
import os
import shutil
import sqlite3
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path

from platformdirs import user_data_path

from ..errors import StoreError
from ..portable import sqlite_uri
from .migrations import SCHEMA, has_schema, latest_version, migrate, stored_version

_BUSY_SECONDS = 15  # to wait for another writer
_FULL_BYTES = 2**20  # with less room than this, a failed write is put down to a full disk
_DAMAGE = (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB)
_UNWRITABLE = (sqlite3.SQLITE_READONLY, sqlite3.SQLITE_CANTOPEN, sqlite3.SQLITE_IOERR, sqlite3.SQLITE_FULL)


def data_home() -> Path:
    """Return the folder of the store: BINSIGHT_HOME, else the user's data folder."""
    return Path(os.environ.get("BINSIGHT_HOME") or user_data_path("binsight", appauthor=False)).expanduser()


class Store:
    """Hands out short-lived connections, so any thread or process may use it. Every fault is a `StoreError`."""

    def __init__(self, folder: Path | None = None, name: str = "binsight.sqlite3", schema: Path = SCHEMA) -> None:
        self.folder = (folder or data_home()).absolute()
        self.path = self.folder / name
        self.fault = ""  # why the last write failed, until one succeeds
        self._schema = schema
        self._version = latest_version(schema)
        self._is_sound = False

    @contextmanager
    def read(self) -> Iterator[sqlite3.Connection]:
        """Yield a connection for queries, which all see one moment. Rows can be read by column name."""
        with self._explaining():
            if self.version() < self._version:
                self._prepare()
            with self._reader() as connection:
                connection.execute("BEGIN")
                yield connection

    @contextmanager
    def write(self) -> Iterator[sqlite3.Connection]:
        """Yield a connection inside a transaction, which is on disk when the block ends."""
        try:
            with self._explaining():
                if self.version() < self._version or not self._is_sound:
                    self._prepare()
                with self._writer() as connection:
                    connection.execute("PRAGMA foreign_keys = ON")
                    connection.execute("BEGIN IMMEDIATE")
                    yield connection
                    connection.execute("COMMIT")
        except StoreError as error:
            self.fault = str(error)
            raise
        self.fault = ""

    def probe(self) -> str:
        """Try a write that changes nothing. Return why it failed, or an empty text."""
        with suppress(StoreError), self.write() as connection:
            connection.execute(f"PRAGMA user_version = {stored_version(connection)}")
        return self.fault

    def version(self) -> int:
        """Return the file's schema version, 0 if it is new. Refuse a file that this Binsight must not touch."""
        with self._explaining():
            if not self.path.exists():
                return 0
            with self._reader() as connection:
                version, tables = connection.execute(
                    "SELECT user_version, (SELECT count(*) FROM sqlite_master) FROM pragma_user_version"
                ).fetchone()
        if version > self._version:
            raise StoreError(
                f"The store {self.path} was written by a newer version of Binsight and is left as it is; "
                "upgrade Binsight to use it."
            )
        if version < 0 or (version == 0 and tables):
            raise StoreError(f"The file {self.path} is not a Binsight store and is left as it is; move it away.")
        return int(version)

    def is_ours(self) -> bool:
        """Whether the file was made by a Binsight, of whatever version."""
        with self._explaining(), self._reader() as connection:
            return has_schema(connection, self._schema)

    def check(self) -> None:
        """Read the whole file, and refuse it if it is damaged."""
        with self._explaining(), self._reader() as connection:
            if connection.execute("PRAGMA quick_check(1)").fetchone()[0] != "ok":
                raise StoreError(self._damaged())

    def copy_to(self, target: Path) -> None:
        """Write the store as of one moment to one file, which appears whole or not at all. Others may go on writing."""
        self.check()
        partial = target.with_name(f"{target.name}.{os.getpid()}-{time.monotonic_ns()}.partial")
        try:
            with self._reader() as connection:
                connection.execute("VACUUM INTO ?", [str(partial)])
            with partial.open("rb+") as file:
                os.fsync(file.fileno())
            partial.replace(target)
        except (sqlite3.Error, OSError) as error:
            with suppress(OSError):
                partial.unlink()
            reason = getattr(error, "strerror", None) or str(error).partition(":")[0]
            raise StoreError(f"The copy {target} cannot be written: {reason}.") from error

    def _prepare(self) -> None:
        """Make the file fit to be written: present, sound and of this version."""
        self.folder.mkdir(parents=True, exist_ok=True)
        if version := self.version():
            self.check()
        if 0 < version < self._version:
            self.copy_to(self.path.with_suffix(f".version-{version}.sqlite3"))  # the way back to the older Binsight
        with self._writer() as connection:
            _use_write_ahead_log(connection)
            if version < self._version:
                migrate(connection, self._schema)
        self._is_sound = True

    def _writer(self) -> closing[sqlite3.Connection]:
        if self._is_read_only():
            raise PermissionError(errno.EACCES, "read-only")
        return self._open("mode=rwc", "PRAGMA synchronous = FULL", "PRAGMA fullfsync = ON")

    def _reader(self) -> closing[sqlite3.Connection]:
        """Open for reading. SQLite wants two files beside the store; where they cannot be made, do without."""
        if not self._is_read_only() or self._has_log():
            try:
                return self._open("mode=ro", "PRAGMA user_version")
            except sqlite3.Error as error:
                if _code(error) not in _UNWRITABLE or self._has_log():
                    raise
        return self._open("immutable=1")

    def _open(self, options: str, *first: str) -> closing[sqlite3.Connection]:
        uri = f"{sqlite_uri(self.path)}?{options}"
        connection = sqlite3.connect(uri, uri=True, timeout=_BUSY_SECONDS, isolation_level=None)
        connection.row_factory = sqlite3.Row
        try:
            for statement in first:
                connection.execute(statement)
        except sqlite3.Error:
            connection.close()
            raise
        return closing(connection)

    def _is_read_only(self) -> bool:
        # Asked beforehand, as SQLite would leave read-only files beside it that outlast the cure.
        return self.path.exists() and not os.access(self.path, os.W_OK)

    def _has_log(self) -> bool:
        try:
            return Path(f"{self.path}-wal").stat().st_size > 0
        except FileNotFoundError:
            return False

    @contextmanager
    def _explaining(self) -> Iterator[None]:
        try:
            yield
        except (sqlite3.Error, OSError) as error:
            if _code(error) in _DAMAGE:
                self._is_sound = False
            raise StoreError(self._explain(error)) from error

    def _explain(self, error: Exception) -> str:
        code, number = _code(error), getattr(error, "errno", None)
        if code in _DAMAGE:
            return self._damaged()
        if code == sqlite3.SQLITE_FULL or number == errno.ENOSPC or (code in _UNWRITABLE and self._is_disk_full()):
            return f"The disk that holds the store {self.path} is full; free some space and try again."
        is_shut = code == sqlite3.SQLITE_CANTOPEN and not os.access(self.folder, os.W_OK)
        if is_shut or code == sqlite3.SQLITE_READONLY or number in (errno.EACCES, errno.EPERM, errno.EROFS):
            return f"The store {self.path} is read-only; allow writing there, or set BINSIGHT_HOME to another folder."
        if code == sqlite3.SQLITE_BUSY:
            return f"The store {self.path} is locked by another program; close that and try again."
        return f"The store {self.path} cannot be used: {getattr(error, 'strerror', None) or error}."

    def _damaged(self) -> str:
        return (
            f"The store {self.path} is damaged and is left as it is; "
            "restore a backup with binsight restore, or move the file away to start a new one."
        )

    def _is_disk_full(self) -> bool:
        return self.folder.is_dir() and shutil.disk_usage(self.folder).free < _FULL_BYTES


def _use_write_ahead_log(connection: sqlite3.Connection) -> None:
    """Let readers and a writer work at once. SQLite does not wait for its lock here, so this does."""
    deadline = time.monotonic() + _BUSY_SECONDS
    while True:
        try:
            connection.execute("PRAGMA journal_mode = WAL")
            return
        except sqlite3.OperationalError as error:
            if _code(error) != sqlite3.SQLITE_BUSY or time.monotonic() > deadline:
                raise
            time.sleep(0.01)


def _code(error: Exception) -> int:
    """Return SQLite's primary result code, or 0."""
    return getattr(error, "sqlite_errorcode", 0) & 0xFF
