"""The SQLite file that holds the cache and the user's data.

Schema version N is made by the scripts in `schema/N/`, applied in one transaction to version N - 1.
"""

import os
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from platformdirs import user_data_path

from ..errors import StoreError

_SCHEMA = Path(__file__).with_name("schema")
_BUSY_SECONDS = 30  # to wait for another writer


def data_home() -> Path:
    """Return the folder of the store: BINSIGHT_HOME, else the user's data folder."""
    return Path(os.environ.get("BINSIGHT_HOME") or user_data_path("binsight", appauthor=False))


class Store:
    """Hands out short-lived connections, so any thread or process may use it. Every fault is a `StoreError`."""

    def __init__(self, folder: Path | None = None) -> None:
        self.folder = folder or data_home()
        self.path = self.folder / "binsight.sqlite3"
        self._is_current = False

    @contextmanager
    def read(self) -> Iterator[sqlite3.Connection]:
        """Yield a connection for queries. Rows can be read by column name."""
        with self._connect() as connection:
            yield connection

    @contextmanager
    def write(self) -> Iterator[sqlite3.Connection]:
        """Yield a connection inside a transaction, which is on disk when the block ends."""
        with self._connect() as connection:
            connection.execute("BEGIN IMMEDIATE")
            yield connection
            connection.execute("COMMIT")

    @contextmanager
    def _connect(self) -> Iterator[sqlite3.Connection]:
        try:
            self.folder.mkdir(parents=True, exist_ok=True)
            with closing(sqlite3.connect(self.path, timeout=_BUSY_SECONDS, isolation_level=None)) as connection:
                connection.row_factory = sqlite3.Row
                connection.execute("PRAGMA foreign_keys = ON")
                if not self._is_current:
                    _migrate(connection)
                    self._is_current = True
                yield connection
        except (sqlite3.Error, OSError) as error:
            raise StoreError(f"The store {self.path} cannot be used: {error}.") from error


def _migrate(connection: sqlite3.Connection) -> None:
    connection.execute("PRAGMA journal_mode = WAL")
    if connection.execute("PRAGMA user_version").fetchone()[0] == 0:
        scripts = "".join(path.read_text(encoding="utf-8") for path in sorted((_SCHEMA / "1").glob("*.sql")))
        connection.executescript(f"BEGIN IMMEDIATE; {scripts} PRAGMA user_version = 1; COMMIT;")
