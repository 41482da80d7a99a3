import os
import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest

from engine.errors import InputError, StoreError
from engine.runs.backups import back_up, restore
from engine.runs.migrations import SCHEMA, latest_version
from engine.runs.store import Store

ROOT = Path(__file__).resolve().parents[2]
LATEST = latest_version(SCHEMA)


def add(store, *names):
    with store.write() as connection:
        rows = [(name, bytes(3000)) for name in names]
        connection.executemany("INSERT INTO jobs VALUES (?, 'kind', 'title', 0, ?)", rows)


def names(store):
    with store.read() as connection:
        return [row["id"] for row in connection.execute("SELECT id FROM jobs ORDER BY id")]


def run_sql(path, statement):
    with closing(sqlite3.connect(path, isolation_level=None)) as connection:
        return connection.execute(statement).fetchall()


def next_schema(tmp_path, script):
    schema = shutil.copytree(SCHEMA, tmp_path / "schema")
    (schema / str(LATEST + 1)).mkdir()
    (schema / str(LATEST + 1) / "change.sql").write_text(script)
    return schema


def python(code, *arguments):
    return subprocess.Popen([sys.executable, "-c", code, *map(str, arguments)], cwd=ROOT)


def test_a_new_store_has_a_write_ahead_log_and_the_latest_version(store):
    assert names(store) == []
    assert run_sql(store.path, "PRAGMA journal_mode") == [("wal",)]
    assert store.version() == LATEST


def test_a_folder_may_have_any_name(tmp_path):
    store = Store(tmp_path / "50% of #1 ä")
    add(store, "a")
    assert names(store) == ["a"] and store.path.exists()


def test_a_write_that_raises_leaves_nothing(store):
    with pytest.raises(ZeroDivisionError), store.write() as connection:
        connection.execute("INSERT INTO jobs VALUES ('a', '', '', 0, '')")
        raise ZeroDivisionError
    assert names(store) == []


def test_a_migration_keeps_the_data_and_a_copy_of_the_old_store(store, tmp_path):
    add(store, "a")
    script = "-- a comment; with a semicolon\nALTER TABLE jobs ADD owner TEXT DEFAULT 'x;y'; -- the end"
    newer = Store(store.folder, schema=next_schema(tmp_path, script))
    with newer.read() as connection:
        assert tuple(connection.execute("SELECT id, owner FROM jobs").fetchone()) == ("a", "x;y")
    assert newer.version() == LATEST + 1
    assert names(Store(store.folder, f"binsight.version-{LATEST}.sqlite3")) == ["a"]


def test_a_migration_that_fails_changes_nothing(store, tmp_path):
    add(store, "a")
    newer = Store(store.folder, schema=next_schema(tmp_path, "DELETE FROM jobs; ALTER TABLE absent ADD x;"))
    with pytest.raises(StoreError):
        names(newer)
    assert names(store) == ["a"]


@pytest.mark.parametrize("exists", [False, True])
def test_processes_that_start_at_once_migrate_once(store, tmp_path, exists):
    if exists:
        names(store)
    schema = next_schema(tmp_path, "CREATE TABLE marks (n); INSERT INTO marks VALUES (0);")
    code = """
import sys, time
from pathlib import Path
from engine.runs.store import Store
home, schema, ready = map(Path, sys.argv[1:4])
(ready / sys.argv[4]).touch()
while len(list(ready.iterdir())) < 3:
    time.sleep(0.001)
with Store(home, schema=schema).write() as connection:
    connection.execute("INSERT INTO marks VALUES (1)")
"""
    (tmp_path / "ready").mkdir()
    processes = [python(code, store.folder, schema, tmp_path / "ready", n) for n in range(3)]
    assert [process.wait(120) for process in processes] == [0, 0, 0]
    assert sorted(run_sql(store.path, "SELECT n FROM marks")) == [(0,), (1,), (1,), (1,)]


def test_a_process_that_dies_in_a_write_loses_that_write_only(store):
    code = """
import os, sys
from pathlib import Path
from engine.runs.store import Store
store = Store(Path(sys.argv[1]))
with store.read() as holds_the_log_open:
    holds_the_log_open.execute("SELECT * FROM jobs")
    for name in ("saved", "lost"):
        with store.write() as connection:
            connection.execute("INSERT INTO jobs VALUES (?, '', '', 0, zeroblob(5000000))", [name])
            if name == "lost":
                os._exit(9)
"""
    assert python(code, store.folder).wait(120) == 9
    assert names(store) == ["saved"]
    store.check()


def overwrite(path, offset):
    with path.open("rb+") as file:
        file.seek(offset)
        file.write(b"\xa5" * 9000)


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (lambda path: overwrite(path, 0), "damaged"),
        (lambda path: overwrite(path, path.stat().st_size - 20_000), "damaged"),
        (lambda path: os.truncate(path, path.stat().st_size // 2), "damaged"),
        (lambda path: run_sql(path, f"PRAGMA user_version = {LATEST + 1}"), "newer version"),
        (lambda path: run_sql(path, "PRAGMA user_version = 0"), "not a Binsight store"),
    ],
)
def test_a_store_that_cannot_be_trusted_is_named_and_left_as_it_is(store, spoil, words):
    add(store, *map(str, range(40)))
    spoil(store.path)
    before = store.path.read_bytes()
    reopened = Store(store.folder)
    with pytest.raises(StoreError, match=words):
        add(reopened, "new")
    assert words in reopened.probe()
    assert store.path.read_bytes() == before


def test_a_store_that_is_upgraded_by_another_process_is_refused_from_then_on(store):
    add(store, "a")
    run_sql(store.path, f"PRAGMA user_version = {LATEST + 1}")
    with pytest.raises(StoreError, match="newer version"):
        add(store, "b")


def test_moving_a_damaged_store_away_starts_a_new_one(store):
    add(store, "a")
    overwrite(store.path, 0)
    assert "damaged" in store.probe()
    store.path.rename(store.folder / "old")
    add(store, "b")
    assert names(store) == ["b"] and not store.fault


def test_a_read_only_store_can_be_read_and_works_again_when_allowed(store, monkeypatch):
    add(store, "a")
    with monkeypatch.context() as patch:
        patch.setattr(os, "access", lambda *_: False)  # permissions would not bind root
        assert "read-only" in store.probe()
        assert names(store) == ["a"]
    add(store, "b")
    assert names(store) == ["a", "b"]


def test_a_full_disk_is_named_and_loses_nothing(store):
    add(store, "a")
    with pytest.raises(StoreError, match="is full"), store.write() as connection:
        connection.execute("PRAGMA max_page_count = 1")  # SQLite's own way to run out of room
        connection.execute("INSERT INTO jobs VALUES ('b', '', '', 0, zeroblob(1000000))")
    assert names(store) == ["a"]


def test_a_home_that_is_a_file_is_a_store_error(tmp_path):
    (tmp_path / "file").touch()
    assert "cannot be used" in Store(tmp_path / "file").probe()


def test_a_backup_holds_what_is_still_in_the_log_and_restores_it(store, tmp_path):
    with store.read() as holds_the_log_open:
        holds_the_log_open.execute("SELECT * FROM jobs")
        add(store, "a")
        backup = back_up(store, tmp_path)
        add(store, "b")
    kept = restore(store, backup)
    assert names(store) == ["a"]
    assert names(Store(kept.parent, kept.name)) == ["a", "b"]
    add(Store(store.folder), "c")
    assert run_sql(store.path, "PRAGMA journal_mode") == [("wal",)]


def test_a_backup_overwrites_nothing_and_needs_a_store(store, tmp_path):
    with pytest.raises(InputError, match="no store"):
        back_up(store, tmp_path)
    add(store, "a")
    with pytest.raises(InputError, match="exists already"):
        back_up(store, store.path)
    with pytest.raises(StoreError, match="cannot be written"):
        back_up(store, tmp_path / "absent" / "copy")


@pytest.mark.parametrize("content", [b"", b"length,quantity\n" * 100])
def test_a_file_that_is_no_backup_is_not_restored(store, tmp_path, content):
    add(store, "a")
    (tmp_path / "file").write_bytes(content)
    with pytest.raises((InputError, StoreError)):
        restore(store, tmp_path / "file")
    assert names(store) == ["a"]


@pytest.mark.parametrize("version", [0, 1, 2, 77])
@pytest.mark.parametrize("table", ["songs (title)", "plans (id, name)"])
def test_another_programs_database_is_not_restored(store, tmp_path, version, table):
    add(store, "a")
    run_sql(tmp_path / "other.db", f"CREATE TABLE {table}")
    run_sql(tmp_path / "other.db", f"PRAGMA user_version = {version}")
    with pytest.raises(InputError, match="not a backup of a Binsight store"):
        restore(store, tmp_path / "other.db")
    assert names(store) == ["a"]
    assert not list(store.folder.glob("*.before-*"))


def test_a_backup_that_lacks_a_column_or_is_from_a_newer_version_is_not_restored(store, tmp_path):
    add(store, "a")
    backup = back_up(store, tmp_path)
    run_sql(backup, "ALTER TABLE events RENAME COLUMN text TO words")
    with pytest.raises(InputError, match="not a backup"):
        restore(store, backup)
    run_sql(backup, "PRAGMA user_version = 77")
    with pytest.raises(StoreError, match="newer version"):
        restore(store, backup)
