"""Backing up the store, and putting a backup in its place. Neither ever overwrites a file."""

import time
from pathlib import Path

from ..errors import InputError, StoreError
from .store import Store


def back_up(store: Store, target: Path) -> Path:
    """Copy the store to a new file, or to a dated file in a folder, and return that file."""
    if target.is_dir():
        target /= f"binsight-{_now()}.sqlite3"
    if target.exists():
        raise InputError(f"{target} exists already; name a new file, or a folder.")
    if not store.version():
        raise InputError(f"There is no store at {store.path}; set BINSIGHT_HOME as the server has it.")
    store.copy_to(target)
    return target


def restore(store: Store, source: Path) -> Path | None:
    """Replace the store with a backup. Return where the store that was there is kept, if there was one."""
    backup = Store(source.parent, source.name)
    if not source.is_file() or not backup.is_ours() or not backup.version():
        raise InputError(f"{source} is not a backup of a Binsight store.")
    arriving, kept = store.path.with_suffix(".arriving"), store.path.with_suffix(f".before-{_now()}.sqlite3")
    if kept.exists():
        raise InputError("A backup was restored this very second; try again.")
    try:
        store.folder.mkdir(parents=True, exist_ok=True)
        backup.copy_to(arriving)
        for ending in ("", "-wal", "-shm", "-journal"):  # a log left behind would be applied to the backup
            if (part := Path(f"{store.path}{ending}")).exists():
                part.rename(f"{kept}{ending}")
        arriving.rename(store.path)
    except OSError as error:
        raise StoreError(f"The store {store.path} cannot be replaced: {error.strerror}.") from error
    return kept if kept.exists() else None


def _now() -> str:
    return time.strftime("%Y-%m-%d-%H%M%S")
