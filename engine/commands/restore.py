"""Put a backup in the store's place, and keep the old store beside it. Stop the server first."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from ..runs.backups import restore
from ..runs.store import Store


def add_arguments(parser: ArgumentParser) -> None:
    """Declare the command's arguments."""
    parser.add_argument("source", type=Path, metavar="FILE", help="a file that the backup command wrote")


def run(options: Namespace) -> int:
    """Restore, and say where the old store is."""
    store = Store()
    kept = restore(store, options.source)
    print(f"Restored {store.path}." + (f" The store that was there is kept as {kept.name}." if kept else ""))
    return 0
