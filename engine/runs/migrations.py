"""The store's schema. Version N is made from version N - 1 by the scripts in `schema/N/`, in the order of their names.

A released folder is never edited: a change is a new folder.
"""

import sqlite3
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path

SCHEMA = Path(__file__).with_name("schema")


def latest_version(schema: Path) -> int:
    """Return the version that the scripts lead to."""
    return max(int(folder.name) for folder in schema.iterdir() if folder.name.isdecimal())


def stored_version(connection: sqlite3.Connection) -> int:
    """Return the version of an open store; a new file has 0."""
    return int(connection.execute("PRAGMA user_version").fetchone()[0])


def migrate(connection: sqlite3.Connection, schema: Path) -> None:
    """Apply the missing versions in one transaction, so that a fault or a kill leaves the store as it was."""
    connection.execute("PRAGMA foreign_keys = OFF")  # or rebuilding a table would delete the rows that refer to it
    connection.execute("BEGIN IMMEDIATE")
    # Only now is the version certain: another process may have migrated while this one waited.
    for version in range(stored_version(connection) + 1, latest_version(schema) + 1):
        _apply(connection, schema / str(version))
        connection.execute(f"PRAGMA user_version = {version}")
    connection.execute("COMMIT")


def has_schema(connection: sqlite3.Connection, schema: Path) -> bool:
    """Whether a database has every table and column of the version that it claims. Other programs count versions too.

    Of a version that is newer than the scripts, only the tables of the first can be asked.
    """
    version, columns = stored_version(connection), "SELECT name FROM pragma_table_info(?)"
    is_newer = version > latest_version(schema)
    with closing(sqlite3.connect(":memory:")) as model:
        for each in range(1, 2 if is_newer else version + 1):
            _apply(model, schema / str(each))
        for table in model.execute("SELECT name FROM sqlite_master WHERE type = 'table'").fetchall():
            found = {name for (name,) in connection.execute(columns, table)}
            if not found or not (is_newer or found >= {name for (name,) in model.execute(columns, table)}):
                return False
    return version > 0


def _apply(connection: sqlite3.Connection, folder: Path) -> None:
    for script in sorted(folder.glob("*.sql")):
        for statement in _statements(script.read_text(encoding="utf-8")):
            connection.execute(statement)


def _statements(script: str) -> Iterator[str]:
    """Split a script, as `executescript` would end the transaction."""
    statement = ""
    for part in script.split(";"):
        statement += part + ";"
        if sqlite3.complete_statement(statement):
            yield statement
            statement = ""
    yield statement
